"""Argentina: INPRES-CIRSOC 103, Part I (2018), section 3.5.1."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from osmodel.arrays import Floats
from osmodel.codes.coded import (
    CodeSpectrum,
    GroundAcceleration,
    SpectralAcceleration,
    look_up,
    plateau_shape,
)
from osmodel.codes.damping import DampingRule, damping_factor
from osmodel.codes.parameters import Derivation, Support
from osmodel.values import Number, Positive, any_case

_Zone = Literal[0, 1, 2, 3, 4]
_Soil = Literal["A", "B", "C", "D", "E", "F"]

_TYPE_1 = {4: (0.37, 0.51), 3: (0.29, 0.39), 2: (0.18, 0.25), 1: (0.09, 0.13)}
_CA_CV = {
    **dict.fromkeys("ABC", _TYPE_1),
    "D": {4: (0.40, 0.59), 3: (0.32, 0.47), 2: (0.22, 0.32), 1: (0.12, 0.18)},
    "E": {4: (0.36, 0.90), 3: (0.35, 0.74), 2: (0.30, 0.50), 1: (0.19, 0.26)},
}
_T3 = {4: 13.0, 3: 8.0, 2: 5.0, 1: 3.0}
_RISK_FACTORS = {"A0": 1.5, "A": 1.3, "B": 1.0, "C": 0.8}


class Cirsoc103_2018(CodeSpectrum):
    """Equations 3.1 to 3.4, without the risk factor. Near a fault in zones 3 and 4, raise `na` and `nv`."""

    code: Literal["CIRSOC 103"] = "CIRSOC 103"
    edition: Literal[2018] = 2018
    zone: Annotated[_Zone, any_case(_Zone)]
    """The seismic zone. Zone 0 needs `ca`, `cv` and `t3`."""
    soil: Annotated[_Soil, any_case(_Soil)]
    """The site class. F needs `ca` and `cv` from a study."""
    na: Annotated[Number, Field(ge=1)] | None = None
    """The near-fault factor on the table's Ca, in zones 3 and 4. Default: 1."""
    nv: Annotated[Number, Field(ge=1.2)] | None = None
    """The near-fault factor on the table's Cv, in zones 3 and 4. Default: 1.2."""
    ca: GroundAcceleration | None = None
    """Sa at zero period [g]. Default: Table 3.1."""
    cv: SpectralAcceleration | None = None
    """Sa·T past the plateau [g·s]. Default: Table 3.1."""
    t3: Positive | None = None
    """The period from which Sd is constant [s]. Default: Table 3.2."""

    _support: ClassVar[Support] = "code text"

    @property
    def _own_rule(self) -> DampingRule:
        return "cirsoc103-2018"

    def _derive(self, steps: Derivation) -> None:
        if self.zone == 0 and None in (self.ca, self.cv, self.t3):
            raise ValueError(
                "the code tabulates no spectrum for zone 0 (see 2.5.2). Give 'ca', 'cv' and 't3'."
            )
        if self.soil == "F":
            steps.need_study("soil F (2.3.2)", "ca", "cv")
        tabled = _CA_CV.get(self.soil, {}).get(self.zone, (None, None))
        ca = self._coefficient(steps, "ca", tabled[0], "na", 1.0, "eq. 3.11")
        cv = self._coefficient(steps, "cv", tabled[1], "nv", 1.2, "eq. 3.12")
        t2 = steps.add("t2", cv / (2.5 * ca), "eq. 3.13", "s")
        steps.add("t1", 0.2 * t2, "eq. 3.14", "s")
        steps.add("t3", _T3.get(self.zone), "Table 3.2", "s")
        steps.check_order("t2", "t3")

    def _coefficient(
        self, steps: Derivation, key: str, tabled: float | None, near_fault: str, least: float, clause: str
    ) -> float:
        if tabled is not None and self.zone >= 3 and getattr(self, key) is None:
            tabled *= steps.add(near_fault, least, clause)
        elif getattr(self, near_fault) is not None:
            raise ValueError(
                f"{near_fault!r} multiplies only the table's {key!r} in zones 3 and 4, "
                "and would do nothing here. Remove it."
            )
        return steps.add(key, tabled, "Table 3.1", "g")

    def _ordinates(self, periods: Floats, factor: float | Floats = 1.0) -> Floats:
        ca, t1, t2, t3 = self._values("ca", "t1", "t2", "t3")
        return plateau_shape(periods, 2.5 * factor * ca, t2, long=t3, ramp=(ca, t1))

    def _damped_ordinates(self, periods: Floats, damping: Floats) -> Floats:
        """Equations 3.5 to 3.9: the ground acceleration stays, and the ramp steepens."""
        return self._ordinates(periods, damping_factor(damping, damping_rule=self._own_rule))

    @staticmethod
    def risk_factor(group: str) -> float:
        """Return γr for group A0, A, B or C (2.4)."""
        return look_up(_RISK_FACTORS, group, "group")
