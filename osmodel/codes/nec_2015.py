"""Ecuador: NEC-SE-DS (2015), section 3.3."""

from typing import Annotated, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike

from osmodel.arrays import Floats
from osmodel.codes.coded import CodeSpectrum, GroundAcceleration, interpolated, plateau_shape, warn_of_ramp
from osmodel.codes.damping import not_negative
from osmodel.codes.parameters import Derivation, Support
from osmodel.errors import warn
from osmodel.values import Positive, any_case

_Zone = Literal["I", "II", "III", "IV", "V", "VI"]
_Soil = Literal["A", "B", "C", "D", "E", "F"]
_Region = Literal[
    "coast", "highlands", "east", "costa", "sierra", "oriente", "Esmeraldas", "Galapagos", "Galápagos"
]

_Z = {"I": 0.15, "II": 0.25, "III": 0.30, "IV": 0.35, "V": 0.40, "VI": 0.50}
_COLUMNS = tuple(_Z.values())
_ETA = {
    **dict.fromkeys(("coast", "costa"), 1.80),
    **dict.fromkeys(("highlands", "sierra", "Esmeraldas", "Galapagos", "Galápagos"), 2.48),
    **dict.fromkeys(("east", "oriente"), 2.60),
}
_FA = {
    "A": (0.9,) * 6,
    "B": (1.0,) * 6,
    "C": (1.40, 1.30, 1.25, 1.23, 1.20, 1.18),
    "D": (1.60, 1.40, 1.30, 1.25, 1.20, 1.12),
    "E": (1.80, 1.40, 1.25, 1.10, 1.00, 0.85),
}
_FD = {
    "A": (0.9,) * 6,
    "B": (1.0,) * 6,
    "C": (1.36, 1.28, 1.19, 1.15, 1.11, 1.06),
    "D": (1.62, 1.45, 1.36, 1.28, 1.19, 1.11),
    "E": (2.10, 1.75, 1.70, 1.65, 1.60, 1.50),
}
_FS = {
    "A": (0.75,) * 6,
    "B": (0.75,) * 6,
    "C": (0.85, 0.94, 1.02, 1.06, 1.11, 1.23),
    "D": (1.02, 1.06, 1.11, 1.19, 1.28, 1.40),
    "E": (1.5, 1.6, 1.7, 1.8, 1.9, 2.0),
}


class Nec_2015(CodeSpectrum):
    """Sa = η Z Fa up to Tc, and falls as T^-r beyond. It holds no importance factor."""

    code: Literal["NEC"] = "NEC"
    edition: Literal[2015] = 2015
    zone: Annotated[_Zone, any_case(_Zone)]
    """The seismic zone, which gives Z."""
    soil: Annotated[_Soil, any_case(_Soil)]
    """The soil profile. F needs `fa`, `fd`, `fs` and `r` from a study."""
    region: Annotated[_Region, any_case(_Region)]
    """It gives η. Esmeraldas and Galápagos count as highlands."""
    ramp: bool = False
    """Whether Sa rises from Z Fa below T0, as it may for higher modes."""
    z: GroundAcceleration | None = None
    """The acceleration on rock [g], at which the site factors are read. Default: that of `zone`."""
    eta: Positive | None = None
    """The plateau over Z Fa. Default: that of `region`."""
    fa: Positive | None = None
    """The site factor on short periods. Default: the code's."""
    fd: Positive | None = None
    """The site factor on displacements. Default: the code's."""
    fs: Positive | None = None
    """The site factor for the soil's nonlinearity. Default: the code's."""
    r: Positive | None = None
    """The exponent of the fall past Tc. Default: 1.5 on soil E, or else 1."""
    tl: Positive | None = None
    """The period from which `displacement` is constant [s]. It leaves Sa alone. Default: the code's."""

    _support: ClassVar[Support] = "two or more sources"

    def _derive(self, steps: Derivation) -> None:
        if self.soil == "F":
            steps.need_study("soil F", "fa", "fd", "fs", "r")
        z = steps.add("z", _Z[self.zone], "3.1.1, Table 1", "g")
        steps.add("eta", _ETA[self.region], "3.3.1")
        fa = steps.add("fa", interpolated(z, _COLUMNS, _FA.get(self.soil)), "3.2.2, Table 3")
        fd = steps.add("fd", interpolated(z, _COLUMNS, _FD.get(self.soil)), "3.2.2, Table 4")
        fs = steps.add("fs", interpolated(z, _COLUMNS, _FS.get(self.soil)), "3.2.2, Table 5")
        steps.add("r", 1.5 if self.soil == "E" else 1.0, "3.3.1")
        steps.add("t0", 0.10 * fs * fd / fa, "3.3.1", "s")
        steps.add("tc", 0.55 * fs * fd / fa, "3.3.1", "s")
        capped = self.soil in ("D", "E") and 2.4 * fd > 4
        steps.add("tl", 4.0 if capped else 2.4 * fd, "3.3.1", "s", support="one source" if capped else None)
        steps.check_order("tc", "tl")

    def _ordinates(self, periods: Floats) -> Floats:
        z, eta, fa, r, t0, tc = self._values("z", "eta", "fa", "r", "t0", "tc")
        return plateau_shape(periods, eta * z * fa, tc, exponent=r, ramp=(z * fa, t0) if self.ramp else None)

    def _warn_of_use(self, periods: Floats) -> None:
        # TL, the one value in doubt, does not enter the accelerations.
        if self.ramp:
            warn_of_ramp(self, periods, "modes other than the fundamental")

    def displacement(self, periods: ArrayLike) -> Floats:
        """Return Sd [m], held constant past TL (3.3.2), where it is less than Sa g (T / 2π)²."""
        checked = not_negative(periods, "A period")
        (tl,) = self._values("tl")
        if self.tl is None and np.any(checked > tl):
            warn(
                f"{self.title}: the displacement is held constant past tl = {tl:.3g} s on the word of one "
                "source. Check section 3.3.2 of your copy of the code, and give 'tl'."
            )
        return super().displacement(np.minimum(checked, tl))
