"""The usual names of a study's columns."""

from collections.abc import Iterable, Sequence

from . import cells

_NAMES = {
    "reader": "reader readers readername observer rater radiologist",
    "treatment": "treatment treatments modality test condition",
    "case": "case cases patient subject image",
    "truth": "truth groundtruth truestatus status disease diseased label",
    "rating": "rating ratings score confidence fprating tprating nlrating llrating",
    "lesion": "lesion",
    "weight": "weight weights lesionweight",
    "paradigm": "paradigm",
}
_LABELS = ("reader", "treatment", "case", "lesion")
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}
_ROLES |= {f"{name}id": role for name, role in _ROLES.items() if role in _LABELS}


def role_of(name: str) -> str | None:
    return _ROLES.get(cells.key(name))


def roles_in(row: Iterable[str]) -> set[str]:
    return {role for name in row if (role := role_of(name))}


def candidates(header: Sequence[str], role: str) -> list[int]:
    """The columns that could play a role. One that bears the role's own name beats the rest."""
    found = [n for n, name in enumerate(header) if role_of(name) == role]
    return [n for n in found if cells.key(header[n]) in (role, f"{role}id")] or found
