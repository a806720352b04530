"""Holds the runtime's public API to that of a release."""

import shutil
from functools import cache
from pathlib import Path

from promise import Broken
from signatures import Crate
from workspace import CHECKOUT, TARGET, Side, cargo, require, write

# An item must not move behind a feature, so each set is compared on its own.
FEATURE_SETS = ((), ("std",), ("miette",))
# Setting RUSTC_BOOTSTRAP makes Cargo rebuild proc-macro2 and all above it, so such builds have their own folder.
UNSTABLE_TARGET = TARGET / "unstable"


@cache
def document(side: Side, features: tuple[str, ...]) -> Path:
    """The runtime's rustdoc JSON, as a user who asks for these features gets it."""
    folder = side.folder / "api"
    manifest = f"""
        [package]
        name = "user"
        edition = "2024"

        [dependencies]
        ll1-runtime = {{ path = '{side.crates}/ll1-runtime', default-features = false, features = {list(features)} }}

        [workspace]
    """
    write(folder, {"Cargo.toml": manifest.encode(), "src/lib.rs": b""} | side.lock_file())
    # Both sides write this file, so one that Cargo takes for fresh may be the other's.
    output = UNSTABLE_TARGET / "doc/ll1_runtime.json"
    output.unlink(missing_ok=True)
    result = cargo(
        folder,
        *"rustdoc --quiet --package ll1-runtime -Zunstable-options --output-format json".split(),
        *"-- --document-private-items --document-hidden-items --cap-lints allow".split(),
        RUSTC_BOOTSTRAP="1",
        CARGO_TARGET_DIR=str(UNSTABLE_TARGET),
    )
    require(result, "rustdoc fails")
    return Path(shutil.copy(output, folder / f"{'-'.join(['runtime', *features])}.json"))


def check_semver(released: Side, today: Side) -> str:
    for features in FEATURE_SETS:
        old, new = document(released, features), document(today, features)
        # Whatever the version numbers say, only additions are allowed.
        arguments = ["--release-type=minor", f"--baseline-rustdoc={old}", f"--current-rustdoc={new}"]
        require(cargo(CHECKOUT, "semver-checks", *arguments), f"with features {list(features)}:")
    return f"no breaking change, in {len(FEATURE_SETS)} sets of features"


def as_plain_iterator(signature: str) -> str:
    """A method that returns an `impl DoubleEndedIterator` serves every caller of one that returns an `impl Iterator`."""
    returns = ") -> {impl_trait: [{trait_bound: {trait: core::"
    if " in impl " not in signature:
        return signature
    return signature.replace(f"{returns}DoubleEndedIterator{{", f"{returns}Iterator{{")


def check_signatures(released: Side, today: Side) -> str:
    checked = set()
    for features in FEATURE_SETS:
        old, new = (Crate(document(side, features)).signatures() for side in (released, today))
        new |= {(name, as_plain_iterator(signature)) for name, signature in new}
        if not old:
            raise Broken("the release seems to have no public items")
        lines = []
        for name, was in sorted(old - new):
            now = [signature for other, signature in sorted(new - old) if other == name]
            lines.append(f"{name}\n  was: {was}\n  now: {' or '.join(now) or 'gone'}")
        if lines:
            raise Broken("\n".join([f"with features {list(features)}:", *lines]))
        checked |= old
    return f"{len(checked)} are unchanged"
