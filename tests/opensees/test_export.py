"""Exported scripts give the engine's results, in both languages."""

import json
import subprocess
import sys
from functools import cache
from random import Random

import numpy as np
import pytest
from buildings import CONCRETE, LEAD, PENDULUM, SI, eccentric, el_centro, motion, oscillator, portal
from random_buildings import Architect

import osmodel as om
from osmodel.analyses.run import running
from osmodel.opensees import export, outline

pytestmark = pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")

SPECTRA = {"design": {"periods": [0, 0.1, 0.5, 1, 4], "sa": [0.4, 1, 1, 0.5, 0.1]}}
NASTY = 'a "b" \'c\' $d [exit] {e \\ \n# coding: utf-7\r\x1a ñ 地 """ << 1 >> \\'


def spectrum(name, direction="x", **keys):
    return om.Spectral(name=name, spectrum="design", direction=direction, **keys)


def on_pendulums():
    damper = {"name": "d", "type": "viscous", "between": ["base", "1"], "angle": 30, "coefficient": 90}
    analyses = [
        om.Modal(modes=4),
        om.Modal(name="secant", displacement=0.1),
        om.Static(fx=[30, 70], fy=[0, 20], mz=[0, 15]),
        spectrum("cqc", "y", displacement=0.1, damping_rule="asce7-16"),
        spectrum("both", "both", displacement=0.1, damping_rule="asce7-16", damping_modes="isolation"),
        el_centro(2.2, scale=2, substeps=2),
    ]
    return eccentric(PENDULUM | {"geometry": "shallow"}, dampers=[damper], spectra=SPECTRA, analyses=analyses)


def symmetric_grid():
    """Its periods come in equal pairs."""
    return om.Model(
        units=SI,
        materials=CONCRETE["materials"],
        sections={"square": {"material": "concrete", "b": 0.4, "h": 0.4}},
        levels=[om.Level(name=str(n), elevation=3 * n, mass=40, center=[3, 3], size=[6, 6]) for n in (1, 2)],
        grid=om.Grid(x=[0, 6], y=[0, 6], columns="square", beams="square"),
        spectra=SPECTRA,
        analyses=[om.Modal(), spectrum("srss", "y", combination="srss"), spectrum("cqc")],
    )


def loaded_frame():
    """Shear strain, rigid ends, loads on a beam, a force and a release, at the engine's own step."""
    push = om.ForceHistory(level="1", values=[5, 20, 0, -10, 0], dt=0.02)
    start = om.InitialState(level="1", ux=0.002, vx=0.01)
    analyses = [om.Static(fx=[10], dead=1.2), om.History(forces=[push], initial=[start], duration=0.4)]
    loads = [{"on": "A/1/beam 1", "uniform": 10}, {"on": "A/1/beam 1", "point": 25, "at": 2}]
    return portal(shear=True, axial=True, rigid_zones=0.5, loads=loads, analyses=analyses)


def twice_on_lead():
    analyses = [el_centro(2.0, substeps=1), el_centro(2.0, name="again", substeps=1)]
    return eccentric(LEAD, storeys=2, damping={"type": "stiffness", "ratio": 0.04}, analyses=analyses)


def skew_walls():
    """It has few members for its freedoms, so their own stiffness carries the damping."""
    changes = {"damping": om.Damping(type="stiffness"), "analyses": [el_centro(1.0, substeps=1)]}
    levels = [
        om.Level(name=str(n), elevation=3 * n, mass=40, center=[4, 2], size=[6, 6]) for n in range(1, 6)
    ]
    wall = {"type": "wall", "material": "concrete", "length": 2, "thickness": 0.2}
    walls = [wall | {"name": f"W{n}", "origin": [n, 2 * n], "angle": 50 * n} for n in range(3)]
    return symmetric_grid().replace(levels=levels, grid=None, planes=walls, **changes)


def by_the_code():
    """Every option of the two analyses that start from a spectrum."""
    static = {"spectrum": "design", "direction": "both", "reduction": 3}
    least = {"least_base_shear": "static", "least_share": 0.95, "displacement_factor": {"x": 3, "y": 2}}
    analyses = [
        om.EquivalentStatic(name="static", accidental=0.05, displacement_factor=2, **static),
        om.EquivalentStatic(name="rule", torsion="mendoza", orthogonal="separate", **static),
        spectrum("100/30", "both", reduction=[6, 5], accidental=0.05, modes=4, importance=1.2, **least),
        spectrum("srss", "both", orthogonal="srss", least_base_shear=3000, scale_displacements=True),
    ]
    return eccentric(storeys=2, spectra=SPECTRA, analyses=analyses)


def with_nasty_names():
    return om.Model(
        title=NASTY,
        units={"force": "kip", "length": "in"},
        planar=True,
        levels=[om.Level(name="}", elevation=0, mass=1), om.Level(name=NASTY, elevation=120, mass=1)],
        planes=[om.Springs(name=NASTY, stiffness=[500])],
        bearings={NASTY: {"type": "elastomeric", "stiffness": 20, "damping_ratio": 0.1}},
        isolators=[{"bearing": NASTY, "below": "}", "at": [[0, 0]]}],
        dampers=[{"name": NASTY, "type": "viscous", "between": ["}", NASTY], "coefficient": 1}],
        spectra=SPECTRA,
        analyses=[spectrum(NASTY), om.Static(name="地", fx=[1, 2]), om.Static(name="震", fx=[2, 1])],
    )


def pulse(**keys):
    """Samples so far apart that an impact fits between two of them."""
    shape = np.array([0, 1, 1, -1, -1, 0, 0])
    axes = {axis: motion(size * shape, 0.06) for axis, size in keys.items()}
    return om.History(**axes, substeps=30)


def lifting_in_a_moat():
    pendulum = PENDULUM | {"axial_stiffness": 1e5, "axial_damping": 0.05}
    levels = [om.Level(name=str(n), elevation=5 * n, mass=20, center=[1.6, 1.4], size=[3, 3]) for n in (0, 1)]
    return symmetric_grid().replace(
        vertical=True,
        levels=levels,
        grid=om.Grid(x=[0, 3], y=[0, 3], columns="square", beams="square"),
        bearings={"it": pendulum},
        isolators=[{"bearing": "it", "below": "0", "at": "columns"}],
        stops=[om.Moat(clearance=0.02, stiffness=4e4)],
        analyses=[
            om.Static(fx=[10, 17]),
            spectrum("both", "both", displacement=0.1, damping_rule="asce7-16", displacement_factor=2),
            pulse(x=5, y=2, z=6),
        ],
    )


def held_down():
    """The earthquake of the spectrum puts a bearing in tension, which only a history can follow."""
    model = lifting_in_a_moat()
    strong = spectrum("strong", displacement=0.1, importance=3)
    stops = [om.Restrainer(bearing="it", clearance=0.002, stiffness=1e5)]
    return model.replace(stops=stops, analyses=[strong, spectrum("weak", displacement=0.1), pulse(x=5, z=12)])


def yielding_within_rims(restitution=1.0):
    model = eccentric(PENDULUM | {"geometry": "shallow"}, spectra=SPECTRA)
    weak = model.planes[0].replace(yield_force=[30], hardening=0.1)
    return model.replace(
        planes=[weak, *model.planes[1:]],
        stops=[om.Rim(bearing="it", clearance=0.02, stiffness=2e4, restitution=restitution)],
        analyses=[om.Static(fx=[20, -85]), spectrum("passes", displacement=0.1), pulse(x=5, y=2)],
    )


def engine_results(model):
    with running(model, "opensees") as runner:
        return {analysis.name: runner.run(analysis).to_dict() for analysis in model.analyses}


@cache
def with_results(make):
    return make(), engine_results(make())


def flat(value, path=()):
    if isinstance(value, dict | list):
        pairs = value.items() if isinstance(value, dict) else enumerate(value)
        return {key: leaf for name, part in pairs for key, leaf in flat(part, (*path, name)).items()}
    return {path: value}


def assert_same(found, expected):
    """The same commands differ by round-off, which the near-zero stiffness out of a plane magnifies."""
    assert list(found) == list(expected)
    for name, wanted in expected.items():
        ours, theirs = flat({k: v for k, v in found[name].items() if k != "series"}), flat(wanted)
        beyond = {"warnings", "residuals", "modes", "damping_ratios", "duration", "bearing"}
        beyond |= {"uplift", "impacts", "speed"}
        beyond |= {f"{figure}_{axis}" for figure in ("corner_drift", "torsion_ratio") for axis in "xy"}
        for key in ("levels", "planes", "isolators", "dampers", "stops", "periods", "mass_ratios"):
            assert {path for path in theirs if path[0] == key and not beyond & set(path)} <= set(ours)
        for path, value in ours.items():
            # A figure that symmetry makes zero is round-off of the others in its table.
            beside = [abs(v) for p, v in theirs.items() if p[0] == path[0] and isinstance(v, float)]
            floor = 1e-9 * max(beside, default=0.0)
            exact = not isinstance(theirs[path], float)
            near = theirs[path] if exact else pytest.approx(theirs[path], rel=1e-6, abs=floor)
            assert value == near, (name, path)


@pytest.mark.parametrize(
    "make",
    [
        *(on_pendulums, symmetric_grid, loaded_frame, by_the_code, with_nasty_names, yielding_within_rims),
        *(
            pytest.param(make, marks=pytest.mark.slow)
            for make in (twice_on_lead, skew_walls, lifting_in_a_moat, held_down)
        ),
    ],
)
def test_a_script_gives_the_engines_results(make, language, tmp_path):
    (ending, run), (model, expected) = language, with_results(make)
    assert_same(run(export(model, tmp_path / f"model.{ending}")), expected)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        "aguiar-rubber",
        "lead-rubber-grid",
        "pendulum-grid",
        "perez-frame",
        "sentinelli-walls",
        "uncuyo-springs",
    ],
)
def test_reference_models_export(name, reference, language, tmp_path):
    (ending, run), model = language, om.load(reference / "models" / f"{name}.toml")
    short = {"duration": 2.0, "substeps": 2}
    analyses = [a.replace(**short) if a.type == "history" else a for a in model.analyses]
    model = model.replace(analyses=analyses)
    assert_same(run(export(model, tmp_path / f"model.{ending}")), engine_results(model))


@pytest.mark.slow
@pytest.mark.parametrize("seed", [5, 6, 91, 113])
def test_modes_are_right_where_eigen_invents_or_loses_them(seed, language, tmp_path):
    (ending, run), model = language, Architect(Random(seed)).building(nonlinear=False)
    found = run(export(model, tmp_path / f"model.{ending}", om.Modal()))["modal"]
    assert found["periods"] == pytest.approx(model.run(om.Modal(), engine="statespace").periods)


@pytest.mark.parametrize(
    "make", [yielding_within_rims, pytest.param(lifting_in_a_moat, marks=pytest.mark.slow)]
)
def test_the_models_with_stops_do_strike_them(make):
    assert with_results(make)[1]["history"]["impacts"]


@pytest.mark.slow
def test_the_hold_downs_are_reached_by_the_strong_spectrum_alone():
    found = with_results(held_down)[1]
    assert {stop["force"] for stop in found["strong"]["stops"].values()} == {None}
    assert {stop["force"] for stop in found["weak"]["stops"].values()} == {0}
    assert any(stop["force"] for stop in found["history"]["stops"].values())


def test_a_stop_that_loses_energy_goes_to_python_alone(run_python, tmp_path):
    model = yielding_within_rims(restitution=0.7)
    assert_same(run_python(export(model, tmp_path / "model.py")), engine_results(model))
    with pytest.raises(om.UnsupportedError, match=r"stops.restitution.*Export to a .py"):
        export(model, tmp_path / "model.tcl")
    assert not (tmp_path / "model.tcl").exists()


def test_an_equivalent_static_analysis_stands_alone(language, tmp_path):
    (ending, run), (model, expected) = language, with_results(by_the_code)
    assert_same(run(export(model, tmp_path / f"model.{ending}", "rule")), {"rule": expected["rule"]})


def test_tcl_also_suits_an_interpreter_with_pythons_commands(run_tcl, tmp_path):
    model, run_tcl.inline_rules = portal(shear=True, analyses=[om.Static(fx=[10])]), False
    assert_same(run_tcl(export(model, tmp_path / "model.tcl")), engine_results(model))
    assert any(line.split()[:2] == ["level", "ux"] for line in run_tcl.printed)


def test_tcl_spells_a_region_as_every_executable_reads_it(tmp_path):
    assert "region 1 -ele 1 2 3" in export(skew_walls(), tmp_path / "walls.tcl").read_text(encoding="utf-8")


def test_a_continuous_beam_reports_its_members(language, tmp_path):
    ending, run = language
    model = om.Model(
        units=SI,
        **CONCRETE,
        beams=[om.ContinuousBeam(name="B", spans=[4, 4], sections="beam", supports=["pinned"] * 3)],
        loads=[{"on": "B/*", "uniform": 10}],
        analyses=[om.Static(dead=1)],
    )
    over_the_middle = run(export(model, tmp_path / f"beam.{ending}"))["static"]["members"]["B/span 1 end"]
    assert over_the_middle == pytest.approx({"shear": 5 * 10 * 4 / 8, "moment": -10 * 4**2 / 8})


def test_the_python_script_needs_only_opensees(tmp_path):
    model, expected = with_results(with_nasty_names)
    script = export(model, tmp_path / "model.py")
    barred = "import runpy, sys; sys.modules.update(numpy=None, scipy=None, osmodel=None); "
    start = barred + "runpy.run_path(sys.argv[1], run_name='__main__')"
    done = subprocess.run([sys.executable, "-c", start, script, "--json"], capture_output=True, check=True)
    assert_same(json.loads(done.stdout)["analyses"], expected)


def test_a_history_exposes_its_series(run_python, tmp_path):
    model, history = oscillator(0.5, 0.05), om.History(x="osmodel:elcentro-180", duration=1.0, substeps=2)
    series = run_python(export(model, tmp_path / "model.py", history))["history"]["series"]
    expected = model.run(history).series("levels")
    for quantity in ("ux", "ax", "shear_x"):
        np.testing.assert_allclose(series["levels", "top", quantity], expected[quantity]["top"], atol=1e-12)


def test_what_analyses_share_is_written_once(tmp_path):
    text = export(on_pendulums(), tmp_path / "model.py").read_text(encoding="utf-8")
    assert text.count("ops.model(") == 1
    assert text.count("flatSliderBearing") == 4
    twice = export(twice_on_lead(), tmp_path / "twice.tcl").read_text(encoding="utf-8")
    assert twice.count("set ::records(") == 2


@pytest.mark.parametrize(
    ("analysis", "old", "new", "message"),
    [
        (el_centro(1.0, substeps=1), ("200)", " 200\n"), ("1)", " 1\n"), "no equilibrium"),
        (
            spectrum("s", displacement=0.1),
            ("60.0, 60.0", "60.0 60.0"),
            ("66.0, 60.0", "66.0 60.0"),
            "another mass",
        ),
        (spectrum("s", displacement=0.1), ("30000.0",) * 2, ("9000.0",) * 2, "Update its ordinate"),
    ],
)
def test_a_script_stops_rather_than_mislead(analysis, old, new, message, language, tmp_path):
    (ending, run), which = language, language[0] == "tcl"
    script = export(eccentric(LEAD, spectra=SPECTRA), tmp_path / f"model.{ending}", analysis)
    text = script.read_text(encoding="utf-8")
    assert old[which] in text
    script.write_text(text.replace(old[which], new[which]), encoding="utf-8")
    with pytest.raises(Exception, match=message):
        run(script)


def test_a_script_stops_on_a_result_that_is_not_finite(language, tmp_path, request):
    ending, run = language
    push = om.History(forces=[om.ForceHistory(level="top", values=[0, 0, 77.5, 0], dt=0.1)], substeps=1)
    script = export(oscillator(1.0, 0.05), tmp_path / f"model.{ending}", push)
    nan = {"py": "math.nan", "tcl": "nan"}[ending]
    script.write_text(script.read_text(encoding="utf-8").replace("77.5", nan), encoding="utf-8")
    # The executable refuses such a record itself.
    executable = request.node.callspec.params["language"] == "executable"
    with pytest.raises(
        Exception, match="expected floating-point number" if executable else "no finite value"
    ):
        run(script)


def test_what_a_script_cannot_reproduce_is_refused_or_left_out(monkeypatch, run_python, tmp_path):
    monkeypatch.setitem(outline.EXPORTED, "modal", "displacement")
    model, script = eccentric(analyses=[om.Modal(modes=2), om.Static(fx=[1])]), tmp_path / "model.py"
    with pytest.raises(om.UnsupportedError, match=r"'modal' is not exported.*'modes'"):
        export(model, script, "modal")
    assert not script.exists()
    with pytest.warns(om.OsmodelWarning, match="'modal' is not exported"):
        export(model, script)
    assert "# Analysis 'modal' is not exported" in script.read_text(encoding="utf-8")
    assert list(run_python(script)) == ["static"]


def test_a_slider_that_leaves_its_dish_is_not_exported(tmp_path):
    with pytest.raises(om.AnalysisError, match="edge of its dish"):
        export(eccentric(PENDULUM | {"capacity": 0.01}), tmp_path / "model.py", pulse(x=5))
    assert not (tmp_path / "model.py").exists()


def test_an_envelope_is_refused_by_name(tmp_path):
    model = eccentric(
        analyses=[
            om.Static(fx=[1]),
            om.Envelope(name="worst", earthquake="static", combinations=[{"earthquake": 1}]),
        ]
    )
    with pytest.raises(om.UnsupportedError, match=r"'worst' is not exported.*'envelope'"):
        export(model, tmp_path / "model.tcl", "worst")


def test_a_model_without_analyses_is_built(run_tcl, ops, tmp_path):
    assert run_tcl(export(eccentric(PENDULUM), tmp_path / "model.tcl")) is None
    weights = list(map(float, run_tcl.tcl.eval("dict values $weights").split()))
    assert sum(weights) == pytest.approx(120 * 9.80665)
    in_tcl, scope = ops.getEleTags(), {"__name__": "__main__"}
    exec(export(eccentric(PENDULUM), tmp_path / "model.py").read_text(encoding="utf-8"), scope)
    assert ops.getEleTags() == in_tcl
    assert list(scope["WEIGHTS"].values()) == weights


def test_the_command(cli, tmp_path):
    file, script = loaded_frame().save(tmp_path / "frame.toml"), tmp_path / "frame.tcl"
    done = cli("export", file, "-o", script, "--analysis", "history", "--json")
    assert done.status == 0
    assert "converged step" in done.err
    assert json.loads(done.out) == {
        "file": str(script),
        "analyses": ["history"],
        "left_out": [],
        "warnings": [],
    }
    assert "proc run_static" not in script.read_text(encoding="utf-8")
    for words, message in (
        (["-o", file], ".py or .tcl"),
        (["-o", script, "--analysis", "statik"], "'static'"),
    ):
        refused = cli("export", file, *words)
        assert refused.status == 2
        assert message in refused.err
