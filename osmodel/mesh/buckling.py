"""Storeys that P-delta leaves with no stiffness. They still have an equilibrium, leaning against the loads."""

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import ConvergenceError, ModelError
from osmodel.mesh.mesh import Mesh


def require_standing(mesh: Mesh, stiffness: Floats) -> None:
    """Refuse a building that buckles at rest, given its stiffness before anything slides or yields."""
    if storey := _buckling_storey(mesh, stiffness):
        raise ModelError(
            f"p_delta: storey {storey!r} buckles under the weight above it. Check its stiffness, and the units "
            "of the weights."
        )


def require_stable(mesh: Mesh, tangent: Floats) -> None:
    """Refuse an equilibrium beyond the building's strength, given its stiffness there."""
    if storey := _buckling_storey(mesh, tangent):
        raise ConvergenceError(
            f"There is no stable equilibrium under the static loads: storey {storey!r} yields, and P-delta then "
            "overturns it. A pushover shows what it can carry."
        )


def _buckling_storey(mesh: Mesh, stiffness: Floats) -> str | None:
    """Return the storey that drifts most in a mode of negative stiffness, if there is such a mode."""
    scale = mesh.masses**-0.5
    squares, shapes = np.linalg.eigh(scale[:, None] * stiffness * scale)
    if squares[0] > 0:
        return None
    drifts = mesh.device_rows[-len(mesh.leaning) :, :2] @ (scale * shapes[:, 0])
    column = mesh.leaning[int(np.linalg.norm(drifts, axis=1).argmax())]
    return mesh.floors[mesh.nodes[column.upper].level].name
