"""A model means the same from a file of any language and encoding as from the classes."""

import json
import math
import shutil
import tomllib

import model_samples as samples
import numpy as np
import pytest
import yaml
from buildings import CONCRETE, CORNERS, LEAD, PENDULUM, SI, G, block, eccentric

import osmodel as om

ENDINGS = [".toml", ".json", ".yaml"]
TEXTS = {"building": samples.BUILDING, "fixed": samples.FIXED, "lifting": samples.LIFTING}


@pytest.fixture(scope="module")
def building():
    return om.Model(**samples.tables())


def test_the_file_and_the_classes_give_one_model(tmp_path):
    friction = om.Friction(slow=0.04, fast=0.06, rate=25)
    built = om.Model(
        title="Edificio Ñuñoa",
        units=om.Units(force="kN", length="m", g=9.81),
        materials={"concrete": om.Material(E=25e6, poisson=0.25), "steel": om.Material(E=200e6, G=77e6)},
        sections={
            "column": om.Section(material="concrete", b=0.4, h=0.5, cracked=0.8),
            "round": om.Section(material="concrete", diameter=0.5),
            "beam": om.Section(material="steel", A=0.01, I=0.0003),
        },
        levels=[
            om.Level(name="base", elevation=0, mass=50, center=(4, 3), inertia=400),
            om.Level(name=1, elevation=3, weight=450, center=np.array([4.2, 3.1]), size=(8, 6)),
            om.Level(name="ático", elevation=6, load=8, outline=[(0, 0), (8, 0), (8, 6), (0, 6)]),
        ],
        planes=[
            om.Frame(
                name="A",
                bays=[4, 4],
                columns=["column", ["round", "round", ""]],
                beams=["beam", ["beam", ""]],
                axial=False,
                shear=True,
            ),
            om.Wall(
                name="B", origin=(0, 3), angle=90, material="concrete", length=2, thickness=0.2, shear=False
            ),
            om.Springs(name="C", origin=(0, 6), stiffness=[40e3, 30e3]),
            om.Matrix(name="D", origin=(8, 0), angle=90, stiffness=1e4 * np.array([[7, -3], [-3, 3]])),
        ],
        grid=om.Grid(x=[0, 8], y=[0, 6], columns="column", beams=["column", "column"]),
        bearings={
            "rubber": om.Elastomeric(stiffness=300, damping_ratio=0.1),
            "lead": om.LeadRubber(strength=25, post_yield_stiffness=250, yield_displacement=0.01),
            "dish": om.FrictionPendulum(
                radius=2.2, friction=friction, yield_displacement=0.001, geometry="shallow"
            ),
        },
        isolators=[
            om.Isolators(bearing="rubber", below="base", at=[(0, 0)]),
            om.Isolators(bearing="lead", below="base", at=[(8, 6)]),
            om.Isolators(bearing="dish", below="base", at=[(8, 0), (0, 6)], load=330),
        ],
        damping=om.Damping(type="rayleigh", ratio=0.03, modes=(1, 3)),
        spectra={"site": om.TableSpectrum(periods=[0, 0.5, 3], sa=[0.3, 0.7, 0.1])},
        analyses=[
            om.Modal(name="modes", modes=4, displacement=0.1),
            om.Static(name="push", fx=[10, 20, 30], fy=[0, 5, 5], mz=[0, 0, 8]),
            om.Spectral(
                name="design",
                spectrum="site",
                direction="y",
                combination="srss",
                displacement=0.1,
                damping_rule="asce7-16",
            ),
            om.History(
                name="quake",
                x="osmodel:elcentro-180",
                y=om.Motion(file="osmodel:elcentro-270", channel=1),
                scale=1.5,
                duration=0.3,
                substeps=4,
            ),
        ],
    )
    assert om.load(samples.written(tmp_path)) == built


def test_json_and_yaml_take_the_same_keys(tmp_path, building):
    (tmp_path / "a.json").write_text(json.dumps(samples.tables()))
    # YAML takes 25e6 for text.
    (tmp_path / "a.YML").write_text(yaml.safe_dump(samples.tables()).replace("25000000.0", "25e6"))
    assert om.load(tmp_path / "a.json") == om.load(tmp_path / "a.YML") == building


def test_yaml_reads_numbers_as_they_are_written(tmp_path):
    text = "format: 1\nplanar: true\ntitle: 2024-01-31\nunits: {force: kN, length: m}\n"
    text += "levels:\n- {name: a, elevation: %s, mass: 1}"
    (path := tmp_path / "a.yaml").write_text(text % "010")
    assert (om.load(path).levels[0].elevation, om.load(path).title) == (10, "2024-01-31")
    path.write_text(text % "1:30")
    with pytest.raises(om.ModelError, match="elevation: must be a number, found '1:30'"):
        om.load(path)


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("name", TEXTS)
def test_a_saved_model_loads_as_it_was(tmp_path, name, ending):
    model = om.Model(**samples.tables(TEXTS[name]))
    assert om.load(model.save(tmp_path / f"copy{ending}")) == model


@pytest.mark.parametrize("ending", ENDINGS)
def test_records_move_with_the_model(tmp_path, monkeypatch, ending):
    (tmp_path / "old" / "sismos año").mkdir(parents=True)
    (tmp_path / "old" / "sismos año" / "r 1.txt").write_text("0\n0.1\n-0.2\n0\n")
    monkeypatch.chdir(tmp_path / "old")
    history = om.History(x={"file": "sismos año/r 1.txt", "units": "g", "dt": 0.02})
    block(LEAD, analyses=[history]).save(f"models/a{ending}")
    monkeypatch.chdir(tmp_path)
    shutil.move("old", "new")
    read = om.load(f"new/models/a{ending}").analyses[0].x.read()
    assert read.acceleration == pytest.approx([0, 0.1 * G, -0.2 * G, 0])


@pytest.mark.parametrize("path", [r'"records\new.txt"', r'"records\\new.txt"', r"'records\new.txt'"])
def test_backslashes_part_folders(tmp_path, path):
    model = om.load(samples.written(tmp_path, '"osmodel:elcentro-180"', path))
    assert model.analysis("quake").x.file == str(tmp_path / "records" / "new.txt")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_any_usual_encoding_will_do(tmp_path, building, encoding, line_end):
    (path := tmp_path / "mi edificio ñ.toml").write_bytes(
        samples.BUILDING.replace("\n", line_end).encode(encoding)
    )
    assert om.load(path) == building


def test_one_line_in_another_encoding_spoils_no_other(tmp_path, building):
    (path := tmp_path / "a.toml").write_bytes("# año\n".encode("cp1252") + samples.BUILDING.encode())
    assert om.load(path) == building


def test_units_and_types_take_any_letter_case(tmp_path, building):
    text = samples.BUILDING
    for word in ("kN", "m", "frame", "wall", "lead_rubber", "shallow", "rayleigh", "modal", "y", "srss"):
        text = text.replace(f'= "{word}"', f'= "{word.upper()}"')
    assert om.load(samples.written(tmp_path, text=text)) == building


def test_defaults_are_as_documented():
    model = block({"type": "friction_pendulum", "radius": 2, "friction": 0.05})
    bearing, frame = model.bearings["it"], om.Frame(name="A", bays=[5], columns="c", beams="b")
    assert (model.damping.type, model.damping.ratio, model.levels[0].mass_center) == ("modal", 0.05, (0, 0))
    assert (bearing.geometry, bearing._give(0.01)) == ("sphere", pytest.approx(0.05))
    assert (frame.origin, frame.angle, frame.axial, frame.shear) == ((0, 0), 0, True, False)
    assert om.Wall(name="W", material="c", length=2, thickness=0.2).shear
    assert om.Material(E=24).shear_modulus == 10
    assert om.Spectral(spectrum="s", direction="x").combination == "cqc"


@pytest.mark.parametrize(
    ("force", "length", "newtons", "gravity"),
    [
        ("N", "mm", 1, 9806.65),
        ("kgf", "cm", 9.80665, 980.665),
        ("tonf", "m", 9806.65, 9.80665),
        ("MN", "m", 1e6, 9.80665),
        ("lbf", "ft", 4.448222, 32.17405),
        ("kip", "in", 4448.222, 386.0886),
    ],
)
def test_units_have_their_published_sizes(force, length, newtons, gravity):
    units = om.Units(force=force, length=length)
    assert (units.newtons, units.gravity) == pytest.approx((newtons, gravity), rel=1e-6)


def test_g_turns_weight_into_mass():
    spring = om.Springs(name="k", stiffness=[400])
    level = om.Level(name="1", elevation=3, weight=100)
    model = om.Model(units=SI | {"g": 10}, planar=True, levels=[level], planes=[spring])
    assert model.run(om.Modal(), engine="statespace").periods[0] == pytest.approx(
        math.tau * math.sqrt(10 / 400)
    )


HEXAGON = [(2 * math.cos(k * math.pi / 3), 2 * math.sin(k * math.pi / 3)) for k in range(6)]
OUTLINES = {
    "rectangle": ([(0, 0), (8, 0), (8, 6), (0, 6)], 48, (4, 3), 100 / 12),
    "closed": ([(0, 0), (8, 0), (8, 6), (0, 6), (0, 0)], 48, (4, 3), 100 / 12),
    "triangle": ([(0, 0), (3, 0), (0, 4)], 6, (1, 4 / 3), (9 + 16 + 25) / 36),
    "hexagon": (HEXAGON, 6 * math.sqrt(3), (0, 0), 5 * 4 / 12),
    # Three unit squares: 1/6 each, and their centres lie 2/9, 5/9 and 5/9 (squared) from the centroid.
    "ell": ([(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)], 3, (5 / 6, 5 / 6), 1 / 6 + 4 / 9),
}


@pytest.mark.parametrize("shape", OUTLINES)
@pytest.mark.parametrize(("way", "far"), [(1, 0), (-1, 6e6)])
def test_an_outline_gives_mass_centre_and_inertia(shape, way, far):
    corners, area, centroid, gyration = OUTLINES[shape]
    level = om.Level(name="1", elevation=3, load=7, outline=(np.array(corners)[::way] + far).tolist())
    # A coordinate of 6e6 is itself good to 1e-9.
    assert level.seismic_mass(10) == pytest.approx(0.7 * area, rel=1e-8)
    assert np.array(level.mass_center) - far == pytest.approx(centroid, abs=1e-8)
    assert level.polar_inertia(10) == pytest.approx(0.7 * area * gyration, rel=1e-8)


def bearings(model):
    return model.run(om.Static(fx=[1] * len(model.levels)), engine="statespace").isolators


def test_four_bearings_share_the_weight_as_a_rigid_slab_does():
    table = bearings(eccentric(PENDULUM, storeys=2))
    x, y = (np.array(CORNERS) - [4, 3]).T
    assert table["axial_max"].tolist() == pytest.approx(180 * G * (1 / 4 + 0.6 * x / 64 + 0.3 * y / 36))


def test_three_bearings_are_determinate_with_each_level_at_its_own_centre():
    levels = [
        om.Level(name="base", elevation=0, weight=600, center=[2, 1], size=[8, 6]),
        om.Level(name="1", elevation=3, weight=300, center=[4, 2], size=[8, 6]),
    ]
    group = om.Isolators(bearing="it", below="base", at=CORNERS[:3])
    found = bearings(eccentric(PENDULUM, levels=levels, isolators=[group]))["axial_min"]
    # Moments about each axis: (600·2 + 300·4)/8 and (600·1 + 300·2)/6.
    assert found.tolist() == pytest.approx([400, 300, 200])


def test_stated_loads_hold_and_are_doubted_if_they_miss_the_weight():
    group = om.Isolators(bearing="it", below="base", at=CORNERS, load=[100, 200, 300, 400])
    with pytest.warns(om.OsmodelWarning, match="carry 1000 in all.*weigh 1176.8"):
        assert bearings(eccentric(PENDULUM, isolators=[group]))["axial_max"].tolist() == [100, 200, 300, 400]


def test_columns_are_the_grid_points_with_x_running_fastest():
    grid = om.Grid(x=[0, 3, 8], y=[0, 6], columns="column", beams="beam")
    group = om.Isolators(bearing="it", below="base", at="Columns")
    table = bearings(eccentric(LEAD, planes=[], grid=grid, isolators=[group], **CONCRETE))
    assert table[["x", "y"]].to_numpy().tolist() == [[0, 0], [3, 0], [8, 0], [0, 6], [3, 6], [8, 6]]


def test_a_column_that_two_frames_share_gets_one_bearing():
    lines = [([0, 0], 0, 8), ([0, 6], 0, 8), ([0, 0], 90, 6), ([8, 6], 270, 6)]
    frames = [
        om.Frame(name=str(number), origin=origin, angle=angle, bays=[span], columns="column", beams="beam")
        for number, (origin, angle, span) in enumerate(lines)
    ]
    group = om.Isolators(bearing="it", below="base", at="columns")
    table = bearings(eccentric(LEAD, planes=frames, isolators=[group], **CONCRETE))
    assert table[["x", "y"]].to_numpy().tolist() == CORNERS


def test_the_reference_models_survive_saving(reference, tmp_path):
    files = sorted((reference / "models").glob("*.toml"))
    assert files
    for file in files:
        model = om.load(file)
        assert om.load(model.save(tmp_path / file.name)) == model
        assert model.to_dict().keys() == tomllib.loads(file.read_text()).keys()


def test_a_notebook_shows_a_picture_and_tables_with_text_as_text():
    level = om.Level(name="<i>slab", elevation=0, mass=100)
    group = om.Isolators(bearing="it", below=level.name, at=[[0, 0]])
    html = block(LEAD).replace(title="<script>", levels=[level], isolators=[group])._repr_html_()
    assert "data:image/png;base64," in html
    assert html.count("<table") == 2
    assert "980.665 kN" in html
    assert "&lt;i&gt;slab" in html
    assert "<script>" not in html
    assert "<i>" not in html
    assert "nothing beneath it resists" in eccentric(planes=[])._repr_html_()


def test_a_reduction_by_direction_may_be_an_object_or_a_table():
    keys = {"spectrum": "site", "direction": "both"}
    pair = om.ByDirection(x=2, y=3)
    assert om.Spectral(reduction=pair, **keys) == om.Spectral(reduction={"x": 2, "y": 3}, **keys)
    assert om.EquivalentStatic(ductility=pair, **keys).ductility == pair
    with pytest.raises(om.ModelError, match="not 1/R"):
        om.Spectral(reduction=om.ByDirection(x=2, y=0.25), **keys)


@pytest.mark.parametrize(
    ("bays", "doubted"),
    [("[6,5, 5,5]", "6,5"), ("[4, 4,5]", "4,5"), ("[4,4]", None), ("[4.5,4, 3]", None), ("[4, 4,]", None)],
)
def test_a_decimal_comma_in_a_list_is_told_by_its_spacing(tmp_path, recwarn, bays, doubted):
    text = f"""format = 1
planar = true
units = {{ force = "kN", length = "m" }}
# bays = [1,5, 2]
materials.m.E = 25e6
sections.s = {{ material = "m", b = 0.4, h = 0.4 }}
levels = [{{ name = "1", elevation = 3, mass = 10 }}]
planes = [{{ name = "A", type = "frame", bays = {bays}, columns = "s", beams = "s" }}]
"""
    (tmp_path / "a.toml").write_text(text)
    om.load(tmp_path / "a.toml")
    said = [str(one.message).partition("a.toml: ")[2].partition(" is read")[0] for one in recwarn]
    assert said == ([f"line 8 may have a decimal comma: {doubted}"] if doubted else [])
