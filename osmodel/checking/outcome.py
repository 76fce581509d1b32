"""What a cross-check found. The table, the JSON and the report are views of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

from osmodel.checking.rows import AGREES, DIFFERS, UNCHECKED, Digest, Row, digests
from osmodel.errors import InputError, suggest
from osmodel.files import PathLike, report_path, write_text
from osmodel.model.model import Model
from osmodel.report.cells import cell
from osmodel.report.language import Translator
from osmodel.results.result import FORMAT, plain

if TYPE_CHECKING:
    import pandas as pd

    from osmodel.report.plots import Plots


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CrossCheck:
    """Two answers to each analysis, with every difference beside its tolerance."""

    model: Model
    results: dict[str, dict[str, Any]]
    """By analysis, then by engine: `results["elcentro"]["opensees"]`.

    Two results of one engine are "first" and "second", here and in the tables.
    """
    _sides: tuple[str, str]
    _rows: tuple[Row, ...]

    @property
    def agree(self) -> bool:
        """Whether every analysis was compared, and every difference is within its tolerance."""
        return bool(self._rows) and all(row.verdict == AGREES for row in self._rows)

    @property
    def verdict(self) -> str:
        """The outcome in words, with the likely cause of any disagreement."""
        return "\n".join(self._statements(Translator()))

    @property
    def warnings(self) -> tuple[str, ...]:
        """What either run warned of."""
        results = [result for pair in self.results.values() for result in pair.values()]
        return tuple(dict.fromkeys(text for result in results for text in result.warnings))

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each quantity at each place. `difference` and `tolerance` are fractions."""
        import pandas as pd

        return pd.DataFrame(self._rows, columns=self._headings())

    @property
    def summary(self) -> "pd.DataFrame":
        """A row a quantity: its governing value, and the worst difference of its peaks and its histories."""
        import pandas as pd

        table = pd.DataFrame(digests(self._rows), columns=self._headings(Digest._fields))
        return table.set_index(["analysis", "quantity"])

    def plot(self, analysis: str | None = None) -> "Plots":
        """Return the plots of one analysis with both results overlaid: `check.plot("elcentro").orbits()`."""
        from osmodel.report.plots import Plots

        known = [name for name, pair in self.results.items() if pair]
        name = known[0] if analysis is None and len(known) == 1 else analysis
        if name not in known:
            raise InputError(
                f"Name an analysis that has results, found {name!r}. {suggest(name or '', known)}"
            )
        return Plots(*self.results[name].values(), names=list(self.results[name]))

    def to_dict(self) -> dict[str, Any]:
        """Return the check as plain JSON data, with null for a number that is not defined."""
        return {
            "format": FORMAT,
            "agree": self.agree,
            "verdict": self.verdict,
            "units": self.model.units._stated(),
            "warnings": list(self.warnings),
            "rows": [dict(zip(self._headings(), map(plain, row), strict=True)) for row in self._rows],
        }

    def report(self, path: PathLike, *, lang: str = "en") -> Path:
        """Write the report, as one HTML file that needs nothing else. `lang` is "en" or "es"."""
        from osmodel.report.cross_check import render

        return write_text(report_path(path), render(self, lang))

    def _headings(self, fields: Sequence[str] = Row._fields) -> list[str]:
        sides = dict(zip(("first", "second"), self._sides, strict=True))
        return [sides.get(name, name) for name in fields]

    def _having(self, verdict: str) -> list[Row]:
        """Return the rows with a verdict, the worst first."""
        return sorted((row for row in self._rows if row.verdict == verdict), key=lambda row: -row.share)

    def _statements(self, _: Translator) -> list[str]:
        """Return the headline, then the sentences that qualify it."""
        passed, failed, skipped = map(self._having, (AGREES, DIFFERS, UNCHECKED))
        who = _("The two results" if "first" in self._sides else "The engines")
        count = len(passed) + len(failed)
        if failed:
            text = "{who} disagree: {failed} of {count} comparisons are beyond tolerance."
        elif not passed:
            text = "Nothing was cross-checked."
        elif skipped:
            text = "The cross-check is incomplete, although its {count} comparisons are within tolerance."
        else:
            text = "{who} agree: all {count} comparisons are within tolerance."
        said = [_(text, who=who, failed=len(failed), count=count)]
        for name in self.results:
            # A cause of one engine's energy gap is already a part of the cause of the other rows.
            if cause := max((row.cause for row in failed if row.analysis == name), key=len, default=""):
                said.append(_("Likely cause in {name!r}: {cause}", name=name, cause=_.message(cause)))
        for name in dict.fromkeys(row.analysis for row in self._rows if row.depends_on_contact):
            text = (
                "In {name!r}, forces, drifts, accelerations, uplift and penetration depend on the stiffness of "
                "the contact. That is an input, and the comparison cannot confirm it."
            )
            said.append(_(text, name=name))
        for row in skipped:
            reason = _.message(row.reason)
            said.append(_("{name!r} was not cross-checked. {reason}", name=row.analysis, reason=reason))
        return list(dict.fromkeys(said))

    def __bool__(self) -> bool:
        return self.agree

    def __repr__(self) -> str:
        return f"<CrossCheck of {', '.join(map(repr, self.results))}. {self.verdict}>"

    def _repr_html_(self) -> str:
        headline, *notes = self._statements(Translator())
        parts = [f'<p style="color:{"#00734f" if self.agree else "#b3261e"}"><b>{escape(headline)}</b></p>']
        parts += [f"<p>{escape(note)}</p>" for note in notes]
        return cell("\n".join(parts), self.warnings, {"": self.summary}, rows=None)
