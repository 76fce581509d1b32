"""The vertical and rocking masses of a model with vertical behaviour."""

import numpy as np

from osmodel.errors import ModelError, warn
from osmodel.mesh.devices import rigid_shares
from osmodel.mesh.draft import SAME_POINT
from osmodel.mesh.gravity import Tributary, tributary
from osmodel.mesh.mesh import RX, RY, UZ, Mesh
from osmodel.mesh.parts import GROUND
from osmodel.mesh.plan import plan_edges
from osmodel.model import limits

JOINT_GYRATION = 0.25
"""In metres. A joint at a bearing needs a rotary inertia to take the bearing's moment; its size hardly matters."""


def vertical_masses(mesh: Mesh) -> tuple[tuple[int, int, float], ...]:
    """Return the node, the direction and the mass of each freedom out of plan, given the mesh without them."""
    masses: list[tuple[int, int, float]] = []
    for level in range(len(mesh.floors)):
        _require_center(mesh, level)
        masses += _of_slab(mesh, level) if mesh.is_slab(level) else _of_joints(mesh, level)
    if len(masses) > limits.VERTICAL_FREEDOMS:
        raise ModelError(
            f"vertical: this model has {len(masses)} vertical freedoms, and the limit is "
            f"{limits.VERTICAL_FREEDOMS}. Give some frames as springs with 'vertical' and 'rocking'."
        )
    return tuple(masses)


def _require_center(mesh: Mesh, level: int) -> None:
    """Refuse the default centre of a planar model's level, where it would load the bearings askew."""
    floor = mesh.floors[level]
    if not mesh.model.planar or floor.base == GROUND or floor.level.center or floor.level.outline:
        return
    shared = tributary(mesh, level)
    middle = shared.shares @ shared.points[:, 0]
    if abs(middle) > _slack(mesh, shared):
        raise ModelError(
            f"levels[{floor.name!r}].center: is missing, and under vertical behaviour the bearings' loads depend "
            f"on it. Give it: the middle of this floor's supports is at [{middle:.4g}, 0]."
        )


def _slack(mesh: Mesh, supports: Tributary) -> float:
    """Return how far a floor's weight may act from its centre of mass without remark."""
    return max(0.01 * float(np.ptp(supports.points, axis=0).max()), SAME_POINT / mesh.model.units.metres)


def _of_slab(mesh: Mesh, level: int) -> list[tuple[int, int, float]]:
    floor, layer = mesh.floors[level], mesh.layer(level)
    assert mesh.model.vertical
    squares = np.ptp(plan_edges(mesh)[level], axis=1) ** 2
    squares = np.maximum(squares, (JOINT_GYRATION / mesh.model.units.metres) ** 2)
    # A thin slab's inertias about X and Y add up to its polar one.
    about_y, about_x = floor.inertia * squares / squares.sum() if floor.inertia else floor.mass * squares / 12
    spread = np.ptp(mesh.points[[device.upper for device in layer], :2], axis=0) > 0
    turns = spread | any(getattr(device.value, "rotational_stiffness", 0.0) for device in layer)
    found = [(level, UZ, floor.mass)]
    ways = [(RX, "X", about_x, turns[1]), (RY, "Y", about_y, turns[0])][mesh.model.planar :]
    for way, axis, inertia, resisted in ways if mesh.model.vertical.rocking else ():
        if resisted:
            found.append((level, way, float(inertia)))
        elif len(mesh.floors) > 1:
            warn(
                f"The bearings below level {floor.name!r} stand in one line, so it is held against rocking about "
                f"{axis}, and that overturning reaches no bearing. Spread them, or set rocking = false."
            )
    return found


def _of_joints(mesh: Mesh, level: int) -> list[tuple[int, int, float]]:
    floor, shared = mesh.floors[level], tributary(mesh, level)
    shares = shared.shares
    if not mesh.model.planar or floor.level.center or floor.level.outline:
        shares = rigid_shares(shared.points, np.array(floor.center), shares)
        beside = (shares @ shared.points - floor.center)[: 1 if mesh.model.planar else 2]
        if np.linalg.norm(beside) > _slack(mesh, shared):
            warn(
                f"The supports of level {floor.name!r} stand in one line, {np.linalg.norm(beside):.3g} "
                f"{mesh.model.units.length} from its centre of mass. Its weight acts on that line instead: "
                "check its 'center', or describe the columns that are missing."
            )
    if shares.min() <= 0:
        x, y = shared.points[shares.argmin()]
        raise ModelError(
            f"levels[{floor.name!r}].center: the floor's weight would leave nothing on the column at "
            f"[{x:g}, {y:g}]. Check the centre of mass and the floor's plan against its columns."
        )
    at_bearings = {node for device in mesh.isolators for node in (device.lower, device.upper)}
    found = []
    for share, nodes in zip(shares, shared.nodes, strict=True):
        for node in nodes:
            mass, joint = floor.mass * float(share) / len(nodes), mesh.nodes[node]
            found.append((node, UZ, mass))
            if node in at_bearings and joint.turns:
                cos, sin = joint.along or (1.0, 1.0)
                inertia = mass * (JOINT_GYRATION / mesh.model.units.metres) ** 2
                found += [(node, way, inertia) for way, turns in ((RX, sin), (RY, cos)) if turns]
    return found
