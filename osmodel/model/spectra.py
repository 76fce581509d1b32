"""What `[spectra]` can hold: a table, a code's spectrum, or a record's own."""

from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np
from pydantic import Discriminator, Tag

from osmodel.arrays import Floats
from osmodel.codes.registry import AnyCodeSpectrum
from osmodel.codes.spectrum import TableSpectrum
from osmodel.errors import warn
from osmodel.model.motion import AnyMotion
from osmodel.values import Positive, Value


class RecordSpectrum(Value):
    """The pseudo-acceleration spectrum of a record."""

    record: AnyMotion
    """A path, or a table with `file`, `channel`, `units` and `dt`."""
    scale: Positive = 1.0
    """Multiplies every ordinate."""

    def pseudo_acceleration(self, periods: Floats, damping: Floats) -> Floats:
        """Return the ordinate [m/s²] at each period, for the damping ratio beside it."""
        from osmodel.motions.response import response_spectrum

        component = self.record.read()
        if component.vertical:
            warn(
                f"The spectrum of {self.record.file} is that of a vertical component, {component.name!r}, "
                "and is applied horizontally. Check 'channel'."
            )
        pairs = zip(periods, damping, strict=True)
        found = [response_spectrum(component, [period], damping=ratio).psa[0] for period, ratio in pairs]
        return self.scale * np.array(found)


def _kind(given: Any) -> str:
    keys = given if isinstance(given, Mapping) else getattr(type(given), "model_fields", ())
    if {"record", "file"} & set(keys):
        return "of a record"
    return "of a code" if {"code", "edition", "zone", "soil"} & set(keys) else "listed"


AnySpectrum = Annotated[
    Annotated[TableSpectrum, Tag("listed")]
    | Annotated[RecordSpectrum, Tag("of a record")]
    | Annotated[AnyCodeSpectrum, Tag("of a code")],
    Discriminator(_kind),
]
