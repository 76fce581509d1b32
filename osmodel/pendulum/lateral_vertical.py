"""The lateral-vertical stiffness of frames, and a building reduced to x, y and z (Aguiar, chapter 7)."""

import math
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Literal, Self, get_args

import numpy as np
import pandas as pd

from osmodel.analyses.run import running
from osmodel.arrays import Floats
from osmodel.dynamics.modes import natural_modes
from osmodel.errors import UnsupportedError, warn
from osmodel.isolation.guards import one_of
from osmodel.mesh.build import build_mesh
from osmodel.mesh.mesh import Mesh
from osmodel.methods.matrices import plane_index
from osmodel.model.levels import Level
from osmodel.model.model import Model
from osmodel.model.planes import Frame
from osmodel.pendulum.uncoupled import bare

SharedColumns = Literal["once", "per_frame"]
_AXES = ("x", "y", "z")


@dataclass(frozen=True, kw_only=True, eq=False)
class ThreeFreedomSystem:
    """A building as one mass that moves as its roof does in the main mode along each axis."""

    mass: float
    """Of all the floors [force·s²/length]."""
    stiffness: pd.DataFrame
    """On x, y and z [force/length]."""
    circular_frequencies: pd.Series
    """Of the three modes, by their axis [rad/s]."""
    shapes: pd.DataFrame
    """A column a mode, with the roof at 1 along its axis."""

    @classmethod
    def from_model(
        cls, model: Model, *, shared_columns: SharedColumns = "once", engine: str = "statespace"
    ) -> Self:
        """Reduce `floor_stiffness` by the mode with most mass along each axis: K = M·Φ·ω²·Φ⁻¹ at the roof."""
        stiffness = floor_stiffness(model, shared_columns=shared_columns, engine=engine)
        masses = np.array([level.seismic_mass(model.units.gravity) for level in bare(model).levels])
        modes = natural_modes(np.tile(masses, 3), stiffness.to_numpy())
        by_axis = modes.shapes.reshape(3, len(masses), -1)
        shares = np.abs(masses @ by_axis)
        chosen: list[int] = []
        for row in shares:
            row[chosen] = -1.0
            chosen.append(int(row.argmax()))
        roof, frequencies = by_axis[:, -1, chosen], modes.circular_frequencies[chosen]
        return cls(
            mass=float(masses.sum()),
            stiffness=pd.DataFrame(
                masses.sum() * (roof * frequencies**2) @ np.linalg.inv(roof), _AXES, _AXES
            ),
            circular_frequencies=pd.Series(frequencies, _AXES),
            shapes=pd.DataFrame(modes.shapes[:, chosen] / np.diag(roof), stiffness.index, _AXES),
        )

    @property
    def period(self) -> float:
        """The longer of the two lateral periods [s]."""
        return float(math.tau / self.circular_frequencies[["x", "y"]].min())

    @property
    def vertical_ratio(self) -> float:
        """The vertical frequency over the lower lateral one."""
        return float(self.circular_frequencies["z"] * self.period / math.tau)


def lateral_vertical_stiffness(model: Model, plane: str, *, engine: str = "statespace") -> pd.DataFrame:
    """Return one frame's stiffness on a fixed base, with its joints' rotations condensed out.

    The freedoms are each floor's sway along the frame, then each joint's rise, floor by floor.
    """
    mesh, matrix = _frame(_structure(model), plane, engine)
    labels = pd.MultiIndex.from_tuples(mesh.labels, names=["node", "freedom"])
    return pd.DataFrame(matrix, labels, labels)


def floor_stiffness(
    model: Model, *, shared_columns: SharedColumns = "once", engine: str = "statespace"
) -> pd.DataFrame:
    """Return the fixed-base stiffness on each floor's x, then y, then z. No floor turns about any axis.

    `shared_columns` = "per_frame" is the book's sum of frames, in which a column that stands in two of them
    has twice its axial stiffness.
    """
    fixed = _structure(model)
    if fixed.planar:
        raise UnsupportedError("A planar model has no y. Use lateral_vertical_stiffness on each frame.")
    if one_of("shared_columns", shared_columns, get_args(SharedColumns)) == "once":
        parts = [(*_matrix(fixed, engine), (1.0, 0.0))]
    elif fixed.grid or not all(isinstance(plane, Frame) for plane in fixed.planes):
        raise UnsupportedError(
            "Only a building of frames can be summed by frame. Leave 'shared_columns' out."
        )
    else:
        parts = [(*_frame(fixed, plane.name, engine), plane.direction) for plane in fixed.planes]
    count = len(fixed.levels)
    total = np.zeros((3 * count, 3 * count))
    for mesh, matrix, (cos, sin) in parts:
        along = np.array([(cos, sin, 0), (-sin, cos, 0), (0, 0, 1), *[(0, 0, 0)] * 3])[mesh.freedoms[:, 1]]
        spread = (along[:, :, None] * np.eye(count)[mesh.freedom_levels][:, None]).reshape(len(matrix), -1)
        total += spread.T @ matrix @ spread
    labels = pd.MultiIndex.from_product([_AXES, fixed.storeys], names=["axis", "level"])
    return pd.DataFrame(total, labels, labels)


def _structure(model: Model) -> Model:
    """Return the bare structure, with its first-order stiffness."""
    fixed = bare(model)
    if fixed.p_delta:
        warn("This method leaves the model's 'p_delta' out.")
    return fixed.replace(p_delta=False)


def _frame(fixed: Model, name: str, engine: str) -> tuple[Mesh, Floats]:
    """Return the mesh and the matrix of one frame, stood alone along X up to its last floor."""
    index = plane_index(fixed, name)
    frame = fixed.planes[index]
    if not isinstance(frame, Frame):
        raise UnsupportedError(
            f"Plane {frame.name!r} is of type {frame.type!r}, and has no joints. Name a frame."
        )
    own = [member for member in build_mesh(fixed).members if member.plane == index]
    count = max(member.level for member in own) + 1
    layouts = {key: getattr(frame, key) for key in ("columns", "beams")}
    cut = {key: layout[:count] for key, layout in layouts.items() if not isinstance(layout, str)}
    alone = Model(
        units=fixed.units,
        planar=True,
        materials=fixed.materials,
        sections=fixed.sections,
        levels=tuple(
            Level(name=level.name, elevation=level.elevation, mass=level.seismic_mass(fixed.units.gravity))
            for level in fixed.levels[:count]
        ),
        planes=(frame.replace(origin=(0, 0), angle=0, **cut),),
        members=tuple(
            change
            for change in fixed.members
            if any(fnmatchcase(member.name, change.match.replace("[", "[[]")) for member in own)
        ),
    )
    return _matrix(alone, engine)


def _matrix(fixed: Model, engine: str) -> tuple[Mesh, Floats]:
    """Return the stiffness on the freedoms that carry mass once the columns stretch."""
    planes = [plane.replace(axial=True) if isinstance(plane, Frame) else plane for plane in fixed.planes]
    with running(fixed.replace(vertical=True, planes=planes, dampers=()), engine) as runner:
        return runner.mesh, runner.engine.modes(None).stiffness
