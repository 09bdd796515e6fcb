"""An edition's own folders on the site: a page for each entrant, the maps, and the downloads."""

from collections.abc import Sequence
from functools import partial

from robot.contests.publication import downloads, edition, paths
from robot.contests.publication.edition import PublicLog, Summary
from robot.contests.publication.maps import Maps
from robot.contests.publication.wording import Wording
from robot.core.context import Robot
from robot.core.pages import Site
from robot.wording.templates import LANGUAGES
from rules.findings import Finding
from rules.scope import Scope
from rules.trofei.points import SCORING
from rules.trofei.rankings.model import Place, Ranking, Result
from storage.publications import Edition


def write(robot: Robot, site: Site, editions: Sequence[Edition]) -> None:
    """Writes the folders of one scope's editions."""
    maps = Maps(robot, editions)
    for each in editions:
        stamp = repr([(e.digest, e.published) for e in editions[: each.number]])
        site.keep(paths.edition_folder(each), stamp, partial(_write_files, robot, site, each, maps))
        if not Scope.of(each.scope).is_season:
            site.keep(paths.maps_folder(each), stamp, partial(maps.write, site, each), has_pages=False)


def shared_values(robot: Robot, summary: Summary) -> dict[str, object]:
    """Gives what every page about an edition needs."""
    return {
        "summary": summary,
        "paths": paths,
        "wording": partial(Wording, robot),
        "columns": partial(downloads.columns, summary),
        "results": summary.results_by_place(),
    }


def _write_files(robot: Robot, site: Site, published: Edition, maps: Maps) -> None:
    summary = edition.summary(robot, published)
    shared = {**shared_values(robot, summary), "edition": published, "scoring": SCORING, "finding": Finding}
    archived = {"classifiche.csv": downloads.csv_file(summary)}
    site.file(paths.download(published, "rankings.csv"), archived["classifiche.csv"])
    for language in LANGUAGES:
        site.file(paths.workbook(published, language), downloads.xlsx(robot, published, summary, language))
    for result, log in edition.entrants(robot, published):
        files = _files_of(robot, summary, result, log)
        for name, data in files.items():
            site.file(f"{paths.edition_folder(published)}/{name}", data)
        archived |= {name: data for name, data in files.items() if not name.startswith("errors/")}
        values = {"result": result, "log": log, "files": list(files), "places": _places(summary, result)}
        values["map"] = maps.path(result, log)
        site.page(paths.entrant(published, log.call, log.band), "trofei/entrant", {**shared, **values})
    if not summary.is_season:
        site.file(paths.download(published, "logs.zip"), downloads.archive(archived, published.published))


def _places(summary: Summary, result: Result) -> list[tuple[Ranking, Place]]:
    """Finds where this log is ranked, alone or in an Overall."""
    return [
        (ranking, place)
        for ranking in summary.rankings
        for place in ranking.places
        if (place.name, ranking.band) == (result.call, result.band)
        or (place.name == result.station and result.band in place.parts)
    ]


def _files_of(robot: Robot, summary: Summary, result: Result, log: PublicLog) -> dict[str, bytes]:
    """Writes the log, and for a station its error file in Italian and in English."""
    name = paths.log_name(log.call, log.band)
    if result.listener:
        return {f"logs/{name}.csv": downloads.hearings_file(log)}
    return {
        f"logs/{name}.edi": log.edi.encode("utf-8"),
        f"errori/{name}.txt": downloads.error_file(robot, summary, result, log, "it"),
        f"errors/{name}.txt": downloads.error_file(robot, summary, result, log, "en"),
    }
