"""Vertical behaviour: gravity, overturning, the sphere, and lift-off."""

import math
from pathlib import Path

import numpy as np
import pytest
from buildings import (
    CONCRETE,
    CORNERS,
    LEAD,
    PENDULUM,
    SI,
    G,
    assert_engines_agree,
    block,
    eccentric,
    el_centro,
    motion,
    portal,
)
from scipy.special import ellipk

import osmodel as om

pytestmark = pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")
SEATED = PENDULUM | {"axial_stiffness": 5e5, "axial_damping": 0.05}
EXAMPLES = Path(__file__).parents[2] / "examples"
WEIGHT = 100 * G


def rocker(bearing, **keys):
    """A stiff portal 6 m wide, with 20 t at 3 m, on a slab of 10 t."""
    return portal(
        levels=[
            om.Level(name="slab", elevation=0, mass=10, center=[3, 0]),
            om.Level(name="1", elevation=3, mass=20, center=[3, 0]),
        ],
        bearings={"it": bearing},
        isolators=[om.Isolators(bearing="it", below="slab", at="columns")],
        axial=True,
        **{"vertical": True} | keys,
    )


@pytest.mark.parametrize("vertical", [True, {"base_beams": "beam", "offset_moments": False}])
def test_overturning_reaches_the_bearings(engine, vertical):
    bearing = {"type": "elastomeric", "stiffness": 500, "axial_stiffness": 5e5}
    result = rocker(bearing, vertical=vertical).run(om.Static(fx=[0, 100]), engine=engine)
    # Half of the weight times the offset of 0.1 m goes to the building.
    moment = 100 * 3 + (vertical is True) * 30 * G * 0.1 / 2
    assert list(result.isolators.axial_max) == pytest.approx(
        [15 * G - moment / 6, 15 * G + moment / 6], rel=1e-6
    )


@pytest.mark.parametrize(("dish", "offset_share"), [("up", 0), ("down", 1)])
def test_a_dish_that_faces_down_moves_its_load(engine, dish, offset_share):
    result = rocker(SEATED | {"dish": dish}).run(om.Static(fx=[0, 50]), engine=engine)
    # The contact force passes through the dish's centre, R from the slab.
    moment = 50 * 3 + offset_share * 30 * G * 2 * math.tan(math.asin(result.levels.ux["slab"] / 2))
    # The link also tips with the slab, which turns by about 1e-5.
    assert np.diff(result.isolators.axial_max)[0] == pytest.approx(moment / 3, rel=1e-3)


def test_a_rigid_block_starts_to_lift_at_its_tipping_load(engine):
    model = rocker({"type": "flat_slider", "friction": 0.9, "axial_stiffness": 5e5}).replace(
        levels=[
            om.Level(name="slab", elevation=0, mass=1, center=[3, 0]),
            om.Level(name="1", elevation=6, mass=29, center=[3, 0]),
        ]
    )
    tipping = 30 * G * 3 / 6
    result = model.run(om.Static(fx=[0, 0.99 * tipping]), engine=engine)
    assert result.isolators.axial_min[1] == pytest.approx(0.01 * 15 * G, rel=1e-4)
    assert result.isolators.uplift[1] == 0
    with pytest.raises(om.ConvergenceError):
        model.run(om.Static(fx=[0, 1.01 * tipping]), engine=engine)


def test_a_column_of_two_frames_counts_once(engine):
    frames = [
        om.Frame(name=str(n), origin=origin, angle=angle, bays=[5], columns="column", beams="")
        for n, (origin, angle) in enumerate([([0, 0], 0), ([0, 5], 0), ([0, 0], 90), ([5, 0], 90)])
    ]
    level = om.Level(name="1", elevation=3, mass=40, center=[2.5, 2.5], size=[5, 5])
    model = om.Model(units=SI, **CONCRETE, vertical=True, levels=[level], planes=frames)
    assert model.run(om.Modal(), engine=engine).periods[-1] == pytest.approx(
        math.tau * math.sqrt(10 / (25e6 * 0.2 / 3)), rel=1e-6
    )


LAWS = {
    ("statespace", None): lambda s, mu: math.tan(math.asin(s) + math.atan(mu)),
    ("opensees", "link"): lambda s, mu: math.tan(math.asin(s)) + mu,
    ("opensees", "singleFPBearing"): lambda s, mu: (s + mu) / (1 - s * (s + mu)),
}


@pytest.mark.parametrize(("solver", "element"), LAWS)
def test_each_pendulum_meets_its_own_sliding_force_and_rises(solver, element):
    model = block(SEATED | {"axial_stiffness": 1e6}, vertical={"pendulum_element": element})
    thrown = om.History(
        initial=[om.InitialState(level="slab", ux=0.5, vx=1.0)], duration=0.1, dt=0.01, substeps=20
    )
    result = model.run(thrown, engine=solver)
    last, bearing = result.series().iloc[-1], result.series("isolators").iloc[-1]
    moved = bearing["ux"][1]
    # The link stretches by 3e-5 of its length, and the contact by a millimetre.
    assert bearing["fx"][1] / bearing["axial"][1] == pytest.approx(
        LAWS[solver, element](moved / 2, 0.06), rel=1e-4
    )
    assert last["uz"]["slab"] == pytest.approx(2 - math.sqrt(4 - moved**2), abs=2e-4)


@pytest.mark.slow
def test_the_default_pendulums_agree_out_to_three_tenths_of_the_radius():
    model = om.load(EXAMPLES / "moat.toml")
    model = model.replace(stops=[], bearings={"pendulum": model.bearings["pendulum"].replace(radius=1.0)})
    for result in assert_engines_agree(model, model.analysis().replace(scale=2.05)):
        assert result.isolators.displacement.max() > 0.3


@pytest.mark.slow
@pytest.mark.parametrize(("name", "events"), [("lifting", "openings"), ("moat", "impacts")])
def test_the_shipped_examples_lift_or_strike_and_agree(name, events):
    for result in assert_engines_agree(om.load(EXAMPLES / f"{name}.toml"), "elcentro"):
        assert len(getattr(result, events)) > 3
        assert result.energy.error < 0.01


def test_the_compound_pendulum_meets_its_own_sliding_force():
    model = block(SEATED | {"axial_stiffness": 1e6}, vertical=True)
    thrown = om.History(initial=[om.InitialState(level="slab", vx=1.8)], duration=0.4, dt=0.01, substeps=10)
    bearing = model.run(thrown).series("isolators").iloc[-1]
    sine = bearing["ux"][1] / 2
    curved = sine / math.sqrt(2)
    own = math.tan(math.asin(sine - curved)) + LAWS["opensees", "singleFPBearing"](curved, 0.06)
    assert bearing["fx"][1] / bearing["axial"][1] == pytest.approx(own, rel=1e-4)
    # What is left of its error is 0.134 s³ and μ²·s·0.29, with terms in s⁵ that add a tenth to them here.
    left = 0.134 * sine**3 + 0.29 * 0.06**2 * sine
    assert LAWS["statespace", None](sine, 0.06) - own == pytest.approx(left, rel=0.25)


def test_period_of_a_wide_swing(engine):
    model = block(SEATED | {"friction": 0.0, "axial_stiffness": 5e6}, vertical=True)
    result = model.run(
        om.History(initial=[om.InitialState(level="slab", ux=1.0)], duration=1.0, dt=0.01), engine=engine
    )
    quarter = np.interp(0, -result.series()["ux"]["slab"], result.time)
    # The contact's give of 0.2 mm lengthens the pendulum by 1e-4.
    assert quarter == pytest.approx(math.sqrt(2 / G) * ellipk(math.sin(math.pi / 12) ** 2), rel=3e-4)
    assert result.energy.error < 0.01


def test_free_flight_when_the_ground_drops(engine):
    model = block(
        {"type": "flat_slider", "friction": 0.1, "axial_stiffness": 1e8, "axial_damping": 0.5}, vertical=True
    )
    result = model.run(om.History(z=motion([-2 * G] * 11, 0.01)), engine=engine)
    # The contact holds on for the millisecond that it takes to unload, which is 1 % of the flight at most.
    assert result.isolators.uplift[1] == pytest.approx(G * 0.1**2 / 2, rel=0.01)
    assert result.isolators.axial_min[1] == pytest.approx(0, abs=1e-6)
    assert result.levels.az["slab"] == pytest.approx(G, rel=1e-3)
    assert result.openings.end.tolist() == pytest.approx([0.1])


def test_friction_falls_with_pressure(engine):
    friction = {
        "slow": 0.08,
        "fast": 0.08,
        "rate": 0,
        "pressure_exponent": 1 / 3,
        "reference_load": WEIGHT / 8,
    }
    model = block(SEATED | {"geometry": "shallow", "friction": friction}, vertical=True)
    pressing = om.History(z=motion([0, *[G] * 40], 0.025), x=motion([0, *[-3] * 40], 0.025))
    series = model.run(pressing, engine=engine).series("isolators").iloc[-1]
    sliding = series["fx"][1] - WEIGHT * series["ux"][1] / 2
    assert sliding == pytest.approx(0.08 * (WEIGHT / 8) ** (1 / 3) * series["axial"][1] ** (2 / 3), rel=1e-4)


SPRINGS = [
    plane.replace(vertical=[4e5], rocking=2e6, origin=origin)
    for plane, origin in zip(eccentric().planes, ([4, 0], [4, 6], [0, 3], [8, 3]), strict=True)
]
RUBBER = LEAD | {"axial_stiffness": 4e5, "axial_damping": 0.05, "rotational_stiffness": 500}
GRID = CONCRETE | {"planes": [], "grid": om.Grid(x=[0, 8], y=[0, 6], columns="column", beams="beam")}
MODELS = {
    "springs on pendulums": lambda: eccentric(SEATED, planes=SPRINGS, vertical=True),
    "grid on inverted dishes": lambda: eccentric(SEATED | {"dish": "down"}, **GRID, vertical=True),
    "base beams on rubber": lambda: eccentric(RUBBER, **GRID, vertical={"base_beams": "beam"}),
    "heave alone": lambda: eccentric(
        SEATED, **GRID, vertical={"rocking": False, "pendulum_element": "singleFPBearing"}
    ),
    "mid-storey": lambda: eccentric(RUBBER, **GRID).replace(
        vertical=True,
        levels=[
            om.Level(name=n, elevation=z, mass=60, center=[4.5, 3], size=[8, 6])
            for n, z in (("1", 3), ("base", 3.8), ("2", 7))
        ],
    ),
}


@pytest.mark.parametrize(
    "kind", [pytest.param(kind, marks=[pytest.mark.slow] * (n > 0)) for n, kind in enumerate(MODELS)]
)
def test_engines_agree_under_three_components(kind):
    history = el_centro(2.4, z="osmodel:elcentro-up")
    for result in assert_engines_agree(MODELS[kind](), om.Modal(), om.Static(), history):
        assert result.energy.error < 0.01


def test_a_shallow_pendulum_warns_that_it_ignores_its_real_load():
    with pytest.warns(om.OsmodelWarning, match="pushes back with its static load"):
        block(SEATED | {"geometry": "shallow"}, vertical=True).run(om.Modal(), engine="statespace")


def spine(name, origin, angle):
    return om.Springs(name=name, origin=origin, angle=angle, stiffness=[1e5], vertical=[1e7], rocking=1e8)


@pytest.mark.parametrize("angle", [90, 60])
def test_all_the_overturning_of_planes_of_springs_reaches_the_bearings(engine, angle):
    planes = [spine("A", [4, 0], 0), spine("B", [4, 6], 0), spine("C", [0, 3], angle), spine("D", [8, 3], 90)]
    rubber = {"type": "elastomeric", "stiffness": 500, "axial_stiffness": 1e6}
    model = eccentric(rubber).replace(planes=planes, vertical={"offset_moments": False})
    still, pushed = (
        model.run(om.Static(fx=[0, force]), engine=engine).isolators.axial_max for force in (0, 100)
    )
    assert (pushed - still) @ np.array(CORNERS)[:, 0] == pytest.approx(100 * 3)


def test_a_plane_of_springs_across_a_base_beam_is_refused():
    frames = [om.Frame(name=str(y), origin=[0, y], bays=[8], columns="column", beams="beam") for y in (0, 6)]
    planes = [*frames, spine("C", [0, 0], 90), spine("D", [8, 0], 90)]
    model = eccentric(LEAD | {"axial_stiffness": 1e6}, **CONCRETE)
    with pytest.raises(om.ModelError, match="stands across the base beam"):
        model.replace(planes=planes, vertical={"base_beams": "beam"}).run(om.Modal(), engine="statespace")


def test_axially_rigid_columns_leave_the_long_modes_exact():
    levels = [om.Level(name=str(n), elevation=3 * n, mass=50, center=[3.2, 0]) for n in range(3)]
    rubber = {"type": "elastomeric", "stiffness": 600, "axial_stiffness": 1e6}
    isolators = [om.Isolators(bearing="it", below="0", at="columns")]
    model = portal(base="pinned", levels=levels, vertical=True, bearings={"it": rubber}, isolators=isolators)
    assert_engines_agree(model, om.Modal())
