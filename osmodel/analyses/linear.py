"""The linearised building under forces on its floors, from an engine's full set of modes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import ModelError, UnsupportedError
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.plan import plan_edges
from osmodel.results.response import Modes, Response


@dataclass(frozen=True, eq=False)
class LinearBuilding:
    """Loads and motions here are (levels, 3, cases): along x, along y and about z, at the centres of mass."""

    mesh: Mesh
    modes: Modes

    @cached_property
    def shapes(self) -> Floats:
        """The modes, (levels, 3, modes)."""
        return self.mesh.by_level(self.modes.shapes.displacement)

    @cached_property
    def stiffness(self) -> Floats:
        """On the levels' freedoms in plan, with any others condensed out, (3 levels, 3 levels)."""
        own, places = self.mesh.plan_freedoms
        whole, rest = self.modes.stiffness, np.setdiff1d(np.arange(len(self.modes.stiffness)), own)
        coupling = whole[np.ix_(rest, own)]
        condensed = np.zeros((3 * len(self.mesh.floors),) * 2)
        condensed[np.ix_(places, places)] = whole[np.ix_(own, own)] - coupling.T @ np.linalg.solve(
            whole[np.ix_(rest, rest)], coupling
        )
        return condensed

    def amplitudes(self, loads: Floats) -> Floats:
        """Return how much of each mode static loads call up, (modes, cases)."""
        return np.einsum("lim,lin->mn", self.shapes, loads) / self.modes.circular_frequencies[:, None] ** 2

    def under(self, loads: Floats) -> Response:
        """Return the response to static loads."""
        return self.modes.shapes.mixed(self.amplitudes(loads))

    def bearing_loads(self) -> Floats:
        """Return each bearing's load at rest. Under vertical behaviour the stiffness shares the weight out."""
        mesh, shapes = self.mesh, self.modes.shapes
        if not mesh.model.vertical:
            return np.array([device.load for device in mesh.isolators])
        amplitudes = mesh.weights @ shapes.displacement / self.modes.circular_frequencies**2
        return shapes.device_force[: len(mesh.isolators), 2] @ amplitudes

    def holding(self, motion: Floats) -> Floats:
        """Return the loads that hold the floors displaced."""
        return (self.stiffness @ motion.reshape(len(self.stiffness), -1)).reshape(motion.shape)

    def untwisted(self, loads: Floats) -> Floats:
        """Return the motion under lateral loads while no floor may turn."""
        _, places = self.mesh.plan_freedoms
        free, flat = places[places % 3 < 2], loads.reshape(len(self.stiffness), -1)
        motion = np.zeros_like(flat)
        motion[free] = np.linalg.solve(self.stiffness[np.ix_(free, free)], flat[free])
        return motion.reshape(loads.shape)

    def resistance_line(self, forces: Floats, axis: int) -> Floats:
        """Return where, across an axis, each storey resists floor forces along it while no floor turns."""
        return line_of_action(self.mesh, self.holding(self.untwisted(acting(forces, axis))), axis)

    def shear_per_drift(self, plane: int) -> Floats:
        """Return a plane's storey shears per unit drift of each storey along it, (storeys, storeys)."""
        mesh, given = self.mesh, self.mesh.model.planes[plane]
        if mesh.model.vertical:
            raise UnsupportedError(
                f"planes[{given.name!r}]: under 'vertical' it rocks and stretches with the rest of the building, "
                "so it has no lateral stiffness of its own. Use a copy of the model without 'vertical'."
            )
        along = np.array([*given.direction, 0.0])
        if mesh.model.planar:
            if abs(along[0]) < 1e-6:
                raise ModelError(
                    f"planes[{given.name!r}]: it lies across a planar model, so it never moves. "
                    "Remove 'planar', or set its 'angle' to 0."
                )
            along = np.array([1 / along[0], 0.0, 0.0])
        above = np.arange(len(mesh.floors))[:, None] >= mesh.storeys
        found = self.under(self.holding(above[:, None, :] * along[:, None])).plane_shear[plane]
        return (found + found.T) / 2


def acting(forces: Floats, way: int) -> Floats:
    """Return one case of loads with a value per level along x (0), along y (1) or about z (2)."""
    loads = np.zeros((len(forces), 3, 1))
    loads[:, way, 0] = forces
    return loads


def distribution(mesh: Mesh, exponent: float = 1.0) -> Floats:
    """Return the shares of a base shear: by weight times a power of height; if isolated, by weight."""
    power = 0.0 if mesh.isolators else exponent
    shares = np.array([floor.mass * floor.z**power for floor in mesh.floors])
    return shares / shares.sum()


def storey_sums(forces: Floats) -> Floats:
    """Return the total of each level's value and those above it."""
    return np.cumsum(forces[::-1], axis=0)[::-1]


def floor_steps(totals: Floats) -> Floats:
    """Undo `storey_sums`."""
    return -np.diff(totals, axis=0, append=0.0)


def lever(axis: int) -> float:
    """Return the torque of a unit force along an axis, per unit of offset across it."""
    return 1.0 if axis else -1.0


def line_of_action(mesh: Mesh, loads: Floats, axis: int) -> Floats:
    """Return where, across an axis, one case of loads along it passes through each storey."""
    totals = mesh.storey_totals(loads)[:, :, 0]
    return mesh.points[: len(totals), 1 - axis] + lever(axis) * totals[:, 2] / totals[:, axis]


def widths_across(mesh: Mesh, axis: int) -> Floats:
    """Return each floor's size across an axis, to which an accidental eccentricity is proportional."""
    widths = np.diff(plan_edges(mesh)[:, 1 - axis])[:, 0]
    if not widths.all():
        raise ModelError(
            f"levels[{mesh.floors[int(np.argmin(widths))].name!r}]: an accidental eccentricity needs the "
            f"floor's width along {'YX'[axis]}. Give 'size' or 'outline'."
        )
    return widths
