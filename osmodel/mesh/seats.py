"""Checks of the joints that bearings meet under vertical behaviour: column heads, and those of base beams."""

import numpy as np

from osmodel.errors import ModelError, warn
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import Node
from osmodel.model.bearings import Bearing
from osmodel.model.planes import Wall
from osmodel.model.sliders import Slider


def check_seats(mesh: Mesh) -> None:
    """Refuse a joint that cannot seat its bearing, and warn of one that cannot take the bearing's moments."""
    if not mesh.model.vertical:
        return
    shedding = []
    for device in mesh.isolators:
        share = device.value._upper_share
        for joint, taken in ((mesh.nodes[device.lower], 1 - share), (mesh.nodes[device.upper], share)):
            if joint.heaves:
                _require_seat(joint)
                if _is_held(mesh, joint) and _has_moment(mesh, device.value, taken):
                    shedding.append(joint.name)
    if shedding:
        more = f" and {len(shedding) - 1} more" * (len(shedding) > 1)
        warn(
            f"No member resists turning in every direction at {shedding[0]!r}{more}. The rest of a bearing's "
            "moment there goes straight to the ground, so the overturning that the members and the bearings "
            "carry is low. Cross each frame with another at its bearings, or use a grid."
        )
    _doubt_walls(mesh)


def _require_seat(joint: Node) -> None:
    if not joint.tied:
        raise ModelError(f"members: a bearing stands on {joint.name!r}, which is 'untied'. Leave it tied.")
    if joint.turns and joint.along and all(joint.along):
        raise ModelError(
            f"vertical: the bearing at {joint.name!r} meets a single skew frame, which cannot take "
            "its moment. Cross that frame with another, or use a rigid isolation level on the ground."
        )


def _is_held(mesh: Mesh, joint: Node) -> bool:
    """Return whether a joint lacks a rotation that the model has, as a pin or the joint of one plane does."""
    if joint.along and mesh.model.planar:
        return not (joint.turns and joint.along[0])
    return not joint.turns or joint.along is not None


def _has_moment(mesh: Mesh, bearing: Bearing, share: float) -> bool:
    """Return whether a bearing turns a plate that takes some share of its load times its offset."""
    assert mesh.model.vertical
    if isinstance(bearing, Slider):
        return share > 0
    return mesh.model.vertical.offset_moments or bearing.rotational_stiffness > 0


def _doubt_walls(mesh: Mesh) -> None:
    """Warn of a wall whose foot no base beam holds."""
    for wall in mesh.members:
        if wall.plane is None or not isinstance(mesh.model.planes[wall.plane], Wall) or wall.released[0]:
            continue
        foot = mesh.nodes[wall.start]
        if not (foot.heaves and wall.level and mesh.floors[foot.level].isolated):
            continue
        beams = [m for m in mesh.members if m.kind == "beam" and wall.start in (m.start, m.end)]
        if all(abs(np.dot(beam.normal, wall.normal)) < 1e-9 for beam in beams):
            warn(
                f"No base beam runs along {wall.name!r}, so it rocks on its one bearing as if pinned. Make it "
                "a column of a frame, or remove 'base_beams'."
            )
