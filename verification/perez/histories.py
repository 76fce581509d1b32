"""A planar building's history, on an engine and from its matrices, in the same form."""

import numpy as np

from osmodel import dynamics


def ground(analysis, model):
    """The record of an analysis, in the model's units."""
    return model.analysis(analysis).x.read().acceleration / model.units.metres


def solved(analysis, method, model, engine, substeps=1):
    """One of the model's histories on an engine, by a method of the book."""
    result = model.run(model.analysis(analysis).replace(method=method, substeps=substeps), engine=engine)
    levels = result.series("levels")
    shears = result.series("planes")["shear"].to_numpy()
    absolute = levels["ax"].to_numpy()
    histories = {
        "displacement": levels["ux"].to_numpy(),
        "velocity": levels["vx"].to_numpy(),
        "acceleration": absolute - result.series("ground")[["ax"]].to_numpy(),
        "absolute_acceleration": absolute,
        "spring_force": -np.diff(shears, append=0, axis=1),
    }
    return dynamics.Response(time=result.time, **{name: each.squeeze() for name, each in histories.items()})


def oscillator(model):
    """A model of one level and one spring."""
    (level,), (spring,) = model.levels, model.planes
    return dynamics.Oscillator(mass=level.mass, stiffness=spring.stiffness[0], damping=model.damping.ratio)


def stepped(analysis, method, model):
    """The oscillator's history, step by step."""
    return oscillator(model).history(dt=0.01, ground=ground(analysis, model), method=method)


def peaks(response, column):
    """The "peak" or its "time", for the displacement, the velocity and the total acceleration."""
    return response.peaks.loc[["displacement", "velocity", "absolute_acceleration"], column]


def with_period(period, model):
    """A model of one level, with the mass that gives it a period."""
    stiffness = model.run("modal", engine="statespace").K.iloc[0, 0]
    return model.replace(levels=[model.levels[0].replace(mass=stiffness * (period / (2 * np.pi)) ** 2)])
