"""The usual names of a study's columns."""

from collections.abc import Iterable, Sequence

from . import cells

_NAMES = {
    "reader": "reader readerid readers readername observer observerid rater raterid radiologist",
    "treatment": "treatment treatmentid treatments modality modalityid test testid condition",
    "case": "case caseid cases patient patientid subject subjectid image imageid",
    "truth": "truth groundtruth truestatus status disease diseased label",
    "rating": "rating ratings score confidence fprating tprating nlrating llrating",
    "lesion": "lesion lesionid",
    "weight": "weight weights lesionweight",
    "paradigm": "paradigm",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}


def role_of(name: str) -> str | None:
    return _ROLES.get(cells.key(name))


def roles_in(row: Iterable[str]) -> set[str]:
    return {role for name in row if (role := role_of(name))}


def candidates(header: Sequence[str], role: str) -> list[int]:
    """The columns that could play a role. One that bears the role's own name beats the rest."""
    found = [n for n, name in enumerate(header) if role_of(name) == role]
    return [n for n in found if cells.key(header[n]) in (role, f"{role}id")] or found
