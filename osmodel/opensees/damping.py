"""The damping of the structure, from the stiffness that OpenSees itself gives.

OpenSees' `modalDamping`, and `rayleigh` with a mass term, act on motion relative to the ground. On an isolated
base they damp the sliding too, and can halve it. So the damping is built from dashpots, and only a part that
follows the stiffness may be left to `rayleigh`.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.linalg import eigh, sqrtm

from osmodel.arrays import Floats
from osmodel.mesh.mesh import IN_PLAN, Mesh
from osmodel.mesh.nonlinear import has_nonlinear_members
from osmodel.opensees.domain import Domain
from osmodel.results.plausibility import doubt_period, require_stiff

TIE = 1e7
"""In 1/s: times a freedom's damping, a spring that lags it by far less than any time step."""


@dataclass(frozen=True, eq=False)
class Viscosity:
    """The structure's damping on the mesh's freedoms, and how it is built."""

    matrix: Floats
    network: Floats
    """The part that dashpots between the freedoms give."""
    factors: dict[int, float]
    """On the initial stiffness of the elements of each part, by the level that the part stands on."""


UNDAMPED = Viscosity(np.zeros((0, 0)), np.zeros((0, 0)), {})


def find_viscosity(mesh: Mesh, structure: Floats, whole: Floats, layers: dict[int, Floats]) -> Viscosity:
    """Work the damping out from the stiffness of the structure, of the whole, and of each layer of bearings."""
    damping, masses = mesh.model.damping, mesh.masses
    network, following, factors = np.zeros_like(structure), np.zeros_like(structure), {}
    for base, own in mesh.parts():
        stiffness, mass, relative = (
            structure[np.ix_(own, own)],
            np.diag(masses[own]),
            mesh.relative_to(base, own),
        )
        squares, shapes = eigh(stiffness, mass)
        require_stiff(mesh, own, squares, shapes)
        doubt_period(mesh, own, squares[0])
        omegas = np.sqrt(squares)
        if damping.type == "modal":
            network += 2 * damping.ratio * relative.T @ _critical_half(mass, stiffness) @ relative
        elif damping.type != "whole_model":
            i, j = (
                (omegas[min(mode, len(omegas)) - 1] for mode in damping.modes)
                if damping.modes
                else (omegas[0], 0.0)
            )
            factors[base] = 2 * damping.ratio / (i + j)
            following += factors[base] * relative.T @ stiffness @ relative
            network += factors[base] * i * j * relative.T @ mass @ relative
    if damping.type == "whole_model":
        network += 2 * damping.ratio * _critical_half(np.diag(masses), whole)
    for level, bearings in layers.items() if damping.layer_ratio else ():
        own = np.flatnonzero((mesh.freedoms[:, 0] == level) & np.isin(mesh.freedoms[:, 1], IN_PLAN))
        above = mesh.freedom_levels >= level
        arms = mesh.rigid_motion(mesh.points[level])[np.ix_(above, mesh.freedoms[own, 1])]
        body, across = arms.T @ np.diag(masses[above]) @ arms, mesh.relative_to(level - 1, own)
        network += (
            2 * damping.layer_ratio * across.T @ _critical_half(body, bearings[np.ix_(own, own)]) @ across
        )
    # OpenSees forms each member's stiffness again whenever it damps one, which costs as much as many dashpots.
    beyond_rayleigh = mesh.yielding or (mesh.model.vertical and mesh.model.vertical.base_beams)
    if (
        beyond_rayleigh
        or has_nonlinear_members(mesh)
        or np.count_nonzero(following) / 2 < 4 * len(mesh.members)
    ):
        return Viscosity(network + following, network + following, {})
    return Viscosity(network + following, network, factors)


def _critical_half(mass: Floats, stiffness: Floats) -> Floats:
    """Return M Φ Ω Φᵀ M, as L·√(L⁻¹ K L⁻ᵀ)·Lᵀ with M = L Lᵀ."""
    if not stiffness.any():
        return stiffness
    lower = np.linalg.cholesky(mass)
    inverse = np.linalg.inv(lower)
    root = np.real(sqrtm(inverse @ stiffness @ inverse.T))
    return lower @ (root + root.T) / 2 @ lower.T


def add_damping(domain: Domain, viscosity: Viscosity) -> None:
    """Add the commands that damp the structure."""
    mesh = domain.mesh
    for base, factor in viscosity.factors.items():
        tags = [e.tag for e, level in domain.structure if level >= 0 and mesh.floors[level].base == base]
        if tags and factor:
            domain.comment(
                "Damping in proportion to the initial stiffness of the structure, and not of the devices"
            )
            domain.add("region", domain.tag("region"), "-eleOnly", *tags, "-rayleigh", 0.0, 0.0, factor, 0.0)
    diagonal = np.sqrt(np.abs(np.diag(viscosity.network)))
    network = np.where(
        np.abs(viscosity.network) > 1e-10 * np.outer(diagonal, diagonal), viscosity.network, 0.0
    )
    if not network.any():
        return
    domain.comment(
        "The damping matrix as dashpots. Each of these nodes repeats one freedom of a level along X"
    )
    point, stand_ins = (*mesh.floors[0].center, 0.0), []
    for (node, direction), own in zip(mesh.freedoms, diagonal**2, strict=True):
        source = domain.nodes[node]
        if node >= len(mesh.floors):
            # A joint already follows its diaphragm, and a constraint that retains it would be dropped in silence.
            source = domain.node(mesh.points[node], np.arange(6) != direction)
            domain.extras[source] = node, np.diag(np.arange(6) == direction).astype(float)
            tie = "-mat", domain.elastic(TIE * (own or mesh.masses.min())), "-dir", direction + 1
            domain.new("element", "zeroLength", source, domain.nodes[node], *tie)
        stand_ins.append(domain.node(point, (0, 1, 1, 1, 1, 1)))
        domain.add("equalDOF_Mixed", source, stand_ins[-1], 1, direction + 1, 1)
    still = domain.node(point, (1,) * 6)
    dashpots = [(still, tag, total) for tag, total in zip(stand_ins, network.sum(axis=1), strict=True)]
    dashpots += [
        (stand_ins[i], stand_ins[j], -network[i, j]) for i, j in combinations(range(len(network)), 2)
    ]
    for first, second, coefficient in dashpots:
        if coefficient:
            domain.new(
                "element", "zeroLength", first, second, "-mat", domain.elastic(0.0, coefficient), "-dir", 1
            )
