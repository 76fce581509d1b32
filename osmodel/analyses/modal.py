"""Modal analysis."""

from dataclasses import replace

import numpy as np

from osmodel.analyses.run import Runner
from osmodel.errors import warn
from osmodel.model.analyses.modal import Modal
from osmodel.model.analyses.spectral import Spectral
from osmodel.model.dampers import ViscousDamper
from osmodel.results.modal import ModalResult
from osmodel.results.quantities import mass_influence
from osmodel.results.response import Modes

REPEATED = 1e-6
"""Frequencies this near are one. Round-off in either engine is far smaller, and a real gap far larger."""


def analyse(runner: Runner, analysis: Modal | Spectral) -> ModalResult:
    """Return as many modes as an analysis asks for, or else all that there are."""
    modes = natural_modes(runner, analysis.displacement)
    count = len(modes.circular_frequencies)
    if (analysis.modes or count) > count:
        warn(f"Analysis {analysis.name!r} asks for {analysis.modes} modes, but the model has only {count}.")
    for damper in runner.mesh.model.dampers:
        if isinstance(damper, ViscousDamper) and damper._brace(1.0) is not None:
            warn(
                f"Analysis {analysis.name!r} leaves out damper {damper.name!r} and any other with an 'exponent' "
                "or a brace's 'stiffness', so its damping ratios are too low. Only a history takes them in."
            )
            break
    return ModalResult(**runner.about(analysis), _modes=modes, _count=min(analysis.modes or count, count))


def natural_modes(runner: Runner, displacement: float | None) -> Modes:
    """Return an engine's modes in a form that does not depend on its eigensolver.

    Any mix of modes with one frequency is a mode too. The mix chosen gives the first of them all the
    participation along x, and the next all that is left along y. Each shape's largest motion is positive.
    """
    mesh, modes = runner.mesh, runner.engine.modes(displacement)
    omega, shapes = modes.circular_frequencies, modes.shapes.displacement
    root = np.sqrt(mesh.masses)
    # After the rigid motions, single freedoms settle any mix that the ground cannot tell apart.
    probes = np.hstack([root[:, None] * mass_influence(mesh), np.eye(len(root))])
    probes /= np.linalg.norm(probes, axis=0)
    mixing = np.eye(len(omega))
    for group in np.split(np.arange(len(omega)), np.flatnonzero(np.diff(omega) > REPEATED * omega[1:]) + 1):
        left = (root[:, None] * shapes[:, group]).T @ probes
        for mode in group if len(group) > 1 else ():
            sizes = np.linalg.norm(left, axis=0)
            chosen = np.argmax(sizes > 1e-5)
            mixing[group, mode] = way = left[:, chosen] / sizes[chosen]
            left -= np.outer(way, way @ left)
    weighted = root[:, None] * shapes @ mixing
    leading = np.argmax(np.abs(weighted) > 0.999 * np.abs(weighted).max(axis=0), axis=0)
    return replace(
        modes, shapes=modes.shapes.mixed(mixing * np.sign(weighted[leading, np.arange(len(omega))]))
    )
