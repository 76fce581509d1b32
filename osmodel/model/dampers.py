"""Dampers. Each acts between two levels, along one horizontal line; its properties are along that line."""

from typing import Annotated, Literal

from pydantic import Field

from osmodel.values import Fraction, Name, Number, Point, Positive, Value, tagged


class _Damper(Value):
    name: Name
    """Names the damper in results."""
    between: tuple[Name, Name]
    """Two levels; the lower may be "ground"."""
    at: Point = (0.0, 0.0)
    """A point of its line in plan."""
    angle: Number = 0.0
    """The direction of that line, in degrees counter-clockwise from X."""


class ViscousDamper(_Damper):
    """A dashpot whose force is coefficient·speed^exponent, in series with its brace."""

    type: Literal["viscous"] = "viscous"
    coefficient: Positive
    """In force/(length/s)^exponent."""
    exponent: Annotated[Number, Field(ge=0.1, le=2)] = 1.0
    """On the speed: 1 is linear."""
    stiffness: Positive | None = None
    """Of the brace [force/length]. Default: rigid if linear, or else 1 mm of stretch at 1 m/s."""

    def _brace(self, metres: float) -> float | None:
        """Return the stiffness in series, in a unit of length of so many metres; None if rigid."""
        if self.stiffness or self.exponent == 1:
            return self.stiffness
        return float(self.coefficient * (1 / metres) ** self.exponent / (0.001 / metres))


class ViscoelasticDamper(_Damper):
    """A spring beside a linear dashpot (a Kelvin solid)."""

    type: Literal["viscoelastic"] = "viscoelastic"
    stiffness: Positive
    """In force/length."""
    coefficient: Positive
    """In force·s/length: the loss factor times the stiffness, over the circular frequency."""


class FrictionDamper(_Damper):
    """A brace that slips at a constant force."""

    type: Literal["friction"] = "friction"
    stiffness: Positive
    """Before it slips [force/length]."""
    slip_force: Positive
    """The force at which it slips."""


class MetallicDamper(_Damper):
    """A yielding plate or core: bilinear, with kinematic hardening."""

    type: Literal["metallic"] = "metallic"
    stiffness: Positive
    """Before it yields [force/length]."""
    yield_force: Positive
    """The force at which it yields."""
    hardening: Fraction = 0.0
    """The stiffness after yield over that before."""


_Dampers = ViscousDamper | ViscoelasticDamper | FrictionDamper | MetallicDamper
Damper = Annotated[_Dampers, Field(discriminator="type"), tagged("type", _Dampers)]
