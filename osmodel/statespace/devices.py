"""All the devices of a mesh: how the freedoms deform them, and their linear parts."""

import math

import numpy as np

from osmodel.arrays import Floats
from osmodel.mesh.mesh import Mesh
from osmodel.statespace.laws import law_of


class Devices:
    """Each device's force is stiffness·deformation + dashpot·velocity + a pseudo-force from its law."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self.laws = [law_of(device.value, device, mesh) for device in mesh.devices]
        self.ways = max([3, *(max(law.directions, len(law.stiffness)) for law in self.laws)])
        """How many of its deformations any device uses."""
        self.stiffness, self.dashpot, self.stuck = map(self._table, ("stiffness", "dashpot", "stuck"))
        self.rows: Floats = mesh.device_rows[:, : self.ways].reshape(
            len(self.laws) * self.ways, len(mesh.freedoms)
        )
        """Deformations per unit of each freedom, (devices·ways, freedoms)."""

    def _table(self, part: str) -> Floats:
        padded = [(*getattr(law, part), *[0.0] * self.ways)[: self.ways] for law in self.laws]
        return np.array(padded, dtype=float).reshape(-1, self.ways)

    @property
    def gripping(self) -> Floats:
        """The initial stiffness of smooth bearings, which never quite stick."""
        smooth = [law.strength / law.give if law.give and not law.stuck else 0.0 for law in self.laws]
        return np.outer(smooth, np.arange(self.ways) < 2)

    def of_storeys(self) -> Floats:
        """Return the elastic stiffness of the storeys that yield, which belongs to the structure."""
        own = np.zeros((len(self.laws), 1))
        own[self._mesh.among_devices("yielding")] = 1.0
        return self.matrix(own * (self.stiffness + self.stuck))

    def lost_by_storeys(self, pseudo: Floats) -> Floats:
        """Return the stiffness that the storeys have lost by yielding, at some pseudo-forces (devices, ways)."""
        storeys, yielded = self._mesh.among_devices("yielding"), np.zeros((len(self.laws), 1))
        yielded[storeys, 0] = np.abs(pseudo[storeys, 0]) >= [
            0.999999 * law.strength for law in self.laws[storeys]
        ]
        return self.matrix(yielded * self.stuck)

    def plane_shear(self, force: Floats) -> Floats:
        """Return the shear in those storeys, (planes, storeys, n), from the devices' forces."""
        mesh = self._mesh
        shear = np.zeros((len(mesh.model.planes), len(mesh.storeys), force.shape[-1]))
        for storey, carried in zip(mesh.yielding, force[mesh.among_devices("yielding")], strict=True):
            shear[storey.plane, mesh.storeys.index(mesh.nodes[storey.upper].level)] = carried[0]
        return shear

    def reported(self, force: Floats) -> Floats:
        """Return forces (devices, ways, n) as a response holds them, with the third as compression."""
        force[:, 2] *= -1
        return force[:, :3]

    def deformation(self, displacement: Floats) -> Floats:
        """Return (devices, ways, n) for displacements (freedoms, n)."""
        return (self.rows @ displacement).reshape(len(self.laws), self.ways, displacement.shape[1])

    def matrix(self, coefficients: Floats) -> Floats:
        """Return the matrix on the freedoms of springs or dashpots along the devices' axes, (devices, ways)."""
        return self.rows.T @ (coefficients.reshape(-1, 1) * self.rows)

    def linearised(self, amplitude: float | None) -> tuple[Floats, Floats]:
        """Return the springs and the dashpots that stand in for the devices, each (devices, ways).

        At an amplitude, a yielding bearing has its secant stiffness, and the dashpot that loses as much in a
        cycle at the frequency of its layer.
        """
        mesh = self._mesh
        stiffness = self.stiffness + self._table("resting")
        dashpot = self.dashpot + self._table("resting_dashpot")
        if not amplitude:
            return stiffness, dashpot
        levels = np.array([mesh.nodes[device.upper].level for device in mesh.isolators])
        for level in np.unique(levels):
            layer = np.flatnonzero(levels == level)
            added, loss = np.transpose([self.laws[index].cycle(amplitude) for index in layer])
            stiffness[layer, :2] += added[:, None]
            omega = math.sqrt(stiffness[layer, 0].sum() / mesh.carried_by(level))
            dashpot[layer, :2] += loss[:, None] / (math.pi * omega * amplitude**2)
        return stiffness, dashpot
