"""The maps of a contest's editions. One is slow to draw, so it stays with the first edition that has it."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from msgspec import msgpack

from robot.context import Robot
from robot.desks.adjudication import reports
from robot.desks.publication import edition, paths
from robot.desks.publication.edition import PublicLog
from robot.publish.site import Site
from robot.publish.tree import LIVE
from rules.trofei import swl
from rules.trofei.crosscheck.report import Row
from rules.trofei.points import Verdict
from rules.trofei.rankings.model import Result
from storage.publications import Edition

_Picture = tuple[str, str, str, tuple[Row, ...]]
"""All that a map depends on: call, band, locator and QSOs. Those of a whole contest are kept encoded."""


class Maps:
    def __init__(self, robot: Robot, editions: Sequence[Edition]) -> None:
        self._robot, self._editions = robot, editions

    def path(self, result: Result, log: PublicLog) -> str:
        return _path(self._homes[_picture(result, log)], log.call, log.band)

    def write(self, site: Site, published: Edition) -> None:
        """Those that are new in this edition."""
        for picture, home in self._homes.items():
            if home == published:
                call, band, *_ = msgpack.decode(picture, type=_Picture)
                site.file(_path(home, call, band), self._draw(picture))

    def png(self, call: str, band: str) -> bytes:
        """Of the latest edition: the site's own, unless the site could not be written."""
        picture = self._latest[call, band]
        try:
            return (self._robot.home / LIVE / _path(self._homes[picture], call, band)).read_bytes()
        except OSError:
            return self._draw(picture)

    @cached_property
    def _homes(self) -> dict[bytes, Edition]:
        return {picture: each for each in reversed(self._editions) for _, picture in self._pictures(each)}

    @cached_property
    def _latest(self) -> dict[reports.Slot, bytes]:
        return dict(self._pictures(self._editions[-1]))

    def _pictures(self, published: Edition) -> Iterator[tuple[reports.Slot, bytes]]:
        for result, log in edition.entrants(self._robot, published):
            yield (log.call, log.band), _picture(result, log)

    def _draw(self, picture: bytes) -> bytes:
        return reports.draw_map(self._robot, *msgpack.decode(picture, type=_Picture))


def _path(home: Edition, call: str, band: str) -> str:
    return f"{paths.maps_folder(home)}/{paths.log_name(call, band)}.png"


def _picture(result: Result, log: PublicLog) -> bytes:
    rows = log.report.rows or tuple(map(_as_row, log.hearings))
    return msgpack.encode((log.call, log.band, result.locator, rows))


def _as_row(hearing: swl.Hearing) -> Row:
    verdict = Verdict.CONFIRMED if hearing.verdict in swl.SCORING else Verdict.VOIDED
    return Row(hearing.line, hearing.time, hearing.call, hearing.locator, verdict, hearing.points)
