"""Bearings as bilinear loops, and the cycle that an earthquake drives them to."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from osmodel.arrays import Floats
from osmodel.codes.damping import REFERENCE_DAMPING, DampingRule
from osmodel.codes.spectrum import Spectrum
from osmodel.design.earthquake import Earthquake, UnreachableTargetError
from osmodel.design.kinds import Bearing, covered
from osmodel.dynamics import checks
from osmodel.model.bearings import Elastomeric
from osmodel.model.sliders import FrictionPendulum
from osmodel.model.units import Units

_TRIALS = np.geomspace(1e-5, 20.0, 150)
"""Displacements, as multiples of g·s²/(4π²), among which the answer is bracketed."""


@dataclass(frozen=True)
class System:
    """Bearings under one rigid body, each on a support that may be flexible. An entry a bearing."""

    strength: Floats
    stiffness: Floats
    give: Floats
    viscous: Floats
    flexibility: Floats
    """Of the support, under the force of this one bearing."""

    @classmethod
    def of(
        cls, bearings: Sequence[Bearing], loads: Sequence[float] | Floats, flexibility: Floats | float = 0.0
    ) -> "System":
        rows = np.array([_loop(bearing, load) for bearing, load in zip(bearings, loads, strict=True)])
        strength, stiffness, give, viscous = rows.T
        return cls(strength, stiffness, give, viscous, np.zeros(len(rows)) + flexibility)

    @property
    def activation(self) -> float:
        """The force at which every bearing has yielded or begun to slide."""
        return float((self.strength + self.stiffness * self.give.max()).sum())

    def forces(self, displacement: ArrayLike) -> Floats:
        """Return each bearing's force, along a last axis, when the body has moved so far."""
        moved = np.expand_dims(displacement, -1)
        yielded = (self.strength + self.stiffness * moved) / (1 + self.stiffness * self.flexibility)
        # Before it yields, a slider gives nothing.
        initial = self.stiffness + self.strength / np.maximum(self.give, 1e-12 * moved)
        return np.minimum(moved / (1 / initial + self.flexibility), yielded)

    def force(self, displacement: float) -> float:
        return float(self.forces(displacement).sum())

    def deformations(self, displacement: ArrayLike) -> Floats:
        return np.expand_dims(displacement, -1) - self.forces(displacement) * self.flexibility

    def energy(self, displacement: float) -> float:
        """Return what the bearings dissipate in one cycle."""
        return float(self._energies(self.deformations(displacement)).sum())

    def damping(self, displacement: ArrayLike, most: float = 1.0) -> Floats:
        """Return the damping of bearings and supports, weighted by work. No bearing's exceeds `most`."""
        forces, moved = self.forces(displacement), self.deformations(displacement)
        bearings = np.minimum(self._energies(moved) / math.tau, most * forces * moved)
        supports = REFERENCE_DAMPING * forces**2 * self.flexibility
        return (bearings + supports).sum(axis=-1) / (forces.sum(axis=-1) * displacement)

    def _energies(self, moved: Floats) -> Floats:
        slip = np.maximum(moved - self.give, 0.0)
        return 4 * self.strength * slip + math.tau * self.viscous * self.stiffness * moved**2


def _loop(bearing: Bearing, load: float) -> tuple[float, float, float, float]:
    if isinstance(bearing, FrictionPendulum):
        return bearing._coefficients(load)[1] * load, load / bearing.radius, 0.0, 0.0
    if isinstance(bearing, Elastomeric):
        return 0.0, bearing.k, 0.0, bearing.damping_ratio
    return bearing.q_d, bearing.k_d, bearing.yield_displacement, 0.0


@dataclass(frozen=True, kw_only=True)
class Cycle:
    """The equivalent linear oscillator at the displacement that it gives itself, in the model's units."""

    displacement: float
    """Of the mass."""
    bearing_displacement: float
    """The greatest: that of the mass, less what a support gives."""
    force: float
    """At that displacement."""
    period: float
    """With the secant stiffness [s]."""
    damping: float
    """Equivalent, as a fraction of critical."""


def respond(system: System, mass: float, earthquake: Earthquake, most_damping: float = 1.0) -> Cycle:
    """Return the cycle that reproduces itself. Where there are several, it is the widest."""

    def oscillator(moved: ArrayLike) -> tuple[Floats, Floats]:
        period = math.tau * np.sqrt(mass * np.asarray(moved) / system.forces(moved).sum(axis=-1))
        return period, system.damping(moved, most_damping)

    moved = widest_fixed_point(
        lambda trials: earthquake.displacement(*oscillator(trials)), earthquake.gravity
    )
    period, damping = oscillator(moved)
    return Cycle(
        displacement=moved,
        bearing_displacement=float(system.deformations(moved).max()),
        force=system.force(moved),
        period=float(period),
        damping=float(damping),
    )


def widest_fixed_point(reached: Callable[[Floats], Floats], gravity: float) -> float:
    """Return the greatest displacement that a spectrum gives back. Plain iteration can swing or miss it."""
    from scipy.optimize import brentq

    trials = _TRIALS * gravity / math.tau**2
    short = np.flatnonzero(reached(trials) > trials)
    if not len(short):
        raise UnreachableTargetError(
            "The earthquake does not move the bearings. Lower their strength or friction."
        )
    if short[-1] == len(trials) - 1:
        raise UnreachableTargetError(
            f"The bearings move more than {trials[-1]:.3g}. Check the units of their stiffness."
        )
    lower, upper = trials[short[-1] : short[-1] + 2]
    return float(brentq(lambda trial: reached(np.array([trial]))[0] - trial, lower, upper, rtol=1e-12))


def design_cycle(
    bearing: Bearing,
    spectrum: Spectrum,
    *,
    weight: float,
    units: Units,
    damping_rule: DampingRule,
    support_stiffness: float | None = None,
) -> Cycle:
    """Return the displacement, force, period and damping of a weight on one bearing under a spectrum.

    `damping_rule` reduces the spectrum. A support in series, such as a pier, is elastic with 5 % damping.
    """
    weight = checks.positive("weight", weight)
    give = 0.0 if support_stiffness is None else 1 / checks.positive("support_stiffness", support_stiffness)
    earthquake = Earthquake(spectrum, spectrum._named_rule(damping_rule), units.gravity)
    return respond(System.of([covered(bearing)], [weight], give), weight / units.gravity, earthquake)
