"""Real sizes in a model's units: what to round to, and what is too far off to be meant."""

import math
from collections.abc import Mapping

from osmodel.errors import ModelError
from osmodel.model.units import Units

_Ranges = Mapping[str, tuple[float | None, float, float]]
"""By its key: a value if it is given, and the least and the greatest that are plausible."""


def megapascal(units: Units) -> float:
    return 1e6 * units.metres**2 / units.newtons


def millimetre(units: Units) -> float:
    return 1e-3 / units.metres


def rounded(value: float, step: float, *, up: bool = False) -> float:
    """Return a whole number of steps, at least one, without the trailing digits of binary arithmetic."""
    count = math.ceil(value / step - 1e-9) if up else round(value / step)
    return float(f"{max(count, 1) * step:.12g}")


def require_stresses(units: Units, stresses: _Ranges) -> None:
    """Refuse a stress outside its range in MPa, which is nearly always one in other units."""
    _require(stresses, f"{units.force}/{units.length}²", "MPa", megapascal(units))


def require_lengths(units: Units, lengths: _Ranges) -> None:
    """Refuse a length outside its range in mm. A capacity in the wrong units would pass any demand."""
    _require(lengths, units.length, "mm", millimetre(units))


def _require(ranges: _Ranges, own: str, usual: str, size: float) -> None:
    for key, (value, least, greatest) in ranges.items():
        if value is not None and not least <= value / size <= greatest:
            raise ModelError(
                f"{key}: {value:g} {own} is {value / size:.3g} {usual}, outside the plausible "
                f"{least:g} to {greatest:g}. In this model's units 1 {usual} is {size:.6g}."
            )
