"""What the results of the analyses that start from a spectrum have in common."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from osmodel.arrays import Floats
from osmodel.results.quantities import Reduction
from osmodel.results.response import Response
from osmodel.results.result import ResponseResult, plain

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SeismicResult(ResponseResult):
    """Magnitudes that are made from several signed cases."""

    _response: Response
    _reduce: Reduction
    _forces: Floats
    """On the floors in each case, (levels, 3, cases)."""
    _by_direction: dict[str, dict[str, float]]

    @property
    def directions(self) -> "pd.DataFrame":
        """A row for each direction of the earthquake: its base shear, after the figures that lead to it."""
        import pandas as pd

        return pd.DataFrame.from_dict(self._by_direction, orient="index").rename_axis("direction")

    @property
    def floor_forces(self) -> "pd.DataFrame":
        """A row a level: the magnitudes of the forces and the torque at its centre of mass."""
        import pandas as pd

        names = pd.Index(self._level_names, name="level")
        return pd.DataFrame(self._reduce(self._forces), names, ["fx", "fy", "mz"])

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"directions": plain_tables(self._by_direction)}

    def _saved_tables(self) -> dict[str, "pd.DataFrame"]:
        return super()._saved_tables() | {"floor_forces": self.floor_forces}


def plain_tables(tables: dict[str, dict[str, Any]]) -> dict[str, dict[str, Any]]:
    """Return named sets of figures as JSON holds them."""
    return {name: {key: plain(values) for key, values in table.items()} for name, table in tables.items()}
