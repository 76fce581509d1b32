"""The rows of a cross-check as the tables of its report."""

import math
import re
from collections.abc import Sequence

import pandas as pd
from markupsafe import Markup

from osmodel.checking.rows import AGREES, DIFFERS, ENERGY, UNCHECKED, Digest, Row, digests
from osmodel.report.labels import Labels
from osmodel.report.page import table

_MARKS = {AGREES: "pass", DIFFERS: "fail", UNCHECKED: ""}
CONTACT_MARK = "†"
_TABLES_OF_NAMES = ("levels", "planes", "dampers", "stops", "members")
"""Their places are the user's own names, which are never translated."""
_MEMBER_WORD = re.compile(r"(?<=, )(start|end|gravity)(?=(, gravity)?$)")


class CheckTables:
    """Tables of rows in one language. `notes` numbers the reasons that they have cited."""

    def __init__(self, sides: Sequence[str], labels: Labels) -> None:
        self._labels, self._sides = labels, [labels.side(side) for side in sides]
        self.notes: dict[str, int] = {}

    def overview(self, rows: Sequence[Row]) -> Markup:
        """Return a line for each analysis."""
        _, lines, marks = self._labels.translate, [], []
        for name in dict.fromkeys(row.analysis for row in rows):
            own = [row for row in rows if row.analysis == name and row.verdict != UNCHECKED]
            worst = max(own, key=lambda row: row.share, default=None)
            verdict = worst.verdict if worst else UNCHECKED
            figures = (self._marked(worst), *_per_cent(worst)) if worst else ("", math.nan, math.nan)
            lines.append((name, len(own), *figures, _(verdict)))
            marks.append(_MARKS[verdict])
        headings = ("Analysis", "Comparisons", "Most demanding", "Difference (%)", "Tolerance (%)", "Verdict")
        return table(pd.DataFrame(lines, columns=list(map(_, headings))), index=False, marks=marks)

    def summary(self, rows: Sequence[Row], caption: str) -> Markup:
        """Return a line for each quantity of one analysis, those that differ first."""
        _, lines = self._labels.translate, []
        found = sorted(digests(rows), key=lambda digest: digest.verdict != DIFFERS)
        notes: dict[str, dict[int, None]] = {}
        for row in rows:
            notes.setdefault(row.subject, {})[self._note(row)] = None
        for one in found:
            lines.append(
                (
                    self._marked(one),
                    one.first,
                    one.second,
                    self._place(one.quantity, one.place),
                    _beside(one.difference, one.tolerance),
                    _beside(one.history_difference, one.history_tolerance),
                    ", ".join(map(str, notes[one.quantity])),
                    _(one.verdict),
                )
            )
        rest = ("Worst at", "Difference / tolerance (%)", "Whole history (%)", "Note", "Verdict")
        frame = pd.DataFrame(lines, columns=[_("Quantity"), *self._sides, *map(_, rest)])
        if not any(row.whole for row in rows):
            frame = frame.drop(columns=_("Whole history (%)"))
        return table(frame, caption, index=False, marks=[_MARKS[one.verdict] for one in found])

    def listed(self, rows: Sequence[Row], caption: str = "") -> Markup:
        """Return a line for each row."""
        _ = self._labels.translate
        lines = [
            (
                *(row.analysis, self._marked(row), self._place(row.subject, row.place)),
                *(row.first, row.second, *_per_cent(row), self._note(row), _(row.verdict)),
            )
            for row in rows
        ]
        before, after = (
            ("Analysis", "Quantity", "Place"),
            ("Difference (%)", "Tolerance (%)", "Note", "Verdict"),
        )
        frame = pd.DataFrame(lines, columns=[*map(_, before), *self._sides, *map(_, after)])
        return table(frame, caption, index=False, marks=[_MARKS[row.verdict] for row in rows])

    def _note(self, row: Row) -> int:
        return self.notes.setdefault(row.reason, len(self.notes) + 1)

    def _marked(self, row: Row | Digest) -> str:
        return self._quantity(row.quantity) + f"\u00a0{CONTACT_MARK}" * row.depends_on_contact

    def _quantity(self, quantity: str) -> str:
        labels, (subject, _, remark) = self._labels, quantity.partition(" (")
        owner, _, column = subject.partition(" ")
        # Tables have plural names; anything else is the name of a quantity that stands alone.
        in_table = owner.endswith("s") and column not in ("", "matrix") and " " not in column
        name = f"{labels.name(owner)}: {labels.heading(column)}" if in_table else labels.heading(subject)
        if found := re.fullmatch(r"worst of (\d+)\)", remark):
            return f"{name}, {labels.translate('worst of {count}', count=found[1])}"
        return f"{name}, {labels.translate(remark[:-1])}" if remark else name

    def _place(self, subject: str, place: str) -> str:
        if subject == ENERGY:
            return self._labels.side(place)
        found = re.fullmatch(r"(modes?|isolator) ([\d-]+)", place)
        if found and not subject.startswith(_TABLES_OF_NAMES):
            return f"{self._labels.name(found[1])} {found[2]}"
        if subject.startswith("members"):
            return _MEMBER_WORD.sub(lambda word: self._labels.translate(word[0]), place)
        return place


def _decimals(tolerance: float) -> int:
    return 2 if tolerance > 1e-3 else 4


def _per_cent(row: Row) -> tuple[float, float]:
    return round(100 * row.difference, _decimals(row.tolerance)), 100 * row.tolerance


def _beside(difference: float, tolerance: float) -> str:
    if math.isnan(tolerance):
        return ""
    return f"{100 * difference:.{_decimals(tolerance)}f}\u00a0/\u00a0{100 * tolerance:g}"
