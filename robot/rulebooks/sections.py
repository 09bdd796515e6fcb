"""Loads the table of sections: the packaged one, extended by `rulebooks/sections.csv` in the home."""

import csv
import re
from collections.abc import Iterable
from dataclasses import astuple
from functools import cache
from pathlib import Path

from robot.rulebooks import books
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.config import ConfigError
from rules.radio import call
from rules.sections import Section, Sections

HEADER = ("asc", "code", "name", "club_call")
_say = Catalogue("common/sections")


class _Unfit(Refused, ValueError):
    """A section's details cannot be right."""


def load(home: Path | None = None) -> Sections:
    """Reads the packaged sections and the installation's own. Raises ConfigError."""
    return Sections([*_packaged(), *(_own(home) if home else ())])


def with_own(path: Path, data: bytes) -> Sections:
    """Extends the packaged table by one version of the installation's file. Raises ConfigError."""
    return Sections([*_packaged(), *_parsed(path, data)])


def add(home: Path, section: Section) -> Path:
    """Adds a section to the installation's file, or corrects the one with its ASC. Raises ValueError."""
    from robot.publish import workbook

    own = [*(each for each in _own(home) if each.asc != section.asc), section]
    _refuse_clash(section, Sections([*_packaged(), *own]))
    path = _own_path(home)
    path.parent.mkdir(exist_ok=True)
    draft = path.with_name(f".{path.name}")
    draft.write_bytes(workbook.csv_file(HEADER, map(astuple, own)))
    return draft.replace(path)


def checked(asc: str, code: str, name: str, club_call: str) -> Section:
    """Makes a section of four cells, where Excel's `1` is the code 0001. Raises ValueError."""
    asc, code, club_call = asc.strip().upper(), code.strip().lstrip("'"), call.normalise(club_call)
    if not _is_asc(asc):
        raise _Unfit(_say("bad-asc", asc=asc))
    if not (digits := re.fullmatch(r"([0-9]{1,4})(?:[.,]0+)?", code)):
        raise _Unfit(_say("bad-code", code=code))
    if not name.strip():
        raise _Unfit(_say("no-name"))
    if club_call and not call.is_valid(club_call):
        raise _Unfit(_say("bad-club-call", call=club_call))
    return Section(asc, digits[1].zfill(4), " ".join(name.split()), club_call)


def _is_asc(text: str) -> bool:
    return bool(re.fullmatch("[A-Za-z][0-9]{2}", text))


@cache
def _packaged() -> tuple[Section, ...]:
    rows = csv.reader((books.PACKAGED / "sections.csv").read_text("utf-8").splitlines()[1:])
    return tuple(Section(*row) for row in rows)


def _own_path(home: Path) -> Path:
    return home / "rulebooks" / "sections.csv"


def _own(home: Path) -> list[Section]:
    path = _own_path(home)
    return _parsed(path, books.bytes_of(path) if path.exists() else b"")


def _parsed(path: Path, data: bytes) -> list[Section]:
    if not data.strip():
        return []
    by_row = {}
    row = 0
    try:
        for row, cells in _rows(path, data):
            by_row[row] = checked(*cells)
        merged = list(Sections([*_packaged(), *by_row.values()]))
        for row, section in by_row.items():  # noqa: B007
            if section not in merged:
                raise ValueError(f"{section.asc} is in a later row too, so delete one of them")
            _refuse_clash(section, merged)
    except ValueError as error:
        raise ConfigError(f"{path}, row {row}: {error}.") from None
    return list(by_row.values())


def _refuse_clash(section: Section, every: Iterable[Section]) -> None:
    for other in every:
        if other.asc != section.asc and other.code == section.code:
            raise _Unfit(_say("code-taken", other=other))
        if other.asc != section.asc and section.club_call and other.club_call == section.club_call:
            raise _Unfit(_say("club-call-taken", other=other))


def _rows(path: Path, data: bytes) -> list[tuple[int, list[str]]]:
    """Gives each row's number and its cells in the order of HEADER, however a spreadsheet has saved them."""
    from robot.readers import table
    from robot.readers.errors import Unreadable

    columns = [
        table.Column("asc", "asc, codice asc", table.Kind("asc", str, _is_asc)),
        table.Column("code", "code, codice, numero, codice sezione"),
        table.Column("name", "name, nome, sezione, section"),
        table.Column("club_call", "club call, call, nominativo, iq"),
    ]
    advice = f"Save it as CSV, with the headings {','.join(HEADER)} above the sections."
    try:
        document = table.read(data)
        tables = table.find_tables(document, columns[:3], columns[3:])
    except (Unreadable, OSError):
        raise ConfigError(f"{path} cannot be read. {advice}") from None
    if any(found.missing for found in tables) or not tables:
        raise ConfigError(f"{path} lacks a heading. {advice}")
    return [(row.line, [row[column] for column in columns]) for found in tables for row in found.rows]
