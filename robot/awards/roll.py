"""What the member roll says of a call's ASC, and the look-up of point 14 by mail."""

import re
from dataclasses import dataclass

from robot.core import post
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.operation import operation
from robot.core.plugin import Effect
from robot.readers.table import cells
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.awards import asc
from rules.radio import call
from storage import members

_QUERY = re.compile(r"\W*ASC(?: di| of)?[:? ]+(\S{3,20}?)[\s.?!]*", re.IGNORECASE)
_say = Catalogue("awards/refusals")


@dataclass(frozen=True)
class AscOfCall:
    call: str
    years: dict[int, str] | None
    """As `look_up` gives them."""


@operation("asc", Role.ENTRANT)
def of_call(robot: Robot, actor: Actor, call: str) -> AscOfCall:
    """Tells anybody a call's ASC year by year, and nothing else about the person (ASC Award, point 14)."""
    sign = cells.parse_member(call)
    if sign is None:
        raise Refused(_say("no-call", text=call))
    return AscOfCall(sign, look_up(robot, sign))


def memberships(robot: Robot, station: str) -> asc.Memberships:
    by_year: dict[int, frozenset[str]] = {}
    for member in members.history(robot.db, station):
        section = robot.sections.find(member.section)
        by_year[member.year] = by_year.get(member.year, frozenset()).union([section.asc] if section else [])
    return by_year


def look_up(robot: Robot, sign: str) -> dict[int, str] | None:
    """Gives the ASC by year, empty where the roll names no section. None if there is no roll."""
    years = members.years(robot.db)
    if not years:
        return None
    station = call.base(sign)
    if club := robot.sections.of_club_call(station):
        return dict.fromkeys(years, club.asc)
    known = memberships(robot, station)
    return {year: ", ".join(sorted(asc.codes_of(known, year))) for year in sorted(known)}


def on_query(robot: Robot, letter: Letter) -> Effect | None:
    """Answers `ASC IK2ABC`, as the subject or the first line, or as the second after a greeting."""
    lines = [line for line in letter.written.splitlines() if line.strip()]
    queries = (_QUERY.fullmatch(text[:60].strip()) for text in (*lines[:2], letter.mail.subject))
    sign = next(filter(None, (cells.parse_member(query[1]) for query in queries if query)), None)
    if sign is None:
        return None
    values = {"call": sign, "years": look_up(robot, sign), "loaded": list(members.years(robot.db))}

    def act() -> str:
        post.answer(robot, letter.arrival, post.Draft("status", "awards/lookup", letter.language, values))
        return f"look-up of {sign}"

    return act
