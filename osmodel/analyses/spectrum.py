"""Response spectrum analysis."""

from functools import partial

import numpy as np

from osmodel.analyses.base_shear import base_shear
from osmodel.analyses.directions import Directions, importance, with_motion_scaled
from osmodel.analyses.linear import LinearBuilding, acting, floor_steps, widths_across
from osmodel.analyses.linearity import doubt_amplitude, doubt_linearity
from osmodel.analyses.modal import analyse as first_modes
from osmodel.analyses.run import Runner
from osmodel.arrays import Floats
from osmodel.codes.cirsoc103_1991 import Cirsoc103_1991
from osmodel.codes.damping import REFERENCE_DAMPING, damping_factor
from osmodel.errors import ModelError, warn
from osmodel.model.analyses.equivalent_static import EquivalentStatic
from osmodel.model.analyses.seismic import along
from osmodel.model.analyses.spectral import Spectral
from osmodel.model.model import Model
from osmodel.model.spectra import RecordSpectrum
from osmodel.results.spectral import SpectralResult

LEAST_MASS = 0.9
SOME_MASS = 0.01
"""A mode with less of the mass along an axis hardly moves the bearings along it."""
MOST_SCALE = 3.0
"""Codes' least shears raise the forces by far less; more is a slip in units, or too few modes."""


def analyse(runner: Runner, analysis: Spectral) -> SpectralResult:
    mesh, model = runner.mesh, runner.mesh.model
    modal = first_modes(runner, analysis)
    modes, count = modal._modes, modal._count
    building, every = LinearBuilding(mesh, modes), len(modes.circular_frequencies)
    omega, damping = modes.circular_frequencies[:count], np.maximum(modal.damping_ratios, 0.0)
    ordinates = elastic_ordinates(model, analysis, modal.periods, damping)
    close = der_kiureghian(omega, damping)
    correlation = np.eye(count) if analysis.combination == "srss" else close

    # Each direction has a case for each mode, and a last one for its accidental torques.
    blocks, motion, cases, by_mode, by_direction = [], [], {}, {}, {}
    for place, axis in enumerate(analysis._axes):
        name, reductions = "xy"[axis], _reductions(model, analysis, modal.periods, axis)
        amplitudes = modal._participation()[name] * ordinates / reductions * model.units.gravity / omega**2
        shears = modes.shapes.storey_shear[:, axis, :count] * amplitudes
        ratios, combined = modal._mass_ratios()[name], combine(correlation, shears)
        _doubt_modes(analysis, name, ratios.sum(), combined[0], float(combine(close, shears[0])))
        least = _least_shear(building, analysis, axis)
        scale = _scale(analysis, name, combined[0], least)
        block = np.eye(every, count + 1) * np.append(amplitudes, 0.0)
        if analysis.accidental:
            torques = analysis.accidental * widths_across(mesh, axis) * floor_steps(combined)
            block[:, count:] = building.amplitudes(acting(torques, 2))
        blocks.append(scale * block)
        motion.append(
            along(analysis.displacement_factor, axis) / (1 if analysis.scale_displacements else scale)
        )
        cases[axis] = [partial(_with_torque, correlation, place * (count + 1))]
        by_mode[name] = {
            "period": modal.periods,
            "damping": damping,
            "sa": ordinates,
            "reduction": reductions,
        }
        by_mode[name] |= {"mass_ratio": ratios, "base_shear": scale * shears[0]}
        by_direction[name] = {"mass_ratio": ratios.sum(), "unscaled_shear": combined[0], "least_shear": least}
        by_direction[name] |= {"scale": scale, "base_shear": scale * combined[0]}

    response = modes.shapes.mixed(np.hstack(blocks))
    forces = mesh.by_level(modes.stiffness @ response.displacement)
    response = with_motion_scaled(response, np.repeat(motion, count + 1))
    directions = Directions(cases, analysis.orthogonal)
    result = SpectralResult(
        **runner.about(analysis),
        _figures=directions.figures(building, response),
        _response=response,
        _reduce=directions,
        _forces=forces,
        _by_direction=by_direction,
        _by_mode=by_mode,
    )
    doubt_linearity(result)
    # Reduced displacements are not the bearings' own, so they say nothing of the amplitude.
    reduced = [_doubt_reduction(model, analysis, axis, by_mode["xy"[axis]]) for axis in analysis._axes]
    if not any(reduced):
        doubt_amplitude(result)
    return result


def combine(correlation: Floats, values: Floats) -> Floats:
    """Combine modal values, along the last axis."""
    return np.sqrt(np.maximum(np.sum((values @ correlation) * values, axis=-1), 0.0))


def der_kiureghian(omega: Floats, damping: Floats) -> Floats:
    """Return the correlation of each pair of modes under white noise, for unequal damping (1981)."""
    r, first, second = omega / omega[:, None], damping[:, None], damping
    above = 8 * np.sqrt(first * second) * (first + r * second) * r**1.5
    below = (1 - r**2) ** 2 + 4 * first * second * r * (1 + r**2) + 4 * (first**2 + second**2) * r**2
    # Undamped modes of one frequency move together.
    return np.divide(above, below, out=np.ones_like(r), where=below > 1e-12)


def _with_torque(correlation: Floats, start: int, values: Floats) -> Floats:
    end = start + len(correlation)
    return combine(correlation, values[..., start:end]) + np.abs(values[..., end])


def elastic_ordinates(model: Model, analysis: Spectral, periods: Floats, damping: Floats) -> Floats:
    """Return each mode's spectral acceleration in the model's g, with its importance but no reduction."""
    return _ordinates(model, analysis, periods, damping) * importance(
        analysis, model.spectra[analysis.spectrum]
    )


def _ordinates(model: Model, analysis: Spectral, periods: Floats, damping: Floats) -> Floats:
    spectrum, rule, ruled = model.spectra[analysis.spectrum], analysis.damping_rule, len(periods)
    if analysis.damping_modes == "isolation":
        ruled = _isolation_modes(model)
    if isinstance(spectrum, RecordSpectrum):
        # A record has a spectrum for any damping, so a rule is needed only to imitate a design spectrum.
        ratios = np.full(len(periods), REFERENCE_DAMPING) if rule else np.minimum(damping, 0.999)
        found = spectrum.pseudo_acceleration(periods, ratios) / (model.units.gravity * model.units.metres)
        found[:ruled] *= damping_factor(damping[:ruled], damping_rule=rule) if rule else 1.0
        return found
    found = spectrum(periods)
    if rule:
        found[:ruled] = spectrum.damped(periods[:ruled], damping[:ruled], damping_rule=rule)
    elif model.isolators or model.dampers:
        warn(
            f"Analysis {analysis.name!r} uses its spectrum as given, with no reduction for the "
            f"{damping[0]:.0%} damping of the first mode. Name a 'damping_rule', unless it is already "
            "reduced."
        )
    return found


def _isolation_modes(model: Model) -> int:
    return len({group.below for group in model.isolators}) * (1 if model.planar else 3)


def _reductions(model: Model, analysis: Spectral, periods: Floats, axis: int) -> Floats:
    given, spectrum = analysis.reduction, model.spectra[analysis.spectrum]
    if analysis.ductility:
        assert isinstance(spectrum, Cirsoc103_1991)
        return spectrum.reduction(periods, ductility=along(analysis.ductility, axis))
    if isinstance(given, tuple):
        if len(given) > len(periods):
            raise ModelError(
                f"analyses[{analysis.name!r}].reduction: has {len(given)} entries for {len(periods)} modes. "
                "Give at most one a mode."
            )
        return np.pad(given, (0, len(periods) - len(given)), mode="edge")
    return np.full(len(periods), along(given or 1.0, axis))


def _doubt_reduction(model: Model, analysis: Spectral, axis: int, modes: dict[str, Floats]) -> bool:
    """Warn, and return true, if a mode that moves the bearings has its displacements reduced."""
    for mode, reduction in enumerate(modes["reduction"][: _isolation_modes(model)]):
        moves = mode == 0 or modes["mass_ratio"][mode] > SOME_MASS
        if moves and reduction > along(analysis.displacement_factor, axis):
            which = f"mode {mode + 1}" if mode else "the first mode"
            warn(
                f"Analysis {analysis.name!r} divides {which} by {reduction:.3g}, the bearings' "
                "displacements and forces included. Size the bearings from an analysis with no reduction."
            )
            return True
    return False


def _doubt_modes(analysis: Spectral, direction: str, mass: float, shear: float, by_cqc: float) -> None:
    if mass < LEAST_MASS:
        warn(
            f"Analysis {analysis.name!r}: its modes hold only {np.floor(1000 * mass) / 10:g} % of the mass "
            f"along {direction}, under {100 * LEAST_MASS:g} %. Raise 'modes', or leave it out."
        )
    if abs(shear - by_cqc) > 0.05 * by_cqc:
        warn(
            f"Analysis {analysis.name!r}: some periods are too close for SRSS, whose base shear is "
            f'{shear / by_cqc - 1:+.0%} from that of CQC. Use combination = "cqc".'
        )


def _least_shear(building: LinearBuilding, analysis: Spectral, axis: int) -> float:
    given = analysis.least_base_shear
    if isinstance(given, str):
        static = building.mesh.model.analysis(given)
        assert isinstance(static, EquivalentStatic)
        given = base_shear(building, static, axis)["base_shear"]
    return analysis.least_share * along(given, axis) if given else np.nan


def _scale(analysis: Spectral, direction: str, shear: float, least: float) -> float:
    if not least > shear:
        return 1.0
    if shear < 1e-6 * least:
        raise ModelError(
            f"analyses[{analysis.name!r}].least_base_shear: the modes give almost no shear along "
            f"{direction} to scale. Raise 'modes', and check the spectrum."
        )
    if least > MOST_SCALE * shear:
        warn(
            f"Analysis {analysis.name!r} multiplies its forces along {direction} by {least / shear:.3g} to "
            "reach the least base shear. Check that shear, the reduction and the periods."
        )
    return least / shear
