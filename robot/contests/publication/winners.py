"""§19: who has won what in the latest edition, and how to reach them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from robot.contests.intake import entries, imported_addresses
from robot.contests.listeners import entries as swl_entries
from robot.contests.publication import edition, roll
from robot.contests.publication.edition import Summary
from robot.core import admission, languages
from robot.core.context import Robot
from rules.findings import Finding
from rules.radio import call
from rules.scope import Scope
from rules.trofei import swl
from rules.trofei.entries import Entry
from rules.trofei.intake import Status
from rules.trofei.rankings import prizes, sections
from rules.trofei.rankings.model import Kind, Result, Roll
from rules.trofei.rankings.prizes import Prize
from storage import publications


@dataclass(frozen=True)
class Winner:
    name: str
    """A base call, a listener's identifier, or a section's four digits."""
    is_section: bool
    prizes: tuple[Prize, ...]
    address: str
    """Empty if unknown. A section's is that of its IQ call's log."""
    section: str
    """Four digits, or empty."""
    language: str


@dataclass(frozen=True)
class Winners:
    asked: list[Winner]
    non_members: list[Winner]
    """Ranked where there is a prize, and without it (§1)."""
    roll_loaded: bool


def winners(robot: Robot, scope: str) -> Winners:
    """Lists the winners of prizes, by today's roll. Nobody has won what is not published."""
    return _winners(robot, scope, diplomas=False)


def diploma_winners(robot: Robot, scope: str) -> Winners:
    return _winners(robot, scope, diplomas=True)


def about_the_roll(robot: Robot, scope: str) -> Finding | None:
    """Says that no roll is loaded, or whom it leaves without a prize or a diploma."""
    found = winners(robot, scope)
    if not found.roll_loaded:
        return Finding("no-roll", values={"scope": scope, "year": str(Scope.of(scope).whole_season)})
    calls = sorted({each.name for each in (*found.non_members, *diploma_winners(robot, scope).non_members)})
    return Finding("non-members", values={"scope": scope, "calls": calls}) if calls else None


def _winners(robot: Robot, scope: str, *, diplomas: bool) -> Winners:
    year = Scope.of(scope).season
    members, book = roll.of_year(robot, year), robot.calendar.book(year)
    latest = publications.latest(robot.db, scope)
    if latest is None:
        return Winners([], [], members.sections is not None)
    summary = edition.summary(robot, latest)
    if diplomas:
        won = [] if summary.is_season else prizes.diplomas(summary.rankings, book, members)
    else:
        won = prizes.prizes(summary.rankings, book, members, season=summary.is_season)
    directory = _Directory(robot, summary, members)
    return Winners(
        directory.winners(prize for prize in won if not prize.withheld),
        directory.winners(prize for prize in won if prize.withheld),
        members.sections is not None,
    )


class _Directory:
    """The entries and results of a contest, or of a season's contests with the newest first."""

    def __init__(self, robot: Robot, summary: Summary, members: Roll) -> None:
        self._robot, self._members = robot, members
        self._entries: list[Entry] = []
        self._results: list[Result] = list(summary.outcome.results)
        for name in reversed(summary.contests or (summary.scope,)):
            if contest := robot.calendar.contest(name):
                found = (*entries.of_contest(robot, contest), *swl_entries.of_contest(robot, contest))
                self._entries += (e for e in found if e.status != Status.HELD and not e.check_only)
            if summary.is_season and (latest := publications.latest(robot.db, name)):
                self._results += edition.summary(robot, latest).outcome.results

    def winners(self, won: Iterable[Prize]) -> list[Winner]:
        by_name: dict[str, list[Prize]] = defaultdict(list)
        for prize in won:
            by_name[call.base(prize.name)].append(prize)
        return [self._winner(name, tuple(its)) for name, its in sorted(by_name.items())]

    def _winner(self, name: str, won: tuple[Prize, ...]) -> Winner:
        if won[0].kind == Kind.SECTIONS:
            return Winner(name, True, won, self._address(self._club_calls(name), won[0]), name, "it")
        address = self._address([name], won[0])
        return Winner(name, False, won, address, self._section(name), languages.of_call(name))

    def _club_calls(self, code: str) -> list[str]:
        known = self._robot.sections
        section = known.find(code)
        if section is None:
            return []
        claiming = (result.station for result in self._results if result.section == code)
        return [
            section.club_call,
            *(each for each in claiming if sections.is_club_call(each, section, known)),
        ]

    def _address(self, stations: Sequence[str], prize: Prize) -> str:
        """Picks the address on file that sent the winning log; never a late log's unknown sender."""
        own = [entry for entry in self._entries if entry.station in stations and entry.submission.vouched]
        winning = prize.band, prize.kind == Kind.SWL
        for entry in sorted(own, key=lambda entry: (entry.band, entry.category == swl.CATEGORY) != winning):
            desk = swl_entries if entry.category == swl.CATEGORY else entries
            on_file = admission.addresses(self._robot, desk.owner_of(entry.submission))
            if on_file:
                address = imported_addresses.address_of(self._robot, entry.submission)
                return address if address in on_file else on_file[0]
        return ""

    def _section(self, station: str) -> str:
        """Finds a station's section. The roll knows better than PClub."""
        in_roll = sorted((self._members.sections or {}).get(station, ()))
        claimed = [result.section for result in self._results if result.station == station and result.section]
        return next((code for code in claimed if code in in_roll), next(iter(in_roll or claimed), ""))
