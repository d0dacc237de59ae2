"""The Obuchowski-Rockette test, with Hillis's denominator degrees of freedom."""

from .._estimation.estimate import estimate
from .._estimation.estimates import Estimates
from .._studies.roc import RocStudy
from .._validation import InputError, probability
from .comparison import Comparison
from .distributions import f_pvalue, ratio
from .error_terms import check_fixed, difference_error


def orh(data: Estimates | RocStudy, fixed: str | None = None, *, alpha: float = 0.05) -> Comparison:
    """Test whether treatments differ, by Obuchowski and Rockette (1995) and Hillis (2007).

    Parameters
    ----------
    data
        `Estimates`; or a study, which is analysed by its AUC with jackknife covariances.
    fixed
        None to generalise to new readers and new cases. "readers" to speak for these readers
        only, which is the only choice with one reader. "cases" for these cases only.
    alpha
        The significance level. Intervals have confidence 1 − alpha.

    Examples
    --------
    >>> from mrmc_teach import datasets
    >>> result = orh(datasets.summary("van_dyke").estimates())
    >>> print(f"F = {result.statistic:.3f}, ddf = {result.ddf:.2f}, p = {result.pvalue:.4f}")
    F = 4.456, ddf = 15.26, p = 0.0517
    """
    estimates = data if isinstance(data, Estimates) else estimate(data)
    I, J = estimates.theta.shape
    if I < 2:
        raise InputError(
            f"The study has one treatment, {estimates.treatments[0]!r}, and the ORH test compares "
            "two or more. Use estimate(study) for its figures of merit and their covariances."
        )
    check_fixed(fixed, J)
    error = difference_error(estimates._mean_squares, estimates._covariances, I, J, fixed)
    statistic = ratio(estimates._mean_squares.t, error.value)
    return Comparison(
        method="ORH",
        estimates=estimates,
        fixed=fixed,
        alpha=probability("alpha", alpha),
        statistic=float(statistic),
        ndf=I - 1,
        ddf=float(error.df),
        pvalue=float(f_pvalue(statistic, I - 1, error.df)),
        error_term=float(error.value),
    )
