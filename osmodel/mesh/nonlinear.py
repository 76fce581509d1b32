"""Members that yield or have P-delta: which they are, and where they would give a wrong answer."""

import math
from collections.abc import Iterable

from osmodel.errors import ModelError, UnsupportedError
from osmodel.mesh.draft import SAME_POINT
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import Member

LONGEST_HINGE = 1 / 6
"""Of the flexible length. Beyond it, what the two hinges leave of the member has a negative flexibility."""


def has_nonlinear_members(mesh: Mesh) -> bool:
    """Return whether any member can yield, or has P-delta."""
    model = mesh.model
    # The model's few tables settle it for an elastic building, without a look at each member.
    possible = any(s.yielding for s in model.sections.values()) or any(c.p_delta for c in model.members)
    return possible and any(member.p_delta or member.section.yielding for member in mesh.members)


def hinged_ends(mesh: Mesh) -> list[tuple[int, int]]:
    """Return the member and the end, 0 or 1, of each place that can yield."""
    return [
        (index, end)
        for index, member in enumerate(mesh.members)
        for end in range(2)
        if member.section.yielding and not member.released[end]
    ]


def flexible_length(mesh: Mesh, index: int) -> float:
    """Return a member's length between its rigid ends."""
    return float(mesh.member_lengths[index]) - sum(mesh.members[index].rigid_ends)


def hinge_length(mesh: Mesh, index: int) -> float:
    """Return the length over which each end of a member yields."""
    section = mesh.members[index].section
    assert section.yielding
    depth = section.depth or math.sqrt(12 * section.inertia / section._elastic_share / section.area)
    return section.yielding.hinge_length or min(depth / 2, LONGEST_HINGE * flexible_length(mesh, index))


def named(members: Iterable[Member]) -> str:
    """Return the first of some members' names, and how many more there are."""
    first, *rest = dict.fromkeys(member.name for member in members)
    return repr(first) + (f" and {len(rest)} more" if rest else "")


def without_stated_stiffness(mesh: Mesh) -> list[Member]:
    """Return the members that can yield, and whose section does not say how stiff it is when cracked."""
    return [member for member in mesh.members if member.section.yielding and member.section.cracked is None]


def require_elastic(mesh: Mesh) -> None:
    """Refuse members that the state-space engine cannot take as elastic."""
    if not has_nonlinear_members(mesh):
        return
    if leaning := [member for member in mesh.members if member.p_delta]:
        raise UnsupportedError(
            f"members: the state-space engine has no P-delta of members, as in {named(leaning)}. Use OpenSees, "
            "or the model's own 'p_delta', which acts by storey."
        )
    if unstated := without_stated_stiffness(mesh):
        raise UnsupportedError(
            f"sections: the state-space engine has no fibres or plastic hinges, as in {named(unstated)}. Use "
            "OpenSees, or state the section's 'cracked' to have it taken as elastic."
        )


def check_nonlinear_members(mesh: Mesh) -> None:
    """Refuse a member whose yielding or P-delta would be wrong where it stands."""
    if not has_nonlinear_members(mesh):
        return
    for index, member in enumerate(mesh.members):
        if fault := _fault(mesh, index, member):
            raise ModelError(f"members: {member.name!r} {fault}")


def _fault(mesh: Mesh, index: int, member: Member) -> str | None:
    section, column = member.section, member.kind == "column"
    if section.yielding and member.kind == "brace":
        return "is a brace, which stays elastic. Give it a section without 'fibres' or 'hinges'."
    if section.yielding and hinge_length(mesh, index) > (
        most := LONGEST_HINGE * flexible_length(mesh, index)
    ):
        return (
            f"is too short for its section's 'hinge_length'. Give at most {most:.4g}, a sixth of its length."
        )
    if section.hinges and column and not (member.flat or section._minor_yield_moment):
        return "bends both ways, and its section is not alike in both. Give the hinges' 'moment_minor'."
    if column and (section.fibres or member.p_delta) and not mesh.model.vertical:  # noqa: SIM102
        if any(floor.isolated for floor in mesh.floors[member.level :]):
            return (
                "stands beneath isolators, whose overturning reaches it only with vertical = true. Set that."
            )
    if section.fibres and column:
        if not member.stretches:
            return "has fibres, which must stretch. Remove its frame's axial = false."
        near, head = SAME_POINT / mesh.model.units.metres, mesh.points[member.end]
        for other in mesh.members:
            if (
                other.kind == "column"
                and other is not member
                and math.dist(mesh.points[other.end], head) <= near
            ):
                return (
                    f"and {other.name!r} are one column in two frames, so its fibres would feel half of its "
                    "load. Describe the building as a grid, or use 'hinges'."
                )
    return None
