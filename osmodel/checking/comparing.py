"""Running a model on both engines, and comparing two results."""

import warnings
from collections.abc import Sequence
from typing import Any

from osmodel.analyses.run import running
from osmodel.checking.outcome import CrossCheck
from osmodel.checking.rows import Row, compared, unchecked
from osmodel.errors import InputError, OsmodelWarning, UnsupportedError
from osmodel.model.analyses import Analysis
from osmodel.model.model import Model, require_model
from osmodel.results.history import HistoryResult
from osmodel.results.modal import ModalResult
from osmodel.results.response import Engine, Progress
from osmodel.results.result import ResponseResult, Result
from osmodel.results.spectral import SpectralResult

_ENGINES = ("opensees", "statespace")
_HOW_IT_IS_SOLVED = ("name", "substeps", "method")
"""Keys in which two analyses may differ and still ask the same question."""


def cross_check(
    model: Model, analysis: "str | Analysis | None" = None, *, progress: Progress | None = None
) -> CrossCheck:
    """Run a model's analyses on both engines, and compare all that they give.

    `analysis` picks one, by name or as an object. `progress` is called with a task and its finished
    fraction. An analysis that an engine cannot do is listed as not checked, and the check does not agree.
    """
    require_model(model)
    analyses = model._chosen(analysis)
    results: dict[str, dict[str, Any]] = {chosen.name: {} for chosen in analyses}
    refusals: dict[str, list[Row]] = {name: [] for name in results}
    doubts: dict[str, list[str]] = {name: [] for name in results}
    # The quick engine goes first, so that bad input is refused before the long wait.
    for engine in reversed(_ENGINES):
        for name, (outcome, doubted) in _attempts(model, analyses, engine, progress).items():
            if isinstance(outcome, UnsupportedError):
                refusals[name].append(unchecked(name, str(outcome))._replace(place=engine))
            else:
                results[name] = {engine: outcome} | results[name]
                doubts[name] += doubted
    rows = []
    for name, found in results.items():
        rows += refusals[name] or compared(found[_ENGINES[0]], found[_ENGINES[1]], _ENGINES, doubts[name])
    return CrossCheck(model=model, results=results, _sides=_ENGINES, _rows=tuple(rows))


def compare(first: Result, second: Result) -> CrossCheck:
    """Compare two results of one analysis, by the tolerances of the cross-check.

    They may come from any engines, steps or methods, and from two versions of a model that have the same
    units, levels, members and devices.
    """
    _require_alike(first, second)
    sides, doubts = ("first", "second"), []
    if first.engine != second.engine:
        sides = (first.engine, second.engine)
        for result in (first, second):
            # A doubt is warned of, so a result without warnings has none.
            if result.warnings:
                with warnings.catch_warnings(action="ignore", category=OsmodelWarning):  # noqa: SIM117
                    with running(result.model, result.engine) as runner:
                        doubts += _doubts(runner.engine, result)
    return CrossCheck(
        model=first.model,
        results={first.analysis.name: dict(zip(sides, (first, second), strict=True))},
        _sides=sides,
        _rows=tuple(compared(first, second, sides, doubts)),
    )


def _attempts(
    model: Model, analyses: Sequence[Analysis], engine: str, progress: Progress | None
) -> dict[str, tuple[Result | UnsupportedError, list[str]]]:
    """Return each analysis's result and the engine's doubts of it, or else the engine's refusal."""
    found: dict[str, tuple[Result | UnsupportedError, list[str]]] = {}
    try:
        with running(model, engine, progress) as runner:
            for analysis in analyses:
                try:
                    result = runner.run(analysis)
                    found[analysis.name] = result, _doubts(runner.engine, result)
                except UnsupportedError as refusal:
                    found[analysis.name] = refusal, []
    except UnsupportedError as refusal:
        return {analysis.name: (refusal, []) for analysis in analyses}
    return found


def _doubts(engine: Engine, result: Result) -> list[str]:
    if not isinstance(result, ResponseResult) or isinstance(result, SpectralResult):
        return []
    return engine.doubts(result._figures.columns["isolators", "displacement"])


def _require_alike(first: Result, second: Result) -> None:
    for result in (first, second):
        if not isinstance(result, Result):
            raise InputError(f"compare needs two results of model.run(), found {type(result).__name__}.")
    ours, theirs = _outline(first), _outline(second)
    for what, value in ours.items():
        if value != theirs.get(what):
            raise InputError(
                f"The two results cannot be compared: they differ in {what}. "
                "Run one analysis, on models with the same parts."
            )


def _outline(result: Result) -> dict[str, object]:
    """Return what two results must share for their figures to stand side by side."""
    mesh, analysis = result._mesh, result.analysis
    found: dict[str, object] = {"the analysis's 'type'": analysis.type}
    found |= {f"the analysis's {key!r}": value for key, value in analysis if key not in _HOW_IT_IS_SOLVED}
    found |= {
        "their units": (result.model.units.force, result.model.units.length),
        "their levels and freedoms": (mesh.labels, mesh.storeys),
        "their planes": [plane.name for plane in result.model.planes],
        "their members": [member.name for member in mesh.members],
        "their bearings and dampers": [device.name for device in mesh.devices],
    }
    if isinstance(result, ModalResult):
        found["the number of modes"] = len(result.periods)
    if isinstance(result, ResponseResult):
        found["their quantities"] = {key: values.shape for key, values in result._figures.columns.items()}
    if isinstance(result, HistoryResult):
        found["their times"] = (len(result.time), result.time[-1])
    return found
