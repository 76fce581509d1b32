"""The quantities that an exported script reports, each as a sum of OpenSees' answers."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from osmodel.arrays import Floats
from osmodel.mesh.mesh import Mesh
from osmodel.opensees.domain import Domain
from osmodel.opensees.gauges import Gauge, Gauges, static_gauges, static_response
from osmodel.results.quantities import (
    MEMBER_COLUMNS,
    Key,
    accelerations,
    inertial_shear,
    signals,
    storey_ductility,
)
from osmodel.results.response import Excitation, Response

Sum = list[tuple[float, str, int, list[int]]]
"""Terms: a factor, a query, the place in its answer from 1, and the tags to add it up over."""
Meters = dict[tuple[Any, ...], Sum | None]
"""By table, row and quantity; a plane's also by level. None is a quantity that is not defined."""


def static_meters(domain: Domain, at_rest: Floats | None = None) -> Meters:
    """Return the quantities of a building at rest. `at_rest` is the part that gravity makes, if it acts."""
    mesh, groups = domain.mesh, static_gauges(domain)
    members = groups["members"]
    if not mesh.floors:
        # Continuous beams have nothing else to report.
        places = product(mesh.members, ("start", "end"), MEMBER_COLUMNS)
        return {
            ("members", f"{member.name} {end}", name): _sum([gauge], np.ones(1))
            for (member, end, name), gauge in zip(places, members, strict=True)
            if name in ("shear", "moment")
        }
    gauges, unit = _unit_readings(groups | {"members": []})
    unit["members"] = np.broadcast_to(0.0, (len(members), len(gauges)))
    return _meters(mesh, _factors(mesh, static_response(mesh, unit), at_rest, unit["one"]), gauges)


def seismic_meters(domain: Domain) -> Meters:
    """Return the quantities of a linear method, which knows no velocity and so no damper's force."""
    unknown = [("dampers", device.name, "force") for device in domain.mesh.dampers]
    return static_meters(domain) | dict.fromkeys(unknown)


def history_meters(
    domain: Domain, excitation: Excitation, record: Callable[[Floats], int], at_rest: Floats | None
) -> Meters:
    """Return the quantities of a building in motion. `record` gives the number of a series in the script."""
    mesh, made = domain.mesh, Gauges(domain)

    def sampled(values: Floats | None) -> Gauge:
        return [("record", record(values), 0, 1.0)] if values is not None and values.any() else []

    gauges, unit = _unit_readings(
        {
            "displacement": made.freedoms("nodeDisp"),
            "acceleration": made.freedoms("nodeAccel"),
            "ground": [sampled(values) for values in excitation.ground],
            "applied": [sampled(excitation.forces.get(freedom)) for freedom in range(len(mesh.freedoms))],
            "planes": made.plane_shears(),
            "devices": made.device_forces(),
        }
    )
    absolute = unit["acceleration"] + mesh.rigid_motion(np.zeros(3))[:, :3] @ unit["ground"]
    response = Response(
        displacement=unit["displacement"],
        storey_shear=inertial_shear(mesh, unit["applied"], absolute),
        plane_shear=unit["planes"].reshape(len(mesh.model.planes), len(mesh.storeys), len(gauges)),
        device_deformation=mesh.device_rows[:, :3] @ unit["displacement"],
        device_force=unit["devices"].reshape(len(mesh.devices), 3, len(gauges)),
        member_forces=lambda: np.empty(0),
    )
    factors = _factors(mesh, response, at_rest, unit["one"]) | accelerations(mesh, absolute)
    return _meters(mesh, factors, gauges)


def _factors(mesh: Mesh, response: Response, at_rest: Floats | None, one: Floats) -> dict[Key, Floats]:
    """Return each quantity's factors on the gauges, of which `one` picks the constant."""
    if at_rest is not None:
        # A script reports motion from the position under gravity, and adds each bearing's load back itself.
        force = response.device_force.copy()
        force[: len(mesh.isolators), 2] -= np.outer([device.load for device in mesh.isolators], one)
        moved = response.displacement - np.outer(at_rest, one)
        response = replace(response, displacement=moved, device_force=force)
    found = {key: values for key, values in signals(mesh, response).items() if key[0] != "stops"}
    # What a stop reports is not linear, so the script works it out from these.
    stops = mesh.among_devices("stops")
    for stem, values in (("u", response.device_deformation), ("f", response.device_force)):
        found["stops", f"{stem}x"], found["stops", f"{stem}y"] = values[stops, 0], values[stops, 1]
    if mesh.yielding:
        found["planes", "ductility"] = storey_ductility(mesh, response.device_deformation[:, 0])
    return found


def _unit_readings(groups: dict[str, list[Gauge]]) -> tuple[list[Gauge], dict[str, Floats]]:
    """Return all the gauges, and each group's values in as many cases, where each gauge in turn reads 1.

    Every quantity is linear in the gauges, so its values in those cases are its factors on them.
    """
    groups = groups | {"one": [[("constant", 0, 0, 1.0)]]}
    gauges = [gauge for group in groups.values() for gauge in group]
    ends = np.cumsum([len(group) for group in groups.values()])
    return gauges, dict(zip(groups, np.split(np.eye(len(gauges)), ends[:-1]), strict=True))


def _meters(mesh: Mesh, factors: dict[Key, Floats], gauges: Sequence[Gauge]) -> Meters:
    levels = [floor.name for floor in mesh.floors]
    rows: dict[str, Sequence[Any]] = {
        "levels": levels,
        "planes": [plane.name for plane in mesh.model.planes],
        "isolators": range(1, len(mesh.isolators) + 1),
        "dampers": [device.name for device in mesh.dampers],
        "stops": [device.name for device in mesh.stops],
    }
    meters: Meters = {}
    for table, names in rows.items():
        columns = {quantity: values for (owner, quantity), values in factors.items() if owner == table}
        for (row, name), (quantity, values) in product(enumerate(names), columns.items()):
            if table == "planes":
                heights = levels if quantity == "displacement" else mesh.model.storeys
                for level, own in zip(heights, values[row], strict=True):
                    meters[table, name, quantity, level] = _sum(gauges, own)
            else:
                meters[table, name, quantity] = _sum(gauges, values[row])
    return meters


def _sum(gauges: Sequence[Gauge], factors: Floats) -> Sum | None:
    if np.isnan(factors).any():
        return None
    totals: dict[tuple[str, int, int], float] = defaultdict(float)
    for index in np.flatnonzero(factors).tolist():
        for query, tag, place, factor in gauges[index]:
            totals[query, place + 1, tag] += float(factors[index]) * factor
    alike: dict[tuple[float, str, int], list[int]] = defaultdict(list)
    for (query, place, tag), factor in totals.items():
        if factor:
            # Fifteen digits write 0.6 for 0.5999999999999996.
            alike[float(f"{factor:.15g}"), query, place].append(tag)
    return [(*term, tags) for term, tags in alike.items()]
