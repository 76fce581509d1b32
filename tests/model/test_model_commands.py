"""`run`, `new`, `schema` and `doctor`, and the files that they write."""

import json
import subprocess
import sys
import tomllib
from pathlib import Path

import jsonschema
import model_samples as samples
import openpyxl
import pandas as pd
import pytest
from buildings import oscillator

import osmodel as om
from osmodel.cli.commands.new import KINDS
from osmodel.files import replacing
from osmodel.schema import json_schema

ROOT = Path(__file__).parents[2]
QUICK = ("--engine", "statespace")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_json_holds_every_promised_key_and_nothing_else_is_printed(cli, tmp_path):
    done = cli("run", samples.written(tmp_path, "g = 9.81", "g = 9"), *QUICK, "--json", "--out", "out")
    assert (done.status, "Warning: units.g" in done.err) == (0, True)
    document = json.loads(done.out)
    assert document.keys() == {"format", "engine", "units", "analyses"}
    assert (document["format"], document["engine"], document["units"]["force"]) == (1, "statespace", "kN")
    modes, *others = document["analyses"].values()
    assert modes["periods"] == sorted(modes["periods"], reverse=True)
    assert [len(modes["mass_ratios"][axis]) for axis in ("x", "y", "rz")] == [4, 4, 4]
    for result in others:
        assert result["levels"]["1"].keys() >= {"ux", "uy", "rz", "drift_x", "drift_y", "shear_x", "shear_y"}
        assert result["levels"]["base"]["drift_x"] is None
        assert [len(result["planes"]["A"][key]) for key in ("shear", "displacement")] == [2, 3]
        assert [one["at"] for one in result["isolators"]] == [[0, 0], [8, 6], [8, 0], [0, 6]]
        assert result["isolators"][0].keys() >= {"displacement", "shear", "axial_min", "axial_max"}
    push, _, quake = others
    assert [level["shear_x"] for level in push["levels"].values()] == pytest.approx([60, 50, 30])
    assert quake["levels"]["ático"].keys() >= {"ax", "ay"}
    saved = pd.read_csv("out/push/levels.csv", index_col=0)
    assert saved["shear_x"].to_dict() == pytest.approx({"base": 60, "1": 50, "ático": 30})
    assert {folder.name for folder in Path("out").iterdir()} == document["analyses"].keys()


@pytest.mark.parametrize("columns", [80, 120])
def test_tables_fit_the_terminal_and_state_their_units(cli, tmp_path, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    lines = cli("run", samples.written(tmp_path), *QUICK).out.splitlines()
    assert columns - 20 < max(map(len, lines)) <= columns
    assert all(line == line.rstrip() for line in lines)
    names, units, _, first = (line.split() for line in lines[lines.index("push: levels") + 1 :][:4])
    assert (names[:3], units[:3]) == (["level", "ux", "uy"], ["(m)", "(m)", "(rad)"])
    assert float(first[names.index("shear_x")]) == 60
    assert "quake: levels (peaks)" in lines


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--engine", "state-spice"], "Did you mean 'statespace'?"),
        (["--analysis", "quak"], "Did you mean 'quake'?"),
        (["--out", "building.toml"], "is a file. Name a folder"),
    ],
)
def test_a_wrong_option_exits_with_2(cli, tmp_path, words, message):
    done = cli("run", samples.written(tmp_path), *words)
    assert (done.status, message in done.err) == (2, True)


def test_a_saved_result_keeps_its_numbers_and_text_stays_text():
    level = om.Level(name="=1+1", elevation=3, mass=10)
    model = oscillator(1, 0.05).replace(levels=[level], planes=[om.Springs(name="@A", stiffness=[400])])
    result = model.run(om.Static(fx=[-8]), engine="statespace")
    for path in ("a.json", "a.xlsx", "tables"):
        result.save(path)
    assert om.read_result("a.json").to_dict() == result.to_dict()
    name, moved = openpyxl.load_workbook("a.xlsx")["levels"][2][:2]
    assert (name.value, name.data_type, moved.value) == ("=1+1", "s", pytest.approx(-0.02))
    planes = pd.read_csv("tables/planes.csv").iloc[0]
    assert (planes["plane"], planes["level"], planes["shear"]) == ("'@A", "'=1+1", pytest.approx(-8))


def test_a_small_drift_is_printed_beside_forces_of_another_size(cli):
    om.Model(
        units={"force": "N", "length": "mm"},
        levels=[om.Level(name="top", elevation=3000, mass=500, size=(20e3, 20e3))],
        planes=[
            om.Springs(name=f"{angle} {at}", origin=(at, at), angle=angle, stiffness=[5e6])
            for angle in (0, 90)
            for at in (-1e4, 1e4)
        ],
        analyses=[om.Static(fx=[3e6], mz=[8e10])],
    ).save("a.toml")
    lines = cli("run", "a.toml", *QUICK).out.splitlines()
    names, _, _, row = (line.split() for line in lines[lines.index("static: levels") + 1 :][:4])
    assert float(row[names.index("drift_x")]) == pytest.approx(3e6 / 1e7 / 3000)
    assert float(row[names.index("rz")]) == pytest.approx(8e10 / (4 * 5e6 * 1e8))


def test_the_name_of_an_analysis_stays_inside_the_folder(cli):
    oscillator(1, 0.05).replace(analyses=[om.Modal(name="../x")]).save("a.toml")
    assert cli("run", "a.toml", *QUICK, "--out", "out").status == 0
    assert {path.parts[0] for path in Path().rglob("*.csv")} == {"out"}


def test_an_interrupted_write_leaves_the_old_file_and_no_litter():
    def interrupted():
        with replacing("a.toml") as scratch:
            scratch.write_text("half")
            raise KeyboardInterrupt

    Path("a.toml").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("a.toml", "old")]
    with pytest.raises(om.InputError, match="cannot be written"):
        oscillator(1, 0.05).save("a.toml/b.toml")


@pytest.mark.parametrize("kind", KINDS)
def test_a_starting_file_fits_its_schema_runs_clean_and_is_never_overwritten(cli, kind):
    path = Path(json.loads(cli("new", kind, "--json").out)["files"][0])
    text = path.read_text(encoding="utf-8")
    schema = json.loads(Path(text.split("\n")[0].removeprefix("#:schema ")).read_text(encoding="utf-8"))
    assert not list(jsonschema.Draft202012Validator(schema).iter_errors(tomllib.loads(text)))
    if kind == "study":
        assert len(om.studies.load(path).pairing()) == 1
    else:
        done = cli("run", path, *QUICK)
        assert (done.status, "Warning" in done.err) == (0, False)
    path.write_text("mine")
    assert (cli("new", kind).status, path.read_text()) == (2, "mine")


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_a_starting_file_passes_the_command_that_new_suggests(cli, kind):
    done = cli(*cli("new", kind).err.split("Next: osmodel ")[1].split())
    assert (done.status, "Warning" in done.err) == (0, False)


def test_new_names_the_nearest_kind(cli):
    done = cli("new", "pendulums")
    assert (done.status, "Did you mean 'pendulum'?" in done.err, list(Path().iterdir())) == (2, True, [])


def test_the_shipped_files_fit_the_schemas_and_wrong_ones_do_not(cli):
    model = jsonschema.Draft202012Validator(json.loads(cli("schema").out))
    study = jsonschema.Draft202012Validator(json_schema("study"))
    files = [ROOT / "osmodel" / "demo.toml", *(ROOT / "examples").glob("*.toml")]
    for text in (samples.BUILDING, samples.FIXED, samples.LIFTING, *(f.read_text("utf-8") for f in files)):
        tables = tomllib.loads(text)
        (study if "model" in tables else model).validate(tables)
    for old, new in [
        ("center", "centre"),
        ("0.03", "3"),
        ('"frame"', '"truss"'),
        ("= 0.8", "= 8"),
        ("25e6", "-1"),
    ]:
        assert not model.is_valid(tomllib.loads(samples.BUILDING.replace(old, new)))
    assert model.schema["$defs"]["Wall"]["properties"]["angle"]["description"].endswith("from X.")


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["model", "study"])
def test_the_schemas_are_valid(kind):
    jsonschema.Draft202012Validator.check_schema(json_schema(kind))


def test_doctor_tries_both_engines(cli):
    done = cli("doctor", "--json")
    found = json.loads(done.out)
    assert (done.status, [engine["works"] for engine in found["engines"].values()]) == (0, [True, True])
    assert found["versions"]["pandas"] == pd.__version__
    assert Path(found["cache"]["folder"]).is_dir()


def test_doctor_gives_the_real_cause(cli, tmp_path, monkeypatch):
    (tmp_path / "openseespy").mkdir()
    (tmp_path / "openseespy" / "__init__.py").write_text("raise ImportError('libquadmath is missing')")
    monkeypatch.syspath_prepend(tmp_path)
    done = cli("doctor")
    assert done.status == 1
    assert "libquadmath is missing" in done.out
    assert "statespace  works" in done.out


def test_help_imports_nothing_heavy():
    code = "import sys, osmodel.cli.main as m; m.application(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"numpy", "pandas", "pydantic", "numba", "matplotlib", "scipy"} & set(loaded.split())


def test_out_may_name_a_workbook_or_a_json_file_but_never_the_model(cli):
    model = oscillator(1, 0.05).replace(analyses=[om.Modal(), om.Static(fx=[1])])
    assert cli("run", model.save("a.json"), *QUICK, "--out", "r.xlsx").status == 0
    assert pd.read_excel("r-modal.xlsx", "modes")["period"].tolist() == pytest.approx([1])
    assert cli("run", "a.json", *QUICK, "--analysis", "static", "-o", "r.json").status == 0
    assert om.read_result("r.json").levels["shear_x"].tolist() == pytest.approx([1])
    assert cli("run", "a.json", *QUICK, "--analysis", "static", "-o", "a.json").status == 2
    assert om.load("a.json") == model
