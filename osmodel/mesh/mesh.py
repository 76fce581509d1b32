"""The mesh, and the rigid-body geometry of its levels."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from osmodel.arrays import Floats, Ints
from osmodel.mesh.parts import GROUND, Device, Floor, Member, Node, Spring, Stack
from osmodel.model.bearings import Bearing
from osmodel.model.dampers import Damper, MetallicDamper
from osmodel.model.model import Model
from osmodel.model.planes import Leaning
from osmodel.model.sliders import Slider
from osmodel.model.stops import Contact

DIRECTIONS = ("ux", "uy", "uz", "rx", "ry", "rz")
UX, UY, UZ, RX, RY, RZ = range(6)
IN_PLAN = (UX, UY, RZ)


@dataclass(frozen=True, eq=False, repr=False)
class Mesh:
    """All that the engines share: where things are, what they are made of, and what they weigh."""

    model: Model
    floors: tuple[Floor, ...]
    nodes: tuple[Node, ...]
    members: tuple[Member, ...]
    springs: tuple[Spring, ...]
    stacks: tuple[Stack, ...]
    isolators: tuple[Device[Bearing], ...]
    dampers: tuple[Device[Damper], ...]
    yielding: tuple[Device[MetallicDamper], ...]
    """The storeys of planes that have a strength."""
    leaning: tuple[Device[Leaning], ...]
    stops: tuple[Device[Contact], ...] = ()
    vertical_masses: tuple[tuple[int, int, float], ...] = ()
    """The node, the direction and the mass of each freedom out of plan."""

    @cached_property
    def devices(self) -> tuple[Device[Any], ...]:
        """All that acts between two nodes by a law of its own, in the order in which engines report it."""
        return (*self.isolators, *self.dampers, *self.stops, *self.yielding, *self.leaning)

    def among_devices(self, kind: str) -> slice:
        """Return where the "isolators", "dampers", "stops" or "yielding" storeys are among the devices."""
        kinds = ("isolators", "dampers", "stops", "yielding")
        start = sum(len(getattr(self, before)) for before in kinds[: kinds.index(kind)])
        return slice(start, start + len(getattr(self, kind)))

    @property
    def can_strike(self) -> bool:
        """Whether anything can lift or strike, so that peaks between the record's samples matter."""
        lifts = any(isinstance(device.value, Slider) for device in self.isolators)
        return bool(self.stops or (self.model.vertical and lifts))

    def is_slab(self, level: int) -> bool:
        """Return whether a level heaves and rocks as one rigid body."""
        vertical = self.model.vertical
        return bool(vertical and level != GROUND and self.floors[level].isolated and not vertical.base_beams)

    @cached_property
    def device_rows(self) -> Floats:
        """Each device's deformations per unit of each freedom, (devices, 8, freedoms).

        The first three are along its axes. Then come the turns about X, Y and Z of the point where its load
        acts, which is shared between its plates, and those of its upper plate on its lower about X and Y.
        """
        ends = np.array([(device.upper, device.lower) for device in self.devices], dtype=np.int64)
        upper, lower = (self._node_rows(nodes) for nodes in ends.reshape(-1, 2).T)
        shares = np.reshape(
            [getattr(device.value, "_upper_share", 0.0) for device in self.devices], (-1, 1, 1)
        )
        axes = np.reshape([device.axes for device in self.devices], (-1, 3, 3))
        turns = shares * upper[:, 3:] + (1 - shares) * lower[:, 3:]
        return np.concatenate([axes @ (upper - lower)[:, :3], turns, (upper - lower)[:, 3:5]], axis=1)

    def _node_rows(self, nodes: Ints) -> Floats:
        """Return the six motions of anchors, or of joints that carry mass, per unit of each freedom."""
        owners, ways = self.freedoms.T
        levels = np.array([self.nodes[node].level for node in nodes], dtype=np.int64)
        rows = (
            rigid_arms(self.points[nodes] - self.points[levels])[:, :, ways]
            * (owners == levels[:, None])[:, None]
        )
        which, freedom = np.nonzero(nodes[:, None] == owners)
        rows[which, ways[freedom], freedom] = 1.0
        return rows

    @cached_property
    def points(self) -> Floats:
        """The nodes' coordinates, (nodes, 3)."""
        return np.array([node.point for node in self.nodes])

    @cached_property
    def storeys(self) -> list[int]:
        """The levels whose storeys have members."""
        return [index for index, floor in enumerate(self.floors) if not floor.isolated]

    @cached_property
    def freedoms(self) -> Ints:
        """The node and the direction of each freedom that carries mass, (freedoms, 2); those in plan first."""
        directions = (UX,) if self.model.planar else IN_PLAN
        pairs = [(level, direction) for level in range(len(self.floors)) for direction in directions]
        pairs += [(node, direction) for node, direction, _ in self.vertical_masses]
        return np.array(pairs, dtype=np.int64).reshape(-1, 2)

    @cached_property
    def labels(self) -> list[tuple[str, str]]:
        """The name of each freedom's node, and of its direction."""
        return [(self.nodes[node].name, DIRECTIONS[direction]) for node, direction in self.freedoms]

    @cached_property
    def masses(self) -> Floats:
        """The mass or the inertia at each freedom."""
        count = 1 if self.model.planar else 3
        in_plan = [mass for floor in self.floors for mass in (floor.mass, floor.mass, floor.inertia)[:count]]
        return np.array([*in_plan, *(mass for _, _, mass in self.vertical_masses)])

    @cached_property
    def weights(self) -> Floats:
        """The force of gravity on each freedom."""
        return -self.model.units.gravity * self.masses * (self.freedoms[:, 1] == UZ)

    @cached_property
    def freedom_levels(self) -> Ints:
        """The level of each freedom."""
        return np.array([self.nodes[node].level for node in self.freedoms[:, 0]], dtype=np.int64)

    @cached_property
    def plan_freedoms(self) -> tuple[Ints, Ints]:
        """The freedoms that are a level's ux, uy or rz, and their places in a flat (levels, 3) array."""
        nodes, directions = self.freedoms.T
        which = np.flatnonzero((nodes < len(self.floors)) & np.isin(directions, IN_PLAN))
        return which, 3 * nodes[which] + np.searchsorted(IN_PLAN, directions[which])

    def by_level(self, values: Floats) -> Floats:
        """Rearrange (freedoms, n) as (levels, 3, n): ux, uy and rz, with zeros for what a model lacks."""
        if not self.model.planar:
            return values[: 3 * len(self.floors)].reshape(len(self.floors), 3, values.shape[-1])
        which, places = self.plan_freedoms
        spread = np.zeros((3 * len(self.floors), values.shape[-1]))
        spread[places] = values[which]
        return spread.reshape(len(self.floors), 3, values.shape[-1])

    def by_freedom(self, values: Floats) -> Floats:
        """Rearrange (levels, 3) as (freedoms,)."""
        which, places = self.plan_freedoms
        gathered = np.zeros(len(self.freedoms))
        gathered[which] = np.ravel(values)[places]
        return gathered

    def rigid_motion(self, about: Floats) -> Floats:
        """Return the freedoms under a unit motion of the whole building about a point, (freedoms, 6)."""
        nodes, directions = self.freedoms.T
        return rigid_arms(self.points[nodes] - about)[np.arange(len(nodes)), directions]

    def layer(self, level: int) -> list[Device[Bearing]]:
        """Return the isolators beneath a level."""
        return self._layers.get(level, [])

    @cached_property
    def _layers(self) -> dict[int, list[Device[Bearing]]]:
        layers: dict[int, list[Device[Bearing]]] = {}
        for device in self.isolators:
            layers.setdefault(self.nodes[device.upper].level, []).append(device)
        return layers

    def carried_by(self, level: int) -> float:
        """Return the mass of a level and of all above it."""
        return sum(floor.mass for floor in self.floors[level:])

    def passed_down(self, level: int) -> float:
        """Return the share of a layer's load that stands on the level beneath, and not on the ground beside it."""
        layer = self.layer(level)
        standing = [device for device in layer if self.nodes[device.lower].level == level - 1]
        return sum(device.load for device in standing) / sum(device.load for device in layer)

    def parts(self) -> list[tuple[int, Ints]]:
        """Return what each part between isolation layers stands on, and the part's own freedoms."""
        bases = np.array([self.floors[level].base for level in self.freedom_levels])
        own = self.freedom_levels != bases
        return [(int(base), np.flatnonzero(own & (bases == base))) for base in np.unique(bases[own])]

    def relative_to(self, base: int, freedoms: Ints) -> Floats:
        """Return the map from all freedoms to the motion of some relative to a level as a rigid body."""
        relative = np.eye(len(self.freedoms))[freedoms]
        if base != GROUND:
            own = np.flatnonzero(self.freedom_levels == base)
            relative[:, own] -= self.rigid_motion(self.points[base])[freedoms] @ self.level_fit(base)
        return relative

    def level_fit(self, level: int) -> Floats:
        """Return the six motions of the rigid body that fits a level best, per unit of each of its freedoms."""
        own = self.freedom_levels == level
        root, arms = np.sqrt(self.masses[own]), self.rigid_motion(self.points[level])[own]
        sizes = np.linalg.norm(root[:, None] * arms, axis=0) + 1e-300
        return (
            np.linalg.pinv(root[:, None] * arms / sizes, rcond=1e-9)
            * root
            / sizes[:, None]
            * arms.any(axis=0)[:, None]
        )

    def storey_totals(self, loads: Floats) -> Floats:
        """Return the shears and the torque that loads (levels, 3, n) put on each storey.

        The torque is about the centre of mass of the level at the top of that storey.
        """
        count = len(self.floors)
        arms = self.points[None, :count, :2] - self.points[:count, None, :2]
        above = np.triu(np.ones((count, count)))
        summing = np.einsum("sl,ij->silj", above, np.eye(3))
        summing[:, 2, :, 0] = -arms[..., 1] * above
        summing[:, 2, :, 1] = arms[..., 0] * above
        flat = summing.reshape(3 * count, 3 * count) @ loads.reshape(3 * count, loads.shape[-1])
        return flat.reshape(loads.shape)

    @cached_property
    def member_ends(self) -> Ints:
        """The nodes at the start and the end of each member, (members, 2)."""
        return np.array([(member.start, member.end) for member in self.members], dtype=np.int64).reshape(
            -1, 2
        )

    @cached_property
    def member_lengths(self) -> Floats:
        """From joint to joint."""
        start, end = self.points[self.member_ends.T]
        return np.linalg.norm(end - start, axis=1)

    @cached_property
    def member_axes(self) -> Floats:
        """Each member's local x, y and z as rows, (members, 3, 3)."""
        start, end = self.points[self.member_ends.T]
        x = (end - start) / self.member_lengths[:, None]
        z = np.array([member.normal for member in self.members]).reshape(-1, 3)
        # A shared joint may stand a little off a member's own plane.
        y = np.cross(z, x)
        y /= np.linalg.norm(y, axis=1, keepdims=True)
        return np.stack([x, y, np.cross(x, y)], axis=1)


def rigid_arms(arms: Floats) -> Floats:
    """Return the six motions at the end of each rigid arm (n, 3) per unit motion at its root, (n, 6, 6)."""
    x, y, z = arms.T
    maps = np.tile(np.eye(6), (len(arms), 1, 1))
    maps[:, UX, RY], maps[:, UX, RZ] = z, -y
    maps[:, UY, RX], maps[:, UY, RZ] = -z, x
    maps[:, UZ, RX], maps[:, UZ, RY] = y, -x
    return maps
