"""Bad input is refused, and likely slips are warned of, by file, key and remedy."""

import json
import math
import re

import model_samples as samples
import pytest
from buildings import LEAD, PENDULUM, SI, block, eccentric, portal

import osmodel as om
from osmodel.model import limits

FAULTS = [
    ("format = 1", "", "format: is missing. Start the file with"),
    ("format = 1", "format = 2", "format: is 2, but this osmodel reads format 1"),
    ("[units]", "[unit]", "unknown key 'unit'. Did you mean 'units'?"),
    ("g = 9.81", "planar = true", "units: unknown key 'planar'. It belongs at the top"),
    ('"kN"', '"ton"', "units.force: 'ton' is not known. Did you mean 'tonf'?"),
    ("E = 25e6", "e = 25e6", "materials.concrete: unknown key 'e'. Did you mean 'E'?"),
    ("E = 25e6", 'E = "25 GPa"', "materials.concrete.E: must be a number, found '25 GPa'. Write it bare"),
    ("E = 25e6", "E = 25*10^6", "E = 25*10^6\nCorrect that line"),
    ("E = 25e6", "E = 1e300", "materials.concrete.E: is larger than the limit of 1e+30"),
    ("E = 25e6", "E = 1e-300", "materials.concrete.E: is smaller than the limit of 1e-30"),
    ("E = 25e6", "E = nan", "materials.concrete.E: must be a finite number"),
    ("E = 25e6", "E = true", "materials.concrete.E: must be a number, found true"),
    ("poisson = 0.25", "poisson = 0.7", "poisson: must be less than or equal to 0.5, found 0.7"),
    ("b = 0.4", "b = 0,4", "line 19 has a decimal comma: b = 0,4\nWrite numbers with a point"),
    ("b = 0.4", 'b = "0,4"', "sections.column.b: must be a number, found '0,4'. Write it with no decimal"),
    ("b = 0.4", "b = -0.4", "sections.column.b: must be greater than 0, found -0.4"),
    ("b = 0.4", "", "sections.column: 'b' is missing. Give 'b' and 'h' together"),
    ("b = 0.4", "b = 0.4\nb = 0.5", "Give each key once"),
    ('material = "steel"', "material = “steel”", "a word processor has changed them"),
    (
        'material = "steel"',
        'material = "stel"',
        "sections.beam.material: there is no material 'stel'. Did you",
    ),
    ("center = [4, 3]", "centre = [4, 3]", "levels['base']: unknown key 'centre'. Did you mean 'center'?"),
    ("center = [4, 3]", "center = [4]", "levels['base'].center: has too few entries"),
    ("center = [4, 3]", "center = [4,5, 3,5]", "levels['base'].center: has too many entries. Give at most 2"),
    ("mass = 50", "mass = 50\nweight = 490", "levels['base']: give either 'mass', or 'weight', not both"),
    ("inertia = 400", "", "levels['base'].inertia: is missing. Give 'inertia', 'size' or 'outline'"),
    ("elevation = 6", "elevation = 3", "levels['ático'].elevation: 3 is not above the 3"),
    ("elevation = 3", "elevation = 1e-9", "levels['1'].elevation: the storey beneath is only 1e-09 m high"),
    ("[8, 0], [8, 6], [0, 6]]", "[8, 6], [8, 0], [0, 6]]", "'outline' crosses itself"),
    ('name = "1"', 'name = "base"', "levels: the name 'base' is used 2 times"),
    ('"frame"', '"frames"', "planes['A']: type 'frames' is not known. Did you mean 'frame'?"),
    ('type = "frame"', "", "planes['A']: the key 'type' is missing. Choose from 'frame', 'wall'"),
    ("bays = [4, 4]", "bays = 4", "planes['A'].bays: must be a list, in square brackets, found 4"),
    (
        "bays = [4, 4]",
        "bays = [4, 4, 4]",
        "planes['A'].columns[2]: has 3 entries. Give 4, one per column line",
    ),
    ("bays = [4, 4]", "bays = [4, 1e-9]", "'A/1/beam 2' is only 1e-09 m long"),
    ("axial = false", 'axial = "rigid"', "planes['A'].axial: must be true or false, found 'rigid'"),
    ("[40e3, 30e3]", "[1, 40e3, 30e3]", "planes['C'].stiffness: has 3 entries. Give 2, one per storey"),
    ("[40e3, 30e3]", "[40e3, 1e20]", "levels['base']: plane 'C' is 8e+16 times stiffer than all that stands"),
    ("A = 0.01", "A = 1e-20", "sections: 'A/1/beam 1' is more than 1e+12 times stiffer in bending"),
    ("[-30e3, 30e3]]", "[-20e3, 30e3]]", "planes['D']: 'stiffness' must be symmetric"),
    ("x = [0, 8]", "x = [0, 4, 4]", "grid: 'x' must rise, but 4 follows 4. Give positions, not spans"),
    ("[grid]", "[[grid]]", "grid: must be a table of keys"),
    ("[damping]", "[dampers]", "dampers: must be a list of tables. In TOML, start each with [[dampers]]"),
    (
        "damping_ratio = 0.1",
        "damping_ratio = 10",
        "rubber.damping_ratio: must be a fraction below 1, found 10",
    ),
    (
        "fast = 0.06",
        "fast = 6",
        "bearings.dish.friction.fast: must be a fraction below 1, found 6. For 6 % write 0.06",
    ),
    ("{ slow = 0.04, fast = 0.06, rate = 25 }", "8", "bearings.dish.friction: must be a fraction below 1"),
    ("slow = 0.04", "slow = 0.08", "'slow' (0.08) exceeds 'fast' (0.06). Are they swapped?"),
    ("ratio = 0.03", "ratio = 5", "damping.ratio: must be a fraction below 1, found 5. For 5 % write 0.05"),
    ("ratio = 0.03", 'ratio = "5%"', "damping.ratio: must be a number, found '5%'. Write a fraction"),
    ("modes = [1, 3]", "modes = [1, 30]", "damping.modes: there is no mode 30"),
    ('below = "base"', 'below = "bse"', "isolators[1].below: there is no level 'bse'. Did you mean 'base'?"),
    ("at = [[0, 0]]", 'at = "column"', "isolators[1].at: 'column' is not known. Did you mean 'columns'?"),
    ("at = [[0, 0]]", "at = [0, 0]", "isolators[1].at[1]: must be a list"),
    ("load = 330", "load = [330]", "isolators[3].load: has 1 entries for 2 points"),
    ("modes = 4", "modes = 2.5", "analyses['modes'].modes: must be a whole number, found 2.5"),
    ("fx = [10, 20, 30]", "fx = [20, 30]", "analyses['push'].fx: has 2 entries. Give one for each of the 3"),
    ('spectrum = "site"', 'spectrum = "sit"', "analyses['design'].spectrum: there is no spectrum 'sit'"),
    ('"osmodel:elcentro-180"', '"lost.AT2"', "lost.AT2 does not exist. Check the path"),
    ("scale = 1.5", 'z = "osmodel:elcentro-180"', "analyses['quake'].z: the vertical component needs"),
    ("duration = 0.3", "duration = 1e9", "analyses['quake'].duration: 1e+09 s is 1e+11 steps"),
    ("substeps = 4", "substeps = 100000", "analyses['quake'].substeps: must be less than or equal to 4096"),
]


@pytest.mark.parametrize(
    ("old", "new", "message"), FAULTS, ids=[new or f"no {old}" for old, new, _ in FAULTS]
)
def test_a_fault_exits_with_2_and_names_file_key_and_remedy(cli, tmp_path, old, new, message):
    path = samples.written(tmp_path, old, new)
    done = cli("run", path, "--engine", "statespace", "--analysis", "quake")
    assert (done.status, done.out) == (2, "")
    assert f"Error: {path}: " in done.err
    assert message in done.err
    assert "Traceback" not in done.err


def test_every_table_refuses_a_key_that_it_does_not_know():
    named_freely = {("materials",), ("sections",), ("bearings",), ("spectra",)}
    for path in set(samples.places(samples.tables())) - named_freely:
        tables = samples.tables()
        if isinstance(table := samples.holder(tables, path)[path[-1]], dict):
            key = max(table, key=len)
            table[f"{key}z"] = 1
            with pytest.raises(om.ModelError, match=f"{path[0]}.*unknown key '{key}z'. Did you mean '{key}'"):
                om.Model(**tables)


def test_a_fault_under_json_is_one_document(cli, tmp_path):
    done = cli("run", tmp_path / "lost.toml", "--json")
    assert done.status == 2
    assert "lost.toml does not exist" in json.loads(done.out)["error"]


@pytest.mark.parametrize(
    ("lines", "motion"),
    [
        ([([0, 0], 0), ([0, 6], 0)], "motion along Y"),
        ([([0, 0], 90), ([8, 0], 270)], "motion along X"),
        ([([0, 0], 30), ([0, 6], 30)], "motion at 120° to X"),
        ([([4, 0], 90), ([0, 3], 0), ([0, 0], 36.86989764584402)], "twisting about Z"),
    ],
)
def test_a_motion_that_nothing_resists_names_its_level(lines, motion):
    upper = [
        om.Springs(name=f"up {n}", origin=o, angle=a, stiffness=[0, 1e4]) for n, (o, a) in enumerate(lines)
    ]
    lower = [plane.replace(stiffness=[1e4, 0]) for plane in eccentric().planes]
    with pytest.raises(
        om.ModelError, match=re.escape(f"levels['2']: nothing beneath it resists {motion}. Add")
    ):
        eccentric(storeys=2, planes=lower + upper).run(om.Modal(), engine="statespace")


def test_the_greatest_contrast_allowed_keeps_the_period():
    levels = [om.Level(name=number, elevation=3 * number, mass=20) for number in (1, 2)]
    model = portal(levels=levels, planes=[om.Springs(name="a", stiffness=[1e3, 0.99e3 * limits.CONTRAST])])
    # The two masses move as one. Round-off is the contrast times 2e-16, a few times over.
    found = model.run(om.Modal(), engine="statespace").periods[0]
    assert found == pytest.approx(math.tau * math.sqrt(40 / 1e3), rel=1e-3)


def test_a_mechanism_names_its_level():
    model = portal(base="pinned", members=[{"match": "*beam*", "release": "both"}])
    with pytest.raises(om.ModelError, match=r"levels\['1'\]: nothing resists its motion along X"):
        model.run(om.Modal(), engine="statespace")


def _off_centre(bearing):
    model = eccentric(bearing)
    return model.replace(levels=[level.replace(center=[12, 3]) for level in model.levels])


def test_a_slider_in_tension_under_gravity_is_refused():
    with pytest.raises(om.ModelError, match=r"isolators\[1\]: the bearing at \[0, 0\] is in tension"):
        _off_centre(PENDULUM).run(om.Modal(), engine="statespace")


SLIPS = {
    "E in MPa": (lambda: portal(materials={"concrete": {"E": 25e3}}), "Check that E is in kN/m²"),
    "E in Pa": (lambda: portal(materials={"concrete": {"E": 25e9}}), "Check that E is in kN/m²"),
    "E in tonf": (lambda: portal(materials={"concrete": {"E": 2.5e6}}), "concrete.E is 2.5 GPa.*in kN/m²"),
    "weight as mass in a frame": (
        lambda: portal(levels=[om.Level(name="1", elevation=3, mass=600)]),
        "fixed-base period is .* no weight is given as a mass",
    ),
    "no centre": (
        lambda: eccentric(levels=[om.Level(name="1", elevation=3, mass=48, size=[8, 6])]),
        r"levels\['1'\].center is not given",
    ),
    "g in cm": (lambda: eccentric().replace(units=SI | {"g": 981}), "units.g is 981"),
    "weight as mass": (
        lambda: eccentric(levels=[om.Level(name="1", elevation=3, mass=480, size=[8, 6])]),
        r"levels\['1'\].mass makes the floor weigh 98.1 kN/m².*give a weight as 'weight'",
    ),
    "weight as mass on rubber": (
        lambda: block(LEAD, mass=981),
        "period of 9.84 s.*no weight is given as a mass",
    ),
    "rubber in tension": (lambda: _off_centre(LEAD), "is in tension under gravity"),
    "yield in mm": (lambda: block(LEAD | {"yield_displacement": 10}), "it.yield_displacement is 10 m"),
    "give in mm": (lambda: block(PENDULUM | {"yield_displacement": 0.5}), "it.yield_displacement is 0.5 m"),
    "radius in cm": (lambda: block(PENDULUM | {"radius": 220}), "it.radius is 220 m"),
    "rate in s/cm": (
        lambda: block(PENDULUM | {"friction": {"slow": 0.04, "fast": 0.06, "rate": 0.25}}),
        "it.friction.rate is 0.25 s/m, where about 40 is usual",
    ),
}


@pytest.mark.parametrize("slip", SLIPS)
def test_a_likely_slip_is_warned_of_and_kept_with_the_result(slip):
    build, message = SLIPS[slip]
    with pytest.warns(om.OsmodelWarning) as heard:
        result = build().run(om.Modal(), engine="statespace")
    assert any(re.search(message, str(one.message)) for one in heard)
    assert re.search(message, " ".join(result.warnings))


def test_a_record_in_the_wrong_units_is_warned_of(tmp_path):
    (path := tmp_path / "gal.txt").write_text("0\n310\n-250\n0\n")
    with pytest.warns(om.OsmodelWarning, match="units"):
        block(LEAD).run(om.History(x={"file": path, "units": "g", "dt": 0.01}), engine="statespace")


def test_sound_models_get_no_warning():
    for text in (samples.BUILDING, samples.FIXED, samples.LIFTING):
        # Modes leave out a nonlinear damper, and say so.
        model = om.Model(**samples.tables(text)).replace(dampers=[])
        assert model.run(om.Modal(), engine="statespace").warnings == ()


def _doubling(entry):
    return "a0: &a0 {k: 1}\n" + "".join(
        f"a{n + 1}: &a{n + 1} {entry.replace('@', f'*a{n}')}\n" for n in range(19)
    )


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.toml", "a = " + "[" * 5000 + "]" * 5000, "nest more than 20 deep"),
        ("a.toml", "a." * 100_000 + "a = 1", "nest more than 20 deep"),
        ("a.toml", 'a = "' + "\\" * 100_001, "Unescaped"),
        ("a.json", "[" * 100_000, "nest more than 20 deep"),
        ("a.json", '{"format": 1, "format": 1}', "the key 'format' is given twice"),
        ("a.json", '{"format": 1,}', "no comma after a last entry"),
        ("a.json", "", "is empty"),
        ("a.json", "[1]", "holds no table of keys"),
        ("a.yaml", "# \n" * 2**20, "limit of 0.5 MB for YAML"),
        ("a.toml", "# \n" * 2**21, "limit of 4 MB for TOML"),
        ("a.json", '{"x": [' + "1," * 300_000 + "1]}", "more than 300000 values"),
        ("a.yaml", "a:\n\tb: 1", "Indent with spaces"),
        ("a.yaml", "a: &a [*a]", "nest more than 20 deep"),
        ("a.yaml", _doubling(f"[{'@, ' * 300}]"), "more than 300000 values"),
        ("a.yaml", _doubling(f"{{<<: [{'@, ' * 9}]}}"), "limit of 100000 keys|format: is missing"),
        ("a.yaml", "a: !!python/name:math.pi", "could not determine a constructor"),
        ("a.yaml", "a: !!bool perhaps", "does not fit the !!tag"),
        ("a.toml", "PK\x03\x04\0\0 and so on", "is not a text file"),
        ("a.toml", "", "format: is missing"),
    ],
    ids=lambda value: ascii(value[:16]),
)
def test_files_that_would_swamp_a_parser_are_refused(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(om.ModelError, match=message):
        om.load(tmp_path / name)


def test_a_file_beyond_the_limit_is_refused(tmp_path):
    with (tmp_path / "a.toml").open("wb") as file:
        file.truncate(limits.MODEL_MEGABYTES * 2**20 + 1)
    with pytest.raises(om.ModelError, match="larger than the limit of 50 MB"):
        om.load(tmp_path / "a.toml")


def test_sizes_beyond_the_limits_are_refused():
    levels = [{"name": n, "elevation": 3 * n, "mass": 1} for n in range(1, limits.LEVELS + 2)]
    with pytest.raises(om.ModelError, match=r"levels: has too many entries. Give at most 250"):
        portal(levels=levels)
    with pytest.raises(om.ModelError, match="members, and the limit is 200000"):
        portal(
            levels=levels[:9], grid={"x": range(100), "y": range(100), "columns": "column", "beams": "beam"}
        )
    with pytest.raises(om.ModelError, match=r"bays: has too many entries. Give at most 200"):
        portal(bays=[5] * 201)
    with pytest.raises(om.ModelError, match="isolators: there are more than the limit of 5000"):
        eccentric(LEAD, isolators=[{"bearing": "it", "below": "base", "at": [[0, 0]] * 3000}] * 2)
