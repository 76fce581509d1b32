"""From a file to a record: recognise the format, settle units and step, and check what was read."""

import hashlib
import math
import os
import re
from pathlib import Path

import numpy as np

from osmodel import files
from osmodel.constants import SHIPPED, STANDARD_GRAVITY
from osmodel.errors import RecordError, suggest, warn
from osmodel.motions import readers
from osmodel.motions.limits import MOST_MEGABYTES, check_components, check_count, positive
from osmodel.motions.readers.contents import Channel, Contents
from osmodel.motions.record import Component, Record
from osmodel.motions.timing import evenly_sampled
from osmodel.motions.units import SIZES, unit_named

_SHIPPED = {
    "elcentro-180": "RSN6_IMPVALL.I_I-ELC180-hor1.AT2",
    "elcentro-270": "RSN6_IMPVALL.I_I-ELC270-hor2.AT2",
    "elcentro-up": "RSN6_IMPVALL.I_I-ELC-UP.AT2",
    "elcentro-chopra": "elcentro_chopra.csv",
}

_UP = (
    r"(?:(?:ac|comp|chan|canal)[^\W_]*[ _.]+)?\+?(?:up|u-?d\d?|v|z|ver|vrt|vert|vertical|[bhesc][nlgh]z)\+?"
    r"|.*\b(?:up|vertical|arriba)\b.*|a(?:c\w*)?[ _]?z"
)
_DOWN = r"dwn?|dn|d-u|-[vz]|[vz]-|(?!.*\bup\W+down).*\bdown\b.*"
_NO_DATA_MARKS = (999.0, 999.9, 999.99, 999.999, 9999.0, 9999.9, 9999.99, 99999.0, 999999.0, 32768.0)
_LARGEST_PEAK = 2 * STANDARD_GRAVITY
_SMALLEST_PEAK = 0.001 * STANDARD_GRAVITY
_LARGEST_OFFSET = 0.005 * STANDARD_GRAVITY


def read_record(path: files.PathLike, *, units: str | None = None, dt: float | None = None) -> Record:
    """Read an accelerogram in any known format, or a shipped one such as "osmodel:elcentro-180".

    `units` ("g", "m/s2", "cm/s2", "gal" ...) and the step `dt`, in s, are for a file that does not
    state them: neither is ever guessed.
    """
    return read_file(path, units, dt, where_silent=False)


def read_file(path: files.PathLike, units: str | None, dt: float | None, *, where_silent: bool) -> Record:
    """Read a record. `where_silent` is for options that many files share: they yield to a file's own."""
    origin = os.fspath(path)
    file = _locate(origin)
    text = files.read_text(file, megabytes=MOST_MEGABYTES, error=RecordError)
    try:
        # Absurd magnitudes overflow on their way to being refused.
        with np.errstate(all="ignore"):
            contents = readers.read(text)
            check_components(len(contents.channels))
            given_units = None if units is None else unit_named(units)
            given_dt = None if dt is None else positive("dt", dt)
            needs_units = any(each.units is None for each in contents.channels)
            needs_dt = any(each.dt is None and each.time is None for each in contents.channels)
            _require_options(units=needs_units and units is None, dt=needs_dt and dt is None)
            if where_silent:
                given_units, given_dt = given_units if needs_units else None, given_dt if needs_dt else None
            settled = [_units(each, given_units, contents) for each in contents.channels]
            components = [
                _component(each, unit, given_dt, contents, origin)
                for each, unit in zip(contents.channels, settled, strict=True)
            ]
    except RecordError as fault:
        raise RecordError(f"{origin}: {fault}") from None
    for doubt in dict.fromkeys(contents.doubts):
        warn(f"{origin}: {doubt}")
    return Record(
        components=tuple(components),
        format=contents.format,
        path=origin,
        event=contents.event,
        station=contents.station,
        sha256=hashlib.sha256(file.read_bytes()).hexdigest(),
        units=", ".join(dict.fromkeys(settled)),
        notes=tuple(dict.fromkeys(contents.notes)),
    )


def _locate(origin: str) -> Path:
    if not origin.casefold().startswith(SHIPPED):
        return Path(origin)
    name = origin[len(SHIPPED) :].strip().casefold()
    if name not in _SHIPPED:
        raise RecordError(f"{origin} is not a shipped record. {suggest(name, _SHIPPED)}")
    return files.shipped("records") / _SHIPPED[name]


def _require_options(*, units: bool, dt: bool) -> None:
    """Ask for everything that is missing at once."""
    missing = {}
    if units:
        missing["its units"] = "units (--units on the command line: g, m/s2, cm/s2, gal ...)"
    if dt:
        missing["its time step"] = "dt (--dt on the command line, in seconds)"
    if missing:
        raise RecordError(
            f"the file does not state {' or '.join(missing)}. Give {' and '.join(missing.values())}."
        )


def _overrule(contents: Contents, option: str, stated: str, given: str) -> None:
    """Let an option win over the free text above a plain table, but never over an agency's header."""
    conflict = f"the file states {option} of {stated}, but {given} was given"
    if contents.format != "plain":
        raise RecordError(f"{conflict}. Leave {option} out, or correct the header.")
    contents.doubts.append(f"{conflict} and is used. Check which is right.")


def _units(channel: Channel, given: str | None, contents: Contents) -> str:
    if given and channel.units and given != channel.units:
        _overrule(contents, "units", channel.units, given)
    return given or channel.units or ""


def _component(channel: Channel, units: str, dt: float | None, contents: Contents, origin: str) -> Component:
    label = f"component {channel.name!r}" if channel.name else "the record"
    _check_samples(channel, label, contents.doubts)
    if channel.time is not None:
        values, dt = evenly_sampled(channel.time, channel.values, dt, contents.doubts)
    else:
        values, stated = channel.values, channel.dt
        if dt is None or (stated is not None and math.isclose(dt, stated, rel_tol=1e-4)):
            dt = positive("the time step", stated)
        elif stated is not None:
            _overrule(contents, "dt", f"{stated:g} s", f"{dt:g} s")
    name = channel.name.casefold()
    down = channel.points == "down" if channel.points else bool(re.fullmatch(_DOWN, name))
    if down:
        contents.notes.append(f"The sign of {label} is reversed, so that up is positive.")
    component = Component(
        acceleration=values * (-SIZES[units] if down else SIZES[units]),
        dt=dt,
        name=channel.name,
        vertical=down or channel.points == "up" or bool(re.fullmatch(_UP, name)),
        source=origin,
    )
    _check_plausible(
        component, label, units, contents, stated=channel.units is not None and contents.format != "plain"
    )
    return component


def _check_samples(channel: Channel, label: str, doubts: list[str]) -> None:
    found, stated = channel.values.size, channel.count
    if stated is not None and found != stated:
        counts = f"{label} has {found} samples, but the header gives a count of {stated:.0f}."
        # Agencies write a row or two more than they announce, or fill the last row with zeros.
        padded = 0 < found - stated < 10 and not channel.values[int(stated) :].any()
        if not padded and abs(found - stated) > max(2, 0.01 * found):
            raise RecordError(
                f"{counts} The file is cut short or edited: fetch it again, or correct the count."
            )
        if not padded and not 0 < found - stated <= 2:
            doubts.append(f"{counts} Check that the file is whole.")
    check_count(found)
    sizes = np.abs(channel.values)
    peak = sizes.max()
    if peak > 1e12 or (peak in _NO_DATA_MARKS and peak > 3 * sizes[sizes < peak].max(initial=0)):
        first = int(sizes.argmax())
        raise RecordError(
            f"{label} has a gap: sample {first + 1} is {channel.values[first]:g}, which marks missing data. "
            "Fill the gap, or use another copy."
        )


def _check_plausible(component: Component, label: str, units: str, contents: Contents, stated: bool) -> None:
    peak, mean = component.pga, float(component.acceleration.mean())
    if not 1e-6 <= component.dt < 1e3:
        raise RecordError(f"a time step of {component.dt:g} s is not that of an accelerogram. Check it.")
    if component.dt > 0.1:
        contents.doubts.append(f"a time step of {component.dt:g} s is implausibly long. Check it.")
    # Agencies do publish faint records, so a small peak casts doubt only on units that they did not state.
    if peak > _LARGEST_PEAK or peak == 0 or (peak < _SMALLEST_PEAK and not stated):
        contents.doubts.append(
            f"{label} has an implausible peak of {peak / STANDARD_GRAVITY:.3g} g. "
            f"Check that its units are {units}."
        )
    elif abs(mean) > max(_LARGEST_OFFSET, 0.01 * peak) and component.duration > 20:
        contents.doubts.append(
            f"{label} has a mean of {mean:.3g} m/s², which acts as a steady push. "
            "Correct its baseline before an analysis."
        )
