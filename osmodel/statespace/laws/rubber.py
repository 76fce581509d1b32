"""Rubber bearings: linear, bilinear, and smooth (Bouc-Wen)."""

import math
from dataclasses import replace
from typing import Any

from numba import carray

from osmodel.compiled import compiled
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import Device
from osmodel.model.bearings import Elastomeric, HighDamping, LeadRubber
from osmodel.statespace.laws import row
from osmodel.statespace.laws.law import FAST, Law, law_of
from osmodel.statespace.laws.plastic import plastic
from osmodel.statespace.laws.seating import axial_spring, offset_moments

SATURATED = 30.0
"""After so many yield displacements along one line, the smooth force no longer changes."""


@law_of.register
def _elastomeric(bearing: Elastomeric, device: Device[Any], mesh: Mesh) -> Law:
    level = mesh.nodes[device.upper].level
    layer = sum(other.value.k for other in mesh.layer(level) if isinstance(other.value, Elastomeric))
    dashpot = 2 * bearing.damping_ratio * bearing.k / math.sqrt(layer / mesh.carried_by(level))
    law, leaning = _standing(device, mesh, bearing.k, dashpot)
    # With no strength, the plastic law leaves only the offset moments.
    return (
        replace(law, step=plastic, parameters=(bearing.k, 0.0, leaning), usual=device.load)
        if leaning
        else law
    )


@law_of.register
def _yielding(bearing: LeadRubber | HighDamping, device: Device[Any], mesh: Mesh) -> Law:
    strength, give, smooth = bearing.q_d, bearing.yield_displacement, bearing.hysteresis == "bouc_wen"
    law, leaning = _standing(device, mesh, bearing.k_d, 0.0)
    return replace(
        law,
        step=bouc_wen if smooth else plastic,
        parameters=(strength / give, strength, leaning, bearing.sharpness),
        stuck=() if smooth else (strength / give, strength / give),
        strength=strength,
        give=give,
    )


def _standing(device: Device[Any], mesh: Mesh, stiffness: float, dashpot: float) -> tuple[Law, float]:
    """Return a rubber bearing's linear part, and the axial stiffness if its offset makes moments."""
    vertical, (axial, axial_dashpot) = mesh.model.vertical, axial_spring(device, mesh)
    turning = (0.0, 0.0, 0.0, *[device.value.rotational_stiffness] * 2) if vertical else ()
    leaning = axial if vertical and vertical.offset_moments else 0.0
    springs, dashpots = (stiffness, stiffness, axial, *turning), (dashpot, dashpot, axial_dashpot)
    return Law(stiffness=springs, dashpot=dashpots, directions=5 if leaning else 2), leaning


@compiled(inline="always", **FAST)
def _slope(zx: float, zy: float, ex: float, ey: float, sharpness: float) -> tuple[float, float, float]:
    """Return dz, and the energy lost, per yield displacement along e. It unloads elastically."""
    size = zx * zx + zy * zy + 1e-150
    loading = max(zx * ex + zy * ey, 0.0) * (1.0 if sharpness == 2 else size ** (sharpness / 2 - 1))
    return ex - zx * loading, ey - zy * loading, size * loading


@compiled(**FAST)
def bouc_wen(pointer: Any, count: int, step: float) -> None:
    """Parameters: those of `plastic`, then the exponent. The state is force over strength."""
    b = carray(pointer, row.SHAPE)
    for i in range(count):
        strength, sharpness = b[row.PARAMETER + 1, i], b[row.PARAMETER + 3, i]
        give = strength / b[row.PARAMETER, i]
        dx = (b[row.DEFORMATION, i] - b[row.LAST_DEFORMATION, i]) / give
        dy = (b[row.DEFORMATION + 1, i] - b[row.LAST_DEFORMATION + 1, i]) / give
        length = math.sqrt(dx * dx + dy * dy + 1e-150)
        ex, ey, travel = dx / length, dy / length, length if length < SATURATED else SATURATED
        pieces = int(travel * sharpness * 4) + 1
        h, zx, zy, lost = travel / pieces, b[row.STATE, i], b[row.STATE + 1, i], length - travel
        for _ in range(pieces):
            x1, y1, l1 = _slope(zx, zy, ex, ey, sharpness)
            x2, y2, l2 = _slope(zx + h / 2 * x1, zy + h / 2 * y1, ex, ey, sharpness)
            x3, y3, l3 = _slope(zx + h / 2 * x2, zy + h / 2 * y2, ex, ey, sharpness)
            x4, y4, l4 = _slope(zx + h * x3, zy + h * y3, ex, ey, sharpness)
            zx += h / 6 * (x1 + 2 * x2 + 2 * x3 + x4)
            zy += h / 6 * (y1 + 2 * y2 + 2 * y3 + y4)
            lost += h / 6 * (l1 + 2 * l2 + 2 * l3 + l4)
        b[row.TRIAL, i], b[row.TRIAL + 1, i] = zx, zy
        b[row.FORCE, i], b[row.FORCE + 1, i] = strength * zx, strength * zy
        b[row.STORED, i] = strength * give * (zx * zx + zy * zy) / 2
        b[row.LOST, i] = strength * give * lost
        offset_moments(b, i, -b[row.PARAMETER + 2, i] * b[row.DEFORMATION + 2, i])
