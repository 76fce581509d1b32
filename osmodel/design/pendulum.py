"""Single friction pendulums: their radius, friction and dish (Aguiar, 9.7, in closed form)."""

import math

from osmodel.design.duty import Duty, Target
from osmodel.design.earthquake import UnreachableTargetError
from osmodel.design.magnitudes import megapascal, millimetre, require_lengths, require_stresses, rounded
from osmodel.design.sheet import Sheet
from osmodel.model.design.bearings import Details, PendulumSizing
from osmodel.model.sliders import FrictionPendulum

PRESSURE = 60.0
"""In MPa, on the slider, unless the maker's is given."""
STEEPEST = 0.3
"""The greatest displacement over the radius: there a sphere's restoring force is 5 % above W·D/R."""
MOST_FRICTION = 0.25


def size(
    sheet: Sheet, sizing: PendulumSizing, target: Target, duty: Duty
) -> tuple[FrictionPendulum, Details]:
    """Return the pendulum that has the target's loop, with the least dish that holds its slider."""
    mm = millimetre(sheet.units)
    target.write(sheet)
    friction = sheet.step("μ_req", target.strength(0.0) / target.weight, "π·ξ_A·V/(2·W)")
    if friction > MOST_FRICTION:
        raise UnreachableTargetError(
            f"A pendulum would need a friction of {friction:.3g}, above the {MOST_FRICTION:g} of any sliding "
            "material. Ask for a longer period, or for less damping."
        )
    radius = target.displacement / (target.force / target.weight - friction)
    sheet.step("R_req", radius, "D/(V/W − μ_req)")
    friction = sheet.step("μ", rounded(friction, 1e-5))
    bearing = FrictionPendulum(radius=rounded(radius, mm), friction=friction)
    sheet.step("R", bearing.radius)
    sheet.step("Q_d", friction * target.weight, "μ·W")
    area = (duty.greatest_load or duty.load) / _pressure(sheet, sizing.pressure)
    slider = rounded(math.sqrt(4 * area / math.pi), 10 * mm, up=True)
    dish = rounded(2 * (duty.greatest_displacement + duty.service_displacement) + slider, 10 * mm, up=True)
    return bearing, Details(dish_diameter=dish, slider_diameter=slider, pressure=sizing.pressure)


def check(sheet: Sheet, bearing: FrictionPendulum, details: Details, duty: Duty) -> None:
    """Write down the dish, the slider and the contact of a pendulum."""
    lengths = {
        "dish_diameter": (details.dish_diameter, 0, 10_000),
        "slider_diameter": (details.slider_diameter, 0, 3000),
    }
    require_lengths(sheet.units, lengths)
    _, greatest, moved, service = duty._write(sheet)
    travel = sheet.step("D_travel", 2 * (moved + service), "2·(D_max + D_s)")
    slider = details.slider_diameter
    if slider is not None:
        sheet.step("D_slider", slider)
    sheet.limit("limit.uplift", 0.0, duty.least_load)
    sheet.limit("limit.dish", None if slider is None else travel + slider, details.dish_diameter)
    if bearing.capacity:
        sheet.limit("limit.capacity", moved + service, bearing.capacity)
    pressure = greatest / (math.pi * slider**2 / 4) if slider else None
    sheet.limit("limit.pressure", pressure, _pressure(sheet, details.pressure))
    sheet.limit("limit.slope", (moved + service) / bearing.radius, STEEPEST)


def _pressure(sheet: Sheet, given: float | None) -> float:
    require_stresses(sheet.units, {"pressure": (given, 2.0, 500.0)})
    return given or PRESSURE * megapascal(sheet.units)
