"""The report of a cross-check."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from markupsafe import Markup

from osmodel.checking.rows import DIFFERS, UNCHECKED
from osmodel.constants import STANDARD_GRAVITY
from osmodel.errors import OsmodelError
from osmodel.mesh.build import build_mesh
from osmodel.report import history_plots, model_tables
from osmodel.report.building import plot_mesh
from osmodel.report.check_tables import CONTACT_MARK, CheckTables
from osmodel.report.diagram_plots import structures
from osmodel.report.labels import Labels
from osmodel.report.overlay import Overlay, directions, level_figures
from osmodel.report.page import Page, Verdict, figure, table
from osmodel.report.plots import Plots
from osmodel.report.profile_plots import plot_profiles
from osmodel.results.history import HistoryResult
from osmodel.results.modal import ModalResult
from osmodel.results.result import ResponseResult
from osmodel.results.spectral import SpectralResult
from osmodel.results.tolerances import FLOOR

if TYPE_CHECKING:
    from osmodel.checking import CrossCheck

_MOST_FAILURES, _MOST_ROWS, _MOST_MODES, _MOST_DIAGRAMS = 25, 5000, 12, 4
_MOST_COLUMNS = 7
"""What fits across a sheet of paper in Spanish. A browser shrinks the whole report to fit a wider table."""
_MODAL_FRACTIONS = ("damping", "mass_x", "mass_y", "mass_rz")
_LEFT_OUT = ("levels", "planes", "cases", "modes", "member_ranges")
"""Of a result's tables, those that are shown in part, or are too long to attach."""
_NOTE = Markup('<p class="note">{}</p>')
_LEVEL_COLUMNS = ("ux", "uy", "rz", "drift_x", "drift_y", "shear_x", "shear_y", "ax", "ay")


def render(check: "CrossCheck", lang: str) -> str:
    """Return the report as HTML."""
    page = Page("cross_check", lang=lang, catalogues=["plots"])
    _, rows = page.translate, check._rows
    labels = Labels(check.model.units, _)
    results = [result for pair in check.results.values() for result in pair.values()]
    mesh = results[0]._mesh if results else build_mesh(check.model)
    tables, failures = CheckTables(check._sides, labels), check._having(DIFFERS)
    compared = [row for row in rows if row.verdict != UNCHECKED]
    headline, *notes = check._statements(_)
    ran = {name: pair for name, pair in check.results.items() if pair}
    firsts = {name: next(iter(pair.values())) for name, pair in ran.items()}
    one_model = all(result.model == check.model for result in results)
    if not one_model:
        notes.append(_("The two results come from different models. The first is described here."))
    return page.render(
        title=_("Cross-check report"),
        subtitle=check.model.title,
        verdict=Verdict(check.agree or (False if failures else None), headline, notes),
        warnings=[_.message(text) for text in check.warnings],
        two_engines=one_model and "first" not in check._sides and bool(compared),
        contact_mark=CONTACT_MARK * any(row.depends_on_contact for row in rows),
        overview=tables.overview(rows),
        building=plot_mesh(mesh, labels),
        facts=model_tables.model_facts(mesh, labels),
        levels=model_tables.level_table(mesh, labels),
        inputs=model_tables.input_table(mesh, labels),
        records={name: parts for name, result in firsts.items() if (parts := list(_record(result, labels)))},
        analyses=[(name, _facts(pair, labels), list(_response(pair, labels))) for name, pair in ran.items()],
        floor=f"{100 * FLOOR:g}",
        failures=failures and tables.listed(failures[:_MOST_FAILURES]),
        failures_left=max(len(failures) - _MOST_FAILURES, 0),
        summaries=[
            tables.summary([row for row in compared if row.analysis == name], name)
            for name in dict.fromkeys(row.analysis for row in compared)
        ],
        every_row=tables.listed(sorted(compared, key=lambda row: row.verdict != DIFFERS)[:_MOST_ROWS]),
        count=len(compared),
        shown=min(len(compared), _MOST_ROWS),
        reasons=[_.message(reason) for reason in tables.notes],
        twins={name: parts for name, result in firsts.items() if (parts := list(_twin(result, labels)))},
    )


def _facts(pair: dict[str, Any], labels: Labels) -> dict[str, str]:
    _, first = labels.translate, next(iter(pair.values()))
    facts = {_("Settings"): model_tables.settings(first.analysis)}
    for side, result in pair.items():
        if isinstance(result, HistoryResult):
            step = (result.time[1] - result.time[0]) / result.substeps
            facts[labels.side(side)] = _(
                "mean step {step} s ({count} in each of the record's)",
                step=f"{step:.3g}",
                count=f"{result.substeps:.3g}",
            )
    return facts


def _record(result: Any, labels: Labels) -> Iterator[Markup]:
    """Yield the ground motion as it was applied: scaled, cut and padded."""
    axes = [axis for axis in "xyz" if isinstance(result, HistoryResult) and getattr(result.analysis, axis)]
    if not axes:
        return
    _, analysis, time, ground = labels.translate, result.analysis, result.time, result.series("ground")
    in_g = labels.units.metres / STANDARD_GRAVITY
    lines = [
        (
            *(axis.upper(), model_tables.source(getattr(analysis, axis)), float(analysis.scale)),
            *(time[1] - time[0], time[-1], in_g * ground[f"a{axis}"].abs().max()),
        )
        for axis in axes
    ]
    headings = ("Direction", "Record", "Scale", "Step (s)", "Duration (s)", "Peak acceleration (g)")
    yield table(pd.DataFrame(lines, columns=list(map(_, headings))), index=False)
    traces = [[history_plots.Trace("ground", f"a{axis}")] for axis in axes]
    drawing = history_plots.plot_series(Overlay([result], [result.engine], labels), traces)
    yield figure(drawing, _("The ground's acceleration, as it was applied."))


def _response(pair: dict[str, Any], labels: Labels) -> Iterator[Markup]:
    """Yield each plot that fits an analysis, with both results on it, and then the first one's figures."""
    _, (side, first) = labels.translate, next(iter(pair.items()))
    plots = Plots(*pair.values(), names=list(pair), translate=_)
    captions = {
        "modes": "Mode shapes, with each mode's effective mass.",
        "capacity": "Capacity curves of the building and of its storeys.",
        "history": "Histories. Displacements are relative to the ground, and accelerations are absolute.",
        "profiles": "Profiles over the height.",
        "hysteresis": "Hysteresis loops of the devices that work hardest.",
        "orbits": "Paths in plan of the isolators that move most and least.",
        "normal_force": "Normal force on the isolators that unload most.",
        "uplift": "Uplift of the isolators that lift most.",
        "impacts": "Force on the stops that are struck hardest.",
        "energy": "Energy balance, in motion relative to the ground.",
    }
    for name in plots._fitting():
        if name in captions:
            yield figure(getattr(plots, name)(), _(captions[name]))
        elif name == "diagrams":
            for structure in list(structures(first._mesh))[:_MOST_DIAGRAMS]:
                yield figure(
                    plots.diagrams(structure), _("Shear and moment. Moments are on the side in tension.")
                )
    yield from _tables(first, side, labels)


def _tables(first: Any, side: str, labels: Labels) -> Iterator[Markup]:
    """Yield a result's own figures, without the columns that hold nothing."""
    _, shown = labels.translate, {}
    if isinstance(first, ModalResult):
        shown["modes"] = first.modes.head(_MOST_MODES).round(dict.fromkeys(_MODAL_FRACTIONS, 4))
    elif isinstance(first, ResponseResult):
        found = first.tables()
        shown["levels"] = level_figures(first).filter(_LEVEL_COLUMNS)
        shown |= {name: found[name] for name in found if name not in _LEFT_OUT}
    for name, frame in shown.items():
        frame = frame.loc[:, frame.notna().any() & (frame != 0).any()]
        if not frame.size:
            continue
        parts = np.array_split(np.arange(frame.shape[1]), math.ceil(frame.shape[1] / _MOST_COLUMNS))
        for number, part in enumerate(parts):
            caption = "" if number else f"{labels.name(name)} ({labels.side(side)})"
            yield table(_headed(frame.iloc[:, part], labels), caption)
        if name == "residuals":
            yield _NOTE.format(_("Residuals mean little unless the remaining swing is far smaller."))


def _twin(result: Any, labels: Labels) -> Iterator[Markup]:
    """Yield an isolated building's response beside that of its fixed-base twin."""
    from osmodel.isolation import against_fixed

    model, analysis, _ = result.model, result.analysis, labels.translate
    shaken = isinstance(result, SpectralResult) or (
        isinstance(result, HistoryResult) and (analysis.x or analysis.y)
    )
    if not (shaken and model.isolators and model.storeys):
        return
    try:
        pair = against_fixed(model, analysis)
        found = pair.peaks
    except OsmodelError as fault:
        yield _NOTE.format(
            _.marked(f"{_('The fixed-base twin could not be analysed')}: {_.message(str(fault))}")
        )
        return
    for warning in pair.fixed.warnings:
        yield _NOTE.format(_.marked(f"{labels.side('fixed')}: {_.message(warning)}"))
    kinds = [kind for kind in ("drift_", "shear_", "a") if f"{kind}x" in pair.fixed.levels]
    columns = [f"{kind}{axis}" for axis in directions(pair.fixed.levels, "u") for kind in kinds]
    overlay = Overlay([pair.isolated, pair.fixed], ["isolated", "fixed"], labels)
    yield figure(plot_profiles(overlay, columns, across=len(kinds)), _("Profiles over the height."))
    # An isolation level has no twin, so its own shear and acceleration are left out of both peaks.
    peaks = found.dropna(subset=["isolated", "fixed"]).abs().groupby("quantity", sort=False).max()
    peaks["ratio"] = peaks["isolated"] / peaks["fixed"].replace(0, np.nan)
    headings = {"isolated": labels.side("isolated"), "fixed": labels.side("fixed"), "ratio": _("Ratio")}
    peaks = peaks.rename(index=labels.heading, columns=headings).rename_axis(_("Quantity"))
    yield table(peaks, _("Greatest values over the levels that both have"))


def _headed(frame: pd.DataFrame, labels: Labels) -> pd.DataFrame:
    if "end" in frame.index.names:
        frame = frame.rename(index=labels.translate, level="end")
    return frame.rename(columns=labels.heading).rename_axis([labels.name(name) for name in frame.index.names])
