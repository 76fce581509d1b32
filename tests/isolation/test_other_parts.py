"""The isolation methods on models with abutments, stops, vertical behaviour or a pushover."""

import pytest
from buildings import LEAD, SI, eccentric, el_centro
from fixed_base_models import grid

import osmodel as om
from osmodel import isolation

SIZING = isolation.RubberSizing(period=2.5, pressure=8000, shear_modulus=400, damping_ratio=0.1)
pytestmark = pytest.mark.filterwarnings("ignore:A bearing of diameter")


def bridge(**more):
    """A deck on a pier as soft as its bearing, and on two abutments, which so move about twice as far."""
    return om.Model(
        units=SI,
        planar=True,
        levels=[om.Level(name="pier", elevation=5, mass=5), om.Level(name="deck", elevation=5, mass=400)],
        planes=[om.Springs(name="pier", stiffness=[1000])],
        bearings={"it": om.Elastomeric(stiffness=1000, damping_ratio=0.1)},
        isolators=[
            om.Isolators(bearing="it", below="deck", at=[[0, 0]]),
            om.Isolators(bearing="it", below="deck", at=[[-20, 0], [20, 0]], on_ground=True),
        ],
        **more,
    )


def test_an_estimate_measures_an_abutments_bearing_from_the_ground():
    shaking = om.History(x="osmodel:elcentro-180", duration=6)
    found = isolation.compare_methods(bridge(), shaking, methods=["pan_kelly"])
    # The engine's peak also sees between the record's samples.
    exact = pytest.approx(found.result.levels.ux["deck"], rel=1e-3)
    assert found.peaks.loc["isolator_displacement", "deck"].tolist() == [exact] * 2


def test_sized_bearings_keep_their_footing_and_their_rims():
    sized = SIZING.applied_to(bridge(stops=[om.Rim(bearing="it", clearance=0.3, stiffness=1e5)]))
    assert [group.on_ground for group in sized.isolators] == [False, True]
    assert [stop.bearing for stop in sized.stops] == [group.bearing for group in sized.isolators]


def test_abutments_have_no_fixed_twin():
    with pytest.raises(om.UnsupportedError, match="on_ground"):
        isolation.fixed_base(bridge())


def test_the_twin_leaves_a_pushover_out():
    model = eccentric(LEAD, 2).replace(analyses=[{"type": "pushover", "displacement": 0.3}, om.Modal()])
    assert [analysis.type for analysis in isolation.fixed_base(model).analyses] == ["modal"]


def test_vertical_behaviour_is_refused_where_it_has_no_place():
    pad = {"type": "elastomeric", "stiffness": 150, "axial_stiffness": 1e6}
    model = grid(isolated=True).replace(bearings={"pad": pad}, vertical={"offset_moments": False})
    with pytest.raises(om.UnsupportedError, match="'vertical'"):
        SIZING.applied_to(model)
    with pytest.raises(om.UnsupportedError, match="'vertical'"):
        isolation.compare_methods(model, el_centro())
