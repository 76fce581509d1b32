"""One storey and its base on a pendulum, each with three translations (Aguiar, 6.4 and 6.5)."""

import math
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from osmodel.model.analyses.history import History
from osmodel.model.bearings import Isolators
from osmodel.model.damping import Damping
from osmodel.model.levels import Level
from osmodel.model.model import Model
from osmodel.model.planes import Springs
from osmodel.model.sliders import Friction, FrictionPendulum
from osmodel.model.units import Units
from osmodel.pendulum.effective import PendulumSystem, pendulums
from osmodel.pendulum.lateral_vertical import SharedColumns, ThreeFreedomSystem
from osmodel.values import Fraction, Positive, Value

if TYPE_CHECKING:
    import pandas as pd

_RIGID = 1e7
"""A plane's rocking stiffness over that of its sway. It adds the inverse to the storey's flexibility."""
_APART = 0.02
"""Of the radius of gyration. Halves far apart can twist the base and trade their load, from round-off alone."""


class SixFreedomSystem(Value):
    """A storey on a base on one spherical surface. It neither twists nor overturns."""

    units: Units
    """Of the numbers here, and of the results."""
    mass: Positive
    """Of the storey [force·s²/length]."""
    base_ratio: Positive = 0.1
    """The base's mass over the storey's."""
    period: Positive
    """Of the storey on a fixed base, along X and along Y [s]."""
    vertical_ratio: Positive
    """The storey's vertical frequency over its lateral one: mostly 5 to 15."""
    damping: Fraction = 0.05
    """The storey's fraction of critical, in each direction."""
    pendulum_period: Positive
    """2π√(R/g) [s]."""
    friction: Fraction | Friction
    """The coefficient, such as 0.06; or a table of `slow`, `fast` and `rate`."""
    contact_ratio: Positive = 10.0
    """The contact's stiffness over the storey's vertical one. The contact has no damping."""
    yield_displacement: Positive | None = None
    """Of the Park-Wen law [length]. Default: 0.2 mm."""

    @classmethod
    def from_model(
        cls, model: Model, *, shared_columns: SharedColumns = "once", engine: str = "statespace"
    ) -> Self:
        """Reduce a building on pendulums as `ThreeFreedomSystem` does, with its longer lateral period both ways.

        The friction is the bearings' mean, weighted by their loads. `contact_ratio` keeps its default.
        """
        system, bearings = PendulumSystem.from_model(model), pendulums(model)
        reduced = ThreeFreedomSystem.from_model(model, shared_columns=shared_columns, engine=engine)
        laws = [(*d.value._coefficients(d.load), d.value._pressure_exponent) for d in bearings]
        slow, fast, rate, exponent = np.average(laws, axis=0, weights=[d.load for d in bearings]).tolist()
        return cls(
            units=model.units,
            mass=reduced.mass,
            base_ratio=model.levels[0].seismic_mass(model.units.gravity) / reduced.mass,
            period=reduced.period,
            vertical_ratio=reduced.vertical_ratio,
            damping=model.damping.ratio,
            pendulum_period=system.period,
            friction=Friction(slow=slow, fast=fast, rate=rate, pressure_exponent=exponent),
            yield_displacement=bearings[0].value._give(model.units.metres),
        )

    @property
    def radius(self) -> float:
        """Of the sphere [length]."""
        return self.units.gravity * (self.pendulum_period / math.tau) ** 2

    @property
    def weight(self) -> float:
        """Of the storey and the base [force]."""
        return self.units.gravity * self.mass * (1 + self.base_ratio)

    @property
    def stiffness(self) -> float:
        """Of the storey, along X and along Y [force/length]."""
        return self.mass * (math.tau / self.period) ** 2

    @property
    def vertical_stiffness(self) -> float:
        """Of the storey [force/length]."""
        return self.stiffness * self.vertical_ratio**2

    @property
    def bearing(self) -> FrictionPendulum:
        """The one pendulum that carries everything."""
        return FrictionPendulum(
            radius=self.radius,
            friction=self.friction,
            hysteresis="park_wen",
            yield_displacement=self.yield_displacement or 0.0002 / self.units.metres,
            axial_stiffness=self.contact_ratio * self.vertical_stiffness,
        )

    def model(self, *, planar: bool = False, pendulum_element: str | None = None) -> Model:
        """Return it as an ordinary model, with the levels "base" and "storey".

        A model must resist twist, so unless it is `planar` the pendulum is two halves, side by side: add their
        forces. The storey's height is 3 m, which matters only to its drift ratio. `pendulum_element` is
        that of `Vertical`.
        """
        arm, base = 3 / self.units.metres, self.base_ratio * self.mass
        lines = [(0, 0, 0)] if planar else [(0, arm, 0), (0, -arm, 0), (arm, 0, 90), (-arm, 0, 90)]
        points = [(0.0, 0.0)] if planar else [(-_APART * arm, 0.0), (_APART * arm, 0.0)]
        contact = self.contact_ratio * self.vertical_stiffness / len(points)
        planes = [
            Springs(
                name=str(number),
                origin=(x, y),
                angle=angle,
                stiffness=(self.stiffness / len(points),),
                vertical=(self.vertical_stiffness / len(lines),),
                rocking=_RIGID * self.stiffness * arm**2,
            )
            for number, (x, y, angle) in enumerate(lines, start=1)
        ]
        vertical: Any = {"rocking": False, "pendulum_element": pendulum_element}
        return Model(
            title="One storey on a friction pendulum",
            units=self.units,
            planar=planar,
            vertical=vertical,
            levels=(
                Level(name="base", elevation=0, mass=base, inertia=base * arm**2),
                Level(name="storey", elevation=arm, mass=self.mass, inertia=self.mass * arm**2),
            ),
            planes=tuple(planes),
            bearings={"pendulum": self.bearing.replace(axial_stiffness=contact)},
            isolators=(Isolators(bearing="pendulum", below="base", at=tuple(points)),),
            damping=Damping(ratio=self.damping),
        )

    def on_circle(self, history: History) -> "pd.DataFrame":
        """Integrate the planar model, whose slider is held on its circle, under a history's `x` and `z`.

        The columns are `base_ux`, `base_uz`, `storey_ux` and `storey_uz`, relative to the ground and from the
        position under gravity, and the bearing's `fx` and `axial`. It cannot lift off, and raises if it would.
        """
        from osmodel.pendulum.circle import integrate

        return integrate(self, history)
