"""Stops: contacts that close after a clearance, and push but never pull."""

import math
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from osmodel.values import Name, NonNegative, Positive, Value, tagged


class Contact(NamedTuple):
    """One point of a stop: a spring beside a dashpot, whose force together is never a pull."""

    type: str
    clearance: float
    stiffness: float
    damping_ratio: float
    mass: float
    """What strikes it, for which that ratio holds."""
    radial: bool = False
    """It closes in any direction in plan, rather than along its local x."""


class _Stop(Value):
    name: Name
    """Names the stop in results."""
    stiffness: Positive
    """In contact [force/length]."""
    restitution: Annotated[Positive, Field(ge=0.1, le=1)] = 1.0
    """The speed of rebound over that of approach, for the mass that stands right on it."""

    @property
    def _damping_ratio(self) -> float:
        """The ratio that gives `restitution` over half a cycle of contact."""
        decrement = -math.log(self.restitution)
        return decrement / math.hypot(math.pi, decrement)


class Moat(_Stop):
    """A wall along each side of an isolation level's plan. Each end of a side has half the stiffness."""

    type: Literal["moat"] = "moat"
    name: Name = "moat"
    clearance: Positive
    """The gap between the slab and the wall [length]."""
    level: Name | None = None
    """Default: the lowest isolation level."""


class Rim(_Stop):
    """A ring round every bearing of one kind."""

    type: Literal["rim"] = "rim"
    name: Name = "rim"
    bearing: Name
    """The kind of bearing, by its name in `bearings`."""
    clearance: Positive | None = None
    """The displacement at which the slider meets it. Default: the bearing's `capacity`."""


class Restrainer(_Stop):
    """A hold-down at every bearing of one kind. It needs vertical behaviour."""

    type: Literal["restrainer"] = "restrainer"
    name: Name = "restrainer"
    bearing: Name
    """The kind of bearing, by its name in `bearings`."""
    clearance: NonNegative
    """The rise from the unloaded bearing at which it holds. A pendulum's own rise uses part of it."""


_Stops = Moat | Rim | Restrainer
Stop = Annotated[_Stops, Field(discriminator="type"), tagged("type", _Stops)]
