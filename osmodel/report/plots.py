"""`result.plot`: the plots of a result, and which of them fit it."""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

from matplotlib.figure import Figure

from osmodel.errors import InputError, suggest
from osmodel.report import contact_plots, diagram_plots, history_plots, mode_plots, profile_plots
from osmodel.report.building import plot_mesh
from osmodel.report.history_plots import Trace
from osmodel.report.labels import Labels
from osmodel.report.language import Translator
from osmodel.report.overlay import Overlay
from osmodel.results.envelope import EnvelopeResult
from osmodel.results.history import HistoryResult
from osmodel.results.modal import ModalResult
from osmodel.results.pushover import PushoverResult
from osmodel.results.result import ResponseResult, Result
from osmodel.results.static import StaticResult

if TYPE_CHECKING:
    from osmodel.report.animation import Animation

_MOST_PANELS = 36
_USUAL_CONTACTS = 4
_HISTORY = (HistoryResult, "a history")
_NEEDS: dict[str, tuple[Any, str]] = {
    "modes": (ModalResult, "a modal analysis"),
    "capacity": (PushoverResult, "a pushover"),
    "history": _HISTORY,
    "profiles": (ResponseResult, "an analysis that gives displacements and forces"),
    "hysteresis": _HISTORY,
    "orbits": _HISTORY,
    "energy": _HISTORY,
    "normal_force": _HISTORY,
    "uplift": _HISTORY,
    "impacts": _HISTORY,
    "animation": _HISTORY,
    "diagrams": (StaticResult | EnvelopeResult, "a static analysis or an envelope"),
    "deformed": (StaticResult, "a static analysis"),
    "building": (Result, "a result"),
}


class Plots:
    """The plots of a result, as `result.plot` gives them; or of two overlaid, from a cross-check's `plot`.

    Calling it, as `result.plot()`, draws the usual one for the kind of analysis. Each but `animation` returns
    a matplotlib Figure, and each takes `lang`, "en" or "es", for its labels. Accelerations are drawn in
    standard g and drifts in per cent; all else is in the model's units.
    """

    def __init__(
        self, *results: Result, names: Sequence[str] = (), translate: Translator | None = None
    ) -> None:
        self._results, self._names = results, names or [result.engine for result in results]
        self._result: Any = results[0]
        self._translate = translate
        """A report's own translator, which then stands in for `lang`."""

    def __call__(self, *, lang: str = "en") -> Figure:
        return getattr(self, self._fitting()[0])(lang=lang)

    def __repr__(self) -> str:
        return f"<Plots of {self._result.analysis.name!r}: {self._offer()}>"

    def building(self, *, lang: str = "en") -> Figure:
        """Draw the building, as `model.plot()` does."""
        return plot_mesh(self._result._mesh, self._overlay("building", lang).labels)

    def modes(self, *numbers: int, lang: str = "en") -> Figure:
        """Draw mode shapes, counted from 1. Default: the first six, or four of a planar model."""
        overlay = self._overlay("modes", lang)
        known = list(self._result.modes.index)
        usual = known[: 4 if self._result.model.planar else 6]
        return mode_plots.plot_modes(overlay, _chosen("mode", numbers, known) or usual)

    def capacity(self, *, lang: str = "en") -> Figure:
        """Draw a pushover's base shear against its displacement, and each storey's shear against its drift."""
        from osmodel.report.capacity_plots import plot_capacity

        return plot_capacity(self._overlay("capacity", lang))

    def profiles(self, *quantities: str, lang: str = "en") -> Figure:
        """Draw columns of `levels` up the height. Default: displacement, drift, shear and acceleration."""
        overlay = self._overlay("profiles", lang)
        return profile_plots.plot_profiles(overlay, _chosen("quantity", quantities, self._result.levels))

    def history(
        self,
        *quantities: str,
        table: str = "levels",
        at: str | int | tuple[str, str] | None = None,
        lang: str = "en",
    ) -> Figure:
        """Draw time series: `history("ux", "ax", at="roof")`, `history("fx", table="isolators", at=3)`.

        `table` and the quantities are those of `result.series`. `at` is a level's or a damper's name, an
        isolator's number, or a (plane, level) pair; by default it is wherever each quantity is greatest.
        With no argument: the isolators' displacement, the base shear and the top level's motion.
        """
        overlay = self._overlay("history", lang)
        if not quantities and table == "levels" and at is None:
            return history_plots.plot_series(overlay, history_plots.overview(self._result))
        return history_plots.plot_series(overlay, [[trace] for trace in self._traces(quantities, table, at)])

    def hysteresis(self, *devices: int | str, lang: str = "en") -> Figure:
        """Draw the loops of isolators, by number, and of dampers, by name. Default: the busiest."""
        overlay = self._overlay("hysteresis", lang)
        known = dict.fromkeys(self._result.isolators.index, "isolators")
        known |= dict.fromkeys(self._result.dampers.index, "dampers")
        chosen = [(known[name], name) for name in _chosen("isolator or damper", devices, known)]
        return history_plots.plot_loops(overlay, chosen or history_plots.telling_devices(self._result))

    def orbits(self, *isolators: int, lang: str = "en") -> Figure:
        """Draw the paths in plan of isolators, by number. Default: those that move most and least."""
        overlay = self._overlay("orbits", lang)
        moved = self._result.isolators["displacement"]
        usual = list(dict.fromkeys([int(moved.idxmax()), int(moved.idxmin())]))
        return history_plots.plot_orbits(overlay, _chosen("isolator", isolators, moved.index) or usual)

    def energy(self, *, absolute: bool = False, lang: str = "en") -> Figure:
        """Draw the energy balance, in motion relative to the ground or else absolute."""
        return history_plots.plot_energy(self._overlay("energy", lang), absolute)

    def normal_force(self, *isolators: int, lang: str = "en") -> Figure:
        """Draw the force across the surface of isolators, by number. Default: the four that unload most."""
        return contact_plots.plot_normal_force(self._overlay("normal_force", lang), self._lightest(isolators))

    def uplift(self, *isolators: int, lang: str = "en") -> Figure:
        """Draw how far isolators, by number, stand off their surface. Default: the four that lift most."""
        return contact_plots.plot_uplift(self._overlay("uplift", lang), self._lightest(isolators))

    def impacts(self, *stops: str, lang: str = "en") -> Figure:
        """Draw the force on rows of `result.stops`, with each impact's speed. Default: the four hardest hit."""
        overlay = self._overlay("impacts", lang)
        hardest = self._result.stops["force"].nlargest(_USUAL_CONTACTS)
        usual = list(hardest[hardest > 0].index) or [hardest.index[0]]
        return contact_plots.plot_impacts(overlay, _chosen("stop", stops, self._result.stops.index) or usual)

    def animation(
        self,
        *,
        start: float = 0.0,
        end: float | None = None,
        speed: float = 1.0,
        magnify: float | None = None,
        lang: str = "en",
    ) -> "Animation":
        """Return a GIF of the building from `start` to `end` [s], which marks lifted bearings and impacts.

        `speed` below 1 is slow motion. `magnify` multiplies every motion; by default, enough to see it.
        """
        from osmodel.report.animation import animate

        labels = self._overlay("animation", lang).labels
        return animate(self._result, labels, start=start, end=end, speed=speed, magnify=magnify)

    def diagrams(self, name: str | None = None, *, lang: str = "en") -> Figure:
        """Draw the shear and the moment of a continuous beam, a plane or one member, by name."""
        overlay, mesh = self._overlay("diagrams", lang), self._result._mesh
        whole = diagram_plots.structures(mesh)
        known = whole | {member.name: [index] for index, member in enumerate(mesh.members)}
        if name is None and len(whole) != 1:
            raise InputError(f"Name a beam, a plane or a member. {suggest('', list(whole or known)[:12])}")
        (name,) = _chosen("beam, plane or member", [name], known) if name is not None else whole
        return diagram_plots.plot_diagrams(overlay, name, known[name])

    def deformed(self, *, lang: str = "en") -> Figure:
        """Draw the building with its levels moved by the static loads. Members are drawn straight."""
        return mode_plots.plot_deformed(self._overlay("deformed", lang))

    def _traces(self, quantities: Sequence[str], table: str, at: Hashable | None) -> list[Trace]:
        series = self._result.series(table)
        series = series.loc[:, series.notna().any()]
        known = list(series.columns.unique(0))
        if not known:
            raise InputError(
                f"The model has no {table}, so there is nothing to plot. Choose another 'table'."
            )
        usual = [quantity for quantity in known if series[quantity].any(axis=None)][:3] or known[:1]
        traces = []
        for quantity in _chosen("quantity", quantities, known) or usual:
            place: Any = ()
            if series.columns.nlevels > 1:
                peaks = series[quantity].abs().max()
                (place,) = [peaks.idxmax()] if at is None else _chosen(f"{quantity} at", [at], peaks.index)
            traces.append(Trace(table, quantity, place if isinstance(place, tuple) else (place,)))
        return traces

    def _lightest(self, asked: Sequence[int]) -> list[int]:
        table = self._result.isolators
        ranked = table.sort_values(["uplift", "axial_min"], ascending=[False, True])
        return _chosen("isolator", asked, table.index) or sorted(ranked.index[:_USUAL_CONTACTS])

    def _lack(self, plot: str) -> str:
        """Return why a plot does not fit the result; "" if it does."""
        mesh, (kind, wanted) = self._result._mesh, _NEEDS[plot]
        if not isinstance(self._result, kind):
            analysis = self._result.analysis
            return f"needs {wanted}, but {analysis.name!r} is of type {analysis.type!r}"
        parts = {
            "profiles": ("levels", mesh.floors),
            "deformed": ("levels", mesh.floors),
            "hysteresis": ("isolators or dampers", mesh.isolators or mesh.dampers),
            "orbits": ("isolators that move in plan", mesh.isolators and not mesh.model.planar),
            "diagrams": ("members", mesh.members),
            "normal_force": ("isolators with vertical behaviour", mesh.isolators and mesh.model.vertical),
            "uplift": ("isolators with vertical behaviour", mesh.isolators and mesh.model.vertical),
            "impacts": ("stops", mesh.stops),
        }
        what, present = parts.get(plot, ("", True))
        return "" if present else f"needs {what}, and the model has none"

    def _fitting(self) -> list[str]:
        return [plot for plot in _NEEDS if not self._lack(plot)]

    def _offer(self) -> str:
        return ", ".join(f"{plot}()" for plot in self._fitting())

    def _overlay(self, plot: str, lang: str) -> Overlay:
        """Return what a plot draws, unless it does not fit the result."""
        if lack := self._lack(plot):
            raise InputError(f"plot.{plot}() {lack}. This result has {self._offer()}.")
        labels = Labels(self._result.model.units, self._translate or Translator(lang, "plots"))
        return Overlay(self._results, self._names, labels)


def _chosen(what: str, asked: Sequence[Any], known: Any) -> list[Any]:
    """Return what was asked for as it is known, so that level "2" may be given as 2."""
    by_text = {str(name): name for name in known}
    if len(asked) > _MOST_PANELS:
        raise InputError(f"A plot holds at most {_MOST_PANELS} panels, found {len(asked)}. Draw several.")
    for name in asked:
        if str(name) not in by_text:
            raise InputError(f"There is no {what} {name!r}. {suggest(name, list(by_text)[:200])}")
    exact = set(known)
    return [name if isinstance(name, Hashable) and name in exact else by_text[str(name)] for name in asked]
