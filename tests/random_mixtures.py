"""Random mixtures of every feature of a building."""

import random

import numpy as np
from buildings import SI

SIZES = {"column": (0.4, 0.5), "square": (0.45, 0.45), "beam": (0.3, 0.55), "bar": (0.1, 0.1)}
SOIL = {"vertical": 4e5, "rocking": 2e5}
ARRANGEMENTS = ("ss", "sss", "Is", "Iss", "sIs", "ssI", "sIss", "IsIs")
"""A letter a level, from the bottom up: it stands on a storey, or on isolators."""


class Draw:
    """The keys of a building in kN and m, on three lines each way, and loads for it."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick, self.between = self.random.choice, self.random.uniform
        self.kinds, self.vertical, self.planar = self.pick(ARRANGEMENTS), self.chance(0.6), self.chance(0.15)
        self.storeys = [str(n) for n, kind in enumerate(self.kinds) if kind == "s"]
        self.x, self.y = ([0.0, self.between(4, 6), self.between(9, 11)] for _ in range(2))
        self.base_beams = self.vertical and "I" in self.kinds and self.kinds[-1] == "s" and self.chance(0.35)
        self.keys = {
            "units": SI,
            "planar": self.planar,
            "materials": {"concrete": {"E": 25e6}},
            "sections": {name: {"material": "concrete", "b": b, "h": h} for name, (b, h) in SIZES.items()},
            "levels": self.levels(),
            "members": [],
            "loads": [],
        }
        self.add_structure()
        self.add_devices()
        if self.vertical:
            beams = {"base_beams": "beam"} if self.base_beams else {}
            self.keys["vertical"] = {"offset_moments": self.chance(0.4)} | beams
        else:
            self.keys["p_delta"] = self.chance(0.3)
        self.push = {
            key: [self.between(-30, 60) * (key == "fx" or not self.planar) for _ in self.kinds]
            for key in ("fx", "fy", "mz")
        }

    def chance(self, share):
        return self.random.random() < share

    def levels(self):
        levels, z, (x, y) = [], 0.0, (self.x[-1], self.y[-1])
        for n, kind in enumerate(self.kinds):
            z += self.between(3, 4) if kind == "s" else self.pick([0, 0.6]) * (not self.base_beams)
            levels.append(
                {
                    "name": str(n),
                    "elevation": z,
                    "weight": self.between(500, 900),
                    "center": [x * self.between(0.46, 0.54), y * self.between(0.46, 0.54)],
                    "outline": [[-1, -1], [x + 1, -1], [x + 1, y + 1], [-1, y + 1]],
                }
            )
        return levels

    def add_structure(self):
        x, y, keys = self.x, self.y, self.keys
        base = self.pick(["fixed", "fixed", "pinned", *[SOIL] * (self.kinds[0] == "s")])
        keys["planes"] = []
        if self.chance(0.4):
            omit = [[x[2], y[2]]] * self.chance(0.3)
            columns = [["square"] * 9 for _ in self.storeys]
            columns[-1][0] = "" if self.kinds.endswith("ss") and self.chance(0.3) else "column"
            keys["grid"] = {"x": x, "y": y, "columns": columns, "beams": "beam", "omit": omit, "base": base}
            keys["grid"]["rigid_zones"] = self.pick([0, 0, 0.5])
            self.points = [[a, b] for b in y for a in x if [a, b] not in omit]
            self.edit("grid", "2-1", "beam x 2-1")
            if self.chance(0.2):
                keys["members"] += [
                    {"match": f"grid/{self.storeys[-1]}/{name}", "release": end}
                    for name, end in (("column 3-1", "end"), ("beam x 2-1", "end"), ("beam y 3-1", "start"))
                ]
        else:
            lines = (0, 1, 2) if self.chance(0.6) else (0, 2)
            for n in lines:
                keys["planes"] += [self.frame(f"X{n}", [0, y[n]], 0, x, base)]
                keys["planes"] += [self.frame(f"Y{n}", [x[n], 0], 90, y, base)]
            self.points = [[x[i], y[j]] for i in range(3) for j in range(3) if i in lines or j in lines]
            self.edit("X0", "2", "beam 1")
        for n in range(0 if self.base_beams else self.pick([0, 0, 1, 2])):
            origin = [self.between(1, 3) + 5 * n, self.between(1, 8)]
            place = {"name": f"P{n}", "origin": origin, "angle": self.pick([0, 90, self.between(0, 180)])}
            keys["planes"].append(place | self.other_plane(base))

    def frame(self, name, origin, angle, lines, base):
        columns = [["column"] * 3 for _ in self.storeys]
        if self.kinds.endswith("ss") and self.chance(0.15):
            columns[-1][2] = ""
        braces = [{"section": "bar", "bays": [1], "pattern": self.pick(["rising", "falling", "x"])}]
        return {
            "name": name,
            "type": "frame",
            "origin": origin,
            "angle": angle,
            "bays": np.diff(lines).tolist(),
            "columns": columns,
            "beams": "beam",
            "axial": self.chance(0.85),
            "shear": self.chance(0.2),
            "base": base,
            "rigid_zones": self.pick([0, 0, 0.5]),
            "walls": [2] * self.chance(0.15),
            "braces": braces * self.chance(0.2),
        }

    def other_plane(self, base):
        kind, count = self.pick(["wall", "wall", "springs", "matrix"]), len(self.storeys)
        if kind == "wall":
            top = {"top": self.pick(self.storeys)} if self.chance(0.4) else {}
            return {"type": kind, "material": "concrete", "length": 1.5, "thickness": 0.2, "base": base} | top
        stiffness = [self.between(1e4, 5e4) for _ in range(count)]
        if kind == "matrix":
            parts = [self.kinds[: int(name)].count("I") for name in self.storeys]
            joined = np.equal.outer(parts, parts) & (np.abs(np.subtract.outer(*[range(count)] * 2)) == 1)
            stiffness = (np.diag(stiffness) - 4e3 * joined).tolist()
        return {"type": kind, "stiffness": stiffness, "vertical": [2e6] * count, "rocking": 3e6}

    def edit(self, owner, line, beam):
        storey, members = self.pick(self.storeys), self.keys["members"]
        if self.chance(0.3):
            members.append({"match": f"{owner}/*/{beam}", "release": self.pick(["start", "end", "both"])})
        if self.chance(0.2):
            members.append(
                {"match": f"{owner}/{storey}/column {line}", "release": self.pick(["start", "end"])}
            )
        if self.chance(0.2):
            members.append({"match": f"{owner}/{storey}/*", "rigid_ends": [0.2, 0.35]})
        if self.chance(0.15) and (not self.vertical or (owner == "grid" and self.kinds.rfind("I") < 1)):
            members.append({"match": f"{owner}/{storey}/column {line}", "untied": True})
        if self.chance(0.5):
            load = self.pick([{"uniform": 12}, {"point": 40, "at": 1.5}, {"point": 40, "at": 0.1}])
            self.keys["loads"].append({"on": f"{owner}/{storey}/{beam}"} | load)

    def add_devices(self):
        rubber = {"axial_stiffness": 6e5, "rotational_stiffness": self.pick([0, 0, 2e3])}
        lead = {"type": "lead_rubber", "strength": 4, "yield_displacement": 0.01, "post_yield_stiffness": 700}
        self.keys["bearings"] = {
            "a": rubber | {"type": "elastomeric", "stiffness": 600},
            "b": rubber | (lead if self.chance(0.15) else {"type": "elastomeric", "stiffness": 900}),
        }
        isolators = self.keys["isolators"] = []
        dampers = self.keys["dampers"] = []
        for n, kind in enumerate(self.kinds):
            if kind == "I":
                isolators.append({"bearing": "a", "below": str(n), "at": self.points[:3]})
                isolators.append({"bearing": "b", "below": str(n), "at": self.points[3:]})
                isolators[-2]["on_ground"] = n > 0 and self.chance(0.25)
            if (kind == "I" or not self.vertical) and self.chance(0.2):
                place = {"between": [str(n - 1) if n else "ground", str(n)], "at": [2, 3], "angle": 30}
                dampers.append(
                    {"name": str(n), "type": "viscoelastic", "stiffness": 900, "coefficient": 50} | place
                )
