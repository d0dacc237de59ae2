"""The definitions, written as slowly and plainly as possible, to compare the package with."""

import numpy as np


def pair_scores(ratings, truth):
    """ψ[non-diseased case, diseased case], over the cases that were read."""
    read = ~np.isnan(ratings)
    x, y = ratings[read & ~truth][:, None], ratings[read & truth][None, :]
    return (y > x) + 0.5 * (y == x)


def auc(ratings, truth):
    return pair_scores(ratings, truth).mean()


def table(fom, ratings, truth):
    return np.array([[fom(row, truth) for row in treatment] for treatment in ratings])


def leave_one_out(ratings, truth, fom=auc):
    """θ_(k) as [treatment, reader, case]."""
    left_out = [
        table(fom, np.delete(ratings, k, axis=-1), np.delete(truth, k)) for k in range(len(truth))
    ]
    return np.stack(left_out, axis=-1)


def jackknife(ratings, truth, fom=auc):
    cases = len(truth)
    values = leave_one_out(ratings, truth, fom).reshape(-1, cases)
    return np.atleast_2d(np.cov(values)) * (cases - 1) ** 2 / cases


def delong(ratings, truth):
    scores = np.array([pair_scores(row, truth) for row in ratings.reshape(-1, len(truth))])
    by_class = scores.mean(axis=2), scores.mean(axis=1)
    return np.atleast_2d(sum(np.cov(values) / values.shape[1] for values in by_class))


def ideal_bootstrap(ratings, truth):
    """The stratified bootstrap covariance with infinitely many resamples."""
    scores = np.array([pair_scores(row, truth) for row in ratings.reshape(-1, len(truth))])
    _, k1, k2 = scores.shape
    both = np.cov(scores.reshape(len(scores), -1), bias=True)
    first, second = (np.cov(scores.mean(axis=axis), bias=True) for axis in (2, 1))
    return (both + (k2 - 1) * first + (k1 - 1) * second) / (k1 * k2)
