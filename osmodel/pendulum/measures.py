"""How much twist adds to sway, and how much isolation takes away (Aguiar, 8.5 and 8.11)."""

from typing import Literal

import numpy as np
import pandas as pd

from osmodel.arrays import Floats
from osmodel.dynamics.checks import positive
from osmodel.errors import UnsupportedError
from osmodel.isolation.guards import STILL, one_of
from osmodel.isolation.twin import twin_for
from osmodel.mesh.plan import plan_edges
from osmodel.pendulum.uncoupled import uncoupled_modes
from osmodel.results.history import HistoryResult
from osmodel.results.result import ResponseResult
from osmodel.results.static import StaticResult


def edge_amplification(result: ResponseResult, *, direction: Literal["x", "y"] = "x") -> pd.DataFrame:
    """Return, in per cent and a row a level, how much more its edges move than its centre of mass.

    `gamma_plus` and `gamma_minus` compare the peak at each edge across `direction` with the centre's, and
    `gamma` is the larger: Γ. `xi`, Ξ, is the peak twist times the farther edge's arm, as if it came with the
    centre's peak, so it is never less. A level that does not sway has none.
    """
    arms = _arms(result, direction)
    sway, twist = _signed(result, f"u{direction}", "rz")
    largest = _peak(np.hypot(*_signed(result, "ux", "uy"))).max()
    table = _amplified(result, sway, twist, arms, largest)
    return table.assign(xi=100 * _peak(twist) * np.abs(arms).max(axis=1) / _moving(_peak(sway), largest))


def storey_torsion_index(
    result: ResponseResult, *, direction: Literal["x", "y"] = "x", frequency_ratio: float | None = None
) -> pd.DataFrame:
    """Return Γ from each storey's forces, V ± T·(b/2)/(Ω²ρ²), in the columns of `edge_amplification`.

    ρ is the floor's radius of gyration. `frequency_ratio`, Ω, is by default the fixed-base building's first
    uncoupled frequency in twist over that along `direction`.
    """
    arms = _arms(result, direction)
    shear, torque = _signed(result, f"shear_{direction}", "torque")
    if frequency_ratio is None:
        modes = uncoupled_modes(result.model, f"u{direction}", "rz", engine=result.engine)
        frequency_ratio = modes[0].periods[0] / modes[1].periods[0]
    gyration = np.array([floor.inertia / floor.mass for floor in result._mesh.floors])
    arms = arms / (positive("frequency_ratio", frequency_ratio) ** 2 * gyration[:, None])
    largest = _peak(np.hypot(*_signed(result, "shear_x", "shear_y"))).max()
    return _amplified(result, shear, torque, arms, largest).loc[list(result.model.storeys)]


def reduction_factors(result: ResponseResult, *, fixed: ResponseResult | None = None) -> pd.DataFrame:
    """Return each storey's `shear_x`, `shear_y` and `torque` on a fixed base, over those of `result`.

    `fixed` is by default the same analysis of `osmodel.isolation.fixed_base`, which has no vertical
    behaviour. What is only round-off in the isolated building has no factor.
    """
    if not isinstance(result, ResponseResult):
        raise UnsupportedError("Reduction factors need a result with storey shears, such as a history's.")
    model, columns = result.model, ["shear_x", "shear_y", "torque"]
    if fixed is None:
        fixed = twin_for(model, result.analysis).run(result.analysis.name, engine=result.engine)
    storeys = list(model.storeys)
    if not isinstance(fixed, ResponseResult) or not set(storeys) <= set(fixed.levels.index):
        raise UnsupportedError(f"'fixed' must be a result with the storeys {', '.join(storeys)}.")
    isolated, held = (each.levels.loc[storeys, columns].abs() for each in (result, fixed))
    width = float(np.ptp(plan_edges(result._mesh), axis=-1).max()) or 1.0
    as_forces = isolated / [1.0, 1.0, width]
    return held / isolated.where(as_forces > STILL * as_forces.max(axis=None))


def _arms(result: ResponseResult, direction: str) -> Floats:
    """Return the motion of each floor's two edges along a direction per unit twist: the far one first."""
    if not isinstance(result, HistoryResult | StaticResult):
        raise UnsupportedError(
            "This measure adds twist to sway at each instant, which combined peaks cannot give. "
            "Give the result of a history or of a static analysis."
        )
    if result.model.planar:
        raise UnsupportedError("A planar model does not twist. Remove 'planar'.")
    across, mesh = int(one_of("direction", direction, "xy") == "x"), result._mesh
    offsets = plan_edges(mesh)[:, across, ::-1] - mesh.points[: len(mesh.floors), across, None]
    return -offsets if across else offsets


def _signed(result: ResponseResult, *quantities: str) -> list[Floats]:
    """Return quantities of the levels, each (instants, levels)."""
    table = result.series() if isinstance(result, HistoryResult) else result.levels
    return [np.atleast_2d(table[quantity].to_numpy()) for quantity in quantities]


def _peak(values: Floats) -> Floats:
    return np.abs(values).max(axis=0)


def _moving(peaks: Floats, largest: float) -> Floats:
    return np.where(peaks > STILL * largest, peaks, np.nan)


def _amplified(
    result: ResponseResult, along: Floats, about: Floats, arms: Floats, largest: float
) -> pd.DataFrame:
    plus, minus = (100 * (_peak(along + arm * about) / _moving(_peak(along), largest) - 1) for arm in arms.T)
    columns = {"gamma_plus": plus, "gamma_minus": minus, "gamma": np.maximum(plus, minus)}
    return pd.DataFrame(columns, result.levels.index)
