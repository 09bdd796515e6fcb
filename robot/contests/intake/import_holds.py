"""An imported log waits for the manager where it would displace what the station itself sent."""

from collections import Counter
from collections.abc import Iterable

from msgspec.structs import replace

from robot.basics import plain
from robot.contests.intake import entries, imported_addresses, logs
from robot.contests.intake.decided import MadeControl
from robot.core import notices
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, Urgency, action
from robot.readers.edi_header import HEADER_KEYS
from robot.wording.phrase import Catalogue, Phrase
from rules.radio.log import Log
from rules.trofei.calendar import Contest
from rules.trofei.entries import Entry, Origin, Submission
from storage import decisions, holds, submissions
from storage.decisions import of_kind
from storage.holds import Hold, State

_say = Catalogue("trofei/imports")


def stations_own(robot: Robot, contest: Contest, station: str, band: str | None) -> Submission | None:
    """Finds the log in force, if the station mailed it or asked for CONTROL; else a held mailed one."""
    entry = next((each for each in entries.of_station(robot, contest, station) if each.band == band), None)
    if entry is None:
        return None
    if entry.submission.origin == Origin.MAIL or _asked_for_control(robot, contest, entry):
        return entry.submission
    return next((log for log in reversed(entry.held) if log.origin == Origin.MAIL), None)


def is_same(one: Log, other: Log) -> bool:
    """Says whether two logs have the same header and QSOs, however their files are laid out or encoded."""
    return _header(one) == _header(other) and _qsos(one) == _qsos(other)


def hold(robot: Robot, imported: Submission) -> Hold:
    """Holds an imported log, and asks the manager. Nobody else hears of it."""
    owner, kind = entries.owner_of(imported), submissions.IMPORT_HOLD_KIND
    held = holds.add(robot.db, owner, kind=kind, item=imported.id, sender="", arrived=imported.arrived)
    _ask_manager(robot, held)
    return held


def settled(robot: Robot, held: Hold) -> None:
    """Lets the entries and the addresses follow the manager's choice, or asks again if it is undone."""
    entries.changed(robot, held.scope)
    contest, imported = _contest(robot, held), submissions.get(robot.db, held.item)
    if held.state == State.RELEASED:
        imported_addresses.take_over(robot, contest, imported)
    elif held.state == State.HELD:
        imported_addresses.give_back(robot, contest, imported)
    imported_addresses.refile(robot, contest, held.station)
    if held.state == State.HELD:
        _ask_manager(robot, held)


def choices(robot: Robot, unsettled: Iterable[Hold]) -> list[Phrase]:
    """Gives the choice to be made for each hold that is of an import."""
    return [choice(robot, held) for held in unsettled if held.kind == submissions.IMPORT_HOLD_KIND]


def choice(robot: Robot, held: Hold) -> Phrase:
    """Sets a held import beside the log that it would displace, as they stand now."""
    contest, imported = _contest(robot, held), submissions.get(robot.db, held.item)
    entry = entries.in_force(robot, contest, *imported.slot)
    other = stations_own(robot, contest, *imported.slot) or (entry.submission if entry else None)
    log = logs.load(robot, imported)
    values = {"number": held.id, "contest": contest.id, "station": held.station, "band": imported.band}
    if other is None:
        return _say("import-held-alone", **values, imported=_brief(imported, log))
    other_log = logs.load(robot, other)
    ours, theirs = _header(log), _header(other_log)
    return _say(
        "import-held",
        **values,
        imported=_brief(imported, log),
        other=_brief(other, other_log),
        sender=other.sender,
        control=bool(entry and _asked_for_control(robot, contest, entry)),
        only_imported=(_qsos(log) - _qsos(other_log)).total(),
        only_other=(_qsos(other_log) - _qsos(log)).total(),
        lines=[name for key, name in HEADER_KEYS.items() if ours.get(key) != theirs.get(key)],
    )


def _ask_manager(robot: Robot, held: Hold) -> None:
    key, subject = f"hold:{held.id}", Subject(Topic.HOLD, held.id)
    actions = action("held.release", held.id), action("held.refuse", held.id)
    notices.clear(robot, key)
    phrase = choice(robot, held)
    notices.post(robot, held.desk, key, subject, phrase, *actions, urgency=Urgency.BLOCKS, scope=held.scope)


def _contest(robot: Robot, held: Hold) -> Contest:
    contest = robot.calendar.contest(held.scope)
    assert contest
    return contest


def _asked_for_control(robot: Robot, contest: Contest, entry: Entry) -> bool:
    """Says whether a CONTROL request names this log. A manager's decision names none."""
    requests = of_kind(decisions.standing(robot.db, entries.DESK, contest.id), MadeControl)
    return any(each.receipt == entry.submission.id for each in requests)


def _brief(submission: Submission, log: Log) -> dict[str, object]:
    return {
        "receipt": submission.id,
        "file": plain.line(submission.file_name, 60),
        "arrived": submission.arrived.isoformat(),
        "status": submission.status,
        "category": submission.category,
        "locator": plain.line(log.locator, 10),
        "qsos": submission.qsos,
        "score": submission.score,
    }


def _header(log: Log) -> dict[str, str]:
    """Gives the values that are not empty, without the letters that an encoding can change."""
    values = {key: "".join(filter(str.isascii, line.value)).strip() for key, line in log.header.items()}
    return {key: value for key, value in values.items() if value}


def _qsos(log: Log) -> Counter[object]:
    return Counter(replace(qso, line=0, text="", extra=None) for qso in log.qsos)
