"""What one reader's digest would say now."""

import logging
from dataclasses import dataclass, field
from datetime import timedelta
from hashlib import sha256
from typing import Any

from robot.basics import plain
from robot.contests import overview
from robot.core import left_over, registry, waiting, withheld
from robot.core.context import Robot
from robot.core.notices import Urgency, action
from robot.core.plugin import Part
from robot.mail import alerts
from robot.mail.digest import ranking
from robot.settings.mail import DESKS
from robot.wording.phrase import Catalogue
from rules.scope import Scope
from storage import caused, notices, screening
from storage.database import Trouble
from storage.digests import Told
from storage.notices import Notice

_BRIEFS_LISTED = 20
_BRIEFS_A_COMMAND = 10
_BRIEF_CHARACTERS = 120
_MAILS_OF_A_LIST = 5
_NEWS_LISTED = 150
_FIRST_DIGEST_LOOKS_BACK = timedelta(days=30)
_line = Catalogue("floods/results")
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
    details: tuple[str, ...] = ()
    """The first of the mails that it stands for."""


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
    if any(map(ranking.is_only_spam, contents.waiting)):
        contents.marks.add(f"spam:{robot.now():%G-%V}")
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
    """Says whether anything waits or is new. Marked spam alone is worth one digest a week."""
    waits = not all(map(ranking.is_only_spam, contents.waiting))
    return bool(waits or contents.news or contents.marks.difference(told.marks))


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
    ranked = ranking.rank(robot, contents.waiting)
    brief = ranked.in_brief[:_BRIEFS_LISTED]
    groups = (brief[start : start + _BRIEFS_A_COMMAND] for start in range(0, len(brief), _BRIEFS_A_COMMAND))
    return {
        "is_manager": reader.organises is None,
        "waiting": [_item(robot, notice, by_mail) for notice in ranked.in_full],
        "waiting_count": len(ranked.in_full),
        "briefs": [_brief(robot, group, by_mail) for group in groups],
        "briefs_unlisted": len(ranked.in_brief) - len(brief),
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
    is_dismissed = notice.urgency is Urgency.WAITS and not waiting.is_a_list(notice)
    dismissal = (action("waiting.done", notice.id),) if is_dismissed else ()
    commands = alerts.lines((*notice.actions, *dismissal), by_mail)
    return Item(notice.id, _sentence(robot, notice), commands, _first_mails(robot, notice))


def _brief(robot: Robot, group: list[Notice], by_mail: str | None) -> Item:
    """Makes one item of several: a short line for each, and one command that takes them all off the list."""
    dismissal = action("waiting.done", *(notice.id for notice in group))
    lines = (f"[{each.id}] {plain.line(_sentence(robot, each), _BRIEF_CHARACTERS)}" for each in group)
    return Item(0, "", alerts.lines((dismissal,), by_mail), tuple(lines))


def _first_mails(robot: Robot, notice: Notice) -> tuple[str, ...]:
    lines = []
    if notice.finding.code == withheld.CODE:
        unsent = caused.withheld(robot.db, notice.desk, _MAILS_OF_A_LIST)
        lines = [_line("withheld-line", mail=mail) for mail in unsent]
    elif notice.finding.code == left_over.CODE:
        kept = screening.left_over(robot.db, notice.desk, _MAILS_OF_A_LIST)
        lines = [_line("left-over-line", mail=mail) for mail in kept]
    return tuple(robot.templates.word(line, robot.settings.managers.language) for line in lines)


def _sentence(robot: Robot, notice: Notice) -> str:
    try:
        return robot.templates.say(notice.finding, robot.settings.managers.language, notice.catalogue)
    except Exception:
        log.exception("notice %d has no sentence", notice.id)
        return f"{notice.finding.code}: {notice.finding.values}"
