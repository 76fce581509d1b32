"""Dead and live load on columns and bearings, by tributary area."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import ModelError, warn
from osmodel.mesh.cells import nearest_areas
from osmodel.mesh.devices import rigid_shares
from osmodel.mesh.draft import SAME_POINT
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import Member
from osmodel.mesh.plan import plan_polygon
from osmodel.model.planes import Wall

CASES = ("dead", "live")


class Tributary(NamedTuple):
    """The points that hold up one level, and the part of its floor nearest to each."""

    points: Floats
    areas: Floats
    shares: Floats
    """The areas as fractions of the floor."""
    nodes: list[list[int]]
    """At each point: one node, or one for each plane that has a column there."""


def level_loads(mesh: Mesh, level: int) -> Floats:
    """Return a level's dead and live load."""
    given = mesh.floors[level].level
    return np.array([given.dead(mesh.model.units.gravity), given.live])


def tributary(mesh: Mesh, level: int) -> Tributary:
    """Share a level's floor among the columns and walls, or the bearings, beneath it."""
    heads = [device.upper for device in mesh.isolators if mesh.nodes[device.upper].level == level]
    heads += [
        m.end for m in mesh.members if m.kind == "column" and m.level == level and mesh.nodes[m.end].tied
    ]
    heads += [
        head
        for stack in mesh.stacks
        for storey, (_, head) in enumerate(stack.storeys)
        if mesh.nodes[head].level == level and mesh.nodes[head].heaves and stack.value._stands_in(storey)
    ]
    if not heads:
        raise ModelError(
            f"levels[{mesh.floors[level].name!r}]: no column, wall or bearing stands beneath it to take its "
            "weight. Springs and matrices carry none: give frames, walls or a grid."
        )
    near = SAME_POINT / mesh.model.units.metres
    nodes: list[list[int]] = []
    for head in dict.fromkeys(heads):
        point = mesh.nodes[head].plan
        same = next((found for found in nodes if math.dist(point, mesh.nodes[found[0]].plan) <= near), None)
        if same is None:
            nodes.append([head])
        else:
            same.append(head)
    points = mesh.points[[found[0] for found in nodes], :2]
    areas, shares = _shared_out(mesh, level, points, nodes)
    return Tributary(points, areas, shares, nodes)


def load_shares(mesh: Mesh, level: int, supports: Tributary) -> Floats:
    """Return each support's share of a level's load: by area, tilted to balance a centre of mass that is placed."""
    floor = mesh.floors[level]
    if not (floor.level.center or floor.level.outline):
        return supports.shares
    center = np.array(floor.center)
    if mesh.model.planar:
        center[1] = supports.shares @ supports.points[:, 1]
    shares = rigid_shares(supports.points, center, supports.shares)
    if shares.min() < -1e-9:
        x, y = supports.points[shares.argmin()]
        warn(
            f"The weight of level {floor.name!r} is so far off the middle of its supports that it pulls up "
            f"on the one at [{x:g}, {y:g}]. Check its 'center'."
        )
    return shares


def _shared_out(mesh: Mesh, level: int, points: Floats, nodes: list[list[int]]) -> tuple[Floats, Floats]:
    import shapely

    corners = plan_polygon(mesh, level)
    floor = shapely.Polygon(corners - points[0])
    sites, owners = _sites(mesh, points, nodes)
    stated = mesh.floors[level].level.area
    if floor.area > 1e-9 * floor.length**2:
        sizes = nearest_areas(corners, sites)
    else:
        # Columns on one line share its length.
        along = (sites - sites[0]) @ np.linalg.svd(sites - sites[0])[2][0]
        order = np.argsort(along)
        bounds = np.r_[along[order[0]], (along[order[1:]] + along[order[:-1]]) / 2, along[order[-1]]]
        sizes = np.diff(bounds)[np.argsort(order)] if len(sites) > 1 else np.ones(1)
    shares = np.bincount(owners, sizes, len(points)) / np.sum(sizes)
    return shares * (stated or floor.area), shares


def _sites(mesh: Mesh, points: Floats, nodes: list[list[int]]) -> tuple[Floats, list[int]]:
    """Return the points that gather load, with a row of them along each wall, and whose each is."""
    walls: dict[int, list[Wall]] = {}
    for member in mesh.members:
        if member.plane is not None and isinstance(plane := mesh.model.planes[member.plane], Wall):
            walls.setdefault(member.end, []).append(plane)
    near = SAME_POINT / mesh.model.units.metres
    sites, owners = list(points), list(range(len(points)))
    for owner, found in enumerate(nodes):
        for wall in (wall for node in found for wall in walls.get(node, ())):
            for along in np.linspace(-0.5, 0.5, 21):
                site = points[owner] + along * wall.length * np.array(wall.direction)
                if np.linalg.norm(np.array(sites) - site, axis=1).min() > near:
                    sites.append(site)
                    owners.append(owner)
    return np.array(sites), owners


class SpanLoads(NamedTuple):
    """A beam's factored downward loads, parted between its flexible length and its rigid ends."""

    uniform: float
    points: list[tuple[float, float]]
    """Each force, and its distance from the start of the flexible length."""
    on_joints: Floats
    """The force and the moment about local z that the rigid ends hand to the joints, (2 ends, 2)."""


def span_loads(member: Member, length: float, factors: dict[str, float]) -> SpanLoads:
    """Return the loads on a beam of some length from joint to joint."""
    (first, last), uniform, points, on_joints = member.rigid_ends, 0.0, [], np.zeros((2, 2))
    for load in member.loads:
        size = load.size * factors.get(load.case, 0.0)
        if load.at is None:
            uniform += size
            on_joints += size * np.array([(first, -(first**2) / 2), (last, last**2 / 2)])
        elif load.at <= first:
            on_joints[0] += size, -size * load.at
        elif load.at >= length - last:
            on_joints[1] += size, size * (length - load.at)
        else:
            points.append((size, load.at - first))
    return SpanLoads(uniform, points, on_joints)


def joint_loads(mesh: Mesh, dead: float, live: float | Sequence[float]) -> dict[int, float]:
    """Return the factored downward load on each column head. `live` is one factor, or one for each level.

    That is what the beams' own loads leave of its level's, and what the bearings on it pass down.
    """
    factors = np.column_stack([np.full(len(mesh.floors), dead), np.broadcast_to(live, len(mesh.floors))])
    loads: dict[int, float] = {}
    if factors.any():
        for nodes, load in (*_from_floors(mesh, factors), *_from_bearings(mesh, factors)):
            for node in nodes:
                loads[node] = loads.get(node, 0.0) + float(load) / len(nodes)
    return loads


def _on_beams(mesh: Mesh) -> Floats:
    """Return the dead and the live load on each level's beams."""
    on_beams = np.zeros((len(mesh.floors) + 1, 2))
    for member, length in zip(mesh.members, mesh.member_lengths, strict=True):
        for load in member.loads:
            on_beams[member.level, CASES.index(load.case)] += load.size * (length if load.at is None else 1.0)
    return on_beams


def _from_floors(mesh: Mesh, factors: Floats) -> Iterator[tuple[list[int], float]]:
    on_beams = _on_beams(mesh)
    for level in mesh.storeys:
        whole = level_loads(mesh, level)
        if on_beams[level].sum() > 1.01 * whole.sum() and mesh.floors[level].level.live_fraction is not None:
            warn(
                f"The beams of level {mesh.floors[level].name!r} carry {on_beams[level].sum():.5g}, more than its "
                f"dead and live load of {whole.sum():.5g}. Beam loads add no mass: check the level's loads."
            )
        if rest := np.maximum(whole - on_beams[level], 0.0) @ factors[level]:
            shared = tributary(mesh, level)
            yield from zip(shared.nodes, rest * load_shares(mesh, level, shared), strict=True)


def _from_bearings(mesh: Mesh, factors: Floats) -> Iterator[tuple[list[int], float]]:
    """Share the weight on each layer that stands on a storey as its bearings share their static load."""
    for beneath in mesh.storeys:
        layer = mesh.layer(beneath + 1)
        if not layer:
            continue
        weight = _on_layer(mesh, beneath + 1, factors)
        supports, carried = tributary(mesh, beneath), sum(bearing.load for bearing in layer)
        for bearing in layer:
            if mesh.nodes[bearing.lower].level != beneath:
                continue
            gaps = np.linalg.norm(supports.points - mesh.points[bearing.lower, :2], axis=1)
            if gaps.min() > SAME_POINT / mesh.model.units.metres:
                warn(
                    f"Some bearings stand on level {mesh.floors[beneath].name!r} with no column or wall straight "
                    "beneath. Each one's weight goes to the nearest, and bends no beam: check those members."
                )
            yield supports.nodes[gaps.argmin()], weight * bearing.load / carried


def _on_layer(mesh: Mesh, level: int, factors: Floats) -> float:
    """Return the factored weight on the bearings beneath a level that no member brings to them."""
    if mesh.model.vertical:
        # The columns above and the base beams pass their own loads on, which leaves the slab's.
        return float(np.maximum(level_loads(mesh, level) - _on_beams(mesh)[level], 0.0) @ factors[level])
    weight = 0.0
    for upper in reversed(range(level, len(mesh.floors))):
        weight += float(level_loads(mesh, upper) @ factors[upper])
        if upper > level and mesh.floors[upper].isolated:
            weight *= mesh.passed_down(upper)
    return weight
