"""A study's results, as its folder holds them."""

import json
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from osmodel.errors import AnalysisError, InputError, suggest, warn
from osmodel.files import PathLike, write_text
from osmodel.studies import audit, exceedance, manifest, store
from osmodel.studies.bench import OK
from osmodel.studies.fragility import Fragility
from osmodel.studies.journal import read_rows
from osmodel.studies.peaks import PEAKS
from osmodel.studies.percentiles import PERCENTS, percentile_table, spectra_table
from osmodel.studies.plan import record_list, record_table
from osmodel.studies.study import Study

if TYPE_CHECKING:
    from osmodel.report.study_plots import StudyPlots

Where = Mapping[str, Any] | None
"""A value for each column of the grid that is to be held."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StudyResult:
    """The table of runs, and what follows from it. Peaks are in the model's units, intensities in g."""

    study: Study
    """As the folder keeps it: its model has no analyses, spectra or design."""
    folder: Path
    """Where the results lie."""
    runs: pd.DataFrame
    """A row a run: `runs.parquet`."""
    _manifest: dict[str, Any]

    @property
    def records(self) -> pd.DataFrame:
        """A row a record: what acts along each axis, its intensity unscaled [g], and its checksum."""
        return record_table(self._manifest["records"])

    @property
    def failures(self) -> pd.DataFrame:
        """The runs that have no answer, with their causes."""
        failed = self.runs[self.runs["status"] != OK]
        return failed[[*failed.loc[:, :"status"].columns, "cause"]]

    @property
    def missing(self) -> int:
        """How many runs are still to be done."""
        return self._manifest["runs"] - len(self.runs)

    @property
    def plot(self) -> "StudyPlots":
        """The plots: `result.plot.fragility()`, `result.plot.curves("drift")` and so on."""
        from osmodel.report.study_plots import StudyPlots

        return StudyPlots(self)

    @property
    def exceeded(self) -> pd.DataFrame:
        """A column for each limit state, beside the rows of `runs`: NA where a run failed."""
        states = self.study.limit_states
        columns = {state.name: exceedance.exceeds(self.study, self.runs, state) for state in states}
        return pd.DataFrame(columns, self.runs.index)

    def fragility(self, *, confidence: float = 0.95) -> pd.DataFrame:
        """Return the median [g] and the dispersion of each limit state, at each point of the grid."""
        return exceedance.fragility_table(self.study, self.runs, confidence)

    def fragility_curve(
        self, limit_state: str, *, where: Where = None, confidence: float = 0.95
    ) -> Fragility:
        """Return one curve, or raise `AnalysisError` with the reason why the runs fix none."""
        states = {state.name: state for state in self.study.limit_states}
        if limit_state not in states:
            raise InputError(f"There is no limit state {limit_state!r}. {suggest(limit_state, states)}")
        found = exceedance.fit_state(self.study, self._at_point(where), states[limit_state], confidence)
        if found.curve is None:
            raise AnalysisError(f"Limit state {limit_state!r}: {' '.join(found.notes)}")
        for note in found.notes:
            warn(f"Limit state {limit_state!r}: {note}")
        return found.curve

    def percentiles(self, quantity: str, *, percents: Sequence[float] = PERCENTS) -> pd.DataFrame:
        """Return percentiles of a column over records and samples, by point of the grid and by step."""
        by = [*self.study._grid, self.study._ladder]
        return percentile_table(self.study, self.runs, self._quantity(quantity), percents, by)

    def sweep(
        self, quantity: str, *, at: float | None = None, percents: Sequence[float] = PERCENTS
    ) -> pd.DataFrame:
        """Return percentiles of a column over the records, for each variant, at one scale or intensity."""
        if not self.study.vary:
            raise InputError("The study varies nothing. Add 'vary' to it.")
        by = [one._column for one in self.study.vary]
        return percentile_table(
            self.study, self._at_step(self.runs, at), self._quantity(quantity), percents, by
        )

    def floor_spectra(
        self, *, at: float | None = None, where: Where = None, percents: Sequence[float] = PERCENTS
    ) -> pd.DataFrame:
        """Return percentiles of the floor spectra [g] of the finished runs, at one scale or intensity."""
        import pyarrow as pa
        import pyarrow.compute as pc

        if not self.study.floor_spectra:
            raise InputError("The study keeps no floor spectra. Add 'floor_spectra' to it.")
        runs, kept = self._at_step(self._at_point(where), at), read_rows(self.folder / store.FLOOR_SPECTRA)
        if left_out := int((runs["status"] != OK).sum()):
            warn(f"The floor spectra leave out {left_out} of {len(runs)} runs, which failed.")
        chosen = kept.filter(pc.is_in(kept["run"], pa.array(runs["run"].tolist(), pa.string())))
        return spectra_table(self.study, pc.list_flatten(chosen["psa"]).to_numpy(), percents)

    def series(self, run: str) -> pd.DataFrame:
        """Return the time series kept for the run with that name in the column `run`."""
        path = self.folder / store.SERIES / f"{run}.parquet"
        if not (self.runs["run"] == run).any() or not path.is_file():
            raise InputError(
                f"No series is kept for {run!r}. Give a finished 'run' of a study with 'series'."
            )
        return pd.read_parquet(path).set_index("time")

    @cached_property
    def audit(self) -> pd.DataFrame:
        """Both engines' answers, a row for each audited run and quantity. Empty without an audit."""
        if self._repeated.empty:
            return pd.DataFrame()
        return audit.differences(self.study, self.runs, self._repeated, self._manifest["tolerances"])

    @cached_property
    def _repeated(self) -> pd.DataFrame:
        """The other engine's rows."""
        path = self.folder / store.AUDIT
        return read_rows(path).to_pandas() if path.exists() else self.runs[:0]

    @property
    def audit_summary(self) -> pd.DataFrame:
        """How the audit's differences are spread, a row a quantity, as fractions of the larger answer."""
        return audit.distribution(self.audit) if len(self.audit) else pd.DataFrame()

    @property
    def passed(self) -> bool:
        """Whether every run is there and finished or counted as a collapse, and any audit agrees."""
        return not self._doubts()

    def report(self, path: PathLike, *, lang: str = "en") -> Path:
        """Write the HTML report, in English ("en") or Spanish ("es")."""
        from osmodel.report.study import study_report

        return write_text(path, study_report(self, lang))

    def to_dict(self) -> dict[str, Any]:
        """Return a summary as plain JSON data, with null for what is unknown or unbounded."""

        def rows(table: pd.DataFrame) -> Any:
            return json.loads(table.reset_index().to_json(orient="records", double_precision=15))

        return {
            "format": manifest.FORMAT,
            "folder": str(self.folder),
            "engine": self.study.engine,
            "passed": self.passed,
            "runs": len(self.runs),
            "missing": self.missing,
            "statuses": {status: int(count) for status, count in self.runs["status"].value_counts().items()},
            "records": record_list(self._manifest["records"]),
            "fragility": rows(self.fragility()),
            "audit": rows(self.audit_summary),
            "warnings": [*self._manifest["warnings"], *self._doubts(), *self._warned()],
        }

    def __repr__(self) -> str:
        return f"<StudyResult in {self.folder}: {len(self.runs)} runs, {len(self.failures)} failed>"

    def _repr_html_(self) -> str:
        from html import escape

        from osmodel.report.cells import cell

        table = self.fragility() if self.study.limit_states else self.runs
        return cell(f"<p>{escape(repr(self))}</p>", (), {"": table}, rows=20)

    def _warned(self) -> list[str]:
        """Return a sentence if any run was warned of, with the commonest warning."""
        noted = [text.splitlines() for text in self.runs["warnings"] if text]
        return [
            f"{len(noted)} of {len(self.runs)} runs have warnings, in the column 'warnings'. One says: {line}"
            for line, _ in Counter(line for lines in noted for line in lines).most_common(1)
        ]

    def _doubts(self, _: Callable[..., str] = str.format) -> list[str]:
        """Return why the results cannot be taken as whole. `_` words a sentence."""
        unknown = int((~self.runs["status"].isin([OK, *self.study.collapse])).sum())
        audited = self.audit if len(self.audit) else pd.DataFrame({"run": [], "beyond": False, "status": OK})
        standing, unaudited = audit.judge_collapses(self.study, self.runs, self._repeated)
        finished = set(audited["run"][audited["status"] == OK])
        unaudited += len(set(audit.choose(self.study, self.runs)) - finished)
        counts = {
            "Runs not yet done: {count}. Start the study again to finish it.": self.missing,
            "Runs that failed, and count neither as standing nor as a collapse: {count}.": unknown,
            "Audited runs in which the engines differ by more than the tolerance: {count}.": audited["run"][
                audited["beyond"]
            ].nunique(),
            "Audited runs that count as a collapse, but stand on the other engine: {count}.": standing,
            "Runs chosen for the audit that the other engine has not finished: {count}.": unaudited,
        }
        return [_(text, count=count) for text, count in counts.items() if count]

    def _quantity(self, name: str) -> str:
        known = [
            column
            for column in self.runs.loc[:, "status":]
            if column.partition(".")[0] in PEAKS
            and (column != "isolator_displacement" or self.study.model.isolators)
        ]
        if name not in known:
            raise InputError(f"There is no column of peaks {name!r}. {suggest(name, known)}")
        return name

    def _at_point(self, where: Where) -> pd.DataFrame:
        """Return the runs of one point of the grid."""
        runs = self._held(self.runs, where)
        for column in self.study._grid:
            if runs[column].nunique() > 1:
                raise InputError(
                    f"Choose a point of the grid, as in where={{{column!r}: {runs[column].tolist()[0]!r}}}."
                )
        return runs

    def _at_step(self, runs: pd.DataFrame, at: float | None) -> pd.DataFrame:
        """Return the runs of one scale or intensity: by default the highest."""
        return _matching(runs, self.study._ladder, max(self.study._steps) if at is None else at)

    def _held(self, runs: pd.DataFrame, where: Where) -> pd.DataFrame:
        axes = {one._column: one for one in self.study.vary if one.values}
        for column, value in (where or {}).items():
            if column not in axes:
                raise InputError(f"where: the grid has no {column!r}. {suggest(column, axes)}")
            runs = _matching(runs, column, value if axes[column]._numeric else axes[column]._cell(value))
        return runs


def _matching(runs: pd.DataFrame, column: str, value: Any) -> pd.DataFrame:
    numeric = runs[column].dtype.kind == "f" and isinstance(value, int | float)
    found = runs[np.isclose(runs[column], value, rtol=1e-9, atol=0) if numeric else runs[column] == value]
    if found.empty:
        raise InputError(
            f"No run has {column} = {value!r}. There are: {runs[column].unique().tolist()[:30]}."
        )
    return found


def read_result(folder: PathLike) -> StudyResult:
    """Read a study's folder, wherever it lies now. It needs neither the model's file nor the records.

    A study that is not finished gives the runs that it has, with a warning.
    """
    folder = Path(folder).absolute()
    found = manifest.read_manifest(folder)
    study = Study._parse(found["study"], str(folder / manifest.NAME))
    runs = read_rows(folder / store.RUNS).to_pandas()
    result = StudyResult(study=study, folder=folder, runs=runs, _manifest=found)
    if result.missing:
        warn(
            f"{folder} lacks {result.missing} of its {found['runs']} runs. Start the study again to finish it."
        )
    return result
