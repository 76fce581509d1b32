"""Response spectra against closed forms and against histories of the same oscillator."""

import math

import numpy as np
import pytest
from scipy.signal import lsim

from osmodel import InputError, RecordError, UnsupportedError
from osmodel.dynamics import Oscillator
from osmodel.motions.record import Component, Record
from osmodel.motions.response import pair_spectrum, response_spectrum

DT = 0.01
NOISE = np.random.default_rng(3).standard_normal((2, 600)) * np.hanning(600)
X, Y = (Component(acceleration=row, dt=DT, name=name) for row, name in zip(NOISE, "xy", strict=True))
ROUNDING = 1e-9
"""Both sides are exact, and differ by rounding over some hundred steps."""


@pytest.mark.parametrize("damping", [0.0, 0.05, 0.3, 0.99])
def test_a_ground_step_overshoots_as_in_closed_form(damping):
    root = math.sqrt(1 - damping**2)
    periods = 2 * DT * root * np.arange(1, 71)  # Each first peak falls on a sample.
    found = response_spectrum(Component(acceleration=np.full(200, 2.0), dt=DT), periods, damping=damping)
    psa = 2 * (1 + math.exp(-math.pi * damping / root))
    assert found.psa == pytest.approx(psa, rel=ROUNDING)
    assert found.psv == pytest.approx(psa * periods / math.tau, rel=ROUNDING)
    assert found.sd == pytest.approx(psa * (periods / math.tau) ** 2, rel=ROUNDING)


@pytest.mark.parametrize("damping", [0.0, 0.05, 0.7])
def test_agrees_with_scipys_history(damping):
    periods = [3.0, 0.0037, 0.05, 0.0691, 0.4, 50.0, 1e4]
    found = response_spectrum(X, periods, damping=damping)
    for row, period in zip(found.to_pandas().itertuples(), periods, strict=True):
        forces = [-((math.tau / period) ** 2), -2 * damping * math.tau / period]
        system = [[0, 1], forces], [[0], [-1]], [[1, 0], [0, 1], forces], np.zeros((3, 1))
        history = lsim(system, X.acceleration, DT * np.arange(600))[1]
        assert [row.sd, row.sv, row.sa] == pytest.approx(np.abs(history).max(axis=0), rel=ROUNDING, abs=0)


@pytest.mark.parametrize("method", ["newmark_average", "newmark_linear", "central_difference"])
def test_each_method_agrees_with_its_own_history(method):
    history = Oscillator.from_period(0.07).history(dt=DT, ground=X.acceleration, method=method)
    expected = history.peaks["peak"][["displacement", "velocity", "absolute_acceleration"]].tolist()
    found = response_spectrum(X, [0, 0.07], method=method)
    assert [found.sd[1], found.sv[1], found.sa[1]] == pytest.approx(expected, rel=ROUNDING)


@pytest.mark.parametrize("damping", [0.0, 0.05])
def test_the_ends_are_the_grounds_own_peaks(damping):
    a = X.acceleration
    velocity = np.r_[0, np.cumsum(DT * (a[:-1] + a[1:]) / 2)]
    displacement = np.cumsum(DT * velocity[:-1] + DT**2 * (2 * a[:-1] + a[1:]) / 6)
    found = response_spectrum(X, [0, 1e-300, 1e-11, 1e12, 1e300], damping=damping)
    # What is left is of the order of T/dt at one end, and of duration/T at the other.
    assert [*found.psa[:3], *found.sa[:3]] == pytest.approx([np.abs(a).max()] * 6, rel=1e-7)
    assert found.sd[0] == found.sv[0] == found.psv[0] == 0
    assert found.sd[3:] == pytest.approx(np.abs(displacement).max(), rel=ROUNDING)
    assert found.sv[3:] == pytest.approx(np.abs(velocity).max(), rel=ROUNDING)


def test_shaking_along_one_line():
    """Along 30°, the peaks go as |cos|, whose median is that of 45°."""
    periods = np.r_[0, np.geomspace(0.05, 5, 40)]
    parts = [Component(acceleration=X.acceleration * share, dt=DT) for share in (math.sqrt(3) / 2, 1 / 2)]
    found, whole = pair_spectrum(*parts, periods), response_spectrum(X, periods).psa
    assert found.srss == pytest.approx(whole, rel=ROUNDING)
    assert found.rotd100 == pytest.approx(whole, rel=ROUNDING)
    assert found.rotd50 == pytest.approx(whole / math.sqrt(2), rel=ROUNDING)


def test_rotated_spectra_are_those_of_the_rotated_records():
    periods, short = [0.3, 0, 2.0], Component(acceleration=Y.acceleration[:400], dt=DT)
    padded = np.r_[short.acceleration, np.zeros(200)]
    turned = [X.acceleration * math.cos(angle) + padded * math.sin(angle) for angle in np.radians(range(180))]
    spectra = [response_spectrum(Component(acceleration=row, dt=DT), periods).psa for row in turned]
    found = pair_spectrum(X, short, periods).to_pandas()
    assert found["rotd50"].tolist() == pytest.approx(np.median(spectra, axis=0), rel=ROUNDING)
    # The worst direction is within half a degree of one of those tried.
    assert found["rotd100"].tolist() == pytest.approx(
        np.max(spectra, axis=0), rel=1 - math.cos(math.pi / 360)
    )
    assert found["srss"].tolist() == pytest.approx(np.hypot(spectra[0], spectra[90]), rel=ROUNDING)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: response_spectrum(X, [1], damping=5), InputError, "write 0.05"),
        (lambda: response_spectrum(X, [1], damping=-0.1), InputError, "damping must not be negative"),
        (lambda: response_spectrum(X, [1, -1]), InputError, "periods must not be negative"),
        (lambda: response_spectrum(X, [math.nan]), InputError, "periods must be finite"),
        (lambda: response_spectrum(X, []), InputError, "periods is empty"),
        (lambda: response_spectrum(X, [0], method="exakt"), InputError, "Did you mean 'exact'"),
        (
            lambda: response_spectrum(X, [1, 0.03], method="central_difference"),
            UnsupportedError,
            "over 0.03142",
        ),
        (lambda: response_spectrum(Record(components=(X,)), [1]), RecordError, r"components\[0\]"),
        (lambda: pair_spectrum(X, Component(acceleration=NOISE[1], dt=0.02), [1]), RecordError, "Resample"),
        (
            lambda: pair_spectrum(X, Component(acceleration=NOISE[1], dt=DT, vertical=True), [1]),
            RecordError,
            "vertical",
        ),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()
