"""The motion of an oscillator or of a system in time."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from osmodel.arrays import Floats

if TYPE_CHECKING:
    import pandas as pd

_QUANTITIES = ("displacement", "velocity", "acceleration", "absolute_acceleration", "spring_force")


@dataclass(frozen=True, kw_only=True, eq=False)
class Response:
    """Histories with a row for each instant and, for a system, a column for each freedom."""

    time: Floats
    """In s."""
    displacement: Floats
    """Relative to the ground."""
    velocity: Floats
    """Relative to the ground."""
    acceleration: Floats
    """Relative to the ground."""
    absolute_acceleration: Floats
    """With the ground's added."""
    spring_force: Floats
    """K·u: the static forces that would give the same displacements."""

    def to_pandas(self) -> "pd.DataFrame":
        """Return every history by time. A system's columns are (quantity, freedom), counted from 1."""
        import pandas as pd

        time = pd.Index(self.time, name="time")
        histories = {name: getattr(self, name) for name in _QUANTITIES}
        if self.displacement.ndim == 1:
            return pd.DataFrame(histories, time)
        freedoms = range(1, self.displacement.shape[1] + 1)
        columns = pd.MultiIndex.from_product([_QUANTITIES, freedoms], names=["quantity", "freedom"])
        return pd.DataFrame(np.hstack(list(histories.values())), time, columns)

    @property
    def peaks(self) -> "pd.DataFrame":
        """Each history's largest magnitude at the samples, as `peak`, and its `time`."""
        import pandas as pd

        sizes = self.to_pandas().abs()
        return pd.DataFrame({"peak": sizes.max(), "time": sizes.idxmax()})
