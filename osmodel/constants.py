"""Standard gravity, the size of each unit, and the mark of a shipped record."""

STANDARD_GRAVITY = 9.80665
"""In m/s²."""

NEWTONS = {
    "N": 1.0,
    "kN": 1e3,
    "MN": 1e6,
    "kgf": STANDARD_GRAVITY,
    "tonf": 1e3 * STANDARD_GRAVITY,
    "lbf": 0.45359237 * STANDARD_GRAVITY,
    "kip": 453.59237 * STANDARD_GRAVITY,
}
"""Newtons in each unit of force."""

METRES = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254, "ft": 0.3048}
"""Metres in each unit of length."""

SHIPPED = "osmodel:"
"""Starts the name of a record that comes with osmodel."""
