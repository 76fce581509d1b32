"""What to ask OpenSees, and how its answers add up to the quantities of a response."""

from collections.abc import Iterable, Sequence
from functools import cached_property, partial

import numpy as np
from scipy.sparse import coo_array

from osmodel.arrays import Floats
from osmodel.mesh.mesh import Mesh, rigid_arms
from osmodel.opensees.commands import Command
from osmodel.opensees.domain import Domain, Element
from osmodel.results.response import Response

Term = tuple[str, int, int, float]
"""A query, the tag that it asks about, the place in its answer from 0, and a factor."""
Gauge = list[Term]
"""A quantity, as the sum of its terms."""


class Panel:
    """Groups of gauges that are read together, each query once."""

    def __init__(self, **groups: Sequence[Gauge]) -> None:
        starts: dict[Command, int] = {}
        self._rows: dict[str, slice] = {}
        rows, columns, factors, count, width = [], [], [], 0, 0
        for name, gauges in groups.items():
            self._rows[name] = slice(count, count + len(gauges))
            for gauge in gauges:
                for query, tag, place, factor in gauge:
                    if (query, tag) not in starts:
                        starts[query, tag], width = width, width + (12 if query == "eleForce" else 6)
                    rows.append(count)
                    columns.append(starts[query, tag] + place)
                    factors.append(factor)
                count += 1
        self.queries, self.width = list(starts), width
        self._matrix = coo_array(
            (factors, (np.array(rows, int), np.array(columns, int))), (count, width)
        ).tocsr()

    def values(self, readings: Floats) -> dict[str, Floats]:
        """Return each group as (gauges, n), from a row of answers for each of n readings."""
        found = self._matrix @ readings.T
        return {name: found[rows] for name, rows in self._rows.items()}


class Gauges:
    """The gauges of one domain."""

    def __init__(self, domain: Domain) -> None:
        self._domain, self._mesh = domain, domain.mesh

    def freedoms(self, query: str) -> list[Gauge]:
        """Return a node query, such as "nodeDisp", at each freedom."""
        return [[(query, self._domain.nodes[node], int(way), 1.0)] for node, way in self._mesh.freedoms]

    def device_forces(self) -> list[Gauge]:
        """Return each device's force along its local x and y, and a bearing's compression if that can change."""
        mesh, gauges = self._mesh, list[Gauge]()
        for index, (device, elements) in enumerate(zip(mesh.devices, self._domain.devices, strict=True)):
            bearing = (
                [e for e in elements if e.bears]
                if mesh.model.vertical and index < len(mesh.isolators)
                else []
            )
            gauges += [
                *(_at_top(elements, axis) for axis in device.axes[:2]),
                _at_top(bearing, (0.0, 0.0, -1.0)),
            ]
        return gauges

    def plane_shears(self) -> list[Gauge]:
        """Return the shear of each plane in each storey."""
        return [
            _at_top(self._crossing.get((index, level), ()), plane.direction)
            for index, plane in enumerate(self._mesh.model.planes)
            for level in self._mesh.storeys
        ]

    def storey_shears(self) -> list[Gauge]:
        """Return the shears and the torque that the elements carry through each storey, without damping."""
        through: list[list[Element]] = [[] for _ in self._mesh.floors]
        for (_, level), elements in self._crossing.items():
            through[level] += elements
        gauges = []
        for floor, elements in zip(self._mesh.floors, through, strict=True):
            torque = []
            for element in elements:
                x, y = self._mesh.points[element.upper, :2] - floor.center
                torque += _at_top([element], (-y, x, 0.0, 0.0, 0.0, 1.0))
            gauges += [_at_top(elements, (1.0, 0.0)), _at_top(elements, (0.0, 1.0)), torque]
        return gauges

    def member_forces(self) -> list[Gauge]:
        """Return the twelve forces on each member's faces, in its own axes."""
        mesh, gauges = self._mesh, []
        for member, element, axes in zip(mesh.members, self._domain.members, mesh.member_axes, strict=True):
            turn = np.kron(np.eye(2), axes)
            for end, arm in enumerate((-member.rigid_ends[0], member.rigid_ends[1])):
                rows = turn @ rigid_arms(arm * axes[:1])[0].T if arm else turn
                gauges += [_terms(element.tag, row, 6 * end) for row in rows.tolist()]
        return gauges

    def structure_ends(self) -> dict[str, list[Gauge]]:
        """Return the twelve `end_forces` of each element of the structure, and the `end_motions` that they work on."""
        nodes, elements = self._domain.nodes, [element for element, _ in self._domain.structure]
        ends = [nodes[node] for element in elements for node in (element.lower, element.upper)]
        return {
            "end_forces": [[("eleForce", e.tag, place, 1.0)] for e in elements for place in range(12)],
            "end_motions": [[("nodeDisp", tag, way, 1.0)] for tag in ends for way in range(6)],
        }

    @cached_property
    def _crossing(self) -> dict[tuple[int | None, int], list[Element]]:
        """The elements that pass through each storey, by their plane and its level."""
        domain, nodes = self._domain, self._mesh.nodes
        owned = [
            (member.plane, element)
            for member, element in zip(self._mesh.members, domain.members, strict=True)
        ]
        owned += [(plane, link) for plane, links in domain.links.items() for link in links]
        owned += [
            (device.plane, e)
            for device, elements in zip(self._mesh.devices, domain.devices, strict=True)
            for e in elements
        ]
        crossing: dict[tuple[int | None, int], list[Element]] = {}
        for plane, element in owned:
            for level in range(nodes[element.lower].level + 1, nodes[element.upper].level + 1):
                crossing.setdefault((plane, level), []).append(element)
        return crossing


def _terms(tag: int, factors: Iterable[float], first: int) -> Gauge:
    return [("eleForce", tag, first + place, float(factor)) for place, factor in enumerate(factors) if factor]


def _at_top(elements: Iterable[Element], factors: Sequence[float]) -> Gauge:
    return [term for element in elements for term in _terms(element.tag, factors, element.top)]


def static_gauges(domain: Domain) -> dict[str, list[Gauge]]:
    """Return the gauges that `static_response` reads."""
    gauges = Gauges(domain)
    return {
        "displacement": gauges.freedoms("nodeDisp"),
        "storeys": gauges.storey_shears(),
        "planes": gauges.plane_shears(),
        "devices": gauges.device_forces(),
        "members": gauges.member_forces(),
    }


def static_response(mesh: Mesh, values: dict[str, Floats], at_rest: Floats | None = None) -> Response:
    """Return the response that the readings of `static_gauges` make."""
    cases = values["displacement"].shape[1]
    return Response(
        displacement=values["displacement"],
        at_rest=at_rest,
        storey_shear=values["storeys"].reshape(len(mesh.floors), 3, cases),
        plane_shear=values["planes"].reshape(len(mesh.model.planes), len(mesh.storeys), cases),
        device_deformation=mesh.device_rows[:, :3] @ values["displacement"],
        device_force=values["devices"].reshape(len(mesh.devices), 3, cases),
        member_forces=partial(np.reshape, values["members"], (len(mesh.members), 12, cases)),
    )
