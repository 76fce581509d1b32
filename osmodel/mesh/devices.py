"""Where bearings and dampers stand, and the weight on each bearing."""

import math
from collections.abc import Sequence, Sized
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import ModelError, warn
from osmodel.mesh.draft import SAME_POINT, Draft
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import GROUND, Device
from osmodel.model import limits
from osmodel.model.bearings import Bearing
from osmodel.model.dampers import Damper
from osmodel.model.planes import Frame, direction
from osmodel.model.sliders import Friction, OneSurface, Slider


class _Place(NamedTuple):
    key: str
    level: int
    point: tuple[float, float]
    load: float | None
    label: str
    bearing: Bearing
    on_ground: bool


def place_isolators(draft: Draft) -> tuple[Device[Bearing], ...]:
    """Return every bearing, in the model's order."""
    model, names = draft.model, [floor.name for floor in draft.floors]
    places: list[_Place] = []
    for number, group in enumerate(model.isolators):
        level, key = names.index(group.below), f"isolators[{number + 1}]"
        points = _column_points(draft, level, number) if group.at == "columns" else group.at
        loads, factors = (
            _per_point(getattr(group, name), points, f"{key}.{name}") for name in ("load", "friction_factor")
        )
        for point, load, factor in zip(points, loads, factors, strict=True):
            bearing = _with_friction(model.bearings[group.bearing], factor, key)
            places.append(_Place(key, level, point, load, group.bearing, bearing, group.on_ground))
    if len(places) > limits.DEVICES:
        raise ModelError(f"isolators: there are more than the limit of {limits.DEVICES}. Lump some together.")
    isolators = []
    for number, place in enumerate(places, start=1):
        ends = draft.across_layer(place.level, place.point, bearing=True, on_ground=place.on_ground)
        isolators.append(Device(f"isolator {number}", place.bearing, *ends, label=place.label))
    for level in sorted({place.level for place in places}, reverse=True):
        layer = [index for index, place in enumerate(places) if place.level == level]
        above = standing_on(draft, level, isolators)
        carried = _layer_loads(draft, level, [places[index] for index in layer], above)
        for index, load in zip(layer, carried.tolist(), strict=True):
            isolators[index] = replace(isolators[index], load=load)
            _check_pressed(isolators[index], places[index])
    return tuple(isolators)


class Body(NamedTuple):
    """Some masses taken together."""

    mass: float
    center: Floats
    inertia: float
    """Polar, about that centre."""


def standing_on(laid: Draft | Mesh, level: int, isolators: Sequence[Device[Bearing]]) -> Body:
    """Return the mass whose weight passes through the storey or the layer beneath a level.

    That is the level and all above it, but for what higher bearings take straight to the ground.
    """
    nodes, g = laid.nodes, laid.model.units.gravity
    grounded = {nodes[device.upper].level for device in isolators if nodes[device.lower].level == GROUND}
    deck = min((upper for upper in grounded if upper > level), default=None)
    parts = [(floor.mass, floor.inertia, *floor.center) for floor in laid.floors[level:deck]]
    parts += [
        (device.load / g, 0.0, *nodes[device.upper].plan)
        for device in isolators
        if nodes[device.upper].level == deck and nodes[device.lower].level != GROUND
    ]
    table = np.array(parts)
    masses, inertias, points = table[:, 0], table[:, 1], table[:, 2:]
    center = masses @ points / masses.sum()
    inertia = inertias.sum() + masses @ np.sum((points - center) ** 2, axis=1)
    return Body(float(masses.sum()), center, float(inertia))


def _per_point(given: Any, points: Sized, key: str) -> tuple[Any, ...]:
    if isinstance(given, tuple) and len(given) != len(points):
        raise ModelError(f"{key}: has {len(given)} entries for {len(points)} points. Give one for each.")
    return given if isinstance(given, tuple) else (given,) * len(points)


def _with_friction(bearing: Bearing, factor: float, key: str) -> Bearing:
    if factor == 1:
        return bearing
    if not isinstance(bearing, OneSurface):
        raise ModelError(
            f"{key}.friction_factor: a {bearing.type} bearing has no single friction. Remove it."
        )
    given = bearing.friction
    if isinstance(given, Friction):
        return bearing.replace(friction=given.replace(slow=factor * given.slow, fast=factor * given.fast))
    return bearing.replace(friction=factor * given)


def _check_pressed(device: Device[Bearing], place: _Place) -> None:
    if device.load <= 0:
        message = (
            f"{place.key}: the bearing at [{place.point[0]:g}, {place.point[1]:g}] is in tension under "
            "gravity, or carries nothing. Check the levels' 'center' against the bearings' positions, or "
            "give 'load'."
        )
        if isinstance(device.value, Slider):
            raise ModelError(message)
        warn(message)


def _column_points(draft: Draft, level: int, number: int) -> list[tuple[float, float]]:
    """Return the distinct columns that stand on a level; if none does, those beneath the isolators."""
    model, near = draft.model, SAME_POINT / draft.model.units.metres
    for storey in (level + 1, level - 1):
        columns = [member for member in draft.members if member.kind == "column" and member.level == storey]
        points = [draft.nodes[member.end].plan for member in columns if member.plane is None]
        for member in columns:
            if member.plane is not None and isinstance(model.planes[member.plane], Frame):
                point = draft.nodes[member.end].plan
                if all(math.dist(point, other) > near for other in points):
                    points.append(point)
        if points:
            return points
    raise ModelError(
        f"isolators[{number + 1}].at: no frame or grid has columns here. List the points instead."
    )


def _layer_loads(draft: Draft, level: int, places: list[_Place], above: Body) -> Floats:
    points, given = [place.point for place in places], [place.load for place in places]
    floors, g = draft.floors[level:], draft.model.units.gravity
    springs = np.array([place.bearing.axial_stiffness for place in places]) if draft.model.vertical else None
    shares = rigid_shares(np.array(points), above.center, springs)
    placed = any(floor.level.center or floor.level.outline for floor in floors)
    if draft.model.planar and not placed and not draft.model.vertical and shares.min() <= 1e-9:
        # A planar model needs no centre of mass, so one that was never given cannot tip it over.
        shares = np.full(len(points), 1 / len(points))
    weight = g * above.mass
    loads = np.array(
        [weight * share if load is None else load for share, load in zip(shares, given, strict=True)]
    )
    if abs(loads.sum() / weight - 1) > 0.05:
        warn(
            f"The isolators below level {floors[0].name!r} carry {loads.sum():.5g} in all, but the levels on "
            f"them weigh {weight:.5g}. Check each 'load'."
        )
    return loads


def rigid_shares(points: Floats, center: Floats, springs: Floats | None = None) -> Floats:
    """Return each point's share of a load at `center` on a rigid slab, on equal or given vertical springs."""
    weights = np.full(len(points), 1 / len(points)) if springs is None else springs / springs.sum()
    middle = weights @ points
    arms = points - middle
    # Points on one line cannot balance a load beside it: the slab is then taken as held against that tilt.
    tilt = np.linalg.pinv(arms.T @ (weights[:, None] * arms), rcond=1e-10) @ (center - middle)
    return weights * (1 + arms @ tilt)


def place_dampers(draft: Draft) -> tuple[Device[Damper], ...]:
    """Return every damper, in the model's order."""
    levels = {"ground": GROUND} | {floor.name: index for index, floor in enumerate(draft.floors)}
    dampers = []
    for damper in draft.model.dampers:
        lower, upper = sorted(levels[name] for name in damper.between)
        if upper == lower + 1 and draft.floors[upper].isolated:
            ends = draft.across_layer(upper, damper.at)
        else:
            ends = draft.anchor(lower, damper.at), draft.anchor(upper, damper.at)
        dampers.append(Device(damper.name, damper, *ends, direction(damper.angle)))
    return tuple(dampers)
