"""The places where batches run: this process, this machine's cores, Dask, or any executor."""

import os
import pickle
import time
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from functools import lru_cache, partial
from typing import Any, NamedTuple

from osmodel import __version__
from osmodel.errors import InputError
from osmodel.studies import limits, remote
from osmodel.studies.bench import Batch, Bench, Job, Outcome
from osmodel.studies.crew import Crew
from osmodel.threads import one_thread

Deliver = Callable[[Outcome], None]
_RECOUNT = 3.0
"""In s: how often a cluster is asked its size, which changes as queued jobs start."""


class Place(NamedTuple):
    """Somewhere to run a job's batches."""

    submit: Callable[[Batch, Deliver], "Future[list[Outcome]]"]
    """Outcomes are delivered as they come, or else are the future's result."""
    size: Callable[[], int]
    """How many runs it does at once."""


def check_choice(workers: int | None, executor: Any, timeout: float | None) -> None:
    """Refuse a place that cannot be used."""
    if workers is not None and not (isinstance(workers, int) and 0 <= workers <= limits.WORKERS):
        raise InputError(f"workers: must be a whole number from 0 to {limits.WORKERS}, found {workers!r}.")
    if workers == 0 and (timeout or executor is not None):
        raise InputError(
            "workers: 0 runs in this process, without a 'timeout' or an executor. Give 1 or more."
        )
    if not (executor is None or isinstance(executor, str | Executor) or _is_dask(executor)):
        raise InputError(
            "executor: must be a scheduler's address, a Dask client or cluster, or a concurrent.futures "
            f"executor, found {type(executor).__name__}."
        )


def open_place(job: Job, workers: int | None, executor: Any) -> AbstractContextManager[Place]:
    """Return a place which, when it closes, leaves no process of the job behind."""
    if executor is None:
        return _this_process(job) if workers == 0 else _this_machine(job, workers or _cores())
    if isinstance(executor, Executor):
        size = workers or getattr(executor, "_max_workers", None) or _cores()
        return _executor(job, executor, lambda: size, lambda action, token: action(token))
    return _dask(job, executor, workers)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _is_dask(executor: Any) -> bool:
    return hasattr(executor, "get_executor") or hasattr(executor, "scheduler_address")


@contextmanager
def _this_process(job: Job) -> Iterator[Place]:
    bench = Bench(job)

    def submit(batch: Batch, deliver: Deliver) -> "Future[list[Outcome]]":
        for task in batch.tasks:
            deliver(bench.run(task, batch.excitations[task.record]))
        future: Future[list[Outcome]] = Future()
        future.set_result([])
        return future

    try:
        with one_thread():
            yield Place(submit, lambda: 0)
    finally:
        bench.close()


@contextmanager
def _this_machine(job: Job, workers: int) -> Iterator[Place]:
    crew, threads = Crew(job), ThreadPoolExecutor(workers, thread_name_prefix="osmodel-study")

    def relay(batch: Batch, deliver: Deliver) -> list[Outcome]:
        for outcome in crew.run(batch):
            deliver(outcome)
        return []

    try:
        yield Place(lambda batch, deliver: threads.submit(relay, batch, deliver), lambda: workers)
    finally:
        crew.dismiss()
        threads.shutdown(cancel_futures=True)


@contextmanager
def _executor(
    job: Job, executor: Executor, size: Callable[[], int], on_workers: Callable[[Any, str], Any]
) -> Iterator[Place]:
    token = uuid.uuid4().hex
    # As bytes, which an executor neither searches nor hashes.
    shared = token, __version__, pickle.dumps(job)
    try:
        yield Place(
            lambda batch, deliver: executor.submit(remote.run_batch, *shared, pickle.dumps(batch)), size
        )
    finally:
        with suppress(Exception):  # Where the workers cannot be reached, their processes end when idle.
            on_workers(remote.dismiss, token)


@contextmanager
def _dask(job: Job, given: Any, workers: int | None) -> Iterator[Place]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('A scheduler needs Dask. Install it with: pip install "osmodel[dask]"') from None
    with ExitStack() as stack:
        try:
            client = (
                given
                if isinstance(given, Client)
                else stack.enter_context(Client(given, set_as_default=False))
            )
        except (OSError, ValueError) as fault:
            raise InputError(
                f"The scheduler at {given} cannot be reached: {fault}. Check that it is running."
            ) from None

        @lru_cache(maxsize=1)
        def threads(moment: int) -> int:
            return max(sum(client.nthreads().values()), 1)

        def size() -> int:
            return workers or threads(int(time.monotonic() / _RECOUNT))

        yield stack.enter_context(
            _executor(job, client.get_executor(pure=False), size, partial(client.run, on_error="ignore"))
        )
