"""Who applies for what, from the words of a mail and the title of its list."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from robot.awards import endorsements, names
from robot.basics import plain
from robot.readers import table
from robot.readers.table import cells
from rules.awards import sasc
from rules.awards.book import Book, RegionsAward, SectionsAward
from rules.awards.claims import Claim
from rules.radio import call
from rules.spelling import fold
from storage.awards import Applicant

LABELS = {
    "call": (
        *("nominativo", "call", "callsign", "call sign", "indicativo", "mio nominativo", "my call"),
        *("swl", "sigla swl", "nominativo swl", "nominativo o sigla swl", "call or swl number", "stazione"),
    ),
    "name": (
        *("nome e cognome", "nome cognome", "cognome e nome", "nome", "name", "full name", "first name"),
        *("name and family name", "name and surname", "sottoscritto", "sottoscritta", "operatore"),
        *("richiedente", "applicant"),
    ),
    "surname": ("cognome", "surname", "family name", "last name"),
    "award": ("diploma", "award"),
    "endorsement": ("endorsement",),
}
_LONGEST_TEXT = 4000
_FORM_HINT = re.compile(r"\t\(.*\)$", re.MULTILINE)
_ADDRESS = re.compile(r"\S+@\S+")
_NO_CALL = re.compile(r"[A-Z]\d+ARI|(?:ARI|ASC|AWARD|GCR|LOG|FT|JT)\d+(?:ANNI|C?M|MHZ|LOG|CW|SSB|OM)|N1MM")
_LISTENER = re.compile(
    r"(?<![\w/-])(?:[A-Z]{1,3}\d{1,2}|\d[A-Z]\d?|NL|ONL|F|I|B?RS|DE|OE)-\d{2,7}(?:[/-][A-Z]{2}\b)?(?![\w-])"
)
_INTRODUCED = (
    r"\b(?:DE|DA|SONO|I AM|THIS IS|FROM|NOMINATIVO|CALL(?:SIGN)? IS|SWL|7[23],?)\s+(?:[^\W\d]+,? ){0,3}"
)
_GREETED = (
    r"\b(?:(?:CAR[OA]|GENTILE|EGREGIO|DEAR)\s+(?:[^\W\d]+\.? ){0,3}"
    r"|(?:CIAO|HELLO|HI|MANAGER|ATTN\.?)\s+(?:[^\W\d]+ )?|(?:BUONGIORNO|BUONASERA|SALVE) )"
    r"(?<!\bDE )(?<!\bDA )(?<!\bSONO )"
)


def find(
    books: Collection[Book], texts: Sequence[str], claims: Sequence[Claim], known: Applicant, owner: str = ""
) -> Applicant:
    """Works out who applies for what.

    `texts` are in order of trust, the subject or a reply first. What they leave out stays as `known`.
    """
    texts = [_ADDRESS.sub(" ", _FORM_HINT.sub("", text[:_LONGEST_TEXT])) for text in texts]
    forms = [table.read_form(text, LABELS) for text in texts]
    form = {key: value for each in reversed(forms) for key, value in each.items()}
    book = _award(books, texts, claims, form.get("award", ""), known.award)
    sign = _labelled_call(forms) or known.call or _call(texts, claims, owner)
    return Applicant(
        award=book.id if book else "",
        call=sign,
        name=plain.line(names.labelled(form) or known.name or names.find(texts, sign), 80),
        endorsement=_endorsement(book, texts, form.get("endorsement", ""), known.endorsement),
        listener=known.listener or _is_listener(sign, texts, claims),
    )


def named_awards(books: Collection[Book], text: str) -> list[Book]:
    words = fold(text)
    return [book for book in books if any(_spelling(name).search(words) for name in _names(book))]


def _names(book: Book) -> tuple[str, ...]:
    return (book.id, book.title, *book.names)


def _spelling(name: str) -> re.Pattern[str]:
    """Matches a name with any punctuation between its words; but `ASC-A01` and `ASC/SASC` name no award."""
    parts = re.findall(r"[a-z]+|\d+", fold(name))
    return re.compile(
        r"(?<![a-z0-9])" + r"[\W_]{0,3}".join(parts) + r"(?![a-z0-9]|[-: ]{1,2}[a-z]\d\d\b|/sasc)"
    )


def _award(
    books: Collection[Book], texts: Sequence[str], claims: Sequence[Claim], label: str, known: str
) -> Book | None:
    """Picks the award that is named; where none or several are, the codes tell."""
    named = next(filter(None, (named_awards(books, text) for text in (label, *texts))), [])
    kept = [book for book in books if book.id == known]
    if kept and not named_awards(books, label):
        return kept[0]
    if len(named) == 1:
        return named[0]
    events = [book for book in books if isinstance(book, RegionsAward)]
    votes: Counter[str] = Counter()
    for code in {claim.code for claim in claims}:
        if sasc.is_ordinary(code):
            votes.update(book.id for book in books if isinstance(book, SectionsAward))
        votes.update(book.id for book in events if book.has_code(code))
    best = max(named or books, key=lambda book: votes[book.id], default=None)
    return best if best and votes[best.id] else None


def calls_in(text: str) -> list[str]:
    """Finds calls and listeners' identifiers, without the codes and words that have the same shape."""
    text = text.upper().replace("_", " ")
    listeners = _LISTENER.findall(text)
    signs = call.find_all(_LISTENER.sub(" ", text))
    return list(dict.fromkeys([*listeners, *(sign for sign in signs if not _NO_CALL.fullmatch(sign))]))


def _labelled_call(forms: Sequence[dict[str, str]]) -> str:
    for value in (form["call"] for form in forms if "call" in form):
        if sign := next(iter(calls_in(value)), None) or cells.parse_member(value):
            return sign
    return ""


def _call(texts: Sequence[str], claims: Sequence[Claim], owner: str) -> str:
    """Takes the call from the first text that names one station as the writer's.

    One that is in the list is not the writer's, if another is named.
    """
    listed = {call.base(claim.call) for claim in claims}
    codes = {claim.code for claim in claims}
    for position, text in enumerate(texts):
        signs = [sign for sign in calls_in(text) if sign not in codes and not _follows(_GREETED, sign, text)]
        unlisted = [sign for sign in signs if call.base(sign) not in listed]
        signs = unlisted if unlisted or position else signs
        introduced = [sign for sign in signs if sign == owner or _follows(_INTRODUCED, sign, text)]
        for choice in (signs, introduced):
            if len({call.base(sign) for sign in choice}) == 1 and not (position and owner):
                return choice[0]
    return owner


def _follows(words: str, sign: str, text: str) -> bool:
    return bool(re.search(words + re.escape(sign), text.upper()))


def _is_listener(sign: str, texts: Sequence[str], claims: Sequence[Claim]) -> bool:
    others = sum(call.base(claim.correspondent) not in ("", call.base(sign)) for claim in claims)
    says_so = re.search(r"\bSWL\b", texts[0].upper()) or any(_follows(r"\bSWL\W+", sign, t) for t in texts)
    return bool(sign) and (call.is_listener(sign) or bool(says_so) or others * 2 > len(claims))


def _endorsement(book: Book | None, texts: Sequence[str], label: str, known: str | None) -> str | None:
    """Finds the endorsement that is asked for.

    Past the first text only sentences that name the award count: elsewhere CW may be small talk.
    """
    if not isinstance(book, SectionsAward):
        return ""
    sentences = [re.split(r"\n|[.;!?] ", text) for text in texts[1:]]
    about = [" ".join(each for each in text if named_awards([book], each)) for text in sentences]
    return endorsements.find(book, label, texts, about, known)
