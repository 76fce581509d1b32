"""The units in which a model and its results are stated."""

from typing import Annotated, Literal

from osmodel.constants import METRES, NEWTONS, STANDARD_GRAVITY
from osmodel.values import Positive, Value, any_case

_Force = Literal["N", "kN", "MN", "kgf", "tonf", "lbf", "kip"]
_Length = Literal["mm", "cm", "m", "in", "ft"]


class Units(Value):
    """The units of every number in a model and its results. Time is in seconds, mass in force·s²/length."""

    force: Annotated[_Force, any_case(_Force)]
    """The unit of force; tonf is the metric tonne-force, 1000 kgf."""
    length: Annotated[_Length, any_case(_Length)]
    """The unit of length."""
    g: Positive | None = None
    """Turns weight into mass and spectra into accelerations [length/s²]. Default: standard gravity.
    A record in g always uses standard gravity."""

    @property
    def metres(self) -> float:
        """Metres in one unit of length."""
        return METRES[self.length]

    @property
    def newtons(self) -> float:
        """Newtons in one unit of force."""
        return NEWTONS[self.force]

    @property
    def gravity(self) -> float:
        """`g`, or else standard gravity [length/s²]."""
        return self.g or STANDARD_GRAVITY / self.metres

    def _stated(self) -> dict[str, str | float]:
        """Return the units as every JSON document gives them."""
        return {"force": self.force, "length": self.length, "g": self.gravity}
