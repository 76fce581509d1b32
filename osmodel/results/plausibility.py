"""Signs in the periods that a model is a mechanism, or has a slip in its units."""

import numpy as np

from osmodel.arrays import Floats, Ints
from osmodel.errors import Lasting, ModelError, warn
from osmodel.mesh.mesh import RZ, UX, UY, UZ, Mesh
from osmodel.model.sliders import FlatSlider, Slider

LONGEST_PERIOD = 1000.0
"""In s. No structure is softer; a mechanism, held only by round-off, is far softer."""


def require_stiff(mesh: Mesh, freedoms: Ints, eigenvalues: Floats, shapes: Floats) -> None:
    """Refuse modes, lowest first and on some of the freedoms, of which one has no stiffness."""
    if not eigenvalues[0] > (2 * np.pi / LONGEST_PERIOD) ** 2:
        energy = np.nan_to_num(mesh.masses[freedoms] * shapes[:, 0] ** 2)
        node, direction = mesh.freedoms[freedoms[np.argmax(energy > 0.05 * energy.max())]]
        motion = {UX: "motion along X", UY: "motion along Y", RZ: "twisting"}.get(
            direction, "heave or rocking"
        )
        floor = mesh.floors[mesh.nodes[node].level]
        remedy = (
            "Check for pinned bases and releases that make a mechanism, and the units of stiffness and mass."
        )
        if floor.isolated and any(isinstance(device.value, FlatSlider) for device in mesh.isolators):
            remedy = "A flat slider has no stiffness once it slides: give the analysis a 'displacement'."
        raise ModelError(f"levels[{floor.name!r}]: nothing resists its {motion}. {remedy}")


def doubt_period(mesh: Mesh, freedoms: Ints, eigenvalue: float) -> None:
    """Warn if the first fixed-base period of a part with members is absurd for its height."""
    levels = set(mesh.freedom_levels[freedoms].tolist())
    if not any(member.level in levels for member in mesh.members):
        return
    units, period = mesh.model.units, 2 * np.pi / np.sqrt(eigenvalue)
    height = sum(mesh.floors[level].height for level in levels)
    # The softest real frames have about three times this. A weight as a mass, or E in tonnes, triples it.
    usual = 0.07 * (height * units.metres) ** 0.75
    # Piers beneath isolators have little mass of their own.
    carries = any(floor.isolated for floor in mesh.floors[max(levels) + 1 :])
    if not (0.0 if carries else usual / 15) < period < usual * 3.5:
        message = (
            f"The fixed-base period is {period:.3g} s, where about {usual:.2g} s is usual for a height of "
            f"{height:g} {units.length}. Check that E is in {units.force}/{units.length}², that sizes are in "
            f"{units.length}, and that no weight is given as a mass."
        )
        warn(Lasting(message))


def settled(mesh: Mesh, stiffness: Floats) -> Floats:
    """Return the displacements under gravity, refusing a building that would tip or lift a slider."""
    scale = mesh.masses**-0.5
    eigenvalues, shapes = np.linalg.eigh(scale[:, None] * stiffness * scale)
    require_stiff(mesh, np.arange(len(scale)), eigenvalues, scale[:, None] * shapes)
    displacement = np.linalg.solve(stiffness, mesh.weights)
    for device, rows in zip(mesh.isolators, mesh.device_rows, strict=False):
        if isinstance(device.value, Slider) and rows[UZ] @ displacement >= 0:
            raise ModelError(
                f"isolators: {device.name} is in tension under gravity. Check the levels' 'center' against the "
                "bearings' positions."
            )
    return displacement
