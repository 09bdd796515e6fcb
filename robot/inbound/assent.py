"""Whether an answer is a plain yes or a plain no. Every word must be accounted for."""

import re
import unicodedata

_YES = (
    "ok|okay|okey|si|yes|confermo|conferma|confermato|confermiamo|confirm|confirmed|i confirm|va bene"
    "|va benissimo|d accordo|sono d accordo|accetto|approvo|procedi|procedete|i agree|agreed|go ahead"
    "|sono stato io|sono stata io|it was me|that was me|e mio|e il mio|l ho inviato io|l ho mandato io"
    "|l ho spedito io|it is mine|it s mine|it is my|i sent it|correggi|correggete|vanno bene|i accept"
    "|accepted|accettato|that s fine|that is fine"
)
_NO = (
    "no|annulla|annullo|annullare|annullate|non confermo|non accetto|non va bene|non sono d accordo|rifiuto"
    "|non sono stato io|non sono stata io|non ero io|undo|cancel|not me|it was not me|it wasn t me"
    "|that wasn t me|that was not me|i do not confirm|i don t confirm"
    "|non e mio|non e il mio|non l ho inviato|non l ho mandato|non l ho spedito|non ne so nulla"
    "|non ne so niente|scarta|scartalo|scartatelo|not mine|not my|it is not mine|it s not mine|it isn t mine"
    "|it is not my|i did not send it|i didn t send it|i know nothing of it|discard"
)
_GREETINGS = (
    "ciao|salve|buongiorno|buon giorno|buonasera|buona sera|buona giornata|buona serata|saluti|un saluto"
    "|cordiali saluti|distinti saluti|cordialmente|a presto|hi|hello|dear|good morning|good evening|regards"
    "|best regards|kind regards|cheers|bye|73|73s|73 s|best 73|vy 73|de"
)
_COURTESIES = (
    "grazie|grazie mille|mille grazie|molte grazie|tante grazie|grazie ancora|ti ringrazio|vi ringrazio|e"
    "|per favore|a tutti|pure|tutto|perfetto|certo|thanks|thank you|many thanks|tnx|tks|please|all|and|robot"
    "|ari"
    "|scusa|scusate|scusate l errore|scusate per l errore|sorry|sorry for the mistake|della segnalazione"
    "|per la segnalazione|per l aiuto|for your help|very much|buon lavoro|ricevuto|cosi|io|it|log|il log"
    "|the log|this log|l invio|le correzioni|per le correzioni|alle correzioni|la correzione|le modifiche"
    "|per le modifiche|proposte|suggerite|the corrections|the changes|per me|for me"
)
_FIRST_NAMES = """
    adriano alberto aldo alessandra alessandro alessio alfonso alfredo andrea angela angelo anna antonino
    antonio armando arturo attilio augusto beppe bruno carla carlo carmelo carmine cesare chiara ciro claudia
    claudio corrado cosimo cristian cristina daniela daniele danilo dario davide diego dino domenico edoardo
    elena elio emanuele emilio enrico enzo ernesto ettore eugenio ezio fabio fabrizio fausto federico
    ferdinando fernando filippo flavio francesca francesco franco fulvio gabriele gaetano gennaro giacomo
    giampaolo giancarlo gianfranco gianluca gianni gino giorgio giovanna giovanni giulia giuliano giulio
    giuseppe graziano guglielmo guido ivan ivano ivo laura leonardo lino livio lorenzo loris luca lucia
    luciano lucio luigi marcello marco maria marino mario massimiliano massimo matteo mattia maurizio mauro
    michele mirko nicola nino oscar paola paolo pasquale pierluigi piero pietro pino raffaele remo renato
    renzo riccardo roberta roberto rocco romano rosario salvatore sandro sara saverio sebastiano sergio
    silvano silvia silvio simone stefano tiziano tommaso tullio ugo umberto valerio valter vincenzo vito
    vittorio walter alex bob chris dave david frank hans jan jim joe john martin michael mike paul peter
    robert steve thomas tom
"""
_DOUBTS = """
    ma pero non se forse anzi tranne solo aspetta aspettate attendi attendete attenzione sbagliato sbagliata
    errato errata errore ancora domani dopo quasi niente mai stop help aiuto stato status control modulo form
    potenza locatore categoria antenna but not if maybe wait wrong error except later never ignore ignora
    ps invece power locator category watt instead however
"""
_REQUEST = re.compile(r"ritir|annull|cancell|corregg|cambi|sostitu|modific|elimin|withdraw|delet|chang")
_MEANINGS = {
    tuple(phrase.split()): meaning
    for meaning, phrases in (("yes", _YES), ("no", _NO), ("greeting", _GREETINGS), ("courtesy", _COURTESIES))
    for phrase in phrases.split("|")
}
_NAME_WORDS = frozenset(_FIRST_NAMES.split())
_DOUBT_WORDS = frozenset(_DOUBTS.split())
_CALL = re.compile(r"(?:\w{1,3}/)?(?:[a-z]{1,2}|\d[a-z]|[a-z]\d)\d[a-z]{1,4}(?:/\w{1,3})?")
_WORD = re.compile(r"\w+(?:/\w+){0,2}")
_HARMLESS = re.compile("[\\w\\s.,;:!'\"’‘“”«»()*/…–—👍👌🙂😊🙏\U0001f3fb-\U0001f3ff\ufe0f-]*")
_ADDRESS = re.compile(r"<?(?:https?://|www\.|mailto:)\S+|[\w.+-]{1,64}@\S+")
_CONTACT = re.compile(
    r"\W*(?:(?:tel|telefono|cell|cellulare|mob|mobile|phone|fax|e-?mail|web|skype|qth|qrz)\b"
    r"|(?:via|viale|piazza|corso) .*\d|\+?\d[\d ./-]{7,}$)",
    re.IGNORECASE,
)
_NAME_OR_PLACE = re.compile(r"[^\W\da-z][^\W\d]*|\d{4,}|di|del|della|von|van")
_SMALL_PRINT = re.compile(
    r"anti-?virus|di virus|for viruses|avast\.com|avg\.com|2016/679|196/2003|\bGDPR\b|intended recipient"
    r"|(?:informazioni|messaggio|e-?mail)\b[^.]{0,120}(?:riservat|confiden[zt])|prima di stampare"
    r"|before printing|//tisca\.li/",
    re.IGNORECASE,
)
_LONGEST_MAIL = 5000
_LONGEST_ANSWER = 300
_LONGEST_PHRASE = max(map(len, _MEANINGS))
_LONGEST_NAME = 3


def assent(written: str) -> bool | None:
    """Gives True for a plain yes and False for a plain no, with greetings and a signature; else None."""
    said = {"yes", "no"} & _meanings(written)
    return "yes" in said if len(said) == 1 else None


def is_thanks(written: str) -> bool:
    """Says whether a text is only thanks or greetings, which need no answer."""
    meanings = _meanings(written)
    return "courtesy" in meanings and not meanings & {"yes", "no"}


def _meanings(written: str) -> set[str]:
    """Gives the meanings of a text's words; empty if any word is not accounted for."""
    if len(written) > _LONGEST_MAIL:
        return set()
    decomposed = unicodedata.normalize("NFD", re.sub(r"(?i)\bo\.k\b", "ok", written))
    lines = _above_signature(re.sub("[\u0300-\u036f]", "", decomposed))
    text = "\n".join(lines)
    if len(text) > _LONGEST_ANSWER or not _HARMLESS.fullmatch(text):
        return set()
    pieces = [piece for line in lines for piece in _pieces(_WORD.findall(line))]
    meanings = [meaning for meaning, _ in pieces]
    for index, (meaning, words) in enumerate(pieces):
        is_signed = (
            "greeting" in meanings[max(index - 1, 0) : index] or "call" in meanings[index + 1 : index + 2]
        )
        if meaning == "unknown" and not _is_name(words, is_signed):
            return set()
    return set(meanings)


def _above_signature(text: str) -> list[str]:
    """Gives the lines without small print, and without the name, address and so on that end them."""
    paragraphs = re.split(r"\n\s*\n", text.strip())
    kept = [paragraphs[0], *(later for later in paragraphs[1:] if not _SMALL_PRINT.search(later))]
    lines = "\n".join(kept).splitlines()
    while len(lines) > 1 and _is_of_a_signature(lines[-1]):
        lines.pop()
    return lines


def _is_of_a_signature(line: str) -> bool:
    bare = _ADDRESS.sub("", line)
    words = _WORD.findall(bare)
    pieces = _pieces(words)
    if "?" in bare or any(meaning in ("yes", "no") for meaning, _ in pieces):
        return False
    if _raises_doubt(words):
        return False
    others = [word for meaning, run in pieces if meaning == "unknown" for word in run]
    if _CONTACT.match(line):
        return True
    if not others:
        return all(meaning != "courtesy" for meaning, _ in pieces) and bool(_HARMLESS.fullmatch(bare))
    if len(others) <= _LONGEST_NAME and others[0].lower() in _NAME_WORDS:
        return all(map(str.isalpha, others))
    has_name = any(word.istitle() and word.isalpha() for word in others)
    return has_name and "=" not in line and all(map(_NAME_OR_PLACE.fullmatch, others))


def _raises_doubt(words: list[str]) -> bool:
    return any(word in _DOUBT_WORDS or _REQUEST.match(word) for word in map(str.lower, words))


def _pieces(words: list[str]) -> list[tuple[str, list[str]]]:
    """Splits a line into known phrases, calls and runs of other words, each with its meaning."""
    pieces: list[tuple[str, list[str]]] = []
    while words:
        meaning, length = _first_phrase([word.lower() for word in words[:_LONGEST_PHRASE]])
        if meaning == "unknown" and pieces and pieces[-1][0] == "unknown":
            pieces[-1][1].append(words[0])
        else:
            pieces.append((meaning, words[:length]))
        words = words[length:]
    return pieces


def _first_phrase(words: list[str]) -> tuple[str, int]:
    for length in range(len(words), 0, -1):
        if meaning := _MEANINGS.get(tuple(words[:length])):
            return meaning, length
    return "call" if _CALL.fullmatch(words[0]) else "unknown", 1


def _is_name(words: list[str], is_signed: bool) -> bool:
    """Says whether words are a common first name, or capitalised words after a greeting or before a call."""
    if len(words) > _LONGEST_NAME or _raises_doubt(words):
        return False
    others = [word for word in words if word.lower() not in _NAME_WORDS]
    has_first_name = len(others) < len(words)
    if has_first_name:
        return all(word.isalpha() and word[0].isupper() for word in others)
    return is_signed and all(word.isalpha() and word.istitle() and len(word) > 1 for word in words)
