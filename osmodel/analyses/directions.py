"""From the cases of an earthquake along each axis to one figure for each quantity."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from osmodel.analyses.linear import LinearBuilding
from osmodel.analyses.linearity import forget_missed_stops
from osmodel.arrays import Floats
from osmodel.errors import warn
from osmodel.model.analyses.seismic import Seismic
from osmodel.results.quantities import Figures, Reduction, figures, static_loads
from osmodel.results.response import Response

_WEIGHTS = {"100/30": ((1.0, 0.3), (0.3, 1.0)), "srss": ((1.0, 1.0),), "separate": ()}


@dataclass(frozen=True, eq=False)
class Directions:
    """Reduces the last axis of a response to the greatest magnitude over its cases and their combinations."""

    cases: Mapping[int, Sequence[Reduction]]
    """For each loaded axis, what gives a quantity's magnitude in each of that axis's cases."""
    rule: str | None

    def __call__(self, values: Floats) -> Floats:
        return np.max([reduce(values) for reduce, _ in self._all()], axis=0)

    def figures(self, building: LinearBuilding, response: Response) -> Figures:
        """Return the envelope. Resultants and ratios are formed within each case, before it is taken."""
        mesh = building.mesh
        found = greatest([figures(mesh, response, reduce, loaded) for reduce, loaded in self._all()])
        redistributed = building.bearing_loads() - static_loads(mesh, response)
        found.columns["isolators", "axial_min"] += redistributed
        found.columns["isolators", "axial_max"] += redistributed
        forget_missed_stops(mesh, found)
        # These methods know no velocities, so a dashpot's force is unknown, not zero.
        found.columns["dampers", "force"] = np.full(len(mesh.dampers), np.nan)
        return found

    def _all(self) -> list[tuple[Reduction, list[int]]]:
        found = [(case, [axis]) for axis, cases in self.cases.items() for case in cases]
        mixes = _WEIGHTS[self.rule or "100/30"] if len(self.cases) == 2 else ()
        return [*found, *((partial(self._together, weights), []) for weights in mixes)]

    def _together(self, weights: tuple[float, float], values: Floats) -> Floats:
        x, y = (
            weights[axis] * np.max([case(values) for case in self.cases[axis]], axis=0) for axis in (0, 1)
        )
        return np.hypot(x, y) if self.rule == "srss" else x + y


def greatest(several: Sequence[Figures]) -> Figures:
    """Return the envelope of figures that are magnitudes. What is unknown in one is unknown in the envelope."""
    # A torsion ratio is the exception: it exists only in the cases that load its axis.
    ways = {"axial_min": np.minimum, "torsion_ratio_x": np.fmax, "torsion_ratio_y": np.fmax}
    columns = {
        key: ways.get(key[1], np.maximum).reduce([one.columns[key] for one in several])
        for key in several[0].columns
    }
    travel = np.max([one.travel for one in several], axis=0)
    return Figures(columns, partial(_greatest_members, several), travel=travel)


def _greatest_members(several: Sequence[Figures]) -> Floats:
    return np.max([one.members for one in several], axis=0)


def with_motion_scaled(response: Response, factors: Floats) -> Response:
    """Return a response whose motion, but not its forces, is multiplied by a factor for each case."""
    return replace(
        response,
        displacement=response.displacement * factors,
        device_deformation=response.device_deformation * factors,
    )


def importance(analysis: Seismic, spectrum: object) -> float:
    """Return the factor on the ordinates, with a warning if the spectrum holds one already."""
    factor, parameters = analysis._importance(spectrum), getattr(spectrum, "_parameters", {})
    own = parameters.get("importance") or parameters.get("u")
    if factor != 1 and own is not None and own.value != 1:
        warn(
            f"Analysis {analysis.name!r} has an 'importance' of {factor:g}, but its spectrum already holds a "
            f"factor of {own.value:g}. Both are applied: remove one."
        )
    return factor
