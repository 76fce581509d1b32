"""A suite of horizontal pairs, scaled to a target spectrum (ASCE 7-16, 17.3; E.031, articles 15 and 25)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from osmodel.arrays import Floats
from osmodel.dynamics import checks
from osmodel.errors import InputError, RecordError, warn
from osmodel.motions.record import Component, Record, aligned
from osmodel.motions.response import response_spectrum
from osmodel.motions.targets import Target, ordinates, period_grid, period_limits

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

Pair = tuple[Component, Component]

_LEAST_PAIRS = 7
_MATCHED_SHARE = 0.9
_USUAL_FACTORS = 0.25, 4.0
_SPACING = 0.004
_DIPS_REFINED, _REFINEMENT, _ZOOMS = 5, 20, 3


@dataclass(frozen=True, kw_only=True, eq=False)
class ScaledSuite:
    """Scaled pairs, and the pseudo-accelerations in m/s² that show that they meet the rule."""

    names: tuple[str, ...]
    """Of the pairs: as given, or else their numbers from 1."""
    pairs: tuple[Pair, ...]
    """Already scaled."""
    factors: Floats
    """One for each pair, shared by its components."""
    matched: bool
    """Whether the rule is that for spectrally matched records."""
    damping: float
    """Of the spectra, as a fraction of critical."""
    periods: Floats
    """In s, across the range."""
    target: Floats
    """At `periods`, in m/s²."""
    spectra: Floats
    """A row for each scaled pair: its SRSS spectrum or, if `matched`, the lower of its two spectra."""

    @property
    def mean(self) -> Floats:
        """The mean of `spectra`."""
        return self.spectra.mean(axis=0)

    @property
    def required(self) -> Floats:
        """What the mean, or if `matched` every component, may not fall below."""
        return self.target * (_MATCHED_SHARE if self.matched else 1.0)

    @property
    def governing_period(self) -> float:
        """Where the suite touches what is required, in s."""
        judged = self.spectra.min(axis=0) if self.matched else self.mean
        return float(self.periods[(judged / self.target).argmin()])

    def to_pandas(self) -> "pd.DataFrame":
        """Return each pair's factor, scaled peaks in m/s², and least and largest ratio to the target."""
        import pandas as pd

        pga = np.array([[part.pga for part in pair] for pair in self.pairs])
        ratios = self.spectra / self.target
        columns = {"factor": self.factors, "pga_x": pga[:, 0], "pga_y": pga[:, 1]}
        columns |= {"least_ratio": ratios.min(axis=1), "largest_ratio": ratios.max(axis=1)}
        return pd.DataFrame(columns, pd.Index(self.names, name="pair"))

    def plot(self) -> "Figure":
        """Draw the scaled spectra, their mean and the target."""
        from osmodel.report.spectrum_plots import plot_suite

        return plot_suite(self)


def scaling_range(*periods: float, matched: bool = False) -> tuple[float, float]:
    """Return 0.75 times the shortest effective period (0.2 if `matched`) and 1.25 times the longest.

    Give the isolation system's period with upper and with lower bound properties, in any order.
    """
    given = [checks.positive("An effective period", period) for period in periods]
    if not given:
        raise InputError("Give the effective period of the isolation system, or one for each bound.")
    return (0.2 if matched else 0.75) * min(given), 1.25 * max(given)


def scale_suite(
    pairs: Mapping[str, Pair | Record] | Iterable[Pair | Record],
    target: Target,
    *,
    period_range: ArrayLike,
    matched: bool = False,
    damping: float = 0.05,
) -> ScaledSuite:
    """Scale pairs so that the mean of their SRSS spectra is nowhere below `target` in `period_range`.

    Each pair is first brought level with the target, in the mean of the logarithms, so that none dominates.
    One common factor then makes the mean touch it. For spectrally `matched` records the rule is another:
    each pair takes the least factor that leaves both its components at 90 % of the target or more.
    """
    named = pairs.items() if isinstance(pairs, Mapping) else enumerate(pairs, start=1)
    suite = {str(name): _pair(str(name), pair) for name, pair in named}
    if not suite:
        raise InputError("The suite is empty. Give pairs of horizontal components.")

    def ratios_at(periods: Floats) -> Floats:
        psa = [
            [response_spectrum(part, periods, damping=damping).psa for part in pair]
            for pair in suite.values()
        ]
        return (np.min(psa, axis=1) if matched else np.linalg.norm(psa, axis=1)) / ordinates(target, periods)

    def judged(ratios: Floats) -> Floats:
        return ratios / _MATCHED_SHARE if matched else (levels @ ratios / len(suite))[None]

    periods = period_grid(*period_limits(period_range), _SPACING)
    ratios = ratios_at(periods)
    levels = np.exp(-np.log(ratios).mean(axis=1))
    # A spectrum's dips are cusps, and their tips lie between the periods of any grid.
    for _ in range(_ZOOMS):
        added = _around_dips(periods, judged(ratios))
        periods, order = np.unique(np.r_[periods, added], return_index=True)
        ratios = np.hstack([ratios, ratios_at(added)])[:, order]
    factors = (1.0 if matched else levels) / judged(ratios).min(axis=1)

    _warn_of(dict(zip(suite, factors, strict=True)))
    wanted = ordinates(target, periods)
    return ScaledSuite(
        names=tuple(suite),
        pairs=tuple((x.scaled(by), y.scaled(by)) for (x, y), by in zip(suite.values(), factors, strict=True)),
        factors=factors,
        matched=matched,
        damping=damping,
        periods=periods,
        target=wanted,
        spectra=factors[:, None] * ratios * wanted,
    )


def _pair(name: str, given: Pair | Record) -> Pair:
    parts = [part for part in given.components if not part.vertical] if isinstance(given, Record) else given
    try:
        if not isinstance(parts, tuple | list) or len(parts) != 2:
            raise RecordError("it must be two horizontal components, or a record that holds just two.")
        x, y = aligned(*parts)
        if not (x.pga and y.pga):
            raise RecordError("a component is zero throughout. Check the channels.")
    except RecordError as fault:
        raise RecordError(f"Pair {name}: {fault}") from None
    return x, y


def _around_dips(periods: Floats, curves: Floats) -> Floats:
    """Return closely spaced periods on both sides of the lowest dips of each curve."""
    padded = np.pad(curves, ((0, 0), (1, 1)), constant_values=np.inf)
    dips = np.where((curves <= padded[:, :-2]) & (curves <= padded[:, 2:]), curves, np.inf)
    lowest = np.unique(dips.argsort(axis=1)[:, :_DIPS_REFINED])
    neighbours = np.pad(periods, 1, mode="edge")
    return np.linspace(neighbours[lowest], neighbours[lowest + 2], _REFINEMENT).ravel()


def _warn_of(factors: dict[str, float]) -> None:
    if len(factors) < _LEAST_PAIRS:
        warn(
            f"The codes ask for at least {_LEAST_PAIRS} pairs of records, and this suite has {len(factors)}."
        )
    least, most = _USUAL_FACTORS
    if unusual := [f"{name} ({by:.3g})" for name, by in factors.items() if not least <= by <= most]:
        warn(
            f"Scale factors outside the usual {least:g} to {most:g}, for pair {', '.join(unusual)}. "
            "Check the units, or choose records nearer the target."
        )
