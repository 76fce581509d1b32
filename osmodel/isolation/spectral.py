"""The modal-spectral method: the modes of the rigid body on its bearings, and a static superstructure."""

from functools import partial

import numpy as np
from scipy.linalg import block_diag

from osmodel.analyses.spectrum import combine, der_kiureghian, elastic_ordinates
from osmodel.arrays import Floats
from osmodel.codes.damping import REFERENCE_DAMPING, DampingRule, damping_factor
from osmodel.dynamics import natural_modes
from osmodel.errors import UnsupportedError
from osmodel.isolation.gauges import Movement
from osmodel.isolation.stepping import Split
from osmodel.model.analyses.spectral import Spectral
from osmodel.model.model import Model
from osmodel.model.motion import Motion
from osmodel.model.spectra import RecordSpectrum
from osmodel.results.response import Excitation


def modal_spectral(
    split: Split, model: Model, analysis: Spectral | Excitation, rule: DampingRule | None
) -> tuple[Movement, dict[str, Floats]]:
    """Return the motion in each mode, and the modes' own figures. Two components combine by SRSS."""
    modes = natural_modes(split.mass.base, split.stiffness.base)
    omega, periods, g = modes.circular_frequencies, modes.periods, model.units.gravity
    damping = np.maximum(modes.damping_ratios(split.damping.base), 0.0)
    if isinstance(analysis, Spectral):
        if analysis.modes and analysis.modes < len(omega):
            raise UnsupportedError(
                f"Analysis {analysis.name!r} has modes = {analysis.modes}, but the modal-spectral method "
                f"combines all {len(omega)} of the rigid body. Give it a copy without that key."
            )
        ordinates = {str(analysis.direction): elastic_ordinates(model, analysis, periods, damping)}
    else:
        ordinates = {
            way: _of_record(ground, analysis.dt, periods, damping, rule) / g
            for way, ground in zip("xyz", analysis.ground, strict=True)
            if ground.any()
        }
    factors = dict(zip("xyz", split.influence.T @ split.mass.base @ modes.shapes, strict=True))
    q = np.hstack([modes.shapes * factors[way] * sa * g / omega**2 for way, sa in ordinates.items()])
    by_srss = isinstance(analysis, Spectral) and analysis.combination == "srss"
    between_modes = np.eye(len(omega)) if by_srss else der_kiureghian(omega, damping)
    correlation = block_diag(*[between_modes] * len(ordinates))
    moved = split.joined(q, split.following(q, 0 * q))
    by_mode = {"period": periods, "damping": damping} | {f"sa_{way}": sa for way, sa in ordinates.items()}
    return Movement(moved, 0 * moved, partial(combine, correlation)), by_mode


def _of_record(
    ground: Floats, dt: float, periods: Floats, damping: Floats, rule: DampingRule | None
) -> Floats:
    """Return pseudo-accelerations in the units of `ground`: the 5 % ones by a rule, or the record's own."""
    spectrum = RecordSpectrum(record=Motion(values=tuple(ground), dt=dt, units="m/s2"))
    if rule is None:
        return spectrum.pseudo_acceleration(periods, np.minimum(damping, 0.999))
    at_five = spectrum.pseudo_acceleration(periods, np.full(len(periods), REFERENCE_DAMPING))
    return at_five * damping_factor(damping, damping_rule=rule)
