"""§19: a winner's answer, and a choice that the manager records by hand."""

from dataclasses import asdict, dataclass

from robot.basics import plain
from robot.contests.intake import new_logs
from robot.contests.prizes import asking
from robot.contests.prizes.asking import Asked
from robot.contests.prizes.reading import prize_choice
from robot.core import decisions, notices, post, typed, unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Action
from robot.inbound.reply import is_thanks
from rules.trofei.prize_options import Option
from storage import prizes
from storage.decisions import Decision
from storage.prizes import Request, Source

CHOSEN = "prize-choice"
_LONG_ANSWER = 300


@dataclass(frozen=True)
class Choice:
    option: Option
    delegate: str = ""
    section: str = ""


def on_reply(robot: Robot, letter: Letter) -> Action | None:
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


def choose_by_hand(robot: Robot, request: Request, choice: Choice, *, who: str, why: str) -> Request:
    with robot.db.transaction():
        request = prizes.get(robot.db, request.id)
        before = {key: getattr(request, key) for key in ("option", "delegate", "section", "source", "chosen")}
        chosen = _record(robot, request, choice, Source.MANAGER)
        data = {"request": request.id, "before": before, **asdict(choice)}
        target = f"{request.name}: {choice.option}"
        decision = decisions.record(
            robot, asking.DESK, request.scope, CHOSEN, target, who=who, why=why, data=data
        )
        asked = asking.asked(robot, chosen)
        if asked.left:
            key = f"prize-chosen:{decision.id}"
            post.send(robot, asking.DESK, asked.address, key, _confirmation(robot, chosen, asked))
    return chosen


def decided(robot: Robot, decision: Decision) -> None:
    """Undoing a choice made by hand brings back what stood before, unless the winner has chosen since."""
    if decision.kind == CHOSEN and decision.undone_at:
        request = prizes.find(robot.db, decision.data["request"])
        if request and request.source is Source.MANAGER and request.option == decision.data["option"]:
            request = prizes.change(robot.db, request.id, **decision.data["before"])
            if request.option is None and not asking.asked(robot, request).copies:
                asking.ask_for_address(robot, request)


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
    chosen = _record(robot, request, choice, Source.WINNER)
    _reply(robot, letter, request, _confirmation(robot, chosen, asked))
    details = {"option": chosen.option, "delegate": chosen.delegate, "text": plain.line(text, 200)}
    asking.tell_manager(robot, chosen, f"chosen:{letter.id}", "chosen", **details)
    if "?" in text or len(text) > _LONG_ANSWER:
        unclaimed.ask_manager(robot, letter)
    return f"prize request {request.id}: option {choice.option}"


def _understood(robot: Robot, letter: Letter, request: Request, text: str) -> Choice | None:
    """An option with its details, or only the detail that was asked for."""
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


def _record(robot: Robot, request: Request, choice: Choice, source: Source) -> Request:
    asking.clear_notices(robot, request)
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
    """Under a tag of its own, since an attached log or another request may have had the answer."""
    if letter.may_be_answered:
        post.tell(robot, letter.arrival, letter.sender, f"prize:{request.id}", draft, thread=letter.thread)


def _confirmation(robot: Robot, request: Request, asked: Asked) -> post.Draft:
    return asking.draft(robot, request, "prize-confirmation", "prizes/confirmation", until=asked.until)


def not_taken(robot: Robot, letter: Letter, request: Request, choice: Choice | None, why: str) -> str:
    """The sender is told why, and the manager sees the answer.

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
    notices.clear(robot, asking.notice_key(request, code))
    commands = (
        f"prizes choose {{winner}} {choice.option if choice else 'OPTION'}",
        f"inbox show {letter.id}",
    )
    text = plain.line(f"{typed.subject(letter)} {letter.written}", 300)
    asking.ask_manager(robot, request, code, *commands, why=why, sender=letter.sender, text=text)
    return f"prize request {request.id}: {why}"
