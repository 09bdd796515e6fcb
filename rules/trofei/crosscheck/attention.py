"""The list for the manager's eye. Nothing on it carries an automatic penalty.

Each finding's values have the `call` and `band` of the log that it is about.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from rules.findings import Finding
from rules.radio import call
from rules.radio.log import Log, Qso
from rules.trofei.book import Crosscheck
from rules.trofei.crosscheck import edits, misfiled, operators
from rules.trofei.crosscheck.model import CheckedLog, CheckedQso
from rules.trofei.crosscheck.report import fault_finding
from rules.trofei.points import SCORING, QsoVerdict

Logs = Sequence[CheckedLog]


def for_the_manager(logs: Logs, rules: Crosscheck) -> list[Finding]:
    """`logs` is as `crosscheck` gives it. The findings come kind by kind, those on whole logs first."""
    bands = [list(group) for _, group in groupby(logs, key=lambda checked: checked.log.band)]
    found = [*_faulty_logs(logs), *operators.conflicts([checked.entrant for checked in logs])]
    found += [*(each.unusable for each in logs if each.unusable), *misfiled.wrong_bands(logs, rules)]
    for check in (_logs_lacking_qsos, _many_uniques, _odd_locators):
        for on_band in bands:
            found += check(on_band, rules)
    return [*found, *_not_calls(logs), *_uniques_near_a_call(logs), *_unconfirmed_by_a_log(logs)]


def doubted(checked: CheckedLog, about_it: Sequence[Finding]) -> list[int]:
    """Gives the positions of a log's scoring QSOs on which its findings cast doubt.

    A faulty locator does so on every distance, and too many uniques on each of them. A QSO that the manager
    has reinstated is beyond doubt.
    """
    codes = {finding.code for finding in about_it}
    named = {(finding.line, finding.values["worked"]) for finding in about_it if finding.line is not None}
    return [
        position
        for position, each in enumerate(checked.qsos if about_it else ())
        if each.verdict in SCORING
        and each.verdict is not QsoVerdict.REINSTATED
        and (
            (each.qso.line, each.qso.call) in named
            or "faulty-locator" in codes
            or ("many-uniques" in codes and each.verdict is QsoVerdict.UNIQUE)
        )
    ]


def _about(code: str, log: Log, qso: Qso | None = None, **values: Any) -> Finding:
    values = {"call": log.call, "band": log.band, **values}
    return (
        Finding(code, qso.line, {**values, "worked": qso.call}, qso.text)
        if qso
        else Finding(code, None, values)
    )


def _with_verdict(logs: Logs, *verdicts: QsoVerdict) -> Iterator[tuple[Log, CheckedQso]]:
    return ((checked.log, each) for checked in logs for each in checked.qsos if each.verdict in verdicts)


def _faulty_logs(logs: Logs) -> Iterator[Finding]:
    for checked in logs:
        for finding in map(fault_finding, checked.faults):
            yield _about(finding.code, checked.log, **finding.values)


def _logs_lacking_qsos(logs: Logs, rules: Crosscheck) -> Iterator[Finding]:
    claimed: Counter[str] = Counter()
    missing: Counter[str] = Counter()
    for checked in logs:
        for each in checked.qsos:
            if each.partner and each.verdict is not QsoVerdict.DUPE:
                claimed[each.partner.log.call] += 1
                missing[each.partner.log.call] += each.partner_qso is None
    for checked in logs:
        lacks, claims = missing[checked.log.call], claimed[checked.log.call]
        if lacks >= rules.missing_minimum and lacks > rules.missing_share * claims:
            yield _about("lacks-qsos", checked.log, missing=lacks, claimed=claims)


def _many_uniques(logs: Logs, rules: Crosscheck) -> Iterator[Finding]:
    """§13, last paragraph. What is unusual depends on the share of uniques in the band's other logs."""
    uniques = Counter(log.call for log, _ in _with_verdict(logs, QsoVerdict.UNIQUE))
    all_uniques, all_qsos = uniques.total(), sum(len(checked.qsos) for checked in logs)
    for checked in logs:
        own, qsos = uniques[checked.log.call], len(checked.qsos)
        if own >= rules.uniques_minimum:
            usual = (all_uniques - own) / max(all_qsos - qsos, 1)
            if own / qsos > rules.uniques_factor * usual:
                yield _about("many-uniques", checked.log, uniques=own, qsos=qsos, usual=round(100 * usual))


def _odd_locators(logs: Logs, rules: Crosscheck) -> Iterator[Finding]:
    """A station scores once in a log, so each of these QSOs is one log's word."""
    unchecked = list(_with_verdict(logs, QsoVerdict.UNCHECKED))
    witnesses: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for _, each in unchecked:
        witnesses[call.base(each.qso.call)][each.qso.locator] += 1
    for log, each in unchecked:
        votes = witnesses[call.base(each.qso.call)]
        if len(votes) > 1:
            usual, count = next(vote for vote in votes.most_common(2) if vote[0] != each.qso.locator)
            if count >= max(rules.locator_witnesses, votes[each.qso.locator]):
                yield _about("odd-locator", log, each.qso, logged=each.qso.locator, usual=usual, logs=count)


def _not_calls(logs: Logs) -> Iterator[Finding]:
    """§13: surely miscopied, but no log says whose call it was."""
    for log, each in _with_verdict(logs, QsoVerdict.UNCHECKED, QsoVerdict.UNIQUE):
        if not call.is_valid(each.qso.call):
            yield _about("not-a-call", log, each.qso)


def _uniques_near_a_call(logs: Logs) -> Iterator[Finding]:
    logs_with = Counter(
        station for checked in logs for station in {call.base(each.qso.call) for each in checked.scoring}
    )
    by_shape = defaultdict(list)
    for station in logs_with:
        for shape in edits.shortened(station):
            by_shape[shape].append(station)
    for checked in logs:
        own = {call.base(each.qso.call) for each in checked.scoring}
        for log, each in _with_verdict([checked], QsoVerdict.UNIQUE):
            unique = call.base(each.qso.call)
            near = {station for shape in edits.shortened(unique) for station in by_shape[shape]}
            others = {s: logs_with[s] - (s in own) for s in sorted(near) if edits.within(unique, s, 1)}
            likely = max(others, key=others.__getitem__)
            if others[likely]:
                yield _about("unique-near-call", log, each.qso, similar=likely, logs=others[likely])


def _unconfirmed_by_a_log(logs: Logs) -> Iterator[Finding]:
    """QSOs that score only because the partner's log is a control log, unproven, or not admitted."""
    for log, each in _with_verdict(logs, QsoVerdict.UNCHECKED, QsoVerdict.UNIQUE):
        if each.partner:
            code = "doubted-by-unadmitted-log"
            if each.partner.trusted or each.partner.unproven:
                code = "doubted-by-unproven-log" if each.is_spared else "not-in-control-log"
            yield _about(code, log, each.qso, partner=each.partner.log.call)
