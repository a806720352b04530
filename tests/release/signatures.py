"""Lists the public items in rustdoc's JSON with their types, which cargo-semver-checks does not compare."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = Any

# Members, which are listed on their own so that more can be added, and what cargo-semver-checks judges better.
OMITTED = {
    "has_body",
    "has_stripped_fields",
    "has_stripped_variants",
    "implementations",
    "impls",
    "is_const",
    "is_synthetic",
    "items",
    "provided_trait_methods",
    "variants",
}
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


def kind_of(item: Json) -> tuple[str, Json]:
    [(kind, details)] = item["inner"].items()
    return kind, details


def is_hidden(item: Json) -> bool:
    return {"other": "#[doc(hidden)]"} in item["attrs"]


class Crate:
    def __init__(self, path: Path) -> None:
        document = json.loads(path.read_text(encoding="utf-8"))
        self.items: dict[int, Json] = {int(id): item for id, item in document["index"].items()}
        self.paths: dict[int, Json] = {int(id): path for id, path in document["paths"].items()}
        self.exports = list(self.exports_of(self.items[document["root"]], ""))
        # The shortest name comes last, and stays.
        self.public_names = {
            id: name for name, id in sorted(self.exports, key=lambda export: -len(export[0]))
        }

    def exports_of(self, module: Json, prefix: str) -> Iterator[tuple[str, int]]:
        for item in map(self.items.__getitem__, kind_of(module)[1]["items"]):
            if item["visibility"] != "public" or is_hidden(item):
                continue
            kind, details = kind_of(item)
            name, id = (details["name"], details["id"]) if kind == "use" else (item["name"], item["id"])
            if id in self.items and kind_of(self.items[id])[0] == "module":
                yield from self.exports_of(
                    self.items[id], prefix if details.get("is_glob") else f"{prefix}{name}::"
                )
            elif id not in self.items or not is_hidden(self.items[id]):
                yield prefix + name, id

    def name_of(self, id: int) -> str:
        """Leaves out the modules that an item is defined in, so that it may move between them."""
        if id in self.public_names:
            return self.public_names[id]
        if id not in self.paths or self.paths[id]["crate_id"] == 0:
            return "private"
        crate, *_, name = self.paths[id]["path"]
        return f"{crate}::{name}"

    def spell(self, value: Json) -> str:
        """A part of a signature as one line, free of ids and of the names of arguments."""
        match value:
            case {"path": _, "id": id, "args": arguments}:
                return self.name_of(id) + (self.spell(arguments) if arguments else "")
            case {"inputs": inputs, "is_c_variadic": _, "output": output}:
                types = [("self: " if name == "self" else "") + self.spell(type) for name, type in inputs]
                return f"({', '.join(types)}) -> {self.spell(output)}"
            case {"params": parameters, "where_predicates": predicates}:
                # Those of an auto trait come in the order of the private fields.
                return f"{self.spell(parameters)} where [{', '.join(sorted(map(self.spell, predicates)))}]"
            case dict():
                parts = [
                    f"{key}: {self.spell(part)}" for key, part in value.items() if part and key not in OMITTED
                ]
                return f"{{{', '.join(parts)}}}"
            case list():
                return f"[{', '.join(map(self.spell, value))}]"
            case _:
                return str(value)

    def members(self, kind: str, details: Json) -> list[Json]:
        """Fields, variants and associated items."""
        ids = details.get("items", []) + details.get("variants", []) if isinstance(details, dict) else []
        if kind in ("struct", "variant") and isinstance(details["kind"], dict):
            [fields] = details["kind"].values()
            ids = fields["fields"] if isinstance(fields, dict) else fields
        members = [self.items[id] for id in ids if id in self.items]
        inherits_visibility = kind not in ("struct", "impl") or details.get("trait")
        return [
            item
            for item in members
            if not is_hidden(item) and (inherits_visibility or item["visibility"] == "public")
        ]

    def is_promised(self, block: Json) -> bool:
        details = kind_of(block)[1]
        trait = self.name_of(details["trait"]["id"]) if details["trait"] else ""
        is_usable = trait.split("::")[-1] not in UNSTABLE_TRAITS | {"private"}
        return is_usable and not (details["blanket_impl"] or details["is_negative"] or is_hidden(block))

    def signatures_of(self, name: str, item: Json, context: str = "") -> Iterator[tuple[str, str]]:
        kind, details = kind_of(item)
        if kind == "macro":
            yield name, kind
        elif kind in ("struct", "variant"):
            yield name, f"{kind} {self.spell(details | {'kind': None})}"
        else:
            yield name, f"{kind} {self.spell(details)}{context}"
        for member in self.members(kind, details):
            yield from self.signatures_of(f"{name}::{member['name']}", member)
        blocks = (
            details.get("impls", []) + details.get("implementations", []) if isinstance(details, dict) else []
        )
        for block in filter(self.is_promised, map(self.items.__getitem__, blocks)):
            yield from self.signatures_of_block(name, kind_of(block)[1])

    def signatures_of_block(self, owner: str, block: Json) -> Iterator[tuple[str, str]]:
        header = f" in impl {self.spell(block)}"
        if block["trait"]:
            owner = f"{owner} as {self.name_of(block['trait']['id'])}"
            yield owner, header
        for member in self.members("impl", block):
            # A trait fixes the types of its functions.
            if not block["trait"] or kind_of(member)[0] != "function":
                yield from self.signatures_of(f"{owner}::{member['name']}", member, header)

    def signatures(self) -> set[tuple[str, str]]:
        """Each public item's name, with all that its declaration says."""
        signatures: set[tuple[str, str]] = set()
        for name, id in self.exports:
            signatures.update(
                self.signatures_of(name, self.items[id]) if id in self.items else [(name, "foreign")]
            )
        return signatures
