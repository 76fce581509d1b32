"""Results that are drawn over each other, and what their plots have in common."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from osmodel.report.labels import Labels
from osmodel.report.style import PALETTE, legend, new_figure

NEGLIGIBLE = 1e-6
"""Of the largest of its kind: a response this small is round-off, and gets no panel by default."""
_ROUND_OFF = 1e-10
"""Smaller than `NEGLIGIBLE`, since a torque in mm is thousands of times its shear."""


@dataclass(frozen=True)
class Overlay:
    """One result, or several of the same analysis."""

    results: Sequence[Any]
    names: Sequence[str]
    labels: Labels

    @property
    def first(self) -> Any:
        """The result that decides what is drawn."""
        return self.results[0]

    def styled(self, width: float = 1.0) -> Iterator[tuple[Any, dict[str, Any]]]:
        """Yield each result with its line. Later ones are dashed, so that the first shows beneath them."""
        for number, result in enumerate(self.results):
            style: dict[str, Any] = {"color": PALETTE[number % len(PALETTE)], "linewidth": 1.2 * width}
            if number:
                style |= {"linestyle": (0, (3, 3))}
            yield result, style

    def add_legend(self, figure: Figure, more: dict[Any, str] | None = None) -> Figure:
        """Name the results above a figure, if there are several, and return it."""
        entries = {
            Line2D([], [], **style): self.labels.side(name)
            for name, (_, style) in zip(self.names, self.styled(1.3), strict=True)
            if len(self.results) > 1
        } | (more or {})
        if entries:
            legend(figure, entries, loc="outside upper center", ncols=min(len(entries), 4))
        return figure


def panels(count: int, width: float, height: float, *, across: int, **keys: Any) -> tuple[Figure, list[Axes]]:
    """Return a figure with so many panels of one size in inches, at most `across` in a row."""
    columns = min(count, across)
    rows = -(-count // columns)
    figure = new_figure(max(columns * width, 5.0), rows * height + 0.3)
    return figure, [figure.add_subplot(rows, columns, number + 1, **keys) for number in range(count)]


def level_figures(result: Any) -> Any:
    """Return a result's `levels`, with zero for a force that is round-off: drawn, it looks like a disagreement."""
    levels = result.levels
    forces = levels.filter(("shear_x", "shear_y", "torque"))
    return levels.assign(**forces.mask(forces.abs() < _ROUND_OFF * forces.abs().max(axis=None), 0.0))


def directions(table: Any, prefix: str) -> list[str]:
    """Return those of "x" and "y" along which a table's columns `prefix`x and `prefix`y are not round-off."""
    sizes = {axis: float(abs(table[f"{prefix}{axis}"].to_numpy()).max()) for axis in "xy"}
    return [axis for axis, size in sizes.items() if size > NEGLIGIBLE * max(sizes.values())] or ["x"]
