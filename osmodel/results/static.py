"""The result of a static analysis."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from osmodel.errors import InputError, suggest
from osmodel.mesh.gravity import span_loads
from osmodel.results.response import LoadCase
from osmodel.results.result import ResponseResult

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StaticResult(ResponseResult):
    """Signed figures under one set of loads."""

    _case: LoadCase

    def diagram(self, member: str) -> "pd.DataFrame":
        """Return the shear and the moment along a member's flexible length, by distance from its start joint.

        In a beam a positive moment sags, and the shear is its slope. A point load has a row on either side.
        """
        import pandas as pd

        names = [listed.name for listed in self._mesh.members]
        if member not in names:
            raise InputError(f"There is no member {member!r}. {suggest(member, names[:500])}")
        index = names.index(member)
        found, length = self._mesh.members[index], self._mesh.member_lengths[index]
        first, last = found.rigid_ends[0], length - found.rigid_ends[1]
        uniform, points, _ = span_loads(found, length, self._case.factors)
        points = [(size, first + at) for size, at in points]
        _, start_shear, _, _, _, start_moment = self._figures.members[index, 0]
        stations = np.r_[np.linspace(first, last, 41), [at for _, at in points], [at for _, at in points]]
        beyond = np.r_[np.zeros(41 + len(points)), np.ones(len(points))] > 0
        order = np.lexsort((beyond, stations))
        stations, beyond = stations[order], beyond[order]
        run = stations - first
        shear, moment = start_shear - uniform * run, start_shear * run - start_moment - uniform * run**2 / 2
        for size, at in points:
            shear -= size * ((stations > at) | (beyond & (stations == at)))
            moment -= size * np.maximum(stations - at, 0.0)
        return pd.DataFrame({"shear": shear, "moment": moment}, pd.Index(stations, name="distance"))
