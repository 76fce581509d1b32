"""Which files hold the components of one record."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from osmodel.constants import SHIPPED
from osmodel.errors import RecordError
from osmodel.motions.record import Component, Record

_AXES = (
    ("n s ns sn n-s north south norte sur ns1", "e w o ew we eo e-w east west este oeste ew1"),
    ("ns2", "ew2"),
    ("l ln lon lng long", "t tr tra trn tran trans"),
    ("x", "y"),
    ("h1 hn1 hor1 comp1 dir1", "h2 hn2 hor2 comp2 dir2"),
    ("fn", "fp"),
    ("hnn hgn hln hhn bnn", "hne hge hle hhe bne"),
)
_WORDS = {
    word: (kind, 90.0 * side)
    for kind, axes in enumerate(_AXES)
    for side in (0, 1)
    for word in axes[side].split()
}
_UPRIGHT = r"u|up|ud[12]?|u-d|v|ver|vrt|vert|vertical|z|dwn|down|[hb][nglh]z"
_BEARING = r"([ns])(\d\d)([ewo])"
_AZIMUTH = r"\d{3}|(?<!\d)\d\d?"
_LABEL = re.compile(rf"(?=({'|'.join(_WORDS)}|{_UPRIGHT}|{_BEARING}|{_AZIMUTH})(?![a-z0-9]))", re.IGNORECASE)
_OUT_OF_SQUARE = 5.0
"""In degrees: instruments are not always set true."""
_JOINERS = " _-."


class Group(NamedTuple):
    """The components of one record."""

    name: str
    horizontal: tuple[Component, ...]
    vertical: Component | None
    reason: str
    """Why they were put together."""


class _Key(NamedTuple):
    rank: float
    reason: str
    folder: Path
    first: str
    second: str


class _Label(NamedTuple):
    direction: str
    rest: str
    """The file's name without it."""


def pair(records: Sequence[Record]) -> tuple[list[Group], list[str]]:
    """Return the records that files in order of name make up, and the vertical files that joined none."""
    groups = [_whole(record) for record in records if len(record.components) > 1]
    left = {record.path: record for record in records if len(record.components) == 1}
    alike: dict[_Key, dict[str, _Label]] = defaultdict(dict)
    for path, record in left.items():
        for key, label in _labels(record):
            alike[key][path] = label
    for key in sorted(alike, key=lambda key: key.rank):
        labels = alike[key]
        free = [left[path] for path in labels if path in left]
        upright = [record for record in free if _is_vertical(record, labels[record.path].direction)]
        level = [record for record in free if record not in upright]
        if len(level) != 2 or len(labels) > 2 + len(upright) or len(upright) > 1 or _contradict(*level):
            continue
        square = _at_right_angles(*(labels[record.path].direction for record in level))
        if square or (square is None and key.reason == "headers"):
            x, y, *z = (left.pop(record.path).components[0] for record in (*level, *upright))
            groups.append(Group(labels[level[0].path].rest, (x, y), z[0] if z else None, key.reason))
    # Many words end in z or v, so a name alone marks a vertical only beside that of a horizontal.
    beside = {
        path
        for labels in alike.values()
        if any(_direction(label.direction) for label in labels.values())
        for path, label in labels.items()
        if path in left and _is_vertical(left[path], label.direction)
    }
    stray = [path for path, record in left.items() if record.components[0].vertical or path in beside]
    groups += [
        Group(_stem(Path(path).name), record.components, None, "alone")
        for path, record in left.items()
        if path not in stray
    ]
    return sorted(groups, key=lambda group: group.horizontal[0].source), stray


def _whole(record: Record) -> Group:
    level = tuple(part for part in record.components if not part.vertical)
    upright = [part for part in record.components if part.vertical]
    if not 1 <= len(level) <= 2 or len(upright) > 1:
        raise RecordError(
            f"{record.path} has {len(level)} components that are not marked vertical, and {len(upright)} "
            "that are. List it in 'records' as a table, with a 'file' and a 'channel' for 'x' and 'y'."
        )
    return Group(_stem(Path(record.path).name), level, upright[0] if upright else None, "one file")


def _labels(record: Record) -> Iterator[tuple[_Key, _Label]]:
    """Yield each thing that the file may share with its partners, and what is then its own."""
    path = Path(record.path)
    for name in dict.fromkeys((re.sub(r"(?i)-hor[12]\b", "", path.name), path.name)):
        for found in _LABEL.finditer(name):
            before, after = name[: found.start()].rstrip(_JOINERS), name[found.end(1) :]
            # A direction usually ends a name, and a station's number comes before it.
            key = _Key(len(after), "file names", path.parent, before.casefold(), after.casefold())
            rest = (before + _stem(f"_{after}")[1:]).strip(_JOINERS).removeprefix(SHIPPED)
            yield key, _Label(found[1].casefold(), rest or "record")
    if record.event and record.station:
        key = _Key(math.inf, "headers", path.parent, record.event, record.station)
        yield key, _Label(record.components[0].name.casefold(), _stem(path.name))


def _is_vertical(record: Record, label: str) -> bool:
    """A plain file has only its name to say so."""
    return record.components[0].vertical or (record.format == "plain" and bool(re.fullmatch(_UPRIGHT, label)))


def _direction(label: str) -> tuple[int, float] | None:
    """Return the family of a label, and its angle within that family."""
    if bearing := re.fullmatch(_BEARING, label):
        return 0, int(bearing[2]) * (1 if (bearing[1] == "n") == (bearing[3] == "e") else -1)
    if re.fullmatch(r"\d{1,3}", label) and int(label) <= 360:
        return 0, float(label)
    return _WORDS.get(label)


def _at_right_angles(first: str, second: str) -> bool | None:
    """Return None where two different labels do not tell."""
    one, other = _direction(first), _direction(second)
    if first == second or one is None or other is None or one[0] != other[0]:
        return False if first == second else None
    return abs((one[1] - other[1]) % 180 - 90) <= _OUT_OF_SQUARE


def _contradict(first: Record, second: Record) -> bool:
    """Return whether the headers name two stations, or the same direction twice."""
    stations = {record.station.casefold() for record in (first, second)}
    names = {record.components[0].name.casefold() for record in (first, second)}
    stated = "plain" not in (first.format, second.format)
    return stated and ((len(stations) == 2 and all(stations)) or (len(names) == 1 and all(names)))


def _stem(name: str) -> str:
    return re.sub(r"(?<=.)\.[A-Za-z]\w{0,3}$", "", name).removeprefix(SHIPPED)
