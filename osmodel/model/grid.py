"""A space frame on a rectangular grid."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from osmodel.model import limits
from osmodel.model.planes import Layout, SectionName, Share
from osmodel.model.supports import Base
from osmodel.values import Number, Point, Value

_Lines = Annotated[tuple[Number, ...], Field(min_length=1, max_length=limits.GRID_LINES)]


class Grid(Value):
    """A true space frame with shared columns. Its members bend, stretch and twist, without shear strain.

    A beam joins each two neighbouring grid points that have a column beneath or above them.
    """

    x: _Lines
    """The X of each grid line, rising."""
    y: _Lines
    """The Y of each grid line, rising."""
    columns: Layout
    """One section's name, or an entry per storey: a name, or a list per grid point, x running fastest."""
    beams: SectionName | tuple[SectionName, ...]
    """One section's name, or one per storey. "" is no member."""
    omit: tuple[Point, ...] = ()
    """Grid points that have no column in any storey, as in an L-shaped plan."""
    base: Base | tuple[Base, ...] = "fixed"
    """ "fixed", "pinned" or a footing; one for all grid points, or one for each."""
    rigid_zones: Share = 0.0
    """The share of each joint's size over which its members are rigid; 0 is centre-line lengths."""

    @model_validator(mode="after")
    def _is_a_grid(self) -> Self:
        for key in ("x", "y"):
            for before, after in pairwise(getattr(self, key)):
                if after <= before:
                    raise ValueError(
                        f"{key!r} must rise, but {after:g} follows {before:g}. Give positions, not spans."
                    )
        for x, y in self.omit:
            if x not in self.x or y not in self.y:
                raise ValueError(f"'omit' has [{x:g}, {y:g}], which is no grid point. Use values of x and y.")
        return self

    @property
    def column_points(self) -> list[tuple[float, float]]:
        """Every grid point, x running fastest."""
        return [(x, y) for y in self.y for x in self.x]
