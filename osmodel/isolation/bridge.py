"""A rigid deck on bearings on flexible piers."""

import math
from typing import TYPE_CHECKING, Annotated

import numpy as np
from pydantic import Field

from osmodel.dynamics import Oscillator
from osmodel.errors import UnsupportedError
from osmodel.isolation.guards import AnyComponent, read_component
from osmodel.model import limits
from osmodel.model.analyses.history import History
from osmodel.model.bearings import Elastomeric, Isolators
from osmodel.model.damping import Damping
from osmodel.model.levels import Level
from osmodel.model.model import Model
from osmodel.model.planes import Springs
from osmodel.model.units import Units
from osmodel.values import Count, Fraction, Positive, Value

if TYPE_CHECKING:
    import pandas as pd


class SimpleBridge(Value):
    """A deck that moves along one line, on equal piers that each carry one bearing or one group of them."""

    units: Units
    """Of the numbers here, and of the results."""
    deck_mass: Positive
    """Of the whole deck [force·s²/length]."""
    piers: Annotated[Count, Field(le=limits.DEVICES)] = 2
    """How many."""
    pier_height: Positive
    """From the ground to the bearings [length]. It matters only to the drift ratio in `model`."""
    pier_stiffness: Positive
    """Of each pier, at its top [force/length]."""
    bearing_stiffness: Positive
    """On each pier [force/length]."""
    pier_mass: Positive | None = None
    """What moves with the top of each pier [force·s²/length]. The estimate leaves it out; `model` needs it."""
    damping: Fraction = 0.05
    """The fraction of critical, in every mode of the whole bridge."""

    @property
    def period(self) -> float:
        """With massless piers, each in series with its bearing [s]."""
        flexibility = (1 / self.pier_stiffness + 1 / self.bearing_stiffness) / self.piers
        return math.tau * math.sqrt(self.deck_mass * flexibility)

    def estimate(self, component: AnyComponent) -> "pd.Series":
        """Return the peak displacement of a "bearing", a "pier" top and the "deck" [length], with massless piers."""
        import pandas as pd

        ground = read_component(component)
        oscillator = Oscillator.from_period(self.period, damping=self.damping)
        moved = oscillator.history(dt=ground.dt, ground=ground.acceleration / self.units.metres).displacement
        share = self.pier_stiffness / (self.pier_stiffness + self.bearing_stiffness)
        return pd.Series({"bearing": share, "pier": 1 - share, "deck": 1.0}) * np.abs(moved).max()

    def model(self) -> Model:
        """Return the bridge as a model for the engines, with the levels "piers" and "deck"."""
        if self.pier_mass is None:
            raise UnsupportedError("The engines need a mass at every level. Give the bridge a 'pier_mass'.")
        return Model(
            title="Deck on bearings on piers",
            planar=True,
            units=self.units,
            levels=(
                Level(name="piers", elevation=self.pier_height, mass=self.piers * self.pier_mass),
                Level(name="deck", elevation=self.pier_height, mass=self.deck_mass),
            ),
            planes=(Springs(name="piers", stiffness=(self.piers * self.pier_stiffness,)),),
            bearings={"bearing": Elastomeric(stiffness=self.bearing_stiffness)},
            isolators=(Isolators(bearing="bearing", below="deck", at=((0.0, 0.0),) * self.piers),),
            damping=Damping(type="whole_model", ratio=self.damping),
        )

    def compare(self, component: AnyComponent, *, engine: str = "statespace") -> "pd.DataFrame":
        """Return the `estimate` beside an engine's peaks for `model`, and its `error` as a fraction."""
        import pandas as pd

        ground = read_component(component)
        result = self.model().run(History.model_validate({"x": ground}), engine=engine)
        exact = [result.isolators["displacement"].max(), *result.levels["ux"]]
        table = pd.DataFrame({"estimate": self.estimate(ground)}).assign(**{result.engine: exact})
        return table.assign(error=table["estimate"] / exact - 1)
