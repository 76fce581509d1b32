"""Response in time to a record, to applied forces, or to a release."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from osmodel.errors import suggest
from osmodel.model import limits
from osmodel.model.analyses.base import BaseAnalysis
from osmodel.model.motion import AnyMotion
from osmodel.values import Count, Name, Number, Positive, Value, any_case

if TYPE_CHECKING:
    from osmodel.model.model import Model

_Method = Literal["exact", "newmark_average", "newmark_linear", "central_difference"]
_Action = Literal["fx", "fy", "mz"]


class ForceHistory(Value):
    """A force or a torque at a level's centre of mass: linear between its samples, and zero after them."""

    level: Name
    """The level that it acts on."""
    direction: Annotated[_Action, any_case(_Action)] = "fx"
    """A force along X or Y, or a torque."""
    values: Annotated[tuple[float, ...], Field(min_length=2, max_length=limits.SAMPLES, fail_fast=True)]
    """The first is at t = 0."""
    dt: Positive
    """The step [s]."""


class InitialState(Value):
    """A level's displacement and velocity at t = 0. Devices are taken there along a straight path."""

    level: Name
    """The level's name."""
    ux: Number = 0.0
    """The displacement along X, relative to the ground."""
    uy: Number = 0.0
    """The displacement along Y, relative to the ground."""
    rz: Number = 0.0
    """In radians."""
    vx: Number = 0.0
    """The velocity along X, relative to the ground [length/s]."""
    vy: Number = 0.0
    """The velocity along Y, relative to the ground [length/s]."""
    vrz: Number = 0.0
    """In radians per second."""


class History(BaseAnalysis):
    """A time history. The first sample is at t = 0, and the record is linear between samples."""

    type: Literal["history"] = "history"
    name: Name = "history"
    x: AnyMotion | None = None
    """The ground's acceleration along X: a path, or a table with `file`, `channel`, `units` and `dt`."""
    y: AnyMotion | None = None
    """The ground's acceleration along Y, given as `x` is."""
    z: AnyMotion | None = None
    """Positive upwards. It needs vertical behaviour."""
    scale: Number = 1.0
    """Multiplies the ground motion."""
    duration: Positive | None = None
    """In s. Default: the longest component. Shorter ones are padded with zeros."""
    substeps: Annotated[Count, Field(le=limits.SUBSTEPS)] | None = None
    """Steps in each step of the record. Default: the engine chooses a converged number."""
    method: Annotated[_Method, any_case(_Method)] = "exact"
    """ "exact" is each engine's own way to the converged answer; the others are the textbooks' schemes."""
    forces: tuple[ForceHistory, ...] = ()
    """Forces on levels, with or without a record."""
    initial: tuple[InitialState, ...] = ()
    """Default: at rest."""
    dt: Positive | None = None
    """The step of the results [s], where there is no record or force to give one."""

    @model_validator(mode="after")
    def _something_moves(self) -> Self:
        if self.x or self.y or self.z or self.forces:
            if self.dt:
                raise ValueError("'dt' here is for a free vibration. Give a record's step beside its 'file'.")
        elif not self.initial:
            raise ValueError("nothing moves the model. Give a record as 'x' or 'y', 'forces', or 'initial'.")
        elif not (self.duration and self.dt):
            raise ValueError("a free vibration needs both 'duration' and 'dt'.")
        return self

    def _check(self, model: "Model") -> None:
        names = [level.name for level in model.levels]
        if not names:
            raise ValueError("type: a model without levels has no mass. Use a static analysis.")
        for key in ("forces", "initial"):
            for entry in getattr(self, key):
                if entry.level not in names:
                    raise ValueError(
                        f"{key}: there is no level {entry.level!r}. {suggest(entry.level, names)}"
                    )
        if len({state.level for state in self.initial}) < len(self.initial):
            raise ValueError("initial: a level is listed twice. Give it one entry.")
        across = {
            "y": self.y,
            "forces": any(force.direction != "fx" for force in self.forces),
            "initial": any(state.uy or state.rz or state.vy or state.vrz for state in self.initial),
        }
        for key, found in across.items():
            if model.planar and found:
                raise ValueError(f"{key}: a planar model moves only along X. Remove the rest, or 'planar'.")
        if self.z and not model.vertical:
            raise ValueError("z: the vertical component needs vertical behaviour. Set vertical = true.")
