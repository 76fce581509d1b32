"""The design of an isolated bridge, from its piers to the check of its bearings."""

import math
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np

from osmodel.arrays import Floats
from osmodel.design.bearings import check_recentring, check_service
from osmodel.design.bounds import BOUNDS, at_each_bound, ranges, write_bounds
from osmodel.design.bridge_model import bridge_model
from osmodel.design.bridge_response import Envelope, envelope
from osmodel.design.calculation import Calculation
from osmodel.design.displacement import write_corner
from osmodel.design.duty import Duty, Target
from osmodel.design.earthquake import Earthquake, UnreachableTargetError, site_earthquakes
from osmodel.design.histories import Shaker, write_suite
from osmodel.design.kinds import Bearing, unwatched
from osmodel.design.loads import Loads, duties
from osmodel.design.magnitudes import require_lengths
from osmodel.design.piers import DIRECTIONS, write_forces
from osmodel.design.rounds import Round, check_all, in_rounds, size_all
from osmodel.design.sheet import Sheet
from osmodel.design.standards import STANDARDS
from osmodel.design.supports import Aim, Support, aim, describe_supports
from osmodel.design.system import System
from osmodel.design.targets import require_usable
from osmodel.errors import ModelError
from osmodel.model.design.bridge import BridgeDesign
from osmodel.model.model import Model
from osmodel.results.response import Progress

MOST_TARGETS = 12
_CODE = "FEMA 450"
_KEPT = ("format", "title", "units", "spectra", "design")


@dataclass(frozen=True, kw_only=True)
class _Site:
    model: Model
    design: BridgeDesign
    earthquake: Earthquake
    maximum: Earthquake
    shaker: Shaker | None


def design_bridge(model: Model, design: BridgeDesign, engine: str, progress: Progress) -> tuple[Round, Model]:
    """Return the calculation, and the bridge's model."""
    if unused := [key for key in model.to_dict() if key not in _KEPT]:
        raise ModelError(
            f"{unused[0]}: a bridge's design builds its own model. Keep only units, spectra and design."
        )
    lengths = {
        "design.joint_displacement": (design.joint_displacement, 0, 5000),
        "design.bearing_displacement": (design.bearing_displacement, 0, 5000),
    }
    require_lengths(model.units, lengths)
    require_usable(design.damping)
    earthquake, maximum = site_earthquakes(model, _CODE)
    shaker = Shaker(design.histories, maximum.spectrum, engine, progress) if design.histories else None
    site = _Site(model=model, design=design, earthquake=earthquake, maximum=maximum, shaker=shaker)
    most = math.inf
    # Nominal properties meet the target. It shrinks until the lower bound fits the joints and bearings too.
    for _ in range(MOST_TARGETS):
        found = in_rounds(partial(_attempt, site, most), dynamic=False)
        tight = [check for check in found.sheet.failures if check.key in ("limit.joint", "limit.device")]
        if not tight:
            break
        written = Calculation(_sheet=found.sheet)
        target = min(written.value("D_eq", direction) for direction in DIRECTIONS)
        most = 0.99 * target * min((check.capacity or 0.0) / (check.demand or 1.0) for check in tight)
    else:
        raise UnreachableTargetError(
            "No strength keeps the deck within what the joints and the bearings allow. Allow more."
        )
    if shaker:
        found = in_rounds(partial(_attempt, site, most), dynamic=True)
    supports = describe_supports(_basis(site).scratch(), design, earthquake.corner())
    return found, bridge_model(model, design, supports, found.bearings, found.displacement)


def _basis(site: _Site) -> Sheet:
    sheet = Sheet(site.model.units, _CODE)
    sheet.section("basis")
    sheet.note("method.bridge")
    sheet.step("ξ_A", site.design.damping)
    sheet.step("θ_PΔ", site.design.stability_index)
    sheet.step("Ω", site.design.overstrength)
    write_corner(sheet, site.earthquake)
    return sheet


def _attempt(site: _Site, most: float, sized_for: dict[str, Duty], dynamics: bool) -> Round:
    design, sheet = site.design, _basis(site)
    supports = describe_supports(sheet, design, site.earthquake.corner())
    aims = [aim(sheet, design, supports, site.earthquake, axis, most) for axis in range(2)]
    # One bearing serves both directions, so it takes the stiffer of the two loops that they ask for.
    chosen = max(aims, key=lambda own: own.force / own.displacement)
    targets = {
        s.name: Target(moved, s.share * chosen.force / len(s.points), design.damping, s.dead / len(s.points))
        for s, moved in zip(supports, chosen.bearing_displacements, strict=True)
    }
    bearings, details = size_all(sheet, design.bearing, targets, sized_for)
    sheet.section("bounds")
    write_bounds(sheet, bearings, design.bounds)
    sets = at_each_bound(bearings, design.bounds)
    built = envelope(sheet, design, supports, sets, chosen.force, (site.earthquake, site.maximum))
    _check_system(sheet, site, supports, sets, built)
    _write_supports(sheet, site, supports, aims, built)
    displacement, moved, runs = float(chosen.bearing_displacements.min()), built.widest, None
    names = [s.name for s in supports for _ in s.points]
    if dynamics and site.shaker:
        models = {
            b: [bridge_model(site.model, design, supports, unwatched(sets[b]), displacement)] for b in BOUNDS
        }
        runs = site.shaker.run(models, built.periods, lambda result: ())
        write_suite(sheet, runs, site.shaker.histories)
        sheet.note("note.bridge_histories")
        moved = np.max([moved, *(runs.peaks[bound][0].mean(axis=0) for bound in BOUNDS)], axis=0)
    found = Round(
        sheet=sheet,
        bearings=bearings,
        details=details,
        duties=_duties(sheet, site, supports, built, moved),
        displacement=displacement,
        runs=runs,
    )
    check_all(found, names)
    sheet.note("note.bridge_model")
    if runs:
        sheet.section("comparison:section")
        columns = {"bound": [f"{bound} bound" for bound in BOUNDS], "D_TM": built.by_bound}
        means = [runs.peaks[bound][0].mean(axis=0).max() for bound in BOUNDS]
        sheet.table("comparison", columns | {"D_dyn": means})
    return found


def _check_system(
    sheet: Sheet, site: _Site, supports: list[Support], sets: dict[str, dict[str, Bearing]], built: Envelope
) -> None:
    design = site.design
    loads = np.array([s.dead / len(s.points) for s in supports for _ in s.points])
    sheet.section("governing", "governing")
    sheet.limit("limit.joint", built.deck.max(), design.joint_displacement)
    if design.bearing_displacement:
        sheet.limit("limit.device", built.bearing, design.bearing_displacement)
    for bound in BOUNDS:
        own = [sets[bound][s.name] for s in supports for _ in s.points]
        sheet.section("system", f"{bound} bound")
        check_recentring(sheet, System.of(own, loads), loads.sum(), built.narrowest[bound], bridge=True)
        if bound == "lower":
            check_service(sheet, own, loads, design.service_shear)


def _write_supports(
    sheet: Sheet, site: _Site, supports: list[Support], aims: list[Aim], built: Envelope
) -> None:
    design = site.design
    for (index, support), axis in product(enumerate(supports), range(2)):
        sheet.section("support_forces", DIRECTIONS[axis], name=support.name)
        needed, greatest = support.share * aims[axis].force, built.shears[axis, index]
        sheet.let(V_E=needed, V_up=greatest)
        shear = sheet.step("V_Ω:bridge", max(design.overstrength * needed, greatest), "max(Ω·V_E, V_up)")
        if support.pier:
            moved = max(aims[axis].displacement, built.deck[axis])
            write_forces(sheet, support.pier, axis, site.earthquake, shear, moved)
        elif design.abutments:
            sheet.limit("limit.abutment", shear, design.abutments.strength)


def _duties(
    sheet: Sheet, site: _Site, supports: list[Support], built: Envelope, moved: Floats
) -> dict[str, Duty]:
    design, rows = site.design, []
    sheet.section("loads:section")
    sheet.note("note.bridge_loads")
    for support, shear in zip(supports, built.greatest_shears, strict=True):
        arms, count = (
            np.linalg.norm(support.points - support.points.mean(axis=0), axis=1),
            len(support.points),
        )
        moment = shear * design.deck_height + support.dead * moved.max()
        rows += [(support.dead / count, support.live / count, moment * arm / (arms @ arms)) for arm in arms]
    dead, live, overturning = np.array(rows).T
    names, points = [s.name for s in supports for _ in s.points], np.vstack([s.points for s in supports])
    found = duties(
        sheet,
        Loads(names, points, dead, live, overturning, moved),
        site.maximum,
        STANDARDS[_CODE].factors,
        service_displacement=design.service_displacement,
        shear_modulus_factor=ranges(design.bearing.type, design.bounds)[1][0],
    )
    return {
        s.name: found[s.name].replace(rotation=max(s.pier.rotation if s.pier else 0.0, 0.003))
        for s in supports
    }
