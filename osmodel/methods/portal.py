"""The portal method, as the UNC notes teach it (chapter 4)."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import Field

from osmodel.arrays import Floats
from osmodel.errors import InputError, UnsupportedError
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.parts import Member
from osmodel.methods.matrices import plane_index
from osmodel.methods.sharing import lateral_loads
from osmodel.model.analyses.static import Static
from osmodel.model.model import Model
from osmodel.model.planes import Frame
from osmodel.values import NonNegative, Value

_Height = Annotated[NonNegative, Field(le=1)]
_FORCES = ["axial", "shear", "moment"]


class _Options(Value):
    inflection: _Height | tuple[_Height, ...] | None


def portal_method(
    model: Model,
    plane: str,
    analysis: str | Static,
    *,
    inflection: float | Sequence[float] | None = None,
    engine: str = "statespace",
) -> pd.DataFrame:
    """Return a frame's member forces by hand and exactly, with the rows and signs of `result.members`.

    `analysis` is a static one, or its name. The frame's shear in each storey, taken from that analysis, is
    shared among its columns by EI, and the columns' moments at a joint among its beams by EI/L. `inflection`
    is the height of zero moment as a share of the storey's, for all or per storey. The default is 0.6 in the
    first storey, 0.4 in the top one and 0.5 between, or in a frame of one storey. Over a pinned base it is
    always 0.
    """
    static, index = lateral_loads(model, analysis), plane_index(model, plane)
    frame = model.planes[index]
    given = _Options._parse({"inflection": inflection}, "portal_method").inflection
    if not isinstance(frame, Frame) or frame.walls or frame.braces:
        raise UnsupportedError(f"The portal method is for a frame without walls or braces, unlike {plane!r}.")
    exact = model.run(static, engine=engine)
    mesh = exact._mesh
    members = {number: member for number, member in enumerate(mesh.members) if member.plane == index}
    levels = sorted({member.level for member in members.values() if member.kind == "column"})
    shears = exact._figures.columns["planes", "shear"][index]
    storeys = {
        level: (shears[mesh.storeys.index(level)], height)
        for level, height in zip(levels, _inflections(given, len(levels)), strict=True)
    }
    forces = _by_hand(mesh, members, storeys)
    beside = exact.members.loc[[member.name for member in members.values()], _FORCES]
    hand = pd.DataFrame(np.vstack([forces[number] for number in members]), beside.index, _FORCES)
    return hand.join(beside.add_prefix("exact_"))


def _inflections(given: float | tuple[float, ...] | None, storeys: int) -> Sequence[float]:
    if given is None:
        return [0.5] if storeys == 1 else [0.6, *[0.5] * (storeys - 2), 0.4]
    if isinstance(given, tuple) and len(given) != storeys:
        raise InputError(
            f"inflection: has {len(given)} entries. Give {storeys}, one per storey of the frame."
        )
    return given if isinstance(given, tuple) else [given] * storeys


def _by_hand(
    mesh: Mesh, members: dict[int, Member], storeys: dict[int, tuple[float, float]]
) -> dict[int, Floats]:
    """Return each member's axial force, shear and moment at its start and its end, (2, 3)."""
    lengths = mesh.member_lengths
    rigidity = {number: member.material.E * member.section.inertia for number, member in members.items()}
    columns = {number: member for number, member in members.items() if member.kind == "column"}
    beams = {number: member for number, member in members.items() if member.kind == "beam"}
    _refuse_others(mesh, list(columns.values()), list(beams.values()))
    in_storey, at_joint, unbalanced, carried = (defaultdict[int, float](float) for _ in range(4))
    for number, column in columns.items():
        in_storey[column.level] += rigidity[number]
    for number, beam in beams.items():
        for joint in (beam.start, beam.end):
            at_joint[joint] += rigidity[number] / lengths[number]

    moments = {}
    for number, column in columns.items():
        shear, height = storeys[column.level]
        height = 0.0 if column.released[0] else height
        share = shear * rigidity[number] / in_storey[column.level]
        moments[number] = share * lengths[number] * np.array([height, 1 - height])
        unbalanced[column.start] += moments[number][0]
        unbalanced[column.end] += moments[number][1]
    for number, beam in beams.items():
        shares = [unbalanced[joint] / at_joint[joint] for joint in (beam.start, beam.end)]
        moments[number] = -rigidity[number] / lengths[number] * np.array(shares)
        carried[beam.start] += moments[number].sum() / lengths[number]
        carried[beam.end] -= moments[number].sum() / lengths[number]
    for column in sorted(columns.values(), key=lambda column: -column.level):
        carried[column.start] += carried[column.end]

    forces = {}
    for number, member in members.items():
        shear = moments[number].sum() / lengths[number]
        axial = carried[member.end] if number in columns else np.nan
        at_faces = moments[number] - shear * np.array(member.rigid_ends)
        forces[number] = np.column_stack([(axial, axial), (shear, -shear), at_faces])
    return forces


def _refuse_others(mesh: Mesh, columns: list[Member], beams: list[Member]) -> None:
    """Refuse a frame in which the method's steps would leave a joint out of balance."""
    heads, held = {column.end for column in columns}, {joint for b in beams for joint in (b.start, b.end)}
    for member in (*columns, *beams):
        pinned_base = member.kind == "column" and member.start not in heads
        faults = {
            "can yield, or has P-delta": bool(member.section.yielding or member.p_delta),
            "is released": member.released[1] or (member.released[0] and not pinned_base),
            "passes a floor untied": not mesh.nodes[member.end].tied,
            "has no beam at its head": member.kind == "column" and member.end not in held,
            "has no column beneath an end": member.kind == "beam" and not {member.start, member.end} <= heads,
        }
        for fault in (fault for fault, found in faults.items() if found):
            raise UnsupportedError(
                f"The portal method needs elastic beams rigidly joined to columns, but {member.name!r} {fault}. "
                "Use the static analysis itself."
            )
