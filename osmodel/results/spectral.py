"""The result of a response spectrum analysis."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from osmodel.arrays import Floats
from osmodel.results.quantities import signals
from osmodel.results.seismic import SeismicResult, plain_tables

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SpectralResult(SeismicResult):
    """Figures combined over the modes. They have no sign, and are not in equilibrium with each other.

    With both directions, each table by mode has the direction as a first index.
    """

    _by_mode: dict[str, dict[str, Floats]]

    @property
    def modes(self) -> "pd.DataFrame":
        """A row a mode: its period, damping, elastic ordinate [g], reduction, mass ratio and base shear."""
        tables = list(self._by_mode.values())
        return self._table({key: np.concatenate([table[key] for table in tables]) for key in tables[0]})

    @property
    def modal_levels(self) -> "pd.DataFrame":
        """A row for each mode and level, with signs: the floor's forces, the shears, and its motion."""
        signed = signals(self._mesh, self._response)
        columns = dict(zip(("fx", "fy", "mz"), self._forces.swapaxes(0, 1), strict=True))
        columns |= {key: signed["levels", key] for key in ("shear_x", "shear_y", "torque", "ux", "uy", "rz")}
        return self._table(
            {key: self._modal(found) for key, found in columns.items()}, level=self._level_names
        )

    @property
    def modal_planes(self) -> "pd.DataFrame":
        """A row for each mode, plane and storey, with signs: the force at its top floor, and its shear."""
        shear, storeys = self._response.plane_shear, np.array(self._mesh.storeys)
        force = shear - (storeys[:, None] + 1 == storeys) @ shear
        columns = {"force": self._modal(force), "shear": self._modal(shear)}
        return self._table(
            columns, plane=[plane.name for plane in self.model.planes], level=self.model.storeys
        )

    def tables(self) -> dict[str, "pd.DataFrame"]:
        return {"directions": self.directions, "modes": self.modes} | super().tables()

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"modes": plain_tables(self._by_mode)}

    def _saved_tables(self) -> dict[str, "pd.DataFrame"]:
        more = {name: getattr(self, name) for name in ("modal_levels", "modal_planes")}
        return super()._saved_tables() | {name: table for name, table in more.items() if len(table)}

    @property
    def _count(self) -> int:
        return len(next(iter(self._by_mode.values()))["period"])

    def _modal(self, values: Floats) -> Floats:
        """Put the cases first, without each direction's last, which holds its accidental torques."""
        return np.delete(np.moveaxis(values, -1, 0), np.s_[self._count :: self._count + 1], axis=0).ravel()

    def _table(self, columns: dict[str, Floats], **places: Any) -> "pd.DataFrame":
        import pandas as pd

        parts = {"direction": list(self._by_mode), "mode": range(1, self._count + 1), **places}
        table = pd.DataFrame(columns, pd.MultiIndex.from_product(list(parts.values()), names=list(parts)))
        return table if len(self._by_mode) > 1 else table.droplevel("direction")
