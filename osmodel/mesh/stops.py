"""Where moat walls, rims and restrainers make contact."""

import numpy as np

from osmodel.errors import ModelError
from osmodel.mesh.draft import Draft
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import Device
from osmodel.mesh.plan import plan_polygon
from osmodel.model.stops import Contact, Moat, Rim


def place_stops(draft: Draft, mesh: Mesh) -> tuple[Device[Contact], ...]:
    """Return every point of contact, given the mesh without them."""
    contacts: list[Device[Contact]] = []
    for stop in draft.model.stops:
        if isinstance(stop, Moat):
            contacts += _moat(draft, mesh, stop)
            continue
        for bearing in mesh.isolators:
            if bearing.label == stop.bearing:
                rim, mass = isinstance(stop, Rim), bearing.load / draft.model.units.gravity
                clearance = (
                    getattr(bearing.value, "capacity", 0.0) if stop.clearance is None else stop.clearance
                )
                contact = Contact(
                    stop.type, clearance, stop.stiffness, stop._damping_ratio, abs(mass), radial=rim
                )
                name = f"{stop.name} of {bearing.name}"
                contacts.append(
                    Device(name, contact, bearing.lower, bearing.upper, label=stop.name, upright=not rim)
                )
    return tuple(contacts)


def _moat(draft: Draft, mesh: Mesh, moat: Moat) -> list[Device[Contact]]:
    level = next(
        i for i, floor in enumerate(draft.floors) if floor.isolated and moat.level in (None, floor.name)
    )
    floor = draft.floors[level]
    if draft.model.planar:
        walls = [([floor.center], (side, 0.0)) for side in (1.0, -1.0)]
    else:
        corners = _corners(plan_polygon(mesh, level))
        if len(corners) < 3:
            raise ModelError(f"stops[{moat.name!r}]: level {floor.name!r} has no plan. Give it an 'outline'.")
        walls = []
        for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
            x, y = (end - start) / np.linalg.norm(end - start)
            walls.append(([tuple(start.tolist()), tuple(end.tolist())], (float(y), float(-x) + 0.0)))
    contacts = []
    for number, (points, outward) in enumerate(walls, start=1):
        share = 1 / len(points)
        contact = Contact(
            "moat", moat.clearance, share * moat.stiffness, moat._damping_ratio, share * floor.mass
        )
        for point in points:
            name = f"{moat.name}, side {number} at ({point[0]:.6g}, {point[1]:.6g})"
            contacts.append(
                Device(name, contact, *draft.across_layer(level, point), outward, label=moat.name)
            )
    return contacts


def _corners(polygon: np.ndarray) -> np.ndarray:
    """Return a polygon's true corners, counter-clockwise."""
    points = polygon @ (1, 1j)
    points = points[points != np.roll(points, 1)]
    turns = np.angle((np.roll(points, -1) - points) / (points - np.roll(points, 1)))
    points = points[np.abs(turns) > 1e-6][:: 1 if turns.sum() > 0 else -1]
    return np.column_stack([points.real, points.imag])
