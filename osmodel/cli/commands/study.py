"""`osmodel study`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from osmodel.cli import output
from osmodel.cli.options import Language, check_report, naming
from osmodel.errors import InputError

if TYPE_CHECKING:
    from osmodel.studies.results import StudyResult

_INTERRUPTED = 130
_MOST_ROWS = 40


def command(
    file: Annotated[Path, typer.Argument(help="A study file: TOML, JSON or YAML.")],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="The folder of the results.")] = None,
    workers: Annotated[int | None, typer.Option(metavar="N", help="Processes. Default: one a core.")] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")
    ] = None,
    records: Annotated[
        str | None, typer.Option(metavar="PATH", help="A folder or a pattern to use instead.")
    ] = None,
    audit: Annotated[
        bool | None,
        typer.Option(
            "--audit/--no-audit", help="Repeat some runs on the other engine. Default: as the file says."
        ),
    ] = None,
    retry: Annotated[bool, typer.Option("--retry", help="Repeat the runs that failed.")] = False,
    restart: Annotated[
        bool, typer.Option("--restart", help="Move DIR's results aside, and start afresh.")
    ] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Check the study and show its records.")] = False,
    lang: Language = "en",
    json: output.Json = False,
) -> None:
    """Run a study of many histories, or resume it."""
    from osmodel.studies.options import Audit
    from osmodel.studies.plan import make_plan, record_list, record_table
    from osmodel.studies.running import run
    from osmodel.studies.store import REPORT, RUNS
    from osmodel.studies.study import load

    check_report(None, lang)
    if out is None and not dry_run:
        raise InputError("--out is missing. Name a folder for the results.")
    study = load(file)
    with naming(file):
        if records and any(stripe.records for stripe in study.stripes):
            raise InputError("--records cannot replace the stripes' own records. Edit the file instead.")
        study = study.replace(records=records) if records else study
        study = study if audit is None else study.replace(audit=(study.audit or Audit()) if audit else None)
        plan = make_plan(study)
    paired = record_table(plan.records).drop(columns="checksum")
    if not json:
        headings = {
            "paired_by": "paired by",
            "duration": "length (s)",
            "intensity": f"{study.intensity._label} (g)",
        }
        output.print_table(paired.rename(columns=headings), "Records")
    output.say(f"{len(plan.cases)} runs on {study.engine}.")
    if dry_run or out is None:
        if json:
            output.print_json({"runs": len(plan.cases), "records": record_list(plan.records)})
        return
    try:
        with output.progress_bar() as bar:
            result = run(
                plan, out, workers=workers, executor=scheduler, retry=retry, restart=restart, progress=bar
            )
        output.say(f"Wrote {out / RUNS} and {result.report(out / REPORT, lang=lang)}")
    except KeyboardInterrupt:
        output.say(f"Stopped. The finished runs are in {out}, and the same command resumes the study.")
        raise typer.Exit(_INTERRUPTED) from None
    output.print_json(result.to_dict()) if json else _summarise(result)
    raise typer.Exit(0 if result.passed else 1)


def _summarise(result: "StudyResult") -> None:
    print(
        ", ".join(f"{count} {status}" for status, count in result.runs["status"].value_counts().items()), "\n"
    )
    if len(result.failures):
        output.print_table(result.failures.set_index("run").head(10), "First failures")
    if result.study.limit_states:
        table = result.fragility().head(_MOST_ROWS)
        output.print_wide_table(
            table.replace("", None), f"Fragility in {result.study.intensity._label} (g), 95 % intervals"
        )
    else:
        name = "isolator_displacement" if result.study.model.isolators else "drift"
        output.print_table(result.percentiles(name).head(_MOST_ROWS), f"Percentiles of {name}")
    if len(result.audit):
        output.print_table(result.audit_summary, "Audit: differences, as fractions")
