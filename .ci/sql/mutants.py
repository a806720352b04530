"""Statements with one token deleted, inserted or replaced."""

import re
from collections.abc import Iterator
from random import Random

TOKEN = re.compile(
    r"""  --[^\n]* | /\*.*?(?:\*/|\Z)
        | [xX]?(?:'[^']*')+ | (?:"[^"]*")+ | (?:`[^`]*`)+ | \[[^]]*]
        | (?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?\w* | [?:@$]?[\w$]+
        | ->> | -> | \|\| | << | >> | <> | [<>=!]= | \S""",
    re.VERBOSE | re.DOTALL,
)


def tokens(statement: str) -> list[str]:
    return [token for token in TOKEN.findall(statement) if not token.startswith(("--", "/*"))]


def mutants(statements: list[str], keywords: list[str], random: Random) -> Iterator[str]:
    """Without end. Half of the new tokens are drawn from the statements, and half from all the keywords."""
    originals = [words for statement in statements if (words := tokens(statement))]
    while True:
        words = list(random.choice(originals))
        new = random.choice(random.choice([keywords, random.choice(originals)]))
        removed, added = random.choice([(1, []), (0, [new]), (1, [new])])
        place = random.randrange(len(words) + 1 - removed)
        if words[place : place + removed] != added:
            words[place : place + removed] = added
            yield " ".join(words)
