"""How large a record may be, and the checks on the numbers that describe one."""

import math
from numbers import Real

from osmodel.errors import RecordError

MOST_MEGABYTES = 64
MOST_SAMPLES = 2_000_000
"""In one component: close to three hours at 200 samples a second."""
MOST_NUMBERS = 4 * MOST_SAMPLES
"""In one table, which leaves room for a time and three components."""
MOST_COMPONENTS = 100


def finite(name: str, value: object) -> float:
    """Return `value`, which must be a finite number."""
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise RecordError(f"{name} must be a finite number, found {value!r}.")
    return float(value)


def positive(name: str, value: object) -> float:
    """Return `value`, which must be a finite number above zero."""
    number = finite(name, value)
    if number <= 0:
        raise RecordError(f"{name} must be above zero, found {number:g}.")
    return number


def check_count(samples: float) -> None:
    """Refuse a component that is, or would be, too short or too long."""
    if samples < 2:
        raise RecordError(f"a component needs at least 2 samples, and this one has {math.floor(samples)}.")
    if samples > MOST_SAMPLES:
        raise RecordError(
            f"{samples:.4g} samples are more than the limit of {MOST_SAMPLES:,}. "
            "Use a shorter record or a longer step."
        )


def check_components(count: int) -> None:
    """Refuse a file with no component, or with too many."""
    if count == 0:
        raise RecordError("it holds no acceleration. Use the acceleration file.")
    if count > MOST_COMPONENTS:
        raise RecordError(f"it has more components than the limit of {MOST_COMPONENTS}. Split the file.")
