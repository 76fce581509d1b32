"""Checks that the pieces make a structure: nothing floats, and every motion of a level is resisted."""

import math
from collections.abc import Sequence

import numpy as np

from osmodel.errors import ModelError
from osmodel.mesh.draft import Draft
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import Device
from osmodel.model import limits
from osmodel.model.bearings import Bearing


def settle_joints(draft: Draft, isolators: Sequence[Device[Bearing]]) -> None:
    """Refuse members that reach no support, and hold the joints that nothing turns or lifts.

    Beams alone that float are what one name for all beams leaves above a set-back. They are dropped.
    """
    group = list(range(len(draft.nodes)))

    def root(node: int) -> int:
        while group[node] != node:
            group[node] = node = group[group[node]]
        return node

    for member in draft.members:
        group[root(member.end)] = root(member.start)
    held = [index for index, node in enumerate(draft.nodes) if not node.heaves]
    sprung = [spring.upper for spring in draft.springs]
    supported = {root(node) for node in (*held, *sprung, *(device.upper for device in isolators))}
    kept = []
    for member in draft.members:
        if root(member.start) in supported:
            kept.append(member)
        elif member.kind != "beam" or member.loads:
            raise ModelError(
                f"planes: nothing holds up {member.name!r}. Put a column beneath it, or join it by beams to "
                "one that reaches the base."
            )
    draft.members = kept
    used = set(sprung)
    turned = set(used)
    for member in kept:
        for node, released, arm in zip(
            (member.start, member.end), member.released, member.rigid_ends, strict=True
        ):
            used.add(node)
            if arm or not released:
                turned.add(node)
    pins = {index for index, joint in enumerate(draft.nodes) if joint.turns and index not in turned}
    for index in pins:
        joint = draft.nodes[index]
        draft.nodes[index] = joint._replace(turns=False, heaves=joint.heaves and index in used)
    # A pin is held only to keep the equations regular. It must not anchor the torsion of a beam.
    for index, member in enumerate(kept):
        if member.kind == "beam" and not pins.isdisjoint((member.start, member.end)):
            kept[index] = member._replace(twists=False)


def check_lengths(draft: Draft) -> None:
    """Refuse a member or a storey so short that round-off would swamp the rest of the structure."""
    units = draft.model.units
    shortest = limits.SHORTEST_MEMBER / units.metres
    for floor in draft.floors:
        if not floor.isolated and floor.height < shortest:
            raise ModelError(
                f"levels[{floor.name!r}].elevation: the storey beneath is only {floor.height:g} "
                f"{units.length} high. Give elevations from the ground, in {units.length}."
            )
    for member in draft.members:
        length = draft.length(member)
        if length < shortest:
            raise ModelError(
                f"planes: {member.name!r} is only {length:g} {units.length} long. Check the bays, the grid "
                f"lines and the origin, in {units.length}."
            )


def check_resisted(mesh: Mesh) -> None:
    """Refuse a storey whose planes, columns and bearings leave some motion of its level free."""
    lines: list[set[tuple[float, ...]]] = [set() for _ in mesh.floors]
    spatial = [False] * len(mesh.floors)
    for member in mesh.members:
        if member.kind == "beam":
            continue
        if member.plane is None:
            spatial[member.level] = True
        else:
            plane = mesh.model.planes[member.plane]
            lines[member.level].add((*plane.origin, *plane.direction))
    for stack in mesh.stacks:
        for storey, level in enumerate(mesh.storeys):
            given = stack.value
            if given._stands_in(storey):
                lines[level].add((*given.origin, *given.direction))
    for spring in mesh.yielding:
        lines[mesh.nodes[spring.upper].level].add((*mesh.nodes[spring.upper].plan, *spring.along))
    for device in mesh.isolators:
        node = mesh.nodes[device.upper]
        lines[node.level] |= {(node.x, node.y, 1.0, 0.0), (node.x, node.y, 0.0, 1.0)}
    for floor, found, whole in zip(mesh.floors, lines, spatial, strict=True):
        free = None if whole else _free_motion(np.array(list(found)).reshape(-1, 4), mesh.model.planar)
        if free:
            what = "bearings at more points" if floor.isolated else "a frame, a wall or springs that do"
            planar = "" if mesh.model.planar else ", or set planar = true for a model along X alone"
            raise ModelError(
                f"levels[{floor.name!r}]: nothing beneath it resists {free}. Add {what}{planar}."
            )


def _free_motion(lines: np.ndarray, planar: bool) -> str | None:
    if planar or not len(lines):
        return None if np.abs(lines[:, 2]).max(initial=0.0) > 1e-6 else "motion along X"
    along = lines[:, 2:]
    strengths, ways = np.linalg.eigh(along.T @ along)
    if strengths[0] < 1e-10:
        angle = round(math.degrees(math.atan2(ways[1, 0], ways[0, 0])), 3) % 180
        return {0: "motion along X", 90: "motion along Y"}.get(angle, f"motion at {angle:g}° to X")  # type: ignore[call-overload]
    x, y = (lines[:, :2] - lines[:, :2].mean(axis=0)).T
    arms = (x * along[:, 1] - y * along[:, 0]) / (np.hypot(x, y).max() or 1.0)
    rows = np.column_stack([along, arms])
    return "twisting about Z" if np.linalg.eigvalsh(rows.T @ rows)[0] < 1e-10 else None
