"""Chile: NCh2745 Of.2003, the design earthquake for isolated buildings."""

from typing import Annotated, ClassVar, Literal

import numpy as np

from osmodel.arrays import Floats
from osmodel.codes.coded import CodeSpectrum
from osmodel.codes.damping import DampingRule, above_reference
from osmodel.codes.parameters import Derivation, Support
from osmodel.constants import STANDARD_GRAVITY
from osmodel.errors import warn
from osmodel.values import Positive, any_case

_Zone = Literal[1, 2, 3]
_Soil = Literal["I", "II", "III", "IV"]

_Z = {1: 0.75, 2: 1.00, 3: 1.25}
_UNITS = {
    "a": "g",
    **dict.fromkeys(("ta", "tb", "tc", "td"), "s"),
    "alpha_a_a": "cm/s²",
    "alpha_v_v": "cm/s",
    "alpha_d_d": "cm",
}
_TABLE = {
    "I": (0.40, 0.03, 0.11, 0.29, 2.51, 1085, 50, 20),
    "II": (0.41, 0.03, 0.20, 0.54, 2.00, 1100, 94, 30),
    "III": (0.45, 0.03, 0.375, 0.68, 1.58, 1212, 131, 33),
}
_GRAVITY = 100 * STANDARD_GRAVITY  # cm/s²


class NCh2745_2003(CodeSpectrum):
    """Z times a spectrum of constant acceleration, velocity and displacement branches."""

    code: Literal["NCh2745"] = "NCh2745"
    edition: Literal[2003] = 2003
    zone: Annotated[_Zone, any_case(_Zone)]
    """The seismic zone, which gives Z."""
    soil: Annotated[_Soil, any_case(_Soil)]
    """The type of soil. IV needs a study's own spectrum."""
    z: Positive | None = None
    """The factor on every ordinate. Default: that of `zone`."""

    _support: ClassVar[Support] = "two or more sources"

    @property
    def _own_rule(self) -> DampingRule:
        return "nch2745"

    def _derive(self, steps: Derivation) -> None:
        if self.soil not in _TABLE:
            raise ValueError("soil IV needs a site study. Give its spectrum as 'periods' and 'sa'.")
        steps.add("z", _Z[self.zone], "")
        for (key, unit), value in zip(_UNITS.items(), _TABLE[self.soil], strict=True):
            steps.add(key, value, "", unit)

    def _ordinates(self, periods: Floats) -> Floats:
        z, a, ta, tb, tc, td, acceleration, velocity, displacement = self._values("z", *_UNITS)
        # The tabulated corners are rounded, so the branches meet only to within 1 %.
        frequency = 2 * np.pi / np.maximum(periods, tc)
        short = np.interp(periods, (ta, tb), (a * _GRAVITY, acceleration))
        long = np.where(periods <= td, frequency * velocity, frequency**2 * displacement)
        return z * np.where(periods <= tc, short, long) / _GRAVITY

    def _damped_ordinates(self, periods: Floats, damping: Floats) -> Floats:
        (tc,) = self._values("tc")
        if np.any((periods < tc) & above_reference(damping)):
            warn(
                f"{self.title}: periods below tc = {tc:g} s are divided by B on the word of one source; "
                "another divides only the isolation modes. Give the other modes 5 % damping."
            )
        return super()._damped_ordinates(periods, damping)
