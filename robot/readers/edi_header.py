"""The header of an EDI log, with the keys of IARU Region 1's REG1TEST standard."""

import re
from collections.abc import Mapping
from functools import lru_cache

from robot.readers import fields
from rules.radio import band, call
from rules.radio.log import HeaderLine

_STANDARD = """
    TName TDate PCall PWWLo PExch PAdr1 PAdr2 PSect PBand PClub
    RName RCall RAdr1 RAdr2 RPoCo RCity RCoun RPhon RHBBS MOpe1 MOpe2
    STXEq SPowe SRXEq SAnte SAntH CQSOs CQSOP CWWLs CWWLB CExcs CExcB CDXCs CDXCB CToSc CODXC
"""
HEADER_KEYS: Mapping[str, str] = {key.lower(): key for key in _STANDARD.split()}
# Where the standard's table differs from a band's usual label.
_BAND_LABELS = {
    "23cm": "1,3 GHz",
    "13cm": "2,3 GHz",
    "9cm": "3,4 GHz",
    "6cm": "5,7 GHz",
    "2.5mm": "120 GHz",
    "2mm": "144 GHz",
    "1mm": "248 GHz",
}
_LONGEST_KEY = 40
_LONGEST_VALUE = 4000


def read(number: int, text: str) -> tuple[str, HeaderLine] | None:
    """Reads a `Key=value` line under its lower-case key. A spreadsheet pads such a line with semicolons."""
    written, equals, value = text.partition("=")
    if not equals or len(written) > _LONGEST_KEY or len(value) > _LONGEST_VALUE or not (key := _key(written)):
        return None
    if value.endswith(";;"):
        value = value.rstrip(";")
    return key, HeaderLine(number, without_links(value.rstrip("\x00")).strip(), text)


def without_links(value: str) -> str:
    """Drops the mailto links from a value.

    Mail programs write a typed or pasted address as `a@example.org <mailto:a@example.org>`.
    """
    return re.sub(r" ?<mailto:[^<>]*>", "", value) if "@" in value.partition("<mailto:")[0] else value


@lru_cache(maxsize=1024)
def _key(written: str) -> str:
    return "" if ";" in written else written.rstrip().lower()


def own_call(header: Mapping[str, HeaderLine]) -> str:
    return call.normalise(header["pcall"].value) if "pcall" in header else ""


def own_locator(header: Mapping[str, HeaderLine]) -> str:
    return fields.word(header["pwwlo"].value) if "pwwlo" in header else ""


def band_label(name: str | None) -> str:
    """Spells a band as PBand has it."""
    return _BAND_LABELS.get(name, band.label(name)) if name else ""


def own_band(header: Mapping[str, HeaderLine]) -> str | None:
    """Reads the band in PBand. `144 MHz (2m)` and `144 / 145 MHz` name one band; `144 432` names none."""
    text = header["pband"].value[: fields.LONGEST_LINE] if "pband" in header else ""
    if whole := band.parse(text):
        return whole
    named = {band.parse(part) for part in text.translate(str.maketrans("()-", "///")).split("/")} - {None}
    return named.pop() if len(named) == 1 else None
