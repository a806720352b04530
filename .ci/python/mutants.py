"""Files with one token deleted, inserted or replaced. All else stays where it is."""

import io
import keyword
import tokenize
from collections.abc import Iterator
from functools import cache
from itertools import accumulate
from random import Random
from token import EXACT_TOKEN_TYPES

VOCABULARY = [*keyword.kwlist, *keyword.softkwlist, *EXACT_TOKEN_TYPES, "x", "1", "'s'"]
WITH_TEXT = {tokenize.NAME, tokenize.OP, tokenize.NUMBER, tokenize.STRING}


@cache
def spans(text: str) -> list[tuple[int, int]]:
    lines = [0, *accumulate(map(len, io.StringIO(text)))]
    tokens = (token for token in tokenize.generate_tokens(io.StringIO(text).readline) if token.type in WITH_TEXT)
    return [(lines[token.start[0] - 1] + token.start[1], lines[token.end[0] - 1] + token.end[1]) for token in tokens]


def mutants(texts: list[str], random: Random) -> Iterator[str]:
    """Without end. Half of the new tokens are drawn from the same file, and half from all that Python has."""
    while True:
        text = random.choice(texts)
        if not spans(text):
            continue
        (start, end), other = random.choice(spans(text)), random.choice(spans(text))
        new = random.choice([random.choice(VOCABULARY), text[slice(*other)]])
        middle = random.choice(["", f"{new} {text[start:end]}", new])
        if middle != text[start:end]:
            before, after = text[:start], text[end:]
            yield before + " " * (not before[-1:].isspace() and start > 0) + middle + " " * bool(middle) + after
