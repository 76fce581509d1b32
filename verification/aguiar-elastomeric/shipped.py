"""Each method on the El Centro record that comes with osmodel."""

import numpy as np

import osmodel
from osmodel import isolation

RECORD = "osmodel:elcentro-180"


def picked(peaks):
    return [
        peaks["ux", "base"],
        peaks["uy", "base"],
        peaks["rz", "base"],
        peaks["ux", "2"],
        peaks["uy", "2"],
        peaks["rz", "2"],
    ]


def by_method(method, model):
    return picked(isolation.simplified_response(model, "quake", method=method, substeps=10).peaks)


def by_engine(model, engine):
    return picked(
        isolation.compare_methods(model, "quake", methods=["pan_kelly"], engine=engine).peaks[engine]
    )


def true_modes(model, engine):
    return isolation.complex_modes(model, engine=engine).to_pandas()


def both(model, engine):
    return isolation.against_fixed(model, "quake", engine=engine).peaks


def sized(model):
    sizing = isolation.RubberSizing(
        period=2.5, pressure=8000, shear_modulus=500, damping_ratio=0.1, displacement=0.2
    )
    block = osmodel.Level(name="base", elevation=0, weight=8000, center=(6, 4), size=(12, 8))
    return sizing.applied_to(model.replace(levels=[block], planes=[]))


def normalised():
    base = isolation.TorsionalBase(period=2.5, eccentricity=0.1, frequency_ratio=1.1, cross_eccentricity=0.05)
    return isolation.TorsionalStorey(
        period=0.4,
        eccentricity=0.15,
        frequency_ratio=1.2,
        aspect=0.6,
        cross_eccentricity=-0.1,
        cross_frequency_ratio=1.3,
        base=base,
    )


def twisted(normalised, engine):
    return normalised.response(RECORD, engine=engine).summary


def balanced(level, model):
    along_y = osmodel.History(name="quake", y=RECORD, duration=20)
    return isolation.torsional_balance(model.replace(analyses=[along_y]), level=level).model


def balanced_block(model):
    """Return a rigid block whose mass is 1 m from the middle of its four bearings, once it is balanced."""
    block = osmodel.Level(name="base", elevation=0, mass=300, center=(7, 4), inertia=5200)
    alike = dict.fromkeys(model.bearings, model.bearings["soft"])
    return balanced("base", model.replace(levels=[block], planes=[], bearings=alike))


def balanced_roof(model):
    return balanced("2", model)


def edge_ratio(balanced_roof, engine):
    """Return the ratio of the roof's peaks over the base, at the two outer planes along Y."""
    planes = balanced_roof.run("quake", engine=engine).series("planes")["displacement"]
    first, second = (np.abs(planes[name]["2"] - planes[name]["base"]).max() for name in ("A", "B"))
    return first / second
