"""Results: labelled figures, the same from either engine. Tables, files and plots are views of them."""

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from osmodel.files import PathLike
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import Device
from osmodel.model.model import Model
from osmodel.model.sliders import Slider
from osmodel.results.hinges import hinge_table
from osmodel.results.quantities import MEMBER_COLUMNS, Figures

if TYPE_CHECKING:
    import pandas as pd

    from osmodel.report.plots import Plots

FORMAT = 1
"""The version of the JSON document of results."""
FIGURES = {
    "modal": "modes",
    "static": "signed values",
    "spectrum": "combined magnitudes",
    "equivalent_static": "greatest magnitudes over the cases",
    "history": "peak magnitudes",
    "envelope": "greatest magnitudes over the combinations",
    "pushover": "the curve, and signed values at its end",
}
"""What the main tables of each type of analysis hold."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """What every result has. Its numbers are in the model's units."""

    analysis: Any
    """The analysis that was run."""
    engine: str
    """ "opensees" or "statespace"."""
    warnings: tuple[str, ...] = ()
    """What was warned of while it ran."""
    _mesh: Mesh

    @property
    def model(self) -> Model:
        """The model that was analysed."""
        return self._mesh.model

    @property
    def plot(self) -> "Plots":
        """The plots: `result.plot.profiles()`, `result.plot.hysteresis()` and so on."""
        from osmodel.report.plots import Plots

        return Plots(self)

    def tables(self) -> dict[str, "pd.DataFrame"]:
        """Return the tables that sum the result up, by name."""
        return {}

    def to_dict(self) -> dict[str, Any]:
        """Return the result as plain JSON data."""
        return {"type": self.analysis.type, "warnings": list(self.warnings)}

    def save(self, path: PathLike) -> list[Path]:
        """Write every table and time series, and return the files written.

        A .json file holds the model too, and `read_result` opens it. An .xlsx file is a workbook with a sheet
        a table. Any other path is a folder for CSV files.
        """
        from osmodel.results.saving import save

        return save(self, path)

    def _saved_tables(self) -> dict[str, "pd.DataFrame"]:
        return self.tables()

    def __repr__(self) -> str:
        return (
            f"<{type(self).__name__} {self.analysis.name!r} from {self.engine}: {', '.join(self.tables())}>"
        )

    def _repr_html_(self) -> str:
        from osmodel.report.notebook import result_html

        return result_html(self)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ResponseResult(Result):
    """Figures for levels, planes, devices and members: signed, combined or peak, as the analysis gives them."""

    _figures: Figures = field(repr=False)

    @property
    def levels(self) -> "pd.DataFrame":
        """A row a level: its motion, and the drift and the shear of the storey beneath."""
        import pandas as pd

        return pd.DataFrame(self._columns("levels"), pd.Index(self._level_names, name="level"))

    @property
    def planes(self) -> "pd.DataFrame":
        """A row for each plane and level: its displacement, and its shear in the storey beneath."""
        import pandas as pd

        names = [plane.name for plane in self.model.planes]
        index = pd.MultiIndex.from_product([names, self._level_names], names=["plane", "level"])
        columns = {}
        for name, values in self._columns("planes").items():
            by_level = np.full((len(names), len(self._level_names)), np.nan)
            by_level[:, slice(None) if name == "displacement" else self._mesh.storeys] = values
            columns[name] = by_level.ravel()
        return pd.DataFrame(columns, index)

    @property
    def isolators(self) -> "pd.DataFrame":
        """A row a bearing, numbered from 1 in the model's order."""
        import pandas as pd

        mesh = self._mesh
        x, y, _ = mesh.points[[device.upper for device in mesh.isolators]].T
        columns = {"bearing": [device.label for device in mesh.isolators], "x": x, "y": y}
        return pd.DataFrame(columns | self._isolator_columns(), pd.RangeIndex(1, len(x) + 1, name="isolator"))

    @property
    def dampers(self) -> "pd.DataFrame":
        """A row a damper: its deformation and its force, along its line."""
        import pandas as pd

        names = [device.name for device in self._mesh.dampers]
        return pd.DataFrame(self._columns("dampers"), pd.Index(names, name="damper"))

    @property
    def stops(self) -> "pd.DataFrame":
        """A row for each point of a moat, each rim and each restrainer: its force, and in a history its impacts."""
        import pandas as pd

        names = [device.name for device in self._mesh.stops]
        return pd.DataFrame(self._columns("stops"), pd.Index(names, name="stop"))

    @property
    def members(self) -> "pd.DataFrame":
        """A row for each end of each member: the forces on it there, in its own axes, without damping.

        `axial` is positive in compression. `shear` and `moment` act in the plane of the section's depth.
        """
        import pandas as pd

        names = [member.name for member in self._mesh.members]
        index = pd.MultiIndex.from_product([names, ["start", "end"]], names=["member", "end"])
        table = pd.DataFrame(self._figures.members.reshape(-1, 6), index, MEMBER_COLUMNS)
        return table[["axial", "shear", "moment", "shear_minor", "moment_minor", "torsion"]]

    @property
    def hinges(self) -> "pd.DataFrame":
        """A row for each member's end that has fibres or a hinge: the most that it went through, with gravity."""
        return hinge_table(self._mesh, self._figures.hinges)

    def tables(self) -> dict[str, "pd.DataFrame"]:
        names = ("levels", "planes", "isolators", "dampers", "stops") if self._mesh.floors else ("members",)
        yielding = () if self._figures.hinges is None else ("hinges",)
        return {name: table for name in (*names, *yielding) if len(table := getattr(self, name))}

    def to_dict(self) -> dict[str, Any]:
        mesh = self._mesh
        places = [
            {"at": list(mesh.nodes[device.upper][1:3]), "bearing": device.label} for device in mesh.isolators
        ]
        isolators = _rows(self._isolator_columns())
        hinges = {}
        if self._figures.hinges is not None:
            hinges["hinges"] = _rows(
                {key: rows.to_numpy() for key, rows in self.hinges.reset_index().items()}
            )
        return (
            super().to_dict()
            | hinges
            | {
                "levels": dict(zip(self._level_names, _rows(self._columns("levels")), strict=True)),
                "planes": dict(
                    zip((p.name for p in self.model.planes), _rows(self._columns("planes")), strict=True)
                ),
                "isolators": [place | row for place, row in zip(places, isolators, strict=True)],
                "stops": dict(zip((d.name for d in mesh.stops), _rows(self._columns("stops")), strict=True)),
                "dampers": dict(
                    zip((d.name for d in mesh.dampers), _rows(self._columns("dampers")), strict=True)
                ),
            }
        )

    def _saved_tables(self) -> dict[str, "pd.DataFrame"]:
        return self.tables() | ({"members": self.members} if self._mesh.members else {})

    @property
    def _level_names(self) -> list[str]:
        return [floor.name for floor in self._mesh.floors]

    def _lifted(self, *, sliders: bool) -> list[Device[Any]]:
        """Return the sliders that lift off, or else the rubber bearings that stretch."""
        gaps = zip(self._mesh.isolators, self._figures.columns.get(("isolators", "uplift"), ()), strict=False)
        return [device for device, gap in gaps if gap > 0 and isinstance(device.value, Slider) == sliders]

    def _columns(self, table: str) -> dict[str, Any]:
        return {name: values for (owner, name), values in self._figures.columns.items() if owner == table}

    def _isolator_columns(self) -> dict[str, Any]:
        columns = self._columns("isolators")
        columns = {
            name: columns[name] for name in ("displacement", "shear", "axial_min", "axial_max")
        } | columns
        rubbers = [getattr(device.value, "rubber", None) for device in self._mesh.isolators]
        if any(rubbers):
            heights = np.array([rubber.height if rubber else np.nan for rubber in rubbers])
            columns["shear_strain"] = columns["displacement"] / heights
        return columns


def plain(values: Any) -> Any:
    """Return numbers as JSON holds them: lists and floats, with null for what is not defined."""
    if isinstance(values, np.ndarray | np.generic):
        values = values.tolist()
    if isinstance(values, list):
        return [plain(value) for value in values]
    return None if isinstance(values, float) and not math.isfinite(values) else values


def _rows(columns: dict[str, Any]) -> list[dict[str, Any]]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*map(plain, columns.values()), strict=True)]
