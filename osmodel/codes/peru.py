"""What the editions of Peru's E.030, and E.031, have in common."""

from typing import Annotated, Literal

from osmodel.arrays import Floats
from osmodel.codes.coded import CodeSpectrum, plateau_shape
from osmodel.values import Positive, any_case

_Zone = Literal[1, 2, 3, 4]
_Category = Literal["A", "B", "C"]
Category = Annotated[_Category, any_case(_Category)]

ZONE_FACTORS = {1: 0.10, 2: 0.25, 3: 0.35, 4: 0.45}
USE_FACTORS = {"A": 1.5, "B": 1.3, "C": 1.0}


class PeruvianSpectrum(CodeSpectrum):
    """A multiple of Z C S, where C is 2.5 up to TP, falls as 1/T up to TL, and as 1/T² beyond."""

    zone: Annotated[_Zone, any_case(_Zone)]
    """The seismic zone, which gives Z."""
    s: Positive | None = None
    """The soil factor. Default: the code's."""
    tp: Positive | None = None
    """The end of the plateau [s]. Default: the code's."""
    tl: Positive | None = None
    """The period from which Sd is constant [s]. Default: the code's."""

    def _zcs(self, periods: Floats, *, ramp: bool) -> Floats:
        z, s, tp, tl = self._values("z", "s", "tp", "tl")
        return z * s * plateau_shape(periods, 2.5, tp, long=tl, ramp=(1.0, 0.2 * tp) if ramp else None)
