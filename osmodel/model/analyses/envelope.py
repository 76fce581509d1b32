"""Gravity together with an earthquake that acts either way."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from osmodel.errors import suggest
from osmodel.model.analyses.base import BaseAnalysis
from osmodel.model.analyses.static import Static
from osmodel.values import Name, NonNegative, Value

if TYPE_CHECKING:
    from osmodel.model.model import Model

_LINEARISED = ("spectrum", "equivalent_static")
_EARTHQUAKES = (*_LINEARISED, "static", "history")


class Combination(Value):
    """Factors on the dead load, the live load and the earthquake."""

    dead: NonNegative = 0.0
    """The factor on the dead load."""
    live: NonNegative = 0.0
    """The factor on the live load."""
    earthquake: NonNegative = 0.0
    """The factor on the earthquake, which acts either way."""

    @model_validator(mode="after")
    def _has_a_load(self) -> Self:
        if not (self.dead or self.live or self.earthquake):
            raise ValueError("has no load. Give a factor for 'dead', 'live' or 'earthquake'.")
        return self


class Envelope(BaseAnalysis):
    """The least and the greatest of each quantity over combinations of gravity ± earthquake."""

    type: Literal["envelope"] = "envelope"
    name: Name = "envelope"
    earthquake: Name | Annotated[tuple[Name, ...], Field(min_length=1)]
    """An analysis of the model by name, or several that act one at a time."""
    combinations: Annotated[tuple[Combination, ...], Field(min_length=1, max_length=100)]
    """The sets of factors, such as those of 1.2 D + L ± E and 0.9 D ± E."""

    @property
    def _earthquakes(self) -> tuple[str, ...]:
        return (self.earthquake,) if isinstance(self.earthquake, str) else self.earthquake

    def _check(self, model: "Model") -> None:
        if not model.levels:
            raise ValueError("type: a model without levels has no earthquake. Use a static analysis.")
        known = {listed.name: listed for listed in model.analyses if listed.type in _EARTHQUAKES}
        for name in self._earthquakes:
            if name not in known:
                raise ValueError(
                    f"earthquake: no analysis named {name!r} gives forces. {suggest(name, known)}"
                )
            if isinstance(given := known[name], Static) and (given.dead or given.live):
                raise ValueError(
                    f"earthquake: {name!r} has gravity of its own, which would count twice. "
                    "Remove its 'dead' and 'live'."
                )
            if model.vertical and given.type not in _LINEARISED:
                raise ValueError(
                    f"earthquake: under 'vertical', {name!r} holds the weight already, which would count "
                    "twice. Read its own forces, or name a spectrum or an equivalent static analysis."
                )
        if not any(combination.earthquake for combination in self.combinations):
            raise ValueError("combinations: none has the earthquake. Give one a factor for 'earthquake'.")
