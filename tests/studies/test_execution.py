"""Real processes: kills, time-outs, Ctrl-C, executors and a Dask cluster on the loopback address."""

import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing import get_context

import pandas as pd
import psutil
import pytest
from pandas.testing import assert_frame_equal

import osmodel as om
from osmodel import studies

slow = pytest.mark.slow
posix = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
pytestmark = pytest.mark.filterwarnings("ignore::osmodel.OsmodelWarning")

MANY = "scales = {first = 0.1, last = 2, count = 100}"


def workers():
    """Return the study's workers below this process."""
    found = []
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            found += [child] * any("osmodel.studies.worker" in word for word in child.cmdline())
    return found


def listening():
    """Return the addresses on which this process and those below it listen."""
    ours = [psutil.Process(), *psutil.Process().children(recursive=True)]
    return {c.laddr for one in ours for c in one.net_connections() if c.status == "LISTEN"}


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def stored(out):
    try:
        return len(studies.read_result(out).runs)
    except om.InputError:
        return 0


@pytest.fixture
def command(tmp_path):
    """Start `osmodel study` in a process group of its own."""
    started = []

    def start(path):
        words = ["study", path, "--out", tmp_path / "out", "--workers", "2"]
        started.append(
            subprocess.Popen(
                [sys.executable, "-m", "osmodel", *words],
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                text=True,
                start_new_session=True,
                # A shell's background job inherits a deafness to Ctrl-C, which a terminal's does not have.
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )
        )
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()
        process.stderr.close()


def serial(study, tmp_path):
    return study.run(tmp_path / "serial", workers=0).runs


def test_a_worker_gives_the_serial_table_and_ends_with_the_study(study, tmp_path):
    assert_frame_equal(study.run(tmp_path / "out", workers=1).runs, serial(study, tmp_path), check_exact=True)
    assert not workers()


@slow
@posix
def test_a_study_killed_midway_resumes_to_the_same_table(study_file, command, tmp_path):
    path, out = study_file(MANY), tmp_path / "out"
    first = command(path)
    wait_until(lambda: stored(out) >= 20)
    children = psutil.Process(first.pid).children(recursive=True)
    first.send_signal(signal.SIGKILL)
    first.wait()
    wait_until(lambda: all(map(ended, children)))
    assert children
    assert 20 <= (kept := stored(out)) < 300
    pd.read_parquet(out / "runs.parquet")

    told = []
    studies.load(path).run(out, workers=2, progress=lambda task, done: told.append(done))
    assert told[0] >= kept / 300
    assert_frame_equal(
        pd.read_parquet(out / "runs.parquet"), serial(studies.load(path), tmp_path), check_exact=True
    )


@slow
@posix
def test_ctrl_c_stops_cleanly_and_leaves_no_process(study_file, command, tmp_path):
    process = command(study_file(f'{MANY}\nengine = "opensees"\nsubsteps = 2'))
    wait_until(lambda: stored(tmp_path / "out") >= 2)
    children = psutil.Process(process.pid).children(recursive=True)
    os.killpg(process.pid, signal.SIGINT)
    said = process.communicate()[1]
    assert process.returncode == 130
    assert "resumes" in said
    assert "Traceback" not in said
    assert len(children) >= 2
    assert all(map(ended, children))
    table = pd.read_parquet(tmp_path / "out" / "runs.parquet")
    assert 2 <= len(table) < 300
    assert set(table["status"]) == {"ok"}


@slow
@posix
@pytest.mark.parametrize(
    ("sent", "status", "cause"),
    [("SIGKILL", "crashed", "killed by signal 9"), ("SIGSTOP", "timeout", "more than 4 s")],
)
def test_a_dead_or_hung_worker_costs_one_run(study_file, tmp_path, sent, status, cause):
    study, victims = studies.load(study_file(f"{MANY}\ntimeout = 4")), []

    def strike(task, done):
        if done > 0.03 and not victims:
            victims.append(workers()[0])
            victims[0].send_signal(getattr(signal, sent))

    result = study.run(tmp_path / "out", workers=1, progress=strike)
    assert list(result.failures["status"]) == [status]
    assert cause in result.failures["cause"].item()
    assert not workers()
    expected, rest = serial(study.replace(timeout=None), tmp_path), result.runs["status"] == "ok"
    assert_frame_equal(result.runs[rest], expected[rest], check_exact=True)
    assert_frame_equal(study.run(tmp_path / "out", workers=1, retry=True).runs, expected, check_exact=True)


@slow
@pytest.mark.parametrize(
    "make", [lambda: ThreadPoolExecutor(2), lambda: ProcessPoolExecutor(1, mp_context=get_context("spawn"))]
)
def test_any_executor_gives_the_serial_table(study, tmp_path, make):
    with make() as executor:
        table = study.run(tmp_path / "out", executor=executor).runs
    assert_frame_equal(table, serial(study, tmp_path), check_exact=True)
    wait_until(lambda: not workers())


@slow
def test_a_dask_cluster_gives_the_serial_table_without_the_studys_files(cli, study_file, folder, tmp_path):
    distributed = pytest.importorskip("distributed")
    more = (
        'series = ["isolators"]\nfloor_spectra = {}\nvary = [{key = "bearings.it.radius", values = [2, 3]}]'
    )
    path = study_file(f"scales = {{first = 0.1, last = 2, count = 20}}\n{more}")
    expected = studies.load(path).run(tmp_path / "serial", workers=0)
    earlier = listening()  # OpenSeesPy's MPI library has a port, if another test has imported it here
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path / "dask"),
    ) as cluster:
        outcome = cli(
            "study", path, "--out", tmp_path / "out", "--scheduler", cluster.scheduler_address, "--json"
        )
        assert json.loads(outcome.out)["statuses"] == {"ok": 120}
        assert not workers()
        assert {address.ip for address in listening() - earlier} == {"127.0.0.1"}

        # The records are gone, and one of Dask's own workers dies, while the runs go on.
        def disturb(task, done):
            if folder.exists():
                folder.rename(tmp_path / "gone")
            if done > 0.1 and not killed:
                killed.append(workers()[0].parent())
                killed[0].kill()

        killed = []
        disturbed = studies.load(path).run(tmp_path / "disturbed", executor=cluster, progress=disturb)
    assert killed
    for found in (studies.read_result(tmp_path / "out"), disturbed):
        assert_frame_equal(found.runs, expected.runs, check_exact=True)
        spectra = (one.floor_spectra(where={"bearings.it.radius": 3}) for one in (found, expected))
        assert_frame_equal(*spectra, check_exact=True)
        assert_frame_equal(found.series(run := expected.runs["run"][7]), expected.series(run))


class Refusing(Executor):
    def __init__(self, fault):
        self.fault = fault

    def submit(self, function, *arguments):
        future = Future()
        future.set_exception(self.fault)
        return future


@pytest.mark.parametrize(
    ("fault", "message"), [(ModuleNotFoundError("osmodel"), "can do no run"), (ConnectionError(), "was lost")]
)
def test_an_executor_that_cannot_work_stops_the_study_and_blames_no_run(study, tmp_path, fault, message):
    study = study.replace(limit_states=[{"name": "a", "quantity": "drift", "limit": 0.01}], audit={})
    with pytest.raises(om.AnalysisError, match=message):
        study.run(tmp_path / "out", executor=Refusing(fault))
    result = studies.read_result(tmp_path / "out")
    assert (result.missing, len(result.runs)) == (6, 0)
    assert "Runs not yet done: 6" in result.report(tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize("keys", [{"workers": -1}, {"workers": 1.5}, {"executor": 4}, {"workers": 0}])
def test_a_place_that_cannot_be_used_is_refused(study, tmp_path, keys):
    with pytest.raises(om.InputError):
        study.replace(timeout=5).run(tmp_path / "out", **keys)
