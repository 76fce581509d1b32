"""A bridge's pier: what it yields at, how far it may lean, and its forces (Aguiar, 10.3, corrected)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from osmodel.design.earthquake import Earthquake, UnreachableTargetError
from osmodel.design.magnitudes import megapascal, require_lengths, require_stresses
from osmodel.design.sheet import Sheet
from osmodel.model.design.bridge import BridgeDesign, Pier

DIRECTIONS = ("longitudinal", "transverse")
"""Along X and along Y."""
PLANES = ("out of plane", "in plane")
MOST_INDEX = 0.30


class Bending(NamedTuple):
    """A pier that bends one way."""

    height: float
    shear_height: float
    yield_displacement: float
    target: float
    stiffness: float
    """Of the cracked columns, at their top."""
    deck_stiffness: float
    """At the deck, which a single column carries on a lever."""


@dataclass(frozen=True, kw_only=True)
class PierProperties:
    pier: Pier
    load: float
    """At the columns' feet."""
    own_mass: float
    """The cap and a third of the columns."""
    rotation: float
    planes: tuple[Bending, Bending]
    """Out of its plane, and in it."""

    def along(self, axis: int) -> Bending:
        """Return its properties along or across the bridge, by the linear rule for skew."""
        turn, near, far = self.pier.skew / 90, self.planes[axis], self.planes[1 - axis]
        return Bending._make(own + turn * (other - own) for own, other in zip(near, far, strict=True))


def describe(
    sheet: Sheet, design: BridgeDesign, pier: Pier, name: str, deck: float, corner: tuple[float, float]
) -> PierProperties:
    """Write down a pier under the weight `deck`. `corner` is the displacement spectrum's."""
    units, mpa = sheet.units, megapascal(sheet.units)
    stresses = {
        "design.piers.concrete_strength": (pier.concrete_strength, 10, 150),
        "design.piers.concrete_modulus": (pier.concrete_modulus, 1e4, 6e4),
        "design.piers.steel_yield": (pier.steel_yield, 200, 900),
        "design.piers.steel_modulus": (pier.steel_modulus, 1.5e5, 2.5e5),
    }
    require_stresses(units, stresses)
    require_lengths(units, {"design.piers.bar_diameter": (pier.bar_diameter, 5, 100)})
    sheet.section("pier", name=name)
    area = math.pi * pier.diameter**2 / 4
    density = 0.024 * mpa * units.metres if pier.unit_weight is None else pier.unit_weight
    steel, concrete = pier.steel_modulus or 2e5 * mpa, 4700 * math.sqrt(pier.concrete_strength * mpa)
    sheet.let(
        H=pier.height, D_c=pier.diameter, n_c=pier.columns, H_cap=pier.cap_height, H_sup=design.deck_height
    )
    sheet.let(f_y=pier.steel_yield, f_c=pier.concrete_strength, E_s=steel, d_b=pier.bar_diameter, A_g=area)
    sheet.let(W_d=deck, W_cap=pier.cap_weight, W_col=(columns := density * area * pier.height * pier.columns))
    load = sheet.step("P_p", deck + pier.cap_weight + columns, "W_d + W_cap + W_col")
    own = sheet.step("M_v", (pier.cap_weight + columns / 3) / units.gravity, "(W_cap + W_col/3)/g")
    mass = sheet.step("M_eff:pier", deck / units.gravity + own, "W_d/g + M_v")
    sheet.let(MPa=mpa)
    penetration = sheet.step(
        "L_sp", 0.022 * pier.steel_yield / mpa * pier.bar_diameter, "0.022·(f_y/MPa)·d_b"
    )
    curvature = sheet.step("φ_y", 2.25 * pier.steel_yield / (steel * pier.diameter), "2.25·f_y/(E_s·D_c)")
    plastic = 0.068 * (1 - load / (pier.columns * area * pier.concrete_strength)) / pier.diameter - curvature
    sheet.step("φ_p", plastic, "0.068·(1 − P_p/(n_c·A_g·f_c))/D_c − φ_y")
    rotation = sheet.step("θ:pier", curvature * pier.height / 2, "φ_y·H/2")
    rigidity = 0.5 * (pier.concrete_modulus or concrete) * math.pi * pier.diameter**4 / 64
    sheet.let(E_c=pier.concrete_modulus or concrete)
    sheet.step("EI", rigidity, "0.5·E_c·π·D_c⁴/64")
    planes = []
    for plane in PLANES:
        sheet.section("pier", plane, name=name)
        height, shear_height, fixity, lever = _lengths(sheet, design, pier, penetration, plane == "in plane")
        yielding = curvature * height**2 / (3 * fixity)
        sheet.step("D_yp", yielding, f"φ_y·H_p²/{3 * fixity}")
        hardening = min(0.2 * (pier.ultimate_ratio - 1), 0.07)
        hinge = sheet.step("L_p", hardening * shear_height + penetration, f"{hardening:.5g}·H_s + L_sp")
        sheet.step("D_dc", yielding + plastic * hinge * height, "D_yp + φ_p·L_p·H_p")
        leaning = math.sqrt(load / (design.stability_index * mass * height))
        c = corner[0] * yielding / (math.tau * corner[1]) * leaning
        sheet.step("C", c, "T_c·D_yp/(2·π·S_dm)·√(P_p/(θ_PΔ·M_eff·H_p))")
        target = yielding * (1.256 - 0.126 * c - 0.766 * (c - 0.724) / c)
        sheet.step("D_θ", target, "D_yp·(1.256 − 0.126·C − 0.766·(C − 0.724)/C)")
        if target <= yielding:
            raise UnreachableTargetError(
                f"{name}, {plane}: P-delta limits the deck to {max(target, 0):.3g}, less than the pier's "
                f"yield displacement of {yielding:.3g}, which leaves the bearings nothing. Stiffen the pier."
            )
        stiffness = 3 * fixity**2 * pier.columns * rigidity / pier.height**3
        sheet.step("K_p", stiffness, f"{3 * fixity**2}·n_c·EI/H³")
        sheet.let(a=lever)
        at_deck = sheet.step("K_d", stiffness / (1 + 3 * lever + 3 * lever**2), "K_p/(1 + 3·a + 3·a²)")
        planes.append(Bending(height, shear_height, yielding, target, stiffness, at_deck))
    return PierProperties(
        pier=pier, load=load, own_mass=own, rotation=rotation, planes=(planes[0], planes[1])
    )


def _lengths(
    sheet: Sheet, design: BridgeDesign, pier: Pier, penetration: float, in_plane: bool
) -> tuple[float, float, int, float]:
    """Write down the effective and the shear height. Return them, the fixed ends, and the lever over H."""
    clear = pier.height
    if in_plane and pier.columns > 1:
        return (
            sheet.step("H_p", clear + 2 * penetration, "H + 2·L_sp"),
            sheet.step("H_s", clear / 2, "H/2"),
            2,
            0.0,
        )
    above, symbol = (design.deck_height, "H_sup") if in_plane else (pier.cap_height, "H_cap")
    height = sheet.step("H_p", clear + above + penetration, f"H + {symbol} + L_sp")
    return height, sheet.step("H_s", clear + above, f"H + {symbol}"), 1, above / clear


def write_forces(
    sheet: Sheet, properties: PierProperties, axis: int, earthquake: Earthquake, shear: float, moved: float
) -> None:
    """Write down a pier's forces, for the bearings' greatest `shear` and the deck's displacement."""
    pier, bending, mass = properties.pier, properties.along(axis), properties.own_mass
    sheet.let(M_v=mass, K_p=bending.stiffness, H_s=bending.shear_height, H_p=bending.height)
    sheet.let(n_c=pier.columns, P_p=properties.load, D_E=moved)
    period = sheet.step("T_p", math.tau * math.sqrt(mass / bending.stiffness), "2·π·√(M_v/K_p)")
    # A pier that cracks further climbs the spectrum's ramp, so no ordinate before the plateau is used.
    ordinate = sheet.step("S_a:pier", earthquake.from_period(period))
    own = sheet.step("V_v", ordinate * earthquake.gravity * mass, "S_a·g·M_v")
    whole = sheet.step("V_p", math.hypot(shear, own), "√(V_Ω² + V_v²)")
    moment = sheet.step("M_p", whole * bending.shear_height / pier.columns, "V_p·H_s/n_c")
    leaning = properties.load * moved * bending.shear_height / (pier.columns * bending.height)
    sheet.step("M_PΔ:pier", leaning, "P_p·D_E·H_s/(n_c·H_p)")
    sheet.step(
        "M_half",
        moment + (leaning / 2 if leaning > 0.08 * moment else 0.0),
        "M_p + M_PΔ/2" if leaning > 0.08 * moment else "M_p",
    )
    sheet.step("M_d", moment + leaning, "M_p + M_PΔ")
    sheet.limit("limit.index", leaning / moment, MOST_INDEX)
    sheet.limit("limit.moment", moment + leaning, pier.moment_capacity)
