"""A building on pendulums as one bilinear oscillator (Aguiar, 6.3, after Bozzo and Mahin)."""

import math
from typing import Literal, Self

from osmodel.isolation.guards import one_of
from osmodel.model.dampers import ViscousDamper
from osmodel.model.damping import Damping
from osmodel.model.levels import GROUND, Level
from osmodel.model.model import Model
from osmodel.model.planes import Springs
from osmodel.model.units import Units
from osmodel.pendulum.effective import PendulumSystem
from osmodel.pendulum.uncoupled import uncoupled_modes
from osmodel.values import NonNegative, Positive, Value


class OneFreedomSystem(Value):
    """The structure's first mode in series with its pendulums. Its one displacement is slip plus sway.

    The structure's dashpot acts on the slip too, so it understates displacements: it is no check on a history.
    """

    units: Units
    """Of the numbers here, and of the results."""
    mass: Positive
    """What moves in the first mode [force·s²/length]."""
    stiffness: Positive
    """Of the structure [force/length]."""
    pendulum_stiffness: Positive
    """W/R [force/length]."""
    yield_force: Positive
    """μW, at which it starts to slide."""
    damping_coefficient: NonNegative
    """Of the dashpot between the mass and the ground [force·s/length]."""

    @classmethod
    def from_model(
        cls,
        model: Model,
        *,
        direction: Literal["x", "y"] = "x",
        stiffness: Literal["period", "modal"] = "period",
        weight: Literal["mass", "building"] = "mass",
        dashpot: Literal["pendulum", "structure"] = "pendulum",
        engine: str = "statespace",
    ) -> Self:
        """Reduce a building by its fixed-base first mode φ, which is 1 at the roof: the mass is φᵀMr.

        The defaults are consistent with that mass. The book's choices are the others:

        - `stiffness`: "period" keeps the fixed-base period; "modal" is φᵀKφ, which lengthens it.
        - `weight`: "mass" loads the pendulums with the oscillator's weight; "building" with the whole
          building's, which raises the friction and shortens the period.
        - `dashpot`: the ratio ξ·Tb/Ts is of critical at the "pendulum" frequency, or at the "structure"'s.
        """
        system = PendulumSystem.from_model(model)
        along = one_of("direction", direction, "x" if model.planar else "xy")
        (modes,) = uncoupled_modes(model, f"u{along}", engine=engine)
        roof, frequency = modes.shapes[-1, 0], modes.circular_frequencies[0]
        mass, modal_mass = modes.participation_factors[0] / roof, 1 / roof**2
        masses = {"period": mass, "modal": modal_mass}
        spring = frequency**2 * masses[one_of("stiffness", stiffness, list(masses))]
        weights = {"mass": mass * model.units.gravity, "building": system.weight}
        load = weights[one_of("weight", weight, list(weights))]
        frequencies = {"pendulum": math.tau / system.period, "structure": math.sqrt(spring / mass)}
        ratio = model.damping.ratio * system.period / modes.periods[0]
        return cls(
            units=model.units,
            mass=mass,
            stiffness=spring,
            pendulum_stiffness=load / system.radius,
            yield_force=system.friction * load,
            damping_coefficient=2 * ratio * mass * frequencies[one_of("dashpot", dashpot, list(frequencies))],
        )

    @property
    def sliding_stiffness(self) -> float:
        """Of the structure and the pendulums in series [force/length]."""
        return 1 / (1 / self.stiffness + 1 / self.pendulum_stiffness)

    @property
    def period(self) -> float:
        """While it sticks [s]."""
        return math.tau * math.sqrt(self.mass / self.stiffness)

    @property
    def sliding_period(self) -> float:
        """While it slides [s]."""
        return math.tau * math.sqrt(self.mass / self.sliding_stiffness)

    @property
    def sliding_damping(self) -> float:
        """The dashpot's fraction of critical while it slides."""
        return self.damping_coefficient / (2 * math.sqrt(self.sliding_stiffness * self.mass))

    def model(self, *, linear: bool = False) -> Model:
        """Return it as an ordinary model with the level "roof" and the plane "spring".

        `linear` keeps only the sliding stiffness, and so has no friction.
        """
        spring = Springs(name="spring", stiffness=(self.sliding_stiffness,))
        if not linear:
            hardening = self.sliding_stiffness / self.stiffness
            spring = spring.replace(
                stiffness=[self.stiffness], yield_force=[self.yield_force], hardening=hardening
            )
        return Model(
            title="A building on pendulums, as one freedom",
            units=self.units,
            planar=True,
            levels=(Level(name="roof", elevation=3 / self.units.metres, mass=self.mass),),
            planes=(spring,),
            dampers=(
                ViscousDamper(name="dashpot", between=(GROUND, "roof"), coefficient=self.damping_coefficient),
            )
            if self.damping_coefficient
            else (),
            damping=Damping(ratio=0.0),
        )
