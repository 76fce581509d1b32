"""The part of a floor that is nearest to each of some points.

Each cell is cut out on its own. A Voronoi diagram from a triangulation is not safe here: the four corners of a bay
lie on one circle, and the round-off of a turned plan then gives cells that overlap or cross themselves.
"""

from functools import lru_cache

import numpy as np

from osmodel.arrays import Floats


def nearest_areas(polygon: Floats, sites: Floats) -> Floats:
    """Return the area of a polygon (corners, 2) that is nearest to each of some distinct sites (n, 2)."""
    return np.array(_areas(tuple(polygon.ravel().tolist()), tuple(sites.ravel().tolist())))


@lru_cache(maxsize=16)
def _areas(polygon: tuple[float, ...], sites: tuple[float, ...]) -> tuple[float, ...]:
    """Cached, since most levels repeat the one beneath."""
    corners, points = np.reshape(polygon, (-1, 2)), np.reshape(sites, (-1, 2))
    return tuple(_cell_area(corners - point, points - point) for point in points)


def _cell_area(cell: Floats, sites: Floats) -> float:
    """Cut a polygon back to what is nearer to the origin than to any site, the nearest sites first."""
    squares = np.sum(sites**2, axis=1)
    for index in np.argsort(squares)[1:]:
        if not len(cell) or squares[index] > 4 * np.sum(cell**2, axis=1).max():
            break
        beyond = cell @ sites[index] - squares[index] / 2
        if beyond.max() > 0:
            cell = _clipped(cell, beyond)
    x, y = cell.T
    return abs(float(x @ np.roll(y, -1) - y @ np.roll(x, -1))) / 2


def _clipped(cell: Floats, beyond: Floats) -> Floats:
    """Return the part of a polygon where a linear function, given at its corners, is not positive."""
    following = np.r_[1 : len(cell), 0]
    crosses = (beyond > 0) != (beyond[following] > 0)
    share = beyond / np.where(crosses, beyond - beyond[following], 1.0)
    crossings = cell + share[:, None] * (cell[following] - cell)
    return np.stack([cell, crossings], axis=1)[np.column_stack([beyond <= 0, crosses])]
