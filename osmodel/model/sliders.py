"""Sliding bearings: flat, and with one, two or three curved surfaces."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from osmodel.model.bearing import BaseBearing
from osmodel.values import Fraction, NonNegative, Positive, Value, any_case

_Geometry = Literal["sphere", "shallow"]
_Hysteresis = Literal["plastic", "park_wen"]
_Dish = Literal["up", "down"]


class Friction(Value):
    """A coefficient that rises with speed, fast − (fast − slow)·exp(−rate·speed), and may fall with load."""

    slow: Fraction
    """The coefficient at rest: 0.04 is 4 %."""
    fast: Fraction
    """The coefficient at high speed."""
    rate: NonNegative
    """In s/length: 25 s/m is 0.25 s/cm and 0.635 s/in."""
    pressure_exponent: Annotated[NonNegative, Field(le=0.5)] = 0.0
    """Both coefficients go as (reference_load / load) to this power; a third is usual for PTFE."""
    reference_load: Positive | None = None
    """The load at which they hold as given. Default: each bearing's static load."""

    @model_validator(mode="after")
    def _rises(self) -> Self:
        if self.slow > self.fast:
            raise ValueError(f"'slow' ({self.slow:g}) exceeds 'fast' ({self.fast:g}). Are they swapped?")
        return self


class Slider(BaseBearing):
    """What every sliding bearing has. It carries no tension."""

    yield_displacement: Positive | None = None
    """The give before it slides, at the fast friction and the static load. Default: 0.5 mm."""

    def _give(self, metres: float) -> float:
        """Return the yield displacement, in a unit of length of so many metres."""
        return self.yield_displacement or 0.0005 / metres


class OneSurface(Slider):
    """A slider on one plate or dish."""

    friction: Fraction | Friction
    """The coefficient, such as 0.06; or a table of `slow`, `fast` and `rate`."""
    hysteresis: Annotated[_Hysteresis, any_case(_Hysteresis)] = "plastic"
    """ "park_wen" is smooth. OpenSees has no such friction, and takes it as plastic."""
    dish: Annotated[_Dish, any_case(_Dish)] = "up"
    """Facing "down", the sliding surface is on the building, which then takes the load times the offset."""
    capacity: Positive | None = None
    """The displacement at the surface's edge. Passing it with no rim ends the run."""

    def _coefficients(self, load: float) -> tuple[float, float, float]:
        """Return the slow and the fast friction under a static load, and the rate between them."""
        if not isinstance(self.friction, Friction):
            return self.friction, self.friction, 0.0
        factor = ((self.friction.reference_load or load) / load) ** self._pressure_exponent
        return factor * self.friction.slow, factor * self.friction.fast, self.friction.rate

    @property
    def _pressure_exponent(self) -> float:
        """How fast the friction falls with the load."""
        return self.friction.pressure_exponent if isinstance(self.friction, Friction) else 0.0

    @property
    def _upper_share(self) -> float:
        return float(self.dish == "down")


class FlatSlider(OneSurface):
    """A slider on a flat plate. It has no stiffness once it slides, so it is mostly mixed with rubber."""

    type: Literal["flat_slider"] = "flat_slider"


class FrictionPendulum(OneSurface):
    """A slider in a spherical dish."""

    type: Literal["friction_pendulum"] = "friction_pendulum"
    radius: Positive
    """The effective radius of curvature."""
    geometry: Annotated[_Geometry, any_case(_Geometry)] = "sphere"
    """ "sphere" gives V = W·tan(asin(u/R) + atan μ); "shallow" gives V = W·u/R + μW, and does not rise."""

    @property
    def _curvature(self) -> float:
        return 1 / self.radius if self.geometry == "sphere" else 0.0


_Coefficient = Annotated[Fraction, Field(gt=0, lt=0.5)]


class _Series(Slider):
    radii: tuple[float, ...]
    frictions: tuple[float, ...]

    @property
    def _sliding_friction(self) -> float:
        """The force at zero displacement, per unit of load, on the line along which both dishes slide."""
        *inner, (first, one), (second, other) = zip(self.radii, self.frictions, strict=True)
        inside = sum(radius * (one + other - 2 * friction) for radius, friction in inner)
        return (first * one + second * other - inside) / (first + second)


class DoublePendulum(_Series):
    """Two dishes that face each other, with shallow geometry and constant friction."""

    type: Literal["double_pendulum"] = "double_pendulum"
    radii: tuple[Positive, Positive]
    """The effective radius of each dish."""
    frictions: tuple[_Coefficient, _Coefficient]
    """The coefficient on each dish."""
    capacities: tuple[Positive, Positive]
    """How far the slider goes on each before it meets that dish's rim."""


class TriplePendulum(_Series):
    """An inner slider between two dishes, with shallow geometry and constant friction.

    Each list has the inner surfaces, which are alike, and then the two outer ones.
    """

    type: Literal["triple_pendulum"] = "triple_pendulum"
    radii: tuple[Positive, Positive, Positive]
    """The effective radii."""
    frictions: tuple[_Coefficient, _Coefficient, _Coefficient]
    """The coefficient on each surface."""
    capacities: tuple[Positive, Positive, Positive]
    """How far the slider goes on each surface before it meets that surface's rim."""

    @model_validator(mode="after")
    def _inner_comes_first(self) -> Self:
        if self.radii[0] >= min(self.radii[1:]):
            raise ValueError("'radii' must start with the inner surfaces', which is the least.")
        if self.frictions[0] > min(self.frictions[1:]):
            raise ValueError("'frictions' must start with the inner surfaces', which is the least.")
        return self
