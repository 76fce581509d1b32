"""Rules that turn a 5 % spectral ordinate into one for another damping ratio."""

from collections.abc import Callable
from typing import Annotated, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from osmodel.arrays import Floats
from osmodel.errors import InputError, suggest, warn
from osmodel.values import any_case

_RuleName = Literal["code", "asce7-16", "e031", "eurocode8", "nch2745", "fema450", "aguiar", "cirsoc103-2018"]
DampingRule = Annotated[_RuleName, any_case(_RuleName)]
"""The name of a rule; `"code"` stands for the spectrum's own."""

REFERENCE_DAMPING = 0.05
"""The ratio for which every code states its spectrum."""

_STEPS = (0.02, 0.05, 0.10, 0.20, 0.30, 0.40, 0.50)
_ASCE_B = (0.8, 1.0, 1.2, 1.5, 1.7, 1.9, 2.0)  # ASCE 7-16, Table 17.5-1
_E031_B = (0.8, 1.0, 1.2, 1.5, 1.7, 1.9, 1.9)  # E.031, Table 5
_FEMA_R = (1.25, 1.00, 0.83, 0.66, 0.59, 0.52, 0.50)  # 1 / B of FEMA 450, as Aguiar's section 9.2 prints it
_NCH2745_STEPS = (0.02, 0.05, 0.10, 0.15, 0.20, 0.25, 0.30, 0.50)
_NCH2745_B = (0.65, 1.00, 1.37, 1.67, 1.94, 2.17, 2.38, 3.02)


def above_reference(damping: Floats) -> NDArray[np.bool_]:
    """Tell which ratios exceed 5 %, with a margin for modes whose 5 % comes out of a computation."""
    return damping > REFERENCE_DAMPING + 1e-3


def _cirsoc(damping: Floats) -> Floats:
    if np.any(above_reference(damping)):
        warn(
            "INPRES-CIRSOC 103 (2018) adjusts its spectrum only for damping below 5 %, so the 5 % ordinate "
            f"is kept at {100 * damping.max():.3g} %. To reduce it, name another damping rule."
        )
    return np.sqrt(7 / (2 + 100 * np.minimum(damping, REFERENCE_DAMPING)))


_RULES: dict[str, Callable[[Floats], Floats]] = {
    "asce7-16": lambda damping: 1 / np.interp(damping, _STEPS, _ASCE_B),
    "e031": lambda damping: 1 / np.interp(damping, _STEPS, _E031_B),
    "eurocode8": lambda damping: np.maximum(np.sqrt(10 / (5 + 100 * damping)), 0.55),
    "nch2745": lambda damping: 1 / np.interp(damping, _NCH2745_STEPS, _NCH2745_B),
    "fema450": lambda damping: np.interp(damping, _STEPS, _FEMA_R),
    "aguiar": lambda damping: 2 * (1 + damping) / (1 + 14.68 * damping**0.865),
    "cirsoc103-2018": _cirsoc,
}


def damping_factor(damping: ArrayLike, *, damping_rule: DampingRule) -> Floats:
    """Return what multiplies a 5 % ordinate at each `damping` ratio, under a named rule.

    Tables are interpolated linearly and held beyond their ends. A code's coefficient B is one over this.
    """
    name = rule_name(damping_rule)
    if name == "code":
        raise InputError(f"The damping rule 'code' needs a code's spectrum. {named_rules()}")
    return _RULES[name](damping_ratios(damping))


def rule_name(rule: object) -> str:
    """Return a rule's name as it is listed, whatever its letter case."""
    name = str(rule).strip().casefold()
    if name not in get_args(_RuleName):
        raise InputError(f"The damping rule {rule!r} is not known. {suggest(rule, get_args(_RuleName))}")
    return name


def named_rules() -> str:
    """Return a sentence that lists the rules which suit any spectrum."""
    return f"Name one of {', '.join(map(repr, _RULES))}."


def damping_ratios(damping: ArrayLike) -> Floats:
    """Return damping ratios as an array, refusing what cannot be one."""
    ratios = not_negative(damping, "A damping ratio")
    # Some modes of a structure with dashpots may be overdamped; if all are, these are per cent.
    if ratios.size and ratios.min() >= 1:
        found = ratios.min()
        raise InputError(
            f"A damping ratio is a fraction below 1, found {found:g}. For {found:g} % write {found / 100:g}."
        )
    return ratios


def not_negative(numbers: ArrayLike, what: str) -> Floats:
    """Return numbers as an array, refusing any that is negative or not finite."""
    try:
        array = np.asarray(numbers, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{what} must be a number, found {str(numbers)[:60]!r}.") from None
    bad = array[~(np.isfinite(array) & (array >= 0))]
    if bad.size:
        raise InputError(f"{what} must be finite and not negative, found {bad[0]:g}.")
    return array
