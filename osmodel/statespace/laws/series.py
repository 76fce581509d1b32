"""Double and triple pendulums, as three sliding parts in series that share one force.

Forces here are per unit of load, and vectors in plan are complex numbers. A part slips against its friction,
is pushed back in proportion to that slip, and cannot slip beyond its rim. One spring holds the give of all.
"""

import math
from typing import Any

from numba import carray

from osmodel.arrays import Floats
from osmodel.compiled import compiled
from osmodel.errors import ModelError
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import Device
from osmodel.model.sliders import DoublePendulum, TriplePendulum
from osmodel.statespace.laws import row
from osmodel.statespace.laws.law import Law, law_of
from osmodel.statespace.laws.seating import axial_spring, offset_moments, seat

LOAD, AXIAL, DASHPOT, LINEAR, SPRING, PARTS = range(row.PARAMETER, row.PARAMETER + 6)
"""Each of the three parts then has its friction, its restoring stiffness and its rim."""
SHEAR, POTENTIAL, WORK, LOSS, LAST_LOAD = 6, 8, 9, 10, 11
"""The states that follow the three slips."""


@law_of.register
def _series(bearing: DoublePendulum | TriplePendulum, device: Device[Any], mesh: Mesh) -> Law:
    parts = list(zip(bearing.frictions, bearing.radii, bearing.capacities, strict=True))
    if isinstance(bearing, TriplePendulum):
        (friction, inner, stroke), *outer = parts
        parts = [(friction, 2 * inner, 2 * stroke + 2 * inner * outer[1][2] / outer[1][1])]
        parts += [(mu, radius - inner, capacity * (1 - inner / radius)) for mu, radius, capacity in outer]
    load, give, least = device.load, bearing._give(mesh.model.units.metres), min(bearing.frictions)
    # A third of the give lies within each part's own length, and within the travel to its rim.
    share = give / least / 3
    if min(length for _, length, _ in parts) <= 2 * share:
        raise ModelError(
            f"bearings.{device.label}.yield_displacement: is too large for these radii. Lower it."
        )
    numbers = [(mu, 1 / (length - share), rim - share * (mu + rim / length)) for mu, length, rim in parts]
    if len(parts) == 2:
        numbers.append((math.inf, 1.0, math.inf))
    (axial, dashpot), restoring = axial_spring(device, mesh), load / sum(bearing.radii[-2:])
    sticking = load * least / give - restoring
    return Law(
        stiffness=(restoring, restoring, axial),
        step=in_series,
        directions=6,
        states=12,
        parameters=(
            load,
            axial,
            dashpot,
            restoring,
            least / give,
            *(number for part in numbers for number in part),
        ),
        stuck=(sticking, sticking),
        resting_dashpot=(0.0, 0.0, dashpot),
        strength=load * bearing._sliding_friction,
        give=give,
    )


@compiled
def _slip(force: complex, before: complex, friction: float, stiffness: float) -> complex:
    excess = force - stiffness * before
    size = abs(excess)
    return before if size <= friction else before + excess * ((1 - friction / size) / stiffness)


@compiled
def _part(b: Floats, i: int, part: int, force: complex) -> complex:
    """Return a part's slip under a force. Its rim is a restoring stiffness just great enough to hold it."""
    before = complex(b[row.STATE + 2 * part, i], b[row.STATE + 2 * part + 1, i])
    friction, stiffness, rim = b[PARTS + 3 * part, i], b[PARTS + 3 * part + 1, i], b[PARTS + 3 * part + 2, i]
    slip = _slip(force, before, friction, stiffness)
    if abs(slip) <= rim * (1 + 1e-13):
        return slip
    soft, stiff = stiffness, stiffness + (abs(force) + friction) / rim
    for _ in range(50):
        middle = (soft + stiff) / 2
        if abs(_slip(force, before, friction, middle)) > rim:
            soft = middle
        else:
            stiff = middle
    return _slip(force, before, friction, stiff)


@compiled
def _shortfall(b: Floats, i: int, force: complex, target: complex) -> complex:
    return (
        target - force / b[SPRING, i] - _part(b, i, 0, force) - _part(b, i, 1, force) - _part(b, i, 2, force)
    )


@compiled
def _find_force(b: Floats, i: int, target: complex) -> complex:
    """Newton's method on the force, each step ending where the shortfall along it has all but gone."""
    force = complex(b[row.STATE + SHEAR, i], b[row.STATE + SHEAR + 1, i])
    small = 1e-12 / b[SPRING, i] + 1e-15 * abs(target)
    short = _shortfall(b, i, force, target)
    for _ in range(100):
        if abs(short) <= small:
            return force
        along_x = (short - _shortfall(b, i, force + 1e-8, target)) * 1e8
        along_y = (short - _shortfall(b, i, force + 1e-8j, target)) * 1e8
        change = complex((short.conjugate() * along_y).imag, (along_x.conjugate() * short).imag)
        change /= (along_x.conjugate() * along_y).imag
        if not (change.conjugate() * short).real > 0:
            change = short * b[SPRING, i]
        start, low, high, share = (change.conjugate() * short).real, 0.0, 1.0, 1.0
        for _ in range(60):
            short = _shortfall(b, i, force + share * change, target)
            work = (change.conjugate() * short).real
            if abs(work) < 0.2 * start or (share == 1 and work > 0):
                break
            low, high = (share, high) if work > 0 else (low, share)
            share = (low + high) / 2
        force += share * change
    return force if abs(short) <= 1e4 * small else complex(math.nan, math.nan)


@compiled
def in_series(pointer: Any, count: int, step: float) -> None:
    """The geometry is shallow, so the bearing does not rise, and the moment of its offset is shared by its plates."""
    b = carray(pointer, row.SHAPE)
    for i in range(count):
        moved, load = complex(b[row.DEFORMATION, i], b[row.DEFORMATION + 1, i]), b[LOAD, i]
        b[row.STORED, i] = 0.0
        if b[AXIAL, i] > 0:
            closure, rate = -b[row.DEFORMATION + 2, i], -b[row.VELOCITY + 2, i]
            load = seat(b, i, b[AXIAL, i], b[DASHPOT, i], closure, rate, step, row.STATE + LOSS)
            offset_moments(b, i, load)
        force = _find_force(b, i, moved)
        potential, lost = abs(force) ** 2 / (2 * b[SPRING, i]), 0.0
        for part in range(3):
            slip = _part(b, i, part, force)
            travel = abs(slip - complex(b[row.STATE + 2 * part, i], b[row.STATE + 2 * part + 1, i]))
            potential += b[PARTS + 3 * part + 1, i] * abs(slip) ** 2 / 2
            lost += b[PARTS + 3 * part, i] * travel if travel > 0 else 0.0
            b[row.TRIAL + 2 * part, i], b[row.TRIAL + 2 * part + 1, i] = slip.real, slip.imag
        mean = (load + b[row.STATE + LAST_LOAD, i]) / 2 if step > 0 else load
        work = b[row.STATE + WORK, i] + mean * (potential - b[row.STATE + POTENTIAL, i])
        b[row.TRIAL + SHEAR, i], b[row.TRIAL + SHEAR + 1, i] = force.real, force.imag
        b[row.TRIAL + POTENTIAL, i], b[row.TRIAL + WORK, i] = potential, work
        b[row.TRIAL + LAST_LOAD, i] = load
        pseudo = load * force - b[LINEAR, i] * moved
        b[row.FORCE, i], b[row.FORCE + 1, i] = pseudo.real, pseudo.imag
        b[row.FORCE + 5, i] = -load * (moved.conjugate() * force).imag
        b[row.STORED, i] += work - b[LINEAR, i] * abs(moved) ** 2 / 2
        b[row.LOST, i] = mean * lost
