"""Double and triple pendulums, both as `TripleFrictionPendulum`."""

import cmath
import math
from typing import Any

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import UnsupportedError
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import Device
from osmodel.model.sliders import DoublePendulum, TriplePendulum
from osmodel.opensees.devices.assembly import Track, between, builds
from osmodel.opensees.devices.bearing import Seated
from osmodel.opensees.domain import Domain, Element

LOCKED = 50.0
"""The friction of a double pendulum's inner slider, which it does not have."""


@builds(DoublePendulum, TriplePendulum)
class Series(Seated):
    def __init__(self, device: Device[Any], mesh: Mesh) -> None:
        super().__init__(device, mesh)
        value, give = self.value, self.value._give(mesh.model.units.metres)
        self.spring = min(value.frictions) / give
        self.stiffness, self.strength = (
            device.load / sum(value.radii[-2:]),
            device.load * value._sliding_friction,
        )
        self.sticking, self.give = device.load * self.spring - self.stiffness, give
        self.frictions, self.radii, self.capacities = value.frictions, value.radii, value.capacities
        if isinstance(value, DoublePendulum):
            inner = min(value.radii) / 2
            self.frictions, self.radii = (
                (LOCKED, *value.frictions),
                (inner, *(inner + radius for radius in value.radii)),
            )
            self.capacities = (
                10 * inner,
                *(d * (1 + inner / r) for d, r in zip(value.capacities, value.radii, strict=True)),
            )
        if (
            min(2 * self.radii[0], *(radius - self.radii[0] for radius in self.radii[1:])) * self.spring
            <= 2 / 3
        ):
            raise UnsupportedError(
                f"bearings.{device.label}.yield_displacement: is too large for these radii. Lower it."
            )

    def build(self, domain: Domain, *, moving: bool) -> list[Element]:
        domain.unplaceable = "TripleFrictionPendulum cannot start displaced. Use the state-space engine."
        device, free = self.device, domain.elastic(0.0)
        self._slips, self._work = [0j, 0j, 0j], 0.0
        ends, axial = (domain.nodes[device.lower], self.head(domain)), self.axial_material(domain)
        frictions = [domain.shared("frictionModel", "Coulomb", friction) for friction in self.frictions]
        lifted = self.axial or device.load, 1e-9 * device.load, 1e-8
        words = *self.radii, *self.capacities, device.load, self.frictions[0] / self.spring, *lifted
        tag = domain.new(
            "element", "TripleFrictionPendulum", *ends, *frictions, axial, free, free, free, *words
        )
        return [Element(tag, device.lower, device.upper)]

    def energies(self, track: Track) -> tuple[Floats, Floats]:
        """The element hides its three slips, so they are found again from the force that they all carry."""
        load = self.compression(track)
        forces = (track.force[0] + 1j * track.force[1]) / load
        inner, compliance = self.radii[0], 1 / (3 * self.spring)
        lengths = 2 * inner, self.radii[1] - inner, self.radii[2] - inner
        rims = [2 * self.capacities[0] + 2 * inner * self.capacities[2] / self.radii[2]]
        rims += [self.capacities[k] * lengths[k] / self.radii[k] for k in (1, 2)]
        potential, slid = 1.5 * compliance * np.abs(forces) ** 2, np.zeros(len(forces) - 1)
        for part, (friction, length, rim) in enumerate(zip(self.frictions, lengths, rims, strict=True)):
            slip, slips, soft = self._slips[part], [], length - compliance
            for force in forces.tolist():
                slip = _slip(force, slip, friction, soft, rim)
                slips.append(slip)
            self._slips[part] = slip
            potential += np.abs(slips) ** 2 / (2 * soft)
            slid += friction * np.abs(np.diff(slips))
        work = self._work + np.cumsum(np.r_[0.0, between(load) * np.diff(potential)])
        self._work = work[-1]
        stored, lost = self.seating(track, np.zeros(len(load)))
        return stored + work, lost + between(load) * slid


def _slip(force: complex, before: complex, friction: float, length: float, rim: float) -> complex:
    """Return where a slider is under a force. Against its rim, only the force along the rim moves it."""
    excess = force - before / length
    if abs(excess) <= friction:
        return before
    slip = before + length * excess * (1 - friction / abs(excess))
    if abs(slip) <= rim:
        return slip
    slip = rim * cmath.exp(1j * cmath.phase(before if abs(before) > rim * (1 - 1e-9) else slip))
    lead = cmath.phase(force / slip)
    return slip * cmath.exp(
        1j * math.copysign(max(abs(lead) - math.asin(min(friction / abs(force), 1.0)), 0.0), lead)
    )
