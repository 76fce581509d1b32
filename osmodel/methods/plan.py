"""The plan of a level, with its centres."""

from typing import TYPE_CHECKING

from osmodel.errors import InputError, UnsupportedError, suggest
from osmodel.methods.matrices import center_table, linear_building
from osmodel.model.model import Model, require_model

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot_plan(
    model: Model, level: str | None = None, *, displacement: float | None = None, engine: str = "statespace"
) -> "Figure":
    """Draw a level, by default the lowest, with what stands beneath it and its `centers`."""
    from osmodel.report.plan_centers import plot_centers

    require_model(model)
    names = [listed.name for listed in model.levels]
    if model.planar:
        raise UnsupportedError("A planar model has no plan to draw. Remove 'planar'.")
    if level is not None and str(level) not in names:
        raise InputError(f"There is no level {level!r}. {suggest(level, names)}")
    building = linear_building(model, engine, displacement)
    index = 0 if level is None else names.index(str(level))
    return plot_centers(building.mesh, index, center_table(building).iloc[index])
