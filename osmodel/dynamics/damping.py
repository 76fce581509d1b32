"""Damping matrices that leave the modes uncoupled."""

import math

import numpy as np
from numpy.typing import ArrayLike

from osmodel.arrays import Floats
from osmodel.dynamics import checks
from osmodel.dynamics.modes import natural_modes
from osmodel.errors import InputError


def rayleigh_coefficients(periods: ArrayLike, *, damping: ArrayLike = 0.05) -> tuple[float, float]:
    """Return a₀ and a₁ of C = a₀M + a₁K, for one ratio at two periods or a ratio at each."""
    anchors = checks.listed("periods", periods)
    if len(anchors) != 2 or not anchors.all():
        raise InputError(f"periods must be two periods above zero, found {anchors.tolist()}.")
    (first, second), (at_first, at_second) = math.tau / anchors, checks.fractions(damping, 2)
    tilt = 0.0
    if at_first != at_second:
        if math.isclose(first, second):
            raise InputError("Two damping ratios need two different periods.")
        tilt = (at_second - at_first) / (second - first)
    scale = 2 / (first + second)
    on_mass, on_stiffness = first * second * (at_first - tilt * first), at_first + tilt * second
    return float(scale * on_mass), float(scale * on_stiffness)


def rayleigh_damping_matrix(
    mass: ArrayLike, stiffness: ArrayLike, *, damping: ArrayLike = 0.05, modes: tuple[int, int] = (1, 2)
) -> Floats:
    """Return C = a₀M + a₁K with one ratio in two modes, counted from 1, or a ratio in each."""
    masses, springs = checks.mass_and_stiffness(mass, stiffness)
    natural = natural_modes(masses, springs)
    if np.shape(modes) != (2,):
        raise InputError(f"modes must be two mode numbers, such as (1, 2), found {modes!r:.60}.")
    chosen = [checks.ordinal("modes", mode, len(masses)) - 1 for mode in modes]
    on_mass, on_stiffness = rayleigh_coefficients(natural.periods[chosen], damping=damping)
    ratios = (on_mass / natural.circular_frequencies + on_stiffness * natural.circular_frequencies) / 2
    if ratios.min() < -1e-12:
        raise InputError(
            f"These ratios give mode {ratios.argmin() + 1} a negative damping of {ratios.min():.3g}. "
            "Bring them closer together, or use modal_damping_matrix."
        )
    return on_mass * masses + on_stiffness * springs


def modal_damping_matrix(mass: ArrayLike, stiffness: ArrayLike, *, damping: ArrayLike = 0.05) -> Floats:
    """Return the matrix with one ratio in every mode, or with a ratio for each."""
    masses, springs = checks.mass_and_stiffness(mass, stiffness)
    natural = natural_modes(masses, springs)
    inertia = masses @ natural.shapes
    return inertia * (2 * checks.fractions(damping, len(masses)) * natural.circular_frequencies) @ inertia.T
