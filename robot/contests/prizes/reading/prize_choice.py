"""Reads which option a winner's answer chooses (§19). When there is any doubt, it chooses none."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from robot.contests.prizes.reading import prize_people, prize_slips
from robot.contests.prizes.reading import prize_phrases as phrases
from rules.radio import call
from rules.sections import Sections
from rules.trofei.prize_options import Option

LONGEST_ANSWER = 3000
_LETTER = re.compile(r"(?<![\w'/@.-])[abcd](?![\w/@]|'\w|[.-]\w)")
_SENTENCE = re.compile(r"(?:[^.!?\n]|\.(?=\w))+[.!?]*")
_NAME_WORD = re.compile(r"[^\W\d_]+(?:['’-][^\W\d_]+)*")
_DETAIL = re.compile(r" (?:(?:alla |in )?sez|con delega|\w*\d)")
_TITLE = re.compile(r"\b(sig|dott|ing|mrs?)\.(?:ra\b|ssa\b)?", re.IGNORECASE)
_WRAPPED_LINE = 55
_MOST_MENTIONS = 20


@dataclass(frozen=True)
class _Mention:
    option: Option
    negated: bool
    sentence: slice
    end: int
    in_passing: bool = False
    """The option is named, but the words around it do not choose it."""
    unsure: bool = False
    """A phrase among words that the robot does not know."""
    is_letter: bool = False


def choice(text: str, ceremony_place: str = "", winner: str = "") -> Option | None:
    if len(text) > LONGEST_ANSWER:
        return None
    text = _unwrapped(text)
    plain = _plain(text)
    if phrases.AWAY.search(plain) or phrases.DOUBT.search(plain):
        return None
    mentions = list(islice(_mentions(text, _plain(ceremony_place), winner), _MOST_MENTIONS))
    wanted = {mention.option for mention in mentions if not mention.negated}
    refused = {mention.option for mention in mentions if mention.negated}
    if len(wanted) != 1 or wanted & refused or len(mentions) == _MOST_MENTIONS:
        return None
    chosen = [mention for mention in mentions if not mention.negated]
    if any(mention.unsure for mention in chosen) and not any(mention.is_letter for mention in chosen):
        return None
    if (keep := phrases.KEEP.search(plain)) and _is_unsure("d", plain, keep, ""):
        return None
    for mention in mentions:
        sentence = phrases.POLITE_IF.sub("", plain[mention.sentence])
        others = set(_LETTER.findall(sentence)) - {"a"} - wanted - refused
        taken_back = phrases.TAKEN_BACK.search(plain, mention.end, mention.sentence.stop)
        if others or _is_doubtful(sentence) or (not mention.negated and (mention.in_passing or taken_back)):
            return None
    return wanted.pop()


def is_out_of_office(text: str) -> bool:
    """Spots an automatic reply that its headers do not give away. One about the prize is a person's."""
    plain = _plain(_unwrapped(text[:LONGEST_ANSWER]))
    return bool(phrases.AWAY.search(plain)) and not is_about_a_prize(text)


def is_about_a_prize(text: str) -> bool:
    """Says whether it names the prize or an option, whether or not it chooses."""
    text = _unwrapped(text[:LONGEST_ANSWER])
    return bool(phrases.PRIZE.search(_plain(text))) or any(_mentions(text))


def delegate(text: str, winner: str) -> str:
    """Finds whom an answer that chooses b names, by call, by name or both. A signature names nobody."""
    text = _unwrapped(text[:LONGEST_ANSWER])
    plain = _plain(text)
    found = set()
    for mention in islice(_mentions(text), _MOST_MENTIONS):
        if mention.option is Option.DELEGATE and not mention.negated:
            farewell = phrases.FAREWELL.search(plain, mention.end, mention.sentence.stop)
            stop = farewell.start() if farewell else mention.sentence.stop
            greeting = phrases.SALUTATION.match(plain, mention.sentence.start, mention.end)
            start = greeting.end() if greeting else mention.sentence.start
            calls = [c for c in call.find_all(text[start:stop]) if call.base(c) != winner]
            name = "" if mention.is_letter and not calls else _name(text[mention.end : stop])
            if len(calls) > 1:
                return ""
            if not (name or calls or farewell):
                calls = _call_below(text[stop:], winner)
            found.add(" ".join(filter(None, (name, *calls))))
    return max(found, key=len, default="")


def first_line(text: str) -> str:
    """Finds the first line that is more than a greeting, unless it is the farewell."""
    for line in text[:LONGEST_ANSWER].splitlines():
        said = phrases.COURTESY.sub("", _plain(line)).strip(" ,.!")
        if said and not phrases.SALUTATION.fullmatch(_plain(line).strip()):
            return "" if phrases.FAREWELL.match(said) else line
    return ""


def delegate_alone(line: str, winner: str) -> str:
    """Reads the answer to "who will collect it?": a call, a name and surname with little else, or both."""
    plain = _plain(line[:200])
    if phrases.NEGATION.search(plain) or phrases.DOUBT.search(plain) or _is_doubtful(plain):
        return ""
    farewell = phrases.FAREWELL.search(plain)
    line = line[: farewell.start() if farewell else 200]
    calls = call.find_all(line)
    if len(calls) > 1 or winner in map(call.base, calls):
        return ""
    name = _name(line)
    is_full_name = (
        " " in name and name in line and name.istitle() and len(line.split()) <= len(name.split()) + 1
    )
    return " ".join((name, *calls) if is_full_name else calls)


def section(text: str, sections: Sections, *, asked: bool = False) -> str:
    """Finds the four digits of the section that an answer names by its code, its ASC or its town.

    Unless it was just `asked` for, it must follow the word "section": 2026 may well be a year.
    """
    plain = _plain(text[:LONGEST_ANSWER])
    pieces = re.findall(r"\b(?:sezione|sez|section)\b\.?((?:\bs\.|[^\n,;.!(])*)", plain)
    if asked:
        pieces += re.split(r"[\n,;(]", plain)[:3]
    by_town = {tuple(re.findall(r"\w+", _plain(each.name))): each.code for each in sections}
    found = set()
    for piece in pieces:
        words = re.findall(r"\w+", phrases.COURTESY.sub("", phrases.FAREWELL.split(piece)[0]))
        while words and tuple(words) not in by_town and words[0] in ("ari", "di", "e", "la", "is", "of", "n"):
            words.pop(0)
        by_code = sections.find(" ".join(words[:3])) if not phrases.NEGATION.search(piece) else None
        found.add(by_code.code if by_code else by_town.get(tuple(words), ""))
    found.discard("")
    return found.pop() if len(found) == 1 else ""


def _call_below(text: str, winner: str) -> list[str]:
    """Finds a call by itself after the choice. Under a section's answer, it is that of whoever signs."""
    line = text.strip().partition("\n")[0].strip(" .").upper()
    is_section = winner.isdecimal() or winner.startswith("IQ")
    return [line] if call.find_all(line) == [line] and call.base(line) != winner and not is_section else []


def _is_doubtful(sentence: str) -> bool:
    asks = "?" in sentence and not phrases.POLITE_QUESTION.fullmatch(sentence.strip())
    return asks or bool(phrases.DOUBT_NEARBY.search(sentence))


def _unwrapped(text: str) -> str:
    """Joins the lines that a mail program has wrapped, so that a "non" stays with its verb.

    Slips of the finger are mended, and the dot of "sig." goes, since it ends no sentence.
    """
    composed = prize_slips.mended(unicodedata.normalize("NFC", text))
    spaced = re.sub(r"[^\S\n]+", " ", _TITLE.sub(r"\1 ", composed))
    return re.sub(rf"(?m)^(.{{{_WRAPPED_LINE},}}?) ?\n(?=[a-zà-ù]\w)", r"\1 ", spaced)


def _plain(text: str) -> str:
    """Puts it in lower case without accents, at the same length, so that positions carry over."""
    return "".join(unicodedata.normalize("NFD", letter.lower())[0] for letter in text).replace("’", "'")


def _mentions(text: str, place: str = "", winner: str = "") -> Iterator[_Mention]:
    plain = _plain(text)
    farewell = phrases.FAREWELL.search(plain)
    signature = farewell.end() if farewell else len(plain)
    for sentence in _SENTENCE.finditer(plain):
        where = slice(*sentence.span())
        for start, clause in _clauses(sentence[0].rstrip(".!? "), sentence.start()):
            for letter, pattern in phrases.PHRASES.items():
                for found in pattern.finditer(clause):
                    negated, unsure = _is_negated(clause, found), _is_unsure(letter, clause, found, place)
                    if letter == "b" and not unsure:
                        unsure = not _has_delegate(text[start : start + len(clause)], found, winner)
                    yield _Mention(Option(letter), negated, where, start + found.end(), unsure=unsure)
        for found in _LETTER.finditer(plain, *sentence.span()):
            if _is_an_option(plain, found, where, signed=found.start() >= signature):
                before = phrases.CLAUSE_END.split(plain[sentence.start() : found.start()])[-1]
                negated = bool(phrases.NEGATION.search(phrases.NOT_COMING.sub("", before)))
                negated = negated or bool(
                    re.match(r"\)? no\b(?! ?,? ?(?:grazie|thanks))", plain[found.end() :])
                )
                in_passing = _is_in_passing(before, plain[found.end() : sentence.end()])
                yield _Mention(Option(found[0]), negated, where, found.end(), in_passing, is_letter=True)


def _is_unsure(letter: str, clause: str, found: re.Match[str], place: str) -> bool:
    after = phrases.FAREWELL.split(clause[found.end() :])[0]
    if letter not in phrases.HARMLESS:
        return bool(phrases.NEGATION.search(after))
    rest = f"{clause[: found.start()]} {after}"
    for known in (phrases.NOT_COMING, phrases.POLITE_IF, phrases.COURTESY, phrases.HARMLESS[letter]):
        rest = known.sub("", rest)
    return bool(set(re.findall(r"\w+", rest)) - set(re.findall(r"\w+", place if letter == "a" else "")))


def _has_delegate(written: str, found: re.Match[str], winner: str) -> bool:
    """Says whether a clause names a delegate; a signature does not. `found` is in its plain form."""
    farewell = phrases.FAREWELL.search(found.string, found.end())
    after = written[found.end() : farewell.start() if farewell else None]
    return prize_people.names_a_delegate(written[: found.start()], found[0], after, winner)


def _is_in_passing(before: str, after: str) -> bool:
    """Spots a letter that is only mentioned, as in "escludo la d" and "la c non mi convince".

    `before` is the letter's clause up to it.
    """
    rest = phrases.CLAUSE_END.split(after)[0].strip(" ).:!\"'»")
    if phrases.CHOOSING.search(before):
        return bool(phrases.NEGATION.search(rest)) and not _has_phrase(rest)
    if re.search(r"\w", _without_lead_in(phrases.NOT_COMING.sub("", before))):
        return True
    if phrases.IS.match(after) and not _has_phrase(after):
        return True
    is_explained = _has_phrase(rest) and not before.endswith("la ")
    return not (_stands_alone(after) or is_explained or _DETAIL.match(after))


def _without_lead_in(words: str) -> str:
    return phrases.LEAD_IN.sub("", phrases.COURTESY.sub("", words))


def _clauses(sentence: str, offset: int) -> Iterator[tuple[int, str]]:
    edges = [
        0,
        *(edge for found in phrases.CLAUSE_END.finditer(sentence) for edge in found.span()),
        len(sentence),
    ]
    for start, stop in zip(edges[::2], edges[1::2], strict=True):
        clause = sentence[start:stop]
        yield offset + start + len(clause) - len(clause.lstrip()), clause.strip()


def _is_negated(clause: str, found: re.Match[str]) -> bool:
    before = phrases.NOT_COMING.sub("", clause[: found.start()])
    return bool(phrases.NEGATION.search(before) or re.search(r"\b(?:no|mai)$", clause[found.end() :]))


def _is_an_option(plain: str, found: re.Match[str], sentence: slice, *, signed: bool) -> bool:
    """Says whether a letter is an option, and not the word "a" or an initial.

    It must stand by itself, follow a word such as "opzione", or lead a line.
    """
    before, after = plain[sentence.start : found.start()], plain[found.end() : sentence.stop]
    is_cued = bool(phrases.BEFORE_A_LETTER.search(before))
    is_set_off = before.rstrip().endswith((":", ",", "-")) and not re.search(r"\w", after)
    leads = not re.search(r"\w", _without_lead_in(before) if is_set_off else phrases.COURTESY.sub("", before))
    following = plain[sentence.stop :]
    is_initial = after == "." and re.match(r" ?[^\W\d]+\b", following) and not _has_phrase(following)
    if not is_cued and (not leads or is_initial or (signed and not after.startswith(")"))):
        return False
    if found[0] != "a":
        return is_cued or _stands_alone(after) or _has_phrase(after) or bool(_DETAIL.match(after))
    return _stands_alone(after) or bool(phrases.PHRASES["a"].match(after.strip()))


def _stands_alone(after: str) -> bool:
    rest = phrases.AFTER_A_LETTER.sub("", after).strip()
    return not re.match(r"\w", rest) or bool(phrases.FAREWELL.match(rest) or phrases.CLAUSE_END.match(rest))


def _has_phrase(text: str) -> bool:
    line = text.partition("\n")[0].strip(" .!")
    return any(pattern.search(line) for pattern in phrases.PHRASES.values())


def _name(text: str) -> str:
    """Finds the first run of capitalised words or, with no capitals, two or three that stand alone."""
    words = [word.strip('()«»"“”:.!-–') for word in text.partition(",")[0].split()]
    words = [re.sub(r"^(?:l|un|dell|all)['’]", "", word) for word in words]
    words = [word for word in words if word and not call.is_valid(word.upper())]
    fit = [bool(_NAME_WORD.fullmatch(word)) and _plain(word) not in phrases.NOT_NAMES for word in words]
    if all(fit) and len(words) in (2, 3):
        return " ".join(word.title() if word.islower() and text.islower() else word for word in words)
    run: list[str] = []
    for word, fits in zip(words, fit, strict=True):
        if (fits or (run and word in ("Di", "Del", "Della", "La", "Lo"))) and word[0].isupper():
            run.append(word)
        elif run or word.lower() in ("di", "of", "sezione", "al", "at"):
            break
    return " ".join(run[:4])
