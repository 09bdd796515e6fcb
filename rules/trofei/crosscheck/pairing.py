"""Finds, for each line, the partner's line about the same QSO.

Every possible pair gets a weight of evidence, and the weightiest are taken first. Ties go by calls and
positions, never by the order in which the logs came.
"""

from collections.abc import Iterator, Mapping
from itertools import islice, product
from typing import NamedTuple

from rules.trofei.book import Crosscheck
from rules.trofei.crosscheck import edits, faults
from rules.trofei.crosscheck.lines import (
    Line,
    Station,
    agree_to_the_letter,
    copied_locator,
    copied_serial,
    minutes_apart,
    serials_agreeing,
)
from rules.trofei.crosscheck.model import Field

# Of one log's lines with one station, only so many are paired, which bounds the work on an absurd log.
MOST_REPEATS = 50
_AGREEMENTS_NEEDED = 3

Stations = Mapping[str, Station]
Claims = dict[str, dict[str, list[Line]]]
"""By the station that logged, then by the station that it named: its lines. Both sent a log."""


class Candidate(NamedTuple):
    evidence: int
    """One each for the time, either serial, the locator and a similar call; two for the very call."""
    one: Line
    other: Line


def pair(stations: Stations, rules: Crosscheck) -> None:
    """Sets `partner` on the lines of one band, and `faults` on its stations."""
    trusted = {call: station for call, station in stations.items() if station.entrant.trusted}
    _pair_among(trusted, list(trusted.values()), rules)
    if untrusted := [station for station in stations.values() if not station.entrant.trusted]:
        # These come second, so that they change nothing between the trusted logs.
        _pair_among(stations, untrusted, rules)


def _pair_among(stations: Stations, newcomers: list[Station], rules: Crosscheck) -> None:
    _settle_the_flawless(stations, rules)
    claims = {call: _claims_of(station, stations) for call, station in stations.items()}
    linked = _link([*_same_calls(claims, rules), *_miscopied_calls(claims, stations, rules)])
    faults.find(newcomers, rules)
    if _unlink_unrelated(linked, rules):
        faults.find(newcomers, rules)
    # Now that the faulty logs are known, more of their lines can be traced.
    _link(list(_miscopied_calls(claims, stations, rules)))
    _link(list(_both_calls_miscopied(stations, rules)))
    _share_lines(claims, rules)


def _claims_of(station: Station, stations: Stations) -> dict[str, list[Line]]:
    named: dict[str, list[Line]] = {}
    for line in station.lines:
        if not line.flawless and line.worked in stations and line.worked != station.call:
            lines = named.setdefault(line.worked, [])
            if len(lines) < MOST_REPEATS:
                lines.append(line)
    return named


def _mutual(claims: Claims) -> Iterator[tuple[list[Line], list[Line]]]:
    """The lines of each two stations that name each other."""
    for call, named in claims.items():
        for worked, lines in named.items():
            if call < worked and (answers := claims[worked].get(call)):
                yield lines, answers


def _settle_the_flawless(stations: Stations, rules: Crosscheck) -> None:
    """Pairs nearly every QSO: one line on each side, and no difference.

    A line is handed on to the station that it names, to wait for that station's turn. In a large
    contest that is much quicker than looking into a different log for each line.
    """
    waiting: dict[str, list[Line]] = {call: [] for call in stations}
    for call, station in stations.items():
        answers = {line.station.call: line for line in waiting.pop(call)}
        for worked, one in _only_lines(station).items():
            if one is None or one.partner:
                continue
            if (other := answers.get(worked)) is None:
                if worked in waiting:
                    waiting[worked].append(one)
            elif agree_to_the_letter(one, other) and _in_time(one, other, rules):
                one.partner, other.partner = other, one
                one.flawless = other.flawless = True


def _only_lines(station: Station) -> dict[str, Line | None]:
    """By the station worked: its line, or None if it has several."""
    only: dict[str, Line | None] = {}
    for line in station.lines:
        only[line.worked] = None if line.worked in only else line
    return only


def _in_time(one: Line, other: Line, rules: Crosscheck) -> bool:
    return minutes_apart(one, other) <= rules.time_tolerance_minutes


def _in_time_or_excused(one: Line, other: Line, rules: Crosscheck) -> bool:
    faulty_clock = Field.CLOCK in one.station.faults or Field.CLOCK in other.station.faults
    return faulty_clock or _in_time(one, other, rules)


def _same_calls(claims: Claims, rules: Crosscheck) -> Iterator[Candidate]:
    for lines, answers in _mutual(claims):
        for one, other in product(lines, answers):
            if one.partner is other.partner is None:
                support = _in_time(one, other, rules) + serials_agreeing(one, other)
                located = copied_locator(one, other) and copied_locator(other, one)
                yield Candidate(2 + support + located if support else 0, one, other)


def _unlink_unrelated(linked: list[Candidate], rules: Crosscheck) -> bool:
    """Lines that share only their calls are two different QSOs, unless a faulty clock parts them."""
    unrelated = [c for c in linked if not c.evidence and not _in_time_or_excused(c.one, c.other, rules)]
    for _, one, other in unrelated:
        one.partner = other.partner = None
    return bool(unrelated)


def _miscopied_calls(claims: Claims, stations: Stations, rules: Crosscheck) -> Iterator[Candidate]:
    """Looks for each unanswered claim, under another call, in the log of the station that it names."""
    unanswered: dict[str, list[Line]] = {}
    for named in claims.values():
        for worked, lines in named.items():
            for line in lines:
                if line.partner is None:
                    unanswered.setdefault(worked, []).append(line)
    for call, claimed in unanswered.items():
        spare = [line for line in stations[call].lines if line.partner is None]
        for claim in claimed:
            for line in islice(_possible_answers(claim, spare, rules), MOST_REPEATS):
                if (agreements := _agreements(line, claim, rules)) >= _AGREEMENTS_NEEDED:
                    yield Candidate(1 + agreements, line, claim)


def _possible_answers(claim: Line, spare: list[Line], rules: Crosscheck) -> Iterator[Line]:
    """Three agreements of four cannot be had unless the claimant's locator or received serial is one."""
    station = claim.station
    for line in spare:
        resembles = line.sent == claim.received or line.qso.locator == station.locator
        if resembles and line.worked != station.call and _in_time_or_excused(line, claim, rules):
            yield line


def _agreements(line: Line, claim: Line, rules: Crosscheck) -> int:
    """Of each serial, the locator and a similar call, how many say that `line` means the claimant.

    A log whose sent serials are faulty or missing must not cost the claimant the QSO: there a similar
    call stands in for that serial.
    """
    similar = edits.within(line.worked, claim.station.call, rules.call_edits)
    no_serial = not line.sent or Field.SERIALS in line.station.faults
    sent = copied_serial(claim, line) or (similar and no_serial)
    return sent + copied_serial(line, claim) + copied_locator(line, claim) + similar


def _both_calls_miscopied(stations: Stations, rules: Crosscheck) -> Iterator[Candidate]:
    """Neither line names the other's station, so all else must agree: both serials and both locators."""
    seen: dict[tuple[str, str, str, str], Line] = {}
    for station in stations.values():
        for line in station.lines:
            if line.partner is None and line.sent and line.received and station.locator:
                other = seen.get((line.qso.locator, line.received, station.locator, line.sent))
                if other and other.station is not station and _mean_each_other(line, other, rules):
                    yield Candidate(1, line, other)
                seen[station.locator, line.sent, line.qso.locator, line.received] = line


def _mean_each_other(one: Line, other: Line, rules: Crosscheck) -> bool:
    return (
        _in_time_or_excused(one, other, rules)
        and edits.within(one.worked, other.station.call, rules.call_edits)
        and edits.within(other.worked, one.station.call, rules.call_edits)
    )


def _link(candidates: list[Candidate]) -> list[Candidate]:
    linked = []
    for candidate in sorted(candidates, key=_precedence):
        _, one, other = candidate
        if one.partner is other.partner is None:
            one.partner, other.partner = other, one
            linked.append(candidate)
    return linked


def _precedence(candidate: Candidate) -> tuple[int, bool, int, int, str, int, str, int]:
    """On equal evidence: the calls as logged, then the nearer times, then lines that can score."""
    evidence, one, other = candidate
    return (
        -evidence,
        one.worked != other.station.call,
        minutes_apart(one, other),
        (one.fault is not None) + (other.fault is not None),
        one.station.call,
        one.position,
        other.station.call,
        other.position,
    )


def _share_lines(claims: Claims, rules: Crosscheck) -> None:
    """A QSO logged twice on one side and once on the other: the one line bears out either of the two.

    A station scores once, so this gives nothing twice. It saves the entrant who marked as a duplicate
    the very line that was paired.
    """
    for lines, answers in _mutual(claims):
        if len(lines) > 1 or len(answers) > 1:
            for line, answer in (*product(lines, answers), *product(answers, lines)):
                elsewhere = answer.partner is not None and answer.partner.station is not line.station
                if not elsewhere and _is_wanting(line, rules) and _bears_out(answer, line, rules):
                    line.partner = answer


def _is_wanting(line: Line, rules: Crosscheck) -> bool:
    partner = line.partner
    return partner is None or (partner.station.call == line.worked and not _bears_out(partner, line, rules))


def _bears_out(answer: Line, line: Line, rules: Crosscheck) -> bool:
    no_serial = not answer.sent or Field.SERIALS in answer.station.faults
    in_time = _in_time(line, answer, rules)
    if copied_serial(line, answer):
        return in_time or Field.CLOCK in answer.station.faults
    return in_time and no_serial
