"""Moat walls, rims and restrainers."""

import math
from typing import Any

import numpy as np

from osmodel.arrays import Floats
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import Device
from osmodel.model.stops import Contact
from osmodel.opensees.devices.assembly import Assembly, Track, builds, pressing
from osmodel.opensees.domain import Domain, Element

TETHER = 1e-3
"""A rim is a slack tether that starts upright, with this share of the clearance as its length."""


@builds(Contact)
class Stop(Assembly):
    linear = False

    def __init__(self, device: Device[Any], mesh: Mesh) -> None:
        super().__init__(device, mesh)
        self.directions, self.contact = 2 if self.value.radial else 1, self.value.stiffness

    def build(self, domain: Domain, *, moving: bool) -> list[Element]:
        device, stop = self.device, self.value
        if not stop.radial:
            material = self._material(domain, 1.0, stop.clearance)
            if device.upright:
                return [domain.springs(device.lower, device.upper, {3: material})]
            return [self.link(domain, material)]
        length, lower, upper = (
            TETHER * stop.clearance,
            self.mesh.nodes[device.lower],
            self.mesh.nodes[device.upper],
        )
        height = self.mesh.floors[upper.level].z
        head = domain.place(upper._replace(z=height, heaves=False, turns=False), in_plan=True)
        foot = domain.place(lower._replace(z=height - length, heaves=False, turns=False), in_plan=True)
        material = self._material(domain, length, math.hypot(length, stop.clearance) - length)
        return [
            Element(
                domain.new("element", "corotTruss", foot, head, 1.0, material), device.lower, device.upper
            )
        ]

    def stand_in(self, domain: Domain, stiffness: float) -> list[Element]:
        return []

    def _material(self, domain: Domain, length: float, slack: float) -> int:
        """Return a spring and a dashpot that act together only in tension, once the slack is taken up."""
        stop = self.value
        dashpot = stop.damping_ratio * math.sqrt(4 * stop.stiffness * stop.mass)
        if not dashpot:
            # The executable has no TensionOnly. A spring alone does without it: it has no stiffness in compression.
            taut = domain.shared("uniaxialMaterial", "Elastic", stop.stiffness * length, 0.0, 0.0)
            return domain.shared("uniaxialMaterial", "InitStrainMaterial", taut, -slack / length)
        taut = domain.elastic(stop.stiffness * length, dashpot * length)
        material = domain.shared("uniaxialMaterial", "InitStrainMaterial", taut, -slack / length)
        # TensionOnly lets 1e-4 of a compression through, which across a wide gap would rival the bearings.
        for _ in range(3):
            material = domain.shared("uniaxialMaterial", "TensionOnly", material)
        return material

    def energies(self, track: Track) -> tuple[Floats, Floats]:
        moved, force = (
            np.hypot(*part[:2]) if self.value.radial else part[0] for part in (track.deformation, track.force)
        )
        return pressing(moved - self.value.clearance, force, self.value.stiffness)
