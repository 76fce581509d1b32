"""An accelerogram and its components."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

from osmodel.arrays import Floats
from osmodel.errors import RecordError
from osmodel.motions import measures, processing
from osmodel.motions.limits import check_count, finite, positive
from osmodel.motions.units import SIZES, unit_named

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_Step = Callable[["Component"], Floats]


class _Motion(ABC):
    """What a component and a whole record can both do. Each step returns a new value."""

    @abstractmethod
    def _apply(self, note: str, step: _Step, **changes: Any) -> Self: ...

    def scaled(self, factor: float) -> Self:
        """Multiply the acceleration by `factor`. A negative one reverses it."""
        return self._apply(f"Scaled by {finite('factor', factor):g}.", lambda c: c.acceleration * factor)

    def trimmed(self, start: float = 0.0, end: float | None = None) -> Self:
        """Keep the samples from `start` to `end`, in s. The first one kept is at t = 0."""
        note = f"Trimmed from {start} s to {'the end' if end is None else f'{end} s'}."
        return self._apply(note, lambda c: processing.trim(c.acceleration, c.dt, start, end))

    def resampled(self, dt: float) -> Self:
        """Change the step. A shorter one follows the straight lines; a longer one is filtered first."""
        note = f"Resampled at {dt} s."
        return self._apply(note, lambda c: processing.resample(c.acceleration, c.dt, dt), dt=dt)

    def baseline_corrected(self, *, order: int = 2) -> Self:
        """Subtract a polynomial so that the ground ends at rest and, from order 1, where it began."""
        note = f"Baseline of order {order} removed."
        return self._apply(note, lambda c: processing.remove_baseline(c.acceleration, order))

    def band_passed(self, *, low: float | None = None, high: float | None = None, order: int = 4) -> Self:
        """Keep the frequencies from `low` to `high`, in Hz, with a Butterworth filter of zero phase.

        The result is longer at both ends, by the tails of the filter.
        """
        note = f"Band-passed from {low or 0} Hz {'up' if high is None else f'to {high} Hz'}, order {order}."
        return self._apply(note, lambda c: processing.band_pass(c.acceleration, c.dt, low, high, order))

    def plot(self) -> "Figure":
        """Draw the acceleration, velocity and displacement of each component."""
        from osmodel.report.record_plot import plot_record

        assert isinstance(self, Component | Record)
        return plot_record(self if isinstance(self, Record) else Record(components=(self,)))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Component(_Motion):
    """Ground acceleration along one direction: it starts at t = 0, and is linear between samples."""

    acceleration: Floats
    """In m/s²: a read-only copy of what was given."""
    dt: float
    """The step, in s."""
    name: str = ""
    """As its file calls it, such as "N90E", or empty."""
    vertical: bool = False
    """A vertical component is positive upwards."""
    source: str = ""
    """Where it came from, such as the path of its file."""

    def __post_init__(self) -> None:
        try:
            given = np.asarray(self.acceleration)
        except ValueError:
            given = np.empty(())
        if given.ndim != 1 or given.dtype.kind not in "fiu" or np.ma.is_masked(self.acceleration):
            raise RecordError("acceleration must be one row of real numbers, with none missing.")
        check_count(given.size)
        samples = given.astype(np.float64)
        if not np.isfinite(samples).all():
            first = int(np.argmin(np.isfinite(samples)))
            raise RecordError(f"acceleration must be finite, but sample {first + 1} is {samples[first]}.")
        samples.flags.writeable = False
        object.__setattr__(self, "acceleration", samples)
        object.__setattr__(self, "dt", positive("dt", self.dt))

    @classmethod
    def from_array(
        cls, values: ArrayLike, *, dt: float, units: str, name: str = "", vertical: bool = False
    ) -> Self:
        """Make a component from samples in `units`, such as "g" or "cm/s2"."""
        samples: Any = values
        return cls(acceleration=samples, dt=dt, name=name, vertical=vertical).scaled(SIZES[unit_named(units)])

    def _apply(self, note: str, step: _Step, **changes: Any) -> Self:
        return replace(self, acceleration=step(self), **changes)

    def __repr__(self) -> str:
        return f"<Component {self.name!r}: {self.npts} samples at {self.dt:g} s, PGA {self.pga:.4g} m/s²>"

    @property
    def npts(self) -> int:
        """The number of samples."""
        return self.acceleration.size

    @property
    def time(self) -> Floats:
        """The time of each sample, in s."""
        return self.dt * np.arange(self.npts, dtype=np.float64)

    @property
    def duration(self) -> float:
        """The time of the last sample, in s."""
        return self.dt * (self.npts - 1)

    @property
    def velocity(self) -> Floats:
        """Integrated from rest with no correction, in m/s."""
        return measures.velocity(self.acceleration, self.dt)

    @property
    def displacement(self) -> Floats:
        """Integrated from rest with no correction, in m."""
        return measures.displacement(self.acceleration, self.dt)

    @property
    def pga(self) -> float:
        """Peak ground acceleration, in m/s²."""
        return float(np.abs(self.acceleration).max())

    @property
    def pgv(self) -> float:
        """Peak ground velocity, in m/s."""
        return float(np.abs(self.velocity).max())

    @property
    def pgd(self) -> float:
        """Peak ground displacement, in m."""
        return float(np.abs(self.displacement).max())

    @property
    def arias_intensity(self) -> float:
        """π/2g ∫a² dt, in m/s."""
        return float(measures.arias_history(self.acceleration, self.dt)[-1])

    def significant_duration(self, *, start: float = 0.05, end: float = 0.95) -> float:
        """Return the time between two fractions of the Arias intensity, in s."""
        return measures.significant_duration(self.acceleration, self.dt, start, end)

    def to_pandas(self) -> "pd.DataFrame":
        """Return acceleration, velocity and displacement in m and s, indexed by time."""
        import pandas as pd

        columns = {name: getattr(self, name) for name in ("acceleration", "velocity", "displacement")}
        return pd.DataFrame(columns, index=pd.Index(self.time, name="time"))


@dataclass(frozen=True, kw_only=True, eq=False)
class Record(_Motion):
    """The components that one file holds, in its order."""

    components: tuple[Component, ...]
    """One or more."""
    format: str = ""
    """The format that was recognised, such as "peer-at2"."""
    path: str = ""
    """Of the file, as it was given."""
    event: str = ""
    """As the header names it, or empty."""
    station: str = ""
    """As the header names it, or empty."""
    sha256: str = ""
    """Of the file's bytes."""
    units: str = "m/s2"
    """Of the numbers in the file. The components are always in m/s²."""
    notes: tuple[str, ...] = ()
    """What has been done to the file's numbers, in order."""

    def __post_init__(self) -> None:
        given = tuple(self.components) if isinstance(self.components, list | tuple) else ()
        if not given or not all(isinstance(each, Component) for each in given):
            raise RecordError("components must be a list of one Component or more.")
        object.__setattr__(self, "components", given)

    def _apply(self, note: str, step: _Step, **changes: Any) -> Self:
        components = tuple(each._apply(note, step, **changes) for each in self.components)
        return replace(self, components=components, notes=(*self.notes, note))

    def component(self, channel: str | int | None = None) -> Component:
        """Return a component by its name in any case, or by its number from 1; or else the only one."""
        if channel is None:
            found = list(self.components)
        else:
            word = str(channel).strip().casefold()
            named = [each for each in self.components if each.name.casefold() == word]
            numbered = [each for n, each in enumerate(self.components, start=1) if str(n) == word]
            found = (named or numbered) if isinstance(channel, str) else (numbered or named)
        if len(found) == 1:
            return found[0]
        asked = "" if channel is None else f" for the channel {channel!r}"
        listed = ", ".join(f"{n} {each.name!r}" for n, each in enumerate(self.components, start=1))
        raise RecordError(
            f"{self.path or 'The record'} has {len(found) or 'no'} components{asked}. "
            f"Give a channel by number or name: {listed}."
        )

    def rotated(self, angle: float, *, x: str | int, y: str | int) -> Self:
        """Return the motion along axes turned by `angle` degrees, from the channel `x` towards `y`.

        The two must be at right angles. The result holds "X", "Y" and then any vertical component.
        """
        first, second = self.component(x), self.component(y)
        if first is second:
            raise RecordError("x and y must be two different horizontal components.")
        along, across = (each.acceleration for each in aligned(first, second))
        turned = (along + 1j * across) * np.exp(-1j * math.radians(finite("angle", angle)))
        components = (
            replace(first, acceleration=turned.real, name="X"),
            replace(first, acceleration=turned.imag, name="Y", source=second.source),
            *(each for each in self.components if each.vertical),
        )
        note = f"Axes turned by {angle:g}° from {first.name or x!r} towards {second.name or y!r}."
        return replace(self, components=components, notes=(*self.notes, note))

    def to_dict(self) -> dict[str, Any]:
        """Return the origin and each component's measures, in m and s, ready for JSON."""
        origin = ("format", "path", "event", "station", "sha256", "units")
        measured = ("name", "vertical", "dt", "npts", "duration", "pga", "pgv", "pgd", "arias_intensity")
        components = [
            {key: getattr(each, key) for key in measured}
            | {"significant_duration": each.significant_duration()}
            for each in self.components
        ]
        return {key: getattr(self, key) for key in origin} | {
            "notes": [*self.notes],
            "components": components,
        }

    def to_pandas(self) -> "pd.DataFrame":
        """Return each component's measures in m and s, a row a channel."""
        import pandas as pd

        rows = self.to_dict()["components"]
        return pd.DataFrame(rows, index=pd.RangeIndex(1, len(rows) + 1, name="channel"))


def require_component(component: object) -> Component:
    """Refuse anything but a component, above all a whole record."""
    if not isinstance(component, Component):
        raise RecordError(
            f"One component is needed, found {type(component).__name__}. "
            "Choose one of a record's, such as record.components[0]."
        )
    return component


def aligned(x: Component, y: Component) -> tuple[Component, Component]:
    """Return a horizontal pair with one step and one length."""
    for part in (x, y):
        if require_component(part).vertical:
            raise RecordError(f"Component {part.name!r} is vertical. A pair takes two horizontal components.")
    if not math.isclose(x.dt, y.dt, rel_tol=1e-6):
        raise RecordError(
            f"Components {x.name!r} and {y.name!r} have steps of {x.dt:g} and {y.dt:g} s. Resample one."
        )
    count = max(x.npts, y.npts)
    x, y = (replace(part, acceleration=np.pad(part.acceleration, (0, count - part.npts))) for part in (x, y))
    return x, y
