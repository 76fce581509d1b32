"""Planes: frames, walls and storey stiffnesses that resist only along themselves."""

import math
from itertools import accumulate
from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from osmodel.model import limits
from osmodel.model.supports import Base
from osmodel.values import (
    Count,
    Fraction,
    Name,
    NonNegative,
    Number,
    Point,
    Positive,
    Value,
    any_case,
    tagged,
)

SectionName = Annotated[str, Field(coerce_numbers_to_str=True)]
Layout = SectionName | tuple[SectionName | tuple[SectionName, ...], ...]
"""One section's name, or an entry per storey: a name, or a name per position. "" is no member."""
Share = Annotated[NonNegative, Field(le=1)]


def laid_out(layout: Layout, storey: int, positions: int) -> tuple[str, ...]:
    """Return the section at each position of a storey, counted from 0 among those that have members."""
    entry = layout if isinstance(layout, str) else layout[storey]
    return (entry,) * positions if isinstance(entry, str) else entry


class _Plane(Value):
    name: Name
    """Names the plane in results, and starts the names of its members."""
    origin: Point = (0.0, 0.0)
    """A point of the plane's line in plan."""
    angle: Number = 0.0
    """The direction of that line, in degrees counter-clockwise from X."""

    @property
    def direction(self) -> tuple[float, float]:
        """The unit vector along the plane."""
        return direction(self.angle)


def direction(degrees: float) -> tuple[float, float]:
    """Return the cosine and the sine, exact along the axes."""
    radians = math.radians(degrees % 360)
    return round(math.cos(radians), 15) + 0.0, round(math.sin(radians), 15) + 0.0


_Pattern = Literal["rising", "falling", "x"]


class Brace(Value):
    """Pin-ended diagonals across bays of a frame. They are elastic, in compression as in tension."""

    section: Name
    """One of the model's `sections`."""
    bays: Annotated[tuple[Count, ...], Field(min_length=1)]
    """Counted from 1."""
    storeys: tuple[Name, ...] | None = None
    """By name. Default: all."""
    pattern: Annotated[_Pattern, any_case(_Pattern)] = "rising"
    """One diagonal that rises or falls along the plane, or both."""


class Frame(_Plane):
    """A plane frame of columns and beams, with its first column at `origin`."""

    type: Literal["frame"] = "frame"
    bays: Annotated[tuple[Positive, ...], Field(max_length=limits.BAYS)]
    """The spans, measured from `origin` along `angle`. None at all leaves a single column."""
    columns: Layout
    """One section's name, or an entry per storey: a name, or a list per column line. "" is no member."""
    beams: Layout
    """As `columns`, with a list per bay."""
    axial: bool = True
    """False makes the columns axially rigid."""
    shear: bool = False
    """True gives columns and beams shear strain, on an area of A/1.2."""
    base: Base | tuple[Base, ...] = "fixed"
    """ "fixed", "pinned" or a footing; one for all column lines, or one for each."""
    rigid_zones: Share = 0.0
    """The share of each joint's size over which its members are rigid; 0 is centre-line lengths."""
    walls: tuple[Count, ...] = ()
    """Column lines, from 1, that are walls: they have shear strain, and a beam is rigid inside them."""
    braces: tuple[Brace, ...] = ()
    """Diagonals in some of its bays."""

    @property
    def column_points(self) -> list[tuple[float, float]]:
        """Where each column line stands in plan."""
        (x, y), (cos, sin) = self.origin, self.direction
        return [(x + cos * along, y + sin * along) for along in accumulate(self.bays, initial=0.0)]


class Wall(_Plane):
    """One cantilever through every storey, with its axis at `origin`."""

    type: Literal["wall"] = "wall"
    material: Name
    """One of the model's `materials`."""
    length: Positive
    """In plan, along the plane."""
    thickness: Positive
    """In plan, across the plane."""
    shear: bool = True
    """Shear strain, on an area of A/1.2."""
    cracked: Annotated[Positive, Field(le=1)] = 1.0
    """Multiplies the bending inertia."""
    base: Base = "fixed"
    """ "fixed", "pinned" or a footing."""
    top: Name | None = None
    """The level at which the wall ends. Default: the highest."""


class _Given(_Plane):
    vertical: tuple[Positive, ...] | None = None
    """For vertical behaviour: the axial stiffness of each storey, which acts at `origin` [force/length]."""
    rocking: Positive | None = None
    """For vertical behaviour: the stiffness with which the whole plane turns on its foot [force·length]."""


class Springs(_Given):
    """A plane known by the stiffness of each storey."""

    type: Literal["springs"] = "springs"
    stiffness: tuple[NonNegative, ...]
    """Shear over drift, per storey [force/length]; 0 where the plane is absent."""
    yield_force: tuple[Positive, ...] | None = None
    """The shear at which each storey yields. Default: elastic."""
    hardening: Fraction = 0.0
    """The stiffness after yield over that before. The loop is bilinear, with kinematic hardening."""

    def _stands_in(self, storey: int) -> bool:
        """Return whether it is present in a storey, counted from 0 among those that have members."""
        return self.stiffness[storey] > 0


class Matrix(_Given):
    """A plane known by its lateral stiffness matrix."""

    type: Literal["matrix"] = "matrix"
    stiffness: Annotated[tuple[tuple[Number, ...], ...], Field(min_length=1, max_length=limits.LEVELS)]
    """A row per storey, on motion relative to whatever the plane stands on [force/length]."""

    @model_validator(mode="after")
    def _is_a_stiffness(self) -> Self:
        if any(len(row) != len(self.stiffness) for row in self.stiffness):
            raise ValueError(f"'stiffness' must be square. Give {len(self.stiffness)} numbers in each row.")
        matrix = np.array(self.stiffness)
        largest = np.abs(matrix).max()
        skew = np.abs(matrix - matrix.T)
        # Printed matrices are symmetric only to their rounding.
        if skew.max() > 1e-4 * largest:
            row, column = np.unravel_index(skew.argmax(), skew.shape)
            raise ValueError(
                f"'stiffness' must be symmetric, but row {row + 1} has {matrix[row, column]:g} where "
                f"row {column + 1} has {matrix[column, row]:g}. Check both."
            )
        if np.linalg.eigvalsh(matrix)[0] < -1e-9 * largest:
            raise ValueError("'stiffness' is negative for some shape of motion. Check its signs.")
        return self

    def _stands_in(self, storey: int) -> bool:
        """Return whether it is present in a storey: it holds that storey's level, or a higher one."""
        return bool(np.any(self.stiffness[storey:]))


class Leaning(NamedTuple):
    """A weight on a pin-ended column, which makes a negative spring of −weight/height in any direction."""

    stiffness: float
    type: str = "P-delta"


_Planes = Frame | Wall | Springs | Matrix
Plane = Annotated[_Planes, Field(discriminator="type"), tagged("type", _Planes)]
