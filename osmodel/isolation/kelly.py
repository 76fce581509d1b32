"""Kelly's two-freedom theory: one storey on a base slab on linear bearings."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from osmodel.arrays import Floats
from osmodel.dynamics import checks, natural_modes
from osmodel.dynamics.steps import system_step
from osmodel.errors import InputError, UnsupportedError, warn
from osmodel.isolation.curves import ResponseCurves
from osmodel.isolation.guards import (
    PERIOD_RATIO_LIMIT,
    AnyComponent,
    one_of,
    read_component,
    warn_of_missing_damping,
)
from osmodel.isolation.relative import relative_matrices, top_layer
from osmodel.isolation.twin import fixed_base
from osmodel.model.analyses.modal import Modal
from osmodel.model.model import Model
from osmodel.motions.record import Component
from osmodel.values import Fraction, Positive, Value

if TYPE_CHECKING:
    import pandas as pd

NO_FIRST_ORDER = 2 / 3
"""From this γε up, the first-order damping of the first mode is negative."""
LEAST_MASS_RATIO = 0.85
"""Of the building's mass, the share that one isolated mode must move for a planar theory to stand for it."""


class TwoFreedomSystem(Value):
    """A base that moves q over the ground, and a storey that moves u over that base."""

    mass_ratio: Annotated[Positive, Field(lt=1)]
    """γ: the storey's mass over that of the storey and the base together."""
    isolation_period: Positive
    """Of both masses as one rigid body on the bearings [s]."""
    fixed_period: Positive
    """Of the storey on a fixed base [s]."""
    isolation_damping: Fraction = 0.1
    """The fraction of critical, of that rigid body on the bearings."""
    damping: Fraction = 0.05
    """The fraction of critical, of the storey on a fixed base."""

    @classmethod
    def from_model(
        cls, model: Model, *, direction: Literal["x", "y"] = "x", displacement: float | None = None
    ) -> Self:
        """Reduce a base-isolated model: the storey is the fixed-base mode with most mass in `direction`.

        Nonlinear bearings count with their secant stiffness and equivalent damping at `displacement`.
        """
        system = relative_matrices(model, displacement=displacement)
        one_of("direction", direction, ("x",) if model.planar else ("x", "y"))
        if top_layer(system._mesh) > 0:
            raise UnsupportedError(
                "Two freedoms cannot hold a structure beneath the isolators. Use compare_methods."
            )
        sway = (model.levels[0].name, f"u{direction}")
        if any(matrix.loc[sway].to_numpy()[system._above].any() for matrix in (system.C, system.K)):
            raise UnsupportedError(
                "Two freedoms cannot hold a damper from the ground to an upper level, nor 'whole_model' "
                "damping, which join the storey to the ground. Use complex_modes or compare_methods."
            )
        warn_of_missing_damping(system._mesh, displacement)
        isolated = model.run(Modal(displacement=displacement), engine="statespace")
        if (share := isolated.mass_ratios[direction].max()) < LEAST_MASS_RATIO:
            warn(
                f"No isolated mode moves more than {share:.0%} of the mass along {direction}: the building "
                "twists or bends too much for two freedoms. Use complex_modes or compare_methods."
            )
        mass, dashpot, spring = (matrix.loc[sway, sway] for matrix in (system.M, system.C, system.K))
        modes = fixed_base(model).run(Modal(), engine="statespace").modes
        storey = modes.loc[modes[f"mass_{direction}"].idxmax()]
        return cls(
            mass_ratio=storey[f"mass_{direction}"] * system._mesh.carried_by(1) / mass,
            isolation_period=math.tau * math.sqrt(mass / spring),
            fixed_period=storey["period"],
            isolation_damping=dashpot / (2 * math.sqrt(spring * mass)),
            damping=storey["damping"],
        )

    @property
    def epsilon(self) -> float:
        """ε, the square of the fixed-base period over the isolation period."""
        return (self.fixed_period / self.isolation_period) ** 2

    def modes(self, *, method: Literal["exact", "first_order"] = "exact") -> "pd.DataFrame":
        """Return a row for each of the two modes, exactly or to first order in ε.

        `storey` is u in a shape whose q is 1, and `participation` is that shape's factor. `damping` is
        the mode's diagonal term.
        """
        import pandas as pd

        if one_of("method", method, ("exact", "first_order")) == "exact":
            mass, dashpots, springs = self._matrices()
            found = natural_modes(mass, springs, influence=[1, 0], unit_at=1)
            omega, storey = found.circular_frequencies, found.shapes[1]
            factors, damping = found.participation_factors, found.damping_ratios(dashpots)
        else:
            omega, storey, factors, damping = self._first_order()
        columns = {"period": math.tau / omega, "circular_frequency": omega, "storey": storey}
        columns |= {"participation": factors, "damping": damping}
        return pd.DataFrame(columns, pd.RangeIndex(1, 3, name="mode"))

    def amplification(self, frequency_ratios: ArrayLike) -> ResponseCurves:
        """Return the steady q ("base") and u ("storey") per unit of a harmonic ground displacement.

        The ratios are of its frequency to the storey's on a fixed base. "first_order" adds Kelly's two
        modes by SRSS, which ignores their phase: beyond the first resonance its storey can be far off.
        """
        import pandas as pd

        r = checks.listed("frequency_ratios", frequency_ratios)
        mass, dashpots, springs = self._matrices()
        if not dashpots.any():
            raise InputError(
                "Without damping there is no steady state. Give 'isolation_damping' or 'damping'."
            )
        omega = (r * math.tau / self.fixed_period)[:, None, None]
        dynamic = springs - omega**2 * mass + 1j * omega * dashpots
        base, storey = np.abs(np.linalg.solve(dynamic, omega**2 * mass[:, :1]))[:, :, 0].T
        columns = {("base", "exact"): base, ("storey", "exact"): storey}
        if self.mass_ratio * self.epsilon < NO_FIRST_ORDER:
            columns["base", "first_order"], columns["storey", "first_order"] = self._added_modes(r)
        return ResponseCurves(
            _table=pd.DataFrame(columns, pd.Index(r, name="frequency_ratio")).sort_index(axis=1),
            _variable="Frequency of the ground / fixed-base frequency",
            _quantities={"base": "Bearing / ground displacement", "storey": "Storey / ground displacement"},
            _logarithmic=True,
        )

    def spectra(
        self,
        component: AnyComponent,
        periods: ArrayLike,
        *,
        interpolation: Literal["linear", "held"] = "linear",
    ) -> ResponseCurves:
        """Return peaks under a record [m, m/s²], with `fixed_period` set to each of `periods` in turn.

        The curves are the storey on a "fixed" base, the "isolated" storey, and the "base". Accelerations are
        absolute. `interpolation` is how the record runs between its samples.
        """
        import pandas as pd

        ground = read_component(component)
        held = one_of("interpolation", interpolation, ("linear", "held")) == "held"
        asked, rows = checks.listed("periods", periods), []
        for period in asked:
            matrices = self.replace(fixed_period=checks.positive("Each of periods", period))._matrices()
            (base, storey), accelerations = _shake(matrices, ground, held)
            (fixed,), (alone,) = _shake([matrix[1:, 1:] for matrix in matrices], ground, held)
            histories = (fixed, storey, base, alone, accelerations.sum(axis=0), accelerations[0])
            rows.append(np.abs(histories).max(axis=1))
        columns = pd.MultiIndex.from_product(
            [("displacement", "acceleration"), ("fixed", "isolated", "base")]
        )
        return ResponseCurves(
            _table=pd.DataFrame(rows, pd.Index(asked, name="period"), columns),
            _variable="Fixed-base period [s]",
            _quantities={"displacement": "Displacement [m]", "acceleration": "Acceleration [m/s²]"},
        )

    def _matrices(self) -> tuple[Floats, Floats, Floats]:
        """Return M, C and K on (q, u), for a total mass of one."""
        gamma, omega = self.mass_ratio, math.tau / np.array([self.isolation_period, self.fixed_period])
        dashpots = 2 * omega * (self.isolation_damping, gamma * self.damping)
        return np.array([[1, gamma], [gamma, gamma]]), np.diag(dashpots), np.diag(omega**2 * (1, gamma))

    def _added_modes(self, r: Floats) -> tuple[Floats, Floats]:
        """Return the base's and the storey's amplification, as the SRSS of the first-order modes."""
        gamma, epsilon, (first, second) = self.mass_ratio, self.epsilon, self._first_order()[3]

        def squared_gain(tuning: float, damping: float) -> Floats:
            return r**4 / ((tuning - r**2) ** 2 + 4 * damping**2 * tuning * r**2)

        low = (1 - gamma * epsilon) ** 2 * squared_gain(epsilon, first)
        high = epsilon**2 * squared_gain(1 / (1 - gamma), second)
        return np.sqrt(low + gamma**2 * high), np.sqrt(epsilon**2 * low + high)

    def _first_order(self) -> Floats:
        """Return rows of circular frequencies, storey terms, participation factors and damping ratios."""
        gamma, epsilon, small = self.mass_ratio, self.epsilon, self.mass_ratio * self.epsilon
        if small >= NO_FIRST_ORDER:
            raise UnsupportedError(
                f"With γε = {small:.2g} the first-order damping is negative. Use the exact solution."
            )
        if epsilon > PERIOD_RATIO_LIMIT**2:
            warn(
                f"The fixed-base period is {math.sqrt(epsilon):.2f} of the isolation period. Above "
                f"{PERIOD_RATIO_LIMIT} the first-order formulas are out of their range. Use the exact ones."
            )
        leak = self.damping + gamma * self.isolation_damping * math.sqrt(epsilon)
        periods = np.array([self.isolation_period, self.fixed_period])
        return np.array(
            [
                math.tau / periods * np.sqrt([1 - small, (1 + small) / (1 - gamma)]),
                [epsilon, -(1 - (1 - gamma) * epsilon) / gamma],
                [1 - small, small],
                [self.isolation_damping * (1 - 1.5 * small), leak * (1 - small / 2) / math.sqrt(1 - gamma)],
            ]
        )


def _shake(matrices: Sequence[Floats], ground: Component, held: bool) -> tuple[Floats, Floats]:
    """Return rows of displacements and of accelerations. The first freedom, alone, stands on the ground."""
    from osmodel.dynamics.loops import march

    mass, damping, stiffness = matrices
    size, drive = len(mass), -ground.acceleration
    restoring, resisting = (np.linalg.solve(mass, part).astype(float) for part in (stiffness, damping))
    step = system_step(restoring, resisting, ground.dt, "exact")
    states = np.zeros((len(drive), 2 * size))
    states[1:] = (
        np.column_stack([drive[:-1], drive[:-1] if held else drive[1:]]) @ step[:, 2 * size :: size].T
    )
    march(np.ascontiguousarray(step[:, : 2 * size].T), states)
    return states.T[:size], -np.hstack([restoring, resisting]) @ states.T
