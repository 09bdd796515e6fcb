"""An edition's own folders on the site: a page for each entrant, the maps, and the downloads."""

from collections.abc import Sequence
from functools import cache, partial

from robot.context import Robot
from robot.desks.adjudication.reports import VERDICTS
from robot.desks.publication import downloads, edition, paths
from robot.desks.publication.edition import PublicLog, Summary
from robot.desks.publication.wording import Wording
from robot.outbound.templates import LANGUAGES
from robot.publish.site import Site
from rules.findings import Finding
from rules.radio import band
from rules.trofei import swl
from rules.trofei.crosscheck.report import Row
from rules.trofei.points import SCORING, Verdict
from rules.trofei.rankings.model import Place, Ranking, Result
from storage.publications import Edition

_Picture = tuple[str, str, str, tuple[Row, ...]]
"""All that a map depends on: call, band, locator and QSOs."""


def write(robot: Robot, site: Site, editions: Sequence[Edition]) -> None:
    """The editions of one scope. A map is slow to draw, so it stays with the first edition that has it."""

    @cache
    def first_drawn() -> dict[_Picture, Edition]:
        return {_picture(*entrant): each for each in reversed(editions) for entrant in _entrants(robot, each)}

    def draw_maps(each: Edition) -> None:
        for picture, home in first_drawn().items():
            if home == each:
                site.file(_map_path(home, picture), _map(robot, picture))

    def write_files(each: Edition) -> None:
        _write_files(robot, site, each, first_drawn())

    for each in editions:
        stamp = repr([(e.digest, e.published) for e in editions[: each.number]])
        site.keep(paths.edition_folder(each), stamp, partial(write_files, each))
        if len(each.scope) > len("YYYY"):
            site.keep(paths.maps_folder(each), stamp, partial(draw_maps, each), has_pages=False)


def shared_values(robot: Robot, summary: Summary) -> dict[str, object]:
    """What every page about an edition needs."""
    return {
        "summary": summary,
        "paths": paths,
        "wording": partial(Wording, robot),
        "columns": partial(downloads.columns, summary),
        "results": summary.results_by_place(),
    }


def _entrants(robot: Robot, published: Edition) -> list[tuple[Result, PublicLog]]:
    results = edition.summary(robot, published).results_by_place()
    return [(results[log.call, log.band], log) for log in edition.logs(robot, published)]


def _write_files(robot: Robot, site: Site, published: Edition, maps: dict[_Picture, Edition]) -> None:
    summary = edition.summary(robot, published)
    shared = {**shared_values(robot, summary), "edition": published, "scoring": SCORING}
    archived = {"classifiche.csv": downloads.csv_file(summary)}
    site.file(paths.download(published, "rankings.csv"), archived["classifiche.csv"])
    for language in LANGUAGES:
        site.file(paths.workbook(published, language), downloads.xlsx(robot, published, summary, language))
    for result, log in _entrants(robot, published):
        files = _files_of(robot, summary, result, log)
        for name, data in files.items():
            site.file(f"{paths.edition_folder(published)}/{name}", data)
        archived |= {name: data for name, data in files.items() if not name.startswith("errors/")}
        picture = _picture(result, log)
        values = {"result": result, "log": log, "files": list(files), "places": _places(summary, result)}
        values["map"] = _map_path(maps[picture], picture)
        site.page(paths.entrant(published, log.call, log.band), "trofei/entrant", {**shared, **values})
    if not summary.is_season:
        site.file(paths.download(published, "logs.zip"), downloads.archive(archived, published.published))


def _places(summary: Summary, result: Result) -> list[tuple[Ranking, Place]]:
    """Where this log is ranked, alone or in an Overall."""
    return [
        (ranking, place)
        for ranking in summary.rankings
        for place in ranking.places
        if (place.name, ranking.band) == (result.call, result.band)
        or (place.name == result.station and result.band in place.parts)
    ]


def _files_of(robot: Robot, summary: Summary, result: Result, log: PublicLog) -> dict[str, bytes]:
    """The log, and for a station its error file in Italian and in English."""
    name = paths.log_name(log.call, log.band)
    if result.listener:
        return {f"logs/{name}.csv": downloads.hearings_file(log)}
    return {
        f"logs/{name}.edi": log.edi.encode("utf-8"),
        f"errori/{name}.txt": downloads.error_file(robot, summary, result, log, "it"),
        f"errors/{name}.txt": downloads.error_file(robot, summary, result, log, "en"),
    }


def _picture(result: Result, log: PublicLog) -> _Picture:
    return log.call, log.band, result.locator, log.report.rows or tuple(map(_as_row, log.hearings))


def _as_row(hearing: swl.Hearing) -> Row:
    verdict = Verdict.CONFIRMED if hearing.verdict in swl.SCORING else Verdict.VOIDED
    return Row(hearing.line, hearing.time, hearing.call, hearing.locator, verdict, hearing.points)


def _map_path(home: Edition, picture: _Picture) -> str:
    return f"{paths.maps_folder(home)}/{paths.log_name(*picture[:2])}.png"


def _map(robot: Robot, picture: _Picture) -> bytes:
    """One for both languages."""
    from robot.publish import qso_map

    call, name, locator, rows = picture
    scoring, lost = (
        " / ".join(robot.templates.say(Finding(code), language, VERDICTS) for language in LANGUAGES)
        for code in ("map-scoring", "map-lost")
    )
    return qso_map.draw(
        locator, rows, qso_map.Legend(f"{call} · {locator} · {band.label(name)}", scoring, lost)
    )
