"""Time history analysis, with the step refined until the answer settles."""

import math

import numpy as np

from osmodel.analyses.excitation import excite
from osmodel.analyses.run import Runner
from osmodel.errors import ConvergenceError, warn
from osmodel.model.analyses.history import History
from osmodel.results.differences import differences
from osmodel.results.history import HistoryResult
from osmodel.results.quantities import figures, peak
from osmodel.results.response import Excitation
from osmodel.results.tolerances import energy_tolerance, is_linear

MOST_SUBSTEPS = 512
MOST_FAILURES = 4
OWN_SHARE = 0.5
"""Of each tolerance of the cross-check, how much an engine's own step error may use."""


def analyse(runner: Runner, analysis: History) -> HistoryResult:
    return shake(runner, analysis, excite(runner.mesh, analysis))


def shake(runner: Runner, analysis: History, excitation: Excitation) -> HistoryResult:
    """Return the response to an excitation that is already read, at a converged step unless one is set."""
    first = None if analysis.substeps else runner.engine.first_substeps(excitation, analysis.method)
    if first is None:
        return _run(runner, analysis, excitation, analysis.substeps)
    return _refine(runner, analysis, excitation, first)


def _run(runner: Runner, analysis: History, excitation: Excitation, substeps: int | None) -> HistoryResult:
    trajectory = runner.engine.history(excitation, analysis.method, substeps, runner.progress)
    pushed = {runner.mesh.freedoms[freedom, 1] for freedom, force in excitation.forces.items() if force.any()}
    loaded = [axis for axis in range(2) if excitation.ground[axis].any() or axis in pushed]
    found = figures(runner.mesh, trajectory, peak, loaded)
    return HistoryResult(
        **runner.about(analysis), _figures=found, _excitation=excitation, _trajectory=trajectory
    )


def _refine(runner: Runner, analysis: History, excitation: Excitation, substeps: int) -> HistoryResult:
    """Run at ever shorter steps, until the change between the last two shows a small enough error.

    A step that fails is never retried in place: a bearing keeps slip from a rejected iteration.
    """
    linear, failures = is_linear(runner.mesh), 0
    coarse: HistoryResult | None = None
    errors: list[float] = []
    while True:
        try:
            fine = _run(runner, analysis, excitation, substeps)
        except ConvergenceError:
            failures += 1
            if failures == MOST_FAILURES or substeps >= MOST_SUBSTEPS:
                raise
            substeps *= 2
            continue
        growth = 2
        if coarse is not None:
            worst = max(differences(fine, coarse), key=lambda found: found.worst)
            # Sliding makes a scheme first order, and so do modes that the first steps are too long for.
            order = 2 if linear and errors else 1
            error = worst.worst / ((substeps / coarse.substeps) ** order - 1)
            # A gap in the energy balance is the step's doing only while a shorter step narrows it.
            gap = fine.energy.error if fine.energy.error < 0.8 * coarse.energy.error else 0.0
            excess = max(error, gap / energy_tolerance(runner.mesh).size) / OWN_SHARE
            if excess <= 1:
                return fine
            errors.append(excess)
            # Repeated impacts can be chaotic, and then a shorter step gains nothing.
            stalled = not linear and len(errors) >= 3 and excess > errors[-3] / 2
            if stalled or substeps >= MOST_SUBSTEPS:
                warn(
                    f"Analysis {analysis.name!r} has not settled at {substeps} substeps: {worst.worst_name} still "
                    f"changes by {np.nanmax(worst.relative):.1%}. A response with repeated impacts, or with almost "
                    "no damping, is that sensitive."
                )
                return fine
            growth = min(max(2, math.ceil(1.1 * excess ** (1 / 2))), 4)
        coarse, substeps = fine, min(substeps * growth, max(MOST_SUBSTEPS, 2 * substeps))
