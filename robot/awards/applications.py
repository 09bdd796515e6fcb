"""Takes an application, and what its sender adds by reply."""

from collections.abc import Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from robot.awards import answers, applicant, cases, diplomas, library, names, owners, papers, review
from robot.awards.cases import Case
from robot.awards.contents import Contents
from robot.awards.manager import HOLD_KIND
from robot.basics.file import File
from robot.core import admission, post, unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Action
from robot.outbound.compose import without_reference
from robot.readers.gcr import Listing
from robot.wording.refusal import Refused
from rules.awards.claims import Claim, Status
from rules.findings import Finding
from storage import awards
from storage.awards import DESK, Applicant, Application
from storage.holds import Hold, State

_SHORT_REPLY = 2
"""Words. In a longer one, a call or a mode may be only mentioned."""


@dataclass(frozen=True)
class Offer:
    applicant: Applicant
    claims: Sequence[Claim]
    problems: Sequence[Finding] = ()
    amends: Application | None = None


def answered(robot: Robot, letter: Letter) -> Application | None:
    """The application that a reply is about, as it now stands, if the reply is from who may speak for it."""
    if letter.topic != answers.TOPIC:
        return None
    found = awards.get(robot.db, int(letter.about))
    while found and found.replaced_by:
        found = awards.get(robot.db, found.replaced_by)
    if found is None or letter.distrusted:
        return None
    is_owner = not found.held and admission.allows(
        robot, owners.of(found.award, found.station), letter.arrival
    )
    return found if is_owner or letter.sender == found.sender else None


def on_list(robot: Robot, letter: Letter, found: Contents) -> Action | None:
    earlier = answered(robot, letter)
    claims = _merged(found.lists)
    owner = next((listing.owner for _, listing in found.lists if listing.owner), "")
    texts = _texts(letter, found, is_reply=earlier is not None)
    who = applicant.find(library.awards(robot).values(), texts, claims, earlier or Applicant(), owner)
    if letter.distrusted and not who.is_complete:
        return None
    if earlier and earlier.status != Status.GRANTED:
        claims += _still_good(robot, earlier, claims)
    problems = [each.in_file(file.name) for file, listing in found.lists for each in listing.problems[:20]]
    skipped = [each for each in found.problems if each.code != "empty-list"]
    return lambda: _take(robot, letter, Offer(who, claims, [*skipped, *problems], earlier))


def on_reply(robot: Robot, letter: Letter, found: Contents) -> Action | None:
    """A reply with no list: a call, a name, an award, an endorsement, or pictures of cards and forms."""
    earlier = answered(robot, letter)
    if earlier is None:
        return None
    claims = awards.claims_of(robot.db, earlier.id)
    who = _corrected(robot, letter, found, earlier, claims)
    is_renamed = who.name != earlier.name
    is_other = (who.award, who.call, who.endorsement) != (earlier.award, earlier.call, earlier.endorsement)
    if is_other or (is_renamed and not earlier.is_complete):
        return lambda: _take(robot, letter, Offer(who, claims, amends=earlier))
    if not earlier.is_complete or not (is_renamed or found.scans):
        return None

    def act() -> str:
        reissued = is_renamed and diplomas.rename(robot, earlier.id, who.name)
        if found.scans:
            papers.arrived(robot, letter, earlier)
        elif "?" in letter.written:
            unclaimed.ask_manager(robot, letter)
        review.again(robot, earlier.id)
        values = {"name": who.name if is_renamed else "", "reissued": reissued, "files": len(found.scans)}
        post.answer(robot, letter.arrival, answers.about(robot, earlier, "receipt", "awards/noted", **values))
        return f"added to application {earlier.id}"

    return act


def settled(robot: Robot, hold: Hold) -> None:
    awards.set_held(robot.db, hold.item, owners.is_held(robot, hold))
    application = awards.get(robot.db, hold.item)
    assert application
    if hold.state == State.RELEASED:
        review.tell(robot, _put_in_force(robot, application)[0], again=False)
        return
    if diploma := awards.diploma_of(robot.db, application.id):
        raise Refused(f"That application has had diploma {diploma.number}. Undo its approval first.")
    review.forget(robot, application)
    review.later(robot)
    if hold.state == State.REFUSED and hold.sender not in admission.addresses(robot, hold.owner):
        draft = answers.about(robot, application, "error-report", "awards/held", discarded=True)
        post.send(robot, DESK, hold.sender, f"award-discarded:{hold.id}", draft)


def _corrected(
    robot: Robot, letter: Letter, found: Contents, earlier: Application, claims: Sequence[Claim]
) -> Applicant:
    """An endorsement that is settled changes only by a line of its own, not by a mention in a letter."""
    books, texts = library.awards(robot).values(), _texts(letter, found, is_reply=True)
    who = applicant.find(books, texts, claims, earlier)
    if earlier.is_complete:
        fields = "\n".join(line for line in letter.written.splitlines() if ":" in line[:15])
        who = replace(who, endorsement=applicant.find(books, [texts[0], fields], claims, earlier).endorsement)
    return replace(who, name=who.name or names.alone(letter.written))


def _take(robot: Robot, letter: Letter, offer: Offer) -> str:
    number = _store(robot, letter, offer)
    who, earlier = offer.applicant, offer.amends
    owner = owners.of(who.award, who.station)
    if who.is_complete and not owners.admits(robot, letter, owner):
        awards.set_held(robot.db, number, True)
        admission.hold(robot, letter.arrival, owner, HOLD_KIND, number, qsos=len(offer.claims))
    application = awards.get(robot.db, number)
    assert application
    if earlier and _gives_way(earlier, application):
        awards.replace(robot.db, earlier.id, number)
        review.forget(robot, earlier)
    if application.held:
        post.answer(
            robot, letter.arrival, answers.about(robot, application, "held", "awards/held", discarded=False)
        )
        return f"application {number} held"
    if not application.is_complete:
        post.answer(robot, letter.arrival, answers.incomplete(robot, application, letter.language))
        return f"application {number} incomplete"
    case, replaced = _put_in_force(robot, application)
    post.answer(
        robot, letter.arrival, answers.verdict(robot, case, problems=offer.problems, replaces=replaced)
    )
    return f"application {number} {case.status}"


def _store(robot: Robot, letter: Letter, offer: Offer) -> int:
    who, earlier = offer.applicant, offer.amends
    before = [each for each in awards.from_sender(robot.db, letter.sender) if each.station == who.station]
    known = next((each.name for each in reversed(before) if each.name), "")
    who = replace(who, name=who.name or known or names.alone(letter.mail.sender_name))
    # What was asked for and given by reply counts from the first mail, so it cannot miss a closing date.
    arrived = earlier.arrived if earlier and not earlier.is_complete else letter.arrived
    number = awards.add(robot.db, who, offer.claims, letter.sender, arrived)
    if earlier and earlier.status != Status.GRANTED:
        awards.share_files(robot.db, earlier.id, number)
    awards.keep_files(robot.db, number, ((file.name, file.data) for file in letter.attachments))
    return number


def _gives_way(earlier: Application, new: Application) -> bool:
    """A reply that corrects the call or the award ends the application that had them wrong."""
    if not earlier.is_complete:
        return True
    changed = (earlier.award, earlier.station) != (new.award, new.station)
    refused_endorsement = earlier.status == Status.REFUSED and earlier.endorsement != new.endorsement
    return new.stands and earlier.status != Status.GRANTED and (changed or refused_endorsement)


def _put_in_force(robot: Robot, application: Application) -> tuple[Case, list[int]]:
    """It replaces the station's open one. But a list that reaches nothing does not end one that does."""
    case = cases.of(robot, application)
    replaced = []
    for other in awards.of_station(robot.db, application.award, application.station):
        same = other.stands and other.id < application.id and other.endorsement == application.endorsement
        if (
            same
            and other.status != Status.GRANTED
            and (other.status == Status.REFUSED or case.status != Status.REFUSED)
        ):
            awards.replace(robot.db, other.id, application.id)
            review.forget(robot, other)
            replaced.append(other.id)
    return review.note(robot, case), replaced


def _texts(letter: Letter, found: Contents, *, is_reply: bool) -> list[str]:
    """The subject of a reply is the robot's own."""
    pasted = [listing.title for file, listing in found.lists if file.in_body]
    titles = [listing.title for file, listing in found.lists if not file.in_body]
    written = pasted or [letter.written]
    if is_reply:
        short = letter.written if len(letter.written.split()) <= _SHORT_REPLY else ""
        return [short, *written, *found.texts, *titles]
    file_names = [file.name.rpartition(".")[0] for file, _ in found.lists]
    signed = [] if pasted or letter.answering else [letter.mail.body]
    subject = without_reference(letter.mail.subject)
    return [subject, *written, *found.texts, *titles, *file_names, *signed]


def _merged(lists: Sequence[tuple[File, Listing]]) -> list[Claim]:
    """The same list may come twice, say as a sheet and as a PDF."""
    if len(lists) == 1:
        return list(lists[0][1].claims)
    claims: list[Claim] = []
    for file, listing in lists:
        seen = {_contact(claim) for claim in claims}
        fresh = (claim for claim in listing.claims if _contact(claim) not in seen)
        claims += [replace(claim, source=f"{file.name} {claim.source}".strip()) for claim in fresh]
    return claims


def _contact(claim: Claim) -> tuple[object, ...]:
    return claim.code, claim.call, claim.day, claim.time, claim.band, claim.mode


def _still_good(robot: Robot, earlier: Application, new: Sequence[Claim]) -> list[Claim]:
    """A list sent in reply need have only the new or corrected lines."""
    lost = cases.of(robot, earlier).verdict.tally.lost if earlier.is_complete else []
    faulty = {(finding.values["file"], finding.line) for finding in lost}
    renewed = {claim.code or claim.call for claim in new}
    return [
        replace(claim, source=claim.source or f"#{earlier.id}")
        for claim in awards.claims_of(robot.db, earlier.id)
        if (claim.source, claim.line) not in faulty and (claim.code or claim.call) not in renewed
    ]
