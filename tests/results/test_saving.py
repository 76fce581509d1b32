"""A result that is saved opens again with the same figures."""

import json
import tomllib
import warnings
from pathlib import Path

import model_samples as samples
import pandas as pd
import pytest
from buildings import oscillator, portal
from hypothesis import given, settings
from hypothesis import strategies as st

import osmodel as om
from osmodel.results import saving

pytestmark = pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")
SAMPLES = {"building": samples.BUILDING, "fixed": samples.FIXED, "lifting": samples.LIFTING}


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def same(found, expected):
    pd.testing.assert_frame_equal(found, expected, check_exact=True, check_index_type="equiv")


@pytest.mark.parametrize("sample", SAMPLES)
def test_every_table_comes_back_with_the_model_and_the_analysis(sample):
    model = om.Model(**tomllib.loads(SAMPLES[sample]))
    for analysis in model.analyses:
        result = model.run(analysis, engine="statespace")
        saved = om.read_result(*result.save("año 1/a.json"))
        assert (saved.model, saved.analysis, saved.warnings) == (model, analysis, result.warnings)
        assert saved.to_dict() == result.to_dict()
        every = {name: getattr(result, name) for name in dir(result) if not name.startswith("_")}
        filled = {name for name, found in every.items() if isinstance(found, pd.DataFrame) and found.size}
        assert saved.tables().keys() >= filled | result.tables().keys()
        for name, table in saved.tables().items():
            if name.endswith("_series"):
                same(saved.series(name[:-7]), result.series(name[:-7]))
            else:
                same(table, result.energy.to_pandas() if name == "energy" else getattr(result, name))


def test_a_pushover_comes_back_with_its_whole_curve():
    result = portal().run(om.Pushover(displacement=0.01, steps=30))
    saved = om.read_result(*result.save("a.json"))
    same(saved.curve, result.curve)
    same(saved.storeys, result.storeys)


@pytest.mark.parametrize("sample", SAMPLES)
def test_what_run_prints_opens_with_its_main_tables(cli, sample):
    model = om.Model(**tomllib.loads(SAMPLES[sample]))
    # PowerShell's > writes UTF-16.
    Path("a.json").write_text(
        cli("run", model.save("a.toml"), "--engine", "statespace", "--json").out, "utf-16"
    )
    for analysis in model.analyses:
        result, saved = model.run(analysis, engine="statespace"), om.read_result("a.json", analysis.name)
        assert saved.tables().keys() >= result.tables().keys() & {"levels", "planes", "isolators", "stops"}
        assert saved.tables()
        for name, table in saved.tables().items():
            same(table, getattr(result, name))
    with pytest.raises(om.InputError, match="holds no model"):
        saved.model.run()


def test_it_opens_after_its_record_has_gone_and_runs_after_its_folder_has_moved():
    Path("old").mkdir()
    Path("old/r.txt").write_text("0\n1\n-1\n0\n")
    history = om.History(x={"file": "old/r.txt", "units": "m/s2", "dt": 0.1})
    result = oscillator(1, 0.05).run(history, engine="statespace")
    result.save("old/a.json")
    saved = om.read_result(Path("old").rename("new") / "a.json")
    same(saved.model.run(saved.analysis, engine=saved.engine).levels, result.levels)
    Path("new/r.txt").unlink()
    same(om.read_result("new/a.json").series(), result.series())


def pushed():
    return oscillator(1, 0.05).run(om.Static(fx=[1]), engine="statespace")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('{"format": 1', '{"format": 2', "format: is 2, but this osmodel reads format 1. Upgrade"),
        ('"engine"', '"motor"', "holds no result"),
        ('"data"', '"date"', "analyses.static: its tables are damaged"),
        ('"units"', "units", "is not whole JSON"),
    ],
)
def test_a_wrong_file_is_named(old, new, message):
    (path,) = pushed().save("a.json")
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(om.InputError, match=f"a.json.*{message}"):
        om.read_result(path)


def test_a_wrong_name_gets_the_nearest():
    saved = om.read_result(*pushed().save("a.json"))
    with pytest.raises(om.InputError, match="Did you mean 'static'"):
        om.read_result("a.json", "statik")
    with pytest.raises(AttributeError, match="Did you mean 'levels'"):
        saved.level.max()
    with pytest.raises(om.InputError, match="holds no time series"):
        saved.series()


@pytest.mark.parametrize("whole", [True, False])
def test_a_mutated_file_opens_or_gets_our_own_error(whole):
    result = om.Model(**tomllib.loads(samples.BUILDING)).run("push", engine="statespace")
    text = result.save("a.json")[0].read_text("utf-8") if whole else json.dumps(saving.document([result]))
    junk = st.sampled_from([None, True, -1, 1e308, 10**400, "x", [], {}, [[]], [None], [{}], {"a": []}])

    @settings(max_examples=250, derandomize=True, deadline=None, database=None)
    @given(st.data())
    def mutated(data):
        top = holder = json.loads(text)
        while True:
            key = data.draw(st.sampled_from(list(holder if isinstance(holder, dict) else range(len(holder)))))
            if not (holder[key] and isinstance(holder[key], dict | list) and data.draw(st.integers(0, 6))):
                break
            holder = holder[key]
        holder[key] = data.draw(junk)
        Path("b.json").write_text(json.dumps(top))
        try:
            saved = om.read_result("b.json")
            shown = saved._repr_html_(), saved.model
        except om.InputError as fault:
            shown = (str(fault),)
        assert "push" in shown[0] or "b.json" in shown[0]

    mutated()


@pytest.mark.parametrize(("name", "limit"), [("a.json", "MOST_NUMBERS"), ("a.xlsx", "_SHEET")])
def test_a_result_too_large_for_its_form_is_refused_and_the_old_file_stays(name, limit, monkeypatch):
    monkeypatch.setattr(saving, limit, (9, 3) if limit == "_SHEET" else 3)
    Path(name).write_text("old")
    with pytest.raises(om.InputError, match="Name a folder, for CSV"):
        pushed().save(name)
    assert Path(name).read_text() == "old"


def test_a_table_left_from_another_result_is_warned_of_at_the_users_own_line():
    oscillator(1, 0.05).run(om.Modal(), engine="statespace").save("out")
    with warnings.catch_warnings(record=True, action="always") as heard:
        pushed().save("out")
    ((message, file),) = [(str(one.message), one.filename) for one in heard]
    assert ("modes.csv" in message, file) == (True, __file__)


def test_a_workbook_and_a_folder_state_their_units_and_warnings():
    model = oscillator(1, 0.05).replace(units={"force": "tonf", "length": "m", "g": 5})
    result = model.run(om.Static(fx=[1]), engine="statespace")
    result.save("a.xlsx")
    result.save("a")
    for table in (pd.read_excel("a.xlsx", "about", index_col=0), pd.read_csv("a/about.csv", index_col=0)):
        assert (table.value["force"], table.value["figures"]) == ("tonf", "signed values")
        assert table.value["warning"].startswith("units.g is 5")


def test_a_folder_keeps_all_its_old_tables_if_one_cannot_be_written(monkeypatch):
    before = {path: path.read_bytes() for path in pushed().save("out")}
    write = pd.DataFrame.to_csv

    def full_at_the_last(table, *args, **keys):
        if table.index.name == "key":
            raise OSError(28, "No space left on device")
        write(table, *args, **keys)

    monkeypatch.setattr(pd.DataFrame, "to_csv", full_at_the_last)
    with pytest.raises(om.InputError, match=r"about\.csv cannot be written: No space"):
        oscillator(1, 0.05).run(om.Static(fx=[2]), engine="statespace").save("out")
    assert {path: path.read_bytes() for path in Path("out").iterdir()} == before


@pytest.mark.parametrize("name", ["fixed.json", "seismic.toml"])
def test_a_notebook_shows_a_picture_the_units_and_the_tables(name):
    model = om.load(Path(__file__).parents[1] / "stored" / "format-1" / "models" / name)
    for analysis in model.analyses:
        html = model.run(analysis, engine="statespace")._repr_html_()
        assert all(part in html for part in ("data:image/png", f"in {model.units.force}, m, s", "<table"))
