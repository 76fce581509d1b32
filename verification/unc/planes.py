"""The stiffness of planes, and how they share a force."""

import numpy as np

from osmodel import methods


def plane_stiffness(model, engine):
    return [methods.lateral_stiffness(model, plane.name, engine=engine).iloc[0, 0] for plane in model.planes]


def without_shear_strain(model, engine):
    return plane_stiffness(
        model.replace(planes=[plane.replace(shear=False) for plane in model.planes]), engine
    )


def column_shears(result, planes):
    feet = result.members.xs("start", level="end").shear
    return np.concatenate([feet.filter(like=f"{plane}/roof/column") for plane in planes])


def centers(model, engine):
    return methods.centers(model, engine=engine).iloc[0]


def shared(loads, model, engine):
    return methods.share_by_stiffness(model, loads, engine=engine)


def resisting_moments(model, engine):
    table = shared("twist", model, engine)
    return -table.torsion * table.arm


def with_rounded_eccentricity(model, centers, eccentricity, engine):
    """The UNC rule, with the centre of mass where the book's rounding puts it."""
    level = model.levels[0].replace(center=(centers.center_x, centers.rigidity_y + eccentricity))
    return model.replace(levels=[level]).run("along_x", engine=engine)


def per_unit_drift(push, model):
    """The shear, the foot moment and the head moment of each plane's first column."""
    ends = [push.members.loc[f"{plane.name}/top/column 1"] for plane in model.planes]
    return np.array([[end.shear["start"], *end.moment] for end in ends]) / push.levels.ux["top"]
