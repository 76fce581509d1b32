"""The matrices and the modes of a building whose devices are springs and dashpots."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import eigh

from osmodel.arrays import Floats
from osmodel.mesh.buckling import require_standing
from osmodel.mesh.mesh import Mesh
from osmodel.opensees.damping import Viscosity, find_viscosity
from osmodel.opensees.devices import Assembly
from osmodel.opensees.flexibility import Flexibility
from osmodel.opensees.process import Process
from osmodel.results.plausibility import require_stiff
from osmodel.results.response import Modes


class Linearised:
    """Each matrix is measured on its first use, which wipes the process's domain."""

    def __init__(self, process: Process, mesh: Mesh, assemblies: Sequence[Assembly]) -> None:
        self._process, self._mesh, self._assemblies = process, mesh, assemblies
        self._mass, self._measured = np.diag(mesh.masses), dict[bytes, Flexibility]()
        self._stuck = np.array([assembly.stiffness + assembly.sticking for assembly in assemblies])
        self._layers: dict[int, list[int]] = {}
        for index, device in enumerate(mesh.isolators):
            self._layers.setdefault(mesh.nodes[device.upper].level, []).append(index)

    def devices(self, amplitude: float | None) -> tuple[Floats, Floats]:
        """Return each device's spring and dashpot; at an amplitude, a bearing's secant and equivalent ones."""
        springs = np.array([assembly.stiffness for assembly in self._assemblies], dtype=float)
        dashpots = np.array([assembly.dashpot for assembly in self._assemblies], dtype=float)
        if not amplitude:
            return springs, dashpots
        for level, layer in self._layers.items():
            cycles = np.zeros(len(layer))
            for place, index in enumerate(layer):
                bearing = self._assemblies[index]
                if bearing.strength:
                    give = bearing.give or bearing.strength / bearing.sticking
                    springs[index] += bearing.strength / max(give, amplitude)
                    cycles[place] = 4 * bearing.strength * max(amplitude - give, 0.0)
            period = math.tau * math.sqrt(self._mesh.carried_by(level) / springs[layer].sum())
            dashpots[layer] += cycles * period / (2 * (math.pi * amplitude) ** 2)
        return springs, dashpots

    @property
    def stuck(self) -> Flexibility:
        """The building before anything slides or yields."""
        return self._measure(self._stuck)

    @cached_property
    def structure(self) -> Floats:
        """The stiffness without the devices, which are there while it is measured so that the building stands."""
        return self.stuck.stiffness - self._in_plan(self._stuck) - self._out_of_plan()

    @cached_property
    def viscosity(self) -> Viscosity:
        """The damping of the structure. Finding it refuses a structure that is a mechanism."""
        springs, _ = self.devices(None)
        layers = {
            level: self._in_plan(springs * np.isin(np.arange(len(springs)), layer))
            for level, layer in self._layers.items()
        }
        storeys = np.zeros(len(springs))
        storeys[self._mesh.among_devices("yielding")] = 1.0
        structure = self.structure + self._in_plan(storeys * springs)
        viscosity = find_viscosity(self._mesh, structure, self._with_devices(springs), layers)
        if self._mesh.leaning:
            require_standing(self._mesh, self.stuck.stiffness)
        return viscosity

    def with_storeys_at(self, deformations: Floats) -> Floats:
        """Return the stiffness once the storeys that can yield have drifted, given every device's deformation."""
        lost = np.zeros(len(self._assemblies))
        for index in range(len(lost))[self._mesh.among_devices("yielding")]:
            storey = self._assemblies[index].value
            if abs(deformations[index]) * storey.stiffness > storey.yield_force:
                lost[index] = (1 - storey.hardening) * storey.stiffness
        return self.stuck.stiffness - self._in_plan(lost)

    def modes(self, displacement: float | None) -> Modes:
        """Return the modes, with bearings at their secant stiffness for a `displacement`, or else post-yield."""
        mass, viscosity = self._mass, self.viscosity
        springs, dashpots = self.devices(displacement)
        require_stiff(self._mesh, np.arange(len(mass)), *eigh(self._with_devices(springs), mass))
        measured = self._measure(springs)
        squares, shapes = eigh(measured.stiffness, mass)
        axial = self._matrix([assembly.axial_dashpot for assembly in self._assemblies], [2])
        return Modes(
            mass=mass,
            damping=viscosity.matrix + self._in_plan(dashpots) + axial,
            stiffness=measured.stiffness,
            circular_frequencies=np.sqrt(squares),
            shapes=measured.response.mixed(shapes),
        )

    def frequencies(self, stiffness: Floats) -> Floats:
        """Return the circular frequencies of the masses on some stiffness, lowest first."""
        return np.sqrt(np.maximum(eigh(stiffness, self._mass, eigvals_only=True), 0.0))

    def sticking(self) -> Floats:
        """Return the stiffness of the nonlinear devices alone, while they stick."""
        return self._in_plan(self._stuck * [not assembly.linear for assembly in self._assemblies])

    def contacts(self) -> Floats:
        """Return the stiffness of the sliders' seats and of the stops alone, while they are closed."""
        closed = [(0.0, a.contact) if a.axial else (a.contact, 0.0) for a in self._assemblies]
        return self._matrix(closed, [0, 2])

    def _measure(self, springs: Floats) -> Flexibility:
        key = springs.tobytes()
        if key not in self._measured:
            self._measured[key] = Flexibility(self._process, self._mesh, self._assemblies, springs)
        return self._measured[key]

    def _with_devices(self, springs: Floats) -> Floats:
        return self.structure + self._in_plan(springs) + self._out_of_plan()

    def _in_plan(self, coefficients: Floats) -> Floats:
        """Return the matrix of a spring or a dashpot for each device, along its directions in plan."""
        acts = np.arange(2) < np.array([assembly.directions for assembly in self._assemblies])[:, None]
        return self._matrix(coefficients[:, None] * acts, [0, 1])

    def _out_of_plan(self) -> Floats:
        """Return the matrix of the bearings' axial and rocking springs."""
        return self._matrix([(a.axial, a.rotational, a.rotational) for a in self._assemblies], [2, 6, 7])

    def _matrix(self, coefficients: ArrayLike, ways: list[int]) -> Floats:
        """Return the matrix on the freedoms of a coefficient for each device along some of its deformations."""
        rows, each = self._mesh.device_rows[:, ways], np.reshape(coefficients, (-1, len(ways)))
        return np.einsum("dw,dwi,dwj->ij", each, rows, rows, optimize=True)
