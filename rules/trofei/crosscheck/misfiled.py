"""Logs that are not what their header says: of another period, or of another band."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import timedelta

from rules.findings import Finding
from rules.radio import band, call
from rules.radio.log import Log, Qso
from rules.trofei.book import Crosscheck
from rules.trofei.calendar import Contest
from rules.trofei.crosscheck.model import CheckedLog

_NEAR = timedelta(days=1)


def other_period(log: Log, contest: Contest) -> Finding | None:
    """Says why a log is unusable if it has dated QSOs, and none within a day of the period."""
    first, last = contest.start - _NEAR, contest.end + _NEAR
    if any(qso.time and first <= qso.time < last for qso in log.qsos):
        return None
    earliest = min((qso.time for qso in log.qsos if qso.time), default=None)
    if earliest is None:
        return None
    return Finding("other-period", values={"call": log.call, "band": log.band, "day": str(earliest.date())})


def wrong_bands(checked: Sequence[CheckedLog], rules: Crosscheck) -> list[Finding]:
    """Finds the logs that no log of their band bears out, and whose QSOs are in the logs of another.

    One that shares its band is set only against logs that are borne out: else the mistake may be theirs.
    """
    usable = [each for each in checked if not each.unusable]
    on_band = Counter(each.log.band for each in usable)
    alone = [each.log for each in usable if on_band[each.log.band] == 1]
    unpaired = [each.log for each in usable if on_band[each.log.band] > 1 and not _is_borne_out(each)]
    borne_out = list(filter(_is_borne_out, usable))
    return _likely_bands(alone, usable, rules) + _likely_bands(unpaired, borne_out, rules)


def of_left_out(logs: Iterable[Log], checked: Sequence[CheckedLog], contest: Contest) -> list[Finding]:
    """Finds the likely band of logs that were not cross-checked, as the contest lacks theirs."""
    return _likely_bands(list(logs), checked, contest.book.crosscheck)


def _is_borne_out(checked: CheckedLog) -> bool:
    return any(each.partner_qso for each in checked.qsos)


def _likely_bands(alone: Sequence[Log], checked: Sequence[CheckedLog], rules: Crosscheck) -> list[Finding]:
    """Names a band if the QSOs agree with over half of those of its logs that the station worked."""
    if not alone:
        return []
    stations = {call.base(log.call) for log in alone}
    entered: defaultdict[str, set[str]] = defaultdict(set)
    unanswered: defaultdict[tuple[str, str], list[tuple[str, Qso]]] = defaultdict(list)
    for other in checked:
        if other.log.band and not other.unusable:
            owner = call.base(other.log.call)
            entered[other.log.band].add(owner)
            for each in other.qsos:
                if each.partner_qso is None and (worked := call.base(each.qso.call)) in stations:
                    unanswered[owner, worked].append((other.log.band, each.qso))
    found = []
    for log in alone:
        station, worked_by_it = call.base(log.call), [call.base(qso.call) for qso in log.qsos]
        matches: Counter[str] = Counter()
        for qso, worked in zip(log.qsos, worked_by_it, strict=True):
            theirs = unanswered.get((worked, station), ())
            matches.update({name for name, other in theirs if name != log.band and _agree(qso, other, rules)})
        likely = max(sorted(matches, key=band.order), key=matches.__getitem__, default=None)
        if likely and 2 * matches[likely] > len(entered[likely].intersection(worked_by_it)):
            values = {"call": log.call, "band": log.band, "likely": likely, "matches": matches[likely]}
            found.append(Finding("wrong-band", values=values))
    return found


def _agree(one: Qso, other: Qso, rules: Crosscheck) -> bool:
    """Says whether two lines are one QSO: their times agree, and so do both serials."""
    if not (one.time and other.time):
        return False
    serials = (one.serial, other.sent_serial), (one.sent_serial, other.serial)
    in_time = abs(one.time - other.time) <= timedelta(minutes=rules.time_tolerance_minutes)
    return in_time and all(ours.lstrip("0") == theirs.lstrip("0") != "" for ours, theirs in serials)
