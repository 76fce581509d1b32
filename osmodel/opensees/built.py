"""A model that stands in the caller's OpenSees domain."""

import math
from collections.abc import Callable, Sequence
from types import ModuleType
from typing import Any, NamedTuple, TypeVar

from osmodel.analyses.excitation import excite
from osmodel.analyses.static import load_case
from osmodel.errors import InputError, suggest, warn
from osmodel.mesh.draft import SAME_POINT
from osmodel.mesh.parts import GROUND
from osmodel.model.analyses.history import History
from osmodel.model.analyses.static import Static
from osmodel.opensees import live_modes, procedures
from osmodel.opensees.building import is_linear, real_building
from osmodel.opensees.damping import UNDAMPED
from osmodel.opensees.devices import Assembly
from osmodel.opensees.domain import Domain
from osmodel.opensees.engine import OpenSees
from osmodel.opensees.link import Link
from osmodel.opensees.tags import Tags, UnknownNameError
from osmodel.opensees.worker import execute

_LISTINGS = {
    "node": "getNodeTags",
    "element": "getEleTags",
    "geomTransf": "getCrdTransfTags",
    "pattern": "getPatterns",
}
_UNLISTED = "timeSeries", "uniaxialMaterial", "section", "beamIntegration", "frictionModel", "region"
_KINDS = (*_LISTINGS, *_UNLISTED)
Kind = TypeVar("Kind", Static, History)


class Standing(NamedTuple):
    """What `build` has put in the caller's domain."""

    ops: ModuleType
    domain: Domain
    loads: Domain
    """The same building, for commands whose tags are out of the caller's way."""
    assemblies: Sequence[Assembly]
    devices: str
    elements: set[int]


class Built:
    """The tags of a building in the live domain, and ways to set its analyses up. Only `build` makes one.

    Points and loads are in the model's units.
    """

    levels: Tags[str, int]
    """The master node of each level, at its centre of mass."""
    nodes: Tags[str, int]
    """Every named node: masters, joints such as "A/roof/joint 2", supports such as "ground at (0, 6)"."""
    members: Tags[str, int]
    """The element of each member, such as "A/roof/column 2" or "grid/1/beam x 1-2"."""
    isolators: Tags[int, Link]
    """Each bearing, by its number from 1, as in a result's `isolators`."""
    dampers: Tags[str, Link]
    """Each damper, by its name."""
    weights: dict[int, float]
    """The downward load that sliders need first, by node. `build` applies it unless told not to."""

    def __init__(self, _standing: Standing, /) -> None:
        self._ops, self._domain, self._loads, self._assemblies, self._devices, self._elements = _standing
        domain, mesh = self._domain, self._domain.mesh
        self._mesh, self._linear, self._shaken = mesh, is_linear(mesh, self._assemblies), False

        def by_name(kind: str, parts: Sequence[Any], found: Sequence[Any]) -> Tags[str, Any]:
            return Tags(kind, {part.name: one for part, one in zip(parts, found, strict=False)})

        links = [Link(self._ops, domain, index) for index in range(len(mesh.devices))]
        self.levels = by_name("level", mesh.floors, domain.nodes)
        self.nodes = by_name("node", mesh.nodes, domain.nodes)
        self.members = by_name("member", mesh.members, [element.tag for element in domain.members])
        self.isolators = Tags("isolator", dict(enumerate(links[mesh.among_devices("isolators")], start=1)))
        self.dampers = by_name("damper", mesh.dampers, links[mesh.among_devices("dampers")])
        self.weights = dict(domain.weights)

    def __repr__(self) -> str:
        parts = (
            f"{name}: {len(getattr(self, name))}" for name in ("levels", "members", "isolators", "dampers")
        )
        return f"<Built with {self._devices} devices; {', '.join(parts)}>"

    def node_at(self, level: str, x: float, y: float = 0.0) -> int:
        """Return the joint or support at a point of a level, or of the "ground"."""
        index = GROUND if level == "ground" and level not in self.levels else self._level(level)
        nodes = self._mesh.nodes[len(self.levels) :]
        places = {node.name: (node.x, node.y) for node in nodes if node.level == index}
        return self.nodes[self._pick(f"node on level {level!r}", "nodes", places, x, y)]

    def column_at(self, level: str, x: float, y: float = 0.0) -> int:
        """Return the column or wall at a point, in the storey beneath a level."""
        mesh, index = self._mesh, self._level(level)
        columns = [member for member in mesh.members if member.kind == "column" and member.level == index]
        places = {column.name: mesh.nodes[column.end].plan for column in columns}
        return self.members[self._pick(f"column beneath level {level!r}", "members", places, x, y)]

    def isolator_at(self, x: float, y: float = 0.0) -> Link:
        """Return the bearing at a point in plan."""
        mesh = self._mesh
        places = {n: mesh.nodes[device.upper].plan for n, device in enumerate(mesh.isolators, start=1)}
        return self.isolators[self._pick("isolator", "isolators", places, x, y)]

    def new_tag(self, kind: str) -> int:
        """Return a free tag for a command, such as "node" or "uniaxialMaterial". Each call gives another.

        OpenSees lists its nodes, elements, patterns and transformations, so there your own tags count too.
        """
        if kind not in _KINDS:
            raise InputError(f"There is no kind of tag {kind!r}. {suggest(kind, _KINDS)}")
        taken = set(getattr(self._ops, _LISTINGS[kind])() or ()) if kind in _LISTINGS else ()
        while (tag := self._domain.tag(kind)) in taken:
            pass
        return tag

    def periods(self, *, modes: int | None = None) -> list[float]:
        """Return the periods [s] of so many `modes`, longest first; by default, of all.

        They come from the domain's own matrices, with whatever you added. It also runs `eigen`, for the shapes,
        and warns if that finds other modes. It wipes the analysis, so set yours up afterwards.
        """
        most = len(self._mesh.freedoms)
        modes = most if modes is None else modes
        if not isinstance(modes, int) or not 1 <= modes <= most:
            raise InputError(f"modes: is {modes!r}. Give a whole number from 1 to {most}.")
        if self._devices != "linear" and not self._linear:
            warn('eigen sees real devices at their present stiffness: stuck, at rest. See devices="linear".')
        return list(map(float, live_modes.periods(self._ops, modes)))

    def set_up_static(self, analysis: str | Static | None = None, *, steps: int | None = None) -> int:
        """Set a static analysis up, and return `steps`: `ops.analyze(steps)` takes the load factor to 1.

        It adds the loads of one of the model's static analyses, if you name one. Loads that an earlier
        analysis applied are held.
        """
        self._check_ready("static")
        if steps is None:
            steps = 1 if self._devices == "linear" or self._linear else procedures.LOAD_STEPS
        if not isinstance(steps, int) or steps < 1:
            raise InputError(f"steps: is {steps!r}. Give a whole number from 1.")
        case = None if analysis is None else load_case(self._mesh, self._analysis(analysis, Static))
        self._hold_loads()
        if case:
            procedures.add_static_loads(self._loads, procedures.gravity_first(self._loads, case))
        # It iterates even for one step, since the caller may have added something that yields.
        procedures.set_up_statics(self._loads, steps=max(steps, 2))
        self._loads.add("integrator", "LoadControl", 1 / steps)
        execute(self._ops, self._loads.take())
        return steps

    def set_up_history(
        self,
        analysis: str | History | None = None,
        *,
        substeps: int | None = None,
        progress: Callable[[str, float], None] | None = None,
    ) -> tuple[int, float]:
        """Apply a history's records and set it up. Return `steps, dt`, for `ops.analyze(steps, dt)`.

        Unless `substeps` or the analysis gives their number, the model is first run in a child process to
        find a converged one. Loads that an earlier analysis applied are held.
        """
        self._check_ready("real")
        chosen = self._analysis(analysis, History)
        if substeps is not None:
            chosen = chosen.replace(substeps=substeps)
        if self._devices == "linear" and not self._linear:
            warn('This history runs on linear springs. Build with devices="real" for sliding and yielding.')
        mesh, loads, excitation = self._mesh, self._loads, excite(self._mesh, chosen)
        substeps = chosen.substeps or int(mesh.model.run(chosen, progress=progress).substeps)
        self._hold_loads()
        # It iterates even on a linear building, since the caller may have added something that yields.
        with OpenSees(mesh) as engine:
            engine.set_up_history(loads, excitation, chosen.method, substeps, iterate=True)
        if set(self._ops.getEleTags()) != self._elements:
            # The engine factorises once, which is faster but would not suit a gap or a stiff damper.
            loads.add("algorithm", "KrylovNewton")
        execute(self._ops, loads.take())
        self._shaken = True
        return (excitation.ground.shape[1] - 1) * substeps, excitation.dt / substeps

    def _level(self, name: str) -> int:
        return self._domain.nodes.index(self.levels[name])

    def _pick(self, what: str, table: str, places: dict[Any, tuple[float, float]], x: float, y: float) -> Any:
        """Return the name of the one thing at a point."""
        gaps = {name: math.dist(place, (x, y)) for name, place in places.items()}
        there = [name for name, gap in gaps.items() if gap <= SAME_POINT / self._mesh.model.units.metres]
        if len(there) > 1:
            raise InputError(
                f"There is more than one {what} at ({x:g}, {y:g}): {', '.join(map(repr, there))}. "
                f"Pick one from built.{table}."
            )
        if not there and not places:
            raise UnknownNameError(f"There is no {what}.")
        if not there:
            nearest = "({:g}, {:g})".format(*places[min(gaps, key=gaps.__getitem__)])
            raise UnknownNameError(f"There is no {what} at ({x:g}, {y:g}). The nearest is at {nearest}.")
        return there[0]

    def _analysis(self, analysis: str | Kind | None, kind: type[Kind]) -> Kind:
        model = self._mesh.model
        fitting = [listed for listed in model.analyses if isinstance(listed, kind)]
        chosen = fitting[0] if analysis is None and len(fitting) == 1 else None
        found = chosen or (None if analysis is None else model.analysis(analysis))
        if not isinstance(found, kind):
            names = suggest("", [listed.name for listed in fitting])
            raise InputError(f"Give an osmodel.{kind.__name__}, or the name of one in the model. {names}")
        return found

    def _check_ready(self, devices: str) -> None:
        """Refuse to go on from a state, or with devices, that would give a wrong answer."""
        if not set(self._domain.nodes) <= set(self._ops.getNodeTags()):
            raise InputError("The building is no longer in the OpenSees domain. Build it again.")
        if self._shaken:
            raise InputError(
                "A history's loads are already on this building. Build it again, with wipe=True."
            )
        if self._devices == "static" and devices == "real":
            raise InputError('A building for static loads has no damping. Build it with devices="real".')
        if self._devices == "real" and devices == "static":
            if self._domain.nonlinear and not self._mesh.model.vertical:
                raise InputError(
                    "These members already carry the seismic weight of a history, where a static analysis "
                    'brings its own. Build with devices="static".'
                )
            still, moving = (
                real_building(self._mesh, self._assemblies, how).take() for how in (None, UNDAMPED)
            )
            if still != moving:
                raise InputError(
                    "Some of this model's devices would take a load step for a time step, and resist it. "
                    'Build it with devices="static".'
                )

    def _hold_loads(self) -> None:
        if self._ops.getTime():
            self._ops.loadConst("-time", 0.0)
