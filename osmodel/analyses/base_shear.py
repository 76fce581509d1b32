"""The period, the seismic coefficient and the base shear of the equivalent static method."""

import math

import numpy as np
from scipy.linalg import eigh

from osmodel.analyses.directions import importance
from osmodel.analyses.linear import LinearBuilding, acting, distribution
from osmodel.analyses.modal import REPEATED
from osmodel.codes.cirsoc103_1991 import Cirsoc103_1991
from osmodel.codes.damping import REFERENCE_DAMPING
from osmodel.codes.spectrum import Spectrum, TableSpectrum
from osmodel.errors import warn
from osmodel.model.analyses.equivalent_static import EquivalentStatic
from osmodel.model.analyses.seismic import along
from osmodel.model.spectra import RecordSpectrum

LONGEST_PERIOD = 2.0
"""In s. Beyond it higher modes govern the upper storeys, and no spectrum is still rising to its plateau."""


def base_shear(building: LinearBuilding, analysis: EquivalentStatic, axis: int) -> dict[str, float]:
    """Return the base shear along an axis, after the figures that lead to it."""
    mesh = building.mesh
    weight = mesh.carried_by(0) * mesh.model.units.gravity
    steps = dict.fromkeys(("period", "sa", "importance", "reduction"), math.nan)
    if analysis.base_shear:
        coefficient = along(analysis.base_shear, axis) / weight
    elif analysis.coefficient:
        coefficient = along(analysis.coefficient, axis)
    else:
        steps = _from_spectrum(building, analysis, axis)
        coefficient = steps["importance"] * steps["sa"] / steps["reduction"]
        coefficient = max(coefficient, along(analysis.least_coefficient or 0.0, axis))
    if analysis.coefficient and coefficient > 2:
        warn(
            f"Analysis {analysis.name!r} has a 'coefficient' of {coefficient:g}. Check that it is no "
            "percentage."
        )
    return steps | {"coefficient": coefficient, "weight": weight, "base_shear": coefficient * weight}


def _from_spectrum(building: LinearBuilding, analysis: EquivalentStatic, axis: int) -> dict[str, float]:
    model, period = building.mesh.model, _period(building, analysis, axis)
    spectrum, read_at = model.spectra[analysis.spectrum or ""], period
    if period > LONGEST_PERIOD:
        warn(
            f"Analysis {analysis.name!r} has a period of {period:.3g} s, at which the static method misses "
            "the higher modes. Check your code's limits on it, and its least coefficient."
        )
    if isinstance(spectrum, RecordSpectrum):
        in_metres = spectrum.pseudo_acceleration(np.array([period]), np.array([REFERENCE_DAMPING]))[0]
        sa = in_metres / (model.units.gravity * model.units.metres)
    else:
        if getattr(spectrum, "ramp", False) and not analysis.ramp:
            # The codes whose ramp is optional do not allow it for a static base shear.
            spectrum = spectrum.replace(ramp=False)
        read_at = _read_at(spectrum, analysis, period)
        sa = spectrum(read_at)
    reduction = along(analysis.reduction or 1.0, axis)
    if analysis.ductility:
        assert isinstance(spectrum, Cirsoc103_1991)
        reduction = float(spectrum.reduction(read_at, ductility=along(analysis.ductility, axis)))
    factor = importance(analysis, spectrum)
    return {"period": period, "sa": float(sa), "importance": factor, "reduction": reduction}


def _read_at(spectrum: Spectrum, analysis: EquivalentStatic, period: float) -> float:
    """Return the period itself, or on request the longer one at which the spectrum peaks."""
    if analysis.ramp or (analysis.ramp is None and analysis.ductility) or period >= LONGEST_PERIOD:
        return period
    listed = spectrum.periods if isinstance(spectrum, TableSpectrum) else ()
    longer = np.r_[np.geomspace(period, LONGEST_PERIOD, 2000), [at for at in listed if at > period]]
    ordinates = spectrum(longer)
    if analysis.ramp is False:
        return float(longer[ordinates.argmax()])
    if ordinates[0] < 0.99 * ordinates.max():
        warn(
            f"Analysis {analysis.name!r} reads {ordinates[0]:.3g} g at {period:.3g} s, on the way up to "
            f"{ordinates.max():.3g} g. A building that cracks or yields climbs that slope. Set ramp = "
            "false for the plateau, or true to keep this ordinate."
        )
    return period


def _period(building: LinearBuilding, analysis: EquivalentStatic, axis: int) -> float:
    mesh, rule = building.mesh, analysis.period
    if not isinstance(rule, str):
        return along(rule, axis)
    if rule == "empirical":
        return Cirsoc103_1991.empirical_period(mesh.floors[-1].z * mesh.model.units.metres)
    masses = np.array([floor.mass for floor in mesh.floors])
    if rule == "modal":
        omega, shares = building.modes.circular_frequencies, (masses @ building.shapes[:, axis]) ** 2
        # Modes of one period share their mass in any way that the eigensolver likes.
        alike = np.abs(omega / omega[:, None] - 1) < REPEATED
        return math.tau / omega[np.argmax(alike @ shares)]
    if rule == "rayleigh":
        forces = distribution(mesh, analysis.exponent)
        sway = building.untwisted(acting(forces, axis))[:, axis, 0]
        return math.tau * math.sqrt(masses @ sway**2 / (forces @ sway))
    unit = np.concatenate([acting(row, axis) for row in np.eye(len(masses))], axis=-1)
    flexibility = building.untwisted(unit)[:, axis]
    return math.tau * math.sqrt(eigh(flexibility, np.diag(1 / masses), eigvals_only=True)[-1])
