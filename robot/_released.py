"""Released names whose arguments have changed, or that are gone. Only `_moves.py` leads here."""

import inspect
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import wraps
from typing import Any

from robot.core import registry
from robot.core.actor import Actor
from robot.core.letter import Letter
from robot.core.plugin import Plugin

_RENAMED = {"arrival": "letter", "log_kind": "series"}


def as_released(function: Callable[..., Any]) -> Callable[..., Any]:
    """Wraps a function to take a Letter for an arrival and `who` for an actor, who is then the operator."""
    now = inspect.signature(function)
    kept = [
        p.replace(name=_RENAMED.get(p.name, p.name)) for p in now.parameters.values() if p.name != "actor"
    ]
    who = inspect.Parameter("who", inspect.Parameter.KEYWORD_ONLY, default="a program")
    before = now.replace(parameters=sorted([*kept, who], key=lambda parameter: parameter.kind))
    names = {old: new for new, old in _RENAMED.items() if new in now.parameters}

    @wraps(function)
    def call(*arguments: Any, **options: Any) -> Any:
        bound = before.bind(*arguments, **options)
        bound.apply_defaults()
        given = {names.get(name, name): value for name, value in bound.arguments.items()}
        given["actor"] = Actor.operator(given.pop("who"))
        if isinstance(given.get("arrival"), Letter):
            given["arrival"] = given["arrival"].arrival
        bound = inspect.BoundArguments(now, {name: given[name] for name in now.parameters})
        return function(*bound.args, **bound.kwargs)

    vars(call)["__signature__"] = before
    return call


# The core


@dataclass(frozen=True)
class Desk(Plugin):
    manager_commands: Sequence[str] = ()


def desks(address: str | None = None) -> Iterator[Plugin]:
    return registry.plugins(address)


# Logs of stations and listeners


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


# Awards

AWARD_NOTICES = "awards/notices"


def on_activator_logs(robot: Any, letter: Letter, logs: Any, found: Any) -> Callable[[], str] | None:
    from robot.awards import activators

    batch = activators.read(robot, letter.arrival, logs, found)
    return (lambda: activators.take(robot, letter.arrival, batch).outcome) if batch else None


def on_award_list(robot: Any, letter: Letter, found: Any) -> Callable[[], str] | None:
    from robot.awards import applications, contents

    offer = applications.read(robot, letter.arrival, letter.files, contents.cover_of(letter), found)
    return (lambda: applications.take(robot, letter.arrival, offer).outcome) if offer else None


def answered_application(robot: Any, letter: Letter) -> Any:
    from robot.awards import applications, contents

    return applications.amended(robot, letter.arrival, contents.cover_of(letter))


def read_award_contents(letter: Letter) -> Any:
    from robot.awards import contents

    return contents.read(letter.files, letter.unopened)


def whose_activator_log(robot: Any, letter: Letter, file: Any, log: Any) -> str | None:
    from robot.awards import contents, whose

    return whose.activator(robot, letter.arrival, contents.cover_of(letter), file, log)


def award_admits(robot: Any, letter: Letter, owner: Any) -> bool:
    from robot.awards import owners
    from robot.core import admission

    owners.carry_over(robot, owner)
    if not letter.distrusted:
        owners.open_file(robot, owner, letter.sender)
    return admission.allows(robot, owner, letter.arrival)


def award_is_held(robot: Any, hold: Any) -> bool:
    from robot.awards import owners

    if hold.state == "released":
        owners.open_file(robot, hold.owner, hold.sender)
    return bool(hold.state != "released")


def overrule_codes(robot: Any, application_id: int, kind: str, codes: Any, *, who: str, why: str) -> Any:
    from robot.awards import manager

    overrule = {"credit": manager.credit, "strike": manager.strike}[kind]
    return overrule(robot, Actor.operator(who), application_id, codes, why=why)


def approve_sasc_request(robot: Any, request_id: int, code: str, *, who: str, why: str) -> Any:
    from robot.awards import sasc_requests

    return sasc_requests.approve(robot, Actor.operator(who), request_id, code=code, why=why).entry


# ScarponRadio


def scarpon_settled(robot: Any, hold: Any) -> None:
    from robot.core import holding

    holding.apply(robot, hold)


def scarpon_give(robot: Any, number: int, kind: str, *, who: str, why: str, **order: object) -> Any:
    from robot.scarpon import orders

    found = orders.find(robot, number)
    data = {"team": found.record.team.id, "submission": number, **order}
    return scarpon_decide(robot, found.year, kind, f"outing {number}", data, who=who, why=why)


def scarpon_lift(robot: Any, number: int, rule: str | None, *, who: str, why: str) -> Any:
    from robot.scarpon import orders

    return orders.lift(robot, Actor.operator(who), number, rule, why=why).decision


def scarpon_decide(robot: Any, year: int, kind: str, target: str, data: Any, *, who: str, why: str) -> Any:
    import msgspec

    from robot.scarpon import kinds, registration

    shapes = {shape.KIND: shape for shape in (kinds.Declined, *kinds.ON_TEAMS)}
    decided = msgspec.convert(msgspec.to_builtins(dict(data)), shapes[kind])
    return registration.decide(robot, Actor.operator(who), year, target, decided, why=why)


def scarpon_confirm(robot: Any, number: int, *, who: str, why: str) -> tuple[int, Any]:
    from robot.scarpon import requests

    entry = requests.confirm(robot, Actor.operator(who), number, why=why)
    return entry.year, entry.team


# Upkeep, transport and the command line

MAIL_GONE = "is no longer kept: the retention period is over, or its owner's data were erased"


def mail_fate(mail: Any) -> str:
    from robot.wording.phrase import Catalogue
    from robot.wording.templates import Templates

    return Templates().word(Catalogue("upkeep/results")("fate", mail=mail), "en")


def say_incoming(app: Any, record: Any) -> None:
    from robot.cli import mail_views
    from storage import outbox

    mail_views.say_exchange(app, record, outbox.caused_by(app.robot.db, record.id))


def examine_installation(home: Any, clock: Any) -> Any:
    from robot.upkeep import doctor

    return doctor.examine(home, Actor.operator("a program"), clock=clock)


def plan_erasure(robot: Any, surveyor: Any) -> Any:
    from robot.upkeep.person import erase

    return _with_sentences_left(robot, erase.plan(robot, surveyor))


def carry_out_erasure(robot: Any, surveyor: Any) -> Any:
    from robot.upkeep.person import erase

    return _with_sentences_left(robot, erase.carry_out(robot, surveyor))


def _with_sentences_left(robot: Any, plan: Any) -> Any:
    from dataclasses import replace

    return replace(plan, left=[robot.templates.word(phrase, "en") for phrase in plan.left])
