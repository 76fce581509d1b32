"""Peru: E.030 (2026), articles 11 to 19."""

import math
from typing import Annotated, ClassVar, Literal

import numpy as np

from osmodel.arrays import Floats
from osmodel.codes.parameters import Derivation, Support
from osmodel.codes.peru import USE_FACTORS, ZONE_FACTORS, Category, PeruvianSpectrum
from osmodel.values import Positive, any_case

_Soil = Literal["S0", "S1", "S2", "S3", "S4", "S5"]
Soil = Annotated[_Soil, any_case(_Soil)]

# Table 3, in m/s: the lower end belongs to the class, the upper one does not.
_VS30 = {"S0": (800, math.inf), "S1": (550, 800), "S2": (350, 550), "S3": (200, 350), "S4": (0, 200)}

# A pair is a range, from the class's soft end to its stiff one.
_Entry = float | tuple[float, float]
_S: dict[int, dict[str, _Entry]] = {
    4: {"S0": 0.80, "S1": 1.00, "S2": (1.10, 1.00), "S3": (1.20, 1.10)},
    3: {"S0": 0.80, "S1": 1.00, "S2": (1.15, 1.00), "S3": (1.20, 1.15), "S4": 1.30},
    2: {"S0": 0.80, "S1": 1.00, "S2": (1.30, 1.00), "S3": (1.40, 1.30), "S4": 1.70},
    1: {"S0": 0.80, "S1": 1.00, "S2": (1.30, 1.00), "S3": (1.60, 1.30), "S4": 2.40},
}
_TP: dict[str, _Entry] = {"S0": 0.3, "S1": 0.4, "S2": (0.6, 0.4), "S3": (0.9, 0.6), "S4": 1.2}
_TL: dict[str, _Entry] = {"S0": 3.0, "S1": 2.5, "S2": (2.0, 2.5), "S3": (1.6, 2.0), "S4": 1.6}


def derive_site(steps: Derivation, zone: int, soil: str, vs30: float | None) -> None:
    """Add Z, S, TP and TL by the 2026 edition; without `vs30`, at the soft end of the soil's range."""
    steps.support = "code text"
    if soil == "S5":
        steps.need_study("soil S5 (E.030 art. 14.6)", "s", "tp", "tl")
    elif soil not in _S[zone]:
        steps.need_study(f"soil {soil} in zone {zone} (E.030 Table 4)", "s")
    if vs30 is not None:
        steps.add("vs30", vs30, "E.030 Table 3", "m/s")
        found = next(name for name, (low, high) in _VS30.items() if low <= vs30 < high)
        if soil not in (found, "S5"):
            raise ValueError(
                f"vs30 = {vs30:g} m/s is soil {found}, not {soil} (E.030 Table 3). "
                f"Change 'soil', or remove 'vs30' to take the soft end of {soil}."
            )

    def read(table: dict[str, _Entry]) -> float | None:
        entry = table.get(soil)
        if isinstance(entry, tuple):
            return entry[0] if vs30 is None else float(np.interp(vs30, _VS30[soil], entry))
        return entry

    steps.add("z", ZONE_FACTORS[zone], "E.030 art. 11, Table 1", "g")
    steps.add("s", read(_S[zone]), "E.030 art. 17, Table 4")
    steps.add("tp", read(_TP), "E.030 art. 17, Table 5", "s")
    steps.add("tl", read(_TL), "E.030 art. 17, Table 5", "s")
    steps.check_order("tp", "tl")


class E030_2026(PeruvianSpectrum):
    """Sa = Z U C S, with C from Table 6."""

    code: Literal["E.030"] = "E.030"
    edition: Literal[2026] = 2026
    soil: Soil
    """The soil profile. S5, and S4 in zone 4, need values from a study."""
    vs30: Positive | None = None
    """The mean shear-wave speed, in m/s whatever the model's units. Default: the soil's soft end."""
    category: Category = "C"
    """The building's category, which gives U."""
    ramp: bool = True
    """Whether C rises from 1 below 0.2 TP. It must not for the static base shear (art. 18.3)."""
    u: Positive | None = None
    """The use factor. Default: that of `category`."""

    _support: ClassVar[Support] = "code text"

    def _derive(self, steps: Derivation) -> None:
        derive_site(steps, self.zone, self.soil, self.vs30)
        steps.add("u", USE_FACTORS[self.category], "E.030 art. 19, Table 7")

    def _ordinates(self, periods: Floats) -> Floats:
        return self._parameters["u"].value * self._zcs(periods, ramp=self.ramp)
