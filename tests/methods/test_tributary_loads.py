"""Loads by tributary area, against areas worked out by hand."""

import numpy as np
import pytest
from fixed_base_models import box, grid, portal, springs

import osmodel
from osmodel import methods

AREAS = np.tile([2, 6, 4], 2) * 2.5


def test_columns_gather_the_floors_above():
    found = methods.column_loads(grid())
    assert found.area["1"].tolist() == pytest.approx(AREAS)
    assert found.dead["2"].tolist() == pytest.approx(6 * AREAS)
    assert found.dead["1"].tolist() == pytest.approx(12 * AREAS)
    assert found.live["1"].tolist() == pytest.approx(4 * AREAS)


def test_bearings_also_carry_the_isolation_floor():
    found = methods.bearing_loads(grid(isolated=True))
    assert found.dead.tolist() == pytest.approx(18 * AREAS)
    assert found.live.tolist() == pytest.approx(6 * AREAS)
    assert found.analysis_load.sum() == pytest.approx(3 * 60 * 6.5)


def test_springs_hand_their_floors_to_the_bearings():
    model = grid(isolated=True)
    planes = [
        springs(str(n), origin, 90 * n, [1e5, 1e5]) for n, origin in enumerate([(0, 0), (0, 0), (0, 5)])
    ]
    bearings = [model.isolators[0].replace(at=model.grid.column_points)]
    found = methods.bearing_loads(model.replace(grid=None, planes=planes, isolators=bearings))
    assert found.dead.tolist() == pytest.approx(18 * AREAS)


def test_a_column_between_bearings_is_shared_by_the_lever_rule():
    model = grid(isolated=True)
    corners = [model.isolators[0].replace(at=[(0, 0), (12, 0), (0, 5), (12, 5)])]
    with pytest.warns(osmodel.OsmodelWarning, match="lever rule"):
        found = methods.bearing_loads(model.replace(isolators=corners))
    # The middle columns stand a third of the way along; each bearing has a quarter of its own floor.
    assert found.dead.tolist() == pytest.approx(np.tile([12 * (5 + 10) + 90, 12 * (10 + 5) + 90], 2))


def test_a_load_on_a_beam_goes_to_its_ends():
    found = methods.column_loads(portal(loads=[{"on": "A/1/beam 1", "point": 90, "at": 2}]))
    assert found.dead.tolist() == pytest.approx([55 + 60, 55 + 30])
    assert found.live.tolist() == pytest.approx([30, 30])


def test_an_untied_column_passes_its_load_down_and_takes_no_floor():
    found = methods.column_loads(grid(members=[{"match": "grid/1/column 1-1", "untied": True}]))
    assert found.loc[("1", "grid/1/column 1-1"), ["area", "dead"]].tolist() == pytest.approx([0, 30])
    assert found.dead["1"].sum() == pytest.approx(720)


def test_frames_that_meet_share_a_column():
    frame = {"type": "frame", "columns": "column", "beams": "beam"}
    planes = [
        {"name": "A", "bays": [12], **frame},
        {"name": "B", "bays": [12], "origin": (0, 5), **frame},
        {"name": "C", "bays": [5], "angle": 90, **frame},
    ]
    found = methods.column_loads(grid(grid=None, planes=planes))
    assert found.dead["1"].tolist() == pytest.approx([180] * 4)
    assert found.loc["1"].index[0] == "A/1/column 1 + C/1/column 1"


def test_level_weights():
    found = methods.level_weights(grid()).loc["1"]
    assert found.tolist() == pytest.approx([3, 60, 360, 120, 390, 39, 39 * 169 / 12])


def test_a_model_without_supports_is_refused():
    with pytest.raises(osmodel.ModelError, match="no column or wall"):
        methods.column_loads(box())
    with pytest.raises(osmodel.ModelError, match="no bearing"):
        methods.bearing_loads(grid())


def off_center(model, center=(7.0, 3.0)):
    return model.replace(levels=[level.replace(center=center) for level in model.levels])


def test_the_loads_balance_a_stated_center():
    model = off_center(grid(isolated=True))
    for found in (methods.bearing_loads(model), methods.column_loads(model).loc["1"]):
        for case in ("dead", "live"):
            assert np.average(found[["x", "y"]], 0, found[case]) == pytest.approx([7, 3])


def test_floors_on_springs_load_the_heavy_side_by_the_lever_rule():
    corners = [(-10, -5), (10, -5), (-10, 5), (10, 5)]
    levels = [
        {"name": "0", "elevation": 0, "weight": 1000, "size": (20, 10)},
        {"name": "1", "elevation": 3, "weight": 1000, "size": (20, 10), "center": (4, 0)},
    ]
    model = box(
        levels=levels,
        bearings={"pad": {"type": "elastomeric", "stiffness": 150}},
        isolators=[{"bearing": "pad", "below": "0", "at": corners}],
    )
    assert methods.bearing_loads(model).dead.tolist() == pytest.approx([250 + 150, 250 + 350] * 2)


def test_a_static_analysis_puts_the_weight_at_its_center():
    model = portal(loads=[])
    model = model.replace(levels=[model.levels[0].replace(center=(4.5, 1))])
    axial = model.run(osmodel.Static(dead=1), engine="statespace").members.axial
    assert [axial[f"A/1/column {n}", "start"] for n in (1, 2)] == pytest.approx([50, 150])


def test_a_center_that_lifts_a_column_warns():
    with pytest.warns(osmodel.OsmodelWarning, match="pulls up"):
        methods.column_loads(off_center(grid(), (11.5, 4.5)))


def test_a_bearing_on_the_ground_passes_nothing_to_the_piers():
    # Three spans of 10 m and 1000 kN: each pier takes a span's weight, and each abutment half.
    model = portal(
        levels=[
            {"name": "cap", "elevation": 6, "weight": 100},
            {"name": "deck", "elevation": 6.5, "weight": 3000},
        ],
        planes=[portal().planes[0].replace(origin=(-5, 0), bays=[10])],
        loads=[],
        bearings={"pad": {"type": "elastomeric", "stiffness": 600}},
        isolators=[
            {"bearing": "pad", "below": "deck", "at": [(-5, 0), (5, 0)]},
            {"bearing": "pad", "below": "deck", "at": [(-15, 0), (15, 0)], "on_ground": True},
        ],
    )
    assert methods.bearing_loads(model).dead.tolist() == pytest.approx([1000, 1000, 500, 500])
    assert methods.column_loads(model).dead.tolist() == pytest.approx([1050, 1050])
