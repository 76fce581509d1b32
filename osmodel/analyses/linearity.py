"""Where the answer of a linear method lies beyond what the model's own parts allow."""

import numpy as np

from osmodel.errors import warn
from osmodel.mesh.nonlinear import named
from osmodel.model.bearings import Elastomeric
from osmodel.results.seismic import SeismicResult

AMPLITUDE_MISMATCH = 0.2
"""A secant stiffness taken this far from the displacement found is that of another bearing."""


def doubt_linearity(result: SeismicResult) -> None:
    """Warn of each thing that the linearised building leaves out, and that this result calls upon."""
    mesh, columns, name = result._mesh, result._figures.columns, f"Analysis {result.analysis.name!r}"
    if struck := _struck(result):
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
    if left_elastic := [member for member in mesh.members if member.section.yielding]:
        warn(
            f"{name} takes members that can yield as elastic, as {named(left_elastic)}. Their forces are not "
            "held to their strength."
        )


def doubt_amplitude(result: SeismicResult) -> None:
    """Warn where nonlinear bearings move far more, or less, than the amplitude at which they were linearised."""
    mesh, assumed = result._mesh, result.analysis.displacement
    nonlinear = [not isinstance(device.value, Elastomeric) for device in mesh.isolators]
    # Reduced displacements are not the bearings' own, which is warned of by itself.
    if not any(nonlinear) or result.analysis.reduction or result.analysis.ductility:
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


def _struck(result: SeismicResult) -> tuple[float, str, float] | None:
    """Return the travel towards the stop that is passed furthest, its name and its clearance."""
    mesh, passed = result._mesh, []
    travels = result._reduce(result._response.device_deformation[mesh.among_devices("stops")])
    for stop, travel in zip(mesh.stops, travels, strict=True):
        towards = float(np.hypot(*travel[:2]) if stop.value.radial else travel[0])
        # A hold-down is reached only once its bearing has lifted, which is warned of by itself.
        if stop.value.type != "restrainer" and towards > stop.value.clearance:
            passed.append((towards, stop.name, stop.value.clearance))
    return max(passed, key=lambda found: found[0] - found[2], default=None)
