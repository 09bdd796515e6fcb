"""The values of a ScarponRadio sheet as people type them. None is a value that cannot be read."""

import re
from datetime import date

from robot.readers.table import cells
from rules.scarpon.outing import Category
from rules.spelling import fold

LAST_DAY = date(2199, 12, 31)
_HIGHEST_METRES = 4810
_LONGEST_WALK = 48 * 60
_NO = re.compile(r"(?:no|n|non|nessun[oa]?|niente|none|false|falso|nein|0|n/?a)\b|\W*$")
_YES = re.compile(r"(?:si|s|yes|y|x|ok|true|vero|ja|1|acconsent\w+|autorizz\w+|accett\w+|certo)\b")
_UNCHOSEN = re.compile(r"(?:si|yes) ?/ ?no")
_NUMBER_WORDS = {
    r"(?<=\d) 1[/⁄]2(?= ?(?:h|or[ae]))": ",5",
    r"1[/⁄]4": "15 min",
    r"1[/⁄]2": "30 min",
    r"3[/⁄]4": "45 min",
    r"un quarto d ?ora|quarter of an hour": "15 min",
    r"tre quarti d ?ora": "45 min",
    r"mezz[ao]? ?ora|half an hour": "30 min",
    r"(?:e|and a) (?:mezz[ao]|half)": "30 min",
    r"e un quarto": "15 min",
    r"e tre quarti": "45 min",
    r"(?:una?|one|an) ?(?=or[ae]|hour)": "1 ",
    "due|two": "2",
    "tre|three": "3",
    "quattro|four": "4",
    "cinque|five": "5",
}
_HOURS = r"(?:h|hrs?|hours?|or[ae]|std)(?![a-z])"
_MINUTES = r"(?:m|mn|mins?|minut[eio]s?)(?![a-z])"


def day(text: str) -> date | None:
    """Reads a date, also with words after it: `12/07/2026, dalle 9 alle 13`."""
    words = text.split()
    beginnings = (" ".join(words[:length]).rstrip(",;") for length in range(min(len(words), 6), 0, -1))
    found = next(filter(None, map(cells.parse_date, beginnings)), None)
    return found if found and found <= LAST_DAY else None


def locator(text: str) -> str | None:
    return next(filter(None, map(cells.parse_locator, (text, *re.findall(r"\w+", text)))), None)


def category(text: str) -> Category | None:
    word = fold(text)
    on_foot = bool(re.search(r"cam+in|piedi|walk|foot|hik|^[c1]\W*$", word))
    by_car = bool(re.search(r"motor|auto|macchina|\bcar\b|funivia|^contest$|^[m2]\W*$", word))
    if on_foot == by_car:
        return None
    return Category.CAMMINANDO if on_foot else Category.MOTORIZZATO


def metres(text: str) -> int | None:
    """Reads a height: `2098`, `2.098 m`, `m 2 098 s.l.m.`; not `2,1`, which is what Excel leaves of 2,100."""
    match = re.search(r"(\d[.,' ’]\d{3}(?!\d)|\d+)([.,]\d+)? ?(ft|feet|km)?", text.lower())
    if not match or match[3] or (match[2] and len(match[1]) < 3) or len(match[1]) > 5:
        return None
    height = int(re.sub(r"\D", "", match[1]))
    return height if height <= _HIGHEST_METRES else None


def minutes(text: str) -> int | None:
    """Reads a duration in minutes: `90`, `90'`, `1h30`, `1:30`, `1.30`, `1,5 ore`, `un'ora e mezza`.

    A bare 1 to 4 could be hours.
    """
    word = re.sub(r"\(.*?\)", " ", fold(text))
    word = re.sub(r"['’′]", " ", re.sub(r"(?<=\d) ?['’′]", " min ", word))
    for spelt, figure in _NUMBER_WORDS.items():
        word = re.sub(rf"\b(?:{spelt})", figure, word)
    if not re.search(r"\d", word):
        return 0 if re.match(r"zero\b", word) or _NO.match(word) else None
    found = _duration(word.strip())
    return found if found is not None and found <= _LONGEST_WALK else None


def _duration(word: str) -> int | None:
    if "+" in word:
        return None  # Two legs of the climb, or up and down?
    if match := re.search(rf"(\d+)(?:[.,]\d+)? ?{_MINUTES}", word):
        hours = re.search(rf"(\d+) ?(?:{_HOURS}|[:.,])\D*$", word[: match.start(1)])
        clock = re.search(rf"(?<!\d)(\d)[.,]([0-5]\d) ?{_MINUTES}", word)
        return (
            int(clock[1]) * 60 + int(clock[2])
            if clock
            else int(match[1]) + 60 * int(hours[1] if hours else 0)
        )
    if len(re.findall(r"\d+[:.]\d\d", word)) > 1:
        return None
    if match := re.search(rf"(\d+)(?:[:.,]| ?{_HOURS}[a-z ,.]*)([0-5]\d|(?<![.,])\d)(?!\d)(?! ?km)", word):
        return int(match[1]) * 60 + int(match[2])
    if match := re.search(rf"(\d+(?:[.,]\d+)?) ?{_HOURS}", word) or re.fullmatch(
        rf"(?:{_HOURS} ?(?=\d)|(?=\d[.,]\d))(\d(?:[.,]\d\d?)?)", word
    ):
        return round(float(match[1].replace(",", ".")) * 60)
    match = re.fullmatch(r"\D*(\d+)(?! ?km)\D*", word)
    return int(match[1]) if match and int(match[1]) not in range(1, 5) else None


def yes_or_no(text: str) -> bool | None:
    word = fold(text).strip()
    if _UNCHOSEN.fullmatch(word):
        return None
    return False if _NO.match(word) else True if _YES.match(word) else None


def in_contest(text: str) -> bool | None:
    """Reads whether an outing was in a contest.

    A contest's name means yes, but ScarponRadio itself is none.
    """
    word = fold(text)
    if _UNCHOSEN.fullmatch(word) or re.search(r"forse|maybe|\?", word):
        return None
    said = yes_or_no(text)
    return not re.search("scarpon|fuori|sota", word) if said is None else said


def kilometres(text: str) -> int | None:
    """Reads a distance: `312`, `312,6 km`, `1.204 km con DL1ABC`, `IK2ABC JN45AA 312 km`."""
    figure = r"(?<![\w.,])(\d{1,2}[.,]\d{3}|\d{1,5})(?:[.,]\d+)?"
    match = re.search(figure + r" ?km", text.lower()) or re.search(figure + r"(?!\w)", text)
    km = int(re.sub(r"\D", "", match[1])) if match else None
    return km if km is not None and km <= 20_100 else None
