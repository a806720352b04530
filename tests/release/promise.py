"""Reads promise.toml: the releases, and the ways in which today's crates may differ from them."""

import tomllib
from dataclasses import dataclass, fields
from pathlib import Path

CATEGORIES = ("corrected result", "repair", "compile message")


class Broken(Exception):
    """The promise is not kept, or cannot be checked."""


@dataclass(frozen=True)
class Waiver:
    """An exception. It replaces one piece of what a release expects, so the rest of its test still holds."""

    release: str
    test: str
    category: str
    reason: str
    was: str
    now: str
    # None where the piece is in a program's output.
    file: str | None = None

    def __str__(self) -> str:
        return f"the exception for `{self.test}`"

    def apply(self, text: str) -> str:
        if (count := text.count(self.was)) != 1:
            raise Broken(f"{self}: `was` must occur once in {self.file or 'the output'}, not {count} times")
        return text.replace(self.was, self.now)


@dataclass(frozen=True)
class Release:
    name: str
    commit: str
    waivers: list[Waiver]


def read_waiver(entry: dict[str, str], releases: dict[str, str]) -> Waiver:
    keys = {field.name for field in fields(Waiver)}
    title = f"the exception for `{entry.get('test', '')}`"
    if unknown := entry.keys() - keys:
        raise Broken(f"{title} has unknown keys: {', '.join(sorted(unknown))}")
    if missing := [key for key in keys - {"file"} if not entry.get(key, "").strip()]:
        raise Broken(f"{title} needs: {', '.join(sorted(missing))}")
    waiver = Waiver(**entry)
    if waiver.category not in CATEGORIES:
        raise Broken(f"{title} needs one of these categories: {', '.join(CATEGORIES)}")
    if waiver.release not in releases:
        raise Broken(f"{title} names no release")
    if waiver.was == waiver.now:
        raise Broken(f"{title} changes nothing")
    return waiver


def read_releases(path: Path) -> list[Release]:
    document = tomllib.loads(path.read_text(encoding="utf-8"))
    releases = document.pop("releases", {})
    waivers = [read_waiver(entry, releases) for entry in document.pop("exception", [])]
    if document or not releases:
        raise Broken(f"{path.name} must have [releases], and besides that only [[exception]]")
    return [
        Release(name, commit, [waiver for waiver in waivers if waiver.release == name])
        for name, commit in releases.items()
    ]
