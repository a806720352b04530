"""Takes a release from git, and lays out its programs as users of either its crates or today's."""

import io
import os
import re
import subprocess
import tarfile
from pathlib import Path

from promise import Broken, Release, Waiver

CHECKOUT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", CHECKOUT / "target")).resolve()

MEMBERS = '["tests", "tests/manual", "examples/*"]'
PROMISED = re.compile(
    r"README\.md|(docs|examples|tests/src|tests/manual|tests/tests/behaviour)/.*"
    r"|Cargo\.toml|tests/Cargo\.toml|tests/tests/allocation\.rs"
)
PRIVATE = re.compile(r"\bll1_pipeline\b|\b__private\b")
# rustfmt ends an item with the first brace that is not indented.
TEST_FUNCTION = re.compile(r"^#\[test\]\n.*?^}\n", re.MULTILINE | re.DOTALL)

Files = dict[str, bytes]


def cargo(folder: Path, *arguments: str, **environment: str) -> subprocess.CompletedProcess[str]:
    """Runs Cargo, and gathers both its streams in `stdout`."""
    return subprocess.run(
        ["cargo", *arguments],
        cwd=folder,
        env=os.environ | {"CARGO_TARGET_DIR": str(TARGET), "CARGO_TERM_COLOR": "never"} | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )


def require(result: subprocess.CompletedProcess[str], complaint: str) -> None:
    if result.returncode != 0:
        raise Broken(f"{complaint}\n{result.stdout}")


def write(folder: Path, files: Files) -> None:
    """Leaves alone a file that is right already, or Cargo would rebuild it."""
    for name, content in files.items():
        path = folder / name
        if not path.exists() or path.read_bytes() != content:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)


def files_of(commit: str) -> Files:
    archive = subprocess.run(["git", "archive", commit], cwd=CHECKOUT, stdout=subprocess.PIPE)
    if archive.returncode != 0:
        raise Broken(f"git has no commit {commit}; a shallow clone needs `git fetch --unshallow`")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as tar:
        return {member.name: file.read() for member in tar if (file := tar.extractfile(member))}


def without_private_tests(files: Files) -> Files:
    """Drops each test that looks inside the crates, and each file of tests that imports their insides."""
    kept = {}
    for name, content in files.items():
        text = content.decode() if name.endswith(("Cargo.toml", ".rs")) else None
        if text is None:
            kept[name] = content
        elif name.endswith("Cargo.toml"):
            kept[name] = re.sub(r"(?m)^ll1-pipeline\b.*\n", "", text).encode()
        else:
            text = TEST_FUNCTION.sub(lambda test: "" if PRIVATE.search(test[0]) else test[0], text)
            if not PRIVATE.search(text):
                kept[name] = text.encode()
    return kept


def depend_on(crates: Path, manifest: str) -> str:
    """The paths are absolute, so Cargo tells the builds of all workspaces apart in one target folder."""
    manifest = re.sub(r"(?ms)^members = \[.*?\]", f"members = {MEMBERS}", manifest)
    return re.sub(
        r'(?m)^(ll1-[\w-]+) = \{ path = "\1".*',
        lambda line: f"{line[1]} = {{ path = '{crates / line[1]}' }}",
        manifest,
    )


class Side:
    """The programs of a release, on one version of the crates."""

    def __init__(self, folder: Path, crates: Path, programs: Files) -> None:
        self.folder, self.crates, self.programs = folder, crates, programs

    def lock_file(self) -> Files:
        """Today's for both sides, so that they share other people's crates with the checkout's own build."""
        return {"Cargo.lock": (CHECKOUT / "Cargo.lock").read_bytes()}

    def workspace(self, waivers: list[Waiver]) -> Path:
        files = self.programs | self.lock_file()
        files["Cargo.toml"] = depend_on(self.crates, files["Cargo.toml"].decode()).encode()
        for waiver in waivers:
            if waiver.file not in self.programs:
                raise Broken(f"{waiver}: {waiver.file} is not among the promised files")
            files[waiver.file] = waiver.apply(files[waiver.file].decode()).encode()
        folder = self.folder / "programs"
        write(folder, files)
        return folder


def sides(release: Release) -> tuple[Side, Side]:
    """The release's programs on its own crates, and on today's."""
    folder = TARGET / "releases" / release.commit
    files = files_of(release.commit)
    write(folder / "source", files)
    programs = without_private_tests({name: files[name] for name in files if PROMISED.fullmatch(name)})
    return Side(folder / "released", folder / "source", programs), Side(folder / "today", CHECKOUT, programs)
