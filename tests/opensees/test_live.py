"""A model built in the caller's own domain."""

import math
import runpy
from pathlib import Path
from random import Random

import numpy as np
import pytest
from buildings import (
    CONCRETE,
    CORNERS,
    LEAD,
    PENDULUM,
    SI,
    G,
    block,
    eccentric,
    el_centro,
    oscillator,
    portal,
)
from random_buildings import Architect

import osmodel as om
from osmodel.opensees import build

SHALLOW = PENDULUM | {"geometry": "shallow"}
DAMPER = {"name": "d", "type": "viscous", "between": ["ground", "1"], "coefficient": 90, "exponent": 0.5}


def grid_on(bearing):
    return om.Model(
        units=SI,
        **CONCRETE,
        levels=[
            om.Level(name=n, elevation=z, mass=60, center=[4, 3], size=[8, 6])
            for n, z in (("0", 0), ("1", 3))
        ],
        grid=om.Grid(x=[0, 8], y=[0, 6], columns="column", beams="beam"),
        bearings={"it": bearing},
        isolators=[{"bearing": "it", "below": "0", "at": CORNERS}],
    )


def own_spring(ops, tag=1):
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for node in (tag, tag + 1):
        ops.node(node, 50.0, 0.0, 0.0)
        ops.fix(node, int(node == tag), 1, 1, 1, 1, 1)
    ops.uniaxialMaterial("Elastic", tag, 1.0)
    ops.element("zeroLength", tag, tag, tag + 1, "-mat", tag, "-dir", 1)


def test_tags_by_name_and_by_place(ops):
    built = build(grid_on(SHALLOW), first_tag=101)
    assert min(ops.getNodeTags()) == min(ops.getEleTags()) == 101
    assert ops.nodeCoord(built.levels["1"]) == [4, 3, 3]
    column = built.members["grid/1/column 2-2"]
    assert built.column_at("1", 8, 6) == column
    assert ops.eleNodes(column) == [built.node_at("0", 8, 6), built.nodes["grid/1/joint 2-2"]]
    assert len(built.members.matching("grid/1/beam *")) == 4
    assert built.isolator_at(8, 0) is built.isolators[2]
    assert built.isolators[2].nodes == (built.node_at("ground", 8, 0), built.node_at("0", 8, 0))
    assert "roof" not in built.levels
    tag = built.new_tag("node")
    ops.node(tag + 1, 0.0, 0.0, 9.0)
    assert (tag, built.new_tag("node")) == (sorted(ops.getNodeTags())[-2] + 1, tag + 2)
    for wrong, message in [
        (lambda: built.levels[1], "write '1'"),
        (lambda: built.members["grid/1/colum 2-2"], "Did you mean 'grid/1/column 2-2'"),
        (lambda: built.members.matching("A/*"), "No member is named like"),
        (lambda: built.isolators[0], "from 1 to 4"),
        (lambda: built.isolators[1].element, "side by side"),
        (lambda: built.dampers["d"], "None is defined"),
        (lambda: built.column_at("1", 7, 6), r"nearest is at \(8, 6\)"),
        (lambda: built.new_tag("nodes"), "Did you mean 'node'"),
        (lambda: built.set_up_history(), "Give an osmodel.History"),
    ]:
        with pytest.raises(om.InputError, match=message):
            wrong()


@pytest.mark.parametrize(("displacement", "friction"), [(None, 0.0), (0.1, 0.06 / 0.1)])
def test_eigen_sees_linear_bearings(ops, displacement, friction):
    built = build(block(PENDULUM), devices="linear", displacement=displacement)
    assert built.periods() == pytest.approx([math.tau / math.sqrt(G * (1 / 2.0 + friction))])


def test_eigen_on_real_bearings_warns_that_they_are_stuck(ops):
    with pytest.warns(om.OsmodelWarning, match="stuck"):
        periods = build(block(LEAD)).periods()
    assert periods == pytest.approx([math.tau * math.sqrt(100 / (400 + 30 / 0.01))])


@pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")
@pytest.mark.parametrize("seed", [5, 6, 91, 113])
def test_periods_are_right_where_eigen_invents_or_loses_modes(ops, seed):
    model = Architect(Random(seed)).building(nonlinear=False)
    expected = model.run(om.Modal(), engine="statespace").periods
    assert build(model, devices="linear").periods() == pytest.approx(expected)


def test_shapes_of_other_modes_are_warned_of(ops, monkeypatch):
    built = build(oscillator(1.0, 0.0))
    monkeypatch.setattr(ops, "eigen", lambda *words: [30.0])
    with pytest.warns(om.OsmodelWarning, match="eigen found other modes"):
        assert built.periods() == pytest.approx([1.0])


def test_periods_take_in_what_was_added_and_refuse_a_loose_node(ops):
    built = build(oscillator(1.0, 0.0, mass=10))
    ops.mass(built.levels["top"], 40.0, *[0.0] * 5)
    assert built.periods() == pytest.approx([2.0])
    ops.node(built.new_tag("node"), 0.0, 0.0, 9.0)
    with pytest.raises(om.AnalysisError, match="nodes are held"):
        built.periods()


@pytest.mark.filterwarnings("ignore:eigen sees real devices")
def test_periods_leave_a_later_history_as_it_was(ops):
    ends = []
    for asks in (False, True):
        built = build(eccentric(PENDULUM, analyses=[el_centro(1.0, substeps=2)]), wipe=True)
        if asks:
            built.periods()
        assert ops.analyze(*built.set_up_history()) == 0
        ends.append(ops.nodeDisp(built.levels["1"]))
    assert ends[1] == pytest.approx(ends[0], rel=1e-9)


def test_an_added_stiff_stop_converges_in_a_history(ops):
    built = build(oscillator(1.0, 0.0))
    wall, gap = built.new_tag("node"), built.new_tag("uniaxialMaterial")
    ops.node(wall, 0.0, 0.0, 3.0)
    ops.fix(wall, *[1] * 6)
    ops.uniaxialMaterial("ElasticPPGap", gap, 1e7, 1e9, 0.05)
    ops.element("zeroLength", built.new_tag("element"), wall, built.levels["top"], "-mat", gap, "-dir", 1)
    thrown = om.History(initial=[om.InitialState(level="top", vx=1.0)], duration=0.3, dt=0.01, substeps=1)
    steps, dt = built.set_up_history(thrown)
    reached = [(ops.analyze(1, dt), ops.nodeDisp(built.levels["top"], 1)) for _ in range(steps)]
    assert max(reached) == pytest.approx((0, 0.05), abs=0.002)
    assert min(reached)[0] == 0


def test_own_loads_with_the_habitual_tags_slide_the_bearings(ops):
    built, weight = build(block(SHALLOW)), 100 * G
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(built.levels["slab"], 0.1 * weight, 0, 0, 0, 0, 0)
    assert ops.analyze(built.set_up_static(steps=20)) == 0
    assert built.isolators[1].force() == pytest.approx((0.1 * weight, 0))
    assert built.isolators[1].deformation() == pytest.approx(((0.1 - 0.06) * 2.0, 0))


def test_an_added_element_that_yields_is_iterated_on(ops):
    built, stiffness = build(oscillator(1.0, 0.05)), 10 * math.tau**2
    anchor, steel = built.new_tag("node"), built.new_tag("uniaxialMaterial")
    ops.node(anchor, 0.0, 0.0, 3.0)
    ops.fix(anchor, *[1] * 6)
    ops.uniaxialMaterial("ElasticPP", steel, 1000.0, 0.004)
    ops.element("zeroLength", built.new_tag("element"), anchor, built.levels["top"], "-mat", steel, "-dir", 1)
    assert ops.analyze(built.set_up_static(om.Static(fx=[10]))) == 0
    assert ops.nodeDisp(built.levels["top"], 1) == pytest.approx((10 - 4) / stiffness)


def test_a_history_follows_the_other_engine(ops):
    start = [om.InitialState(level="1", ux=0.001)]
    model = eccentric(SHALLOW, analyses=[el_centro(2.5, scale=2, initial=start)])
    built = build(model, first_tag=500)
    steps, dt = built.set_up_history(substeps=4)
    assert (steps, dt) == (1000, 0.0025)
    assert ops.nodeDisp(built.levels["1"], 1) == pytest.approx(0.001)
    assert ops.analyze(steps, dt) == 0
    expected = model.run(engine="statespace").series("isolators")
    # The cross-check's tolerance on a sliding building's displacements.
    assert built.isolators[1].deformation() == pytest.approx(
        (expected["ux"][1].iloc[-1], expected["uy"][1].iloc[-1]), abs=0.015 * expected["ux"][1].abs().max()
    )
    with pytest.raises(om.InputError, match="already on this building"):
        built.set_up_history(substeps=4)


@pytest.mark.parametrize(("damped", "left"), [(True, math.exp(-math.tau * 0.05)), (False, 1.0)])
def test_damping_can_be_left_out(ops, damped, left):
    built = build(oscillator(1.0, 0.05), damped=damped)
    release = om.History(initial=[om.InitialState(level="top", ux=1.0)], duration=1.0, dt=0.01)
    assert ops.analyze(*built.set_up_history(release)) == 0
    # The damped period is 0.13 % longer than the second that has passed.
    assert ops.nodeDisp(built.levels["top"], 1) == pytest.approx(left, rel=2e-3)


def test_gravity_is_held_through_a_history(ops):
    built = build(portal(axial=True))
    assert ops.analyze(built.set_up_static(om.Static(dead=1))) == 0
    still = om.History(forces=[om.ForceHistory(level="1", values=[0, 0, 0], dt=0.5)], substeps=1)
    assert ops.analyze(*built.set_up_history(still)) == 0
    assert ops.eleForce(built.column_at("1", 0), 3) == pytest.approx(20 * G / 2)


def test_a_viscous_damper_never_resists_a_static_push(ops):
    model = portal(dampers=[DAMPER], analyses=[om.Static(fx=[10])])
    with pytest.raises(om.InputError, match='devices="static"'):
        build(model).set_up_static("static")
    built = build(model, devices="static", wipe=True)
    assert ops.analyze(built.set_up_static("static", steps=2)) == 0
    assert ops.nodeDisp(built.levels["1"], 1) == pytest.approx(model.run(engine="statespace").levels.ux["1"])
    with pytest.raises(om.InputError, match='devices="real"'):
        built.set_up_history(el_centro())


def test_the_callers_domain_is_never_wiped_or_doubled_unasked(ops):
    own_spring(ops)
    model = block(LEAD)
    for keys in ({}, {"first_tag": 2}):
        with pytest.raises(om.InputError, match="already holds 2 nodes and 1 elements"):
            build(model, **keys)
    assert ops.getNodeTags() == [1, 2]
    built = build(model, first_tag=100)
    with pytest.raises(om.InputError, match="there twice"):
        build(model, first_tag=200)
    assert ops.getEleTags() == [1, built.isolators[1].element]
    ops.wipe()
    with pytest.raises(om.InputError, match="no longer"):
        built.set_up_static()


def test_a_taken_material_tag_stops_before_any_node(ops):
    ops.uniaxialMaterial("Elastic", 1, 1.0)
    with pytest.raises(om.EngineError, match="first_tag"):
        build(block(LEAD))
    assert ops.getNodeTags() == []


def test_the_sliders_gravity_never_freezes_the_callers_loads(ops):
    own_spring(ops)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    with pytest.raises(om.InputError, match="gravity=False"):
        build(block(PENDULUM), first_tag=10)
    built = build(block(PENDULUM), first_tag=10, gravity=False)
    ((head, weight),) = built.weights.items()
    ops.load(head, 0, 0, -weight, 0, 0, 0)
    assert ops.analyze(built.set_up_static(steps=1)) == 0
    assert ops.eleResponse(built.isolators[1].element, "basicForce")[0] == pytest.approx(-100 * G)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"devices": "lineal"}, "Did you mean 'linear'"),
        ({"displacement": 0.1}, 'devices="linear"'),
        ({"devices": "linear", "displacement": -1}, "displacement"),
        ({"first_tag": 0}, "first_tag"),
    ],
)
def test_wrong_options(keys, message):
    with pytest.raises(om.InputError, match=message):
        build(block(LEAD), **keys)


@pytest.mark.slow
def test_opsvis_draws_it(ops):
    import matplotlib.pyplot as plt
    import opsvis

    built = build(grid_on(SHALLOW))
    assert len(opsvis.plot_model().lines) >= len(built.members)
    assert ops.analyze(built.set_up_static(om.Static(fx=[0, 120]), steps=10)) == 0
    _, axes = opsvis.plot_defo(sfac=1.0)
    reach = max(np.max(line.get_data_3d()[0]) for line in axes.lines)
    assert reach == pytest.approx(8 + ops.nodeDisp(built.levels["1"], 1), abs=1e-3)
    build(grid_on(SHALLOW), devices="linear", wipe=True).periods(modes=3)
    opsvis.plot_mode_shape(1)
    assert len(plt.gca().lines) >= 2 * len(built.members)
    plt.close("all")


@pytest.mark.slow
def test_the_example_runs(ops, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    found = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "own_opensees_script.py"))
    assert found["peaks"]["with the damper"] < found["peaks"]["as built"]
    assert len(list(tmp_path.glob("*.png"))) == 1


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")
def test_a_building_that_lifts_and_strikes_moves_as_in_the_engine(ops):
    model = om.load(Path(__file__).parents[2] / "examples" / "moat.toml")
    push = om.Motion(values=[0, 9, 9, 9, 0, 0], dt=0.06, units="m/s2")
    history = om.History(x=push, z=push.replace(values=[0, 0, -12, 0]), substeps=30)
    built = om.opensees.build(model)
    steps, dt = built.set_up_history(history)
    start = ops.nodeDisp(built.levels["roof"], 1)
    assert ops.analyze(steps, dt) == 0
    result = model.run(history)
    assert len(result.impacts)
    assert len(result.openings)
    # The same commands, so only round-off separates them.
    moved = ops.nodeDisp(built.levels["roof"], 1) - start
    assert moved == pytest.approx(result.series()["ux"]["roof"].iloc[-1], rel=1e-7)


@pytest.mark.filterwarnings("ignore:Bearing 'it' is shallow")
def test_the_force_of_a_slider_whose_dish_faces_down(ops):
    built = build(block(SHALLOW | {"dish": "down", "axial_stiffness": 1e6}, vertical=True))
    assert ops.analyze(built.set_up_static(om.Static(fx=[98]), steps=20)) == 0
    assert built.isolators[1].force() == pytest.approx((98, 0))


@pytest.mark.filterwarnings("ignore:This history runs on linear springs")
def test_sliders_as_springs_swing_from_where_they_are_let_go(ops):
    built, omega = build(block(PENDULUM), devices="linear"), math.sqrt(G / 2.0)
    release = om.History(initial=[om.InitialState(level="slab", ux=0.1)], duration=1, dt=0.01, substeps=1)
    assert ops.analyze(*built.set_up_history(release)) == 0
    # Newmark's period is too long by (ω·dt)²/12, which is 4e-5.
    assert built.isolators[1].deformation()[0] == pytest.approx(0.1 * math.cos(omega), rel=2e-4)


@pytest.mark.parametrize("element", ["compound", "singleFPBearing_no_rise"])
def test_a_pendulum_that_cannot_be_placed_on_its_dish_is_refused(ops, element):
    built = build(block(PENDULUM | {"axial_stiffness": 1e6}, vertical={"pendulum_element": element}))
    release = om.History(initial=[om.InitialState(level="slab", ux=0.3)], duration=1, dt=0.01, substeps=10)
    with pytest.raises(om.UnsupportedError, match='pendulum_element = "link"'):
        built.set_up_history(release)
