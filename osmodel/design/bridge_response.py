"""A bridge on the bearings as sized: each direction, each bound, and a stiff and a soft view of its piers."""

from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from osmodel.arrays import Floats
from osmodel.design.bounds import BOUNDS
from osmodel.design.earthquake import Earthquake
from osmodel.design.kinds import Bearing
from osmodel.design.piers import DIRECTIONS
from osmodel.design.sheet import Sheet
from osmodel.design.standards import MOST_DAMPING
from osmodel.design.supports import Support, effective_mass
from osmodel.design.system import Cycle, System, respond
from osmodel.model.design.bridge import BridgeDesign

_PIERS = ("cracked", "at yield")


class _Case(NamedTuple):
    axis: int
    bound: str
    view: str
    cycle: Cycle
    twist: float
    """The greatest factor for torsion."""
    moved: Floats
    """Each bearing's displacement."""
    shears: Floats
    """On each support."""


@dataclass(frozen=True, kw_only=True)
class Envelope:
    """The worst of every case. All is for the design earthquake, but where it says otherwise."""

    deck: Floats
    """Its displacement in each direction."""
    bearing: float
    """The greatest displacement of any."""
    narrowest: dict[str, float]
    """At each bound, the least mean displacement of the bearings."""
    shears: Floats
    """On each support, (2 directions, supports)."""
    widest: Floats
    """Each bearing's displacement in the maximum earthquake."""
    by_bound: list[float]
    """The greatest of those at each bound."""
    greatest_shears: Floats
    """On each support in the maximum earthquake."""
    periods: list[float]
    """In the maximum earthquake."""


def envelope(
    sheet: Sheet,
    design: BridgeDesign,
    supports: list[Support],
    sets: dict[str, dict[str, Bearing]],
    force: float,
    earthquakes: tuple[Earthquake, Earthquake],
) -> Envelope:
    """Write down every case, and return the worst.

    The design takes each pier as yielding under its share of `force`. Built stronger, it is nearer its
    cracked stiffness, and its bearings move more. So both are tried.
    """
    usual, greatest = (_cases(design, supports, sets, force, earthquake) for earthquake in earthquakes)
    sheet.section("as_built")
    sheet.note("note.as_built")
    _write(sheet, "cases", usual)
    _write(sheet, "cases_maximum", greatest)
    by_axis = [[case for case in usual if case.axis == axis] for axis in range(2)]
    return Envelope(
        deck=np.array([max(case.twist * case.cycle.displacement for case in cases) for cases in by_axis]),
        bearing=max(case.moved.max() for case in usual),
        narrowest={b: min(case.moved.mean() for case in usual if case.bound == b) for b in BOUNDS},
        shears=np.array([np.max([case.shears for case in cases], axis=0) for cases in by_axis]),
        widest=np.max([case.moved for case in greatest], axis=0),
        by_bound=[max(case.moved.max() for case in greatest if case.bound == b) for b in BOUNDS],
        greatest_shears=np.max([case.shears for case in greatest], axis=0),
        periods=[case.cycle.period for case in greatest],
    )


def _cases(
    design: BridgeDesign,
    supports: list[Support],
    sets: dict[str, dict[str, Bearing]],
    force: float,
    earthquake: Earthquake,
) -> list[_Case]:
    owners = np.array([index for index, support in enumerate(supports) for _ in support.points])
    counts, mass = np.bincount(owners), effective_mass(supports, earthquake.gravity)
    loads = (np.array([support.dead for support in supports]) / counts)[owners]
    cases = []
    for axis, bound, view in product(range(2), sets, _PIERS):
        give = np.array([_flexibility(support, axis, view, force) for support in supports])
        system = System.of([sets[bound][supports[i].name] for i in owners], loads, (give * counts)[owners])
        cycle = respond(system, mass, earthquake, MOST_DAMPING)
        forces = system.forces(cycle.displacement)
        twist = _torsion(design, supports, loads, forces) if axis else np.ones(len(owners))
        moved = system.deformations(cycle.displacement) + (twist - 1) * cycle.displacement
        shears = np.bincount(owners, twist * forces).astype(float)
        cases.append(_Case(axis, bound, view, cycle, twist.max(), moved, shears))
    return cases


def _write(sheet: Sheet, key: str, cases: list[_Case]) -> None:
    columns = {
        "direction": [DIRECTIONS[case.axis] for case in cases],
        "bound": [f"{case.bound} bound" if case.bound in BOUNDS else case.bound for case in cases],
        "piers": [case.view for case in cases],
        "T": [case.cycle.period for case in cases],
        "β": [case.cycle.damping for case in cases],
        "D_E": [case.cycle.displacement for case in cases],
        "F_T": [case.twist for case in cases],
        "D_A": [case.moved.max() for case in cases],
        "V": [case.cycle.force for case in cases],
    }
    sheet.table(key, columns)


def _flexibility(support: Support, axis: int, view: str, force: float) -> float:
    if support.pier is None:
        return 0.0
    bending = support.pier.along(axis)
    return (
        1 / bending.deck_stiffness
        if view == "cracked"
        else bending.yield_displacement / (support.share * force)
    )


def _torsion(design: BridgeDesign, supports: list[Support], loads: Floats, forces: Floats) -> Floats:
    """Return the factor on each bearing's displacement, for stiffness that is off the centre of mass."""
    if not design.abutments:
        return np.ones(len(loads))
    stations = np.array([support.station for support in supports for _ in support.points])
    arms = stations - forces @ stations / forces.sum()
    # The radius of gyration is the deck's, or that of the supports' stiffness where it is the less.
    squares = min(sum(design.spans) ** 2 / 12, forces @ arms**2 / forces.sum())
    return 1 + np.abs(arms * (loads @ arms) / loads.sum()) / squares
