"""One step of each method, as a matrix.

The acceleration follows from equilibrium, so every method is the same linear recurrence,
(u₊, v₊) = S · (u, v, p, p₊), where p is the load over the mass. The methods differ only in S.
"""

import math
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from osmodel.arrays import Floats
from osmodel.dynamics import checks
from osmodel.errors import InputError, UnsupportedError, suggest

Method = Literal["exact", "newmark_average", "newmark_linear", "central_difference"]

BETA: dict[Method, float] = {"newmark_average": 1 / 4, "newmark_linear": 1 / 6, "central_difference": 0.0}
"""Newmark's β, with γ = 1/2. Central differences, with their usual start, are exactly the case β = 0."""

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2


def stability_limit(method: Method) -> float:
    """Return the step, as a fraction of the shortest period, at which a method turns unstable."""
    if method not in get_args(Method):
        raise InputError(f"method {method!r} is not known. {suggest(method, get_args(Method))}")
    margin = 1 / 4 - BETA.get(method, 1 / 4)
    return 1 / (math.tau * math.sqrt(margin)) if margin else math.inf


def require_stable(method: Method, dt: float, highest_frequency: float) -> None:
    """Refuse a step at which the answer would grow without bound. With γ = 1/2, damping does not help."""
    limit = stability_limit(method)
    if dt * highest_frequency >= limit * math.tau:
        period = math.tau / highest_frequency
        raise UnsupportedError(
            f"{method} is unstable with a step of {dt:g} s at the period {period:.4g} s. Use a step under "
            f"{limit * period:.4g} s, periods over {dt / limit:.4g} s, or the method 'exact'."
        )


def system_step(stiffness: Floats, damping: Floats, dt: float, method: Method) -> Floats:
    """Return S, of shape (2n, 4n), for M⁻¹K and M⁻¹C of shape (n, n)."""
    if method != "exact":
        return _newmark_step(stiffness, damping, dt, BETA[method])
    from scipy.linalg import expm

    size = len(stiffness)
    # The state (u/dt², v/dt, p, p₊ − p), in time counted in steps, leaves the units out of the exponential.
    rates = np.eye(4 * size, k=size)
    rates[size : 2 * size, : 2 * size] = np.hstack([-stiffness * dt**2, -damping * dt])
    step = expm(rates)[: 2 * size]
    step[:, 2 * size : 3 * size] -= step[:, 3 * size :]
    units = np.repeat([dt**2, dt, 1.0, 1.0], size)
    return step * units[: 2 * size, None] / units


def oscillator_steps(frequencies: Floats, damping: ArrayLike, dt: float, method: Method) -> Floats:
    """Return S, of shape (2, 4, oscillators), for circular frequencies and their damping ratios."""
    require_stable(method, checks.positive("dt", dt), frequencies.max())
    ratios = np.broadcast_to(np.asarray(damping, dtype=float), frequencies.shape)
    stiffness, dashpot = frequencies**2, 2 * ratios * frequencies
    if method != "exact":
        steps = _newmark_step(stiffness[:, None, None], dashpot[:, None, None], dt, BETA[method])
        return np.ascontiguousarray(steps.transpose(1, 2, 0))
    impulse, rate = impulse_response(frequencies, ratios, dt)
    release = rate + dashpot * impulse
    # The responses to a constant load and to a ramp are the first and second integrals of the impulse
    # response. Their closed forms cancel as the period grows, just where Gauss's rule is exact to rounding.
    slow = (frequencies + dashpot) * dt < 1
    inside = impulse_response(frequencies[:, None], ratios[:, None], dt * _NODES)[0] * (dt * _WEIGHTS)
    divisor = np.where(slow, 1.0, stiffness)
    constant = np.where(slow, inside.sum(axis=1), (1 - release) / divisor)
    ramp = np.where(slow, inside @ (1 - _NODES), (dt - impulse - dashpot * constant) / (divisor * dt))
    return np.array(
        [
            [release, impulse, constant - ramp, ramp],
            [-stiffness * impulse, rate, impulse - constant / dt, constant / dt],
        ]
    )


def impulse_response(frequency: ArrayLike, damping: ArrayLike, time: ArrayLike) -> tuple[Floats, Floats]:
    """Return displacement and velocity after a unit velocity, in closed form for any damping ratio."""
    omega, ratio, t = np.asarray(frequency), np.asarray(damping), np.asarray(time)
    decay, split = ratio * omega, omega * np.sqrt(np.abs((1 - ratio) * (1 + ratio)))
    # Both forms hold at critical damping, and neither divides by the split of the two roots.
    envelope = np.exp(-decay * t)
    odd, even = envelope * t * np.sinc(split * t / np.pi), envelope * np.cos(split * t)
    if (ratio > 1).any():
        from scipy.special import exprel

        slower = np.exp(-(omega**2) / (decay + split) * t)
        odd = np.where(ratio > 1, slower * t * exprel(-2 * split * t), odd)
        even = np.where(ratio > 1, slower * (1 + np.exp(-2 * split * t)) / 2, even)
    return odd, even - decay * odd


def _newmark_step(stiffness: Floats, damping: Floats, dt: float, beta: float) -> Floats:
    """Take the step from each unit value of (u, v, p, p₊), for one system or a stack of them."""
    size = stiffness.shape[-1]
    u, v, load, next_load = np.split(np.eye(4 * size), 4)
    acceleration = load - damping @ v - stiffness @ u
    u = u + dt * v + (1 / 2 - beta) * dt**2 * acceleration
    v = v + dt / 2 * acceleration
    inertia = np.eye(size) + dt / 2 * damping + beta * dt**2 * stiffness
    ending = np.linalg.solve(inertia, next_load - damping @ v - stiffness @ u)
    return np.concatenate([u + beta * dt**2 * ending, v + dt / 2 * ending], axis=-2)
