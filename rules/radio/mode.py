"""Modes. A mode is an upper-case name: `SSB`, `CW`, `FT8`. An unknown one is the empty string."""

from typing import Literal

Family = Literal["phone", "cw", "digital"]

EDI_CODES = {
    "": "",
    "0": "",
    "1": "SSB",
    "2": "CW",
    "3": "SSB-CW",
    "4": "CW-SSB",
    "5": "AM",
    "6": "FM",
    "7": "RTTY",
    "8": "SSTV",
    "9": "ATV",
}
_SYNONYMS = {
    **dict.fromkeys(("USB", "LSB", "PH", "PHONE", "FONIA", "J3E"), "SSB"),
    **dict.fromkeys(("A1A", "PCW", "TELEGRAFIA"), "CW"),
    **dict.fromkeys(("NFM", "NBFM", "F3E"), "FM"),
    **dict.fromkeys(("DG", "DIGI", "DIGITAL", "DIGITALE"), "DATA"),
    "RY": "RTTY",
    "SSB/CW": "SSB-CW",
    "CW/SSB": "CW-SSB",
}


def normalise(text: str) -> str:
    word = "".join(text.upper().split())
    return _SYNONYMS.get(word, word)


def family(mode: str) -> Family | None:
    """Classes a mode as phone, CW or digital. A mixed-mode QSO goes by what the station sent."""
    if not mode:
        return None
    if mode in ("SSB", "AM", "FM", "SSB-CW"):
        return "phone"
    return "cw" if mode in ("CW", "CW-SSB") else "digital"
