"""Chapter 2: one storey on a base slab."""

import numpy as np

import osmodel
from osmodel import isolation

SAMPLED_RATIOS = [0.1, 0.19, 0.5, 1.0, 1.3, 2.0, 3.0]
SAMPLED_PERIODS = [0.1, 0.25, 0.5, 1.0, 2.0, 3.0]


def size():
    sizing = isolation.RubberSizing(
        period=2, pressure=120, shear_modulus=5.72, inner_diameter=10, damping_ratio=0
    )
    units = osmodel.Units(force="kgf", length="cm", g=980)
    return sizing.bearing(units=units, dead=2000, live=800, live_fraction=0.25, diameter=30, height=160)


def as_printed(model):
    """Return the portal with the stiffness that the book's program finds for it."""
    return model.replace(planes=[osmodel.Springs(name="portal", stiffness=[756.0397])])


def relative_shapes(model, engine):
    """Return a row a mode: the base, and the storey over it, with the book's sign."""
    base, top = model.run("modes", engine=engine).shapes.to_numpy()
    return np.column_stack([base, top - base]) * -np.sign(base)[:, None]


def theory(model):
    return isolation.TwoFreedomSystem.from_model(model)


def participation(model, engine):
    modes = model.run("modes", engine=engine)
    return modes.participation["x"] * modes.shapes.iloc[0]


def steady(model, engine):
    """Return the base's and the storey's amplitudes from an engine's matrices, where ωs is 1."""
    found = isolation.relative_matrices(model, engine=engine)
    mass, damping, stiffness = found.M.to_numpy(), found.C.to_numpy(), found.K.to_numpy()
    rows = [
        np.linalg.solve(stiffness - r**2 * mass + 1j * r * damping, r**2 * mass[0]) for r in SAMPLED_RATIOS
    ]
    return np.abs(rows).T


def resonances(part, theory):
    curve = theory.amplification(np.arange(1, 301) / 100).to_pandas()[part, "first_order"]
    return curve.index[(curve > curve.shift(1)) & (curve > curve.shift(-1))]


def ground():
    return osmodel.read_record("osmodel:elcentro-270").component().scaled(9.8 / 9.80665)


def spectra(isolation_period, load, ground):
    system = isolation.TwoFreedomSystem(
        mass_ratio=1 / 1.1, isolation_period=isolation_period, fixed_period=1, isolation_damping=0.15
    )
    return system.spectra(ground, SAMPLED_PERIODS, interpolation=load).to_pandas()["displacement"]


def shaken(model, ground, engine):
    """Return the storey's and the bearing's peaks on an engine, at each of the periods."""
    peaks = []
    for period in SAMPLED_PERIODS:
        storey = osmodel.Springs(name="storey", stiffness=[(2 * np.pi / period) ** 2])
        result = model.replace(planes=[storey]).run(osmodel.History(x=ground), engine=engine)
        peaks.append((3 * result.levels.drift_x["1"], result.levels.ux["base"]))
    return np.transpose(peaks)
