"""From a study's sources to its records: found, read, paired and measured."""

import glob
import hashlib
import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from osmodel.analyses.excitation import HARDEST_SHAKING
from osmodel.constants import SHIPPED, STANDARD_GRAVITY
from osmodel.errors import RecordError, warn
from osmodel.motions.reading import read_file
from osmodel.motions.record import Component, Record
from osmodel.studies import limits
from osmodel.studies.options import Intensity
from osmodel.studies.pairing import Group, pair
from osmodel.studies.sources import NamedRecord, Source, Synthetic

if TYPE_CHECKING:
    from osmodel.studies.study import Study

_NOT_RECORDS = {".md", ".json", ".toml", ".yaml", ".yml", ".py", ".m", ".tcl", ".html", ".pdf", ".png"}
_NOT_RECORDS |= {".jpg", ".zip", ".xlsx", ".docx", ".parquet", ".ini", ".db", ".vt2", ".dt2"}
_NOT_RECORD_NAMES = (".", "~", "readme", "license", "licence", "leeme", "_searchresults")


@dataclass(frozen=True, kw_only=True, eq=False)
class Shaking:
    """One record as the study applies it."""

    name: str
    components: dict[str, Component]
    """By axis."""
    paired_by: str

    def about(self, study: "Study") -> dict[str, Any]:
        """Return what a study's folder keeps of the record."""
        digest = hashlib.sha256()
        for axis, part in self.components.items():
            digest.update(
                f"{axis} {part.dt!r} {part.npts}".encode() + part.acceleration.astype("<f8").tobytes()
            )
        sources = {
            axis: _origin(self.components[axis]) if axis in self.components else None for axis in "xyz"
        }
        return sources | {
            "paired_by": self.paired_by,
            "duration": max(part.duration for part in self.components.values()),
            "intensity": self._intensity(study.intensity, study.duration),
            "checksum": digest.hexdigest(),
        }

    def _intensity(self, measure: Intensity, duration: float | None) -> float:
        """Return the strength of the horizontal components, unscaled and as far as they are run, in g."""
        from osmodel.motions.response import pair_spectrum, response_spectrum

        parts = [
            part.trimmed(0, max(duration or part.duration, part.dt))
            for axis, part in self.components.items()
            if axis != "z"
        ]
        period, damping = measure.period or 0.0, measure.damping
        if len(parts) == 2 and measure.combination.startswith("rotd"):
            x, y = (part.resampled(min(parts[0].dt, parts[1].dt)) for part in parts)
            found = getattr(pair_spectrum(x, y, [period], damping=damping), measure.combination)[0]
        else:
            each = [
                response_spectrum(p, [period], damping=damping).psa[0] if period else p.pga for p in parts
            ]
            ways = {"geometric_mean": math.prod(each) ** (1 / len(each)), "srss": math.hypot(*each)}
            found = ways.get(measure.combination, max(each))
        return float(found) / STANDARD_GRAVITY


def read_suites(study: "Study") -> list[list[Shaking]]:
    """Return the records of each stripe, or else one list of the study's."""
    wanted = [stripe.records or study.records for stripe in study.stripes] or [study.records]
    read: dict[int, list[Group]] = {}
    for sources in wanted:
        if sources and id(sources) not in read:
            read[id(sources)] = _groups(sources, study)
    names = _names([group for groups in read.values() for group in groups])
    suites = {
        key: [shaking for group in groups for shaking in _applied(group, names[_identity(group)], study)]
        for key, groups in read.items()
    }
    for suite in suites.values():
        for name, count in Counter(shaking.name for shaking in suite).items():
            if count > 1:
                raise RecordError(f"records: {name!r} is listed twice. Give each record its own name, once.")
    _warn_of_mixture([shaking for suite in suites.values() for shaking in suite], study)
    return [suites[id(sources)] for sources in wanted]


def _groups(sources: Sequence[Source], study: "Study") -> list[Group]:
    paths = sorted({path for source in sources if isinstance(source, str) for path in _files(source)})
    groups, stray = pair([_read(path, study) for path in paths])
    if stray:
        warn(f"These vertical components belong to no pair, and are left out: {_few(stray)}.")
    for source in sources:
        if isinstance(source, NamedRecord):
            groups.append(_listed(source))
        elif isinstance(source, Synthetic):
            groups += _synthesised(source)
    if not groups:
        raise RecordError("records: there is no horizontal component among them. Check the folder.")
    return groups


def _read(path: str, study: "Study") -> Record:
    try:
        return read_file(path, study.record_units, study.record_dt, where_silent=True)
    except RecordError as fault:
        remedy = "In a study, the units and the step are the keys 'record_units' and 'record_dt'."
        if "--units" not in str(fault) and "--dt" not in str(fault):
            remedy = 'If it is no record, leave it out with a pattern such as records = "folder/*.AT2".'
        raise RecordError(f"records: {fault} {remedy}") from None


def _files(source: str) -> list[str]:
    if source.startswith(SHIPPED) or Path(source).is_file():
        return [source]
    # The part that exists is no pattern, whatever brackets its names hold.
    root = next(folder for folder in (Path(source), *Path(source).parents) if folder.is_dir())
    pattern = "*" if root == Path(source) else str(Path(source).relative_to(root))
    matches = glob.iglob(pattern, root_dir=root, recursive=True)  # noqa: PTH207 - it skips hidden folders
    paths = [root / match for match in itertools.islice(matches, limits.FILES + 1)]
    if len(paths) > limits.FILES:
        raise RecordError(f"records: {source} has more than {limits.FILES} files. Narrow it.")
    found = [
        str(path.parent.resolve() / path.name)
        for path in paths
        if path.is_file()
        and path.suffix.lower() not in _NOT_RECORDS
        and not path.name.lower().startswith(_NOT_RECORD_NAMES)
    ]
    if not found:
        raise RecordError(
            f"records: no record is found at {source}. Check the path; for subfolders, end it in /**/*."
        )
    return found


def _listed(source: NamedRecord) -> Group:
    horizontal = tuple(motion.read() for motion in (source.x, source.y) if motion)
    for axis, part in zip("xy", horizontal, strict=False):
        if part.vertical:
            warn(f"Record {source.name!r} shakes along {axis} with a vertical component. Check 'channel'.")
    return Group(source.name, horizontal, source.z.read() if source.z else None, "listed")


def _synthesised(source: Synthetic) -> Iterator[Group]:
    from osmodel.motions.synthesis import synthetic_pair

    target: Any = source.spectrum
    span = max(0.1, 4 * source.dt), min(6.0, source.duration / 2)
    for seed in range(source.seed, source.seed + source.synthetic):
        parts = synthetic_pair(target, seed=seed, period_range=span, duration=source.duration, dt=source.dt)
        named = tuple(
            replace(part, name=axis, source="synthetic") for axis, part in zip("xy", parts, strict=True)
        )
        yield Group(f"synthetic {seed}", named, None, "listed")


def _identity(group: Group) -> tuple[str, bytes]:
    return group.name, hashlib.sha256(
        b"".join(part.acceleration.tobytes() for part in group.horizontal)
    ).digest()


def _names(groups: Sequence[Group]) -> dict[tuple[str, bytes], str]:
    """Tell different records of one name apart by their folders, or else by their files."""
    distinct = {_identity(group): group for group in groups}
    names = {key: group.name for key, group in distinct.items()}
    for longer in ("{file.parent.name}/{name}", "{file.parent.name}/{file.name}"):
        counts = Counter(names.values())
        for key, group in distinct.items():
            if counts[names[key]] > 1 and group.reason != "listed":
                names[key] = longer.format(file=Path(group.horizontal[0].source), name=group.name)
    for name, count in Counter(names.values()).items():
        if count > 1:
            raise RecordError(
                f"records: {count} different records are called {name!r}. Rename all but one; for synthetic "
                "pairs, start each set at another 'seed', beyond those of the set before."
            )
    return names


def _applied(group: Group, name: str, study: "Study") -> Iterator[Shaking]:
    upright = {"z": group.vertical} if group.vertical and study._shakes_vertically else {}
    if study.components == "separate" and len(group.horizontal) == 2:
        for number, part in enumerate(group.horizontal, start=1):
            yield Shaking(name=f"{name} {number}", components={"x": part} | upright, paired_by="alone")
    else:
        level = dict(zip("x" if study.model.planar else "xy", group.horizontal, strict=False))
        yield Shaking(name=name, components=level | upright, paired_by=group.reason)


def _warn_of_mixture(suite: Sequence[Shaking], study: "Study") -> None:
    alone = [shaking.name for shaking in suite if shaking.paired_by == "alone"]
    if alone and study.components == "paired" and not study.model.planar:
        warn(
            f"No partner is found for {_few(alone)}, so each shakes along x alone. To pair files "
            "yourself, list 'records' as tables with 'name', 'x' and 'y'."
        )
    flat = [shaking.name for shaking in suite if "z" not in shaking.components]
    if 0 < len(flat) < len(suite):
        warn(f"Some records shake vertically, but not {_few(flat)}. For none to, write vertical = false.")


def warn_of_scales(scaled: Iterable[tuple[Shaking, float]]) -> None:
    """Warn once of the records that their scales take beyond any recorded shaking."""
    beyond = {
        shaking.name: None
        for shaking, scale in scaled
        if any(part.pga <= HARDEST_SHAKING < part.pga * abs(scale) for part in shaking.components.values())
    }
    if beyond:
        warn(f"The study scales {_few(list(beyond))} beyond 5 g. Check its scaling and the records' units.")


def _few(names: Sequence[str]) -> str:
    return ", ".join(Path(name).name for name in names[:5]) + (
        f" and {len(names) - 5} more" * (len(names) > 5)
    )


def _origin(part: Component) -> str:
    file = Path(part.source).name
    return f"{file} ({part.name})" if file and part.name else file or part.name or "given"
