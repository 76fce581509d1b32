"""The plots of a study."""

import itertools
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, PercentFormatter

from osmodel.errors import InputError
from osmodel.report.language import Translator
from osmodel.report.style import BLUE, GREY, INK, PALE, PALETTE, RED, legend, new_figure
from osmodel.studies import exceedance
from osmodel.studies.peaks import PEAKS, unit
from osmodel.studies.percentiles import PERCENTS, percentile_table

if TYPE_CHECKING:
    from osmodel.studies.results import StudyResult, Where

_MOST_CURVES = 300
_MOST_LABELLED_CELLS = 150


def _panels(count: int, across: int, *, height: float = 3.2) -> tuple[Figure, list[Axes]]:
    """Return a figure with rows of panels that share their upright axis."""
    across, rows = min(count, across), -(-count // across)
    figure = new_figure(6.5 if across == 1 else 9.5, 0.6 + height * rows)
    panels = list(figure.subplots(rows, across, sharey=True, squeeze=False).flat)
    for spare in panels[count:]:
        spare.remove()
    return figure, panels[:count]


class StudyPlots:
    """A result's `plot`. `where` holds values of the grid, and `at` picks a scale or an intensity."""

    def __init__(self, result: "StudyResult", *, _translate: Translator | None = None) -> None:
        self._result, self._study = result, result.study
        self._ = _translate or Translator()

    def fragility(self, *, where: "Where" = None, confidence: float = 0.95) -> Figure:
        """Draw each limit state's curve with its confidence band, through the shares observed."""
        _, study, runs = self._, self._study, self._result._at_point(where)
        if not study.limit_states:
            raise InputError("The study has no limit states. Add 'limit_states' to it.")
        figure, panels = _panels(len(study.limit_states), 2)
        at = np.linspace(0, 1.05 * runs["intensity"].max(), 300)[1:]
        for axes, state, color in zip(panels, study.limit_states, itertools.cycle(PALETTE), strict=False):
            found = exceedance.fit_state(study, runs, state, confidence)
            axes.plot(found.observed.index, found.observed, "o", color=INK, markersize=3, zorder=3)
            words = _("no curve can be fitted")
            if curve := found.curve:
                axes.fill_between(at, *curve.band(at), color=color, alpha=0.2, linewidth=0)
                axes.plot(at, curve(at), color=color, linewidth=2)
                words = f"{_('median')} {curve.median:.3g} g, β = {curve.dispersion:.2f}"
            axes.set_title(f"{textwrap.fill(state.name, 45)}\n{words}", fontsize="medium")
            axes.set(xlim=(0, at[-1]), ylim=(-0.02, 1.02), xlabel=self._intensity)
        figure.supylabel(_("Probability of exceedance"), fontsize="medium")
        return figure

    def curves(self, *quantities: str, where: "Where" = None) -> Figure:
        """Draw each record's peaks against its scale or intensity, under percentiles 16, 50 and 84."""
        runs, names, steps = self._result._at_point(where), quantities or self._main(), self._study._steps
        figure, panels = _panels(len(names), 3, height=4.4 if len(steps) > 1 else 3.0)
        entries: dict[str, Any] = {}
        for axes, name in zip(panels, map(self._result._quantity, names), strict=True):
            entries |= self._curves(axes, runs, name) if len(steps) > 1 else self._ranks(axes, runs, name)
            for state in self._study.limit_states:
                if state.quantity == name and state.limit:
                    entries[self._("Limit")] = axes.axvline(
                        state.limit, color=RED, linewidth=1, linestyle=":"
                    )
            axes.set_xlabel(self._label(name))
            axes.set_xlim(left=min(0.0, runs[name].min()))
            axes.locator_params(axis="x", nbins=4)
        upright = self._("Scale") if self._study.scales else self._intensity
        panels[0].set_ylabel(upright if len(steps) > 1 else self._("Percentile"))
        panels[0].set_ylim(0, 1.03 * (max(steps) if len(steps) > 1 else 100))
        legend(
            figure, {artist: name for name, artist in entries.items()}, loc="outside lower center", ncols=3
        )
        return figure

    def sweep(
        self, quantity: str, *, at: float | None = None, where: "Where" = None, percent: float = 50
    ) -> Figure:
        """Draw one percentile over the records: a map over a grid of two values, or else against each."""
        table = self._result._held(
            self._result.sweep(quantity, at=at, percents=[percent]).reset_index(), where
        )
        column, label = f"p{percent:g}", self._label(quantity)
        every = [one._column for one in self._study.vary]
        free = [name for name in every if table[name].nunique() > 1] or every
        if len(free) == 2 and not self._study.samples:
            figure = new_figure(7.5, 4.8)
            self._map(figure.subplots(), table, free, column, label)
        else:
            figure, panels = _panels(len(free), 3)
            for axes, name in zip(panels, free, strict=True):
                line = "o-" if len(free) == 1 and not self._study.samples else "o"
                axes.plot(table[name], table[column].replace(np.inf, np.nan), line, markersize=4)
                if len(lacking := table[name][(table["failed"] > 0) | ~np.isfinite(table[column])]):
                    axes.plot(
                        lacking, [0.98] * len(lacking), "x", color=RED, transform=axes.get_xaxis_transform()
                    )
                axes.set_xlabel(name)
            figure.supylabel(label, fontsize="medium")
        title = self._("Percentile {percent} over the records", percent=f"{percent:g}")
        failed = f" ({self._('× some runs failed')})" * bool(
            table["failed"].any() or np.isinf(table[column]).any()
        )
        figure.suptitle(f"{title}, {self._step(at)}{failed}", fontsize="medium")
        return figure

    def floor_spectra(self, *, at: float | None = None, where: "Where" = None) -> Figure:
        """Draw each level's median floor spectrum, in a band from the 16th to the 84th percentile."""
        table, _ = self._result.floor_spectra(at=at, where=where), self._
        directions, levels = (list(table.index.unique(name)) for name in ("direction", "level"))
        shown = [levels[index] for index in np.unique(np.linspace(0, len(levels) - 1, 6).round().astype(int))]
        figure, entries = new_figure(9, 4.4), {}
        panels = figure.subplots(1, len(directions), sharey=True, squeeze=False)[0]
        for axes, direction in zip(panels, directions, strict=True):
            for level, color in zip(shown, PALETTE, strict=False):
                part = table.xs(direction, level="direction").xs(level, level="level")
                axes.fill_between(part.index, part["p16"], part["p84"], color=color, alpha=0.13, linewidth=0)
                entries[level] = axes.plot(part.index, part["p50"], color=color)[0]
            axes.set(xscale="log", xlabel=_("Period (s)"), title=direction.upper())
            axes.xaxis.set_major_formatter(FuncFormatter(lambda value, place: f"{value:g}"))
            axes.margins(x=0)
        panels[0].set_ylabel(_("Pseudo-acceleration (g)"))
        panels[0].set_ylim(bottom=0)
        legend(
            figure,
            {line: name for name, line in entries.items()},
            loc="outside right center",
            title=_("Level"),
        )
        assert self._study.floor_spectra
        damping = _("{percent} % damping", percent=f"{100 * self._study.floor_spectra.damping:g}")
        figure.suptitle(f"{self._step(at)}, {damping}", fontsize="medium")
        return figure

    def audit(self) -> Figure:
        """Draw every difference between the engines, beside its tolerance."""
        table, _ = self._result.audit, self._
        if not len(table):
            raise InputError("The study has no audit. Add 'audit' to it, and start it again.")
        groups = list(table.groupby("quantity", sort=False))
        figure, entries = new_figure(8, 1.4 + 0.42 * len(groups)), {}
        axes = figure.subplots()
        for row, (_name, part) in enumerate(groups):
            if (size := part["tolerance"].max()) > 0:
                entries[_("Tolerance")] = axes.barh(row, 2 * size, 0.7, -size, color=PALE, alpha=0.7)[0]
            heights = row + np.linspace(-0.25, 0.25, len(part) + 2)[1:-1]
            for name, color, chosen in (
                (_("Governing runs"), RED, part["reason"] != "random"),
                (_("Random sample"), BLUE, part["reason"] == "random"),
            ):
                (entries[name],) = axes.plot(
                    part["difference"][chosen], heights[chosen], "o", color=color, markersize=4
                )
        axes.axvline(0, color=INK, linewidth=0.7)
        axes.set_yticks(range(len(groups)), [_(PEAKS[str(name)].title) for name, _part in groups])
        axes.invert_yaxis()
        axes.use_sticky_edges = False
        axes.xaxis.set_major_formatter(PercentFormatter(1))
        engines = {"other": self._study._other_engine, "own": self._study.engine}
        axes.set_xlabel(_("{other} less {own}, over the larger", **engines))
        legend(
            figure, {artist: name for name, artist in entries.items()}, loc="outside lower center", ncols=3
        )
        return figure

    def _curves(self, axes: Axes, runs: pd.DataFrame, name: str) -> dict[str, Any]:
        _, study, step = self._, self._study, self._study._ladder
        entries: dict[str, Any] = {}
        if study.stripes:
            (entries[_("Each run")],) = axes.plot(
                runs[name], runs[step], "o", color=GREY, markersize=3, alpha=0.6
            )
        else:
            groups = list(runs.groupby(["record", "sample"] if study.samples else ["record"]))
            lines = [
                part[[name, step]].to_numpy(float)
                for _key, part in groups[:: len(groups) // _MOST_CURVES + 1]
            ]
            entries[_("Each record")] = axes.add_collection(
                LineCollection(lines, color=GREY, linewidth=0.6, alpha=0.6)
            )
        table = percentile_table(study, runs, name, PERCENTS, [step]).replace([np.inf, -np.inf], np.nan)
        for column in ("p16", "p84"):
            (entries[_("Percentiles 16 and 84")],) = axes.plot(table[column], table.index, "--", color=BLUE)
        (entries[_("Median")],) = axes.plot(
            table["p50"], table.index, "o-", color=BLUE, linewidth=2, markersize=3
        )
        if len(steps := runs[step][runs["status"] != "ok"].unique()):
            edge: dict[str, Any] = {"transform": axes.get_yaxis_transform(), "clip_on": False}
            (entries[_("Some runs failed")],) = axes.plot([1] * len(steps), steps, "x", color=RED, **edge)
        return entries

    def _ranks(self, axes: Axes, runs: pd.DataFrame, name: str) -> dict[str, Any]:
        """With one step there is no curve to follow, so draw how the runs are spread."""
        values = np.sort(exceedance.demands(self._study, runs, name).dropna())
        percents = np.linspace(0, 100, len(values)) if len(values) > 1 else [50] * len(values)
        return {self._("Each run"): axes.plot(values, percents, "o-", color=BLUE, markersize=3)[0]}

    def _map(self, axes: Axes, table: pd.DataFrame, free: Sequence[str], column: str, label: str) -> None:
        values, failed = (
            table.pivot(index=free[1], columns=free[0], values=name) for name in (column, "failed")
        )
        image = axes.imshow(np.ma.masked_invalid(values.to_numpy(float)), origin="lower", aspect="auto")
        axes.figure.colorbar(image, ax=axes, label=label)
        axes.grid(False)
        for axis, ticks in ((axes.xaxis, values.columns), (axes.yaxis, values.index)):
            places = range(0, len(ticks), len(ticks) // 13 + 1)
            axis.set_ticks(
                places, [ticks[i] if isinstance(ticks[i], str) else f"{ticks[i]:.4g}" for i in places]
            )
            axis.set_label_text(str(ticks.name))
        for (row, place), value in np.ndenumerate(values.to_numpy(float)):
            text = f"{value:.3g}" * bool(np.isfinite(value) and values.size <= _MOST_LABELLED_CELLS)
            text += " ×" * bool(failed.iloc[row, place] > 0 or np.isinf(value))
            color = "white" if np.isfinite(value) and np.asarray(image.norm(value)) < 0.6 else INK
            axes.text(place, row, text, ha="center", va="center", color=color, fontsize="small")

    def _main(self) -> list[str]:
        """Return the peaks that tell the most."""
        model = self._study.model
        return (
            ["isolator_displacement"] * bool(model.isolators)
            + ["drift"] * bool(model.storeys)
            + ["floor_acceleration"]
        )

    def _label(self, column: str) -> str:
        name, _dot, level = column.partition(".")
        units = unit(column, self._study.model)
        return self._(PEAKS[name].title) + f", {level}" * bool(level) + f" ({units})" * bool(units)

    def _step(self, at: float | None) -> str:
        step = max(self._study._steps) if at is None else at
        return (
            f"{self._('Scale')} = {step:g}"
            if self._study.scales
            else f"{self._study.intensity._label} = {step:g} g"
        )

    @property
    def _intensity(self) -> str:
        return f"{self._study.intensity._label} (g)"
