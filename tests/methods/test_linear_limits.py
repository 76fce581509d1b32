"""A linear method says when its own answer calls on what it leaves out."""

import pytest
from fixed_base_models import box, grid, portal, run

import osmodel
from osmodel import EquivalentStatic, Spectral, Static, methods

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


@pytest.mark.parametrize("analysis", [SPECTRAL, EquivalentStatic(direction="x", coefficient=0.5)])
@pytest.mark.parametrize("strength", [245, 255])
def test_a_storey_past_its_strength_warns(analysis, strength):
    model = box(planes=[plane.replace(yield_force=[strength]) for plane in box().planes])
    assert heard(model, analysis, "to yield") == (strength < 250)


@pytest.mark.parametrize("assumed", [0.3, 0.9, 2.0])
def test_an_amplitude_that_the_result_belies_warns(assumed):
    # 500 kN = 50 + 500·u at u = 0.9 m.
    assert heard(slab(LEAD), SPECTRAL.replace(displacement=assumed), "until the two agree") == (
        assumed != 0.9
    )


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
