import json

import pytest
from fixed_base_models import box, grid, portal

from osmodel import methods


def test_json_holds_weights_centres_and_loads(cli, tmp_path):
    done = cli("describe", grid(isolated=True).save(tmp_path / "model.toml"), "--json", "--matrices")
    tables = json.loads(done.out)["tables"]
    assert [row["weight"] for row in tables["weights"]] == pytest.approx([390] * 3)
    assert tables["centers"][0]["eccentricity_x"] == pytest.approx(6 - 16 / 3)
    assert tables["columns"][0]["dead"] == pytest.approx(60)
    assert tables["bearings"][1]["live"] == pytest.approx(90)
    assert tables["M"][0]["0 ux"] == pytest.approx(39)


def test_tables_and_a_picture(cli, tmp_path):
    picture = tmp_path / "plan.svg"
    done = cli("describe", box(2, north=3e4).save(tmp_path / "model.toml"), "--plot", picture, "--level", "2")
    assert done.status == 0
    assert "eccentricity_x" in done.out
    assert "2750000" in done.out
    assert "Centre of rigidity (0.00, 2.50)" in picture.read_text(encoding="utf-8")


def test_a_planar_model_has_stiffness_but_no_plan(cli, tmp_path):
    path = portal().save(tmp_path / "model.toml")
    assert "plane A" in cli("describe", path, "--matrices").out
    refused = cli("describe", path, "--plot", tmp_path / "plan.png")
    assert refused.status == 2
    assert "model.toml: A planar model has no plan" in refused.err


def test_the_plan_marks_the_centres_where_they_are():
    (axes,) = methods.plot_plan(box(north=3e4)).axes
    marks = {line.get_marker(): line.get_xydata()[0].tolist() for line in axes.lines}
    assert marks["x"] == pytest.approx([0, 2.5])
    assert marks["o"] == pytest.approx([0, 0])


def test_nonlinear_bearings_take_their_secant_stiffness(cli, tmp_path):
    lead = {"type": "lead_rubber", "strength": 10, "post_yield_stiffness": 100, "yield_displacement": 0.01}
    path = grid(isolated=True).replace(bearings={"pad": lead}).save(tmp_path / "model.toml")
    tables = json.loads(cli("describe", path, "--json", "--displacement", 0.2).out)["tables"]
    assert tables["centers"][0]["stiffness_x"] == pytest.approx(6 * (100 + 10 / 0.2))


@pytest.mark.filterwarnings("ignore:.*elastic and uncracked")
def test_fibre_sections_need_opensees_or_a_stated_stiffness(cli, tmp_path):
    fibres = {"concrete": {"strength": 28e3}, "steel": {"strength": 42e4, "E": 2e8}}
    fibres |= {"cover": 0.05, "bars": [3, 2, 3], "bar_diameter": 0.02}
    model = portal(planes=[portal().planes[0].replace(axial=True)])

    def described(*flags, **column):
        sections = model.sections | {"column": model.sections["column"].replace(**column)}
        return cli("describe", model.replace(sections=sections).save(tmp_path / "a.toml"), "--json", *flags)

    def stiffness(done):
        return json.loads(done.out)["tables"]["centers"][0]["stiffness_x"]

    refused = described(fibres=fibres)
    assert refused.status == 2
    assert "OpenSees" in refused.out
    assert "'cracked'" in refused.out
    uncracked = described("--engine", "opensees", fibres=fibres)
    assert stiffness(uncracked) == pytest.approx(stiffness(described()))
    assert "uncracked" in json.loads(uncracked.out)["warnings"][0]
    assert stiffness(described(fibres=fibres, cracked=0.5)) == pytest.approx(
        stiffness(described(cracked=0.5))
    )
