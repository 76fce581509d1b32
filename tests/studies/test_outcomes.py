"""What follows from the table: limit states, fragility, percentiles, sweeps, floor spectra and the report."""

import json
import math
import re

import numpy as np
import pandas as pd
import pytest
from buildings import G, oscillator, portal

import osmodel as om
from osmodel import motions
from osmodel.report import study as report
from osmodel.studies import Study, fit_capacities, fit_stripes
from osmodel.studies.audit import differences
from osmodel.studies.percentiles import percentiles_of

pytestmark = pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")

PERIOD, HEIGHT = 0.5, 3.0
LADDER = np.arange(1, 13) / 10
LIMIT = {"name": "Cracking", "quantity": "drift", "limit": 0.02}


def sway(psa):
    """The drift of the oscillator at a pseudo-acceleration in g."""
    return psa * G * (PERIOD / math.tau) ** 2 / HEIGHT


@pytest.fixture
def linear(folder):
    """Six records on a linear oscillator, whose response its spectrum gives."""
    return Study(
        model=oscillator(PERIOD, 0.05),
        records=folder,
        components="separate",
        intensities=LADDER,
        intensity={"measure": "pga"},
        limit_states=[LIMIT],
    )


@pytest.fixture
def gains(folder):
    """The drift under each record for a PGA of 1 g."""
    parts = [om.read_record(path).component() for path in sorted(folder.iterdir())]
    return np.array([sway(motions.response_spectrum(part, [PERIOD]).psa[0] / part.pga) for part in parts])


def test_scaling_to_sa_at_its_period_fixes_an_oscillators_drift(linear, tmp_path):
    study = linear.replace(intensities=[0.3, 0.9], intensity={"measure": "sa", "period": PERIOD})
    runs = study.run(tmp_path / "out", workers=0).runs
    assert runs["drift"].to_numpy() == pytest.approx(sway(runs["intensity"]), rel=1e-8)
    assert runs["isolator_displacement"].isna().all()


def test_incremental_analysis_brackets_each_capacity(linear, gains, tmp_path):
    result = linear.run(tmp_path / "out", workers=0)
    place = np.searchsorted(LADDER, 0.02 / gains)
    expected = fit_capacities(np.r_[0, LADDER][place], np.r_[LADDER, np.inf][place])
    row = result.fragility().loc["Cracking"]
    assert (row["median"], row["dispersion"]) == pytest.approx((expected.median, expected.dispersion))
    assert (row["median_low"], row["median_high"]) == pytest.approx(expected.median_interval)
    assert result.fragility_curve("Cracking")(expected.median) == pytest.approx(0.5)
    table = result.percentiles("drift")
    assert table[["p16", "p50", "p84"]].to_numpy() == pytest.approx(
        np.outer(LADDER, np.percentile(gains, [16, 50, 84]))
    )


def test_stripes_count_exceedances_of_their_own_records(linear, gains, write_record, tmp_path):
    counts, stripes, ladder = [], [], np.percentile(0.02 / gains, [0, 30, 70, 100])
    for number, at in enumerate(ladder):
        paths = [
            write_record(tmp_path / f"stripe {number}" / f"gm{n}.txt", 10 * number + n) for n in range(8)
        ]
        parts = [om.read_record(path).component() for path in paths]
        counts.append(
            sum(sway(at * motions.response_spectrum(p, [PERIOD]).psa[0] / p.pga) > 0.02 for p in parts)
        )
        stripes.append({"intensity": at, "records": paths[0].parent})
    result = linear.replace(intensities=None, records=None, stripes=stripes).run(tmp_path / "out", workers=0)
    assert result.runs["record"].nunique() == 32
    found, expected = result.fragility_curve("Cracking"), fit_stripes(ladder, 8, counts)
    assert (found.median, *found.median_interval) == pytest.approx(
        (expected.median, *expected.median_interval)
    )
    assert result.plot.curves().axes


def test_a_failure_is_no_collapse_unless_the_study_says_so(linear, gains, tmp_path, breaking):
    assert (0.2 * gains < 0.02).all()
    breaking(
        om.ConvergenceError("stuck"), lambda task: task.record == "a 1" and task.scale > 0.2 / 0.3 - 1e-6
    )
    unknown = linear.run(tmp_path / "out", workers=0)
    assert unknown.exceeded["Cracking"].isna().sum() == 11
    row = unknown.fragility().loc["Cracking"]
    assert (row["exceeded"], row["unknown"]) == (5, 11)
    assert "too hopeful" in row["note"]
    assert unknown.percentiles("drift", percents=[100]).loc[1.0].tolist() == pytest.approx(
        [gains[1:].max(), 6, 1]
    )

    fallen = linear.replace(collapse=["no-convergence"]).run(tmp_path / "out", workers=0)
    assert fallen.passed
    assert fallen.exceeded["Cracking"][:12].tolist() == [False] + [True] * 11
    assert fallen.fragility()["median"].item() < row["median"]
    assert fallen.percentiles("drift", percents=[100]).loc[1.0].tolist() == [np.inf, 6, 0]


def test_percentiles_are_infinite_only_once_a_collapse_takes_part():
    found = percentiles_of(np.array([3, np.inf, 1, 2, np.inf]), [0, 12.5, 50, 60, 75, 100])
    assert found.tolist() == [1, 1.5, 3, np.inf, np.inf, np.inf]
    # The 28th percentile of 26 runs is the eighth itself, though 0.28 × 25 is a hair over 7.
    assert percentiles_of(np.r_[1:9, [np.inf] * 18], [28]).tolist() == [8]


@pytest.mark.parametrize("percents", [50, [], [101], ["median"]])
def test_percents_are_a_list_of_numbers_up_to_100(percents):
    with pytest.raises(om.InputError, match="from 0 to 100"):
        percentiles_of(np.ones(3), percents)


def test_a_point_of_the_grid_goes_by_the_value_that_was_varied(linear, tmp_path):
    vary = [{"key": "p_delta", "values": [False, True]}]
    result = linear.replace(intensities=[0.2], vary=vary, floor_spectra={}).run(tmp_path / "out", workers=0)
    given, shown = (result.floor_spectra(where={"p_delta": value}) for value in (True, "true"))
    assert given.equals(shown)


def test_a_sweep_has_each_variants_median(linear, folder, tmp_path):
    vary = [
        {"key": "levels.top.mass", "name": "mass", "values": [1, 4], "relative": True},
        {"key": "damping.ratio", "values": [0.02, 0.1]},
    ]
    result = linear.replace(intensities=None, scales=[1, 2], vary=vary).run(tmp_path / "out", workers=0)
    parts = [om.read_record(path).component() for path in folder.iterdir()]
    expected = np.median([motions.response_spectrum(part, [2 * PERIOD], damping=0.1).sd for part in parts])
    assert result.sweep("roof_displacement", at=1)["p50"][4, 0.1] == pytest.approx(expected, rel=1e-8)
    assert len(result.fragility()) == 4
    assert result.plot.sweep("drift").axes[0].images
    with pytest.raises(om.InputError, match="Choose a point of the grid"):
        result.fragility_curve("Cracking")
    with pytest.raises(om.InputError, match="No run has scale = 3"):
        result.sweep("drift", at=3)


def test_the_floor_of_a_rigid_building_has_the_grounds_spectrum(linear, folder, tmp_path):
    centimetres = oscillator(0.002, 0.5).replace(units={"force": "kN", "length": "cm"})
    study = linear.replace(
        model=centimetres, intensities=None, scales=[2], floor_spectra={"periods": [0.3, 1], "damping": 0.02}
    )
    table = study.run(tmp_path / "out", workers=0).floor_spectra(percents=[100])
    parts = [om.read_record(path).component() for path in folder.iterdir()]
    expected = (
        2
        / G
        * np.max([motions.response_spectrum(part, [0.3, 1], damping=0.02).psa for part in parts], axis=0)
    )
    # The floor lags the ground by about 2ζ/ω of the record's slope, a part in ten thousand of these waves.
    assert table.loc["top", "x"]["p100"].to_numpy() == pytest.approx(expected, rel=1e-3)


def test_the_audit_repeats_the_governing_runs_and_finds_a_wrong_answer(linear, gains, tmp_path):
    study = linear.replace(audit={"governing": 1, "random": 1}, duration=2.98, intensities=[0.2, 0.4])
    result = study.run(tmp_path / "out", workers=0)
    drifts = result.audit.query("quantity == 'drift'").set_index("reason")
    every = np.outer(gains, [0.2, 0.4]).ravel()
    assert drifts["statespace"]["largest"] == pytest.approx(every.max())
    assert drifts["statespace"]["nearest a limit"] == pytest.approx(every[np.abs(every - 0.02).argmin()])
    assert len(drifts) == 3
    assert 0 < result.audit_summary["largest"]["drift"] < 0.01
    assert result.passed

    pd.read_parquet(path := tmp_path / "out" / "audit.parquet").eval(
        "base_shear = 1.1 * base_shear"
    ).to_parquet(path)
    spoilt = om.studies.read_result(tmp_path / "out")
    assert spoilt.audit_summary["beyond"].to_dict() == {
        "drift": 0, "roof_displacement": 0, "floor_acceleration": 0, "base_shear": 3
    }  # fmt: skip
    assert not spoilt.passed


def test_the_audit_sees_no_difference_between_two_loads_of_zero(study):
    row = {"run": "a", "record": "a", "scale": 1, "intensity": 1, "status": "ok", "cause": "", "warnings": ""}
    ours, theirs = (pd.DataFrame([row | {"axial_min": least, "axial_max": 500}]) for least in (0.0, -1e-6))
    assert differences(study, ours, theirs, {})["difference"].tolist() == pytest.approx([-2e-9, 0])


def test_the_audit_doubts_a_collapse_that_the_other_engine_does_not_find(linear, tmp_path, breaking):
    study = linear.replace(duration=1.0, intensities=[0.2], collapse=["no-convergence"])
    audited = study.replace(audit={"governing": 1, "random": 0, "substeps": 3})
    for folder in ("ours", "both"):
        breaking(om.ConvergenceError("stuck"), lambda task: task.record == "a 1")
        assert study.run(tmp_path / folder, workers=0).passed
    assert audited.run(tmp_path / "both", workers=0).passed

    breaking(om.ConvergenceError("stuck"), lambda task: False)
    doubted = audited.run(tmp_path / "ours", workers=0)
    assert not doubted.passed
    assert doubted.to_dict()["warnings"][-1].endswith("but stand on the other engine: 1.")
    assert set(pd.read_parquet(tmp_path / "ours" / "audit.parquet")["substeps"]) == {3}


@pytest.mark.slow
def test_the_report_is_whole_in_spanish_and_keeps_users_text(linear, tmp_path, breaking, monkeypatch):
    breaking(om.ConvergenceError("<i>stuck"), lambda task: task.record == "a 1" and task.scale > 2)
    study = linear.replace(
        title="<script>alert(1)</script>",
        limit_states=[LIMIT | {"name": "$<b>_"}, LIMIT | {"limit": 0.19}],
        vary=[{"key": "damping.ratio", "low": 0.02, "high": 0.08}],
        samples=3,
        floor_spectra={},
        audit={"governing": 1, "random": 1},
    )
    pages, real = [], report.Page
    monkeypatch.setattr(
        report, "Page", lambda *words, **keys: pages.append(real(*words, **keys)) or pages[-1]
    )
    html = (
        study.run(tmp_path / "out", workers=0).report(tmp_path / "report.html", lang="es").read_text("utf-8")
    )
    assert not pages[0].translate.missing
    assert not re.search("<script|<i>|\\$<b>", html)
    assert all(
        words in html for words in ("Fragilidad", "Auditoría", "Barrido", "requieren atención", "stuck")
    )


def test_the_command_runs_the_smallest_study(cli, study_file, tmp_path):
    shown = cli("study", study_file(), "--dry-run")
    assert re.search(r"a +a_x\.txt.* a_y\.txt", shown.out)
    outcome = cli("study", study_file(), "--out", tmp_path / "out", "--workers", 0, "--json")
    assert outcome.status == 0
    assert json.loads(outcome.out)["statuses"] == {"ok": 6}
    assert "none is audited" in (tmp_path / "out" / "report.html").read_text("utf-8")


def test_a_study_whose_every_run_fails_still_reports(cli, study_file, tmp_path, breaking):
    breaking(om.ConvergenceError("stuck"), lambda task: True)
    more = "scales = [1]\naudit = {}\nfloor_spectra = {}\n"
    more += 'limit_states = [{name = "a", quantity = "drift", limit = 0.01}]'
    outcome = cli("study", study_file(more), "--out", tmp_path / "out", "--workers", 0)
    assert (outcome.status, "3 no-convergence" in outcome.out) == (1, True)


def test_an_absurd_period_is_warned_of_in_every_run_and_at_the_end(tmp_path):
    soft = portal(levels=[om.Level(name="1", elevation=3, mass=600)])
    study = om.studies.Study(model=soft, records=["osmodel:elcentro-180"], scales=[0.5, 1], duration=0.5)
    with pytest.warns(om.OsmodelWarning, match="2 of 2 runs have warnings.*fixed-base period"):
        result = study.run(tmp_path / "out", workers=1)
    assert "fixed-base period" in result.to_dict()["warnings"][-1]
