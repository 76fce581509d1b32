"""A whole mesh as OpenSees commands: with its real devices, or with linear springs in their place."""

from collections.abc import Sequence

from osmodel.arrays import Floats
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.nonlinear import has_nonlinear_members
from osmodel.opensees.damping import Viscosity, add_damping
from osmodel.opensees.devices import Assembly
from osmodel.opensees.domain import Domain
from osmodel.opensees.members import add_structure


def is_linear(mesh: Mesh, assemblies: Sequence[Assembly]) -> bool:
    """Return whether the real building is linear."""
    return all(assembly.linear for assembly in assemblies) and not has_nonlinear_members(mesh)


def real_building(
    mesh: Mesh,
    assemblies: Sequence[Assembly],
    viscosity: Viscosity | None,
    first_tag: int = 1,
    *,
    displaced: bool = False,
) -> Domain:
    """Return the building with its real devices. Without a `viscosity` it is meant for static loads."""
    domain = Domain(mesh, first_tag)
    domain.displaced = displaced
    add_structure(domain, elastic=False)
    for assembly in assemblies:
        device = assembly.device
        domain.comment(f"{device.name}: {device.label or device.value.type}")
        domain.devices.append(assembly.build(domain, moving=viscosity is not None))
    domain.tie_diaphragms()
    if viscosity:
        add_damping(domain, viscosity)
    return domain


def linear_building(
    mesh: Mesh, assemblies: Sequence[Assembly], springs: Floats, first_tag: int = 1
) -> Domain:
    """Return the building with elastic members and a spring for each device. `eigen` sees a real bearing as stuck."""
    domain = Domain(mesh, first_tag)
    add_structure(domain, elastic=True)
    for assembly, stiffness in zip(assemblies, springs, strict=True):
        domain.comment(f"{assembly.device.name}, as a linear spring")
        domain.devices.append(assembly.stand_in(domain, stiffness))
    domain.tie_diaphragms()
    return domain
