"""A push to a displacement, under the building's weight."""

from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from osmodel.errors import suggest
from osmodel.model.analyses.base import BaseAnalysis
from osmodel.values import Count, Name, Number, any_case

if TYPE_CHECKING:
    from osmodel.model.model import Model

_Axis = Literal["x", "y"]
_Pattern = Literal["uniform", "triangular", "modal"]


class Pushover(BaseAnalysis):
    """The seismic weight acts first. Then forces of a fixed pattern push one level to a displacement."""

    type: Literal["pushover"] = "pushover"
    name: Name = "pushover"
    displacement: Number
    """Where the push ends, from the position under gravity. A negative one pushes the other way."""
    direction: Annotated[_Axis, any_case(_Axis)] = "x"
    """The axis of the push."""
    level: Name | None = None
    """The level whose centre of mass is led there. Default: the highest."""
    pattern: tuple[Number, ...] | Annotated[_Pattern, any_case(_Pattern)] | None = None
    """Forces by mass ("uniform"), by mass times elevation ("triangular"), by mass times the mode that moves
    most mass ("modal"), or a share per level. Default: "uniform" on isolators, or else "triangular"."""
    steps: Annotated[Count, Field(le=10_000)] = 200
    """The points of the curve after its origin."""

    def _check(self, model: "Model") -> None:
        names = [level.name for level in model.levels]
        if not names:
            raise ValueError("type: a model without levels has nothing to push. Use a static analysis.")
        if not self.displacement:
            raise ValueError("displacement: is 0. Give the displacement at which the push ends.")
        if self.level and self.level not in names:
            raise ValueError(f"level: there is no level {self.level!r}. {suggest(self.level, names)}")
        if model.planar and self.direction != "x":
            raise ValueError("direction: a planar model moves only along X. Remove it, or 'planar'.")
        if self.pattern == "triangular" and not model.levels[-1].elevation:
            raise ValueError("pattern: no level is above the ground. Use 'uniform'.")
        if isinstance(self.pattern, tuple) and (len(self.pattern) != len(names) or sum(self.pattern) <= 0):
            raise ValueError(
                f"pattern: give a share for each of the {len(names)} levels, from the bottom up, with a "
                "positive sum."
            )
