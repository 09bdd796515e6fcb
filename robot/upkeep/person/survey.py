"""Where a person's data is. It reads every stored mail and file, and changes nothing."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import or_
from typing import NamedTuple

from robot.basics import limits
from robot.core.context import Robot
from robot.inbound.unpack import unpack
from robot.readers import text, trofei
from robot.readers.errors import Unreadable
from robot.readers.logs import read_logs
from robot.upkeep import mails
from robot.upkeep.person import details
from robot.upkeep.person.details import Details
from robot.upkeep.person.identity import Person, teams
from rules.radio import call
from rules.radio.log import Log
from storage import files, inbox, mail_search, notices, outbox, personal
from storage.personal import Keys


@dataclass
class Survey:
    person: Person
    keys: Keys
    own: Details
    """All that is known of them. It is taken out of their own logs and rows."""
    unique: Details
    """The part that is nobody else's. It is taken out everywhere."""
    alike: set[str]
    """The stations that have the rest too."""
    logs: set[int]
    """The files with a station's log that is theirs."""
    inbound: set[int] = field(default_factory=set)
    """Other people's mails that have their details; likewise the next two."""
    outbound: set[int] = field(default_factory=set)
    files: set[int] = field(default_factory=set)


class _Header(NamedTuple):
    call: str
    is_theirs: bool
    details: Details


class Surveyor:
    """It remembers what it has read, so that a second survey costs only what has come since."""

    def __init__(self, robot: Robot, person: Person) -> None:
        self._robot, self._person = robot, person
        self._mentions: dict[tuple[Details, str, int], bool] = {}
        self._logs: dict[int, list[_Header]] = {}
        self._entered: set[tuple[int, str]] = set()

    def is_theirs(self, file_id: int, log: Log) -> bool:
        stations = {call.base(log.call), details.responsible(log)}
        by_header = stations & self._person.stations or details.of_log(log).addresses & self._person.addresses
        return bool(by_header) or (file_id, log.call) in self._entered

    def _note_entered(self, keys: Keys) -> None:
        """Notes the logs that they entered.

        A log may lack their call, or have another that was amended since.
        """
        for row in personal.own_rows(self._robot.db, "submissions", keys):
            if row["station"] in keys.stations or not row["station"]:
                log = trofei.read(files.get(self._robot.db, row["file"]))[row["position"]]
                self._entered.add((row["file"], log.call))

    def own_data(self) -> Survey:
        """Surveys their own data, without searching other people's mails and files."""
        db, keys = self._robot.db, self._keys()
        self._note_entered(keys)
        for file_id in set(personal.station_logs(db)) - set(self._logs):
            self._logs[file_id] = [
                _Header(log.call, self.is_theirs(file_id, log), details.of_log(log))
                for log in _logs(files.get(db, file_id))
            ]
        headers = [header for found in self._logs.values() for header in found]
        own = reduce(or_, [*(h.details for h in headers if h.is_theirs), *self._stated(keys)], Details())
        own = replace(own, addresses=self._person.addresses)
        others = {(header.call, header.details) for header in headers if not header.is_theirs}
        others |= {(whose, details.of_name(name)) for whose, name in self._other_names()}
        alike = {(station, its) for station, its in others if own.without(its) != own}
        unique = reduce(Details.without, (its for _, its in alike), own)
        logs = {file_id for file_id, found in self._logs.items() if any(h.is_theirs for h in found)}
        return Survey(self._person, keys, own, unique, {station for station, _ in alike}, logs)

    def everywhere(self) -> Survey:
        db, survey = self._robot.db, self.own_data()

        def mentioning(table: str, own: set[int], texts: Callable[[int], Iterator[str]]) -> set[int]:
            candidates = [(survey.unique, table, n) for n in personal.ids(db, table) if n not in own]
            for key in candidates:
                if key not in self._mentions:
                    self._mentions[key] = any(map(survey.unique.are_in, texts(key[2])))
            return {key[2] for key in candidates if self._mentions[key]}

        survey.inbound = mentioning("inbox_raw", set(survey.keys.inbound), self._inbound_texts)
        survey.outbound = mentioning(
            "outbox_raw", set(survey.keys.outbound), lambda n: mail_texts(outbox.raw(db, n) or b"")
        )
        survey.files = mentioning("files", survey.logs, lambda n: _file_texts(files.get(db, n)))
        return survey

    def _keys(self) -> Keys:
        db, keys = self._robot.db, Keys(self._person.stations, self._person.addresses)
        unopened = (mails.incoming(self._robot, number) for number in mail_search.undescribed(db))
        inbound = personal.inbound_of(db, keys) | {m.id for m in unopened if m.sender in keys.addresses}
        keys = replace(keys, inbound=inbound)
        return replace(keys, outbound=personal.outbound_of(db, keys))

    def _other_names(self) -> Iterator[tuple[str, str]]:
        """Gives the names that are not the person's, with whose each is.

        People also sign their mail with the name of their team or their section.
        """
        on_diplomas = personal.names_on_diplomas(self._robot.db)
        yield from ((station, name) for station, name in on_diplomas if station not in self._person.stations)
        yield from ((f"team {name}", name) for name, calls, _ in teams(self._robot) if len(calls) > 1)
        yield from ((f"section {section.code}", section.name) for section in self._robot.sections)

    def _stated(self, keys: Keys) -> Iterator[Details]:
        """Gives the details that they wrote outside their Trofei logs."""
        db = self._robot.db
        for row in personal.own_rows(db, "award_applications", keys):
            yield details.of_name(row["name"])
        for row in personal.own_rows(db, "sasc_requests", keys):
            yield details.of_name(row["form"].get("name", ""))
        for row in personal.own_rows(db, "submissions", keys):
            if row["station"] in keys.stations:
                yield details.of_fields(row["changes"])
        for table in ("award_files", "scarpon_files"):
            for row in personal.own_rows(db, table, keys):
                found = _logs(files.get(db, row["file"]))
                yield from (details.of_log(log) for log in found if self.is_theirs(row["file"], log))
        for row in personal.own_rows(db, "inbox", keys):
            if row["sender"] in keys.addresses:
                yield details.of_name(
                    mails.header(self._robot, mails.incoming(self._robot, row["id"])).sender_name
                )

    def _inbound_texts(self, number: int) -> Iterator[str]:
        """Gives the texts of an incoming mail.

        A mail that has not been handled may be one that cannot be opened safely.
        """
        raw = inbox.raw(self._robot.db, number) or b""
        is_handled = mails.incoming(self._robot, number).state == inbox.State.HANDLED
        return mail_texts(raw) if is_handled else iter([raw.decode("latin-1")])


def still_needed(robot: Robot, survey: Survey) -> set[int]:
    """Finds other people's mails that have the person's details, but have yet to be handled or read."""
    waiting = {notice.key for notice in notices.waiting(robot.db)}
    records = (mails.incoming(robot, number) for number in survey.inbound)
    return {r.id for r in records if r.state != inbox.State.HANDLED or f"inbound:{r.id}" in waiting}


def mail_texts(raw: bytes) -> Iterator[str]:
    yield raw.decode("latin-1")
    mail = unpack(raw, None)
    yield from (mail.sender_name, mail.subject, mail.body)
    for file in mail.files:
        yield from _file_texts(file.data)


def _file_texts(data: bytes) -> Iterator[str]:
    """Gives the words of a text, a workbook or a Word file. A picture or a PDF cannot be searched."""
    yield text.decode(data) if text.is_text(data) else data.replace(b"\0", b"").decode("latin-1")
    if data.startswith(b"PK\x03\x04"):
        with suppress(zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError):
            archive = zipfile.ZipFile(io.BytesIO(data))
            if sum(member.file_size for member in archive.infolist()) <= limits.UNPACKED_BYTES:
                yield from (archive.read(each).decode(errors="replace") for each in archive.infolist())


def _logs(data: bytes) -> list[Log]:
    try:
        return read_logs(data)
    except Unreadable:
        return []
