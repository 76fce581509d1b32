"""A finished calculation, and its views."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from osmodel.design.sheet import Check, Entry, Section, Sheet, Step, Table
from osmodel.errors import InputError, suggest
from osmodel.files import PathLike
from osmodel.results.result import plain

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1
"""The version of the JSON document of a design."""

Kind = TypeVar("Kind", bound=Entry)
_STEP = ("symbol", "label", "formula", "numbers", "value", "unit", "clause", "support")
_CHECK = ("key", "label", "demand", "capacity", "unit", "verdict", "condition", "remedy", "clause", "support")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Calculation:
    """Steps and limits, in the model's units. Each belongs to a case, such as "lower bound" or a bearing."""

    warnings: tuple[str, ...] = ()
    """Those given while it was worked out."""
    _sheet: Sheet

    @property
    def passed(self) -> bool:
        """Whether no limit fails and the method is within its range. See also `complete`."""
        return not self._sheet.failures

    @property
    def complete(self) -> bool:
        """Whether every limit could be checked. `checks` says what each of the others needs."""
        return all(check.verdict != "not checked" for _, check in self._entries(Check))

    @property
    def steps(self) -> "pd.DataFrame":
        """A row a step: its formula, its numbers, its value and its clause."""
        import pandas as pd

        return pd.DataFrame(self._rows(Step, _STEP))

    @property
    def checks(self) -> "pd.DataFrame":
        """A row a limit: its demand, its capacity, and its verdict: "passes", "fails" or "not checked"."""
        import pandas as pd

        return pd.DataFrame(self._rows(Check, _CHECK))

    def value(self, symbol: str, *case: str) -> float:
        """Return the value of a step: `value("D_M", "lower bound")`. The case must single it out."""
        return self._one(Step, symbol, case).value

    def table(self, key: str, *case: str) -> "pd.DataFrame":
        """Return one of the calculation's tables: `table("loads")`."""
        import pandas as pd

        return pd.DataFrame({head.symbol: values for head, values in self._one(Table, key, case).columns})

    def to_dict(self) -> dict[str, Any]:
        """Return the calculation as plain JSON data."""
        tables = [
            _place(section)
            | {"key": table.symbol, "columns": {head.symbol: plain(cells) for head, cells in table.columns}}
            for section, table in self._entries(Table)
        ]
        units = self._sheet.units
        return {
            "format": FORMAT,
            "passed": self.passed,
            "complete": self.complete,
            "units": {"force": units.force, "length": units.length, "g": units.gravity},
            "warnings": list(self.warnings),
            "checks": self._rows(Check, _CHECK),
            "steps": self._rows(Step, _STEP),
            "tables": tables,
            "notes": [note.label for _, note in self._entries(Entry) if type(note) is Entry],
        }

    def report(self, path: PathLike, *, lang: str = "en") -> Path:
        """Write the calculation report as one HTML file, in English ("en") or Spanish ("es")."""
        from osmodel.report.design import write_report

        return write_report(self, path, lang)

    def __repr__(self) -> str:
        verdicts = [check.verdict for _, check in self._entries(Check)]
        counts = ", ".join(f"{kind}: {verdicts.count(kind)}" for kind in sorted(set(verdicts)))
        return f"<{type(self).__name__}, {counts}>"

    def _entries(self, kind: type[Kind]) -> Iterator[tuple[Section, Kind]]:
        for section in self._sheet.sections:
            yield from ((section, entry) for entry in section.entries if isinstance(entry, kind))

    def _rows(self, kind: type[Kind], fields: tuple[str, ...]) -> list[dict[str, Any]]:
        return [
            _place(section) | {name: plain(getattr(entry, name)) for name in fields}
            for section, entry in self._entries(kind)
        ]

    def _one(self, kind: type[Kind], symbol: str, case: tuple[str, ...]) -> Kind:
        named = [(section, entry) for section, entry in self._entries(kind) if entry.symbol == symbol]
        if not named:
            known = {entry.symbol for _, entry in self._entries(kind)}
            raise InputError(f"The calculation has no {symbol!r}. {suggest(symbol, sorted(known))}")
        words = [{*section.case, section.name} - {""} for section, _ in named]
        found = [entry for (_, entry), own in zip(named, words, strict=True) if own == set(case)]
        found = found or [entry for (_, entry), own in zip(named, words, strict=True) if own >= set(case)]
        if len(found) != 1:
            cases = "; ".join(_place(section)["case"] or "none" for section, _ in named)
            raise InputError(f"Name one case of {symbol!r}. Its cases are: {cases}.")
        return found[0]


def _place(section: Section) -> dict[str, Any]:
    return {"section": section.key, "case": ", ".join(filter(None, (section.name, *section.case)))}
