"""Systems of several freedoms: modes, damping matrices and histories."""

import math

import numpy as np
import pytest

from osmodel import InputError, UnsupportedError
from osmodel.dynamics import (
    integrate,
    modal_damping_matrix,
    modal_superposition,
    natural_modes,
    rayleigh_coefficients,
    rayleigh_damping_matrix,
)

METHODS = ["exact", "newmark_average", "newmark_linear", "central_difference"]
MASS = np.full(3, 2.0)
STIFFNESS = 800.0 * np.array([[2, -1, 0], [-1, 2, -1], [0, -1, 1]])
ANGLES = np.array([1, 3, 5]) * math.pi / 7
"""A uniform chain of three has ω = 2√(k/m)·sin(θ/2), and shapes sin(i·θ)."""
FREQUENCIES = 40 * np.sin(ANGLES / 2)


def test_modes_of_a_uniform_chain():
    modes = natural_modes(MASS, STIFFNESS, unit_at=1)
    shapes = np.sin(np.outer([1, 2, 3], ANGLES)) / np.sin(ANGLES)
    assert modes.periods == pytest.approx(math.tau / FREQUENCIES)
    assert modes.shapes == pytest.approx(shapes)
    assert modes.participation_factors == pytest.approx(shapes.sum(0) / (shapes**2).sum(0))
    assert modes.effective_masses.sum() == pytest.approx(6)


def test_damping_matrices_give_the_ratios_asked_for():
    def ratios(matrix):
        """Read from the roots of the damped system, without the modes."""
        roots = np.linalg.eigvals(np.block([[np.zeros((3, 3)), np.eye(3)], [-STIFFNESS / 2, -matrix / 2]]))
        roots = sorted(roots[roots.imag > 0], key=abs)
        return -np.real(roots) / np.abs(roots)

    assert ratios(modal_damping_matrix(MASS, STIFFNESS, damping=[0.02, 0.3, 0.1])) == pytest.approx(
        [0.02, 0.3, 0.1]
    )
    rayleigh = rayleigh_damping_matrix(MASS, STIFFNESS, damping=[0.03, 0.06], modes=(1, 3))
    assert ratios(rayleigh)[[0, 2]] == pytest.approx([0.03, 0.06])
    assert natural_modes(MASS, STIFFNESS, unit_at=3).damping_ratios(rayleigh) == pytest.approx(
        ratios(rayleigh)
    )
    assert rayleigh_coefficients([math.tau / 2, math.tau / 8]) == pytest.approx((0.16, 0.01))


@pytest.mark.parametrize("method", METHODS)
def test_superposition_equals_direct_integration(method):
    random, ratios = np.random.default_rng(0), [0.02, 0.05, 0.4]
    mass = np.diag([3, 2, 1]) + 0.2
    run = {
        "dt": 0.01,
        "load": random.standard_normal((400, 3)),
        "ground": random.standard_normal(400),
        "influence": [1, 0.5, 0],
        "initial_displacement": [0.001, 0, -0.002],
        "initial_velocity": 0.03,
        "method": method,
    }
    direct = integrate(
        mass, STIFFNESS, damping_matrix=modal_damping_matrix(mass, STIFFNESS, damping=ratios), **run
    )
    modal = modal_superposition(mass, STIFFNESS, damping=ratios, **run)
    np.testing.assert_allclose(modal.to_pandas(), direct.to_pandas(), rtol=0, atol=1e-11)  # Rounding.


@pytest.mark.parametrize("method", METHODS)
def test_second_order_with_one_dashpot_that_couples_the_modes(method):
    dashpots = np.diag([30.0, 0, 0])
    steady = np.linalg.solve(STIFFNESS + 5j * dashpots - 25 * np.diag(MASS), -MASS)
    start = {"initial_displacement": steady.real, "initial_velocity": (5j * steady).real}
    errors = []
    for dt in (0.004, 0.002):
        wave = np.exp(5j * dt * np.arange(round(2 / dt)))
        found = integrate(
            MASS, STIFFNESS, damping_matrix=dashpots, dt=dt, ground=wave.real, method=method, **start
        )
        absolute = np.outer(wave, 1 - 25 * steady).real
        errors.append(np.abs(found.absolute_acceleration - absolute).max())
    assert math.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.03)


def test_a_free_body_falls_behind_the_ground():
    found = integrate([1, 2], [[5, -5], [-5, 5]], dt=0.5, ground=np.ones(9))
    assert found.displacement[-1] == pytest.approx([-8, -8])
    assert found.peaks.loc[("velocity", 2)].tolist() == pytest.approx([4, 4])


def test_stability_is_that_of_the_highest_mode_kept():
    run = {"dt": 2.01 / FREQUENCIES[2], "ground": np.ones(900), "method": "central_difference"}
    for solve in (integrate, modal_superposition):
        with pytest.raises(UnsupportedError, match="unstable"):
            solve(MASS, STIFFNESS, **run)
    first = np.sin(np.array([1, 2, 3]) * ANGLES[0])
    static = -first * first.sum() / (first @ first) / FREQUENCIES[0] ** 2
    assert modal_superposition(MASS, STIFFNESS, modes=1, **run).displacement[-1] == pytest.approx(static)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: natural_modes([1, 0, 1], STIFFNESS), "Condense"),
        (lambda: natural_modes([1, 1], STIFFNESS), "stiffness must be a 2 by 2"),
        (lambda: natural_modes([1, 1], [[2, -1], [1, 1]]), "symmetric, but row 1, column 2"),
        (lambda: natural_modes([1, 1], [[1, -2], [-2, 1]]), "unstable"),
        (lambda: natural_modes([1, 1], [[1, -1], [-1, 1]]), "Add a support"),
        (lambda: natural_modes([1, 1], [[1, 0], [0, 2]], unit_at=1), "does not move in mode 2"),
        (lambda: modal_damping_matrix(MASS, STIFFNESS, damping=5), "write 0.05"),
        (lambda: modal_damping_matrix(MASS, STIFFNESS, damping=[0.1, 0.1]), "one ratio, or 3"),
        (lambda: rayleigh_damping_matrix(MASS, STIFFNESS, modes=(0, 1)), "from 1 to 3"),
        (lambda: rayleigh_damping_matrix(MASS, STIFFNESS, damping=[0.3, 0.001]), "mode 3 a negative damping"),
        (lambda: integrate(MASS, STIFFNESS, dt=1, load=np.ones((3, 9))), "a row of 3"),
        (lambda: integrate(MASS, STIFFNESS, dt=1, ground=[1], damping_matrix=0.05), "3 by 3"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
