"""ScarponRadio on the site: a page of rankings for each season, and a page for each team."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from robot.core.context import Robot
from robot.scarpon import forms, gallery, seasons
from robot.wording.templates import LANGUAGES
from rules.scarpon import standings
from rules.scarpon.teams import Team
from rules.scarpon.verdicts import OutingVerdict
from storage import files, scarpon

if TYPE_CHECKING:
    from robot.core.pages import Site


def write(robot: Robot, site: Site) -> None:
    years = scarpon.years(robot.db)
    address = robot.settings.address_of(seasons.DESK)
    for year in years:
        book = seasons.book(robot, year)
        is_over = robot.now() > book.season.closes(year)
        stamp = f"{scarpon.stamp(robot.db, year)} {book} {years} {is_over} {address}"
        site.keep(f"scarpon/{year}", stamp, partial(_season, robot, site, year, years, is_over))
    if years:
        site.link(f"scarpon/{years[-1]}/index.html", "scarpon", "scarpon")


def _season(robot: Robot, site: Site, year: int, years: list[int], is_over: bool) -> None:
    records = seasons.records(robot, year)
    rows = standings.standings(records)
    blanks = {language: forms.blank(language) for language in LANGUAGES}
    for form in (form for of_language in blanks.values() for form in of_language):
        site.file(f"scarpon/{year}/{form.name}", form.data)
    shared = {"year": year, "book": seasons.book(robot, year), "folder": f"scarpon/{year}"}
    values = {
        "records": records,
        "rows": rows,
        "rankings": standings.RANKINGS,
        "years": years,
        "is_over": is_over,
    }
    contact = {"forms": blanks, "address": robot.settings.address_of(seasons.DESK)}
    site.page(f"scarpon/{year}/index.html", "scarpon/season", shared | values | contact)
    for record in records:
        folder = f"scarpon/{year}/teams/{record.team.id}"
        complete = (verdict for verdict in record.verdicts if not verdict.gaps)
        outings = [(one, _pictures(robot, site, folder, record.team, one)) for one in complete]
        places = [row for row in rows if row.team == record.team.id]
        team = {"record": record, "places": places, "outings": outings}
        site.page(f"{folder}/index.html", "scarpon/team", shared | team)


def _pictures(
    robot: Robot, site: Site, folder: str, team: Team, verdict: OutingVerdict
) -> dict[str, list[str]]:
    """Writes an outing's pictures, and returns their paths by kind.

    They go under numbers, since a file's own name may tell too much.
    """
    paths: dict[str, list[str]] = {"pdf": [], "jpg": []}
    for picture in gallery.public(robot, team, verdict):
        path = f"{folder}/{verdict.number}-{picture.id}.{picture.kind}"
        site.file(path, files.get(robot.db, picture.clean or 0))
        paths[picture.kind].append(path)
    return paths
