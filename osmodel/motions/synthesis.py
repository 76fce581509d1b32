"""Records that follow a target spectrum: made from random numbers, or adjusted from a real one."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from osmodel.arrays import Floats
from osmodel.dynamics import checks
from osmodel.errors import ConvergenceError, InputError, RecordError
from osmodel.motions.record import Component, require_component
from osmodel.motions.response import response_spectrum
from osmodel.motions.synthesis_fit import Fit
from osmodel.motions.targets import Target, ordinates, period_grid, period_limits
from osmodel.threads import one_thread

_TOLERANCE = 0.05
"""The largest rms misfit of a record that is handed back."""
_LEAST_STEPS_A_PERIOD = 4
_LEAST_CYCLES = 2
_MOST_SAMPLES = 100_000
_CHECKED_SPACING = 0.007
_RISE, _STRONG, _LAST = 0.1, 0.4, 0.03
"""The envelope: the fractions of the duration in which it rises and stays level, and its final height."""


def synthetic_component(
    target: Target,
    *,
    seed: int,
    period_range: ArrayLike = (0.1, 6.0),
    duration: float = 40.0,
    dt: float = 0.01,
    damping: float = 0.05,
) -> Component:
    """Return a random accelerogram within 5 % rms of `target` over `period_range`, which ends at rest.

    `target` gives pseudo-accelerations in g for an array of periods, at the ratio `damping`. The shaking
    builds up over a tenth of `duration`, is strong until half of it, and dies away.
    """
    return _synthesised(target, seed, period_range, duration, dt, damping, ("",))[0]


def synthetic_pair(
    target: Target,
    *,
    seed: int,
    period_range: ArrayLike = (0.1, 6.0),
    duration: float = 40.0,
    dt: float = 0.01,
    damping: float = 0.05,
) -> tuple[Component, Component]:
    """Return two synthetic records, each on the target. The first is the one that `synthetic_component` gives.

    They are uncorrelated in acceleration, in velocity and in displacement.
    """
    x, y = _synthesised(target, seed, period_range, duration, dt, damping, (" x", " y"))
    return x, y


def match_spectrum(
    component: Component, target: Target, *, period_range: ArrayLike = (0.1, 6.0), damping: float = 0.05
) -> Component:
    """Return a real record adjusted to within 5 % rms of `target` over `period_range`, and ending at rest.

    It keeps its step, its length and the timing of its shaking.
    """
    ground = require_component(component).acceleration
    shortest, longest = _resolved(period_range, component.dt, component.duration)
    if np.ptp(ground[1:-1]) == 0:
        raise RecordError(f"Component {component.name!r} does not shake, so it cannot be matched.")
    fit = _fit(target, shortest, longest, damping, component.dt, component.npts)
    matched = replace(component, acceleration=fit.adjust(ground))
    return _accepted(matched, target, period_range, damping, "another record")


def spectral_misfit(
    component: Component, target: Target, *, period_range: ArrayLike = (0.1, 6.0), damping: float = 0.05
) -> float:
    """Return the rms of spectrum/target − 1, at periods evenly spaced in their logarithm.

    It is the same for displacement as for pseudo-acceleration.
    """
    periods = period_grid(*period_limits(period_range), _CHECKED_SPACING)
    ratios = response_spectrum(component, periods, damping=damping).psa / ordinates(target, periods)
    return float(np.sqrt(np.mean((ratios - 1) ** 2)))


def _synthesised(
    target: Target,
    seed: int,
    period_range: ArrayLike,
    duration: float,
    dt: float,
    damping: float,
    suffixes: tuple[str, ...],
) -> list[Component]:
    if isinstance(seed, bool) or not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"seed must be a whole number, zero or more, found {seed!r}.")
    dt, duration = checks.positive("dt", dt), checks.positive("duration", duration)
    shortest, longest = _resolved(period_range, dt, duration)
    # However narrow the range, stiff modes and the ground's own peak should see the target too.
    shortest = min(shortest, max(0.05, _LEAST_STEPS_A_PERIOD * dt))
    random = np.random.default_rng(seed)
    made: list[Component] = []
    # The fit follows round-off, and a seed must give the same samples on any number of cores.
    with one_thread():
        fit = _fit(target, shortest, longest, damping, dt, round(duration / dt) + 1)
        for suffix in suffixes:
            acceleration = fit.adjust(_noise(fit, random), unlike=made[0].acceleration if made else None)
            component = Component(acceleration=acceleration, dt=dt, name=f"synthetic {seed}{suffix}")
            made.append(
                _accepted(component, target, period_range, damping, "another seed, a longer duration")
            )
    return made


def _resolved(period_range: ArrayLike, dt: float, duration: float) -> tuple[float, float]:
    """Return the ends of a range that a record of this step and duration can follow."""
    shortest, longest = period_limits(period_range)
    if shortest < _LEAST_STEPS_A_PERIOD * dt * (1 - 1e-9):
        raise InputError(
            f"A step of {dt:g} s cannot shape a period of {shortest:g} s. Start period_range at "
            f"{_LEAST_STEPS_A_PERIOD * dt:g} s, "
            f"or use a step up to {shortest / _LEAST_STEPS_A_PERIOD:g} s."
        )
    if duration < (least := _LEAST_CYCLES * max(longest, 1.0)):
        raise InputError(
            f"A record of {duration:g} s is too short to shape periods up to {longest:g} s, which takes "
            f"{least:g} s. Use a longer record, or end period_range sooner."
        )
    if duration / dt > _MOST_SAMPLES:
        raise InputError(
            f"{duration:g} s at a step of {dt:g} s is over {_MOST_SAMPLES:,} samples. "
            "Use a shorter record or a longer step."
        )
    return shortest, longest


def _fit(target: Target, shortest: float, longest: float, damping: float, dt: float, count: int) -> Fit:
    (ratio,) = checks.fractions(damping, 1)
    # An oscillator answers to a band about as wide as its damping ratio, and two periods are fitted in each.
    periods = period_grid(shortest, longest, np.clip(ratio / 2, 0.01, 0.025))
    return Fit(periods=periods, wanted=ordinates(target, periods), damping=ratio, dt=dt, count=count)


def _noise(fit: Fit, random: np.random.Generator) -> Floats:
    """Return random phases under the envelope, with about the Fourier amplitudes that the target needs."""
    periods = 1 / np.fft.rfftfreq(fit.count, fit.dt)[1:]
    # Random vibration: a peak grows as the root of the frequency times the power there.
    amplitudes = np.interp(periods, fit.periods, fit.wanted * np.sqrt(fit.periods))
    amplitudes *= np.minimum(fit.periods[-1] / periods, 1) ** 2 * np.minimum(periods / fit.periods[0], 1) ** 2
    phases = np.exp(1j * random.uniform(0, math.tau, len(periods)))
    progress = np.linspace(0, 1, fit.count)
    decay = _LAST ** ((progress - _RISE - _STRONG) / (1 - _RISE - _STRONG))
    envelope = np.minimum(np.minimum(progress / _RISE, 1) ** 2, decay)
    return envelope * np.fft.irfft(np.r_[0, amplitudes * phases], fit.count)


def _accepted(
    component: Component, target: Target, period_range: ArrayLike, damping: float, other: str
) -> Component:
    misfit = spectral_misfit(component, target, period_range=period_range, damping=damping)
    if not misfit <= _TOLERANCE:
        raise ConvergenceError(
            f"Record {component.name!r} stays {100 * misfit:.1f} % rms from the target, over the limit of "
            f"{100 * _TOLERANCE:g} %. Try {other}, a narrower period_range or a smoother target."
        )
    return component
