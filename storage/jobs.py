"""Work that is too heavy to do while a mail is being answered."""

from datetime import datetime, timedelta

from msgspec import Struct

from storage.database import Database

SITE = "site"


class Job(Struct, frozen=True):
    id: int
    kind: str
    argument: str
    generation: int
    attempts: int
    due: datetime
    error: str

    @property
    def name(self) -> str:
        return f"{self.kind} {self.argument}".strip()

    @property
    def retry_wait(self) -> timedelta:
        """Returns the wait if the job fails now: a minute at first, doubling to about four hours."""
        return timedelta(minutes=2 ** min(self.attempts, 8))


def queue(db: Database, kind: str, argument: str, now: datetime) -> None:
    """Queues a job. One that already waits is not queued twice; one that is running will run again."""
    db.execute(
        """INSERT INTO jobs (kind, argument, due) VALUES (?, ?, ?)
           ON CONFLICT (kind, argument) DO UPDATE SET generation = generation + 1, attempts = 0""",
        kind,
        argument,
        now,
    )


def queue_site(db: Database, now: datetime) -> None:
    """Queues a rebuild of the site. Call it whenever something that the site shows may have changed."""
    queue(db, SITE, "", now)


def waiting(db: Database) -> list[Job]:
    return db.rows(Job, "SELECT * FROM jobs ORDER BY due, id")


def next_due(db: Database, now: datetime, kind: str | None = None) -> Job | None:
    sql = """SELECT * FROM jobs WHERE (attempts = 0 OR due <= ?) AND kind = coalesce(?, kind)
             ORDER BY due, id LIMIT 1"""
    return db.row(Job, sql, now, kind)


def finish(db: Database, job: Job, now: datetime) -> None:
    """Removes a job that has run. If it was queued again meanwhile, it goes to the back of the queue."""
    with db.transaction():
        db.execute("DELETE FROM jobs WHERE id = ? AND generation = ?", job.id, job.generation)
        db.update("jobs", job.id, due=now)


def postpone(db: Database, job: Job, until: datetime, error: str) -> None:
    db.update("jobs", job.id, attempts=job.attempts + 1, due=until, error=error)
