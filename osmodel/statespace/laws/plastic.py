"""Elastic-plastic flow on a circle, which lead, friction and steel all follow."""

import math
from typing import Any

from numba import carray

from osmodel.compiled import compiled
from osmodel.statespace.laws import row
from osmodel.statespace.laws.law import FAST
from osmodel.statespace.laws.seating import offset_moments

TINY = 1e-150
"""Keeps 0/0 at zero without a branch."""


@compiled(inline="always", **FAST)
def decay(x: float) -> float:
    """Return exp(−x) for x ≥ 0 within 1e-8, in arithmetic that runs on vector instructions."""
    y = min(x, 64.0) / 32
    value = 1 / (1 + y * (1 + y * (1 / 2 + y * (1 / 6 + y * (1 / 24 + y * (1 / 120))))))
    value *= value
    value *= value
    value *= value
    value *= value
    return value * value


@compiled(inline="always", **FAST)
def flow(
    qx: float, qy: float, dx: float, dy: float, stiffness: float, limit: float
) -> tuple[float, float, float]:
    """Return the force after a straight increment of deformation, and the length slipped, in closed form.

    The force moves elastically until it meets the circle. From there its angle θ to the increment falls as
    tan(θ/2) = tan(θ₀/2)·exp(−stiffness·travel/limit). Radial return would be only first order in the step.
    """
    # A limit that has fallen during the step takes hold at its end.
    radius = max(limit, math.sqrt(qx * qx + qy * qy)) + TINY
    length = math.sqrt(dx * dx + dy * dy + TINY)
    ex, ey = dx / length, dy / length
    along, across = qx * ex + qy * ey + stiffness * length, qy * ex - qx * ey
    meeting = math.sqrt(max(radius * radius - across * across, 0.0))
    excess = max(along - meeting, 0.0)
    first = across / (radius + meeting)
    last = first * decay(excess / radius)
    scale = radius / (1 + last * last)
    along = scale * (1 - last * last) if excess > 0 else along
    across = scale * 2 * last if excess > 0 else across
    # ln((1 + last²)/(1 + first²)) by its series, whose argument stays within a third.
    z = (last * last - first * first) / (2 + last * last + first * first)
    turning = 2 * z * (1 + z * z * (1 / 3 + z * z * (1 / 5 + z * z * (1 / 7))))
    size = math.sqrt(along * along + across * across + TINY)
    kept = limit / size if size > limit * (1 + 1e-14) else 1.0
    slip = (max(excess + radius * turning, 0.0) + size * (1 - kept)) / stiffness
    return kept * (along * ex - across * ey), kept * (along * ey + across * ex), slip


@compiled(**FAST)
def plastic(pointer: Any, count: int, step: float) -> None:
    """Parameters: the elastic stiffness, the force at yield, and the axial stiffness that gives offset moments."""
    b = carray(pointer, row.SHAPE)
    for i in range(count):
        dx = b[row.DEFORMATION, i] - b[row.LAST_DEFORMATION, i]
        dy = b[row.DEFORMATION + 1, i] - b[row.LAST_DEFORMATION + 1, i]
        stiffness, limit = b[row.PARAMETER, i], b[row.PARAMETER + 1, i]
        qx, qy, slip = flow(b[row.STATE, i], b[row.STATE + 1, i], dx, dy, stiffness, limit)
        b[row.FORCE, i] = b[row.TRIAL, i] = qx
        b[row.FORCE + 1, i] = b[row.TRIAL + 1, i] = qy
        b[row.STORED, i], b[row.LOST, i] = (qx * qx + qy * qy) / (2 * stiffness), slip * limit
        offset_moments(b, i, -b[row.PARAMETER + 2, i] * b[row.DEFORMATION + 2, i])
