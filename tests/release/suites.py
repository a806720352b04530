"""Runs a release's own tests on today's crates."""

import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import zip_longest

from promise import Broken, Waiver
from workspace import Side, cargo

VERDICT = re.compile(r"^test (.+) \.\.\. (ok|FAILED)$", re.MULTILINE)
DOCTEST = re.compile(r"(?:.*\.\./)?(\S+) - .*\(line \d+\).*")
# These proofread the manual, and run nothing of the crates.
SKIPPED = [
    "every_local_link_leads_somewhere",
    "every_quotation_is_in_its_file_word_for_word",
    "every_refused_grammar_and_every_error_is_a_quotation",
    "every_rust_block_is_a_doctest",
]
# What an exception calls its test if, without it, the programs do not compile.
BUILD = "build"


@dataclass
class Run:
    passed: list[str]
    failed: set[str]
    log: str


def test_name(printed: str) -> str:
    """A doctest goes by its file, since an exception may move its line."""
    doctest = DOCTEST.fullmatch(printed)
    return doctest[1] if doctest else printed.removesuffix(" - should panic")


def run_tests(today: Side, waivers: list[Waiver]) -> Run:
    folder = today.workspace(waivers)
    command = ["test", "--workspace", "--all-features", "--no-fail-fast"]
    if (build := cargo(folder, *command, "--quiet", "--no-run")).returncode != 0:
        return Run([], {BUILD}, build.stdout)
    result = cargo(folder, *command, "--", *(f"--skip={name}" for name in SKIPPED))
    verdicts = [(test_name(name), verdict) for name, verdict in VERDICT.findall(result.stdout)]
    failed = {name for name, verdict in verdicts if verdict == "FAILED"}
    log = re.sub(r"(?m)^test .* \.\.\. ok\n", "", result.stdout)
    if result.returncode != 0 and not failed:
        raise Broken(f"the tests ended without a verdict\n{log}")
    return Run([name for name, verdict in verdicts if verdict == "ok"], failed, log)


def rounds(waivers: list[Waiver]) -> list[list[Waiver]]:
    """Groups that can be withdrawn together, because each member answers for a failure of its own."""
    by_test = defaultdict(list)
    for waiver in waivers:
        by_test[waiver.test].append(waiver)
    alone = [[waiver] for waiver in by_test.pop(BUILD, [])]
    return alone + [[waiver for waiver in row if waiver] for row in zip_longest(*by_test.values())]


def check(today: Side, waivers: list[Waiver]) -> str:
    run = run_tests(today, waivers)
    if run.failed:
        raise Broken(f"these fail: {', '.join(sorted(run.failed))}\n{run.log}")
    if not run.passed:
        raise Broken(f"no test ran\n{run.log}")
    for waiver in waivers:
        if waiver.test not in [*run.passed, BUILD]:
            raise Broken(f"{waiver} names no test")
    for withdrawn in rounds(waivers):
        failed = run_tests(today, [waiver for waiver in waivers if waiver not in withdrawn]).failed
        if unnamed := failed - {waiver.test for waiver in withdrawn}:
            raise Broken(f"an exception hides the failure of another test: {', '.join(sorted(unnamed))}")
        if idle := [str(waiver) for waiver in withdrawn if waiver.test not in failed]:
            raise Broken(f"not needed, since the test passes without it: {', '.join(idle)}")
    return f"{len(run.passed)} pass, with {len(waivers)} exceptions"
