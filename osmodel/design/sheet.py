"""The sheet that a design is written on as it goes: steps, limits, tables and notes.

Each entry has a key in `terms.toml`, which holds its words, its unit and its clause in each code.
"""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, Literal

from osmodel.model.units import Units

Verdict = Literal["passes", "fails", "not checked"]

_SYMBOL = re.compile(r"[^\W\d²³⁴][^\W²³⁴]*′?")
_COLUMNS = {"ASCE 7-16": "asce", "E.031": "e031", "FEMA 450": "book"}
_ROUND_OFF = 1e-9


@cache
def terms() -> dict[str, dict[str, Any]]:
    """Return every term by its key."""
    return tomllib.loads(Path(__file__).with_name("terms.toml").read_text(encoding="utf-8"))


@dataclass(frozen=True, kw_only=True)
class Entry:
    """A line of a calculation. `support` says how far its `clause` can be trusted."""

    key: str
    label: str
    unit: str
    clause: str
    support: str

    @property
    def symbol(self) -> str:
        return self.key.partition(":")[0]


@dataclass(frozen=True, kw_only=True)
class Step(Entry):
    value: float
    formula: str
    numbers: str
    """The formula with the value of each symbol in its place."""


@dataclass(frozen=True, kw_only=True)
class Check(Entry):
    demand: float | None
    capacity: float | None
    verdict: Verdict
    condition: bool
    """It is a condition of the method's use, rather than a limit on the design."""
    remedy: str


@dataclass(frozen=True, kw_only=True)
class Table(Entry):
    columns: tuple[tuple[Entry, list[Any]], ...]


@dataclass
class Section:
    """Entries under one heading. `case` has words of ours, such as "lower bound"; `name` is the user's."""

    key: str
    title: str
    case: tuple[str, ...]
    name: str
    entries: list[Entry] = field(default_factory=list)


class Sheet:
    """A calculation in progress. A formula may use the symbol of any earlier step."""

    def __init__(self, units: Units, code: str = "FEMA 450") -> None:
        self.units, self.code = units, code
        self.sections: list[Section] = []
        self._symbols = {"g": units.gravity}
        self._trial = False

    def scratch(self) -> "Sheet":
        """Return an empty sheet, for a trial of which only the verdicts matter."""
        trial = Sheet(self.units, self.code)
        trial._trial = True
        trial.section("bearing")
        return trial

    def section(self, key: str, *case: str, name: str = "") -> None:
        self.sections.append(Section(key.partition(":")[0], terms()[key]["text"], case, name))

    def let(self, **symbols: float) -> None:
        """Give formulas some values that are shown elsewhere."""
        self._symbols |= symbols

    def step(self, key: str, value: float, formula: str = "") -> float:
        """Write down a value, and return it."""
        if self._trial:
            return float(value)
        numbers = "" if "Σ" in formula else _SYMBOL.sub(lambda found: self._number(found[0]), formula)
        step = Step(**self._entry(key), value=float(value), formula=formula, numbers=numbers)
        self._symbols[step.symbol] = step.value
        self.sections[-1].entries.append(step)
        return step.value

    def limit(self, key: str, demand: float | None, capacity: float | None) -> None:
        """Write down that `demand` may not exceed `capacity`. Without either, it is not checked."""
        holds = (
            None if demand is None or capacity is None else demand <= capacity + _ROUND_OFF * abs(capacity)
        )
        self._check(key, holds, demand, capacity)

    def require(self, key: str, holds: bool | None) -> None:
        """Write down a requirement that has no figures; None is not checked."""
        self._check(key, holds, None, None)

    def table(self, key: str, columns: Mapping[str, Sequence[Any] | Any]) -> None:
        listed = tuple((Entry(**self._entry(name)), list(values)) for name, values in columns.items())
        self.sections[-1].entries.append(Table(**self._entry(key), columns=listed))

    def note(self, key: str) -> None:
        self.sections[-1].entries.append(Entry(**self._entry(key)))

    @property
    def failures(self) -> list[Check]:
        checks = (entry for section in self.sections for entry in section.entries if isinstance(entry, Check))
        return [check for check in checks if check.verdict == "fails"]

    def _check(self, key: str, holds: bool | None, demand: float | None, capacity: float | None) -> None:
        term = terms()[key]
        verdict: Verdict = "not checked" if holds is None else "passes" if holds else "fails"
        remedy = {"not checked": term.get("needs", ""), "fails": term.get("remedy", ""), "passes": ""}[
            verdict
        ]
        check = Check(
            **self._entry(key),
            demand=None if demand is None else float(demand),
            capacity=None if capacity is None else float(capacity),
            verdict=verdict,
            condition=key.startswith("use."),
            remedy=remedy,
        )
        self.sections[-1].entries.append(check)

    def _number(self, symbol: str) -> str:
        if symbol not in self._symbols:
            return symbol
        value = self._symbols[symbol]
        shown = f"{value:.0f}" if 1e4 <= abs(value) < 1e12 else f"{value:.5g}"
        return f"({shown})" if value < 0 else shown

    def _entry(self, key: str) -> dict[str, Any]:
        term, units = terms()[key], self.units
        unit = term.get("unit", "").replace("F", "{0}").replace("L", "{1}").format(units.force, units.length)
        clause, support = self._source(term)
        return {"key": key, "label": term["text"], "unit": unit, "clause": clause, "support": support}

    def _source(self, term: Mapping[str, Any]) -> tuple[str, str]:
        """Return the clause of the sheet's own code; failing that ours, the textbook's or E.031's."""
        for column in (_COLUMNS[self.code], *(() if term.get("own") else ("book", "e031"))):
            if clause := term.get(column):
                number, mark = clause.rstrip("*?"), clause[-1]
                if column == "book":
                    return f"Aguiar, {number}", "textbook"
                usual = "code text" if column == "e031" else "secondary sources"
                support = {"*": "secondary sources", "?": "unverified"}.get(mark, usual)
                return f"{'E.031' if column == 'e031' else 'ASCE 7-16'}, {number}", support
        return ("osmodel", "own rule") if term.get("own") else ("", "")
