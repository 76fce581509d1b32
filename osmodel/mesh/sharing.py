"""Where planes meet under vertical behaviour, and so share a joint, a column and a footing."""

from collections.abc import Hashable, Iterable

from osmodel.errors import ModelError
from osmodel.mesh.draft import Draft, Plan
from osmodel.model.planes import Wall


def share_columns(draft: Draft) -> None:
    """Count once the area of a column in which frames cross. Parallel frames, and walls, each bring their own."""
    meeting: dict[int, list[int]] = {}
    for index, member in enumerate(draft.members):
        if member.kind == "column":
            meeting.setdefault(member.end, []).append(index)
    for indices in meeting.values():
        columns = [draft.members[index] for index in indices]
        if other := next((column for column in columns if column.start != columns[0].start), None):
            raise ModelError(
                f"vertical: {columns[0].name!r} and {other.name!r} are one column, but only one of them stands "
                "on a footing. Give both a footing, or neither."
            )
        share = _share((_kind(draft, c.plane), c.material.E * c.section.area) for c in columns)
        for index, column in zip(indices, columns, strict=True):
            draft.members[index] = column._replace(area_share=share)


def share_footings(draft: Draft) -> None:
    """Count once the sinking of a footing on which planes cross. Each keeps its rocking along itself."""
    meeting: dict[int, list[int]] = {}
    for index, spring in enumerate(draft.springs):
        meeting.setdefault(spring.upper, []).append(index)
    for indices in meeting.values():
        footings = [draft.springs[index] for index in indices]
        lines = [_line(footing.along) if footing.flat else None for footing in footings]
        share = _share(zip(lines, (footing.stiffness[0] for footing in footings), strict=True))
        for index, footing in zip(indices, footings, strict=True):
            sinking, along, across = footing.stiffness
            if footing.flat and None in lines:
                along = across = 0.0  # The grid's footing already rocks both ways.
            elif footing.flat and len(set(lines)) > 1:
                across = 0.0
            draft.springs[index] = footing._replace(stiffness=(share * sinking, along, across))


def _share(stiffnesses: Iterable[tuple[Hashable, float]]) -> float:
    """Return the factor that leaves of some stiffnesses the greatest sum of one kind."""
    sums: dict[Hashable, float] = {}
    for kind, stiffness in stiffnesses:
        sums[kind] = sums.get(kind, 0.0) + stiffness
    return max(sums.values()) / sum(sums.values())


def _kind(draft: Draft, plane: int | None) -> Hashable:
    if plane is None:
        return "grid"
    given = draft.model.planes[plane]
    return "wall" if isinstance(given, Wall) else _line(given.direction)


def _line(direction: Plan) -> Plan:
    """Return what two directions have in common only if they are parallel."""
    cos, sin = direction
    return round(cos * cos, 6), round(cos * sin, 6)
