"""Takes a person's data out of the tables, column by column as `storage/personal_columns.py` classes them."""

import re
from collections.abc import Callable
from typing import Any

from robot.upkeep.person import blank_logs
from robot.upkeep.person.details import ERASED
from robot.upkeep.person.survey import Survey
from storage import personal
from storage.database import Database
from storage.personal_columns import TABLES

_WRITTEN = frozenset({"text", "subject", "reason", "why", "answer", "delegate", "sent"})
"""The keys under which a notice, a decision or a list keeps what somebody wrote."""
_FILE_NAMES = frozenset({"file", "source"})
_EMPTIED = {("award_applications", "name"), ("inbox", "message_id")}


def erase(db: Database, survey: Survey) -> None:
    scrubber = _Scrubber(survey)
    # All rows are picked before any is changed: what picks a row is often in another table.
    found = {name: personal.searched_rows(db, name, survey.keys) for name in TABLES if TABLES[name].searched}
    for table, rows in found.items():
        for number, is_theirs, row in rows:
            if is_theirs and TABLES[table].deleted:
                personal.delete(db, table, number)
                continue
            new = {name: scrubber.cell(table, name, number, row[name], is_theirs) for name in row}
            if new != row:
                personal.change(db, table, number, new)
    for number, part in personal.published_parts(db):
        if (new_part := scrubber.anywhere(part)) != part:
            personal.replace_published_part(db, number, new_part)
    personal.forget_cross_checks(db)


class _Scrubber:
    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._addresses = survey.person.addresses
        self._sign = re.sub(r"\W", "-", min(survey.person.stations, key=len, default="erased"))

    def cell(self, table: str, column: str, number: int, value: Any, is_theirs: bool) -> Any:
        if not value:
            return value
        if column in TABLES[table].addresses.split():
            return "" if value.lower() in self._addresses else value
        if column == "key":  # it must stay unique
            return self._survey.unique.replaced(value, self._sign, f"erased-{number}")
        if is_theirs and column == "target":  # it may repeat the header lines that were changed
            value = re.sub(r" \w+=.*", " header", value, flags=re.DOTALL)
        if is_theirs and column in TABLES[table].own.split():
            if isinstance(value, str):
                return "" if (table, column) in _EMPTIED else ERASED
            value = self._own(table, column, value)
        return self.anywhere(value)

    def anywhere(self, value: Any) -> Any:
        """Takes the person's details out of any value.

        An erased address leaves a list altogether, so that no undoing puts it on file again.
        """
        if isinstance(value, str):
            return self._survey.unique.replaced(value, self._sign)
        if isinstance(value, list):
            return [self.anywhere(v) for v in value if not (isinstance(v, str) and v in self._addresses)]
        if isinstance(value, dict):
            return {key: self.anywhere(each) for key, each in value.items()}
        return value

    def _own(self, table: str, column: str, value: Any) -> Any:
        if column == "changes":
            return self._header(value)
        if table == "decisions" and "changes" in value:
            return value | {"changes": self._header(value["changes"])}
        if table == "sasc_requests" or (table == "decisions" and "application" in value):
            return value | {key: "" for key in ("name", "before") if isinstance(value.get(key), str)}
        if table == "scarpon_requests":
            return _edited(value, lambda path, text: self._masked(text) if path != ("name",) else text)
        return _edited(value, lambda path, text: self._own_text(table, path, text))

    def _own_text(self, table: str, path: tuple[str, ...], text: str) -> str:
        is_file_name = path[-1] in _FILE_NAMES or (table == "scarpon_submissions" and path == ("name",))
        if path[-1] in _WRITTEN or "unread" in path or (is_file_name and table != "decisions"):
            return ERASED
        return text

    def _masked(self, text: str) -> str:
        return self._survey.own.masked(text, own=True)

    def _header(self, changes: dict[str, str]) -> dict[str, str]:
        return {k: blank_logs.header_value(k.lower(), v, self._survey.own) for k, v in changes.items()}


def _edited(value: Any, edit: Callable[[tuple[str, ...], str], str], path: tuple[str, ...] = ()) -> Any:
    """Applies `edit` to each text in a value that is not empty. `path` has the keys that lead there."""
    if isinstance(value, dict):
        return {key: _edited(each, edit, (*path, key)) for key, each in value.items()}
    if isinstance(value, list):
        return [_edited(each, edit, path) for each in value]
    return edit(path, value) if isinstance(value, str) and value else value
