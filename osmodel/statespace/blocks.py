"""The nonlinear devices, laid out in blocks for the compiled loops."""

from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import intrinsic

from osmodel.arrays import Floats, Ints
from osmodel.compiled import compiled
from osmodel.statespace.devices import Devices
from osmodel.statespace.laws.row import (
    DEFORMATION,
    DIRECTIONS,
    FORCE,
    LANES,
    LAST_DEFORMATION,
    LAST_FORCE,
    PARAMETER,
    ROWS,
    STATE,
    STATES,
    STUCK,
    TRIAL,
)

_STEP = types.void(types.CPointer(types.float64), types.int64, types.float64)


class Blocks(NamedTuple):
    """Every array has a first axis over the blocks."""

    data: Floats
    """(blocks, ROWS, LANES)."""
    layout: Ints
    """The address of the step, and the numbers of devices, directions and states, (blocks, 4)."""
    owners: Ints
    """The device in each lane, (blocks, LANES)."""
    arms: Floats
    """Deformations per unit of each touched freedom, (blocks, DIRECTIONS, touched, LANES)."""
    touched: Ints
    """The freedoms that some pseudo-force acts on."""


def lay_out(devices: Devices) -> Blocks:
    """Return the nonlinear devices at rest."""
    kinds: dict[tuple[Any, int, int], list[int]] = {}
    for index, law in enumerate(devices.laws):
        if law.step is not None:
            kinds.setdefault((law.step, law.directions, law.states), []).append(index)
    groups = [
        (kind, found[at : at + LANES]) for kind, found in kinds.items() for at in range(0, len(found), LANES)
    ]
    rows = devices.rows.reshape(len(devices.laws), devices.ways, devices.rows.shape[1])
    data, layout = np.zeros((len(groups), ROWS, LANES)), np.zeros((len(groups), 4), dtype=np.int64)
    owners, arms = (
        np.zeros((len(groups), LANES), dtype=np.int64),
        np.zeros((len(groups), DIRECTIONS, rows.shape[2], LANES)),
    )
    for block, ((step, directions, states), members) in enumerate(groups):
        count = len(members)
        layout[block], owners[block, :count] = (_address(step), count, directions, states), members
        for lane, index in enumerate(members):
            parameters = devices.laws[index].parameters
            data[block, PARAMETER : PARAMETER + len(parameters), lane] = parameters
        # Spare lanes repeat a device's parameters, so that a step may run over whole vectors.
        data[block, PARAMETER:, count:] = data[block, PARAMETER:, :1]
        data[block, STUCK : STUCK + 2, :count] = devices.stuck[members, :2].T
        arms[block, :directions, :, :count] = rows[members, :directions].transpose(1, 2, 0)
    touched = np.flatnonzero(arms.any(axis=(0, 1, 3)))
    return Blocks(data, layout, owners, np.ascontiguousarray(arms[:, :, touched]), touched)


def _address(step: Any) -> int:
    """Compile a law's step, or load it, and return where it is. A law that no model uses costs nothing."""
    return int(types.CompileResultWAP(step.get_compile_result(_STEP)).__wrapper_address__())


def _call_step(context: Any, address: Any, pointer: Any, count: Any, step: Any) -> Any:
    """Call the step at an address, on the block at another."""

    def generate(target: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        from llvmlite import ir

        block = ir.DoubleType().as_pointer()
        kind = ir.FunctionType(ir.VoidType(), [block, ir.IntType(64), ir.DoubleType()])
        function = builder.inttoptr(arguments[0], kind.as_pointer())
        builder.call(function, [builder.inttoptr(arguments[1], block), *arguments[2:]])
        return target.get_dummy_value()

    return types.void(types.int64, types.uint64, types.int64, types.float64), generate


call_step: Any = intrinsic(_call_step)


@compiled
def _step_statically(data: Floats, layout: Ints) -> None:
    for block in range(len(data)):
        call_step(layout[block, 0], data[block].ctypes.data, layout[block, 1], 0.0)


def try_statically(blocks: Blocks, deformation: Floats) -> Floats:
    """Return the pseudo-forces (blocks, DIRECTIONS, LANES) at such deformations, from the committed state."""
    blocks.data[:, DEFORMATION : DEFORMATION + DIRECTIONS] = deformation
    _step_statically(blocks.data, blocks.layout)
    return blocks.data[:, FORCE : FORCE + DIRECTIONS].copy()


def commit(blocks: Blocks) -> None:
    """Accept the last trial."""
    for target, source, rows in (
        (STATE, TRIAL, STATES),
        (LAST_DEFORMATION, DEFORMATION, DIRECTIONS),
        (LAST_FORCE, FORCE, DIRECTIONS),
    ):
        blocks.data[:, target : target + rows] = blocks.data[:, source : source + rows]


def by_device(blocks: Blocks, values: Floats, devices: Devices) -> Floats:
    """Rearrange (blocks, DIRECTIONS, LANES) as (devices, ways), with zeros for the linear ones."""
    spread = np.zeros_like(devices.stiffness)
    for block, (_, count, directions, _) in enumerate(blocks.layout):
        spread[blocks.owners[block, :count], :directions] = values[block, :directions, :count].T
    return spread
