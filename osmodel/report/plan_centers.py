"""The plan of one level, with the centres of mass and of rigidity."""

from typing import TYPE_CHECKING, Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from osmodel.arrays import Floats
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.plan import plan_polygon
from osmodel.model.planes import Frame, Plane, Springs, Wall
from osmodel.report import style

if TYPE_CHECKING:
    import pandas as pd

_POINTS: dict[str, tuple[str, dict[str, Any]]] = {
    "center": ("Centre of mass", {"marker": "o", "color": style.BLUE, "markersize": 9}),
    "load": ("Storey shear", {"marker": "D", "color": style.GREEN, "markersize": 6}),
    "rigidity": ("Centre of rigidity", {"marker": "x", "color": style.RED, "markersize": 11, "mew": 2.5}),
}


def plot_centers(mesh: Mesh, level: int, centers: "pd.Series") -> Figure:
    """Draw a floor, the structure of the storey beneath, and that level's row of centres."""
    corners, unit = plan_polygon(mesh, level), mesh.model.units.length
    width, depth = np.maximum(np.ptp(corners, axis=0), 1e-9)
    figure = style.new_figure(8, float(np.clip(7 * depth / width, 2.5, 7)) + 1.5)
    axes = figure.subplots()
    axes.fill(*corners.T, facecolor=style.PALE, alpha=0.35, edgecolor=style.GREY)
    entries = _structure(axes, mesh, level, corners)
    digits = max(0, 3 - int(np.floor(np.log10(max(width, depth, 1e-3)))))

    def place(kind: str) -> tuple[float, float]:
        return centers[f"{kind}_x"], centers[f"{kind}_y"]

    def written(kind: str) -> str:
        return f"({', '.join(f'{round(value, digits) + 0.0:.{digits}f}' for value in place(kind))})"

    (x, y), (rigid_x, rigid_y) = place("load"), place("rigidity")
    (line,) = axes.plot([rigid_x, x, x], [rigid_y, rigid_y, y], color=style.RED, linewidth=1, linestyle=":")
    for kind, (name, look) in _POINTS.items():
        if kind != "load" or written(kind) != written("center"):
            entries[axes.plot(*place(kind), linestyle="none", **look)[0]] = f"{name} {written(kind)}"
    entries[line] = f"Eccentricity {written('eccentricity')}"
    axes.set(xlabel=f"x ({unit})", ylabel=f"y ({unit})")
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.1)
    stiffness = f"{centers['torsional_stiffness']:.5g} {mesh.model.units.force}·{unit}/rad"
    axes.set_title(f"Level {mesh.floors[level].name}: torsional stiffness {stiffness}", fontsize="medium")
    style.legend(figure, entries, loc="outside lower center", ncols=3)
    return figure


def _structure(axes: Axes, mesh: Mesh, level: int, corners: Floats) -> dict[Any, str]:
    drawn: dict[str, Any] = {}
    members, planes = [member for member in mesh.members if member.level == level], mesh.model.planes
    for beam in (member for member in members if member.kind == "beam"):
        (drawn["Beam"],) = axes.plot(
            *mesh.points[[beam.start, beam.end], :2].T, color=style.GREY, linewidth=1.2
        )
    heads: dict[int | None, list[int]] = {}
    for column in (member for member in members if member.kind == "column"):
        heads.setdefault(column.plane, []).append(column.end)
        plane, point = None if column.plane is None else planes[column.plane], mesh.points[column.end, :2]
        line = column.name.rpartition(" ")[2]
        if isinstance(plane, Wall) or (isinstance(plane, Frame) and int(line) in plane.walls):
            ends = point + np.outer((-0.5, 0.5), plane.direction) * (column.section.depth or 0.0)
            (drawn["Wall"],) = axes.plot(*ends.T, color=style.INK, linewidth=5, solid_capstyle="butt")
            if isinstance(plane, Wall):
                _name(axes, plane, ends[1])
        else:
            (drawn["Column"],) = axes.plot(*point, "s", color=style.INK, markersize=6)
    for index, plane in enumerate(planes):
        if isinstance(plane, Frame) and index in heads:
            _name(axes, plane, mesh.points[heads[index][-1], :2])
    for stack in mesh.stacks if level in mesh.storeys else ():
        given, own = stack.value, stack.value.stiffness[mesh.storeys.index(level)]
        if own if isinstance(given, Springs) else np.any(own):
            ends = _across(corners, given)
            (drawn["Line of a plane"],) = axes.plot(*ends.T, color=style.INK, linewidth=1.5, linestyle="--")
            _name(axes, given, ends[1])
    for bearing in mesh.layer(level):
        point = mesh.points[bearing.upper, :2]
        (drawn["Bearing"],) = axes.plot(*point, "o", color=style.INK, markerfacecolor="white", markersize=9)
    return {artist: name for name, artist in drawn.items()}


def _across(corners: Floats, plane: Plane) -> Floats:
    """Return the ends of a plane's line where it crosses the floor, or else beside the whole floor."""
    reach = (corners - plane.origin) @ plane.direction
    whole = plane.origin + np.outer((reach.min(), reach.max()), plane.direction)
    inside = shapely.get_coordinates(shapely.LineString(whole) & shapely.MultiPoint(corners).convex_hull)
    reach = (inside - plane.origin) @ plane.direction
    return inside[[reach.argmin(), reach.argmax()]] if len(inside) > 1 else whole


def _name(axes: Axes, plane: Plane, end: Floats) -> None:
    """Write a plane's name just beyond its far end."""
    cos, sin = plane.direction
    axes.annotate(
        plane.name,
        (end[0], end[1]),
        (8 * cos, 8 * sin),
        textcoords="offset points",
        ha=("right", "center", "left")[round(cos) + 1],
        va=("top", "center", "bottom")[round(sin) + 1],
        fontsize="small",
    )
