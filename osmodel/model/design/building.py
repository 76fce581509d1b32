"""The design of an isolated building."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from osmodel.model import limits
from osmodel.model.design.base import BaseDesign, TargetDamping
from osmodel.model.design.bearings import Details
from osmodel.model.levels import Level
from osmodel.values import Fraction, Name, NonNegative, Number, Point, Positive, Value, any_case

_Code = Literal["ASCE 7-16", "E.031", "FEMA 450"]
_Method = Literal["static", "spectrum", "displacement", "history"]
_Place = Literal["corners", "edges", "interior", "rest"]
_Points = Annotated[tuple[Point, ...], Field(min_length=1, max_length=limits.DEVICES)]


class Group(Value):
    """Columns that get one size of bearing."""

    at: _Points | Annotated[_Place, any_case(_Place)] = "rest"
    """Points, or a part of the plan. A column belongs to the first group that takes it in."""
    share: Positive = 1.0
    """The stiffness and strength of one of its rubber bearings, relative to those of the other groups."""


class BuildingDesign(BaseDesign):
    """With `bearing`, sizes bearings for a target. Without it, checks those that the model has."""

    type: Literal["building"] = "building"
    code: Annotated[_Code, any_case(_Code)]
    """Whose procedures and limits apply. "FEMA 450" is as in Aguiar's chapter 9."""
    method: Annotated[_Method, any_case(_Method)] = "static"
    """The procedure that the design rests on, whose conditions of use must hold."""
    response_factor: Annotated[Number, Field(ge=1, le=12)]
    """R of the same structure on a fixed base (R0 in E.031)."""
    regular: bool
    """Whether the structure above the bearings is regular, as the code defines it."""
    period: Positive | None = None
    """The target for the effective period with nominal properties [s]; or give `displacement`."""
    displacement: Positive | None = None
    """The target for the bearings' displacement with nominal properties, without torsion."""
    damping: TargetDamping | None = None
    """The target for the bearings' effective damping, at most 0.3."""
    drift: Annotated[Fraction, Field(gt=0)] | None = None
    """For the method "displacement": the target for the first storey's drift ratio."""
    yield_drift: Annotated[Fraction, Field(gt=0)] | None = None
    """For the method "displacement": the frames' drift ratio at yield; or give the next three keys."""
    beam_span: Positive | None = None
    """Of a typical beam, for the yield drift."""
    beam_depth: Positive | None = None
    """Of that beam."""
    yield_strain: Annotated[Positive, Field(le=0.01)] | None = None
    """Of the beams' reinforcement."""
    overstrength: Annotated[Number, Field(ge=1, le=3)] = 1.2
    """For the method "displacement": the bearings' real strength over the target's."""
    base_level: Level | None = None
    """The level on the bearings, at elevation 0, for a model that has a fixed base."""
    deep_base: bool = False
    """True where over 0.9 m lies between the bearings and the base level's framing."""
    at: _Points | None = None
    """Where the bearings stand. Default: where the model's do, or else under every column."""
    groups: dict[Name, Group] = Field(default_factory=dict)
    """By the name of their bearing. Default: the model's own groups, or else one."""
    details: dict[Name, Details] = Field(default_factory=dict)
    """For each of the model's bearings, what its check needs."""
    rotation: Annotated[NonNegative, Field(le=0.1)] = 0.003
    """Of a bearing's top against its bottom [rad]."""
    clearance: Positive | None = None
    """The gap to walls and neighbours, and what the services can take. Default: not checked."""
    fixed_base_shear: Positive | None = None
    """The code's force for a fixed base at the isolated period, where it exceeds the one worked out."""

    @model_validator(mode="after")
    def _has_its_target(self) -> Self:
        if self.method == "displacement":
            self._one_of("yield_drift", "beam_span beam_depth yield_strain")
            if not (self.displacement and self.drift and self.damping) or self.period:
                raise ValueError("this method takes 'displacement', 'drift' and 'damping', and no 'period'.")
            if self.code != "FEMA 450":
                raise ValueError(f'{self.code} has no method "displacement". Use code = "FEMA 450".')
        elif self.drift or self.yield_drift or self.beam_span or self.beam_depth or self.yield_strain:
            raise ValueError(
                'a drift and the beams belong to method = "displacement". Set it, or remove them.'
            )
        elif "overstrength" in self.model_fields_set:
            raise ValueError("'overstrength' acts only in the method \"displacement\". Remove it.")
        elif self.bearing:
            self._one_of("period", "displacement")
            if not self.damping:
                raise ValueError("'damping' is missing. Give the target, such as 0.15.")
        elif self.period or self.displacement or self.damping:
            raise ValueError("a target needs 'bearing', the kind to size. Add it, or remove the target.")
        if self.method == "history" and not self.histories:
            raise ValueError("'histories' is missing. Give 'pairs', or a number as 'synthetic'.")
        if self.method == "history" and self.code == "FEMA 450":
            raise ValueError("FEMA 450's history procedure is not covered. Choose another method or code.")
        if self.base_level and self.base_level.elevation:
            raise ValueError("'base_level' must have elevation = 0: the bearings stand on the ground.")
        if not self.bearing and (self.base_level or self.at or self.groups):
            raise ValueError(
                "'base_level', 'at' and 'groups' place new bearings. Add 'bearing', or remove them."
            )
        return self
