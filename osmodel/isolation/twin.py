"""The same building without its isolators."""

from typing import Any

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import UnsupportedError
from osmodel.isolation.guards import require_isolated
from osmodel.model.analyses import Analysis
from osmodel.model.levels import GROUND, Level
from osmodel.model.model import Model

_OF_THE_ISOLATION = ("bearings", "isolators", "stops", "vertical", "design")
_OF_ITS_ANALYSES = ("displacement", "damping_modes", "z")
_LOADS = {"history": ("x", "y", "forces", "initial"), "static": ("fx", "fy", "mz", "dead", "live")}
_Tables = dict[str, Any]


def fixed_base(model: Model) -> Model:
    """Return the model's twin with every isolation layer locked and closed up.

    An isolation level on the ground goes, with its mass. One higher up joins the level beneath it. Dampers
    across a layer go too. The analyses keep their names; one that only moves the isolation level is left out,
    and so is a pushover, whose displacement is mostly the bearings'. Stops and vertical behaviour go.
    """
    require_isolated(model)
    if not model.storeys:
        raise UnsupportedError("Nothing stands on the isolation level, so there is no fixed-base twin.")
    if any(group.on_ground and group.below != model.levels[0].name for group in model.isolators):
        raise UnsupportedError(
            "Some bearings are 'on_ground' beside a structure, so locking them would hold their level still. "
            "Model the fixed supports yourself."
        )
    hosts = _hosts(model)
    tables = {key: value for key, value in model.to_dict().items() if key not in _OF_THE_ISOLATION}
    tables["title"] = f"{model.title}, on a fixed base" if model.title else "Fixed base"
    tables["levels"] = _levels(model, hosts)
    tables.get("damping", {}).pop("layer_ratio", None)
    for plane in tables.get("planes", ()):
        if plane["type"] == "matrix":
            plane["stiffness"] = _from_the_ground(model, plane["stiffness"]).tolist()
    for damper in tables.get("dampers", ()):
        damper["between"] = [hosts.get(name, GROUND) for name in damper["between"]]
    tables["dampers"] = [damper for damper in tables.get("dampers", ()) if len(set(damper["between"])) == 2]
    adapted = [found for given in tables.get("analyses", ()) if (found := _analysis(model, hosts, given))]
    names = {found["name"] for found in adapted}
    tables["analyses"] = [
        found for found in adapted if names.issuperset(np.ravel(found.get("earthquake", ())))
    ]
    return Model(**tables)


def twin_for(model: Model, analysis: Analysis) -> Model:
    """Return the twin with its own form of an analysis, under the same name."""
    others = [listed for listed in model.analyses if listed.name != analysis.name]
    twin = fixed_base(model.replace(analyses=(*others, analysis)))
    if analysis.name not in [listed.name for listed in twin.analyses]:
        raise UnsupportedError(
            f"Analysis {analysis.name!r} is a pushover, or moves only the isolation level, so it has no "
            "fixed-base twin. Compare under a record or a spectrum."
        )
    return twin


def _hosts(model: Model) -> dict[str, str]:
    """Return the level, or the ground, of which each level becomes a part."""
    hosts, host, storeys = {}, GROUND, model.storeys
    for level in model.levels:
        hosts[level.name] = host = level.name if level.name in storeys else host
    return hosts


def _levels(model: Model, hosts: dict[str, str]) -> list[Level]:
    levels, beneath, closed, storeys = [], 0.0, 0.0, model.storeys
    for level in model.levels:
        if level.name in storeys:
            parts = [other for other in model.levels if hosts[other.name] == level.name]
            whole = _joined(parts, model.units.gravity) if len(parts) > 1 else level
            levels.append(whole.replace(elevation=level.elevation - closed))
        else:
            closed += level.elevation - beneath
        beneath = level.elevation
    return levels


def _joined(parts: list[Level], g: float) -> Level:
    """Return one level with the mass, the inertia and the loads of several, and the shape of the first."""
    masses = np.array([part.seismic_mass(g) for part in parts])
    centers = np.array([part.mass_center for part in parts])
    center = masses @ centers / masses.sum()
    inertia = sum(part.polar_inertia(g) for part in parts) + masses @ ((centers - center) ** 2).sum(axis=1)
    live = sum(part.live for part in parts)
    seismic = sum((part.live_fraction or 0.0) * part.live for part in parts)
    return Level(
        name=parts[0].name,
        elevation=parts[0].elevation,
        dead_weight=sum(part.dead(g) for part in parts),
        live_weight=live or None,
        live_fraction=seismic / live if live else None,
        center=(float(center[0]), float(center[1])),
        inertia=float(inertia) or None,
        size=parts[0].size,
        outline=parts[0].outline,
    )


def _from_the_ground(model: Model, stiffness: list[list[float]]) -> Floats:
    """Restate a lateral matrix whose rows above a layer act on motion relative to that layer."""
    storeys = model.storeys
    relative, row, stands_on = np.eye(len(storeys)), -1, -1
    for level in model.levels:
        if level.name not in storeys:
            stands_on = row
            continue
        row += 1
        if stands_on >= 0:
            relative[row, stands_on] = -1.0
    return relative.T @ np.array(stiffness) @ relative


def _analysis(model: Model, hosts: dict[str, str], given: _Tables) -> _Tables | None:
    """Return an analysis for the twin; None if it pushes or releases the isolation level, or loads nothing else."""
    storeys = model.storeys
    if given["type"] == "pushover" or any(
        state["level"] not in storeys for state in given.get("initial", ())
    ):
        return None
    found = {key: value for key, value in given.items() if key not in _OF_ITS_ANALYSES}
    modes = len(storeys) * (1 if model.planar else 3)
    if isinstance(found.get("modes"), int):
        found["modes"] = min(found["modes"], modes)
    if isinstance(found.get("reduction"), list):
        found["reduction"] = found["reduction"][:modes]
    if "forces" in found:
        found["forces"] = [moved for force in found["forces"] for moved in _force(model, hosts, force)]
    if any(key in found for key in ("fx", "fy", "mz")):
        found |= _static_loads(model, hosts, found)
    loads = _LOADS.get(found["type"], ("type",))
    return found if any(found.get(key) for key in loads) else None


def _arms(model: Model, hosts: dict[str, str]) -> dict[str, dict[str, float]]:
    """Return, for each level that is left, the torque about its host's centre per unit force at its own."""
    centers = {level.name: level.mass_center for level in _levels(model, hosts)}
    arms = {}
    for level in model.levels:
        if hosts[level.name] in centers:
            x, y = np.subtract(level.mass_center, centers[hosts[level.name]]) * (not model.planar)
            arms[level.name] = {"fx": -float(y), "fy": float(x), "mz": 0.0}
    return arms


def _force(model: Model, hosts: dict[str, str], force: _Tables) -> list[_Tables]:
    arms = _arms(model, hosts).get(force["level"])
    if arms is None:
        return []
    moved, arm = force | {"level": hosts[force["level"]]}, arms[force.get("direction", "fx")]
    torque = moved | {"direction": "mz", "values": [arm * value for value in force["values"]]}
    return [moved, torque] if arm else [moved]


def _static_loads(model: Model, hosts: dict[str, str], given: _Tables) -> _Tables:
    storeys, arms = model.storeys, _arms(model, hosts)
    loads = {key: [0.0] * len(storeys) for key in ("fx", "fy", "mz")}
    for key in loads:
        for level, size in zip(model.levels, given.get(key, ()), strict=False):
            if level.name in arms:
                row = storeys.index(hosts[level.name])
                loads[key][row] += size
                loads["mz"][row] += arms[level.name][key] * size
    return {key: sizes if any(sizes) else None for key, sizes in loads.items()}
