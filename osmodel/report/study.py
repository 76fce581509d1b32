"""The report of a study."""

import itertools
import re
import warnings
from collections import defaultdict
from typing import TYPE_CHECKING, Any

import pandas as pd

from osmodel.errors import OsmodelWarning
from osmodel.report.language import Translator
from osmodel.report.page import Page, Verdict, number
from osmodel.report.study_plots import StudyPlots
from osmodel.studies.exceedance import grid_points
from osmodel.studies.peaks import PEAKS, unit
from osmodel.studies.percentiles import PERCENTS, percentile_table

if TYPE_CHECKING:
    from osmodel.studies.results import StudyResult

_MOST_POINTS = 4
"""Of a grid, how many points get plots of their own."""
_MOST_ROWS = 200
_COMBINATIONS = {
    "geometric_mean": "geometric mean of the components",
    "larger": "larger component",
    "srss": "SRSS of the components",
}


def study_report(result: "StudyResult", lang: str) -> str:
    """Return the page."""
    page = Page("study", lang=lang)
    _, study = page.translate, result.study
    plots = StudyPlots(result, _translate=_)
    points = (
        list(itertools.islice(grid_points(study, result.runs), _MOST_POINTS + 1)) if len(result.runs) else []
    )
    with warnings.catch_warnings(action="ignore", category=OsmodelWarning):
        shown = [
            _point(result, plots, *point, _) for point in (points if len(points) <= _MOST_POINTS else ())
        ]
    highest = (result.runs[study._ladder] == max(study._steps)).any()
    return page.render(
        title=_("Study"),
        subtitle=study.title or study.model.title,
        verdict=_verdict(result, _),
        warnings=[_.message(text) for text in result._manifest["warnings"]],
        facts=_facts(result, _),
        states=_limit_states(result, _),
        fragility=_fragility(result, _),
        points=shown,
        sweeps=[plots.sweep(name) for name in plots._main()] if study.vary and highest else [],
        audit=_audit(result, plots, _) if len(result.audit) else None,
        failures=_headed(result.failures.head(_MOST_ROWS), _),
        failed=len(result.failures),
        notes=[(_.message(text), count) for text, count in _warnings(result)],
        records=_records(result, _),
    )


def _verdict(result: "StudyResult", _: Translator) -> Verdict:
    doubts, count = result._doubts(_), len(result.runs)
    collapses = int(result.runs["status"].isin(result.study.collapse).sum())
    notes = [_("Runs with no answer that count as a collapse: {count}.", count=collapses)] * bool(collapses)
    if doubts:
        return Verdict(False, _("The results need attention"), [*doubts, *notes])
    if not len(result.audit):
        return Verdict(
            None, _("{count} runs are done, and none is audited on the other engine", count=count), notes
        )
    words = {"count": count, "audited": result.audit["run"].nunique()}
    return Verdict(
        True, _("{count} runs are done, and the engines agree on the {audited} audited", **words), notes
    )


def _facts(result: "StudyResult", _: Translator) -> list[tuple[str, str]]:
    study, steps = result.study, sorted(result.study._steps)
    by_intensity = "Multiple stripes" if study.stripes else "Incremental dynamic analysis"
    kind = "Scaled records" if study.scales else by_intensity
    listed = (
        number(steps) if len(steps) <= 12 else f"{number(steps[:3])} … {number(steps[-1])} ({len(steps)})"
    )
    way = study.intensity.combination
    combined = _(_COMBINATIONS[way]) if way in _COMBINATIONS else f"RotD{way[4:]}"
    facts = [
        (_("Model"), study.model.title),
        (_("Method"), _(kind)),
        (_("Engine"), study.engine),
        (_("Records"), str(len(result.records))),
        (_("Intensity"), study.intensity._label + f", {combined}" * ("y" in result.records)),
        (_("Scales") if study.scales else _("Intensities (g)"), listed),
        (_("Latin-hypercube samples"), f"{study.samples} ({_('seed')} {study.seed})" * bool(study.samples)),
        (_("Counted as a collapse"), ", ".join(study.collapse)),
        (_("Units"), f"{study.model.units.force}, {study.model.units.length}, s"),
    ]
    for one in study.vary:
        stated = one.model_dump(exclude={"key", "name", "relative"}, exclude_none=True)
        words = "; ".join(f"{_(key)} {number(value)}" for key, value in stated.items())
        facts.append(
            (one._column, f"{one.key}: " * bool(one.name) + words + f" ({_('factors')})" * one.relative)
        )
    for versions in result._manifest["versions"]:
        facts.append((_("Run with"), ", ".join(f"{name} {version}" for name, version in versions.items())))
    return [(name, value) for name, value in facts if value]


def _limit_states(result: "StudyResult", _: Translator) -> pd.DataFrame:
    exceeded, model = result.exceeded, result.study.model
    rows = [
        (
            state.name,
            f"{_(PEAKS[state.quantity].title)} > {number(state.limit)} {unit(state.quantity, model)}",
            int(exceeded[state.name].sum()),
        )
        for state in result.study.limit_states
    ]
    return pd.DataFrame(rows, columns=[_("Limit state"), _("Exceeded when"), _("Runs that exceed it")])


def _fragility(result: "StudyResult", _: Translator) -> pd.DataFrame:
    table = result.fragility().reset_index()
    shown = table[[*result.study._grid, "limit_state"]].copy()
    for name, heading in (("median", _("Median (g)")), ("dispersion", _("Dispersion β"))):
        shown[heading] = table[name]
        shown[f"{heading}, 95 %"] = [
            "–" if low != low else f"{low:.3g} – {high:.3g}".replace("inf", "∞")
            for low, high in zip(table[f"{name}_low"], table[f"{name}_high"], strict=True)
        ]
    counted = zip(table["exceeded"], table["observations"], strict=True)
    shown[_("Exceeded")] = [f"{part} / {whole}" for part, whole in counted]
    if table["note"].any():
        shown["note"] = [" ".join(map(_, note.splitlines())) for note in table["note"]]
    return _headed(shown, _)


def _point(
    result: "StudyResult", plots: StudyPlots, where: dict[str, Any], runs: pd.DataFrame, _: Translator
) -> dict[str, Any]:
    study, step = result.study, result.study._ladder
    columns = {}
    for name in plots._main():
        table = percentile_table(study, runs, name, PERCENTS, [step])
        rows = table[["p16", "p50", "p84"]].itertuples(index=False)
        columns[plots._label(name)] = [
            " / ".join(f"{value:.3g}" for value in row).replace("inf", "∞") for row in rows
        ]
    # The spectra of the middle step say more of the building in service than those of the last.
    finished = sorted(runs[step][runs["status"] == "ok"].unique())
    spectra = study.floor_spectra and finished
    return {
        "name": ", ".join(f"{name} = {number(value)}" for name, value in where.items()),
        "fragility": plots.fragility(where=where) if study.limit_states else None,
        "curves": plots.curves(where=where),
        "percentiles": _headed(table[["runs", "failed"]].assign(**columns).reset_index(), _),
        "spectra": plots.floor_spectra(at=finished[(len(finished) - 1) // 2], where=where)
        if spectra
        else None,
    }


def _audit(result: "StudyResult", plots: StudyPlots, _: Translator) -> dict[str, Any]:
    summary, table = result.audit_summary.reset_index(), result.audit
    shares = ["bias", "median", "p90", "largest", "tolerance"]
    summary[shares] = (100 * summary[shares].astype(float)).round(2)
    summary["quantity"] = [_(PEAKS[name].title) for name in summary["quantity"]]
    # Of each run, the quantity that uses most of its tolerance.
    use = (table["difference"].abs() / table["tolerance"]).fillna(-1)
    worst = (
        table.loc[use.sort_values(ascending=False, kind="stable").index]
        .drop_duplicates("run")
        .head(_MOST_ROWS)
    )
    marks = ["fail" if bad else "" for bad in worst["beyond"] | (worst["status"] != "ok")]
    worst = worst.assign(
        reason=worst["reason"].map(_),
        quantity=worst["quantity"].map(plots._label),
        difference=(100 * worst["difference"]).round(2),
    )
    return {
        "plot": plots.audit(),
        "summary": _headed(summary, _),
        "summary_marks": ["fail" if count else "" for count in summary["beyond"]],
        "runs": _headed(worst.loc[:, "record":"difference"], _),
        "marks": marks,
        "notes": [(f"{row.record} × {row.scale:.3g}", row.note) for row in worst.itertuples() if row.note],
    }


def _warnings(result: "StudyResult") -> list[tuple[str, int]]:
    """Return the last of each kind of warning, and how many there are that differ only in their numbers."""
    kinds = defaultdict(list)
    for text in result.runs["warnings"]:
        for line in text.splitlines():
            kinds[re.sub(r"\d[\d.e+-]*", "", line)].append(line)
    return sorted(((lines[-1], len(lines)) for lines in kinds.values()), key=lambda kind: -kind[1])[:12]


def _records(result: "StudyResult", _: Translator) -> pd.DataFrame:
    table, scales = result.records, result.runs.groupby("record")["scale"].max()
    table = table.assign(paired_by=table["paired_by"].map(_), checksum=table["checksum"].str[:8])
    table.insert(len(table.columns) - 1, _("Largest scale"), scales)
    return _headed(table.reset_index(), _)


_HEADINGS = {
    "run": "Run",
    "record": "Record",
    "scale": "Scale",
    "intensity": "Intensity (g)",
    "sample": "Sample",
    "status": "Status",
    "cause": "Cause",
    "limit_state": "Limit state",
    "note": "Note",
    "runs": "Runs",
    "failed": "Failed",
    "quantity": "Quantity",
    "reason": "Chosen as",
    "difference": "Difference (%)",
    "bias": "Mean, signed (%)",
    "median": "Median (%)",
    "p90": "Percentile 90 (%)",
    "largest": "Largest (%)",
    "tolerance": "Tolerance (%)",
    "beyond": "Beyond it",
    "crosses_limit": "Across a limit",
    "paired_by": "Paired by",
    "duration": "Length (s)",
    "checksum": "Checksum",
}


def _headed(table: pd.DataFrame, _: Translator) -> pd.DataFrame:
    return table.rename(columns=lambda name: _(_HEADINGS[name]) if name in _HEADINGS else name)
