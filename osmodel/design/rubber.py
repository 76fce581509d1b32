"""Round rubber bearings: their size, their strains and their stability (Aguiar, 9.6, corrected)."""

import math

import numpy as np

from osmodel.design.duty import Duty, Target
from osmodel.design.earthquake import UnreachableTargetError
from osmodel.design.magnitudes import megapascal, millimetre, require_lengths, require_stresses, rounded
from osmodel.design.sheet import Sheet
from osmodel.model.bearings import Elastomeric, HighDamping, LeadRubber, Rubber
from osmodel.model.design.bearings import Details, LeadRubberSizing

MOST_LAYERS = 150
STRAIN_CAPACITY = 2.5
STOUT = 15
"""The shape factor beyond which the rubber's change of volume counts."""
LEAD_SHARE = 1.1
"""The post-yield stiffness over that of the rubber alone."""

# Aguiar's table 9.3, in MPa.
_HARDNESS = (30, 35, 40, 45, 50, 55, 60, 65, 70, 75)
_SHEAR = (0.30, 0.37, 0.45, 0.54, 0.64, 0.81, 1.08, 1.37, 1.73, 2.22)
_CONSTANT = (0.93, 0.89, 0.85, 0.80, 0.73, 0.64, 0.57, 0.54, 0.53, 0.52)
_BULK = (1000, 1000, 1000, 1000, 1030, 1090, 1150, 1210, 1270, 1330)


def size(sheet: Sheet, sizing: LeadRubberSizing, target: Target, duty: Duty) -> tuple[LeadRubber, Details]:
    """Return the bearing with the fewest layers that has the target's loop and meets every limit."""
    stresses = {
        "bearing.shear_modulus": (sizing.shear_modulus, 0.1, 5.0),
        "bearing.lead_yield_stress": (sizing.lead_yield_stress, 2.0, 30.0),
    }
    require_stresses(sheet.units, stresses)
    lengths = {
        "bearing.layer_thickness": (sizing.layer_thickness, 1, 100),
        "bearing.shim_thickness": (sizing.shim_thickness, 0.5, 50),
    }
    require_lengths(sheet.units, lengths)
    if sizing.layers:
        return _with_layers(sheet, sizing, target, sizing.layers)
    nearest: list[str] = []
    for layers in range(2, MOST_LAYERS + 1):
        trial = sheet.scratch()
        try:
            bearing, details = _with_layers(trial, sizing, target, layers)
        except UnreachableTargetError:
            if not nearest:
                raise
            break
        check(trial, bearing, details, duty)
        # A load that lifts the bearing does so at any size.
        faults = [failure.label for failure in trial.failures if failure.key != "limit.uplift"]
        if not faults:
            return _with_layers(sheet, sizing, target, layers)
        nearest = min(faults, nearest or faults, key=len)
    raise UnreachableTargetError(
        f"No lead-rubber bearing has a stiffness of {target.force / target.displacement:.4g} with "
        f"{target.damping:.1%} damping, and carries {duty.greatest_load or duty.load:.4g} at a "
        f"displacement of {duty.greatest_displacement:.4g}. The nearest fails this: {'; '.join(nearest)}. "
        "Try a softer rubber, thinner layers, less damping, a shorter period, fewer bearings or pendulums."
    )


def _with_layers(
    sheet: Sheet, sizing: LeadRubberSizing, target: Target, layers: int
) -> tuple[LeadRubber, Details]:
    mm, mpa = millimetre(sheet.units), megapascal(sheet.units)
    target.write(sheet)
    if sizing.hardness:
        sheet.step("hardness", sizing.hardness)
    modulus = sizing.shear_modulus or mpa * float(np.interp(sizing.hardness or 0, _HARDNESS, _SHEAR))
    sheet.step("G", modulus)
    stress = sheet.step("f_yl", sizing.lead_yield_stress or 9 * mpa)
    sheet.step("n", layers)
    layer = sheet.step("t_req", sizing.layer_thickness or 8 * mm)
    shim = sheet.step("t_s", sizing.shim_thickness or 3 * mm)
    rubber = sheet.step("T_r", rounded(layers * layer, layer), "n·t_req")
    height = sheet.step("H", rubber + (layers - 1) * shim, "T_r + (n − 1)·t_s")
    if sizing.yield_displacement:
        give = sheet.step("D_y", sizing.yield_displacement)
    else:
        give = sheet.step("D_y", float(f"{0.09 * height:.9g}"), "0.09·H")
    strength = sheet.step("Q_req", target.strength(give), "π·ξ_A·V·D/(2·(D − D_y))")
    stiffness = sheet.step("k_req", (target.force - strength) / target.displacement, "(V − Q_req)/D")
    lead = sheet.step("D_lreq", math.sqrt(4 * strength / (math.pi * stress)), "√(4·Q_req/(π·f_yl))")
    lead = sheet.step("D_l", rounded(lead, mm / 2))
    outer = math.sqrt(4 * stiffness * rubber / (LEAD_SHARE * math.pi * modulus) + lead**2)
    sheet.step("D_rreq", outer, "√(4·k_req·T_r/(1.1·π·G) + D_l²)")
    outer = sheet.step("D_r", max(rounded(outer, mm), lead + mm))
    ring = Rubber(
        diameter=outer,
        inner_diameter=lead,
        height=rubber,
        shear_modulus=modulus,
        strain_capacity=sizing.strain_capacity,
    )
    bearing = LeadRubber(
        rubber=ring,
        lead_yield_stress=stress,
        post_yield_stiffness=LEAD_SHARE * ring.stiffness,
        yield_displacement=give,
    )
    sheet.step("Q_d", bearing.q_d, "f_yl·π·D_l²/4")
    sheet.step("k_d", bearing.k_d, "1.1·G·π·(D_r² − D_l²)/(4·T_r)")
    constant, bulk = sizing.material_constant, sizing.bulk_modulus
    if sizing.hardness:
        constant = constant or float(np.interp(sizing.hardness, _HARDNESS, _CONSTANT))
        bulk = bulk or mpa * float(np.interp(sizing.hardness, _HARDNESS, _BULK))
    return bearing, Details(layers=layers, shim_thickness=shim, material_constant=constant, bulk_modulus=bulk)


def check(
    sheet: Sheet, bearing: Elastomeric | LeadRubber | HighDamping, details: Details, duty: Duty
) -> None:
    """Write down the strains and the stability of a bearing."""
    load, greatest, moved, _ = duty._write(sheet)
    sheet.limit("limit.uplift", 0.0, duty.least_load)
    ring, mpa = bearing.rubber, megapascal(sheet.units)
    if ring is None or details.layers is None:
        sheet.limit("limit.shear_strain", moved / ring.height if ring else None, _capacity(ring))
        sheet.require("limit.rubber", None)
        return
    stresses = {
        "shear_modulus": (ring.shear_modulus, 0.1, 5.0),
        "bulk_modulus": (details.bulk_modulus, 300, 5e3),
    }
    require_stresses(sheet.units, stresses)
    outer, lead, height, hardness = ring.diameter, ring.inner_diameter, ring.height, ring.shear_modulus / mpa
    sheet.let(
        D_r=outer,
        D_l=lead,
        T_r=height,
        n=details.layers,
        G=ring.shear_modulus,
        λ_kmin=duty.shear_modulus_factor,
    )
    layer = sheet.step("t", height / details.layers, "T_r/n")
    modulus = sheet.step("G_min", duty.shear_modulus_factor * ring.shear_modulus, "λ_kmin·G")
    constant = sheet.step("k′", details.material_constant or float(np.interp(hardness, _SHEAR, _CONSTANT)))
    area = sheet.step("A", ring.area, "π·(D_r² − D_l²)/4")
    shape = sheet.step("S", (outer**2 - lead**2) / (4 * outer * layer), "(D_r² − D_l²)/(4·D_r·t)")
    squeezed = 1.0
    if shape <= STOUT:
        per_load = 3 * shape / (2 * area * modulus * (1 + 2 * constant * shape**2))
        formula = "3·S·P/(2·A·G_min·(1 + 2·k′·S²))"
    else:
        bulk = sheet.step("K", details.bulk_modulus or mpa * float(np.interp(hardness, _SHEAR, _BULK)))
        per_load = (
            3 * (1 + 8 * modulus * constant * shape**2 / bulk) / (4 * modulus * constant * shape * area)
        )
        formula = "3·P·(1 + 8·G_min·k′·S²/K)/(4·G_min·k′·S·A)"
        # The buckling formula takes rubber as incompressible, and so would reward thin layers without end.
        squeezed = math.sqrt((bulk + 3 * modulus * STOUT**2) / (bulk + 3 * modulus * shape**2))
    gravity = sheet.step("γ_G", per_load * load, formula)
    pressed = sheet.step("γ_Gmax", per_load * greatest, "γ_G·P_max/P")
    seismic = sheet.step("γ_eq", moved / height, "D_max/T_r")
    service = sheet.step("γ_s", duty.service_displacement / height, "D_s/T_r")
    sheet.step("θ", duty.rotation)
    turned = sheet.step("γ_r", outer**2 * duty.rotation / (2 * layer * height), "D_r²·θ/(2·t·T_r)")
    upright = sheet.step("P_cr", 0.218 * modulus * outer**4 / (layer * height), "0.218·G_min·D_r⁴/(t·T_r)")
    angle = sheet.step("δ", 2 * math.acos(min(moved / outer, 1.0)), "2·acos(min(D_max/D_r, 1))")
    displaced = sheet.step("P_cr′", upright * (angle - math.sin(angle)) / math.pi, "P_cr·(δ − sin(δ))/π")
    sheet.step("FS", displaced / load, "P_cr′/P")
    sheet.step("c_K", squeezed, "√((K + 3·G_min·15²)/(K + 3·G_min·S²))" if shape > STOUT else "")
    sheet.limit("limit.shear_strain", seismic, _capacity(ring))
    sheet.limit("limit.gravity_strain", gravity, 2.5)
    sheet.limit("limit.service_strain", gravity + service + turned, 5.0)
    sheet.limit("limit.seismic_strain", pressed + seismic + turned, 5.5)
    sheet.limit("limit.buckling", 3 * load, squeezed * upright)
    sheet.limit("limit.stability", 1.5 * load, squeezed * displaced)
    sheet.limit("limit.stability_max", greatest, squeezed * displaced)
    sheet.limit("limit.layer", layer, 9 * millimetre(sheet.units))
    sheet.limit("limit.squat", height + (details.layers - 1) * (details.shim_thickness or 0.0), outer)
    if isinstance(bearing, LeadRubber):
        sheet.limit("limit.core", lead, outer / 3)


def _capacity(ring: Rubber | None) -> float:
    return (ring.strain_capacity if ring else None) or STRAIN_CAPACITY
