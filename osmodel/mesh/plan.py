"""How far each floor reaches in plan."""

import numpy as np

from osmodel.arrays import Floats
from osmodel.mesh.draft import SAME_POINT
from osmodel.mesh.mesh import Mesh
from osmodel.model.planes import Matrix, Springs


def plan_edges(mesh: Mesh) -> Floats:
    """Return the least and the greatest x and y of each floor, (levels, 2 axes, 2 ends).

    An outline gives them. Otherwise the structure beneath the floor does, and where the floor's `size` is
    wider than that structure, they also take in that rectangle about the centre of mass.
    """
    edges = np.empty((len(mesh.floors), 2, 2))
    for level, (floor, reach) in enumerate(zip(mesh.floors, structure_reaches(mesh), strict=True)):
        for axis in range(2):
            found = [point[axis] for point in floor.level.outline] if floor.level.outline else reach[axis]
            found = found or [floor.center[axis]]
            if floor.level.size and floor.level.size[axis] > (max(found) - min(found)) * (1 + 1e-9):
                found = [
                    *found,
                    *(floor.center[axis] + half * floor.level.size[axis] for half in (-0.5, 0.5)),
                ]
            edges[level, axis] = min(found), max(found)
    return edges


def plan_polygon(mesh: Mesh, level: int) -> Floats:
    """Return the corners of a floor: its outline; else its rectangle, less the grid's bays that lack a column."""
    given = mesh.floors[level].level
    if given.outline:
        return np.array(given.outline)
    (left, right), (front, back) = plan_edges(mesh)[level]
    rectangle = np.array([(left, front), (right, front), (right, back), (left, back)])
    if given.size:
        return rectangle
    import shapely
    from scipy.spatial import KDTree

    beams = [m for m in mesh.members if m.kind == "beam" and m.level == level]
    ends = mesh.points[[node for beam in beams for node in (beam.start, beam.end)], :2]
    # Ends that are near become one point, so that the beams of frames that meet do touch.
    near = KDTree(ends).query_ball_point(ends, SAME_POINT / mesh.model.units.metres)
    ends = ends[[min(found) for found in near]].round(6)
    lines = [shapely.LineString(pair) for pair in ends.reshape(-1, 2, 2)]
    enclosed = (
        shapely.union_all(shapely.get_parts(shapely.polygonize([shapely.union_all(lines)])))
        if lines
        else None
    )
    return np.array(enclosed.exterior.coords[:-1]) if isinstance(enclosed, shapely.Polygon) else rectangle


def structure_reaches(mesh: Mesh) -> list[tuple[list[float], list[float]]]:
    """Return the x and the y of all that stands beneath each floor."""
    reaches: list[tuple[list[float], list[float]]] = [([], []) for _ in mesh.floors]
    planes = mesh.model.planes
    # A wall or a spring may be given by any point of its line: only the coordinate across it says where it is.
    lines = [
        (plane, level)
        for plane in planes
        for storey, level in enumerate(mesh.storeys)
        if isinstance(plane, Springs | Matrix) and plane._stands_in(storey)
    ]
    for member in mesh.members:
        if member.kind == "column" and member.plane is not None and planes[member.plane].type == "wall":
            lines.append((planes[member.plane], member.level))  # type: ignore[arg-type]
        elif member.kind == "column":
            reaches[member.level][0].append(mesh.nodes[member.end].x)
            reaches[member.level][1].append(mesh.nodes[member.end].y)
    for plane, level in lines:
        along, origin = np.array(plane.direction), np.array(plane.origin)
        # A skew line has no such coordinate, and counts where it passes nearest the centre of mass.
        nearest = origin + along * (along @ (mesh.floors[level].center - origin))
        for axis in range(2):
            if along[1 - axis]:
                reaches[level][axis].append(float(nearest[axis]))
    for device in mesh.isolators:
        node = mesh.nodes[device.upper]
        reaches[node.level][0].append(node.x)
        reaches[node.level][1].append(node.y)
    return reaches
