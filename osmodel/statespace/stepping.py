"""The compiled loop that steps through a record.

The linear system is stepped exactly, and only the devices' pseudo-forces are taken as linear over a step. How
far they stray from their own extrapolation measures that error, and the step is halved or doubled by it.
While every device sticks, the sticking stiffness moves into the linear system, whose step is then exact.
"""

import math
from typing import Any

import numpy as np
from numba import carray, types
from numba.extending import intrinsic

from osmodel.arrays import Floats, Ints
from osmodel.compiled import compiled
from osmodel.statespace.blocks import call_step
from osmodel.statespace.laws.law import FAST
from osmodel.statespace.laws.row import (
    DAMPED,
    DEFORMATION,
    DEFORMATION_RATE,
    FORCE,
    FORCE_RATE,
    GUESS,
    LANES,
    LAST_DEFORMATION,
    LAST_FORCE,
    LOST,
    ROWS,
    STATE,
    STORED,
    STUCK,
    TRIAL,
    VELOCITY,
)

SAMPLES, STEPS, ENERGY = range(3)
"""What to keep: a row for each sample; for each step; for each step, with all that its energy needs."""
TIME, LEVEL, STICKING, HEAD = range(4)
"""A row starts with these; then come u, v and the pseudo-forces."""
MOST_ITERATIONS = 100
STUCK_WEIGHT = 0.1
WEIGHTS = (1.0, 1.0, 0.3, 0.0, 0.0, 0.0)
"""On the miss in each direction. A load acts in plan through its friction, and the moments only follow."""


def _as_doubles(context: Any, address: Any) -> Any:
    kind = types.CPointer(types.float64)
    return kind(types.uint64), lambda target, builder, _, given: builder.inttoptr(
        given[0], target.get_value_type(kind)
    )


_doubles: Any = intrinsic(_as_doubles)


@compiled(inline="always")
def _block(data: Floats, block: int) -> Floats:
    """Return a block with its shape known to the compiler, and no reference to count."""
    return carray(_doubles(data.ctypes.data + np.uint64(8 * ROWS * LANES * block)), (ROWS, LANES))


@compiled(inline="always", **FAST)
def _gather(b: Floats, arms: Floats, block: int, count: int, directions: int, out: Floats, at: int) -> None:
    """Add the forces that a block's GUESS puts on the touched freedoms."""
    for way in range(directions):
        for freedom in range(arms.shape[2]):
            total = 0.0
            for i in range(count):
                total += arms[block, way, freedom, i] * b[GUESS + way, i]
            out[at + freedom] += total


@compiled(**FAST)
def _extrapolate(
    data: Floats, layout: Ints, arms: Floats, sticking: float, step: float, out: Floats, at: int
) -> None:
    """Guess the pseudo-forces after a time, from their last rate."""
    for freedom in range(arms.shape[2]):
        out[at + freedom] = 0.0
    for block in range(len(layout)):
        b, count, directions = _block(data, block), layout[block, 1], layout[block, 2]
        for way in range(directions):
            for i in range(count):
                force = b[LAST_FORCE + way, i] + step * b[FORCE_RATE + way, i]
                deformation = b[LAST_DEFORMATION + way, i] + step * b[DEFORMATION_RATE + way, i]
                b[GUESS + way, i] = force - sticking * b[STUCK + way, i] * deformation
        _gather(b, arms, block, count, directions, out, at)


@compiled(**FAST)
def _evaluate(
    data: Floats,
    layout: Ints,
    arms: Floats,
    scales: Floats,
    motion: Floats,
    sticking: float,
    step: float,
    out: Floats,
) -> float:
    """Run the laws on the touched freedoms' motion. Return the square of the guess's worst relative miss."""
    touched, worst = arms.shape[2], 0.0
    for freedom in range(touched):
        out[freedom] = 0.0
    for block in range(len(layout)):
        b, count, directions = _block(data, block), layout[block, 1], layout[block, 2]
        for way in range(directions):
            for i in range(count):
                b[DEFORMATION + way, i] = b[VELOCITY + way, i] = 0.0
            for freedom in range(touched):
                u, v = motion[freedom], motion[touched + freedom]
                for i in range(count):
                    arm = arms[block, way, freedom, i]
                    b[DEFORMATION + way, i] += arm * u
                    b[VELOCITY + way, i] += arm * v
        call_step(layout[block, 0], b.ctypes.data, count, step)
        miss = 0.0
        for way in range(directions):
            weight = WEIGHTS[way]
            for i in range(count):
                found = b[FORCE + way, i] - sticking * b[STUCK + way, i] * b[DEFORMATION + way, i]
                miss += (weight * (found - b[GUESS + way, i])) ** 2
                b[GUESS + way, i] = found
        _gather(b, arms, block, count, directions, out, 0)
        worst = max(worst, miss / scales[block]) if miss < math.inf else math.inf
    return worst


@compiled(**FAST)
def _bend(data: Floats, layout: Ints, scales: Floats, step: float) -> float:
    """Return the square of how far the pseudo-forces themselves are from a straight line, as `_evaluate` does."""
    worst = 0.0
    for block in range(len(layout)):
        b, miss = _block(data, block), 0.0
        for way in range(min(layout[block, 2], 2)):
            for i in range(layout[block, 1]):
                miss += (b[FORCE + way, i] - b[LAST_FORCE + way, i] - step * b[FORCE_RATE + way, i]) ** 2
        worst = max(worst, miss / scales[block])
    return worst


@compiled(**FAST)
def _commit(data: Floats, layout: Ints, scales: Floats, step: float) -> bool:
    """Accept the trial state, and return whether every device stuck throughout the step."""
    stuck = True
    for block in range(len(layout)):
        b, count = _block(data, block), layout[block, 1]
        size = lost = 0.0
        for way in range(layout[block, 2]):
            for i in range(count):
                force, deformation = b[FORCE + way, i], b[DEFORMATION + way, i]
                b[FORCE_RATE + way, i] = (force - b[LAST_FORCE + way, i]) / step
                b[DEFORMATION_RATE + way, i] = (deformation - b[LAST_DEFORMATION + way, i]) / step
                b[LAST_FORCE + way, i], b[LAST_DEFORMATION + way, i] = force, deformation
                size += force * force * (way < 2)
        for row in range(layout[block, 3]):
            for i in range(count):
                b[STATE + row, i] = b[TRIAL + row, i]
        for i in range(count):
            lost += b[LOST, i] * b[STUCK, i]
        scales[block] = max(scales[block], size)
        stuck &= lost == 0
    return stuck


@compiled
def write_row(row: Floats, at: int, data: Floats, layout: Ints, keep: int) -> int:
    """Write the pseudo-forces, and the devices' energies if they are kept. Return where they end."""
    for block in range(len(layout)):
        b, count = _block(data, block), layout[block, 1]
        for way in range(layout[block, 2]):
            for i in range(count):
                row[np.uint64(at + i)] = b[FORCE + way, i]
            at += count
        if keep == ENERGY:
            for i in range(count):
                row[at + i], row[at + count + i] = b[STORED, i], b[LOST, i] + b[DAMPED, i]
            at += 2 * count
    return at


@compiled(**FAST)
def march(
    steps: Floats,
    ticks: int,
    dt: float,
    inputs: Floats,
    data: Floats,
    layout: Ints,
    arms: Floats,
    touched: Ints,
    scales: Floats,
    allowed: Floats,
    settled: float,
    keep: int,
    state: Floats,
    cursor: Ints,
    rows: Floats,
) -> int:
    """Step on from the cursor until the inputs end or the rows are full. Return the rows written, or −1.

    `steps` is (sticking, level, columns, 2·freedoms), each matrix transposed. A record's step has `ticks`,
    and a step of the finest level takes one. `allowed` is the squared miss that each level accepts.
    `state` holds u, v, then the inputs and the pseudo-forces at the start and at the end of the step.
    `cursor` holds the sample, the tick, the level, whether all stick, and the steps taken.
    """
    size, given, count = steps.shape[3], inputs.shape[1], len(touched)
    start, finest = size + given, steps.shape[1] - 1
    late, end = start + count, start + count + given
    sample, tick, level, sticking, written = cursor[0], cursor[1], cursor[2], cursor[3], 0
    free, motion, forces = np.empty(size), np.empty(2 * count), np.empty(count)
    while sample < len(inputs) - 1 and written < len(rows):
        span = 1 << (finest - level)
        step = dt * span / ticks
        for j in range(given):
            slope = (inputs[sample + 1, j] - inputs[sample, j]) / ticks
            state[size + j] = inputs[sample, j] + slope * tick
            state[late + j] = inputs[sample, j] + slope * (tick + span)
        for i in range(size):
            free[i] = 0.0
        for j in range(end):
            value = state[j]
            for i in range(size):
                free[i] += steps[sticking, level, j, i] * value

        _extrapolate(data, layout, arms, sticking, step, forces, 0)
        first = miss = 0.0
        for iteration in range(MOST_ITERATIONS if count else 0):
            for i in range(count):
                u, v = free[touched[i]], free[size // 2 + touched[i]]
                for j in range(count):
                    u += steps[sticking, level, end + j, touched[i]] * forces[j]
                    v += steps[sticking, level, end + j, size // 2 + touched[i]] * forces[j]
                motion[i], motion[count + i] = u, v
            before, miss = miss, _evaluate(data, layout, arms, scales, motion, sticking, step, forces)
            if iteration == 0:
                # A stuck step is exact, but a long one could pass over a brief slip.
                first = max(miss, STUCK_WEIGHT**2 * _bend(data, layout, scales, step)) if sticking else miss
            hopeless = first > allowed[level] or (iteration > 0 and miss > before / 4)
            if miss <= settled or miss == math.inf or (hopeless and level < finest):
                break
        if miss > settled or (first > allowed[level] and level < finest):
            if level == finest:
                written = -1
                break
            level += 1
            continue

        for j in range(count):
            value = state[end + j] = forces[j]
            for i in range(size):
                free[i] += steps[sticking, level, end + j, i] * value
        stuck = int(_commit(data, layout, scales, step)) if count else 0
        tick += span
        cursor[4] += 1
        if keep != SAMPLES or tick == ticks:
            row = rows[written]
            row[TIME], row[LEVEL], row[STICKING] = sample + tick / ticks, level, sticking
            for i in range(size):
                row[HEAD + i] = free[i]
            at = write_row(row, HEAD + size, data, layout, keep)
            for j in range(len(state) - size if keep == ENERGY else 0):
                row[at + j] = state[size + j]
            written += 1
        for i in range(size):
            state[i] = free[i]
        if stuck == sticking:
            for j in range(count):
                state[start + j] = forces[j]
        else:
            sticking = stuck
            _extrapolate(data, layout, arms, sticking, 0.0, state, start)
        # The miss goes as the square of the step, so twice the step must still pass with some margin.
        if level > 0 and tick % (2 * span) == 0 and 24 * first < allowed[level - 1]:
            level -= 1
        if tick == ticks:
            sample, tick = sample + 1, 0
    cursor[0], cursor[1], cursor[2], cursor[3] = sample, tick, level, sticking
    return written
