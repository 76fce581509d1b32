"""Varying a model's values, on a grid or by Latin-hypercube samples."""

import itertools
import json
import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple, Self

import numpy as np
from pydantic import BeforeValidator, Field, JsonValue, model_validator

from osmodel.errors import ModelError, suggest
from osmodel.model.file import tables
from osmodel.model.model import Model
from osmodel.studies import limits
from osmodel.studies.options import listed
from osmodel.values import Name, Number, Positive, Value

if TYPE_CHECKING:
    from osmodel.arrays import Floats

_UNREAD = {"analyses", "spectra", "design"}
"""The keys of a model that no run of a study reads."""
_FIXED = (*_UNREAD, "title", "format", "units", "planar")


class Vary(Value):
    """One value of the model, with the `values` that it takes or the distribution that it is drawn from."""

    key: Annotated[str, Field(min_length=1, max_length=500)]
    """As in the model file, joined by dots: "bearings.main.radius". An entry of a list goes by its name, or
    by its number from 1 if it has none, and * is every entry."""
    name: Name | None = None
    """Of its column in the table. Default: the key."""
    relative: bool = False
    """True multiplies the model's own value, or each number of a list."""
    values: (
        Annotated[
            tuple[JsonValue, ...], Field(min_length=1, max_length=limits.STEPS), BeforeValidator(listed)
        ]
        | None
    ) = None
    """One axis of a grid: a list, or a range such as {first, last, step}."""
    low: Number | None = None
    """The least value of a uniform distribution, up to `high`."""
    high: Number | None = None
    """The greatest value of a uniform distribution."""
    mean: Number | None = None
    """The mean of a normal distribution, with `deviation`."""
    deviation: Positive | None = None
    """The standard deviation of a normal distribution."""
    median: Positive | None = None
    """The median of a lognormal distribution, with `dispersion`."""
    dispersion: Annotated[Positive, Field(le=3)] | None = None
    """The standard deviation of the logarithm, in a lognormal distribution."""

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        self._one_of("values", "low high", "mean deviation", "median dispersion")
        if self.low is not None and self.high is not None and self.high <= self.low:
            raise ValueError("'high' must be greater than 'low'.")
        if self.relative and not self._numeric:
            raise ValueError("relative 'values' must be numbers.")
        if self.values and len(set(map(self._cell, self.values))) < len(self.values):
            raise ValueError("values: one is listed twice. Check for decimal commas, or remove it.")
        if self.key.split(".")[0] in _FIXED or self.key.endswith(".name"):
            raise ValueError(f"key: {self.key!r} cannot be varied. Choose a value of the building itself.")
        return self

    @property
    def _column(self) -> str:
        """The name of its column in the table."""
        return self.name or self.key

    @property
    def _numeric(self) -> bool:
        return all(map(_is_number, self.values or ()))

    def _cell(self, value: Any) -> float | str:
        if self._numeric:
            return float(value)
        return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)

    def _quantiles(self, shares: "Floats") -> "Floats":
        from scipy.special import ndtri

        if self.low is not None and self.high is not None:
            return self.low + (self.high - self.low) * shares
        if self.median and self.dispersion:
            return self.median * np.exp(self.dispersion * ndtri(shares))
        return (self.mean or 0.0) + (self.deviation or 0.0) * ndtri(shares)


class Variant(NamedTuple):
    """One building of a study."""

    cells: dict[str, Any]
    """What its rows say of it."""
    values: tuple[Any, ...]
    """One for each `Vary`."""


def count_variants(vary: Sequence[Vary], samples: int | None) -> int:
    """Return how many buildings a study has."""
    return math.prod(len(one.values) for one in vary if one.values) * (samples or 1)


def variants(vary: Sequence[Vary], samples: int | None, seed: int) -> Iterator[Variant]:
    """Yield every point of the grid, each with the same samples."""
    drawn = {}
    for number, one in enumerate(one for one in vary if not one.values):
        # One value in each of `samples` equally likely slices, in an order of its own.
        count, generator = samples or 1, np.random.default_rng([seed, number])
        shares = (np.argsort(generator.random(count)) + generator.random(count)) / count
        drawn[one._column] = [float(f"{value:.10g}") for value in one._quantiles(shares)]
    for point in itertools.product(*(one.values or [None] for one in vary)):
        for sample in range(samples or 1):
            values = [
                value if one.values else drawn[one._column][sample]
                for one, value in zip(vary, point, strict=True)
            ]
            cells = {one._column: one._cell(value) for one, value in zip(vary, values, strict=True)}
            yield Variant(({"sample": sample + 1} if samples else {}) | cells, tuple(values))


def varied(model: Model, vary: Sequence[Vary], values: Sequence[Any]) -> Model:
    """Return the validated model with each key at its value."""
    if not vary:
        return model
    document: Any = model
    for one, value in zip(vary, values, strict=True):
        try:
            document = _changed(document, one.key, value, one.relative)
        except ValueError as fault:
            raise ModelError(f"vary: {one.key}: {fault}") from None
    stated = ", ".join(f"{one._column} = {value!r}" for one, value in zip(vary, values, strict=True))
    variant = Model._parse(document, f"vary: with {stated}")
    theirs = _parts(variant)
    for name, ours in _parts(model).items():
        if theirs[name] != ours:
            raise ModelError(
                f"vary: with {stated}, the building differs from the model in its {name}, and so would its "
                "table. Keep that part in the model and in every variant, or make two studies."
            )
    return variant


def structure(model: Model) -> Model:
    """Return the model without its analyses, spectra and design, which may name files that no run reads."""
    return Model(**{key: value for key, value in model if key in model.model_fields_set - _UNREAD})


def _parts(model: Model) -> dict[str, object]:
    """Return what settles the columns of the table, and whether records shake vertically."""
    present = {name: bool(getattr(model, name)) for name in ("isolators", "dampers", "stops")}
    levels = [level.name for level in model.levels]
    return {"vertical behaviour": bool(model.vertical), "levels": levels, "storeys": model.storeys, **present}


class _Opened(dict[str, Any]):
    """The keys that a value was given, while it is being changed."""

    def __init__(self, value: Value) -> None:
        super().__init__({key: getattr(value, key) for key in value.model_fields_set})
        self.every = dict(value)
        if "type" in self.every:
            self["type"] = self.every["type"]


def _changed(owner: Any, path: str, value: Any, relative: bool) -> Any:
    """Return a copy of `owner` with the value at a dotted path changed; all else is shared with it."""
    if not path:
        return _times(owner, value) if relative else value
    if isinstance(owner, Value):
        owner = _Opened(owner)
    elif isinstance(owner, tuple | list):
        owner = list(owner)
    elif isinstance(owner, dict):
        owner = owner if isinstance(owner, _Opened) else dict(owner)
    else:
        found = "is not given" if owner is None else f"is {owner!r}"
        raise ValueError(
            f"what should hold {path!r} {found} in the model. Give it there, or shorten the key."
        )
    places, held = _places(owner), getattr(owner, "every", {})
    if path.partition(".")[0] == "*" and places and not isinstance(owner, _Opened):
        chosen, rest = list(dict.fromkeys(places.values())), path[2:]
    else:
        # A name may hold dots of its own.
        name = max((name for name in places if f"{path}.".startswith(f"{name}.")), key=len, default=None)
        if name is None:
            word = path.partition(".")[0]
            raise ValueError(f"the model has no {word!r} there. {suggest(word, places)}")
        chosen, rest = [places[name]], path[len(name) + 1 :]
    for place in chosen:
        owner[place] = _changed(
            owner.get(place, held[place]) if held else owner[place], rest, value, relative
        )
    return owner


def _places(owner: Any) -> dict[str, Any]:
    """Return the index or the key that each word of a path stands for."""
    if isinstance(owner, dict):
        return {key: key for key in getattr(owner, "every", owner)}
    names = [
        entry.get("name") if isinstance(entry, dict) else getattr(entry, "name", None) for entry in owner
    ]
    # Levels are often named "1", "2" ..., so entries that have names never go by number.
    return {str(name) if all(names) else str(index + 1): index for index, name in enumerate(names)}


def _times(given: Any, factor: float) -> Any:
    if isinstance(given, tuple | list):
        return [_times(entry, factor) for entry in given]
    if not _is_number(given):
        found = "no value" if given is None else repr(tables(given))
        raise ValueError(f"'relative' multiplies a number, but the model has {found} there. Name a number.")
    return given * factor


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)
