"""The result of an envelope of gravity plus earthquake."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from osmodel.arrays import Floats
from osmodel.results.result import ResponseResult, plain
from osmodel.results.seismic import SeismicResult
from osmodel.results.static import StaticResult

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class EnvelopeResult(ResponseResult):
    """The greatest magnitudes over the combinations, and each member force's range with its signs.

    The figures in a row need not occur together. A bearing's axial loads start from its tributary loads.
    """

    _gravity: tuple[StaticResult, ...]
    """One for each combination."""
    _earthquakes: tuple[ResponseResult, ...]

    @property
    def member_ranges(self) -> "pd.DataFrame":
        """A row for each end of each member: the least and the greatest of each force of `members`."""
        swing = np.max([np.abs(one.members.to_numpy()) for one in self._earthquakes], axis=0)
        return self._ranges([one.members for one in self._gravity], swing)

    def diagram(self, member: str) -> "pd.DataFrame":
        """Return the least and the greatest shear and moment along a member, with a static diagram's signs.

        Under a history the earthquake's moment is taken as straight between its end peaks, which errs high.
        """
        gravity = [one.diagram(member) for one in self._gravity]
        index, stations = [listed.name for listed in self._mesh.members].index(member), gravity[0].index
        run = stations.to_numpy() - stations[0]
        return self._ranges(gravity, np.max([_swing(one, index, run) for one in self._earthquakes], axis=0))

    def tables(self) -> dict[str, "pd.DataFrame"]:
        return super().tables() | ({"member_ranges": self.member_ranges} if self._mesh.members else {})

    def to_dict(self) -> dict[str, Any]:
        members: dict[str, dict[str, Any]] = {}
        for (member, end), row in self.member_ranges.to_dict("index").items():
            members.setdefault(member, {})[end] = {key: plain(value) for key, value in row.items()}
        return super().to_dict() | {"member_ranges": members}

    def _ranges(self, gravity: list["pd.DataFrame"], swing: Floats) -> "pd.DataFrame":
        import pandas as pd

        pairs = zip(gravity, self.analysis.combinations, strict=True)
        every = [table.to_numpy() + way * one.earthquake * swing for table, one in pairs for way in (-1, 1)]
        ends = {"min": np.min(every, axis=0), "max": np.max(every, axis=0)}
        columns = {f"{name}_{end}": ends[end][:, at] for at, name in enumerate(gravity[0]) for end in ends}
        return pd.DataFrame(columns, gravity[0].index)


def _swing(earthquake: ResponseResult, member: int, run: Floats) -> Floats:
    """Return the magnitudes of an earthquake's shear and moment along a member, (stations, 2)."""
    (_, shear, *_, start), (*_, end) = earthquake._figures.members[member]
    if isinstance(earthquake, SeismicResult):
        forces = earthquake._response.member_forces()[member]
        moment = earthquake._reduce(np.outer(run, forces[1]) - forces[5])
    elif isinstance(earthquake, StaticResult):
        moment = shear * run - start
    else:
        moment = start + (end - start) * run / run[-1]
    return np.abs(np.column_stack([np.full(len(run), shear), moment]))
