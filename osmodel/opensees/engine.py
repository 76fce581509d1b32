"""The OpenSees engine's analyses."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Self

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import InputError, UnsupportedError, warn
from osmodel.mesh.buckling import require_stable
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.nonlinear import has_nonlinear_members, named, without_stated_stiffness
from osmodel.opensees import procedures
from osmodel.opensees.building import is_linear, real_building
from osmodel.opensees.devices import assembly_of
from osmodel.opensees.domain import Domain
from osmodel.opensees.gauges import Gauges, Panel
from osmodel.opensees.history import Recording
from osmodel.opensees.linearised import Linearised
from osmodel.opensees.process import Process
from osmodel.opensees.pushover import push
from osmodel.opensees.statics import Statics
from osmodel.opensees.stepping import start
from osmodel.results.path import Path
from osmodel.results.plausibility import settled
from osmodel.results.response import Excitation, LoadCase, Modes, Progress, Response, Trajectory

LINEAR_TOLERANCE = 1e-10
"""In metres, on the last correction of a time step, where a linear building is iterated on all the same."""


class OpenSees:
    """One mesh, and a child process that builds it anew for each analysis."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.assemblies = [assembly_of(device.value, device, mesh) for device in mesh.devices]
        self._nonlinear_members = has_nonlinear_members(mesh)
        self._linear = is_linear(mesh, self.assemblies)
        self._process = Process()
        self.linearised = Linearised(self._process, mesh, self.assemblies)
        self.statics = Statics(self._process, mesh, self.assemblies)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *fault: object) -> None:
        self._process.close()

    def modes(self, displacement: float | None) -> Modes:
        if gross := without_stated_stiffness(self.mesh):
            warn(f"The modes take {named(gross)} as elastic and uncracked. State the section's 'cracked'.")
        if leaning := [member for member in self.mesh.members if member.p_delta]:
            warn(
                f"The modes leave out the P-delta of {named(leaning)}. The model's own 'p_delta' would count."
            )
        return self.linearised.modes(displacement)

    def static(self, cases: Sequence[LoadCase]) -> list[Response]:
        self._refuse_a_mechanism()
        responses = [self.statics.response(case, self.at_rest) for case in cases]
        for response in responses if self.mesh.leaning and self.mesh.yielding else ():
            require_stable(self.mesh, self.linearised.with_storeys_at(response.device_deformation[:, 0, 0]))
        return responses

    def push(self, forces: Floats, freedom: int, displacement: float, steps: int, progress: Progress) -> Path:
        self._refuse_a_mechanism()
        return push(self._process, self.mesh, self.assemblies, forces, freedom, displacement, steps, progress)

    def first_substeps(self, excitation: Excitation, method: str) -> int:
        """Start where the longest mode with every device stuck has thirty steps, and the iterations converge."""
        linearised = self.linearised
        first = linearised.frequencies(linearised.stuck.stiffness)[0]
        sticking = linearised.frequencies(linearised.sticking())[-1]
        striking = linearised.frequencies(linearised.contacts())[-1]
        wanted = excitation.dt * max(
            first * 30 / math.tau, sticking / 0.7, striking / (0.3 if self.mesh.stops else 0.7)
        )
        # At the record's own step a sliding run can agree with the next by chance.
        least = max(self._least_substeps(excitation, method), 1 if self._linear else 2)
        return max(min(math.ceil(wanted), 64), least)

    def history(
        self, excitation: Excitation, method: str, substeps: int | None, progress: Progress
    ) -> Trajectory:
        assert substeps
        # Finding these builds the building in other ways, so they come before the one that is to be shaken.
        structure, damping, at_rest = (
            self.linearised.structure,
            self.linearised.viscosity.matrix,
            self.at_rest,
        )
        domain = self.history_domain(excitation, method, substeps)
        start(self._process, domain)
        recording = Recording(domain, self.assemblies, excitation, substeps, structure, damping, at_rest)
        return recording.run(self._process, progress)

    def history_domain(self, excitation: Excitation, method: str, substeps: int) -> Domain:
        """Return the commands that build the building and leave it ready for its first time step."""
        displaced = _starts_displaced(excitation)
        domain = real_building(self.mesh, self.assemblies, self.linearised.viscosity, displaced=displaced)
        procedures.apply_weight(domain)
        self.set_up_history(domain, excitation, method, substeps)
        return domain

    def set_up_history(
        self, domain: Domain, excitation: Excitation, method: str, substeps: int, *, iterate: bool = False
    ) -> None:
        """Add a history to a building that carries its weight. `iterate` does so even for a linear one."""
        least = self._least_substeps(excitation, method)
        if substeps < least:
            raise InputError(
                f"substeps: {method} is unstable at {substeps}. Give at least {least}, or leave it out."
            )
        if _starts_displaced(excitation) and domain.unplaceable:
            raise UnsupportedError(f"initial: {domain.unplaceable}")
        if excitation.initial is not None:
            state = excitation.initial.copy()
            if self.at_rest is not None and not domain.nonlinear:
                state[0] += self.at_rest
            procedures.set_state(domain, self.linearised.stuck.nodes, state)
        procedures.add_excitation(domain, excitation)
        tolerance = self._tolerance(excitation, substeps) if iterate or not self._linear else None
        swings = any(assembly.swings for assembly in self.assemblies)
        procedures.set_up_dynamics(domain, method, excitation.dt, tolerance, swings=swings)

    def doubts(self, displacements: Floats, tolerated: float = 0.003) -> list[str]:
        """Return where the elements left the stated laws, given how far each bearing went."""
        found = {}
        for index in np.argsort(displacements):
            if doubt := self.assemblies[index].doubt(displacements[index], tolerated):
                found[self.mesh.isolators[index].label] = doubt
        return list(found.values())

    @cached_property
    def at_rest(self) -> Floats | None:
        """The displacements under gravity, if the model has vertical behaviour."""
        if not self.mesh.model.vertical:
            return None
        elastic = settled(self.mesh, self.linearised.stuck.stiffness)
        return self.under_weight if self._nonlinear_members else elastic

    @cached_property
    def under_weight(self) -> Floats:
        """The displacements of the real building under its seismic weight."""
        domain = real_building(self.mesh, self.assemblies, None)
        procedures.apply_weight(domain)
        start(self._process, domain)
        panel = Panel(u=Gauges(domain).freedoms("nodeDisp"))
        return panel.values(self._process.read(panel.queries)[None])["u"][:, 0]

    def _refuse_a_mechanism(self) -> None:
        if self.mesh.floors:
            self.linearised.viscosity  # noqa: B018 - finding it does that

    def _tolerance(self, excitation: Excitation, substeps: int) -> float:
        """Return the displacement that a small share of the driving acceleration makes in one step."""
        metres = self.mesh.model.units.metres
        if self._linear:
            return LINEAR_TOLERANCE / metres
        driving = [np.abs(excitation.ground).max()]
        for freedom, values in excitation.forces.items():
            driving.append(np.abs(values).max() / self.mesh.masses[freedom])
        if excitation.initial is not None:
            driving.append(np.abs(excitation.initial).max())
        tolerance = 3e-4 * (max(driving) or 1.0) * (excitation.dt / substeps) ** 2
        # It also judges the turning of joints, which must settle as well in millimetres as in metres.
        return tolerance * (metres if self._nonlinear_members else 1.0)

    def _least_substeps(self, excitation: Excitation, method: str) -> int:
        beta = procedures.BETA[method]
        if beta == 1 / 4:
            return 1
        if self.mesh.members or self.mesh.model.vertical or (beta == 0 and not self._linear):
            raise UnsupportedError(
                f"method: OpenSees cannot step this model by {method}, which is unstable at any step on joints "
                "without mass and cannot iterate on devices. Use the state-space engine, or newmark_average."
            )
        highest = self.linearised.frequencies(self.linearised.stuck.stiffness)[-1]
        return math.floor(highest * excitation.dt * math.sqrt(1 / 4 - beta)) + 1


def _starts_displaced(excitation: Excitation) -> bool:
    """Return whether a history starts away from the position of rest."""
    return excitation.initial is not None and bool(excitation.initial[0].any())
