"""Profiles up the height of a building."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from osmodel.arrays import Floats
from osmodel.mesh.parts import Floor
from osmodel.report.overlay import Overlay, directions, level_figures, panels
from osmodel.report.style import GREY

_OF_A_STOREY = ("drift", "corner_drift", "torsion_ratio", "shear", "torque")
_MOST_NAMED = 15


def plot_profiles(overlay: Overlay, columns: Sequence[str], *, across: int = 4) -> Figure:
    """Draw columns of `levels`; by default displacement, drift, shear and acceleration, a row a direction."""
    levels, corners = overlay.first.levels, False
    if not columns:
        kinds = [kind for kind in ("u", "drift_", "shear_", "a") if f"{kind}x" in levels]
        kinds = [kind for kind in kinds if levels[f"{kind}x"].notna().any()]
        columns, across = [f"{kind}{axis}" for axis in directions(levels, "u") for kind in kinds], len(kinds)
        corners = not overlay.first.model.planar and "drift_" in kinds and "corner_drift_x" in levels
    by_name = {floor.name: floor for floor in overlay.first._mesh.floors}
    figure, grid = panels(len(columns), 9 / max(across, 3), 2.9, across=across)
    for number, (axes, column) in enumerate(zip(grid, columns, strict=True)):
        label, factor = overlay.labels.scale(column)
        for result, style in overlay.styled(1.4):
            table = level_figures(result)
            # A fixed-base twin is lower by its isolation layers, so a level is drawn where the first has it.
            floors = [by_name[name] for name in table.index]
            _draw(axes, floors, column, factor * table[column].to_numpy(), style)
            if corners and column.startswith("drift"):
                corner = factor * table[f"corner_{column}"].to_numpy()
                _draw(axes, floors, column, corner, style | {"linestyle": ":", "linewidth": 1.0})
        axes.axvline(0, color=GREY, linewidth=0.8)
        # A common power of ten stands beneath the ticks, where it would run into the label.
        has_power = not 1e-2 <= np.abs(axes.get_xlim()).max() < 1e5
        axes.set_xlabel(label, labelpad=13 if has_power else None)
        axes.locator_params(axis="x", nbins=4)
        axes.ticklabel_format(axis="x", scilimits=(-3, 5))
        name_levels(axes, overlay.first._mesh.floors)
        if number % across:
            axes.tick_params(labelleft=False)
        else:
            axes.set_ylabel(overlay.labels.name("level"))
    dotted = {
        Line2D([], [], color=GREY, linestyle=":"): overlay.labels.translate("Drift at the worst corner")
    }
    return overlay.add_legend(figure, dotted if corners else None)


def name_levels(axes: Axes, floors: Sequence[Floor]) -> None:
    """Mark the levels by name, at their elevations."""
    named = floors[:: -math.ceil(len(floors) / _MOST_NAMED)]
    axes.set_yticks([floor.z for floor in named], [floor.name for floor in named])
    top = floors[-1].z or 1.0
    axes.set_ylim(-0.04 * top, 1.04 * top)


def _draw(axes: Axes, floors: Sequence[Floor], column: str, values: Floats, style: dict[str, Any]) -> None:
    tops = np.array([floor.z for floor in floors])
    if column in ("ux", "uy", "rz") and not floors[0].isolated:
        axes.plot([0.0, values[0]], [0.0, tops[0]], **style)
    if not column.startswith(_OF_A_STOREY):
        axes.plot(values, tops, marker="o", markersize=3, **style)
        return
    feet = tops - [floor.height for floor in floors]
    axes.plot(np.repeat(values, 2), np.column_stack([feet, tops]).ravel(), **style)
    # An isolation layer has no height, so its step would not show.
    axes.plot(values[feet == tops], tops[feet == tops], "o", markersize=3, color=style["color"])
