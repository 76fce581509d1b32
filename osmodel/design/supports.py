"""A bridge's supports, and the displacement and strength that the design gives each (Aguiar, 10.4)."""

from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from osmodel.arrays import Floats
from osmodel.codes.damping import REFERENCE_DAMPING
from osmodel.design.displacement import write_strength
from osmodel.design.earthquake import Earthquake, UnreachableTargetError
from osmodel.design.piers import DIRECTIONS, PierProperties, describe
from osmodel.design.sheet import Sheet
from osmodel.model.design.bridge import BridgeDesign


@dataclass(frozen=True, kw_only=True)
class Support:
    name: str
    station: float
    dead: float
    live: float
    share: float
    """Of the whole shear."""
    points: Floats
    """Of its bearings."""
    pier: PierProperties | None
    """None for an abutment."""


class Aim(NamedTuple):
    """The design in one direction."""

    displacement: float
    force: float
    bearing_displacements: Floats
    """At each support."""


def describe_supports(sheet: Sheet, design: BridgeDesign, corner: tuple[float, float]) -> list[Support]:
    """Write down each pier, and return every support in order along the bridge."""
    spans, count = (0.0, *design.spans, 0.0), len(design.spans) - 1
    piers = design.piers if isinstance(design.piers, tuple) else (design.piers,) * count
    ends = (design.abutments.share or 2 / (2 + count)) if design.abutments else 0.0
    spread = design.bearing_spread or design.deck_width / 2
    supports: list[Support] = []
    for index, (station, pier) in enumerate(zip(accumulate(spans[:-1]), (None, *piers, None), strict=True)):
        holder = pier or design.abutments
        if holder is None:
            continue
        length, name = (spans[index] + spans[index + 1]) / 2, f"P{index}" if pier else f"A{2 if index else 1}"
        dead = (pier and pier.deck_reaction) or design.deck_dead_load * length
        # Like piers under like loads are worked out once.
        twin = next((s.pier for s in supports if s.pier and s.pier.pier == pier and s.dead == dead), None)
        across = np.linspace(-spread / 2, spread / 2, holder.bearings)
        skew = np.radians(pier.skew if pier else 0.0)
        supports.append(
            Support(
                name=name,
                station=station,
                dead=dead,
                live=design.deck_live_load * length,
                share=(1 - ends) / count if pier else ends / 2,
                points=np.column_stack([station - across * np.sin(skew), across * np.cos(skew)]),
                pier=(twin or describe(sheet, design, pier, name, dead, corner)) if pier else None,
            )
        )
    return supports


def effective_mass(supports: list[Support], gravity: float) -> float:
    return sum(
        support.dead / gravity + (support.pier.own_mass if support.pier else 0.0) for support in supports
    )


def aim(
    sheet: Sheet,
    design: BridgeDesign,
    supports: list[Support],
    earthquake: Earthquake,
    axis: int,
    most: float,
) -> Aim:
    """Write down the target in one direction, no greater than `most`, and the strength that reaches it."""
    sheet.section("target", "target", DIRECTIONS[axis])
    bending = [support.pier.along(axis) if support.pier else None for support in supports]
    yielding = np.array([own.yield_displacement if own else 0.0 for own in bending])
    shares = np.array([support.share for support in supports])
    bounds = [sheet.step("D_θ:least", min(own.target for own in bending if own))]
    if design.joint_displacement:
        bounds.append(sheet.step("D_joint", design.joint_displacement))
    if design.bearing_displacement:
        bounds.append(sheet.step("D_device", design.bearing_displacement + yielding.min()))
    if most < min(bounds):
        bounds.append(sheet.step("D_room", most))
    displacement = sheet.step("D_eq:bridge", min(bounds))
    if displacement <= yielding.max():
        raise UnreachableTargetError(
            f"The deck may move only {displacement:.3g} in the {DIRECTIONS[axis]} direction, but "
            f"{supports[yielding.argmax()].name} takes {yielding.max():.3g} by itself, which leaves its "
            "bearings nothing. Allow the joints and the bearings more, or stiffen that pier."
        )
    moved = displacement - yielding
    dampings = (yielding * REFERENCE_DAMPING + moved * design.damping) / displacement
    if design.abutments:
        sheet.step("v_a", shares[0] + shares[-1])
    damping = sheet.step("ξ:bridge", shares @ dampings, "Σ v_i·ξ_i")
    mass = sheet.step("M_eff:bridge", effective_mass(supports, earthquake.gravity))
    force = write_strength(sheet, earthquake, displacement, damping, mass)
    columns = {
        "support": [support.name for support in supports],
        "D_yp": yielding,
        "D_A": moved,
        "ξ_i": dampings,
    }
    sheet.table("supports", columns | {"v_i": shares, "V_E": shares * force})
    return Aim(displacement, force, moved)
