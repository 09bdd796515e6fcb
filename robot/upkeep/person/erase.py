"""Erases a person from the database, the Maildir and the site. Scores and calls stay."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial

from robot import settings
from robot.basics import locks, plain
from robot.contests.publication import edition
from robot.core import notices, site, withheld
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import operation
from robot.readers import text
from robot.readers.errors import Unreadable
from robot.upkeep import mails, restore, sent
from robot.upkeep.person import blank_logs, identity, rows
from robot.upkeep.person.survey import Survey, Surveyor, mail_texts, still_needed
from robot.wording.phrase import Catalogue, Phrase
from robot.wording.refusal import Refused
from rules.scope import Scope
from storage import files, inbox, jobs, outbox, personal, retention, sending
from storage.database import Trouble

_LOCKS = ("jobs", "duties", "handle", "send")
_say = Catalogue("upkeep/refusals")
_result = Catalogue("upkeep/results")


@dataclass(frozen=True)
class Plan:
    survey: Survey
    inbound: set[int]
    """The raw mails to delete; likewise the next."""
    outbound: set[int]
    rewritten: dict[int, bytes]
    """By file, what it becomes."""
    deleted_files: set[int]
    left: list[Phrase]
    """What the manager has to see to."""


@operation("person.erase", Role.OPERATOR)
def erase(robot: Robot, actor: Actor, names: Sequence[str], *, yes: bool = False, only: bool = False) -> Plan:
    """Works out what erasing a person takes, and with `yes` does it."""
    surveyor = Surveyor(robot, identity.identify(robot, names, only=only))
    planned = plan(robot, surveyor)
    return carry_out(robot, surveyor) if yes else planned


def plan(robot: Robot, surveyor: Surveyor) -> Plan:
    """Works out what would be erased. Raises Refused if the robot has work to finish first."""
    survey = surveyor.everywhere()
    _refuse_if_busy(robot, survey)
    needed = still_needed(robot, survey)
    attached = (
        row for t in ("award_files", "scarpon_files") for row in personal.own_rows(robot.db, t, survey.keys)
    )
    deleted = {file_id for row in attached for file_id in (row["file"], row.get("clean")) if file_id}
    rewritten = dict(_rewritten(robot, surveyor, survey, deleted))
    return Plan(
        survey,
        {*survey.keys.inbound, *survey.inbound} - needed,
        {*survey.keys.outbound, *survey.outbound},
        rewritten,
        deleted,
        list(_left(robot, survey, needed, survey.files - deleted - set(rewritten))),
    )


def carry_out(robot: Robot, surveyor: Surveyor) -> Plan:
    """Erases the person, and returns what was done.

    The robot may be running: it goes on taking mail, and waits with all else. It can be run again.
    """
    db = robot.db
    with ExitStack() as held:
        for name in _LOCKS:
            held.enter_context(locks.exclusive(robot.home, name))
        final = plan(robot, surveyor)
        _delete_sent(robot, final)
        personal.overwrite_deletions(db)
        with db.transaction():
            _refuse_if_busy(robot, final.survey)
            _close_mails(robot, final)
            retention.delete(db, final.inbound, final.outbound)
            for file_id, data in final.rewritten.items():
                personal.replace_file(db, file_id, data)
            rows.erase(db, final.survey)
            personal.delete_unused_files(db)
            jobs.queue_site(db, robot.now())
    site.rebuild(robot, afresh=True)
    _compact(robot)
    return final


def _compact(robot: Robot) -> None:
    try:
        is_compact = personal.compact(robot.db)
    except Trouble as error:
        raise Refused(_say("traces-remain", problem=str(error))) from None
    if not is_compact:
        raise Refused(_say("traces-remain", problem=""))


def _refuse_if_busy(robot: Robot, survey: Survey) -> None:
    if any(mails.incoming(robot, number).state == inbox.State.NEW for number in survey.keys.inbound):
        raise Refused(_say("mail-unhandled"))
    if personal.has_part(robot.db, edition.UNMAILED):
        raise Refused(_say("reports-unwritten"))


def _rewritten(
    robot: Robot, surveyor: Surveyor, survey: Survey, deleted: set[int]
) -> Iterator[tuple[int, bytes]]:
    db = robot.db
    sheets = personal.own_rows(db, "swl_submissions", survey.keys)
    listened = {row["file"] for row in sheets}
    years = {row["file"]: Scope.of(row["contest"]).season for row in sheets if row["contest"]}
    station_logs = set(personal.station_logs(db))
    for file_id in sorted(survey.logs | listened | (survey.files - deleted)):
        data = files.get(db, file_id)
        try:
            if file_id in station_logs:
                details = survey.own if file_id in survey.logs else survey.unique
                yield file_id, blank_logs.station_file(data, partial(surveyor.is_theirs, file_id), details)
            elif file_id in listened:
                yield file_id, blank_logs.listener_file(data, years.get(file_id))
            elif text.is_text(data):
                yield file_id, survey.unique.masked(text.decode(data)).encode()
        except (blank_logs.Altered, Unreadable):
            raise Refused(_say("cannot-rewrite", number=file_id)) from None


def _left(robot: Robot, survey: Survey, needed: set[int], other_files: set[int]) -> Iterator[Phrase]:
    for address, others in survey.person.shared.items():
        if address in survey.person.addresses:
            yield _result("address-shared", address=address, others=others)
        else:
            yield _result("address-kept", address=address, others=others)
    if survey.alike:
        yield _result("details-kept", calls=plain.line(", ".join(sorted(survey.alike)), 120))
    for number in sorted(needed):
        yield _result("mail-kept", number=number)
    if other_files:
        yield _result("files-kept", count=len(other_files))
    if any(map(robot.settings.is_manager, survey.person.addresses)):
        yield _result("is-a-manager", path=robot.home / settings.FILE_NAME)
    for folder in robot.home.glob(f"{restore.ASIDE}*"):
        yield _result("left-by-restore", folder=folder)


def _close_mails(robot: Robot, final: Plan) -> None:
    """Closes their mails and the notices on them: nothing may wait for a mail whose text is gone."""
    for number in final.survey.keys.inbound:
        if mails.incoming(robot, number).state != inbox.State.HANDLED:
            inbox.finish(robot.db, number, inbox.State.HANDLED, "erased before it was handled")
        notices.settle(robot, f"inbound:{number}")
    for number in final.outbound:
        if (mail := mails.outgoing(robot, number)).state in (outbox.State.QUEUED, outbox.State.WITHHELD):
            sending.mark_failed(robot.db, mail, "it was erased before it could be sent")
            withheld.tell_manager(robot, mail.desk)
        notices.settle(robot, f"outbound:{number}")


def _delete_sent(robot: Robot, final: Plan) -> None:
    """Deletes their mail from the Maildir.

    After a restore the Maildir can hold mail that the database does not know.
    """
    for reference, path in list(sent.files(robot.home)):
        if mail := outbox.by_reference(robot.db, reference):
            is_theirs = mail.id in final.outbound
        else:
            is_theirs = any(map(final.survey.unique.are_in, mail_texts(path.read_bytes())))
        if is_theirs:
            path.unlink(missing_ok=True)
