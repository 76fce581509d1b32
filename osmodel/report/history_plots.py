"""The pictures of a time history: series, loops, orbits and energy."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from osmodel.report.overlay import Overlay, directions, panels
from osmodel.report.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY, legend, new_figure


class Trace(NamedTuple):
    """One column of `result.series(table)`."""

    table: str
    quantity: str
    place: tuple[Hashable, ...] = ()


def overview(result: Any) -> list[list[Trace]]:
    """Return the series that tell most, a row a quantity and a column a direction."""
    names, axes = list(result.levels.index), directions(result.levels, "u")
    rows = [("levels", "u", (names[-1],)), ("levels", "shear_", (names[0],)), ("levels", "a", (names[-1],))]
    if len(result.isolators):
        rows.insert(0, ("isolators", "u", (int(result.isolators["displacement"].idxmax()),)))
    return [[Trace(table, f"{kind}{axis}", place) for axis in axes] for table, kind, place in rows]


def plot_series(overlay: Overlay, rows: Sequence[Sequence[Trace]]) -> Figure:
    """Draw a panel for each series, with each result's peak."""
    labels = overlay.labels
    figure = new_figure(9.0, 1.75 * len(rows) + 0.8)
    grid = figure.subplots(len(rows), len(rows[0]), sharex=True, sharey="row", squeeze=False)
    names = {trace.table for row in rows for trace in row}
    tables = [{name: result.series(name) for name in names} for result in overlay.results]
    for row, line in zip(rows, grid, strict=True):
        for trace, axes in zip(row, line, strict=True):
            label, factor = labels.scale(trace.quantity)
            peaks = []
            for table, (result, style) in zip(tables, overlay.styled(0.8), strict=True):
                column = (trace.quantity, *trace.place) if trace.place else trace.quantity
                values = factor * table[trace.table][column].to_numpy()
                at = int(np.abs(values).argmax())
                axes.plot(result.time, values, **style)
                axes.plot(result.time[at], values[at], "o", markersize=3, color=style["color"])
                peaks.append(f"{max(abs(values[at]), factor * _tabled_peak(result, trace)):.4g}")
            axes.set_title(
                f"{_place(overlay, trace.table, trace.place)}: {label}", loc="left", fontsize="small"
            )
            peak = labels.translate("peak {values}", values=" / ".join(peaks))
            axes.set_title(peak, loc="right", fontsize="x-small", color=GREY)
            axes.margins(x=0, y=0.08)
    for axes in grid[-1]:
        axes.set_xlabel(labels.translate("Time (s)"))
    return overlay.add_legend(figure)


def _tabled_peak(result: Any, trace: Trace) -> float:
    """Return the peak in a result's table, or 0 if it has none. At an impact it falls between two samples."""
    table: Any = getattr(result, trace.table, ())
    if trace.quantity not in table:
        return 0.0
    return table[trace.quantity].loc[trace.place if len(trace.place) > 1 else trace.place[0]]


def telling_devices(result: Any) -> list[tuple[str, Hashable]]:
    """Return, by table and name, the bearing of each kind that moves most and the busiest dampers."""
    bearings = result.isolators.groupby("bearing", sort=False)["displacement"].idxmax()
    found: list[tuple[str, Hashable]] = [("isolators", int(number)) for number in bearings[:4]]
    forces = result.dampers["force"].nlargest(2)
    working = list(forces[forces > 0].index)
    return [*found, *(("dampers", name) for name in working)] or [("dampers", forces.index[0])]


def plot_loops(overlay: Overlay, devices: Sequence[tuple[str, Hashable]]) -> Figure:
    """Draw force against deformation: for a bearing along each direction in which it moves."""
    loops = []
    for table, name in devices:
        if table == "isolators":
            moving = directions(overlay.first.isolators.loc[[name]], "u")
            loops += [(table, name, f"u{axis}", f"f{axis}") for axis in moving]
        else:
            loops.append((table, name, "deformation", "force"))
    across = 2 if len(loops) in (2, 4) else 3
    figure, grid = panels(len(loops), 9 / across, 3.1, across=across)
    for result, style in overlay.styled(0.8):
        series = {table: result.series(table) for table, _ in devices}
        for axes, (table, name, x, y) in zip(grid, loops, strict=True):
            axes.plot(series[table][x, name].to_numpy(), series[table][y, name].to_numpy(), **style)
    for axes, (table, name, x, y) in zip(grid, loops, strict=True):
        _finish(axes, overlay, _place(overlay, table, (name,)), x, y)
    return overlay.add_legend(figure)


def plot_orbits(overlay: Overlay, numbers: Sequence[int]) -> Figure:
    """Draw the path in plan of each bearing, inside the circle of its greatest displacement."""
    across = 2 if len(numbers) in (2, 4) else 3
    figure, grid = panels(len(numbers), 8.4 / across, 7.6 / across, across=across)
    peaks, length = overlay.first.isolators["displacement"], overlay.labels.units.length
    reach = 1.08 * max(result.isolators["displacement"][list(numbers)].max() for result in overlay.results)
    for result, style in overlay.styled(0.8):
        series = result.series("isolators")
        for axes, number in zip(grid, numbers, strict=True):
            axes.plot(series["ux", number].to_numpy(), series["uy", number].to_numpy(), **style)
    for axes, number in zip(grid, numbers, strict=True):
        axes.add_patch(Circle((0, 0), peaks[number], fill=False, color=GREY, linestyle=":"))
        peak = overlay.labels.translate("peak {values}", values=f"{peaks[number]:.3g} {length}")
        _finish(axes, overlay, f"{_place(overlay, 'isolators', (number,))}, {peak}", "ux", "uy")
        axes.set(xlim=(-reach or -1, reach or 1), ylim=(-reach or -1, reach or 1), aspect="equal")
    return overlay.add_legend(figure)


def plot_energy(overlay: Overlay, absolute: bool) -> Figure:
    """Draw where the input energy goes, a panel a result. The layers reach the input's line if it closes."""
    labels, _ = overlay.labels, overlay.labels.translate
    figure = new_figure(9.0, 3.6)
    grid = figure.subplots(1, len(overlay.results), sharey=True, squeeze=False)[0]
    for axes, result, name in zip(grid, overlay.results, overlay.names, strict=True):
        energy, mesh = result.energy, result._mesh
        lost, bearings = list(energy.devices.values()), len(mesh.isolators)
        dampers = bearings + len(mesh.dampers)
        groups = (
            ("Isolators", BLUE, lost[:bearings]),
            ("Dampers", PURPLE, lost[bearings:dampers]),
            ("Other devices", RED, lost[dampers:]),
            ("Structural damping", SKY, [energy.viscous]),
            ("Strain", GREEN, [energy.strain]),
            ("Kinetic", ORANGE, [energy.kinetic_absolute if absolute else energy.kinetic]),
        )
        names, colours, parts = zip(*(group for group in groups if group[2]), strict=True)
        layers = axes.stackplot(energy.time, [sum(part) for part in parts], colors=colours, alpha=0.8, lw=0)
        (line,) = axes.plot(
            energy.time, energy.input_absolute if absolute else energy.input, color=INK, lw=0.9
        )
        closing = _("closes within {error} %", error=f"{100 * energy.error:.2g}")
        axes.set_title(f"{labels.side(name)}: {closing}", fontsize="medium")
        axes.set_xlabel(_("Time (s)"))
        axes.margins(x=0)
    grid[0].set_ylabel(labels.heading("energy"))
    entries = {line: _("Absolute input" if absolute else "Input")} | dict(
        zip(layers, map(_, names), strict=True)
    )
    legend(figure, entries, loc="outside upper center", ncols=min(len(entries), 5))
    return figure


def _place(overlay: Overlay, table: str, place: Sequence[Hashable]) -> str:
    kind = overlay.labels.name(table.removesuffix("s"))
    name = ", ".join(map(str, place))
    return name if name.casefold().startswith(kind.casefold()) else f"{kind} {name}".strip()


def _finish(axes: Axes, overlay: Overlay, title: str, x: str, y: str) -> None:
    axes.set_title(title, fontsize="medium")
    axes.set(xlabel=overlay.labels.heading(x), ylabel=overlay.labels.heading(y))
    axes.locator_params(nbins=5)
