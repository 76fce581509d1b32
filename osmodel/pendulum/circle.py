"""The planar model: the base's height is no freedom, but follows from the circle (Aguiar, 6.4)."""

import math
from typing import Any

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

from osmodel.analyses.excitation import excite
from osmodel.arrays import Floats
from osmodel.errors import AnalysisError, ConvergenceError, UnsupportedError
from osmodel.mesh.build import build_mesh
from osmodel.model.analyses.history import History
from osmodel.pendulum.six_freedom import SixFreedomSystem

_COLUMNS = ("base_ux", "base_uz", "storey_ux", "storey_uz", "fx", "axial")
_STEEPEST = 0.95
"""The share of the radius at which the slider is taken to have left its dish."""


class _Circle:
    """The state is the storey's x and z, the base's x, their velocities, and the Wen variable."""

    def __init__(self, system: SixFreedomSystem, time: Floats, ground: Floats) -> None:
        self.time, self.ground, self.gravity = time, ground, system.units.gravity
        self.mass, self.base, self.radius = system.mass, system.base_ratio * system.mass, system.radius
        self.springs = system.stiffness, system.vertical_stiffness
        self.dashpots = [2 * system.damping * math.sqrt(spring * self.mass) for spring in self.springs]
        self.friction = system.bearing._coefficients(system.weight)
        self.exponent, self.give = (
            system.bearing._pressure_exponent,
            system.bearing._give(system.units.metres),
        )

    def solve(self, time: float, state: Floats) -> tuple[list[float], list[float]]:
        """Return the rates of the state, and the figures of `_COLUMNS`."""
        x, z, slip, vx, vz, speed, wen = state.tolist()
        ax, az = (float(np.interp(time, self.time, self.ground[axis])) for axis in (0, 2))
        height = math.sqrt(max(self.radius**2 - slip**2, 0.01 * self.radius**2))
        slope, rise = slip / height, self.radius - height
        shear = self.springs[0] * (x - slip) + self.dashpots[0] * (vx - speed)
        stretch = self.springs[1] * (z - rise) + self.dashpots[1] * (vz - slope * speed)
        slow, fast, rate = self.friction
        friction = wen * (fast - (fast - slow) * math.exp(-rate * abs(speed) * self.radius / height))
        lean = (slope + friction) / (1 - slope * friction)
        # The reaction holds the base's own acceleration, through the slope: this is the rest of it.
        pressed = self.base * (self.radius**2 / height**3 * speed**2 + az + self.gravity)
        pressed += self.mass * self.gravity - stretch
        sliding = (shear - self.base * ax - lean * pressed) / (self.base * (1 + lean * slope))
        axial = pressed + self.base * slope * sliding
        yielding = speed * (1 - wen**2 * (wen * speed > 0)) / self.give
        rates = [vx, vz, speed, -shear / self.mass - ax, -stretch / self.mass - az, sliding, yielding]
        return rates, [slip, rise, x, z, lean * axial, axial]


def integrate(system: SixFreedomSystem, history: History) -> pd.DataFrame:
    """Return the planar model's series at the record's samples."""
    model = system.model(planar=True)
    chosen = model.analysis(history)
    if not isinstance(chosen, History) or chosen.forces or chosen.initial:
        raise UnsupportedError("The planar model takes a History with 'x' and 'z' alone, from rest.")
    excitation = excite(build_mesh(model), chosen)
    time = excitation.time
    circle = _Circle(system, time, excitation.ground)
    if circle.exponent:
        raise UnsupportedError("The planar model's friction cannot follow pressure. Run model() instead.")

    def lifts(now: float, state: Floats) -> float:
        return circle.solve(now, state)[1][-1]

    def leaves(_: float, state: Floats) -> float:
        return float(_STEEPEST * system.radius - abs(state[2]))

    events: Any = (lifts, leaves)
    for event in events:
        event.terminal = True
    sizes = np.array([*[circle.give] * 6, 1.0])
    solution = solve_ivp(
        lambda now, state: circle.solve(now, state)[0],
        (0.0, time[-1]),
        np.zeros(7),
        method="LSODA",
        t_eval=time,
        events=events,
        max_step=excitation.dt,
        rtol=1e-7,
        atol=1e-6 * sizes,
    )
    faults = (
        "lifts off, which the planar model cannot follow. Run model()",
        "leaves its dish. Check 'scale'",
    )
    for times, fault in zip(solution.t_events or (), faults, strict=False):
        if len(times):
            raise AnalysisError(f"At {times[0]:.4g} s the slider {fault}.")
    if not solution.success:
        raise ConvergenceError(f"The planar model could not be integrated: {solution.message}")
    rows = [circle.solve(now, state)[1] for now, state in zip(time, solution.y.T, strict=True)]
    return pd.DataFrame(rows, pd.Index(time, name="time"), _COLUMNS)
