"""The six-freedom model of section 6.5 under the book's motions, in tonf, cm and s."""

import numpy as np
import pandas as pd

import osmodel
from osmodel.pendulum import SixFreedomSystem, normal_forces

G = 981.0
STEP = 0.002
"""In s."""
SHIPPED = ("osmodel:elcentro-180", "osmodel:elcentro-270", "osmodel:elcentro-up")


def chapter_6(**changes):
    return SixFreedomSystem(
        units=osmodel.Units(force="tonf", length="cm", g=G),
        mass=0.21048,
        period=0.619,
        vertical_ratio=10,
        pendulum_period=2,
        friction=osmodel.Friction(slow=0.05, fast=0.08, rate=0.1),
    ).replace(**changes)


def chapter_7(vertical_ratio=17.4576):
    return chapter_6(mass=0.459184, period=0.5082, vertical_ratio=vertical_ratio)


def _recorded(files, axes, scale=1, duration=10):
    """The book turns g into 981 cm/s²."""
    components = {axis: file for axis, file in zip("xyz", files, strict=False) if axis in axes}
    return osmodel.History(**components, scale=scale * G / 980.665, duration=duration)


def el_centro(axes, scale):
    return _recorded(SHIPPED, axes, scale)


def turned_el_centro():
    pair = osmodel.Record(components=[osmodel.read_record(file).component() for file in SHIPPED[:2]])
    return _recorded([*pair.rotated(-45, x=1, y=2).components, SHIPPED[2]], "xyz")


def older_el_centro(scale, duration, records):
    return _recorded([records["IELC180.AT2"]], "x", scale, duration)


def newhall(records):
    return _recorded([records[f"RSN1044_NORTHR_NWH{name}.AT2"] for name in ("360", "090")], "xy")


def sylmar(axes, records):
    return _recorded([records[f"RSN1086_NORTHR_SYL{name}.AT2"] for name in ("360", "090", "-UP")], axes)


def _listed(values, dt):
    return osmodel.Motion(values=(G * values).tolist(), units="cm/s2", dt=dt)


def sine():
    return osmodel.History(x=_listed(0.2 * np.sin(4 * np.pi * 0.01 * np.arange(701)), 0.01))


def pulse():
    time = 0.005 * np.arange(601)
    down = -1.5 * np.sin(np.pi * (time - 1) / 0.15) * ((time > 1) & (time < 1.15))
    return osmodel.History(x=_listed(0.3 * np.sin(2 * np.pi * time / 1.5), 0.005), z=_listed(down, 0.005))


def shake(system, history, engine, element="link", step=STEP):
    model = system.model(planar=history.y is None, pendulum_element=element)
    # A shorter step follows the same straight lines, and catches the peaks of the ringing contact.
    given = {axis: motion for axis in "xyz" if (motion := getattr(history, axis))}
    finer = {axis: motion.read().resampled(step) for axis, motion in given.items()} or {"dt": step}
    return model.run(history.replace(**finer, substeps=1 if engine == "opensees" else None), engine=engine)


def _weight(result):
    return G * sum(level.mass for level in result.model.levels)


def peaks(result):
    """Return the base's x, y and radial displacement, the drifts, the storey's x, and the forces over W."""
    x, y = result.series()["ux"], result.series()["uy"]
    series = {
        "x": x["base"],
        "y": y["base"],
        "radial": np.hypot(x["base"], y["base"]),
        "drift_x": x["storey"] - x["base"],
        "drift_y": y["storey"] - y["base"],
        "total_x": x["storey"],
        "force_x": result.isolators["fx"].sum() / _weight(result),
        "force_y": result.isolators["fy"].sum() / _weight(result),
    }
    return pd.DataFrame(series).abs().max()


def planar_peaks(result):
    return peaks(result)[["x", "drift_x", "total_x", "force_x"]]


def normal_range(result):
    normal = normal_forces(result).sum(axis=1) / _weight(result)
    return [normal.max(), normal.min()]


def circle_peaks(system, history):
    series = system.on_circle(history)
    base, storey = series["base_ux"], series["storey_ux"]
    return np.abs([base, storey - base, storey, series["fx"] / system.weight]).max(axis=1)


def first_opening(result):
    return (result.series("isolators")["uplift"][1] > 0).idxmax()


def largest_wen(system, result):
    """Return the greatest friction force over μN, where μ follows the speed along the sphere."""
    base, bearings = result.series().xs("base", axis=1, level=1), result.series("isolators")
    normal = normal_forces(result).sum(axis=1)
    whole = sum(bearings[name].sum(axis=1) ** 2 for name in ("fx", "fy", "axial"))
    height = np.sqrt(system.radius**2 - base.ux**2 - base.uy**2)
    speed = np.sqrt(base.vx**2 + base.vy**2 + ((base.ux * base.vx + base.uy * base.vy) / height) ** 2)
    law = system.friction
    friction = law.fast - (law.fast - law.slow) * np.exp(-law.rate * speed)
    return (np.sqrt((whole - normal**2).clip(lower=0)) / (friction * normal)).max()


def settlement(system, engine):
    """Return how far gravity closes the contact and shortens the storey, by doubling it slowly."""
    model = system.model(planar=True)
    lifting = osmodel.History(z=_listed(np.minimum(np.arange(401) / 200, 1), 0.01), substeps=2)
    damped = model.replace(bearings={"pendulum": system.bearing.replace(axial_damping=0.5)})
    sunk = damped.run(lifting, engine=engine).series()["uz"].iloc[-1]
    return [sunk["base"], sunk["storey"] - sunk["base"]]


def swing_period(engine):
    system = chapter_6(period=0.02, vertical_ratio=1, friction=0.0)
    start = [osmodel.InitialState(level=name, ux=system.radius / 2) for name in ("base", "storey")]
    result = shake(system, osmodel.History(initial=start, duration=1.6, dt=0.005), engine, step=0.001)
    moved, time = result.series()["ux"]["base"].to_numpy(), result.time
    turn = moved.argmin()
    return 2 * (np.interp(0, moved[turn:], time[turn:]) - np.interp(0, -moved[:turn], time[:turn]))
