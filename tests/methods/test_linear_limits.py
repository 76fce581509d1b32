"""A linear method says when its own answer calls on what it leaves out."""

import math

import pytest
from fixed_base_models import box, grid, portal, run

import osmodel
from osmodel import Envelope, EquivalentStatic, Pushover, Spectral, Static, methods

SPECTRAL = Spectral(spectrum="flat", direction="x")
LEAD = {"type": "lead_rubber", "post_yield_stiffness": 500, "strength": 50, "yield_displacement": 0.01}
PAD = {"type": "elastomeric", "stiffness": 1000, "damping_ratio": 0.05}


def slab(bearing, **more):
    """100 t on one bearing. On the pad, 0.5 g moves it 0.5 m."""
    return box(
        planar=True,
        levels=[{"name": "0", "elevation": 0, "weight": 1000}],
        planes=[],
        bearings={"it": bearing},
        isolators=[{"bearing": "it", "below": "0", "at": [(0, 0)]}],
        **more,
    )


def heard(model, analysis, text):
    return any(text in warning for warning in run(model, analysis).warnings)


pytestmark = pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")


@pytest.mark.parametrize("stop", [{"type": "moat"}, {"type": "rim", "bearing": "it"}])
@pytest.mark.parametrize("clearance", [0.49, 0.51])
def test_a_stop_that_is_passed_warns(stop, clearance):
    model = slab(PAD, stops=[stop | {"clearance": clearance, "stiffness": 1e5}])
    assert heard(model, SPECTRAL, "leaves out the stops, but moves 0.5 ") == (clearance < 0.5)
    stops = run(model, SPECTRAL).stops
    assert (stops.isna() if clearance < 0.5 else stops == 0).all(axis=None)


@pytest.mark.parametrize(
    ("load", "factor", "forces"),
    [(150, 1.3, [0, 0]), (150, 1.5, [math.nan] * 2), (301, 1, [100, math.nan])],
    ids=["clear", "passed by the factor", "passed in the other sense too"],
)
def test_an_envelope_gives_no_zero_for_a_stop_that_it_passes(load, factor, forces):
    # The pad takes 200 kN to reach the wall, which then takes 100 of each 101 more.
    envelope = Envelope(earthquake="static", combinations=[{"earthquake": factor}])
    moat = {"type": "moat", "clearance": 0.2, "stiffness": 1e5}
    found = run(slab(PAD, stops=[moat], analyses=[Static(fx=[load]), envelope]), "envelope")
    assert found.stops.force.tolist() == pytest.approx(forces, nan_ok=True)
    assert any("gives no force there" in text for text in found.warnings) == math.isnan(forces[1])


def test_a_force_that_one_earthquake_leaves_unknown_is_unknown_in_the_envelope():
    damper = {"type": "viscous", "name": "oil", "between": ["ground", "1"], "coefficient": 100}
    envelope = Envelope(earthquake=["static", "spectrum"], combinations=[{"earthquake": 1}])
    found = run(box(dampers=[damper], analyses=[Static(fx=[10]), SPECTRAL, envelope]), "envelope")
    assert found.dampers.loc["oil"].tolist() == pytest.approx([500 / 2e4, math.nan], nan_ok=True)


@pytest.mark.parametrize("analysis", [SPECTRAL, EquivalentStatic(direction="x", coefficient=0.5)])
@pytest.mark.parametrize("strength", [245, 255])
def test_a_storey_past_its_strength_warns(analysis, strength):
    model = box(planes=[plane.replace(yield_force=[strength]) for plane in box().planes])
    assert heard(model, analysis, "to yield") == (strength < 250)


def test_a_storey_that_the_least_base_shear_takes_past_its_strength_warns():
    model = box(planes=[plane.replace(yield_force=[300]) for plane in box().planes])
    assert heard(model, SPECTRAL.replace(least_base_shear=900), "carries 1.5 times its 'yield_force'")
    assert not heard(model, SPECTRAL.replace(least_base_shear=590), "as elastic")


@pytest.mark.parametrize("keys", [{}, {"reduction": [1]}, {"reduction": 2, "displacement_factor": 2}])
@pytest.mark.parametrize("assumed", [0.3, 0.9, 2.0])
def test_an_amplitude_that_the_result_belies_warns(assumed, keys):
    # 500 kN = 50 + 500·u at u = 0.9 m.
    analysis = SPECTRAL.replace(displacement=assumed, **keys)
    assert heard(slab(LEAD), analysis, "until the two agree") == (assumed != 0.9)


def test_a_reduction_of_any_isolation_mode_that_is_shaken_warns():
    # On one slab and a square of pads, sway along X and Y come first, and then twist.
    pads = [{"bearing": "it", "below": "0", "at": [(x, y) for x in (-5, 5) for y in (-5, 5)]}]
    level = {"name": "0", "elevation": 0, "weight": 1000, "size": (10, 10)}
    model = box(levels=[level], planes=[], bearings={"it": PAD}, isolators=pads)
    across = SPECTRAL.replace(direction="y", reduction=[1, 3])
    assert run(model, across).isolators.displacement.max() == pytest.approx(500 / 4000 / 3)
    assert heard(model, across, "divides mode 2 by 3")
    assert not heard(model, across.replace(reduction=[1, 1, 3]), "divides")


@pytest.mark.parametrize("share", [0.05, -0.4])
def test_a_pushover_says_when_its_pendulum_leaves_the_sphere(share):
    model = slab({"type": "friction_pendulum", "radius": 1.0, "friction": 0.06})
    found = model.run(Pushover(displacement=share))
    excess = (
        abs(found.curve.base_shear.iloc[-1]) / 1000 / math.tan(math.asin(abs(share)) + math.atan(0.06)) - 1
    )
    assert any(f"{excess:.1%} too high" in text for text in found.warnings) == (excess > 0.015)
    assert (excess > 0.1) == (share == -0.4)


@pytest.mark.parametrize("engine", ["opensees", "statespace"])
def test_bearings_on_base_beams_start_from_the_loads_that_they_really_carry(engine):
    # Under slender base beams each bearing carries its own column: the corner has 2 by 2.5 m of three floors.
    thin = {"material": "concrete", "b": 0.1, "h": 0.1}
    model = grid(isolated=True, spectra={"flat": {"periods": [0.0], "sa": [0.1]}})
    model = model.replace(
        vertical={"base_beams": "thin"},
        sections=model.sections | {"thin": thin, "beam": thin},
        bearings={"pad": model.bearings["pad"].replace(axial_stiffness=1e6)},
    )
    found = model.run(SPECTRAL, engine=engine).isolators
    at_rest = (found.axial_min + found.axial_max) / 2
    assert at_rest.tolist() == pytest.approx([3 * 6.5 * 2.5 * width for width in (2, 6, 4)] * 2, rel=2e-3)


@pytest.mark.parametrize("sa", [0.1, 2.0])
def test_a_bearing_in_tension_warns(sa):
    model = grid(isolated=True, spectra={"flat": {"periods": [0.0], "sa": [sa]}})
    model = model.replace(vertical=True, bearings={"pad": model.bearings["pad"].replace(axial_stiffness=1e6)})
    # The weight acts 3 m up and 2.5 m from either row of bearings, so it tips at 0.83 g.
    assert heard(model, SPECTRAL.replace(direction="y"), "in tension") == (sa > 2.5 / 3)


def test_members_that_can_yield_are_said_to_be_elastic():
    sections = portal().sections
    model = portal(sections=sections | {"beam": sections["beam"].replace(cracked=0.5, hinges={"moment": 50})})
    assert heard(model, SPECTRAL, "members that can yield as elastic")
    with pytest.raises(osmodel.UnsupportedError, match="can yield"):
        methods.portal_method(model, "A", Static(fx=[10]))


def test_hand_methods_for_one_plane_refuse_vertical_behaviour():
    model = portal(vertical=True)
    with pytest.raises(osmodel.UnsupportedError, match="'vertical'"):
        methods.lateral_stiffness(model, "A")
    with pytest.raises(osmodel.UnsupportedError, match="'vertical'"):
        methods.portal_method(model, "A", Static(fx=[10]))


@pytest.mark.parametrize("keys", [{}, {"exponent": 0.5}, {"stiffness": 1e6}])
def test_modes_say_which_dashpots_they_leave_out(keys):
    damper = {"type": "viscous", "name": "oil", "between": ["ground", "1"], "coefficient": 500} | keys
    found = run(box(dampers=[damper], planar=True), osmodel.Modal())
    added = 0 if keys else 500 / (2 * math.sqrt(2e4 * 100))
    assert found.damping_ratios == pytest.approx([0.05 + added])
    assert any("leaves out damper 'oil'" in text for text in found.warnings) == bool(keys)
