"""Tells an activator's log from an applicant's list: both may be ADIF."""

import re
from collections.abc import Collection, Sequence

from robot.awards import activators, applicant
from robot.awards.contents import Cover
from robot.basics.file import File
from robot.core.arrival import Arrival
from robot.core.context import Robot
from robot.readers import gcr
from rules.awards.sasc import Sasc
from rules.radio import call
from rules.radio.log import Log, Qso
from storage import holds
from storage.awards import DESK

_ASKS_FOR_AWARD = re.compile(r"richiest|domanda|applica|claim|request|gcr|estratto", re.IGNORECASE)
_SAMPLE = 2000
_CLUB_PREFIXES = ("IQ", "II", "IY")


def activator(robot: Robot, arrival: Arrival, cover: Cover, file: File, log: Log) -> str | None:
    """Names the station whose log it is, registered or not: empty if that cannot be told, None for a list."""
    known = [each for _, each in activators.registered(robot)]
    stations = {each.station for each in known}
    own, sample = call.base(log.call), log.qsos[:_SAMPLE]
    asks = bool(_ASKS_FOR_AWARD.search(cover.subject))
    claims = _claims(sample, stations)
    is_list = claims * 2 > len(sample)
    if own in stations:
        periods = [each for each in known if each.station == own]
        inside = sum(any(each.covers(qso.time.date()) for each in periods) for qso in sample if qso.time)
        return None if is_list and (asks or inside * 2 < len(sample)) else own
    if is_list or (asks and claims):
        return None
    is_stated = any(qso.extra and "STATION_CALLSIGN" in qso.extra for qso in sample)
    if not is_stated and (named := _named(robot, arrival.sender, cover, file, log, known)):
        return named
    return own if own.startswith(_CLUB_PREFIXES) or not _claims(log.qsos, stations) else None


def _claims(qsos: Sequence[Qso], stations: Collection[str]) -> int:
    """Counts the QSOs with a code or with an activator. One code on every line is the station's own."""
    codes = [gcr.code_of(qso) for qso in qsos]
    is_own = len(set(codes)) == 1 and len({qso.call for qso in qsos}) > 1
    pairs = zip(codes, qsos, strict=True)
    return sum(bool(code and not is_own) or call.base(qso.call) in stations for code, qso in pairs)


def _named(robot: Robot, sender: str, cover: Cover, file: File, log: Log, known: Sequence[Sasc]) -> str:
    """Finds the activator that the file's name or the mail names, by call or by SASC; else the sender's.

    One that the log has worked is not its owner.
    """
    worked = {call.base(qso.call) for qso in log.qsos}
    known = [each for each in known if each.station not in worked]
    for text in (file.name, cover.subject, cover.written[:2000]):
        words = {*re.findall(r"[A-Z0-9]+", text.upper()), *map(call.base, applicant.calls_in(text))}
        if len(named := {each.station for each in known if words & {each.code, each.station}}) == 1:
            return named.pop()
    filed = {row.station for row in holds.filed_under(robot.db, sender) if row.desk == DESK}
    own = {each.station for each in known if each.station in filed and _may_be_of(each, log)}
    return own.pop() if len(own) == 1 else ""


def _may_be_of(activator: Sasc, log: Log) -> bool:
    """Says whether a log that does not name an activator may be its own.

    Loggers often write the operator's call alone. Such a log keeps to the activator's days.
    """
    is_inside = all(activator.covers(qso.time.date()) for qso in log.qsos[:_SAMPLE] if qso.time)
    return not log.call or (is_inside and not log.call.startswith(_CLUB_PREFIXES))
