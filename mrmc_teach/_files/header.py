"""Finding a table's header among its first rows."""

from collections.abc import Collection, Sequence

from .._tables import cells
from .._tables.names import roles_in


def header_score(row: Sequence[str], named: Collection[str] = ()) -> int:
    """How many of the usual columns, or of those that the user named, a row seems to head."""
    keys = {cells.key(name) for name in named} - {""}
    return len(roles_in(row)) + len(keys & {cells.key(cell) for cell in row})


def trimmed(header: Sequence[str]) -> list[str]:
    names = [cells.unguarded(cells.tidy(name)) for name in header]
    while names and not names[-1]:
        names.pop()
    return names
