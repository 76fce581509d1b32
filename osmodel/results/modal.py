"""The result of a modal analysis."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from osmodel.arrays import Floats
from osmodel.results.quantities import mass_influence
from osmodel.results.response import Modes
from osmodel.results.result import Result, plain

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ModalResult(Result):
    """Periods, shapes and matrices of the linearised building."""

    _modes: Modes
    _count: int

    @property
    def periods(self) -> Floats:
        """In s, longest first."""
        return 2 * np.pi / self._modes.circular_frequencies[: self._count]

    @property
    def damping_ratios(self) -> Floats:
        """Each mode's diagonal term of the whole damping matrix, as a fraction of critical."""
        shapes = self._shapes
        return np.einsum("im,im->m", shapes, self._modes.damping @ shapes) * self.periods / (4 * np.pi)

    @property
    def mass_ratios(self) -> "pd.DataFrame":
        """The effective mass of each mode along x and y, and about the building's centre of mass, as fractions."""
        return self._by_mode(self._mass_ratios())

    @property
    def participation(self) -> "pd.DataFrame":
        """The participation factors of `shapes`."""
        return self._by_mode(self._participation())

    @property
    def modes(self) -> "pd.DataFrame":
        """A row a mode: its period, frequency [Hz], damping and mass ratios."""
        columns = {"period": self.periods, "frequency": 1 / self.periods, "damping": self.damping_ratios}
        return self._by_mode(
            columns | {f"mass_{axis}": ratios for axis, ratios in self._mass_ratios().items()}
        )

    @property
    def shapes(self) -> "pd.DataFrame":
        """A column a mode, at unit modal mass."""
        import pandas as pd

        return pd.DataFrame(self._shapes, self._freedoms(), pd.RangeIndex(1, self._count + 1, name="mode"))

    @property
    def M(self) -> "pd.DataFrame":
        """The mass matrix, on motion relative to the ground at the centres of mass."""
        return self._matrix(self._modes.mass)

    @property
    def C(self) -> "pd.DataFrame":
        """The damping matrix of the structure and its devices."""
        return self._matrix(self._modes.damping)

    @property
    def K(self) -> "pd.DataFrame":
        """The stiffness matrix, with the joints condensed out."""
        return self._matrix(self._modes.stiffness)

    def tables(self) -> dict[str, "pd.DataFrame"]:
        return {"modes": self.modes}

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "periods": plain(self.periods),
            "damping_ratios": plain(self.damping_ratios),
            "mass_ratios": {axis: plain(ratios) for axis, ratios in self._mass_ratios().items()},
        }

    def _saved_tables(self) -> dict[str, "pd.DataFrame"]:
        return self.tables() | {
            name: getattr(self, name) for name in ("mass_ratios", "shapes", "participation", "M", "C", "K")
        }

    @property
    def _shapes(self) -> Floats:
        return self._modes.shapes.displacement[:, : self._count]

    def _participation(self) -> dict[str, Floats]:
        factors = mass_influence(self._mesh).T @ self._modes.mass @ self._shapes
        return dict(zip(("x", "y", "rz"), [*factors, *np.zeros((2, self._count))], strict=False))

    def _mass_ratios(self) -> dict[str, Floats]:
        totals = [*self._mesh.masses @ mass_influence(self._mesh) ** 2, 1.0, 1.0]
        pairs = zip(self._participation().items(), totals, strict=False)
        return {axis: factors**2 / total for (axis, factors), total in pairs}

    def _by_mode(self, columns: dict[str, Floats]) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(columns, pd.RangeIndex(1, self._count + 1, name="mode"))

    def _freedoms(self) -> "pd.MultiIndex":
        import pandas as pd

        return pd.MultiIndex.from_tuples(self._mesh.labels, names=["level", "freedom"])

    def _matrix(self, values: Floats) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(values, self._freedoms(), self._freedoms())
