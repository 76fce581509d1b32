"""Checks across the tables of a model. Each fault starts with the key that holds it."""

from collections import Counter
from collections.abc import Collection, Iterable, Sized
from itertools import pairwise
from typing import TYPE_CHECKING

from osmodel.errors import suggest
from osmodel.model import limits
from osmodel.model.levels import GROUND
from osmodel.model.planes import Frame, Layout, Matrix, Springs, Wall
from osmodel.model.stops import Moat, Restrainer
from osmodel.model.supports import Base, Footing

if TYPE_CHECKING:
    from osmodel.model.model import Model


def check_model(model: "Model") -> None:
    """Raise a `ValueError` for the first thing that does not fit with the rest."""
    for table in ("levels", "planes", "beams", "dampers", "stops", "analyses"):
        _unique(table, (entry.name for entry in getattr(model, table)))
    for name, section in model.sections.items():
        _known(f"sections.{name}.material", "material", section.material, model.materials)
    _devices(model)
    _levels(model)
    _planes(model)
    _grid(model)
    _members(model)
    _damping(model)
    _stops(model)
    _vertical(model)
    for analysis in model.analyses:
        try:
            analysis._check(model)
        except ValueError as fault:
            raise ValueError(f"analyses[{analysis.name!r}].{fault}") from None


def _unique(table: str, names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"{table}: the name {name!r} is used {count} times. Give each its own.")


def _known(key: str, what: str, name: str, known: Collection[str]) -> None:
    if name not in known:
        raise ValueError(f"{key}: there is no {what} {name!r}. {suggest(name, known)}")


def _counted(key: str, entries: Sized, wanted: int, per: str) -> None:
    if len(entries) != wanted:
        raise ValueError(f"{key}: has {len(entries)} entries. Give {wanted}, one per {per}.")


def _per_storey(key: str, entries: Sized, model: "Model") -> None:
    skipping = ", skipping those that hold isolators" if model.isolators else ""
    _counted(key, entries, len(model.storeys), f"storey from the bottom up{skipping}")


def _levels(model: "Model") -> None:
    if not model.levels:
        if not (model.beams or model.design) or model.planes or model.grid:
            raise ValueError("levels: is missing. Add a level for each floor.")
        return
    storeys = model.storeys
    if model.levels[0].elevation == 0 and model.levels[0].name in storeys:
        raise ValueError(
            f"levels[{model.levels[0].name!r}].elevation: a level on the ground needs isolators below it. "
            "Add them, or remove the level: a fixed base is not listed."
        )
    for lower, upper in pairwise(model.levels):
        if upper.elevation < lower.elevation or (
            upper.elevation == lower.elevation and upper.name in storeys
        ):
            raise ValueError(
                f"levels[{upper.name!r}].elevation: {upper.elevation:g} is not above the {lower.elevation:g} "
                f"of level {lower.name!r}. List the levels from the bottom up, with heights from the ground."
            )
    for level in model.levels:
        if not (model.planar or level.inertia or level.size or level.outline):
            raise ValueError(
                f"levels[{level.name!r}].inertia: is missing. Give 'inertia', 'size' or 'outline', "
                "or set planar = true."
            )


def _layout(key: str, layout: Layout, positions: int, per: str, model: "Model") -> None:
    if not isinstance(layout, str):
        _per_storey(key, layout, model)
    for number, entry in enumerate([layout] if isinstance(layout, str) else layout, start=1):
        if not isinstance(entry, str):
            _counted(f"{key}[{number}]", entry, positions, per)
        for name in {entry} if isinstance(entry, str) else set(entry):
            if name:
                _known(key, "section", name, model.sections)


def _base(key: str, base: Base | tuple[Base, ...], positions: int, model: "Model") -> None:
    if isinstance(base, tuple):
        _counted(key, base, positions, "column")
    footings = any(isinstance(one, Footing) for one in (base if isinstance(base, tuple) else [base]))
    if footings and model.levels[0].name not in model.storeys:
        raise ValueError(f"{key}: this stands on the isolation level, not on soil. Use 'fixed' or 'pinned'.")


def _planes(model: "Model") -> None:
    for plane in model.planes:
        key = f"planes[{plane.name!r}]"
        if plane.name in [beam.name for beam in model.beams] or (plane.name == "grid" and model.grid):
            raise ValueError(f"{key}.name: a beam or the grid has this name too. Choose another.")
        if isinstance(plane, Frame):
            _frame(key, plane, model)
        elif isinstance(plane, Wall):
            _known(f"{key}.material", "material", plane.material, model.materials)
            _base(f"{key}.base", plane.base, 1, model)
            if plane.top:
                _known(f"{key}.top", "storey", plane.top, model.storeys)
        else:
            for listed in ("stiffness", "yield_force", "vertical"):
                if getattr(plane, listed, None) is not None:
                    _per_storey(f"{key}.{listed}", getattr(plane, listed), model)
        if isinstance(plane, Matrix):
            _matrix(key, plane, model)


def _frame(key: str, frame: Frame, model: "Model") -> None:
    bays = len(frame.bays)
    _layout(f"{key}.columns", frame.columns, bays + 1, "column line", model)
    _layout(f"{key}.beams", frame.beams, bays, "bay", model)
    _base(f"{key}.base", frame.base, bays + 1, model)
    if max(frame.walls, default=0) > bays + 1:
        raise ValueError(f"{key}.walls: there is no line {max(frame.walls)}. Count from 1 to {bays + 1}.")
    for brace in frame.braces:
        _known(f"{key}.braces.section", "section", brace.section, model.sections)
        for storey in brace.storeys or ():
            _known(f"{key}.braces.storeys", "storey", storey, model.storeys)
        if max(brace.bays) > bays:
            raise ValueError(f"{key}.braces.bays: there is no bay {max(brace.bays)}. Count from 1 to {bays}.")


def _matrix(key: str, plane: Matrix, model: "Model") -> None:
    storeys = model.storeys
    layers_beneath = [
        index - storeys.index(level.name) for index, level in enumerate(model.levels) if level.name in storeys
    ]
    for row, layers in zip(plane.stiffness, layers_beneath, strict=True):
        if any(term and other != layers for term, other in zip(row, layers_beneath, strict=True)):
            raise ValueError(f"{key}.stiffness: joins storeys across the isolators. Set those terms to 0.")


def _grid(model: "Model") -> None:
    if model.grid:
        points = len(model.grid.x) * len(model.grid.y)
        _layout("grid.columns", model.grid.columns, points, "grid point, x running fastest", model)
        _layout("grid.beams", model.grid.beams, 1, "storey", model)
        _base("grid.base", model.grid.base, points, model)


def _members(model: "Model") -> None:
    lines = sum(2 * len(plane.bays) + 1 for plane in model.planes if isinstance(plane, Frame))
    count = len(model.levels) * (lines + (3 * len(model.grid.x) * len(model.grid.y) if model.grid else 0))
    if count > limits.MEMBERS:
        raise ValueError(
            f"planes: with the grid they make about {count} members, and the limit is {limits.MEMBERS}. "
            "Give some frames as springs or matrices."
        )
    for beam in model.beams:
        for name in [beam.sections] if isinstance(beam.sections, str) else beam.sections:
            _known(f"beams[{beam.name!r}].sections", "section", name, model.sections)
    for number, change in enumerate(model.members, start=1):
        if change.section:
            _known(f"members[{number}].section", "section", change.section, model.sections)
        if change.p_delta and model.p_delta:
            raise ValueError(
                f"members[{number}].p_delta: the model's own 'p_delta' already counts that weight. Remove one."
            )


def _devices(model: "Model") -> None:
    levels = [level.name for level in model.levels]
    for number, group in enumerate(model.isolators, start=1):
        _known(f"isolators[{number}].bearing", "bearing", group.bearing, model.bearings)
        _known(f"isolators[{number}].below", "level", group.below, levels)
    if sum(len(group.at) for group in model.isolators if group.at != "columns") > limits.DEVICES:
        raise ValueError(f"isolators: there are more than the limit of {limits.DEVICES}. Lump some together.")
    for damper in model.dampers:
        key = f"dampers[{damper.name!r}].between"
        for name in damper.between:
            _known(key, "level", name, [GROUND, *levels])
        if damper.between[0] == damper.between[1]:
            raise ValueError(f"{key}: names one level twice. Give two levels, or {GROUND!r} and a level.")
        if GROUND in damper.between and GROUND in levels:
            raise ValueError(f"{key}: {GROUND!r} is also the name of a level. Rename that level.")


def _damping(model: "Model") -> None:
    if model.damping.layer_ratio and not model.isolators:
        raise ValueError("damping.layer_ratio: there are no isolators. Remove it.")
    if model.damping.modes:
        storeys = model.storeys
        parts = "".join("s" if level.name in storeys else " " for level in model.levels).split()
        modes = max(map(len, parts), default=0) * (1 if model.planar else 3)
        if parts and max(model.damping.modes) > modes:
            raise ValueError(
                f"damping.modes: there is no mode {max(model.damping.modes)}. On a fixed base the structure "
                f"has {modes}: choose from those."
            )


def _stops(model: "Model") -> None:
    used = {group.bearing for group in model.isolators}
    for stop in model.stops:
        key = f"stops[{stop.name!r}]"
        if not model.isolators:
            raise ValueError(f"{key}: a stop acts on an isolation level, and there is none. Add isolators.")
        if isinstance(stop, Moat):
            if stop.level:
                _known(
                    f"{key}.level", "isolation level", stop.level, {group.below for group in model.isolators}
                )
            continue
        _known(f"{key}.bearing", "bearing in use", stop.bearing, used)
        if isinstance(stop, Restrainer) and not model.vertical:
            raise ValueError(f"{key}: a restrainer needs vertical behaviour. Set vertical = true.")
        capacity = getattr(model.bearings[stop.bearing], "capacity", None)
        if stop.clearance is None and capacity is None:
            raise ValueError(f"{key}.clearance: is missing. Give it, or the bearing's 'capacity'.")


def _vertical(model: "Model") -> None:
    if not model.vertical:
        return
    for group in model.isolators:
        if model.bearings[group.bearing].axial_stiffness is None:
            raise ValueError(
                f"bearings.{group.bearing}.axial_stiffness: is missing, and vertical behaviour needs it. Take it "
                "from the maker; a bearing usually shortens by 0.2 to 2 mm under its load."
            )
    for plane in model.planes:
        key = f"planes[{plane.name!r}]"
        if isinstance(plane, Springs | Matrix) and not (plane.vertical and plane.rocking):
            raise ValueError(
                f"{key}: a plane of type {plane.type!r} carries no weight and no overturning. Give its "
                "'vertical' and 'rocking' stiffness, or describe it as a frame or a wall."
            )
        if isinstance(plane, Springs) and plane.yield_force:
            raise ValueError(
                f"{key}.yield_force: yielding storeys do not go with vertical behaviour. Remove one."
            )
    if model.p_delta:
        raise ValueError("p_delta: it does not go with vertical behaviour. Remove one.")
    names = [GROUND, *(level.name for level in model.levels)]
    for damper in model.dampers:
        lower, upper = sorted(map(names.index, damper.between))
        if upper > lower + 1 or names[upper] in model.storeys:
            raise ValueError(
                f"dampers[{damper.name!r}]: a damper in a storey carries no overturning, so under vertical "
                "behaviour dampers may only cross the isolators. Move it, or remove 'vertical'."
            )
    if model.vertical.base_beams:
        _known("vertical.base_beams", "section", model.vertical.base_beams, model.sections)
        for lower_level, level in pairwise(model.levels):
            if level.name not in model.storeys and level.elevation != lower_level.elevation:
                raise ValueError(
                    f"levels[{level.name!r}].elevation: base beams stand right on their bearings, which have "
                    f"no height. Give the elevation of level {lower_level.name!r}."
                )
