"""The calculation report of a design."""

import re
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from markupsafe import Markup, escape

from osmodel import files
from osmodel.codes.coded import CodeSpectrum
from osmodel.design.calculation import Calculation
from osmodel.design.outcome import DesignResult
from osmodel.design.sheet import Check, Entry, Section, Step, Table
from osmodel.files import report_path
from osmodel.report import design_plots
from osmodel.report.language import Translator
from osmodel.report.page import Page, Verdict, number

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MARKS = {"secondary sources": " †", "unverified": " ‡"}
_SOURCES = {
    "code text": "The code's own text",
    "secondary sources": "Secondary sources: other implementations of the code, not its text. Marked †.",
    "unverified": "Not checked against any source. Marked ‡: compare them with your copy of the code.",
    "textbook": "Aguiar et al., Aisladores de base elastoméricos y FPS, chapters 9 and 10",
    "own rule": "Rules of osmodel, where the sources are silent or less safe",
}
_WORDED = ("bound", "direction", "piers")
"""The columns whose cells are our words, not the user's."""
_IN_THE_TITLE = ("target", "governing", "spectrum", "means")
_OUTCOMES = ("storeys", "schedule", "comparison")
"""The tables that the top of the page links to."""
_FOLDED = ("torsion:table", "modes")
_CLAUSE_WORD = re.compile(r"\b(?:eqs?\.|(?:table|step|chapter|annex|corrected|and|to|from)\b)")


def write_report(calculation: Calculation, path: files.PathLike, lang: str) -> Path:
    """Write the report of a design, or of one bearing."""
    return files.write_text(
        report_path(path), render(calculation, Page("design", lang=lang, catalogues=["cross_check"]))
    )


def render(calculation: Calculation, page: Page) -> str:
    _, units = page.translate, calculation._sheet.units
    result = calculation if isinstance(calculation, DesignResult) else None
    return page.render(
        title=_("Design of the isolation" if result else "Check of a bearing"),
        subtitle=result.model.title if result else "",
        verdict=verdict(calculation, _),
        warnings=[_.message(warning) for warning in calculation.warnings],
        facts=_facts(result, _) if result else {},
        units=units,
        sections=[
            {
                "heading": _heading(section, _),
                "blocks": _blocks(section),
                "outcome": any(entry.key in _OUTCOMES for entry in section.entries),
                "figure": _figure(calculation, section, _),
            }
            for section in calculation._sheet.sections
        ],
        sources=_sources(calculation, _),
        given=_given(result) if result else "",
        clause=lambda entry: _clause(entry, _),
        typeset=_typeset,
        worded=_WORDED,
        folded=_FOLDED,
    )


def verdict(calculation: Calculation, _: Translator) -> Verdict:
    """Return the outcome, with a line for each limit that fails and each that is not checked."""
    checks = list(calculation._entries(Check))
    failed, unchecked = [], {}
    for section, check in checks:
        if check.verdict == "fails":
            figures = ""
            if check.demand is not None:
                sizes = {
                    "demand": number(check.demand),
                    "capacity": f"{number(check.capacity)} {check.unit}".strip(),
                }
                figures = f": {_('{demand} against {capacity}', **sizes)}"
            kind = _("Outside the method's range" if check.condition else "Fails")
            failed.append(f"{kind}. {_heading(section, _)}. {_(check.label)}{figures}. {_(check.remedy)}")
        elif check.verdict == "not checked":
            unchecked[check.key] = f"{_('Not checked')}. {_(check.label)}. {_(check.remedy)}"
    notes = [*failed, *unchecked.values()]
    if failed:
        return Verdict(False, _("The design fails"), notes)
    if unchecked:
        return Verdict(None, _("No limit fails, but some are not checked"), notes)
    return Verdict(True, _("Every limit is met"))


def _heading(section: Section, _: Translator) -> str:
    case = ", ".join(_(word) for word in section.case if word not in _IN_THE_TITLE)
    return f"{_(section.title)} {section.name}".strip() + (f": {case}" if case else "")


def _blocks(section: Section) -> list[tuple[str, list[Entry]]]:
    kinds = {Step: "steps", Check: "checks", Table: "tables", Entry: "notes"}
    return [(kinds[kind], list(entries)) for kind, entries in groupby(section.entries, type)]


def _clause(entry: Entry, _: Translator) -> str:
    return _CLAUSE_WORD.sub(lambda word: _(word[0]), entry.clause) + _MARKS.get(entry.support, "")


def _typeset(text: str) -> Markup:
    """Return a formula with its subscripts lowered, which breaks at a product and never inside a number."""
    lowered = re.sub(r"(?<=\w)_([^\W_²³⁴]+)", r"<sub>\1</sub>", str(escape(text)))
    return Markup(lowered.replace("·", "·<wbr>"))


def _sources(calculation: Calculation, _: Translator) -> dict[str, str]:
    found: dict[str, dict[str, dict[str, None]]] = {support: {} for support in _SOURCES}
    for _section, entry in calculation._entries(Entry):
        if entry.support == "own rule":
            if isinstance(entry, Step | Check):
                found[entry.support].setdefault("", {})[_(entry.label)] = None
        elif entry.support:
            document, _comma, clause = _clause(entry, _).rstrip(" †‡").partition(", ")
            found[entry.support].setdefault(f"{document}: ", {})[clause] = None
    return {
        _(_SOURCES[support]): ". ".join(name + "; ".join(clauses) for name, clauses in documents.items())
        for support, documents in found.items()
        if documents
    }


def _facts(result: DesignResult, _: Translator) -> dict[str, str]:
    design = result._given.design
    assert design
    spectrum, site = result._given.spectra[design.spectrum], design.spectrum
    if isinstance(spectrum, CodeSpectrum):
        listed = ", ".join(f"{key} = {number(value)}" for key, value in spectrum.parameters["value"].items())
        site = f"{spectrum.title}: {listed}"
    return {
        _("Code"): design.code if design.type == "building" else f"FEMA 450, AASHTO 2000 ({_('Bridge')})",
        _("Spectrum"): site,
        _("Bounds"): _(design.bounds if isinstance(design.bounds, str) else "given"),
    }


def _given(result: DesignResult) -> str:
    import tomli_w

    design = result._given.to_dict()["design"]
    for pair in design.get("histories", {}).get("pairs", ()):
        for motion in (pair["x"], pair["y"]):
            motion.pop("values", None)
            motion |= {"file": Path(motion["file"]).name} if "file" in motion else {}
    return tomli_w.dumps({"design": design})


def _figure(calculation: Calculation, section: Section, _: Translator) -> "tuple[Figure, str] | None":
    keys = {entry.key for entry in section.entries}
    if "schedule" in keys:
        return design_plots.plot_bearings(calculation), _(
            "The bearings in plan, with the greatest load on each"
        )
    if "comparison" in keys:
        caption = "The furthest that each pair moves a bearing, the mean, and the static total displacement"
        return design_plots.plot_pairs(calculation, _), _(caption)
    return None
