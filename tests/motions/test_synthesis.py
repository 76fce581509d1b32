"""Synthetic and matched records: on the target, and at rest at the end."""

import math

import numpy as np
import pytest

from osmodel import ConvergenceError, InputError, OsmodelWarning
from osmodel.motions import read_record
from osmodel.motions.record import Component
from osmodel.motions.response import response_spectrum
from osmodel.motions.synthesis import match_spectrum, spectral_misfit, synthetic_component, synthetic_pair

TARGETS = {
    "constant velocity": lambda t: np.minimum.reduce([0.6 + 7.5 * t, 1.5 + 0 * t, 0.9 / t]),
    "constant displacement": lambda t: np.minimum.reduce([0.3 + 3 * t, 0.75 + 0 * t, 0.3 / t, 0.6 / t**2]),
    "soft soil": lambda t: 0.9 * np.minimum(1, 1.67 / t) ** 1.5,
    "peaked": lambda t: 0.4 * (1 + 4.5 * (t / 0.3) ** 1.5) / (1 + (t / 0.3) ** 3),
}
TARGET = TARGETS["constant velocity"]


def motion(component):
    """Return acceleration, velocity and displacement, integrated exactly."""
    a, dt = component.acceleration, component.dt
    v = np.r_[0, np.cumsum(dt * (a[:-1] + a[1:]) / 2)]
    return a, v, np.r_[0, np.cumsum(dt * v[:-1] + dt**2 * (2 * a[:-1] + a[1:]) / 6)]


def assert_compatible(component, target, period_range=(0.1, 6.0), damping=0.05):
    for periods in (np.geomspace(*period_range, 211), np.linspace(*period_range, 97)):  # Neither is fitted.
        found, psa = response_spectrum(component, periods, damping=damping), 9.80665 * target(periods)
        sd = psa * (periods / math.tau) ** 2
        assert np.sqrt(np.mean((found.psa / psa - 1) ** 2)) < 0.05
        assert np.sqrt(np.mean((found.sd / sd - 1) ** 2)) < 0.05
    for history in motion(component):
        assert abs(history[-1]) < 1e-9 * np.abs(history).max()  # A constraint, met to rounding.
    # The ground of a real earthquake moves less than the largest spectral displacement; drift would not.
    assert np.abs(history).max() < 1.5 * sd.max()


@pytest.mark.parametrize(("seed", "name"), list(enumerate(TARGETS)))
def test_a_pair_is_compatible_and_uncorrelated(seed, name):
    x, y = synthetic_pair(TARGETS[name], seed=seed)
    assert_compatible(x, TARGETS[name])
    assert_compatible(y, TARGETS[name])
    for first, second in zip(motion(x), motion(y), strict=True):
        assert abs(np.corrcoef(first, second)[0, 1]) < 1e-3  # Zero, but for the trapezoidal rule.


@pytest.mark.slow
@pytest.mark.parametrize("name", TARGETS)
def test_many_seeds(name):
    for seed in range(10, 20):
        for component in synthetic_pair(TARGETS[name], seed=seed):
            assert_compatible(component, TARGETS[name])


def test_the_seed_and_the_options_decide_the_record():
    options = {"period_range": (0.5, 3.0), "duration": 20, "dt": 0.02, "damping": 0.1}
    one, again, other = (synthetic_component(TARGET, seed=seed, **options) for seed in (1, 1, 2))
    assert (len(one.acceleration), one.dt) == (1001, 0.02)
    assert_compatible(one, TARGET, (0.5, 3.0), damping=0.1)
    np.testing.assert_array_equal(one.acceleration, again.acceleration)
    assert abs(np.corrcoef(one.acceleration, other.acceleration)[0, 1]) < 0.3


@pytest.mark.parametrize(("source", "name"), list(zip(["180", "270", "chopra", "up"], TARGETS, strict=True)))
def test_a_matched_record_is_compatible_and_still_itself(source, name):
    (real,) = read_record(f"osmodel:elcentro-{source}").components
    matched = match_spectrum(real, TARGETS[name])
    assert_compatible(matched, TARGETS[name])
    assert (matched.dt, matched.vertical) == (real.dt, real.vertical)
    assert np.corrcoef(real.acceleration, matched.acceleration)[0, 1] > 0.5


def test_an_offset_in_the_record_leaves_no_drift():
    (real,) = read_record("osmodel:elcentro-chopra").components
    assert_compatible(
        match_spectrum(Component(acceleration=real.acceleration + 0.2, dt=real.dt), TARGET), TARGET
    )


def test_misfit_of_a_ground_step():
    step = Component(acceleration=np.full(3000, 9.80665), dt=0.001)
    # Undamped, it peaks at 2 g, which the samples miss by at most (ω·dt)²/16.
    found = spectral_misfit(step, lambda t: 2.5, period_range=(1, 4), damping=0)
    assert found == pytest.approx(0.2, abs=3e-6)


def test_a_target_that_no_record_can_follow_is_refused():
    with pytest.raises(ConvergenceError, match="rms from the target"):
        synthetic_component(
            lambda t: 1 + 0.8 * np.sin(60 * np.log(t)), seed=0, period_range=(1, 2), duration=8, dt=0.05
        )


def test_a_target_in_the_wrong_unit_warns():
    with pytest.warns(OsmodelWarning, match="given in g"):
        spectral_misfit(Component(acceleration=np.ones(9), dt=0.01), lambda t: 9.81 * TARGET(t))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"seed": -1}, "seed must be a whole number"),
        ({"seed": 0, "dt": 0.05}, "cannot shape a period of 0.1 s"),
        ({"seed": 0, "duration": 8}, "too short"),
        ({"seed": 0, "dt": 1e-6}, "samples"),
        ({"seed": 0, "damping": 5}, "write 0.05"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(InputError, match=message):
        synthetic_component(TARGET, **options)
