"""The HTML of a notebook's cell."""

from collections.abc import Iterable, Mapping
from html import escape
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

    from osmodel.model.units import Units


def cell(
    heading: str, warnings: Iterable[str], tables: Mapping[str, "pd.DataFrame"], rows: int | None = 40
) -> str:
    """Return a heading, which is HTML already, then warnings and named tables of at most `rows`."""
    parts = [heading, *(f"<p><b>Warning:</b> {escape(text)}</p>" for text in warnings)]
    for name, table in tables.items():
        parts += [f"<p><b>{escape(name)}</b></p>"] if name else []
        parts.append(table.to_html(float_format="{:.4g}".format, na_rep="-", max_rows=rows))
    # Without these classes a notebook typesets whatever lies between two dollar signs.
    return "\n".join(['<div class="tex2jax_ignore mathjax_ignore">', *parts, "</div>"])


def result_heading(name: str, engine: str, figures: str, units: "Units") -> str:
    """Return which result this is, what its figures are, and their units."""
    return (
        f"<h4>{escape(name)} ({escape(engine)})</h4>\n"
        f"<p>{figures.capitalize()}, in {units.force}, {units.length}, s and radians.</p>"
    )
