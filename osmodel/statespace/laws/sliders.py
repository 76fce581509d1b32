"""Sliders on one surface, flat or spherical: under a constant load, or in contact that can open."""

import math
from typing import Any

from numba import carray

from osmodel.arrays import Floats
from osmodel.compiled import compiled
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import Device
from osmodel.model.sliders import FrictionPendulum, OneSurface
from osmodel.statespace.laws import row
from osmodel.statespace.laws.law import FAST, Law, law_of
from osmodel.statespace.laws.plastic import TINY, decay, flow
from osmodel.statespace.laws.seating import axial_spring, offset_moments, seat

STEEPEST = 0.7
"""The greatest u/R on a sphere: the dish is then at 45°, far beyond any that is made."""
LEAST_FRICTION = 1e-9
"""Gives a frictionless slider some sticking stiffness, so that nothing divides by zero."""
SATURATED = 30.0
"""After so many yield displacements along one line, the smooth force no longer changes."""

STICKING, LOAD, SLOW, FAST_FRICTION, RATE, CURVATURE, AXIAL, DASHPOT, EXPONENT, SMOOTH = range(
    row.PARAMETER, row.PARAMETER + 10
)


@law_of.register
def _one_surface(bearing: OneSurface, device: Device[Any], mesh: Mesh) -> Law:
    load, give = device.load, bearing._give(mesh.model.units.metres)
    (slow, fast, rate), (axial, dashpot) = bearing._coefficients(load), axial_spring(device, mesh)
    sticking, smooth = max(fast, LEAST_FRICTION) * load / give, bearing.hysteresis == "park_wen"
    restoring = load / bearing.radius if isinstance(bearing, FrictionPendulum) else 0.0
    return Law(
        stiffness=(restoring, restoring, axial),
        step=gap_slider if axial or smooth else slider,
        directions=5 if axial else 2,
        states=4 if axial else 3,
        parameters=(
            sticking,
            load,
            slow,
            fast,
            rate,
            bearing._curvature,
            axial,
            dashpot,
            bearing._pressure_exponent,
            smooth * give,
        ),
        stuck=() if smooth else (sticking, sticking),
        resting_dashpot=(0.0, 0.0, dashpot),
        strength=fast * load,
        usual=max(fast, 0.02) * load,
        give=give,
        reach=STEEPEST / bearing._curvature if bearing._curvature else math.inf,
    )


@compiled(inline="always", **FAST)
def _friction(b: Floats, i: int, speed: float) -> float:
    return b[FAST_FRICTION, i] - (b[FAST_FRICTION, i] - b[SLOW, i]) * decay(b[RATE, i] * speed)


@compiled(inline="always", **FAST)
def _limit(friction: float, px: float, py: float, tx: float, ty: float, cosine: float) -> tuple[float, float]:
    """Return the horizontal friction force per unit of vertical load, for sliding along p on a slope t.

    Also return how much the work of that force is stretched by the climb.
    """
    climb = (px * tx + py * ty) / math.sqrt(px * px + py * py + TINY)
    stretch = 1 + climb * climb
    return friction / max(cosine * math.sqrt(stretch) - friction * climb, 0.05), stretch


@compiled(inline="always", **FAST)
def _rub(b: Floats, i: int, resistance: float, slip: float) -> None:
    """Write the energy lost by a slip, against the mean of the resistance before and after it."""
    b[row.LOST, i], b[row.TRIAL + 2, i] = slip * (b[row.STATE + 2, i] + resistance) / 2, resistance


@compiled(**FAST)
def slider(pointer: Any, count: int, step: float) -> None:
    """Under a constant load W. The state q is the horizontal part of the friction force.

    With t the slope of the dish, the contact force that carries W also pushes back with (W + q·t)·t, of which
    W·u/R is in the linear part.
    """
    b = carray(pointer, row.SHAPE)
    for i in range(count):
        sticking, load, curvature = b[STICKING, i], b[LOAD, i], b[CURVATURE, i]
        ux, uy = b[row.DEFORMATION, i], b[row.DEFORMATION + 1, i]
        dx, dy = ux - b[row.LAST_DEFORMATION, i], uy - b[row.LAST_DEFORMATION + 1, i]
        friction = _friction(b, i, math.sqrt(b[row.VELOCITY, i] ** 2 + b[row.VELOCITY + 1, i] ** 2))
        squared = ux * ux + uy * uy
        cosine = math.sqrt(1 - curvature * curvature * squared)
        tx, ty = curvature * ux / cosine, curvature * uy / cosine
        limit, stretch = _limit(
            friction, b[row.STATE, i] + sticking * dx, b[row.STATE + 1, i] + sticking * dy, tx, ty, cosine
        )
        qx, qy, slip = flow(b[row.STATE, i], b[row.STATE + 1, i], dx, dy, sticking, load * limit)
        pressing = load + qx * tx + qy * ty
        b[row.TRIAL, i], b[row.TRIAL + 1, i] = qx, qy
        b[row.FORCE, i] = qx + pressing * tx - load * curvature * ux
        b[row.FORCE + 1, i] = qy + pressing * ty - load * curvature * uy
        extra_rise = curvature * squared * (1 / (1 + cosine) - 1 / 2)
        b[row.STORED, i] = load * extra_rise + (qx * qx + qy * qy) / (2 * sticking)
        _rub(b, i, load * limit * stretch, slip)


@compiled(inline="always", **FAST)
def _park_wen_slope(zx: float, zy: float, ex: float, ey: float) -> tuple[float, float, float]:
    loading = max(zx * ex, 0.0) + max(zy * ey, 0.0)
    return ex - zx * loading, ey - zy * loading, (zx * zx + zy * zy) * loading


@compiled(**FAST)
def _park_wen(zx: float, zy: float, dx: float, dy: float) -> tuple[float, float, float]:
    """Return the state after an increment that is measured in yield displacements, and the slip that it took."""
    length = math.sqrt(dx * dx + dy * dy + TINY)
    ex, ey, travel = dx / length, dy / length, length if length < SATURATED else SATURATED
    pieces = int(travel * 4) + 1
    h, slip = travel / pieces, length - travel
    for _ in range(pieces):
        x1, y1, s1 = _park_wen_slope(zx, zy, ex, ey)
        x2, y2, s2 = _park_wen_slope(zx + h / 2 * x1, zy + h / 2 * y1, ex, ey)
        x3, y3, s3 = _park_wen_slope(zx + h * (2 * x2 - x1), zy + h * (2 * y2 - y1), ex, ey)
        zx, zy, slip = (
            zx + h / 6 * (x1 + 4 * x2 + x3),
            zy + h / 6 * (y1 + 4 * y2 + y3),
            slip + h / 6 * (s1 + 4 * s2 + s3),
        )
    return zx, zy, slip


@compiled(**FAST)
def gap_slider(pointer: Any, count: int, step: float) -> None:
    """The gap model: the load follows how far the slider is pressed into the dish, which may tilt.

    With no axial stiffness the load is constant. The state is the friction force, or Park and Wen's η.
    """
    b = carray(pointer, row.SHAPE)
    for i in range(count):
        sticking, resting, curvature, give = b[STICKING, i], b[LOAD, i], b[CURVATURE, i], b[SMOOTH, i]
        ux, uy = b[row.DEFORMATION, i], b[row.DEFORMATION + 1, i]
        vx, vy = b[row.VELOCITY, i], b[row.VELOCITY + 1, i]
        dx, dy = ux - b[row.LAST_DEFORMATION, i], uy - b[row.LAST_DEFORMATION + 1, i]
        squared = ux * ux + uy * uy
        cosine = math.sqrt(1 - curvature * curvature * squared)
        rise = curvature * squared / (1 + cosine)
        rx, ry = b[row.DEFORMATION + 3, i], b[row.DEFORMATION + 4, i]
        tx, ty = curvature * ux / cosine - ry, curvature * uy / cosine + rx
        climbing, load = tx * vx + ty * vy, resting
        b[row.STORED, i] = resting * rise
        if b[AXIAL, i] > 0:
            closure = rise + (rx * uy - ry * ux) / cosine - b[row.DEFORMATION + 2, i]
            tilting = (b[row.VELOCITY + 3, i] * uy - b[row.VELOCITY + 4, i] * ux) / cosine
            rate = climbing + tilting - b[row.VELOCITY + 2, i]
            load = seat(b, i, b[AXIAL, i], b[DASHPOT, i], closure, rate, step, row.STATE + 3)
            # The contact force passes through the centre of the sphere.
            offset_moments(b, i, load / cosine)
        friction = _friction(b, i, math.sqrt(vx * vx + vy * vy + climbing * climbing))
        if b[EXPONENT, i] > 0:
            friction = min(friction * (resting / (load + TINY)) ** b[EXPONENT, i], 1.0)
        if give > 0:
            zx, zy, slip = b[row.STATE, i], b[row.STATE + 1, i], 0.0
            if load > 0:
                zx, zy, slip = _park_wen(zx, zy, dx / give, dy / give)
            limit, stretch = _limit(friction, zx, zy, tx, ty, cosine)
            qx, qy, slip = load * limit * zx, load * limit * zy, give * slip
            b[row.TRIAL, i], b[row.TRIAL + 1, i], stored = zx, zy, give * (qx * zx + qy * zy) / 2
        else:
            limit, stretch = _limit(
                friction, b[row.STATE, i] + sticking * dx, b[row.STATE + 1, i] + sticking * dy, tx, ty, cosine
            )
            qx, qy, slip = flow(b[row.STATE, i], b[row.STATE + 1, i], dx, dy, sticking, load * limit)
            b[row.TRIAL, i], b[row.TRIAL + 1, i], stored = qx, qy, (qx * qx + qy * qy) / (2 * sticking)
        pressing = load + qx * tx + qy * ty
        b[row.FORCE, i] = qx + pressing * tx - resting * curvature * ux
        b[row.FORCE + 1, i] = qy + pressing * ty - resting * curvature * uy
        b[row.STORED, i] += stored - resting * curvature * squared / 2
        _rub(b, i, load * limit * stretch, slip)
