"""From a history's records and forces to samples on one step, in the model's units."""

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import ModelError, RecordError, warn
from osmodel.mesh.mesh import UZ, Mesh
from osmodel.model import limits
from osmodel.model.analyses.history import History
from osmodel.motions.record import Component
from osmodel.results.response import Excitation

HARDEST_SHAKING = 50.0
"""In m/s²: above anything recorded."""


def read_components(analysis: History) -> dict[str, Component]:
    """Return the record along each axis that has one, before the analysis's scale."""
    components = {}
    for axis in "xyz":
        if motion := getattr(analysis, axis):
            try:
                components[axis] = component = motion.read()
            except RecordError as fault:
                raise RecordError(f"analyses[{analysis.name!r}].{axis}: {fault}") from None
            if component.vertical and axis != "z":
                warn(
                    f"Analysis {analysis.name!r} shakes along {axis} with a vertical component. Check 'channel'."
                )
            if component.pga <= HARDEST_SHAKING < component.pga * abs(analysis.scale):
                warn(
                    f"Analysis {analysis.name!r} scales {axis} beyond 5 g. Check 'scale' and the record's units."
                )
    return components


def excite(mesh: Mesh, analysis: History) -> Excitation:
    """Return what moves the model."""
    factor, names = analysis.scale / mesh.model.units.metres, [floor.name for floor in mesh.floors]
    records = {
        axis: (part.dt, factor * part.acceleration) for axis, part in read_components(analysis).items()
    }
    series = [*records.values(), *((force.dt, np.array(force.values)) for force in analysis.forces)]
    dt = analysis.dt or min(step for step, _ in series)
    duration = analysis.duration or max(step * (len(values) - 1) for step, values in series)
    kept = 20 * len(mesh.freedoms) + 10 * len(mesh.devices) + len(mesh.model.planes) * len(mesh.floors)
    most = min(limits.SAMPLES, limits.RESULT_NUMBERS // kept)
    if not 1 <= duration / dt + 1e-6 <= most:
        raise ModelError(
            f"analyses[{analysis.name!r}].duration: {duration:g} s is {duration / dt:.3g} steps of {dt:g} s, and "
            f"this model takes from 1 to {most}. Check 'duration' and the record's 'dt'."
        )
    count = int(duration / dt + 1e-6) + 1
    if any(abs(step / dt - round(step / dt)) > 1e-6 for step, _ in series):
        warn(
            f"Analysis {analysis.name!r} has components with different steps. All are resampled at {dt:g} s."
        )
    ground = np.zeros((3, count))
    for axis, record in records.items():
        ground["xyz".index(axis)] = _on_step(*record, dt, count)
    forces: dict[int, Floats] = {}
    for force in analysis.forces:
        direction = {"fx": "ux", "fy": "uy", "mz": "rz"}[force.direction]
        freedom = mesh.labels.index((force.level, direction))
        forces[freedom] = forces.get(freedom, 0.0) + _on_step(force.dt, np.array(force.values), dt, count)
    start = np.zeros((2, len(names), 3))
    for state in analysis.initial:
        start[:, names.index(state.level)] = (state.ux, state.uy, state.rz), (state.vx, state.vy, state.vrz)
    initial = np.array([mesh.by_freedom(part) for part in start]) if start.any() else None
    if initial is not None and mesh.model.vertical:
        _seat_on_dishes(mesh, initial, analysis)
    return Excitation(dt=dt, ground=ground, forces=forces, initial=initial)


def _seat_on_dishes(mesh: Mesh, initial: Floats, analysis: History) -> None:
    """Raise a building that starts off centre, and set it climbing, so that it starts on its dishes."""
    for level in {mesh.nodes[device.upper].level for device in mesh.isolators}:
        layer = [
            index for index, device in enumerate(mesh.isolators) if mesh.nodes[device.upper].level == level
        ]
        moved, velocity = (mesh.device_rows[layer, :2] @ part for part in initial)
        curvature, squared = (
            np.array([mesh.isolators[index].value._curvature for index in layer]),
            np.sum(moved**2, axis=1),
        )
        cosine = np.sqrt(np.maximum(1 - curvature**2 * squared, 0.01))
        rise, climb = (
            curvature * squared / (1 + cosine),
            curvature * np.sum(moved * velocity, axis=1) / cosine,
        )
        if np.ptp(rise) > 1e-6 * rise.max():
            raise ModelError(
                f"analyses[{analysis.name!r}].initial: the bearings would start at different heights. Under "
                "vertical behaviour start them alike, with no twist."
            )
        initial[:, (mesh.freedoms[:, 1] == UZ) & (mesh.freedom_levels >= level)] += [
            [rise[0]],
            [climb.mean()],
        ]


def _on_step(step: float, values: Floats, dt: float, count: int) -> Floats:
    if step == dt:
        return np.concatenate([values[:count], np.zeros(max(count - len(values), 0))])
    return np.interp(dt / step * np.arange(count), np.arange(len(values) + 1), np.append(values, 0.0))
