"""What the designs of buildings and of bridges share."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from osmodel.model.design.bearings import AnyBounds, Sizing
from osmodel.model.motion import AnyMotion
from osmodel.values import Count, Fraction, Name, NonNegative, Number, Positive, Value

MOST_PAIRS = 100
TargetDamping = Annotated[Fraction, Field(gt=0)]


class RecordPair(Value):
    """Two horizontal components, which share one scale factor."""

    name: Name | None = None
    """Names it in the report. Default: its number."""
    x: AnyMotion
    """The component along X: a path, or a table as in a history."""
    y: AnyMotion
    """The component along Y."""


class Histories(Value):
    """The suite for the nonlinear histories: recorded pairs, or synthetic ones."""

    pairs: Annotated[tuple[RecordPair, ...], Field(min_length=1, max_length=MOST_PAIRS)] | None = None
    """Recorded pairs, which the design scales; the codes ask for seven. Or give `synthetic`."""
    matched: bool = False
    """True where `pairs` are spectrally matched. Synthetic pairs always are."""
    synthetic: Annotated[Count, Field(le=MOST_PAIRS)] | None = None
    """How many pairs to make."""
    seed: Annotated[int, Field(ge=0)] = 1
    """That of the first synthetic pair; the rest count on from it."""
    duration: Positive = 40.0
    """Of a synthetic pair [s]."""
    dt: Positive = 0.01
    """The step of a synthetic pair [s]."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self._one_of("pairs", "synthetic")
        names = [pair.name for pair in self.pairs or () if pair.name]
        if len(set(names)) < len(names):
            raise ValueError("two of the 'pairs' have one name. Give each its own.")
        return self


class BaseDesign(Value):
    spectrum: Name
    """One of the model's `spectra`: elastic, for 5 % damping."""
    maximum_factor: Annotated[Number, Field(ge=1, le=5)] | None = None
    """The maximum earthquake over `spectrum`, if its code does not say. Default under FEMA 450: 1.5."""
    bearing: Sizing | None = None
    """The kind of bearing to size."""
    bounds: AnyBounds = "class II"
    """The property modification factors: a class of E.031, "nominal" for none, or a table."""
    service_shear: NonNegative | None = None
    """The factored wind or braking force on the whole isolation system. Default: not checked."""
    service_displacement: NonNegative = 0.0
    """What temperature, creep and shrinkage move each bearing [length]."""
    histories: Histories | None = None
    """The records whose nonlinear histories prove the design. Default: none, so it is not proven."""
