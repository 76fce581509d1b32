"""The model: a building and the analyses to run on it."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from osmodel.errors import ModelError, suggest
from osmodel.files import PathLike
from osmodel.model import limits
from osmodel.model.analyses import Analysis
from osmodel.model.analyses.base import BaseAnalysis
from osmodel.model.bearings import Bearing, Isolators
from osmodel.model.checks import check_model
from osmodel.model.dampers import Damper
from osmodel.model.damping import Damping
from osmodel.model.design import Design
from osmodel.model.grid import Grid
from osmodel.model.levels import Level
from osmodel.model.members import ContinuousBeam, MemberLoad, Members
from osmodel.model.planes import Plane
from osmodel.model.sections import Material, Section
from osmodel.model.spectra import AnySpectrum
from osmodel.model.stops import Stop
from osmodel.model.units import Units
from osmodel.model.vertical import Vertical
from osmodel.values import Name, Value, readable_format

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMAT = 1
"""The version of the model file."""


class Model(Value):
    """A building as the textbooks describe it. Z is up, and the ground is at elevation 0."""

    format: Annotated[int, readable_format(FORMAT)] = FORMAT
    """The version of the file's format. A file must state it."""
    title: str = ""
    """Heads tables and reports."""
    planar: bool = False
    """True keeps only ux at each level, and needs no inertias."""
    vertical: Vertical | None = None
    """True, or a table, switches vertical behaviour on."""
    p_delta: bool = False
    """True softens each storey by the seismic weight above it, over its height."""
    units: Units
    """The units of every number in the model and its results."""
    materials: dict[Name, Material] = Field(default_factory=dict)
    """Elastic materials, by name."""
    sections: dict[Name, Section] = Field(default_factory=dict)
    """Cross-sections of columns, beams and braces, by name."""
    levels: Annotated[tuple[Level, ...], Field(max_length=limits.LEVELS)] = ()
    """From the bottom up."""
    planes: Annotated[tuple[Plane, ...], Field(max_length=limits.PLANES)] = ()
    """Frames, walls, springs and matrices, each resisting only along itself."""
    grid: Grid | None = None
    """A space frame with shared columns. It may stand beside planes."""
    beams: Annotated[tuple[ContinuousBeam, ...], Field(max_length=limits.PLANES)] = ()
    """Continuous beams on their own supports, apart from any floor."""
    members: tuple[Members, ...] = ()
    """Changes to single members: sections, releases and rigid ends."""
    loads: tuple[MemberLoad, ...] = ()
    """Gravity loads on beams."""
    bearings: dict[Name, Bearing] = Field(default_factory=dict)
    """The kinds of bearing, by name. `isolators` places them."""
    isolators: Annotated[tuple[Isolators, ...], Field(max_length=limits.DEVICES)] = ()
    """Where the bearings stand."""
    dampers: Annotated[tuple[Damper, ...], Field(max_length=limits.DEVICES)] = ()
    """Dampers between levels."""
    stops: Annotated[tuple[Stop, ...], Field(max_length=limits.PLANES)] = ()
    """Moat walls, rims and hold-downs."""
    damping: Damping = Field(default_factory=Damping)
    """The damping of the structure alone. Default: 5 % in every mode."""
    spectra: dict[Name, AnySpectrum] = Field(default_factory=dict)
    """Design spectra, by name: a table, a code's, or a record's own."""
    analyses: tuple[Analysis, ...] = ()
    """What to run, each under its own name."""
    design: Design | None = None
    """What `osmodel design` sizes or checks."""

    @field_validator("vertical", mode="before")
    @classmethod
    def _switch(cls, given: object) -> object:
        return ({} if given else None) if isinstance(given, bool) else given

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        check_model(self)
        return self

    @property
    def storeys(self) -> tuple[str, ...]:
        """The storeys that have members, from the bottom up: what a list "per storey" runs over."""
        isolated = {group.below for group in self.isolators}
        return tuple(level.name for level in self.levels if level.name not in isolated)

    def analysis(self, analysis: "str | Analysis | None" = None) -> Analysis:
        """Return the analysis of that name, or the only one; an analysis object is checked and returned."""
        if isinstance(analysis, BaseAnalysis):
            try:
                analysis._check(self)
            except ValueError as fault:
                raise ModelError(f"Analysis {analysis.name!r}: {fault}") from None
            return analysis
        by_name = {listed.name: listed for listed in self.analyses}
        if analysis is None and len(by_name) == 1:
            return self.analyses[0]
        if analysis is None:
            raise ModelError(f"Name an analysis to run. {suggest('', by_name)}")
        if not isinstance(analysis, str) or analysis not in by_name:
            raise ModelError(f"There is no analysis {analysis!r}. {suggest(analysis, by_name)}")
        return by_name[analysis]

    def _chosen(self, analysis: "str | Analysis | None") -> Sequence[Analysis]:
        """Return the analysis that was asked for, or else all."""
        if analysis is None and not self.analyses:
            raise ModelError('analyses: there is none. Add [[analyses]], such as one with type = "modal".')
        return self.analyses if analysis is None else (self.analysis(analysis),)

    def run(
        self,
        analysis: "str | Analysis | None" = None,
        *,
        engine: str = "opensees",
        progress: Callable[[str, float], None] | None = None,
    ) -> Any:
        """Run an analysis, given by name or as an object, and return its result.

        `engine` is "opensees" or "statespace". `progress` is called with a task and its finished fraction.
        """
        from osmodel.analyses.run import run

        return run(self, self.analysis(analysis), engine, progress)

    def plot(self) -> "Figure":
        """Draw the building in 3D, with its bearings."""
        from osmodel.report.building import plot_building

        return plot_building(self)

    def _repr_html_(self) -> str:
        from osmodel.report.notebook import model_html

        return model_html(self)

    def to_dict(self) -> dict[str, Any]:
        """Return the tables of the model's file, without the keys that are left at their defaults."""
        from osmodel.model.file import tables

        return tables(self)

    def save(self, path: PathLike) -> Path:
        """Write the model as TOML, JSON or YAML, by the path's ending, with records relative to it."""
        from osmodel.model.file import save

        return save(self, path)


def require_model(model: object) -> None:
    """Refuse anything but a model, above all the path of one."""
    if not isinstance(model, Model):
        raise ModelError(f"Give a model, such as osmodel.load('building.toml'), not {model!r:.60}.")
