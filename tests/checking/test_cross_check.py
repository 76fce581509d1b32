"""The cross-check passes when it should, and above all fails when it should."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from buildings import LEAD, PENDULUM, block, eccentric, el_centro, motion, oscillator

import osmodel as om
from osmodel.analyses import run
from osmodel.checking import comparing

SHAKING = el_centro(2.5, name="shaking")
PUSH = om.Static(name="push", fx=[20, 30], fy=[10, 10])
ISOLATED = eccentric(PENDULUM, analyses=[om.Modal(name="modes"), PUSH, SHAKING])


@pytest.fixture(scope="module")
def check():
    return om.cross_check(ISOLATED)


def failing(check):
    return check.table.query("verdict == 'differs'")


def against(check, changed, name):
    """Compare OpenSees on the model with the state-space engine on a changed one."""
    return om.compare(check.results[name]["opensees"], changed.run(name, engine="statespace"))


def test_the_same_model_agrees(check):
    table = check.table
    assert check.agree
    assert check.verdict == f"The engines agree: all {len(table)} comparisons are within tolerance."
    assert (table["difference"] <= table["tolerance"]).all()
    assert table["reason"].str.len().min() > 20
    assert {"period", "levels rz", "isolators fx (whole history, rms)"} <= {*table["quantity"]}


def test_rows_hold_each_engines_own_figure(check):
    row = check.table.query("analysis == 'shaking' and quantity == 'levels ax' and place == '1'").iloc[0]
    first, second = (
        check.results["shaking"][side].levels.at["1", "ax"] for side in ("opensees", "statespace")
    )
    assert (row["opensees"], row["statespace"]) == (first, second)
    assert first != second
    assert row["difference"] == pytest.approx(abs(first - second) / max(first, second))


def test_the_summary_has_governing_values_and_worst_differences(check):
    summary, result = check.summary.loc["shaking"], check.results["shaking"]["opensees"]
    rows = check.table.query("analysis == 'shaking' and quantity == 'isolators shear'")
    assert summary.at["isolators shear", "opensees"] == result.isolators["shear"].max()
    assert summary.at["isolators shear", "difference"] == rows["difference"].max()
    assert summary.at["isolators axial_min", "opensees"] == result.isolators["axial_min"].min()
    assert math.isnan(check.summary.at[("modes", "stiffness matrix"), "opensees"])


@pytest.mark.parametrize("name", ["modes", "push", "shaking"])
def test_five_per_cent_more_stiffness_fails(check, name):
    planes = [plane.replace(stiffness=[1.05 * k for k in plane.stiffness]) for plane in ISOLATED.planes]
    found = against(check, ISOLATED.replace(planes=planes), name)
    assert not found.agree
    assert not found
    assert found.verdict.startswith(f"The engines disagree: {len(failing(found))} of")
    assert "cause" not in found.verdict


def test_ten_per_cent_more_friction_fails(check):
    changed = ISOLATED.replace(bearings={"it": PENDULUM | {"friction": 1.1 * PENDULUM["friction"]}})
    assert "isolators shear" in {*failing(against(check, changed, "shaking"))["quantity"]}


@pytest.mark.parametrize("name", ["modes", "push", "shaking"])
def test_a_reversed_eccentricity_fails(check, name):
    levels = [level.replace(center=[8 - 4.6, 6 - 3.3]) for level in ISOLATED.levels]
    assert not against(check, ISOLATED.replace(levels=levels), name).agree


def test_a_reversed_sign_fails_although_every_peak_is_the_same(check):
    result = check.results["shaking"]["statespace"]
    mirrored = ISOLATED.run(SHAKING.replace(scale=-1), engine="statespace")
    found = om.compare(result, replace(mirrored, analysis=SHAKING))
    assert failing(found)["quantity"].str.contains("whole history").all()
    assert not found.agree


def test_cross_check_itself_fails_when_an_engine_is_wrong(monkeypatch):
    def stiffer_in_state_space(model, engine, progress):
        given = oscillator(0.5 / math.sqrt(1.05), 0.05) if engine == "statespace" else model
        return run.running(given, engine, progress)

    monkeypatch.setattr(comparing, "running", stiffer_in_state_space)
    row = failing(om.cross_check(oscillator(0.5, 0.05), om.Modal())).iloc[0]
    assert (row["quantity"], row["opensees"]) == ("period", pytest.approx(0.5))
    assert row["difference"] == pytest.approx(1 - 1 / math.sqrt(1.05))


def test_each_engines_energy_is_a_row_that_can_fail(check):
    rows = check.table.query("quantity == 'energy closing error'").set_index("place")
    results = check.results["shaking"]
    assert rows["difference"].to_dict() == {side: result.energy.error for side, result in results.items()}
    trajectory = results["statespace"]._trajectory
    leaking = replace(trajectory.energy(), devices=0.9 * trajectory.energy().devices)
    spoilt = replace(results["statespace"], _trajectory=replace(trajectory, energy=lambda: leaking))
    found = failing(om.compare(results["opensees"], spoilt))
    assert found[["quantity", "place"]].to_numpy().tolist() == [["energy closing error", "statespace"]]


@pytest.mark.parametrize("spoilt", [math.nan, math.inf])
def test_a_figure_that_is_not_a_number_fails(check, spoilt):
    result = check.results["push"]["statespace"]
    columns = result._figures.columns | {("levels", "ux"): np.full(2, spoilt)}
    with np.errstate(invalid="ignore"):
        found = om.compare(result, replace(result, _figures=replace(result._figures, columns=columns)))
    assert {*failing(found)["quantity"]} == {"levels ux"}
    json.dumps(found.to_dict(), allow_nan=False)


FAR = om.History(name="pulse", x=motion([0] + [-2.1] * 100, 0.02))
"""A step a takes a slider to u/R = 2(a/g - μ), here 0.3."""


def test_far_out_on_the_sphere_the_element_is_named():
    with pytest.warns(om.OsmodelWarning, match="reaches u/R"):
        found = om.cross_check(block(PENDULUM), FAR)
    assert not found.agree
    for text in (found.verdict, *failing(found)["cause"], *found.warnings):
        assert "singleFPBearing" in text
        assert '"shallow"' in text
    assert om.compare(*found.results["pulse"].values()).verdict == found.verdict


def test_far_out_the_shallow_dish_agrees():
    found = om.cross_check(block(PENDULUM | {"geometry": "shallow"}), FAR)
    assert found.agree
    assert found.results["pulse"]["opensees"].isolators.at[1, "displacement"] > 0.3 * PENDULUM["radius"]
    assert not found.warnings


def test_a_step_that_the_user_set_is_named():
    coarse = om.History(x="osmodel:elcentro-180", duration=3, substeps=1)
    found = om.cross_check(oscillator(0.08, 0.02), coarse)
    assert not found.agree
    assert "substeps = 1" in found.verdict
    assert failing(found)["cause"].str.contains("substeps = 1").all()


def test_an_analysis_that_one_engine_refuses_never_agrees():
    explicit = om.History(name="explicit", x="osmodel:elcentro-180", duration=1, method="central_difference")
    found = om.cross_check(block(LEAD, analyses=[om.Modal(name="modes"), explicit]))
    assert not found.agree
    assert failing(found).empty
    assert found.table.query("analysis == 'explicit'")["verdict"].unique().tolist() == ["not checked"]
    assert "incomplete" in found.verdict
    assert "'explicit' was not cross-checked" in found.verdict
    assert "OpenSees cannot step" in found.verdict


def test_a_model_that_one_engine_refuses_never_agrees(monkeypatch):
    def refusing(model, engine, progress):
        if engine == "opensees":
            raise om.UnsupportedError("It has no such element.")
        return run.running(model, engine, progress)

    monkeypatch.setattr(comparing, "running", refusing)
    found = om.cross_check(oscillator(0.5, 0.05), om.Modal(name="modes"))
    assert not found.agree
    assert (
        found.verdict == "Nothing was cross-checked.\n'modes' was not cross-checked. It has no such element."
    )
    assert list(found.results["modes"]) == ["statespace"]
    assert found.summary.empty


def test_zeros_alone_never_agree():
    still = oscillator(0.5, 0.05).run(
        om.History(x="osmodel:elcentro-180", duration=1, scale=0), engine="statespace"
    )
    assert not om.compare(still, still).agree


def test_each_engine_starts_once(monkeypatch):
    started = []

    def counting(model, engine, progress):
        started.append(engine)
        return run.running(model, engine, progress)

    monkeypatch.setattr(comparing, "running", counting)
    assert om.cross_check(oscillator(0.5, 0.05).replace(analyses=[om.Modal(), om.Static(fx=[1])])).agree
    assert sorted(started) == ["opensees", "statespace"]


@pytest.mark.parametrize(
    ("model", "analysis", "named"),
    [
        (ISOLATED, "modes", "'type'"),
        (ISOLATED, PUSH.replace(fx=[20, 31]), "'fx'"),
        (ISOLATED.replace(units={"force": "tonf", "length": "m"}), "push", "units"),
        (ISOLATED.replace(planes=ISOLATED.planes[::-1]), "push", "planes"),
        (eccentric(storeys=2), PUSH, "levels"),
    ],
)
def test_unlike_results_are_refused(check, model, analysis, named):
    with pytest.raises(om.InputError, match=named):
        om.compare(check.results["push"]["opensees"], model.run(analysis, engine="statespace"))


def test_bad_arguments_are_refused(check):
    with pytest.raises(om.InputError, match="two results"):
        om.compare(check, check)
    with pytest.raises(om.InputError, match=r"osmodel\.load"):
        om.cross_check("building.toml")
    with pytest.raises(om.ModelError, match="there is none"):
        om.cross_check(oscillator(1, 0.05))
    with pytest.raises(om.ModelError, match="Did you mean 'modes'"):
        om.cross_check(ISOLATED, "mode")


def test_two_steps_of_one_engine_can_be_compared(check):
    fine = ISOLATED.run(SHAKING.replace(name="fine", substeps=32), engine="statespace")
    found = om.compare(check.results["shaking"]["statespace"], fine)
    assert found.verdict.startswith("The two results agree")
    assert {"first", "second"} <= {*found.table}


def test_json_and_displays(check):
    document = json.loads(json.dumps(check.to_dict(), allow_nan=False))
    assert document["agree"] is True
    assert len(document["rows"]) == len(check.table)
    assert list(document["rows"][0]) == list(check.table)
    assert "agree" in repr(check)
    assert "isolators displacement" in check._repr_html_()


def test_two_pushovers_that_end_alike_differ_along_the_curve():
    def pushed(reach):
        model = block(LEAD | {"yield_displacement": reach})
        return model.run(om.Pushover(displacement=0.2, steps=20))

    # Both end at 30 + 400·0.2 kN. At the first step, 0.01 m, one has its whole strength and one has half.
    differing = failing(om.compare(pushed(0.01), pushed(0.02)))
    assert differing[["quantity", "place"]].to_numpy().tolist() == [
        ["curve base_shear (worst of 20)", "step 1"]
    ]
    assert differing["difference"].item() == pytest.approx(1 - 19 / 34)
