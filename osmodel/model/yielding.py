"""How the ends of a member yield: by fibres of concrete and steel, or as plastic hinges."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from osmodel.values import Count, Fraction, Positive, Value

_Strain = Annotated[Positive, Field(lt=0.5)]
_Hardening = Annotated[Fraction, Field(gt=0)]
_Bars = Annotated[Count, Field(le=200)]


class Concrete(Value):
    """A parabola up to the strength, a straight fall to the residual stress, and no tension (Kent and Park).

    Its first slope is 2·strength/peak_strain. Compression is positive.
    """

    strength: Positive
    """In force/length²."""
    peak_strain: _Strain = 0.002
    """The strain at the strength."""
    ultimate_strain: _Strain = 0.006
    """Where the fall ends."""
    residual: Fraction = 0.2
    """The stress from there on, over the strength."""

    @model_validator(mode="after")
    def _falls_after_its_peak(self) -> Self:
        if self.ultimate_strain <= self.peak_strain:
            raise ValueError("'ultimate_strain' must be greater than 'peak_strain'.")
        return self


class Steel(Value):
    """Bilinear reinforcement, with kinematic hardening."""

    strength: Positive
    """The yield stress [force/length²]."""
    E: Positive
    """Young's modulus [force/length²]."""
    hardening: _Hardening = 0.01
    """The slope after yield over `E`."""
    ultimate_strain: _Strain = 0.09
    """The strain beyond which a result warns. The bars themselves never break or buckle."""

    @model_validator(mode="after")
    def _yields_as_steel_does(self) -> Self:
        if self.yield_strain >= self.ultimate_strain:
            raise ValueError(
                f"'strength' over 'E' is a yield strain of {self.yield_strain:.3g}, beyond 'ultimate_strain'. "
                "Check the units of both."
            )
        return self

    @property
    def yield_strain(self) -> float:
        """The strength over `E`."""
        return self.strength / self.E


class Fibres(Value):
    """Reinforced concrete in a circle or a rectangle: a core inside the bars' centres, and the cover round it."""

    concrete: Concrete
    """Of the cover, and of the core unless that is given."""
    core: Concrete | None = None
    """The confined concrete."""
    steel: Steel
    """Of the bars."""
    cover: Positive
    """From the face to the centres of the bars."""
    bars: _Bars | Annotated[tuple[_Bars, ...], Field(min_length=2, max_length=30)]
    """In a circle, their number. In a rectangle, the number in each of some evenly spaced rows across the
    depth, from a beam's top down: [3, 2, 3] is eight bars round the edge."""
    bar_diameter: Positive
    """The same for every bar [length]."""
    hinge_length: Positive | None = None
    """The length at each end that the fibres stand for. Default: half the depth, up to a sixth of the member."""
    interior: Annotated[Positive, Field(le=1)] | None = None
    """Multiplies the gross inertia of the elastic length between. Default: the section's `cracked`."""


class Hinges(Value):
    """A bilinear plastic hinge at each end, alike in both senses, that does not feel the axial force."""

    moment: Positive
    """The yield moment in the plane of the depth [force·length]."""
    moment_minor: Positive | None = None
    """The same across the depth, for a grid's columns. Default: `moment`, if the two inertias are alike."""
    hardening: _Hardening = 0.01
    """The slope of moment against curvature after yield, over E·I."""
    hinge_length: Positive | None = None
    """Turns curvature into rotation. Default: half the depth, up to a sixth of the member."""
    rotation_capacity: Annotated[Positive, Field(lt=1)] | None = None
    """The plastic rotation beyond which a result warns [rad]. The hinge itself never loses strength."""
