"""What the commands print: results on standard output, everything else on standard error."""

import json
import math
import sys
from collections.abc import Callable, Container
from typing import TYPE_CHECKING, Annotated

import typer

from osmodel.progress import progress_bar as progress_bar

if TYPE_CHECKING:
    import pandas as pd

_GAP = 2

Json = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]


def say(message: str) -> None:
    """Tell the user something that is not a result."""
    print(message, file=sys.stderr, flush=True)


def print_json(document: object) -> None:
    """Print strict JSON."""
    print(json.dumps(document, indent=2, allow_nan=False))


def print_table(table: "pd.DataFrame", title: str = "", *, numbers: Container[object] = ()) -> None:
    """Print a table with its index. It grows as wide as it must: a number is never cut short.

    `numbers` names the columns that hold numbers as text.
    """
    from rich import box
    from rich.console import Console
    from rich.table import Table

    flat = table.reset_index()
    shown = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, padding=(0, 1, 0, 0))
    for name, dtype in flat.dtypes.items():
        numeric = dtype.kind in "fiu" or name in numbers
        shown.add_column(str(name), justify="right" if numeric else "left", overflow="fold", max_width=60)
    for row in flat.itertuples(index=False):
        shown.add_row(*map(_cell, row))
    console = Console(markup=False, emoji=False, highlight=False, width=1000)
    with console.capture() as drawn:
        console.print(shown)
    lines = [title, *drawn.get().splitlines()] if title else drawn.get().splitlines()
    print(*(line.rstrip() for line in lines), "", sep="\n")


def print_wide_table(table: "pd.DataFrame", title: str, unit: Callable[[str], str] | None = None) -> None:
    """Print a table in as many parts as fit the terminal, without columns that hold nothing.

    With `unit`, each column is one quantity: its unit stands under its name, and its decimal points align.
    """
    import shutil

    table = table.loc[:, (table.notna() & (table != 0)).any()]
    numbers = table.select_dtypes("float")
    if unit:
        # Round-off beside real values of the same unit would only be noise to the eye.
        largest = numbers.abs().max().groupby(unit).transform("max")
        table = table.assign(**numbers.mask(numbers.abs() < 1e-12 * largest, 0.0))
    headings = {name: f"{name}\n{unit(name)}" for name in table.columns} if unit else {}
    if unit:
        table = table.assign(**{name: _aligned(table[name]) for name in numbers}).rename(columns=headings)
        table = table.rename_axis([f"{name}\n" for name in table.index.names])
    index = table.index.to_frame(index=False)
    room = shutil.get_terminal_size((120, 0)).columns - sum(_width(index[name]) for name in index) + _GAP
    widths = {name: _width(table[name]) for name in table.columns}
    parts: list[list[str]] = [[]]
    for name in table.columns:
        if parts[-1] and sum(widths[other] for other in (*parts[-1], name)) > room:
            parts.append([])
        parts[-1].append(name)
    for number, part in enumerate(parts if len(table.columns) else ()):
        print_table(table[part], "" if number else title, numbers=[headings.get(name) for name in numbers])


def _width(column: "pd.Series") -> int:
    return _GAP + min(60, max(map(len, [*str(column.name).split("\n"), *map(_cell, column)])))


def _aligned(column: "pd.Series") -> list[str]:
    """Return numbers with like decimals: four figures for the largest, or five if some are far smaller."""
    sizes = column.abs()
    largest = sizes.max()
    if not 1e-6 <= largest < 1e12:
        return [_cell(value) for value in column]
    figures = 5 if sizes.between(largest / 1000, largest / 10).any() else 4
    decimals = max(0, figures - 1 - math.floor(math.log10(largest)))
    return ["-" if value != value else f"{value:z.{decimals}f}" for value in column]


def _cell(value: object) -> str:
    if value is None or value != value:
        return "-"
    if isinstance(value, float):
        return f"{value:.0f}" if 1e4 <= abs(value) < 1e9 else f"{value + 0.0:.4g}"
    return str(value)
