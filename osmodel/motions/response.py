"""Elastic response spectra of one component, and of a horizontal pair."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from osmodel.arrays import Floats
from osmodel.dynamics import checks
from osmodel.dynamics.steps import Method, oscillator_steps, stability_limit
from osmodel.motions.record import Component, aligned, require_component

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_RIGID = 1e-12
"""A period, in s, under which the oscillator moves with the ground."""
_DIRECTIONS = np.radians(np.arange(180))
_HISTORIES_AT_ONCE = 32


@dataclass(frozen=True, kw_only=True, eq=False)
class ResponseSpectrum:
    """Peak responses of oscillators that start at rest, at the record's samples."""

    name: str
    """That of the component."""
    damping: float
    """A fraction of critical."""
    periods: Floats
    """In s, in the order asked for."""
    sd: Floats
    """Displacement relative to the ground, in m."""
    sv: Floats
    """Velocity relative to the ground, in m/s."""
    sa: Floats
    """Absolute acceleration, in m/s²."""
    psv: Floats
    """Pseudo-velocity ω·sd, in m/s."""
    psa: Floats
    """Pseudo-acceleration ω²·sd, in m/s². At a period of zero it is the ground's peak."""

    def to_pandas(self) -> "pd.DataFrame":
        """Return the five spectra by period."""
        return by_period(
            self.periods, {name: getattr(self, name) for name in ("sd", "sv", "sa", "psv", "psa")}
        )

    def plot(self) -> "Figure":
        """Draw the acceleration, velocity and displacement spectra."""
        from osmodel.report.spectrum_plots import plot_spectra

        return plot_spectra([self])


@dataclass(frozen=True, kw_only=True, eq=False)
class PairSpectrum:
    """Pseudo-accelerations of two horizontal components at right angles, in m/s²."""

    x: ResponseSpectrum
    """The first component's own spectra."""
    y: ResponseSpectrum
    """The second component's own spectra."""
    periods: Floats
    """In s, in the order asked for."""
    srss: Floats
    """The square root of the sum of the squares of the two spectra."""
    rotd50: Floats
    """The median of the peaks along every direction, a degree apart."""
    rotd100: Floats
    """The peak in the worst direction, which is that of the vector sum."""

    def to_pandas(self) -> "pd.DataFrame":
        """Return each component's pseudo-acceleration, and their combinations, by period."""
        combined = {name: getattr(self, name) for name in ("srss", "rotd50", "rotd100")}
        return by_period(self.periods, {"x": self.x.psa, "y": self.y.psa} | combined)

    def plot(self) -> "Figure":
        """Draw both components' spectra, and their combinations."""
        from osmodel.report.spectrum_plots import plot_spectra

        return plot_spectra([self.x, self.y], pair=self)


def response_spectrum(
    component: Component, periods: ArrayLike, *, damping: float = 0.05, method: Method = "exact"
) -> ResponseSpectrum:
    """Return a component's spectra at `periods`, in s, for a damping ratio from zero up to below 1.

    The method "exact" is exact for a record that is linear between its samples. The others step at the
    record's own step, and are refused where that is unstable.
    """
    from osmodel.motions import response_loops

    ground = require_component(component).acceleration
    asked, (ratio,) = checks.listed("periods", periods), checks.fractions(damping, 1)
    stability_limit(method)
    sd, sv, psv = np.zeros((3, len(asked)))
    sa, psa = np.full((2, len(asked)), component.pga)
    if (flexible := asked > _RIGID).any():
        omega = math.tau / asked[flexible]
        steps = oscillator_steps(omega, ratio, component.dt, method)
        sd[flexible], sv[flexible], sa[flexible] = response_loops.peaks(steps, omega, ratio, -ground)
        psv[flexible], psa[flexible] = omega * sd[flexible], omega**2 * sd[flexible]
    return ResponseSpectrum(
        name=component.name, damping=float(ratio), periods=asked, sd=sd, sv=sv, sa=sa, psv=psv, psa=psa
    )


def pair_spectrum(
    x: Component, y: Component, periods: ArrayLike, *, damping: float = 0.05, method: Method = "exact"
) -> PairSpectrum:
    """Return SRSS, RotD50 and RotD100 of two horizontal components. The shorter is padded with zeros."""
    from osmodel.motions import response_loops

    pair = aligned(x, y)
    first, second = (response_spectrum(part, periods, damping=damping, method=method) for part in pair)
    asked, loads = first.periods, [-part.acceleration for part in pair]
    rotated = np.empty((2, len(asked)))
    rigid, flexible = asked <= _RIGID, np.flatnonzero(asked > _RIGID)
    if rigid.any():
        rotated[:, rigid] = _rotated(*(load[None] for load in loads))
    for start in range(0, len(flexible), _HISTORIES_AT_ONCE):
        chosen = flexible[start : start + _HISTORIES_AT_ONCE]
        omega = math.tau / asked[chosen]
        steps = oscillator_steps(omega, first.damping, x.dt, method)
        rotated[:, chosen] = omega**2 * _rotated(
            *(response_loops.displacements(steps, load) for load in loads)
        )
    srss = np.hypot(first.psa, second.psa)
    return PairSpectrum(x=first, y=second, periods=asked, srss=srss, rotd50=rotated[0], rotd100=rotated[1])


def _rotated(x: Floats, y: Floats) -> Floats:
    from osmodel.motions.response_loops import peaks_by_direction

    widths = peaks_by_direction(x, y, np.cos(_DIRECTIONS), np.sin(_DIRECTIONS))
    return np.array([np.median(widths, axis=1), np.sqrt((x**2 + y**2).max(axis=1))])


def by_period(periods: Floats, columns: dict[str, Floats]) -> "pd.DataFrame":
    """Return a table of spectra."""
    import pandas as pd

    return pd.DataFrame(columns, pd.Index(periods, name="period"))
