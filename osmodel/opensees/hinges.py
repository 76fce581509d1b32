"""Watching the members' ends that yield: the worst that they go through, and the energy that they take."""

import numpy as np

from osmodel.arrays import Floats
from osmodel.mesh.nonlinear import hinge_length, hinged_ends
from osmodel.model.sections import Material, Section
from osmodel.opensees.commands import Command
from osmodel.opensees.domain import Domain
from osmodel.opensees.sections import rigidities
from osmodel.results.hinges import COLUMNS


def fibre_state(section: Section, deformation: Floats) -> dict[str, Floats]:
    """Return the strains of a fibre section, and their shares of its limits, from its deformations (n, 4)."""
    fibres = section.fibres
    assert fibres
    y, z = np.array(section.bar_points).T
    # The core ends at the bars' centres, so its edge has their strain.
    at_bars = deformation[:, :3] @ np.array([np.ones_like(y), -y, z])
    steel, core = np.abs(at_bars).max(axis=1), np.maximum(-at_bars.min(axis=1), 0.0)
    crushing = (fibres.core or fibres.concrete).ultimate_strain
    return {
        "ductility": steel / fibres.steel.yield_strain,
        "steel_strain": steel,
        "core_strain": core,
        "capacity_used": np.maximum(steel / fibres.steel.ultimate_strain, core / crushing),
    }


class Watch:
    """Reads each yielding section's forces and deformations. Give it every reading, in order."""

    def __init__(self, domain: Domain) -> None:
        mesh, ends = domain.mesh, hinged_ends(domain.mesh)
        self._members = [mesh.members[index] for index, _ in ends]
        self._lengths = np.array([hinge_length(mesh, index) for index, _ in ends])
        self._rigidities = np.reshape([rigidities(m.section, m.material) for m in self._members], (-1, 4))
        self.queries: list[Command] = [
            ("eleResponse", domain.members[index].tag, "section", domain.hinges[index, end], what)
            for index, end in ends
            for what in ("force", "deformation")
        ]
        self._worst = np.full((len(ends), len(COLUMNS)), np.nan)

    @property
    def worst(self) -> Floats | None:
        """The greatest of each column so far, if any end can yield."""
        return self._worst.copy() if self._members else None

    def take(self, readings: Floats) -> Floats:
        """Take in rows of answers, and return the greatest ductility in each row."""
        ductility = np.zeros(len(readings))
        for row, (member, (force, deformation)) in enumerate(
            zip(self._members, self._split(readings), strict=True)
        ):
            found = _state(member.section, member.material, self._lengths[row], force, deformation)
            self._worst[row] = np.fmax(
                self._worst[row], [np.max(found.get(name, np.nan)) for name in COLUMNS]
            )
            ductility = np.maximum(ductility, found["ductility"])
        return ductility

    def dissipated(self, readings: Floats) -> Floats:
        """Return what each end dissipates from row to row: its work, less what its elastic stiffness stores."""
        force, deformation = np.moveaxis(self._split(readings), 1, 0)
        plastic = deformation - force / self._rigidities[:, None]
        work = (force[:, 1:] + force[:, :-1]) / 2 * np.diff(plastic, axis=1)
        return self._lengths[:, None] * work.sum(axis=2)

    def by_member(self, values: Floats) -> dict[str, Floats]:
        """Add up a row for each end as one for each member."""
        totals: dict[str, Floats] = {}
        for member, row in zip(self._members, values, strict=True):
            totals[member.name] = totals.get(member.name, 0.0) + row
        return totals

    def _split(self, readings: Floats) -> Floats:
        """Return (ends, force and deformation, readings, 4)."""
        return readings.reshape(len(readings), len(self._members), 2, 4).transpose(1, 2, 0, 3)


def _state(
    section: Section, material: Material, length: float, force: Floats, deformation: Floats
) -> dict[str, Floats]:
    """Return the columns that a kind of section has, at each reading."""
    moments, curvatures = force[:, 1:3], deformation[:, 1:3]
    found = {"moment": np.hypot(*moments.T), "curvature": np.hypot(*curvatures.T)}
    if section.fibres:
        return found | fibre_state(section, deformation)
    assert section.hinges
    bending = np.array(rigidities(section, material)[1:3])
    strengths = np.array([section.hinges.moment, section._minor_yield_moment or np.inf])
    rotation = length * np.hypot(*(curvatures - moments / bending).T)
    return found | {
        "ductility": np.abs(curvatures * bending / strengths).max(axis=1),
        "plastic_rotation": rotation,
        "capacity_used": rotation / (section.hinges.rotation_capacity or np.nan),
    }
