"""The differences between two results of one analysis, each beside its tolerance."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from osmodel.arrays import Floats
from osmodel.mesh.mesh import Mesh
from osmodel.results import tolerances
from osmodel.results.envelope import EnvelopeResult
from osmodel.results.history import HistoryResult
from osmodel.results.modal import ModalResult
from osmodel.results.pushover import PushoverResult
from osmodel.results.quantities import MEMBER_COLUMNS, Key
from osmodel.results.result import ResponseResult, Result
from osmodel.results.spectral import SpectralResult
from osmodel.results.tolerances import ALGEBRA, FLOOR, PATH, Tolerance

_KINDS = {
    "displacement": ("ux", "uy", "displacement", "deformation", "uz", "uplift", "penetration"),
    "rotation": ("rx", "ry", "rz"),
    "speed": ("speed",),
    "ductility": ("ductility",),
    "drift": ("drift_x", "drift_y", "corner_drift_x", "corner_drift_y"),
    "ratio": ("torsion_ratio_x", "torsion_ratio_y"),
    "acceleration": ("ax", "ay", "az"),
    "torque": ("torque",),
    "moment": ("moment", "moment_minor", "torsion"),
}
_KIND_OF = {column: kind for kind, columns in _KINDS.items() for column in columns}
"""Any other column is a force."""
CLOSE_MODES = 0.01
"""Modes this near trade mass freely under round-off, so their mass ratios are compared as sums."""


@dataclass(frozen=True, eq=False)
class Difference:
    """One quantity at several places."""

    quantity: str
    places: Sequence[str]
    first: Floats
    second: Floats
    relative: Floats
    """The difference over the value, or over its floor; NaN where neither result defines the quantity."""
    tolerance: Tolerance

    @cached_property
    def worst(self) -> float:
        """The greatest difference, as a multiple of the tolerance."""
        return float(np.nanmax(self.relative, initial=0.0)) / self.tolerance.size

    @property
    def worst_name(self) -> str:
        """The quantity and the place of the greatest difference."""
        return f"{self.quantity} at {self.places[int(np.nanargmax(self.relative))]}"


def differences(first: Result, second: Result) -> Iterator[Difference]:
    """Compare every figure, and for a history every time series."""
    if isinstance(first, ModalResult) and isinstance(second, ModalResult):
        yield from _modes(first, second)
    if isinstance(first, ResponseResult) and isinstance(second, ResponseResult):
        yield from _figures(first, second)
    if isinstance(first, EnvelopeResult) and isinstance(second, EnvelopeResult):
        # Its own figures are magnitudes, which would hide a wrong sign of gravity.
        for ours, theirs in zip(first._gravity, second._gravity, strict=True):
            members = (found for found in _figures(ours, theirs) if found.quantity.startswith("members"))
            yield from (replace(found, places=[f"{found.places[0]}, gravity"]) for found in members)
    if isinstance(first, HistoryResult) and isinstance(second, HistoryResult):
        yield from _series(first, second)
    if isinstance(first, PushoverResult) and isinstance(second, PushoverResult):
        yield _curves(first, second)


def feels_contact(quantity: str) -> bool:
    """Return whether a quantity, such as "levels ax", follows the stiffness of a contact that is struck."""
    column = quantity.split()[1]
    return column in ("penetration", "uplift") or _KIND_OF.get(column) not in (
        "displacement",
        "rotation",
        "speed",
    )


def _compared(
    quantity: str,
    places: Sequence[str],
    first: Floats,
    second: Floats,
    floor: float | Floats,
    tolerance: Tolerance,
) -> Difference:
    first, second = first.ravel(), second.ravel()
    size = np.maximum(np.maximum(np.abs(first), np.abs(second)), np.maximum(np.ravel(floor), 1e-300))
    relative = np.where(np.isnan(first) == np.isnan(second), np.abs(first - second) / size, np.inf)
    return Difference(quantity, places, first, second, relative, tolerance)


def _modes(first: ModalResult, second: ModalResult) -> Iterator[Difference]:
    periods = first.periods
    places = [f"mode {number + 1}" for number in range(len(periods))]
    yield _compared("period", places, periods, second.periods, 0.0, ALGEBRA)
    every = 2 * np.pi / first._modes.circular_frequencies
    starts = np.flatnonzero(np.r_[True, every[1:] < (1 - CLOSE_MODES) * every[:-1]])
    groups = [(a, b) for a, b in zip(starts, [*starts[1:], len(every)], strict=True) if b <= len(periods)]
    places = [f"mode {b}" if b == a + 1 else f"modes {a + 1}-{b}" for a, b in groups]
    ours, theirs = first._mass_ratios(), second._mass_ratios()
    for name, a, b in (
        *((f"mass ratio {axis}", ours[axis], theirs[axis]) for axis in ours),
        ("damping ratio", first.damping_ratios, second.damping_ratios),
    ):
        join = np.mean if name == "damping ratio" else np.sum
        sums = (np.array([join(values[slice(*group)]) for group in groups]) for values in (a, b))
        yield _compared(name, places, next(sums), next(sums), FLOOR, ALGEBRA)
    labels = [
        f"{row[0]} {row[1]}, {column[0]} {column[1]}"
        for row in first._mesh.labels
        for column in first._mesh.labels
    ]
    for name in ("stiffness", "damping"):
        a, b = getattr(first._modes, name), getattr(second._modes, name)
        diagonal = np.sqrt(np.abs(np.diag(a)))
        yield _worst_only(_compared(f"{name} matrix", labels, a, b, np.outer(diagonal, diagonal), ALGEBRA))


def _figures(first: ResponseResult, second: ResponseResult) -> Iterator[Difference]:
    mesh = first._mesh
    ours, theirs = dict(first._figures.columns), dict(second._figures.columns)
    for index, column in enumerate(MEMBER_COLUMNS if mesh.members else ()):
        ours["members", column] = first._figures.members[:, :, index]
        theirs["members", column] = second._figures.members[:, :, index]
    floors = _floors(mesh, ours)
    for key, values in ours.items():
        # The count of impacts jumps with every graze; their speed, force and depth are what is compared.
        if not values.size or key == ("stops", "impacts"):
            continue
        kind = _KIND_OF.get(key[1], "force")
        # An envelope is as accurate as the analyses that it combines.
        sources = getattr(first, "_earthquakes", (first,))
        if any(isinstance(source, HistoryResult) for source in sources):
            tolerance = tolerances.in_time(mesh, kind, whole=False)
        else:
            modal = all(isinstance(source, SpectralResult) for source in sources)
            tolerance = ALGEBRA if modal or tolerances.is_linear(mesh) else PATH
        other = theirs[key]
        if key[1].startswith("corner_drift"):
            # Two edges that drift alike in size may do so with opposite signs.
            values, other = np.abs(values), np.abs(other)
        floor = _ratio_floor(ours, key, floors["drift"]) if kind == "ratio" else floors[_group(key)]
        found = _compared(" ".join(key), _places(mesh, key), values, other, floor, tolerance)
        yield _worst_only(found) if key[0] == "members" else found


def _series(first: HistoryResult, second: HistoryResult) -> Iterator[Difference]:
    mesh = first._mesh
    keys = [key for key, values in first._signals.items() if values.size and not key[1].startswith("v")]
    ours = {key: _rms(first._signals[key]) for key in keys}
    floors = _floors(mesh, ours)
    for key in keys:
        a, b = ours[key].ravel(), _rms(second._signals[key]).ravel()
        gap = _rms(first._signals[key] - second._signals[key]).ravel()
        relative = gap / np.maximum(np.maximum(a, b), max(floors[_group(key)], 1e-300))
        tolerance = tolerances.in_time(mesh, _KIND_OF.get(key[1], "force"), whole=True)
        yield Difference(
            f"{' '.join(key)} (whole history, rms)", _places(mesh, key), a, b, relative, tolerance
        )


def _curves(first: PushoverResult, second: PushoverResult) -> Difference:
    """Compare the steps that both pushovers reached. One that stops sooner differs in its last figures."""
    ours, theirs = (one._curve()["base_shear"][1:] for one in (first, second))
    count = min(len(ours), len(theirs))
    places, floor = [f"step {step + 1}" for step in range(count)], FLOOR * np.abs(ours).max()
    return _worst_only(_compared("curve base_shear", places, ours[:count], theirs[:count], floor, PATH))


def _rms(values: Floats) -> Floats:
    return np.sqrt(np.einsum("...n,...n->...", values, values) / values.shape[-1])


def _group(key: Key) -> str:
    """Return the group of quantities whose largest sets this one's floor."""
    kind = _KIND_OF.get(key[1], "force")
    if key[0] == "isolators" and key[1].startswith("axial"):
        return "axial"
    return f"{key[0]} {kind}" if kind in ("force", "moment") else kind


def _floors(mesh: Mesh, columns: dict[Key, Floats]) -> dict[str, float]:
    largest = dict.fromkeys(
        ["displacement", "rotation", "drift", "torque", "levels force", "members force"], 0.0
    )
    for key, values in columns.items():
        largest[_group(key)] = max(
            largest.get(_group(key), 0.0), float(np.nanmax(np.abs(values), initial=0.0))
        )
    # What symmetry makes zero is judged against what the rest of the response would make of it.
    span = float(np.linalg.norm(np.ptp(mesh.points[:, :2], axis=0))) / 2
    radius = max([span, *((floor.inertia / floor.mass) ** 0.5 for floor in mesh.floors)]) or 1.0
    height = max((floor.z for floor in mesh.floors), default=0.0) or 1.0
    # Under gravity alone nothing sways, and the building settles by some part of a millimetre.
    upright = bool(mesh.model.vertical)
    force = max(
        largest["levels force"],
        largest["torque"] / radius,
        1e-3 * largest["members force"],
        1e-3 * largest.get("axial", 0.0) * upright,
    )
    sway = max(
        largest["displacement"],
        largest["rotation"] * radius,
        1e-9 * height,
        upright * 1e-3 / mesh.model.units.metres,
    )
    implied = {group: 1e-2 * force for group in largest if group.endswith("force")}
    implied |= {
        "levels force": force,
        "torque": force * radius,
        "displacement": sway,
        "rotation": sway / radius,
    }
    implied |= {
        "drift": (0.1 if upright else 1e-3) * sway / height,
        "members moment": 1e-2 * largest["members force"] * height,
    }
    return {group: FLOOR * max(size, implied.get(group, 0.0)) for group, size in largest.items()}


def _ratio_floor(columns: dict[Key, Floats], key: Key, drift_floor: float) -> Floats:
    """A ratio of drifts is as uncertain as the smaller of them is near its own floor."""
    corner = np.abs(columns["levels", key[1].replace("torsion_ratio", "corner_drift")])
    return np.nan_to_num(columns[key] ** 2 * drift_floor / np.maximum(corner, 1e-100))


def _places(mesh: Mesh, key: Key) -> list[str]:
    levels = [floor.name for floor in mesh.floors]
    if key[0] == "planes":
        along = levels if key[1] == "displacement" else mesh.model.storeys
        return [f"{plane.name}, {level}" for plane in mesh.model.planes for level in along]
    if key[0] == "members":
        return [f"{member.name}, {end}" for member in mesh.members for end in ("start", "end")]
    return levels if key[0] == "levels" else [device.name for device in getattr(mesh, key[0])]


def _worst_only(found: Difference) -> Difference:
    """Of thousands of like values, keep the one that differs most."""
    at = int(np.argmax(np.nan_to_num(found.relative, nan=-1.0)))
    one = slice(at, at + 1)
    quantity = f"{found.quantity} (worst of {len(found.places)})"
    return Difference(
        quantity, found.places[one], found.first[one], found.second[one], found.relative[one], found.tolerance
    )
