"""Complex modes: the true period and damping of each mode, where the damping is not classical."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from osmodel.arrays import Floats
from osmodel.isolation.guards import warn_of_missing_damping
from osmodel.isolation.relative import freedom_index
from osmodel.model.analyses.modal import Modal
from osmodel.model.model import Model, require_model
from osmodel.results.modal import ModalResult

if TYPE_CHECKING:
    import pandas as pd

Complexes = NDArray[np.complex128]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ComplexModes:
    """The solutions φ·exp(λt) of the damped building's free vibration, longest period first."""

    eigenvalues: Complexes
    """One λ of each conjugate pair [1/s]."""
    decay_rates: Floats
    """−λ of each motion that dies out without swinging [1/s]. An overdamped mode gives two."""
    _coordinates: Complexes
    """Each shape as a mix of the undamped modes."""
    _undamped: ModalResult

    def to_pandas(self) -> "pd.DataFrame":
        """Return a row a mode, with its `period` 2π/|λ| [s] and its `damping` −Re λ/|λ|.

        `undamped_period` is that of the likest undamped mode, and `classical_damping` that mode's diagonal
        term, which a spectrum analysis uses.
        """
        import pandas as pd

        size, undamped = np.abs(self.eigenvalues), self._undamped
        _, likest = linear_sum_assignment(np.abs(self._coordinates.T) ** 2, maximize=True)
        columns = {
            "period": 2 * np.pi / size,
            "damping": -self.eigenvalues.real / size + 0.0,
            "undamped_period": undamped.periods[likest],
            "classical_damping": undamped.damping_ratios[likest],
        }
        return pd.DataFrame(columns, pd.RangeIndex(1, len(size) + 1, name="mode"))

    @property
    def shapes(self) -> "pd.DataFrame":
        """A column a mode, relative to the ground, with φᴴMφ = 1 and the leading freedom real."""
        import pandas as pd

        mesh = self._undamped._mesh
        shapes = self._undamped.shapes.to_numpy() @ self._coordinates
        leading = shapes[
            np.argmax(mesh.masses[:, None] * np.abs(shapes) ** 2, axis=0), range(shapes.shape[1])
        ]
        return pd.DataFrame(shapes * np.abs(leading) / leading, freedom_index(mesh), self.to_pandas().index)

    def __repr__(self) -> str:
        overdamped = (
            f"\nand {len(self.decay_rates)} motions that do not swing" if len(self.decay_rates) else ""
        )
        return f"{self.to_pandas()}{overdamped}"


def complex_modes(
    model: Model, *, displacement: float | None = None, engine: str = "statespace"
) -> ComplexModes:
    """Solve (λ²M + λC + K)·φ = 0 with an engine's matrices, for a model with or without isolators.

    Nonlinear bearings count with their secant stiffness and equivalent damping at `displacement`.
    """
    require_model(model)
    undamped = model.run(Modal(displacement=displacement), engine=engine)
    warn_of_missing_damping(undamped._mesh, displacement)
    shapes, omega = undamped.shapes.to_numpy(), np.diag(2 * np.pi / undamped.periods)
    # In the state (ω·η, η′) of the undamped modes, the matrix is well scaled whatever the units.
    rates = np.block([[0 * omega, omega], [-omega, -shapes.T @ undamped.C.to_numpy() @ shapes]])
    values, vectors = np.linalg.eig(rates)
    # Round-off can split a repeated real root into a pair.
    swinging = np.abs(values.imag) > 1e-6 * np.abs(values)
    kept = np.flatnonzero(swinging & (values.imag > 0))
    kept = kept[np.argsort(np.abs(values[kept]))]
    coordinates = vectors[len(omega) :, kept]
    return ComplexModes(
        eigenvalues=values[kept].astype(complex),
        decay_rates=np.sort(-values[~swinging].real),
        _coordinates=coordinates / np.linalg.norm(coordinates, axis=0),
        _undamped=undamped,
    )
