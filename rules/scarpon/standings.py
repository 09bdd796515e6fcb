"""The three rankings, and what in them deserves the manager's eye."""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from rules import ranks
from rules.findings import Finding
from rules.scarpon import region
from rules.scarpon.book import Rulebook
from rules.scarpon.outing import Category
from rules.scarpon.verdicts import OutingVerdict, Record

TOP_QRB = "top-qrb"
RANKINGS = (Category.CAMMINANDO.value, Category.MOTORIZZATO.value, TOP_QRB)


class Standing(Struct, frozen=True):
    ranking: str
    rank: int
    name: str
    score: int
    outings: int
    team: str
    """The team's id."""


def standings(records: Sequence[Record]) -> list[Standing]:
    """CATEGORIE/CLASSIFICHE: ranks the teams in Camminando, Motorizzato and TOP QRB.

    Equal scores share a rank; a disqualified team is in no ranking.
    """
    rows = []
    for ranking in RANKINGS:
        earned = [(r.team, _earned(r, ranking)) for r in records if not r.is_disqualified]
        entered = sorted((e for e in earned if e[1]), key=lambda e: (-sum(e[1]), e[0].name.casefold()))
        rank = ranks.by_score(sum(scores) for _, scores in entered)
        rows += [
            Standing(ranking, rank[sum(scores)], team.name, sum(scores), len(scores), team.id)
            for team, scores in entered
        ]
    return rows


def _earned(record: Record, ranking: str) -> list[int]:
    counted = [verdict for verdict in record.verdicts if verdict.counts]
    if ranking == TOP_QRB:
        return [verdict.km for verdict in counted if verdict.km]
    return [verdict.score.total for verdict in counted if verdict.category == ranking]


def doubts(verdict: OutingVerdict, book: Rulebook) -> Iterator[Finding]:
    """Yields what the manager should look at in an outing that counts. None of it costs a point."""
    sheet, valid = verdict.outing.sheet, verdict.score.valid
    if sheet.locator and region.seems_outside(sheet.locator, book.region):
        yield Finding("outside-region", values={"locator": sheet.locator})
    for best in verdict.distances:
        if best.is_doubtful:
            values = {"band": best.band, "declared": best.declared, "computed": best.computed, "km": best.km}
            yield Finding("doubtful-qrb", values=values)
    if not sheet.contest and sum(contact.has_serial for contact in valid) > book.points.contest_qsos:
        yield Finding("like-a-contest", values={"qsos": len(valid)})
