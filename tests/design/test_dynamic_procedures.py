from pathlib import Path

import numpy as np
import pytest
from design_samples import PERU, RUBBER, building, verdicts

import osmodel
from osmodel import design

EXAMPLES = Path(__file__).parents[2] / "examples"
BOUNDS = ("lower bound", "upper bound")
pytestmark = pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")


def el_centro():
    """Its strong twelve seconds."""
    x, y = (
        osmodel.Motion(file=f"osmodel:elcentro-{angle}").read().acceleration[:1200] for angle in (180, 270)
    )
    parts = {axis: {"values": list(own), "units": "m/s2", "dt": 0.01} for axis, own in (("x", x), ("y", y))}
    return design.Histories(pairs=[design.RecordPair(name="El Centro", **parts)])


@pytest.fixture(scope="module")
def shaken():
    return design.calculate(
        building(PERU, code="E.031", method="history", bearing=RUBBER, histories=el_centro())
    )


def test_a_stiff_building_answers_the_spectrum_as_a_rigid_block():
    stiff = building(PERU, code="E.031", method="spectrum").replace(
        materials={"concrete": osmodel.Material(E=25e9)}
    )
    result = design.calculate(stiff)
    for bound in BOUNDS:
        # A mass that is 5 % off centre couples twist with sway, which takes a little from the shear.
        assert result.value("V_bdyn", bound) == pytest.approx(result.value("V_b", bound), rel=0.05)
        assert result.value("D_dyn", bound) > np.hypot(1, 0.3) * result.value("D_M", bound)
    assert result.table("modes", "lower bound")["S_a"].iloc[3] >= PERU(0.0)


@pytest.mark.parametrize(("regular", "share"), [(True, 0.8), (False, 1.0)])
def test_the_textbook_scales_the_spectrum_to_its_floor(regular, share):
    result = design.calculate(building(code="FEMA 450", method="spectrum", regular=regular, damping=0.25))
    # The activation force governs the static shear, so the reduced dynamic one falls short of it.
    assert result.value("scale", "upper bound") > 1
    static = max(result.value("V_s", bound) for bound in BOUNDS)
    assert result.value("V_s", "governing") == pytest.approx(share * static)


def test_the_suite_meets_the_target_over_the_range_of_both_bounds(shaken):
    start, end = 0.75 * shaken.value("T_M", "upper bound"), 1.25 * shaken.value("T_M", "lower bound")
    assert shaken.suite.periods[[0, -1]] == pytest.approx([start, end])
    periods = np.linspace(start, end, 200)
    srss = np.hypot(*(osmodel.motions.response_spectrum(part, periods).psa for part in shaken.suite.pairs[0]))
    # The dip's tip may lie between these periods.
    assert 1 - 1e-9 <= (srss / (9.80665 * PERU(periods))).min() < 1.004
    assert verdicts(shaken, "use.pairs") == {"fails"}


def test_the_histories_are_those_of_the_bounded_and_eccentric_model(shaken):
    (x, y), worst = shaken.suite.pairs[0], 0.0
    lower = design.bounded(shaken.model, "lower")
    for center in ((10, 6), (8, 6), (9, 6.7), (9, 5.3)):
        moved = lower.replace(levels=[level.replace(center=center) for level in lower.levels])
        worst = max(
            worst, moved.run(osmodel.History(x=x, y=y), engine="statespace").isolators["displacement"].max()
        )
    assert shaken.value("D_dyn", "lower bound", "means") == pytest.approx(worst)
    assert shaken.governing_run.isolators["displacement"].max() == pytest.approx(worst)


def test_the_floors_of_e031_hold_and_the_bearings_bear_the_result(shaken):
    for bound in BOUNDS:
        assert shaken.value("D_TM", "governing") >= 0.8 * shaken.value("D_TM", bound)
        assert shaken.value("D_TM", "governing") >= shaken.value("D_dyn", bound, "means")
        assert shaken.value("V_b", "governing") >= 0.9 * shaken.value("V_b", bound)
        assert shaken.value("V_s", "governing") >= shaken.value("V_min", bound) * (1 - 1e-12)
        assert shaken.value("V_s", "governing") >= shaken.value("V_sdyn", bound, "spectrum")
    assert shaken.schedule["greatest_displacement"].max() == shaken.value("D_TM", "governing")
    assert verdicts(shaken, "limit.stability_max") == {"passes"}


def test_without_its_floors_asce_keeps_the_static_values():
    result = design.calculate(building(method="history", bearing=RUBBER, histories=el_centro()))
    assert any("are not applied" in note for note in result.to_dict()["notes"])
    for symbol in ("D_TM", "V_b", "V_s"):
        assert result.value(symbol, "governing") >= max(result.value(symbol, b) for b in BOUNDS) * (1 - 1e-12)


def test_asce_keeps_the_static_drift_too():
    """The spectrum alone gives under half of it here, as the activation force governs the design shear."""
    result = design.calculate(building(method="spectrum", damping=0.25))
    static = np.max([result.table("forces", bound)[["Δ_x", "Δ_y"]] for bound in BOUNDS], axis=0)
    assert result.table("storeys")[["Δ_x", "Δ_y"]].to_numpy() == pytest.approx(static)
    assert result.checks.set_index("key")["demand"]["limit.drift"] == pytest.approx(static.max())


def test_there_is_no_cross_check_without_histories():
    with pytest.raises(osmodel.ModelError, match="no run to cross-check"):
        design.calculate(building(), cross_check=True)


@pytest.mark.slow
def test_the_governing_run_agrees_in_opensees():
    result = design.calculate(building(bearing=RUBBER, histories=el_centro()), cross_check=True)
    assert verdicts(result, "limit.engines") == {"passes"}
    assert set(result.table("engines")["engine"]) == {"opensees", "statespace"}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["building", "bridge"])
def test_the_shipped_examples_meet_every_limit(name, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = cli("design", EXAMPLES / f"design-{name}.toml", "--lang", "es")
    assert (outcome.status, outcome.out.splitlines()[-1]) == (0, "Every limit is met.")
    assert osmodel.load(f"design-{name}-designed.toml").run(engine="statespace").periods[0] > 1.5
