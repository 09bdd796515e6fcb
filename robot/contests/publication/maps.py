"""The maps of a contest's editions. One is slow to draw, so it stays with the first edition that has it."""

from collections.abc import Sequence
from functools import cached_property

from robot.contests.adjudication import reports
from robot.contests.publication import edition, paths
from robot.contests.publication.edition import PublicLog
from robot.core.context import Robot
from robot.core.pages import Site
from robot.publish.tree import LIVE
from rules.trofei import swl
from rules.trofei.crosscheck.report import Row
from rules.trofei.points import QsoVerdict
from rules.trofei.rankings.model import Result
from storage.publications import Edition

_Picture = tuple[str, str, str, tuple[Row, ...], tuple[int, ...]]
"""All that a map depends on: call, band, locator, QSOs, and which of them are in doubt."""


class Maps:
    def __init__(self, robot: Robot, editions: Sequence[Edition]) -> None:
        self._robot, self._editions = robot, editions

    def path(self, result: Result, log: PublicLog) -> str:
        return self._path(_picture(result, log))

    def write(self, site: Site, published: Edition) -> None:
        """Draws the maps that are new in this edition."""
        for picture, home in self._homes.items():
            if home == published:
                site.file(self._path(picture), self._draw(picture))

    def png(self, call: str, band: str) -> bytes:
        """Gives a map of the latest edition: the site's own, unless the site could not be written."""
        picture = self._latest[call, band]
        try:
            return (self._robot.home / LIVE / self._path(picture)).read_bytes()
        except OSError:
            return self._draw(picture)

    def _draw(self, picture: _Picture) -> bytes:
        return reports.draw_map(self._robot, *picture[:4], doubted=picture[4])

    @cached_property
    def _homes(self) -> dict[_Picture, Edition]:
        return {picture: each for each in reversed(self._editions) for picture in self._pictures(each)}

    @cached_property
    def _latest(self) -> dict[reports.Slot, _Picture]:
        return {picture[:2]: picture for picture in self._pictures(self._editions[-1])}

    def _pictures(self, published: Edition) -> list[_Picture]:
        return [_picture(*entrant) for entrant in edition.entrants(self._robot, published)]

    def _path(self, picture: _Picture) -> str:
        return f"{paths.maps_folder(self._homes[picture])}/{paths.log_name(*picture[:2])}.png"


def _picture(result: Result, log: PublicLog) -> _Picture:
    rows = log.report.rows or tuple(map(_as_row, log.hearings))
    return log.call, log.band, result.locator, rows, log.report.doubted or ()


def _as_row(hearing: swl.Hearing) -> Row:
    verdict = QsoVerdict.CONFIRMED if hearing.verdict in swl.SCORING else QsoVerdict.VOIDED
    return Row(hearing.line, hearing.time, hearing.call, hearing.locator, verdict, hearing.points)
