"""How a model points to a record."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from osmodel.constants import SHIPPED
from osmodel.errors import RecordError
from osmodel.model import limits
from osmodel.motions.record import Component, Record
from osmodel.values import Positive, Value


class Motion(Value):
    """One component of ground acceleration: in a `file`, or listed as `values`.

    Wherever a motion is expected, a path, a `Component` or a `Record` of one component will do.
    """

    file: Annotated[str, Field(min_length=1)] | None = None
    """Relative to the model file; or a shipped record, such as "osmodel:elcentro-180"."""
    channel: Annotated[int, Field(strict=True, ge=1)] | str | None = None
    """Which component of the file: its name, or its number from 1."""
    values: (
        Annotated[tuple[float, ...], Field(min_length=2, max_length=limits.SAMPLES, fail_fast=True)] | None
    ) = Field(default=None, repr=False)
    """The samples themselves, with `units` and `dt`."""
    units: str | None = None
    """Where the file does not state them: "g", "m/s2", "cm/s2" ..."""
    dt: Positive | None = None
    """The step [s], where the file does not state it."""

    @field_validator("file", mode="before")
    @classmethod
    def _locate(cls, file: object, info: ValidationInfo) -> object:
        if not isinstance(file, str | os.PathLike) or not file:
            return file
        if str(file).casefold().startswith(SHIPPED):
            return str(file).casefold()
        folder = (info.context or {}).get("folder", "")
        return os.path.abspath(Path(folder, os.path.expanduser(str(file).replace("\\", "/"))))  # noqa: PTH100, PTH111

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self._one_of("file", "values")
        if self.values and not (self.units and self.dt):
            raise ValueError("'values' need both 'units' and 'dt'.")
        return self

    def read(self) -> Component:
        """Return the component, in m/s²."""
        if self.file is None:
            assert self.values
            assert self.units
            assert self.dt
            name = str(self.channel or "")
            return Component.from_array(self.values, units=self.units, dt=self.dt, name=name)
        from osmodel.motions import read_record

        return read_record(self.file, units=self.units, dt=self.dt).component(self.channel)


def _as_motion(given: Any) -> Any:
    if isinstance(given, Record):
        try:
            given = given.component()
        except RecordError as fault:
            raise ValueError(str(fault)) from None
    if isinstance(given, Component):
        keys = {"values": given.acceleration.tolist(), "units": "m/s2", "dt": given.dt}
        return keys | ({"channel": given.name} if given.name else {})
    if isinstance(given, str | os.PathLike):
        return {"file": given}
    if not isinstance(given, Mapping | Motion):
        raise ValueError("must be a record's path, or a table with 'file'.")
    return given


AnyMotion = Annotated[Motion, BeforeValidator(_as_motion)]
