"""The import of logs that reached a manager by another way."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from msgspec.structs import replace

from robot.basics import plain
from robot.basics.file import File
from robot.contests.intake import entries, import_holds, imported_addresses, intake, logs
from robot.contests.intake.intake import Offer, Taken
from robot.core import admission, notices
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, Urgency
from robot.core.operation import contest_of, operation
from robot.readers import trofei
from robot.readers.errors import Unreadable
from robot.wording.phrase import Catalogue, Phrase
from rules.findings import Finding
from rules.radio import call
from rules.radio.log import Log
from rules.trofei import intake as judging
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck.misfiled import other_period
from rules.trofei.entries import Entry, Origin, Submission, precedence
from rules.trofei.intake import Status
from storage import files as stored
from storage import finals, holds, publications, submissions

_say = Catalogue("trofei/imports")


@dataclass(frozen=True)
class ImportedLog:
    file: str
    submission: Submission
    in_force: bool
    replaces: Submission | None


@dataclass
class Imported:
    contest: Contest
    is_published: bool
    is_final: bool
    logs: list[ImportedLog] = field(default_factory=list)
    unused: list[tuple[str, Finding]] = field(default_factory=list)
    """The names of the files that could not be used, and why."""
    repeats: int = 0
    """How many logs the contest had already."""
    choices: list[Phrase] = field(default_factory=list)
    """What the manager is asked about each log that is held."""
    new_addresses: Phrase | None = None
    """What the manager is told of the logs that name none of their station's remembered addresses."""


@dataclass(frozen=True)
class _Found:
    """Where a log is. It is read again in its turn, so that a whole contest is never in memory."""

    file: File
    position: int


@operation("import", Role.OPERATOR, desk="trofei")
def import_logs(
    robot: Robot, actor: Actor, contest: str, files: Iterable[File], *, check_only: bool = False
) -> Imported:
    """Imports one log for each station and band, each in a transaction of its own."""
    found = contest_of(robot, contest)
    is_published = publications.latest(robot.db, found.id) is not None
    imported = Imported(found, is_published, finals.is_final(robot.db, found.id))
    slots: dict[tuple[str, str | None], list[_Found]] = defaultdict(list)
    for file in files:
        try:
            read = _read(file)
        except Unreadable as error:
            imported.unused.append((file.name, error.finding))
            continue
        if not read:
            imported.unused.append((file.name, Finding("no-log")))
        for position, log in enumerate(read):
            if why := _unusable(robot, found, log):
                imported.unused.append((file.name, why))
                _keep_unused(robot, _offer(robot, file, position, log), check_only)
            else:
                slots[call.base(log.call), log.band].append(_Found(file, position))
    # A log with a wrong band goes last, or the station's next one would take it off the list of entries.
    for slot in sorted(slots, key=lambda slot: slot[1] not in found.bands):
        _import_one_of(robot, imported, slots[slot], check_only)
    imported.new_addresses = _tell_of_new_addresses(robot, found, (log.submission for log in imported.logs))
    return imported


def import_file(robot: Robot, contest: Contest, name: str, data: bytes, *, check_only: bool) -> list[Taken]:
    """Imports a file's logs for a manager: in time, and unanswered. Raises Unreadable.

    A log of another contest is returned with no effect: see `submission.inert` and `judgement.contest`.
    """
    file, taken = File(name, data), []
    offers = [_offer(robot, file, position, log) for position, log in enumerate(_read(file))]
    with robot.db.transaction():
        for offer in offers:
            if _unusable(robot, contest, offer.judgement.log):
                taken.append(Taken(_keep_unused(robot, offer, check_only), offer.judgement))
            else:
                taken.append(_take(robot, contest, offer, check_only))
        _tell_of_new_addresses(robot, contest, (each.submission for each in taken))
    return taken


def _tell_of_new_addresses(robot: Robot, contest: Contest, stored: Iterable[Submission]) -> Phrase | None:
    """Posts one notice for all of an import's logs whose station is remembered by other addresses."""
    found = [
        {
            "receipt": log.id,
            "station": log.station,
            "band": log.band,
            "address": imported_addresses.address_of(robot, log),
            "remembered": known,
        }
        for log in stored
        if log.origin == Origin.IMPORT and log.band and not log.inert
        if (known := imported_addresses.passed_over(robot, log))
    ]
    if not found:
        return None
    phrase = _say("new-addresses", contest=contest.id, logs=found)
    key, subject = f"import-addresses:{found[0]['receipt']}", Subject(Topic.EVENT, contest.id)
    with robot.db.transaction():
        notices.post(robot, entries.DESK, key, subject, phrase, urgency=Urgency.NEWS, scope=contest.id)
    return phrase


def _read(file: File) -> list[Log]:
    return trofei.read(file.data, [file.name.rpartition("/")[2]])


def _offer(robot: Robot, file: File, position: int, log: Log) -> Offer:
    judgement = logs.judge(robot, log, robot.now(), in_time=True)
    return Offer(judgement, file.data, file.name.rpartition("/")[2], position)


def _origin(check_only: bool) -> Origin:
    return Origin.CHECK_ONLY if check_only else Origin.IMPORT


def _unusable(robot: Robot, contest: Contest, log: Log) -> Finding | None:
    if not call.is_valid(log.call):
        return Finding("no-call")
    its = judging.contest_of(log, robot.calendar)
    if its is None or its.id != contest.id:
        return Finding("other-contest", values={"its": its.id if its else None, "contest": contest.id})
    return other_period(log, contest)


def _keep_unused(robot: Robot, offer: Offer, check_only: bool) -> Submission:
    with robot.db.transaction():
        return intake.store_imported(robot, offer, _origin(check_only), inert=True)


def _import_one_of(robot: Robot, imported: Imported, versions: Sequence[_Found], check_only: bool) -> None:
    """Imports the fullest of a station's logs for one band, and reports the others."""
    offers = [(v.file.name, _offer(robot, v.file, v.position, _read(v.file)[v.position])) for v in versions]
    (name, best), *rest = sorted(offers, key=lambda each: _preference(each[1]), reverse=True)
    others = [
        (n, each) for n, each in rest if not import_holds.is_same(each.judgement.log, best.judgement.log)
    ]
    imported.repeats += len(rest) - len(others)
    values = {"station": best.judgement.station, "band": best.judgement.log.band}
    with robot.db.transaction():
        if _is_known(robot, imported.contest, best, [each for _, each in others], check_only):
            imported.repeats += 1
            is_news = False
        else:
            _add(robot, imported, name, _take(robot, imported.contest, best, check_only))
            is_news = True
        for other_name, other in others:
            both = {**values, "used": _brief(best), "left": _brief(other)}
            imported.unused.append((other_name, Finding("shorter-log", values=both)))
            if is_news:
                receipt, scope = _keep_unused(robot, other, check_only).id, imported.contest.id
                key, subject = f"shorter-import:{receipt}", Subject(Topic.RECEIPT, receipt)
                phrase = _say("two-imported", contest=scope, **both)
                notices.post(robot, entries.DESK, key, subject, phrase, urgency=Urgency.NEWS, scope=scope)


def _preference(offer: Offer) -> tuple[int, bool, bool, int, bytes]:
    """Orders by QSOs, then by standing and score. The bytes settle a tie: names and order never do."""
    judged = offer.judgement
    accepted, usable = judged.status == Status.ACCEPTED, judged.status != Status.REJECTED
    return len(judged.log.qsos), accepted, usable, judged.score, offer.data


def _brief(offer: Offer) -> dict[str, object]:
    judged = offer.judgement
    return {"file": plain.line(offer.file_name, 60), "qsos": len(judged.log.qsos), "status": judged.status}


def _add(robot: Robot, imported: Imported, name: str, taken: Taken) -> None:
    imported.logs.append(ImportedLog(name, taken.submission, taken.in_force, taken.replaces))
    if held := holds.of_item(robot.db, submissions.IMPORT_HOLD_KIND, taken.submission.id):
        imported.choices.append(import_holds.choice(robot, held))


def _is_known(
    robot: Robot, contest: Contest, offer: Offer, others: Sequence[Offer], check_only: bool
) -> bool:
    """Says whether the log is in force, held or refused already, or was replaced by one of `others`."""
    station = offer.judgement.station
    sent = submissions.of_station(robot.db, contest.id, station)
    copies = [each for each in sent if each.band == offer.judgement.log.band and _is_copy(robot, each, offer)]
    if any(each.origin == Origin.IMPORT and each.hold in ("held", "refused") for each in copies):
        return True
    was_imported = any(each.origin == _origin(check_only) and each.counts for each in copies)
    for entry in entries.sent_as(robot, contest, station):
        if entry.status == Status.HELD or (not check_only and (entry.check_only or "late" in entry.reasons)):
            continue
        if any(
            _is_copy(robot, entry.submission, each) for each in (offer, *(others if was_imported else ()))
        ):
            return True
    return False


def _is_copy(robot: Robot, submission: Submission, offer: Offer) -> bool:
    """Says whether a stored log is the one offered, as it was sent or as amended."""
    log = offer.judgement.log
    if submission.qsos != len(log.qsos):
        return False
    if submission.position == offer.position and stored.get(robot.db, submission.file) == offer.data:
        return True
    versions = [submission, replace(submission, changes={})] if submission.changes else [submission]
    return any(import_holds.is_same(logs.load(robot, each), log) for each in versions)


def _take(robot: Robot, contest: Contest, offer: Offer, check_only: bool) -> Taken:
    """Stores a usable log. It is held if it would displace something different that the station sent."""
    judgement = offer.judgement
    slot = judgement.station, judgement.log.band
    earlier, own = entries.in_force(robot, contest, *slot), import_holds.stations_own(robot, contest, *slot)
    sent = entries.of_station(robot, contest, judgement.station)
    if not check_only and all(entry.status == Status.HELD or entry.check_only for entry in sent):
        admission.open_file(robot, holds.Owner(entries.DESK, contest.id, judgement.station), [], robot.now())
    new = intake.store_imported(robot, offer, _origin(check_only))
    if own and precedence(new) > precedence(own) and not _only_makes_it_timely(robot, own, earlier, offer):
        import_holds.hold(robot, new)
        return Taken(replace(new, hold="held"), judgement, earlier)
    imported_addresses.refile(robot, contest, judgement.station)
    entries.changed(robot, contest.id)
    displaces = earlier is None or precedence(new) > precedence(earlier.submission)
    return Taken(new, judgement, earlier, in_force=displaces)


def _only_makes_it_timely(robot: Robot, own: Submission, earlier: Entry | None, offer: Offer) -> bool:
    """Says whether the import is the very log that the station mailed, late or from an unproved address."""
    is_untouched = not own.changes and not (earlier and "made-control" in earlier.reasons)
    return is_untouched and _is_copy(robot, own, offer)
