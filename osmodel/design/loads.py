"""The greatest and the least load on each bearing, and the duty of each group."""

from typing import NamedTuple

import numpy as np

from osmodel.arrays import Floats
from osmodel.design.duty import Duty
from osmodel.design.earthquake import Earthquake
from osmodel.design.sheet import Sheet


class Loads(NamedTuple):
    """An entry a bearing."""

    names: list[str]
    points: Floats
    dead: Floats
    live: Floats
    overturning: Floats
    displacements: Floats


def duties(
    sheet: Sheet, loads: Loads, maximum: Earthquake, factors: tuple[float, float], **keys: float
) -> dict[str, Duty]:
    """Write down the load combinations, and return the worst of each group. `keys` are the rest of a duty."""
    sheet.let(S_MS=maximum.plateau)
    vertical = sheet.step("a_v", 0.2 * maximum.plateau, "0.2·S_MS")
    sheet.step("f_D", factors[0])
    sheet.step("f_L", factors[1])
    greatest = (factors[0] + vertical) * loads.dead + factors[1] * loads.live + loads.overturning
    least = (0.9 - vertical) * loads.dead - loads.overturning
    columns = {"name": loads.names, "x": loads.points[:, 0], "y": loads.points[:, 1]}
    columns |= {"P_D": loads.dead, "P_L": loads.live, "P_E": loads.overturning}
    sheet.table("loads", columns | {"P_max": greatest, "P_min": least, "D_max": loads.displacements})
    groups = {name: np.array(loads.names) == name for name in loads.names}
    return {
        name: Duty(
            load=(loads.dead + loads.live)[rows].max(),
            greatest_load=greatest[rows].max(),
            least_load=least[rows].min(),
            greatest_displacement=loads.displacements[rows].max(),
            **keys,
        )
        for name, rows in groups.items()
    }


def either_way(along_x: Floats, along_y: Floats) -> Floats:
    """Combine two directions: 100/30, or the worst angle of a single force where that is more."""
    both = np.array([along_x, along_y])
    return np.maximum(both.max(axis=0) + 0.3 * both.min(axis=0), np.hypot(*both))
