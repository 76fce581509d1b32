"""A check that no piece is so much stiffer than the rest that round-off would decide the answer."""

import numpy as np

from osmodel.errors import ModelError
from osmodel.mesh.mesh import Mesh
from osmodel.model import limits

_REMEDY = "Check the sizes and their units. For a rigid part, a million times the rest is enough."


def check_contrast(mesh: Mesh) -> None:
    """Compare the stiffest piece with the softest storey. Only orders of magnitude matter here."""
    pieces: list[tuple[float, str]] = []
    storeys = [0.0] * len(mesh.floors)

    def add(stiffness: float, name: str, level: int | None) -> None:
        pieces.append((stiffness, name))
        if level is not None:
            storeys[level] += stiffness

    for member, length in zip(mesh.members, mesh.member_lengths.tolist(), strict=True):
        section, material = member.section, member.material
        bending = 12 * material.E * section.inertia / length**3
        if member.shear and bending > limits.CONTRAST * material.shear_modulus * section.area / length:
            raise ModelError(
                f"sections: {member.name!r} is more than {limits.CONTRAST:g} times stiffer in bending than "
                f"in shear. {_REMEDY}"
            )
        stiffness = material.E * section.area / length if member.kind == "brace" else bending
        add(stiffness, repr(member.name), None if member.kind == "beam" else member.level)
    for stack in mesh.stacks:
        given = np.array(stack.value.stiffness)
        for level, stiffness in zip(
            mesh.storeys, given if given.ndim == 1 else given.diagonal(), strict=True
        ):
            add(stiffness, f"plane {stack.value.name!r}", level)
    for storey in mesh.yielding:
        add(storey.value.stiffness, repr(storey.name), mesh.nodes[storey.upper].level)
    for device in mesh.isolators:
        # A slider counts as a pendulum of 1 m.
        stiffness = device.value._spring or device.load * mesh.model.units.metres
        add(stiffness, f"bearing {device.label!r}", mesh.nodes[device.upper].level)
    most, name = max(pieces, default=(0.0, ""))
    for floor, stiffness in zip(mesh.floors, storeys, strict=True):
        if 0 < stiffness * limits.CONTRAST < most:
            raise ModelError(
                f"levels[{floor.name!r}]: {name} is {most / stiffness:.0e} times stiffer than all that "
                f"stands beneath this level, and round-off would spoil the answer. {_REMEDY}"
            )
