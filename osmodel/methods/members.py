"""One member as the matrix method sees it: in the plane of its depth, between the faces of its rigid ends."""

import numpy as np
import pandas as pd

from osmodel.errors import InputError, suggest
from osmodel.mesh.build import build_mesh
from osmodel.mesh.gravity import span_loads
from osmodel.mesh.mesh import Mesh
from osmodel.model.model import Model, require_model
from osmodel.statespace.members import Members
from osmodel.values import Number, Value

_BENDING = [1, 5, 7, 11]


class _Factors(Value):
    dead: Number
    live: Number


def member_stiffness(model: Model, member: str) -> pd.DataFrame:
    """Return the shear and the moment at each end per unit sway and rotation of each end.

    The first rows are 12EI/L³, 6EI/L² and 4EI/L, 2EI/L, unless shear strain or a release changes them.
    """
    mesh, index = _find(model, member)
    matrix = Members(mesh).stiffness()[index][np.ix_(_BENDING, _BENDING)]
    return pd.DataFrame(matrix, _at_ends("force", "shear", "moment"), _at_ends("motion", "sway", "rotation"))


def fixed_end_forces(model: Model, member: str, *, dead: float = 1.0, live: float = 1.0) -> pd.Series:
    """Return the forces on a beam's ends under its own factored loads, while its joints are held.

    Shears are positive upward and moments counter-clockwise, with the start on the left.
    """
    mesh, index = _find(model, member)
    factors = dict(_Factors._parse({"dead": dead, "live": live}, "fixed_end_forces"))
    loads = span_loads(mesh.members[index], mesh.member_lengths[index], factors)
    forces = Members(mesh).fixed_end_forces(index, loads)[_BENDING]
    return pd.Series(forces, _at_ends("force", "shear", "moment"), name=member)


def _find(model: Model, member: str) -> tuple[Mesh, int]:
    require_model(model)
    mesh = build_mesh(model)
    names = [listed.name for listed in mesh.members]
    if member not in names:
        raise InputError(f"There is no member {member!r}. {suggest(member, names[:500])}")
    return mesh, names.index(member)


def _at_ends(kind: str, *names: str) -> pd.MultiIndex:
    return pd.MultiIndex.from_product([["start", "end"], names], names=["end", kind])
