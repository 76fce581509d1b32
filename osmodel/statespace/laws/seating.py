"""How a bearing carries its load under vertical behaviour."""

import math
from typing import Any

from osmodel.arrays import Floats
from osmodel.compiled import compiled
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import Device
from osmodel.statespace.laws import row
from osmodel.statespace.laws.law import FAST


def axial_spring(device: Device[Any], mesh: Mesh) -> tuple[float, float]:
    """Return a bearing's axial stiffness and dashpot; zeros without vertical behaviour."""
    if not mesh.model.vertical:
        return 0.0, 0.0
    stiffness, mass = device.value.axial_stiffness, abs(device.load) / mesh.model.units.gravity
    return stiffness, 2 * device.value.axial_damping * math.sqrt(stiffness * mass)


@compiled(inline="always", **FAST)
def offset_moments(b: Floats, i: int, load: float) -> None:
    """Write the moments of a compression that acts at the bearing's offset."""
    b[row.FORCE + 3, i] = load * b[row.DEFORMATION + 1, i]
    b[row.FORCE + 4, i] = -load * b[row.DEFORMATION, i]


@compiled(inline="always", **FAST)
def pressed(stiffness: float, dashpot: float, closure: float, rate: float) -> tuple[float, float, float]:
    """Return the force of a contact that never pulls, the energy that it stores, and the rate at which it loses it."""
    force, elastic = max(stiffness * closure + dashpot * rate, 0.0), stiffness * max(closure, 0.0)
    return force, elastic * closure / 2, (force - elastic) * rate


@compiled(inline="always", **FAST)
def seat(
    b: Floats, i: int, stiffness: float, dashpot: float, closure: float, rate: float, step: float, power: int
) -> float:
    """Write a slider's vertical pseudo-force and energies, and return its compression.

    The axial spring is in the linear part, so here it is taken away again. `power` is a state row that keeps
    the rate of loss from one step to the next.
    """
    load, stored, loss = pressed(stiffness, dashpot, closure, rate)
    rise = b[row.DEFORMATION + 2, i]
    b[row.FORCE + 2, i], b[row.STORED, i] = -load - stiffness * rise, stored - stiffness * rise * rise / 2
    b[row.DAMPED, i], b[power + row.STATES, i] = step * (b[power, i] + loss) / 2, loss
    return load
