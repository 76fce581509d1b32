"""Peru: E.030 (2018)."""

from typing import Annotated, ClassVar, Literal

from osmodel.arrays import Floats
from osmodel.codes.parameters import Derivation, Support
from osmodel.codes.peru import USE_FACTORS, ZONE_FACTORS, Category, PeruvianSpectrum
from osmodel.values import Positive, any_case

_Soil = Literal["S0", "S1", "S2", "S3", "S4"]

_S = {
    "S0": {4: 0.80, 3: 0.80, 2: 0.80, 1: 0.80},
    "S1": {4: 1.00, 3: 1.00, 2: 1.00, 1: 1.00},
    "S2": {4: 1.05, 3: 1.15, 2: 1.20, 1: 1.60},
    "S3": {4: 1.10, 3: 1.20, 2: 1.40, 1: 2.00},
}
_TP = {"S0": 0.3, "S1": 0.4, "S2": 0.6, "S3": 1.0}
_TL = {"S0": 3.0, "S1": 2.5, "S2": 2.0, "S3": 1.6}


def derive_site(steps: Derivation, zone: int, soil: str) -> None:
    """Add Z, S, TP and TL by the 2018 edition."""
    steps.support = "two or more sources"
    if soil not in _S:
        steps.need_study(f"soil {soil} under E.030 (2018)", "s", "tp", "tl")
    steps.add("z", ZONE_FACTORS[zone], "E.030 Table 1", "g")
    steps.add("s", _S.get(soil, {}).get(zone), "E.030 Table 3")
    steps.add("tp", _TP.get(soil), "E.030 Table 4", "s")
    steps.add("tl", _TL.get(soil), "E.030 Table 4", "s")
    steps.check_order("tp", "tl")


class E030_2018(PeruvianSpectrum):
    """Sa = Z U C S, with no ramp. Its soil labels are not those of the 2026 edition."""

    code: Literal["E.030"] = "E.030"
    edition: Literal[2018] = 2018
    soil: Annotated[_Soil, any_case(_Soil)]
    """The soil profile. S4 needs `s`, `tp` and `tl` from a study."""
    category: Category = "C"
    """The building's category, which gives U."""
    u: Positive | None = None
    """The use factor. Default: that of `category`."""

    _support: ClassVar[Support] = "two or more sources"

    def _derive(self, steps: Derivation) -> None:
        derive_site(steps, self.zone, self.soil)
        steps.add("u", USE_FACTORS[self.category], "E.030 Table 5")

    def _ordinates(self, periods: Floats) -> Floats:
        return self._parameters["u"].value * self._zcs(periods, ramp=False)
