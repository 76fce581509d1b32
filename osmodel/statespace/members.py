"""The stiffness of prismatic members, all at once.

A member has six basic deformations: its stretch, its end rotations about local z and about local y, measured
from the chord, and its twist.
"""

import numpy as np

from osmodel.arrays import Floats
from osmodel.mesh.gravity import SpanLoads
from osmodel.mesh.mesh import Mesh, rigid_arms
from osmodel.mesh.parts import Member

SHEAR_FACTOR = 1.2
RIGID = 1e7
"""Multiplies the area of an axially rigid column, which then still reports its force."""
RIGID_UNDER_MASS = 1e4
"""The same under vertical behaviour, where more would leave the long modes to round-off."""


class Members:
    """The members of a mesh, between the faces of their rigid ends."""

    def __init__(self, mesh: Mesh) -> None:
        members, count = mesh.members, len(mesh.members)
        sections = {id(member.section): member for member in members}
        rigidity = {key: _rigidities(member) for key, member in sections.items()}
        rigid = RIGID_UNDER_MASS if mesh.model.vertical else RIGID
        table = np.array(
            [
                (
                    *rigidity[id(m.section)],
                    m.flat,
                    m.twists,
                    m.shear,
                    m.area_share * (1 if m.stretches else rigid),
                    *m.rigid_ends,
                    *m.released,
                )
                for m in members
            ],
            dtype=float,
        ).reshape(count, 13)
        axial, major, minor, torsion, shear, flat, twists, sheared, area_factor = table.T[:9]
        ends, released = table[:, 9:11], table[:, 11:] > 0
        self.lengths = length = mesh.member_lengths - ends.sum(axis=1)
        self._major = major

        self._basic = basic = np.zeros((count, 6, 6))
        slip = sheared * SHEAR_FACTOR / (shear * length)
        basic[:, 0, 0] = axial / length * area_factor
        basic[:, 1:3, 1:3] = _bending(length / major, slip, released)
        basic[:, 3:5, 3:5] = _bending(length / minor, slip, released) * (1 - flat)[:, None, None]
        basic[:, 5, 5] = torsion / length * (1 - flat) * twists

        self._chord = chord = np.zeros((count, 6, 12))
        chord[:, 0, 0], chord[:, 0, 6] = -1, 1
        chord[:, 1:3, 1], chord[:, 1:3, 7] = 1 / length[:, None], -1 / length[:, None]
        chord[:, 3:5, 2], chord[:, 3:5, 8] = -1 / length[:, None], 1 / length[:, None]
        chord[:, 1, 5] = chord[:, 2, 11] = chord[:, 3, 4] = chord[:, 4, 10] = 1
        chord[:, 5, 3], chord[:, 5, 9] = -1, 1

        axes = mesh.member_axes
        turn = np.zeros((count, 6, 6))
        turn[:, :3, :3] = turn[:, 3:, 3:] = axes
        self.faces = np.stack([turn, turn], axis=1)
        """From each end's joint, in global axes, to its face in local axes, (members, 2, 6, 6)."""
        if ends.any():
            arms = (ends * (1, -1))[:, :, None] * axes[:, None, 0]
            self.faces = self.faces @ rigid_arms(arms.reshape(-1, 3)).reshape(count, 2, 6, 6)

    def stiffness(self) -> Floats:
        """Return the forces at the faces per unit motion there, (members, 12, 12)."""
        return self._chord.transpose(0, 2, 1) @ (self._basic @ self._chord)

    def fixed_end_forces(self, member: int, loads: SpanLoads) -> Floats:
        """Return the twelve forces on a member's faces under its own loads, with its joints held."""
        length, forces = self.lengths[member], np.zeros(12)
        forces[[1, 7]] = loads.uniform * length / 2
        # The end rotations of the same span when simply supported; shear strain adds nothing to them.
        rotations = loads.uniform * length**3 / 24 * np.array([-1.0, 1.0])
        for size, at in loads.points:
            rest = length - at
            forces[[1, 7]] += size * rest / length, size * at / length
            rotations += size * at * rest / (6 * length) * np.array([-(length + rest), length + at])
        moments = -self._basic[member, 1:3, 1:3] @ rotations / self._major[member]
        return forces + self._chord[member, 1:3].T @ moments


def _rigidities(member: Member) -> tuple[float, ...]:
    section, young, shear = member.section, member.material.E, member.material.shear_modulus
    area = section.area
    return (
        young * area,
        young * section.inertia,
        young * section.minor_inertia,
        shear * section.torsion_constant,
        shear * area,
    )


def _bending(compliance: Floats, slip: Floats, released: np.ndarray) -> Floats:
    """Invert the flexibility of end rotations, leaving out an end that carries no moment."""
    own, other = compliance / 3 + slip, slip - compliance / 6
    stiffness = np.zeros((len(own), 2, 2))
    fixed = ~released.any(axis=1)
    determinant = compliance / 2 * (own + other)
    for end in range(2):
        stiffness[:, end, end] = np.where(fixed, own / determinant, ~released[:, end] / own)
    stiffness[:, 0, 1] = stiffness[:, 1, 0] = fixed * -other / determinant
    return stiffness
