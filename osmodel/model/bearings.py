"""Bearings, and where they stand. Each acts in both plan directions, with a circular yield surface."""

import math
from abc import abstractmethod
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from osmodel.model import limits
from osmodel.model.bearing import BaseBearing
from osmodel.model.sliders import DoublePendulum, FlatSlider, FrictionPendulum, TriplePendulum
from osmodel.values import Fraction, Name, NonNegative, Point, Positive, Value, any_case, tagged

_Hysteresis = Literal["bilinear", "bouc_wen"]


class Rubber(Value):
    """The rubber of a round bearing, which gives it the shear stiffness G·A/height."""

    diameter: Positive
    """Of the bonded rubber, without its cover."""
    inner_diameter: NonNegative = 0.0
    """Of the hole or the lead core."""
    height: Positive
    """Of all the rubber layers together, without the shims."""
    shear_modulus: Positive
    """G [force/length²]."""
    strain_capacity: Annotated[Positive, Field(le=10)] | None = None
    """The shear strain beyond which a result warns; 2.0 is 200 %."""

    @model_validator(mode="after")
    def _is_a_ring(self) -> Self:
        if self.inner_diameter >= self.diameter:
            raise ValueError("'inner_diameter' must be less than 'diameter'.")
        return self

    @property
    def area(self) -> float:
        """The area of rubber in plan."""
        return math.pi * (self.diameter**2 - self.inner_diameter**2) / 4

    @property
    def stiffness(self) -> float:
        """G·A/height [force/length]."""
        return self.shear_modulus * self.area / self.height


class _RubberBearing(BaseBearing):
    rotational_stiffness: NonNegative = 0.0
    """About each horizontal axis, under vertical behaviour [force·length per radian]."""
    rubber: Rubber | None = None
    """The geometry and the rubber. It gives shear strains, and the stiffness unless that is stated."""

    def _stated_or_rubber(self, key: str) -> float:
        stated: float | None = getattr(self, key)
        if stated:
            return stated
        if self.rubber is None:
            raise ValueError(f"{key!r} is missing. Give it, or 'rubber'.")
        return self.rubber.stiffness


class Elastomeric(_RubberBearing):
    """A linear spring beside a dashpot."""

    type: Literal["elastomeric"] = "elastomeric"
    stiffness: Positive | None = None
    """In shear [force/length]. Default: from `rubber`."""
    damping_ratio: Fraction = 0.0
    """ζ, for the dashpot 2ζk/ω; ω² is Σk of the layer's elastomeric bearings over all the mass on it."""

    @model_validator(mode="after")
    def _has_stiffness(self) -> Self:
        self._stated_or_rubber("stiffness")
        return self

    @property
    def k(self) -> float:
        """The stiffness, however it was given."""
        return self._stated_or_rubber("stiffness")

    @property
    def _spring(self) -> float:
        return self.k


class _Yielding(_RubberBearing):
    yield_displacement: Positive
    """The displacement at which it yields [length]."""
    hysteresis: Annotated[_Hysteresis, any_case(_Hysteresis)] = "bilinear"
    """ "bouc_wen" rounds the corner at yield."""
    sharpness: Annotated[Positive, Field(ge=1, le=10)] = 2.0
    """The Bouc-Wen exponent: the larger, the nearer to bilinear."""

    @property
    @abstractmethod
    def k_d(self) -> float:
        """The post-yield stiffness."""

    @property
    def _spring(self) -> float:
        return self.k_d


class LeadRubber(_Yielding):
    """A bilinear bearing. Its initial stiffness is post_yield_stiffness + strength/yield_displacement."""

    type: Literal["lead_rubber"] = "lead_rubber"
    strength: Positive | None = None
    """The force at zero displacement; or give `lead_yield_stress`."""
    lead_yield_stress: Positive | None = None
    """Gives the strength, over the core that fills the rubber's `inner_diameter` [force/length²]."""
    post_yield_stiffness: Positive | None = None
    """The slope after yield [force/length]. Default: from `rubber`."""

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        self._one_of("strength", "lead_yield_stress")
        self._stated_or_rubber("post_yield_stiffness")
        if not self.q_d:
            raise ValueError("'lead_yield_stress' needs a core. Give 'rubber' with its 'inner_diameter'.")
        return self

    @property
    def q_d(self) -> float:
        """The strength, however it was given."""
        core = math.pi * self.rubber.inner_diameter**2 / 4 if self.rubber else 0.0
        return self.strength or core * (self.lead_yield_stress or 0.0)

    @property
    def k_d(self) -> float:
        """The post-yield stiffness, however it was given."""
        return self._stated_or_rubber("post_yield_stiffness")


class HighDamping(_Yielding):
    """High-damping rubber: the hysteretic bearing whose bilinear loop has a stated stiffness and damping."""

    type: Literal["high_damping"] = "high_damping"
    stiffness: Positive | None = None
    """The secant stiffness at `displacement` [force/length]."""
    damping_ratio: Annotated[Fraction, Field(gt=0)]
    """The equivalent damping at `displacement`."""
    displacement: Positive
    """The amplitude at which the two were measured."""

    @model_validator(mode="after")
    def _makes_a_loop(self) -> Self:
        if self.displacement <= self.yield_displacement:
            raise ValueError("'displacement' must be greater than 'yield_displacement'.")
        if self.k_d <= 0:
            raise ValueError("no loop has so much 'damping_ratio'. Lower it, or 'yield_displacement'.")
        return self

    @property
    def q_d(self) -> float:
        """The force at zero displacement."""
        secant, slip = self._stated_or_rubber("stiffness"), self.displacement - self.yield_displacement
        return math.pi * self.damping_ratio * secant * self.displacement**2 / (2 * slip)

    @property
    def k_d(self) -> float:
        """The post-yield stiffness."""
        return self._stated_or_rubber("stiffness") - self.q_d / self.displacement


_Bearings = (
    Elastomeric | LeadRubber | HighDamping | FrictionPendulum | FlatSlider | DoublePendulum | TriplePendulum
)
Bearing = Annotated[_Bearings, Field(discriminator="type"), tagged("type", _Bearings)]
_Columns = Literal["columns"]


class Isolators(Value):
    """Bearings of one kind under a level. The storey that holds them has no members."""

    bearing: Name
    """One of the model's `bearings`."""
    below: Name
    """The level that stands on them."""
    at: (
        Annotated[tuple[Point, ...], Field(min_length=1, max_length=limits.DEVICES)]
        | Annotated[_Columns, any_case(_Columns)]
    )
    """Points in plan, or "columns": every column of the grid, then every other column of the frames."""
    load: Positive | tuple[Positive, ...] | None = None
    """The static load on each, or one per point. Default: its share of the weight under a rigid slab."""
    on_ground: bool = False
    """True stands them on the ground rather than on the level beneath, as at a bridge's abutments."""
    friction_factor: Positive | tuple[Positive, ...] = 1.0
    """Multiplies the friction of each flat slider or single pendulum; or one factor per point."""
