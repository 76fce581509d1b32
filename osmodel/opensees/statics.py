"""The real building under static loads."""

from collections.abc import Sequence

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import ConvergenceError, warn
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.nonlinear import has_nonlinear_members, named
from osmodel.opensees import procedures
from osmodel.opensees.building import is_linear, real_building
from osmodel.opensees.devices import Assembly
from osmodel.opensees.domain import Domain
from osmodel.opensees.flexibility import solve
from osmodel.opensees.gauges import Panel, static_gauges, static_response
from osmodel.opensees.process import Process
from osmodel.opensees.stepping import follow, start
from osmodel.results.path import last_state
from osmodel.results.response import LoadCase, Response

READ_EVERY = 10
"""The load steps from one look at the members that can yield to the next."""
ALGORITHMS = ((), ("Newton",), ("KrylovNewton", "-iterate", "initial", "-increment", "initial"))
"""The usual one; then two for bearings that all start to slide in one step, and throw it off their dishes."""


class Statics:
    """Builds a mesh anew for each case."""

    def __init__(self, process: Process, mesh: Mesh, assemblies: Sequence[Assembly]) -> None:
        self._process, self._mesh, self._assemblies = process, mesh, assemblies
        self._steps = 1 if is_linear(mesh, assemblies) else procedures.LOAD_STEPS

    def domain(self, case: LoadCase, algorithm: tuple[object, ...] = ()) -> Domain:
        """Return the commands that build the building and bring it to rest under a case."""
        domain = self._loaded(case)
        if algorithm:
            procedures.iterate(domain, algorithm, most=1000)
        domain.add("analyze", self._steps)
        return domain

    def response(self, case: LoadCase, at_rest: Floats | None) -> Response:
        """Return the response to a case. `at_rest` is where gravity alone puts the building, if it acts."""
        if has_nonlinear_members(self._mesh):
            return last_state(self._path(case), at_rest)
        panel = Panel(**static_gauges(self._solved(case)))
        readings = self._process.read(panel.queries)
        if not np.isfinite(readings).all():
            raise ConvergenceError(
                f"OpenSees gave no finite answer to the static loads.{self._process.last_words()}"
            )
        return static_response(self._mesh, panel.values(readings[None]), at_rest)

    def _loaded(self, case: LoadCase) -> Domain:
        domain = real_building(self._mesh, self._assemblies, None)
        procedures.press_bearings(domain)
        procedures.add_static_loads(domain, procedures.gravity_first(domain, case))
        procedures.set_up_statics(domain, steps=self._steps)
        return domain

    def _solved(self, case: LoadCase) -> Domain:
        """Leave a building of elastic members at rest in the process."""
        # A failed step leaves slip behind, so each other algorithm starts again from rest.
        for algorithm in ALGORITHMS:
            domain = self.domain(case, algorithm)
            self._process.execute([("wipe",)])
            if self._steps == 1:
                solve(self._process, domain)
                return domain
            if self._process.converges(domain.take()):
                return domain
        rising = any(getattr(assembly, "element", "") == "singleFPBearing" for assembly in self._assemblies)
        hint = " Once it slides, singleFPBearing with its rise seldom converges statically." * rising
        raise ConvergenceError(
            "OpenSees found no equilibrium under the static loads. They may exceed what the bearings or "
            f"the storeys can carry: check them.{hint}{self._process.last_words()}"
        )

    def _path(self, case: LoadCase) -> Response:
        """Return the response, as the loads grow, of a building whose members yield or have P-delta."""
        mesh, domain, steps = self._mesh, self._loaded(case), self._steps // READ_EVERY
        feeling = [m for m in mesh.members if m.kind == "column" and (m.section.fibres or m.p_delta)]
        if feeling and not (mesh.model.vertical or case.factors.get("dead")):
            warn(
                f"The fibres or the P-delta of {named(feeling)} feel no weight in this analysis. Give 'dead'."
            )
        start(self._process, domain)
        path = follow(self._process, domain, steps, lambda step: READ_EVERY, lambda task, done: None)
        # Past its strength, P-delta leaves an equilibrium that leans against the loads, and OpenSees can find it.
        work = mesh.by_freedom(case.forces) @ np.diff(path.response.displacement)
        carried = int(np.argmax(np.r_[work < 0, True]))
        if carried < steps:
            raise ConvergenceError(
                f"OpenSees found no stable equilibrium beyond {carried / steps:.0%} of the static loads. They "
                f"may exceed what the building can carry: a pushover shows that.{path.last_words or ''}"
            )
        return path.response
