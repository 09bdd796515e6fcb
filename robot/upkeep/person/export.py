"""A person's data as a ZIP file that they can read: tables as CSV, mails as .eml, files as they were sent."""

import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import msgspec

from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.operation import operation
from robot.publish import workbook
from robot.upkeep import backup, mails
from robot.upkeep.person.identity import Person, identify
from robot.upkeep.person.survey import Survey, Surveyor
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from robot.wording.templates import LANGUAGES
from rules.findings import Finding
from storage import files, inbox, outbox, personal
from storage.personal import Row
from storage.personal_columns import TABLES

_READ_ME = {"it": "LEGGIMI.txt", "en": "README.txt"}
_SOMEBODY_ELSE = "(somebody else)"
_MAIL_TABLES = {"inbox": "sender", "outbox": "recipient"}
_WITH_FILES = {
    "submissions": "file_name",
    "swl_submissions": "file_name",
    "award_files": "name",
    "scarpon_files": "name",
}
_say = Catalogue("upkeep/refusals")


@dataclass(frozen=True)
class Export:
    person: Person
    members: dict[str, bytes]
    """By path in the ZIP."""
    left_out: dict[str, list[str]]
    """The shared addresses whose mail is not in it, each with who else uses it."""


@operation("person.export", Role.OPERATOR)
def collect(
    robot: Robot, actor: Actor, names: Sequence[str], *, output: Path | None = None, only: bool = False
) -> Export:
    """Gathers all that the robot holds on a person, for `write`. It refuses an `output` that is public."""
    if output:
        backup.refuse_public(robot.home, output)
    person = identify(robot, names, only=only)
    members = contents(robot, Surveyor(robot, person).own_data())
    if not members:
        raise Refused(_say("nothing-held", names=names))
    left_out = {address: who for address, who in person.shared.items() if address not in person.addresses}
    return Export(person, members, left_out)


def contents(robot: Robot, survey: Survey) -> dict[str, bytes]:
    """Gives each file by its path in the ZIP; none if nothing is known of them."""
    tables = {table: own for table in TABLES if (own := _rows(robot, survey, table))}
    found = {f"records/{table}.csv": _csv(survey, own) for table, own in tables.items()}
    found |= dict(_mails(robot, tables)) | dict(_files(robot, survey, tables))
    if not found:
        return {}
    values = {"who": ", ".join(sorted([*survey.keys.stations, *survey.keys.addresses])), "when": robot.now()}
    return {_READ_ME[each]: _read_me(robot, each, values, list(tables)) for each in LANGUAGES} | found


def write(path: Path, members: dict[str, bytes]) -> None:
    """Writes a ZIP file that only its owner can read. Raises FileExistsError."""
    path.touch(mode=0o600, exist_ok=False)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)


def _rows(robot: Robot, survey: Survey, table: str) -> list[Row]:
    """Picks their rows of a table.

    A mail between the robot and somebody else is not theirs to read, even if it is about them.
    """
    own = personal.own_rows(robot.db, table, survey.keys)
    if table == "inbox":
        own = [row | {"sender": mails.incoming(robot, row["id"]).sender} for row in own]
    if column := _MAIL_TABLES.get(table):
        return [row for row in own if row[column] in survey.keys.addresses]
    return own


def _csv(survey: Survey, own: list[Row]) -> bytes:
    def cell(value: Any) -> Any:
        text = msgspec.json.encode(value).decode() if isinstance(value, list | dict) else value
        return survey.own.without_other_addresses(text, _SOMEBODY_ELSE) if isinstance(text, str) else text

    columns = [name for name in own[0] if name not in ("fingerprint", "reference", "message_id")]
    return workbook.csv_file(columns, ([cell(row[name]) for name in columns] for row in own))


def _mails(robot: Robot, tables: dict[str, list[Row]]) -> Iterator[tuple[str, bytes]]:
    for row in tables.get("inbox", ()):
        if raw := inbox.raw(robot.db, row["id"]):
            yield f"mail-from-you/{row['arrived'][:10]}-{row['id']}.eml", raw
    for row in tables.get("outbox", ()):
        if raw := outbox.raw(robot.db, row["id"]):
            yield f"mail-to-you/{row['created'][:10]}-{row['id']}-{row['kind']}.eml", raw


def _files(robot: Robot, survey: Survey, tables: dict[str, list[Row]]) -> Iterator[tuple[str, bytes]]:
    names = dict.fromkeys(survey.logs, "log.txt")
    for table, column in _WITH_FILES.items():
        names |= {row["file"]: row[column] or "log.txt" for row in tables.get(table, ())}
    for file_id, name in sorted(names.items()):
        yield f"files/{file_id}-{mails.safe_name(name)}", files.get(robot.db, file_id)


def _read_me(robot: Robot, language: str, values: dict[str, Any], tables: list[str]) -> bytes:
    def say(code: str) -> str:
        return robot.templates.say(Finding(code, values=values), language, "housekeeping/export")

    parts = {"mail-from-you/": "mail-from", "mail-to-you/": "mail-to", "files/": "files"}
    parts |= {f"records/{table}.csv": f"table-{table}" for table in tables}
    lines = [
        say("title"),
        "",
        say("how"),
        "",
        *(f"{path}\r\n    {say(code)}" for path, code in parts.items()),
    ]
    return "\r\n".join([*lines, ""]).encode("utf-8-sig")
