"""A check's verdict: each figure against the expected one, the printed one, and the others."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations
from typing import Any

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import InputError, suggest
from osmodel.verification.case import Check, Own, Tolerance

Named = Mapping[str | None, Tolerance | str]

HALF_UNIT = "Half a unit of the last printed digit."
_NO_ERRATUM = (
    "The printed figure is the expected one to its rounding, so it is no erratum. "
    "If it is printed with trailing zeros, give 'rounding'."
)


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """A computed figure beside its target."""

    source: str
    """The engine or the method that computed it."""
    target: str
    """Another engine or method; "printed"; "expected"; or "expected by the others", beside a figure of its own."""
    error: float
    """The greatest difference, as a fraction of its entry, or of the largest if the tolerance is."""
    limit: float | None
    """The error allowed there; None where the distance is only reported."""
    reason: str
    """Why the limit is what it is, or why there is none."""
    fault: str = ""
    """The failure in words; empty if the error is within its limit."""


def as_figures(value: Any, expected: Floats) -> Floats:
    """Return what a path led to as finite numbers in the expected shape, or raise."""
    if value is None or isinstance(value, str | bool):
        raise InputError(f"The path leads to {value!r}, which is not a number.")
    found = np.array(value, dtype=float)
    if found.squeeze().shape != expected.squeeze().shape:
        raise InputError(f"The figures have the shape {found.shape}, and the expected ones {expected.shape}.")
    if not np.isfinite(found).all():
        raise InputError("A figure is not a finite number.")
    return found.reshape(expected.shape)


def compare(check: Check, computed: Mapping[str, Floats], named: Named) -> Iterator[Comparison]:
    """Yield every comparison of a check."""
    own = {source: check.own.get(source) or Own() for source in computed}
    targets = {
        source: check.expected if own[source].expected is None else own[source].expected for source in own
    }
    limits = {source: _resolve(own[source].tolerance or check.tolerance, named) for source in own}
    for source, found in computed.items():
        target, limit = targets[source], limits[source]
        yield _compared(source, "expected", found, target, limit.allowed(target), limit)
        if own[source].expected is not None:
            yield _distance(source, "expected by the others", found, check.expected, own[source].note)
        elif check.status == "confirmed":
            rounding = _rounding(check, named)
            allowed = rounding.allowed(check.printed) + limit.allowed(target)
            yield _compared(source, "printed", found, check.printed, allowed, rounding)
    for first, second in combinations(computed, 2):
        if not np.array_equal(targets[first], targets[second]):
            yield _distance(
                first, second, computed[first], computed[second], own[first].note or own[second].note
            )
            continue
        pair = [_resolve(check.agreement, named)] if check.agreement else [limits[first], limits[second]]
        widths = [limit.allowed(targets[first]) for limit in pair]
        wider = pair[int(np.argmax([width.sum() for width in widths]))]
        yield _compared(first, second, computed[first], computed[second], np.max(widths, axis=0), wider)


def wrong_status(check: Check, named: Named) -> str:
    """Return why the printed and the expected figures belie a check's status, if they do."""
    if check.status not in ("confirmed", "erratum") or check.printed.shape != check.expected.shape:
        return ""
    rounding = _rounding(check, named)
    allowed = rounding.allowed(check.printed)
    if check.status == "erratum":
        alike = not (np.abs(check.expected - check.printed) > allowed).any()
        return _NO_ERRATUM if alike else ""
    # The expected figure has its own last digit.
    allowed = allowed + np.minimum(_half_units(check.expected), 1e-5 * np.abs(check.expected))
    fault = _compared("expected", "printed", check.expected, check.printed, allowed, rounding).fault
    return fault and f"{fault} Give 'rounding' with its reason, or make it an erratum."


def _resolve(given: Tolerance | str | None, named: Named) -> Tolerance:
    if isinstance(given, Tolerance):
        return given
    if given not in named:
        raise InputError(f"There is no tolerance {given!r}. {suggest(given, filter(None, named))}")
    return _resolve(named[given], named)


def _rounding(check: Check, named: Named) -> Tolerance:
    if check.rounding:
        return _resolve(check.rounding, named)
    return Tolerance(absolute=_half_units(check.printed), reason=HALF_UNIT)


def _half_units(figures: Floats) -> Floats:
    """Return half a unit of each entry's last decimal, or a half for a whole number."""
    places = [Decimal(repr(value)).normalize().as_tuple().exponent for value in figures.ravel().tolist()]
    halves = [0.5 * 10.0 ** min(place, 0) if isinstance(place, int) else 0.0 for place in places]
    # A figure that lay exactly half-way must pass in binary too.
    return np.reshape(halves, figures.shape) * (1 + 1e-9)


def _compared(
    source: str, name: str, found: Floats, target: Floats, allowed: Floats, tolerance: Tolerance
) -> Comparison:
    gap, allowed = np.nan_to_num(np.abs(found - target)).ravel(), np.nan_to_num(allowed).ravel()
    size = _sizes(target, whole=tolerance.of_largest > tolerance.relative)
    beyond = gap > allowed
    worst = int(np.argmax(np.where(beyond == beyond.any(), gap / size, -1.0)))
    fault = ""
    if beyond[worst]:
        entry = ",".join(str(at + 1) for at in np.unravel_index(worst, target.shape))
        fault = (
            f"{source} gives {found.flat[worst]:.10g}{entry and f' in entry {entry}'}, and {name} is "
            f"{target.flat[worst]:.10g}: they differ by {gap[worst]:.3g}, and may by {allowed[worst]:.3g}."
        )
    error, limit = (float(each[worst] / size[worst]) for each in (gap, allowed))
    return Comparison(
        source=source, target=name, error=error, limit=limit, reason=tolerance.reason, fault=fault
    )


def _distance(source: str, name: str, found: Floats, target: Floats, reason: str) -> Comparison:
    error = np.abs(found - target).ravel() / _sizes(target, whole=False)
    return Comparison(source=source, target=name, error=float(error.max()), limit=None, reason=reason)


def _sizes(target: Floats, *, whole: bool) -> Floats:
    """Return what each error is a fraction of: its entry, unless that is nothing or the list counts whole."""
    size = np.nan_to_num(np.abs(target)).ravel()
    largest = size.max() or 1.0
    return np.where(whole | (size < 1e-9 * largest), largest, size)
