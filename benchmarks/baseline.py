"""The yardstick: an isolated space frame written directly in OpenSeesPy.

It shares no code with osmodel's builders. Units are kN, m and s.
"""

import math
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from osmodel.opensees import import_ops

G, E, BAY, STOREY = 9.80665, 25e6, 6.0, 3.2
COLUMN, BEAM = (0.55, 0.55), (0.35, 0.6)
LEAD = {"strength": 70.0, "post_yield_stiffness": 520.0, "yield_displacement": 0.015}
RADIUS, FRICTION, GIVE = 2.2, {"slow": 0.04, "fast": 0.08, "rate": 25.0}, 0.0005
RUBBER = {"stiffness": 700.0, "damping_ratio": 0.1}
DAMPING = 0.02


@dataclass(frozen=True)
class Building:
    """A regular frame on one bearing under each column, with its mass a little off centre."""

    bearing: str
    storeys: int = 5
    lines: tuple[int, int] = (5, 4)
    column: tuple[float, float] = COLUMN

    @property
    def size(self) -> tuple[float, float]:
        return BAY * (self.lines[0] - 1), BAY * (self.lines[1] - 1)

    @property
    def center(self) -> tuple[float, float]:
        return self.size[0] / 2 + 1.0, self.size[1] / 2 + 0.6

    @property
    def weights(self) -> list[float]:
        floor = 3600 * self.size[0] * self.size[1] / (24 * 18)
        return [floor] * self.storeys + [0.75 * floor]

    @property
    def points(self) -> list[tuple[float, float]]:
        return [(BAY * i, BAY * j) for j, i in product(range(self.lines[1]), range(self.lines[0]))]


def build(building: Building) -> tuple[Any, list[int]]:
    """Build the model, and return OpenSees and the tags of the centres of mass."""
    ops, points, across = import_ops(), building.points, building.lines[0]
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, normal in ((1, (0.0, 1.0, 0.0)), (2, (0.0, 0.0, 1.0))):
        ops.geomTransf("Linear", tag, *normal)
    stride, members, masters = 10_000, 0, []
    for level, weight in enumerate(building.weights):
        first, z, mass = stride * (level + 2), STOREY * level, weight / G
        masters.append(first)
        ops.node(first, *building.center, z)
        ops.fix(first, 0, 0, 1, 1, 1, 0)
        ops.mass(first, mass, mass, 0.0, 0.0, 0.0, mass * math.hypot(*building.size) ** 2 / 12)
        joints = [first + 1 + index for index in range(len(points))]
        for joint, point in zip(joints, points, strict=True):
            ops.node(joint, *point, z)
            if level == 0:
                ops.fix(joint, 0, 0, 1, 1, 1, 0)
        for index, joint in enumerate(joints if level else ()):
            spans = [(joint - stride, building.column, 1)]
            spans += [(joint - 1, BEAM, 2)] * (index % across > 0) + [(joint - across, BEAM, 2)] * (
                index >= across
            )
            for start, (b, h), axes in spans:
                members += 1
                twist = h * b**3 * (1 / 3 - 0.21 * b / h * (1 - (b / h) ** 4 / 12))
                section = b * h, E, E / 2.4, twist, b * h**3 / 12, h * b**3 / 12
                ops.element("elasticBeamColumn", members, start, joint, *section, axes)
        ops.rigidDiaphragm(3, first, *joints, *(_bearings(ops, building, first) if level == 0 else ()))
    return ops, masters


def _bearings(ops: Any, building: Building, master: int) -> list[int]:
    """Add the bearings, and return the nodes of their own that follow the base slab."""
    points, total, heads = np.array(building.points), sum(building.weights), []
    arms = points - points.mean(axis=0)
    loads = total * (
        1 / len(points) + arms @ ((building.center - points.mean(axis=0)) / np.sum(arms**2, axis=0))
    )
    ops.uniaxialMaterial("Elastic", 1, 1e7)
    ops.uniaxialMaterial("Elastic", 2, 0.0)
    omega = math.sqrt(RUBBER["stiffness"] * len(points) * G / total)
    ops.uniaxialMaterial(
        "Elastic", 3, RUBBER["stiffness"], 2 * RUBBER["damping_ratio"] * RUBBER["stiffness"] / omega
    )
    ops.frictionModel("VelDependent", 1, *FRICTION.values())
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    rest = "-P", 1, "-T", 2, "-My", 2, "-Mz", 2, "-orient", 0.0, 0.0, 1.0, 1.0, 0.0, 0.0
    for index, (point, load) in enumerate(zip(building.points, loads.tolist(), strict=True), start=1):
        tag, joint = 1_000_000 + index, master + index
        ops.node(index, *point, 0.0)
        ops.fix(index, 1, 1, 1, 1, 1, 1)
        if building.bearing == "elastomeric":
            ops.element("zeroLength", tag, index, joint, "-mat", 3, 3, "-dir", 1, 2)
        elif building.bearing == "lead_rubber":
            strength, soft, give = LEAD.values()
            law = soft + strength / give, strength, soft / (soft + strength / give), 0.0, 2.0
            ops.element("elastomericBearingPlasticity", tag, index, joint, *law, *rest)
        else:
            heads.append(10_000 + index)
            ops.node(heads[-1], *point, 0.0)
            ops.fix(heads[-1], 0, 0, 0, 1, 1, 0)
            ops.load(heads[-1], 0.0, 0.0, -load, 0.0, 0.0, 0.0)
            initial = load * (FRICTION["fast"] / GIVE + 1 / RADIUS)
            ops.element(
                "singleFPBearing",
                tag,
                index,
                heads[-1],
                1,
                RADIUS,
                initial,
                *rest,
                "-iter",
                100,
                1e-10 * load,
            )
    return heads


def solve_statically(ops: Any) -> None:
    """Solve once for the loads that are on, with the sparse solver: a profile is hopeless on a tall building."""
    ops.constraints("Transformation")
    ops.numberer("Plain")
    ops.system("UmfPack")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    if ops.analyze(1) != 0:
        raise RuntimeError("The baseline failed under gravity.")


def shake(building: Building, ground: np.ndarray, dt: float, fixed_base_period: float) -> np.ndarray:
    """Return ux, uy and rz of each level at each sample, by Newmark's average acceleration at the record's step."""
    ops, masters = build(building)
    members = [tag for tag in ops.getEleTags() if tag < 1_000_000]
    ops.region(1, "-eleOnly", *members, "-rayleigh", 0.0, 0.0, DAMPING * fixed_base_period / math.pi, 0.0)
    solve_statically(ops)
    ops.loadConst("-time", 0.0)
    for axis, values in enumerate(ground, start=1):
        ops.timeSeries("Path", 1 + axis, "-dt", dt, "-values", *values.tolist(), 0.0)
        ops.pattern("UniformExcitation", 1 + axis, axis, "-accel", 1 + axis)
    ops.wipeAnalysis()
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("ProfileSPD")
    ops.test("NormDispIncr", 1e-8, 100)
    ops.algorithm("KrylovNewton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    motion = np.zeros((ground.shape[1], len(masters), 3))
    for sample in motion[1:]:
        if ops.analyze(1, dt) != 0:
            raise RuntimeError("The baseline did not converge.")
        sample[:] = [[ops.nodeDisp(master, way) for way in (1, 2, 6)] for master in masters]
    return motion
