"""The result of a time history."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import InputError, suggest
from osmodel.results.contacts import impacts, spells, uplift
from osmodel.results.energy import EnergyBalance, energy_balance
from osmodel.results.quantities import Key, signals, static_loads
from osmodel.results.response import Excitation, Trajectory
from osmodel.results.result import ResponseResult, plain

if TYPE_CHECKING:
    import pandas as pd

LAST_STRETCH = 5.0
"""In s: longer than an isolated building's period, so that it holds a whole swing."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class HistoryResult(ResponseResult):
    """Peak magnitudes in the tables of every result, and the whole time series."""

    _excitation: Excitation
    _trajectory: Trajectory

    @property
    def time(self) -> Floats:
        """The times of the record's samples [s]."""
        return self._excitation.time

    @property
    def substeps(self) -> float:
        """The mean number of steps that the engine took in each of the record's."""
        return self._trajectory.substeps

    def series(self, table: str = "levels") -> "pd.DataFrame":
        """Return the signed time series of "levels", "planes", "isolators", "dampers", "stops" or "ground".

        Columns go by quantity, then by name: `result.series("levels")["ux"]["roof"]`.
        """
        import pandas as pd

        mesh, index = self._mesh, pd.Index(self.time, name="time")
        if table == "ground":
            return pd.DataFrame(self._excitation.ground.T, index, ["ax", "ay", "az"])
        names: dict[str, list[Any]] = {
            "levels": self._level_names,
            "planes": [plane.name for plane in self.model.planes],
            "isolators": list(range(1, len(mesh.isolators) + 1)),
            "stops": [device.name for device in mesh.stops],
            "dampers": [device.name for device in mesh.dampers],
        }
        if table not in names:
            raise InputError(f"There is no time series {table!r}. {suggest(table, [*names, 'ground'])}")
        blocks = {}
        for (owner, quantity), values in self._signals.items():
            if owner == table:
                columns = pd.Index(names[table], name=table[:-1])
                if table == "planes":
                    levels = self.model.storeys if quantity == "shear" else names["levels"]
                    columns = pd.MultiIndex.from_product([columns, levels], names=["plane", "level"])
                blocks[quantity] = pd.DataFrame(values.reshape(-1, len(index)).T, index, columns)
        return pd.concat(blocks, axis=1, names=["quantity"]) if blocks else pd.DataFrame(index=index)

    @property
    def residuals(self) -> "pd.DataFrame":
        """Where each level comes to rest: the middle of its swing over the last five seconds.

        `swing` is how far it still moves to either side. Lengthen `duration` until that is small.
        """
        import pandas as pd

        return pd.DataFrame(self._residuals(), pd.Index(self._level_names, name="level"))

    @property
    def impacts(self) -> "pd.DataFrame":
        """A row for each impact on a stop: when it starts and ends, its speed of approach and its greatest force."""
        import pandas as pd

        found = impacts(self._mesh, self._trajectory) if self._mesh.stops else []
        rows = [
            (self._mesh.stops[spell.owner].name, spell.start, spell.end, *sizes) for spell, *sizes in found
        ]
        return pd.DataFrame(
            rows, pd.RangeIndex(1, len(rows) + 1, name="impact"), ["stop", "start", "end", "speed", "force"]
        )

    @property
    def openings(self) -> "pd.DataFrame":
        """A row for each time that a slider is open, or rubber is in tension: when, and its greatest uplift."""
        import pandas as pd

        rows = []
        if self.model.vertical:
            gaps = uplift(self._mesh, self._trajectory)
            for spell in spells(self._trajectory.time, gaps > 0):
                rows.append((spell.owner + 1, spell.start, spell.end, gaps[spell.owner, spell.samples].max()))
        return pd.DataFrame(
            rows, pd.RangeIndex(1, len(rows) + 1, name="opening"), ["isolator", "start", "end", "uplift"]
        )

    @cached_property
    def energy(self) -> EnergyBalance:
        """The energy balance."""
        return energy_balance(self._mesh, self._excitation, self._trajectory)

    def tables(self) -> dict[str, "pd.DataFrame"]:
        return super().tables() | ({"residuals": self.residuals} if self._mesh.isolators else {})

    def to_dict(self) -> dict[str, Any]:
        columns = self._residuals()
        residuals = {
            name: {key: plain(values[row]) for key, values in columns.items()}
            for row, name in enumerate(self._level_names)
        }
        events: dict[str, Any] = {
            name: getattr(self, name).to_dict("records") if self._mesh.can_strike else []
            for name in ("impacts", "openings")
        }
        steps = {"dt": self._excitation.dt, "duration": float(self.time[-1]), "substeps": self.substeps}
        return super().to_dict() | steps | {"residuals": residuals} | events

    def _saved_tables(self) -> dict[str, "pd.DataFrame"]:
        tables = super()._saved_tables() | {"residuals": self.residuals, "energy": self.energy.to_pandas()}
        tables |= {name: table for name in ("impacts", "openings") if len(table := getattr(self, name))}
        for name in ("ground", "levels", "planes", "isolators", "dampers", "stops"):
            if (series := self.series(name)).size:
                tables[f"{name}_series"] = series
        return tables

    @property
    def _struck(self) -> bool:
        """Whether any stop is struck."""
        return bool(np.any(self._figures.columns.get(("stops", "impacts"), ())))

    @cached_property
    def _signals(self) -> dict[Key, Floats]:
        trajectory = self._trajectory
        found = signals(self._mesh, trajectory)
        loads = static_loads(self._mesh, trajectory)
        found["isolators", "axial"] = found["isolators", "axial"] + loads[:, None]
        velocity = self._mesh.by_level(trajectory.velocity)
        found |= {("levels", name): velocity[:, index] for index, name in enumerate(("vx", "vy", "vrz"))}
        return {key: values[..., trajectory.samples] for key, values in found.items()}

    def _residuals(self) -> dict[str, Floats]:
        time = self._trajectory.time
        start = np.searchsorted(time, time[-1] - min(LAST_STRETCH, time[-1] / 2))
        last = self._mesh.by_level(self._trajectory.motion[:, start:])
        least, most = last.min(axis=-1), last.max(axis=-1)
        middle, swing = (most + least) / 2, (most - least) / 2
        return {"ux": middle[:, 0], "uy": middle[:, 1], "rz": middle[:, 2], "swing": np.hypot(*swing.T[:2])}
