"""Building a model in the caller's own OpenSees domain."""

from collections.abc import Sequence
from contextlib import closing
from types import ModuleType
from typing import Literal

import numpy as np

from osmodel.errors import EngineError, InputError, suggest
from osmodel.mesh.build import build_mesh
from osmodel.model.analyses.modal import Modal
from osmodel.model.model import Model, require_model
from osmodel.opensees import procedures
from osmodel.opensees.building import linear_building, real_building
from osmodel.opensees.built import Built, Standing
from osmodel.opensees.commands import Command
from osmodel.opensees.damping import UNDAMPED, add_damping
from osmodel.opensees.domain import Domain
from osmodel.opensees.engine import OpenSees
from osmodel.opensees.loader import import_ops
from osmodel.opensees.process import Process
from osmodel.opensees.worker import execute

DEVICES = ("real", "linear", "static")
LAST_FIRST_TAG = 10**9
"""OpenSees' tags are 32-bit integers."""
LOAD_TAGS = 1_000_000
"""Added to the tags of patterns and time series, which leaves the habitual 1, 2, 3 to the caller."""
_DEFINITIONS = "model uniaxialMaterial frictionModel section patch fiber geomTransf beamIntegration"
_PRESS_THEM_YOURSELF = "Give gravity=False, and put the loads of built.weights in your own gravity pattern."


def build(
    model: Model,
    *,
    devices: Literal["real", "linear", "static"] = "real",
    displacement: float | None = None,
    damped: bool = True,
    gravity: bool = True,
    first_tag: int | None = None,
    wipe: bool = False,
) -> Built:
    """Build a model in this process's OpenSees domain, and return its tags by name.

    `devices`: "real" gives the nonlinear elements. "linear" gives springs, for `eigen`, which sees a real
    bearing as stuck: at the post-yield stiffness, or the secant one at a `displacement`. "static" is "real"
    without the elements that resist speed alone.
    `damped=False` leaves out the damping of the structure.
    `gravity=False` leaves out the step that puts their load on the sliders; see `Built.weights`.
    Members yield and have P-delta unless `devices` is "linear". With "real", that step also puts the seismic
    weight on such members.
    A domain that is not empty needs `wipe=True`, or a `first_tag` above your own tags to build beside them.
    """
    _check_options(model, devices, displacement, first_tag)
    ops, mesh, first = import_ops(), build_mesh(model), int(first_tag or 1)
    with OpenSees(mesh) as engine:
        domain = _domain(engine, devices, displacement, damped, first)
    loads = domain.continued(LOAD_TAGS + first)
    if gravity:
        (procedures.apply_weight if devices == "real" else procedures.press_bearings)(loads)
    building, pressing = domain.take(), loads.take()
    if not wipe:
        _check_room(ops, domain, building, first_tag, presses=bool(pressing))
    # Some faults make OpenSees end its process, which here would be the caller's.
    with closing(Process()) as rehearsal:
        rehearsal.execute([*building, *pressing])
    if wipe:
        ops.wipe()
    # OpenSees cannot list its materials and the like. They go first, so that a clash stops before any node.
    building.sort(key=lambda command: command[0] not in _DEFINITIONS.split())
    _run(ops, building, "Its tag is taken: give a 'first_tag' above all of your own, or wipe=True.")
    _run(ops, pressing, f"Your own nodes may not be held yet. {_PRESS_THEM_YOURSELF}")
    # The default handler does not enforce a diaphragm.
    ops.constraints("Transformation")
    return Built(Standing(ops, domain, loads, engine.assemblies, devices, _elements(building)))


def _elements(commands: Sequence[Command]) -> set[int]:
    return {command[2] for command in commands if command[0] == "element"}


def _check_options(model: Model, devices: str, displacement: float | None, first_tag: int | None) -> None:
    require_model(model)
    if devices not in DEVICES:
        raise InputError(f"devices: there is no kind {devices!r}. {suggest(devices, DEVICES)}")
    if Modal(displacement=displacement).displacement and devices != "linear":
        raise InputError('displacement: it sets the secant stiffness of springs. Add devices="linear".')
    whole = isinstance(first_tag, int | np.integer) and 1 <= first_tag <= LAST_FIRST_TAG
    if first_tag is not None and not whole:
        raise InputError(f"first_tag: is {first_tag!r}. Give a whole number from 1 to {LAST_FIRST_TAG}.")


def _domain(engine: OpenSees, devices: str, displacement: float | None, damped: bool, first: int) -> Domain:
    mesh, assemblies = engine.mesh, engine.assemblies
    found = engine.linearised.viscosity if mesh.floors else UNDAMPED
    viscosity = found if damped else UNDAMPED
    if devices != "linear":
        return real_building(mesh, assemblies, viscosity if devices == "real" else None, first)
    springs, dashpots = engine.linearised.devices(displacement)
    domain = linear_building(mesh, assemblies, springs, first)
    for assembly, elements, dashpot in zip(assemblies, domain.devices, dashpots, strict=True):
        if dashpot:
            elements.append(assembly.link(domain, domain.elastic(0.0, dashpot)))
    add_damping(domain, viscosity)
    return domain


def _check_room(
    ops: ModuleType, domain: Domain, commands: Sequence[Command], first_tag: int | None, *, presses: bool
) -> None:
    """Refuse, before anything is changed, a domain in which the building would clash with what is there."""
    nodes, elements = ops.getNodeTags(), ops.getEleTags()
    ours = {command[1] for command in commands if command[0] == "node"}
    if nodes and (first_tag is None or ours & set(nodes) or _elements(commands) & set(elements)):
        raise InputError(
            f"The OpenSees domain already holds {len(nodes)} nodes and {len(elements)} elements, with tags "
            f"up to {max([*nodes, *elements])}. Give wipe=True to replace them, or a 'first_tag' above all "
            "of your tags to build beside them."
        )
    points = {tag: tuple(ops.nodeCoord(tag)) for tag in nodes}
    if any(len(point) != 3 for point in points.values()):
        raise InputError("The OpenSees domain is not in 3D, as every building here is. Give wipe=True.")
    centers = {(*floor.center, floor.z): floor for floor in domain.mesh.floors}
    for tag, point in points.items():
        if point in centers and ops.nodeMass(tag, 1) == centers[point].mass:
            raise InputError(
                f"Node {tag} already has the place and the mass of level {centers[point].name!r}, so the "
                "building would be there twice. Give wipe=True."
            )
    if presses and (ops.getPatterns() or ops.getTime()):
        raise InputError(
            "The sliders or the members need a gravity step, which would also apply and freeze your own load "
            f"patterns. Build before you load. Or else: {_PRESS_THEM_YOURSELF}"
        )


def _run(ops: ModuleType, commands: Sequence[Command], remedy: str) -> None:
    """Run commands that ran well in an empty domain, so that a fault comes from what was in this one."""
    try:
        execute(ops, commands)
    except EngineError as fault:
        raise EngineError(f"{fault}. {remedy}") from None
