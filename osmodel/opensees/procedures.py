"""The commands that load a building and set its analyses up."""

from collections.abc import Callable, Container
from dataclasses import replace
from typing import Any

import numpy as np

from osmodel.arrays import Floats
from osmodel.mesh.gravity import joint_loads, span_loads
from osmodel.mesh.mesh import IN_PLAN
from osmodel.opensees.domain import Domain
from osmodel.results.response import Excitation, LoadCase

BETA = {"exact": 1 / 4, "newmark_average": 1 / 4, "newmark_linear": 1 / 6, "central_difference": 0.0}
KRYLOV = ("KrylovNewton", "-maxDim", 10)
LOAD_STEPS = 500
"""For nonlinear devices, whose return to the yield circle is first order in the step."""
GRAVITY_STEPS = 10
FIRST_INSTANT = 1e-7
"""As a share of the record's step."""


def _equations(domain: Domain, *, symmetric: bool = True) -> None:
    domain.add("wipeAnalysis")
    domain.add("constraints", "Transformation")
    domain.add("numberer", "Plain")
    domain.add("system", "ProfileSPD" if symmetric else "UmfPack")


def _pattern(domain: Domain, *series: object) -> int:
    tag = domain.tag("pattern")
    domain.add("pattern", "Plain", tag, domain.new("timeSeries", *series))  # type: ignore[arg-type]
    return tag


def _load(domain: Domain, tag: int, directions: tuple[int, ...], sizes: Any) -> None:
    load = np.zeros(6)
    load[list(directions)] = sizes
    if load.any():
        domain.add("load", tag, *load)


def iterate(domain: Domain, algorithm: tuple[object, ...] = KRYLOV, most: int = 100) -> None:
    """Choose how a static step finds its equilibrium."""
    domain.add("test", "NormDispIncr", 1e-10 / domain.mesh.model.units.metres, most)
    domain.add("algorithm", *algorithm)


def set_up_statics(domain: Domain, *, steps: int = 1) -> None:
    """Make `analyze(steps)` apply the loads: in one solution if there is one step, or else by iteration."""
    _equations(domain, symmetric=steps == 1)
    if steps == 1:
        domain.add("algorithm", "Linear", "-factorOnce")
    else:
        iterate(domain)
        if domain.mesh.stops:
            # Krylov acceleration keeps the tangent of the open stop for the step in which it closes.
            domain.add("algorithm", "Newton")
    domain.add("integrator", "LoadControl", 1 / steps)
    domain.add("analysis", "Static")


def press_bearings(domain: Domain) -> None:
    """Put gravity on the building, or their constant load on the bearings that need it, and hold it."""
    if not domain.weights:
        return
    domain.comment("Gravity comes first: a slider carries no shear until it carries its load")
    _pattern(domain, "Linear")
    for tag, weight in domain.weights.items():
        _load(domain, tag, (2,), -weight)
    # The initial stiffness of a stop is that of a closed one, so it must not be in a single solution.
    if domain.nonlinear or (domain.mesh.stops and domain.mesh.model.vertical):
        _settle(domain)
        return
    _equations(domain)
    domain.add("algorithm", "Linear", "-initial")
    domain.add("integrator", "LoadControl", 1.0)
    domain.add("analysis", "Static")
    domain.add("analyze", 1)
    _hold(domain)


def apply_weight(domain: Domain) -> None:
    """Press the bearings. Where members need it, put the seismic weight on them even without vertical behaviour."""
    press_bearings(domain)
    mesh = domain.mesh
    if not domain.nonlinear or mesh.model.vertical:
        return
    domain.comment("The seismic weight: members that yield or have P-delta feel it")
    still, shares = (
        np.zeros((len(mesh.floors), 3)),
        [floor.level.live_fraction or 0.0 for floor in mesh.floors],
    )
    add_static_loads(
        domain, LoadCase(forces=still, joints=joint_loads(mesh, 1.0, shares), factors={"dead": 1.0})
    )
    for share in sorted(set(shares) - {0.0}):
        levels = [level for level, own in enumerate(shares) if own == share]
        add_static_loads(domain, LoadCase(forces=still, factors={"live": share}), levels)
    _settle(domain)


def gravity_first(domain: Domain, case: LoadCase) -> LoadCase:
    """Put a case's gravity on members that remember their path, and hold it. Return the loads that are left."""
    if not (domain.nonlinear and case.forces.any() and any(case.factors.values())):
        return case
    add_static_loads(domain, replace(case, forces=np.zeros_like(case.forces)))
    _settle(domain)
    return LoadCase(forces=case.forces)


def _settle(domain: Domain) -> None:
    set_up_statics(domain, steps=GRAVITY_STEPS)
    domain.add("analyze", GRAVITY_STEPS)
    _hold(domain)


def _hold(domain: Domain) -> None:
    domain.add("loadConst", "-time", 0.0)
    domain.add("wipeAnalysis")


def hold_loads(domain: Domain, loads: Floats) -> Callable[[], None]:
    """Bring a linear building to rest under loads on its freedoms. Return what takes them off again."""
    tag = _pattern(domain, "Constant")
    for (node, direction), size in zip(domain.mesh.freedoms, loads, strict=True):
        _load(domain, domain.nodes[node], (direction,), size)
    # The second solution takes out the round-off that the last loads left.
    domain.add("analyze", 2)
    return lambda: domain.add("remove", "loadPattern", tag)


def add_static_loads(domain: Domain, case: LoadCase, levels: Container[int] | None = None) -> None:
    """Add loads that grow with the load factor. Of the beams' own, take only those of some `levels` if given."""
    mesh = domain.mesh
    _pattern(domain, "Linear")
    for tag, forces in zip(domain.nodes, case.forces, strict=False):
        _load(domain, tag, IN_PLAN, forces)
    for node, weight in case.joints.items():
        _load(domain, domain.nodes[node], (2,), -weight)
    for member, element, length in zip(mesh.members, domain.members, mesh.member_lengths, strict=True):
        loads = span_loads(member, length, case.factors) if member.loads else None
        if loads is None or (levels is not None and member.level not in levels):
            continue
        if loads.uniform:
            domain.add("eleLoad", "-ele", element.tag, "-type", "-beamUniform", -loads.uniform, 0.0)
        for size, at in loads.points:
            share = at / (length - sum(member.rigid_ends))
            domain.add("eleLoad", "-ele", element.tag, "-type", "-beamPoint", -size, 0.0, share)
        for node, (force, moment) in zip((member.start, member.end), loads.on_joints, strict=True):
            _load(domain, domain.nodes[node], (2, 3, 4, 5), (-force, *(moment * np.array(member.normal))))


def add_excitation(domain: Domain, excitation: Excitation) -> None:
    """Add the ground motion and the applied forces."""

    def path(values: Floats) -> tuple[object, ...]:
        # A path reads zero at its own last instant, so it gets a sample more.
        return "Path", "-dt", excitation.dt, "-values", *values.tolist(), float(values[-1])

    for axis, values in enumerate(excitation.ground):
        if values.any():
            domain.comment(f"The ground's acceleration along {'XYZ'[axis]}")
            series = domain.new("timeSeries", *path(values))  # type: ignore[arg-type]
            domain.add("pattern", "UniformExcitation", domain.tag("pattern"), axis + 1, "-accel", series)
    for freedom, values in excitation.forces.items():
        node, direction = domain.mesh.freedoms[freedom]
        domain.comment("A force applied to level {}, along {}".format(*domain.mesh.labels[freedom]))
        _pattern(domain, *path(values))
        _load(domain, domain.nodes[node], (direction,), 1.0)


def set_up_dynamics(
    domain: Domain, method: str, dt: float, tolerance: float | None, *, swings: bool = False
) -> None:
    """Make `analyze(1, step)` take a time step. A linear building needs no `tolerance` on displacement."""
    domain.comment(
        "Newmark starts from no acceleration. An instant of time finds the one that is in equilibrium"
    )
    _equations(domain)
    domain.add("algorithm", "Linear")
    domain.add("integrator", "Newmark", 0.5, 0.25)
    domain.add("analysis", "Transient")
    domain.add("analyze", 1, FIRST_INSTANT * dt)
    domain.add("setTime", 0.0)
    _equations(domain)
    if tolerance is None:
        domain.add("algorithm", "Linear", "-factorOnce")
    elif swings or domain.nonlinear:
        domain.add("test", "NormDispIncr", tolerance, 200)
        domain.add("algorithm", "KrylovNewton")
    else:
        domain.comment(
            "Over a short step the mass outweighs any change of stiffness, so one factorisation serves"
        )
        domain.add("test", "NormDispIncr", tolerance, 200)
        domain.add("algorithm", "ModifiedNewton", "-factoronce")
    domain.add("integrator", "Newmark", 0.5, BETA[method], *(() if BETA[method] else ("-form", "A")))
    domain.add("analysis", "Transient")


def set_state(domain: Domain, nodes: Floats, initial: Floats) -> None:
    """Start from the freedoms' displacements and velocities; `nodes` gives every node's motion from theirs."""
    domain.comment("The state at t = 0")
    for name, values in zip(("setNodeDisp", "setNodeVel"), initial, strict=True):
        # A constrained node only follows its master's increments, so every one must be put in place.
        motions = nodes @ values
        extras = [(tag, arms @ motions[source]) for tag, (source, arms) in domain.extras.items()]
        for tag, motion in (*zip(domain.nodes, motions, strict=True), *extras):
            for way in np.flatnonzero(motion):
                domain.add(name, tag, way + 1, motion[way], "-commit")
