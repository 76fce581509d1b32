"""The designs of chapter 10's bridge. Their forces are in kN, ten to the book's tonne."""

import osmodel
from osmodel import design


def _with(model, pier=None, **keys):
    piers = model.design.piers.replace(**pier or {})
    return design.calculate(model.replace(design=model.design.replace(piers=piers, **keys)))


def one_pier(model):
    return design.calculate(model)


def whole_bridge(model):
    return _with(model, spans=(15, 15, 15, 15), abutments=design.Abutments())


def skewed(model):
    """Two columns, so proportioned that they yield at 0.04 m in their plane and 0.08 m out of it."""
    result = _with(model, {"columns": 2, "height": 8.174316, "cap_height": 0.2772, "skew": 30})
    return [result.table("supports", way)["D_yp"][0] for way in ("transverse", "longitudinal")]


def with_cap(model):
    """The pier with 3.66 tonf·s²/m of its mass at its top, under bearings that reach 57.5 tonf."""
    cap = 36.6 * model.units.gravity
    needed = one_pier(model).value("V_eq", "transverse")
    return _with(model, {"cap_weight": cap}, deck_dead_load=(2560 - cap) / 15, overstrength=575 / needed)


def bearing_shears(result, engine):
    """In the designed model, with the design's whole shear across its deck, in tonf."""
    push = osmodel.Static(fy=[0, result.value("V_eq", "transverse")])
    return result.model.run(push, engine=engine).isolators.shear.to_numpy() / 10
