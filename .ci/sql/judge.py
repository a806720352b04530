"""What SQLite's parser makes of a text. Statements are prepared, and never run."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from enum import Enum

SYNTAX_ERROR = re.compile(r"syntax error|^unrecognized token|^incomplete input")
# No token begins with this, so SQLite names it exactly if it reads that far. The comment closes any open one.
END_MARK = "\n/**/\x01"
NO_SUCH_TABLE = re.compile(r"no such table: (?:(\w+)\.)?(.*)", re.DOTALL)
NO_SUCH_DATABASE = re.compile(r"unknown database:? (.*)", re.DOTALL)
MOST_THINGS_MISSING = 4


class Verdict(Enum):
    VALID = "valid"
    INVALID = "invalid"
    # Another kind of error stopped the parser before the end.
    UNKNOWN = "unknown"


def judge(text: str) -> Verdict:
    verdicts = {judge_statement(statement) for statement in statements(text)}
    return next((verdict for verdict in (Verdict.INVALID, Verdict.UNKNOWN) if verdict in verdicts), Verdict.VALID)


def statements(text: str) -> Iterator[str]:
    """Each without its `;`, since Python takes only one at a time."""
    start = 0
    for semicolon in re.finditer(";", text):
        if is_complete(text[start : semicolon.end()]):
            yield text[start : semicolon.start()]
            start = semicolon.end()
    yield text[start:]


def is_complete(statement: str) -> bool:
    """Only the parser knows that a `;` among the arguments of a virtual table ends nothing."""
    with new_database() as database:
        return sqlite3.complete_statement(statement) and prepare(database, statement) != "incomplete input"


def new_database() -> closing[sqlite3.Connection]:
    database = sqlite3.connect(":memory:", isolation_level=None, cached_statements=0)
    database.set_authorizer(ignore_pragmas)
    return closing(database)


def judge_statement(statement: str) -> Verdict:
    with new_database() as database:
        for _ in range(MOST_THINGS_MISSING + 1):
            error = prepare(database, statement)
            if error is None:
                return Verdict.VALID
            if SYNTAX_ERROR.search(error):
                return Verdict.INVALID
            if prepare(database, statement + END_MARK) == 'unrecognized token: "\x01"':
                return Verdict.VALID
            if not supply(database, error):
                break
    return Verdict.UNKNOWN


def ignore_pragmas(action: int, *_: str | None) -> int:
    """Some take effect as they are prepared."""
    return sqlite3.SQLITE_IGNORE if action == sqlite3.SQLITE_PRAGMA else sqlite3.SQLITE_OK


def prepare(database: sqlite3.Connection, statement: str) -> str | None:
    """SQLite's error, if it has one."""
    try:
        database.executemany(statement, [])
    except sqlite3.ProgrammingError:
        # Python's own complaint, after the statement was prepared, that it changes no rows.
        return None
    except sqlite3.DatabaseError as error:
        return str(error)
    return None


def supply(database: sqlite3.Connection, error: str) -> bool:
    """Makes what `error` says is missing. SQLite looks for a trigger's table, say, before it reads the body."""
    if collation := error.partition("no such collation sequence: ")[2]:
        database.create_collation(collation, lambda _left, _right: 0)
        return True
    if missing := NO_SUCH_DATABASE.fullmatch(error):
        remedy = f"ATTACH ':memory:' AS {missing[1]}"
    elif missing := NO_SUCH_TABLE.fullmatch(error):
        remedy = f"CREATE TABLE {quoted(missing[1] or 'main')}.{quoted(missing[2])}(a, b, c)"
    elif table := error.partition("cannot create INSTEAD OF trigger on table: ")[2]:
        remedy = f"DROP TABLE {quoted(table)}; CREATE VIEW {quoted(table)} AS SELECT 1"
    else:
        return False
    try:
        database.executescript(remedy)
    except sqlite3.DatabaseError as failure:
        return NO_SUCH_DATABASE.fullmatch(str(failure)) is not None and supply(database, str(failure))
    return True


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
