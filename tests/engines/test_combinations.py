"""Random mixtures of every feature, held to statics and to other descriptions of the same building.

The engines share the mesh, so the cross-check cannot see a fault in it. These checks need no second engine.
"""

import math

import numpy as np
import pytest
from buildings import assert_engines_agree
from random_mixtures import Draw

import osmodel as om

pytestmark = pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")


def wrench(point, force, moment=(0, 0, 0)):
    """Return a force and its moments about the origin."""
    return np.r_[force, np.cross(point, force) + moment]


def member_ends(result):
    """Yield each member with the wrench that its two joints put on it, from the table of members."""
    mesh, table = result._mesh, result.members.fillna(0.0)
    forces = table[["axial", "shear", "shear_minor", "torsion", "moment_minor", "moment"]].to_numpy().copy()
    forces[1::2, 0] *= -1
    for member, axes, ends in zip(mesh.members, mesh.member_axes, forces.reshape(-1, 2, 2, 3), strict=True):
        faces = mesh.points[[member.start, member.end]] + np.outer(member.rigid_ends, axes[0]) * [[1], [-1]]
        yield member, [wrench(face, *end @ axes) for face, end in zip(faces, ends, strict=True)]


def loads_on(model, level, push, weighed):
    fx, fy, mz = (push[key][level] for key in ("fx", "fy", "mz"))
    floor = model.levels[level]
    return wrench((*floor.center, floor.elevation), (fx, fy, -floor.weight * weighed), (0, 0, mz))


def motion_at(result, level, point):
    if level < 0:
        return np.zeros(2)
    row, (x, y) = result.levels.iloc[level], np.subtract(point, result.model.levels[level].center)
    return np.array([row.ux - y * row.rz, row.uy + x * row.rz])


def bearings(result):
    """Yield each bearing's levels, the wrench that the building puts on it, and its load times its offset."""
    model, rows = result.model, result.isolators.itertuples()
    for group in model.isolators:
        upper = int(group.below)
        lower = -1 if group.on_ground else upper - 1
        for _, row in zip(group.at, rows, strict=False):
            point = row.x, row.y, model.levels[upper if lower < 0 else lower].elevation
            leans = bool(model.vertical and model.vertical.offset_moments)
            offset = leans * wrench((row.ux, row.uy, 0), (0, 0, -row.axial_max)) * [0, 0, 0, 1, 1, 0]
            yield lower, upper, wrench(point, (row.fx, row.fy, -row.axial_max)), offset


def out_of_balance(result, push):
    """Return what is left of the six equations of all that stands above a cut through each storey."""
    model, count = result.model, len(result.model.levels)
    own = np.array([loads_on(model, level, push, True) for level in range(count)])
    left = np.cumsum(own[::-1], axis=0)[::-1]
    for member, (_, head) in member_ends(result):
        left[member.level] -= head * (member.kind != "beam")
    for lower, upper, force, offset in bearings(result):
        left[lower + 1 : upper + 1] += offset / 2 - force
        left[: lower + 1] += offset
    for plane in model.planes:
        for name in model.storeys if plane.type in ("springs", "matrix") else ():
            shear = result.planes.shear[plane.name, name]
            left[int(name)] -= wrench((*plane.origin, 0), (*np.multiply(shear, plane.direction), 0))
    for damper in model.dampers:
        upper, angle = int(damper.name), math.radians(damper.angle)
        force = result.dampers.force[damper.name] * np.array([math.cos(angle), math.sin(angle), 0])
        left[upper] -= wrench((*damper.at, model.levels[max(upper - 1, 0)].elevation), force)
    return left


def known_equations(model):
    """Return which of those equations the tables and the model's idealisation make whole, (levels, 6)."""
    known = np.ones((len(model.levels), 6), dtype=bool)
    storeys = np.array([level.name in model.storeys for level in model.levels])
    if model.vertical:
        # No table has a bearing's own moment, or the axial force and the moment of a plane of springs.
        turning = any(bearing.rotational_stiffness for bearing in model.bearings.values())
        abutments = any(group.on_ground for group in model.isolators)
        known[~storeys | abutments, 3:5] = not turning
        known[storeys, 2:5] &= all(plane.type in ("frame", "wall") for plane in model.planes)
    else:
        # No overturning passes through a layer, and none along springs or dampers.
        on_top = np.cumprod(storeys[::-1])[::-1] > 0
        members = all(plane.type in ("frame", "wall") for plane in model.planes) and not model.dampers
        # Loads on beams move a part of the weight from the centre of mass.
        known[:, 3:5] = (on_top & members & (not (model.p_delta or model.loads)))[:, None]
    known[:, [1, 3, 5]] &= not model.planar
    return known


def leaning(result, level):
    """Return the shears of P-delta on a storey: each weight above, moved by the drift beneath it."""
    model = result.model
    height = model.levels[level].elevation - (model.levels[level - 1].elevation if level else 0)
    weights = [wrench((*floor.center, 0), (0, 0, -floor.weight)) for floor in model.levels[level:]]
    for row, (lower, upper, *_) in zip(result.isolators.itertuples(), bearings(result), strict=True):
        if lower < level < upper:
            weights.append(wrench((row.x, row.y, 0), (0, 0, row.axial_max)))
    weight, mx, my = np.sum(weights, axis=0)[2:5]
    point = -my / weight, mx / weight
    return -weight * (motion_at(result, level, point) - motion_at(result, level - 1, point)) / height


def assert_storeys_balance(result, push):
    model = result.model
    left, known = out_of_balance(result, push), known_equations(model)
    known[:, 3:5] &= not any("straight to the ground" in warning for warning in result.warnings)
    for name in model.storeys if model.p_delta else ():
        left[int(name), :2] += leaning(result, int(name))
        known[int(name), 5] = False
    # Forces are some hundreds of kN, on arms of 10 m; yielding bearings are iterated to a millionth of that.
    assert np.abs(left * known).max() < 0.01, (left * known).round(3)


def assert_joints_balance(result):
    """Nothing but members turns a joint that has no footing or bearing, and gravity's loads on beams."""
    mesh = result._mesh
    sums = np.zeros((len(mesh.nodes), 6))
    for member, ends in member_ends(result):
        for node, end in zip((member.start, member.end), ends, strict=True):
            sums[node] += wrench(-mesh.points[node], end[:3], end[3:])
    others = {node for part in (*mesh.springs, *mesh.isolators) for node in (part.lower, part.upper)}
    if not mesh.model.vertical:
        others |= {node for member in mesh.members if member.loads for node in (member.start, member.end)}
    for index, node in enumerate(mesh.nodes):
        if node.heaves and index not in others:
            assert np.abs(sums[index, 3:5]).max() < 0.01, (node.name, sums[index])


def pushed(draw):
    return om.Static(**draw.push, dead=float(not draw.vertical))


POWERS = {
    (
        0,
        1,
    ): "elevation center outline origin bays x y omit at b h length thickness rigid_ends yield_displacement",
    (1, 0): "weight point strength fx fy",
    (1, -1): "stiffness vertical uniform axial_stiffness post_yield_stiffness coefficient",
    (1, 1): "rocking rotational_stiffness mz",
    (1, -2): "E",
}
"""The keys that have each power of force and of length."""


def in_units(keys, force, length, key=None):
    """Return keys in kN and m in other units, of which a kN is `force` and a metre is `length`."""
    if isinstance(keys, dict):
        return {name: in_units(value, force, length, name) for name, value in keys.items()}
    if isinstance(keys, list):
        return [in_units(value, force, length, key) for value in keys]
    powers = next((powers for powers, names in POWERS.items() if key in names.split()), None)
    counted = isinstance(keys, str) or (key == "bays" and isinstance(keys, int))
    return keys if counted or not powers else keys * force ** powers[0] * length ** powers[1]


def moved(keys, turn, shift, key=None):
    """Return keys with the plan turned about the origin by some degrees, and then shifted."""
    if isinstance(keys, dict):
        return {name: moved(value, turn, shift, name) for name, value in keys.items()}
    if key in ("x", "y"):
        return [value + shift[key == "y"] for value in keys]
    if key in ("center", "origin", "at", "outline", "omit") and isinstance(keys, list):
        points = np.reshape(keys, (-1, 2)) @ (1, 1j) * np.exp(1j * math.radians(turn)) + complex(*shift)
        return np.column_stack([points.real, points.imag]).reshape(np.shape(keys)).tolist()
    if isinstance(keys, list):
        return [moved(value, turn, shift, key) for value in keys]
    return keys + turn if key == "angle" else keys


def answers(keys, push, force=1.0, length=1.0, turn=0.0):
    """Return figures that no description changes, in kN and m."""
    lateral = (np.array(push["fx"]) + 1j * np.array(push["fy"])) * np.exp(1j * math.radians(turn))
    push = in_units(push | {"fx": lateral.real.tolist(), "fy": lateral.imag.tolist()}, force, length)
    result = om.Model(**keys).run(om.Static(**push, dead=float("vertical" not in keys)), engine="statespace")
    levels, members = result.levels, result.members.sort_index().fillna(0.0)
    return {
        "sway": np.hypot(levels.ux, levels.uy).to_numpy() / length,
        "axial": members.axial.to_numpy() / force,
        "moment": members.moment.to_numpy() / force / length,
        "bearings": result.isolators.axial_max.to_numpy() / force,
    }


def assert_alike(first, second, share=1e-5):
    for name, values in first.items():
        assert second[name] == pytest.approx(values, abs=share * np.abs(values).max(initial=0.0)), name


def assert_descriptions_agree(draw):
    keys, push = draw.keys, draw.push
    first = answers(keys, push)
    assert_alike(first, answers(keys | {"planes": keys["planes"][::-1]}, push))
    force, length = 1 / 4.4482216152605, 1 / 0.0254
    inches = in_units(keys, force, length) | {"units": {"force": "kip", "length": "in"}}
    assert_alike(first, answers(inches, push, force, length))
    # A bearing that meets a single frame is refused unless that frame lies along an axis.
    single = draw.vertical and len(draw.points) == 8 and (draw.base_beams or "sI" in draw.kinds)
    turn = 0.0 if "grid" in keys or draw.planar else 90.0 if single else draw.between(5, 85)
    assert_alike(first, answers(moved(keys, turn, (300.0, -70.0)), push, turn=turn))


def restated(plane, kinds):
    """Return a wall as a frame of one column, and springs as their matrix."""
    if plane["type"] == "wall" and "top" not in plane:
        place = {key: plane[key] for key in ("name", "origin", "angle", "base")}
        return place | {"type": "frame", "bays": [], "columns": "wall", "beams": "", "shear": True}
    if plane["type"] != "springs":
        return plane
    stacked = [kinds[n + 1] == "s" for n, kind in enumerate(kinds[:-1]) if kind == "s"]
    drifts = np.eye(len(plane["stiffness"]))
    drifts -= np.diag(stacked[: len(drifts) - 1], -1)
    return plane | {"type": "matrix", "stiffness": (drifts.T * plane["stiffness"] @ drifts).tolist()}


def sway(keys, push):
    """Return what a push adds to the motion of each level."""
    model = om.Model(**keys)
    first, second = (
        model.run(
            om.Static(**{key: np.multiply(values, sign) for key, values in push.items()}), engine="statespace"
        )
        for sign in (1, -1)
    )
    return {"sway": (first.levels - second.levels)[["ux", "uy", "rz"]].to_numpy()}


def on_base(keys, base):
    planes = [plane | {"base": base} if "base" in plane else plane for plane in keys["planes"]]
    return keys | {"planes": planes} | ({"grid": keys["grid"] | {"base": base}} if "grid" in keys else {})


def assert_limits_hold(draw):
    keys, push = draw.keys, draw.push
    wall = {"wall": {"material": "concrete", "b": 0.2, "h": 1.5}}
    planes = [restated(plane, draw.kinds) for plane in keys["planes"]]
    assert_alike(
        sway(keys, push), sway(keys | {"planes": planes, "sections": keys["sections"] | wall}, push), 1e-3
    )
    if draw.kinds[0] == "s":
        rock = {"vertical": 1e13, "rocking": 1e13}
        assert_alike(answers(on_base(keys, "fixed"), push), answers(on_base(keys, rock), push))
    if draw.kinds in ("Is", "Iss") and not (draw.base_beams or keys["dampers"]):
        steel = {"type": "elastomeric", "stiffness": 1e11, "axial_stiffness": 1e12}
        locked = keys | {"bearings": {"a": steel, "b": steel}}
        drop = keys["levels"][0]["elevation"]
        levels = [level | {"elevation": level["elevation"] - drop} for level in keys["levels"][1:]]
        fixed, above = keys | {"levels": levels, "isolators": []}, {key: push[key][1:] for key in push}
        assert_alike(sway(fixed, above), {"sway": sway(locked, push)["sway"][1:]})
    if draw.vertical and "grid" not in keys:
        rigid = {"frame": {"axial": False, "columns": "column"}, "wall": {}}
        stiff = {"vertical": [1e11] * len(draw.storeys), "rocking": 1e12}
        planes = [plane | rigid.get(plane["type"], stiff) for plane in keys["planes"]]
        firm = {"axial_stiffness": 1e11, "rotational_stiffness": 0}
        bearings = {name: bearing | firm for name, bearing in keys["bearings"].items()}
        level = on_base(keys | {"planes": planes, "bearings": bearings}, "fixed")
        upright = level | {"vertical": {"offset_moments": False}}
        assert_alike(sway(level | {"vertical": False}, push), sway(upright, push), 1e-3)


def seeds(quick, slow):
    return [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= quick)) for seed in range(slow)]


@pytest.mark.parametrize("seed", seeds(20, 120))
def test_storeys_and_joints_balance(seed):
    draw = Draw(seed)
    result = om.Model(**draw.keys).run(pushed(draw), engine="statespace")
    assert_storeys_balance(result, draw.push)
    assert_joints_balance(result)


@pytest.mark.parametrize("seed", seeds(3, 15))
def test_units_origin_axes_and_order_change_nothing(seed):
    assert_descriptions_agree(Draw(seed))


@pytest.mark.parametrize("seed", seeds(2, 12))
def test_equivalent_planes_and_stiff_limits(seed):
    assert_limits_hold(Draw(seed))


@pytest.mark.parametrize("seed", seeds(2, 10))
def test_a_load_here_moves_there_as_a_load_there_moves_here(seed):
    draw = Draw(seed)
    linear = {"bearings": dict.fromkeys("ab", draw.keys["bearings"]["a"])}
    keys = (
        draw.keys
        | linear
        | ({"vertical": draw.keys["vertical"] | {"offset_moments": False}} if draw.vertical else {})
    )
    pushes = draw.push, {key: values[::-1] for key, values in draw.push.items()}
    first, second = (
        np.sum(np.transpose(list(one.values())) * sway(keys, other)["sway"])
        for one, other in (pushes, pushes[::-1])
    )
    assert first == pytest.approx(second, rel=1e-7)


@pytest.mark.parametrize("seed", seeds(1, 12))
def test_opensees_agrees_and_balances(seed):
    draw = Draw(seed)
    result, _ = assert_engines_agree(om.Model(**draw.keys), om.Modal(), pushed(draw))
    assert_storeys_balance(result, draw.push)


def test_a_mechanism_that_only_the_bearings_show_is_refused(engine):
    draw = Draw(4222)  # Pinned columns on base beams, one of which is released at both ends.
    keys = draw.keys | {"bearings": dict.fromkeys("ab", draw.keys["bearings"]["a"])}
    with pytest.raises(om.ModelError, match="nothing resists its heave or rocking"):
        om.Model(**keys).run(pushed(draw), engine=engine)
