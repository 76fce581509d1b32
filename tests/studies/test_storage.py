"""The table, resuming, changes, failures and the lock. The runs share the test's process."""

import json
import shutil

import pandas as pd
import pytest
from buildings import LEAD, PENDULUM, eccentric
from pandas.testing import assert_frame_equal

import osmodel as om
from osmodel.studies import read_result


@pytest.fixture
def counted(breaking):
    done = []
    breaking(AssertionError, lambda task: done.append((task.record, task.scale)))
    return done


def test_a_row_holds_the_peaks_of_the_same_history_run_alone(study, folder, tmp_path):
    study = study.replace(
        vary=[{"key": "bearings.it.radius", "name": "R", "values": [1.5, 3]}], series=["levels"]
    )
    result = study.run(tmp_path / "out", workers=0)
    table = pd.read_parquet(tmp_path / "out" / "runs.parquet")
    assert_frame_equal(table, result.runs)
    assert list(table[["R", "record", "scale"]].itertuples(index=False)) == [
        (radius, record, scale) for radius in (1.5, 3) for record in "abc" for scale in (0.5, 1)
    ]
    history = om.History(x=folder / "b_x.txt", y=folder / "b_y.txt", scale=0.5)
    alone, row = eccentric(PENDULUM | {"radius": 3}).run(history, engine="statespace"), table.iloc[8]
    levels = alone.levels
    expected = {
        "isolator_displacement": alone.isolators["displacement"].max(),
        "drift": levels[["corner_drift_x", "corner_drift_y"]].max(axis=None),
        "roof_displacement": levels.loc["1", ["ux", "uy"]].max(),
        "base_shear": levels.loc["base", ["shear_x", "shear_y"]].max(),
        "floor_acceleration": levels[["ax", "ay"]].max(axis=None),
        "floor_acceleration.base": levels.loc["base", ["ax", "ay"]].max(),
    }
    assert row[list(expected)].to_dict() == pytest.approx(expected, rel=1e-9)
    assert result.series(row["run"])["levels.ux.1"].to_numpy() == pytest.approx(
        alone.series()["ux"]["1"], abs=1e-12
    )


def test_the_folder_stands_alone(study, folder, tmp_path):
    first = study.run(tmp_path / "out", workers=0)
    folder.rename(tmp_path / "gone")
    again = read_result(tmp_path / "out")
    assert_frame_equal(again.runs, first.runs)
    assert again.study.model.to_dict() == study.model.to_dict()
    manifest = json.loads((tmp_path / "out" / "study.json").read_text())
    assert manifest["format"] == 1
    assert {"osmodel", "numpy", "Python"} <= set(manifest["versions"][0])
    assert len(set(again.records["checksum"])) == 3


def test_only_what_is_missing_is_run_and_nothing_is_lost(study, tmp_path, counted):
    out = tmp_path / "out"
    first = study.run(out, workers=0).runs
    counted.clear()
    states = [{"name": "far", "quantity": "isolator_displacement", "limit": 0.01}]
    other = study.replace(scales=[1, 2], limit_states=states, title="Again").run(out, workers=0).runs
    assert counted == [("a", 2), ("b", 2), ("c", 2)]
    assert set(other["scale"]) == {1, 2}
    assert_frame_equal(study.run(out, workers=0).runs, first)
    assert len(counted) == 3


def test_an_interrupted_study_with_a_torn_line_resumes_to_the_same_table(study, tmp_path, breaking):
    whole, out = study.run(tmp_path / "whole", workers=0).runs, tmp_path / "out"
    breaking(KeyboardInterrupt(), lambda task: task.record == "c")
    with pytest.raises(KeyboardInterrupt):
        study.run(out, workers=0)
    assert_frame_equal(pd.read_parquet(out / "runs.parquet"), whole[:4])
    fifth, sixth = (json.dumps(row) for row in whole[4:].to_dict("records"))
    (out / "runs.journal").write_text(f"{fifth}\n{sixth[:-9]}")
    with pytest.warns(om.OsmodelWarning, match="lacks 1 of its 6 runs"):
        partial = read_result(out)
    assert (partial.missing, partial.passed) == (1, False)
    breaking(AssertionError, lambda task: (task.record, task.scale) != ("c", 1))
    assert_frame_equal(study.run(out, workers=0).runs, whole)
    assert not (out / "runs.journal").exists()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"model": eccentric(PENDULUM | {"radius": 2.5})}, "model.bearings.it.radius was 2.0, and is 2.5"),
        ({"engine": "opensees"}, "engine was"),
        ({"duration": 1}, "duration was absent"),
        ({"scales": None, "intensities": [0.5, 1], "intensity": {"measure": "pga"}}, "scaled_by"),
        ({}, "the record 'b' has other samples"),
    ],
)
def test_a_change_is_refused_and_never_mixed(study, folder, write_record, tmp_path, change, message):
    out = tmp_path / "out"
    first = study.run(out, workers=0).runs
    if not change:
        write_record(folder / "b_y.txt", seed=99)
    with pytest.raises(om.InputError, match=message):
        study.replace(**change).run(out, workers=0)
    assert_frame_equal(read_result(out).runs, first)


def test_a_record_that_changes_while_it_is_left_out_is_still_noticed(study, folder, write_record, tmp_path):
    study.run(tmp_path / "out", workers=0)
    study.replace(records=folder / "a_*").run(tmp_path / "out", workers=0)
    write_record(folder / "b_y.txt", seed=99)
    with pytest.raises(om.InputError, match="the record 'b'"):
        study.run(tmp_path / "out", workers=0)


def test_a_restart_keeps_the_old_runs_in_a_subfolder(study, tmp_path):
    first = study.run(tmp_path, workers=0).runs
    second = study.replace(model=eccentric(LEAD)).run(tmp_path, workers=0, restart=True).runs
    assert_frame_equal(read_result(tmp_path / "earlier-1").runs, first)
    assert (first["drift"] != second["drift"]).all()
    assert (tmp_path / "records").is_dir()


def test_a_moved_folder_needs_no_file_that_its_model_names(study, folder, tmp_path):
    model = study.model.replace(spectra={"own": {"record": folder / "a_x.txt"}})
    first = study.replace(model=model, floor_spectra={}).run(tmp_path / "out", workers=0)
    spectra = first.floor_spectra()
    shutil.rmtree(folder)
    again = read_result((tmp_path / "out").rename(tmp_path / "moved"))
    assert_frame_equal(again.floor_spectra(), spectra)
    assert not again.study.model.spectra


@pytest.mark.parametrize(
    ("version", "message"), [(2, "format 2.*newer osmodel.*Upgrade osmodel"), ("1", "damaged")]
)
def test_a_folder_of_another_format_is_refused(tmp_path, version, message):
    (tmp_path / "study.json").write_text(json.dumps({"format": version}))
    with pytest.raises(om.InputError, match=message):
        read_result(tmp_path)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("runs.parquet", "mine", "origin is unknown"),
        ("study.json", '{"format": 1, "model": "a.toml"}', "not that of a study's results"),
        ("study.json", '{"format": 2}', "Upgrade"),
    ],
)
def test_files_of_unknown_origin_are_left_alone(study, tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(om.InputError, match=message):
        study.run(tmp_path, workers=0)
    assert (tmp_path / name).read_text() == text


def test_two_studies_cannot_write_to_one_folder(study, tmp_path):
    refusals = []

    def intrude(task, done):
        with pytest.raises(om.InputError, match="Another study is writing") as refusal:
            study.run(tmp_path / "out", workers=0, restart=True)
        refusals.append(refusal)

    assert len(study.run(tmp_path / "out", workers=0, progress=intrude).runs) == 6
    assert refusals


@pytest.mark.parametrize(
    ("fault", "status"),
    [
        (om.ConvergenceError("stuck"), "no-convergence"),
        (om.AnalysisError("stuck"), "over-capacity"),
        (om.EngineError("stuck"), "crashed"),
        (om.UnsupportedError("stuck"), "refused"),
        (MemoryError("stuck"), "error"),
    ],
)
def test_a_failure_is_a_row_with_its_cause_until_it_is_retried(study, tmp_path, breaking, fault, status):
    breaking(fault, lambda task: (task.record, task.scale) == ("b", 1))
    with pytest.warns(om.OsmodelWarning, match="failed.*: 1"):
        result = study.run(tmp_path / "out", workers=0)
    assert list(result.runs["status"]) == ["ok"] * 3 + [status] + ["ok"] * 2
    assert "stuck" in result.failures["cause"].item()
    assert result.runs["drift"].isna().sum() == 1
    breaking(AssertionError, lambda task: (task.record, task.scale) != ("b", 1))
    with pytest.warns(om.OsmodelWarning):
        assert not study.run(tmp_path / "out", workers=0).passed
    assert study.run(tmp_path / "out", workers=0, retry=True).passed
