"""Where a building's bearings stand, and the dead and live load on each."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from osmodel.arrays import Floats
from osmodel.design.kinds import Bearing
from osmodel.errors import ModelError, UnsupportedError, suggest, warn
from osmodel.mesh.build import build_mesh
from osmodel.mesh.devices import rigid_shares
from osmodel.mesh.draft import SAME_POINT
from osmodel.mesh.plan import plan_edges
from osmodel.methods.weights import bearing_table
from osmodel.model.bearings import Isolators
from osmodel.model.design.building import BuildingDesign, Group
from osmodel.model.model import Model
from osmodel.model.planes import Wall
from osmodel.model.sliders import FrictionPendulum

LOAD_MISMATCH = 0.2
"""The continuity of beams moves a column's load by less than this share of its tributary one."""


@dataclass(frozen=True, kw_only=True)
class Layout:
    """A building on bearings. Arrays have an entry a bearing, group by group, unless they say otherwise."""

    model: Model
    """With its base level, and with stand-ins for any bearings that are yet to be sized."""
    names: list[str]
    points: Floats
    dead: Floats
    live: Floats
    loads: Floats
    """The seismic weight on each."""
    weights: Floats
    """Of each level, from the base up."""
    heights: Floats
    """Of each level above the base."""
    widths: Floats
    """Of each level along x and y, (levels, 2)."""
    edges: Floats
    """The least and the greatest x and y of the whole plan, (2 axes, 2 ends)."""
    center: Floats
    """Of mass."""

    @property
    def weight(self) -> float:
        return float(self.weights.sum())

    @property
    def extent(self) -> Floats:
        """Of the whole plan along x and y."""
        return np.ptp(self.edges, axis=1)

    @property
    def groups(self) -> dict[str, list[int]]:
        return {name: [i for i, own in enumerate(self.names) if own == name] for name in self.names}

    def on(self, bearings: dict[str, Bearing]) -> Model:
        """Return the building on these bearings, each under its own load."""
        isolators = [
            Isolators(
                bearing=name,
                below=self.model.levels[0].name,
                at=self.points[rows].tolist(),
                load=tuple(float(f"{load:.9g}") for load in self.loads[rows]),
            )
            for name, rows in self.groups.items()
        ]
        return self.model.replace(bearings=bearings, isolators=isolators)


def lay_out(model: Model, design: BuildingDesign) -> Layout:
    """Place the bearings, and bring each floor's load down to them by tributary area."""
    _require_covered(model, design)
    standing = _on_stand_ins(model, design) if design.bearing else model.replace(analyses=(), design=None)
    mesh, g = build_mesh(standing), model.units.gravity
    if mesh.yielding or any(member.section.yielding for member in mesh.members):
        raise UnsupportedError(
            "design: the procedures divide elastic forces by R_I, and would reduce those of a structure that "
            "yields twice. Design it without 'strength', fibres or hinges, then add them to the designed model."
        )
    table = bearing_table(mesh)
    points, dead, live = table[["x", "y"]].to_numpy(), table["dead"].to_numpy(), table["live"].to_numpy()
    if np.linalg.matrix_rank(points - points.mean(axis=0), tol=SAME_POINT / model.units.metres) < 2:
        raise ModelError("design: the bearings stand on one line, so nothing resists overturning. Add more.")
    weights = g * np.array([floor.mass for floor in mesh.floors])
    center = weights @ mesh.points[: len(weights), :2] / weights.sum()
    seismic_live = live * (weights.sum() - dead.sum()) / (live.sum() or 1.0)
    # Loaded beams, and levels that leave their centre of mass at the origin, need not balance that centre.
    middle = (dead + seismic_live) @ points / weights.sum()
    dead = dead + weights.sum() * (rigid_shares(points, center) - rigid_shares(points, middle))
    if dead.min() <= 0:
        x, y = points[dead.argmin()]
        raise ModelError(
            f"design: the bearing at [{x:g}, {y:g}] carries no weight. Check each level's 'center'."
        )
    loads = dead + seismic_live
    if not design.bearing and any(group.load for group in model.isolators):
        if not all(group.load for group in model.isolators):
            raise ModelError("isolators: only some have a 'load'. For a design, give it for all or for none.")
        stated = table["analysis_load"].to_numpy()
        _doubt_stated(points, stated / loads)
        dead, live, loads = dead * stated / loads, live * stated / loads, stated
    names = _grouped(points, design.groups, model) if design.groups else list(table["bearing"])
    ranks = list(design.groups or dict.fromkeys(names))
    order = np.argsort([ranks.index(name) for name in names], kind="stable")
    edges = plan_edges(mesh)
    return Layout(
        model=standing,
        names=[names[index] for index in order],
        points=points[order],
        dead=dead[order],
        live=live[order],
        loads=loads[order],
        weights=weights,
        heights=np.array([floor.z - mesh.floors[0].z for floor in mesh.floors]),
        widths=np.ptp(edges, axis=2),
        edges=np.column_stack([edges[..., 0].min(axis=0), edges[..., 1].max(axis=0)]),
        center=center,
    )


def _doubt_stated(points: Floats, ratios: Floats) -> None:
    """Warn of stated loads that are far from the tributary ones, as an equal share of the weight often is."""
    worst = np.abs(ratios - 1).argmax()
    if abs(ratios[worst] - 1) > LOAD_MISMATCH:
        x, y = points[worst]
        warn(
            f"isolators: the bearing at [{x:g}, {y:g}] is checked under its stated 'load', which is "
            f"{ratios[worst]:.2f} times the weight of the floors that it carries. Unless the loads come from "
            "a gravity analysis, remove every 'load'."
        )


def _require_covered(model: Model, design: BuildingDesign) -> None:
    if not model.storeys:
        raise ModelError("levels: a building's design needs a storey above the bearings. Add the floors.")
    if model.planar:
        raise UnsupportedError(
            "planar: a design needs the plan, for torsion and overturning. Model both ways."
        )
    for key in ("dampers", "stops", "vertical"):
        if getattr(model, key):
            raise UnsupportedError(
                f"{key}: the design procedures do not cover this. Design without it, then add it to the "
                "designed model and run histories."
            )
    if any(group.friction_factor != 1 for group in model.isolators):
        raise UnsupportedError(
            "isolators: a design varies friction by its 'bounds'. Remove 'friction_factor'."
        )
    if any(group.below != model.levels[0].name for group in model.isolators):
        raise UnsupportedError("isolators: a building's design covers one layer, beneath the lowest level.")
    if model.isolators and design.base_level:
        raise ModelError("design.base_level: the model has a level on bearings already. Remove 'base_level'.")
    if not model.isolators and not design.bearing:
        raise ModelError(
            "design.bearing: is missing, and the model has no bearings to check. Add the kind to size."
        )
    if not model.isolators and not design.base_level:
        raise ModelError(
            "design.base_level: is missing. Give the level that is to stand on the bearings, as any level."
        )
    if not (model.isolators or design.at) and any(isinstance(plane, Wall) for plane in model.planes):
        raise ModelError("design.at: is missing. Walls need bearings too: list every bearing's point.")
    if design.bearing and design.details:
        raise ModelError("design.details: describes the model's own bearings. Remove it, or 'bearing'.")
    used = [group.bearing for group in model.isolators]
    for name in set(design.details) - set(used):
        raise ModelError(f"design.details: no isolator has the bearing {name!r}. {suggest(name, used)}")


def _on_stand_ins(model: Model, design: BuildingDesign) -> Model:
    levels = (design.base_level, *model.levels) if design.base_level else model.levels
    places: list[tuple[str, Any]] = [(group.bearing, group.at) for group in model.isolators]
    if design.at or not places:
        places = [("main", design.at or "columns")]
    # A pendulum has a usual period under any weight, so nothing doubts it.
    stand_in = FrictionPendulum(radius=2 / model.units.metres, friction=0.05)
    try:
        standing = model.replace(
            levels=levels,
            bearings={name: stand_in for name, _ in places},
            isolators=[Isolators(bearing=name, below=levels[0].name, at=at) for name, at in places],
            analyses=(),
            design=None,
        )
        build_mesh(standing)
    except ModelError as fault:
        raise ModelError(f"design: the building cannot stand on 'base_level' and 'at'. {fault}") from None
    return standing


def _grouped(points: Floats, groups: dict[str, Group], model: Model) -> list[str]:
    """Return the group of each point. Corners and edges are those of the bearings' convex hull."""
    import shapely

    near = SAME_POINT / model.units.metres
    hull = shapely.MultiPoint(points).convex_hull.simplify(near).exterior
    places = [
        "corners"
        if any(math.dist(point, corner) <= near for corner in hull.coords)
        else "edges"
        if hull.distance(shapely.Point(point)) <= near
        else "interior"
        for point in points
    ]
    names = [""] * len(points)
    for name, group in groups.items():
        if isinstance(group.at, str):
            taken = [index for index, place in enumerate(places) if group.at in (place, "rest")]
        else:
            taken = [_bearing_at(points, point, near, name) for point in group.at]
        for index in taken:
            names[index] = names[index] or name
        if name not in names:
            raise ModelError(
                f"design.groups.{name}: no column is left for it. Remove it, or list it earlier."
            )
    if "" in names:
        x, y = points[names.index("")]
        raise ModelError(f'design.groups: none takes in the bearing at [{x:g}, {y:g}]. Add one at "rest".')
    return names


def _bearing_at(points: Floats, point: tuple[float, float], near: float, group: str) -> int:
    distances = np.linalg.norm(points - point, axis=1)
    if distances.min() > near:
        raise ModelError(f"design.groups.{group}.at: no bearing stands at {list(point)}. Check the point.")
    return int(distances.argmin())
