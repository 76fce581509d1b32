"""The design of an isolated building, from its target to the check of its bearings."""

from functools import partial
from typing import Any

import numpy as np

from osmodel.analyses.run import running
from osmodel.design import dynamic
from osmodel.design.bearings import check_recentring, check_service
from osmodel.design.bounds import BOUNDS, at_each_bound, ranges, write_bounds
from osmodel.design.conditions import check_conditions
from osmodel.design.duty import Duty
from osmodel.design.earthquake import site_earthquakes
from osmodel.design.frame import fundamental_periods
from osmodel.design.histories import Runs, Shaker, write_suite
from osmodel.design.kinds import Bearing, covered, unwatched
from osmodel.design.layout import lay_out
from osmodel.design.loads import Loads, duties, either_way
from osmodel.design.magnitudes import require_lengths
from osmodel.design.rounds import Round, check_all, in_rounds, size_all
from osmodel.design.setting import Demands, Setting
from osmodel.design.sheet import Sheet
from osmodel.design.static import StaticCase, settle, static_case, write_cycle
from osmodel.design.system import System
from osmodel.design.targets import group_targets, whole_target
from osmodel.errors import ModelError, warn
from osmodel.isolation.twin import fixed_base
from osmodel.model.analyses.modal import Modal
from osmodel.model.design.bearings import Details
from osmodel.model.design.building import BuildingDesign
from osmodel.model.model import Model
from osmodel.model.planes import Frame
from osmodel.model.sliders import FrictionPendulum
from osmodel.results.response import Progress


def design_building(
    model: Model, design: BuildingDesign, engine: str, progress: Progress
) -> tuple[Round, Model]:
    """Return the calculation, and the building on its bearings."""
    require_lengths(model.units, {"design.clearance": (design.clearance, 0, 10_000)})
    layout = lay_out(model, design)
    design_earthquake, maximum = site_earthquakes(model, design.code)
    shaker = Shaker(design.histories, maximum.spectrum, engine, progress) if design.histories else None
    with running(fixed_base(layout.model), engine) as fixed:
        setting = Setting(
            design=design,
            layout=layout,
            design_earthquake=design_earthquake,
            maximum=maximum,
            fixed=fixed,
            fixed_periods=fundamental_periods(fixed),
        )
        attempt = partial(_attempt, setting, shaker)
        found = (
            in_rounds(attempt, dynamic=bool(shaker) or design.method == "spectrum")
            if design.bearing
            else attempt({}, True)
        )
    return found, _designed(model, setting, found)


def _attempt(setting: Setting, shaker: Shaker | None, sized_for: dict[str, Duty], dynamics: bool) -> Round:
    design, layout = setting.design, setting.layout
    sheet = Sheet(layout.model.units, design.code)
    _write_basis(sheet, setting)
    whole, substitute = whole_target(sheet, setting)
    if design.bearing and whole:
        bearings, details = size_all(sheet, design.bearing, group_targets(setting, whole), sized_for)
    else:
        bearings = {name: covered(layout.model.bearings[name], f"bearings.{name}") for name in layout.groups}
        details = {name: design.details.get(name, Details()) for name in bearings}
    sets = at_each_bound(bearings, design.bounds)
    systems = {
        bound: System.of([own[name] for name in layout.names], layout.loads) for bound, own in sets.items()
    }
    sheet.section("response", "nominal")
    sheet.note("note.iterated")
    write_cycle(
        sheet, setting, systems["nominal"], setting.earthquake, "D" if setting.standard.two_levels else "M"
    )
    sheet.section("bounds")
    write_bounds(sheet, bearings, design.bounds)
    cases = {bound: static_case(sheet, setting, systems, bound, substitute) for bound in BOUNDS}
    check_conditions(sheet, setting, systems, cases)
    found = {"static": Demands.worst(*(case.demands for case in cases.values()))}
    runs = None
    if dynamics:
        models = {bound: layout.on(unwatched(sets[bound])) for bound in BOUNDS}
        runs = _dynamic(sheet, setting, shaker, models, cases, found)
    governing = _governing(sheet, setting, found, max(case.overhang for case in cases.values()))
    for bound, case in cases.items():
        sheet.section("system", f"{bound} bound")
        check_recentring(sheet, systems[bound], layout.weight, case.cycle.displacement, bridge=False)
        if bound == "lower":
            check_service(
                sheet, [sets[bound][name] for name in layout.names], layout.loads, design.service_shear
            )
    outcome = Round(
        sheet=sheet,
        bearings=bearings,
        details=details,
        duties=_duties(sheet, setting, bearings, cases, governing),
        displacement=settle(setting, systems["nominal"], setting.earthquake).displacement,
        runs=runs,
    )
    check_all(outcome, layout.names)
    if runs:
        _compare(sheet, runs, cases)
    return outcome


def _write_basis(sheet: Sheet, setting: Setting) -> None:
    design, layout = setting.design, setting.layout
    sheet.section("basis")
    sheet.note(f"method.{design.method}")
    sheet.note("note.two_levels" if setting.standard.two_levels else "note.one_level")
    sheet.step("S_D1", float(setting.design_earthquake.spectrum(1.0)))
    sheet.step("S_M1", float(setting.maximum.spectrum(1.0)))
    sheet.step("W", layout.weight, "Σ w_i")
    sheet.step("M", setting.mass, "W/g")
    sheet.step("N", len(layout.names))
    for key, value in zip(("b", "d", "T_fx", "T_fy"), (*layout.extent, *setting.fixed_periods), strict=True):
        sheet.step(key, value)
    sheet.step("R_0", design.response_factor)
    if design.method != "displacement":
        sheet.step("R_I", setting.reduction, "min(max(3·R_0/8, 1), 2)")


def _dynamic(
    sheet: Sheet,
    setting: Setting,
    shaker: Shaker | None,
    models: dict[str, Model],
    cases: dict[str, StaticCase],
    found: dict[str, Demands],
) -> Runs | None:
    """Add the dynamic procedures' demands to `found`. E.031 makes the spectrum's a floor on histories."""
    design = setting.design
    if design.method == "spectrum" or (design.method == "history" and design.code == "E.031"):
        each = [dynamic.spectrum_case(sheet, setting, models[bound], cases[bound], bound) for bound in BOUNDS]
        found["spectrum"] = Demands.worst(*each)
    if not shaker:
        return None
    runs = dynamic.shake(setting, shaker, models, cases)
    write_suite(sheet, runs, shaker.histories)
    sheet.note("note.eccentric")
    found["history"] = Demands.worst(
        *(dynamic.history_case(sheet, setting, runs, cases[b], b) for b in BOUNDS)
    )
    return runs


def _governing(sheet: Sheet, setting: Setting, found: dict[str, Demands], overhang: float) -> Demands:
    """Write down the worst of the procedures. A dynamic method has the static one in its floors."""
    design, standard = setting.design, setting.standard
    own = design.method if design.method in found else "static"
    governing = Demands.worst(
        *(demands for name, demands in found.items() if own == "static" or name != "static")
    )
    sheet.section("governing", "governing")
    moved = sheet.step("D_TM:governing", governing.displacements.max())
    moved = sheet.step("D_edge", overhang * moved, f"{overhang:.5g}·D_TM")
    sheet.step("V_b:governing", governing.base_shear)
    sheet.step("V_s:governing", governing.shears[:, 0].max())
    (along_x, along_y), (drift_x, drift_y) = governing.shears, found[own].drifts
    columns = {"level": setting.layout.model.storeys, "V_x": along_x, "V_y": along_y}
    sheet.table("storeys", columns | {"Δ_x": drift_x, "Δ_y": drift_y})
    if own != "history":
        sheet.limit("limit.drift", found[own].drifts.max(), min(design.drift or 1.0, standard.drift))
    if "history" in found and not standard.two_levels:
        sheet.limit("limit.history_drift", found["history"].drifts.max(), standard.history_drift)
    sheet.limit("limit.clearance", moved + design.service_displacement, design.clearance)
    if design.code == "E.031" and not design.regular:
        sheet.require("limit.irregularity", None)
    return governing


def _duties(
    sheet: Sheet, setting: Setting, bearings: dict[str, Bearing], cases: dict[str, StaticCase], found: Demands
) -> dict[str, Duty]:
    design, layout = setting.design, setting.layout
    sheet.section("loads:section")
    sheet.note("note.loads")
    # A rubber bearing hands half of P·Δ to the structure above it; a pendulum may hand it all.
    share = 1.0 if any(isinstance(bearing, FrictionPendulum) for bearing in bearings.values()) else 0.5
    sheet.let(D=max(case.displacement for case in cases.values()))
    leaning = share * layout.weight * max(case.displacement for case in cases.values())
    sheet.step("M_PΔ", leaning, f"{share:g}·W·D")
    moments = [
        sheet.step(f"M_{axis}", own + leaning, f"{own:.6g} + M_PΔ")
        for axis, own in zip("xy", found.moments, strict=True)
    ]
    influence = np.max([case.influence for case in cases.values()], axis=0)
    overturning = either_way(*(influence * np.array(moments)[:, None]))
    if not all(isinstance(plane, Frame) and not plane.walls for plane in layout.model.planes):
        sheet.require("limit.walls", None)
    found_duties = duties(
        sheet,
        Loads(layout.names, layout.points, layout.dead, layout.live, overturning, found.displacements),
        setting.maximum,
        setting.standard.factors,
        service_displacement=design.service_displacement,
        rotation=design.rotation,
    )
    return {
        name: duty.replace(shear_modulus_factor=ranges(bearings[name].type, design.bounds)[1][0])
        for name, duty in found_duties.items()
    }


def _compare(sheet: Sheet, runs: Runs, cases: dict[str, StaticCase]) -> None:
    sheet.section("comparison:section")
    columns = {
        "bound": [f"{bound} bound" for bound in cases],
        "D_M": [case.displacement for case in cases.values()],
        "D_center": [runs.peaks[bound][5].mean() for bound in cases],
        "D_TM": [case.demands.displacements.max() for case in cases.values()],
        "D_dyn": [runs.peaks[bound][0].mean(axis=0).max() for bound in cases],
        "V_b": [case.widest.force for case in cases.values()],
        "V_bdyn": [runs.peaks[bound][1].mean() for bound in cases],
    }
    sheet.table("comparison", columns)


def _designed(model: Model, setting: Setting, found: Round) -> Model:
    """Return the model on its bearings, with a design that checks them and the analyses that still fit."""
    design = setting.design
    if design.bearing:
        spent = {"details", "bearing", "base_level", "at", "groups"}
        spent |= set() if design.method == "displacement" else {"period", "displacement", "damping"}
        kept: dict[str, Any] = {key: getattr(design, key) for key in design.model_fields_set - spent}
        design = BuildingDesign(**kept, details=found.details)
    designed = setting.layout.on(found.bearings).replace(design=design)
    secant = float(f"{found.displacement:.6g}")
    for analysis in model.analyses:
        changes: dict[str, object] = {}
        if setting.design.base_level:
            changes = {
                key: (0.0, *getattr(analysis, key))
                for key in ("fx", "fy", "mz")
                if getattr(analysis, key, None)
            }
        if analysis.type == "spectrum" and setting.design.bearing:
            changes["displacement"] = secant
        try:
            designed = designed.replace(analyses=(*designed.analyses, analysis.replace(**changes)))
        except ModelError:
            warn(f"Analysis {analysis.name!r} does not suit the isolated building, and is left out of it.")
    return designed if designed.analyses else designed.replace(analyses=[Modal(displacement=secant)])
