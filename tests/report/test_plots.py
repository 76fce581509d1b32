"""Each plot draws the result's own numbers, or says why it does not fit."""

import gc
import io
import weakref
from html import unescape

import matplotlib
import numpy as np
import pytest
from buildings import CONCRETE, CORNERS, LEAD, SI, G, block, eccentric, el_centro, motion, oscillator, portal

import osmodel as om
from osmodel.report import style
from osmodel.report.language import Translator
from osmodel.report.plots import Plots

DAMPER = {"type": "viscous", "name": "_$d{$", "between": ["base", "1"], "coefficient": 200, "at": [4, 0]}
MODEL = eccentric(LEAD, 2, dampers=[DAMPER])


def solved(model, analysis):
    return model.run(analysis, engine="statespace")


@pytest.fixture(scope="module")
def history():
    return solved(MODEL, el_centro())


def curve(figure, panel=0, line=0):
    return figure.axes[panel].lines[line].get_xydata().T


def texts(figure):
    from matplotlib.text import Text

    return [text.get_text().strip() for text in figure.findobj(Text)]


def test_a_history_draws_the_series_with_accelerations_in_g(history):
    figure, series = history.plot.history("ux", "ay", at=2), history.series()
    np.testing.assert_allclose(curve(figure), [history.time, series["ux"]["2"]])
    np.testing.assert_allclose(curve(figure, 1)[1], series["ay"]["2"] / G)
    assert figure.axes[1].get_title("left") == "Level 2: Acceleration Y (g)"


def test_a_record_in_g_is_drawn_as_it_was_given_whatever_the_models_gravity():
    model = oscillator(1, 0.05).replace(units=SI | {"g": 10})
    result = solved(model, om.History(x=om.Motion(values=[0, 0.3, 0], dt=0.01, units="g")))
    assert curve(result.plot.history("ax", table="ground"))[1].max() == pytest.approx(0.3)


@pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")
def test_the_peak_of_an_impact_between_two_samples_is_written():
    """A free mass at 1 m/s meets a spring with v √(k m) = 10 000 kN, for 0.03 s of a step of 0.1 s."""
    loose = {"type": "elastomeric", "stiffness": 0.01, "damping_ratio": 0}
    model = block(loose, stops=[om.Moat(clearance=0.13, stiffness=1e6, restitution=1)])
    thrown = om.History(initial=[om.InitialState(level="slab", vx=1)], duration=0.3, dt=0.1)
    figure = solved(model, thrown).plot.history("ax")
    assert np.abs(curve(figure)[1]).max() < 1e-3
    assert float(figure.axes[0].get_title("right").split()[1]) == pytest.approx(100 / G, rel=0.01)


def test_a_damper_that_does_no_work_has_a_loop():
    across = DAMPER | {"between": ["ground", "1"], "angle": 90, "at": [4, 3]}
    still = solved(eccentric(dampers=[across]), om.History(x=motion([0] * 5, 0.01)))
    assert not curve(still.plot.hysteresis()).any()


def test_a_shear_that_is_round_off_is_drawn_as_zero():
    result = eccentric(storeys=2).run(om.Static(mz=[0, 50]))
    assert not curve(result.plot.profiles("shear_x"))[0].any()
    assert curve(result.plot.profiles("torque"))[0] == pytest.approx(50)


def test_a_history_of_any_table_defaults_to_where_it_is_greatest(history):
    worst = history.isolators["fx"].idxmax()
    drawn = curve(history.plot.history("fx", table="isolators"))[1]
    np.testing.assert_allclose(drawn, history.series("isolators")["fx"][worst])
    drawn = curve(history.plot.history("shear", table="planes", at=("B", "1")))[1]
    assert np.abs(drawn).max() == pytest.approx(history.planes.at[("B", "1"), "shear"])
    assert len(history.plot.history(table="ground").axes) == 2


def test_loops_and_orbits(history):
    bearings, dampers = history.series("isolators"), history.series("dampers")
    figure = history.plot.hysteresis(3, DAMPER["name"])
    np.testing.assert_allclose(curve(figure, 1), [bearings["uy"][3], bearings["fy"][3]])
    np.testing.assert_allclose(curve(figure, 2), dampers[["deformation", "force"]].to_numpy().T)
    reach = np.hypot(*curve(history.plot.orbits())).max()
    assert reach == pytest.approx(history.isolators["displacement"].max())


@pytest.mark.parametrize("absolute", [False, True])
def test_the_energy_layers_reach_the_input(history, absolute):
    axes = history.plot.energy(absolute=absolute).axes[0]
    top = axes.collections[-1].get_paths()[0].vertices[:, 1].max()
    put_in = history.energy.input_absolute if absolute else history.energy.input
    # The balance closes within 1 %.
    assert top == pytest.approx(put_in.max(), rel=0.01)


def test_storey_shears_are_steps_and_drifts_are_in_per_cent():
    result = solved(eccentric(storeys=2), om.Static(fx=[10, 20]))
    figure = result.plot.profiles("shear_x", "drift_x")
    np.testing.assert_allclose(curve(figure), [[30, 30, 20, 20], [0, 3, 3, 6]])
    np.testing.assert_allclose(curve(figure, 1)[0, ::2], 100 * result.levels["drift_x"])


def test_a_planar_mode_is_the_closed_form():
    levels = [om.Level(name=str(n), elevation=3 * n, mass=10) for n in (1, 2)]
    model = om.Model(units=SI, planar=True, levels=levels, planes=[om.Springs(name="s", stiffness=[1e4] * 2)])
    drawn = curve(solved(model, om.Modal()).plot.modes(1), line=1)
    np.testing.assert_allclose(drawn, [[0, (5**0.5 - 1) / 2, 1], [0, 3, 6]])


def test_a_twist_is_drawn_counter_clockwise():
    from osmodel.mesh.build import build_mesh
    from osmodel.report.shapes import Shapes

    shapes = Shapes(build_mesh(eccentric()))
    (slab,) = shapes.slabs
    x, y, _ = (slab.points - [4.6, 3.3, 3]).T
    moved = shapes.moved(slab, np.array([[1.0, 0.0, 0.1]])) - slab.points
    np.testing.assert_allclose(moved[:, :2].T, [1 - 0.1 * y, 0.1 * x])


def test_diagrams_of_a_fixed_beam_show_the_closed_form_on_the_side_in_tension():
    beam = {"name": "B", "spans": [3, 3], "sections": "beam", "supports": ["fixed", "free", "fixed"]}
    model = om.Model(units=SI, **CONCRETE, beams=[beam], loads=[{"on": "B/*", "uniform": 10}])
    shear, moment = solved(model, om.Static(dead=1)).plot().axes
    assert {"30", "-30"} == {text.get_text() for text in shear.texts}
    heights = {text.get_text(): text.xy[1] for text in moment.texts}
    assert heights["-30"] == pytest.approx(-2 * heights["15"])
    assert heights["15"] < 0


def test_diagrams_of_a_plane_at_any_angle():
    along_x = solved(portal(), om.Static(fx=[40])).plot.diagrams("A")
    assert [text.get_text() for text in along_x.axes[0].texts].count("20") == 2
    frames = [
        om.Frame(name=name, origin=origin, angle=angle, bays=[6], columns="column", beams="beam", axial=False)
        for name, origin, angle in (("A", [0, 0], 90), ("B", [4, 0], 90), ("C", [0, 3], 0))
    ]
    level = om.Level(name="1", elevation=3, mass=20, center=[2, 3], size=[4, 6])
    result = solved(om.Model(units=SI, **CONCRETE, levels=[level], planes=frames), om.Static(fy=[80]))
    turned = result.plot.diagrams("B")
    for ours, theirs in zip(along_x.axes[1].lines, turned.axes[1].lines, strict=True):
        np.testing.assert_allclose(ours.get_xydata(), theirs.get_xydata(), atol=1e-9)
    with pytest.raises(om.InputError, match="Choose from 'A', 'B', 'C'"):
        result.plot.diagrams()


def test_the_building_shows_its_parts():
    assert {"it", "Damper", "Storey springs", "Centre of mass", "A", "base"} <= {*texts(MODEL.plot())}
    wall = om.Wall(name="W", origin=[9, 0], material="concrete", length=2, thickness=0.2)
    braced = portal(braces=[{"section": "beam", "bays": [1]}])
    assert {"Wall", "Brace"} <= {*texts(braced.replace(planes=[*braced.planes, wall]).plot())}


@pytest.mark.parametrize("model", [oscillator(1, 0.05), block(LEAD)])
def test_a_model_without_extent_is_drawn(model):
    assert style.png(model.plot(), dpi=20).startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda plot: plot.modes(), "needs a modal analysis.*This result has history()"),
        (lambda plot: plot.diagrams(), "needs a static analysis"),
        (lambda plot: plot.history("dritf_x"), "Did you mean 'drift_x'"),
        (lambda plot: plot.history("ux", at="bsae"), "Did you mean 'base'"),
        (lambda plot: plot.history("drift_x", at="base"), "Choose from '1', '2'"),
        (lambda plot: plot.history(table="level"), "Did you mean 'levels'"),
        (lambda plot: plot.orbits(0), "no isolator 0"),
        (lambda plot: plot.hysteresis("brace"), "no isolator or damper 'brace'"),
        (lambda plot: plot.profiles("shear"), "Did you mean 'shear_"),
        (lambda plot: plot(lang="fr"), "Choose from 'en', 'es'"),
    ],
)
def test_a_plot_that_does_not_fit_says_what_does(history, draw, message):
    with pytest.raises(om.InputError, match=message):
        draw(history.plot)


def test_a_model_without_devices_has_no_loops():
    result = solved(oscillator(1, 0.05), om.History(x="osmodel:elcentro-180", duration=1))
    with pytest.raises(om.InputError, match="needs isolators or dampers"):
        result.plot.hysteresis()
    with pytest.raises(om.InputError, match="has no dampers"):
        result.plot.history(table="dampers")


def test_every_label_has_its_spanish(history):
    spanish = Translator("es", "plots")
    for result in (history, solved(MODEL, om.Modal()), solved(portal(), om.Static(fx=[1]))):
        plots = Plots(result, translate=spanish)
        for name in plots._fitting():
            getattr(plots, name)()
    assert not spanish.missing
    assert "Tiempo (s)" in texts(history.plot.energy(lang="es"))


def test_names_are_never_read_as_mathtext():
    figure = style.new_figure(3, 2)
    axes = figure.subplots()
    style.legend(axes, {axes.semilogx([1, 100], [0, 1])[0]: r"_$\oops$"})
    axes.set_yticks([0, 1], [r"$\oops$", "b"])
    figure.savefig(io.BytesIO(), dpi=20)
    assert r"_$\oops$" in texts(figure)
    assert axes.get_xticklabels()[0].get_parse_math()


def test_numbers_stay_numbers_under_a_style_that_typesets_them():
    with matplotlib.rc_context({"axes.formatter.use_mathtext": True}):
        figure = style.new_figure(3, 2)
        axes = figure.subplots()
        axes.plot([0, 1], [0, 1e-9])
        figure.savefig(io.BytesIO(), dpi=20)
    assert all(text.get_parse_math() for text in (*axes.get_xticklabels(), axes.yaxis.get_offset_text()))


def test_every_name_is_drawn_and_shown_in_a_notebook_as_it_is_written():
    base, top, plane, bearing, title = names = [rf"""<i>{n} &amp; "$\oops{{$'""" for n in range(5)]
    floor = {"mass": 60, "center": [4, 3], "size": [8, 6]}
    model = eccentric().replace(
        title=title,
        levels=[om.Level(name=base, elevation=0, **floor), om.Level(name=top, elevation=3, **floor)],
        planes=[*eccentric().planes, om.Springs(name=plane, origin=[0, 3], stiffness=[1e3])],
        bearings={bearing: LEAD},
        isolators=[om.Isolators(bearing=bearing, below=base, at=CORNERS)],
    )
    plots = solved(model, el_centro(0.2)).plot
    drawn = []
    for figure in (
        model.plot(),
        plots.profiles("ux"),
        plots.history("shear", table="planes", at=(plane, top)),
    ):
        figure.savefig(io.BytesIO(), dpi=20)
        drawn += texts(figure)
    assert all(name in " ".join(drawn) for name in names[:4])
    html = model._repr_html_()
    assert "<i>" not in html
    assert all(name in unescape(html) for name in names)
    assert html.startswith('<div class="tex2jax_ignore mathjax_ignore">')


def test_a_figure_shows_in_notebooks_and_scripts_and_is_not_kept(monkeypatch):
    from matplotlib import pyplot

    figure, before = style.new_figure(1, 1), pyplot.get_fignums()
    assert figure._repr_png_().startswith(b"\x89PNG")
    monkeypatch.setattr(pyplot, "show", lambda: shown.append(pyplot.gcf() is alive()))
    alive, shown = weakref.ref(figure), []
    figure.show()
    assert shown == [True]
    del figure
    gc.collect()
    assert pyplot.get_fignums() == before
    assert alive() is None
