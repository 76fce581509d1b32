"""One run through the compiled loop."""

import math

import numpy as np

from osmodel.arrays import Floats
from osmodel.errors import ConvergenceError, InputError, warn
from osmodel.model import limits
from osmodel.results.response import Excitation, Progress
from osmodel.statespace import stepping
from osmodel.statespace.blocks import Blocks, commit, try_statically
from osmodel.statespace.laws.row import LAST_DEFORMATION
from osmodel.statespace.plant import Plant
from osmodel.statespace.stepping import ENERGY, HEAD, SAMPLES

HALVINGS = 12
MISS = 0.002
"""How far a pseudo-force may stray from a straight line in a step of USUAL_STEP, as a share of its peak.

A shorter step may miss by more, since the impulse of the miss is what counts.
"""
USUAL_STEP = 0.01
"""In s: the longest step with a nonlinear device. A longer one can pass over a whole slip."""
CONTACT_STEP = 0.0025
"""In s: the longest step where peaks between the record's samples are reported."""
LONGEST_TURN = 2.0
"""In radians of the fastest sticking vibration: beyond it a straight line says nothing of a pseudo-force."""
ROWS_AT_ONCE = 20_000


class Shaking:
    """A plant under one excitation, by one method. Without `substeps` the step follows its error."""

    def __init__(self, plant: Plant, excitation: Excitation, method: str, substeps: int | None) -> None:
        least = plant.least_substeps(method, excitation.dt)
        if (substeps or least) < least:
            raise InputError(
                f"substeps: {method} is unstable at {substeps}. Give at least {least}, or leave it out."
            )
        self.plant, self.method, self.dt, self._initial = plant, method, excitation.dt, excitation.initial
        samples = excitation.ground.shape[1]
        gravity = [] if plant.at_rest is None else [np.ones(samples)]
        self.inputs = np.reshape(
            [*excitation.ground[plant.shaken], *excitation.forces.values(), *gravity], (-1, samples)
        )
        self._halvings = HALVINGS if substeps is None and len(plant.blocks.touched) else 0
        cap = CONTACT_STEP if plant.mesh.can_strike else USUAL_STEP if self._halvings else self.dt
        self._parts = substeps or math.ceil(self.dt / cap - 1e-9)
        self.longest = self.dt / self._parts
        if substeps and (needed := math.ceil(self.dt * plant.sticking_frequency / LONGEST_TURN)) > substeps:
            warn(
                f"substeps = {substeps} is too few for the lightest mass on the devices while they stick, so forces "
                f"and accelerations may be far out. Give at least {needed}, or leave it out."
            )

    def march(self, keep: int, progress: Progress) -> tuple[Floats, int]:
        """Return the rows that `keep` asks for, from t = 0, and the number of steps taken."""
        plant, size, halvings = self.plant, 2 * len(self.plant.mesh.freedoms), self._halvings
        blocks = plant.blocks._replace(data=plant.blocks.data.copy())
        steps = plant.steps(self.method, self.longest, halvings)
        allowed = (MISS * min(self.dt, USUAL_STEP) / self.longest * 2.0 ** np.arange(halvings + 1)) ** 2
        settled = (MISS / 5 if halvings else 1e-8) ** 2
        state, scales, cursor = (
            self._start(blocks, steps.shape[2]),
            self._scales(blocks),
            np.zeros(5, np.int64),
        )
        inputs = np.ascontiguousarray(self.inputs.T)
        width = (
            HEAD + size + len(plant.places(energies=keep == ENERGY)) + (len(state) - size) * (keep == ENERGY)
        )
        rows, written = np.empty((len(inputs) * (1 if keep == SAMPLES else 2 * self._parts), width)), 1
        rows[0], rows[0, HEAD : HEAD + size] = 0.0, state[:size]
        stepping.write_row(rows[0], HEAD + size, blocks.data, blocks.layout, keep)
        while cursor[0] < len(inputs) - 1:
            if written == len(rows):
                if rows.size > limits.RESULT_NUMBERS:
                    raise ConvergenceError("The run needs more steps than can be kept. Shorten 'duration'.")
                rows = np.concatenate([rows, np.empty_like(rows)])
            added = stepping.march(
                steps, self._parts << halvings, self.dt, inputs, blocks.data, blocks.layout, blocks.arms,
                blocks.touched, scales, allowed, settled, keep, state, cursor, rows[written:][:ROWS_AT_ONCE],
            )  # fmt: skip
            if added < 0 or not np.isfinite(state).all():
                raise self._failure(blocks, cursor[0] * self.dt)
            written += added
            progress("State space", cursor[0] / (len(inputs) - 1))
        return rows[:written], int(cursor[4])

    def _start(self, blocks: Blocks, length: int) -> Floats:
        """Return the loop's state at t = 0, and take the devices there."""
        state, size = np.zeros(length), len(self.plant.mesh.freedoms)
        if self._initial is not None:
            state[: 2 * size] = self._initial.ravel()
        if self.plant.at_rest is not None:
            state[:size] += self.plant.at_rest
        if len(blocks.touched):
            forces = try_statically(blocks, state[blocks.touched] @ blocks.arms)
            commit(blocks)
            pseudo = state[2 * size + len(self.inputs) :]
            pseudo[: len(blocks.touched)] = np.einsum("bdtl,bdl->t", blocks.arms, forces)
        return state

    def _scales(self, blocks: Blocks) -> Floats:
        """Return the squared size of each block's forces to start from; the loop raises it to their peak."""
        plant, laws, scales = self.plant, self.plant.devices.laws, []
        given = len(self.inputs) - (plant.at_rest is not None)
        driving = np.abs(plant.systems[0].loading[:, :given]).sum(axis=0) @ np.abs(self.inputs[:given]).max(
            axis=1
        )
        for owners, count in zip(blocks.owners, blocks.layout[:, 1], strict=True):
            strengths = np.array([laws[owner].usual or laws[owner].strength for owner in owners[:count]])
            share = (driving or 10 * strengths.sum() or 1.0) / len(laws)
            # Weak shaking is judged on its own scale, unless gravity already stresses the devices.
            sizes = (
                np.clip(strengths / 5, share / 1000, share / 50) if plant.at_rest is None else strengths / 2
            )
            scales.append(np.sum(np.maximum(sizes, share / 1000) ** 2))
        return np.array(scales, dtype=float)

    def _failure(self, blocks: Blocks, time: float) -> ConvergenceError:
        for data, owners, count in zip(blocks.data, blocks.owners, blocks.layout[:, 1], strict=True):
            for moved, owner in zip(np.hypot(*data[LAST_DEFORMATION:][:2]), owners[:count], strict=False):
                if moved > self.plant.devices.laws[owner].reach:
                    return ConvergenceError(
                        f"At t = {time:.4g} s {self.plant.mesh.devices[owner].name} slides out of its dish. Check "
                        "the record's units and scale, and the bearing's radius."
                    )
        remedy = (
            "Check the devices' stiffness." if self._halvings else "Give more 'substeps', or leave them out."
        )
        return ConvergenceError(f"The state-space engine found no equilibrium at t = {time:.4g} s. {remedy}")
