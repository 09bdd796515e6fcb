"""Makes outings of a team's mails: members' logs merge, replies complete, and a repeat replaces (LOG)."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from msgspec.structs import asdict, replace

from rules.radio import call
from rules.scarpon.book import SeasonRules
from rules.scarpon.outing import Contact, Logbook, Outing, Sheet, Submission, commonest_day, during
from rules.scarpon.teams import Team, slug


@dataclass
class _Part:
    """What is still in force of one mail."""

    mail: Submission
    sheet: Sheet
    logs: list[list[Contact]]

    @property
    def contacts(self) -> list[Contact]:
        return [contact for log in self.logs for contact in log]

    @property
    def is_whole(self) -> bool:
        """Tells whether the mail is a sheet with its log, as against a correction or one more log."""
        return bool(self.contacts and self.mail.sheet.locator and self.mail.sheet.category)


@dataclass(eq=False)
class _Draft:
    arrived: datetime
    parts: list[_Part] = field(default_factory=list)
    submissions: list[int] = field(default_factory=list)
    replacing: list[int] = field(default_factory=list)
    ignored: list[int] = field(default_factory=list)

    @property
    def contacts(self) -> list[Contact]:
        return [contact for part in self.parts for contact in part.contacts]

    @property
    def sheet(self) -> Sheet:
        sheet = Sheet()
        for part in self.parts:
            sheet = _amended(sheet, part.mail.sheet, best_qrb=part.is_whole)
        return replace(sheet, day=sheet.day or commonest_day(self.contacts))


def outings(
    team: Team, mails: Iterable[Submission], rules: SeasonRules, late_allowed: Collection[int] = ()
) -> list[Outing]:
    """LOG: puts a team's mails together into outings, in order of arrival.

    `late_allowed` are the submissions whose outing the manager has freed from the deadline.
    """
    drafts: list[_Draft] = []
    for mail in sorted(mails, key=lambda mail: (mail.arrived, mail.inbound, mail.id)):
        part = _part(mail, team)
        draft = _draft_for(part, drafts, rules)
        if draft is None:
            drafts.append(draft := _Draft(mail.arrived))
        draft.submissions.append(mail.id)
        if draft.parts and not part.contacts and _amended(draft.sheet, mail.sheet) == draft.sheet:
            continue
        if _is_closed(draft, mail, rules) and set(draft.submissions).isdisjoint(late_allowed):
            draft.ignored.append(mail.id)
        else:
            _take(draft, part)
            _join_twin(draft, drafts, mail, rules)
    return [_finished(draft) for draft in drafts]


def _part(mail: Submission, team: Team) -> _Part:
    logs = [[_signed(contact, log, mail.sheet, team) for contact in log.contacts] for log in mail.logs]
    day = mail.sheet.day or commonest_day([contact for log in logs for contact in log])
    return _Part(mail, replace(mail.sheet, day=day), logs)


def _signed(contact: Contact, log: Logbook, sheet: Sheet, team: Team) -> Contact:
    """LOG: returns the QSO with the operator who made it.

    Under a call from outside the team, such as a club's, a member must be named.
    """
    stated = contact.operator or log.station
    if stated in team.calls or stated != log.station:
        return replace(contact, operator=stated)
    for calls in (*log.hints[:1], sheet.operators or (), *(() if stated else log.hints[1:])):
        if members := [sign for sign in calls if sign in team.calls]:
            return replace(contact, operator=members[0] if len(members) == 1 else "")
    return replace(contact, operator=stated or (team.calls[0] if len(team.calls) == 1 else ""))


def _draft_for(part: _Part, drafts: Sequence[_Draft], rules: SeasonRules) -> _Draft | None:
    newest_first = drafts[::-1]
    answered = [d for d in drafts if part.mail.amends in d.submissions and _continues(part, d, rules)]
    repeated = [d for d in newest_first if _repeats(part, d, rules)]
    there = [d for d in newest_first if _same_day_and_place(part.sheet, d.sheet)]
    there.sort(key=lambda draft: _makers(draft.contacts).isdisjoint(_makers(part.contacts)))
    return next(iter([*answered, *repeated, *there]), None)


def _continues(part: _Part, draft: _Draft, rules: SeasonRules) -> bool:
    """Tells whether a reply is about the outing whose receipt it answers.

    People also reply to an old receipt to send their next outing.
    """
    sheet = draft.sheet
    made = during(draft.contacts, sheet, rules)
    if not made or sheet.day is None:
        return True
    if part.contacts:
        return _same_day_and_place(replace(part.sheet, day=part.sheet.day or sheet.day), sheet)
    is_other_outing = part.sheet.day not in (None, sheet.day) and part.sheet.locator is not None
    return not (is_other_outing and any(contact.day for contact in made))


def _repeats(part: _Part, draft: _Draft, rules: SeasonRules) -> bool:
    """Tells whether a mail brings an outing's QSOs again.

    The same QSOs under another date or locator are a correction, unless they are of another place.
    """
    makers, earlier = _makers(part.contacts), _makers(draft.contacts)
    if not makers or (makers.isdisjoint(earlier) and "" not in makers | earlier):
        return False
    sheet = replace(draft.sheet, day=draft.sheet.day or part.sheet.day)
    old = _marks(during(draft.contacts, sheet, rules) or draft.contacts, sheet)
    new = _marks(during(part.contacts, part.sheet, rules) or part.contacts, part.sheet)
    if part.mail.amends not in draft.submissions and _is_elsewhere(part.sheet, sheet, same_log=old == new):
        return False
    is_misdated = not during(part.contacts, part.sheet, rules) and bool(during(draft.contacts, sheet, rules))
    return not is_misdated and len(old & new) * 2 > len(old)


def _is_elsewhere(new: Sheet, old: Sheet, *, same_log: bool) -> bool:
    """Tells whether a sheet with another locator is of another place, and not a correction.

    The same stations may be worked from a second summit, and a day's whole logbook sent for both.
    """
    if None in (new.locator, old.locator) or new.locator == old.locator:
        return False
    is_renamed = bool(new.place and old.place) and slug(new.place or "") != slug(old.place or "")
    is_other_height = None not in (new.altitude, old.altitude) and new.altitude != old.altitude
    return is_renamed or is_other_height or not same_log


def _join_twin(draft: _Draft, drafts: list[_Draft], mail: Submission, rules: SeasonRules) -> None:
    """Merges the draft with another of the same day and locator.

    A corrected date or locator can show that two outings are one, which must not score twice.
    """
    sheet = draft.sheet
    twins = [d for d in drafts if (d.sheet.day, d.sheet.locator) == (sheet.day, sheet.locator)]
    if None in (sheet.day, sheet.locator) or len(twins) < 2:
        return
    if any(_is_closed(twin, mail, rules) for twin in twins if twin is not draft):
        return
    first, second = twins[:2]
    before = len(first.contacts) + len(second.contacts)
    for part in second.parts:
        _take(first, part)
    if len(first.contacts) < before:
        first.replacing.append(mail.id)
    first.arrived = mail.arrived
    first.submissions = sorted(first.submissions + second.submissions)
    first.ignored += second.ignored
    drafts.remove(second)


def _marks(contacts: Sequence[Contact], sheet: Sheet) -> set[object]:
    return {(c.day or sheet.day, c.clock, call.base(c.call), c.band) for c in contacts}


def _same_day_and_place(one: Sheet, other: Sheet) -> bool:
    return one.day == other.day and (None in (one.locator, other.locator) or one.locator == other.locator)


def _makers(contacts: Iterable[Contact]) -> set[str]:
    return {contact.operator for contact in contacts}


def _is_closed(draft: _Draft, mail: Submission, rules: SeasonRules) -> bool:
    """LOG: tells whether a mail comes too late to change an outing.

    What was complete in time is not displaced by what comes late.
    """
    sheet = draft.sheet
    if sheet.day is None or sheet.lacking or not during(draft.contacts, sheet, rules):
        return False
    return draft.arrived <= rules.deadline(sheet.day) < mail.arrived


def _take(draft: _Draft, new: _Part) -> None:
    for old in list(draft.parts):
        before = len(old.contacts)
        is_own = old.mail.sender == new.mail.sender
        if new.is_whole and is_own and (not before or _superseded(old.contacts, new, is_own=True)):
            old.logs = []
            if not new.sheet.lacking:
                draft.parts.remove(old)
        else:
            old.logs = [_left_of(log, new, is_own=is_own) for log in old.logs]
        if len(old.contacts) < before:
            draft.replacing.append(new.mail.id)
    draft.parts.append(new)
    draft.arrived = new.mail.arrived


def _superseded(old: Sequence[Contact], new: _Part, *, is_own: bool) -> set[str]:
    """Returns the makers of `old` whose log `new` brings again.

    A log with no name is taken for its sender's own.
    """
    makers = _makers(new.contacts)
    repeated = _marks(old, new.sheet) & _marks(new.contacts, new.sheet)
    if is_own and "" in makers:
        return _makers(old)
    nameless = "" in _makers(old) and bool(makers) and (is_own or len(repeated) * 2 > len(old))
    return (_makers(old) & makers - {""}) | ({""} if nameless else set())


def _left_of(log: list[Contact], new: _Part, *, is_own: bool) -> list[Contact]:
    """Returns the QSOs of an earlier log that a new mail leaves in force.

    A log of other bands is an addition, unless it comes with a whole sheet.
    """
    if not new.is_whole and {c.band for c in log if c.band}.isdisjoint(c.band for c in new.contacts):
        return [contact for contact in log if contact.band or not new.contacts]
    gone = _superseded(log, new, is_own=is_own)
    return [contact for contact in log if contact.operator not in gone]


def _amended(sheet: Sheet, later: Sheet, *, best_qrb: bool = False) -> Sheet:
    """Returns the sheet with the lines of a later one written over it.

    With `best_qrb`, as when two members each declare their own, the longer distance stays.
    """
    given = {name: value for name, value in asdict(later).items() if value is not None}
    kept = sheet.qrb if best_qrb else {}
    given["qrb"] = sheet.qrb | {band: max(km, kept.get(band, 0)) for band, km in later.qrb.items()}
    given["unread"] = sheet.unread | later.unread
    given["team"] = None
    return replace(sheet, **given)


def _finished(draft: _Draft) -> Outing:
    sheet, contacts = draft.sheet, draft.contacts
    if sheet.operators and len(sheet.operators) == 1 and _makers(contacts) == {""}:
        contacts = [replace(contact, operator=sheet.operators[0]) for contact in contacts]
    return Outing(
        sheet,
        tuple(contacts),
        draft.arrived,
        tuple(draft.submissions),
        tuple(dict.fromkeys(draft.replacing)),
        tuple(draft.ignored),
    )
