"""The verification manual: every figure of every case, the books' errata, and the records' origins."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from osmodel.arrays import Floats
from osmodel.files import PathLike, report_path, write_text
from osmodel.report.language import Translator
from osmodel.report.page import Page, Verdict
from osmodel.verification.case import ROUND_OFF
from osmodel.verification.judging import HALF_UNIT, Comparison

if TYPE_CHECKING:
    from osmodel.verification.outcome import CaseOutcome, CheckOutcome, Verification

_ENGINES = {"opensees": "OpenSees", "statespace": "the state-space engine"}
_OUR_REASONS = (HALF_UNIT, ROUND_OFF.reason)
"""Any other is a case's own text, which is shown as it is written."""
_SHOWN = 6
"""How many entries of a list stand in a case's table. The rest fold out."""


@dataclass(frozen=True)
class _Row:
    """A check, as text."""

    outcome: "CheckOutcome"
    columns: list[list[str]]
    """Printed, expected, each engine and then each method, with a cell for each entry."""
    methods: list[str]
    entries: list[str]
    shown: list[int]
    errors: list[tuple[str, str, str, int]]
    """Against what, the error, its limit, and the number of that limit's reason."""
    notes: list[str]


def write_manual(verification: "Verification", path: PathLike, lang: str) -> Path:
    """Write the manual as one HTML file."""
    target, page = report_path(path), Page("manual", lang=lang)
    _ = page.translate
    in_order = sorted(verification.cases.values(), key=_place_in_book)
    cases = {name: [case for case in in_order if case.book == name] for name in verification._books}
    html = page.render(
        title=_("Verification manual"),
        subtitle=_("osmodel against the worked examples of its textbooks"),
        verdict=_verdict(verification, _),
        books=verification._books,
        records=verification._records,
        cases=cases,
        tallies={name: _tally(outcomes) for name, outcomes in cases.items()},
        tables={case.id: _table(case, _) for case in verification.cases.values()},
    )
    return write_text(target, html)


def _place_in_book(outcome: "CaseOutcome") -> list[int]:
    section = re.search(r"\d+(\.\d+)*", outcome.section)
    return [int(part) for part in section[0].split(".")] if section else []


def _verdict(verification: "Verification", _: Translator) -> Verdict:
    counts, notes = verification.counts, [_.message(verification.verdict)]
    if counts["failed"]:
        return Verdict(False, _("The verification fails"), notes)
    if counts["needs-record"]:
        return Verdict(None if verification.passed else False, _("Some cases lack their record"), notes)
    return Verdict(True, _("Every case passes"), notes)


def _tally(cases: list["CaseOutcome"]) -> Counter[str]:
    """Count the checks that passed by their status, and the others by their verdict."""
    checks = [check for case in cases for check in case.checks]
    return Counter(each.status if each.verdict == "passed" else each.verdict for each in checks)


def _table(case: "CaseOutcome", _: Translator) -> tuple[list[_Row], list[str]]:
    """Return a case's rows, and the reasons for its limits."""
    reasons: list[str] = []
    rows = [_row(check, reasons, _) for check in case.checks]
    return rows, [_(reason) if reason in _OUR_REASONS else reason for reason in reasons]


def _row(outcome: "CheckOutcome", reasons: list[str], _: Translator) -> _Row:
    check = outcome._check
    guide = next((each for each in (check.expected, check.printed) if each is not None), np.array(0.0))
    notes = [check.note]
    printed = check.printed
    if printed is not None and printed.shape != guide.shape:
        notes.append(f"{_('Printed')}: {', '.join(_cells(printed, 12))}.")
        printed = None
    for source, own in check.own.items():
        name = _(_ENGINES[source]) if source in _ENGINES else source
        if own.unsupported:
            notes.append(f"{_('Not computed by {name}', name=name)}: {own.unsupported}")
        elif own.expected is not None:
            cells = ", ".join(_cells(own.expected))
            notes.append(f"{_('Expected of {name}', name=name)}: {cells}. {own.note}")
        elif own.note:
            notes.append(f"{_('Of {name}', name=name)}: {own.note}")
    telling = guide if check.status != "erratum" or printed is None else np.nan_to_num(guide - printed)
    figures = [check.expected, *map(outcome.computed.get, (*_ENGINES, *check.methods))]
    columns = [_cells(printed, 12), *map(_cells, figures)]
    return _Row(
        outcome=outcome,
        columns=[cells or ["–"] * guide.size for cells in columns],
        methods=list(check.methods),
        entries=[",".join(str(at + 1) for at in place) for place in np.ndindex(guide.shape)],
        shown=sorted(np.argsort(-np.abs(telling).ravel(), kind="stable")[:_SHOWN].tolist()),
        errors=_errors(outcome.comparisons, reasons),
        notes=[note for note in notes if note],
    )


def _cells(values: Floats | None, digits: int = 7) -> list[str]:
    if values is None:
        return []
    # Round-off beside real values would only be noise to the eye.
    tidy = np.where(np.abs(values) < 1e-12 * np.abs(np.nan_to_num(values)).max(), 0.0, values) + 0.0
    return [_cell(value, digits) for value in tidy.ravel()]


def _cell(value: float, digits: int) -> str:
    if np.isnan(value):
        return "–"
    return f"{value:.0f}" if 10**digits <= abs(value) < 1e13 else f"{value:.{digits}g}"


def _errors(comparisons: tuple[Comparison, ...], reasons: list[str]) -> list[tuple[str, str, str, int]]:
    """Return, for each kind of comparison, the one with the largest error; a failed one comes first."""
    worst: dict[str, Comparison] = {}
    for each in sorted(comparisons, key=lambda each: (bool(each.fault), each.error)):
        if each.limit is None:
            kind = "apart"
        elif {each.source, each.target} == set(_ENGINES):
            kind = "engines"
        else:
            kind = each.target if each.target in ("expected", "printed") else "by hand"
        worst[kind] = each
    errors = []
    for kind in ("printed", "expected", "engines", "by hand", "apart"):
        if found := worst.get(kind):
            if found.reason not in reasons:
                reasons.append(found.reason)
            errors.append((kind, _share(found.error), _share(found.limit), reasons.index(found.reason) + 1))
    return errors


def _share(fraction: float | None) -> str:
    if fraction is None:
        return "–"
    if fraction >= 1e-4:
        return f"{float(f'{100 * fraction:.2g}'):g} %"
    return f"{fraction:.0e}".replace("e-0", "e-") if fraction >= 1e-14 else "0"
