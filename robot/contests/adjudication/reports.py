"""Mails each entrant's check report, with its map."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime

from msgspec.structs import replace

from robot.contests.adjudication import reach
from robot.contests.adjudication.results import digest
from robot.contests.intake import entries
from robot.core import languages, notices, post
from robot.core.context import Robot
from robot.core.notices import Subject, Topic, Urgency
from robot.outbound.compose import Attachment
from robot.wording.phrase import Catalogue
from robot.wording.templates import LANGUAGES
from rules.findings import Finding
from rules.radio import band
from rules.trofei.calendar import Contest
from rules.trofei.corrections import leave_by
from rules.trofei.crosscheck.entry import CheckedEntry
from rules.trofei.crosscheck.report import Row
from storage import results
from storage.holds import Owner
from storage.results import Mailed

TOPIC = "trofei.check-report"
TEMPLATE = "adjudication/report"
VERDICTS = "adjudication/verdicts"
_notice = Catalogue("adjudication/attention")

Slot = tuple[str, str]
"""An entry's call and band."""


def addresses(robot: Robot, contest: Contest, entry: CheckedEntry, *, spared: reach.Spared = ()) -> list[str]:
    return reach.recipients(robot, Owner(entries.DESK, contest.id, entry.station, entry.band), spared)


def draw_map(
    robot: Robot, call: str, band_name: str, locator: str, rows: Sequence[Row], *, doubted: Sequence[int] = ()
) -> bytes:
    """Draws a log's map, with the legend in both languages so that it serves the mail and the site."""
    from robot.publish import qso_map

    scoring, lost = (
        " / ".join(robot.templates.say(Finding(code), language, VERDICTS) for language in LANGUAGES)
        for code in ("map-scoring", "map-lost")
    )
    title = " · ".join(filter(None, (call, locator[:6], band.label(band_name))))
    return qso_map.draw(locator, rows, qso_map.Legend(title, scoring, lost), doubted=doubted)


def text(robot: Robot, contest: Contest, entry: CheckedEntry, language: str) -> str:
    """Words the report as it stands, without what belongs to a published one or to a mail."""
    unpublished = dict.fromkeys(("rank", "page", "open_until", "again"))
    values = {"contest": contest, "entry": entry, "desk": entries.DESK, **unpublished}
    return robot.templates.render(TEMPLATE, language, values).text.rpartition("\n-- \n")[0].rstrip()


def send(
    robot: Robot,
    contest: Contest,
    published: Iterable[CheckedEntry],
    *,
    edition: int,
    open_until: datetime,
    map_of: Callable[[str, str], bytes],
    ranks: Mapping[Slot, int] | None = None,
    pages: Mapping[Slot, str] | None = None,
    spared: reach.Spared = (),
) -> None:
    """Queues an edition's check reports: of a later one, only the reports and ranks that changed.

    Call it outside a transaction. `map_of(call, band)` gives an entry's map. `pages` has each entry's page,
    from the site's root. `spared` is what `reach.spared` gave.
    """
    unreachable = []
    for entry in published:
        slot = entry.call, entry.band
        rank, recipients = (ranks or {}).get(slot), addresses(robot, contest, entry, spared=spared)
        if not recipients:
            unreachable.append(entry.call)
        elif mailed := if_news(robot, contest, entry, edition, rank, spared=spared):
            before = results.last_mailed(robot.db, contest.id, entry)
            page = (pages or {}).get(slot)
            draft = _draft(
                contest, entry, map_of(*slot), rank=rank, page=page, open_until=open_until, again=bool(before)
            )
            with robot.db.transaction():
                for address in recipients:
                    post.send(
                        robot, entries.DESK, address, f"check-report:{draft.about}:{edition}:{address}", draft
                    )
                results.mark_mailed(robot.db, contest.id, entry, mailed)
    if unreachable:
        phrase = _notice("no-address", contest=contest.id, calls=sorted(set(unreachable)))
        key, subject = f"no-address:{contest.id}:{edition}", Subject(Topic.EVENT, contest.id)
        notices.post(robot, entries.DESK, key, subject, phrase, urgency=Urgency.NEWS, scope=contest.id)


def if_news(
    robot: Robot,
    contest: Contest,
    entry: CheckedEntry,
    edition: int,
    rank: int | None,
    *,
    spared: reach.Spared = (),
) -> Mailed | None:
    """Gives the record of an edition's report, unless its entrant has had that very report."""
    recipients = addresses(robot, contest, entry, spared=spared)
    mailed = Mailed(edition, digest(replace(entry, receipt=0), rank, recipients))
    before = results.last_mailed(robot.db, contest.id, entry)
    return mailed if before is None or (before.edition < edition and before.digest != mailed.digest) else None


def _draft(
    contest: Contest, entry: CheckedEntry, png: bytes, open_until: datetime, **values: object
) -> post.Draft:
    language = languages.of_call(entry.call)
    name = f"{contest.id}-{entry.station}-{entry.band}.png"
    return post.Draft(
        "check-report",
        TEMPLATE,
        language,
        {"contest": contest, "entry": entry, "open_until": open_until, **values},
        topic=TOPIC,
        about=f"{contest.id}:{entry.call}:{entry.band}",
        attachments=[Attachment(name, "image/png", png)],
        expires=leave_by(open_until),
    )
