"""§5, §16 and §17: the PDF diplomas of a contest, mailed when its results are final."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import PurePath

from robot.contests.intake import entries, logs
from robot.contests.publication import edition, follow_up, paths, winners
from robot.contests.publication.edition import Summary
from robot.contests.publication.winners import Winner
from robot.contests.publication.wording import Wording
from robot.core import post
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.notices import Urgency, action
from robot.core.operation import contest_of, operation
from robot.core.site import logo_of
from robot.outbound.compose import Attachment
from robot.publish import certificate
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.findings import Finding
from rules.radio import locator
from rules.scope import Scope
from rules.trofei.rankings.model import Result
from rules.trofei.rankings.prizes import Prize
from storage import finals, publications
from storage.publications import Edition

_COLOURS = {"area": certificate.NAVY, "swl": "#1d5240", "qrp": "#7a2a2f"}
_say = Catalogue("publication/refusals")
_notice = Catalogue("publication/notices")


@dataclass(frozen=True)
class Diplomas:
    files: list[tuple[Prize, Attachment]]
    is_final: bool


@operation("diplomas", Role.OPERATOR)
def of_contest(robot: Robot, actor: Actor, contest: str, folder: str = "") -> Diplomas:
    """Draws the diplomas of a contest's latest edition, and names their files as in a folder."""
    latest = publications.latest(robot.db, contest_of(robot, contest).id)
    if latest is None:
        raise Refused(_say("no-diplomas-yet", contest=contest))
    files = [each for winner, own in made(robot, latest) for each in zip(winner.prizes, own, strict=True)]
    files = [(prize, replace(file, name=str(PurePath(folder, file.name)))) for prize, file in files]
    return Diplomas(files, finals.is_final(robot.db, latest.scope))


def mail(robot: Robot, scope: str) -> None:
    """Mails the diplomas of final results.

    A winner whose diplomas are the same after a reopening is not written to again.
    """
    latest = publications.latest(robot.db, scope)
    if latest is None or not finals.is_final(robot.db, scope):
        return
    summary = edition.summary(robot, latest)
    for winner, files in made(robot, latest):
        key = f"diploma:{scope}:{winner.name}:{','.join(f'{p.ranking}={p.score}' for p in winner.prizes)}"
        if winner.address:
            event = Wording(robot, winner.language).event(summary)
            values = {"call": winner.name, "scope": scope, "event": event, "prizes": winner.prizes}
            draft = post.Draft(
                "certificate", "publication/diploma", winner.language, values, attachments=files
            )
            post.send(robot, entries.DESK, winner.address, key, draft)
        else:
            phrase = _notice("diploma-without-address", scope=scope, call=winner.name)
            save = action("diplomas", scope, f"diplomi-{scope}")
            follow_up.tell(robot, scope, key, phrase, save, urgency=Urgency.NEWS)


def made(robot: Robot, latest: Edition) -> Iterator[tuple[Winner, list[Attachment]]]:
    summary = edition.summary(robot, latest)
    tied: Counter[str] = Counter()
    for winner in winners.diploma_winners(robot, latest.scope).asked:
        files = []
        for prize in winner.prizes:
            tied[prize.ranking] += 1
            number = f"{latest.scope}/{prize.ranking.upper()}/{tied[prize.ranking]}"
            sheet = _certificate(robot, latest, summary, prize, number, winner.language)
            name = f"diploma-{latest.scope}-{paths.log_name(prize.name, prize.ranking)}.pdf"
            files.append(Attachment(name, "application/pdf", certificate.pdf(sheet, logo_of(robot))))
        yield winner, files


def _certificate(
    robot: Robot, latest: Edition, summary: Summary, prize: Prize, number: str, language: str
) -> certificate.Certificate:
    values = {
        "year": Scope.of(latest.scope).season,
        "prize": prize,
        "number": number,
        "day": latest.published,
    }

    def say(code: str) -> str:
        return robot.templates.say(Finding(code, values=values), language, "publication/diploma-words")

    result = summary.results_by_place()[prize.name, prize.band]
    marks = []
    if locator.is_valid(result.locator):
        latitude, longitude = locator.centre(result.locator)
        marks.append((longitude, latitude))
    return certificate.Certificate(
        say("title"),
        prize.name,
        subtitle=say("subtitle"),
        presented=say("presented"),
        name=_holder(robot, latest.scope, result),
        lines=[say("achievement"), Wording(robot, language).event(summary), say("detail")],
        number=say("number"),
        date=say("date"),
        signature=say("signature"),
        seal=say("seal"),
        colour=_COLOURS[prize.kind],
        drawing=partial(certificate.italy, marks=marks),
    )


def _holder(robot: Robot, scope: str, result: Result) -> str:
    """Finds the operator's name. A team's diploma is not in the name of the one who sent its log."""
    contest = robot.calendar.contest(scope)
    if contest is None or result.multi or result.listener:
        return ""
    entry = entries.in_force(robot, contest, result.station, result.band)
    return logs.load(robot, entry.submission).field("RName") if entry else ""
