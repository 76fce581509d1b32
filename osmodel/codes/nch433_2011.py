"""Chile: NCh433 Of.1996, modified in 2009, with Decree DS 61 of 2011."""

from typing import Annotated, ClassVar, Literal

from osmodel.arrays import Floats
from osmodel.codes.coded import CodeSpectrum, GroundAcceleration, at_least
from osmodel.codes.parameters import Derivation, Support
from osmodel.values import Positive, any_case

_Zone = Literal[1, 2, 3]
_Soil = Literal["A", "B", "C", "D", "E", "F"]
_Category = Literal["I", "II", "III", "IV"]

_A0 = {1: 0.20, 2: 0.30, 3: 0.40}
_IMPORTANCE = {"I": 0.6, "II": 1.0, "III": 1.2, "IV": 1.2}
_S_T0_P = {
    "A": (0.90, 0.15, 2.0),
    "B": (1.00, 0.30, 1.5),
    "C": (1.05, 0.40, 1.6),
    "D": (1.20, 0.75, 1.0),
    "E": (1.30, 1.20, 1.0),
}


class NCh433_2011(CodeSpectrum):
    """Sa = I S A0 α, before the division by R*."""

    code: Literal["NCh433"] = "NCh433"
    edition: Literal[2011] = 2011
    zone: Annotated[_Zone, any_case(_Zone)]
    """The seismic zone, which gives A0."""
    soil: Annotated[_Soil, any_case(_Soil)]
    """The type of soil. F needs `s`, `t0` and `p` from a study."""
    category: Annotated[_Category, any_case(_Category)] = "II"
    """The building's category, which gives I."""
    a0: GroundAcceleration | None = None
    """The effective ground acceleration [g]. Default: that of `zone`."""
    importance: Positive | None = None
    """I. Default: that of `category`."""
    s: Positive | None = None
    """The soil factor. Default: the code's."""
    t0: Positive | None = None
    """The soil's period in α [s]. Default: the code's."""
    p: Positive | None = None
    """The soil's exponent in α. Default: the code's."""

    _support: ClassVar[Support] = "code text"

    def _derive(self, steps: Derivation) -> None:
        if self.soil == "F":
            steps.need_study("soil F", "s", "t0", "p")
        steps.add("a0", _A0[self.zone], "Table 6.2", "g", support="two or more sources")
        steps.add("importance", _IMPORTANCE[self.category], "Table 6.1", support="two or more sources")
        s, t0, p = _S_T0_P.get(self.soil, (None, None, None))
        steps.add("s", s, "DS 61 art. 12")
        steps.add("t0", t0, "DS 61 art. 12", "s")
        steps.add("p", p, "DS 61 art. 12")

    def _ordinates(self, periods: Floats) -> Floats:
        a0, importance, s, t0, p = self._values("a0", "importance", "s", "t0", "p")
        ratio = periods / t0
        return importance * s * a0 * (1 + 4.5 * ratio**p) / (1 + ratio**3)

    def reduction(self, period: float, *, r0: float) -> float:
        """Return R* (eq. 6-10), which divides every mode.

        `period` [s] is that of the mode with the most mass along the direction, and `r0` the system's R0.
        """
        at_least(period, 0, "The period")
        at_least(r0, 1, "R0")
        return 1 + period / (0.10 * self._parameters["t0"].value + period / r0)
