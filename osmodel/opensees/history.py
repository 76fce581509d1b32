"""One time history in OpenSees: its readings, gathered as they come."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import ConvergenceError
from osmodel.opensees.devices.assembly import Assembly, Track, between
from osmodel.opensees.domain import Domain
from osmodel.opensees.gauges import Gauges, Panel
from osmodel.opensees.hinges import Watch
from osmodel.opensees.process import Process
from osmodel.results.quantities import inertial_shear
from osmodel.results.response import Energy, Excitation, Progress, Trajectory

SPALLING = (
    " Concrete that loses its strength abruptly can also do this: try a greater 'ultimate_strain' or 'residual' "
    "for the cover, or 'hinges' in the beams."
)


class Recording:
    """Keeps the record's samples, and sums the energies over every substep."""

    def __init__(
        self,
        domain: Domain,
        assemblies: Sequence[Assembly],
        excitation: Excitation,
        substeps: int,
        stiffness: Floats,
        damping: Floats,
        at_rest: Floats | None,
    ) -> None:
        self._mesh = mesh = domain.mesh
        self._assemblies, self._substeps, self._at_rest = assemblies, substeps, at_rest
        self._group = 1 if mesh.can_strike else substeps
        """The substeps from one kept reading to the next."""
        self._samples = slice(None, None, substeps // self._group)
        """Which of those readings are the record's samples."""
        self._dt = excitation.dt / substeps * self._group
        self._time = self._dt * np.arange((excitation.ground.shape[1] - 1) * substeps // self._group + 1)

        def resampled(values: Floats) -> Floats:
            return np.interp(self._time, excitation.time, values)

        self._stiffness, self._damping, self._rows = stiffness, damping, mesh.device_rows
        gauges = Gauges(domain)
        self._often = Panel(
            u=gauges.freedoms("nodeDisp"),
            v=gauges.freedoms("nodeVel"),
            devices=gauges.device_forces(),
            **(gauges.structure_ends() if domain.nonlinear else {}),
        )
        self._watch, self._stored = Watch(domain), 0.0
        self._from_gravity = domain.nonlinear and not mesh.model.vertical
        """Gravity acts for the members' sake alone, so the readings count from those under it."""
        self._zero: dict[str, Floats] = {}
        self._seldom = Panel(
            a=gauges.freedoms("nodeAccel"), planes=gauges.plane_shears(), members=gauges.member_forces()
        )
        self._carried = mesh.rigid_motion(np.zeros(3))[:, :3] @ np.array(
            [resampled(axis) for axis in excitation.ground]
        )
        self._applied = np.zeros_like(self._carried)
        for freedom, values in excitation.forces.items():
            self._applied[freedom] = resampled(values)
        self._kept: list[dict[str, Floats]] = []
        self._extremes = np.tile([np.inf, -np.inf], (12 * len(mesh.members), 1))

    def run(self, process: Process, progress: Progress) -> Trajectory:
        """Step through the record in a process whose analysis is set up."""
        steps, dt, done = len(self._time) - 1, self._dt, 0
        queries = [*self._often.queries, *self._watch.queries]
        last = process.read(queries)[None]
        self._keep(0, last, process.read(self._seldom.queries)[None])
        while done < steps:
            count, readings = process.march(
                steps - done,
                self._group,
                (dt / self._group,),
                queries,
                self._seldom.queries,
            )
            if readings is None:
                raise ConvergenceError(
                    f"OpenSees found no equilibrium at t = {(done + count) * dt:.4g} s, with {self._substeps} "
                    f"substeps. Check the record's units and scale, or give more 'substeps'."
                    f"{SPALLING if any(m.section.fibres for m in self._mesh.members) else ''}{process.last_words()}"
                )
            self._keep(done, np.vstack([last, readings[0]]), readings[1])
            last, done = readings[0][-1:], done + count
            progress(f"OpenSees, {self._substeps} substep{'s' * (self._substeps > 1)}", done / steps)
        return self._trajectory()

    def _keep(self, sample: int, often: Floats, seldom: Floats) -> None:
        """Take in the readings from a sample on; `often` starts with the one at that sample."""
        often, watched = np.split(often, [self._often.width], axis=1)
        fine, coarse, substeps = self._often.values(often), self._seldom.values(seldom), self._group
        for values in (fine, coarse) if self._from_gravity else ():
            for name in values.keys() & {"u", "end_forces", "planes", "members"}:
                values[name] = values[name] - self._zero.setdefault(name, values[name][:, :1])
        members = coarse.pop("members")
        self._extremes[:, 0] = np.minimum(self._extremes[:, 0], members.min(axis=1))
        self._extremes[:, 1] = np.maximum(self._extremes[:, 1], members.max(axis=1))
        stored, gained = self._energies(sample, fine, watched)
        if len(often) == 1:
            picked, summed = slice(None), np.zeros((len(gained), 1))
        else:
            picked, summed = (
                slice(substeps, None, substeps),
                gained.reshape(len(gained), -1, substeps).sum(axis=2),
            )
        kept = {name: values[:, picked].copy() for name, values in (fine | {"stored": stored[None]}).items()}
        self._kept.append(kept | coarse | {"gained": summed})

    def _energies(self, sample: int, fine: dict[str, Floats], watched: Floats) -> tuple[Floats, Floats]:
        """Return the energy stored at each substep, and what input, damping, devices and hinges add in it."""
        u, v, step = fine["u"], fine["v"], self._dt / self._group
        before, share = np.divmod(np.arange(u.shape[1]) / self._group, 1.0)
        stretch = slice(sample, sample + int(before[-1]) + 2)
        loads = self._applied[:, stretch] - self._mesh.masses[:, None] * self._carried[:, stretch]
        index = before.astype(int)
        loads = loads[:, index] * (1 - share) + loads[:, np.minimum(index + 1, loads.shape[1] - 1)] * share
        stored, yielded = self._structure_energies(fine, watched)
        stored -= self._mesh.weights @ u
        gained = [step * between(np.sum(v * force, axis=0)) for force in (loads, self._damping @ v)]
        forces = fine["devices"].reshape(len(self._rows), 3, u.shape[1])
        for assembly, rows, force in zip(self._assemblies, self._rows, forces, strict=True):
            held, lost = assembly.energies(Track(rows @ u, rows @ v, force, step))
            stored += held
            gained.append(lost)
        return stored, np.array([*gained, *yielded])

    def _structure_energies(self, fine: dict[str, Floats], watched: Floats) -> tuple[Floats, Floats]:
        """Return what the structure stores at each substep, and what each end that can yield dissipates in it.

        Nonlinear members store the work of their own end forces, less what their ends dissipate.
        """
        u = fine["u"]
        elastic = np.sum(u * (self._stiffness @ u), axis=0) / 2
        if "end_forces" not in fine:
            return elastic, np.empty((0, u.shape[1] - 1))
        forces, motions = fine.pop("end_forces"), fine.pop("end_motions")
        self._watch.take(watched)
        lost = self._watch.dissipated(watched)
        work = np.sum((forces[:, 1:] + forces[:, :-1]) / 2 * np.diff(motions), axis=0)
        stored = np.cumsum(np.r_[self._stored if self._kept else elastic[0], work - lost.sum(axis=0)])
        self._stored = stored[-1]
        return stored, lost

    def _trajectory(self) -> Trajectory:
        mesh, count = self._mesh, self._carried.shape[1]
        kept = {name: np.concatenate([part[name] for part in self._kept], axis=1) for name in self._kept[0]}
        acceleration, gained = kept["a"] + self._carried, np.cumsum(kept["gained"], axis=1)[:, self._samples]
        bearings = zip(mesh.isolators, self._assemblies, self._rows, strict=False)
        devices, hinges = np.split(gained[2:], [len(mesh.devices)])
        return Trajectory(
            rise=np.reshape([assembly.rise(rows @ kept["u"]) for _, assembly, rows in bearings], (-1, count)),
            hinges=self._watch.worst,
            time=self._time,
            samples=self._samples,
            at_rest=self._at_rest,
            substeps=self._substeps,
            displacement=kept["u"],
            velocity=kept["v"],
            acceleration=acceleration,
            storey_shear=inertial_shear(mesh, self._applied, acceleration),
            plane_shear=kept["planes"].reshape(len(mesh.model.planes), len(mesh.storeys), count),
            device_deformation=self._rows[:, :3] @ kept["u"],
            device_force=kept["devices"].reshape(len(mesh.devices), 3, count),
            member_forces=partial(np.reshape, self._extremes, (len(mesh.members), 12, 2)),
            energy=partial(
                Energy,
                input=gained[0],
                viscous=gained[1],
                devices=devices,
                members=self._watch.by_member(hinges),
                strain=kept["stored"][0, self._samples],
            ),
        )
