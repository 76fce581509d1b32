"""Lognormal fragility curves, by maximum likelihood."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from osmodel.arrays import Floats
from osmodel.errors import AnalysisError, InputError

NEVER = "No run exceeds the limit. Add higher intensities."
ALWAYS = "No run stays within the limit. Add lower intensities."
TOO_COARSE = "The outcomes do not overlap, so the dispersion cannot be told. Add intensities or records."
NO_TREND = "Exceedance does not grow with intensity. Add intensities or records."


@dataclass(frozen=True, kw_only=True, eq=False)
class Fragility:
    """P(exceedance | intensity) = Φ(ln(intensity / median) / dispersion). Call it with intensities."""

    median: float
    """The intensity at which the probability is one half: in g for a study, or else in the units given."""
    dispersion: float
    """The standard deviation of the logarithm of capacity, β."""
    median_interval: tuple[float, float]
    """Its confidence limits: from zero to infinity where the data cannot rule out a flat curve."""
    dispersion_interval: tuple[float, float]
    """The confidence limits of β."""
    confidence: float
    """Of the intervals and the band."""
    _edge: Floats = field(repr=False)
    """Points (a, b) of Φ(a + b·ln intensity), round the edge of the confidence region."""

    def __call__(self, intensities: ArrayLike) -> Floats:
        """Return the probability of exceedance at each intensity."""
        from scipy.special import ndtr

        return ndtr((_logarithm(intensities) - math.log(self.median)) / self.dispersion)

    def band(self, intensities: ArrayLike) -> tuple[Floats, Floats]:
        """Return the lower and upper confidence limits of that probability, at each intensity alone."""
        from scipy.special import ndtr

        scores = self._edge[:, 0] + np.multiply.outer(_logarithm(intensities), self._edge[:, 1])
        return ndtr(scores.min(axis=-1)), ndtr(scores.max(axis=-1))


def fit_capacities(low: ArrayLike, high: ArrayLike | None = None, *, confidence: float = 0.95) -> Fragility:
    """Fit the intensities at which records first exceed a limit, as an incremental analysis finds them.

    Each lies above `low` and at or below `high`: give `high` as infinity for a record that never exceeded it,
    and `low` as zero for one that did at once. With `low` alone they are known exactly.
    """
    low, high = _rows(low=low, high=low if high is None else high)
    if not (np.isfinite(low).all() and (low <= high).all() and (high > 0).all()):
        raise InputError("Each capacity needs a finite 'low', and a 'high' that is above zero and no less.")
    return fit(low, high, np.ones(len(low)), confidence)


def fit_stripes(
    intensities: ArrayLike, runs: ArrayLike, exceeded: ArrayLike, *, confidence: float = 0.95
) -> Fragility:
    """Fit how many of the `runs` at each intensity `exceeded` a limit, taking all as independent."""
    at, runs, exceeded = _rows(intensities=intensities, runs=runs, exceeded=exceeded)
    if not (np.isfinite([at, runs]).all() and (at > 0).all()):
        raise InputError("Each stripe needs a finite intensity above zero, and a finite number of runs.")
    if (exceeded > runs).any() or (np.r_[runs, exceeded] % 1).any():
        raise InputError("'runs' and 'exceeded' are counts, and no more can exceed the limit than were run.")
    low, high = np.r_[0 * at, at], np.r_[at, at + np.inf]
    return fit(low, high, np.r_[exceeded, runs - exceeded], confidence)


def fit(
    low: Floats, high: Floats, weights: Floats, confidence: float, groupings: Sequence[Any] = ()
) -> Fragility:
    """Fit capacities in intervals; raise `AnalysisError` where they fix no curve."""
    from osmodel.studies.likelihood import Likelihood

    if not 0 < confidence < 1:
        raise InputError(f"confidence: must be a fraction such as 0.95, found {confidence!r}.")
    told = (weights > 0) & ((low > 0) | np.isfinite(high))
    low, high, weights = low[told], high[told], weights[told]
    for lacking, reason in ((not np.isfinite(high).any(), NEVER), (not (low > 0).any(), ALWAYS)):
        if lacking:
            raise AnalysisError(reason)
    if low.max() <= high.min():
        raise AnalysisError(TOO_COARSE)
    likelihood = Likelihood(low, high, weights)
    peak = likelihood.peak()
    # A dispersion beyond ten is a flat line.
    if peak is None or peak[1] < 0.1:
        raise AnalysisError(NO_TREND)
    labels = [np.unique(np.asarray(grouping)[told], return_inverse=True)[1] for grouping in groupings]
    a, b = likelihood.region(peak, confidence, labels).T
    a = a - b * likelihood.center
    with np.errstate(over="ignore"):
        medians = np.exp(-a / b) if b.min() > 0 else np.array([0.0, np.inf])
    return Fragility(
        median=math.exp(likelihood.center - peak[0] / peak[1]),
        dispersion=float(1 / peak[1]),
        median_interval=(float(medians.min()), float(medians.max())),
        dispersion_interval=(float(1 / b.max()), float(1 / b.min()) if b.min() > 0 else math.inf),
        confidence=confidence,
        _edge=np.column_stack([a, b]),
    )


def _rows(**given: ArrayLike) -> list[Floats]:
    try:
        rows = np.broadcast_arrays(*(np.asarray(values, dtype=float) for values in given.values()))
    except (TypeError, ValueError):
        rows = (np.empty(()),)
    if rows[0].ndim != 1 or not (np.array(rows) >= 0).all():
        raise InputError(
            f"{' and '.join(map(repr, given))} must be lists of one length, of numbers from zero up."
        )
    return list(rows)


def _logarithm(intensities: ArrayLike) -> Floats:
    values = np.asarray(intensities, dtype=float)
    if not (values >= 0).all():
        raise InputError("An intensity must be a number from zero up.")
    return np.log(np.maximum(values, 1e-300))
