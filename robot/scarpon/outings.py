"""Takes an outing, by whichever door: finds its team, stores it, and answers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from robot.core import admission, languages, notices, post, unclaimed
from robot.core.actor import Actor, Role
from robot.core.admission import Admitted, Candidate
from robot.core.arrival import Arrival
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.notices import Subject, Topic, Urgency, action
from robot.core.operation import operation
from robot.core.plugin import Effect
from robot.readers import outing_registration, outing_sheet
from robot.readers.outing import Contents
from robot.scarpon import answers, attention, gallery, held, registration, seasons
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from rules.findings import Finding
from rules.radio import call
from rules.scarpon import teams
from rules.scarpon.outing import Sheet, Submission, commonest_day
from rules.scarpon.teams import Team
from storage import jobs, scarpon, scarpon_requests
from storage.holds import State

_WORDS_OF_A_PLEA = 8
"""A reply with so many words besides the sheet's lines explains something to the manager."""
_say = Catalogue("scarpon/refusals")
_tell = Catalogue("scarpon/notices")


@dataclass(frozen=True)
class Submitted:
    number: int
    """Of the outing that it is part of. While it is held or has no team, its own."""
    team: Team | None
    answer: post.Draft
    """What its sender is told. Its kind is `receipt`, `error-report` or `held`."""
    awaits_request: int | None = None
    """The registration of its team, which the manager has yet to confirm."""


def take(robot: Robot, letter: Letter, contents: Contents) -> Effect | None:
    """Submits the outing in a mail, or passes on a mail that has none."""
    amends = int(letter.about) if letter.topic == answers.TOPIC else None
    try:
        contents, _ = _checked(robot, letter.arrival, contents, letter.written, amends)
    except Refused:
        return None
    arrival, written = letter.arrival, letter.written
    unopened = letter.unopened if contents.logs else letter.mail.unusable

    def act() -> str:
        done = submit(
            robot, arrival.actor, arrival, contents, written=written, amends=amends, unopened=unopened
        )
        if done.team is None:
            why = f"waits for registration {done.awaits_request}" if done.awaits_request else "no such team"
            return f"outing {done.number}: {why}"
        prose = " ".join(line for line in written.splitlines() if ":" not in line)
        if letter.answering and done.answer.kind == "error-report" and len(prose.split()) >= _WORDS_OF_A_PLEA:
            unclaimed.ask_manager(robot, letter)
        return f"outing {done.number} of {done.team.name}: {done.answer.kind}"

    return act


@operation("scarpon.submit", Role.ENTRANT)
def submit(
    robot: Robot,
    actor: Actor,
    arrival: Arrival,
    contents: Contents,
    *,
    written: str = "",
    amends: int | None = None,
    unopened: Sequence[Finding] = (),
) -> Submitted:
    """Stores an outing's logs, sheet and pictures, admits them for their team, and answers the sender.

    `contents` is what `robot.readers.outing.read` made of the files and the `written` text: that is slow, so
    call it before any transaction. `amends` is the earlier submission that this one completes or corrects.
    `unopened` says what else came and could not be used.
    """
    with robot.db.transaction():
        contents, amended = _checked(robot, arrival, contents, written, amends)
        year, team = _team(robot, arrival, contents, amended)
        number = _store(robot, arrival, contents, year, team, amended)
        if team is None:
            return _no_such_team(robot, arrival, contents, year, number)
        if _admit(robot, arrival, year, team, number, amended) is Admitted.HELD:
            word = _held(arrival, number, team.name, seasons.language(team), awaits_manager=False)
            post.answer(robot, arrival, word)
            return Submitted(number, team, word)
        _take_consent(robot, arrival, year, team, written)
        attention.changed(robot, year, team.id)
        mail = answers.draft(
            robot, year, team, number, lost=contents.lost, notes=[*contents.notes, *unopened]
        )
        assert mail
        post.answer(robot, arrival, mail)
        _tell_others(robot, arrival, year, team, mail)
    return Submitted(mail.values["verdict"].number, team, mail)


def _checked(
    robot: Robot, arrival: Arrival, contents: Contents, written: str, amends: int | None
) -> tuple[Contents, Submission | None]:
    """Refuses what is no outing. Gives the contents, with a bare answer read, and what they amend."""
    amended = scarpon.get(robot.db, amends) if amends else None
    if amended and contents.sheet == Sheet():
        contents = replace(contents, sheet=_bare_answer(robot, written, amended))
    if not _is_outing(contents, amended):
        raise Refused(_say("not-an-outing", lost=contents.lost))
    if arrival.distrusted and _team(robot, arrival, contents, amended)[1] is None:
        raise Refused(_say("unproved"))
    return contents, amended


def _bare_answer(robot: Robot, written: str, amended: Submission) -> Sheet:
    year = scarpon.year_of(robot.db, amended.id)
    team = seasons.team(robot, year, amended.team)
    verdict = seasons.record(robot, year, team).of_submission(amended.id) if team else None
    lacking = verdict.outing.sheet.lacking if verdict else []
    return outing_sheet.bare_answer(lacking[0], written) if len(lacking) == 1 else Sheet()


def _is_outing(contents: Contents, amended: Submission | None) -> bool:
    sheet = contents.sheet
    if contents.logs:
        return True
    if amended:
        return bool(sheet != Sheet() or contents.pictures or contents.lost)
    given = [sheet.day, sheet.locator, sheet.category, sheet.altitude, sheet.walk, sheet.qrb or None]
    return sum(value is not None for value in given) + bool(sheet.day and contents.pictures) >= 2


def _team(
    robot: Robot, arrival: Arrival, contents: Contents, amended: Submission | None
) -> tuple[int, Team | None]:
    """Finds the season and the team. A mistyped year must not hide the team."""
    day = contents.sheet.day or commonest_day([c for log in contents.logs for c in log.contacts])
    years = [scarpon.year_of(robot.db, amended.id)] if amended else []
    if day and day.year <= arrival.arrived.year:
        years.insert(0, day.year)
    years.append(arrival.arrived.year)
    for year in years:
        if team := _team_in(robot, year, arrival, contents, amended):
            return year, team
    return next(year for year in years if year >= arrival.arrived.year - 1), None


def _team_in(
    robot: Robot, year: int, arrival: Arrival, contents: Contents, amended: Submission | None
) -> Team | None:
    """Finds the team by its name, else by what is amended, the operators or the sender's address."""
    known, sheet = seasons.teams(robot, year), contents.sheet
    if sheet.team:
        return teams.named(known, sheet.team) or _of_calls(known, call.find_all(sheet.team))
    if amended:
        return next((team for team in known if team.id == amended.team), None)
    own = seasons.teams_of(robot, year, arrival.sender)
    signs = [*(sheet.operators or ()), *(log.station for log in contents.logs)]
    return _of_calls(known, signs) or (own[0] if len(own) == 1 else None)


def _of_calls(known: Sequence[Team], signs: Sequence[str]) -> Team | None:
    return next(filter(None, (teams.of_call(known, sign) for sign in signs)), None)


def _admit(
    robot: Robot, arrival: Arrival, year: int, team: Team, number: int, amended: Submission | None
) -> Admitted:
    """Admits a submission, and with it the sender's earlier ones that lacked only the team."""
    earlier = _teamless_before(robot, arrival, amended)
    for submission in earlier:
        scarpon.assign(robot.db, submission.id, year, team.id)
        notices.clear(robot, f"inbound:{submission.inbound}")
    admitted = Admitted.OWN
    if not (amended and _completes_released(robot, arrival, year, team, number, amended)):
        owner, language = seasons.owner(year, team.name), seasons.language(team)
        for submission in filter(None, (*earlier, scarpon.get(robot.db, number))):
            qsos = sum(len(log.contacts) for log in submission.logs)
            versions = held.versions(robot, year, team, submission)
            candidate = Candidate(
                owner, scarpon.HOLD_KIND, submission.id, qsos, language=language, versions=versions
            )
            admitted = admission.admit(robot, arrival, candidate)
    return admitted


def _take_consent(robot: Robot, arrival: Arrival, year: int, team: Team, written: str) -> None:
    """Records a change of consent that comes with an outing, if its sender speaks for the team."""
    consent = outing_registration.read(written).consent
    if consent not in (None, team.consent) and admission.allows(
        robot, seasons.owner(year, team.name), arrival
    ):
        registration.set_consent_by_mail(robot, year, team, arrival.sender, consent=bool(consent))


def _tell_others(robot: Robot, arrival: Arrival, year: int, team: Team, mail: post.Draft) -> None:
    """Tells the team's other addresses of a replacement, and the manager of a change that came late.

    A From line can be forged, so all the team's addresses must hear.
    """
    if mail.values["is_repeat"]:
        for address in admission.addresses(robot, seasons.owner(year, team.name)):
            if address != arrival.sender:
                post.tell(robot, arrival, address, "replaced", mail)
    if mail.values["is_ignored"]:
        number = mail.values["verdict"].number
        key, subject = f"scarpon-late:{arrival.id}", Subject(Topic.INBOUND, arrival.id)
        phrase, lift = (
            _tell("late-change", team=team.name, number=number),
            action("scarpon.lift", number, "late"),
        )
        notices.post(robot, seasons.DESK, key, subject, phrase, lift, urgency=Urgency.NEWS)


def _store(
    robot: Robot,
    arrival: Arrival,
    contents: Contents,
    year: int,
    team: Team | None,
    amended: Submission | None,
) -> int:
    number = scarpon.add(
        robot.db,
        inbound=arrival.id,
        year=year,
        team=team.id if team else "",
        sender=arrival.sender,
        arrived=arrival.arrived,
        amends=amended.id if amended else None,
        sheet=contents.sheet,
        logs=contents.logs,
    )
    for kind, files in ((scarpon.SOURCE, contents.sources), (scarpon.PICTURE, contents.pictures)):
        for file in files:
            scarpon.attach(robot.db, number, file.name, file.data, kind)
    if contents.pictures:
        jobs.queue(robot.db, gallery.JOB, str(number), robot.now())
    return number


def _teamless_before(robot: Robot, arrival: Arrival, amended: Submission | None) -> list[Submission]:
    """Lists the sender's earlier submissions of this thread, which named no registered team."""
    found = []
    while amended and not amended.team and amended.sender == arrival.sender and not arrival.distrusted:
        found.append(amended)
        amended = scarpon.get(robot.db, amended.amends) if amended.amends else None
    return found


def _completes_released(
    robot: Robot, arrival: Arrival, year: int, team: Team, number: int, amended: Submission
) -> bool:
    """Says whether a submission completes an outing that was released for the same sender.

    That outing has been admitted already. Its sender may complete it, but not send another.
    """
    hold = scarpon.hold_of(robot.db, amended.id)
    if hold is None or arrival.distrusted or (hold.state, hold.sender) != (State.RELEASED, arrival.sender):
        return False
    verdict = seasons.record(robot, year, team).of_submission(number)
    return verdict is not None and verdict.number in scarpon.held_with(robot.db, hold.item)


def _held(arrival: Arrival, number: int, name: str, language: str, *, awaits_manager: bool) -> post.Draft:
    values = {"name": name, "arrived": arrival.arrived, "awaits_manager": awaits_manager}
    return post.Draft("held", "scarpon/held", language, values, answers.TOPIC, str(number))


def _no_such_team(robot: Robot, arrival: Arrival, contents: Contents, year: int, number: int) -> Submitted:
    """Answers an outing of no registered team. It is kept, and counts from its arrival once there is one."""
    name = contents.sheet.team or ""
    stations = [log.station for log in contents.logs if log.station]
    language = languages.of_call(stations[0]) if stations else arrival.language
    for asked in scarpon_requests.waiting(robot.db):
        is_its_team = not name or teams.same_name(name, asked.form.team_name)
        if is_its_team and (asked.year, asked.sender) == (year, arrival.sender):
            mail = _held(arrival, number, name, language, awaits_manager=True)
            post.answer(robot, arrival, mail)
            return Submitted(number, None, mail, asked.id)
    own = [team.name for team in seasons.teams_of(robot, year, arrival.sender)]
    values = {"name": name, "year": year, "own": own, "book": seasons.book(robot, year)}
    mail = post.Draft("error-report", "scarpon/no-team", language, values, answers.TOPIC, str(number))
    post.answer(robot, arrival, mail)
    key, subject = f"inbound:{arrival.id}", Subject(Topic.INBOUND, arrival.id)
    phrase = _tell("no-team", sender=arrival.sender, team=name, year=year)
    actions = action("inbox.show", arrival.id), action("inbox.replay", arrival.id, again=True)
    notices.post(robot, seasons.DESK, key, subject, phrase, *actions)
    return Submitted(number, None, mail)
