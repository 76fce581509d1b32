"""Chapter 5: centres, the normalised storey, and that storey on bearings."""

import numpy as np

import osmodel
from osmodel import isolation

EDGES = ["flexible_edge", "center", "stiff_edge"]
ECCENTRICITIES = [0.1, 0.2, 0.3, 0.4, 0.5]


def centres(model, engine):
    return osmodel.methods.centers(model, engine=engine).iloc[0]


def frames(names, model, engine):
    return [osmodel.methods.lateral_stiffness(model, name, engine=engine).iloc[0, 0] for name in names]


def el_centro(records):
    return osmodel.read_record(records["elcentro_NS_full.dat"], units="g").component()


def newhall(records):
    return osmodel.read_record(records["RSN1044_NORTHR_NWH360.AT2"]).component().scaled(9.8 / 9.80665)


def flexible():
    return isolation.TorsionalStorey(period=1, eccentricity=0, frequency_ratio=0.8, aspect=0.5)


def coupled_periods(flexible, engine):
    """Return the two periods with twist in them. That along X stays at 1 s, between the two."""
    models = (flexible.replace(eccentricity=offset).model() for offset in ECCENTRICITIES)
    return [model.run(osmodel.Modal(), engine=engine).periods[[0, 2]] for model in models]


def swept(flexible, el_centro, engine):
    storeys = (flexible.replace(eccentricity=offset) for offset in ECCENTRICITIES)
    return np.array([storey.response(el_centro, engine=engine).summary.loc["storey"] for storey in storeys])


def curves(flexible, el_centro):
    return flexible.curves(el_centro, eccentricities=ECCENTRICITIES).to_pandas()


def stiff():
    return isolation.TorsionalStorey(period=0.22, eccentricity=0.2, frequency_ratio=1.4, aspect=0.5)


def isolated(stiff, base_eccentricity, base_frequency_ratio):
    base = isolation.TorsionalBase(
        period=2, eccentricity=base_eccentricity, frequency_ratio=base_frequency_ratio, mass_ratio=1 / 1.1
    )
    return stiff.replace(base=base)


def on_fixed_base(stiff, newhall, engine):
    return stiff.response(newhall, engine=engine)


def coupled(isolated, newhall, engine):
    return isolated.response(newhall, engine=engine)


def quasi_static(isolated, newhall):
    return isolated.response(newhall, method="quasi_static")


def late_ratio(response):
    peaks = response.series()["storey"].loc[8:].abs().max()
    return peaks["flexible_edge"] / peaks["stiff_edge"]
