"""Finding the cases of a suite, and running them."""

import sys
import time
import traceback
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import redirect_stdout
from fnmatch import fnmatchcase
from pathlib import Path

from osmodel.analyses.run import ENGINES
from osmodel.errors import InputError, OsmodelError, OsmodelWarning, noting_warnings, suggest
from osmodel.files import PathLike, shipped
from osmodel.results.response import Progress
from osmodel.verification import judging
from osmodel.verification.case import BOOK_FILE, Book, Case, Check, tolerances
from osmodel.verification.outcome import CaseOutcome, CheckOutcome, Verification
from osmodel.verification.records import Located, locate
from osmodel.verification.scope import Scope


def verify(
    cases: str | Iterable[str] = "*",
    *,
    records: PathLike | None = None,
    strict: bool = False,
    suite: PathLike | None = None,
    workers: int = 1,
    progress: Progress | None = None,
) -> Verification:
    """Run the verification suite, or the cases whose id or book matches a pattern such as "perez-frame-*".

    `records` is a folder that holds, at any depth, the accelerograms that osmodel may not ship. A case that
    lacks one never passes, and under `strict` it fails the run. `suite` is a folder of cases of your own,
    whose scripts are run. `workers` above 1 starts processes, so guard a script with `if __name__ == ...`.
    `progress` is called with each finished case and the finished fraction.
    """
    if workers < 1:
        raise InputError(f"workers must be at least 1, found {workers}.")
    root = Path(suite).absolute() if suite else shipped("verification")
    files = _chosen(root, [cases] if isinstance(cases, str) else list(cases))
    books = {folder.name: Book.read(folder / BOOK_FILE) for folder in sorted({file.parent for file in files})}
    located = locate(root, None if records is None else Path(records))
    done: dict[str, CaseOutcome] = {}
    for outcome in _outcomes(files, located, min(workers, len(files))):
        done[outcome.id] = outcome
        if progress:
            progress(outcome.id, len(done) / len(files))
    in_order = {file.stem: done[file.stem] for file in files}
    return Verification(cases=in_order, _books=books, _records=located, _strict=strict)


def _chosen(root: Path, patterns: Sequence[str]) -> list[Path]:
    files: dict[str, Path] = {}
    for file in sorted(root.glob("*/*.toml")):
        if file.name != BOOK_FILE and files.setdefault(file.stem, file) != file:
            raise InputError(f"{files[file.stem]} and {file} have the same id. Rename one.")
    if not files:
        raise InputError(f"{root} holds no cases. A suite has a folder for each book, with its cases in it.")
    chosen: set[Path] = set()
    for pattern in patterns or ["*"]:
        found = {
            file for file in files.values() if fnmatchcase(file.stem, pattern) or file.parent.name == pattern
        }
        if not found:
            names = [*sorted({file.parent.name for file in files.values()}), *files]
            raise InputError(f"No case matches {pattern!r}. {suggest(pattern, names)}")
        chosen |= found
    return sorted(chosen)


def _outcomes(files: list[Path], located: Mapping[str, Located], workers: int) -> Iterator[CaseOutcome]:
    if workers == 1:
        yield from (_run_case(file, located) for file in files)
        return
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed
    from multiprocessing import get_context

    # Processes, since OpenSees has one domain in each.
    pool = ProcessPoolExecutor(workers, get_context("spawn"))
    try:
        running = {pool.submit(_run_case, file, located): file for file in files}
        for future in as_completed(running):
            try:
                yield future.result()
            except BrokenExecutor:
                file = running[future]
                fault = "A worker process stopped before this case ended. Run it with one worker."
                yield CaseOutcome(id=file.stem, book=file.parent.name, _fault=fault)
    finally:
        pool.shutdown(cancel_futures=True)


def _run_case(file: Path, located: Mapping[str, Located]) -> CaseOutcome:
    from threadpoolctl import threadpool_limits

    start = time.perf_counter()
    try:
        case = Case.read(file)
    except InputError as fault:
        return CaseOutcome(id=file.stem, book=file.parent.name, _fault=str(fault))
    named = tolerances(Book.read(file.parent / BOOK_FILE), case)
    scope = Scope(case, file.parent, {name: record.path for name, record in located.items()})
    # The outcome keeps the warnings, and what a script prints must not spoil a JSON document.
    with (
        warnings.catch_warnings(),
        noting_warnings() as heard,
        redirect_stdout(sys.stderr),
        threadpool_limits(1),
    ):
        warnings.simplefilter("ignore", OsmodelWarning)
        checks = tuple(_run_check(check, scope, named, located) for check in case.checks)
    return CaseOutcome(
        id=file.stem,
        book=file.parent.name,
        _case=case,
        checks=checks,
        warnings=tuple(heard),
        seconds=time.perf_counter() - start,
    )


def _run_check(
    check: Check, scope: Scope, named: judging.Named, located: Mapping[str, Located]
) -> CheckOutcome:
    computed, faults, missing = {}, [], dict[str, str]()
    for source, path in check.paths.items():
        try:
            found = scope.follow(path, source if source in ENGINES else None)
            computed[source] = judging.as_figures(found, check.expected)
        except Exception as fault:
            lacking = {
                name: record.missing
                for name, record in located.items()
                if record.missing and str(record.path) in str(fault)
            }
            missing |= lacking
            if not lacking:
                faults.append(f"{source}: {_described(fault)}")
    comparisons: tuple[judging.Comparison, ...] = ()
    try:
        comparisons = tuple(judging.compare(check, computed, named))
        faults += filter(None, [*(each.fault for each in comparisons), judging.wrong_status(check, named)])
    except ValueError as fault:
        faults.append(_described(fault))
    return CheckOutcome(
        computed=computed, comparisons=comparisons, faults=tuple(faults), missing=missing, _check=check
    )


def _described(fault: Exception) -> str:
    if isinstance(fault, OsmodelError):
        return str(fault)
    last = traceback.extract_tb(fault.__traceback__)[-1]
    return f"{type(fault).__name__}: {fault} ({Path(last.filename).name}, line {last.lineno})"
