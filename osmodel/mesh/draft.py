"""A mesh while it is being put together."""

import math
from collections.abc import Hashable

from osmodel.errors import ModelError
from osmodel.mesh.parts import GROUND, Device, Floor, Member, Node, Spring, Stack
from osmodel.model.dampers import MetallicDamper
from osmodel.model.model import Model

SAME_POINT = 0.01
"""In metres: two frames' columns this near are one column, whatever rounding their inputs had."""

Plan = tuple[float, float]


class Draft:
    """The lists of a mesh. A node is made when something first needs it."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.floors = _floors(model)
        self.nodes = [
            Node(floor.name, *floor.center, floor.z, index) for index, floor in enumerate(self.floors)
        ]
        self.members: list[Member] = []
        self.springs: list[Spring] = []
        self.stacks: list[Stack] = []
        self.yielding: list[Device[MetallicDamper]] = []
        self.storeys = [index for index, floor in enumerate(self.floors) if not floor.isolated]
        self.near = SAME_POINT / model.units.metres
        self.base_beams = model.vertical.base_beams if model.vertical else None
        self._known: dict[Hashable, int] = {}
        self._joints: dict[int, list[int]] = {}

    def elevation(self, level: int) -> float:
        return 0.0 if level == GROUND else self.floors[level].z

    def level_name(self, level: int) -> str:
        return "ground" if level == GROUND else self.floors[level].name

    def length(self, member: Member) -> float:
        return math.dist(self.nodes[member.start].point, self.nodes[member.end].point)

    def anchor(self, level: int, point: Plan, z: float | None = None) -> int:
        """Return the node that is fixed to a level's slab, or to the ground, at a point."""
        height = self.elevation(level) if z is None else z
        if self.model.vertical:
            anchors = (
                node for node in self.nodes[len(self.floors) :] if node.level == level and not node.heaves
            )
            point = next((node.plan for node in anchors if math.dist(node.plan, point) <= self.near), point)
        key = (level, *point, height)
        if key not in self._known:
            self._known[key] = len(self.nodes)
            name = f"{self.level_name(level)} at ({point[0]:.10g}, {point[1]:.10g})"
            self.nodes.append(Node(name, *point, height, level))
        return self._known[key]

    def joint(
        self, owner: str, place: str, level: int, point: Plan, along: Plan | None, *, alone: bool = False
    ) -> int:
        """Return a joint of one plane or of the grid. Planes share theirs only under vertical behaviour."""
        key = (owner, place, level)
        if key in self._known:
            return self._known[key]
        same = self._joint_at(level, point) if self.model.vertical and not alone else None
        if same is None:
            same = len(self.nodes)
            name = f"{owner}/{self.level_name(level)}/joint {place}"
            self.nodes.append(Node(name, *point, self.elevation(level), level, True, True, True, along))
            if not alone:
                self._joints.setdefault(level, []).append(same)
        elif (other := self.nodes[same].along) and not (
            along and abs(along[0] * other[1] - along[1] * other[0]) < 1e-9
        ):
            self.nodes[same] = self.nodes[same]._replace(along=None)
        self._known[key] = same
        return same

    def support(self, level: int, point: Plan) -> int:
        """Return what carries a vertical load at a point of the ground or of an isolation level."""
        return (
            self._carrier(level, point) if self.base_beams and level != GROUND else self.anchor(level, point)
        )

    def across_layer(
        self, level: int, point: Plan, *, bearing: bool = False, on_ground: bool = False
    ) -> tuple[int, int]:
        """Return the nodes beneath and above a device in the layer under a level."""
        beneath = GROUND if on_ground else level - 1
        z = self.elevation(level if beneath == GROUND else beneath)
        if not self.model.vertical:
            return self.anchor(beneath, point, z), self.anchor(level, point)
        # The device has no height. It stands on what is beneath, and the slab reaches down to it.
        lower = (
            self._carrier(beneath, point) if bearing and beneath != GROUND else self.anchor(beneath, point, z)
        )
        if not (bearing and self.base_beams):
            return lower, self.anchor(level, self.nodes[lower].plan, z)
        upper = self._carrier(level, point)
        return self.anchor(GROUND, self.nodes[upper].plan, z) if beneath == GROUND else lower, upper

    def _joint_at(self, level: int, point: Plan) -> int | None:
        joints = self._joints.get(level, ())
        return next(
            (joint for joint in joints if math.dist(self.nodes[joint].plan, point) <= self.near), None
        )

    def _carrier(self, level: int, point: Plan) -> int:
        joint = self._joint_at(level, point)
        if joint is None:
            raise ModelError(
                f"vertical: level {self.level_name(level)!r} has no column or wall at [{point[0]:g}, "
                f"{point[1]:g}] to carry the load there. Put each bearing at a column."
            )
        return joint


def _floors(model: Model) -> tuple[Floor, ...]:
    g, storeys = model.units.gravity, model.storeys
    floors, base, beneath = [], GROUND, 0.0
    for index, level in enumerate(model.levels):
        isolated = level.name not in storeys
        base = index if isolated else base
        floors.append(
            Floor(
                level=level,
                name=level.name,
                z=level.elevation,
                center=level.mass_center,
                mass=level.seismic_mass(g),
                inertia=level.polar_inertia(g),
                height=level.elevation - beneath,
                isolated=isolated,
                base=base,
            )
        )
        beneath = level.elevation
    return tuple(floors)
