"""One oscillator against closed forms, and each method's order of convergence."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from osmodel import InputError, OsmodelWarning, UnsupportedError
from osmodel.dynamics import Oscillator, springs_in_parallel, springs_in_series, stability_limit

APPROXIMATE = ["newmark_average", "newmark_linear", "central_difference"]
RATIOS = [0.0, 0.05, 1 - 1e-12, 1.0, 1 + 1e-12, 3.0]
START = {"initial_displacement": 2.4, "initial_velocity": 0.4}


def assert_same(found, expected, tolerance):
    np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance * np.abs(expected).max())


def test_springs():
    assert springs_in_parallel([2, 3, 6]) == 11
    assert springs_in_series([2, 3, 6]) == pytest.approx(1)
    assert springs_in_series([2, 0]) == 0


@pytest.mark.parametrize("damping", RATIOS)
def test_free_vibration_solves_the_equation(damping):
    oscillator, times = Oscillator(mass=2, stiffness=2 * 1.8**2, damping=damping), np.linspace(0, 5, 11)
    expected = solve_ivp(
        lambda _, x: [x[1], -2 * damping * 1.8 * x[1] - 1.8**2 * x[0]],
        (0, 5),
        [2.4, 0.4],
        "DOP853",
        times,
        rtol=1e-12,
        atol=1e-12,
        max_step=0.05,
    ).y
    for found in (
        oscillator.free_vibration(times, **START),
        oscillator.history(dt=0.5, ground=0 * times, **START),
    ):
        assert_same([found.displacement, found.velocity], expected, 1e-10)  # The reference's own error.


def test_heavy_damping_creeps_without_overflow():
    """With ζ ≫ 1 the mass does not matter, and u = exp(−k·t/c), to order 1/ζ²."""
    with pytest.warns(OsmodelWarning, match="times critical"):
        oscillator = Oscillator(mass=1, stiffness=1, damping=1e4)
    creep = oscillator.free_vibration([2e4], initial_displacement=1)
    assert creep.displacement[0] == pytest.approx(math.exp(-1), rel=1e-8)


def test_a_ramp_is_exact_at_a_step_longer_than_the_period():
    oscillator, t = Oscillator(mass=2, stiffness=50, damping=0), 3.0 * np.arange(20)
    expected = 7 * (t - np.sin(5 * t) / 5) / 50
    assert_same(oscillator.history(dt=3, load=7 * t).displacement, expected, 1e-12)
    assert_same(oscillator.duhamel(dt=3, load=7 * t).displacement, expected, 1e-12)


@pytest.mark.parametrize("damping", RATIOS)
@pytest.mark.parametrize("period", [0.003, 0.13, 1.0, 1e5])
def test_duhamel_agrees_with_the_matrix_exponential(period, damping):
    oscillator = Oscillator.from_period(period, mass=3, damping=damping)
    load, ground = np.random.default_rng(1).standard_normal((2, 300))
    stepped = oscillator.history(dt=0.02, load=load, ground=ground)
    convolved = oscillator.duhamel(dt=0.02, load=load, ground=ground)
    for name, expected in vars(stepped).items():
        # Rounding, at its worst where an acceleration is the small difference of large forces.
        np.testing.assert_allclose(
            getattr(convolved, name), expected, atol=1e-9 * np.abs(expected).max() + 1e-15
        )


@pytest.mark.parametrize("method", ["exact", *APPROXIMATE])
def test_second_order_under_a_sine(method):
    """The exact method too, since it draws the sine in straight lines."""
    oscillator = Oscillator(mass=2, stiffness=80, damping=0.1)
    steady = 1 / (80 - 2 * 3**2 + 3j * 2 * 0.1 * math.sqrt(160))
    start = {"initial_displacement": steady.real, "initial_velocity": (3j * steady).real}
    errors = []
    for dt in (0.02, 0.01):
        wave = np.exp(3j * dt * np.arange(round(4 / dt)))
        found = oscillator.history(dt=dt, load=wave.real, method=method, **start)
        errors.append(np.abs(found.displacement - (steady * wave).real).max())
    assert math.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.02)


@pytest.mark.parametrize(("method", "beta"), list(zip(APPROXIMATE, [1 / 4, 1 / 6, 0], strict=True)))
def test_each_method_has_its_own_period_error(method, beta):
    """Released undamped, u = cos(n·θ), with cos θ = 1 − Ω²/(2 + 2βΩ²) and Ω = ω·dt."""
    found = Oscillator(mass=1, stiffness=1, damping=0).history(
        dt=0.9, load=np.zeros(50), initial_displacement=1, method=method
    )
    angle = math.acos(1 - 0.81 / (2 + 2 * beta * 0.81))
    assert_same(found.displacement, np.cos(angle * np.arange(50)), 1e-12)


@pytest.mark.parametrize(
    ("method", "limit"), [("newmark_linear", math.sqrt(3) / math.pi), ("central_difference", 1 / math.pi)]
)
def test_an_unstable_step_is_refused_and_one_just_under_stays_bounded(method, limit):
    assert stability_limit(method) == pytest.approx(limit)
    run = {"load": np.zeros(2000), "initial_displacement": 1, "method": method}
    oscillator = Oscillator.from_period(1, damping=0)
    assert np.abs(oscillator.history(dt=0.999 * limit, **run).displacement).max() < 1 + 1e-9
    with pytest.raises(UnsupportedError, match=f"step under {limit:.4g} s"):
        oscillator.history(dt=1.001 * limit, **run)


def test_hand_coefficients_give_the_steps():
    oscillator, dt = Oscillator(mass=2, stiffness=90, damping=0.2), 0.1
    load = np.array([1.0, -3.0, 2.0])

    def run(method):
        found = oscillator.history(dt=dt, load=load, method=method, **START)
        return found.displacement, found.velocity, found.acceleration

    u, v, _ = run("exact")
    assert oscillator.exact_constants(dt) @ [-3, 5 / dt, u[1], v[1]] == pytest.approx([u[2], v[2]])
    for method in APPROXIMATE[:2]:
        (u, v, a), c = run(method), oscillator.step_coefficients(dt, method=method)
        assert c["effective_stiffness"] * u[2] == pytest.approx(
            2 + c["a1"] * u[1] + c["a2"] * v[1] + c["a3"] * a[1]
        )
    (u, v, _), c = run("central_difference"), oscillator.step_coefficients(dt, method="central_difference")
    assert c["effective_stiffness"] * u[2] == pytest.approx(-3 - c["a"] * u[0] - c["b"] * u[1])
    assert v[1] == pytest.approx((u[2] - u[0]) / (2 * dt))


def test_peaks_of_a_ground_step():
    peaks = Oscillator.from_period(2, damping=0).history(dt=0.01, ground=np.ones(150)).peaks
    assert peaks.loc["displacement"].tolist() == pytest.approx([2 / math.pi**2, 1.0])
    assert peaks.loc["absolute_acceleration", "peak"] == pytest.approx(2)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"dt": 0, "load": [1]}, "dt must be one number above zero"),
        ({"dt": 1}, "Give a load or a ground"),
        ({"dt": 1, "load": [1, math.nan]}, "load must be finite"),
        ({"dt": 1, "ground": ["a"]}, "ground must be numbers"),
        ({"dt": 1, "load": [1, 2], "ground": [1]}, "load has 2 samples and ground 1"),
        ({"dt": 1, "load": [1], "method": "central"}, "method 'central' is not known"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(InputError, match=message):
        Oscillator(mass=1, stiffness=1).history(**options)
