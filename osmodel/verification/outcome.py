"""What a run of the suite found."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from osmodel.analyses.run import ENGINES
from osmodel.arrays import Floats
from osmodel.files import PathLike
from osmodel.results.result import plain
from osmodel.verification.case import UNCHECKED, Book, Case, Check
from osmodel.verification.judging import Comparison
from osmodel.verification.records import Located

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1
"""The version of the JSON document."""
STATUSES = ("passed", "failed", "needs-record")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CheckOutcome:
    """One figure of a case, or a list or table of them. All are in the book's units."""

    computed: dict[str, Floats]
    """By engine or method."""
    comparisons: tuple[Comparison, ...]
    """Each computed figure beside the expected one, the printed one and the others."""
    faults: tuple[str, ...]
    """Why it failed."""
    missing: dict[str, str]
    """The records that it lacks, by file name, each with the reason."""
    _check: Check

    @property
    def quantity(self) -> str:
        """What the figure is."""
        return self._check.quantity

    @property
    def status(self) -> str:
        """What its file says of the book's figure, such as "confirmed" or "erratum". See also `verdict`."""
        return self._check.status

    @property
    def printed(self) -> Floats | None:
        """The book's figure, with NaN for an entry that it leaves out; None if it prints none."""
        return self._check.printed

    @property
    def expected(self) -> Floats | None:
        """The figure recomputed outside osmodel; None where the book's input is lost."""
        return self._check.expected

    @property
    def note(self) -> str:
        """The case's remark on it, such as the reason for an erratum."""
        return self._check.note

    @property
    def verdict(self) -> str:
        """One of "passed", "failed" and "needs-record", or "not-checked" where the book's input is lost."""
        return "not-checked" if self.status in UNCHECKED else _status(self)

    def to_dict(self) -> dict[str, Any]:
        """Return the check as plain JSON data."""
        return {
            "quantity": self.quantity,
            "status": self.status,
            "verdict": self.verdict,
            "printed": plain(self.printed),
            "expected": plain(self.expected),
            "computed": {source: plain(values) for source, values in self.computed.items()},
            "comparisons": [asdict(comparison) for comparison in self.comparisons],
            "faults": list(self.faults),
            "missing": dict(self.missing),
            "note": self.note,
        }

    def __repr__(self) -> str:
        return f"<CheckOutcome {self.quantity!r}: {self.verdict}>"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CaseOutcome:
    """One worked example, with its checks."""

    id: str
    """The name of its file."""
    book: str
    """The name of its folder."""
    checks: tuple[CheckOutcome, ...] = ()
    """In the file's order."""
    warnings: tuple[str, ...] = ()
    """What was warned of while it ran."""
    seconds: float = 0.0
    """How long it ran."""
    _case: Case | None = None
    """None where its file could not be run, and then `_fault` says why."""
    _fault: str = ""

    @property
    def title(self) -> str:
        """Its subject; empty if its file could not be run."""
        return self._case.title if self._case else ""

    @property
    def section(self) -> str:
        """Where the book has it."""
        return self._case.section if self._case else ""

    @property
    def units(self) -> str:
        """The book's units, in words."""
        return self._case.units if self._case else ""

    @property
    def status(self) -> str:
        """One of "passed", "failed" and "needs-record"."""
        return _status(self)

    @property
    def faults(self) -> list[str]:
        """Why it failed."""
        found = [f"{check.quantity}: {fault}" for check in self.checks for fault in check.faults]
        return [self._fault] if self._fault else found

    @property
    def missing(self) -> dict[str, str]:
        """The records that it lacks, by file name, each with the reason."""
        return {name: why for check in self.checks for name, why in check.missing.items()}

    @property
    def engines(self) -> list[str]:
        """The engines that gave it a figure."""
        return [name for name in ENGINES if any(name in check.computed for check in self.checks)]

    def to_dict(self) -> dict[str, Any]:
        """Return the case as plain JSON data."""
        keys = ("id", "status", "book", "title", "section", "units", "engines", "faults", "missing")
        return {key: getattr(self, key) for key in keys} | {
            "warnings": list(self.warnings),
            "seconds": round(self.seconds, 2),
            "checks": [check.to_dict() for check in self.checks],
        }

    def _count(self, verdict: str) -> int:
        return sum(check.verdict == verdict for check in self.checks)

    def __repr__(self) -> str:
        return f"<CaseOutcome {self.id!r}: {self.status}>"


def _status(outcome: CheckOutcome | CaseOutcome) -> str:
    return "failed" if outcome.faults else "needs-record" if outcome.missing else "passed"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Verification:
    """The outcome of `osmodel.verify`. It is true if it `passed`."""

    cases: dict[str, CaseOutcome]
    """By id."""
    _books: dict[str, Book]
    _records: dict[str, Located]
    _strict: bool

    @property
    def passed(self) -> bool:
        """Whether no case failed and, under `strict`, none lacked a record."""
        counts = self.counts
        return not (counts["failed"] or (self._strict and counts["needs-record"]))

    @property
    def counts(self) -> dict[str, int]:
        """How many cases have each status."""
        return {status: sum(case.status == status for case in self.cases.values()) for status in STATUSES}

    @property
    def verdict(self) -> str:
        """The outcome in words."""
        passed, failed, lacking = self.counts.values()
        text = f"{passed} of {len(self.cases)} cases passed, {failed} failed, {lacking} lack a record."
        if lost := sum(case._count("not-checked") for case in self.cases.values()):
            text += f" Not checked, because the book's input is lost: {lost} of their checks."
        return text

    def to_pandas(self) -> "pd.DataFrame":
        """Return a row a case: its `status`, its `checks` and `checks_passed`, `engines` and `seconds`."""
        import pandas as pd

        rows = [
            (case.status, len(case.checks), case._count("passed"), ", ".join(case.engines), case.seconds)
            for case in self.cases.values()
        ]
        columns = ["status", "checks", "checks_passed", "engines", "seconds"]
        return pd.DataFrame(rows, pd.Index(list(self.cases), name="case"), columns).round(1)

    def to_dict(self) -> dict[str, Any]:
        """Return the outcome as plain JSON data."""
        cases = [case.to_dict() for case in self.cases.values()]
        return {"format": FORMAT, "passed": self.passed, "counts": self.counts, "cases": cases}

    def report(self, path: PathLike, *, lang: str = "en") -> Path:
        """Write the verification manual, as one HTML file that needs nothing else. `lang` is "en" or "es"."""
        from osmodel.report.manual import write_manual

        return write_manual(self, path, lang)

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"<Verification: {self.verdict}>"
