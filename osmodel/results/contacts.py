"""Impacts on stops, and the lifting of bearings."""

from typing import NamedTuple

import numpy as np

from osmodel.arrays import Floats
from osmodel.mesh.mesh import Mesh
from osmodel.model.sliders import Slider
from osmodel.results.response import Response, Trajectory

DEPEND_ON_CONTACT = (
    "Forces and accelerations at an impact grow with the stiffness of the contact, about as its square root, "
    "and that stiffness is seldom well known. Displacements depend on it much less."
)


class Spell(NamedTuple):
    """A time during which a stop is closed or a bearing is open."""

    owner: int
    start: float
    end: float
    samples: slice


def uplift(mesh: Mesh, response: Response) -> Floats:
    """Return how far each bearing stands off its surface, (isolators, n). Rubber stretches instead."""
    count, vertical = len(mesh.isolators), mesh.model.vertical
    assert vertical
    ux, uy, uz = response.device_deformation[:count].transpose(1, 0, 2)
    about_x, about_y = (mesh.device_rows[:count, 3:5] @ response.displacement).transpose(1, 0, 2)
    curvature = np.array([device.value._curvature for device in mesh.isolators])[:, None]
    one_surface = np.array([hasattr(device.value, "dish") for device in mesh.isolators])[:, None]
    squared = ux**2 + uy**2
    cosine = np.sqrt(np.maximum(1 - curvature**2 * squared, 0.01))
    rise = curvature * squared / (1 + cosine) if response.rise is None else response.rise
    gap = uz - rise - one_surface * (about_x * uy - about_y * ux) / cosine
    # A damped contact pushes just before it closes.
    sliders = np.array([isinstance(device.value, Slider) for device in mesh.isolators], dtype=bool)[:, None]
    loads = np.array([device.load for device in mesh.isolators])[:, None]
    return np.maximum(gap, 0.0) * (~sliders | (response.device_force[:count, 2] <= 1e-3 * loads))


def stop_signals(mesh: Mesh, response: Response) -> tuple[Floats, Floats]:
    """Return how far each contact has closed beyond its clearance, and its force, each (contacts, n)."""
    which = mesh.among_devices("stops")
    radial = np.array([device.value.radial for device in mesh.stops])[:, None]
    deformation, force = response.device_deformation[which, :2], response.device_force[which, :2]
    moved = np.where(radial, np.hypot(deformation[:, 0], deformation[:, 1]), deformation[:, 0])
    pushing = np.maximum(
        np.where(radial, np.sum(force * deformation, axis=1) / (moved + 1e-300), force[:, 0]), 0.0
    )
    return moved - np.array([device.value.clearance for device in mesh.stops])[:, None], pushing


def spells(time: Floats, active: np.ndarray) -> list[Spell]:
    """Return the stretches over which each row is true, in order of time."""
    edges = np.diff(np.pad(active, ((0, 0), (1, 1))).astype(np.int8), axis=1)
    (owners, starts), (_, ends) = np.nonzero(edges > 0), np.nonzero(edges < 0)
    found = [
        Spell(int(owner), float(time[start]), float(time[end - 1]), slice(start, end))
        for owner, start, end in zip(owners, starts, ends, strict=True)
    ]
    return sorted(found, key=lambda spell: spell.start)


def impacts(mesh: Mesh, trajectory: Trajectory) -> list[tuple[Spell, float, float]]:
    """Return each impact, with its speed of approach and its greatest force."""
    (closure, force), time, rows = (
        stop_signals(mesh, trajectory),
        trajectory.time,
        mesh.device_rows[mesh.among_devices("stops")],
    )
    found = []
    for spell in spells(time, force > 0):
        before = max(spell.samples.start - 1, 0)
        moved, velocity = (
            rows[spell.owner, :2] @ part[:, before] for part in (trajectory.displacement, trajectory.velocity)
        )
        speed = (
            velocity @ moved / (np.hypot(*moved) or 1.0)
            if mesh.stops[spell.owner].value.radial
            else velocity[0]
        )
        if closure[spell.owner, spell.samples].max() > 0:
            found.append((spell, max(float(speed), 0.0), float(force[spell.owner, spell.samples].max())))
    return found


def impact_figures(mesh: Mesh, trajectory: Trajectory) -> dict[tuple[str, str], Floats]:
    """Return the number of impacts on each contact, and the greatest speed of approach."""
    counts, speeds = np.zeros((2, len(mesh.stops)))
    for spell, speed, _ in impacts(mesh, trajectory):
        counts[spell.owner] += 1
        speeds[spell.owner] = max(speeds[spell.owner], speed)
    return {("stops", "impacts"): counts, ("stops", "speed"): speeds}
