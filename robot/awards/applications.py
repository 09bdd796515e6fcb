"""Takes an application, and what its sender adds by reply."""

from collections.abc import Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from robot.awards import answers, applicant, cases, contents, diplomas, library, names, owners, papers, review
from robot.awards.cases import Case
from robot.awards.contents import Contents, Cover
from robot.awards.manager import HOLD_KIND
from robot.basics.file import File
from robot.core import admission, post, unclaimed
from robot.core.admission import Versions
from robot.core.arrival import Arrival
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Effect
from robot.outbound.compose import without_reference
from robot.readers.gcr import Listing
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.awards.claims import Claim, Status
from rules.findings import Finding
from storage import awards
from storage.awards import Applicant, Application
from storage.holds import Hold, State

_SHORT_REPLY = 2
"""Words. In a longer one, a call or a mode may be only mentioned."""
_say = Catalogue("awards/refusals")


@dataclass(frozen=True)
class Offer:
    applicant: Applicant
    claims: Sequence[Claim]
    problems: Sequence[Finding] = ()
    amends: Application | None = None
    files: Sequence[File] = ()
    sender_name: str = ""


@dataclass(frozen=True)
class Receipt:
    application: Application
    case: Case | None = None
    """None while it is held or incomplete."""

    @property
    def outcome(self) -> str:
        """Gives the few words that the inbox keeps."""
        state = self.case.status if self.case else "held" if self.application.held else "incomplete"
        return f"application {self.application.id} {state}"


def amended(robot: Robot, arrival: Arrival, cover: Cover) -> Application | None:
    """Finds the application that is added to, as it now stands, if the sender may speak for it."""
    found = awards.get(robot.db, cover.amends) if cover.amends else None
    while found and found.replaced_by:
        found = awards.get(robot.db, found.replaced_by)
    if found is None or arrival.distrusted:
        return None
    is_owner = not found.held and admission.allows(robot, owners.of(found.award, found.station), arrival)
    return found if is_owner or arrival.sender == found.sender else None


def read(
    robot: Robot, arrival: Arrival, files: Sequence[File], cover: Cover, found: Contents
) -> Offer | None:
    """Makes an application of the lists. A distrusted sender's is taken only if it can be held."""
    earlier = amended(robot, arrival, cover)
    claims = _merged(found.lists)
    owner = next((listing.owner for _, listing in found.lists if listing.owner), "")
    texts = _texts(cover, found, is_reply=earlier is not None)
    who = applicant.find(library.awards(robot).values(), texts, claims, earlier or Applicant(), owner)
    if arrival.distrusted and not who.is_complete:
        return None
    if earlier and earlier.status != Status.GRANTED:
        claims += _still_good(robot, earlier, claims)
    problems = [each.in_file(file.name) for file, listing in found.lists for each in listing.problems[:20]]
    skipped = [each for each in found.problems if each.code != "empty-list"]
    return Offer(who, claims, [*skipped, *problems], earlier, files, cover.sender_name)


def on_reply(robot: Robot, letter: Letter, found: Contents) -> Effect | None:
    """Takes a reply with no list: a call, a name, an award, an endorsement, or pictures of papers."""
    cover = contents.cover_of(letter)
    earlier = amended(robot, letter.arrival, cover)
    if earlier is None:
        return None
    claims = awards.claims_of(robot.db, earlier.id)
    who = _corrected(robot, cover, found, earlier, claims)
    is_renamed = who.name != earlier.name
    is_other = (who.award, who.call, who.endorsement) != (earlier.award, earlier.call, earlier.endorsement)
    if is_other or (is_renamed and not earlier.is_complete):
        offer = Offer(who, claims, (), earlier, letter.files, cover.sender_name)
        return lambda: take(robot, letter.arrival, offer).outcome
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


def take(robot: Robot, arrival: Arrival, offer: Offer) -> Receipt:
    """Stores an application, has it admitted and judged, and answers. Call it in a transaction."""
    number = _store(robot, arrival, offer)
    who, earlier = offer.applicant, offer.amends
    owner = owners.of(who.award, who.station)
    versions = Versions(
        lambda held: _is_version_of(robot, offer, held) or None,
        lambda held: awards.replace(robot.db, held, number),
    )
    if who.is_complete and not owners.admit(
        robot, arrival, owner, HOLD_KIND, number, len(offer.claims), versions=versions
    ):
        awards.set_held(robot.db, number, True)
    application = awards.get(robot.db, number)
    assert application
    if earlier and _gives_way(earlier, application):
        awards.replace(robot.db, earlier.id, number)
        review.forget(robot, earlier)
    if application.held:
        post.answer(robot, arrival, answers.about(robot, application, "held", "awards/held", discarded=False))
        return Receipt(application)
    if not application.is_complete:
        post.answer(robot, arrival, answers.incomplete(robot, application, arrival.language))
        return Receipt(application)
    case, replaced = _put_in_force(robot, application)
    post.answer(robot, arrival, answers.verdict(robot, case, problems=offer.problems, replaces=replaced))
    return Receipt(application, case)


def settled(robot: Robot, hold: Hold) -> post.Draft | None:
    """Puts a held application in force or out of it, and drafts what its sender is told."""
    awards.set_held(robot.db, hold.item, hold.state != State.RELEASED)
    application = awards.get(robot.db, hold.item)
    assert application
    if hold.state == State.RELEASED:
        return answers.verdict(robot, _put_in_force(robot, application)[0])
    if diploma := awards.diploma_of(robot.db, application.id):
        raise Refused(_say("has-diploma", diploma=diploma.number))
    review.forget(robot, application)
    review.later(robot)
    if hold.state == State.HELD:
        return None
    return answers.about(robot, application, "error-report", "awards/held", discarded=True)


def _corrected(
    robot: Robot, cover: Cover, found: Contents, earlier: Application, claims: Sequence[Claim]
) -> Applicant:
    """Reads who applies for what from a reply.

    An endorsement that is settled changes only by a line of its own, not by a mention in a letter.
    """
    books, texts = library.awards(robot).values(), _texts(cover, found, is_reply=True)
    who = applicant.find(books, texts, claims, earlier)
    if earlier.is_complete:
        fields = "\n".join(line for line in cover.written.splitlines() if ":" in line[:15])
        who = replace(who, endorsement=applicant.find(books, [texts[0], fields], claims, earlier).endorsement)
    return replace(who, name=who.name or names.alone(cover.written))


def _store(robot: Robot, arrival: Arrival, offer: Offer) -> int:
    who, earlier = offer.applicant, offer.amends
    before = [each for each in awards.from_sender(robot.db, arrival.sender) if each.station == who.station]
    known = next((each.name for each in reversed(before) if each.name), "")
    who = replace(who, name=who.name or known or names.alone(offer.sender_name))
    # What was asked for and given by reply counts from the first mail, so it cannot miss a closing date.
    arrived = earlier.arrived if earlier and not earlier.is_complete else arrival.arrived
    number = awards.add(robot.db, who, offer.claims, arrival.sender, arrived)
    if earlier and earlier.status != Status.GRANTED:
        awards.share_files(robot.db, earlier.id, number)
    awards.keep_files(robot.db, number, ((file.name, file.data) for file in offer.files if not file.in_body))
    return number


def _is_version_of(robot: Robot, offer: Offer, number: int) -> bool:
    """Says whether an offer asks for what that application of the same station asked for."""
    other = awards.get(robot.db, number)
    return other is not None and other.endorsement == offer.applicant.endorsement


def _gives_way(earlier: Application, new: Application) -> bool:
    """Says whether a reply ends the application that it corrects, as one with a wrong call or award."""
    if not earlier.is_complete:
        return True
    changed = (earlier.award, earlier.station) != (new.award, new.station)
    refused_endorsement = earlier.status == Status.REFUSED and earlier.endorsement != new.endorsement
    return new.stands and earlier.status != Status.GRANTED and (changed or refused_endorsement)


def _put_in_force(robot: Robot, application: Application) -> tuple[Case, list[int]]:
    """Judges an application, and lets it replace the station's open ones, whose numbers it gives.

    A list that reaches nothing does not end one that does.
    """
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


def _texts(cover: Cover, found: Contents, *, is_reply: bool) -> list[str]:
    """Lists the texts that may name the applicant, in order of trust. A reply's subject is the robot's."""
    pasted = [listing.title for file, listing in found.lists if file.in_body]
    titles = [listing.title for file, listing in found.lists if not file.in_body]
    written = pasted or [cover.written]
    if is_reply:
        short = cover.written if len(cover.written.split()) <= _SHORT_REPLY else ""
        return [short, *written, *found.texts, *titles]
    file_names = [file.name.rpartition(".")[0] for file, _ in found.lists]
    signed = [cover.signed] if cover.signed and not pasted else []
    subject = without_reference(cover.subject)
    return [subject, *written, *found.texts, *titles, *file_names, *signed]


def _merged(lists: Sequence[tuple[File, Listing]]) -> list[Claim]:
    """Joins the lists. The same one may come twice, say as a sheet and as a PDF."""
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
    """Gives the earlier lines that stay: a list sent in reply need have only the new or corrected ones."""
    lost = cases.of(robot, earlier).verdict.tally.lost if earlier.is_complete else []
    faulty = {(finding.values["file"], finding.line) for finding in lost}
    renewed = {claim.code or claim.call for claim in new}
    return [
        replace(claim, source=claim.source or f"#{earlier.id}")
        for claim in awards.claims_of(robot.db, earlier.id)
        if (claim.source, claim.line) not in faulty and (claim.code or claim.call) not in renewed
    ]
