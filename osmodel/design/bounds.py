"""Lower- and upper-bound bearings from the nominal ones."""

from typing import Any, Literal

from osmodel.design.kinds import Bearing, covered
from osmodel.design.sheet import Sheet
from osmodel.errors import InputError, ModelError, suggest
from osmodel.model.bearings import Elastomeric, LeadRubber
from osmodel.model.design.bearings import AnyBounds, Bounds, Causes
from osmodel.model.model import Model
from osmodel.model.sliders import Friction, FrictionPendulum

BOUNDS = ("lower", "upper")
Pair = tuple[float, float]

_UNCHANGED = (1.0, 1.0)
# E.031, Tables 2 and 3: the ranges of strength and of stiffness. A pendulum is taken as unlubricated.
_CLASSES: dict[str, dict[str, tuple[Pair, Pair]]] = {
    "class I": {
        "friction_pendulum": ((0.8, 1.6), _UNCHANGED),
        "elastomeric": (_UNCHANGED, (0.8, 1.3)),
        "lead_rubber": ((0.8, 1.5), (0.8, 1.3)),
        "high_damping": ((0.8, 1.7), (0.8, 2.0)),
    },
    "class II": {
        "friction_pendulum": ((0.6, 2.1), _UNCHANGED),
        "elastomeric": (_UNCHANGED, (0.8, 1.8)),
        "lead_rubber": ((0.8, 1.8), (0.8, 1.8)),
        "high_damping": ((0.8, 1.8), (0.8, 2.2)),
    },
}


def ranges(kind: str, bounds: AnyBounds) -> tuple[Pair, Pair]:
    """Return the least and the greatest factor on the strength, and on the stiffness, of a bearing."""
    if not isinstance(bounds, Bounds):
        if bounds not in (known := (*_CLASSES, "nominal")):
            raise InputError(f"The bounds {bounds!r} are not known. {suggest(bounds, known)}")
        return (_UNCHANGED, _UNCHANGED) if bounds == "nominal" else _CLASSES[bounds][kind]
    given = _UNCHANGED if kind == "friction_pendulum" else bounds.stiffness
    if given is None:
        raise ModelError("design.bounds.stiffness: is missing. Rubber varies too: give [least, greatest].")
    strength, stiffness = (it._combined if isinstance(it, Causes) else it for it in (bounds.strength, given))
    return _UNCHANGED if kind == "elastomeric" else strength, stiffness


def _at_bound(bearing: Bearing, bounds: AnyBounds, bound: str) -> Bearing:
    """Return a bearing at its "lower" or "upper" bound."""
    strength, stiffness = (pair[BOUNDS.index(bound)] for pair in ranges(bearing.type, bounds))
    if isinstance(bearing, FrictionPendulum):
        given = bearing.friction
        if isinstance(given, Friction):
            return bearing.replace(
                friction=given.replace(slow=strength * given.slow, fast=strength * given.fast)
            )
        return bearing.replace(friction=strength * given)
    if isinstance(bearing, Elastomeric):
        return bearing.replace(stiffness=stiffness * bearing.k)
    kept = bearing.model_fields_set & set(LeadRubber.model_fields) - {"type", "lead_yield_stress"}
    loop: dict[str, Any] = {
        "strength": strength * bearing.q_d,
        "post_yield_stiffness": stiffness * bearing.k_d,
    }
    return LeadRubber(**{key: getattr(bearing, key) for key in kept} | loop)


def at_each_bound(bearings: dict[str, Bearing], bounds: AnyBounds) -> dict[str, dict[str, Bearing]]:
    """Return the bearings as "nominal", and at their "lower" and their "upper" bound."""
    return {"nominal": bearings} | {
        bound: {name: _at_bound(bearing, bounds, bound) for name, bearing in bearings.items()}
        for bound in BOUNDS
    }


def bounded(model: Model, bound: Literal["lower", "upper"], *, bounds: AnyBounds | None = None) -> Model:
    """Return a model with every bearing at one bound of its properties. `bounds` defaults to its design's."""
    if bound not in BOUNDS:
        raise InputError(f"There is no bound {bound!r}. {suggest(bound, BOUNDS)}")
    if bounds is None:
        if model.design is None:
            raise InputError('The model has no design. Give `bounds`: "class I", "class II" or Bounds(...).')
        bounds = model.design.bounds
    bearings = {
        name: _at_bound(covered(bearing, f"bearings.{name}"), bounds, bound)
        for name, bearing in model.bearings.items()
    }
    return model.replace(bearings=bearings, design=None)


def write_bounds(sheet: Sheet, bearings: dict[str, Bearing], bounds: AnyBounds) -> None:
    """Write down the factors of each bearing."""
    factors = [
        [*strength, *stiffness] for strength, stiffness in (ranges(b.type, bounds) for b in bearings.values())
    ]
    columns = dict(zip(("λ_Qmin", "λ_Qmax", "λ_kmin", "λ_kmax"), zip(*factors, strict=True), strict=True))
    sheet.table("factors", {"name": bearings} | columns)
    varied = any(factor != 1 for row in factors for factor in row)
    sheet.require("limit.bounds", varied or (None if sheet.code == "FEMA 450" else False))
    if sheet.code == "E.031":
        narrowest = [ranges(bearing.type, "class I") for bearing in bearings.values()]
        wide = [
            own[0] <= least[0] and own[1] >= least[1]
            for bearing, pairs in zip(bearings.values(), narrowest, strict=True)
            for own, least in zip(ranges(bearing.type, bounds), pairs, strict=True)
        ]
        sheet.require("limit.class", all(wide))
