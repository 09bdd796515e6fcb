"""What people and Excel put in a cell. Each `parse_` function gives None for what it cannot read."""

import re
from datetime import date, time, timedelta
from functools import lru_cache

from rules.radio import band, call, locator, mode
from rules.spelling import fold

_MONTH_NAMES = (
    "gennaio january", "febbraio february", "marzo march", "aprile april", "maggio may", "giugno june",
    "luglio july", "agosto august", "settembre september", "ottobre october", "novembre november",
    "dicembre december",
)  # fmt: skip
_WEEKDAY = re.compile(
    r"^(?:lun|mar(?=tedi|\W+\d+\W+\w+\W+\d)|mer|gio|ven|sab|dom|mon|tue|wed|thu|fri|sat|sun)[a-z]*\W+"
)
_NUMERIC_DATE = re.compile(r"(\d{1,2}) ?[-/. ] ?(\d{1,2}) ?[-/. ] ?'?(\d{4}|\d\d)")
_YEAR_FIRST = re.compile(r"((?:19|20)\d\d)(?:[-/. ](\d\d?)[-/. ](\d\d?)|(0[1-9]|1[0-2])(\d\d))")
_DAY_MONTH_NAME = re.compile(r"(\d\d?)(?:st|nd|rd|th|o|°)?[-/. ]*([a-z]{3,9})[-/., ]*'?(\d{4}|\d\d)")
_MONTH_NAME_DAY = re.compile(r"([a-z]{3,9})[. ]+(\d\d?)(?:st|nd|rd|th)?[, ]+(\d{4})")
_DATE_THEN_TIME = re.compile(
    r"(.{5,}?\d)(?:T|,? (?:- |ore |alle |at )?)(\d\d?[:.]\d\d\S*(?: ?[a-z]{1,3})?|\d{4}z?)", re.IGNORECASE
)
_YEARLESS_THEN_TIME = re.compile(
    r"(\d\d?(?:[-/.]\d\d?|[- ]?[a-z]{3,9})\.?),? (?:ore )?(\d\d?[:.]\d\d(?::\d\d)?)", re.IGNORECASE
)
_LEAP_YEAR = "2000"
_CLOCK = re.compile(r"(\d\d?) ?[:.,h'] ?(\d\d)(?:[:.]\d\d(?:\.\d+)?)?|(\d\d?)(\d\d)|(\d\d)(\d\d)\d\d")
_EXCEL_EPOCH = date(1899, 12, 30)
_MODES = re.compile(
    r"SSB|CW|SSB-CW|CW-SSB|AM|FM|RTTY|DATA|SSTV|ATV|FT[248]|JT\d+[A-C]?|[BQ]?PSK-?\d*|MFSK\d*|MSK144|FSK\d*"
    r"|Q65|JS8|FST4|OLIVIA|HELL|PACKET|PKT|C4FM|DMR|D-?STAR|DIGITALVOICE|DV|MGM|ROS|THOR|CONTESTI|PACTOR"
)
_RARE_BANDS = ("2190m", "630m", "560m", "8m", "5m", "1.25m", "33cm", "2.5mm", "2mm", "1mm", "submm")


@lru_cache(maxsize=4096)
def parse_date(text: str) -> date | None:
    """Reads a date, day first.

    It takes `5/9/26`, `05.09.2026`, `5 set 2026`, `2026-09-05`, `20260905`, or Excel's day number.
    """
    word = _WEEKDAY.sub("", fold(split_moment(text)[0]).strip(" .'"))
    if match := _NUMERIC_DATE.fullmatch(word):
        return _date(match[3], int(match[2]), match[1])
    if match := _YEAR_FIRST.fullmatch(word):
        return _date(match[1], int(match[2] or match[4]), match[3] or match[5])
    if match := _DAY_MONTH_NAME.fullmatch(word):
        return _date(match[3], _month(match[2]), match[1])
    if match := _MONTH_NAME_DAY.fullmatch(word):
        return _date(match[3], _month(match[1]), match[2])
    if match := re.fullmatch(r"(\d\d?)(\d\d)((?:19|20)\d\d)", word):
        return _date(match[3], int(match[2]), match[1])
    if re.fullmatch(r"[34]\d{4}", word):
        return _EXCEL_EPOCH + timedelta(days=int(word))
    return None


@lru_cache(maxsize=4096)
def parse_yearless(text: str) -> tuple[int, int] | None:
    """Reads the day and the month of `5/9`, `05.09`, `sab 5 set` or `Sept 5`.

    Excel turns a typed 05.09 into the number 5.09, and 03.10 into 3.1, which is thus October.
    """
    word = _WEEKDAY.sub("", fold(split_yearless(text)[0]).strip(" ./'"))
    if match := re.fullmatch(r"(\d\d?) ?([-/.,]) ?(\d\d?)", word):
        day, month = match[1], 10 if match[2] in ".," and match[3] == "1" else int(match[3])
    elif match := re.fullmatch(r"(\d\d?)(?:st|nd|rd|th|o|°)?[-/. ]*([a-z]{3,9})", word):
        day, month = match[1], _month(match[2])
    elif match := re.fullmatch(r"([a-z]{3,9})[-. ]+(\d\d?)(?:st|nd|rd|th)?", word):
        day, month = match[2], _month(match[1])
    else:
        return None
    return (int(day), month) if _date(_LEAP_YEAR, month, day) else None


def split_yearless(text: str) -> tuple[str, str]:
    """Splits a date without a year from its time, as `split_moment` does: `5/9 14:05`."""
    match = _YEARLESS_THEN_TIME.fullmatch(text) if len(text) < 60 else None
    return (match[1], match[2]) if match else (text, "")


def _month(name: str) -> int:
    numbered = enumerate(_MONTH_NAMES, 1)
    return next((n for n, names in numbered if any(full.startswith(name) for full in names.split())), 0)


def _date(year: str, month: int, day: str) -> date | None:
    century = 0 if len(year) == 4 else 2000 if int(year) < 70 else 1900
    try:
        return date(century + int(year), month, int(day)) if century + int(year) > 1904 else None
    except ValueError:
        return None


def month_and_day_swapped(text: str) -> str:
    """Swaps the month and the day: `9/13/26 14:05` becomes `13/9/26 14:05`."""
    return _NUMERIC_DATE.sub(r"\2/\1/\3", text, count=1) if day_and_month(text) else text


def day_and_month(text: str) -> tuple[int, int] | None:
    """Gives the first two figures of a date such as `5/9/26`, whose order only custom decides."""
    match = _NUMERIC_DATE.fullmatch(split_moment(text)[0])
    return (int(match[1]), int(match[2])) if match else None


@lru_cache(maxsize=4096)
def split_moment(text: str) -> tuple[str, str]:
    """Splits the date and the time in one cell. Without both, it gives the text and nothing."""
    if match := re.fullmatch(r"([34]\d{4})[.,](\d+)", text):
        return match[1], f"0.{match[2]:0<3}"
    match = _DATE_THEN_TIME.fullmatch(text) if len(text) < 60 else None
    return (match[1], match[2]) if match else (text, "")


@lru_cache(maxsize=4096)
def parse_time(text: str) -> time | None:
    """Reads a time of day, less its seconds.

    It takes `14:05`, `14.05`, `1405`, `905`, `14:05:00`, `2:05 pm`, or Excel's fraction of a day.
    Excel turns a typed 14.10 into the number 14.1, 14.00 into 14, and 0005 into 5. A bare number up to 23
    can thus be an hour or a minute, and is not read here: the rest of its column tells which.
    """
    word = (split_moment(text)[1] or text).lower().strip(" '")
    word = re.sub(r"^(?:ore|h) ?| ?(?:z|utc|gmt|ut|\+00:?00)$", "", word)
    if re.fullmatch(r"0[.,]\d{3,20}", word):
        minutes = round(float(word.replace(",", ".")) * 86400 + 0.5) // 60
        return _time(minutes // 60, minutes % 60)
    word, half = (word[:-2].strip(), word[-2:]) if word.endswith(("am", "pm")) else (word, "")
    match = _CLOCK.fullmatch(word + "0" if re.fullmatch(r"\d\d?[.,]\d", word) else word)
    if not match:
        return None
    hour, minute = (int(part) for part in match.groups() if part)
    if half and hour <= 12:
        hour = hour % 12 + (12 if half == "pm" else 0)
    return _time(hour, minute)


def _time(hour: int, minute: int) -> time | None:
    return time(hour, minute) if hour < 24 and minute < 60 else None


def _whole(text: str) -> str:
    return re.sub(r"[.,]0+$", "", text.strip("' "))


def parse_band(text: str) -> str | None:
    """Reads a band: `40`, `40m`, `7 MHz`, `7.050`, `144`, and a dial's `14.250.00`."""
    if dial := re.fullmatch(r"(\d+[.,]\d{3})[.,]\d+", text):
        text = dial[1]
    elif re.fullmatch(r"\d[.,]\d+E\+0\d", text):
        text = f"{float(text.replace(',', '.')):f}"
    elif re.fullmatch(r"14[45]\d{3}(?:[.,]\d+)?", text):
        text += " kHz"  # and not 144 GHz
    # A column with decimals for its frequencies shows 40 m as 40.000, which is also in the 8 m band.
    return band.parse(re.sub(r"[.,]00?$|(?<=^[2-8]0)[.,]0+$", "", text), bare_metres=True)


def parse_vhf_band(text: str) -> str | None:
    """Reads a band as `parse_band` does, where there is no HF: `10` is 10 GHz, `70` is 70 cm."""
    word = _whole(text)
    if word in ("70", "23", "13"):
        return f"{word}cm"
    if re.fullmatch(r"(?:10|24|47|76)(?: mhz)?", word):  # A heading's "MHz" reaches the microwaves too.
        return band.parse(word[:2])
    return parse_band(text)


def is_usual_band(text: str) -> bool:
    return parse_band(text) not in (None, *_RARE_BANDS)


def parse_mode(text: str) -> str | None:
    """Reads a mode. Any word is a mode, since new ones keep coming; a number is not."""
    word = mode.normalise(text.rstrip("."))
    return word if re.fullmatch(r"(?=.*[A-Z])[A-Z0-9/+.()-]{1,20}", word) else None


def is_usual_mode(text: str) -> bool:
    return bool(_MODES.fullmatch(mode.normalise(text)))


def parse_call(text: str) -> str | None:
    word = call.normalise(text).strip("*.,;")
    return word if len(word) < 30 and call.is_valid(word) else None


def is_plain_call(text: str) -> bool:
    """Says whether a text is a call and no locator: one such as JN45AA has the form of a call too."""
    return " " not in text and parse_call(text) is not None and parse_locator(text) is None


def parse_member(text: str) -> str | None:
    """Reads a call or a listener's identifier."""
    word = call.normalise(text)
    return word if call.is_listener(word) else parse_call(text)


def parse_locator(text: str) -> str | None:
    """Reads a locator of six characters; the seventh to the tenth are dropped."""
    word = call.normalise(text)
    return word[:6] if locator.is_valid(word[:6]) and re.fullmatch(r"(\d\d([A-X]{2})?)?", word[6:]) else None


def parse_report(text: str) -> str | None:
    """Reads a report: `59`, `59.0`, `5/9`, `599`, `5NN`, `59+20`, `55S`, and a digital mode's `-12`."""
    word = _whole(text).upper().replace(" ", "")
    if re.fullmatch(r"[-+]\d\d?", word):
        return word
    match = re.fullmatch(r"([1-5])[-/.,]?([1-9N])[-/]?([1-9NASM]?)(?:\+\d{0,2}(?:DB)?)?", word)
    return "".join(match.groups()).replace("N", "9") if match else None


def parse_serial(text: str) -> str | None:
    word = _whole(text)
    return word if re.fullmatch(r"[0-9]{1,5}", word) else None


def parse_code(text: str) -> str | None:
    """Reads an ASC or SASC: `A01`, `a01`, `ASC-A01`, `A 01`. Whether it exists is for the caller to say."""
    word = re.sub(r"^S?ASC(?:[-:. ]+|(?=[A-Z]\d\d$))", "", text.upper().strip())
    word = re.sub(r"[-. ]", "", call.normalise(word))
    return word if re.fullmatch(r"[A-Z0-9]{1,12}", word) else None


def is_usual_code(text: str) -> bool:
    """Says whether a code has the usual form: `A01` or `H90ARI1`.

    No region has the letter I, with which the calls beside it start.
    """
    word = parse_code(text) or ""
    is_other = is_usual_mode(word) or parse_locator(word)
    return bool(re.fullmatch(r"[A-HJ-Z][A-Z]*\d[A-Z0-9]*", word)) and not is_other


def parse_section(text: str) -> str | None:
    """Gives a section's four digits, or else the text as it is.

    Excel strips them of their zeros: Rome's `0001` becomes 1.
    """
    word = _whole(text)
    return word.zfill(4) if re.fullmatch(r"[0-9]{1,4}", word) else text


def parse_year(text: str) -> str | None:
    word = _whole(text)
    if re.fullmatch(r"(?:19|20)[0-9]{2}", word):
        return word
    day = parse_date(text)
    return str(day.year) if day else None


def parse_distance(text: str) -> str | None:
    """Reads whole kilometres: `312`, `312,6 km`, `1.204`."""
    match = re.fullmatch(
        r"(?:km)?([0-9]{1,2}[.,][0-9]{3}|[0-9]{1,5})(?:[.,]\d+)?(?:km)?", "".join(text.lower().split())
    )
    return str(int(re.sub(r"\D", "", match[1]))) if match else None
