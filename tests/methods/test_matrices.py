"""Matrices and centres. The default 1e-6 covers round-off, and the area that makes a column rigid."""

import numpy as np
import pytest
from fixed_base_models import box, grid, portal, run, springs
from scipy.linalg import eigh

import osmodel
from osmodel import methods


def test_a_portal_condenses_to_its_closed_form(engine):
    column, beam = 2.5e7 * 0.4**4 / 12, 2.5e7 * 0.3 * 0.5**3 / 12
    ratio = (beam / 6) / (column / 3)
    found = methods.lateral_stiffness(portal(), "A", engine=engine)
    assert found.loc["1", "1"] == pytest.approx(24 * column / 27 * (1 + 6 * ratio) / (4 + 6 * ratio))


def test_a_skew_plane_gives_back_its_matrix_above_isolators(engine):
    given = [[900.0, -400.0], [-400.0, 300.0]]
    plane = {"name": "M", "type": "matrix", "origin": (3, 1), "angle": 35, "stiffness": given}
    found = methods.lateral_stiffness(grid(isolated=True, planes=[plane]), "M", engine=engine)
    assert found.to_numpy() == pytest.approx(np.array(given))


def test_a_skew_plane_of_a_planar_model_keeps_its_own_stiffness():
    model = box(
        2, planar=True, planes=[springs("S", (0, 0), 60, [500, 200]), springs("Y", (0, 0), 90, [1, 1])]
    )
    assert methods.lateral_stiffness(model, "S").to_numpy().ravel() == pytest.approx([700, -200, -200, 200])
    with pytest.raises(osmodel.ModelError, match="across a planar model"):
        methods.lateral_stiffness(model, "Y")


@pytest.mark.parametrize("order", ["level", "direction"])
@pytest.mark.parametrize("clockwise", [False, True])
def test_periods_do_not_depend_on_the_coordinates(order, clockwise):
    model, options = box(2, north=3e4), {"order": order, "origin": (-7, 2), "clockwise": clockwise}
    squares = eigh(methods.stiffness_matrix(model, **options), methods.mass_matrix(model, **options))[0]
    assert 2 * np.pi / np.sqrt(squares) == pytest.approx(run(model, osmodel.Modal()).periods)


def test_matrices_about_a_corner(engine):
    model = box(2, north=3e4)
    mass = methods.mass_matrix(model, origin=(-10, -5), order="direction")
    assert [label[1] for label in mass.index] == ["ux", "ux", "uy", "uy", "rz", "rz"]
    assert mass.loc[("2", "rz")].xs("2").tolist() == pytest.approx([-500, 1000, 100 * (500 / 12 + 125)])
    stiffness = methods.stiffness_matrix(model, origin=(-10, -5), engine=engine)
    assert stiffness.loc[("2", "rz")].xs("2").tolist() == pytest.approx([-3e5, 2e5, 3e4 * 100 + 1e4 * 400])


def test_each_storey_of_springs_has_its_own_centre(engine):
    model = box(2, north=[3e4, 1e4], south=[1e4, 4e4])
    model = model.replace(levels=[model.levels[0], model.levels[1].replace(center=(0, 3))])
    found = methods.centers(model, engine=engine)
    assert found.rigidity_y.tolist() == pytest.approx([2.5, -3])
    # The upper floor takes two thirds of the base shear.
    assert found.load_y.tolist() == pytest.approx([2, 3])
    assert found.eccentricity_y.tolist() == pytest.approx([-0.5, 6])
    assert found.stiffness_x.tolist() == pytest.approx([4e4, 5e4])
    assert found.torsional_stiffness.tolist() == pytest.approx([2e6 + 7.5e5, 2e6 + 8e5])


def test_a_force_through_the_centre_of_skew_planes_does_not_twist():
    model = box(planes=[*box().planes, springs("skew", (4, 1), 30, [5e4])])
    center = methods.centers(model).iloc[0]
    torque = 7 * center.rigidity_x - 3 * center.rigidity_y
    assert abs(torque) > 1
    assert run(model, osmodel.Static(fx=[3], fy=[7], mz=[torque])).levels.rz["1"] == pytest.approx(
        0, abs=1e-15
    )


def test_a_beam_has_the_textbook_terms_and_fixed_end_forces():
    rigidity, terms = 2.5e7 * 0.3 * 0.5**3 / 12, methods.member_stiffness(portal(), "A/1/beam 1").to_numpy()
    assert terms[:2].ravel() / rigidity == pytest.approx(
        [1 / 18, 1 / 6, -1 / 18, 1 / 6, 1 / 6, 2 / 3, -1 / 6, 1 / 3]
    )
    assert methods.fixed_end_forces(portal(), "A/1/beam 1", dead=2).tolist() == pytest.approx(
        [120, 120, 120, -120]
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: methods.lateral_stiffness(box(), "nort"), "Did you mean 'north'"),
        (lambda: methods.mass_matrix(box(), order="storey"), "order: 'storey' is not known"),
        (lambda: methods.stiffness_matrix(box(), origin=(1, 2, 3)), "origin"),
        (lambda: methods.centers(box(), displacement=-1), "displacement"),
        (lambda: methods.member_stiffness(portal(), "A/1/beam 2"), "Did you mean 'A/1/beam 1'"),
        (lambda: methods.plot_plan(box(), "roof"), "no level 'roof'"),
        (lambda: methods.fixed_end_forces(portal(), "A/1/beam 1", dead=np.nan), "dead"),
        (lambda: methods.level_weights("building.toml"), "Give a model"),
        (lambda: methods.centers("building.toml"), "Give a model"),
        (lambda: methods.portal_method("building.toml", "A", "push"), "Give a model"),
        (lambda: methods.plot_plan(portal()), "planar"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(osmodel.InputError, match=message):
        call()
