"""Sliders on one surface: a flat slider, `singleFPBearing`, or either of them under a link."""

import math
from typing import Any

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import UnsupportedError
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import GROUND, Device
from osmodel.model.sliders import FrictionPendulum, OneSurface
from osmodel.opensees.devices.assembly import Track, builds, slipping
from osmodel.opensees.devices.bearing import Seated
from osmodel.opensees.domain import Domain, Element

LEAST_FRICTION = 1e-9
"""A coefficient of zero makes OpenSees exit."""
LINK_STIFFNESS = 20.0
"""Over the bearing's own axial stiffness, most of which is left to the slider, where contact opens."""
CURVED_SHARE = math.sqrt(0.5)
"""Of the curvature, what the compound assembly gives to singleFPBearing. That element's friction errs upwards and
the link's downwards, and at this share their terms in μ·s² cancel."""
SHARES = {"link": 0.0, "compound": CURVED_SHARE}
TILT_ERROR = 0.01
"""About the share of its load by which a slider errs, for not climbing a surface that has tilted."""
RISE = "-inclVertdisp", "-inclVertDisp"
"""Each version of OpenSees ignores the other's spelling."""


@builds(OneSurface)
class Slider(Seated):
    def __init__(self, device: Device[Any], mesh: Mesh) -> None:
        super().__init__(device, mesh)
        slow, fast, self.rate = self.value._coefficients(device.load)
        self.slow, self.fast = max(slow, LEAST_FRICTION), max(fast, LEAST_FRICTION)
        self.stiffness = device.load / self.value.radius if isinstance(self.value, FrictionPendulum) else 0.0
        self.strength = self.fast * device.load
        self.sticking = self.strength / self.value._give(mesh.model.units.metres)
        self._wanted = self.element = self._choose_element()
        """How it is to be built, and how it last was."""
        self.swings = bool(self.axial and self.value._curvature)

    def _choose_element(self) -> str:
        vertical, up = self.mesh.model.vertical, self.value.dish == "up"
        if not self.value._curvature:
            return "flatSliderBearing"
        if not vertical:
            return "singleFPBearing_no_rise"
        grounded = self.mesh.nodes[self.device.lower].level == GROUND
        fits = {"compound": grounded and up, "link": grounded and (up or not vertical.base_beams)}
        if not fits.get(vertical.pendulum_element or "", True):
            raise UnsupportedError(
                "vertical.pendulum_element: a link needs bearings on the ground. A dish that faces down also needs "
                'a rigid isolation level, and cannot be "compound". Leave the key out.'
            )
        return vertical.pendulum_element or next((name for name in fits if fits[name]), "singleFPBearing")

    def build(self, domain: Domain, *, moving: bool) -> list[Element]:
        # The compound assembly seldom converges statically, and cannot be placed on its dish at t = 0.
        plain = self._wanted == "compound" and (domain.displaced or not moving)
        self.element = "link" if plain else self._wanted
        if self.element == "compound" or (self.axial and not self._rises):
            remedy = 'Set vertical.pendulum_element = "link".'
            domain.unplaceable = f'pendulums built as "{self.element}" cannot start displaced. {remedy}'
        if self.element in SHARES:
            return self._hung(domain)
        device, ends = self.device, [domain.nodes[self.device.lower], self.head(domain)]
        # The element's sliding surface is at its first node.
        inverted = self.value.dish == "down" and bool(self.axial)
        materials = self.materials(domain, self.axial_material(domain), inverted=inverted)
        tag = self._slider(domain, ends[:: -1 if inverted else 1], self.value._curvature, materials)
        spring = self.stiffness and not self.value._curvature
        beside = [self.link(domain, domain.elastic(self.stiffness))] if spring else []
        return [Element(tag, device.lower, device.upper, top=0 if inverted else 6), *beside]

    def _hung(self, domain: Domain) -> list[Element]:
        """Hang the building on a link, from a pivot that stands on a slider.

        The link gives exact geometry, and the slider gives friction, lift-off, and its share of the curvature.
        """
        device, curved = self.device, SHARES[self.element] * self.value._curvature
        upper, length = self.mesh.nodes[device.upper], 1 / (self.value._curvature - curved)
        drop = length * (self.value.dish == "down")
        hung = domain.place(upper._replace(z=upper.z - drop)) if drop else domain.nodes[device.upper]
        pivot = domain.node((upper.x, upper.y, upper.z - drop + length), (1, 1, 0, 1, 1, 1))
        sole = domain.place(upper._replace(heaves=False, turns=False), in_plan=True)
        rigid = domain.elastic(LINK_STIFFNESS * self.axial * length)
        link = domain.new("element", "corotTruss", pivot, hung, 1.0, rigid)
        share, free = LINK_STIFFNESS / (LINK_STIFFNESS - 1), domain.elastic(0.0)
        contact = domain.elastic(share * self.axial, share**2 * self.axial_dashpot)
        axes = (*((0.0, 0.0, -1.0) if drop else ()), 1.0, 0.0, 0.0)
        materials = "-P", contact, "-T", free, "-My", free, "-Mz", free, "-orient", *axes
        slider = self._slider(domain, [pivot, sole], curved, materials)
        ends = device.lower, device.upper
        return [Element(link, *ends), Element(slider, *ends, bears=False)]

    def _slider(self, domain: Domain, ends: list[int], curvature: float, materials: tuple[Any, ...]) -> int:
        start, load = (*ends, self._friction(domain)), self.device.load
        rest = *materials, "-iter", 100, 1e-10 * load
        if not curvature:
            return domain.new("element", "flatSliderBearing", *start, self.sticking, *rest)
        law = 1 / curvature, self.sticking + load * curvature
        return domain.new("element", "singleFPBearing", *start, *law, *rest, *(RISE if self._rises else ()))

    @property
    def _rises(self) -> bool:
        return self.element != "singleFPBearing_no_rise"

    @property
    def _curvatures(self) -> tuple[float, float]:
        """The link's, and the slider's own."""
        curved = SHARES.get(self.element, 1.0) * self.value._curvature
        return self.value._curvature - curved, curved

    def rise(self, deformation: Floats) -> Floats:
        squared = np.sum(deformation[:2] ** 2, axis=0)
        hung, curved = (part * squared / (1 + np.sqrt(1 - part**2 * squared)) for part in self._curvatures)
        return self._rises * (hung + curved)

    def _friction(self, domain: Domain) -> int:
        exponent = self.value._pressure_exponent
        if exponent and self.axial:
            slow, fast = (coefficient * self.device.load**exponent for coefficient in (self.slow, self.fast))
            powers = slow, 1 - exponent, fast, 1 - exponent, self.rate, 0.0, 0.0
            return domain.shared("frictionModel", "VelNormalFrcDep", *powers, 1 / self.fast)
        if self.slow == self.fast or not self.rate:
            return domain.shared("frictionModel", "Coulomb", self.slow)
        return domain.shared("frictionModel", "VelDependent", self.slow, self.fast, self.rate)

    def energies(self, track: Track) -> tuple[Floats, Floats]:
        """By each element's own law, which differs from the sphere's."""
        moved, force, load = track.deformation[:2], track.force[:2], self.compression(track)
        friction = self.fast - (self.fast - self.slow) * np.exp(-self.rate * np.hypot(*track.velocity[:2]))
        friction = np.minimum(
            friction * (self.device.load / np.maximum(load, 1e-100)) ** self.value._pressure_exponent, 1.0
        )
        (hung, curved), squared = self._curvatures, np.sum(moved**2, axis=0)
        tilt = np.array([-track.deformation[4], track.deformation[3]])
        tilting = np.sum(tilt * moved, axis=0) / np.sqrt(1 - self.value._curvature**2 * squared)
        stored, lost = self.seating(track, self.rise(moved) + tilting)
        if not self.value._curvature:
            force = force - self.stiffness * moved
            stored += self.stiffness * squared / 2
        force = force - load * hung * moved / np.sqrt(1 - hung**2 * squared)
        slope, flatness = curved * moved, 1 - curved**2 * squared
        normal = load + np.sum(force * slope, axis=0)
        q = force - normal * (slope + tilt)
        climb = np.sum(q * slope, axis=0) ** 2 / (np.sum(q**2, axis=0) + 1e-300)
        if curved:
            # It pushes back with s/(1 − s²) of its load, which is more than the slope that it may climb.
            climbed = self._rises * curved * squared / (1 + np.sqrt(flatness))
            stored -= self.device.load * (np.log(flatness) / (2 * curved) + climbed)
        held, slid = slipping(moved, q, self.sticking, friction * normal * (1 + climb / flatness))
        return stored + held, lost + slid

    def doubt(self, displacement: float, tolerated: float) -> str | None:
        found = self._force_doubt(displacement, tolerated), self._tilt_doubt(displacement, tolerated)
        return " ".join(filter(None, found)) or None

    def _tilt_doubt(self, displacement: float, tolerated: float) -> str | None:
        index = next(n for n, device in enumerate(self.mesh.devices) if device is self.device)
        tilts = self.element not in SHARES and self.mesh.device_rows[index, 3:5].any()
        slides = displacement > 2 * self.strength / self.sticking
        if not (tilts and slides and tolerated < TILT_ERROR):
            return None
        return (
            f"Bearing {self.device.label!r} slides on a surface that tilts, and OpenSees leaves out the tilt times "
            "the offset by which it then climbs. That can shift 'uz', and a few per cent of the load between "
            "stiff bearings. The state-space engine includes it."
        )

    def _force_doubt(self, displacement: float, tolerated: float) -> str | None:
        name, mu = f"Bearing {self.device.label!r}", self.fast
        if self.value.hysteresis == "park_wen":
            return (
                f"{name}: OpenSees has no Park-Wen friction, and takes it as plastic. Use "
                'hysteresis = "plastic" for one law.'
            )
        sine, hung, curved = (
            min(displacement * part, 0.9) for part in (self.value._curvature, *self._curvatures)
        )
        force = math.tan(math.asin(hung)) + (curved + mu) / (1 - curved * (curved + mu))
        excess = force / math.tan(math.asin(sine) + math.atan(mu)) - 1
        if abs(excess) <= tolerated and (self._rises or not self.axial):
            return None
        element = f"{self.element} assembly" if self.element in SHARES else "singleFPBearing"
        return (
            f"{name} reaches u/R = {sine:.2f}, where OpenSees' {element} leaves the sphere: the sliding force is "
            f"{abs(excess):.1%} too {'high' if excess > 0 else 'low'}. The state-space engine follows the sphere."
            + ' With geometry = "shallow" the two share one law at any u/R.'
            * (not self.axial)
        )
