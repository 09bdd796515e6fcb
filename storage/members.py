"""The member roll (§1). Calls are base calls or listeners' identifiers; sections are their four digits."""

from collections.abc import Iterable
from typing import ClassVar

from msgspec import Struct

from storage.database import Database
from storage.decisions import Decided

APPLICATION = "membership"
"""The kind of the manager's decision on an application. Its scope is the year and its target the call."""


class Applied(Decided, frozen=True):
    """Where an application for membership stands."""

    KIND: ClassVar[str] = APPLICATION
    state: str
    section: str


class Member(Struct, frozen=True, order=True):
    call: str
    year: int
    section: str
    """Empty if the roll does not say."""


class Application(Struct, frozen=True):
    call: str
    year: int
    state: str
    """`pending`, `valid` or `rejected`."""
    section: str


def replace_years(db: Database, members: Iterable[Member]) -> None:
    """Stores these members in place of the earlier roll of each year that they name."""
    rows = set(members)
    with db.transaction():
        for year in {member.year for member in rows}:
            clear(db, year)
        add(db, rows)


def add(db: Database, members: Iterable[Member]) -> None:
    db.execute_many(
        "INSERT OR IGNORE INTO members (call, year, section) VALUES (?, ?, ?)",
        [(member.call, member.year, member.section) for member in members],
    )


def clear(db: Database, year: int) -> int:
    db.execute("DELETE FROM member_addresses WHERE year = ?", year)
    return db.execute("DELETE FROM members WHERE year = ?", year).rowcount


def is_loaded(db: Database, year: int | None = None) -> bool:
    """Tells whether there is a roll for the year, or for any year. An application alone is no roll."""
    if year is None:
        return db.value("SELECT 1 FROM members LIMIT 1") is not None
    return db.value("SELECT 1 FROM members WHERE year = ? LIMIT 1", year) is not None


def years(db: Database) -> dict[int, int]:
    """Counts the members of each loaded year."""
    return dict(db.execute("SELECT year, count(DISTINCT call) FROM members GROUP BY year ORDER BY year"))


def of_year(db: Database, year: int) -> list[Member]:
    """Returns a year's roll as loaded, without the applications."""
    rows = db.execute("SELECT call, year, section FROM members WHERE year = ? ORDER BY call, section", year)
    return [Member(*row) for row in rows]


def history(db: Database, call: str) -> list[Member]:
    """Lists a call's memberships year by year.

    A valid application adds one, and a rejected one takes it away.
    """
    found = db.rows(Member, "SELECT * FROM members WHERE call = ?", call)
    for application in applications(db, call=call):
        listed = any(member.year == application.year for member in found)
        if application.state == "rejected":
            found = [member for member in found if member.year != application.year]
        elif application.state == "valid" and not listed:
            found.append(Member(call, application.year, application.section))
    return sorted(found)


def sections_of(db: Database, call: str, year: int) -> list[str]:
    """Lists a call's sections in a year: none for a non-member, two for a member who moved during it."""
    return [member.section for member in history(db, call) if member.year == year]


def applications(db: Database, *, year: int | None = None, call: str | None = None) -> list[Application]:
    """Lists the applications for membership, each as the last decision that stands has left it."""
    rows = db.rows(
        Application,
        """SELECT target AS call, scope AS year, json_extract(data, '$.state') AS state,
                  json_extract(data, '$.section') AS section
           FROM decisions
           WHERE desk = 'trofei' AND kind = ? AND undone_at IS NULL
             AND scope = coalesce(?, scope) AND target = coalesce(?, target)
           ORDER BY id""",
        APPLICATION,
        None if year is None else str(year),
        call,
    )
    return list({(row.call, row.year): row for row in rows}.values())
