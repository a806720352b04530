"""The `sql` command must accept a whole corpus, give SQLite's verdict on the cases of its own tests and on
each keyword in each place of a name, and give it on at least 99% of one-token mutants."""

import json
import re
import sqlite3
import subprocess
import sys
from argparse import ArgumentParser
from itertools import islice
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from judge import Verdict, judge
from mutants import mutants

CORPUS_STATEMENTS = 5004
FILES_IN_ONE_RUN = 2000
WRONG_INPUT = 1
# SQLite's tokenizer looks for a name after `OVER` and `WINDOW`, and forgets these two. The example takes them.
FORGOTTEN_NAMES = re.compile(r"(OVER|WINDOW) (filter|indexed)\b")


def verdicts(command: Path, texts: list[str]) -> list[Verdict]:
    """Those of the command."""
    found = []
    with TemporaryDirectory() as folder:
        for start in range(0, len(texts), FILES_IN_ONE_RUN):
            files = {str(index): text for index, text in enumerate(texts[start : start + FILES_IN_ONE_RUN])}
            for name, text in files.items():
                Path(folder, name).write_bytes(text.encode())
            run = subprocess.run([command.resolve(), "--short", *files], cwd=folder, capture_output=True, timeout=300)
            refused = {line.partition(b":")[0].decode() for line in run.stderr.splitlines()}
            if run.returncode != (WRONG_INPUT if refused else 0) or not refused <= files.keys():
                sys.exit(f"sql: exit code {run.returncode}, after {run.stderr[-500:]!r}")
            found += [Verdict.INVALID if name in refused else Verdict.VALID for name in files]
    return found


def check(command: Path, title: str, cases: list[tuple[str, Verdict]], percent: int = 100) -> bool:
    known = [(text, verdict) for text, verdict in cases if verdict is not Verdict.UNKNOWN]
    found = verdicts(command, [text for text, _ in known])
    missed = [(text, verdict) for (text, verdict), ours in zip(known, found, strict=True) if ours is not verdict]
    for text, verdict in missed:
        print(f"should be {verdict.value}: {text!r}", file=sys.stderr)
    right = len(known) - len(missed)
    valid = sum(verdict is Verdict.VALID for _, verdict in known)
    print(f"sql: {title}: {right} of {len(known)} ({valid} are valid; {len(cases) - len(known)} more have no verdict)")
    return len(known) * 2 > len(cases) and right * 100 >= len(known) * percent


def judged(texts: list[str]) -> list[tuple[str, Verdict]]:
    return [(text, judge(text)) for text in texts]


def lines(file: Path) -> list[str]:
    """Without blank ones and headings."""
    return [line for line in file.read_text(encoding="utf-8").split("\n") if line and not line.startswith("--")]


def main() -> bool:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("command", type=Path)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("cases", type=Path, help="the folder that the example's tests read")
    parser.add_argument("--mutants", type=int, default=10_000, help="how many, of the corpus and of the cases each")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    if sqlite3.sqlite_version_info[:2] != (3, 40):
        print(f"sql: the judge is SQLite {sqlite3.sqlite_version}, which may differ from 3.40", file=sys.stderr)

    corpus = [json.loads(line) for file in sorted(options.corpus.glob("*.jsonl")) for line in lines(file)]
    if len(corpus) != CORPUS_STATEMENTS:
        sys.exit(f"{options.corpus}: {len(corpus)} statements, where {CORPUS_STATEMENTS} are expected")
    valid, invalid, places = (lines(options.cases / f"{name}.sql") for name in ("valid", "invalid", "places"))
    keywords = [word for name in ("reserved", "unreserved") for word in (options.cases / f"{name}.txt").read_text().split()]
    named = [place.replace("{}", keyword) for place in places for keyword in keywords]
    named = [text for text in named if not FORGOTTEN_NAMES.search(text)]

    def broken(statements: list[str]) -> list[tuple[str, Verdict]]:
        return judged(list(islice(mutants(statements, keywords, Random(options.seed)), options.mutants)))

    return all([
        check(options.command, "corpus accepted", [(text, Verdict.VALID) for text in corpus]),
        check(options.command, "the tests' cases, as SQLite", judged(valid + invalid)),
        check(options.command, "keywords as names, as SQLite", judged(named)),
        check(options.command, "mutants of the corpus, as SQLite", broken(corpus), percent=99),
        check(options.command, "mutants of the tests' cases, as SQLite", broken(valid), percent=99),
    ])


if __name__ == "__main__":
    sys.exit(not main())
