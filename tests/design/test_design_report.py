import json
import math
import re
import subprocess
import sys
from pathlib import Path

import pytest
from design_samples import PERU, RUBBER, bridge, building, pier

import osmodel
from osmodel import design
from osmodel.design.sheet import terms
from osmodel.report.design import render
from osmodel.report.language import Translator
from osmodel.report.page import Page
from osmodel.schema import json_schema

_BY_DISPLACEMENT = {"period": None, "displacement": 0.2, "drift": 0.015, "yield_strain": 0.002}
MODELS = {
    "asce": lambda: building(bearing=RUBBER, method="spectrum", fixed_base_shear=100),
    "e031": lambda: building(PERU, code="E.031", method="spectrum", regular=False),
    "fema": lambda: building(
        code="FEMA 450", method="spectrum", bearing=RUBBER.replace(layer_thickness=0.009, layers=9)
    ),
    "displacement": lambda: building(
        code="FEMA 450", method="displacement", beam_span=6, beam_depth=0.6, **_BY_DISPLACEMENT
    ),
    "bridge": lambda: bridge(piers=(pier(skew=20), pier(columns=2, cap_height=1)), bearing_displacement=0.25),
}


@pytest.fixture(scope="module", params=MODELS)
def result(request):
    return design.calculate(MODELS[request.param]())


def test_the_numbers_of_every_step_give_its_value(result):
    names = {"π": math.pi, "sqrt": math.sqrt, "acos": math.acos, "sin": math.sin, "min": min, "max": max}
    python = str.maketrans({"·": "*", "−": "-", "²": "**2", "³": "**3", "⁴": "**4", "^": "**", "√": "sqrt"})
    worked = result.steps.query("numbers != ''")
    assert len(worked) > 30
    for step in worked.itertuples():
        # Each number is shown to five digits; a fourth power or a difference of two loses one of them.
        assert eval(step.numbers.translate(python), names) == pytest.approx(step.value, rel=1e-3, abs=1e-9), (
            step
        )


def test_its_case_singles_out_every_step(result):
    for step in result.steps.itertuples():
        assert result.value(step.symbol, *filter(None, step.case.split(", "))) == step.value


def test_the_document_names_things_as_python_does(result):
    document = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    for table in document["tables"]:
        found = result.table(table["key"], *filter(None, table["case"].split(", ")))
        assert list(found.columns) == list(table["columns"])
    assert all(step["section"].isidentifier() for step in document["steps"])
    for name, row in document["schedule"].items():
        bearing = document["bearings"][name]
        assert all(row[key] == bearing[key] for key in row.keys() & bearing.keys())
        assert row["greatest_load"] > row["load"] > row["least_load"]


def test_every_key_of_a_design_is_explained():
    known = json_schema()["$defs"]
    for name in {*design.__all__} & {*known}:
        assert all(key.get("description") for key in known[name]["properties"].values()), name
    assert {"BuildingDesign", "BridgeDesign", "Causes"} <= {*known}


def test_every_limit_and_formula_has_its_source(result):
    assert all(result.checks["clause"])
    assert set(result.steps.query("formula != '' and clause == ''")["symbol"]) <= {
        "M",
        "W",
        "T_r",
        "H",
        "t",
        "P_p",
        "Δ",
    }


def test_the_spanish_report_is_whole(result, monkeypatch):
    monkeypatch.setattr("osmodel.report.style.png", lambda figure, dpi: b"")
    page = Page("design", lang="es")
    assert "Cuadro de aisladores" in render(result, page)
    assert page.translate.missing == set()


def test_every_term_is_used_and_translated():
    _ = Translator("es", "design")
    for term in terms().values():
        for key in {"text", "remedy", "needs"} & set(term):
            _(term[key])
    assert _.missing == set()
    source = "".join(path.read_text(encoding="utf-8") for path in Path(design.__file__).parent.glob("*.py"))
    built = re.compile(r"method\.|scope\.|[FkEβTD]_[DM]$|(e|F_T|k|M)_?[xy]$|D_(lower|upper)")
    assert [key for key in terms() if f'"{key}"' not in source and not built.match(key)] == []


def test_the_command_writes_the_model_and_the_report(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model = building(groups={"<b>$1$": design.Group()}).replace(title="<script>")
    outcome = cli("design", model.save("clinic.toml"))
    assert outcome.status == 0
    assert "Not checked. Displacement, against the clearance." in outcome.out
    assert osmodel.load("clinic-designed.toml").bearings["<b>$1$"].radius > 1
    html = Path("clinic-design.html").read_text(encoding="utf-8")
    assert "<script>" not in html
    assert "<b>$1$" not in html
    assert "17.5-7" in html.partition('id="sources"')[2].partition("Secondary sources")[2]


def test_a_limit_that_is_not_checked_is_warned_of_and_fails_a_strict_run(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("osmodel.report.style.png", lambda figure, dpi: b"")
    outcome = cli("design", building().save("a.toml"), "--json", "--strict")
    document = json.loads(outcome.out)
    assert (outcome.status, document["passed"], document["complete"]) == (1, True, False)
    assert "not yet proven" in outcome.err


def test_a_failed_limit_heads_the_report_and_sets_the_status(cli, tmp_path):
    path, report = building(regular=False, clearance=0.1).save(tmp_path / "a.toml"), tmp_path / "a.html"
    outcome = cli("design", path, "--json", "--report", report, "--out", tmp_path / "b.json")
    document = json.loads(outcome.out)
    assert (outcome.status, document["passed"]) == (1, False)
    assert {row["key"] for row in document["checks"] if row["verdict"] == "fails"} == {
        "use.regular",
        "limit.clearance",
    }
    banner = (
        report.read_text(encoding="utf-8").partition('class="verdict fail"')[2].partition("</section>")[0]
    )
    assert "Outside the method" in banner
    assert "against 0.1 m" in banner


def test_the_command_refuses_before_it_writes(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = building(PERU, code="E.031", period=None, displacement=0.9).save("a.toml")
    assert [cli("design", path, *words).status for words in (["--out", path], ["--report", "a.txt"], [])] == [
        2,
        2,
        1,
    ]
    assert [file.name for file in tmp_path.iterdir()] == ["a.toml"]


def test_a_fault_in_the_file_names_its_key(tmp_path):
    path = building().save(tmp_path / "a.toml")
    path.write_text(
        path.read_text(encoding="utf-8").replace("period = 2.5", "period = -2.5"), encoding="utf-8"
    )
    with pytest.raises(osmodel.ModelError, match=r"a\.toml: design\.period: must be greater than 0"):
        osmodel.load(path)


@pytest.mark.slow
def test_a_model_without_a_design_loads_none_of_it(tmp_path):
    path = building().replace(design=None).save(tmp_path / "a.toml")
    script = (
        "import osmodel, sys; osmodel.load(sys.argv[1]); print([m for m in sys.modules if '.design' in m])"
    )
    printed = subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True, check=True)
    assert printed.stdout.strip() == "['osmodel.model.design']"
