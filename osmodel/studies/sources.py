"""How a study points to its records."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, ValidationInfo, model_validator

from osmodel.constants import SHIPPED
from osmodel.model.motion import AnyMotion
from osmodel.model.spectra import AnySpectrum, RecordSpectrum
from osmodel.motions.record import Record
from osmodel.studies import limits
from osmodel.studies.options import Whole
from osmodel.values import Name, Positive, Value


class NamedRecord(Value):
    """One record, with its components named outright."""

    name: Name
    """Names the record in results."""
    x: AnyMotion
    """The component along X."""
    y: AnyMotion | None = None
    """The component along Y. A planar model leaves it out."""
    z: AnyMotion | None = None
    """The vertical component, positive upwards. Only a model with vertical behaviour feels it."""


class Synthetic(Value):
    """Pairs of synthetic records, with each component on a target spectrum."""

    synthetic: Annotated[Whole, Field(ge=1, le=limits.SYNTHETIC_PAIRS)]
    """How many pairs, as in a design's `histories`."""
    spectrum: AnySpectrum
    """As in a model's `[spectra]`: a table or a code's, for 5 % damping."""
    seed: Whole = 1
    """That of the first pair; the rest count on from it. A pair is named after its seed."""
    duration: Positive = 40.0
    """Of each pair [s]. It follows the spectrum up to a period of half this, and of 6 s at most."""
    dt: Positive = 0.01
    """The step of each pair [s]."""

    @model_validator(mode="after")
    def _is_smooth(self) -> Self:
        if isinstance(self.spectrum, RecordSpectrum):
            raise ValueError("spectrum: a record's own is too jagged to follow. Give a table or a code's.")
        return self


def located(path: "str | os.PathLike[str]", info: ValidationInfo) -> str:
    """Return a path or a pattern of a study file, as one that holds from anywhere."""
    if str(path).startswith(SHIPPED):
        return str(path)
    given = Path(os.path.expanduser(str(path).replace("\\", "/")))  # noqa: PTH111 - it never raises
    return str(Path((info.context or {}).get("folder", ""), given).absolute())


def _named(name: str, given: Any) -> dict[str, Any]:
    parts = given.components if isinstance(given, Record) else given
    parts = list(parts) if isinstance(parts, list | tuple) else [parts]
    upright = [part for part in parts if getattr(part, "vertical", False)]
    level = [part for part in parts if not getattr(part, "vertical", False)]
    if len(level) > 2 or len(upright) > 1:
        raise ValueError(f"{name!r} has too many components. Give a table with 'name', 'x', 'y' and 'z'.")
    return {"name": name, **dict(zip("xy", level, strict=False)), **dict(zip("z", upright, strict=False))}


def _as_sources(given: Any, info: ValidationInfo) -> Any:
    if isinstance(given, Mapping) and not {"name", "x", "synthetic", "spectrum"} & set(given):
        return [_named(name, parts) for name, parts in given.items()]
    found: list[Any] = []
    for entry in given if isinstance(given, list | tuple) else [given]:
        if isinstance(entry, Record):
            found.append(_named(Path(entry.path).stem or f"record {len(found) + 1}", entry))
        elif isinstance(entry, str | os.PathLike) and str(entry).strip():
            found.append(located(entry, info))
        elif isinstance(entry, Mapping | NamedRecord | Synthetic):
            found.append(entry)
        else:
            raise ValueError("must be a folder, a pattern, a table with 'name' and 'x', or a list of those.")
    return found


def _kind(given: Any) -> str:
    if isinstance(given, str):
        return "as a path"
    keys = given if isinstance(given, Mapping) else type(given).model_fields
    return "made up" if {"synthetic", "spectrum"} & set(keys) else "by component"


Source = Annotated[
    Annotated[str, Tag("as a path")]
    | Annotated[NamedRecord, Tag("by component")]
    | Annotated[Synthetic, Tag("made up")],
    Discriminator(_kind),
]
Sources = Annotated[
    tuple[Source, ...], Field(min_length=1, max_length=limits.FILES), BeforeValidator(_as_sources)
]
"""A folder, a pattern, a `NamedRecord`, a `Synthetic` or a `Record`; a list of those; or components by name."""


class Stripe(Value):
    """One intensity of a multiple-stripe analysis."""

    intensity: Positive
    """What its records are scaled to [g]."""
    records: Sources | None = None
    """Those chosen for this intensity. Default: the study's."""
