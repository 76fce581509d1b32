"""The rows of a cross-check: one quantity at one place, and its verdict."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from osmodel.results.differences import differences, feels_contact
from osmodel.results.hinges import departures
from osmodel.results.history import HistoryResult
from osmodel.results.result import ResponseResult, Result
from osmodel.results.tolerances import energy_tolerance

AGREES, DIFFERS, UNCHECKED = "agrees", "differs", "not checked"
ENERGY = "energy closing error"

_SET_STEP = (
    "The analysis sets substeps = {}, so the step was not refined and may be too long. "
    "Leave 'substeps' out, and each engine finds a converged step."
)


class Row(NamedTuple):
    analysis: str
    quantity: str
    place: str
    first: float
    second: float
    difference: float
    """A fraction of the larger value, or of its floor."""
    tolerance: float
    reason: str
    """Why the tolerance is what it is; or why the analysis was not checked."""
    verdict: str
    cause: str = ""
    """For a row that differs, what is known that could explain it."""
    depends_on_contact: bool = False
    """Whether it follows the stiffness of a stop that was struck, or of a bearing that landed."""

    @property
    def subject(self) -> str:
        """The quantity without its remark in brackets, such as "levels ux"."""
        return self.quantity.partition(" (")[0]

    @property
    def whole(self) -> bool:
        """Whether it compares two whole histories, and not two figures."""
        return "(whole history" in self.quantity

    @property
    def share(self) -> float:
        """How much of the tolerance the difference takes."""
        return math.inf if math.isnan(self.difference) else self.difference / self.tolerance


def unchecked(analysis: str, reason: str) -> Row:
    """Return the one row of an analysis that was not cross-checked."""
    return Row(analysis, "all", "", math.nan, math.nan, math.nan, math.nan, reason, UNCHECKED)


def compared(first: Result, second: Result, sides: Sequence[str], doubts: Sequence[str]) -> list[Row]:
    """Return the rows for two results. `doubts` says where an engine has left the model's stated laws."""
    name = first.analysis.name
    across = [r for r in (first, second) if isinstance(r, ResponseResult) and first.engine != second.engine]
    members = [text for result in across for text in departures(result._mesh, result._figures.hinges)]
    cause = " ".join(dict.fromkeys([*members, *doubts, *_step_causes(first), *_step_causes(second)]))
    struck = _strikes(first) or _strikes(second)
    rows = [
        _judged(Row(name, found.quantity, place, a, b, gap, *found.tolerance, AGREES), cause)._replace(
            depends_on_contact=struck and feels_contact(found.quantity)
        )
        for found in differences(first, second)
        for place, a, b, gap in zip(
            found.places, found.first.tolist(), found.second.tolist(), found.relative.tolist(), strict=True
        )
        # What the model cannot have, such as a planar model's twist, is no evidence of agreement.
        if not (math.isnan(a) and math.isnan(b)) and not (a == b == 0)
    ]
    if not rows:
        return [unchecked(name, "The results hold no figure that can be compared.")]
    for position, result in enumerate((first, second)):
        if isinstance(result, HistoryResult):
            error = result.energy.error
            a, b = (math.nan, error) if position else (error, math.nan)
            row = Row(name, ENERGY, sides[position], a, b, error, *energy_tolerance(result._mesh), AGREES)
            rows.append(_judged(row, " ".join(_step_causes(result))))
    return rows


def _judged(row: Row, cause: str) -> Row:
    return row if row.share <= 1 else row._replace(verdict=DIFFERS, cause=cause)


def _strikes(result: Result) -> bool:
    """Return whether a stop is struck or a slider lifts, in a history or in one that an envelope combines."""
    if not isinstance(result, HistoryResult):
        return any(map(_strikes, getattr(result, "_earthquakes", ())))
    return result._struck or bool(result._lifted(sliders=True))


def _step_causes(result: Result) -> Iterator[str]:
    if substeps := getattr(result.analysis, "substeps", None):
        yield _SET_STEP.format(substeps)


class Digest(NamedTuple):
    """All the rows of one quantity in one analysis."""

    analysis: str
    quantity: str
    first: float
    """The governing value: the greatest in size, or the least of minima. NaN if the rows do not hold it."""
    second: float
    difference: float
    """The worst at any place."""
    place: str
    tolerance: float
    history_difference: float
    history_tolerance: float
    verdict: str
    depends_on_contact: bool


def digests(rows: Sequence[Row]) -> list[Digest]:
    """Return a digest for each analysis and quantity that was compared, table by table."""
    tables: dict[tuple[str, str], dict[str, list[Row]]] = {}
    for row in rows:
        if row.verdict != UNCHECKED:
            table = tables.setdefault((row.analysis, row.subject.split()[0]), {})
            table.setdefault(row.subject, []).append(row)
    return [_digest(group) for table in tables.values() for group in table.values()]


def _digest(group: list[Row]) -> Digest:
    nothing = group[0]._replace(first=math.nan, second=math.nan, difference=math.nan, tolerance=math.nan)
    worst, whole = (
        max((row for row in group if row.whole == wanted), key=lambda row: row.share, default=nothing)
        for wanted in (False, True)
    )
    # A row with a remark holds an rms, or the worst of many places: neither is the governing value.
    plain = [row for row in group if row.quantity == row.subject]
    if worst.subject == ENERGY:
        governing = worst._replace(first=plain[0].first, second=plain[1].second)
    elif worst.subject.endswith("_min"):
        governing = min(plain, key=lambda row: row.first, default=nothing)
    else:
        governing = max(plain, key=lambda row: abs(row.first), default=nothing)
    return Digest(
        analysis=worst.analysis,
        quantity=worst.subject,
        first=governing.first,
        second=governing.second,
        difference=worst.difference,
        place=whole.place if worst is nothing else worst.place,
        tolerance=worst.tolerance,
        history_difference=whole.difference,
        history_tolerance=whole.tolerance,
        verdict=DIFFERS if any(row.verdict == DIFFERS for row in group) else AGREES,
        depends_on_contact=group[0].depends_on_contact,
    )
