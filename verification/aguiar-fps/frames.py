"""Frames reduced to one freedom (section 6.3) and to three (chapter 7), in tonf, m and s."""

import numpy as np

import osmodel
from osmodel import methods, pendulum


def upper(matrix):
    """Return a matrix's upper triangle by rows."""
    return np.asarray(matrix)[np.triu_indices(len(matrix))]


def along(axis, matrix):
    return upper(matrix.loc[axis, axis])


def fixed(model):
    return osmodel.isolation.fixed_base(model)


def building_stiffness(freedom, fixed, engine):
    matrix = methods.stiffness_matrix(fixed, engine=engine)
    return matrix.xs(freedom, level="freedom").xs(freedom, level="freedom", axis=1).to_numpy()


def first_mode(fixed, engine):
    stiffness = building_stiffness("ux", fixed, engine)
    masses = [level.seismic_mass(fixed.units.gravity) for level in fixed.levels]
    return osmodel.dynamics.natural_modes(masses, stiffness, unit_at=3)


def as_the_book(model, engine, dashpot="structure"):
    options = {"stiffness": "modal", "weight": "building", "dashpot": dashpot}
    return pendulum.OneFreedomSystem.from_model(model, engine=engine, **options)


def tuned(model):
    """Return the building on pendulums of exactly 2 s, whose radius the book rounds to 1 m."""
    radius = model.units.gravity / np.pi**2
    return model.replace(bearings={"pendulum": model.bearings["pendulum"].replace(radius=radius)})


def sticking_damping(oscillator):
    return oscillator.damping_coefficient / (2 * np.sqrt(oscillator.stiffness * oscillator.mass))


def oscillator(dashpot):
    return pendulum.OneFreedomSystem(
        units=osmodel.Units(force="tonf", length="m", g=9.81),
        mass=21.0469,
        stiffness=1744.79,
        pendulum_stiffness=308.88,
        yield_force=12.3552,
        damping_coefficient=dashpot,
    )


def response(dashpot, linear, records, engine):
    """Return the peak displacements, then the peak spring forces, under 1 and 2 times El Centro."""
    model = oscillator(dashpot).model(linear=linear)
    shaking = osmodel.History(x=records["IELC180.AT2"], substeps=2)
    results = [model.run(shaking.replace(scale=times * 9.81 / 9.80665), engine=engine) for times in (1, 2)]
    return [[r.levels.ux["roof"] for r in results], [r.planes.shear["spring", "roof"] for r in results]]


def terms(member, model):
    """Return a member's 12EI/L³, 6EI/L², 4EI/L and 2EI/L."""
    return np.abs(methods.member_stiffness(model, member).to_numpy()[[0, 0, 1, 1], [0, 1, 1, 3]])


def frame_matrix(name, model, engine):
    return pendulum.lateral_vertical_stiffness(model, name, engine=engine).to_numpy()


def assembled(model, engine):
    """Return K11, K12, K33 and K44 of the portal before its rotations are condensed."""
    column, beam = terms("A/1/column 1", model), terms("A/1/beam 1", model)
    axial = frame_matrix("A", model, engine)[1, 1:].sum()
    return [column[2] + beam[2], beam[3], 2 * column[0], axial + beam[0]]


def floors(shared_columns, model, engine):
    return pendulum.floor_stiffness(model, shared_columns=shared_columns, engine=engine)


def reduced(shared_columns, model, engine):
    return pendulum.ThreeFreedomSystem.from_model(model, shared_columns=shared_columns, engine=engine)


def system(model):
    return pendulum.PendulumSystem.from_model(model)


def cycle(displacement, model):
    return system(model).at(displacement)


def secant(displacement, model, engine):
    """The stiffness of the whole layer along X, from the model's own matrix."""
    return model.run(osmodel.Modal(displacement=displacement), engine=engine).K.to_numpy()[::3, ::3].sum()
