"""Planes that are given by their stiffness, and the columns that lean on every storey."""

import math
from collections.abc import Sequence

import numpy as np

from osmodel.errors import ModelError
from osmodel.mesh.devices import standing_on
from osmodel.mesh.draft import Draft
from osmodel.mesh.parts import Device, Spring, Stack
from osmodel.model.bearings import Bearing
from osmodel.model.dampers import MetallicDamper
from osmodel.model.planes import Leaning, Matrix, Springs

RIGID = 1e7
"""Multiplies a plane's own vertical or rocking stiffness where it must neither stretch nor bend."""


def add_stack(draft: Draft, plane: int, given: Springs | Matrix) -> None:
    """Add a plane of springs, or one with a matrix."""
    if draft.model.vertical:
        ends = _add_spine(draft, given)
    else:
        ends = [
            (draft.anchor(top - 1, given.origin), draft.anchor(top, given.origin)) for top in draft.storeys
        ]
    if not (isinstance(given, Springs) and given.yield_force):
        draft.stacks.append(Stack(plane, given, tuple(ends)))
        return
    for (foot, head), stiffness, yield_force in zip(ends, given.stiffness, given.yield_force, strict=True):
        if stiffness:
            storey = draft.level_name(draft.nodes[head].level)
            law = MetallicDamper(
                name=storey,
                between=(storey, storey),
                stiffness=stiffness,
                yield_force=yield_force,
                hardening=given.hardening,
            )
            draft.yielding.append(
                Device(f"{given.name}, storey {storey}", law, foot, head, given.direction, plane=plane)
            )


def _add_spine(draft: Draft, given: Springs | Matrix) -> list[tuple[int, int]]:
    """Give a plane joints that sink on its vertical springs, and that all turn as its foot rocks."""
    assert given.vertical
    assert given.rocking
    ends = []
    for level, vertical in zip(draft.storeys, given.vertical, strict=True):
        # They turn across the plane too. Held against that, they would tie the slab's rocking to the ground.
        head, foot = (
            draft.joint(given.name, "1", at, given.origin, None, alone=True) for at in (level, level - 1)
        )
        if level - 1 not in draft.storeys:
            support, springs = (
                _support(draft, given, level - 1),
                (RIGID * vertical, given.rocking, given.rocking),
            )
            draft.springs.append(Spring(f"{given.name}/foot", support, foot, springs, given.direction))
        springs = vertical, RIGID * given.rocking, RIGID * given.rocking
        draft.springs.append(
            Spring(f"{given.name}/{draft.level_name(level)}", foot, head, springs, given.direction)
        )
        ends.append((foot, head))
    return ends


def _support(draft: Draft, given: Springs | Matrix, level: int) -> int:
    """Return what a plane stands on, if that can take the moment of its rocking."""
    support, (cos, sin) = draft.support(level, given.origin), given.direction
    frame = draft.nodes[support].along
    if frame and abs(cos * frame[1] - sin * frame[0]) > 1e-9:
        raise ModelError(
            f"planes[{given.name!r}]: it stands across the base beam at {draft.nodes[support].name!r}, which "
            "cannot take its moment. Cross that frame with another, or remove 'base_beams'."
        )
    return support


def lean_on_storeys(draft: Draft, isolators: Sequence[Device[Bearing]]) -> tuple[Device[Leaning], ...]:
    """Return the P-delta of each storey: the weight above, on four points that have its radius of gyration."""
    devices = []
    for level in draft.storeys if draft.model.p_delta else ():
        floor, above = draft.floors[level], standing_on(draft, level, isolators)
        arms = [(0, 0)] if draft.model.planar else [(1, 0), (0, 1), (-1, 0), (0, -1)]
        law = Leaning(-draft.model.units.gravity * above.mass / len(arms) / floor.height)
        for arm in arms:
            x, y = (above.center + math.sqrt(above.inertia / above.mass) * np.array(arm)).tolist()
            ends = draft.anchor(level - 1, (x, y)), draft.anchor(level, (x, y))
            devices.append(Device(f"P-delta of storey {floor.name}", law, *ends))
    return tuple(devices)
