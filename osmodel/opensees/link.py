"""A bearing or a damper in the caller's OpenSees domain."""

from types import ModuleType

from osmodel.errors import InputError
from osmodel.opensees.domain import Domain


class Link:
    """A bearing or a damper of a `Built`. Its force and its deformation are in the model's units."""

    name: str
    """Such as "isolator 2", or a damper's own."""
    elements: tuple[int, ...]
    """Its elements, which act side by side."""
    nodes: tuple[int, int]
    """The nodes of the slabs beneath and above it."""

    def __init__(self, _ops: ModuleType, _domain: Domain, _index: int, /) -> None:
        device = _domain.mesh.devices[_index]
        self._ops, self._parts = _ops, _domain.devices[_index]
        self.name, self.elements = device.name, tuple(part.tag for part in self._parts)
        self.nodes = _domain.nodes[device.lower], _domain.nodes[device.upper]

    def __repr__(self) -> str:
        return f"<Link {self.name!r}: elements {self.elements}, nodes {self.nodes}>"

    @property
    def element(self) -> int:
        """The tag of its element, if it has only one."""
        if len(self.elements) > 1:
            raise InputError(
                f"{self.name!r} is the elements {self.elements} side by side, and none carries its whole "
                "force. Use .elements, or .force()."
            )
        return self.elements[0]

    def force(self) -> tuple[float, float]:
        """Return its present force along X and Y, with the sign of the push that it resists."""
        forces = [self._ops.eleForce(part.tag)[part.top :] for part in self._parts]
        return sum(force[0] for force in forces), sum(force[1] for force in forces)

    def deformation(self) -> tuple[float, float]:
        """Return its present deformation along X and Y."""
        lower, upper = map(self._ops.nodeDisp, self.nodes)
        return upper[0] - lower[0], upper[1] - lower[1]
