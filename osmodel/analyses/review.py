"""What a finished result must say of itself: capacities passed, contact made, laws left behind."""

import numpy as np

from osmodel.errors import AnalysisError, warn
from osmodel.model.bearings import Bearing
from osmodel.results.contacts import DEPEND_ON_CONTACT
from osmodel.results.hinges import exhausted, yielded
from osmodel.results.history import HistoryResult
from osmodel.results.pushover import PushoverResult
from osmodel.results.response import Engine
from osmodel.results.result import ResponseResult
from osmodel.results.static import StaticResult
from osmodel.results.tolerances import energy_tolerance

TOLERATED_IN_MOTION, TOLERATED_UNDER_LOAD = 0.015, 0.002
"""How far an element's force may be from the stated law: about what moves a displacement by its tolerance."""


LARGEST_ROCKING, LARGEST_DRIFT = 0.05, 0.2


def review(result: ResponseResult, engine: Engine) -> None:
    """Warn of what the engineer should know, and refuse a result in which a slider has left its surface."""
    _warn_of_strain(result)
    _check_capacity(result)
    _check_smallness(result)
    for message in exhausted(result._mesh, result._figures.hinges):
        warn(message)
    if isinstance(result, HistoryResult | StaticResult | PushoverResult):
        tolerated = TOLERATED_UNDER_LOAD if isinstance(result, StaticResult) else TOLERATED_IN_MOTION
        for doubt in engine.doubts(result._figures.columns["isolators", "displacement"], tolerated):
            warn(doubt)
        # A pushover is meant to make members yield.
        if not isinstance(result, PushoverResult):
            for message in yielded(result._mesh, result._figures.hinges):
                warn(message)
        _warn_of_contact(result)


def _warn_of_strain(result: ResponseResult) -> None:
    beyond: dict[str, tuple[float, float]] = {}
    for device, moved in zip(
        result._mesh.isolators, result._figures.columns["isolators", "displacement"], strict=True
    ):
        rubber = getattr(device.value, "rubber", None)
        if rubber and rubber.strain_capacity and moved / rubber.height > rubber.strain_capacity:
            found = moved / rubber.height, rubber.strain_capacity
            beyond[device.label] = max(found, beyond.get(device.label, found))
    for label, (strain, capacity) in beyond.items():
        warn(
            f"Bearing {label!r} reaches a shear strain of {strain:.0%}, beyond its capacity of {capacity:.0%}."
        )


def _edge(bearing: Bearing) -> float | None:
    """Return where a slider's surface ends. No sphere is made steeper than 45°."""
    return getattr(bearing, "capacity", None) or (0.7 / bearing._curvature if bearing._curvature else None)


def _check_capacity(result: ResponseResult) -> None:
    rimmed = {stop.bearing for stop in result.model.stops if stop.type == "rim"}
    for index, device in enumerate(result._mesh.isolators):
        capacity, moved = _edge(device.value), result._figures.columns["isolators", "displacement"][index]
        if capacity is None or moved <= capacity or device.label in rimmed:
            continue
        message = f"{device.name} ({device.label!r}) slides past the edge of its dish, at {capacity:g}, and has no rim"
        if isinstance(result, HistoryResult):
            trajectory = result._trajectory
            when = trajectory.time[np.argmax(np.hypot(*trajectory.device_deformation[index, :2]) > capacity)]
            raise AnalysisError(f"At t = {when:.4g} s {message}. Give it more 'capacity', a rim or a moat.")
        if isinstance(result, StaticResult):
            raise AnalysisError(f"Under these loads {message}. Give it more 'capacity', a rim or a moat.")
        warn(f"In analysis {result.analysis.name!r}, {message}.")


def _check_smallness(result: ResponseResult) -> None:
    columns, names = result._figures.columns, result._level_names
    for level, floor in enumerate(result._mesh.floors if ("levels", "rx") in columns else ()):
        rocking = np.hypot(columns["levels", "rx"][level], columns["levels", "ry"][level])
        if floor.isolated and rocking > LARGEST_ROCKING:
            raise AnalysisError(
                f"Level {floor.name!r} rocks by {rocking:.2g} rad: the building is on its way to overturning, which "
                "small rotations do not describe. Check the loads, or hold it down with restrainers."
            )
    drifts = np.nan_to_num(np.hypot(columns["levels", "drift_x"], columns["levels", "drift_y"]))
    if result._mesh.yielding and drifts.max() > LARGEST_DRIFT:
        warn(
            f"Storey {names[int(drifts.argmax())]!r} drifts by {drifts.max():.0%} of its height. Read that as "
            "collapse, not as a displacement."
        )


def _warn_of_contact(result: ResponseResult) -> None:
    if stretched := sorted({device.label for device in result._lifted(sliders=False)}):
        warn(
            f"Bearing {stretched[0]!r} goes into tension. Its rubber is taken as linear there, with no cavitation."
        )
    if not isinstance(result, HistoryResult):
        return
    landed = result._lifted(sliders=True)
    if result._struck or landed:
        events = "The building strikes a stop. " * result._struck + "Bearings lift off and land. " * bool(
            landed
        )
        warn(events + DEPEND_ON_CONTACT)
        if any(not device.value.axial_damping for device in landed):
            warn(
                "A bearing with no 'axial_damping' bounces on after it lands, which can be chaotic. Give it some."
            )
        if result.analysis.substeps and result.energy.error > energy_tolerance(result._mesh).size:
            warn(
                f"The energy balance is out by {result.energy.error:.1%}: the step is too long for the contact. "
                "Give more 'substeps', or leave them out."
            )
