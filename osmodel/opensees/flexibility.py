"""The linearised building, measured in OpenSees by a load on each freedom in turn."""

from collections.abc import Sequence

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import ModelError
from osmodel.mesh.mesh import Mesh
from osmodel.opensees.building import linear_building
from osmodel.opensees.devices import Assembly
from osmodel.opensees.domain import Domain
from osmodel.opensees.gauges import Panel, static_gauges, static_response
from osmodel.opensees.procedures import hold_loads, set_up_statics
from osmodel.opensees.process import Process


class Flexibility:
    """The stiffness on the freedoms, and the response to a unit displacement of each."""

    def __init__(self, process: Process, mesh: Mesh, assemblies: Sequence[Assembly], springs: Floats) -> None:
        domain = linear_building(mesh, assemblies, springs)
        nodes = [[("nodeDisp", tag, way, 1.0)] for tag in domain.nodes for way in range(6)]
        panel = Panel(**static_gauges(domain), nodes=nodes)
        set_up_statics(domain)
        process.execute([("wipe",), *domain.take()])
        # Loads in proportion to the masses move every freedom by a like amount, whatever the units.
        loads, readings = np.diag(mesh.masses / mesh.model.units.metres), []
        for load in loads:
            take_off = hold_loads(domain, load)
            solve(process, domain)
            readings.append(process.read(panel.queries))
            take_off()
        values = panel.values(np.array(readings))
        per_unit = np.linalg.inv(values["displacement"])
        stiffness = loads @ per_unit
        self.stiffness: Floats = (stiffness + stiffness.T) / 2
        self.response = static_response(mesh, values).mixed(per_unit)
        self.nodes: Floats = (values["nodes"] @ per_unit).reshape(len(mesh.nodes), 6, len(loads))
        """The motion of every node, (nodes, 6, freedoms)."""


def solve(process: Process, domain: Domain) -> None:
    """Run the commands for a linear solution, which fails only for a mechanism."""
    if not process.converges(domain.take()):
        buckles = " Or 'p_delta' buckles a storey." * bool(domain.mesh.leaning)
        raise ModelError(
            "members: the structure is a mechanism, so nothing resists some motion. Check the releases, "
            f"pinned bases and untied columns.{buckles}{process.last_words()}"
        )
