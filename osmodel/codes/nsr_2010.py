"""Colombia: NSR-10, section A.2.6."""

from typing import Annotated, ClassVar, Literal

from osmodel.arrays import Floats
from osmodel.codes.coded import CodeSpectrum, GroundAcceleration, interpolated, plateau_shape, warn_of_ramp
from osmodel.codes.parameters import Derivation, Support
from osmodel.values import Positive, any_case

_Soil = Literal["A", "B", "C", "D", "E", "F"]
_Group = Literal["I", "II", "III", "IV"]

_IMPORTANCE = {"I": 1.00, "II": 1.10, "III": 1.25, "IV": 1.50}
_COLUMNS = (0.1, 0.2, 0.3, 0.4, 0.5)
_FA = {
    "A": (0.8,) * 5,
    "B": (1.0,) * 5,
    "C": (1.2, 1.2, 1.1, 1.0, 1.0),
    "D": (1.6, 1.4, 1.2, 1.1, 1.0),
    "E": (2.5, 1.7, 1.2, 0.9, 0.9),
}
_FV = {
    "A": (0.8,) * 5,
    "B": (1.0,) * 5,
    "C": (1.7, 1.6, 1.5, 1.4, 1.3),
    "D": (2.4, 2.0, 1.8, 1.6, 1.5),
    "E": (3.5, 3.2, 2.8, 2.4, 2.4),
}


class Nsr_2010(CodeSpectrum):
    """Sa = 2.5 Aa Fa I up to TC, 1.2 Av Fv I / T up to TL, and falls as 1/T² beyond."""

    code: Literal["NSR"] = "NSR"
    edition: Literal[2010] = 2010
    aa: GroundAcceleration
    """The coefficient of effective peak acceleration [g]."""
    av: GroundAcceleration
    """The coefficient of effective peak velocity [g]."""
    soil: Annotated[_Soil, any_case(_Soil)]
    """The soil profile. F needs `fa` and `fv` from a study."""
    group: Annotated[_Group, any_case(_Group)] = "I"
    """The building's group of use, which gives I."""
    ramp: bool = False
    """Whether Sa rises from 0.4 of the plateau below T0, as it may in a modal analysis."""
    fa: Positive | None = None
    """The site factor on `aa`. Default: the code's."""
    fv: Positive | None = None
    """The site factor on `av`. Default: the code's."""
    importance: Positive | None = None
    """I. Default: that of `group`."""

    _support: ClassVar[Support] = "two or more sources"

    def _derive(self, steps: Derivation) -> None:
        aa, av = steps.add("aa", None, "", "g"), steps.add("av", None, "", "g")
        if self.soil == "F":
            steps.need_study("soil F", "fa", "fv")
        fa = steps.add("fa", interpolated(aa, _COLUMNS, _FA.get(self.soil)), "Table A.2.4-3")
        fv = steps.add("fv", interpolated(av, _COLUMNS, _FV.get(self.soil)), "Table A.2.4-4")
        steps.add("importance", _IMPORTANCE[self.group], "Table A.2.5-1")
        steps.add("t0", 0.10 * av * fv / (aa * fa), "A.2.6", "s")
        steps.add("tc", 0.48 * av * fv / (aa * fa), "A.2.6", "s")
        steps.add("tl", 2.4 * fv, "A.2.6", "s")
        steps.check_order("tc", "tl")

    def _ordinates(self, periods: Floats) -> Floats:
        fa, importance, t0, tc, tl = self._values("fa", "importance", "t0", "tc", "tl")
        plateau = 2.5 * self.aa * fa * importance
        return plateau_shape(periods, plateau, tc, long=tl, ramp=(0.4 * plateau, t0) if self.ramp else None)

    def _warn_of_use(self, periods: Floats) -> None:
        if self.ramp:
            warn_of_ramp(self, periods, "a modal analysis")
