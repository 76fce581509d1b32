"""The design of an isolated bridge. X runs along it, and Y across."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from osmodel.model.design.base import BaseDesign, TargetDamping
from osmodel.model.design.bearings import Sizing
from osmodel.values import Count, Fraction, NonNegative, Number, Positive, Value

_Bearings = Annotated[Count, Field(ge=2, le=50)]
"""On one support: a single bearing would leave the deck free to roll."""


class Pier(Value):
    """Round reinforced-concrete columns under a cap. Stresses are in the model's force/length²."""

    height: Positive
    """Of the columns, clear."""
    diameter: Positive
    """Of each column."""
    columns: Annotated[Count, Field(le=50)] = 1
    """How many stand in a row under the cap."""
    cap_height: NonNegative = 0.0
    """The depth of the cap [length]."""
    cap_weight: NonNegative = 0.0
    """Of the whole cap [force]."""
    skew: Annotated[NonNegative, Field(le=90)] = 0.0
    """From square to the deck, in degrees."""
    bearings: _Bearings = 2
    """How many stand on it."""
    concrete_strength: Positive
    """fc, in compression."""
    concrete_modulus: Positive | None = None
    """Default: 4700·√fc, in MPa."""
    unit_weight: NonNegative | None = None
    """Of the columns [force/length³]. Default: 24 kN/m³."""
    steel_yield: Positive
    """The yield stress of the longitudinal bars."""
    steel_modulus: Positive | None = None
    """Default: 200 GPa."""
    ultimate_ratio: Annotated[Number, Field(ge=1, le=2)] = 1.35
    """The steel's ultimate over its yield strength."""
    bar_diameter: Positive
    """Of the longitudinal bars [length]."""
    deck_reaction: Positive | None = None
    """Under the deck's dead load [force]. Default: half of each span beside it."""
    moment_capacity: Positive | None = None
    """Of one column, under its axial load [force·length]. Default: not checked."""


class Abutments(Value):
    """The two ends, taken as rigid."""

    bearings: _Bearings = 2
    """How many stand on each."""
    share: Annotated[Fraction, Field(gt=0)] | None = None
    """Of the whole shear, for both together. Default: each takes as much as a pier."""
    strength: Positive | None = None
    """The lateral force that each can resist. Default: not checked."""


class BridgeDesign(BaseDesign):
    """Displacement-based design of a straight deck that moves as a rigid body on elastic piers."""

    type: Literal["bridge"] = "bridge"
    bearing: Sizing
    spans: Annotated[tuple[Positive, ...], Field(min_length=2, max_length=100)]
    """Their lengths, in order along X."""
    deck_dead_load: Positive
    """Per length of the bridge [force/length]."""
    deck_live_load: NonNegative = 0.0
    """Per length of the bridge. The bearings carry it, but it adds no mass."""
    deck_width: Positive
    """Along Y."""
    deck_height: NonNegative
    """From the top of the columns to the deck's centre of mass."""
    bearing_spread: Positive | None = None
    """Between the outermost bearings of a support. Default: half the width."""
    piers: tuple[Pier, ...] | Pier
    """One table for all, or one for each."""
    abutments: Abutments | None = None
    """Without them, the piers are designed as part of a long, regular bridge."""
    damping: TargetDamping
    """The target for the bearings' effective damping, at most 0.3."""
    joint_displacement: Positive | None = None
    """What the joints can take in the design earthquake. Default: not checked."""
    bearing_displacement: Positive | None = None
    """What a bearing may move in the design earthquake. Default: no limit."""
    stability_index: Annotated[Fraction, Field(gt=0, le=0.3)] = 0.25
    """The target for a pier's P-delta moment over its seismic moment."""
    overstrength: Annotated[Number, Field(ge=1, le=3)] = 1.2
    """The bearings' real strength over the target's."""

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if isinstance(self.piers, tuple) and len(self.piers) != len(self.spans) - 1:
            raise ValueError(
                f"'piers' has {len(self.piers)} entries. Give {len(self.spans) - 1}, or one table for all."
            )
        piers = self.piers if isinstance(self.piers, tuple) else (self.piers,)
        if any(pier.cap_height > self.deck_height for pier in piers):
            raise ValueError("'deck_height' is less than a 'cap_height'. Measure it from the columns' top.")
        if (self.bearing_spread or 0.0) > self.deck_width:
            raise ValueError("'bearing_spread' exceeds 'deck_width'. Put the bearings under the deck.")
        return self
