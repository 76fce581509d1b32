"""Europe: EN 1998-1:2004, section 3.2.2.2, with the recommended values."""

from typing import Annotated, ClassVar, Literal

import numpy as np

from osmodel.arrays import Floats
from osmodel.codes.coded import CodeSpectrum, GroundAcceleration, plateau_shape
from osmodel.codes.damping import DampingRule, damping_factor
from osmodel.codes.parameters import Derivation, Support
from osmodel.errors import warn
from osmodel.values import Positive, any_case

_Soil = Literal["A", "B", "C", "D", "E", "S1", "S2"]
_Type = Literal[1, 2]

_UNITS = {"s": "", "tb": "s", "tc": "s", "td": "s"}
_CLAUSES = {1: "Table 3.2", 2: "Table 3.3"}
_TABLES = {
    1: {
        "A": (1.00, 0.15, 0.4, 2.0),
        "B": (1.20, 0.15, 0.5, 2.0),
        "C": (1.15, 0.20, 0.6, 2.0),
        "D": (1.35, 0.20, 0.8, 2.0),
        "E": (1.40, 0.15, 0.5, 2.0),
    },
    2: {
        "A": (1.00, 0.05, 0.25, 1.2),
        "B": (1.35, 0.05, 0.25, 1.2),
        "C": (1.50, 0.10, 0.25, 1.2),
        "D": (1.80, 0.10, 0.30, 1.2),
        "E": (1.60, 0.05, 0.25, 1.2),
    },
}
_LONGEST_PERIOD = 4.0  # s


class Eurocode8_2004(CodeSpectrum):
    """The elastic spectrum Se. A national annex's values go in `s`, `tb`, `tc` and `td`."""

    code: Literal["Eurocode 8"] = "Eurocode 8"
    edition: Literal[2004] = 2004
    agr: GroundAcceleration
    """The reference peak acceleration on ground A [g]."""
    soil: Annotated[_Soil, any_case(_Soil)]
    """The ground type. S1 and S2 need `s`, `tb`, `tc` and `td` from a study."""
    spectrum_type: Annotated[_Type, any_case(_Type)]
    """The shape of Table 3.2, or that of Table 3.3."""
    importance: Positive | None = None
    """γI, which multiplies `agr`. Default: 1."""
    s: Positive | None = None
    """The soil factor. Default: the code's."""
    tb: Positive | None = None
    """The start of the plateau [s]. Default: the code's."""
    tc: Positive | None = None
    """The end of the plateau [s]. Default: the code's."""
    td: Positive | None = None
    """The period from which Sd is constant [s]. Default: the code's."""

    _support: ClassVar[Support] = "two or more sources"

    @property
    def _own_rule(self) -> DampingRule:
        return "eurocode8"

    def _derive(self, steps: Derivation) -> None:
        table = _TABLES[self.spectrum_type]
        if self.soil not in table:
            steps.need_study(f"soil {self.soil}", *_UNITS)
        ag = steps.add("agr", None, "", "g") * steps.add("importance", 1.0, "")
        steps.add("ag", ag, "3.2.2.2", "g")
        for (key, unit), value in zip(_UNITS.items(), table.get(self.soil, (None,) * 4), strict=True):
            steps.add(key, value, _CLAUSES[self.spectrum_type], unit)
        steps.check_order("tb", "tc", "td")

    def _ordinates(self, periods: Floats, eta: float | Floats = 1.0) -> Floats:
        ag, s, tb, tc, td = self._values("ag", *_UNITS)
        return ag * s * plateau_shape(periods, 2.5 * eta, tc, long=td, ramp=(1.0, tb))

    def _damped_ordinates(self, periods: Floats, damping: Floats) -> Floats:
        """η scales the plateau and what follows; the ground acceleration stays."""
        return self._ordinates(periods, damping_factor(damping, damping_rule=self._own_rule))

    def _warn_of_use(self, periods: Floats) -> None:
        if np.any(periods > _LONGEST_PERIOD):
            warn(
                f"{self.title}: section 3.2.2.2 ends at {_LONGEST_PERIOD:g} s, and its last branch is "
                "extended past that. Check the displacement at longer periods."
            )
