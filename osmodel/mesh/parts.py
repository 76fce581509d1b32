"""The pieces of a mesh."""

from dataclasses import dataclass
from typing import Generic, Literal, NamedTuple, TypeVar

from osmodel.model.levels import Level
from osmodel.model.planes import Matrix, Springs
from osmodel.model.sections import Material, Section

GROUND = -1
"""The level index of the ground."""

Vector = tuple[float, float, float]
Kind = TypeVar("Kind")


class Floor(NamedTuple):
    """A level with its mass worked out. Its centre of mass is the node of the same index."""

    level: Level
    name: str
    z: float
    center: tuple[float, float]
    mass: float
    inertia: float
    height: float
    """Of the storey beneath."""
    isolated: bool
    """Isolators stand beneath it."""
    base: int
    """The nearest isolation level at or beneath it, or the ground."""


class Node(NamedTuple):
    """A point. One that neither heaves nor turns is an anchor: a point of its level's slab, or of the ground."""

    name: str
    x: float
    y: float
    z: float
    level: int
    tied: bool = True
    """It follows its level in ux, uy and rz."""
    heaves: bool = False
    turns: bool = False
    """About horizontal axes."""
    along: tuple[float, float] | None = None
    """For a joint of a plane, the plane's direction: it has no freedom of its own out of that plane."""

    @property
    def plan(self) -> tuple[float, float]:
        return self.x, self.y

    @property
    def point(self) -> Vector:
        return self.x, self.y, self.z


class Load(NamedTuple):
    """A downward load on a beam: over its whole length, or `at` a distance from its start joint."""

    case: str
    size: float
    at: float | None


class Member(NamedTuple):
    """A straight prismatic member. Its local x runs from start to end, and its local y along the depth."""

    name: str
    kind: Literal["column", "beam", "brace"]
    start: int
    end: int
    section: Section
    material: Material
    normal: Vector
    """Local z."""
    plane: int | None
    """Its index among the model's planes, if it belongs to one."""
    level: int
    """The level of a beam; for the rest, the level at the top of their storey."""
    flat: bool
    """It resists only in its own x-y plane, and does not twist."""
    shear: bool = False
    stretches: bool = True
    rigid_ends: tuple[float, float] = (0.0, 0.0)
    released: tuple[bool, bool] = (False, False)
    loads: tuple[Load, ...] = ()
    area_share: float = 1.0
    """Of its axial stiffness, where it repeats a column of another frame."""
    p_delta: bool = False
    twists: bool = True
    """False for a beam that ends at a pin."""


class Spring(NamedTuple):
    """A footing, or the like: it resists only the sinking and the rocking of one node on another."""

    name: str
    lower: int
    upper: int
    stiffness: tuple[float, float, float]
    """Against sinking, rocking along its direction, and rocking across it."""
    along: tuple[float, float]
    flat: bool = False
    """It is the footing of a plane."""


class Stack(NamedTuple):
    """A plane that is given by its stiffness, with anchors on its line."""

    plane: int
    value: Springs | Matrix
    storeys: tuple[tuple[int, int], ...]
    """The anchors beneath and above each storey."""


@dataclass(frozen=True)
class Device(Generic[Kind]):
    """A bearing or a damper between two anchors. It deforms by the upper one's motion less the lower one's."""

    name: str
    value: Kind
    lower: int
    upper: int
    along: tuple[float, float] = (1.0, 0.0)
    """Its local x in plan; local y is to the left of it, and local z is up."""
    load: float = 0.0
    """The weight that a bearing carries at rest."""
    label: str = ""
    """A bearing's or a stop's name in the model."""
    upright: bool = False
    """Its local x is vertical instead."""
    plane: int | None = None
    """The plane of which it is a storey, if it is one."""

    @property
    def axes(self) -> tuple[Vector, Vector, Vector]:
        """Its local x, y and z."""
        cos, sin = self.along
        if self.upright:
            return (0.0, 0.0, 1.0), (cos, sin, 0.0), (-sin, cos, 0.0)
        return (cos, sin, 0.0), (-sin, cos, 0.0), (0.0, 0.0, 1.0)
