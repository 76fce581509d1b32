"""What an exported script holds, in no language yet. Whatever several analyses share is there once."""

import re
import unicodedata
from dataclasses import dataclass, field
from itertools import chain, count
from typing import Any

import numpy as np

from osmodel.analyses.excitation import excite
from osmodel.analyses.run import Runner
from osmodel.analyses.static import load_case
from osmodel.arrays import Floats
from osmodel.errors import UnsupportedError, noting_warnings, warn
from osmodel.model.analyses import Analysis
from osmodel.model.analyses.seismic import along
from osmodel.model.sliders import Slider
from osmodel.opensees import procedures
from osmodel.opensees.building import linear_building, real_building
from osmodel.opensees.commands import Command
from osmodel.opensees.domain import Domain
from osmodel.opensees.engine import OpenSees
from osmodel.opensees.languages import Record
from osmodel.opensees.members import add_structure
from osmodel.opensees.meters import Meters, history_meters, seismic_meters, static_meters

NO_SWAY = 1e-7
"""In metres."""
_SEISMIC = "direction orthogonal ductility importance accidental displacement_factor spectrum reduction"
EXPORTED = {
    "modal": "modes displacement",
    "static": "fx fy mz dead live",
    "spectrum": f"{_SEISMIC} combination modes displacement damping_rule damping_modes least_base_shear "
    "least_share scale_displacements",
    "equivalent_static": f"{_SEISMIC} coefficient base_shear period ramp least_coefficient exponent torsion",
    "history": "x y z scale duration substeps method forces initial dt",
}
"""The types and the keys that a script reproduces. Any other could change the numbers, and is refused."""


def check_exportable(analysis: Analysis) -> None:
    """Refuse an analysis that a script would not reproduce."""
    if analysis.type not in EXPORTED:
        raise UnsupportedError(f"a script cannot run the type {analysis.type!r}")
    for key, about in type(analysis).model_fields.items():
        usual = key in ("name", "type", *EXPORTED[analysis.type].split())
        if not usual and getattr(analysis, key) != about.get_default(call_default_factory=True):
            raise UnsupportedError(f"a script cannot apply its key {key!r}")


@dataclass
class Function:
    """Commands under a name. They may start with those of another function."""

    name: str
    about: str
    calls: str | None
    commands: list[Command]


@dataclass
class Job:
    """One analysis."""

    analysis: Any
    function: Function
    settings: dict[str, Any]
    meters: Meters
    warnings: list[str] = field(default_factory=list)
    gauges: str = "GAUGES"
    """The name of the table that it reads."""


class Outline:
    """The functions, records and tables of a script."""

    def __init__(self, runner: Runner) -> None:
        assert isinstance(runner.engine, OpenSees)
        self._runner, self._engine, self._mesh = runner, runner.engine, runner.mesh
        self._written: dict[tuple[Command, ...], Function] = {}
        self._names: set[str] = set()
        self.jobs: list[Job] = []
        self.records: list[tuple[float, ...]] = []
        self.weights: dict[int, float] = {}
        """Without an analysis to press the sliders, the load that each one's head needs."""
        bare = Domain(self._mesh)
        add_structure(bare, elastic=False)
        self._define("build_structure", "Build the levels, the joints and the members.", bare.take())
        self.freedoms = [
            (bare.nodes[node], int(way) + 1, float(mass))
            for (node, way), mass in zip(self._mesh.freedoms, self._mesh.masses, strict=True)
        ]
        self.masters = {floor.name: tag for floor, tag in zip(self._mesh.floors, bare.nodes, strict=False)}

    @property
    def functions(self) -> list[Function]:
        """Those that build the model."""
        return list(self._written.values())

    def add(self, analysis: Analysis) -> None:
        """Add an analysis."""
        with noting_warnings() as heard:
            domain, settings, meters = getattr(self, f"_{analysis.type}")(analysis)
        function = self._function(f"run_{analysis.name}", "", domain.take())
        self.jobs.append(Job(analysis, function, settings, meters, [*self._runner.warnings, *heard]))

    def add_building(self) -> None:
        """Add the building alone, for a model that has no analysis."""
        self.weights = self._real(moving=bool(self._mesh.floors)).weights

    def gauge_tables(self) -> dict[str, Meters]:
        """Return "GAUGES", with what every job reads alike, and the further tables that the jobs now name."""
        jobs = [job for job in self.jobs if job.meters]
        differing = {
            (key[0], key[2])
            for job in jobs
            for key, terms in job.meters.items()
            if any(key not in other.meters or other.meters[key] != terms for other in jobs)
        }
        tables: dict[str, Meters] = {}
        for job in jobs:
            own = {key: terms for key, terms in job.meters.items() if (key[0], key[2]) in differing}
            tables["GAUGES"] = {key: terms for key, terms in job.meters.items() if key not in own}
            if own:
                fresh = job.function.name.replace("run", "gauges", 1).upper()
                job.gauges = next((name for name, table in tables.items() if table == own), fresh)
                tables[job.gauges] = own
        return tables

    def _modal(self, analysis: Any) -> tuple[Domain, dict[str, Any], Meters]:
        periods = self._runner.run(analysis).periods
        return self._linear(analysis.displacement), {"count": len(periods)}, {}

    def _spectrum(self, analysis: Any) -> tuple[Domain, dict[str, Any], Meters]:
        result, directions = self._runner.run(analysis), []
        # Each direction has a case for each mode, and a last one for its accidental torques.
        forces = np.split(result._forces, len(result._by_mode), axis=-1)
        for (axis, modes), cases in zip(result._by_mode.items(), forces, strict=True):
            scale = float(result.directions.scale[axis])
            rows = np.c_[modes["period"], modes["damping"], scale * modes["sa"] / modes["reduction"]]
            torques = cases[..., -1:] if analysis.accidental else cases[..., :0]
            direction = self._direction(analysis, axis, torques, 1 if analysis.scale_displacements else scale)
            directions.append(direction | {"ordinates": list(map(tuple, rows.tolist()))})
        domain = self._linear(analysis.displacement)
        return domain, {"directions": directions, "combination": analysis.combination}, seismic_meters(domain)

    def _equivalent_static(self, analysis: Any) -> tuple[Domain, dict[str, Any], Meters]:
        result, domain = self._runner.run(analysis), self._linear(None)
        axes = np.array([label[0] for label in result._by_case])
        directions = [
            self._direction(analysis, axis, result._forces[..., axes == axis], 1)
            for axis in result.directions.index
        ]
        return domain, {"directions": directions, "combination": None}, seismic_meters(domain)

    def _direction(self, analysis: Any, axis: str, forces: Floats, unscale: float) -> dict[str, Any]:
        """Return an earthquake along one axis, with its cases of `forces`, (levels, 3, cases)."""
        loads = [(self._mesh.by_freedom(case) + 0.0).tolist() for case in np.moveaxis(forces, -1, 0)]
        motion = along(analysis.displacement_factor, "xy".index(axis)) / unscale
        return {"axis": axis, "ordinates": [], "loads": loads, "motion": float(motion)}

    def _static(self, analysis: Any) -> tuple[Domain, dict[str, Any], Meters]:
        self._runner.run(analysis)
        self._real(moving=False)
        domain = self._engine.statics.domain(load_case(self._mesh, analysis))
        return domain, {}, static_meters(domain, self._engine.at_rest)

    def _history(self, analysis: Any) -> tuple[Domain, dict[str, Any], Meters]:
        excitation = excite(self._mesh, analysis)
        # Only a run shows that a slider leaves its dish, or that the step is too long for an impact.
        risky = self._mesh.stops or any(isinstance(device.value, Slider) for device in self._mesh.isolators)
        substeps = int((analysis if analysis.substeps and not risky else self._runner.run(analysis)).substeps)
        if self._real(moving=True).nonlinear and not self._mesh.model.vertical:
            sway = np.abs(self._engine.under_weight).max()
            if sway > NO_SWAY / self._mesh.model.units.metres:
                warn(
                    f"The script's figures include a sway of {sway:.3g} under gravity, which osmodel takes out."
                )
        domain = self._engine.history_domain(excitation, analysis.method, substeps)
        for name, *arguments in domain.take():
            if name == "timeSeries" and "-values" in arguments:
                start = arguments.index("-values") + 1
                arguments[start:] = [Record(self._record(np.array(arguments[start:])))]
            domain.add(name, *arguments)
        settings = {"samples": excitation.ground.shape[1], "dt": float(excitation.dt), "substeps": substeps}
        return domain, settings, history_meters(domain, excitation, self._record, self._engine.at_rest)

    def _record(self, values: Floats) -> int:
        """Return the number of a listed series that starts with these values, listing it if none does."""
        wanted = tuple(values.tolist())
        for number, listed in enumerate(self.records, start=1):
            if listed[: len(wanted)] == wanted:
                return number
        self.records.append(wanted)
        return len(self.records)

    def _linear(self, displacement: float | None) -> Domain:
        springs, _ = self._engine.linearised.devices(displacement)
        first, domain = (linear_building(self._mesh, self._engine.assemblies, springs) for _ in range(2))
        about = "Build the whole building"
        if self._mesh.devices:
            about += " on springs, since a real bearing at rest is stuck"
        if displacement:
            about += f"; secant at {displacement:g} {self._mesh.model.units.length}"
        self._define("build_linear", f"{about}.", first.take())
        procedures.set_up_statics(domain)
        domain.add("timeSeries", "Constant", 1)
        return domain

    def _real(self, *, moving: bool) -> Domain:
        domain = real_building(
            self._mesh, self._engine.assemblies, self._engine.linearised.viscosity if moving else None
        )
        commands = domain.take()
        if moving:
            self._define("build_dynamic", "Build the whole building, with its damping.", commands)
        else:
            self._define("build_static", "Build the whole building, without damping.", commands)
        return domain

    def _define(self, name: str, about: str, commands: list[Command]) -> None:
        if tuple(commands) not in self._written:
            self._written[tuple(commands)] = self._function(name, about, commands)

    def _function(self, name: str, about: str, commands: list[Command]) -> Function:
        """Return a function that calls the longest known start of some commands, and runs the rest."""
        starts = [known for known in self._written if tuple(commands[: len(known)]) == known]
        start = max(starts, key=len, default=())
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
        stem = re.sub(r"[^a-z0-9]+", "_", plain)[:40]
        numbered = chain([stem], (f"{stem}_{number}" for number in count(2)))
        unique = next(name for name in numbered if name not in self._names)
        self._names.add(unique)
        return Function(unique, about, self._written[start].name if start else None, commands[len(start) :])
