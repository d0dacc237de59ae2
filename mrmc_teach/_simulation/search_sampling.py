"""Drawing marks from the search model. Equations are those of Chakraborty and Yoon (2009)."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy.special import comb, pdtr

from .._estimation.afroc import Marks
from .._studies.free_response import FalseMarks, FreeResponse, Lesions
from .._studies.froc import FrocStudy
from .._validation import Floats, labels

if TYPE_CHECKING:
    from .search_model import SearchModel

CASE_TERMS = ("var_c", "var_tc", "var_rc", "var_trc")
SITE_TERMS = ("var_cl", "var_tcl", "var_rcl", "var_trcl")


class SearchDraw(NamedTuple):
    """Ratings are −∞ where there is no mark, and NaN for a lesion that a case does not have."""

    noise: Floats  # [site, study, treatment, reader, case]
    lesions: Floats  # [study, treatment, reader, diseased case, lesion]
    weights: Floats  # [study, diseased case, lesion]

    @property
    def marks(self) -> Marks:
        S, I, J, K2, most = self.lesions.shape
        truth = np.arange(self.noise.shape[-1]) >= self.noise.shape[-1] - K2
        hits, weights = self.lesions.reshape(S, I, J, -1), self.weights.reshape(S, 1, 1, -1)
        return Marks(
            self.noise.max(axis=0), hits, np.flatnonzero(truth).repeat(most), weights, truth
        )

    def study(self, n: int) -> FrocStudy:
        noise = np.moveaxis(self.noise[:, n], 0, -1)
        I, J, K, _ = noise.shape
        case, number = np.nonzero(~np.isnan(self.lesions[n, 0, 0]))
        names = tuple(map(str, number + 1))
        i, j, k, site = np.nonzero(noise > -np.inf)
        return FrocStudy._of(
            FreeResponse(
                labels("treatments", None, I),
                labels("readers", None, J),
                labels("cases", None, K),
                np.full((I, J, K), True),
                Lesions(case + K - self.lesions.shape[3], names, self.weights[n, case, number]),
                self.lesions[n][..., case, number],
                FalseMarks(i, j, k, noise[i, j, k, site]),
            )
        )


def draw_studies(
    model: "SearchModel", S: int, J: int, sizes: tuple[int, int], rng: np.random.Generator
) -> SearchDraw:
    """Noise sites come last, so that changing λ, ν, μ or the cutoff leaves other draws alone."""
    I, (K1, K2), K = len(model.finding), sizes, sum(sizes)

    def four_terms(cases: int) -> list[Floats]:
        """Standard normals by case, treatment and case, reader and case, and all three."""
        return [rng.standard_normal((S, i, j, cases)) for i, j in ((1, 1), (I, 1), (1, J), (I, J))]

    def total(names: tuple[str, ...], terms: list[Floats]) -> Floats:
        a, b, c, d = (np.sqrt(getattr(model, n)) * t for n, t in zip(names, terms, strict=True))
        return a + b + c + d

    def reader_terms() -> Floats:
        own = np.sqrt(model.var_r) * rng.standard_normal((S, 1, J, 1))
        return own + np.sqrt(model.var_tr) * rng.standard_normal((S, I, J, 1))

    def rated(z: Floats, was_found: np.ndarray) -> Floats:
        rating = sum((z >= edge).view(np.int8) for edge in model.bins) + 1.0 if model.bins else z
        return np.where(was_found & (z >= model.cutoff), rating, -np.inf)

    # Eq. 11 without its site terms, for each kind of site.
    for_noise, fresh = four_terms(K), four_terms(K2)
    rhos = model.rho_c, model.rho_tc, model.rho_rc, 0.0
    for_lesions = [
        rho * old[..., K1:] + np.sqrt(1 - rho**2) * new
        for rho, old, new in zip(rhos, for_noise, fresh, strict=True)
    ]
    noise_level = reader_terms() + total(CASE_TERMS, for_noise)
    lesion_level = (
        reader_terms() + total(CASE_TERMS, for_lesions) + _by_treatment(model.separations)
    )

    exists, weights = _lesions(model, S, K2, rng)
    lesions = np.stack(
        [
            rated(
                lesion_level + total(SITE_TERMS, four_terms(K2)),
                rng.random(lesion_level.shape) < _by_treatment(model.finding),
            )
            for _ in range(model.most_lesions)
        ],
        axis=-1,
    )

    # A reading has more than n noise sites if its uniform number is above the Poisson CDF at n.
    luck, noise = rng.random(noise_level.shape), list[Floats]()
    while (
        is_there := luck > pdtr(len(noise), _by_treatment(model.noise_sites))
    ).any() or not noise:
        noise.append(rated(noise_level + total(SITE_TERMS, four_terms(K)), is_there))
    return SearchDraw(np.array(noise), np.where(exists[:, None, None], lesions, np.nan), weights)


def _by_treatment(values: tuple[float, ...]) -> Floats:
    return np.array(values)[:, None, None]


def _lesions(
    model: "SearchModel", S: int, K2: int, rng: np.random.Generator
) -> tuple[np.ndarray, Floats]:
    """Which lesions exist (Eq. 16), and their weights (Eq. 18), dealt out at random."""
    most, A = model.most_lesions, model.weight_chance
    count = 1 + rng.choice(most, (S, K2, 1), p=model._lesion_count_chances)
    exists = np.arange(most) < count
    rank = 1 + np.where(exists, rng.random(exists.shape), 2).argsort(axis=-1).argsort(axis=-1)
    weights = comb(count, rank) * A**rank * (1 - A) ** (count - rank)
    return exists, weights / weights.sum(axis=-1, keepdims=True)
