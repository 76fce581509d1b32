"""The nodes and diaphragms of a mesh in OpenSees, and the means to hang elements on them."""

import copy
from typing import NamedTuple, Self

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import UnsupportedError
from osmodel.mesh.mesh import IN_PLAN, UZ, Mesh, rigid_arms
from osmodel.mesh.parts import GROUND, Node
from osmodel.opensees.commands import Commands

HOLDING = 1e18
"""In m²/s²: times a slab's mass, a stiffness that no load can tell from rigid."""


class Element(NamedTuple):
    """An element's tag, and the mesh nodes at its ends."""

    tag: int
    lower: int
    upper: int
    top: int = 6
    """Where the forces at the upper node start among its twelve."""
    bears: bool = True
    """Its vertical force there acts on the building."""


class Domain(Commands):
    """The commands that build one mesh, and the tags that they gave."""

    def __init__(self, mesh: Mesh, first_tag: int = 1) -> None:
        super().__init__(first_tag)
        self.mesh = mesh
        self.members: list[Element] = []
        self.links: dict[int, list[Element]] = {}
        """The springs of each plane that is given by its stiffness."""
        self.devices: list[list[Element]] = []
        self.structure: list[tuple[Element, int]] = []
        """The elements whose stiffness the structure's damping may follow, each with the level at its top."""
        self.hinges: dict[tuple[int, int], int] = {}
        """By member and end, the number within its element of each section that can yield."""
        self.nonlinear = False
        """Some of the members that were built can yield, or have P-delta."""
        self.displaced = False
        """It is built for a history that starts away from rest."""
        self.unplaceable = ""
        """Why what was built cannot start so, and the remedy."""
        self.weights: dict[int, float] = {}
        """The downward load on each node tag that must act before anything else."""
        self.extras: dict[int, tuple[int, Floats]] = {}
        """For each node tag that is not the mesh's, a mesh node, and its six motions per unit of that one's."""
        self.add("model", "basic", "-ndm", 3, "-ndf", 6)
        count = len(mesh.floors)
        # The centres of mass come last, which keeps the profile of the equations narrow in tag order.
        tags = [self.tag("node") for _ in mesh.nodes]
        self.nodes: list[int] = tags[len(tags) - count :] + tags[: len(tags) - count]
        self._followers: list[list[int]] = [[] for _ in mesh.floors]
        self._add_levels()
        self.comment("Joints, supports, and the points where devices act")
        for node, tag in zip(mesh.nodes[count:], self.nodes[count:], strict=True):
            self.place(node, tag)
        self._add_masses()
        if not count:
            self.comment(
                "OpenSees exits if nothing at all is free, as in a beam that is fixed at every joint"
            )
            ends = [self.node((0.0, 0.0, 0.0), (fixed, 1, 1, 1, 1, 1)) for fixed in (1, 0)]
            self.new("element", "zeroLength", *ends, "-mat", self.elastic(1.0), "-dir", 1)

    def continued(self, first_tag: int) -> Self:
        """Return the same building with an empty list of commands, whose tags start anew."""
        following = copy.copy(self)
        Commands.__init__(following, first_tag)
        return following

    def _add_levels(self) -> None:
        for level, (floor, tag) in enumerate(zip(self.mesh.floors, self.nodes, strict=False)):
            self.comment(f"Level {floor.name}: its centre of mass")
            held = [way not in self.mesh.freedoms[self.mesh.freedoms[:, 0] == level, 1] for way in range(6)]
            if not self.mesh.is_slab(level):
                self.node((*floor.center, floor.z), held, tag)
                continue
            self.node((*floor.center, floor.z), (), tag)
            if any(held):
                # Fixing a freedom that a constraint retains gives wrong histories, in silence. A spring is safe.
                still, ways = self.node((*floor.center, floor.z), (1,) * 6), np.flatnonzero(held) + 1
                rigid = [self.elastic(HOLDING * floor.mass / self.mesh.model.units.metres**2)] * len(ways)
                self.new("element", "zeroLength", still, tag, "-mat", *rigid, "-dir", *ways)

    def _add_masses(self) -> None:
        mesh = self.mesh
        self.comment("Masses")
        for node in dict.fromkeys(mesh.freedoms[:, 0].tolist()):
            own, masses = mesh.freedoms[:, 0] == node, np.zeros(6)
            masses[mesh.freedoms[own, 1]] = mesh.masses[own]
            self.add("mass", self.nodes[node], *masses)
            if masses[UZ]:
                self.weights[self.nodes[node]] = masses[UZ] * mesh.model.units.gravity

    def place(self, node: Node, tag: int | None = None, *, in_plan: bool = False) -> int:
        """Add a node that is held as the mesh says, and return its tag. `in_plan` keeps it from heaving with a slab."""
        level, planar = node.level, self.mesh.model.planar
        rigid = self.mesh.is_slab(level) and not (node.heaves or in_plan)
        if tag is None:
            tag = self.tag("node")
            if level != GROUND:
                arms = rigid_arms((node.point - self.mesh.points[level])[None])[0]
                followed = rigid | np.isin(range(6), IN_PLAN)
                self.extras[tag] = level, arms * np.outer(followed, followed)
        if rigid:
            self.node(node.point, (), tag)
            self.add("rigidLink", "beam", self.nodes[level], tag)
            return tag
        grounded = node.tied and level == GROUND
        if not (grounded or planar) and node.z != self.mesh.floors[level].z:
            raise UnsupportedError(
                "stops: OpenSees can build a rim only on bearings that stand on the ground, or in a planar "
                "model. Use a moat, or the state-space engine."
            )
        cos, sin = node.along or (1.0, 1.0)
        sideways = grounded or (node.tied and planar)
        # A plane along an axis has its idle rotation fixed; a skew one leaves it to its members' trace of stiffness.
        fixed = (
            grounded,
            sideways,
            not node.heaves,
            not (node.turns and sin),
            not (node.turns and cos),
            sideways,
        )
        tag = self.node(node.point, fixed, tag)
        if node.tied and not grounded:
            self._followers[level].append(tag)
        return tag

    def springs(
        self,
        lower: int,
        upper: int,
        materials: dict[int, int],
        along: tuple[float, float] = (1.0, 0.0),
        *flags: str,
    ) -> Element:
        """Join two nodes on one vertical by materials, keyed by direction.

        1 is `along` in plan, 2 across it, 3 upright; 4 and 5 turn about 1 and 2.
        """
        cos, sin = along
        ends, tags = (self.nodes[lower], self.nodes[upper]), materials.values()
        if self.is_flush(lower, upper):
            name, ways = "zeroLength", list(materials)
            rest = [-sin, cos, 0.0, *(word for flag in flags for word in (flag, 1))]
        else:
            # Local x is upright here, so each direction comes one place later.
            name, ways = "twoNodeLink", [{1: 2, 2: 3, 3: 1, 4: 5, 5: 6}[way] for way in materials]
            rest = list(flags)
        tag = self.new("element", name, *ends, "-mat", *tags, "-dir", *ways, "-orient", cos, sin, 0.0, *rest)
        return Element(tag, lower, upper)

    def is_flush(self, lower: int, upper: int) -> bool:
        """Return whether two nodes on one vertical are at one height."""
        return self.mesh.nodes[lower].z == self.mesh.nodes[upper].z

    def tie_diaphragms(self) -> None:
        """Make every node of a level follow its centre of mass in plan."""
        for floor, master, followers in zip(self.mesh.floors, self.nodes, self._followers, strict=False):
            self.comment(f"The diaphragm of level {floor.name}")
            if self.mesh.model.planar:
                # A rigidDiaphragm whose master is fixed in uy and rz gives wrong histories, in silence.
                for follower in followers:
                    self.add("equalDOF", master, follower, 1)
            elif followers:
                self.add("rigidDiaphragm", 3, master, *followers)
