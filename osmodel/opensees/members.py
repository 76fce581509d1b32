"""Columns, beams, braces, footings, and planes given by their stiffness."""

import math
from itertools import pairwise

import numpy as np

from osmodel.errors import UnsupportedError
from osmodel.mesh.gravity import span_loads
from osmodel.mesh.nonlinear import flexible_length, has_nonlinear_members, hinge_length
from osmodel.mesh.parts import GROUND, Member, Stack
from osmodel.model.planes import Springs
from osmodel.model.sections import Section
from osmodel.opensees.domain import Domain, Element
from osmodel.opensees.sections import yielding_section

TRACE = 1e-10
"""The share of its stiffness that a plane's member keeps out of the plane, so that no freedom is singular."""
RIGID, RIGID_UNDER_MASS = 1e7, 1e4
"""Multiply the area of an axially rigid column; the second where its head has vertical mass, and so a mode."""
SHEAR_AREA = 1 / 1.2
SLACK = 1e-6
"""Multiplies the area of a fibre beam within a floor. Cracking lengthens it, and a rigid floor that held it to
its length would press it into a strength that it does not have."""
SETTLED = 1e-11
"""In J: the work of the last correction of a yielding member's own iteration."""
MOST_POINTS = 20
"""The sections that a force-based element can hold."""

_Point = tuple[int, float, float]
"""A section, its place along a member and its weight."""


def add_structure(domain: Domain, *, elastic: bool) -> None:
    """Add all that resists, but for the devices. `elastic` leaves out the members' yielding and P-delta."""
    mesh, heading = domain.mesh, None
    domain.nonlinear = not elastic and has_nonlinear_members(mesh)
    for index, member in enumerate(mesh.members):
        group = member.name.rpartition(" ")[0].rstrip("0123456789 ")
        if group != heading:
            domain.comment(heading := group)
        domain.members.append(Element(_add_member(domain, index, member), member.start, member.end))
    domain.structure += [(element, mesh.nodes[element.upper].level) for element in domain.members]
    for spring in mesh.springs:
        domain.comment(spring.name)
        materials = dict(zip((3, 5, 4), map(domain.elastic, spring.stiffness), strict=True))
        element = domain.springs(spring.lower, spring.upper, materials, spring.along, "-doRayleigh")
        domain.structure.append((element, max(mesh.nodes[spring.upper].level, 0)))
    for stack in mesh.stacks:
        domain.comment(f"Plane {stack.value.name}, as springs between its floors")
        domain.links[stack.plane] = links = [
            domain.springs(lower, upper, {1: domain.elastic(stiffness)}, stack.value.direction, "-doRayleigh")
            for lower, upper, stiffness in _springs(stack)
            if stiffness
        ]
        domain.structure += [(link, mesh.nodes[link.upper].level) for link in links]
    if domain.nonlinear:
        domain.unplaceable = "members that yield or have P-delta cannot start displaced. Give a velocity."
        _lean_on_reaches(domain)


def _lean_on_reaches(domain: Domain) -> None:
    """Give P-delta to the rigid length by which an isolation level reaches down to columns that have it."""
    mesh = domain.mesh
    for level in {member.level + 1 for member in mesh.members if member.p_delta}:
        if level < len(mesh.floors) and mesh.is_slab(level) and mesh.floors[level].height:
            floor = mesh.floors[level]
            domain.comment(f"P-delta between level {floor.name} and its bearings")
            weight = mesh.model.units.gravity * mesh.carried_by(level) * mesh.passed_down(level)
            tipping = domain.elastic(-weight * floor.height)
            ends = domain.node((*floor.center, floor.z), (1,) * 6), domain.nodes[level]
            tag = domain.new("element", "zeroLength", *ends, "-mat", tipping, tipping, "-dir", 4, 5)
            still = next(n for n, node in enumerate(mesh.nodes) if node.level == GROUND and not node.heaves)
            domain.structure.append((Element(tag, still, level), level))


def _add_member(domain: Domain, index: int, member: Member) -> int:
    section, young, shear = member.section, member.material.E, member.material.shear_modulus
    ends = domain.nodes[member.start], domain.nodes[member.end]
    if member.kind == "brace":
        return domain.new("element", "Truss", *ends, section.area, domain.elastic(young), "-doRayleigh", 1)
    mesh, yields = domain.mesh, domain.nonlinear and section.yielding
    if yields and section.fibres and section.fibres.interior:
        section = section.replace(cracked=section.fibres.interior)
    rigid = RIGID_UNDER_MASS if mesh.model.vertical else RIGID
    area, major = section.area * member.area_share * (1.0 if member.stretches else rigid), section.inertia
    in_floor = member.kind == "beam" and mesh.nodes[member.start].tied and mesh.nodes[member.end].tied
    if yields and section.fibres and in_floor:
        area *= SLACK
    minor, twist = (0.0, 0.0) if member.flat else (section.minor_inertia, section.torsion_constant)
    minor, twist = minor or TRACE * major, twist * member.twists or TRACE * major
    along = mesh.member_axes[index, 0]
    first, last = member.rigid_ends
    offsets = ("-jntOffset", *(first * along + 0.0), *(-last * along + 0.0)) if first or last else ()
    geometry = "PDelta" if domain.nonlinear and member.p_delta else "Linear"
    axes = domain.shared("geomTransf", geometry, *(part + 0.0 for part in member.normal), *offsets)
    length = mesh.member_lengths[index]
    breaks = {at / (length - first - last) for _, at in span_loads(member, length, {}).points}
    # elasticBeamColumn holds its released ends against a point load, in silence.
    if not (member.shear or yields or (breaks and any(member.released))):
        code = member.released[0] + 2 * member.released[1]
        releases = ("-releasez", code, *(() if member.flat else ("-releasey", code))) if code else ()
        return domain.new(
            "element", "elasticBeamColumn", *ends, area, young, shear, twist, minor, major, axes, *releases
        )

    # Of the elements with shear strain, only the force-based one is right with rigid ends.
    def elastic(bending: float = 1.0) -> int:
        inertias = bending * major, minor if member.flat else bending * minor
        shares = [SHEAR_AREA * section.area / area] * 2 * member.shear
        return domain.shared("section", "Elastic", young, area, *inertias, shear, twist, *shares)

    # Two Gauss points are exact between point loads. A released end is a very short, far softer, length.
    points = [
        (elastic(), (a + b) / 2 + side * (b - a) / math.sqrt(12), (b - a) / 2)
        for a, b in pairwise(sorted({0.0, 1.0, *breaks}))
        for side in (-1, 1)
    ]
    points += [(elastic(TRACE**2), float(end), TRACE) for end in range(2) if member.released[end]]
    iteration: tuple[object, ...] = ()
    if yields:
        points = _with_hinges(domain, index, section, points)
        units = mesh.model.units
        iteration = "-iter", 50, SETTLED / units.newtons / units.metres
    else:
        points.sort(key=lambda point: point[1])
    if len(points) > MOST_POINTS:
        raise UnsupportedError(
            f"loads: {member.name!r} has more point loads than OpenSees can integrate. Merge some."
        )
    columns = [word for column in zip(*points, strict=True) for word in column]
    rule = domain.shared("beamIntegration", "UserDefined", len(points), *columns)
    return domain.new("element", "forceBeamColumn", *ends, axes, rule, *iteration)


def _with_hinges(domain: Domain, index: int, elastic: Section, points: list[_Point]) -> list[_Point]:
    """Give each end the yielding section over its hinge length, and take the elastic one out over the same.

    This is the modified Gauss-Radau rule of Scott and Fenves (2006), and goes with any elastic rule.
    """
    mesh, member = domain.mesh, domain.mesh.members[index]
    weight, material = hinge_length(mesh, index) / flexible_length(mesh, index), member.material
    real = yielding_section(domain, member.section, material, flat=member.flat)
    sizes = elastic.area, elastic.inertia, elastic.minor_inertia
    twist = material.shear_modulus, elastic.torsion_constant or elastic.inertia
    replaced = domain.shared("section", "Elastic", material.E, *sizes, *twist)
    for end in range(2):
        if not member.released[end]:
            points = [*points, (replaced, float(end), -weight), (real, float(end), weight)]
            domain.hinges[index, end] = len(points)
    return points


def _springs(stack: Stack) -> list[tuple[int, int, float]]:
    """Return the springs that make a plane's stiffness. A matrix needs one for each pair of floors."""
    if isinstance(stack.value, Springs):
        return [
            (*ends, stiffness) for ends, stiffness in zip(stack.storeys, stack.value.stiffness, strict=True)
        ]
    given = np.array(stack.value.stiffness)
    matrix, heads, springs = (given + given.T) / 2, [head for _, head in stack.storeys], []
    for row, (foot, head) in enumerate(stack.storeys):
        if foot not in heads:
            base = foot
        springs.append((base, head, float(matrix[row].sum())))
        springs += [(heads[column], head, float(-matrix[row, column])) for column in range(row)]
    return springs
