"""Moat walls, rims and restrainers."""

import math
from typing import Any

from numba import carray

from osmodel.compiled import compiled
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import Device
from osmodel.model.stops import Contact
from osmodel.statespace.laws import row
from osmodel.statespace.laws.law import FAST, Law, law_of
from osmodel.statespace.laws.plastic import TINY
from osmodel.statespace.laws.seating import pressed


@law_of.register
def _stop(stop: Contact, device: Device[Any], mesh: Mesh) -> Law:
    dashpot = 2 * stop.damping_ratio * math.sqrt(stop.stiffness * stop.mass)
    return Law(
        step=contact,
        directions=2 if stop.radial else 1,
        states=1,
        parameters=(stop.stiffness, dashpot, stop.clearance, stop.radial),
        usual=stop.mass * mesh.model.units.gravity / 2,
    )


@compiled(**FAST)
def contact(pointer: Any, count: int, step: float) -> None:
    """Parameters: the stiffness, the dashpot, the clearance, and whether it is a ring."""
    b = carray(pointer, row.SHAPE)
    for i in range(count):
        ux, uy, ring = b[row.DEFORMATION, i], b[row.DEFORMATION + 1, i], b[row.PARAMETER + 3, i] > 0
        distance = math.sqrt(ux * ux + uy * uy + TINY)
        ex, ey = ux / distance if ring else 1.0, uy / distance if ring else 0.0
        closure = ux * ex + uy * ey - b[row.PARAMETER + 2, i]
        rate = b[row.VELOCITY, i] * ex + b[row.VELOCITY + 1, i] * ey
        force, stored, loss = pressed(b[row.PARAMETER, i], b[row.PARAMETER + 1, i], closure, rate)
        b[row.FORCE, i], b[row.FORCE + 1, i], b[row.STORED, i] = force * ex, force * ey, stored
        b[row.DAMPED, i], b[row.TRIAL, i] = step * (b[row.STATE, i] + loss) / 2, loss
