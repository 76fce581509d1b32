"""The entry to a design."""

from osmodel.design.bridge import design_bridge
from osmodel.design.building import design_building
from osmodel.design.histories import second_opinion
from osmodel.design.outcome import DesignResult
from osmodel.errors import ModelError, noting_warnings
from osmodel.model.model import Model, require_model
from osmodel.results.response import Progress


def calculate(
    model: Model, *, engine: str = "statespace", cross_check: bool = False, progress: Progress | None = None
) -> DesignResult:
    """Carry out a model's `design`: size its bearings or check those that it has, and prove them by analysis.

    A failed limit does not raise: see `passed`. A target that nothing meets raises `UnreachableTargetError`.
    `cross_check` runs the governing history on both engines.
    """
    require_model(model)
    design, told = model.design, progress or (lambda task, done: None)
    if design is None:
        raise ModelError("design: is missing. Add a [design] table, with a code, a spectrum and a target.")
    if cross_check and not design.histories:
        raise ModelError("design.histories: is missing, so there is no run to cross-check. Add it.")
    with noting_warnings() as heard:
        if design.type == "bridge":
            found, designed = design_bridge(model, design, engine, told)
        else:
            found, designed = design_building(model, design, engine, told)
        sheet, runs = found.sheet, found.runs
        check = second_opinion(sheet, runs, told) if cross_check and runs else None
    sheet.section("scope")
    sheet.note(f"scope.{design.type}")
    sheet.note("scope.bearings")
    if not runs:
        sheet.require("limit.histories", None)
    return DesignResult(
        _sheet=sheet,
        _given=model,
        warnings=tuple(heard),
        model=designed,
        suite=runs.suite if runs else None,
        governing_run=runs.governing if runs else None,
        cross_check=check,
    )
