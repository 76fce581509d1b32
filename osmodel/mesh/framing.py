"""The joints and members of frames, walls, the grid and continuous beams."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Literal

from osmodel.errors import warn
from osmodel.mesh.draft import Draft
from osmodel.mesh.parts import GROUND, Member, Node, Spring, Vector
from osmodel.model.grid import Grid
from osmodel.model.members import ContinuousBeam
from osmodel.model.planes import Frame, Wall, laid_out
from osmodel.model.sections import Section
from osmodel.model.supports import Base, Footing


@dataclass
class _Lines:
    """The vertical lines of one plane or of the grid, between which its members run."""

    draft: Draft
    owner: str
    plane: int | None
    along: tuple[float, float] | None
    places: Sequence[str]
    points: Sequence[tuple[float, float]]
    base: Base | tuple[Base, ...]
    founded: set[int] = field(default_factory=set)
    """The lines whose footings have been added."""

    def stands_on(self, line: int, level: int) -> Base | None:
        """Return the support of a line at a level, or None where it has an ordinary joint."""
        base = self.base[line] if isinstance(self.base, tuple) else self.base
        if level == self.draft.storeys[0] - 1:
            return base
        return "fixed" if self.draft.floors[level].isolated else None

    def node(self, line: int, level: int) -> int:
        support, draft = self.stands_on(line, level), self.draft
        if isinstance(support, str) and not (draft.base_beams and level != GROUND):
            return draft.anchor(level, self.points[line])
        joint = draft.joint(self.owner, self.places[line], level, self.points[line], self.along)
        if isinstance(support, Footing) and line not in self.founded:
            self.founded.add(line)
            name, ground = (
                f"{self.owner}/footing {self.places[line]}",
                draft.anchor(GROUND, self.points[line]),
            )
            along, flat = self.along or (1.0, 0.0), self.along is not None
            draft.springs.append(Spring(name, ground, joint, support.springs, along, flat))
        return joint

    def base_beams(self, level: int) -> Section | None:
        """Return the section of the beams on which a storey stands, if it stands on base beams."""
        name, floors = self.draft.base_beams, self.draft.floors
        return self.draft.model.sections[name] if name and level and floors[level - 1].isolated else None

    def add(
        self,
        kind: Literal["column", "beam", "brace"],
        label: str,
        start: tuple[int, int],
        end: tuple[int, int],
        section: Section,
        *,
        normal: Vector | None = None,
        shear: bool = False,
        stretches: bool = True,
        rigid_ends: tuple[float, float] = (0.0, 0.0),
    ) -> None:
        """Add a member between two (line, level) pairs."""
        draft, level = self.draft, end[1]
        cos, sin = self.along or (1.0, 0.0)
        pinned = kind == "column" and self.stands_on(*start) == "pinned"
        draft.members.append(
            Member(
                f"{self.owner}/{draft.floors[level].name}/{kind} {label}",
                kind,
                self.node(*start),
                self.node(*end),
                section,
                draft.model.materials[section.material],
                normal or (sin, -cos, 0.0),
                self.plane,
                level,
                self.along is not None,
                shear,
                stretches,
                rigid_ends,
                (True, True) if kind == "brace" else (pinned, False),
            )
        )


def _half(draft: Draft, names: Sequence[str], side: str = "depth") -> float:
    """Return half the greatest depth or width among some sections."""
    sizes = [getattr(draft.model.sections[name], side) for name in names if name]
    if None in sizes:
        warn("A section given by A and I has no depth, so it makes no rigid zone. Give 'rigid_ends' instead.")
    return max((size or 0.0 for size in sizes), default=0.0) / 2


def add_frame(draft: Draft, plane: int, frame: Frame) -> None:
    count, sections, share = len(frame.bays) + 1, draft.model.sections, frame.rigid_zones
    places = [str(line + 1) for line in range(count)]
    lines = _Lines(draft, frame.name, plane, frame.direction, places, frame.column_points, frame.base)
    beams_beneath: tuple[str, ...] = ()
    for storey, level in enumerate(draft.storeys):
        columns, beams = laid_out(frame.columns, storey, count), laid_out(frame.beams, storey, count - 1)
        inside = [0.0] * count
        if base := lines.base_beams(level):
            for bay in range(count - 1):
                lines.add(
                    "beam", places[bay], (bay, level - 1), (bay + 1, level - 1), base, shear=frame.shear
                )
        for line, name in enumerate(columns):
            if not name:
                continue
            wall, zones = line + 1 in frame.walls, (0.0, 0.0)
            if wall or share:
                inside[line] = _half(draft, [name]) * (1.0 if wall else share)
            if share and not wall:
                beside = slice(max(line - 1, 0), line + 1)
                foot = 0.0 if lines.stands_on(line, level - 1) else _half(draft, beams_beneath[beside])
                zones = share * foot, share * _half(draft, beams[beside])
            ends = (line, level - 1), (line, level)
            shear = frame.shear or wall
            lines.add(
                "column",
                places[line],
                *ends,
                sections[name],
                shear=shear,
                stretches=frame.axial,
                rigid_ends=zones,
            )
        for bay, name in enumerate(beams):
            if name:
                ends, zones = ((bay, level), (bay + 1, level)), (inside[bay], inside[bay + 1])
                lines.add("beam", places[bay], *ends, sections[name], shear=frame.shear, rigid_ends=zones)
        _add_braces(lines, frame, level)
        beams_beneath = beams


def _add_braces(lines: _Lines, frame: Frame, level: int) -> None:
    for brace in frame.braces:
        if brace.storeys is None or lines.draft.floors[level].name in brace.storeys:
            section = lines.draft.model.sections[brace.section]
            for bay in brace.bays:
                for slope, foot, head in (("rising", bay - 1, bay), ("falling", bay, bay - 1)):
                    if brace.pattern in (slope, "x"):
                        lines.add("brace", f"{bay} {slope}", (foot, level - 1), (head, level), section)


def add_wall(draft: Draft, plane: int, wall: Wall) -> None:
    lines = _Lines(draft, wall.name, plane, wall.direction, ["1"], [wall.origin], wall.base)
    section = Section(material=wall.material, b=wall.thickness, h=wall.length, cracked=wall.cracked)
    for level in draft.storeys:
        lines.add("column", "1", (0, level - 1), (0, level), section, shear=wall.shear)
        if draft.floors[level].name == wall.top:
            break


def add_grid(draft: Draft, grid: Grid) -> None:
    across, points, sections = len(grid.x), grid.column_points, draft.model.sections
    places = [f"{line % across + 1}-{line // across + 1}" for line in range(len(points))]
    lines = _Lines(draft, "grid", None, None, places, points, grid.base)
    layouts = {level: _grid_columns(grid, storey) for storey, level in enumerate(draft.storeys)}
    share, beneath = grid.rigid_zones, 0.0
    for storey, (level, columns) in enumerate(layouts.items()):
        (beam,) = laid_out(grid.beams, storey, 1)
        zone = share * _half(draft, [beam]) if share else 0.0
        for line, name in enumerate(columns):
            if name:
                zones = 0.0 if lines.stands_on(line, level - 1) else beneath, zone
                lines.add(
                    "column", places[line], (line, level - 1), (line, level), sections[name], rigid_ends=zones
                )
        beneath = zone
        if base := lines.base_beams(level):
            _add_grid_beams(lines, grid, level - 1, columns, base)
        if beam:
            held = [
                below or above for below, above in zip(columns, layouts.get(level + 1, columns), strict=True)
            ]
            _add_grid_beams(lines, grid, level, held, sections[beam])


def _add_grid_beams(lines: _Lines, grid: Grid, level: int, columns: Sequence[str], section: Section) -> None:
    across, count, share = len(grid.x), len(columns), grid.rigid_zones
    for line in range(count):
        neighbours = (
            ("x", line + 1 if (line + 1) % across else count, (0.0, -1.0, 0.0), "depth"),
            ("y", line + across, (1.0, 0.0, 0.0), "width"),
        )
        for axis, other, normal, side in neighbours:
            if other < count and columns[line] and columns[other]:
                zones = (0.0, 0.0)
                if share:
                    first, last = (share * _half(lines.draft, [columns[end]], side) for end in (line, other))
                    zones = first, last
                label = f"{axis} {lines.places[line]}"
                lines.add(
                    "beam", label, (line, level), (other, level), section, normal=normal, rigid_ends=zones
                )


def _grid_columns(grid: Grid, storey: int) -> list[str]:
    """Return the column's section at each grid point of a storey; "" where there is none."""
    points = grid.column_points
    names = laid_out(grid.columns, storey, len(points))
    return ["" if point in grid.omit else name for point, name in zip(points, names, strict=True)]


def add_continuous_beam(draft: Draft, beam: ContinuousBeam) -> None:
    first = len(draft.nodes)
    for number, (x, support) in enumerate(
        zip(accumulate(beam.spans, initial=0.0), beam.supports, strict=True)
    ):
        name, heaves, turns = f"{beam.name}/joint {number + 1}", support == "free", support != "fixed"
        draft.nodes.append(Node(name, x, 0.0, 0.0, GROUND, heaves=heaves, turns=turns, along=(1.0, 0.0)))
    for span, name in enumerate(laid_out((beam.sections,), 0, len(beam.spans))):
        section = draft.model.sections[name]
        draft.members.append(
            Member(
                name=f"{beam.name}/span {span + 1}",
                kind="beam",
                start=first + span,
                end=first + span + 1,
                section=section,
                material=draft.model.materials[section.material],
                normal=(0.0, -1.0, 0.0),
                plane=None,
                level=GROUND,
                flat=True,
                shear=beam.shear,
            )
        )
