"""Cross-checks logs that are given as files. Nothing is stored."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from robot.basics.file import File
from robot.core.actor import Actor, Role
from robot.core.operation import operation
from robot.readers import trofei
from robot.readers.errors import Unreadable
from robot.rulebooks import books, sections
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.findings import Finding
from rules.radio import call
from rules.radio.log import Log
from rules.trofei import intake
from rules.trofei.calendar import YEARS, Contest
from rules.trofei.crosscheck import CheckedLog, Entrant, crosscheck, iaru, misfiled, offline

RULEBOOKS = ("trofei", "iaru")
Found = list[tuple[str, Log]]
Entrants = list[tuple[str, Entrant]]
"""Each with the name of its file."""
Unused = Callable[[str, Finding], None]
"""Hears of each file that is not used, and why. The finding is one of `adjudication/files`."""
_say = Catalogue("adjudication/refusals")


class WrongOptions(Refused):
    """The rulebook and the period do not go together."""


@dataclass(frozen=True)
class CheckedFile:
    name: str
    checked: CheckedLog

    @property
    def status(self) -> intake.Status:
        return intake.Status.CONTROL if self.checked.entrant.partial else intake.Status.ACCEPTED


@dataclass(frozen=True)
class CrossCheck:
    contest: Contest
    files: list[CheckedFile]
    left_out: list[Finding] = field(default_factory=list)
    """The likely band of logs that were not used, as the contest lacks theirs."""

    @property
    def logs(self) -> list[CheckedLog]:
        return [each.checked for each in self.files]

    def attention(self) -> list[Finding]:
        """Lists what needs a manager's eye."""
        from rules.trofei.crosscheck.attention import for_the_manager

        return [*self.left_out, *for_the_manager(self.logs, self.contest.book.crosscheck)]

    def wrong_bands(self) -> list[Finding]:
        """Lists the logs that seem to be of another band than they name."""
        return [*self.left_out, *misfiled.wrong_bands(self.logs, self.contest.book.crosscheck)]


@operation("crosscheck", Role.OPERATOR)
def check(
    home: Path,
    actor: Actor,
    files: Iterable[File],
    *,
    rulebook: str = "trofei",
    start: datetime | None = None,
    end: datetime | None = None,
    unused: Unused = lambda name, why: None,
) -> CrossCheck:
    """Cross-checks and scores the logs in files, one for each station and band."""
    _refuse_wrong_options(rulebook, start, end)
    found = _logs(files, unused)
    if not found:
        raise Refused(_say("nothing-to-check"))
    off_band: Found = []
    contest, entrants = (
        _as_iaru(home, found, start, end) if start and end else _as_trofei(home, found, unused, off_band)
    )
    names, chosen = _one_for_each_station(_of_the_period(entrants, contest, unused), unused)
    checked = crosscheck(chosen, contest)
    return CrossCheck(
        contest,
        [CheckedFile(names[each.log.call, each.log.band], each) for each in checked],
        misfiled.of_left_out((log for _, log in off_band), checked, contest),
    )


def _refuse_wrong_options(rulebook: str, start: datetime | None, end: datetime | None) -> None:
    if rulebook not in RULEBOOKS:
        raise WrongOptions(_say("no-rulebook", name=rulebook, names=RULEBOOKS))
    if rulebook == "iaru" and not (
        start and end and start < end and start.year in YEARS and end.year in YEARS
    ):
        raise WrongOptions(_say("period-needed"))
    if rulebook != "iaru" and (start or end):
        raise WrongOptions(_say("period-unwanted"))


def _logs(files: Iterable[File], unused: Unused) -> Found:
    found = []
    for file in files:
        try:
            logs = trofei.read(file.data, [file.name.rpartition("/")[2]])
        except Unreadable as error:
            unused(file.name, error.finding)
            continue
        if not logs:
            unused(file.name, Finding("no-log"))
        for log in logs:
            if not call.is_valid(log.call):
                unused(file.name, Finding("no-call"))
            elif log.band is None:
                unused(file.name, Finding("no-band"))
            elif not log.qsos:
                unused(file.name, Finding("no-qsos"))
            else:
                found.append((file.name, log))
    return found


def _as_iaru(home: Path, found: Found, start: datetime, end: datetime) -> tuple[Contest, Entrants]:
    [path] = books.files(home, "iaru.toml")
    book = books.load(path, iaru.IaruBook)
    contest = iaru.contest(book, books.trofei().book(start.year), start, end)
    return contest, [(name, iaru.entrant(log, book)) for name, log in found]


def _as_trofei(home: Path, found: Found, unused: Unused, off_band: Found) -> tuple[Contest, Entrants]:
    """Finds the logs' contest, and enters them in it. Those of a band that it lacks are added to `off_band`.

    A log whose dates fit no contest stays: it may be a day off, and still confirms its partners' QSOs.
    """
    editions, known = books.trofei(home), sections.load(home)
    own = [intake.contest_of(log, editions) for _, log in found]
    contest = offline.commonest(own)
    if contest is None:
        raise Refused(_say("not-of-the-trofei"))
    entrants = []
    for (name, log), its in zip(found, own, strict=True):
        if its and its.id != contest.id:
            unused(name, Finding("other-contest", values={"its": its.id, "contest": contest.id}))
        elif log.band not in contest.bands:
            off_band.append((name, log))
            unused(name, Finding("other-band", values={"band": log.band, "contest": contest.id}))
        else:
            entrants.append((name, offline.entrant(log, contest, known)))
    if not entrants:
        raise Refused(_say("not-of-its-bands", contest=contest.id))
    return contest, entrants


def _of_the_period(entrants: Entrants, contest: Contest, unused: Unused) -> Entrants:
    kept = []
    for name, each in entrants:
        if why := misfiled.other_period(each.log, contest):
            unused(name, why)
        else:
            kept.append((name, each))
    if not kept:
        raise Refused(_say("none-of-the-period"))
    return kept


def _one_for_each_station(
    entrants: Entrants, unused: Unused
) -> tuple[dict[tuple[str, str | None], str], list[Entrant]]:
    """Chooses the logs, and gives their files' names by call and band."""
    best: dict[tuple[str, str | None], tuple[str, Entrant]] = {}
    for name, each in sorted(entrants, key=lambda item: (offline.preference(item[1]), item[0]), reverse=True):
        used, kept = best.setdefault((call.base(each.log.call), each.log.band), (name, each))
        if kept is not each:
            unused(
                name,
                Finding("second-log", values={"call": each.log.call, "band": each.log.band, "used": used}),
            )
    return {(each.log.call, each.log.band): name for name, each in best.values()}, [
        e for _, e in best.values()
    ]
