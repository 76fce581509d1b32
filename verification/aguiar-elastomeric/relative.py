"""Peaks in the book's coordinates: the base over the ground, and the floors over the base."""

import numpy as np

import osmodel


def over_base(result):
    moved = result.series("levels")["ux"]
    return moved.sub(moved["base"], axis=0).assign(base=moved["base"])


def exact(model, engine):
    return over_base(model.run("quake", engine=engine)).abs().max()


def roofs(model, engine):
    """Return the base, the roofs of frames 1 and 4, and the base's rotation."""
    result = model.run("quake", engine=engine)
    frames = result.series("planes")["displacement"]
    tops = [(frames[name]["3"] - frames[name]["base"]).abs().max() for name in ("1", "4")]
    return [result.levels.ux["base"], *tops, result.levels.rz["base"]]


def estimate(method, model, substeps=1, passes=None):
    """The book passes motion from stage to stage at the record's own step."""
    return osmodel.isolation.simplified_response(
        model, "quake", method=method, substeps=substeps, passes=passes
    )


def tenths(model):
    """Return the history with its results at a tenth of the record's step."""
    quake = model.analysis("quake")
    record = quake.x.read()
    values = np.interp(np.arange(10 * record.npts - 9) * record.dt / 10, record.time, record.acceleration)
    return quake.replace(x=osmodel.Motion(values=values.tolist(), dt=record.dt / 10, units="m/s2"))


def staggered_finely(model, tenths):
    return osmodel.isolation.simplified_response(model, tenths, method="staggered", substeps=1, passes=10)


def estimated_roofs(method, model):
    peaks = estimate(method, model).peaks
    return [peaks["ux", "base"], peaks["plane_top", "1"], peaks["plane_top", "4"]]


def matrices(model, engine):
    return osmodel.isolation.relative_matrices(model, engine=engine)


def block(matrix, level):
    return np.diag(matrix.loc[level, level])


def rigid_modes(matrices):
    """Return the modes of the whole building as a rigid body on its bearings, one freedom at a time."""
    mass, stiffness = block(matrices.M, "base"), block(matrices.K, "base")
    return {"periods": 2 * np.pi * np.sqrt(mass / stiffness), "amplitudes": mass**-0.5}


def fixed(model, engine):
    return osmodel.isolation.fixed_base(model).run("modes", engine=engine)


def lateral(plane, model, engine):
    return osmodel.methods.lateral_stiffness(model, plane, engine=engine).to_numpy()
