import gc
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from typing import TYPE_CHECKING, Any

import click
from msgspec import Struct

from robot.basics import clock
from robot.basics.file import File
from robot.cli import folders
from robot.cli.app import App
from robot.cli.folders import Unused
from robot.contests.adjudication import loose_logs
from robot.contests.adjudication.loose_logs import CheckedFile, CrossCheck
from robot.wording.phrase import Catalogue
from rules.radio import band
from rules.trofei import header
from rules.trofei.calendar import YEARS
from rules.trofei.points import SCORING

if TYPE_CHECKING:
    from rich.progress import Progress

_say = Catalogue("adjudication/results")
_verdicts = Catalogue("adjudication/verdicts")
_attention = Catalogue("adjudication/attention")


class QsoRow(Struct, gc=False):
    line: int
    call: str
    verdict: str
    points: int


def _instant(context: click.Context, option: click.Parameter, text: str | None) -> datetime | None:
    try:
        instant = None if text is None else clock.parse(text)
        if instant and (instant.year not in YEARS or len(text or "") <= len("2026-09-05")):
            raise ValueError(text)
    except (ValueError, OverflowError):
        raise click.BadParameter("write the day and the time, as in 2026-09-05T14:00Z") from None
    return instant


@click.command("crosscheck")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option(
    "--rulebook",
    type=click.Choice(loose_logs.RULEBOOKS),
    default="trofei",
    show_default=True,
    help="iaru serves any contest: it drops ARI's calendar, header, control-log and /P rules.",
)
@click.option(
    "--start", metavar="TIME", callback=_instant, help="For iaru: the start, as in 2026-09-05T14:00Z."
)
@click.option(
    "--end", metavar="TIME", callback=_instant, help="For iaru: the end; 13:59 and 14:00 mean the same."
)
@click.option(
    "--details", is_flag=True, help="Also explain each lost QSO, and list what needs a manager's eye."
)
@click.pass_obj
def command(
    app: App,
    paths: tuple[str, ...],
    rulebook: str,
    start: datetime | None,
    end: datetime | None,
    details: bool,
) -> None:
    """Cross-check and score the logs in files, folders or ZIPs. Nothing is stored.

    Files that cannot be used are listed with the reason. Exits 1 if no log can be used.
    """
    unused = Unused()
    try:
        with _no_garbage_collection():
            with folders.progress_bar() as progress:
                result = loose_logs.check(
                    app.home,
                    app.actor,
                    _files(paths, unused, progress),
                    rulebook=rulebook,
                    start=start,
                    end=end,
                    unused=lambda name, why: unused.files.append((name, why)),
                )
            wrong_bands = result.wrong_bands()
            if app.json:
                likely = {(f.values["call"], f.values["band"]): f.values["likely"] for f in wrong_bands}
                app.show([_row(each, likely) for each in result.files])
            else:
                _summarise(app, result)
            if details:
                _explain(app, result)
            else:
                for finding in wrong_bands:
                    app.say(f"\n{app.word(_attention.of(finding))}")
    except loose_logs.WrongOptions as refusal:
        raise click.UsageError(refusal.words(app.language, app.home)) from None
    finally:
        unused.tell(app)


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """Stops the garbage collector, which would double the time: all that is made is needed to the end."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _files(paths: tuple[str, ...], unused: Unused, progress: "Progress | None") -> Iterator[File]:
    yield from folders.read(paths, unused, progress)
    if progress:
        progress.add_task("Cross-checking", total=None)


def _row(file: CheckedFile, likely_bands: Mapping[tuple[str, str | None], str]) -> dict[str, Any]:
    checked = file.checked
    return {
        "file": file.name.encode(errors="replace").decode(),
        "call": checked.log.call,
        "band": checked.log.band,
        "likely_band": likely_bands.get((checked.log.call, checked.log.band)),
        "status": file.status,
        "score": checked.score,
        "faults": [fault.field for fault in checked.faults],
        "qsos": [QsoRow(each.qso.line, each.qso.call, each.verdict, each.points) for each in checked.qsos],
    }


def _summarise(app: App, result: CrossCheck) -> None:
    in_order = sorted(result.files, key=lambda f: (band.order(f.checked.log.band or ""), -f.checked.score))
    rows = [
        {
            "band": each.log.band,
            "call": each.log.call,
            "status": status,
            "qsos": len(each.qsos),
            "lost": len(each.qsos) - len(each.scoring),
            "claimed": header.claimed_score(each.log),
            "score": each.score,
            "faulty": [fault.field for fault in each.faults],
        }
        for each, status in ((file.checked, file.status) for file in in_order)
    ]
    app.show(rows)
    verdicts = Counter(qso.verdict for each in result.logs for qso in each.qsos)
    lost = sum(count for verdict, count in verdicts.items() if verdict not in SCORING)
    app.say()
    app.tell(_say("logs-checked", contest=result.contest, logs=len(rows)))
    app.tell(_say("qsos-checked", qsos=verdicts.total(), lost=lost))
    app.say()
    app.table([{"verdict": v, "qsos": count} for v, count in verdicts.most_common()], ("verdict", "qsos"))


def _explain(app: App, result: CrossCheck) -> None:
    from rules.trofei.crosscheck.report import report

    for each in result.logs:
        for remark in report(each).lost:
            finding = remark.finding
            app.say()
            app.tell(_say("lost-qso", log=each.log, line=finding.line, why=_verdicts.of(finding)))
            for text in filter(None, (finding.sent, remark.partner_line)):
                app.say(f"    {text}")
    if listed := result.attention():
        app.say()
        app.tell(_say("for-the-manager"))
    for finding in listed:
        app.say(f"- {app.word(_attention.of(finding))}")
