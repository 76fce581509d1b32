"""What the OpenSees engine needs to know of a device."""

from functools import singledispatch
from typing import Any, NamedTuple

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import UnsupportedError
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import Device
from osmodel.opensees.domain import Domain, Element


class Track(NamedTuple):
    """A stretch of a device's history, in its own axes: all its deformations, and its three forces."""

    deformation: Floats
    velocity: Floats
    force: Floats
    """The third is compression, under vertical behaviour."""
    step: float


class Assembly:
    """A linear spring beside a dashpot. A subclass builds other elements, and gives their energies."""

    directions = 2
    """How many of local x and y it acts along."""
    stiffness = 0.0
    """In plan, for a modal analysis."""
    dashpot = 0.0
    linear = True
    sticking = 0.0
    """The stiffness that it has beyond `stiffness` until it slides or yields."""
    strength = 0.0
    """The force of that part when it does."""
    give = 0.0
    """The deformation at which it does, if not `strength` over `sticking`."""
    axial = axial_dashpot = rotational = 0.0
    """A bearing's, under vertical behaviour."""
    contact = 0.0
    """The stiffness that comes and goes as it closes and opens: a stop's, or a slider's axial one."""
    swings = False
    """Its stiffness turns as it moves, so that one factorisation does not serve a whole history."""

    def __init__(self, device: Device[Any], mesh: Mesh) -> None:
        self.device, self.value, self.mesh = device, device.value, mesh

    def build(self, domain: Domain, *, moving: bool) -> list[Element]:
        """Add the elements, for a history if `moving` or else for static loads."""
        return [self.link(domain, domain.elastic(self.stiffness, self.dashpot))]

    def stand_in(self, domain: Domain, stiffness: float) -> list[Element]:
        """Add linear springs in its place."""
        return [self.link(domain, domain.elastic(stiffness), upright=bool(self.axial))]

    def link(self, domain: Domain, material: int, *, upright: bool = False) -> Element:
        """Add one material along each of its directions in plan; and if `upright`, its axial and rocking springs."""
        device, materials = self.device, dict.fromkeys(range(1, self.directions + 1), material)
        if upright:
            turning = domain.elastic(self.rotational)
            materials |= {3: domain.elastic(self.axial, self.axial_dashpot), 4: turning, 5: turning}
        return domain.springs(device.lower, device.upper, materials, device.along)

    def energies(self, track: Track) -> tuple[Floats, Floats]:
        """Return the energy stored at each instant, and that dissipated in each step between them."""
        moved, speed = (np.sum(part[: self.directions] ** 2, axis=0) for part in track[:2])
        out_of_plan = self.axial * track.deformation[2] ** 2 + self.rotational * np.sum(
            track.deformation[6:] ** 2, axis=0
        )
        power = self.dashpot * speed + self.axial_dashpot * track.velocity[2] ** 2
        return (self.stiffness * moved + out_of_plan) / 2, track.step * between(power)

    def rise(self, deformation: Floats) -> Floats:
        """Return how far its elements climb, at deformations (ways, n)."""
        return np.zeros(deformation.shape[1])

    def doubt(self, displacement: float, tolerated: float) -> str | None:
        """Return why the elements leave the stated law at a displacement, if by more than a share of the force."""
        return None


def between(values: Floats) -> Floats:
    """Return the mean of each two neighbours along the last axis."""
    return (values[..., 1:] + values[..., :-1]) / 2


def slipping(
    deformation: Floats, force: Floats, sticking: float, limit: float | Floats
) -> tuple[Floats, Floats]:
    """Return the energies of a spring in series with a slider: stored in the one, lost in the other."""
    slip = np.linalg.norm(np.diff(deformation - force / sticking), axis=0)
    return np.sum(force**2, axis=0) / (2 * sticking), slip * between(np.broadcast_to(limit, force.shape[1:]))


def pressing(closure: Floats, force: Floats, stiffness: float) -> tuple[Floats, Floats]:
    """Return the energies of a contact: stored in its spring, and lost by whatever its force adds to that."""
    elastic = stiffness * np.maximum(closure, 0.0)
    return elastic * closure / 2, np.maximum(between(force - elastic) * np.diff(closure), 0.0)


@singledispatch
def assembly_of(value: Any, device: Device[Any], mesh: Mesh) -> Assembly:
    """Return the assembly for a device, by the class of its value."""
    raise UnsupportedError(f"The OpenSees engine has no elements for a {value.type!r} device.")


def builds(*kinds: type) -> Any:
    """Register an `Assembly` class for some classes of value."""

    def register(assembly: type[Assembly]) -> type[Assembly]:
        for kind in kinds:
            assembly_of.register(kind, lambda value, device, mesh: assembly(device, mesh))
        return assembly

    return register
