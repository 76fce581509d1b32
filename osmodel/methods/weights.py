"""The weight of each level, and the dead and live load that reaches each column and bearing."""

import numpy as np
import pandas as pd

from osmodel.analyses.tributary import bearing_table, column_table
from osmodel.errors import ModelError
from osmodel.mesh.build import build_mesh
from osmodel.model.model import Model, require_model


def level_weights(model: Model) -> pd.DataFrame:
    """Return a row a level: its area, dead and live load, seismic weight, mass and polar inertia."""
    require_model(model)
    g = model.units.gravity
    rows = [
        {
            "elevation": level.elevation,
            "area": level.area or np.nan,
            "dead": level.dead(g),
            "live": level.live,
            "weight": g * level.seismic_mass(g),
            "mass": level.seismic_mass(g),
            "inertia": level.polar_inertia(g) or np.nan,
        }
        for level in model.levels
    ]
    return pd.DataFrame(rows, pd.Index([level.name for level in model.levels], name="level"))


def column_loads(model: Model) -> pd.DataFrame:
    """Return a row for each column or wall in each storey: its place, its `area` of the floor above, and the
    unfactored `dead` and `live` load from that floor and all those over it.

    Each point of a floor rests on the nearest support, and a loaded beam on its two ends. Where a level has
    a `center` or an `outline`, the shares are tilted to balance its centre of mass. A column that two frames
    share is one row, under both its names.
    """
    require_model(model)
    return column_table(build_mesh(model))


def bearing_loads(model: Model) -> pd.DataFrame:
    """Return a row a bearing, numbered from 1 in the model's order, with the figures of `column_loads`.

    `analysis_load` beside them is the weight that the bearing carries at rest in an analysis.
    """
    require_model(model)
    if not model.isolators:
        raise ModelError("isolators: there are none, so no bearing carries a load. Use `column_loads`.")
    return bearing_table(build_mesh(model))
