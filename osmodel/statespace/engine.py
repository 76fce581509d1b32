"""The state-space engine's analyses."""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import Self

import numpy as np
from scipy.linalg import eigh

from osmodel.arrays import Floats
from osmodel.mesh.buckling import require_stable, require_standing
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.nonlinear import require_elastic
from osmodel.results.plausibility import require_stiff, settled
from osmodel.results.response import Excitation, LoadCase, Modes, Progress, Response, Trajectory
from osmodel.statespace.damping import structural_damping
from osmodel.statespace.devices import Devices
from osmodel.statespace.history import trajectory
from osmodel.statespace.plant import Plant
from osmodel.statespace.shaking import Shaking
from osmodel.statespace.structure import Structure


class StateSpace:
    """One mesh, assembled once for any number of analyses."""

    def __init__(self, mesh: Mesh) -> None:
        require_elastic(mesh)
        self._mesh, self._structure = mesh, Structure(mesh)
        self._devices = Devices(mesh)
        self._plants: dict[tuple[tuple[int, ...], ...], Plant] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *fault: object) -> None:
        return None

    @cached_property
    def _damping(self) -> Floats:
        resting, _ = self._devices.linearised(None)
        damping = structural_damping(self._mesh, self._structure.stiffness, self._devices, resting)
        if self._mesh.leaning:
            require_standing(self._mesh, self._stuck)
        return damping

    @cached_property
    def _stuck(self) -> Floats:
        """The stiffness before anything slides or yields."""
        devices = self._devices
        return self._structure.stiffness + devices.matrix(
            devices.stiffness + devices.stuck + devices.gripping
        )

    @cached_property
    def _at_rest(self) -> Floats | None:
        """The displacements under gravity, with every device stuck, if the model has vertical behaviour."""
        return settled(self._mesh, self._stuck) if self._mesh.model.vertical else None

    def modes(self, displacement: float | None) -> Modes:
        mesh, devices, damping = self._mesh, self._devices, self._damping
        springs, dashpots = devices.linearised(displacement)
        mass, stiffness = np.diag(mesh.masses), self._structure.stiffness + devices.matrix(springs)
        eigenvalues, shapes = eigh(stiffness, mass)
        require_stiff(mesh, np.arange(len(mass)), eigenvalues, shapes)
        deformation = devices.deformation(shapes)
        force = devices.reported(springs[:, :, None] * deformation)
        return Modes(
            mass=mass,
            damping=damping + devices.matrix(dashpots),
            stiffness=stiffness,
            circular_frequencies=np.sqrt(eigenvalues),
            shapes=Response(
                displacement=shapes,
                storey_shear=mesh.storey_totals(mesh.by_level(mass @ shapes * eigenvalues)),
                plane_shear=self._structure.plane_shear(shapes) + devices.plane_shear(force),
                device_deformation=deformation[:, :3],
                device_force=force,
                member_forces=partial(self._structure.member_forces, shapes),
            ),
        )

    def static(self, cases: Sequence[LoadCase]) -> list[Response]:
        self._damping, self._at_rest  # noqa: B018 - finding them refuses a structure that is a mechanism
        return [self._static(case) for case in cases]

    def _static(self, case: LoadCase) -> Response:
        mesh, structure, devices = self._mesh, self._structure, self._devices
        from_gravity, held_shear, held_forces = structure.under_gravity(case)
        loads, stiffness = (
            mesh.by_freedom(case.forces) + from_gravity,
            structure.stiffness + devices.matrix(devices.stiffness),
        )
        if any(law.step for law in devices.laws):
            from osmodel.statespace.statics import push

            start = np.zeros(len(loads)) if self._at_rest is None else self._at_rest
            found, pseudo = push(stiffness, devices, loads, mesh, start)
        else:
            found, pseudo = np.linalg.solve(stiffness, loads + mesh.weights), np.zeros_like(devices.stiffness)
        displacement = found[:, None]
        deformation = devices.deformation(displacement)
        if mesh.leaning and mesh.yielding:
            require_stable(mesh, self._stuck - devices.lost_by_storeys(pseudo))
        force = devices.reported(devices.stiffness[:, :, None] * deformation + pseudo[:, :, None])
        return Response(
            displacement=displacement,
            at_rest=self._at_rest,
            storey_shear=mesh.storey_totals(case.forces[:, :, None]),
            plane_shear=structure.plane_shear(displacement)
            + held_shear[:, :, None]
            + devices.plane_shear(force),
            device_deformation=deformation[:, :3],
            device_force=force,
            member_forces=partial(np.add, structure.member_forces(displacement), held_forces[:, :, None]),
        )

    def doubts(self, displacements: Floats, tolerated: float = 0.003) -> list[str]:
        return []

    def first_substeps(self, excitation: Excitation, method: str) -> int | None:
        return (
            None if method == "exact" else 2 * self._plant(excitation).least_substeps(method, excitation.dt)
        )

    def history(
        self, excitation: Excitation, method: str, substeps: int | None, progress: Progress
    ) -> Trajectory:
        return trajectory(Shaking(self._plant(excitation), excitation, method, substeps), progress)

    def _plant(self, excitation: Excitation) -> Plant:
        driven = tuple(np.flatnonzero(excitation.ground.any(axis=1)).tolist()), tuple(excitation.forces)
        if driven not in self._plants:
            self._plants[driven] = Plant(
                self._structure, self._devices, self._damping, self._at_rest, *driven
            )
        return self._plants[driven]
