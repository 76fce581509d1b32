"""The quantities that results report, from an engine's response."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from osmodel.arrays import Floats
from osmodel.mesh.mesh import DIRECTIONS, RX, RY, RZ, UX, UY, UZ, Mesh
from osmodel.mesh.plan import plan_edges
from osmodel.results.contacts import impact_figures, stop_signals, uplift
from osmodel.results.response import Response, Trajectory

Key = tuple[str, str]
"""A table and a column of it."""
Reduction = Callable[[Floats], Floats]
"""Takes away the last axis: picks the one case, combines the modes, or finds the peak in time."""

MEMBER_COLUMNS = ("axial", "shear", "shear_minor", "torsion", "moment_minor", "moment")


@dataclass(frozen=True, eq=False)
class Figures:
    """One number for each quantity of a result."""

    columns: dict[Key, Floats]
    find_members: Callable[[], Floats]
    hinges: Floats | None = None
    travel: Floats = field(default_factory=lambda: np.zeros(0))
    """How far the building goes along each stop's line, in either sense."""

    @cached_property
    def members(self) -> Floats:
        """The forces on each member's ends, (members, 2 ends, MEMBER_COLUMNS)."""
        return self.find_members()


def signals(mesh: Mesh, response: Response) -> dict[Key, Floats]:
    """Return every signed quantity, with the response's own last axis."""
    motion = mesh.by_level(response.motion)
    found = {("levels", name): motion[:, index] for index, name in enumerate(("ux", "uy", "rz"))}
    centers = mesh.points[: len(mesh.floors)]
    for axis, name in enumerate("xy"):
        found["levels", f"drift_{name}"] = _drift(mesh, motion, axis, centers[:, 1 - axis])
    for index, name in enumerate(("shear_x", "shear_y", "torque")):
        # What holds a planar model in its plane is no part of it.
        found["levels", name] = response.storey_shear[:, index] * (index == 0 or not mesh.model.planar)
    if isinstance(response, Trajectory):
        found |= accelerations(mesh, response.acceleration)
    found["planes", "shear"] = response.plane_shear
    found["planes", "displacement"] = (_along_planes(mesh).transpose(1, 0, 2) @ motion).transpose(1, 0, 2)
    count = len(mesh.isolators)
    deformation, force = response.device_deformation, response.device_force
    found["isolators", "ux"], found["isolators", "uy"] = deformation[:count, 0], deformation[:count, 1]
    found["isolators", "fx"], found["isolators", "fy"] = force[:count, 0], force[:count, 1]
    found["isolators", "axial"] = force[:count, 2]
    if mesh.model.vertical:
        found |= _out_of_plan(mesh, response)
    if mesh.stops:
        closure, found["stops", "force"] = stop_signals(mesh, response)
        found["stops", "penetration"] = np.maximum(closure, 0.0) * (found["stops", "force"] > 0)
    dampers = mesh.among_devices("dampers")
    found["dampers", "deformation"], found["dampers", "force"] = deformation[dampers, 0], force[dampers, 0]
    return found


def figures(mesh: Mesh, response: Response, reduce: Reduction, loaded: Iterable[int]) -> Figures:
    """Reduce a response to its figures. `loaded` has the axes, 0 and 1, along which the building is pushed."""
    signed = signals(mesh, response)
    axial = signed.pop(("isolators", "axial"))
    columns = {key: reduce(values) for key, values in signed.items()}
    columns |= _edge_drifts(
        mesh, np.stack([signed["levels", name] for name in ("ux", "uy", "rz")], 1), reduce, loaded
    )
    for name, x, y in (("displacement", "ux", "uy"), ("shear", "fx", "fy")):
        if isinstance(response, Trajectory):
            pair = (response.device_force if x == "fx" else response.device_deformation)[
                : len(mesh.isolators), :2
            ]
            squares = np.einsum("dwn,dwn->dn", pair, pair)
            columns["isolators", name] = np.sqrt(squares.max(axis=-1))
        else:
            columns["isolators", name] = np.hypot(columns["isolators", x], columns["isolators", y])
    spread = axial if reduce in (only_case, peak) else np.multiply.outer(reduce(axial), (-1, 1))
    loads = static_loads(mesh, response)
    columns["isolators", "axial_min"] = loads + spread.min(axis=-1)
    columns["isolators", "axial_max"] = loads + spread.max(axis=-1)
    if mesh.stops and isinstance(response, Trajectory):
        columns |= impact_figures(mesh, response)
    if mesh.yielding:
        drifts = np.abs(reduce(response.device_deformation[:, 0]))
        columns["planes", "ductility"] = storey_ductility(mesh, drifts)
    members = partial(_member_figures, mesh, response.member_forces, reduce)
    return Figures(columns, members, response.hinges, _travel(mesh, response, reduce))


def _travel(mesh: Mesh, response: Response, reduce: Reduction) -> Floats:
    along, across = response.device_deformation[mesh.among_devices("stops"), :2].swapaxes(0, 1)
    across = across * np.array([stop.value.radial for stop in mesh.stops])[:, None]
    if isinstance(response, Trajectory):
        return peak(np.hypot(along, across))
    return np.hypot(reduce(along), reduce(across))


def static_loads(mesh: Mesh, response: Response) -> Floats:
    """Return what a response's axial forces leave out of each bearing's load."""
    return np.array([device.load if response.at_rest is None else 0.0 for device in mesh.isolators])


def _out_of_plan(mesh: Mesh, response: Response) -> dict[Key, Floats]:
    """Return each level's mean heave and rocking, and each bearing's uplift."""
    fits = _level_fits(mesh)
    found: dict[Key, Floats] = {
        ("levels", DIRECTIONS[way]): fits[:, way] @ response.motion for way in (UZ, RX, RY)
    }
    if response.at_rest is not None:
        found["isolators", "uplift"] = uplift(mesh, response)
    return found


def _level_fits(mesh: Mesh) -> Floats:
    fits = np.zeros((len(mesh.floors), 6, len(mesh.freedoms)))
    for level, fit in enumerate(fits):
        fit[:, mesh.freedom_levels == level] = mesh.level_fit(level)
    return fits


def accelerations(mesh: Mesh, absolute: Floats) -> dict[Key, Floats]:
    """Return each level's accelerations, from those of the freedoms."""
    in_plan = mesh.by_level(absolute)
    found = {("levels", "ax"): in_plan[:, 0], ("levels", "ay"): in_plan[:, 1]}
    if mesh.model.vertical:
        found["levels", "az"] = _level_fits(mesh)[:, UZ] @ absolute
    return found


def inertial_shear(mesh: Mesh, applied: Floats, absolute: Floats) -> Floats:
    """Return the shears and the torque of each storey, from the forces and accelerations of the freedoms."""
    return mesh.storey_totals(mesh.by_level(applied - mesh.masses[:, None] * absolute))


def storey_ductility(mesh: Mesh, deformations: Floats) -> Floats:
    """Return each plane's drift over its yield drift, (planes, storeys, ...), from every device's deformation."""
    ductility = np.full((len(mesh.model.planes), len(mesh.storeys), *deformations.shape[1:]), np.nan)
    for storey, drift in zip(mesh.yielding, deformations[mesh.among_devices("yielding")], strict=True):
        place = storey.plane, mesh.storeys.index(mesh.nodes[storey.upper].level)
        ductility[place] = drift * storey.value.stiffness / storey.value.yield_force
    return ductility


def only_case(values: Floats) -> Floats:
    """The reduction of a static response."""
    return values[..., 0]


def peak(values: Floats) -> Floats:
    """The reduction of a history."""
    return np.maximum(values.max(axis=-1), -values.min(axis=-1)) + 0.0


def _member_figures(mesh: Mesh, forces: Callable[[], Floats], reduce: Reduction) -> Floats:
    signed = forces().copy()
    signed[:, 6] *= -1
    ends = reduce(signed).reshape(len(mesh.members), 2, 6)
    # The slab takes all that acts in its plane, so a beam's share of it is unknown, not zero.
    nodes = mesh.nodes
    in_slab = [m.kind == "beam" and nodes[m.start].tied and nodes[m.end].tied for m in mesh.members]
    ends[np.flatnonzero(in_slab), :, ::2] = np.nan
    return ends


def _drift(mesh: Mesh, motion: Floats, axis: int, across: Floats) -> Floats:
    """Return each storey's drift ratio along an axis, on the vertical at a coordinate across that axis."""
    count = len(mesh.floors)
    centers, sign = mesh.points[:count, 1 - axis], 1 if axis else -1
    drift = motion[:, axis] + sign * (across - centers)[:, None] * motion[:, 2]
    drift[1:] -= motion[:-1, axis] + sign * (across[1:] - centers[:-1])[:, None] * motion[:-1, 2]
    return drift / np.array([np.nan if floor.isolated else floor.height for floor in mesh.floors])[:, None]


def _edge_drifts(mesh: Mesh, motion: Floats, reduce: Reduction, loaded: Iterable[int]) -> dict[Key, Floats]:
    edges, found, loaded = plan_edges(mesh), {}, set(loaded)
    for axis, name in enumerate("xy"):
        near, far = (_drift(mesh, motion, axis, edges[:, 1 - axis, end]) for end in range(2))
        first, second, mean = reduce(near), reduce(far), np.abs(reduce((near + far) / 2))
        worst = np.where(np.abs(first) >= np.abs(second), first, second)
        found["levels", f"corner_drift_{name}"] = worst
        # The ratio means something only where the storey sways: across the load it is noise over noise.
        sways = (axis in loaded) & (mean > 1e-6 * np.nanmax(np.abs(worst), initial=0.0))
        found["levels", f"torsion_ratio_{name}"] = np.abs(worst) / np.where(sways, mean, np.nan)
    return found


def _along_planes(mesh: Mesh) -> Floats:
    """Return each plane's motion along itself per unit motion of each level, (planes, levels, 3)."""
    rows = np.empty((len(mesh.model.planes), len(mesh.floors), 3))
    for row, plane in zip(rows, mesh.model.planes, strict=True):
        (cos, sin), (x, y) = plane.direction, (plane.origin - mesh.points[: len(mesh.floors), :2]).T
        row[:, 0], row[:, 1], row[:, 2] = cos, sin, x * sin - y * cos
    return rows


def mass_influence(mesh: Mesh) -> Floats:
    """Return the freedoms under a unit x, y and rz of the whole building about its centre of mass."""
    masses = np.array([floor.mass for floor in mesh.floors])
    center = masses @ mesh.points[: len(masses)] / masses.sum()
    return mesh.rigid_motion(center)[:, [UX] if mesh.model.planar else [UX, UY, RZ]]
