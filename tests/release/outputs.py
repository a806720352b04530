"""Runs a release's examples over the corpora, on its own crates and on today's, and compares what they print."""

import os
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from promise import Broken, Waiver
from workspace import CHECKOUT, TARGET, Side, cargo, require

MAX_SHOWN = 10
CONTEXT = 80
SECONDS_PER_RUN = 60


@dataclass(frozen=True)
class Case:
    example: str
    file: Path

    @property
    def name(self) -> str:
        return f"{self.example} {self.file.name}"


def all_cases() -> list[Case]:
    json = CHECKOUT.parent / "shared/corpus"
    lua = Path(subprocess.check_output([".ci/lua-inputs"], cwd=CHECKOUT, text=True).strip())
    folders = {
        "json": [json / "json-test-suite", json / "json-bench"],
        "lua": [lua / "corpus", lua / "mutants"],
    }
    cases = []
    for example in folders:
        for folder in folders[example]:
            if not (files := sorted(folder.glob(f"*.{example}"))):
                raise Broken(f"{folder} has no inputs")
            cases += [Case(example, file) for file in files]
    return cases


def build(side: Side, waivers: list[Waiver], examples: set[str]) -> Path:
    """Copies the binaries out, since the next build of the same names replaces them."""
    packages = [f"--package={example}" for example in sorted(examples)]
    # Recovery searches, which is slow without optimisation.
    result = cargo(side.workspace(waivers), "build", "--quiet", "--release", *packages)
    require(result, "the examples do not build")
    for example in examples:
        shutil.copy(TARGET / "release" / example, side.folder)
    return side.folder


def promised_output(binaries: Path, case: Case) -> str:
    """All that is printed for valid input, with its tree. Of broken input, only the first error."""
    lines = []
    for flags in (["--short"], ["--short", "--tree"]):
        command = [str(binaries / case.example), *flags, case.file.name]
        result = subprocess.run(command, cwd=case.file.parent, capture_output=True, timeout=SECONDS_PER_RUN)
        printed = result.stdout + result.stderr if result.returncode == 0 else result.stderr.split(b"\n")[0]
        lines.append(
            f"{' '.join(flags)}: exit code {result.returncode}: {printed.decode(errors='backslashreplace')}"
        )
    return "\n".join(lines)


def describe(case: Case, was: str, now: str) -> str:
    start = max(0, len(os.path.commonprefix([was, now])) - CONTEXT)
    shown = slice(start, start + 2 * CONTEXT)
    return f"{case.name}\n  was: {was[shown]!r}\n  now: {now[shown]!r}"


def check(released: Side, today: Side, of_sources: list[Waiver], of_outputs: list[Waiver]) -> str:
    cases = all_cases()
    names, examples = {case.name for case in cases}, {case.example for case in cases}
    for waiver in of_outputs:
        if waiver.test not in names:
            raise Broken(f"{waiver} has no `file`, and names no input")
    old, new = build(released, [], examples), build(today, of_sources, examples)

    def difference(case: Case) -> str | None:
        was, now = promised_output(old, case), promised_output(new, case)
        for waiver in of_outputs:
            if waiver.test == case.name:
                if was == now:
                    raise Broken(f"{waiver} is not needed, since the outputs agree without it")
                was = waiver.apply(was)
        return None if was == now else describe(case, was, now)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        differences = [text for text in pool.map(difference, cases) if text]
    if differences:
        raise Broken(
            "\n".join([f"{len(differences)} of {len(cases)} inputs differ", *differences[:MAX_SHOWN]])
        )
    return f"{len(cases)} inputs agree, with {len(of_outputs)} exceptions"
