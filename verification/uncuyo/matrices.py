"""The building's matrices, in either ordering and about any origin."""

import numpy as np

from osmodel import dynamics, methods


def stiffness(model, engine, order="level", origin=None, clockwise=False):
    return methods.stiffness_matrix(model, order=order, origin=origin, clockwise=clockwise, engine=engine)


def mass(model, order="level", origin=None):
    return methods.mass_matrix(model, order=order, origin=origin)


def polar_moment(mass):
    """The floor's polar moment of area, from its mass matrix and its 64 m²."""
    return mass.iloc[2, 2] / mass.iloc[0, 0] * 64


def periods(mass, stiffness):
    return dynamics.natural_modes(mass, stiffness).periods


def ratios_about(origin, direction, model, engine):
    """About any origin, a translation of the ground moves that translation alone."""
    influence = np.tile(direction, 2)
    masses = mass(model, origin=origin).to_numpy()
    modes = dynamics.natural_modes(masses, stiffness(model, engine, origin=origin), influence=influence)
    return modes.effective_masses / (influence @ masses @ influence)
