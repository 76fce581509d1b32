"""What the isolation methods ask of a model and of an analysis."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from osmodel.analyses.excitation import read_components
from osmodel.errors import InputError, UnsupportedError, suggest, warn
from osmodel.files import PathLike
from osmodel.mesh.mesh import Mesh
from osmodel.model.analyses import Analysis
from osmodel.model.analyses.history import History
from osmodel.model.analyses.spectral import Spectral
from osmodel.model.bearings import Elastomeric
from osmodel.model.dampers import ViscousDamper
from osmodel.model.model import Model, require_model
from osmodel.model.motion import Motion
from osmodel.motions.record import Component, Record
from osmodel.results.tolerances import is_linear

STILL = 1e-6
"""A quantity below this share of the largest of its kind is round-off, across the direction of shaking."""
PERIOD_RATIO_LIMIT = 0.4
"""Of the fixed-base over the isolation period, for a base to move as under a rigid body (Aguiar, 4.6)."""

_OF_AN_ELASTIC_SPECTRUM = {"type", "name", "spectrum", "direction", "importance", "combination"}
_OF_AN_ELASTIC_SPECTRUM |= {"modes", "displacement", "damping_rule", "damping_modes"}

AnyComponent = Component | Record | Motion | PathLike
"""One component: itself, or a record, a motion or a file that holds no other."""

_Word = TypeVar("_Word", bound=str)


def one_of(key: str, word: object, known: Sequence[_Word]) -> _Word:
    """Return the known word that was given, or refuse it."""
    for name in known:
        if name == word:
            return name
    raise InputError(f"{key} cannot be {word!r:.60} here. {suggest(word, known)}")


def read_component(component: AnyComponent) -> Component:
    """Return one component from anything that a history takes along an axis."""
    if isinstance(component, Component):
        return component
    return read_components(History._parse({"x": component}, "component"))["x"]


def require_isolated(model: Model) -> None:
    """Refuse a model without isolators."""
    require_model(model)
    if not model.isolators:
        raise UnsupportedError("The model has no isolators. Add [[isolators]] below one of its levels.")


def shaking(model: Model, analysis: "str | Analysis | None") -> Analysis:
    """Return the analysis that is named; or else the first under a record, or the first under a spectrum."""
    if analysis is None:
        records = [one for one in model.analyses if isinstance(one, History) and (one.x or one.y)]
        spectra = [one for one in model.analyses if isinstance(one, Spectral)]
        found: list[Analysis] = [*records, *spectra]
        analysis = next(iter(found), None)
    return model.analysis(analysis)


def is_plain(mesh: Mesh) -> bool:
    """Return whether the matrices hold the whole model. A dashpot on a flexible brace does not fit them."""
    braced = any(isinstance(d.value, ViscousDamper) and d.value.stiffness for d in mesh.dampers)
    return is_linear(mesh) and not braced


def ground_shaking(model: Model, analysis: "str | Analysis | None") -> History | Spectral:
    """Return an analysis in which the ground alone moves the building, with no design factors."""
    chosen = shaking(model, analysis)
    if isinstance(chosen, History) and not (chosen.forces or chosen.initial):
        return chosen
    if not isinstance(chosen, Spectral):
        raise UnsupportedError(
            f"Analysis {chosen.name!r} is not ground shaking from rest. Name a spectrum analysis, or a "
            "history with no 'forces' or 'initial'."
        )
    if chosen.direction not in ("x", "y"):
        raise UnsupportedError(f'Analysis {chosen.name!r} must have one direction here. Give "x" or "y".')
    for key, value in chosen:
        if key not in _OF_AN_ELASTIC_SPECTRUM and value != Spectral.model_fields[key].default:
            raise UnsupportedError(
                f"Analysis {chosen.name!r} has {key!r}, but only the elastic response is found here. "
                "Give it a copy without that key."
            )
    return chosen


def warn_of_missing_damping(mesh: Mesh, displacement: float | None) -> None:
    """Warn of devices whose losses the linearised matrices do not hold."""
    if displacement is None and not all(isinstance(d.value, Elastomeric) for d in mesh.isolators):
        warn(
            "Nonlinear bearings count with their post-yield stiffness and no damping. Give the "
            "'displacement' at which to take their secant stiffness and equivalent damping."
        )
    if not is_plain(replace(mesh, isolators=())):
        warn(
            "Only plain springs and dashpots have matrices, so these modes misjudge the other devices. "
            "Run a history."
        )
