"""The study: a model, its records, and how hard and in which variants to shake it."""

import os
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from osmodel.documents import read_document
from osmodel.errors import ModelError, suggest
from osmodel.files import PathLike
from osmodel.model import file as model_file
from osmodel.model.limits import SUBSTEPS
from osmodel.model.model import Model
from osmodel.studies import limits
from osmodel.studies.options import Audit, FloorSpectra, Intensity, LimitState, Seconds, Steps, Whole
from osmodel.studies.sources import Sources, Stripe, located
from osmodel.studies.variation import Vary, count_variants
from osmodel.values import Count, Positive, Value, any_case, readable_format

if TYPE_CHECKING:
    import pandas as pd

    from osmodel.studies.results import StudyResult

FORMAT = 1
"""The version of the study file."""

_Engine = Literal["statespace", "opensees"]
_Components = Literal["paired", "separate"]
_Series = Literal["ground", "levels", "planes", "isolators", "dampers", "stops"]
_Failure = Literal["over-capacity", "no-convergence", "timeout", "crashed"]
_STRONGEST = 20.0
"""In g: beyond any intensity of use, and below most that are written in cm/s²."""


class Study(Value):
    """Every record, at every scale or intensity, on every variant of a model."""

    format: Annotated[int, readable_format(FORMAT)] = FORMAT
    """The version of the file's format. A file must state it."""
    title: str = ""
    """Heads the report. Default: the model's title."""
    model: Model
    """A model, or the path of its file. Its own analyses are not used."""
    records: Sources | None = None
    """A folder or a pattern, whose files are paired; a named record; synthetic pairs; or a list of those."""
    record_units: str | None = None
    """Such as "g" or "cm/s2", for those files of a folder or a pattern that state none."""
    record_dt: Positive | None = None
    """The step [s], for those files of a folder or a pattern that state none."""
    components: Annotated[_Components, any_case(_Components)] = "paired"
    """With "separate", each horizontal component runs on its own, along X."""
    vertical: bool = True
    """Whether a model with vertical behaviour feels the records' vertical components."""
    scales: Steps | None = None
    """Factors on every record. Give just one of `scales`, `intensities` and `stripes`."""
    intensities: Steps | None = None
    """Every record is scaled to each [g]: an incremental dynamic analysis."""
    stripes: Annotated[tuple[Stripe, ...], Field(max_length=limits.STEPS)] = ()
    """Intensities that may each have records of their own: a multiple-stripe analysis."""
    intensity: Intensity = Field(default_factory=lambda: Intensity(measure="pga"))
    """How a record's strength is measured. Required with `intensities` and `stripes`; otherwise PGA."""
    vary: tuple[Vary, ...] = ()
    """The values of the model that change. Default: the model as it is."""
    samples: Count | None = None
    """How many Latin-hypercube samples of the values that have a distribution."""
    seed: Whole = 0
    """Fixes the samples, and the audit's random runs."""
    engine: Annotated[_Engine, any_case(_Engine)] = "statespace"
    """The engine that does every run. An audit uses the other."""
    duration: Positive | None = None
    """Of each run [s]. Default: each record runs whole."""
    substeps: Annotated[Count, Field(le=SUBSTEPS)] | None = None
    """In each step of a record. Default: the engine chooses a converged number."""
    timeout: Seconds | None = None
    """The most that one run may take [s]. Default: no limit."""
    limit_states: tuple[LimitState, ...] = ()
    """Each gets a fragility curve. They may be changed later, and no run is repeated."""
    collapse: tuple[Annotated[_Failure, any_case(_Failure)], ...] = ()
    """The statuses that count as exceeding every limit state. Default: none."""
    floor_spectra: FloorSpectra | None = None
    """A table, even an empty one, keeps floor spectra for every run. Default: none are kept."""
    series: tuple[Annotated[_Series, any_case(_Series)], ...] = ()
    """The tables whose time series are kept for every run. Default: none."""
    audit: Audit | None = None
    """A table, even an empty one, has the other engine repeat some runs. Default: none are repeated."""

    @field_validator("model", mode="before")
    @classmethod
    def _loaded(cls, given: Any, info: ValidationInfo) -> Any:
        return model_file.load(located(given, info)) if isinstance(given, str | os.PathLike) else given

    @model_validator(mode="after")
    def _has_runs(self) -> Self:
        if [bool(self.scales), bool(self.intensities), bool(self.stripes)].count(True) != 1:
            raise ValueError(
                "give just one of 'scales', 'intensities' and 'stripes', such as scales = [1.0]."
            )
        if not self.records and not (self.stripes and all(stripe.records for stripe in self.stripes)):
            raise ValueError("records: is missing. Give a folder or a pattern.")
        if not self.scales and "intensity" not in self.model_fields_set:
            raise ValueError(
                'intensity: is missing. Give {measure = "pga"}, or {measure = "sa", period = 2.5}.'
            )
        if not self.scales and max(self._steps) > _STRONGEST:
            raise ValueError(
                f"an intensity of {max(self._steps):g} g is beyond all use. Give intensities in g."
            )
        if not self.model.levels:
            raise ValueError("model: it has no levels, and so no mass to shake.")
        return self

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if any(not one.values for one in self.vary) != bool(self.samples):
            raise ValueError("samples: give it when, and only when, an entry of 'vary' has a distribution.")
        if count_variants(self.vary, self.samples) > limits.VARIANTS:
            raise ValueError(f"vary: there are more than {limits.VARIANTS} variants. Take fewer, or sample.")
        for key, names in (
            ("stripes", self._steps),
            ("vary", [one._column for one in self.vary]),
            ("limit_states", [state.name for state in self.limit_states]),
            ("series", self.series),
        ):
            for name, count in Counter(names).items():
                if count > 1:
                    raise ValueError(f"{key}: {name!r} is listed twice. Rename or remove one.")
        levels = [level.name for level in self.model.levels]
        for name in (self.floor_spectra and self.floor_spectra.levels) or ():
            if name not in levels:
                raise ValueError(f"floor_spectra.levels: there is no level {name!r}. {suggest(name, levels)}")
        return self

    def pairing(self) -> "pd.DataFrame":
        """Check the study, and return the table that its result will have as `records`. Nothing is run."""
        from osmodel.studies.plan import make_plan, record_table

        return record_table(make_plan(self).records)

    def run(
        self,
        out: PathLike,
        *,
        workers: int | None = None,
        executor: object = None,
        retry: bool = False,
        restart: bool = False,
        progress: Callable[[str, float], None] | None = None,
    ) -> "StudyResult":
        """Do the runs that the folder `out` lacks, and return all its results.

        `workers` is the number of processes: by default one a core. With 0 the runs share this process,
        which suits a debugger but survives no crash. `executor` is a Dask scheduler's address, a Dask client
        or cluster, or any `concurrent.futures.Executor`; `workers` then says how many runs it can do at once.

        `retry` repeats the runs that failed. `restart` moves the folder's results into a subfolder and starts
        afresh. `progress` is called with a task and its finished fraction.
        """
        from osmodel.studies.plan import make_plan
        from osmodel.studies.running import run

        plan = make_plan(self)
        return run(
            plan,
            Path(out),
            workers=workers,
            executor=executor,
            retry=retry,
            restart=restart,
            progress=progress,
        )

    @property
    def _steps(self) -> tuple[float, ...]:
        """The scales, or else the intensities."""
        return self.scales or self.intensities or tuple(stripe.intensity for stripe in self.stripes)

    @property
    def _ladder(self) -> str:
        """The column of the table that holds the steps."""
        return "scale" if self.scales else "intensity"

    @property
    def _grid(self) -> list[str]:
        """The columns of the table that tell the points of the grid apart."""
        return [one._column for one in self.vary if one.values]

    @property
    def _shakes_vertically(self) -> bool:
        return self.vertical and bool(self.model.vertical)

    @property
    def _other_engine(self) -> str:
        return "opensees" if self.engine == "statespace" else "statespace"


def load(path: PathLike) -> Study:
    """Read and validate a study file. Paths in it are relative to that file."""
    document = read_document(path, megabytes=limits.STUDY_MEGABYTES, error=ModelError)
    if "format" not in document:
        raise ModelError(f"{path}: format: is missing. Start the file with: format = {FORMAT}")
    if "model" not in document and "levels" in document:
        raise ModelError(
            f"{path} is a model. A study file points to one, with 'model', 'records' and 'scales'."
        )
    return Study._parse(document, str(path), {"folder": Path(path).parent})
