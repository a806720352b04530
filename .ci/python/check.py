"""The `python` command must give the verdict of `ast.parse` on every file of the standard library, and on at least
99% of one-token mutants of them. At least 95% of the broken mutants must give one error. No tree may lose text."""

import ast
import subprocess
import sys
import sysconfig
import warnings
from argparse import ArgumentParser
from collections import Counter
from itertools import islice
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from mutants import mutants

MAX_MUTATED_BYTES = 50_000
FILES_IN_ONE_RUN = 1000
WRONG_INPUT = 1
CASES = Path(__file__).parents[2] / "examples/python/tests/cases"


def is_valid(source: bytes) -> bool:
    try:
        ast.parse(source)
    except (SyntaxError, ValueError):
        return False
    return True


def cases_are_right() -> bool:
    """Whether the example's own tests expect what `ast.parse` says."""
    cases = [(line, name) for name in ("valid", "invalid") for line in (CASES / f"{name}.txt").read_text().splitlines()]
    wrong = [line for line, name in cases if is_valid(line.replace("⏎", "\n").encode()) != (name == "valid")]
    for line in wrong:
        print(f"python: ast.parse says otherwise of {line}", file=sys.stderr)
    return not wrong


def batches(files: list[Path]) -> list[list[Path]]:
    return [files[start : start + FILES_IN_ONE_RUN] for start in range(0, len(files), FILES_IN_ONE_RUN)]


def error_counts(command: Path, files: list[Path]) -> Counter[Path]:
    counts: Counter[Path] = Counter()
    for batch in batches(files):
        run = subprocess.run([command, "--short", *batch], capture_output=True, timeout=900)
        refused = [Path(line.partition(b":")[0].decode()) for line in run.stderr.splitlines()]
        if run.returncode != (WRONG_INPUT if refused else 0) or not set(refused) <= set(batch):
            sys.exit(f"python: exit code {run.returncode}, after {run.stderr[-500:]!r}")
        counts.update(refused)
    return counts


def share(title: str, files: list[Path], missed: list[Path], percent: int) -> bool:
    right = len(files) - len(missed)
    print(f"python: {title}: {right} of {len(files)}")
    holds = bool(files) and right * 100 >= len(files) * percent
    if not holds:
        print(*missed[:20], sep="\n", file=sys.stderr)
    return holds


def is_lossless(echo: Path, files: list[Path]) -> bool:
    def is_echoed(batch: list[Path]) -> bool:
        run = subprocess.run([echo, *batch], capture_output=True, check=True, timeout=900)
        return run.stdout == b"".join(file.read_bytes() for file in batch)

    suspects = [file for batch in batches(files) if not is_echoed(batch) for file in batch]
    return share("lossless trees", files, [file for file in suspects if not is_echoed([file])], 100)


def text_of(file: Path) -> str | None:
    try:
        return file.read_bytes().decode()
    except UnicodeDecodeError:
        return None


def main() -> bool:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("command", type=Path)
    parser.add_argument("echo", type=Path, help="prints files back from their trees")
    parser.add_argument("--library", type=Path, default=Path(sysconfig.get_path("stdlib")), help="another folder of code")
    parser.add_argument("--mutants", type=int, default=4000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="a folder in which to leave the mutants")
    options = parser.parse_args()
    warnings.simplefilter("ignore")

    files = sorted(file for file in options.library.rglob("*.py") if file.is_file())
    files = [file for file in files if "site-packages" not in file.relative_to(options.library).parts]
    valid = {file for file in files if is_valid(file.read_bytes())}
    texts = {file: text for file in files if (text := text_of(file)) is not None}
    counts = error_counts(options.command, files)
    results = [
        cases_are_right(),
        share("valid files accepted", sorted(valid), [file for file in valid if counts[file]], 100),
        share("files judged as by ast.parse", files, [f for f in files if bool(counts[f]) == (f in valid)], 100),
    ]

    originals = [text for file, text in texts.items() if file in valid and len(text) < MAX_MUTATED_BYTES]
    with TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        changed = [folder / f"{index:05}.py" for index in range(options.mutants)]
        for file, text in zip(changed, islice(mutants(originals, Random(options.seed)), options.mutants), strict=True):
            file.write_bytes(text.encode())
        broken = {file for file in changed if not is_valid(file.read_bytes())}
        counts = error_counts(options.command, changed)
        return all([
            *results,
            share("mutants judged as by ast.parse", changed, [f for f in changed if bool(counts[f]) != (f in broken)], 99),
            share("broken mutants with one error", sorted(broken), [file for file in broken if counts[file] != 1], 95),
            is_lossless(options.echo, [*texts, *changed]),
        ])


if __name__ == "__main__":
    sys.exit(not main())
