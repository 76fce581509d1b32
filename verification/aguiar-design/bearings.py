"""The bearings of the pier: two, each for 25 tonf at 0.29 m under 128 tonf."""

import math

import osmodel
from osmodel import design

UNITS = osmodel.Units(force="tonf", length="m", g=9.81)
DUTY = design.Duty(load=128, greatest_displacement=0.29, service_displacement=0.05, rotation=0.0096)
PLACE = {"displacement": 0.29, "weight": 128, "units": UNITS, "bridge": True}


def lead_rubber():
    """The book takes no yield displacement, and its factor 1.24 counts on 83 % of the lead's stress."""
    sizing = design.LeadRubberSizing(
        shear_modulus=63.2,
        lead_yield_stress=1070 * 4 / (math.pi * 1.24**2),
        layers=39,
        layer_thickness=0.35 / 39,
        shim_thickness=0.001,
        yield_displacement=1e-9,
    )
    return design.size_bearing(sizing, DUTY, force=25, damping=0.3, **PLACE)


def pendulum():
    return design.size_bearing(design.PendulumSizing(), DUTY, force=25, damping=0.3, **PLACE)


def demand(result, limit):
    return result.checks.set_index("key")["demand"][f"limit.{limit}"]


def checked(diameter, lead=0.13, height=0.35, layers=39):
    rubber = osmodel.Rubber(diameter=diameter, inner_diameter=lead, height=height, shear_modulus=63.2)
    bearing = osmodel.LeadRubber(
        rubber=rubber,
        lead_yield_stress=1070,
        post_yield_stiffness=1.1 * rubber.stiffness,
        yield_displacement=0.03,
    )
    return design.check_bearing(bearing, design.Details(layers=layers, material_constant=0.73), DUTY, **PLACE)


def values(result, symbols):
    return [result.value(symbol) for symbol in symbols.split()]


def damping_with_yield():
    strength, stiffness = values(lead_rubber(), "Q_req k_req")
    bearing = osmodel.LeadRubber(strength=strength, post_yield_stiffness=stiffness, yield_displacement=0.03)
    return design.check_bearing(bearing, design.Details(), DUTY, **PLACE).value("ξ_built")


def at_bound(bound):
    """Both bearings as one, on a pier of 625 tonf/m."""
    model = osmodel.Model(
        units=UNITS,
        planar=True,
        levels=[osmodel.Level(name="deck", elevation=0, mass=26.1)],
        bearings={
            "pair": osmodel.LeadRubber(strength=23.56, post_yield_stiffness=91.16, yield_displacement=0.03)
        },
        isolators=[osmodel.Isolators(bearing="pair", below="deck", at=[(0, 0)])],
    )
    if bound != "nominal":
        model = design.bounded(model, bound, bounds=design.Bounds(strength=(0.8, 1.5), stiffness=(0.9, 1.2)))
    site = osmodel.codes.Asce7_2016(sms=2.024465, sm1=1.224543, tl=3.5)
    cycle = design.design_cycle(
        model.bearings["pair"],
        site,
        weight=26.1 * 9.81,
        units=UNITS,
        damping_rule="fema450",
        support_stiffness=625,
    )
    return [cycle.bearing_displacement, cycle.displacement, cycle.force, 100 * cycle.damping]
