"""A study's folder of format 1 opens whole, in this release and in every later one.

The files under `format-1/study` were written by osmodel 0.1.0. They are never regenerated or edited, and neither
are the figures below: if a test fails, mend the reader. A later format gets a folder of its own beside this one.
"""

import json
import math
import shutil
from pathlib import Path
from statistics import NormalDist

import pandas as pd
import pytest

import osmodel as om
from osmodel import studies

pytestmark = pytest.mark.filterwarnings("error::osmodel.OsmodelWarning")

STORED = Path(__file__).parent / "format-1" / "study"
RECORDS = ["elcentro-chopra", "synthetic 1 1", "synthetic 1 2"]
COLUMNS = [
    "run", "record", "scale", "intensity", "strength", "status", "isolator_displacement", "drift",
    "roof_displacement", "floor_acceleration", "base_shear", "drift.roof", "floor_acceleration.base",
    "floor_acceleration.roof", "substeps", "cause", "warnings",
]  # fmt: skip
TRAVEL = [
    0.0686561, 0.0830254, 0.0726363, 0.1029296, 0.1623001, 0.2292837,
    0.0580946, 0.0772344, 0.0816488, 0.1050689, 0.0975880, 0.1601298,
]  # fmt: skip


def printed(figures):
    """The figures are written to seven decimals."""
    return pytest.approx(figures, abs=1e-7)


@pytest.fixture
def result(tmp_path):
    """The folder alone, elsewhere and under another name."""
    return studies.read_result(shutil.copytree(STORED / "results", tmp_path / "renamed"))


def test_the_study_file_still_says_what_the_folder_keeps(result):
    study = studies.load(STORED / "study.toml")
    assert study == result.study
    assert study.model == om.load(STORED / "building.toml")
    assert (study.engine, study.intensities, study.duration) == ("statespace", (0.3, 0.4), 2)
    assert study.model.bearings["main"].post_yield_stiffness == 1000


def test_the_runs(result):
    for runs in (result.runs, pd.read_parquet(result.folder / "runs.parquet")):
        assert set(COLUMNS) <= set(runs.columns)
        assert list(runs[["strength", "record", "intensity", "status"]].itertuples(index=False)) == [
            (strength, record, at, "ok") for strength in (40, 80) for record in RECORDS for at in (0.3, 0.4)
        ]
        assert runs["isolator_displacement"].tolist() == printed(TRAVEL)
        first = runs.loc[0, ["scale", "drift", "roof_displacement", "floor_acceleration.base", "base_shear"]]
        assert first.tolist() == printed([1.2578616, 0.0016736, 0.0723422, 1.1942742, 108.6560922])
    assert (result.passed, result.missing, len(result.failures)) == (True, 0, 0)


def test_the_records(result):
    assert list(result.records.index) == RECORDS
    assert result.records["intensity"].tolist() == printed([0.2385, 0.3294404, 0.3054680])
    chopra = result.records.loc["elcentro-chopra"]
    assert (chopra["x"], chopra["paired_by"]) == ("osmodel:elcentro-chopra (acc)", "alone")
    assert (chopra["duration"], chopra["checksum"][:8]) == (31.18, "7e9c1daf")


def test_the_series(result):
    for run, travel in zip(result.runs["run"], TRAVEL, strict=True):
        assert result.series(run)["isolators.ux.1"].abs().max() == printed(travel)
    series = result.series("4198bca17ff39778")
    assert (series.index.name, len(series)) == ("time", 101)
    found = series.loc[1.0, ["isolators.ux.1", "isolators.fx.1", "isolators.axial.1"]]
    assert found.tolist() == printed([0.0130699, 53.0699098, 980.665])


def test_the_floor_spectra(result):
    spectra = result.floor_spectra(at=0.4, where={"strength": 80})
    assert list(spectra.index) == [("roof", "x", period) for period in (0.5, 1, 2)]
    assert spectra["p50"].tolist() == printed([0.5476611, 0.1881003, 0.1373170])
    assert spectra["p84"].tolist() == printed([0.6360283, 0.3304331, 0.2635123])


def test_the_percentiles(result):
    assert result.percentiles("isolator_displacement").loc[(40, 0.3), "p50"] == printed(0.0726363)
    assert result.sweep("drift")["p50"].to_dict() == printed({40: 0.0024338, 80: 0.0036535})


def test_the_limit_state(result):
    """At a strength of 40, one capacity lies below 0.3 g, one above 0.4 g, and one between."""
    assert result.exceeded["Travel"].tolist() == [travel > 0.1 for travel in TRAVEL]
    expected = math.sqrt(0.3 * 0.4), math.log(0.4 / 0.3) / 2 / NormalDist().inv_cdf(2 / 3)
    table = result.fragility()
    assert tuple(table.loc[(40, "Travel"), ["median", "dispersion"]]) == pytest.approx(expected)
    assert result.fragility_curve("Travel", where={"strength": 40}).median == pytest.approx(expected[0])
    assert math.isnan(table.loc[(80, "Travel"), "median"])
    assert table[["observations", "exceeded", "unknown"]].to_numpy().tolist() == [[3, 2, 0]] * 2


def test_the_audit(result):
    drifts = result.audit.query("quantity == 'drift'").set_index("run")
    assert drifts["reason"].to_dict() == {
        "5142b79255a97844": "largest",
        "423664bd8a18154e": "largest",
        "6138d64fb6927d54": "random",
        "6c3e7941483195b9": "nearest a limit",
    }
    found = drifts.loc["6138d64fb6927d54", ["statespace", "opensees", "difference", "tolerance"]]
    assert found.tolist() == printed([0.0027775, 0.0027686, -0.0032306, 0.03])
    summary = result.audit_summary.loc["isolator_displacement", ["runs", "largest", "tolerance", "beyond"]]
    assert summary.tolist() == printed([4, 0.0005536, 0.015, 0])


def test_the_summary_and_the_report(result, tmp_path):
    summary = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert (summary["runs"], summary["statuses"], summary["warnings"]) == (12, {"ok": 12}, [])
    assert [len(summary[key]) for key in ("records", "fragility", "audit")] == [3, 2, 5]
    page = result.report(tmp_path / "report.html").read_text("utf-8")
    assert "12 runs are done, and the engines agree on the 4 audited" in page
    assert "osmodel 0.1.0" in page


def test_reading_leaves_the_folder_as_it_was(result):
    result.to_dict()
    copy, stored = (
        {path.relative_to(root): path.read_bytes() for path in root.rglob("*") if path.is_file()}
        for root in (result.folder, STORED / "results")
    )
    assert copy == stored
