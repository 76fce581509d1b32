"""How a study scales with its workers and its runs, and what it costs beyond the runs themselves.

Run `python -m benchmarks studies` on a quiet machine with two cores or more. It takes about four minutes.
Throughput is taken between the first and the last of the runs, since a worker's start is paid only once.
"""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

import osmodel
from osmodel.analyses.excitation import excite
from osmodel.analyses.run import running
from osmodel.studies import Study
from osmodel.threads import one_thread

LEAST_SPEED_UP = 1.7
MOST_MEMORY_GROWTH = 1.5
SECONDS = 4.0
"""For which each throughput is measured."""
ROUNDS = 7
"""One worker and two take turns, since a shared machine's speed drifts by a quarter within a minute."""
RECORD = {"name": "El Centro", "x": "osmodel:elcentro-180", "y": "osmodel:elcentro-270"}
_ALONE = "import sys, osmodel; osmodel.studies.load(sys.argv[1]).run(sys.argv[2], workers=2)"


def building() -> osmodel.Model:
    """Three storeys with their mass off centre, on nine lead-rubber bearings."""
    names = ("base", "1", "2", "roof")
    lead = osmodel.LeadRubber(strength=60, post_yield_stiffness=700, yield_displacement=0.01)
    return osmodel.Model(
        units={"force": "kN", "length": "m"},
        levels=[
            osmodel.Level(name=name, elevation=3 * n, mass=150, center=[6.5, 6.3], size=[12, 12])
            for n, name in enumerate(names)
        ],
        planes=[
            osmodel.Springs(name=f"{angle} {at}", origin=[at, at], angle=angle, stiffness=[2e5] * 3)
            for angle in (0, 90)
            for at in (0, 12)
        ],
        bearings={"lead": lead},
        isolators=[
            {"bearing": "lead", "below": "base", "at": [[x, y] for x in (0, 6, 12) for y in (0, 6, 12)]}
        ],
    )


class _Enough(Exception):
    pass


def throughput(study: Study, workers: int) -> float:
    """Return the runs stored in a second, once every worker has started."""
    marks: list[tuple[float, float]] = []

    def note(task: str, done: float) -> None:
        if done:
            marks.append((time.perf_counter(), done * len(study.scales)))
            if marks[-1][0] - marks[0][0] > SECONDS + 1:
                raise _Enough

    with tempfile.TemporaryDirectory() as folder, suppress(_Enough):
        study.run(folder, workers=workers, progress=note)
    times, counts = np.array([mark for mark in marks if mark[0] > marks[0][0] + 1]).T
    return float(np.polyfit(times - times[0], counts, 1)[0])


def bare_throughput(study: Study) -> float:
    """Return the runs in a second of a plain loop, which stores nothing."""
    history = osmodel.History(x=RECORD["x"], y=RECORD["y"])
    with one_thread(), running(study.model, study.engine) as runner:
        excitation, count = excite(runner.mesh, history), 0
        runner.run(history, excitation)
        start = time.perf_counter()
        while time.perf_counter() - start < SECONDS:
            runner.run(history, excitation)
            count += 1
        return count / (time.perf_counter() - start)


def peak_memory(runs: int) -> float:
    """Return the most that a study's process and its two workers hold together, in MB."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        building().save(folder / "building.toml")
        (folder / "study.toml").write_text(
            'format = 1\nmodel = "building.toml"\n'
            'records = ["osmodel:elcentro-180", "osmodel:elcentro-270"]\n'
            f"duration = 1\nscales = {{first = 0.5, last = 2, count = {runs}}}\n"
        )
        process = subprocess.Popen([sys.executable, "-c", _ALONE, folder / "study.toml", folder / "out"])
        parent, peaks = psutil.Process(process.pid), dict[int, int]()
        while process.poll() is None:
            with suppress(psutil.Error):
                for one in (parent, *parent.children(recursive=True)):
                    # Between its fork and its start, a worker would be counted at its parent's size.
                    if one is parent or _ALONE not in one.cmdline():
                        peaks[one.pid] = max(peaks.get(one.pid, 0), one.memory_info().rss)
            time.sleep(0.02)
        assert len(osmodel.studies.read_result(folder / "out").runs.query("status == 'ok'")) == runs
    return sum(peaks.values()) / 2**20


def main() -> int:
    # Nearly one scale, so that every run is the same work.
    quick = Study(model=building(), records=RECORD, scales=np.linspace(1, 1.001, 10_000))
    studies = {"state space": quick, "OpenSees": quick.replace(engine="opensees", duration=2, substeps=2)}
    bare, missed = bare_throughput(quick), False
    for name, study in studies.items():
        rounds = np.array([(throughput(study, 1), throughput(study, 2)) for _ in range(ROUNDS)])
        one, two = rounds.mean(axis=0)
        each = ", ".join(f"{ratio:.2f}" for ratio in rounds[:, 1] / rounds[:, 0])
        print(f"{name}: {one:.1f} runs a second on one worker, {two:.1f} on two")
        print(f"  ratio {two / one:.2f} (at least {LEAST_SPEED_UP}); round by round: {each}")
        if study is quick:
            print(f"  one worker over a plain loop that stores nothing: {one / bare:.2f}")
        missed |= two / one < LEAST_SPEED_UP
    few, many = peak_memory(1_000), peak_memory(10_000)
    print(f"Peak memory: {few:.0f} MB for 1,000 runs, {many:.0f} MB for 10,000")
    print(f"  ratio {many / few:.2f} (at most {MOST_MEMORY_GROWTH})")
    return int(missed or many / few > MOST_MEMORY_GROWTH)
