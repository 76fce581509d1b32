"""Torsional balance: bearing stiffnesses under which a floor's opposite edges move alike."""

import itertools
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.optimize import approx_fprime, least_squares

from osmodel.analyses.run import running
from osmodel.arrays import Floats
from osmodel.dynamics import checks, natural_modes
from osmodel.errors import InputError, OsmodelWarning, UnsupportedError, noting_warnings, warn
from osmodel.isolation.gauges import at_point, movement
from osmodel.isolation.guards import ground_shaking, one_of, require_isolated
from osmodel.isolation.layers import stiffness_of, with_factors
from osmodel.isolation.relative import relative_matrices, top_layer
from osmodel.mesh.build import build_mesh
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.plan import plan_edges
from osmodel.model.analyses import Analysis
from osmodel.model.analyses.spectral import Spectral
from osmodel.model.model import Model
from osmodel.results.result import ResponseResult

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

ALIKE = 0.02
"""Edges whose peaks are this near move alike."""
COSTLY = 0.1
"""A greater rise in the bearings' displacement is warned of."""
RESTRAINT = 0.02
"""The weight of a change of stiffness beside the imbalance, so that of many answers the mildest is found."""
REACH = 3.0
"""Bounds each pattern's share; there its factors are at the ends of their range."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TorsionalBalance:
    """A building before and after its bearings are balanced."""

    model: Model
    """With the new bearings."""
    level: str
    """The level whose edges were balanced."""
    before: tuple[ResponseResult, ...]
    """A result for each analysis, on the bearings as given."""
    after: tuple[ResponseResult, ...]
    """The same on the new bearings."""
    warnings: tuple[str, ...]
    """What was warned of in the balanced building."""

    @property
    def edges(self) -> "pd.DataFrame":
        """The peak of each level's edges along the shaking, in relative coordinates: a mean of the analyses.

        The `low` edge is that at the least coordinate across the shaking.
        """
        import pandas as pd

        names, blocks = [level.name for level in self.model.levels], {}
        for stage in ("before", "after"):
            peaks = _edge_peaks(getattr(self, stage))
            parts = {way: pd.DataFrame(values, names, ["low", "high"]) for way, values in peaks.items()}
            blocks[stage] = pd.concat(parts, names=["direction", "level"])
        return pd.concat(blocks, axis=1)

    @property
    def bearings(self) -> "pd.DataFrame":
        """The place of each isolator of the top layer, and its stiffness (post-yield) before and after."""
        before, after = self.before[0]._mesh, self.after[0]._mesh
        top = top_layer(after)
        on_top = [after.nodes[device.upper].level == top for device in after.isolators]
        table = self.after[0].isolators.loc[on_top, ["bearing", "x", "y"]]
        return table.assign(
            before=[stiffness_of(device.value) for device in before.layer(top)],
            after=[stiffness_of(device.value) for device in after.layer(top)],
        )

    @property
    def summary(self) -> "pd.DataFrame":
        """What the balance gains and costs. `longest_period` grows as the bearings become eccentric."""
        import pandas as pd

        edges, columns = self.edges.xs(self.level, level="level"), {}
        for stage in ("before", "after"):
            results, rows = getattr(self, stage), dict[str, float]()
            for way, pair in edges[stage].iterrows():
                rows |= {f"edge_ratio_{way}": pair.max() / pair.min(), f"worst_edge_{way}": pair.max()}
            rows["isolator_displacement"] = _travel(results)
            system = relative_matrices(results[0].model)
            rows["isolation_period"] = system.isolation_period
            rows["longest_period"] = natural_modes(system._mass, system._stiffness).periods[0]
            columns[stage] = rows
        return pd.DataFrame(columns)

    def plot(self) -> "Figure":
        """Draw the bearings in plan, and the edges' peaks over the height, before and after."""
        from osmodel.report.isolation_plots import plot_balance

        return plot_balance(self)

    def __repr__(self) -> str:
        return repr(self.summary)


def torsional_balance(
    model: Model,
    analyses: "str | Analysis | Sequence[str | Analysis] | None" = None,
    *,
    level: str | None = None,
    spread: float = 10.0,
) -> TorsionalBalance:
    """Move stiffness among the bearings, keeping its total, until a level's opposite edges have equal peaks.

    `level` is the top one by default, whose edges are measured from the isolation level; name that level to
    balance the bearings' own motion. Each direction that `analyses` shake is balanced, on the mean of their
    peaks: a balance holds for the motions that it was found for. No bearing's stiffness is multiplied by
    more than `spread` times another's. Where that does not suffice, it returns its best and warns.
    """
    require_isolated(model)
    if model.planar:
        raise UnsupportedError(
            "A planar model does not twist. Remove 'planar', and give the levels inertias."
        )
    listed: Sequence[Any] = analyses if isinstance(analyses, list | tuple) else [analyses]
    chosen = [ground_shaking(model, analysis) for analysis in listed or [None]]
    if checks.positive("spread", spread) <= 1:
        raise InputError(f"spread must be above 1, found {spread:g}.")
    mesh, names = build_mesh(model), [level.name for level in model.levels]
    target = names.index(one_of("level", level or names[-1], names[top_layer(mesh) :]))
    before = _run(model, chosen)
    start = _edge_peaks(before)
    if not start or not all(peaks[target].all() for peaks in start.values()):
        raise InputError("Nothing moves the building sideways. Check each analysis's 'scale' and records.")
    patterns = _patterns(mesh, list(start))

    def changed(shares: Floats) -> Model:
        return with_factors(mesh, spread ** (np.tanh(shares @ patterns) / 2))

    def edges(shares: Floats) -> Floats:
        return np.array([peaks[target] for peaks in _edge_peaks(_run(changed(shares), chosen)).values()])

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", OsmodelWarning)
        shares = _search(edges, len(patterns))
    with noting_warnings() as heard:
        balanced = changed(shares) if shares.any() else model
        after = _run(balanced, chosen)
        for way, peaks in _edge_peaks(after).items():
            _doubt(way, start[way][target], peaks[target])
        if (growth := _travel(after) / _travel(before) - 1) > COSTLY:
            warn(
                f"The balance raises the largest bearing displacement by {growth:.0%}. Check the bearings "
                "and the moat for it, or narrow 'spread'."
            )
    return TorsionalBalance(
        model=balanced, level=names[target], before=before, after=after, warnings=tuple(heard)
    )


def _travel(results: Sequence[ResponseResult]) -> float:
    return float(np.mean([result.isolators["displacement"].max() for result in results]))


def _doubt(way: str, before: Floats, after: Floats) -> None:
    if (ratio := after.max() / after.min()) > 1 + ALIKE:
        warn(
            f"Along {way} the edges still move in the ratio {ratio:.2f}, from "
            f"{before.max() / before.min():.2f}. Widen 'spread', or make the structure less eccentric."
        )
    if after.max() > (1 + ALIKE) * before.max():
        warn(f"Along {way} the balance raises the worse edge's peak by {after.max() / before.max() - 1:.0%}.")


def _search(edges: Callable[[Floats], Floats], count: int) -> Floats:
    """Descend from no change; if that ends out of balance, also from the best points of a coarse grid."""

    def misfit(shares: Floats) -> Floats:
        return np.r_[np.diff(np.log(edges(shares))).ravel(), RESTRAINT * shares]

    def descend(start: Floats) -> Any:
        # A wide difference steps over the kinks where a peak passes from one cycle to another.
        return least_squares(
            misfit,
            start,
            lambda x: approx_fprime(x, misfit, 0.01),
            (-REACH, REACH),
            ftol=1e-3,
            xtol=1e-3,
            max_nfev=15,
        )

    if np.abs(misfit(np.zeros(count))).max() < 1e-6:
        return np.zeros(count)
    best = descend(np.zeros(count))
    if np.abs(best.fun[:-count]).max() > np.log1p(ALIKE):
        values = np.linspace(-2, 2, (16, 6, 4)[count - 1])
        grid = sorted(
            map(np.array, itertools.product(values, repeat=count)), key=lambda x: np.linalg.norm(misfit(x))
        )
        best = min([best, *map(descend, grid[:2])], key=lambda found: found.cost)
    return np.array(best.x)


def _run(model: Model, analyses: Sequence[Analysis]) -> tuple[ResponseResult, ...]:
    with running(model, "statespace") as runner:
        return tuple(runner.run(analysis) for analysis in analyses)


def _edge_peaks(results: Sequence[ResponseResult]) -> dict[str, Floats]:
    """Return (levels, 2 edges) for each direction that is shaken, as a mean of the results that shake it."""
    mesh, found = results[0]._mesh, {}
    corners = plan_edges(mesh).transpose(0, 2, 1)
    for axis, way in enumerate("xy"):
        peaks = [
            [
                [moved.largest(at_point(mesh, moved.displacement, level, end)[axis]) for end in ends]
                for level, ends in enumerate(corners)
            ]
            for moved in (movement(result) for result in results if _shakes(result.analysis, way))
        ]
        if peaks:
            found[way] = np.mean(peaks, axis=0)
    return found


def _shakes(analysis: Any, way: str) -> bool:
    return bool(analysis.direction == way if isinstance(analysis, Spectral) else getattr(analysis, way))


def _patterns(mesh: Mesh, ways: list[str]) -> Floats:
    """Return rows over the top layer's bearings, from −1 to 1: a slope across each shaking, and a bowl."""
    points = mesh.points[[device.upper for device in mesh.layer(top_layer(mesh))], :2]
    arms = points - (points.min(axis=0) + points.max(axis=0)) / 2
    rows = [*(arms[:, 1 - "xy".index(way)] for way in ways), np.hypot(*arms.T)]
    kept = [
        2 * (row - row.min()) / np.ptp(row) - 1 for row in rows if np.ptp(row) > 1e-6 * np.abs(arms).max()
    ]
    if not kept:
        raise UnsupportedError("The bearings stand on one line along the shaking. Spread them across it.")
    return np.array(kept).round(9)
