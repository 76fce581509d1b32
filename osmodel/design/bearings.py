"""Sizing and checking one bearing of any kind."""

import math
from dataclasses import dataclass
from typing import Any

from osmodel.arrays import Floats
from osmodel.design import pendulum, rubber
from osmodel.design.calculation import Calculation
from osmodel.design.duty import Duty, Target
from osmodel.design.kinds import Bearing, covered
from osmodel.design.sheet import Sheet
from osmodel.design.system import System
from osmodel.dynamics import checks
from osmodel.errors import InputError
from osmodel.model.bearings import LeadRubber
from osmodel.model.design.bearings import Details, LeadRubberSizing, Sizing
from osmodel.model.sliders import FrictionPendulum
from osmodel.model.units import Units


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CheckedBearing(Calculation):
    """A bearing that goes straight into a model, with its calculation."""

    bearing: Bearing
    """With nominal properties."""
    details: Details
    """What its check needs beside it, as `[design.details]` takes it."""


def size_bearing(
    sizing: Sizing,
    duty: Duty,
    *,
    displacement: float,
    force: float,
    damping: float,
    weight: float,
    units: Units,
    bridge: bool = False,
) -> CheckedBearing:
    """Size a bearing to have `force` and `damping` at `displacement` under `weight`, and to bear `duty`.

    `bridge` chooses the rules for recentring. A target that no bearing meets raises `UnreachableTargetError`.
    """
    given = {"displacement": displacement, "force": force, "damping": damping, "weight": weight}
    target = Target(**{name: checks.positive(name, value) for name, value in given.items()})
    checks.fractions(damping, 1)
    _require_reach(duty, target.displacement)
    sheet = Sheet(units)
    sheet.section("sizing")
    bearing, details = size(sheet, sizing, target, duty)
    return _checked(sheet, bearing, details, duty, target.displacement, target.weight, bridge)


def check_bearing(
    bearing: Bearing,
    details: Details,
    duty: Duty,
    *,
    displacement: float,
    weight: float,
    units: Units,
    bridge: bool = False,
) -> CheckedBearing:
    """Check a bearing against `duty`, and its recentring at the design `displacement` under `weight`."""
    displacement, weight = checks.positive("displacement", displacement), checks.positive("weight", weight)
    _require_reach(duty, displacement)
    return _checked(Sheet(units), covered(bearing), details, duty, displacement, weight, bridge)


def _require_reach(duty: Duty, displacement: float) -> None:
    if duty.greatest_displacement < displacement:
        raise InputError(
            f"The duty's greatest_displacement, {duty.greatest_displacement:g}, is less than the design "
            f"displacement, {displacement:g}. Are they swapped?"
        )


def _checked(
    sheet: Sheet, bearing: Bearing, details: Details, duty: Duty, moved: float, weight: float, bridge: bool
) -> CheckedBearing:
    sheet.section("bearing")
    check(sheet, bearing, details, duty)
    system = System.of([bearing], [weight])
    sheet.step("V_built", system.force(moved))
    sheet.step("ξ_built", float(system.damping(moved)))
    check_recentring(sheet, system, weight, moved, bridge=bridge)
    return CheckedBearing(_sheet=sheet, bearing=bearing, details=details)


def size(sheet: Sheet, sizing: Sizing, target: Target, duty: Duty) -> tuple[Bearing, Details]:
    if isinstance(sizing, LeadRubberSizing):
        return rubber.size(sheet, sizing, target, duty)
    return pendulum.size(sheet, sizing, target, duty)


def check(sheet: Sheet, bearing: Bearing, details: Details, duty: Duty) -> None:
    if isinstance(bearing, FrictionPendulum):
        pendulum.check(sheet, bearing, details, duty)
    else:
        rubber.check(sheet, bearing, details, duty)


def check_recentring(sheet: Sheet, system: System, weight: float, moved: float, *, bridge: bool) -> None:
    """Write down the least restoring stiffness of bearings on rigid supports, displaced by `moved`."""
    stiffness = float(system.stiffness.sum())
    if bridge:
        sheet.limit("limit.recentring_bridge", weight / (40 * moved), stiffness)
        sheet.limit("limit.six_seconds", math.tau**2 * weight / (36 * sheet.units.gravity), stiffness)
    else:
        sheet.limit("limit.recentring", weight / (20 * moved), stiffness)


def check_service(sheet: Sheet, bearings: list[Bearing], loads: Floats, shear: float | None) -> None:
    """Write down that wind or braking does not set the bearings off. Slow loads halve lead's strength."""
    held = 0.0
    for bearing, load in zip(bearings, loads, strict=True):
        if isinstance(bearing, FrictionPendulum):
            held += bearing._coefficients(load)[0] * load
        elif isinstance(bearing, LeadRubber):
            held += bearing.q_d / 2
    sheet.limit("limit.service_shear", shear, held or None)


def write_schedule(sheet: Sheet, rows: dict[str, tuple[int, Bearing, Details, Duty]]) -> None:
    """Write down the table that a maker needs, from each bearing's count, details and duty."""
    listed = []
    for name, (count, bearing, details, duty) in rows.items():
        row: dict[str, Any] = {"name": name, "count": count}
        if isinstance(bearing, FrictionPendulum):
            row |= {"R": bearing.radius, "μ": bearing._coefficients(duty.load)[1]}
            row |= {"D_dish": details.dish_diameter, "D_slider": details.slider_diameter}
        else:
            if ring := bearing.rubber:
                row |= {"D_r": ring.diameter, "D_l": ring.inner_diameter, "n": details.layers}
                row |= {"t": details.layers and ring.height / details.layers, "t_s": details.shim_thickness}
                if details.layers and details.shim_thickness:
                    row["H"] = ring.height + (details.layers - 1) * details.shim_thickness
                row["G"] = ring.shear_modulus
            loop = System.of([bearing], [duty.load])
            row |= {
                "Q_d": float(loop.strength[0]),
                "k_d": float(loop.stiffness[0]),
                "D_y": float(loop.give[0]),
            }
        demands = {
            "D_max": duty.greatest_displacement,
            "P": duty.load,
            "P_max": duty.greatest_load,
            "P_min": duty.least_load,
        }
        listed.append((row, demands))
    keys = dict.fromkeys(key for part in zip(*listed, strict=True) for row in part for key in row)
    sheet.section("schedule:section")
    sheet.table("schedule", {key: [(row | demands).get(key) for row, demands in listed] for key in keys})
