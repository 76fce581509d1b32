"""Running a study: the runs that its folder lacks, and then its audit."""

from pathlib import Path

from osmodel.errors import warn
from osmodel.results.response import Progress
from osmodel.studies.audit import choose, collapses
from osmodel.studies.bench import OK, Outcome
from osmodel.studies.executors import check_choice, open_place
from osmodel.studies.plan import Case, Plan
from osmodel.studies.results import StudyResult, read_result
from osmodel.studies.scheduling import dispatch
from osmodel.studies.store import AUDIT, RUNS, Store, writing


def run(
    plan: Plan,
    folder: Path,
    *,
    workers: int | None,
    executor: object,
    retry: bool,
    restart: bool,
    progress: Progress | None,
) -> StudyResult:
    """Bring a folder up to date with a plan, and return its results."""
    study, report = plan.study, progress or (lambda task, done: None)
    check_choice(workers, executor, study.timeout or (study.audit.timeout if study.audit else None))
    with writing(folder, plan, restart=restart) as store:

        def complete(table: str, cases: list[Case]) -> None:
            statuses = store.tables[table].column("status")
            finished = {run for run, status in statuses.items() if status == OK or not retry}
            missing = [case for case in cases if case.run not in finished]
            if missing:
                place = open_place(plan.job(auditing=table == AUDIT), workers, executor)
                keep = _Keeper(store, table, len(cases) - len(missing), len(cases), report)
                dispatch(plan, missing, place, keep.add, keep.tick)
                store.tables[table].fold()

        complete(RUNS, plan.cases)
        if study.audit:
            runs = read_result(folder).runs
            chosen = {*choose(study, runs), *collapses(study, runs)}
            complete(AUDIT, [case for case in plan.cases if case.run in chosen])
    result = read_result(folder)
    for doubt in (*result._doubts(), *result._warned()):
        warn(doubt)
    return result


class _Keeper:
    """Stores outcomes, and says how far the work has come."""

    def __init__(self, store: Store, table: str, done: int, total: int, report: Progress) -> None:
        self._store, self._table, self._done, self._total, self._report = store, table, done, total, report
        self._told = -1

    def add(self, case: Case, outcome: Outcome) -> None:
        self._store.add(self._table, case, outcome)
        self._done += 1

    def tick(self) -> None:
        if self._told != self._done:
            self._told = self._done
            task = "Audit" if self._table == AUDIT else "Runs"
            self._report(f"{task} {self._done}/{self._total}", self._done / self._total)
        self._store.refresh()
