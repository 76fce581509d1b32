"""What the spectra of all codes share: their parameters, their warnings and their usual shape."""

import math
from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, ClassVar, Self

import numpy as np
from pydantic import AfterValidator, model_validator

from osmodel.arrays import Floats
from osmodel.codes.parameters import DOUBTFUL, Derivation, Parameter, Support
from osmodel.codes.spectrum import IMPLAUSIBLE_SA, Spectrum
from osmodel.errors import InputError, suggest, warn
from osmodel.values import Positive

if TYPE_CHECKING:
    import pandas as pd


def _in_g(most: float) -> Callable[[float], float]:
    def check(value: float) -> float:
        if value > most:
            raise ValueError(f"must be in g and at most {most:g}, found {value:g}. Divide m/s² by 9.81.")
        return value

    return check


GroundAcceleration = Annotated[Positive, AfterValidator(_in_g(1.0))]
SpectralAcceleration = Annotated[Positive, AfterValidator(_in_g(IMPLAUSIBLE_SA))]


class CodeSpectrum(Spectrum):
    """The spectrum of one edition of one code."""

    code: str
    """The code's name, in any letter case."""
    edition: int
    """The year of its edition. A file must state it."""

    _support: ClassVar[Support]
    """That of the code's values, unless one states its own."""

    @property
    def title(self) -> str:
        return f"{self.code} ({self.edition})"

    @property
    def parameters(self) -> "pd.DataFrame":
        """A row for each value behind the ordinates, with the columns value, unit, clause and support."""
        import pandas as pd

        rows = {key: asdict(parameter) for key, parameter in self._parameters.items()}
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("parameter")

    @property
    def _parameters(self) -> dict[str, Parameter]:
        steps = Derivation(self, self._support)
        self._derive(steps)
        if self.scale != 1:
            steps.add("scale", None, "")
        return steps.parameters

    @model_validator(mode="after")
    def _derivable(self) -> Self:
        self._derive(Derivation(self, self._support))
        return self

    @abstractmethod
    def _derive(self, steps: Derivation) -> None:
        """Add every parameter, raising `ValueError` where the keys do not define a spectrum."""

    def _values(self, *keys: str) -> list[float]:
        parameters = self._parameters
        return [parameters[key].value for key in keys]

    def _warn_of_use(self, periods: Floats) -> None:
        doubtful = {key: found for key, found in self._parameters.items() if found.support in DOUBTFUL}
        if doubtful:
            self._warn_of_doubt(doubtful)

    def _warn_of_doubt(self, doubtful: Mapping[str, Parameter]) -> None:
        listed = ", ".join(f"{key} = {found.value:.4g} ({found.support})" for key, found in doubtful.items())
        warn(
            f"{self.title}: not checked against the code's text: {listed}. "
            "Check your copy of the code, and give each value under its key."
        )


def plateau_shape(
    periods: Floats,
    plateau: float | Floats,
    corner: float,
    *,
    exponent: float = 1.0,
    long: float = math.inf,
    ramp: tuple[float, float] | None = None,
) -> Floats:
    """Return a `plateau` that falls as T to the minus `exponent` past `corner`, and as 1/T² past `long`.

    `ramp` is the ordinate at zero period, and the period at which a line from it meets the plateau.
    """
    fall = np.maximum(periods / corner, 1) ** exponent * np.maximum(periods / long, 1) ** (2 - exponent)
    if ramp is None:
        return plateau / fall
    start, end = ramp
    return (plateau - (plateau - start) * np.maximum(1 - periods / end, 0)) / fall


def interpolated(at: float, columns: Sequence[float], row: Sequence[float] | None) -> float | None:
    """Read a table's row, holding its ends. One that is absent, or stops short of `at`, has no value."""
    if row is None or (len(row) < len(columns) and at > columns[len(row) - 1]):
        return None
    return float(np.interp(at, columns[: len(row)], row))


def look_up(table: Mapping[str, float], word: str, what: str) -> float:
    """Return the entry of `table` for `word`, in any letter case."""
    for name, entry in table.items():
        if name.casefold() == str(word).strip().casefold():
            return entry
    raise InputError(f"The {what} {word!r} is not known. {suggest('', table)}")


def at_least(number: float, least: float, what: str) -> float:
    """Return `number`, refusing it unless it is finite and at least `least`."""
    if not least <= number < math.inf:
        raise InputError(f"{what} must be finite and at least {least:g}, found {number:g}.")
    return number


def warn_of_ramp(spectrum: CodeSpectrum, periods: Floats, allowed: str) -> None:
    """Warn where an optional ramp below `t0` is used, since the sources differ on when it may be."""
    t0 = spectrum._parameters["t0"].value
    if np.any(periods < t0):
        warn(
            f"{spectrum.title}: the ramp lowers Sa below t0 = {t0:.3g} s, and one source allows it only "
            f"for {allowed}. Check your copy of the code, or remove 'ramp'."
        )
