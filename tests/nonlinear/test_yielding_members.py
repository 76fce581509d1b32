"""Static loads and histories on members that yield, and what each engine says of them."""

import math

import pytest
from buildings import LEAD, PENDULUM, G, assert_engines_agree
from yielding_models import EI, SQUARE, E, building, cantilever, frame, hinged, reinforced

import osmodel as om

QUAKE = om.History(x="osmodel:elcentro-180", duration=3)
LEANING = [om.Members(match="*", p_delta=True)]


def test_hinges_that_hold_are_elastic_members():
    loads = [om.MemberLoad(on="*beam*", uniform=10), om.MemberLoad(on="*beam*", point=40, at=1.5)]
    changes = [
        om.Members(match="*column 2", release="start"),
        om.Members(match="*beam*", rigid_ends=[0.2, 0.3]),
    ]
    model = frame(hinged(1e4), hinged(1e4), loads=loads, members=changes)
    model = model.replace(planes=[model.planes[0].replace(shear=True)])
    result, _ = assert_engines_agree(model, om.Modal(), om.Static(fx=[50], dead=1), QUAKE)
    assert result.hinges.ductility.max() < 1
    assert not result.warnings


def test_a_hinge_dissipates_what_a_kick_brings():
    model = cantilever(hinged(150, hardening=1e-6), damping=om.Damping(ratio=0))
    kick = om.History(initial=[om.InitialState(level="1", vx=0.5)], duration=0.5, dt=0.001, substeps=1)
    with pytest.warns(om.OsmodelWarning, match="Members yield: 'A/1/column 1'"):
        result = model.run(kick)
    brought, force = 20 * 0.5**2 / 2, 150 / 3
    give = force * 3**3 / (3 * EI)
    lost = brought - force * give / 2
    # One step of 1 ms straddles the yield point.
    assert result.levels.ux["1"] == pytest.approx(give + lost / force, rel=1e-3)
    assert result.energy.devices["A/1/column 1"][-1] == pytest.approx(lost, rel=1e-3)
    assert result.hinges.plastic_rotation.iloc[0] == pytest.approx(lost / 150, rel=1e-3)
    assert result.energy.error < 1e-3


def test_a_hinged_column_with_p_delta_is_a_bilinear_storey():
    stiffness, softer = 3 * EI / 27, 1 / (1 + 0.25 * 9 * (1 / 0.02 - 1) / 9)
    springs = om.Springs(name="A", stiffness=[stiffness], yield_force=[40], hardening=softer)
    with pytest.warns(om.OsmodelWarning, match="Members yield"):
        ours = cantilever(hinged(120, hardening=0.02), members=LEANING).run(QUAKE)
    theirs = building({}, [springs], p_delta=True).run(QUAKE, engine="statespace")
    # The cross-check's tolerance on a nonlinear displacement.
    assert ours.levels.ux["1"] == pytest.approx(theirs.levels.ux["1"], rel=0.015)
    assert ours.energy.dissipated[-1] == pytest.approx(theirs.energy.dissipated[-1], rel=0.03)
    assert ours.energy.error < 0.005


def test_p_delta_amplifies_a_static_sway():
    model = cantilever({}, mass=300, members=LEANING)
    assert model.run(om.Static(fx=[10], dead=1)).levels.ux["1"] == pytest.approx(10 / (3 * EI / 27 - 100 * G))
    with pytest.warns(om.OsmodelWarning, match="feel no weight"):
        model.run(om.Static(fx=[10]))
    with pytest.warns(om.OsmodelWarning, match="leave out the P-delta"):
        model.run(om.Modal())


def test_loads_beyond_the_strength_are_refused():
    with pytest.raises(om.ConvergenceError, match="beyond 48% of the static loads"):
        cantilever(hinged(150, hardening=1e-9), members=LEANING).run(om.Static(fx=[100], dead=1))


@pytest.mark.parametrize(
    "model",
    [cantilever(reinforced()), cantilever({"hinges": {"moment": 1}}), cantilever({}, members=LEANING)],
)
def test_the_state_space_engine_refuses_by_name(model):
    with pytest.raises(om.UnsupportedError, match="A/1/column 1"):
        model.run(om.Modal(), engine="statespace")


def test_a_stated_stiffness_survives_saving(tmp_path):
    model = om.load(cantilever(reinforced() | {"cracked": 1}).save(tmp_path / "model.toml"))
    period = math.tau * math.sqrt(20 * 27 / (3 * EI))
    assert model.run(om.Modal(), engine="statespace").periods[0] == pytest.approx(period)


@pytest.mark.filterwarnings("ignore:Members yield")
@pytest.mark.parametrize(
    ("section", "cause"),
    [(hinged(100), "Members yield: 'A/1/column 1'"), (reinforced() | {"cracked": 1}, "as they crack")],
)
def test_the_cross_check_gives_the_cause(section, cause, tmp_path):
    check = om.cross_check(
        cantilever(section, analyses=[om.Static(fx=[40], dead=1), om.Pushover(displacement=0.01, steps=2)])
    )
    assert not check.agree
    assert cause in check.verdict
    assert "no pushover" in check.verdict
    assert "Likely cause" in check.report(tmp_path / "check.html").read_text()


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Members")
def test_a_fibre_frame_is_the_same_in_newtons_and_millimetres():
    def model(force, length):
        stress = force / length**2
        fibres = {
            "concrete": {"strength": 28e3 * stress},
            "steel": {"strength": 420e3 * stress, "E": 2e8 * stress},
            "cover": 0.05 * length,
            "bar_diameter": 0.02 * length,
            "bars": [3, 3],
        }
        return building(
            {"it": {"material": "concrete", "b": 0.4 * length, "h": 0.4 * length, "fibres": fibres}},
            [om.Frame(name="A", bays=[6 * length], columns="it", beams="it")],
            units={"force": "kN", "length": "m"} if length == 1 else {"force": "N", "length": "mm"},
            materials={"concrete": {"E": 25e6 * stress}},
            levels=[om.Level(name="1", elevation=3 * length, weight=600 * force)],
        )

    for analysis in (
        lambda _: QUAKE.replace(scale=2, substeps=2),
        lambda size: om.Pushover(displacement=0.06 * size),
    ):
        first, second = (model(size, size).run(analysis(size)) for size in (1, 1000))
        assert first.hinges.ductility.max() > 2
        assert list(second.hinges.ductility) == pytest.approx(list(first.hinges.ductility), rel=1e-3)


def crossing(section):
    planes = [
        om.Frame(name=name, angle=angle, bays=[], columns="it", beams="")
        for name, angle in (("A", 0), ("B", 90))
    ]
    return cantilever(section).replace(planes=planes)


def under_isolators(section):
    levels = [om.Level(name="1", elevation=3, mass=5), om.Level(name="deck", elevation=3, mass=50)]
    isolators = [om.Isolators(bearing="it", below="deck", at=[[0, 0]])]
    return cantilever(section, levels=levels, bearings={"it": LEAD}, isolators=isolators)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (cantilever(hinged(1, hinge_length=1)), "at most 0.5"),
        (crossing(reinforced()), "one column in two frames"),
        (under_isolators(reinforced()), "vertical = true"),
        (
            cantilever(reinforced()).replace(
                planes=[om.Frame(name="A", bays=[], columns="it", beams="", axial=False)]
            ),
            "must stretch",
        ),
        (
            building(
                {"it": SQUARE | {"b": 0.3} | hinged(1)},
                [],
                grid=om.Grid(x=[0], y=[0], columns="it", beams=""),
            ),
            "moment_minor",
        ),
    ],
)
def test_members_that_would_mislead_are_refused(model, message):
    with pytest.raises(om.ModelError, match=message):
        model.run(om.Modal())


def test_p_delta_is_not_counted_twice():
    with pytest.raises(om.ModelError, match="already counts"):
        cantilever({}, members=LEANING, p_delta=True)


def test_a_pinned_column_of_a_grid_that_can_yield_is_pinned_both_ways():
    level = om.Level(name="1", elevation=3, mass=20, center=[2, 2], size=[4, 4])
    sections = {"column": SQUARE | hinged(1e4), "beam": SQUARE | {"h": 10}}
    grid = om.Grid(x=[0, 4], y=[0, 4], columns="column", beams="beam", base="pinned")
    result = building(sections, [], levels=[level], grid=grid, planar=False).run(
        om.Static(fx=[100], fy=[100])
    )
    bending, stretching = 100 * 3**3 / (4 * 3 * EI), 100 * 3**2 / (4 * 2**2 * E * 0.5**2 / 3)
    # The beams are 8,000 times stiffer than the columns, and not quite rigid.
    assert list(result.levels.loc["1", ["ux", "uy"]]) == pytest.approx([bending + stretching] * 2, rel=1e-3)


def test_loads_on_beams_that_yield_warn_under_vertical_behaviour():
    model = frame({}, hinged(120), loads=[om.MemberLoad(on="*beam*", uniform=10)], vertical=True)
    with pytest.warns(om.OsmodelWarning, match="'A/1/beam 1' will yield as if unloaded"):
        model.run(om.Modal(), engine="statespace")


def test_hinges_that_hold_leave_the_energy_of_rising_pendulums_alone():
    levels = [om.Level(name=str(n), elevation=3 * n, mass=40, center=[3, 0]) for n in range(2)]
    bearings = {"it": PENDULUM | {"radius": 1, "axial_stiffness": 1e6, "axial_damping": 0.05}}
    isolators = [om.Isolators(bearing="it", below="0", at="columns")]
    kick = om.History(
        initial=[om.InitialState(level=n, vx=0.9) for n in "01"], duration=0.4, dt=0.01, substeps=10
    )
    elastic, can_yield = (
        frame(column, {}, levels=levels, vertical=True, bearings=bearings, isolators=isolators)
        .run(kick)
        .energy
        for column in ({}, hinged(1e5))
    )
    assert can_yield.error == pytest.approx(elastic.error, abs=1e-6)
