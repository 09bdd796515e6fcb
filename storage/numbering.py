"""The numbers that people are told, such as receipts. A restore must not give one to something else."""

from collections.abc import Callable

from storage.database import Database

ENTRIES = frozenset(
    {"submissions", "swl_submissions", "award_applications", "activator_logs", "scarpon_submissions"}
)
"""A mail that adds a row to one of these has had its log entered."""
GIVEN_TO_MAIL = ENTRIES | {
    "holds", "corrections", "confirmations", "decisions", "sasc_requests", "scarpon_requests",
}  # fmt: skip
_TOLD = GIVEN_TO_MAIL | {"inbox", "outbox", "notices"}


def skip_ahead(db: Database, gap: int, highest_known: Callable[[str], int]) -> None:
    """Lets each table go on after the next thousand that is at least `gap` above its last number."""
    for table in _TOLD:
        last = max(
            db.value("SELECT seq FROM sqlite_sequence WHERE name = ?", table) or 0, highest_known(table)
        )
        db.execute("DELETE FROM sqlite_sequence WHERE name = ?", table)
        db.insert("sqlite_sequence", name=table, seq=-(-(last + gap) // 1000) * 1000)
