"""Plots of isolation: against a fixed base, method against method, torsional balance, and curves."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from osmodel.constants import STANDARD_GRAVITY
from osmodel.model.model import Model
from osmodel.report.style import BLUE, GREY, INK, PALETTE, RED, legend, new_figure

if TYPE_CHECKING:
    from osmodel.isolation.against import AgainstFixed
    from osmodel.isolation.balance import TorsionalBalance
    from osmodel.isolation.comparison import MethodComparison
    from osmodel.isolation.curves import ResponseCurves


def plot_against_fixed(pair: "AgainstFixed") -> Figure:
    """Draw drifts, shears and accelerations over the height, with a row for each direction that moves."""
    table, model = pair.peaks, pair.isolated.model
    present = set(table.index.get_level_values("quantity"))
    panels = {
        "drift_{}": ("Drift along {} [%]", 100.0),
        "shear_{}": (f"Shear along {{}} [{model.units.force}]", 1.0),
        "a{}": ("Acceleration along {} [g]", model.units.metres / STANDARD_GRAVITY),
    }
    ways = [way for way in "xy" if any(name.format(way) in present for name in panels)]
    names = [name for name in panels if any(name.format(way) in present for way in ways)]
    figure = new_figure(3.1 * len(names) + 0.4, 3.4 * len(ways) + 0.6)
    grid = figure.subplots(len(ways), len(names), sharey=True, squeeze=False)
    lines = {}
    for way, row in zip(ways, grid, strict=True):
        row[0].set_ylabel(f"Elevation [{model.units.length}]")
        for name, axes in zip(names, row, strict=True):
            label, factor = panels[name]
            axes.set_xlabel(label.format(way.upper()))
            axes.locator_params(axis="x", nbins=5)
            if name.format(way) not in present:
                continue
            values = factor * table.loc[name.format(way)].reindex([level.name for level in model.levels])
            for column, colour in (("fixed", RED), ("isolated", BLUE)):
                lines[column] = _profile(axes, model, values[column].to_numpy(), colour, name != "a{}")
            axes.axvline(0, color=GREY, linewidth=0.8)
    entries = {lines["isolated"]: "Isolated", lines["fixed"]: "Fixed base"}
    legend(figure, entries, loc="outside upper right", ncols=2)
    return figure


def _profile(axes: Axes, model: Model, values: np.ndarray, colour: str, by_storey: bool) -> object:
    """Draw a value at each level, or one that holds over the storey beneath it."""
    tops = np.array([level.elevation for level in model.levels])
    known = np.isfinite(values)
    if not by_storey:
        return axes.plot(values[known], tops[known], "o-", color=colour, markersize=4)[0]
    ends = np.column_stack([np.r_[0.0, tops[:-1]], tops])
    return axes.plot(np.repeat(values[known], 2), ends[known].ravel(), color=colour)[0]


def plot_curves(curves: "ResponseCurves") -> Figure:
    """Draw a panel for each quantity, with a line for each of its curves."""
    table, rows = curves.to_pandas().sort_index(), (len(curves._quantities) + 1) // 2
    figure, lines = new_figure(9, 3.1 * rows + 0.6), {}
    prefix = "Ω = " if table.columns.names[1] == "frequency_ratio" else ""
    for axes, (quantity, label) in zip(
        figure.subplots(rows, 2).flat, curves._quantities.items(), strict=True
    ):
        for name, values in table[quantity].items():
            lines[name] = axes.plot(
                values.index, values, marker="o" if len(table) < 15 else "", markersize=3
            )[0]
        axes.set(xlabel=curves._variable, ylabel=label, yscale="log" if curves._logarithmic else "linear")
    entries = {line: prefix + _words(f"{name:g}" if prefix else name) for name, line in lines.items()}
    legend(figure, entries, loc="outside upper right", ncols=min(len(entries), 6))
    return figure


def plot_method_errors(comparison: "MethodComparison") -> Figure:
    """Draw the error of each method in each quantity, at the place where it is largest."""
    grouped = (100 * comparison.errors).groupby(level="quantity", sort=False)
    errors = grouped.max().where(grouped.max() > -grouped.min(), grouped.min())
    figure = new_figure(8, 1.4 + 0.6 * len(errors))
    axes, bars, thickness = figure.subplots(), {}, 0.8 / errors.shape[1]
    for index, (method, values) in enumerate(errors.items()):
        places = np.arange(len(errors)) - 0.4 + thickness * (index + 0.5)
        drawn = axes.barh(places, values.fillna(0.0), thickness, color=PALETTE[index])
        axes.bar_label(
            drawn, ["" if np.isnan(value) else f"{value:+.1f}" for value in values], padding=2, size=7
        )
        bars[drawn[0]] = _words(method).replace("Pan kelly", "Pan-Kelly")
    axes.set_yticks(range(len(errors)), errors.index)
    axes.invert_yaxis()
    axes.use_sticky_edges = False
    axes.margins(x=0.1)
    axes.axvline(0, color=INK, linewidth=0.8)
    axes.set_xlabel(
        f"Largest error against {comparison.result.engine} [%], "
        f"at a period ratio of {comparison.period_ratio:.2f}"
    )
    legend(figure, bars, loc="outside upper center", ncols=len(bars))
    return figure


def plot_balance(balance: "TorsionalBalance") -> Figure:
    """Draw the bearings' stiffness in plan, and each direction's edge peaks over the height."""
    edges, bearings, model = balance.edges, balance.bearings, balance.model
    ways, length = list(edges.index.unique("direction")), model.units.length
    figure = new_figure(4.6 + 3.4 * len(ways), 4.4)
    plan, *panels = figure.subplots(1, 1 + len(ways), width_ratios=[1.3] + [1] * len(ways))
    areas = 500 / max(1.0, len(bearings) / 16) / bearings[["before", "after"]].to_numpy().max()
    plan.scatter(bearings["x"], bearings["y"], areas * bearings["after"], color=BLUE, alpha=0.6, linewidths=0)
    plan.scatter(bearings["x"], bearings["y"], areas * bearings["before"], facecolors="none", edgecolors=RED)
    plan.set(xlabel=f"x [{length}]", ylabel=f"y [{length}]", title="Bearing stiffness, as area")
    points = bearings[["x", "y"]].to_numpy()
    border = 0.12 * np.ptp(points, axis=0).max()
    plan.update_datalim([points.min(axis=0) - border, points.max(axis=0) + border])
    plan.set_aspect("equal", adjustable="datalim")
    names = [level.name for level in model.levels]
    base = max(index for index, name in enumerate(names) if name not in model.storeys)
    heights, lines = np.array([level.elevation for level in model.levels[base:]]), {}
    for way, axes in zip(ways, panels, strict=True):
        peaks = edges.loc[way].iloc[base:].copy()
        of_bearings = balance.level == names[base]
        if of_bearings:
            across = "y" if way == "x" else "x"
            axes.set_xticks([0, 1], [f"Least {across}", f"Greatest {across}"])
            axes.set(ylabel=f"Peak [{length}]", title=f"Edges of the base, along {way.upper()}")
        else:
            peaks.iloc[0] = 0.0
            axes.set(xlabel=f"Peak over the base [{length}]", ylabel=f"Elevation [{length}]")
            axes.set_title(f"Edges along {way.upper()}")
            axes.locator_params(axis="x", nbins=4)
        for stage, colour in (("before", RED), ("after", BLUE)):
            if of_bearings:
                lines[stage] = axes.plot([0, 1], peaks[stage].iloc[0], "o-", color=colour)[0]
                axes.set_ylim(0, 1.1 * peaks.iloc[0].max())
                continue
            for edge, style in (("low", "o-"), ("high", "s--")):
                drawn = axes.plot(peaks[stage, edge], heights, style, color=colour, markersize=4)
                lines[f"{stage}, {edge} edge"] = drawn[0]
    legend(figure, {line: _words(name) for name, line in lines.items()}, loc="outside upper center", ncols=4)
    return figure


def _words(name: str) -> str:
    return name.replace("_", " ").capitalize()
