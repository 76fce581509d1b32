"""The figure factory and the palette that every plot uses.

    figure = new_figure(8, 4)
    axes = figure.subplots()                  # has the grid and the palette already
    legend(axes, {axes.plot(x, y)[0]: name})  # any name is safe in any label
    return figure

Write symbols in Unicode (ω, m/s²), since no label is read as mathtext. Take colours from `PALETTE` or by
their names here: matplotlib's "C0" follows the user's own settings.
"""

import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.ticker import LogFormatter, ScalarFormatter

from osmodel import files
from osmodel.errors import InputError

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = "#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9"
INK, GREY, PALE = "#22272e", "#7a828c", "#c9ced4"
PALETTE = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY, INK, GREY)

_SUFFIXES = (".png", ".svg", ".pdf")


class _Figure(Figure):
    """A figure that pyplot does not hold: it needs no display, and is freed like any other object."""

    parse_math = False
    """Set this to write mathtext in labels of your own."""

    def add_subplot(self, *args: Any, **keys: Any) -> Any:
        axes = super().add_subplot(*args, **keys)
        axes.set_prop_cycle(color=PALETTE)
        axes.tick_params(labelsize="small")
        if axes.name == "rectilinear":
            axes.grid(color=PALE, alpha=0.5, linewidth=0.6)
            axes.set_axisbelow(True)
            axes.spines[["top", "right"]].set_visible(False)
        return axes

    def draw(self, renderer: RendererBase) -> None:
        # The numbers on an axis are matplotlib's own mathtext: powers of ten, or all under some styles.
        numbers = {
            text
            for axes in self.axes
            for axis in (axes.xaxis, axes.yaxis)
            if isinstance(axis.get_major_formatter(), LogFormatter | ScalarFormatter)
            for tick in (*axis.get_major_ticks(), *axis.get_minor_ticks())
            for text in (tick.label1, tick.label2, axis.get_offset_text())
        }
        for text in self.findobj(Text):
            text.set_parse_math(self.parse_math or text in numbers)
        super().draw(renderer)

    def show(self, warn: bool = True) -> None:
        """Show the figure in a window until that is closed, or in the notebook."""
        from matplotlib import pyplot

        pyplot.figure(FigureClass=lambda **_: self)  # type: ignore[arg-type]
        pyplot.show()
        if not pyplot.isinteractive():
            pyplot.close(self)

    def _repr_png_(self) -> bytes:
        return png(self, dpi=100)


def new_figure(width: float = 8.0, height: float = 4.5) -> Figure:
    """Return an empty figure of that size in inches, with constrained layout.

    It displays as a notebook cell's value; a script calls its `show()` or `savefig(path)`.
    """
    return _Figure(figsize=(width, height), layout="constrained")


def legend(owner: Axes | Figure, entries: Mapping[Any, str], **options: Any) -> Legend:
    """Add a legend of artists and their names. Unlike matplotlib's, it keeps a name that starts with "_"."""
    artists: list[Artist] = list(entries)
    defaults: dict[str, Any] = {"fontsize": "small", "edgecolor": "none"}
    box = owner.legend(artists, ["name"] * len(artists), **defaults | options)
    for text, name in zip(box.get_texts(), entries.values(), strict=True):
        text.set_text(name)
    return box


def png(figure: Figure, *, dpi: int) -> bytes:
    """Return a figure as the bytes of a PNG file."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=dpi)
    return buffer.getvalue()


def save_figure(figure: Figure, path: files.PathLike) -> Path:
    """Save a figure, all or nothing, in the format that the path's suffix names."""
    target = Path(path)
    if target.suffix.lower() not in _SUFFIXES:
        raise InputError(f"{target} does not name a picture. End it in {', '.join(_SUFFIXES)}.")
    with files.replacing(target) as scratch:
        figure.savefig(scratch, dpi=150)
    return target
