"""What a law is. `row` describes the block of numbers on which its compiled step works."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import singledispatch
from typing import Any

from osmodel.errors import UnsupportedError
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import Device

FAST = {"fastmath": {"contract", "reassoc", "arcp", "nsz"}}
"""Options that let sums and quotients be reordered, yet keep the NaN by which a law says that it has failed."""

Coefficients = tuple[float, ...]
"""One for each of a device's deformations, as the mesh orders them. Those left off the end are zero."""


@dataclass(frozen=True, kw_only=True)
class Law:
    """A device as a linear spring and dashpot along its axes, and what is left over."""

    stiffness: Coefficients = ()
    dashpot: Coefficients = ()
    step: Callable[..., None] | None = None
    """Gives the pseudo-force: step(pointer to the block, devices in it, time step). None if linear."""
    directions: int = 2
    """How many of the deformations the step uses."""
    states: int = 2
    parameters: tuple[float, ...] = ()
    stuck: Coefficients = ()
    """The pseudo-force's stiffness while nothing slides or yields."""
    resting: Coefficients = ()
    """What a modal analysis adds to `stiffness`."""
    resting_dashpot: Coefficients = ()
    """What it adds to `dashpot`."""
    usual: float = 0.0
    """A force beside which the step's error is judged, if `strength` is not one."""
    strength: float = 0.0
    """The pseudo-force at which it slides or yields."""
    give: float = 0.0
    """The deformation at which it does."""
    reach: float = float("inf")
    """The deformation in plan beyond which the law does not hold."""

    def cycle(self, amplitude: float) -> tuple[float, float]:
        """Return the pseudo-force's secant stiffness in a cycle, and the energy that the cycle loses."""
        return self.strength / max(amplitude, self.give), 4 * self.strength * max(amplitude - self.give, 0.0)


@singledispatch
def law_of(value: Any, device: Device[Any], mesh: Mesh) -> Law:
    """Return the law of a device, by the class of its value."""
    raise UnsupportedError(f"The state-space engine has no law for a {value.type!r} device. Use OpenSees.")
