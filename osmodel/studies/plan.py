"""Everything that is settled before the first run, so that bad input is refused at once."""

import hashlib
import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from osmodel.analyses.excitation import excite
from osmodel.errors import InputError, ModelError, RecordError, noting_warnings, suggest
from osmodel.mesh.build import build_mesh
from osmodel.mesh.mesh import Mesh
from osmodel.model.analyses.history import History
from osmodel.results.response import Excitation
from osmodel.results.tolerances import in_time, is_linear
from osmodel.studies import limits
from osmodel.studies.bench import Batch, Job, Task
from osmodel.studies.peaks import PEAKS, peak_columns
from osmodel.studies.study import Study
from osmodel.studies.suite import Shaking, read_suites, warn_of_scales
from osmodel.studies.variation import Variant, structure, variants, varied

if TYPE_CHECKING:
    import pandas as pd

_NEEDS = {
    "isolator_displacement": "[[isolators]]",
    "drift": "storeys",
    "damper_force": "[[dampers]]",
    **dict.fromkeys(("uplift", "axial_max"), "bearings with vertical behaviour (vertical = true)"),
    **dict.fromkeys(("impacts", "impact_speed", "impact_force"), "[[stops]]"),
}
_TAKEN = re.compile(
    "run|record|scale|intensity|sample|status|substeps|cause|warnings|level|direction|period"
    "|p(16|50|84)|runs|failed"
    "|limit_state|(median|dispersion)(_low|_high)?|observations|exceeded|unknown|note"
    "|reason|quantity|statespace|opensees|difference|tolerance|beyond|crosses_limit"
)
"""The other columns of the tables: of runs and floor spectra, percentiles, fragility and the audit."""


class Case(NamedTuple):
    """One run that the study asks for."""

    run: str
    """Names it for good: the same record, step and values give the same name in any later study."""
    variant: int
    record: str
    scale: float
    intensity: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Plan:
    """A study, with its records read and its runs listed in the order of the table."""

    study: Study
    records: dict[str, dict[str, Any]]
    """What the folder keeps of each record."""
    excitations: dict[str, Excitation]
    """Each record, unscaled."""
    variants: list[Variant]
    cases: list[Case]
    peaks: list[str]
    tolerances: dict[str, float]
    """For the audit, by column."""
    warnings: list[str]

    @property
    def columns(self) -> dict[str, type]:
        """The columns of the table of runs, and the type of each."""
        cells = {name: type(value) for name, value in self.variants[0].cells.items()}
        first: dict[str, type] = {
            "run": str,
            "record": str,
            "scale": float,
            "intensity": float,
            **cells,
            "status": str,
        }
        numbers = dict.fromkeys(["isolator_displacement", *self.peaks, "substeps"], float)
        return {**first, **numbers, "cause": str, "warnings": str}

    def cells(self, case: Case) -> dict[str, Any]:
        """Return the part of a row that is known before its run."""
        known = {"run": case.run, "record": case.record, "scale": case.scale, "intensity": case.intensity}
        return known | self.variants[case.variant].cells

    def job(self, *, auditing: bool) -> Job:
        """Return what all the runs of the study, or of its audit, share."""
        study = self.study
        own = study.audit if auditing and study.audit else study
        return Job(
            model=structure(study.model),
            vary=study.vary,
            engine=study._other_engine if auditing else study.engine,
            substeps=own.substeps,
            timeout=own.timeout,
            peaks=self.peaks,
            floor_spectra=None if auditing else study.floor_spectra,
            series=() if auditing else study.series,
        )

    def batch(self, cases: Iterable[Case]) -> Batch:
        """Return some runs with the records that they need, so that a worker reads no file."""
        tasks = [
            Task(case.run, self.variants[case.variant].values, case.record, case.scale) for case in cases
        ]
        return Batch(tasks, {task.record: self.excitations[task.record] for task in tasks})


def make_plan(study: Study) -> Plan:
    """Read the records, and check every variant of the model."""
    with noting_warnings() as heard:
        every = list(variants(study.vary, study.samples, study.seed))
        model = structure(study.model)
        mesh = build_mesh(varied(model, study.vary, every[0].values))
        peaks = peak_columns(mesh)
        _check_names(study, peaks)
        suites = read_suites(study)
        count = len(every) * sum(map(len, suites)) * (1 if study.stripes else len(study._steps))
        if count > limits.RUNS:
            raise InputError(f"The study has {count} runs, and the limit is {limits.RUNS}. Split it.")
        # The audit has one set of tolerances: that of a nonlinear variant, if there is any.
        judged = mesh
        for variant in every[1:]:
            changed = varied(model, study.vary, variant.values)
            if study.audit and variant.cells.get("sample", 1) == 1 and is_linear(judged):
                judged = build_mesh(changed)
        shakings = {shaking.name: shaking for suite in suites for shaking in suite}
        records = {name: shaking.about(study) for name, shaking in shakings.items()}
        excitations = {name: _excitation(mesh, shaking, study) for name, shaking in shakings.items()}
        cases = _cases(study, every, suites, records)
        warn_of_scales((shakings[case.record], case.scale) for case in cases if case.variant == 0)
    kinds = {name: peak.kind for name, peak in PEAKS.items() if name in peaks and peak.kind}
    return Plan(
        study=study,
        records=records,
        excitations=excitations,
        variants=every,
        cases=cases,
        peaks=peaks,
        tolerances={name: in_time(judged, kind, whole=False).size for name, kind in kinds.items()},
        warnings=heard,
    )


def record_table(records: dict[str, dict[str, Any]]) -> "pd.DataFrame":
    """Return a row a record."""
    import pandas as pd

    table = pd.DataFrame.from_dict(records, orient="index").rename_axis("record")
    return table.dropna(axis=1, how="all")


def record_list(records: dict[str, dict[str, Any]]) -> list[dict[str, Any]]:
    """Return the same for JSON, where an axis with no component stays, as null."""
    return [{"record": name} | about for name, about in records.items()]


def _check_names(study: Study, peaks: Sequence[str]) -> None:
    for state in study.limit_states:
        if state.quantity not in peaks:
            raise ModelError(
                f"limit_states[{state.name!r}]: the model has no {_NEEDS[state.quantity]}, so no run could "
                f"have any {state.quantity}. Add them to the model, or remove this limit state."
            )
    for table in study.series:
        if table not in ("ground", "levels") and not getattr(study.model, table):
            raise ModelError(f"series: the model has no {table}. {suggest('', ['ground', 'levels'])}")
    for one in study.vary:
        if one._column in (*PEAKS, *peaks) or _TAKEN.fullmatch(one._column):
            raise ModelError(f"vary: the tables have a column {one._column!r} already. Give another 'name'.")


def _excitation(mesh: Mesh, shaking: Shaking, study: Study) -> Excitation:
    components: dict[str, Any] = shaking.components
    return excite(mesh, History(name=shaking.name[:200], duration=study.duration, **components))


def _cases(
    study: Study, every: list[Variant], suites: list[list[Shaking]], records: dict[str, dict[str, Any]]
) -> list[Case]:
    steps: dict[str, list[float]] = {name: [] for name in records}
    for number, suite in enumerate(suites):
        for shaking in suite:
            steps[shaking.name] += [study._steps[number]] if study.stripes else study._steps
    scalings: list[Any] = []
    for name, about in records.items():
        recorded = about["intensity"]
        if not recorded and (study.limit_states or not study.scales):
            raise RecordError(
                f"records: {name!r} has an intensity of zero. Remove it, or its still component."
            )
        for step in sorted(steps[name]):
            scaled = (step, step * recorded) if study.scales else (step / recorded, step)
            scalings.append((json.dumps([name, step]), name, *scaled))
    cases = []
    for number, variant in enumerate(every):
        stated = json.dumps(list(variant.cells.values()))
        for words, *scaling in scalings:
            cases.append(Case(hashlib.sha256((stated + words).encode()).hexdigest()[:16], number, *scaling))
    return cases
