"""Valid buildings, drawn at random."""

import math

import numpy as np
from buildings import motion

import osmodel as om
from osmodel.constants import METRES, NEWTONS

GROUND = [om.read_record(f"osmodel:elcentro-{name}").component().acceleration for name in (180, 270)]


class Architect:
    """Draws a building in kN and m, and writes it in other units."""

    def __init__(self, random):
        self.random, self.pick, self.between = random, random.choice, random.uniform
        self.units = {"force": self.pick(list(NEWTONS)), "length": self.pick(list(METRES))}
        self.kn, self.m = 1000 / NEWTONS[self.units["force"]], 1 / METRES[self.units["length"]]
        self.planar, self.symmetric = self.chance(0.2), self.chance(0.25)
        self.storeys, self.side = random.randint(1, 3), self.between(6, 12)
        self.origin = self.pick([(0.0, 0.0), (-self.side / 2,) * 2, (3e4, -7e4)])

    def chance(self, share):
        return self.random.random() < share

    def at(self, x, y):
        return [self.m * (self.origin[0] + x * self.side), self.m * (self.origin[1] + y * self.side)]

    def plane(self):
        """Return the keys of a plane of any kind."""
        kind, stiffness = (
            self.pick(["frame", "wall", "springs", "matrix"]),
            self.between(1e4, 8e4) * self.kn / self.m,
        )
        if kind == "frame":
            set_back = ["column", *[["column", "column", self.pick(["column", ""])]] * (self.storeys - 1)]
            return {
                "type": kind,
                "bays": [self.m * self.side / 2] * 2,
                "columns": set_back,
                "beams": "beam",
                "axial": self.chance(0.6),
                "shear": self.chance(0.3),
                "base": self.pick(["fixed", "fixed", "pinned"]),
                "rigid_zones": self.pick([0, 0, 0.5, 1]),
                "braces": [{"section": "bar", "bays": [1], "pattern": self.pick(["rising", "x"])}]
                * self.chance(0.2),
            }
        if kind == "wall":
            return {
                "type": kind,
                "material": "concrete",
                "length": self.m * self.between(1, 2.5),
                "thickness": 0.2 * self.m,
                "shear": self.chance(0.7),
            }
        if kind == "springs":
            return {
                "type": kind,
                "stiffness": [stiffness * self.between(0.6, 1) for _ in range(self.storeys)],
            }
        root = np.array(
            [[self.between(-0.4, 0.4) + (i == j) for j in range(self.storeys)] for i in range(self.storeys)]
        )
        return {"type": kind, "stiffness": stiffness * (root @ root.T + 0.1 * np.eye(self.storeys))}

    def planes(self):
        same, sides = self.plane(), [((0, 0), 0), ((1, 0), 90), ((1, 1), 180), ((0, 1), 270)]
        return [
            {"name": str(n), "origin": self.at(*corner), "angle": angle} | same
            if self.symmetric
            else {
                "name": str(n),
                "origin": self.at(*corner),
                "angle": angle + self.pick([0, self.between(-25, 25)]),
            }
            | self.plane()
            for n, (corner, angle) in enumerate(sides[:: 2 if self.planar else 1])
        ]

    def bearing(self, nonlinear):
        stiffness, give = self.between(200, 900) * self.kn / self.m, self.m * self.between(0.001, 0.004)
        friction = self.pick([0.05, 0.1, {"slow": 0.04, "fast": 0.08, "rate": 20 / self.m}])
        kinds = [
            {"type": "elastomeric", "stiffness": stiffness, "damping_ratio": self.between(0.02, 0.2)},
            {
                "type": "lead_rubber",
                "strength": self.between(10, 40) * self.kn,
                "post_yield_stiffness": stiffness,
                "yield_displacement": 4 * give,
                "hysteresis": self.pick(["bilinear", "bouc_wen"]),
            },
            {
                "type": "friction_pendulum",
                "radius": self.m * self.between(1, 4),
                "friction": friction,
                "yield_displacement": give,
                "geometry": "shallow",
            },
            {
                "type": "friction_pendulum",
                "radius": 4 * self.m,
                "friction": friction,
                "yield_displacement": give,
            },
        ]
        return self.pick(kinds[1:] if nonlinear else kinds[:1])

    def building(self, *, nonlinear):
        kn, m, isolated = self.kn, self.m, nonlinear or self.chance(0.4)
        heights = [0.0] * isolated + list(np.cumsum([self.between(2.8, 4) for _ in range(self.storeys)]))
        levels = [
            {
                "name": f"L{n}",
                "elevation": m * z,
                "weight": kn * self.between(300, 900),
                "center": self.at(
                    *((0.5, 0.5) if self.symmetric else (self.between(0.4, 0.6), self.between(0.4, 0.6)))
                ),
                "size": [m * self.side] * 2,
            }
            for n, z in enumerate(heights)
        ]
        keys = {"planes": self.planes()}
        if self.chance(0.2):
            lines = np.transpose([self.at(0, 0), self.at(1, 1)])
            keys["grid"] = {"x": lines[0], "y": lines[1], "columns": "square", "beams": "beam"}
        if isolated:
            corners, first = [self.at(x, y) for x in (0, 1) for y in (0, 1)], self.bearing(nonlinear)
            keys["bearings"] = {
                "a": first,
                "b": first if self.symmetric else self.bearing(nonlinear and self.chance(0.7)),
            }
            keys["isolators"] = [
                {"bearing": name, "below": "L0", "at": corners[half]}
                for name, half in (("a", slice(2)), ("b", slice(2, 4)))
            ]
        damping = {"type": self.pick(["modal", "stiffness", "rayleigh"]), "ratio": self.between(0.02, 0.07)}
        rectangles = {"column": (0.3, 0.5), "square": (0.4, 0.4), "beam": (0.3, 0.5), "bar": (0.1, 0.1)}
        return om.Model(
            units=self.units,
            planar=self.planar,
            materials={"concrete": {"E": 25e6 * kn / m**2}},
            sections={
                name: {"material": "concrete", "b": m * b, "h": m * h} for name, (b, h) in rectangles.items()
            },
            levels=levels,
            damping=damping | ({"modes": [1, self.storeys]} if damping["type"] == "rayleigh" else {}),
            spectra={"site": {"periods": [0, 0.2, 0.6, 3], "sa": [0.3, 0.8, 0.8, 0.15]}},
            **keys,
        )

    def history(self, seconds):
        start, angle = self.random.randint(100, 400), self.between(0, math.tau)
        x, y = (
            self.between(0.5, 1.5) * math.cos(angle + n) * part[start:][: int(100 * seconds)]
            for n, part in enumerate(GROUND)
        )
        return om.History(x=motion(x, 0.01), y=None if self.planar or self.chance(0.2) else motion(y, 0.01))
