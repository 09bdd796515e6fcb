import gc
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any

import click
from msgspec import Struct

from robot.basics import clock
from robot.basics.file import File
from robot.cli import folders
from robot.cli.app import App
from robot.cli.folders import Unused
from robot.readers import trofei
from robot.readers.errors import Unreadable
from robot.rulebooks import books, sections
from robot.wording.refusal import Refused
from rules.radio import band, call
from rules.radio.log import Log
from rules.trofei import header, intake
from rules.trofei.calendar import YEARS, Contest
from rules.trofei.crosscheck import CheckedLog, Entrant, crosscheck, iaru, offline
from rules.trofei.points import SCORING

Found = list[tuple[str, Log]]
Entrants = list[tuple[str, Entrant]]
"""Each with the name of its file."""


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
    type=click.Choice(["trofei", "iaru"]),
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
    if rulebook == "iaru" and not (start and end and start < end):
        raise click.UsageError("--rulebook iaru needs --start and a later --end, as in 2026-09-05T14:00Z.")
    if rulebook != "iaru" and (start or end):
        raise click.UsageError(
            "--start and --end go with --rulebook iaru; the Trofei have their own calendar."
        )
    with _no_garbage_collection():
        _adjudicate(app, paths, (start, end) if start and end else None, details)


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """All that is made is needed until the process ends, and searching it for garbage doubles the time."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _adjudicate(
    app: App, paths: tuple[str, ...], period: tuple[datetime, datetime] | None, details: bool
) -> None:
    unused = Unused()
    try:
        with folders.progress_bar() as progress:
            found = _logs(folders.read(paths, unused, progress), unused)
            if not found:
                raise Refused("There is no log to check.")
            if progress:
                progress.add_task("Cross-checking", total=None)
            contest, entrants = _as_iaru(app, found, *period) if period else _as_trofei(app, found, unused)
            names, chosen = _one_for_each_station(entrants, unused)
            checked = crosscheck(chosen, contest)
        if app.json:
            app.show([_row(names[each.log.call, each.log.band], each) for each in checked])
        else:
            _summarise(app, contest, checked)
        if details:
            _explain(app, contest, checked)
    finally:
        unused.tell(app)


def _logs(files: Iterable[File], unused: Unused) -> Found:
    found = []
    for file in files:
        try:
            logs = trofei.read(file.data, [file.name.rpartition("/")[2]])
        except Unreadable as error:
            unused.files.append((file.name, error.finding))
            continue
        if not logs:
            unused.add(file.name, "no-log")
        for log in logs:
            if not call.is_valid(log.call):
                unused.add(file.name, "no-call")
            elif log.band is None:
                unused.add(file.name, "no-band")
            elif not log.qsos:
                unused.add(file.name, "no-qsos")
            else:
                found.append((file.name, log))
    return found


def _as_iaru(app: App, found: Found, start: datetime, end: datetime) -> tuple[Contest, Entrants]:
    [path] = books.files(app.home, "iaru.toml")
    book = books.load(path, iaru.IaruBook)
    contest = iaru.contest(book, books.trofei().book(start.year), start, end)
    return contest, [(name, iaru.entrant(log, book)) for name, log in found]


def _as_trofei(app: App, found: Found, unused: Unused) -> tuple[Contest, Entrants]:
    """A log whose dates fit no contest stays: it may be a day off, and still confirms its partners' QSOs."""
    editions, known = books.trofei(app.home), sections.load(app.home)
    own = [intake.contest_of(log, editions) for _, log in found]
    contest = offline.commonest(own)
    if contest is None:
        raise Refused(
            "These logs are of no contest of the Trofei. Use --rulebook iaru with --start and --end."
        )
    entrants = []
    for (name, log), its in zip(found, own, strict=True):
        if its and its.id != contest.id:
            unused.add(name, "other-contest", its=its.id, contest=contest.id)
        elif log.band not in contest.bands:
            unused.add(name, "other-band", band=log.band, contest=contest.id)
        else:
            entrants.append((name, offline.entrant(log, contest, known)))
    if not entrants:
        raise Refused(f"No log is of a band of {contest.id}. Use --rulebook iaru with --start and --end.")
    return contest, entrants


def _one_for_each_station(
    entrants: Entrants, unused: Unused
) -> tuple[dict[tuple[str, str | None], str], list[Entrant]]:
    """The chosen logs, and their files' names by call and band."""
    best: dict[tuple[str, str | None], tuple[str, Entrant]] = {}
    for name, each in sorted(entrants, key=lambda item: (offline.preference(item[1]), item[0]), reverse=True):
        used, kept = best.setdefault((call.base(each.log.call), each.log.band), (name, each))
        if kept is not each:
            unused.add(name, "second-log", call=each.log.call, band=each.log.band, used=used)
    return {(each.log.call, each.log.band): name for name, each in best.values()}, [
        e for _, e in best.values()
    ]


def _row(name: str, checked: CheckedLog) -> dict[str, Any]:
    return {
        "file": name.encode(errors="replace").decode(),
        "call": checked.log.call,
        "band": checked.log.band,
        "status": _status(checked),
        "score": checked.score,
        "faults": [fault.field for fault in checked.faults],
        "qsos": [QsoRow(each.qso.line, each.qso.call, each.verdict, each.points) for each in checked.qsos],
    }


def _status(checked: CheckedLog) -> intake.Status:
    return intake.Status.CONTROL if checked.entrant.partial else intake.Status.ACCEPTED


def _summarise(app: App, contest: Contest, checked: list[CheckedLog]) -> None:
    rows = [
        {
            "band": each.log.band,
            "call": each.log.call,
            "status": _status(each),
            "qsos": len(each.qsos),
            "lost": len(each.qsos) - len(each.scoring),
            "claimed": header.claimed_score(each.log),
            "score": each.score,
            "faulty": [fault.field for fault in each.faults],
        }
        for each in sorted(checked, key=lambda each: (band.order(each.log.band or ""), -each.score))
    ]
    app.show(rows)
    verdicts = Counter(qso.verdict for each in checked for qso in each.qsos)
    lost = sum(count for verdict, count in verdicts.items() if verdict not in SCORING)
    app.say(f"\n{contest.name}, from {contest.start:%Y-%m-%d %H:%M} UTC. Logs: {len(checked):,}.")
    app.say(f"QSOs: {verdicts.total():,}. Lost: {lost:,} ({lost / verdicts.total():.1%}).\n")
    app.table([{"verdict": v, "qsos": count} for v, count in verdicts.most_common()], ("verdict", "qsos"))


def _explain(app: App, contest: Contest, checked: list[CheckedLog]) -> None:
    from robot.wording.templates import Templates
    from rules.trofei.crosscheck.attention import for_the_manager
    from rules.trofei.crosscheck.report import report

    say = Templates(app.home).say
    for each in checked:
        for remark in report(each).lost:
            finding = remark.finding
            where = f"{each.log.call} {band.label(each.log.band or '')}, line {finding.line}"
            app.say(f"\n{where}: {say(finding, 'en', 'adjudication/verdicts')}")
            for text in filter(None, (finding.sent, remark.partner_line)):
                app.say(f"    {text}")
    if listed := for_the_manager(checked, contest.book.crosscheck):
        app.say("\nFor the manager's eye, with no penalty:")
    for finding in listed:
        app.say(f"- {say(finding, 'en', 'adjudication/attention')}")
