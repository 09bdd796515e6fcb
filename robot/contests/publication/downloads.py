"""The files of an edition: the rankings as xlsx and CSV, the error files, and the ZIP of §21.4."""

import io
import zipfile
from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

from robot.contests.adjudication.reports import VERDICTS
from robot.contests.publication.edition import PublicLog, Summary
from robot.contests.publication.wording import Wording
from robot.core import pages
from robot.core.context import Robot
from robot.publish import workbook
from robot.publish.workbook import Cell, Sheet
from rules.radio import band
from rules.trofei.crosscheck.report import Remark
from rules.trofei.rankings.model import Kind, Place, Ranking, Result
from storage.publications import Edition

_OF_ONE_LOG = (Kind.CATEGORY, Kind.AREA, Kind.SWL)
_DETAILS = (
    "locator", "claimed_qsos", "claimed_score", "qsos", "lost_percent",
    "odx_call", "odx_locator", "odx_km", "watts", "antenna",
)  # fmt: skip


def rows(summary: Summary) -> list[dict[str, Any]]:
    """Lists every place of every ranking. What does not apply to one is None."""
    results = summary.results_by_place()
    return [
        {
            "ranking": ranking.name,
            "rank": place.rank,
            "name": place.name,
            "score": place.score,
            "section_name": summary.sections.get(place.name),
            "qrp": place.qrp,
            **{key: getattr(results.get((place.name, ranking.band)), key, None) for key in _DETAILS},
            "parts": place.parts,
        }
        for ranking in summary.rankings
        for place in ranking.places
    ]


def csv_file(summary: Summary) -> bytes:
    header = ("ranking", "rank", "name", "score", "section_name", "qrp", *_DETAILS)
    flat = ({**row, "qrp": "QRP" if row["qrp"] else None} for row in rows(summary))
    return workbook.csv_file(header, ([row[key] for key in header] for row in flat))


def columns(summary: Summary, ranking: Ranking) -> list[str]:
    """Lists the contests or the bands of which a ranking's scores are made."""
    used = {part for place in ranking.places for part in place.parts}
    return sorted(used) if summary.is_season else sorted(used, key=band.order)


def xlsx(robot: Robot, edition: Edition, summary: Summary, language: str) -> bytes:
    """Writes a workbook with a sheet for each ranking."""
    words, wording = pages.words("trofei", language), Wording(robot, language)
    results = summary.results_by_place()
    sheets = []
    for ranking in summary.rankings:
        if ranking.kind in _OF_ONE_LOG and not summary.is_season:
            lines = [_log_cells(words, place, results[place.name, ranking.band]) for place in ranking.places]
        else:
            parts = columns(summary, ranking)
            lines = [_sum_cells(words, summary, place, parts) for place in ranking.places]
        title = [wording.title(summary, ranking), wording.event(summary), words.edition(edition).striptags()]
        sheets.append(Sheet(ranking.name, list(lines[0]), [list(line.values()) for line in lines], title))
    return workbook.xlsx(sheets)


def error_file(robot: Robot, summary: Summary, result: Result, log: PublicLog, language: str) -> bytes:
    """Writes a check report as plain text, marked as UTF-8 because a web server does not say so."""
    words = pages.words("trofei", language)
    lines = [
        f"{words.check_report}: {result.call}, {band.label(result.band)}",
        Wording(robot, language).event(summary),
        f"{words.status}: {words.statuses[result.status]}",
        f"{words.claimed_qsos}: {result.claimed_qsos}; {words.claimed_score}: {result.claimed_score}",
        f"{words.qsos}: {result.qsos}; {words.score}: {result.score}",
    ]
    report = log.report
    parts = (words.notes, report.notes), (words.lost_qsos, report.lost), (words.miscopied, report.miscopied)
    for heading, remarks in parts:
        if remarks:
            lines += ["", heading.upper()]
            lines += (line for remark in remarks for line in _remark(robot, remark, language))
    if report.uniques:
        lines += ["", words.uniques.upper(), " ".join(row.call for row in report.uniques)]
    return "".join(f"{line}\r\n" for line in lines).encode("utf-8-sig")


def hearings_file(log: PublicLog) -> bytes:
    header = ("line", "time", "call", "correspondent", "locator", "verdict", "points", "sheet")
    cells = (
        (
            h.line,
            h.time and f"{h.time:%Y-%m-%d %H:%M}",
            h.call,
            h.correspondent,
            h.locator,
            h.verdict,
            h.points,
            h.sheet,
        )
        for h in log.hearings
    )
    return workbook.csv_file(header, cells)


def archive(files: Mapping[str, bytes], made: datetime) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as packed:
        for name, data in sorted(files.items()):
            member = zipfile.ZipInfo(name, made.timetuple()[:6])
            member.external_attr = 0o644 << 16
            packed.writestr(member, data, zipfile.ZIP_DEFLATED)
    return output.getvalue()


def _remark(robot: Robot, remark: Remark, language: str) -> Iterator[str]:
    finding = remark.finding
    where = f"{pages.words('trofei', language).line} {finding.line}: " if finding.line else ""
    yield where + robot.templates.say(finding, language, VERDICTS)
    if finding.sent:
        yield f"    {finding.sent}"
    if remark.partner_line:
        yield f"    {remark.partner_line}  ({remark.partner})"


def _log_cells(words: Any, place: Place, result: Result) -> dict[str, Cell]:
    return {
        words.rank: place.rank,
        words.call: place.name,
        words.locator: result.locator,
        words.claimed_qsos: result.claimed_qsos,
        words.claimed_score: result.claimed_score,
        words.qsos: result.qsos,
        words.score: place.score,
        words.lost: result.lost_percent,
        words.odx: result.odx_call,
        f"{words.locator} {words.odx}": result.odx_locator,
        "km": result.odx_km,
        f"{words.power} (W)": result.watts,
        "QRP": "QRP" if place.qrp else None,
        words.antenna: result.antenna,
    }


def _sum_cells(words: Any, summary: Summary, place: Place, parts: list[str]) -> dict[str, Cell]:
    town = summary.sections.get(place.name)
    return {
        words.rank: place.rank,
        **({words.code: place.name, words.section: town} if town else {words.call: place.name}),
        **{part if summary.is_season else band.label(part): place.parts.get(part) for part in parts},
        words.score: place.score,
        **({"QRP": "QRP" if place.qrp else None} if summary.is_season and not town else {}),
    }
