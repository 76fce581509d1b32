"""Places where two features of a model meet, each against statics or an equivalent model."""

import math

import numpy as np
import pytest
from buildings import CONCRETE, LEAD, PENDULUM, SI, G, assert_engines_agree

import osmodel as om
from osmodel.mesh.build import build_mesh
from osmodel.mesh.gravity import tributary

pytestmark = pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")
RUBBER = {"type": "elastomeric", "stiffness": 500, "axial_stiffness": 5e5}
SOIL = {"vertical": 1e5, "rocking": 1e5}
GRID = om.Grid(x=[0, 4], y=[0, 4], columns="column", beams="beam")


def levels(*elevations, **keys):
    given = {"weight": 300, "center": [2, 2], "size": [4, 4]} | keys
    return [om.Level(name=str(n), elevation=z, **given) for n, z in enumerate(elevations)]


def frame(name, **keys):
    return om.Frame(name=name, **{"bays": [4], "columns": "column", "beams": "beam"} | keys)


def wall(name, **keys):
    return om.Wall(name=name, material="concrete", length=4, thickness=0.3, **keys)


def box(along_x=None, along_y=None):
    return [
        *(frame(f"X{at}", origin=[0, at], **along_x or {}) for at in (0, 4)),
        *(frame(f"Y{at}", origin=[at, 0], angle=90, **along_y or {}) for at in (0, 4)),
    ]


def on(bearing, below="0", at="columns"):
    return {"bearings": {"it": bearing}, "isolators": [{"bearing": "it", "below": below, "at": at}]}


def building(**keys):
    return om.Model(units=SI, **CONCRETE, **{"vertical": True} | keys)


def warnings_of(model):
    return " ".join(model.run(om.Modal(), engine="statespace").warnings)


@pytest.mark.parametrize("turn", range(5, 90, 7))
@pytest.mark.parametrize("outlined", [True, False])
def test_tributary_areas_of_a_turned_plan(turn, outlined):
    def at(x, y):
        point = complex(x, y) * np.exp(1j * math.radians(turn))
        return np.round([point.real, point.imag], 15 if outlined else 3).tolist()

    planes = [frame(f"X{y}", origin=at(0, y), angle=turn, bays=[6, 6]) for y in (0, 5, 10)]
    planes += [frame(f"Y{x}", origin=at(x, 0), angle=turn + 90, bays=[5, 5]) for x in (0, 6, 12)]
    plan = {"outline": [at(0, 0), at(12, 0), at(12, 10), at(0, 10)]} if outlined else {"inertia": 600}
    model = building(levels=levels(3, center=at(6, 5), size=None, **plan), planes=planes, vertical=False)
    # Without an outline the origins are given to the millimetre.
    expected = pytest.approx(np.outer([2.5, 5, 2.5], [3, 6, 3]).ravel(), rel=1e-9 if outlined else 2e-3)
    assert tributary(build_mesh(model), 0).areas == expected


@pytest.mark.parametrize("base", ["fixed", SOIL])
def test_parallel_frames_on_one_line_keep_their_columns_and_footings(engine, base):
    def sway(planes, force):
        model = building(planar=True, levels=levels(3, 6, center=[2, 0]), planes=planes)
        return model.run(om.Static(fx=[0, force]), engine=engine).levels.ux["1"]

    twins = [frame(name, base=base) for name in "AB"]
    assert sway(twins, 20) == pytest.approx(sway(twins[:1], 10), rel=1e-6)


def test_crossing_frames_rock_on_their_own_footings_and_sink_on_one(engine):
    planes = box({"base": SOIL, "beams": ""}, {"base": SOIL | {"rocking": 2e4}, "beams": ""})
    model = building(levels=levels(3), planes=planes)
    result = model.run(om.Static(fx=[40], fy=[40]), engine=engine)
    bending = 10 * 3**3 / (3 * 25e6 * 0.4 * 0.5**3 / 12)
    assert result.levels.ux["0"] == pytest.approx(bending + 10 * 3**2 / 1e5)
    assert result.levels.uy["0"] == pytest.approx(bending + 10 * 3**2 / 2e4)
    heave = math.tau * math.sqrt(75 / G * (1 / 1e5 + 3 / (25e6 * 0.2)))
    assert np.abs(model.run(om.Modal(), engine=engine).periods / heave - 1).min() < 1e-6


def test_a_column_on_a_footing_in_one_frame_only_is_refused():
    with pytest.raises(om.ModelError, match="only one of them stands on a footing"):
        warnings_of(building(levels=levels(3), planes=box({"base": SOIL})))


def test_crossing_walls_add_their_areas(engine):
    model = building(planar=True, levels=levels(3, center=None), planes=[wall("A"), wall("B", angle=90)])
    heave = math.tau * math.sqrt(300 / G / (25e6 * 2 * 1.2 / 3))
    assert model.run(om.Modal(), engine=engine).periods[-1] == pytest.approx(heave)


def test_frames_that_meet_within_rounding_agree_on_both_engines():
    planes = [p.replace(origin=np.add(p.origin, [0.004, -0.003]).tolist()) if p.angle else p for p in box()]
    assert_engines_agree(building(levels=levels(3, 6), planes=planes), om.Modal())


def test_a_pin_in_a_grid_anchors_no_torsion(engine):
    ends = {"column 2-1": "end", "beam x 1-1": "end", "beam y 2-1": "start"}
    members = [om.Members(match=f"grid/0/{name}", release=end) for name, end in ends.items()]
    model = building(levels=levels(3), grid=GRID, members=members, vertical=False)
    torsion = model.run(om.Static(fx=[50], fy=[50]), engine=engine).members.torsion
    assert torsion[["grid/0/beam x 1-1", "grid/0/beam y 2-1"]].abs().max() < 1e-6


def test_the_weight_on_abutments_does_not_lean_on_the_piers(engine):
    keys = on(RUBBER, "1", [[2, 0]])
    keys["isolators"].append({"bearing": "it", "below": "1", "at": [[-8, 0], [12, 0]], "on_ground": True})
    piers = om.Springs(name="piers", stiffness=[1000])
    model = building(planar=True, levels=levels(4, 4), planes=[piers], p_delta=True, vertical=False, **keys)
    stiffness = 1000 - (300 + 300 / 3) / 4 + 1 / (1 / 500 + 1 / 1000)
    assert model.run(om.Static(fx=[10, 0]), engine=engine).levels.ux["0"] == pytest.approx(10 / stiffness)


def test_the_weight_on_abutments_does_not_reach_a_lower_layer():
    keys = on(RUBBER, "0", [[0, 0], [4, 0]])
    keys["isolators"] += [
        {"bearing": "it", "below": "1", "at": [[2, 0]]},
        {"bearing": "it", "below": "1", "at": [[-8, 0], [12, 0]], "on_ground": True},
    ]
    model = building(planar=True, levels=levels(0, 1), vertical=False, **keys)
    result = model.run(om.Static(fx=[1, 1]), engine="statespace")
    assert list(result.isolators.axial_max) == pytest.approx([200, 200, 100, 100, 100])


def test_springs_take_no_weight_where_they_are_absent(engine):
    podium = om.Springs(name="podium", origin=[8, 0], stiffness=[1e4, 0], vertical=[1e6] * 2, rocking=1e6)
    model = building(planar=True, levels=levels(3, 6, center=None, size=None), planes=[frame("A"), podium])
    axial = model.run(om.Static(), engine=engine).members.axial
    assert axial["A/1/column 1", "end"] + axial["A/1/column 2", "end"] == pytest.approx(300)


def test_linear_and_lead_rubber_mix_under_offset_moments():
    keys = on(RUBBER, at=[[0, 0], [4, 4]])
    keys["bearings"]["lead"] = LEAD | {"axial_stiffness": 5e5}
    keys["isolators"].append({"bearing": "lead", "below": "0", "at": [[4, 0], [0, 4]]})
    assert_engines_agree(building(levels=levels(0, 3), grid=GRID, **keys), om.Static(fx=[50, 50]))


def test_a_planar_model_on_bearings_needs_its_centres():
    keys = {"planar": True, "levels": levels(0, 3, center=None, size=None), **on(RUBBER)}
    assert not warnings_of(building(planes=[frame("A", origin=[-2, 0])], **keys))
    with pytest.raises(om.ModelError, match=r"center: is missing.*\[1, 0\]"):
        warnings_of(building(planes=[frame("A", origin=[-1, 0])], **keys))


def test_a_bearing_on_an_untied_column_is_refused():
    members = [om.Members(match="grid/0/column 1-1", untied=True)]
    with pytest.raises(om.ModelError, match="which is 'untied'"):
        warnings_of(building(levels=levels(3, 3.5), grid=GRID, members=members, **on(RUBBER, "1")))


@pytest.mark.parametrize(("dish", "warns"), [("up", False), ("down", True)])
def test_a_bearing_under_a_single_frame_warns_if_it_has_a_moment(dish, warns):
    slider = PENDULUM | {"axial_stiffness": 5e5, "dish": dish}
    keys = {"planes": box({"bays": [2, 2]}), "vertical": {"base_beams": "beam"}, **on(slider)}
    assert ("straight to the ground" in warnings_of(building(levels=levels(0, 3), **keys))) == warns


def test_overturning_that_the_model_cannot_carry_is_warned_of():
    in_line = on(RUBBER, at=[[0, 2], [4, 2]])
    assert "against rocking about X" in warnings_of(building(levels=levels(0, 3), grid=GRID, **in_line))
    planes = [frame("A"), wall("B", origin=[1, 0], angle=90), wall("C", origin=[3, 0], angle=90)]
    assert "2 m from its centre of mass" in warnings_of(building(levels=levels(3), planes=planes))
    keys = {"vertical": {"base_beams": "beam"}, **on(RUBBER, at=[[0, 0], [4, 0], [0, 4], [4, 4], [2, 2]])}
    model = building(levels=levels(0, 3), grid=GRID, planes=[wall("core", origin=[2, 2])], **keys)
    assert "rocks on its one bearing" in warnings_of(model)


def test_a_slider_climbs_a_column_head_that_tilts_and_opensees_says_that_it_does_not():
    slider = PENDULUM | {"axial_stiffness": 1e9, "geometry": "shallow"}
    keys = {"planes": [frame("A", bays=[], beams="")], **on(slider, "1")}
    model = building(planar=True, levels=levels(3, 3, center=None, size=None), **keys)
    exact, other = (model.run(om.Static(fx=[0, 33]), engine=name) for name in ("statespace", "opensees"))
    offset, rigidity = exact.isolators.ux[1], 25e6 * 0.4 * 0.5**3 / 12
    tilt = (33 * 3**2 / 2 + 300 * offset * 3) / rigidity
    assert exact.levels.uz["1"] == pytest.approx(-tilt * offset, rel=1e-3)
    assert "surface that tilts" in " ".join(other.warnings)


@pytest.mark.parametrize(
    "analysis", [om.Static(fx=[0, 10]), om.History(x="osmodel:elcentro-180", duration=1)]
)
def test_a_storey_that_buckles_under_p_delta_is_refused(engine, analysis):
    def run(stiffness):
        keys = {"planes": [om.Springs(name="S", stiffness=[stiffness])], **on(LEAD, at=[[2, 2]])}
        model = building(planar=True, levels=levels(0, 3), p_delta=True, vertical=False, **keys)
        return model.run(analysis, engine=engine)

    run(300 / 3 + 50)
    with pytest.raises(om.ModelError, match="storey '1' buckles"):
        run(300 / 3 - 10)


def test_no_equilibrium_leans_against_its_loads(engine):
    def sway(force, hardening):
        springs = om.Springs(name="S", stiffness=[1000] * 2, yield_force=[20] * 2, hardening=hardening)
        model = building(planar=True, levels=levels(3, 6), planes=[springs], p_delta=True, vertical=False)
        return model.run(om.Static(fx=[0, force]), engine=engine).levels.ux["0"]

    # The lower storey yields at 20 kN, of which P-delta has taken a fifth.
    assert sway(15, 0.05) == pytest.approx(15 / 800)
    assert sway(19, 0.3) == pytest.approx(0.02 + 3 / (300 - 200))
    with pytest.raises(om.ConvergenceError):
        sway(19, 0.05)
