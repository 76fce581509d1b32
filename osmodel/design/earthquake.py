"""The design and the maximum earthquake of a site, in a model's units."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from osmodel.arrays import Floats
from osmodel.codes.aguiar_2016 import Aguiar_2016
from osmodel.codes.asce7_2016 import Asce7_2016
from osmodel.codes.damping import DampingRule, damping_factor
from osmodel.codes.e031_2019 import E031_2019
from osmodel.codes.spectrum import Spectrum, TableSpectrum
from osmodel.design.sheet import Sheet
from osmodel.errors import AnalysisError, ModelError, suggest, warn
from osmodel.model.model import Model

LONGEST_PERIOD = 10.0
"""In s: no target is sought beyond it."""
MAXIMUM_OVER_DESIGN = 1.5
RULES: dict[str, DampingRule] = {"ASCE 7-16": "asce7-16", "E.031": "e031", "FEMA 450": "fema450"}

_PERIODS = np.linspace(0.01, LONGEST_PERIOD, 1000)
_SHORT_PERIOD = 0.2
"""In s: where the codes read the plateau."""


class UnreachableTargetError(AnalysisError):
    """No design meets the target. The message says why, and what to change."""


@dataclass(frozen=True)
class Earthquake:
    """A spectrum with the rule that reduces it for damping."""

    spectrum: Spectrum
    rule: DampingRule
    gravity: float
    least_velocity: float = 0.0
    """The least Sa·T [g·s]: ASCE 7-16 takes its displacement from S_M1 at every period."""

    def scaled(self, factor: float) -> "Earthquake":
        spectrum = self.spectrum.replace(scale=self.spectrum.scale * factor)
        return replace(self, spectrum=spectrum, least_velocity=self.least_velocity * factor)

    def acceleration(self, period: ArrayLike) -> Floats:
        """Return Sa [g] of an isolation system with 5 % damping."""
        return np.maximum(self.spectrum(period), self.least_velocity / np.asarray(period))

    def displacement(self, period: ArrayLike, damping: ArrayLike = 0.05) -> Floats:
        spectral = self.gravity * self.acceleration(period) * (np.asarray(period) / math.tau) ** 2
        return spectral * damping_factor(damping, damping_rule=self.rule)

    def reduction(self, damping: float) -> float:
        return float(damping_factor(damping, damping_rule=self.rule))

    @property
    def plateau(self) -> float:
        """The greatest Sa [g]."""
        return self.from_period(0.0)

    def from_period(self, period: float) -> float:
        """Return the greatest Sa [g] at this period or at any longer one."""
        # Only one of these ordinates is used, so the rest must not warn.
        periods = np.maximum(_PERIODS, period)
        return float(self.spectrum(periods[self.spectrum._ordinates(periods).argmax()]))

    def corner(self) -> tuple[float, float]:
        """Return the period at which the 5 % displacement first is greatest, and that displacement."""
        displacements = self.displacement(_PERIODS)
        first = np.argmax(displacements >= displacements.max() * (1 - 1e-9))
        return float(_PERIODS[first]), float(displacements[first])

    def period_for(self, displacement: float, damping: float) -> float:
        """Return the shortest period that is displaced so far."""
        from scipy.optimize import brentq

        reached = self.displacement(_PERIODS, damping)
        if reached.max() < displacement:
            raise UnreachableTargetError(
                f"The target displacement of {displacement:.4g} cannot be reached: with {damping:.1%} "
                f"damping, the spectrum moves no period up to {LONGEST_PERIOD:g} s more than "
                f"{reached.max():.4g}. Ask for less displacement, or for less damping."
            )
        after = _PERIODS[np.argmax(reached >= displacement)]
        return float(brentq(lambda period: self.displacement(period, damping) - displacement, 1e-9, after))

    def write(self, sheet: Sheet, period: float, damping: float, symbols: str) -> float:
        """Write down the displacement; `symbols` are those of the period and of the displacement."""
        t, d = symbols.split()
        sheet.step("S_a", float(self.acceleration(period)))
        if sheet.code == "FEMA 450":
            sheet.step("R_ξ", self.reduction(damping))
            formula = f"g·S_a·{t}²·R_ξ/(4·π²)"
        else:
            sheet.step("B_M", 1 / self.reduction(damping))
            formula = f"g·S_a·{t}²/(4·π²·B_M)"
        return sheet.step(d, float(self.displacement(period, damping)), formula)


def site_earthquakes(model: Model, code: str) -> tuple[Earthquake, Earthquake]:
    """Return the design earthquake and the maximum one."""
    assert model.design
    name, factor = model.design.spectrum, model.design.maximum_factor
    if name not in model.spectra:
        raise ModelError(f"design.spectrum: there is no spectrum {name!r}. {suggest(name, model.spectra)}")
    spectrum = model.spectra[name]
    if not isinstance(spectrum, Spectrum):
        raise ModelError("design.spectrum: is one record's own. Name a code's spectrum, or a table.")
    _require_plateau(spectrum, name)
    asce = spectrum if isinstance(spectrum, Asce7_2016) else None
    velocity = 0.0
    if asce and code == "ASCE 7-16":
        velocity = asce.scale * asce._parameters["sm1" if asce.earthquake == "MCE" else "sd1"].value
    given = Earthquake(spectrum, RULES[code], model.units.gravity, velocity)
    if isinstance(spectrum, E031_2019) or (asce and asce.earthquake == "MCE"):
        if factor not in (None, 1):
            raise ModelError(f"design.maximum_factor: {spectrum.title} is the maximum earthquake. Remove it.")
        return given.scaled(1 / MAXIMUM_OVER_DESIGN), given
    if factor is None and not asce and code != "FEMA 450":
        raise ModelError(
            f"design.maximum_factor: is missing. {code} designs for the maximum earthquake: give 1 if "
            f"spectrum {name!r} is that one, or 1.5 if it is the design earthquake."
        )
    if code == "FEMA 450":
        return given, given.scaled(factor or MAXIMUM_OVER_DESIGN)
    if asce and factor is not None and factor < MAXIMUM_OVER_DESIGN:
        raise ModelError(
            f"design.maximum_factor: {spectrum.title} is two thirds of the maximum earthquake. Remove it."
        )
    maximum = given.scaled(factor or MAXIMUM_OVER_DESIGN)
    return maximum.scaled(1 / MAXIMUM_OVER_DESIGN), maximum


def _require_plateau(spectrum: Spectrum, name: str) -> None:
    """The greatest ordinate gives the vertical earthquake, and so the load on every bearing."""
    if isinstance(spectrum, Aguiar_2016) and spectrum.plateau is None:
        raise ModelError(
            f"spectra.{name}.plateau: is missing. A design takes the vertical earthquake from it. Add it, in g."
        )
    if isinstance(spectrum, TableSpectrum) and spectrum.periods[0] > _SHORT_PERIOD:
        warn(
            f"The spectrum starts at {spectrum.periods[0]:g} s, so it may lack the plateau that gives the "
            "vertical earthquake. Add its ordinates at short periods."
        )
