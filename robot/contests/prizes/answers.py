"""Takes a winner's reply to the request: records the choice, or says why it is not taken (§19)."""

from dataclasses import dataclass

from robot.basics import plain
from robot.contests.intake import new_logs
from robot.contests.prizes import asking, manager_notices
from robot.contests.prizes.asking import Asked
from robot.contests.prizes.reading import prize_choice
from robot.core import notices, post, typed, unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.notices import action
from robot.core.plugin import Effect
from robot.inbound.reply import is_thanks
from rules.trofei.prize_options import Option
from storage import prizes
from storage.prizes import Request, Source

_LONG_ANSWER = 300


@dataclass(frozen=True)
class Choice:
    option: Option
    delegate: str = ""
    section: str = ""


def on_reply(robot: Robot, letter: Letter) -> Effect | None:
    request = prizes.find(robot.db, int(letter.about))
    if request is None or request.withdrawn:
        return None
    text = text_of(letter)
    take_log = new_logs.take(robot, letter)
    if (take_log or letter.has_documents) and not prize_choice.is_about_a_prize(text):
        return take_log
    if prize_choice.is_out_of_office(text):
        return lambda: "not answered: out of office"

    def act() -> str:
        logs = [take_log()] if take_log else []
        if letter.has_documents and not take_log:
            unclaimed.ask_manager(robot, letter)
        return "; ".join([*logs, _answer(robot, letter, prizes.get(robot.db, request.id), text)])

    return act


def text_of(letter: Letter) -> str:
    return "\n".join(filter(None, (typed.subject(letter), letter.written)))


def _answer(robot: Robot, letter: Letter, request: Request, text: str) -> str:
    asked = asking.asked(robot, request)
    choice = _understood(robot, letter, request, text)
    if choice is None and request.option and not request.missing and typed.is_courtesy(text):
        return "acknowledged"
    if letter.sender not in (asked.address, asked.copies[-1].recipient if asked.copies else None):
        return not_taken(robot, letter, request, choice, "other-address")
    completes = choice is not None and choice.option is request.option and bool(request.missing)
    if asked.until and letter.arrived > asked.until and not completes:
        return not_taken(robot, letter, request, choice, "late")
    if choice is None:
        return not_taken(robot, letter, request, choice, "unclear")
    chosen = record(robot, request, choice, Source.WINNER)
    _reply(robot, letter, request, confirmation(robot, chosen, asked))
    details = {"option": chosen.option, "delegate": chosen.delegate, "text": plain.line(text, 200)}
    manager_notices.tell(robot, chosen, f"chosen:{letter.id}", "chosen", **details)
    if "?" in text or len(text) > _LONG_ANSWER:
        unclaimed.ask_manager(robot, letter)
    return f"prize request {request.id}: option {choice.option}"


def _understood(robot: Robot, letter: Letter, request: Request, text: str) -> Choice | None:
    """Reads an option with its details, or only the detail that was asked for."""
    option = prize_choice.choice(text, robot.settings.prizes.ceremony_place, request.name)
    if option is Option.DELEGATE:
        return Choice(option, delegate=prize_choice.delegate(text, request.name))
    if option is Option.SHIP:
        return Choice(option, section=prize_choice.section(text, robot.sections))
    if option:
        return Choice(option)
    if request.missing == "delegate" and (line := prize_choice.first_line(letter.written)):
        delegate = prize_choice.delegate_alone(line, request.name)
        return Choice(Option.DELEGATE, delegate=delegate) if delegate else None
    if request.option is Option.SHIP and (line := prize_choice.first_line(letter.written)):
        section = prize_choice.section(line, robot.sections, asked=True)
        return Choice(Option.SHIP, section=section) if section else None
    return None


def record(robot: Robot, request: Request, choice: Choice, source: Source) -> Request:
    manager_notices.clear(robot, request)
    return prizes.change(
        robot.db,
        request.id,
        option=choice.option,
        delegate=plain.line(choice.delegate or request.delegate, 80)
        if choice.option is Option.DELEGATE
        else "",
        section=choice.section or request.section,
        source=source,
        chosen=robot.now(),
    )


def _reply(robot: Robot, letter: Letter, request: Request, draft: post.Draft) -> None:
    """Answers under a tag of its own: an attached log or another request may have had the answer."""
    if letter.may_be_answered:
        post.tell(robot, letter.arrival, letter.sender, f"prize:{request.id}", draft, thread=letter.thread)


def confirmation(robot: Robot, request: Request, asked: Asked) -> post.Draft:
    return asking.draft(robot, request, "prize-confirmation", "prizes/confirmation", until=asked.until)


def not_taken(robot: Robot, letter: Letter, request: Request, choice: Choice | None, why: str) -> str:
    """Tells the sender why the answer is not taken, and shows it to the manager.

    Meanwhile it does not count as silence, unless it is only a greeting or a thank-you.
    """
    asked = asking.asked(robot, request)
    draft = asking.draft(robot, request, "prize-question", "prizes/again", until=asked.until, why=why)
    _reply(robot, letter, request, draft)
    if why == "other-address" and asked.left and asked.until and letter.arrived <= asked.until:
        values = {"until": asked.until, "why": "somebody-wrote", "sender": letter.sender}
        warning = asking.draft(robot, request, "prize-question", "prizes/again", **values)
        post.tell(robot, letter.arrival, asked.address, "prize-other-address", warning)
    code = "greeting" if why == "unclear" and is_thanks(text_of(letter)) else "unclear"
    notices.clear(robot, manager_notices.key(request, code))
    actions = (
        manager_notices.choosing(request, choice.option if choice else None),
        action("inbox.show", letter.id),
    )
    text = plain.line(f"{typed.subject(letter)} {letter.written}", 300)
    manager_notices.ask(robot, request, code, *actions, why=why, sender=letter.sender, text=text)
    return f"prize request {request.id}: {why}"
