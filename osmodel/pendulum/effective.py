"""The effective stiffness, period and damping of a layer of pendulums (Aguiar, 6.2)."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from osmodel.dynamics.checks import positive
from osmodel.errors import AnalysisError, UnsupportedError, warn
from osmodel.isolation.guards import AnyComponent, read_component, require_isolated
from osmodel.mesh.build import build_mesh
from osmodel.mesh.parts import Device
from osmodel.model.model import Model
from osmodel.model.sliders import FrictionPendulum
from osmodel.model.spectra import RecordSpectrum
from osmodel.model.units import Units
from osmodel.values import Fraction, Positive, Value

_SHALLOW = 0.3
"""Beyond this share of the radius the sphere's force is over 5 % above the small-displacement one."""
_MOST_DAMPING = 0.3
"""Where codes stop trusting an equivalent viscous damping."""


@dataclass(frozen=True, kw_only=True)
class PendulumCycle:
    """The linear system that stands for a cycle of one amplitude."""

    displacement: float
    """The amplitude [length]."""
    force: float
    """At that amplitude."""
    stiffness: float
    """The secant [force/length]."""
    period: float
    """Of the weight on that stiffness [s]."""
    damping: float
    """The fraction of critical that loses as much in a cycle as the friction does."""


class PendulumSystem(Value):
    """A rigid weight on pendulums, by the small-displacement law F = μW + W·q/R."""

    units: Units
    """Of the numbers here, and of the results."""
    weight: Positive
    """W, on all the pendulums together [force]."""
    radius: Positive
    """R, the effective radius of curvature [length]."""
    friction: Fraction
    """μ, such as 0.06."""

    @classmethod
    def from_model(cls, model: Model) -> Self:
        """Sum a model's pendulums, each with its static load and its fast friction."""
        bearings = pendulums(model)
        if model.dampers or model.stops:
            warn("This method leaves the model's dampers and stops out.")
        weight = sum(device.load for device in bearings)
        return cls(
            units=model.units,
            weight=weight,
            radius=weight / sum(device.load / device.value.radius for device in bearings),
            friction=sum(d.load * d.value._coefficients(d.load)[1] for d in bearings) / weight,
        )

    @property
    def period(self) -> float:
        """2π√(R/g), whatever the weight [s]."""
        return math.tau * math.sqrt(self.radius / self.units.gravity)

    @property
    def stiffness(self) -> float:
        """W/R, the slope while it slides [force/length]."""
        return self.weight / self.radius

    def at(self, displacement: float) -> PendulumCycle:
        """Return the secant stiffness and the equivalent damping of a cycle of that amplitude."""
        amplitude = positive("displacement", displacement)
        share = self.friction + amplitude / self.radius
        return PendulumCycle(
            displacement=amplitude,
            force=share * self.weight,
            stiffness=share * self.weight / amplitude,
            period=math.tau * math.sqrt(amplitude / (share * self.units.gravity)),
            damping=2 / math.pi * self.friction / share,
        )

    def iterate(self, component: AnyComponent, *, scale: float = 1.0) -> PendulumCycle:
        """Return the cycle whose period and damping give its own amplitude back, in a record's spectrum.

        A record's spectrum is jagged, so there may be several: this is the largest.
        """
        from scipy.optimize import brentq

        spectrum = RecordSpectrum._parse({"record": read_component(component), "scale": scale}, "iterate")

        def excess(displacement: float) -> float:
            cycle = self.at(displacement)
            (ordinate,) = spectrum.pseudo_acceleration(np.array([cycle.period]), np.array([cycle.damping]))
            return float(ordinate / self.units.metres * (cycle.period / math.tau) ** 2 / displacement - 1)

        trials = self.radius * np.geomspace(1, 1e-4, 90)
        first = next((index for index, trial in enumerate(trials) if excess(trial) > 0), None)
        if first is None:
            raise AnalysisError("The record is too weak to make the pendulums slide, so there is no cycle.")
        if first == 0:
            raise AnalysisError("The displacement would exceed the radius. Check 'scale' and the units.")
        found = self.at(brentq(excess, trials[first], trials[first - 1], xtol=1e-10 * self.radius))
        if found.displacement > _SHALLOW * self.radius:
            warn(f"The displacement is over {_SHALLOW} of the radius, too far for this law. Run a history.")
        if found.damping > _MOST_DAMPING:
            warn(
                f"The effective damping is {found.damping:.0%}, too much for a linear system to stand "
                "for friction. Run a history."
            )
        return found


def pendulums(model: Model) -> list[Device[Any]]:
    """Return the bearings of a building that stands on single pendulums alone."""
    require_isolated(model)
    if any(group.below != model.levels[0].name for group in model.isolators):
        raise UnsupportedError("This method takes one isolation layer, below the first level. Run a history.")
    bearings = list(build_mesh(model).isolators)
    for device in bearings:
        if not isinstance(device.value, FrictionPendulum):
            raise UnsupportedError(
                f"Bearing {device.label!r} is of type {device.value.type!r}, but this method takes only "
                "'friction_pendulum'. Run a history."
            )
    return bearings
