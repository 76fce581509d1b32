"""One mass on a spring and a dashpot."""

import math
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from osmodel.arrays import Floats
from osmodel.dynamics import checks
from osmodel.dynamics.integration import excitation, integrate
from osmodel.dynamics.response import Response
from osmodel.dynamics.steps import BETA, Method, impulse_response, oscillator_steps
from osmodel.errors import InputError, suggest, warn
from osmodel.values import NonNegative, Positive, Value

_HEAVIEST_USUAL_DAMPING = 3.0


class Oscillator(Value):
    """m·a + c·v + k·u = load − m·ground, in any consistent units."""

    mass: Positive
    """m [force·s²/length]."""
    stiffness: Positive
    """k [force/length]."""
    damping: NonNegative = 0.05
    """The fraction of critical damping: 0.05 is 5 %, and above 1 the oscillator is overdamped."""

    @model_validator(mode="after")
    def _not_a_percentage(self) -> Self:
        if (ratio := self.damping) > _HEAVIEST_USUAL_DAMPING:
            warn(f"damping is {ratio:g} times critical. For {ratio:g} % write {ratio / 100:g}.")
        return self

    @classmethod
    def from_period(cls, period: float, *, mass: float = 1.0, damping: float = 0.05) -> Self:
        """Return the oscillator with this undamped period [s]."""
        stiffness = checks.positive("mass", mass) * (math.tau / checks.positive("period", period)) ** 2
        return cls(mass=mass, stiffness=stiffness, damping=damping)

    @property
    def circular_frequency(self) -> float:
        """ω = √(k/m), in rad/s."""
        return math.sqrt(self.stiffness / self.mass)

    @property
    def damped_circular_frequency(self) -> float:
        """ω·√(1 − ζ²), in rad/s, and zero where the oscillator no longer swings."""
        return self.circular_frequency * math.sqrt(max(1 - self.damping**2, 0.0))

    @property
    def period(self) -> float:
        """The undamped period, in s."""
        return math.tau / self.circular_frequency

    @property
    def damping_coefficient(self) -> float:
        """c = 2ζωm [force·s/length]."""
        return 2 * self.damping * self.circular_frequency * self.mass

    def free_vibration(
        self, times: ArrayLike, *, initial_displacement: float = 0.0, initial_velocity: float = 0.0
    ) -> Response:
        """Return the motion at `times` in closed form: undamped, underdamped, critical or overdamped."""
        time = checks.listed("times", times)
        (displacement,) = checks.per_freedom("initial_displacement", initial_displacement, 1)
        (velocity,) = checks.per_freedom("initial_velocity", initial_velocity, 1)
        return self._response(time, self._free(time, displacement, velocity), 0.0, 0.0)

    def history(
        self,
        *,
        dt: float,
        load: ArrayLike | None = None,
        ground: ArrayLike | None = None,
        initial_displacement: float = 0.0,
        initial_velocity: float = 0.0,
        method: Method = "exact",
    ) -> Response:
        """Return the motion under forces, ground accelerations or both, sampled every `dt` from t = 0."""
        system = integrate(
            self.mass,
            self.stiffness,
            damping_matrix=self.damping_coefficient,
            dt=dt,
            load=load,
            ground=ground,
            initial_displacement=initial_displacement,
            initial_velocity=initial_velocity,
            method=method,
        )
        return Response(**{name: values.ravel() for name, values in vars(system).items()})

    def duhamel(
        self, *, dt: float, load: ArrayLike | None = None, ground: ArrayLike | None = None
    ) -> Response:
        """Return the motion from rest as Duhamel's integral: the load convolved with the impulse response.

        Each step's part of the integral is exact for a load that is linear over it.
        """
        from scipy.signal import fftconvolve

        step = self._exact_step(dt)
        drive, carried = (part.ravel() for part in excitation(np.array([[self.mass]]), load, ground, 1.0))
        time = dt * np.arange(len(drive), dtype=np.float64)
        state = np.zeros((2, len(drive)))
        if len(drive) > 1:
            for samples, pulse in ((drive[:-1], step[:, 2]), (drive[1:], step[:, 3])):
                state[:, 1:] += fftconvolve(self._free(time, *pulse), [samples], axes=1)[:, : len(samples)]
        return self._response(time, state, drive, carried)

    def exact_constants(self, dt: float) -> Floats:
        """Return the eight constants of the piecewise-exact method, a row for u₊ and a row for v₊.

        They multiply, in order, the load P, its slope (P₊ − P)/dt, u and v.
        """
        on_u, on_v, on_load, on_next = self._exact_step(dt).T
        return np.column_stack([(on_load + on_next) / self.mass, on_next * dt / self.mass, on_u, on_v])

    def step_coefficients(self, dt: float, *, method: Method = "newmark_average") -> dict[str, float]:
        """Return the coefficients with which a step is worked by hand.

        Newmark: effective_stiffness·u₊ = P₊ + a1·u + a2·v + a3·a.
        Central differences: effective_stiffness·u₊ = P − a·u₋ − b·u.
        """
        if method not in BETA:
            raise InputError(f"method {method!r} has none ('exact' has exact_constants). {suggest('', BETA)}")
        m, c, k = self.mass, self.damping_coefficient, self.stiffness
        h, beta = checks.positive("dt", dt), BETA[method]
        if method == "central_difference":
            inertia, drag = m / h**2, c / (2 * h)
            return {"a": inertia - drag, "b": k - 2 * inertia, "effective_stiffness": inertia + drag}
        a1 = m / (beta * h**2) + c / (2 * beta * h)
        a2 = m / (beta * h) + (1 / (2 * beta) - 1) * c
        a3 = (1 / (2 * beta) - 1) * m + h * (1 / (4 * beta) - 1) * c
        return {"a1": a1, "a2": a2, "a3": a3, "effective_stiffness": k + a1}

    def _exact_step(self, dt: float) -> Floats:
        return oscillator_steps(np.array([self.circular_frequency]), self.damping, dt, "exact")[..., 0]

    def _free(self, time: Floats, displacement: float, velocity: float) -> Floats:
        omega = self.circular_frequency
        impulse, rate = impulse_response(omega, self.damping, time)
        release = rate + 2 * self.damping * omega * impulse
        return np.array(
            [displacement * release + velocity * impulse, velocity * rate - displacement * omega**2 * impulse]
        )

    def _response(
        self, time: Floats, state: Floats, drive: Floats | float, carried: Floats | float
    ) -> Response:
        displacement, velocity = state
        spring_force = self.stiffness * displacement
        acceleration = drive - (spring_force + self.damping_coefficient * velocity) / self.mass
        return Response(
            time=time,
            displacement=displacement,
            velocity=velocity,
            acceleration=acceleration,
            absolute_acceleration=acceleration + carried,
            spring_force=spring_force,
        )
