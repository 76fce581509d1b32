"""Dampers and yielding storeys, which act along their local x alone, and leaning columns."""

import math
from typing import Any

from numba import carray

from osmodel.compiled import compiled
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import Device
from osmodel.model.dampers import FrictionDamper, MetallicDamper, ViscoelasticDamper, ViscousDamper
from osmodel.model.planes import Leaning
from osmodel.statespace.laws import row
from osmodel.statespace.laws.law import Law, law_of
from osmodel.statespace.laws.plastic import plastic

GAMMA = 1 - math.sqrt(0.5)
"""Of the two-stage implicit Runge-Kutta scheme that is second order and damps what it cannot resolve."""


@law_of.register
def _viscous(damper: ViscousDamper, device: Device[Any], mesh: Mesh) -> Law:
    brace = damper._brace(mesh.model.units.metres)
    if brace is None:
        return Law(dashpot=(damper.coefficient,))
    usual = damper.coefficient * (0.1 / mesh.model.units.metres) ** damper.exponent
    return Law(
        step=maxwell,
        directions=1,
        states=1,
        parameters=(brace, damper.coefficient, damper.exponent),
        usual=usual,
    )


@law_of.register
def _viscoelastic(damper: ViscoelasticDamper, device: Device[Any], mesh: Mesh) -> Law:
    return Law(stiffness=(damper.stiffness,), dashpot=(damper.coefficient,))


@law_of.register
def _friction(damper: FrictionDamper, device: Device[Any], mesh: Mesh) -> Law:
    return _bilinear(damper.stiffness, damper.slip_force, 0.0)


@law_of.register
def _metallic(damper: MetallicDamper, device: Device[Any], mesh: Mesh) -> Law:
    return _bilinear(damper.stiffness, damper.yield_force, damper.hardening)


@law_of.register
def _leaning(column: Leaning, device: Device[Any], mesh: Mesh) -> Law:
    return Law(stiffness=(column.stiffness, column.stiffness))


def _bilinear(stiffness: float, yield_force: float, hardening: float) -> Law:
    lost, strength = (1 - hardening) * stiffness, (1 - hardening) * yield_force
    return Law(
        stiffness=(hardening * stiffness,),
        step=plastic,
        directions=1,
        states=1,
        parameters=(lost, strength, 0.0),
        stuck=(lost,),
        resting=(lost,),
        strength=strength,
    )


@compiled
def _relax(target: float, weight: float, coefficient: float, exponent: float) -> tuple[float, float]:
    """Return the force F and the dashpot's speed v(F) for which F + weight·v = target."""
    size = abs(target)
    force = min(size, coefficient * (size / weight) ** exponent)
    for _ in range(60):
        if not force > 0:
            break
        speed = (force / coefficient) ** (1 / exponent)
        change = (force + weight * speed - size) / (1 + weight * speed / (exponent * force))
        force = max(force - change, force / 10)
        if abs(change) < 1e-9 * size:
            break
    force = math.copysign(force, target)
    return force, (target - force) / weight


@compiled
def maxwell(pointer: Any, count: int, step: float) -> None:
    """A spring in series with a power-law dashpot. Parameters: its stiffness, the coefficient, the exponent."""
    b = carray(pointer, row.SHAPE)
    for i in range(count):
        brace, coefficient, exponent = b[row.PARAMETER, i], b[row.PARAMETER + 1, i], b[row.PARAMETER + 2, i]
        force = lost = 0.0
        if step > 0:
            mean = (b[row.DEFORMATION, i] - b[row.LAST_DEFORMATION, i]) / step
            early, weight = mean + (b[row.VELOCITY, i] - mean) * (2 * GAMMA - 1), GAMMA * step * brace
            first, speed = _relax(b[row.STATE, i] + weight * early, weight, coefficient, exponent)
            lost = step * (1 - GAMMA) * first * speed
            carried = b[row.STATE, i] + (1 - GAMMA) * step * brace * (early - speed)
            force, speed = _relax(carried + weight * b[row.VELOCITY, i], weight, coefficient, exponent)
            lost += step * GAMMA * force * speed
        b[row.FORCE, i] = b[row.TRIAL, i] = force
        b[row.STORED, i], b[row.LOST, i] = force * force / (2 * brace), lost
