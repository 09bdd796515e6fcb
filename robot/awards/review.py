"""Keeps the applicant and the manager abreast of an application's verdict."""

from robot.awards import answers, cases, diplomas, library, owners
from robot.awards.cases import Case
from robot.core import notices, post
from robot.core.actor import Actor
from robot.core.context import Robot
from robot.core.notices import Blank, Subject, Topic, action
from robot.wording.phrase import Catalogue
from rules.awards.book import RegionsAward
from rules.awards.claims import Status
from storage import awards, jobs
from storage.awards import DESK, Application

JOB = "awards.review"
_FOR_THE_MANAGER = ("unregistered", "special-call")
_CODE = Blank("CODE")
_notice = Catalogue("awards/notices")


def later(robot: Robot) -> None:
    """Queues a review of all applications, after a change to something that verdicts depend on."""
    jobs.queue(robot.db, JOB, "", robot.now())
    jobs.queue_site(robot.db, robot.now())


def run(robot: Robot, _: str) -> None:
    known = library.awards(robot)
    for application in awards.everything(robot.db):
        if not application.stands or application.status == Status.GRANTED or application.award not in known:
            continue
        case = cases.of(robot, application)
        if case.status != Status.REFUSED or _differs(case):
            with robot.db.transaction():
                again(robot, application.id)


def again(robot: Robot, application_id: int) -> Case | None:
    """Judges it again, and writes to the applicant if the outcome has changed."""
    application = awards.get(robot.db, application_id)
    if application is None or not application.stands:
        notices.clear(robot, _key(application_id))
        return None
    before = cases.of(robot, application)
    case = note(robot, before)
    is_news = case.status != application.status or (
        case.level != application.level and case.status != Status.REFUSED
    )
    if is_news and not (case.diploma or case.refusal or case.cards):
        tell(robot, case, again=True)
    return case


def tell(robot: Robot, case: Case, *, again: bool) -> None:
    key = f"verdict:{case.application.id}:{case.status}:{case.level}:{robot.now():%FT%T}"
    post.send(robot, DESK, case.application.sender, key, answers.verdict(robot, case, again=again))


def note(robot: Robot, case: Case) -> Case:
    """Stores the verdict, and grants it or puts it before the manager."""
    application = case.application
    doubts = owners.doubts(robot, application)
    if case.status == Status.ELIGIBLE and robot.settings.awards.auto_approve and not (case.queried or doubts):
        diplomas.grant(robot, Actor.operator("robot"), case, why="awards.auto_approve")
        case = cases.of(robot, application)
    awards.set_verdict(robot.db, application.id, case.status, case.level, case.count)
    _ask_manager(robot, case, doubts)
    return case


def forget(robot: Robot, application: Application) -> None:
    notices.clear(robot, _key(application.id))


def _key(application_id: int) -> str:
    return f"application:{application_id}"


def _differs(case: Case) -> bool:
    told = case.application
    return (case.status, case.level, case.count) != (told.status, told.level, told.count)


def _ask_manager(robot: Robot, case: Case, doubts: list[str]) -> None:
    application, number = case.application, case.application.id
    unknown = [code for code, why in case.verdict.tally.waiting.items() if why.code in _FOR_THE_MANAGER]
    values = {
        "id": number,
        "status": str(case.status),
        "title": case.book.title,
        "call": application.call,
        "name": application.name,
        "sender": application.sender,
        "endorsement": application.endorsement,
        "level": case.level,
        "count": case.count,
        "is_event": isinstance(case.book, RegionsAward),
        "codes": unknown[:30] or list(case.cards),
        "doubts": doubts,
        "files": len(awards.papers(robot.db, number)),
    }
    approve, strike = action("awards.approve", number), action("awards.strike", number, _CODE)
    if case.status == Status.ELIGIBLE:
        phrase, actions = _notice("eligible", **values), [approve, action("awards.qsl", number, _CODE)]
    elif case.status == Status.PENDING and unknown:
        phrase, actions = (
            _notice("undecided-codes", **values),
            [action("awards.credit", number, _CODE), strike],
        )
    elif case.status == Status.PENDING and case.cards:
        phrase, actions = _notice("cards-asked", **values), [approve, strike]
    else:
        forget(robot, application)
        return
    if awards.notice_values(robot.db, _key(number)) != values:
        forget(robot, application)
    actions += [action("awards.refuse", number, why=Blank("REASON")), action("awards.show", number)]
    subject = Subject(Topic.APPLICATION, number)
    notices.post(robot, DESK, _key(number), subject, phrase, *actions, scope=case.book.id)
