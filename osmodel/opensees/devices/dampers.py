"""Dampers, yielding storeys and leaning columns."""

from typing import Any

import numpy as np

from osmodel.arrays import Floats
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import Device
from osmodel.model.dampers import FrictionDamper, MetallicDamper, ViscoelasticDamper, ViscousDamper
from osmodel.model.planes import Leaning
from osmodel.opensees.devices.assembly import Assembly, Track, between, builds, slipping
from osmodel.opensees.domain import Domain, Element


@builds(ViscoelasticDamper)
class Kelvin(Assembly):
    directions = 1

    def __init__(self, device: Device[Any], mesh: Mesh) -> None:
        super().__init__(device, mesh)
        self.stiffness, self.dashpot = self.value.stiffness, self.value.coefficient


@builds(Leaning)
class NegativeSpring(Assembly):
    def __init__(self, device: Device[Any], mesh: Mesh) -> None:
        super().__init__(device, mesh)
        self.stiffness = self.value.stiffness


@builds(ViscousDamper)
class Viscous(Assembly):
    """A dashpot alone, or OpenSees' `ViscousDamper`, which has the brace in series."""

    directions = 1

    def __init__(self, device: Device[Any], mesh: Mesh) -> None:
        super().__init__(device, mesh)
        self.brace = self.value._brace(mesh.model.units.metres)
        self.linear = self.brace is None
        self.dashpot = self.value.coefficient if self.linear else 0.0

    def build(self, domain: Domain, *, moving: bool) -> list[Element]:
        if self.linear or not moving:
            return super().build(domain, moving=moving)
        law = self.brace, self.value.coefficient, self.value.exponent
        return [self.link(domain, domain.shared("uniaxialMaterial", "ViscousDamper", *law))]

    def energies(self, track: Track) -> tuple[Floats, Floats]:
        if self.linear:
            return super().energies(track)
        force = np.abs(track.force[0])
        power = force * (force / self.value.coefficient) ** (1 / self.value.exponent)
        return force**2 / (2 * self.brace), track.step * between(power)


@builds(FrictionDamper, MetallicDamper)
class Bilinear(Assembly):
    directions = 1
    linear = False

    def __init__(self, device: Device[Any], mesh: Mesh) -> None:
        super().__init__(device, mesh)
        metal = isinstance(self.value, MetallicDamper)
        self.limit: float = self.value.yield_force if metal else self.value.slip_force
        self.hardening: float = self.value.hardening if metal else 0.0
        self.stiffness = self.value.stiffness

    def build(self, domain: Domain, *, moving: bool) -> list[Element]:
        steel = domain.shared("uniaxialMaterial", "Steel01", self.limit, self.stiffness, self.hardening)
        return [self.link(domain, steel)]

    def energies(self, track: Track) -> tuple[Floats, Floats]:
        moved, kept, share = track.deformation[:1], self.hardening * self.stiffness, 1 - self.hardening
        stored, lost = slipping(
            moved, track.force[:1] - kept * moved, share * self.stiffness, share * self.limit
        )
        return stored + kept * moved[0] ** 2 / 2, lost
