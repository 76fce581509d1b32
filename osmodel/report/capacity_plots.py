"""Capacity curves: of a building, of its storeys and of a section."""

from itertools import cycle
from typing import TYPE_CHECKING, Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from osmodel.report.labels import Labels
from osmodel.report.language import Translator
from osmodel.report.overlay import Overlay
from osmodel.report.style import BLUE, INK, ORANGE, PALETTE, RED, legend, new_figure

if TYPE_CHECKING:
    from osmodel.nonlinear import MomentCurvature, SpringFit


def plot_capacity(overlay: Overlay) -> Figure:
    """Draw each pushover's curve, with its first yield and where it stopped, beside those of its storeys."""
    first, labels = overlay.first, overlay.labels
    names, _ = first.model.storeys, labels.translate
    figure = new_figure(9 if names else 6, 4)
    whole, *rest = figure.subplots(1, 1 + bool(names), squeeze=False)[0]
    whole.set(
        xlabel=labels.heading("displacement"), ylabel=labels.heading("base_shear"), title=first.analysis.name
    )
    marks: dict[str, Any] = {}
    for result, style in overlay.styled(1.25):
        curve = result.curve[["displacement", "base_shear"]]
        whole.plot(*curve.to_numpy().T, **style)
        if "ductility" in result.curve and (yielded := result.curve["ductility"] > 1).any():
            (marks["First yield"],) = whole.plot(*curve.loc[yielded.idxmax()], "o", color=ORANGE)
        if result.stopped:
            (marks["Stopped: no equilibrium"],) = whole.plot(*curve.iloc[-1], "X", color=RED, markersize=9)
            marks["Target"] = whole.axvline(result.analysis.displacement, color=INK, linestyle=":")
    if marks:
        legend(whole, {mark: _(name) for name, mark in marks.items()})
    for axes in rest:
        _draw_storeys(axes, overlay)
    return overlay.add_legend(figure)


def _draw_storeys(axes: Axes, overlay: Overlay) -> None:
    labels, names, way = overlay.labels, overlay.first.model.storeys, overlay.first.analysis.direction
    drift = labels.scale(f"drift_{way}")
    axes.set(xlabel=drift.label, ylabel=labels.heading(f"shear_{way}"), title=labels.translate("Storeys"))
    for result, style in overlay.styled(1.25):
        storeys = result.storeys
        for name, colour in zip(names, cycle(PALETTE)):
            style["color"] = colour
            axes.plot(drift.factor * storeys["drift"][name], storeys["shear"][name], **style)
    if len(names) <= len(PALETTE):
        legend(axes, dict(zip(axes.lines, names, strict=False)))


def plot_fit(fit: "SpringFit") -> Figure:
    """Draw a pushover beside that of the springs that were fitted to it."""
    names = ("Members", "Fitted springs")
    return plot_capacity(Overlay((fit.original, fit.fitted), names, Labels(fit.model.units, Translator())))


def plot_moment_curvature(curve: "MomentCurvature") -> Figure:
    """Draw a section's curve."""
    units, figure = curve.units, new_figure(6, 4)
    labels, axes = Labels(units, Translator()), figure.subplots()
    axes.plot(curve.curvature, curve.moment, color=BLUE)
    axes.set(
        xlabel=labels.heading("curvature"),
        ylabel=labels.heading("moment"),
        title=f"{curve.section}: N = {curve.axial:g} {units.force}",
    )
    states = (
        (curve.first_yield, "o", ORANGE, "First yield"),
        (curve.ultimate, "s", RED, "Ultimate strain"),
    )
    if marks := {axes.plot(*at, shape, color=colour)[0]: name for at, shape, colour, name in states if at}:
        legend(axes, marks)
    return figure
