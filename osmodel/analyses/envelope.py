"""Envelopes of gravity plus earthquake."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from osmodel.analyses import static
from osmodel.analyses.directions import greatest
from osmodel.analyses.linearity import forget_missed_stops, furthest_missed
from osmodel.analyses.run import Runner
from osmodel.analyses.tributary import bearing_table
from osmodel.arrays import Floats
from osmodel.errors import UnsupportedError, warn
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.nonlinear import has_nonlinear_members
from osmodel.model.analyses.envelope import Combination, Envelope
from osmodel.model.analyses.static import Static
from osmodel.results.envelope import EnvelopeResult
from osmodel.results.quantities import Figures, Key
from osmodel.results.result import ResponseResult


def analyse(runner: Runner, analysis: Envelope) -> EnvelopeResult:
    mesh, combinations = runner.mesh, analysis.combinations
    if has_nonlinear_members(mesh):
        raise UnsupportedError(
            f"Analysis {analysis.name!r} adds gravity to the earthquake, which does not hold for members with "
            "'fibres', 'hinges' or 'p_delta'. Give it a copy of the model with elastic members."
        )
    earthquakes = [runner.run(mesh.model.analysis(name)) for name in analysis._earthquakes]
    gravity = [static.analyse(runner, _gravity(mesh, one)) for one in combinations]
    if mesh.model.vertical:
        standing = static.analyse(runner, Static())._figures
        gravity = [replace(one, _figures=_less(one._figures, standing)) for one in gravity]
    pairs = [
        _together(weight._figures, one.earthquake, earthquake._figures)
        for one, weight in zip(combinations, gravity, strict=True)
        for earthquake in earthquakes
    ]
    found = greatest(pairs)
    if mesh.isolators:
        found.columns.update(_bearing_loads(mesh, analysis, earthquakes))
    forget_missed_stops(mesh, found)
    if missed := furthest_missed(mesh, found):
        warn(
            f"Analysis {analysis.name!r} moves {missed[0]:.4g} towards {missed[1]!r}, whose clearance is "
            f"{missed[2]:g}, but its earthquake gives no force there. Run a history at that scale and in "
            "that sense, or widen the gap."
        )
    return EnvelopeResult(
        **runner.about(analysis), _figures=found, _gravity=tuple(gravity), _earthquakes=tuple(earthquakes)
    )


def _gravity(mesh: Mesh, one: Combination) -> Static:
    """Return a combination without its earthquake. Springs and matrices alone feel no weight."""
    unloaded = Static(fx=(0.0,) * len(mesh.floors))
    return unloaded.replace(dead=one.dead, live=one.live) if mesh.members else unloaded


def _less(loaded: Figures, standing: Figures) -> Figures:
    """Take away the seismic weight, which under vertical behaviour acts beside any other load."""
    columns: dict[Key, Floats] = {
        key: values - standing.columns[key] for key, values in loaded.columns.items()
    }
    return Figures(columns, partial(np.subtract, loaded.members, standing.members))


def _together(gravity: Figures, factor: float, earthquake: Figures) -> Figures:
    """Return the magnitudes where the earthquake adds to gravity. Torsion ratios stay as they are."""
    columns = {
        key: values
        if key[1].startswith("torsion_ratio")
        else np.abs(gravity.columns[key]) + factor * np.abs(values)
        for key, values in earthquake.columns.items()
        if key in gravity.columns
    }
    members = partial(_members_together, gravity, factor, earthquake)
    return Figures(columns, members, travel=factor * earthquake.travel)


def _members_together(gravity: Figures, factor: float, earthquake: Figures) -> Floats:
    return np.abs(gravity.members) + factor * np.abs(earthquake.members)


def _bearing_loads(
    mesh: Mesh, analysis: Envelope, earthquakes: Sequence[ResponseResult]
) -> dict[Key, Floats]:
    """Return the range of the factored tributary loads, widened by the earthquake's change in each."""
    table, ends = bearing_table(mesh), [("isolators", "axial_min"), ("isolators", "axial_max")]
    # Only a linear method can change the loads here, and its range is even about the load at rest.
    least, most = (np.array([one._figures.columns[end] for one in earthquakes]) for end in ends)
    change = (most - least).max(axis=0) / 2
    if not (change > 1e-6 * table["analysis_load"].abs()).any():
        warn(
            f"Analysis {analysis.name!r}: the bearings' axial loads are those of gravity alone, since the "
            "isolation level of this model does not rock. They leave out overturning."
        )

    def load(one: Combination, sign: int) -> Floats:
        return (
            one.dead * table["dead"] + one.live * table["live"]
        ).to_numpy() + sign * one.earthquake * change

    loads = [load(one, sign) for one in analysis.combinations for sign in (-1, 1)]
    return {ends[0]: np.min(loads, axis=0), ends[1]: np.max(loads, axis=0)}
