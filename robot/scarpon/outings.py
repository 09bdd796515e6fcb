"""Takes a mail about an outing: finds its team, stores it, and answers."""

from collections.abc import Sequence

from robot.core import admission, languages, notices, post, unclaimed
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.plugin import Action
from robot.readers import outing_registration, outing_sheet
from robot.readers.outing import Contents
from robot.scarpon import answers, attention, gallery, registration, seasons
from rules.findings import Finding
from rules.radio import call
from rules.scarpon import teams
from rules.scarpon.outing import Sheet, Submission, commonest_day
from rules.scarpon.teams import Team
from storage import holds, jobs, scarpon, scarpon_requests
from storage.holds import State

_WORDS_OF_A_PLEA = 8
"""A reply with so many words besides the sheet's lines explains something to the manager."""


def take(robot: Robot, letter: Letter, contents: Contents) -> Action | None:
    amended = _amended(robot, letter)
    if amended and contents.sheet == Sheet():
        contents.sheet = _bare_answer(robot, letter, amended)
    if not _is_outing(contents, amended):
        return None
    if letter.distrusted and _team(robot, letter, contents, amended)[1] is None:
        return None
    return lambda: _receive(robot, letter, contents, amended)


def _amended(robot: Robot, letter: Letter) -> Submission | None:
    return scarpon.get(robot.db, int(letter.about)) if letter.topic == answers.TOPIC else None


def _bare_answer(robot: Robot, letter: Letter, amended: Submission) -> Sheet:
    year = scarpon.year_of(robot.db, amended.id)
    team = seasons.team(robot, year, amended.team)
    verdict = seasons.record(robot, year, team).of_submission(amended.id) if team else None
    lacking = verdict.outing.sheet.lacking if verdict else []
    return outing_sheet.bare_answer(lacking[0], letter.written) if len(lacking) == 1 else Sheet()


def _is_outing(contents: Contents, amended: Submission | None) -> bool:
    sheet = contents.sheet
    if contents.logs:
        return True
    if amended:
        return bool(sheet != Sheet() or contents.pictures or contents.lost)
    given = [sheet.day, sheet.locator, sheet.category, sheet.altitude, sheet.walk, sheet.qrb or None]
    return sum(value is not None for value in given) + bool(sheet.day and contents.pictures) >= 2


def _team(
    robot: Robot, letter: Letter, contents: Contents, amended: Submission | None
) -> tuple[int, Team | None]:
    """The season too. A mistyped year must not hide the team."""
    day = contents.sheet.day or commonest_day([c for log in contents.logs for c in log.contacts])
    years = [scarpon.year_of(robot.db, amended.id)] if amended else []
    if day and day.year <= letter.arrived.year:
        years.insert(0, day.year)
    years.append(letter.arrived.year)
    for year in years:
        if team := _team_in(robot, year, letter, contents, amended):
            return year, team
    return next(year for year in years if year >= letter.arrived.year - 1), None


def _team_in(
    robot: Robot, year: int, letter: Letter, contents: Contents, amended: Submission | None
) -> Team | None:
    """By its name; failing that by the mail that is answered, the sender's address or the operators."""
    known, sheet = seasons.teams(robot, year), contents.sheet
    if sheet.team:
        return teams.named(known, sheet.team) or _of_calls(known, call.find_all(sheet.team))
    if amended:
        return next((team for team in known if team.id == amended.team), None)
    own = seasons.teams_of(robot, year, letter.sender)
    signs = [*(sheet.operators or ()), *(log.station for log in contents.logs)]
    return _of_calls(known, signs) or (own[0] if len(own) == 1 else None)


def _of_calls(known: Sequence[Team], signs: Sequence[str]) -> Team | None:
    return next(filter(None, (teams.of_call(known, sign) for sign in signs)), None)


def _receive(robot: Robot, letter: Letter, contents: Contents, amended: Submission | None) -> str:
    year, team = _team(robot, letter, contents, amended)
    number = _store(robot, letter, contents, year, team, amended)
    if team is None:
        return _no_such_team(robot, letter, contents, year, number)
    earlier = _teamless_before(robot, letter, amended)
    for submission in earlier:
        scarpon.assign(robot.db, submission.id, year, team.id)
        notices.clear(robot, f"inbound:{submission.inbound}")
    is_on_file = admission.allows(robot, seasons.owner(year, team.name), letter.arrival)
    if not is_on_file and not _completes_released(robot, letter, year, team, number):
        return _hold(robot, letter, year, team, [*(submission.id for submission in earlier), number])
    consent = outing_registration.read(letter.written).consent
    if is_on_file and consent not in (None, team.consent):
        registration.set_consent_by_mail(robot, year, team, letter.sender, consent=bool(consent))
    attention.changed(robot, year, team.id)
    unopened = [f for f in letter.mail.unusable if f.code != "cloud-link" or not contents.logs]
    mail = answers.draft(robot, year, team, number, lost=contents.lost, notes=[*contents.notes, *unopened])
    assert mail
    post.answer(robot, letter.arrival, mail)
    _tell_others(robot, letter, year, team, mail)
    return f"outing {mail.values['verdict'].number} of {team.name}: {mail.kind}"


def _tell_others(robot: Robot, letter: Letter, year: int, team: Team, mail: post.Draft) -> None:
    """A From line can be forged, so all the team's addresses hear of a replacement."""
    verdict = mail.values["verdict"]
    if mail.values["is_repeat"]:
        for address in admission.addresses(robot, seasons.owner(year, team.name)):
            if address != letter.sender:
                post.tell(robot, letter.arrival, address, "replaced", mail)
    prose = " ".join(line for line in letter.written.splitlines() if ":" not in line)
    if letter.answering and mail.kind != "receipt" and len(prose.split()) >= _WORDS_OF_A_PLEA:
        unclaimed.ask_manager(robot, letter)
    if mail.values["is_ignored"]:
        finding = Finding("late-change", values={"team": team.name, "number": verdict.number})
        command = f"scarpon lift {verdict.number} late"
        notices.news(robot, seasons.DESK, f"scarpon-late:{letter.id}", attention.CATALOGUE, finding, command)


def _store(
    robot: Robot, letter: Letter, contents: Contents, year: int, team: Team | None, amended: Submission | None
) -> int:
    number = scarpon.add(
        robot.db,
        inbound=letter.id,
        year=year,
        team=team.id if team else "",
        sender=letter.sender,
        arrived=letter.arrived,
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


def _teamless_before(robot: Robot, letter: Letter, amended: Submission | None) -> list[Submission]:
    """The sender's earlier mails of this thread, which named no registered team."""
    found = []
    while amended and not amended.team and amended.sender == letter.sender and not letter.distrusted:
        found.append(amended)
        amended = scarpon.get(robot.db, amended.amends) if amended.amends else None
    return found


def _completes_released(robot: Robot, letter: Letter, year: int, team: Team, number: int) -> bool:
    """The sender of an outing that was released may complete it by reply, but not send another."""
    amended = _amended(robot, letter)
    hold = holds.of_item(robot.db, scarpon.HOLD_KIND, amended.id) if amended else None
    if hold is None or letter.distrusted or (hold.state, hold.sender) != (State.RELEASED, letter.sender):
        return False
    verdict = seasons.record(robot, year, team).of_submission(number)
    return verdict is not None and verdict.number == hold.item


def _hold(robot: Robot, letter: Letter, year: int, team: Team, numbers: Sequence[int]) -> str:
    owner, language = seasons.owner(year, team.name), seasons.language(team)
    for submission in filter(None, (scarpon.get(robot.db, number) for number in numbers)):
        qsos = sum(len(log.contacts) for log in submission.logs)
        admission.hold(
            robot, letter.arrival, owner, scarpon.HOLD_KIND, submission.id, qsos=qsos, language=language
        )
    post.answer(robot, letter.arrival, _held(letter, numbers[-1], team.name, language, awaits_manager=False))
    return f"outing {numbers[-1]} of {team.name}: held"


def _held(letter: Letter, number: int, name: str, language: str, *, awaits_manager: bool) -> post.Draft:
    values = {"name": name, "arrived": letter.arrived, "awaits_manager": awaits_manager}
    return post.Draft("held", "scarpon/held", language, values, answers.TOPIC, str(number))


def _no_such_team(robot: Robot, letter: Letter, contents: Contents, year: int, number: int) -> str:
    """It is kept, and counts from its arrival once the team is registered."""
    name = contents.sheet.team or ""
    stations = [log.station for log in contents.logs if log.station]
    language = languages.of_call(stations[0]) if stations else letter.language
    for asked in scarpon_requests.waiting(robot.db):
        is_its_team = not name or teams.same_name(name, asked.form.team_name)
        if is_its_team and (asked.year, asked.sender) == (year, letter.sender):
            post.answer(robot, letter.arrival, _held(letter, number, name, language, awaits_manager=True))
            return f"outing {number}: waits for registration {asked.id}"
    own = [team.name for team in seasons.teams_of(robot, year, letter.sender)]
    values = {"name": name, "year": year, "own": own, "book": seasons.book(robot, year)}
    mail = post.Draft("error-report", "scarpon/no-team", language, values, answers.TOPIC, str(number))
    post.answer(robot, letter.arrival, mail)
    finding = Finding("no-team", values={"sender": letter.sender, "team": name, "year": year})
    commands = (f"inbox show {letter.id}", f"inbox replay {letter.id} --again")
    notices.ask(robot, seasons.DESK, f"inbound:{letter.id}", attention.CATALOGUE, finding, *commands)
    return f"outing {number}: no such team"
