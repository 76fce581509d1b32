"""A model or a result as a notebook shows it: a picture and its tables."""

import base64
import re
from contextlib import suppress
from html import escape

from matplotlib.figure import Figure

from osmodel.errors import InputError, ModelError
from osmodel.mesh.build import build_mesh
from osmodel.model.model import Model
from osmodel.report.building import plot_mesh
from osmodel.report.cells import cell, result_heading
from osmodel.report.labels import Labels
from osmodel.report.language import Translator
from osmodel.report.model_tables import input_table, level_table, model_facts
from osmodel.report.style import png
from osmodel.results.result import FIGURES, Result


def model_html(model: Model) -> str:
    """Return HTML that needs nothing else. A model that cannot be laid out shows why."""
    return cell(_contents(model), (), {})


def result_html(result: Result) -> str:
    """Return a result's usual plot, if it has anything to draw, and its main tables."""
    parts = [
        result_heading(result.analysis.name, result.engine, FIGURES[result.analysis.type], result.model.units)
    ]
    with suppress(InputError):
        parts.append(_picture(result.plot(), "The result"))
    return cell("\n".join(parts), result.warnings, result.tables())


def _picture(figure: Figure, alt: str) -> str:
    encoded = base64.b64encode(png(figure, dpi=90)).decode()
    return f'<img alt="{alt}" style="max-width: 100%" src="data:image/png;base64,{encoded}">'


def _contents(model: Model) -> str:
    parts = [f"<h4>{escape(model.title or 'Model')}</h4>"]
    try:
        mesh = build_mesh(model)
    except ModelError as fault:
        return f"{parts[0]}\n<p><b>Error:</b> {escape(str(fault))}</p>"
    labels = Labels(model.units, Translator())
    facts = model_facts(mesh, labels)
    if model.analyses:
        facts["Analyses"] = ", ".join(f"{one.name} ({one.type})" for one in model.analyses)
    lines = [f"<b>{escape(name)}:</b> {escape(text)}" for name, text in facts.items()]
    parts.append(f"<p>{'<br>'.join(lines)}</p>")
    if mesh.nodes:
        parts.append(_picture(plot_mesh(mesh, labels), "The building"))
    for table, side in ((level_table(mesh, labels), "right"), (input_table(mesh, labels), "left")):
        if len(table):
            html = table.to_html(index=False, float_format="{:.6g}".format, max_rows=40, border=0)
            parts.append(re.sub(r"<(t[dh])>", rf'<\1 style="text-align: {side}; padding: 2px 8px">', html))
    return "\n".join(parts)
