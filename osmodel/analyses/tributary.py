"""Dead and live load, carried down from the roof to each column and bearing."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import nnls

from osmodel.arrays import Floats
from osmodel.errors import ModelError, warn
from osmodel.mesh.draft import SAME_POINT
from osmodel.mesh.gravity import CASES, level_loads, load_shares, tributary
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import GROUND


class _Supports(NamedTuple):
    """What stands beneath one level."""

    level: int
    points: Floats
    nodes: list[list[int]]
    areas: Floats
    loads: Floats
    """Dead and live, from this level and all above it, (points, 2)."""


def column_table(mesh: Mesh) -> pd.DataFrame:
    """Return a row for each column or wall in each storey."""
    rows, labels = [], []
    names = {member.end: member.name for member in mesh.members if member.kind == "column"}
    if not names:
        raise ModelError("planes: there is no column or wall to carry weight. Give frames, walls or a grid.")
    for found in _descend(mesh):
        if not mesh.floors[found.level].isolated:
            rows.append(np.column_stack([found.points, found.areas, found.loads]))
            level = mesh.floors[found.level].name
            labels.append([(level, " + ".join(names[node] for node in nodes)) for nodes in found.nodes])
    index = pd.MultiIndex.from_tuples(
        [pair for part in labels[::-1] for pair in part], names=["level", "column"]
    )
    return pd.DataFrame(np.vstack(rows[::-1]), index, ["x", "y", "area", *CASES])


def bearing_table(mesh: Mesh) -> pd.DataFrame:
    """Return a row a bearing."""
    count, shared = Counter(device.upper for device in mesh.isolators), dict[int, Floats]()
    for found in _descend(mesh):
        for nodes, area, loads in zip(found.nodes, found.areas, found.loads, strict=True):
            if bearings := sum(count[node] for node in nodes):
                shared |= dict.fromkeys(nodes, np.r_[area, loads] / bearings)
    rows = [(d.label, *mesh.points[d.upper, :2], *shared[d.upper], d.load) for d in mesh.isolators]
    index = pd.RangeIndex(1, len(rows) + 1, name="isolator")
    return pd.DataFrame(rows, index, ["bearing", "x", "y", "area", *CASES, "analysis_load"])


def _descend(mesh: Mesh) -> Iterator[_Supports]:
    """Yield each level's supports from the roof down. Springs and matrices pass their floor's weight on."""
    near = SAME_POINT / mesh.model.units.metres
    above, passed = None, list[int]()
    for level in reversed(range(len(mesh.floors))):
        columns = [member for member in mesh.members if member.kind == "column" and member.level == level]
        if not (columns or mesh.floors[level].isolated):
            passed.append(level)
            continue
        points, areas, _, nodes = supports = tributary(mesh, level)
        for head in (column.end for column in columns if not mesh.nodes[column.end].tied):
            points, nodes = np.vstack([points, mesh.points[head, :2]]), [*nodes, [head]]
            areas = np.append(areas, 0.0)
        loads = np.zeros((len(points), 2))
        for point, load in _beam_reactions(mesh, level):
            loads += np.outer(_lever_shares(points, point, near), load)
        spread = {level: np.maximum(level_loads(mesh, level) - loads.sum(axis=0), 0.0)}
        for source, load in (spread | {upper: level_loads(mesh, upper) for upper in passed}).items():
            loads[: len(supports.points)] += np.outer(load_shares(mesh, source, supports), load)
        moved = False
        for point, load in _passed_down(mesh, above) if above else ():
            loads += np.outer(_lever_shares(points, point, near), load)
            moved |= np.linalg.norm(points - point, axis=1).min() > near
        if moved:
            warn(
                f"Some columns or walls stand on level {mesh.floors[level].name!r} with no support straight "
                "beneath. Their loads are shared among the nearest supports by the lever rule: check them."
            )
        above, passed = _Supports(level, points, nodes, areas, loads), []
        yield above


def _passed_down(mesh: Mesh, above: _Supports) -> Iterator[tuple[Floats, Floats]]:
    """Yield the points and loads that reach the level beneath: none from a bearing that stands on the ground."""
    for point, nodes, load in zip(above.points, above.nodes, above.loads, strict=True):
        grounded = [mesh.nodes[d.lower].level == GROUND for d in mesh.layer(above.level) if d.upper in nodes]
        if share := 1 - sum(grounded) / max(len(grounded), 1):
            yield point, share * load


def _beam_reactions(mesh: Mesh, level: int) -> Iterator[tuple[Floats, Floats]]:
    """Yield the ends of a level's loaded beams, each with its dead and live load as of a simple span."""
    for member, length in zip(mesh.members, mesh.member_lengths, strict=True):
        for load in member.loads if member.level == level else ():
            whole, far = (load.size * length, 0.5) if load.at is None else (load.size, load.at / length)
            for node, share in ((member.start, 1 - far), (member.end, far)):
                yield mesh.points[node, :2], whole * share * (np.array(CASES) == load.case)


def _lever_shares(supports: Floats, point: Floats, near: float) -> Floats:
    """Share a load among the nearest supports that balance it, or come closest to doing so."""
    distances = np.linalg.norm(supports - point, axis=1)
    nearest = distances.min()
    if nearest <= near:
        return (np.arange(len(supports)) == distances.argmin()).astype(float)
    balance = np.vstack([1e3 * np.ones(len(supports)), (supports - point).T / nearest])
    # Balance comes first; of the ways to reach it, a steep price on distance picks the nearest supports.
    price = np.diag(1e-4 * (distances / distances[np.argsort(distances)[:4]].max()) ** 4)
    shares = nnls(np.vstack([balance, price]), np.r_[1e3, np.zeros(2 + len(supports))])[0]
    return shares / shares.sum()
