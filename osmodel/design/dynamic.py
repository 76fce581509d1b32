"""A building's response spectrum and history procedures, with the floors that the static one sets them."""

import numpy as np

from osmodel.arrays import Floats
from osmodel.design.frame import edge_drifts
from osmodel.design.histories import Runs, Shaker
from osmodel.design.setting import Demands, Setting
from osmodel.design.sheet import Sheet
from osmodel.design.standards import ACCIDENTAL, MOST_DAMPING
from osmodel.design.static import StaticCase
from osmodel.model.analyses.spectral import Spectral
from osmodel.model.model import Model
from osmodel.results.history import HistoryResult
from osmodel.results.quantities import peak


def eccentric(setting: Setting, model: Model) -> list[Model]:
    """Return the model with all its masses moved by the accidental eccentricity, each way along each axis."""
    ways = np.array([(1, 0), (-1, 0), (0, 1), (0, -1)])
    return [
        model.replace(
            levels=[
                level.replace(center=(level.mass_center + shift).tolist())
                for level, shift in zip(model.levels, ACCIDENTAL * way * setting.layout.widths, strict=True)
            ]
        )
        for way in ways
    ]


def spectrum_case(sheet: Sheet, setting: Setting, model: Model, case: StaticCase, bound: str) -> Demands:
    """Write down the response to the composite spectrum at one bound, and its floors."""
    earthquake, layout = setting.earthquake, setting.layout
    analysis = Spectral(
        spectrum="composite",
        direction="both",
        displacement=case.cycle.displacement,
        damping_rule=earthquake.rule,
        damping_modes="isolation",
    )
    shaken = model.replace(spectra={"composite": earthquake.spectrum})
    found = []
    for variant in eccentric(setting, shaken):
        result = variant.run(analysis, engine=setting.fixed.name)
        modes, columns = result.modes.loc["x"], result._figures.columns
        # Where an isolation mode has more damping than may be counted on, the whole response makes up for it.
        most = modes["damping"].iloc[:3].max()
        factor = earthquake.reduction(min(most, MOST_DAMPING)) / earthquake.reduction(most)
        shears = factor * np.array([columns["levels", f"shear_{axis}"] for axis in "xy"])
        found.append(
            Demands(
                factor * columns["isolators", "displacement"] * case.displacement / case.cycle.displacement,
                shears[:, 0].max(),
                shears[:, 1:] / setting.reduction,
                factor * edge_drifts(result),
                shears[:, 1:] @ np.diff(layout.heights) * case.widest.force / case.cycle.force,
            )
        )
    sheet.section("spectrum", f"{bound} bound", "spectrum")
    sheet.note("note.spectrum")
    shown = modes.iloc[:6]
    sheet.table(
        "modes", {"mode": shown.index, "T": shown["period"], "β": shown["damping"], "S_a": shown["sa"]}
    )
    return _floored(sheet, setting, Demands.worst(*found), case, history=False)


def shake(setting: Setting, shaker: Shaker, models: dict[str, Model], cases: dict[str, StaticCase]) -> Runs:
    """Run the suite at both bounds and all four eccentricities."""
    heights = np.diff(setting.layout.heights)

    def measure(result: HistoryResult) -> tuple[float, Floats, Floats, Floats, float]:
        shears, base = result._trajectory.storey_shear[:, :2], result._trajectory.displacement[:2]
        return (
            np.hypot(*shears[0]).max(),
            peak(shears[1:]).T / setting.reduction,
            edge_drifts(result),
            peak(np.tensordot(heights, shears[1:], 1)),
            np.hypot(*base).max(),
        )

    variants = {bound: eccentric(setting, model) for bound, model in models.items()}
    return shaker.run(variants, [case.widest.period for case in cases.values()], measure)


def history_case(sheet: Sheet, setting: Setting, runs: Runs, case: StaticCase, bound: str) -> Demands:
    """Write down the means of the histories at one bound, and their floors."""
    means = Demands(*(values.mean(axis=0) for values in runs.peaks[bound][:5]))
    sheet.section("means", f"{bound} bound", "means")
    if setting.standard.two_levels:
        sheet.note("note.capacity_only")
        sheet.step("D_dyn", means.displacements.max())
        return means._replace(base_shear=0.0, shears=np.zeros_like(means.shears))
    return _floored(sheet, setting, means, case, history=True)


def _floored(sheet: Sheet, setting: Setting, found: Demands, case: StaticCase, *, history: bool) -> Demands:
    """Raise dynamic results to the code's shares of the static ones. Overturning is never taken as less."""
    code, static, regular = setting.design.code, case.demands, setting.design.regular
    sheet.let(D_TM=static.displacements.max(), V_b=static.base_shear, V_s=static.shears[0, 0])
    sheet.let(V_sR=case.reduced_shear, V_min=case.least_shear)
    sheet.step("D_dyn", found.displacements.max())
    sheet.step("V_bdyn", found.base_shear)
    sheet.step("V_sdyn", found.shears[:, 0].min())
    moved, below, above = (0.8, 0.9, 0.8 if regular else 1.0) if code == "E.031" else (1.0, 1.0, 1.0)
    if code == "ASCE 7-16":
        sheet.note("note.asce_floors")
    if code == "FEMA 450":
        above = 0.8 if regular else 1.0
        least = sheet.step("V_sfloor", above * static.shears[0, 0], f"{above:g}·V_s")
    else:
        above = above if history else max(below, float(found.base_shear / static.base_shear))
        least = max(above * case.reduced_shear, case.least_shear)
        sheet.step("V_sfloor", least, f"max({above:.5g}·V_sR, V_min)")
    scales = np.maximum(least / found.shears[:, :1], 1.0)
    sheet.step("scale", scales.max(), "max(V_sfloor/V_sdyn, 1)")
    shears = scales * found.shears
    if code == "ASCE 7-16" or (code == "E.031" and not history):
        shears = np.maximum(shears, static.shears * least / static.shears[0, 0])
    # FEMA 450 scales every result with the shear; the later codes scale only the forces.
    motion, mark = (scales.max(), "scale·") if code == "FEMA 450" else (1.0, "")
    displacements = np.maximum(motion * found.displacements, moved * static.displacements)
    sheet.step("D_floored", displacements.max(), f"max({mark}D_dyn, {moved:g}·D_TM)")
    base_shear = max(motion * found.base_shear, below * static.base_shear)
    sheet.step("V_bfloored", base_shear, f"max({mark}V_bdyn, {below:g}·V_b)")
    moments = np.maximum(motion * found.moments, static.moments)
    drifts = np.maximum(found.drifts, static.drifts) if code == "ASCE 7-16" else motion * found.drifts
    return Demands(displacements, base_shear, shears, drifts, moments)
