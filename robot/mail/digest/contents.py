"""What one reader's digest would say now."""

import logging
from dataclasses import dataclass, field
from datetime import timedelta
from hashlib import sha256
from typing import Any

from robot.contests import overview
from robot.core import registry
from robot.core.context import Robot
from robot.core.notices import Urgency, action
from robot.core.plugin import Part
from robot.mail import alerts
from robot.settings.mail import DESKS
from rules.scope import Scope
from storage import notices
from storage.database import Trouble
from storage.digests import Told
from storage.notices import Notice

_WAITING_LISTED = 40
_NEWS_LISTED = 150
_FIRST_DIGEST_LOOKS_BACK = timedelta(days=30)
log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Reader:
    desk: str
    address: str
    organises: frozenset[str] | None = None
    """An organiser's contests (`2026-09`) and months (`09`). None for a manager."""

    def is_concerned(self, scope: str) -> bool:
        named = Scope.parse(scope)
        return self.organises is None or bool(named and self.organises & {scope, named.round})


@dataclass(frozen=True)
class Item:
    number: int
    sentence: str
    commands: list[tuple[str, bool]]
    """Each line, and whether this reader can give it by mail."""


@dataclass
class Contents:
    waiting: list[Notice]
    news: list[Notice]
    last_notice: int
    parts: list[Part] = field(default_factory=list)
    logs: list[overview.Logs] = field(default_factory=list)
    dates: list[overview.Date] = field(default_factory=list)
    marks: set[str] = field(default_factory=set)
    broken: list[str] = field(default_factory=list)
    """What could not be put in: a desk's own part by the desk's name, or a contest's results."""


def readers(robot: Robot) -> list[Reader]:
    found = [
        Reader(desk, address) for desk in DESKS for address in dict.fromkeys(robot.settings.managers_of(desk))
    ]
    organised: dict[str, set[str]] = {}
    for contest, organisers in robot.settings.organisers.items():
        for address in map(str.lower, organisers):
            if Reader("trofei", address) not in found:
                organised.setdefault(address, set()).add(contest)
    return found + [Reader("trofei", address, frozenset(own)) for address, own in organised.items()]


def gather(robot: Robot, reader: Reader, told: Told) -> Contents:
    def is_for_reader(notice: Notice) -> bool:
        return notice.desk == reader.desk and reader.is_concerned(notice.scope)

    posted = notices.news_after(robot.db, told.notice)
    oldest = robot.now() - _FIRST_DIGEST_LOOKS_BACK
    contents = Contents(
        waiting=list(filter(is_for_reader, notices.waiting(robot.db))),
        news=[n for n in posted if is_for_reader(n) and not n.settled and (told.sent or n.posted >= oldest)],
        last_notice=posted[-1].id if posted else told.notice,
    )
    if reader.organises is None:
        _add_parts(robot, reader.desk, contents)
    if reader.desk == "trofei":
        contents.logs = overview.in_hand(robot, reader.is_concerned)
        contents.dates = overview.dates(robot, reader.is_concerned, contents.logs)
        contents.marks |= {each.mark for each in contents.logs} | {d.mark for d in contents.dates if d.mark}
        awaited = (each.contest for each in contents.logs if overview.awaits_results(robot, each.contest))
        contents.marks |= {f"provisional:{contest.id}" for contest in awaited}
    return contents


def is_worth_sending(contents: Contents, told: Told) -> bool:
    return bool(contents.waiting or contents.news or contents.marks.difference(told.marks))


def values(robot: Robot, reader: Reader, contents: Contents, told: Told) -> dict[str, Any]:
    """Gives the values for the template digest/digest."""
    fresh = contents.marks.difference(told.marks)
    by_mail = reader.desk if reader.organises is None else None
    provisional = []
    for contest in (each.contest for each in contents.logs if f"provisional:{each.contest.id}" in fresh):
        try:
            provisional.append((contest, overview.provisional(robot, contest)))
        except Trouble:
            raise
        except Exception:
            log.exception("the provisional results of %s failed", contest.id)
            contents.marks.discard(f"provisional:{contest.id}")
            contents.broken.append(f"results {contest.id}")
    return {
        "is_manager": reader.organises is None,
        "waiting": [_item(robot, notice, by_mail) for notice in contents.waiting[:_WAITING_LISTED]],
        "waiting_count": len(contents.waiting),
        "news": [_item(robot, notice, by_mail) for notice in contents.news[-_NEWS_LISTED:]],
        "news_count": len(contents.news),
        "parts": contents.parts,
        "logs": contents.logs,
        "since": told.sent,
        "provisional": provisional,
        "dates": contents.dates,
        "broken": contents.broken,
    }


def surroundings(robot: Robot, desk: str) -> dict[str, Any]:
    """Gives what a template gets in any mail, for rendering one that is not sent."""
    return {
        "desk": desk,
        "robot_address": robot.settings.address_of(desk),
        "recipient": "",
        "reference": "",
        "now": robot.now(),
        "site_url": robot.settings.site.url.rstrip("/"),
    }


def _add_parts(robot: Robot, desk: str, contents: Contents) -> None:
    """Adds each plugin's part.

    A part is news when its text changes. One that fails must not cost the manager the rest.
    """
    language = robot.settings.managers.language
    common = surroundings(robot, desk)
    for plugin in registry.plugins(desk):
        try:
            for part in plugin.digest(robot) if plugin.digest else ():
                text = robot.templates.render("digest/part", language, {"each": part, **common}).text
                contents.marks.add(f"part:{sha256(text.encode()).hexdigest()[:16]}")
                contents.parts.append(part)
        except Trouble:
            raise
        except Exception:
            log.exception("a part of the digest failed")
            contents.broken.append(desk)


def _item(robot: Robot, notice: Notice, by_mail: str | None) -> Item:
    try:
        sentence = robot.templates.say(notice.finding, robot.settings.managers.language, notice.catalogue)
    except Exception:
        log.exception("notice %d has no sentence", notice.id)
        sentence = f"{notice.finding.code}: {notice.finding.values}"
    dismissal = (action("waiting.done", notice.id),) if notice.urgency is Urgency.WAITS else ()
    return Item(notice.id, sentence, alerts.lines((*notice.actions, *dismissal), by_mail))
