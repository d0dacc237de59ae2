"""The shipped summaries of real studies, and how they are computed from the ratings."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from .._display import Readable, Section
from .._estimation.curves import average_curve
from .._estimation.estimate import estimate
from .._estimation.estimates import Estimates
from .._studies.roc import RocStudy
from .._validation import Labels, one_of, plural, positions
from ._catalogue import entry

FOLDER = Path(__file__).parent / "summaries"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Summary(Readable):
    """Figures computed from a real study: enough to test it, and nothing about any one case."""

    name: str
    description: str
    credit: str
    treatments: Labels
    readers: Labels
    nondiseased: int
    diseased: int
    _content: dict[str, Any]

    def estimates(self, fom: str = "auc", covariance: str = "jackknife") -> Estimates:
        """What `estimate` gives for the raw study. The bootstrap is that of `rng=0`."""
        by_fom = self._content["estimates"]
        found = by_fom[one_of("fom", fom, by_fom)]
        matrices = found["covariance"]
        return Estimates(
            found["theta"],
            matrices[one_of("covariance", covariance, matrices)],
            cases=self.nondiseased + self.diseased,
            treatments=self.treatments,
            readers=self.readers,
            fom=fom,
            covariance_method=covariance,
        )

    def curve(self, treatment: str) -> pd.DataFrame:
        """One treatment's reader-averaged ROC curve: columns `fpf` and `tpf`."""
        position = positions("treatment", str(treatment), self.treatments)[0]
        return pd.DataFrame(self._content["curves"][position])

    def _sections(self) -> Iterator[Section]:
        yield (
            f"{self.description} {plural(len(self.readers), 'reader')}; {self.nondiseased} "
            f"non-diseased and {self.diseased} diseased cases. Real data: {self.credit}."
        )


def summary(name: str) -> Summary:
    """The shipped summary of a real study, one of `NAMES`. It needs no network.

    Examples
    --------
    >>> summary("van_dyke").estimates().theta.mean(axis=1).round(3).tolist()
    [0.897, 0.941]
    """
    source = entry(name)
    content = json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))
    return Summary(
        name=name,
        description=source.description,
        credit=source.credit,
        treatments=tuple(content["treatments"]),
        readers=tuple(content["readers"]),
        nondiseased=content["nondiseased"],
        diseased=content["diseased"],
        _content=content,
    )


def summarise(name: str, study: RocStudy) -> dict[str, Any]:
    """The content of a summary file."""
    estimates: dict[str, Any] = {}
    for fom, covariance in entry(name).analyses:
        found = estimate(study, fom, covariance, rng=0)
        record = estimates.setdefault(fom, {"theta": found.theta.tolist(), "covariance": {}})
        record["covariance"][covariance] = found.covariance.tolist()
    return {
        "credit": entry(name).credit,
        "treatments": list(study.treatments),
        "readers": list(study.readers),
        "nondiseased": study.nondiseased,
        "diseased": study.diseased,
        "estimates": estimates,
        "curves": [
            average_curve(ratings, study.truth).to_dict("list") for ratings in study.ratings
        ],
    }
