"""Nonlinear histories: both engines against a plain OpenSeesPy script, and the two engines on contact."""

import tempfile
import warnings
from functools import partial
from pathlib import Path

import numpy as np

import osmodel as om
from benchmarks import baseline
from benchmarks.baseline import Building
from benchmarks.timing import Scorecard, best_times, processor_time
from osmodel.analyses.run import running

EXAMPLES = Path(__file__).parents[1] / "examples"
BEARINGS = {
    "elastomeric": baseline.RUBBER,
    "lead_rubber": baseline.LEAD,
    "friction_pendulum": {
        "radius": baseline.RADIUS,
        "friction": baseline.FRICTION,
        "yield_displacement": baseline.GIVE,
    },
}


def as_model(building: Building, duration: float = 30.0) -> om.Model:
    """Return the baseline's building, under twice El Centro."""
    sections = {"column": building.column, "beam": baseline.BEAM}
    return om.Model(
        units={"force": "kN", "length": "m"},
        materials={"concrete": {"E": baseline.E}},
        sections={name: {"material": "concrete", "b": b, "h": h} for name, (b, h) in sections.items()},
        levels=[
            om.Level(
                name=str(n),
                elevation=baseline.STOREY * n,
                weight=weight,
                center=building.center,
                size=building.size,
            )
            for n, weight in enumerate(building.weights)
        ],
        grid={axis: baseline.BAY * np.arange(count) for axis, count in zip("xy", building.lines, strict=True)}
        | {"columns": "column", "beams": "beam"},
        bearings={"it": {"type": building.bearing, **BEARINGS[building.bearing]}},
        isolators=[{"bearing": "it", "below": "0", "at": "columns"}],
        damping={"type": "stiffness", "ratio": baseline.DAMPING},
        analyses=[
            om.History(
                name="elcentro",
                x="osmodel:elcentro-180",
                y="osmodel:elcentro-270",
                scale=2,
                duration=duration,
            )
        ],
    )


def _error(peaks: np.ndarray, converged: om.HistoryResult) -> str:
    """Return the worst error in the levels' peak displacements and twists."""
    errors = np.abs(peaks / converged.levels[["ux", "uy", "rz"]].to_numpy() - 1).max(axis=0)
    return f"error {errors[:2].max():.2%} in sway, {errors[2]:.2%} in twist"


def _timed(job):
    start = processor_time()
    return job(), processor_time() - start


def against_the_baseline(card: Scorecard, kind: str, folder: Path) -> None:
    building = Building(kind)
    model = as_model(building, 10.0 if kind == "elastomeric" else 30.0)
    path, analysis = model.save(folder / f"{kind}.toml"), model.analysis()
    converged = model.run(analysis.replace(substeps=64), engine="statespace")
    period = om.isolation.fixed_base(model).run(om.Modal(), engine="statespace").periods[0]
    ground = converged.series("ground").to_numpy().T[:2]
    motion, plain = _timed(partial(baseline.shake, building, ground, 0.01, period))
    print(f"{kind}: the baseline takes {plain:.1f} s; {_error(np.abs(motion).max(axis=0), converged)}")

    def note(result: om.HistoryResult, time: float) -> str:
        return f"{1e3 * time:.1f} ms; {_error(result.levels[['ux', 'uy', 'rz']].to_numpy(), converged)}"

    ours, tuned = _timed(partial(model.run, analysis.replace(substeps=1)))
    most = 0.2 if kind == "elastomeric" else 1.1
    card.row(
        "our OpenSees engine at that step, over the baseline",
        tuned / plain,
        most=most,
        note=note(ours, tuned),
    )
    if kind == "elastomeric":
        return
    with running(model, "statespace") as runner:
        whole, further = best_times(
            lambda: om.load(path).run("elcentro", engine="statespace"),
            partial(runner.run, analysis),
            repeats=30,
        )
        found = runner.run(analysis)
    card.row("the baseline over load and run, state space", plain / whole, least=500, note=note(found, whole))
    card.row("our OpenSees engine at that step over the same", tuned / whole)
    least = 1500 if kind == "lead_rubber" else 1000
    card.row(
        "the baseline over each further record, read from file",
        plain / further,
        least=least,
        note=f"{1e3 * further:.1f} ms",
    )


def on_contact(card: Scorecard) -> None:
    print("Contact, each engine at its own converged step")
    for name in ("lifting", "moat"):
        model = om.load(EXAMPLES / f"{name}.toml")
        slow, time = _timed(model.run)
        (ours,) = best_times(partial(model.run, engine="statespace"), repeats=5)
        gap = (
            (slow.isolators.displacement / model.run(engine="statespace").isolators.displacement - 1)
            .abs()
            .max()
        )
        note = f"{time:.0f} s and {1e3 * ours:.0f} ms; bearings' displacements {gap:.2%} apart"
        card.row(f"{name}: OpenSees over state space", time / ours, least=200, note=note)


def main() -> int:
    card = Scorecard()
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", om.OsmodelWarning)
        for kind in ("lead_rubber", "friction_pendulum", "elastomeric"):
            against_the_baseline(card, kind, Path(folder))
        on_contact(card)
    return card.missed
