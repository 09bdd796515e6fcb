"""Released names of the contests, on today's code."""

from dataclasses import dataclass
from typing import Any

from robot.core.actor import Actor
from robot.core.letter import Letter


def answer_station(robot: Any, letter: Letter, taken: Any, damaged: Any = (), skipped: Any = ()) -> str:
    from robot.contests.intake import answers, new_logs

    submitted = answers.answer(robot, letter.arrival, taken, damaged, skipped, letter.written)
    return new_logs.conclude(robot, letter, submitted)


def answer_listener(robot: Any, letter: Letter, taken: Any, skipped: Any = ()) -> str:
    from robot.contests.intake import new_logs
    from robot.contests.listeners import answers

    return new_logs.conclude(
        robot, letter, answers.answer(robot, letter.arrival, taken, skipped, letter.written)
    )


def send_log_answer(robot: Any, letter: Letter, draft: Any, series: Any) -> str:
    from robot.contests.intake import answers, new_logs

    return new_logs.conclude(
        robot, letter, answers.send(robot, letter.arrival, draft, series, letter.written)
    )


def log_settled(robot: Any, hold: Any, series: Any = None) -> None:
    from robot.contests.intake import answers, log_kinds
    from robot.core import admission, post

    draft = answers.settled(robot, hold, series or log_kinds.STATIONS)
    if draft and (hold.state == "released" or hold.sender not in admission.addresses(robot, hold.owner)):
        post.send(robot, hold.desk, hold.sender, f"hold:{hold.id}:{hold.state}", draft)


def listeners_log_settled(robot: Any, hold: Any) -> None:
    from robot.contests.listeners.answers import LISTENERS

    log_settled(robot, hold, LISTENERS)


def decide_on_listeners_log(robot: Any, kind: str, submission: Any, *, who: str, why: str) -> Any:
    from robot.contests.intake.decided import OnReceipt
    from robot.contests.listeners import overrule

    decided = type("OfThatKind", (OnReceipt,), {"KIND": kind})(submission.id)
    return overrule.decide(robot, Actor.operator(who), submission, decided, why=why).decision


# Adjudication and publication


@dataclass(frozen=True)
class ContestManager:
    """One person deciding on one contest, for one reason. Each method returns its Decision."""

    robot: Any
    contest: Any
    who: str
    why: str

    def decide_qso(self, entry: Any, line: int, *, counts: bool, worked: str = "") -> Any:
        return self._on_entry("reinstate" if counts else "void", entry, line, worked=worked)

    def set_category(self, entry: Any, code: str) -> Any:
        return self._on_entry("set_category", entry, code)

    def amend(self, entry: Any, changes: Any) -> Any:
        return self._on_entry("amend", entry, [f"{key}={value}" for key, value in changes.items()])

    def make_control(self, entry: Any) -> Any:
        return self._on_entry("make_control", entry)

    def accept_late(self, name: str, band_name: str | None) -> Any:
        return self._decide("accept_late", name, band=band_name)

    def admit(self, entry: Any) -> Any:
        return self._on_entry("admit", entry)

    def withdraw(self, entry: Any) -> Any:
        return self._on_entry("withdraw", entry)

    def disqualify(self, name: str) -> Any:
        return self._decide("disqualify", name)

    def _on_entry(self, function: str, entry: Any, *arguments: Any, **options: Any) -> Any:
        return self._decide(function, str(entry.submission.id), *arguments, **options)

    def _decide(self, function: str, *arguments: Any, **options: Any) -> Any:
        from robot.contests.adjudication import overrule

        given = self.robot, Actor.operator(self.who), self.contest.id, *arguments
        return getattr(overrule, function)(*given, why=self.why, **options).decision


def manager_of_contest(app: Any, contest: str, why: str) -> ContestManager:
    from robot.core.operation import contest_of

    return ContestManager(app.robot, contest_of(app.robot, contest), app.who, why)


def confirm_decision(app: Any, contest: Any, decision: Any, station: str) -> None:
    from robot.cli import deciding
    from robot.contests.adjudication import overrule

    deciding.tell(app, overrule.standing(app.robot, contest, decision, station, decision.data.get("receipt")))


def remind_to_publish(app: Any, contest: Any) -> None:
    from robot.cli import deciding
    from robot.contests.adjudication import overrule

    deciding.remind(app, overrule.republishing(app.robot, contest))


def publish_edition(robot: Any, scope: str, *, who: str, note: str = "", reopen: bool = False) -> Any:
    from robot.contests.publication import publishing

    return publishing.publish(robot, Actor.operator(who), scope, note=note, reopen=reopen).edition


def read_roll(robot: Any, data: bytes, year: int | None) -> Any:
    from robot.contests.publication import roll

    reading = roll.read(robot, data, year)
    reading.problems = [robot.templates.word(problem, "en") for problem in reading.problems]
    return reading


# Corrections, prizes and reminders


def ask_manager_about_prize(robot: Any, request: Any, code: str, *commands: str, **values: object) -> None:
    """Posts a question with commands as text, in which `{winner}` stands for the scope and the name."""
    from importlib import import_module

    import msgspec

    from robot.contests.prizes import manager_notices
    from storage.notices import Action

    parse = import_module("storage.migrations.0011_typed_notices").action
    lines = (command.format(winner=f"{request.scope} {request.name}") for command in commands)
    actions = (msgspec.convert(parse(line), Action) for line in lines)
    manager_notices.ask(robot, request, code, *actions, **values)
