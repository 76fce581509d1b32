"""Single members: changes to them, loads on them, and beams that stand apart from any floor.

A member is chosen by its name, or by a pattern with `*` and `?`: "A/2/beam 1", "A/*/column 3", "*/beam*".
"""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from osmodel.model import limits
from osmodel.values import Name, NonNegative, Number, Positive, Value, any_case

_End = Literal["start", "end", "both"]
_Case = Literal["dead", "live"]
_Support = Literal["fixed", "pinned", "roller", "free"]


class Members(Value):
    """Changes to the members whose names match. A column starts at its foot, a beam nearer the origin."""

    match: Name
    """A member's name, or a pattern."""
    section: Name | None = None
    """One of the model's `sections`, in place of their own."""
    release: Annotated[_End, any_case(_End)] | None = None
    """The end that carries no bending moment."""
    rigid_ends: tuple[NonNegative, NonNegative] | None = None
    """The rigid lengths at the start and at the end."""
    untied: bool = False
    """True frees a column's head from the floor that it passes."""
    p_delta: bool = False
    """True adds the moment of a column's axial force times its sway, in OpenSees. Other members ignore it."""


class MemberLoad(Value):
    """A downward load on the beams whose names match. It is a part of their level's weight, and adds no mass."""

    on: Name
    """A beam's name, or a pattern."""
    case: Annotated[_Case, any_case(_Case)] = "dead"
    """Which of an analysis's factors multiplies it."""
    uniform: Number | None = None
    """Force per length, from joint to joint."""
    point: Number | None = None
    """A force, at `at`."""
    at: NonNegative | None = None
    """The distance from the joint at the beam's start."""

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        self._one_of("uniform", "point at")
        return self


class ContinuousBeam(Value):
    """A beam on its own supports, apart from any floor. Its members are "NAME/span 1" and so on."""

    name: Name
    """Starts the names of its members."""
    spans: Annotated[tuple[Positive, ...], Field(min_length=1, max_length=limits.BAYS)]
    """The length of each, from left to right."""
    sections: Name | tuple[Name, ...]
    """One section's name, or one per span."""
    supports: tuple[Annotated[_Support, any_case(_Support)], ...]
    """One at each end of each span."""
    shear: bool = False
    """Shear strain, on an area of A/1.2."""

    @model_validator(mode="after")
    def _stands(self) -> Self:
        spans = len(self.spans)
        if len(self.supports) != spans + 1:
            raise ValueError(f"'supports' has {len(self.supports)} entries. Give {spans + 1}, one per joint.")
        if not isinstance(self.sections, str) and len(self.sections) != spans:
            raise ValueError(f"'sections' has {len(self.sections)} entries. Give {spans}, one per span.")
        if "fixed" not in self.supports and sum(kind != "free" for kind in self.supports) < 2:
            raise ValueError("'supports' cannot hold the beam. Give a fixed one, or two of any kind.")
        return self
