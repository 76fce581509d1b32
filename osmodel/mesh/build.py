"""From a model to its mesh."""

from dataclasses import replace

from osmodel.mesh.contrast import check_contrast
from osmodel.mesh.devices import place_dampers, place_isolators
from osmodel.mesh.draft import Draft
from osmodel.mesh.edits import edit_members
from osmodel.mesh.framing import add_continuous_beam, add_frame, add_grid, add_wall
from osmodel.mesh.mesh import Mesh
from osmodel.mesh.nonlinear import check_nonlinear_members
from osmodel.mesh.seats import check_seats
from osmodel.mesh.sharing import share_columns, share_footings
from osmodel.mesh.slips import warn_of_slips
from osmodel.mesh.soundness import check_lengths, check_resisted, settle_joints
from osmodel.mesh.stops import place_stops
from osmodel.mesh.storeys import add_stack, lean_on_storeys
from osmodel.mesh.vertical import vertical_masses
from osmodel.model.model import Model
from osmodel.model.planes import Frame, Matrix, Springs, Wall


def build_mesh(model: Model) -> Mesh:
    """Lay a model out. Whatever is wrong with its geometry is refused here, before any engine starts."""
    draft = Draft(model)
    for index, plane in enumerate(model.planes):
        if isinstance(plane, Frame):
            add_frame(draft, index, plane)
        elif isinstance(plane, Wall):
            add_wall(draft, index, plane)
    if model.grid:
        add_grid(draft, model.grid)
    for index, plane in enumerate(model.planes):
        if isinstance(plane, Springs | Matrix):
            add_stack(draft, index, plane)
    for beam in model.beams:
        add_continuous_beam(draft, beam)
    check_lengths(draft)
    edit_members(draft)
    isolators, dampers = place_isolators(draft), place_dampers(draft)
    leaning = lean_on_storeys(draft, isolators)
    settle_joints(draft, isolators)
    if model.vertical:
        share_columns(draft)
        share_footings(draft)
    mesh = Mesh(
        model=model,
        floors=draft.floors,
        nodes=tuple(draft.nodes),
        members=tuple(draft.members),
        springs=tuple(draft.springs),
        stacks=tuple(draft.stacks),
        isolators=isolators,
        dampers=dampers,
        yielding=tuple(draft.yielding),
        leaning=leaning,
    )
    check_resisted(mesh)
    check_seats(mesh)
    check_nonlinear_members(mesh)
    check_contrast(mesh)
    warn_of_slips(mesh)
    if model.stops or model.vertical:
        stops = place_stops(draft, mesh)
        upright = vertical_masses(mesh) if model.vertical else ()
        mesh = replace(mesh, nodes=tuple(draft.nodes), stops=stops, vertical_masses=upright)
    return mesh
