"""Grids and Latin hypercubes, and the study file."""

import re

import numpy as np
import pytest
from buildings import CORNERS, LEAD, PENDULUM, SI, eccentric
from scipy import stats

import osmodel as om
from osmodel.studies import Vary, load
from osmodel.studies.plan import make_plan
from osmodel.studies.variation import variants, varied


def with_value(key, value, **keys):
    return varied(eccentric(PENDULUM, storeys=2), [Vary(key=key, values=[value], **keys)], [value])


def test_keys_reach_tables_lists_and_defaults():
    assert with_value("bearings.it.radius", 3).bearings["it"].radius == 3
    assert with_value("bearings.it.geometry", "shallow").bearings["it"].geometry == "shallow"
    assert with_value("bearings.it", LEAD).bearings["it"].strength == 30
    assert with_value("damping.ratio", 0.5, relative=True).damping.ratio == 0.025
    assert [level.mass for level in with_value("levels.1.mass", 70).levels] == [60, 70, 60]
    assert [level.mass for level in with_value("levels.*.mass", 1.5, relative=True).levels] == [90] * 3
    assert with_value("levels.2.center.1", 5).levels[2].center == (5, 3.3)
    assert with_value("planes.B.stiffness", 2, relative=True).planes[1].stiffness == (40e3, 40e3)


@pytest.mark.parametrize(
    ("key", "value", "keys", "message"),
    [
        ("bearings.it.radios", 3, {}, "Did you mean 'radius'"),
        ("levels.3.mass", 3, {}, "no '3'"),
        ("bearings.it.friction.fast", 0.1, {}, "is 0.06 in the model"),
        ("bearings.it.radius", -1, {}, "with bearings.it.radius = -1.*greater than 0"),
        ("levels.1.weight", 2, {"relative": True}, "has no value there"),
        ("units.length", "cm", {}, "cannot be varied"),
    ],
)
def test_a_bad_key_or_value_is_named(key, value, keys, message):
    with pytest.raises(om.ModelError, match=message):
        with_value(key, value, **keys)


def test_a_latin_hypercube_has_one_sample_in_each_slice_and_repeats_with_its_seed():
    vary = [
        Vary(key="a", low=1, high=3),
        Vary(key="b", mean=5, deviation=2),
        Vary(key="c", median=0.06, dispersion=0.2),
    ]
    laws = stats.uniform(1, 2), stats.norm(5, 2), stats.lognorm(0.2, scale=0.06)
    first, again, other = (np.array([one.values for one in variants(vary, 200, seed)]) for seed in (1, 1, 2))
    for law, column in zip(laws, first.T, strict=True):
        assert sorted((200 * law.cdf(column)).astype(int)) == list(range(200))
    assert (first == again).all()
    assert (first != other).all()
    # Four standard errors of a rank correlation between independent orders.
    assert np.abs(stats.spearmanr(first).statistic - np.eye(3)).max() < 4 / 200**0.5


def test_every_point_of_the_grid_gets_the_same_samples():
    found = [
        one.cells for one in variants([Vary(key="a", values=[1, 2]), Vary(key="b", low=0, high=1)], 3, 0)
    ]
    assert [(cells["a"], cells["sample"]) for cells in found] == [(a, n) for a in (1, 2) for n in (1, 2, 3)]
    assert [cells["b"] for cells in found[:3]] == [cells["b"] for cells in found[3:]]


def test_ranges_give_the_numbers_that_one_would_type(study):
    assert study.replace(scales={"first": 0.1, "last": 0.7, "step": 0.2}).scales == (0.1, 0.3, 0.5, 0.7)
    assert study.replace(scales={"first": 1, "last": 8, "count": 4, "spacing": "log"}).scales == (1, 2, 4, 8)
    assert study.replace(scales=np.array([2.0, 1.0])).scales == (1, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "just one of 'scales'"),
        ("scale = [1]", "Did you mean 'scales'"),
        ("scales = [0,5, 1,5]", r"scales\[1\]"),
        ("scales = {first = 1, last = 1e9, step = 1e-9}", "more than 10000 steps"),
        ("intensities = [0.1]", "intensity: is missing"),
        ('intensities = [300]\nintensity = {measure = "PGA"}', "in g"),
        ('intensities = [1]\nintensity = {measure = "sa"}', "'period' is missing"),
        ('scales = [1]\nvary = [{key = "damping.ratio", low = 0, high = 0.1}]', "samples"),
        ('scales = [1]\nlimit_states = [{name = "a", quantity = "drift", limit = 2}]', "limit = 0.02"),
        ('scales = [1]\nlimit_states = [{name = "a", quantity = "drift"}]', "above zero"),
        ('scales = [1]\nlimit_states = [{name = "a", quantity = "uplift"}]', "no bearings with vertical"),
        ('scales = [1]\nlimit_states = [{name = "a", quantity = "impacts"}]', r"no \[\[stops"),
        ('scales = [1]\nfloor_spectra = {levels = ["roof"]}', "no level 'roof'"),
        ('scales = [1]\nvary = [{key = "bearings.it.radius", values = [2, -2]}]', "radius = -2"),
        ('scales = [1]\nvary = [{key = "damping.ratio", name = "scale", values = [0]}]', "another 'name'"),
    ],
)
def test_a_bad_study_is_refused_before_any_run(cli, study_file, tmp_path, text, message):
    outcome = cli("study", study_file(text), "--out", tmp_path / "out")
    assert outcome.status == 2
    assert re.search(rf"study\.toml.*{message}", outcome.err)
    assert not (tmp_path / "out").exists()


def test_paths_are_relative_to_the_study_file_and_may_have_backslashes(study_file, study):
    path = study_file()
    path.write_text(path.read_text().replace('"records"', r"'.\records\a_*'"), encoding="utf-16")
    assert list(load(path).pairing().index) == ["a"]
    assert load(path).model == study.model


@pytest.mark.parametrize(
    ("key", "values", "differs"),
    [
        ("vertical", [False, True], "vertical behaviour"),
        ("stops", [[{"type": "moat", "clearance": 0.1, "stiffness": 1e5}], []], "stops"),
    ],
)
def test_every_variant_has_the_parts_of_the_model(study, key, values, differs):
    """The columns of the table, and whether a record shakes vertically, are settled once for all."""
    slab = om.Model(
        units=SI,
        levels=[{"name": "slab", "elevation": 0, "mass": 60, "center": [4, 3], "size": [8, 6]}],
        bearings={"it": PENDULUM | {"axial_stiffness": 1e6}},
        isolators=[{"bearing": "it", "below": "slab", "at": CORNERS}],
    )
    with pytest.raises(om.ModelError, match=f"vary: with {key} = .* differs from the model in its {differs}"):
        study.replace(model=slab, vary=[{"key": key, "values": values}]).pairing()


@pytest.mark.parametrize("name", ["dispersion", "tolerance", "p50", "opensees"])
def test_a_varied_value_takes_no_name_of_another_column(study, name):
    with pytest.raises(om.ModelError, match="another 'name'"):
        study.replace(vary=[{"key": "damping.ratio", "name": name, "values": [0.02]}]).pairing()


def test_the_audits_tolerance_does_not_hang_on_the_order_of_the_grid(study):
    rubber = {"type": "elastomeric", "stiffness": 400}
    for values, expected in (([rubber], 0.005), ([rubber, LEAD], 0.015), ([LEAD, rubber], 0.015)):
        plan = make_plan(study.replace(vary=[{"key": "bearings.it", "values": values}], audit={}))
        assert plan.tolerances["isolator_displacement"] == expected
