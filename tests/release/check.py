"""Checks today's crates against every release. `.ci/releases` installs what this needs, and runs it."""

import sys
import time
from collections.abc import Callable
from pathlib import Path

import api
import outputs
import suites
from promise import Broken, Release, read_releases
from workspace import sides


def checks_of(release: Release) -> dict[str, Callable[[], str]]:
    released, today = sides(release)
    of_sources = [waiver for waiver in release.waivers if waiver.file]
    of_outputs = [waiver for waiver in release.waivers if not waiver.file]
    return {
        "tests": lambda: suites.check(today, of_sources),
        "outputs": lambda: outputs.check(released, today, of_sources, of_outputs),
        "semver": lambda: api.check_semver(released, today),
        "signatures": lambda: api.check_signatures(released, today),
    }


def passes(title: str, check: Callable[[], str]) -> bool:
    start = time.monotonic()
    try:
        print(f"{title}: {check()} ({time.monotonic() - start:.0f} s)", flush=True)
    except Broken as complaint:
        print(f"{title}: FAILED: {complaint}", file=sys.stderr)
        return False
    return True


def main(wanted: list[str]) -> bool:
    verdicts = []
    for release in read_releases(Path(__file__).with_name("promise.toml")):
        checks = checks_of(release)
        if not checks.keys() >= set(wanted):
            raise Broken(f"the checks are: {', '.join(checks)}")
        verdicts += [passes(f"release {release.name}: {name}", checks[name]) for name in wanted or checks]
    return all(verdicts)


if __name__ == "__main__":
    try:
        sys.exit(0 if main(sys.argv[1:]) else 1)
    except Broken as complaint:
        sys.exit(f"release: {complaint}")
