"""Putting other bearings under a model."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import UnsupportedError
from osmodel.isolation.relative import stands_on_ground, top_layer
from osmodel.mesh.mesh import Mesh
from osmodel.model.bearings import Bearing, Elastomeric, HighDamping, Isolators, LeadRubber
from osmodel.model.model import Model
from osmodel.model.stops import Moat, Stop


def with_bearings(mesh: Mesh, bearings: Sequence[Bearing]) -> Model:
    """Return the model with a bearing for each isolator, in the same places and order.

    Where one name comes to stand for several bearings, they are numbered: "inner 1", "inner 2".
    """
    model = mesh.model
    pairs = [(device.label, new) for device, new in zip(mesh.isolators, bearings, strict=True)]
    kinds, names = Counter(label for label, _ in set(pairs)), dict[tuple[str, Bearing], str]()
    for label, bearing in dict.fromkeys(pairs):
        numbered = (f"{label} {number}" for number in range(1, len(pairs) + len(model.bearings) + 1))
        free = (name for name in numbered if name not in model.bearings and name not in names.values())
        names[label, bearing] = label if kinds[label] == 1 else next(free)
    stated = any(group.load is not None for group in model.isolators)
    rows = [
        (names[pair], mesh.nodes[device.upper], device.load, stands_on_ground(mesh, device))
        for pair, device in zip(pairs, mesh.isolators, strict=True)
    ]
    groups = []
    for (name, level, on_ground), run in groupby(rows, key=lambda row: (row[0], row[1].level, row[3])):
        _, nodes, loads, _ = zip(*run, strict=True)
        at = tuple((node.x, node.y) for node in nodes)
        groups.append(
            Isolators(
                bearing=name,
                below=mesh.floors[level].name,
                at=at,
                load=loads if stated else None,
                on_ground=on_ground,
            )
        )
    spare = {name: bearing for name, bearing in model.bearings.items() if name not in kinds}
    named = {name: new for (_, new), name in names.items()}
    stops = [found for stop in model.stops for found in _following(stop, names)]
    return model.replace(bearings=spare | named, isolators=groups, stops=stops)


def _following(stop: Stop, names: dict[tuple[str, Bearing], str]) -> list[Stop]:
    """Return a rim or a restrainer once for each new name of its bearing."""
    if isinstance(stop, Moat):
        return [stop]
    heirs = [name for (label, _), name in names.items() if label == stop.bearing]
    if len(heirs) < 2:
        return [stop]
    return [stop.replace(name=f"{stop.name} {number}", bearing=name) for number, name in enumerate(heirs, 1)]


def stiffness_of(bearing: Any) -> float:
    """Return a rubber bearing's stiffness; after yield, if it yields."""
    return float(bearing.k if isinstance(bearing, Elastomeric) else bearing.k_d)


def with_factors(mesh: Mesh, factors: Floats) -> Model:
    """Return the model with the top layer's bearings scaled, keeping their total stiffness and strength."""
    layer = mesh.layer(top_layer(mesh))
    for device in layer:
        if not isinstance(device.value, Elastomeric | LeadRubber | HighDamping):
            raise UnsupportedError(
                f"Bearing {device.label!r} is not of rubber, so its stiffness is not free to choose."
            )
    stiffnesses = np.array([stiffness_of(device.value) for device in layer])
    strengths = np.array([getattr(device.value, "q_d", 0.0) for device in layer])
    springs, cores = (old * factors * old.sum() / (old @ factors or 1.0) for old in (stiffnesses, strengths))
    new = {
        device.name: _resized(device.value, float(k), float(q))
        for device, k, q in zip(layer, springs, cores, strict=True)
    }
    return with_bearings(mesh, [new.get(device.name, device.value) for device in mesh.isolators])


def _resized(bearing: Any, stiffness: float, strength: float) -> Any:
    if isinstance(bearing, Elastomeric):
        return bearing.replace(stiffness=stiffness)
    if isinstance(bearing, LeadRubber):
        return bearing.replace(post_yield_stiffness=stiffness, strength=strength, lead_yield_stress=None)
    secant, before = (
        k + q / bearing.displacement for k, q in ((stiffness, strength), (bearing.k_d, bearing.q_d))
    )
    return bearing.replace(
        stiffness=secant, damping_ratio=bearing.damping_ratio * strength / bearing.q_d * before / secant
    )
