"""Where the answer of a linear method lies beyond what the model's own parts allow."""

import numpy as np

from osmodel.errors import warn
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.nonlinear import named
from osmodel.model.bearings import Elastomeric
from osmodel.results.quantities import Figures
from osmodel.results.seismic import SeismicResult

AMPLITUDE_MISMATCH = 0.2
"""A secant stiffness taken this far from the displacement found is that of another bearing."""


def doubt_linearity(result: SeismicResult) -> None:
    """Warn of each thing that the linearised building leaves out, and that this result calls upon."""
    mesh, columns, name = result._mesh, result._figures.columns, f"Analysis {result.analysis.name!r}"
    if struck := furthest_missed(mesh, result._figures):
        warn(
            f"{name} leaves out the stops, but moves {struck[0]:.4g} towards {struck[1]!r}, whose clearance is "
            f"{struck[2]:g}. It reports no force there, and misses the blow. Run a history, or widen the gap."
        )
    if mesh.model.vertical and (columns["isolators", "axial_min"] < 0).any():
        pulled = mesh.isolators[columns["isolators", "axial_min"].argmin()]
        warn(
            f"{name} puts {pulled.name} ({pulled.label!r}) in tension, and takes it as holding. "
            "Run a history to see it lift."
        )
    if mesh.yielding and (ductility := np.nanmax(columns["planes", "ductility"])) > 1:
        warn(
            f"{name} takes every storey as elastic, but one drifts {ductility:.3g} times as far as it takes "
            "to yield. Its shear is not held to its 'yield_force'. Run a history."
        )
    elif mesh.yielding and (share := _share_of_strength(result)) > 1:
        warn(
            f"{name} takes every storey as elastic, but one carries {share:.3g} times its 'yield_force'. "
            "Its drift and its ductility were not scaled up with that shear."
        )
    if left_elastic := [member for member in mesh.members if member.section.yielding]:
        warn(
            f"{name} takes members that can yield as elastic, as {named(left_elastic)}. Their forces are not "
            "held to their strength."
        )


def doubt_amplitude(result: SeismicResult) -> None:
    """Warn where nonlinear bearings move far more, or less, than the amplitude at which they were linearised."""
    mesh, assumed = result._mesh, result.analysis.displacement
    nonlinear = [not isinstance(device.value, Elastomeric) for device in mesh.isolators]
    if not any(nonlinear):
        return
    moved, *along = (
        result._figures.columns["isolators", key][nonlinear] for key in ("displacement", "ux", "uy")
    )
    if (
        not np.max(along, axis=0).min() / (1 + AMPLITUDE_MISMATCH)
        <= assumed
        <= moved.max() * (1 + AMPLITUDE_MISMATCH)
    ):
        warn(
            f"Analysis {result.analysis.name!r} takes its bearings' stiffness and damping at a 'displacement' "
            f"of {assumed:g}, but they move {moved.mean():.4g}. Repeat it with that, until the two agree."
        )


def forget_missed_stops(mesh: Mesh, figures: Figures) -> None:
    """Make the force and the penetration unknown at each stop that is reached, yet was given no force."""
    if not mesh.stops:
        return
    columns = figures.columns
    holds_down = np.array([stop.value.type == "restrainer" for stop in mesh.stops])
    passed = figures.travel > [stop.value.clearance for stop in mesh.stops]
    reached = np.where(holds_down, (columns["isolators", "axial_min"] < 0).any(), passed)
    missed = reached & (columns["stops", "force"] == 0)
    columns["stops", "force"][missed] = columns["stops", "penetration"][missed] = np.nan


def furthest_missed(mesh: Mesh, figures: Figures) -> tuple[float, str, float] | None:
    """Return the travel towards the forgotten stop that is passed furthest, its name and its clearance."""
    forces = figures.columns.get(("stops", "force"), ())
    missed = [
        (float(travel), stop.name, stop.value.clearance)
        for stop, travel, force in zip(mesh.stops, figures.travel, forces, strict=True)
        # A hold-down is reached only once its bearing has lifted, which is warned of by itself.
        if np.isnan(force) and travel > stop.value.clearance and stop.value.type != "restrainer"
    ]
    return max(missed, key=lambda found: found[0] - found[2], default=None)


def _share_of_strength(result: SeismicResult) -> float:
    """Return the greatest shear over its yield force, among the storeys that have one."""
    mesh = result._mesh
    shears = result._reduce(result._response.device_force[mesh.among_devices("yielding"), 0])
    return float(np.max(shears / [storey.value.yield_force for storey in mesh.yielding]))
