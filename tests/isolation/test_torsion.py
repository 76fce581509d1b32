import numpy as np
import pytest
from buildings import LEAD, PENDULUM, block, eccentric

import osmodel as om
from osmodel import isolation

GROUND = om.read_record("osmodel:elcentro-180").component().trimmed(0, 6)
ALONG_Y = om.History(y=GROUND)
RUBBER = {"type": "elastomeric", "stiffness": 400, "damping_ratio": 0.1}
HIGH_DAMPING = {
    "type": "high_damping",
    "stiffness": 500,
    "damping_ratio": 0.12,
    "displacement": 0.2,
    "yield_displacement": 0.01,
}
STOREY = isolation.TorsionalStorey(period=0.3, eccentricity=0.2, frequency_ratio=1.4, aspect=0.5)
ISOLATED = STOREY.replace(base=isolation.TorsionalBase(period=2, frequency_ratio=1.2))
FLAT = {"flat": {"periods": [0, 4], "sa": [0.3, 0.3]}}


def test_the_normalised_model_has_the_books_stiffness():
    storey = STOREY.replace(cross_eccentricity=-0.1, cross_frequency_ratio=1.5)
    modal, scale = storey.model().run(om.Modal(), engine="statespace"), np.diag([1, 1, 0.1])
    mass, p = modal.M.iloc[0, 0], 1.25 / 12
    expected = [[2.25, 0, 0.225], [0, 1, 0.2], [0.225, 0.2, 0.04 + p * 1.4**2 + 0.0225]]
    assert scale @ modal.K.to_numpy() @ scale / mass / (2 * np.pi / 0.3) ** 2 == pytest.approx(
        np.array(expected)
    )
    assert scale @ modal.M.to_numpy() @ scale / mass == pytest.approx(np.diag([1, 1, p]))


def test_a_storey_on_centred_bearings_twists_as_under_a_static_load():
    row = ISOLATED.response(GROUND, method="quasi_static").summary.loc["storey"]
    twist = 0.2 / (1.25 / 12 * 1.4**2)
    assert list(row) == pytest.approx([1 + 0.7 * twist, 1 + 0.2 * twist, 1 - 0.3 * twist, -1])


def test_curves_are_the_responses_and_start_from_one():
    curves = STOREY.curves(GROUND, eccentricities=[0, 0.2], frequency_ratios=[0.8, 1.4])
    assert list(curves.to_pandas().loc[0, "stiff_edge"]) == pytest.approx([1, 1])
    assert curves.to_pandas().loc[0, "correlation"].isna().all()
    assert curves.to_pandas().loc[0.2, ("flexible_edge", 1.4)] == pytest.approx(
        STOREY.response(GROUND).summary.flexible_edge["storey"]
    )
    assert [len(axes.lines) for axes in curves.plot().axes] == [2] * 4


def test_curves_over_the_bearings_eccentricity():
    found = ISOLATED.curves(GROUND, eccentricities=[0.1], vary="base", of="base").to_pandas()
    moved = ISOLATED.replace(base=ISOLATED.base.replace(eccentricity=0.1)).response(GROUND).summary
    assert found["stiff_edge", 1.2].iloc[0] == pytest.approx(moved.stiff_edge["base"])


@pytest.mark.filterwarnings("ignore:The balance raises")
def test_a_balanced_roof_moves_alike_at_both_edges(tmp_path):
    model = eccentric(RUBBER, 2)
    model = model.replace(planes=[*model.planes[:3], model.planes[3].replace(stiffness=[45e3] * 2)])
    balance = isolation.torsional_balance(model, ALONG_Y)
    saved = om.load(balance.model.save(tmp_path / "balanced.toml"))
    assert sum(saved.bearings[group.bearing].k * len(group.at) for group in saved.isolators) == pytest.approx(
        1600
    )
    # The floor is 8 m wide about x = 4.6, and the planes stand at 0 and 8.
    moved = saved.run(ALONG_Y, engine="statespace").series("levels")
    sway, twist = (moved[name]["2"] - moved[name]["base"] for name in ("uy", "rz"))
    edges = [np.abs(sway + (x - 4.6) * twist).max() for x in (0, 8)]
    assert edges[0] == pytest.approx(edges[1], rel=0.02)
    assert list(balance.edges["after"].loc["y", "2"]) == pytest.approx(edges)
    assert balance.summary.before["edge_ratio_y"] > 1.15
    assert len(balance.plot().axes) == 2


@pytest.mark.parametrize("bearing", [RUBBER, LEAD, HIGH_DAMPING])
@pytest.mark.filterwarnings("ignore:.*until the two agree")
def test_bearings_are_centred_under_the_mass_keeping_their_totals(bearing):
    model = eccentric(bearing, 0, spectra=FLAT).replace(planes=[])
    spectrum = om.Spectral(spectrum="flat", direction="y", displacement=0.2, damping_rule="e031")
    model = model.replace(levels=[model.levels[0].replace(center=[4.6, 3])])
    balance = isolation.torsional_balance(model, spectrum)
    table = balance.bearings
    assert table.after @ table.x / table.after.sum() == pytest.approx(4.6, abs=0.01)
    assert table.after.sum() == pytest.approx(table.before.sum())
    strengths = [getattr(balance.model.bearings[name], "q_d", 0) for name in table.bearing]
    assert sum(strengths) == pytest.approx(4 * getattr(model.bearings["it"], "q_d", 0))
    assert len(balance.plot().axes) == 2


@pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")
def test_only_the_top_layer_is_tabulated():
    model = eccentric(PENDULUM, 1)
    upper = om.Isolators(bearing="pad", below="top", at=[[0, 0], [8, 0], [0, 6], [8, 6]])
    model = model.replace(
        levels=[*model.levels, model.levels[-1].replace(name="top")],
        bearings=model.bearings | {"pad": RUBBER},
        isolators=[*model.isolators, upper],
    )
    table = isolation.torsional_balance(model, ALONG_Y.replace(duration=1.5), spread=1.1).bearings
    assert table.before.to_dict() == {5: 400, 6: 400, 7: 400, 8: 400}


def test_a_balanced_building_is_left_alone():
    model = ISOLATED.replace(eccentricity=0).model()
    assert isolation.torsional_balance(model, ALONG_Y).model is model


@pytest.mark.filterwarnings("ignore:The balance raises")
def test_a_balance_out_of_reach_is_warned_of():
    with pytest.warns(om.OsmodelWarning, match="still move in the ratio"):
        balance = isolation.torsional_balance(ISOLATED.model(), ALONG_Y, spread=1.2)
    factors = balance.bearings.after / balance.bearings.before
    assert 1 < factors.max() / factors.min() <= 1.2


def test_the_cost_in_bearing_displacement_is_warned_of():
    with pytest.warns(om.OsmodelWarning, match="largest bearing displacement"):
        isolation.torsional_balance(ISOLATED.replace(eccentricity=0.08).model(), ALONG_Y)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: isolation.torsional_balance(block(RUBBER), ALONG_Y), "does not twist"),
        (lambda: isolation.torsional_balance(eccentric(PENDULUM), ALONG_Y), "not of rubber"),
        (lambda: isolation.torsional_balance(eccentric(RUBBER), ALONG_Y, level="roof"), "level cannot be"),
        (lambda: isolation.torsional_balance(eccentric(RUBBER), ALONG_Y, spread=1), "above 1"),
        (lambda: STOREY.response(GROUND, method="quasi_static"), "for an isolated storey"),
        (lambda: STOREY.curves(GROUND, eccentricities=[0.1], vary="base"), "vary cannot be"),
        (lambda: STOREY.curves(GROUND, eccentricities=[20]), "eccentricity"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(om.InputError, match=message):
        call()
