"""The structure above the bearings: its periods, its drifts, and the loads that it puts on them."""

import numpy as np

from osmodel.analyses.run import Runner
from osmodel.arrays import Floats
from osmodel.design.setting import Setting
from osmodel.design.standards import ACCIDENTAL
from osmodel.model.analyses.modal import Modal
from osmodel.model.analyses.static import Static
from osmodel.results.result import ResponseResult


def fundamental_periods(runner: Runner) -> tuple[float, float]:
    """Return the period of the mode with the most mass along x, and along y."""
    modal = runner.run(Modal())
    x, y = (float(modal.periods[modal.mass_ratios[axis].to_numpy().argmax()]) for axis in "xy")
    return x, y


def edge_drifts(result: ResponseResult) -> Floats:
    """Return the drift ratio at each storey's worse edge, (2 directions, storeys)."""
    columns = result._figures.columns
    return np.abs([columns["levels", f"corner_drift_{axis}"][result._mesh.storeys] for axis in "xy"])


def push(setting: Setting, shares: Floats, axis: int) -> tuple[Floats, Floats]:
    """Return the drifts under a unit shear, and each bearing's load under a unit overturning moment.

    The forces act at the accidental eccentricity, to either side. A bearing takes the more of what a rigid
    slab would give it, and of what its own column does, since frames load their ends far more than a slab.
    """
    layout = setting.layout
    torques = ACCIDENTAL * layout.widths[1:, 1 - axis] * shares
    moment = np.eye(2)[axis] * (shares @ layout.heights[1:])
    arms = layout.points - layout.points.mean(axis=0)
    slab = arms @ np.linalg.inv(arms.T @ arms)
    drifts, loads = [], [slab @ moment]
    for side in (-1, 1):
        result = setting.fixed.run(
            Static(**{f"f{'xy'[axis]}": shares.tolist()}, mz=(side * torques).tolist())
        )
        drifts.append(edge_drifts(result)[axis])
        columns = _feet(result, layout.points)
        # The moments at the feet reach the bearings through the base level's beams.
        loads.append(columns + slab @ (moment - columns @ arms))
    return np.max(drifts, axis=0), np.abs(loads).max(axis=0) / moment[axis]


def _feet(result: ResponseResult, points: Floats) -> Floats:
    """Return the vertical forces of the first storey's columns and braces, at the nearest bearings."""
    mesh, loads = result._mesh, np.zeros(len(points))
    for index, member in enumerate(mesh.members):
        if member.level == 0 and member.kind != "beam":
            ends = mesh.points[[member.start, member.end]]
            nearest = np.linalg.norm(points - ends[ends[:, 2].argmin(), :2], axis=1).argmin()
            loads[nearest] += result._figures.members[index, 0, 0] * abs(mesh.member_axes[index, 0, 2])
    return loads
