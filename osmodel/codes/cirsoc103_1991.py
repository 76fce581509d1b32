"""Argentina: INPRES-CIRSOC 103, Part I (1991), as the UNC notes and Sentinelli teach it."""

from typing import Annotated, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike

from osmodel.arrays import Floats
from osmodel.codes.coded import (
    CodeSpectrum,
    GroundAcceleration,
    SpectralAcceleration,
    at_least,
    look_up,
    plateau_shape,
)
from osmodel.codes.damping import not_negative
from osmodel.codes.parameters import Derivation, Support
from osmodel.errors import InputError
from osmodel.values import Positive, any_case

_Zone = Literal[0, 1, 2, 3, 4]
_Soil = Literal["I", "II", "III"]

_UNITS = {"a_s": "g", "b": "g", "t1": "s", "t2": "s"}
_TABLE = {
    4: {"I": (0.35, 1.05, 0.20, 0.35), "II": (0.35, 1.05, 0.30, 0.60), "III": (0.35, 1.05, 0.40, 1.00)},
    3: {"I": (0.25, 0.75, 0.20, 0.35), "II": (0.25, 0.75, 0.30, 0.60), "III": (0.25, 0.75, 0.40, 1.00)},
    2: {"I": (0.16, 0.48, 0.20, 0.50), "II": (0.17, 0.51, 0.30, 0.70), "III": (0.18, 0.54, 0.40, 1.10)},
    1: {"I": (0.08, 0.24, 0.20, 0.60), "II": (0.09, 0.27, 0.30, 0.80), "III": (0.10, 0.30, 0.40, 1.20)},
    0: {"I": (0.04, 0.12, 0.10, 1.20), "II": (0.04, 0.12, 0.10, 1.40), "III": (0.04, 0.12, 0.10, 1.60)},
}
# No copy of the code backs the table. The textbooks bear out only these two cells.
_TEXTBOOKS: dict[tuple[int | None, str | None], str] = {
    (4, "II"): "Sentinelli, section 12 (from the code's draft)",
    (2, "II"): "UNC notes, chapter 1 (two ordinates)",
}
_RISK_FACTORS = {"A0": 1.4, "A": 1.3, "B": 1.0}
_LIVE_LOAD_FRACTIONS = {
    "inaccessible roof": 0.0,
    **dict.fromkeys(("housing", "office", "hotel"), 0.25),
    **dict.fromkeys(("school", "public building", "snow"), 0.5),
    **dict.fromkeys(("storage", "garage", "archive"), 0.75),
    **dict.fromkeys(("tank", "silo", "local check"), 1.0),
}


class Cirsoc103_1991(CodeSpectrum):
    """Sa rises from `a_s` to `b` at `t1`, and falls as T^(-2/3) past `t2`. It holds no risk factor.

    Give `zone` and `soil`, or all four values.
    """

    code: Literal["CIRSOC 103"] = "CIRSOC 103"
    edition: Literal[1991] = 1991
    zone: Annotated[_Zone, any_case(_Zone)] | None = None
    """The seismic zone."""
    soil: Annotated[_Soil, any_case(_Soil)] | None = None
    """The type of soil."""
    a_s: GroundAcceleration | None = None
    """Sa at zero period [g]. Default: the code's."""
    b: SpectralAcceleration | None = None
    """Sa on the plateau [g]. Default: the code's."""
    t1: Positive | None = None
    """The start of the plateau [s]. Default: the code's."""
    t2: Positive | None = None
    """The end of the plateau [s]. Default: the code's."""

    _support: ClassVar[Support] = "unverified"

    def _derive(self, steps: Derivation) -> None:
        row: tuple[float | None, ...] = (None,) * len(_UNITS)
        if self.zone is not None and self.soil is not None:
            row = _TABLE[self.zone][self.soil]
        elif None in (self.a_s, self.b, self.t1, self.t2):
            raise ValueError("give 'zone' and 'soil', or all of 'a_s', 'b', 't1' and 't2'.")
        book = _TEXTBOOKS.get((self.zone, self.soil), "")
        for (key, unit), value in zip(_UNITS.items(), row, strict=True):
            steps.add(key, value, book, unit, support="textbook" if book else None)
        steps.check_order("t1", "t2")

    def _ordinates(self, periods: Floats) -> Floats:
        a_s, b, t1, t2 = self._values(*_UNITS)
        return plateau_shape(periods, b, t2, exponent=2 / 3, ramp=(a_s, t1))

    def reduction(self, periods: ArrayLike, *, ductility: float) -> Floats:
        """Return R, which rises from 1 at zero period to the `ductility` μ at T1 (Sentinelli, section 12)."""
        checked = not_negative(periods, "A period")
        at_least(ductility, 1, "The ductility")
        t1 = self._parameters["t1"]
        if t1.support == "unverified":
            self._warn_of_doubt({"t1": t1})
        return 1 + (ductility - 1) * np.minimum(checked / t1.value, 1)

    def seismic_coefficient(self, periods: ArrayLike, *, ductility: float, group: str) -> Floats:
        """Return C = γd Sa / R, the base shear over the weight (UNC notes, chapter 1)."""
        return self.risk_factor(group) * self(periods) / self.reduction(periods, ductility=ductility)

    @staticmethod
    def risk_factor(group: str) -> float:
        """Return γd for group A0, A or B (UNC notes, Table I)."""
        if str(group).strip().upper() == "C":
            raise InputError("CIRSOC 103 (1991) gives group C no risk factor. Choose 'A0', 'A' or 'B'.")
        return look_up(_RISK_FACTORS, group, "group")

    @staticmethod
    def empirical_period(height: float) -> float:
        """Return T = 0.018 H [s] for a `height` in metres: the UNC notes' approximation, not the code's."""
        return 0.018 * at_least(height, 0, "The height")

    @staticmethod
    def live_load_fraction(use: str) -> float:
        """Return η, the least share of the live load in the seismic weight (UNC notes, Table II)."""
        return look_up(_LIVE_LOAD_FRACTIONS, use, "use")
