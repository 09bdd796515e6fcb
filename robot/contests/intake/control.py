"""The CONTROL command, which makes the sender's log a control log (§12d)."""

from robot.contests.intake import answers, entries, own_logs
from robot.contests.intake.decided import MadeControl
from robot.contests.intake.own_logs import OwnLogs
from robot.core import confirm, decisions, languages, notices, post, typed, unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.notices import Subject, Topic, Urgency
from robot.core.plugin import Effect
from robot.core.typed import Command, Verb
from robot.wording.phrase import Catalogue
from rules.radio import band
from rules.trofei.entries import Entry, Submission
from rules.trofei.intake import Status
from storage import publications, submissions
from storage.confirmations import Confirmation, Item

TOPIC = "commands.control"
_COMPETING = (Status.ACCEPTED, Status.REJECTED)
_say = Catalogue("commands/notices")


def ask(robot: Robot, letter: Letter, command: Command) -> Effect:
    meant = _meant(robot, letter, command)
    competing = [entry for entry in meant.entries if entry.status in _COMPETING] if meant else []
    language = languages.of_call(meant.entries[0].call) if meant else command.language

    def act() -> str:
        if meant is None or not competing:
            return _decline(robot, letter, language, "already" if meant else "no-log")
        if publications.latest(robot.db, meant.contest.id):
            unclaimed.ask_manager(robot, letter)
            return _decline(robot, letter, language, "published")
        items = [Item((meant.contest.id, entry.station, entry.band or "")) for entry in competing]
        return confirm.ask(
            robot,
            letter,
            TOPIC,
            items,
            "commands/control",
            language,
            contest=meant.contest,
            entries=competing,
        )

    return act


def on_reply(robot: Robot, letter: Letter) -> Effect | None:
    again = typed.command(letter)
    repeats = bool(
        again and again.verb is Verb.CONTROL and not (again.bands or again.contests or again.says_more)
    )
    return confirm.on_reply(robot, letter, _confirmed, repeats=repeats)


def _meant(robot: Robot, letter: Letter, command: Command) -> OwnLogs | None:
    """Finds the logs of the latest contest that fit what was written, or the mail that is answered."""
    answered = _answered_logs(robot, letter)
    contests = command.contests or [log.contest for log in answered if log.contest]
    bands = [band.parse(written) for written in command.bands]
    slots = [] if bands else [log.slot for log in answered]
    for own in own_logs.of_address(robot, letter.sender):
        if contests and own.contest.id not in contests:
            continue
        found = [
            entry
            for entry in own.entries
            if entry.status != Status.HELD
            and entry.band in (bands or own.contest.bands)
            and own_logs.is_on_file(robot, entry, letter.sender)
        ]
        # A call may be only the sender's signature, so it narrows the choice but never empties it.
        found = [entry for entry in found if entry.station in command.calls] or found
        found = [entry for entry in found if entry.submission.slot in slots] or found
        if found:
            return OwnLogs(own.contest, found)
    return None


def _answered_logs(robot: Robot, letter: Letter) -> list[Submission]:
    if letter.topic != answers.ANSWER_TOPIC:
        return []
    return [log for receipt in letter.receipts if (log := submissions.find(robot.db, receipt))]


def _confirmed(robot: Robot, letter: Letter, asked: Confirmation) -> str:
    contest = robot.calendar.contest(asked.items[0].words[0])
    if contest is None or publications.latest(robot.db, contest.id):
        unclaimed.ask_manager(robot, letter)
        return _decline(robot, letter, letter.language, "published")
    in_force = (entries.in_force(robot, contest, item.words[1], item.words[2]) for item in asked.items)
    own = [entry for entry in in_force if entry and own_logs.is_on_file(robot, entry, letter.sender)]
    changed = [entry for entry in own if entry.status in _COMPETING]
    if not changed:
        return _decline(robot, letter, letter.language, "already" if own else "no-log")
    for entry in changed:
        _make_control(robot, letter, contest.id, entry)
    values = {"contest": contest, "entries": changed}
    post.answer(
        robot, letter.arrival, post.Draft("receipt", "commands/control-done", letter.language, values)
    )
    return "control log on request: receipt " + ", ".join(str(entry.submission.id) for entry in changed)


def _make_control(robot: Robot, letter: Letter, contest_id: str, entry: Entry) -> None:
    """Records the request. The decision names the receipt, so a later log competes again."""
    actor, target = letter.arrival.actor, f"{entry.call} {entry.band}"
    made, why = MadeControl(entry.station, entry.band, entry.submission.id), "asked for by mail (§12d)"
    decision = decisions.decide(robot, actor, entries.DESK, contest_id, target, made, why=why)
    phrase = _say("made-control", contest=contest_id, call=entry.call, band=entry.band)
    key, subject = f"control:{decision.id}", Subject(Topic.DECISION, decision.id)
    notices.post(robot, entries.DESK, key, subject, phrase, urgency=Urgency.NEWS, scope=contest_id)


def _decline(robot: Robot, letter: Letter, language: str, why: str) -> str:
    post.answer(robot, letter.arrival, post.Draft("status", "commands/nothing-done", language, {"why": why}))
    return f"CONTROL: {why}"
