"""Operators who appear where the regulation does not let them (§1.1, §4, §4.1)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from rules.findings import Finding
from rules.radio import call
from rules.trofei.crosscheck.model import Entrant


def conflicts(entrants: Sequence[Entrant]) -> Iterator[Finding]:
    yield from _multi_and_single(entrants)
    logs_of = defaultdict(list)
    for entrant in entrants:
        for operator in _operators(entrant):
            logs_of[operator].append(entrant)
    for operator in sorted(logs_of):
        reported = set()
        for one, other in combinations(logs_of[operator], 2):
            one, other = sorted((one, other), key=lambda entrant: bool(entrant.multi))
            code = _conflict(one, other)
            if code and (code, one.log.call, other.log.call) not in reported:
                reported.add((code, one.log.call, other.log.call))
                values = {"call": one.log.call, "band": one.log.band, "operator": operator}
                yield Finding(code, None, values | {"other": other.log.call, "other_band": other.log.band})


def _multi_and_single(entrants: Sequence[Entrant]) -> Iterator[Finding]:
    """§4.1: a station is single-operator or multi-operator on all its bands."""
    singles = {call.base(each.log.call): each.log for each in reversed(entrants) if each.multi is False}
    for team in (each.log for each in entrants if each.multi):
        if single := singles.pop(call.base(team.call), None):
            values = {"call": team.call, "band": team.band, "other_band": single.band}
            yield Finding("multi-and-single", None, values)


def _operators(entrant: Entrant) -> set[str]:
    """A single operator may be named by the station's call alone."""
    named = entrant.operators if entrant.multi is not False else (*entrant.operators, entrant.log.call)
    return set(map(call.base, named))


def _conflict(one: Entrant, other: Entrant) -> str | None:
    if one.multi is False and other.multi and call.base(one.log.call) != call.base(other.log.call):
        return "team-member-also-single"
    if one.log.band == other.log.band:
        return "operator-in-two-logs"
    if one.multi is other.multi is False and one.log.call != other.log.call:
        return "single-with-two-calls"
    return None
