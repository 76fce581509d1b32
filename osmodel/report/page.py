"""The HTML page that every report is: one file, which works offline and prints well.

A report is a template in `templates/`, a Spanish catalogue of the same name in `spanish/` (see
`language`), and a function that fills them:

    page = Page("bridge", lang=lang)
    _ = page.translate
    html = page.render(title=_("Bridge design"), subtitle=bridge.name, piers=table, loop=figure,
                       verdict=Verdict(passed, _("Every check passes"), notes))
    files.write_text(path, html)

with `templates/bridge.html` as

    {% extends "page.html" %}
    {% block content %}
    <h2>{{ _("Piers") }}</h2>
    {{ table(piers, caption=_("Forces in {unit}", unit="kN")) }}
    {{ figure(loop, _("Hysteresis loop")) }}
    <p>{{ 0.123456 | number }}</p>
    {% endblock %}

The page adds the heading, the verdict, `warnings` and the versions used. Everything is escaped. Styles to
use: `pass`, `fail` and `note` on any element, `<dl class="facts">`, and `<details>`.
"""

import base64
import numbers
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import TYPE_CHECKING, Any

import jinja2
from markupsafe import Markup

from osmodel.report.language import Translator
from osmodel.versions import versions

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_MOST_UNBROKEN = 8
"""A table with no more rows than this is printed on one page."""


@dataclass(frozen=True)
class Verdict:
    """The banner at the top of a page, already translated."""

    passed: bool | None
    """True is green and false is red. None is amber: nothing failed, but something was not checked."""
    headline: str
    notes: Sequence[str] = ()


class Page:
    """The report `name` in one language. `catalogues` names further Spanish catalogues that it draws on."""

    def __init__(self, name: str, *, lang: str = "en", catalogues: Sequence[str] = ()) -> None:
        self._name = name
        self.translate = Translator(lang, *catalogues, name)

    def render(
        self,
        *,
        title: str,
        subtitle: str = "",
        verdict: Verdict | None = None,
        warnings: Sequence[str] = (),
        **context: Any,
    ) -> str:
        """Return the HTML. The template sees `context`, `_`, `table`, `figure` and the filter `number`."""
        template = _environment().get_template(f"{self._name}.html")
        return template.render(
            context,
            _=self.translate,
            lang=self.translate.lang,
            title=title,
            subtitle=subtitle,
            verdict=verdict,
            warnings=warnings,
            versions=versions(),
            today=date.today().isoformat(),
        )


def number(value: object) -> str:
    """Return a table's cell as text: four significant figures, and a dash for nothing."""
    if value is None or value != value:
        return "–"
    if isinstance(value, tuple | list):
        return ", ".join(map(number, value))
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        real = float(value) + 0.0
        return f"{real:.0f}" if 1e3 <= abs(real) < 1e9 else f"{real:.4g}"
    return str(value)


def table(
    frame: "pd.DataFrame", caption: str = "", *, index: bool = True, marks: Sequence[str] = ()
) -> Markup:
    """Return a table as HTML, with its headings as they stand. `marks` has "pass", "fail" or "" per row."""
    flat = frame.reset_index(allow_duplicates=True) if index else frame
    return Markup(
        _environment()
        .get_template("table.html")
        .render(
            caption=caption,
            short=len(flat) <= _MOST_UNBROKEN,
            headings=list(flat.columns),
            numeric=[dtype.kind in "fiu" for dtype in flat.dtypes],
            rows=zip(flat.itertuples(index=False), list(marks) or [""] * len(flat), strict=True),
        )
    )


def figure(drawing: "Figure", caption: str) -> Markup:
    """Return a figure as HTML, with the picture inside it."""
    from osmodel.report.style import png

    return Markup(
        '<figure><img src="data:image/png;base64,{0}" alt="{1}" style="width:{2:.0f}px">'
        "<figcaption>{1}</figcaption></figure>"
    ).format(base64.b64encode(png(drawing, dpi=144)).decode(), caption, 96 * drawing.get_figwidth())


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("osmodel.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["number"] = number
    environment.globals.update(table=table, figure=figure)
    return environment
