"""The small tables of a study."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from osmodel.model.limits import SUBSTEPS
from osmodel.studies import limits
from osmodel.values import Count, Fraction, Name, NonNegative, Number, Positive, Value, any_case

_Spacing = Literal["linear", "log"]
_Measure = Literal["pga", "sa"]
_Combination = Literal["geometric_mean", "larger", "srss", "rotd50", "rotd100"]
_Quantity = Literal[
    "drift",
    "isolator_displacement",
    "uplift",
    "impacts",
    "impact_speed",
    "impact_force",
    "floor_acceleration",
    "roof_displacement",
    "base_shear",
    "axial_max",
    "damper_force",
]
_EVENTS = ("uplift", "impacts")
_LARGEST_DRIFT = 0.2

Seconds = Annotated[Positive, Field(le=1e6)]
Whole = Annotated[int, Field(strict=True, ge=0)]


class _Range(Value):
    first: Number
    """The first number."""
    last: Number
    """The last number. With `step` it is the most that any may be."""
    step: Positive | None = None
    """Between one number and the next. Give it or `count`."""
    count: Annotated[Whole, Field(ge=2, le=limits.STEPS)] | None = None
    """How many numbers, with both ends."""
    spacing: Annotated[_Spacing, any_case(_Spacing)] = "linear"
    """With "log", the numbers are evenly spaced in their logarithm."""

    @model_validator(mode="after")
    def _rises(self) -> Self:
        self._one_of("step", "count")
        if self.last <= self.first:
            raise ValueError("'last' must be greater than 'first'.")
        if self.spacing == "log" and (self.step or self.first <= 0):
            raise ValueError("log spacing needs 'count', and a 'first' above zero.")
        if self.step and not (self.last - self.first) / self.step < limits.STEPS:
            raise ValueError(f"there are more than {limits.STEPS} steps. Lengthen 'step'.")
        return self


def listed(given: Any) -> Any:
    """Spell out a range such as {first, last, step}, and make an array a list."""
    if not isinstance(given, Mapping):
        return given.tolist() if isinstance(given, np.ndarray) else given
    span = _Range._parse(given, "")
    if span.step:
        values = span.first + span.step * np.arange(int((span.last - span.first) / span.step + 1e-9) + 1)
    else:
        values = (np.geomspace if span.spacing == "log" else np.linspace)(
            span.first, span.last, span.count or 0
        )
    # So that 0.3 reached in steps of 0.1 is the 0.3 that a user types, and a stored run is recognised.
    return [float(f"{value:.12g}") for value in values]


def _rising(values: tuple[float, ...]) -> tuple[float, ...]:
    if len(set(values)) < len(values):
        raise ValueError("a number is listed twice. Check for decimal commas, or remove it.")
    return tuple(sorted(values))


Steps = Annotated[
    tuple[Positive, ...],
    Field(min_length=1, max_length=limits.STEPS),
    BeforeValidator(listed),
    AfterValidator(_rising),
]
"""A list of numbers, or a range: {first, last, step} or {first, last, count, spacing}."""


class Intensity(Value):
    """How the strength of a record is measured, in g."""

    measure: Annotated[_Measure, any_case(_Measure)]
    """Peak ground acceleration, "pga", or the pseudo-acceleration at `period`, "sa"."""
    period: Positive | None = None
    """Of Sa [s]."""
    damping: Fraction = 0.05
    """Of Sa, as a fraction of critical."""
    combination: Annotated[_Combination, any_case(_Combination)] = "geometric_mean"
    """Of two horizontal components. A record with one is measured by that one."""

    @model_validator(mode="after")
    def _has_a_period(self) -> Self:
        if self.measure == "sa" and not self.period:
            raise ValueError("'period' is missing. Give the period of Sa, in s.")
        if self.measure == "pga" and self.period:
            raise ValueError("PGA has no period. Remove 'period', or write measure = \"sa\".")
        return self

    @property
    def _label(self) -> str:
        """Such as "Sa(2.5 s, 5 %)"."""
        return f"Sa({self.period:g} s, {100 * self.damping:g} %)" if self.period else "PGA"


class LimitState(Value):
    """A run exceeds it when a column of its row is greater than `limit`."""

    name: Name
    """Names it in tables and plots."""
    quantity: Annotated[_Quantity, any_case(_Quantity)]
    """The column of the table of runs that is judged."""
    limit: NonNegative = 0.0
    """In the model's units, and a drift as a ratio. Leave it out for any uplift, or any impact."""

    @model_validator(mode="after")
    def _is_plausible(self) -> Self:
        if not self.limit and self.quantity not in _EVENTS:
            raise ValueError(f"every run has some {self.quantity}. Give a 'limit' above zero.")
        if self.quantity == "drift" and self.limit >= _LARGEST_DRIFT:
            raise ValueError(f"a drift is a ratio. For {self.limit:g} % write limit = {self.limit / 100:g}.")
        return self


class FloorSpectra(Value):
    """Pseudo-acceleration spectra of the motion at the levels' centres of mass, kept for every run."""

    periods: Steps = tuple(listed({"first": 0.05, "last": 5, "count": 61, "spacing": "log"}))
    """Of the oscillators [s]: a list or a range. Default: 61 from 0.05 to 5, evenly spaced in their logarithm."""
    damping: Fraction = 0.05
    """Of the oscillators, as a fraction of critical."""
    levels: Annotated[tuple[Name, ...], Field(min_length=1)] | None = None
    """The names of the levels. Default: all."""


class Audit(Value):
    """Which runs the other engine repeats."""

    governing: Whole = 1
    """How many of each: largest drift, largest bearing displacement, nearest a limit, weakest collapse."""
    random: Whole = 5
    """How many more, drawn with the study's seed."""
    substeps: Annotated[Count, Field(le=SUBSTEPS)] | None = None
    """In each step of a record. Default: the other engine refines its step, which is slow through impacts."""
    timeout: Seconds | None = None
    """The most that one of them may take [s]. Default: no limit."""
