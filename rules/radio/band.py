"""Bands. A band is its ADIF name (`2m`); people see its label (`144 MHz`)."""

import re
from functools import lru_cache
from typing import NamedTuple


class Band(NamedTuple):
    name: str
    low: float
    high: float
    label: str


# Edges in MHz, from the ADIF 3.1 band enumeration.
BANDS = (
    Band("2190m", 0.1357, 0.1378, "2190 m"),
    Band("630m", 0.472, 0.479, "630 m"),
    Band("560m", 0.501, 0.504, "560 m"),
    Band("160m", 1.8, 2.0, "160 m"),
    Band("80m", 3.5, 4.0, "80 m"),
    Band("60m", 5.06, 5.45, "60 m"),
    Band("40m", 7.0, 7.3, "40 m"),
    Band("30m", 10.1, 10.15, "30 m"),
    Band("20m", 14.0, 14.35, "20 m"),
    Band("17m", 18.068, 18.168, "17 m"),
    Band("15m", 21.0, 21.45, "15 m"),
    Band("12m", 24.89, 24.99, "12 m"),
    Band("10m", 28.0, 29.7, "10 m"),
    Band("8m", 40, 45, "40 MHz"),
    Band("6m", 50, 54, "50 MHz"),
    Band("5m", 54.000001, 69.9, "60 MHz"),
    Band("4m", 70, 71, "70 MHz"),
    Band("2m", 144, 148, "144 MHz"),
    Band("1.25m", 222, 225, "222 MHz"),
    Band("70cm", 420, 450, "432 MHz"),
    Band("33cm", 902, 928, "902 MHz"),
    Band("23cm", 1240, 1300, "1296 MHz"),
    Band("13cm", 2300, 2450, "2.3 GHz"),
    Band("9cm", 3300, 3500, "3.4 GHz"),
    Band("6cm", 5650, 5925, "5.7 GHz"),
    Band("3cm", 10000, 10500, "10 GHz"),
    Band("1.25cm", 24000, 24250, "24 GHz"),
    Band("6mm", 47000, 47200, "47 GHz"),
    Band("4mm", 75500, 81000, "76 GHz"),
    Band("2.5mm", 119980, 123000, "122 GHz"),
    Band("2mm", 134000, 149000, "134 GHz"),
    Band("1mm", 241000, 250000, "241 GHz"),
    Band("submm", 300000, 7500000, "300 GHz"),
)
_ORDER = {band.name: position for position, band in enumerate(BANDS)}
# Round figures that name a band although they lie just outside it.
_NOMINAL_MHZ = {5: "60m", 10: "30m", 18: "17m", 24: "12m", 25: "12m", 1200: "23cm", 5600: "6cm", 75000: "4mm"}
_OTHER_NAMES = {"1.2cm": "1.25cm", "12mm": "1.25cm", "5cm": "6cm", "75m": "80m"}
_MHZ_PER_UNIT = {"khz": 0.001, "mhz": 1, "ghz": 1000, "g": 1000}
_SPELLING = re.compile(r"(\d{1,9}(?:\.\d{1,9})?)(khz|mhz|ghz|g|metri|meters?|metres?|mt|m|cm|mm)?\.?")


def is_band(name: str) -> bool:
    return name in _ORDER


def order(name: str) -> int:
    """Returns a band's sort key, from the lowest frequency up."""
    return _ORDER[name]


def label(name: str) -> str:
    return BANDS[_ORDER[name]].label


def from_mhz(mhz: float) -> str | None:
    mhz = round(mhz, 6)
    return next((band.name for band in BANDS if band.low <= mhz <= band.high), None)


@lru_cache(maxsize=1024)
def parse(text: str, *, bare_metres: bool = False) -> str | None:
    """Reads a band as people write it: `2m`, `145 MHz`, `1,3 GHz`, `7.050`, `7050`, `432`.

    A bare number is kHz, else MHz, else GHz. With `bare_metres`, as in a list of HF contacts,
    `40`, `10` and `2` are wavelengths. Without it, as in a VHF log, `10` and `24` are GHz.
    """
    word = "".join(text.lower().split()).replace(",", ".")
    if word in _ORDER or word in _OTHER_NAMES:
        return _OTHER_NAMES.get(word, word)
    match = _SPELLING.fullmatch(word)
    if not match:
        return None
    number, unit = match[1], match[2]
    if unit in _MHZ_PER_UNIT:
        return _named_by(float(number) * _MHZ_PER_UNIT[unit]) or (
            _named_by(float(number) * 1000)
            if unit == "mhz" and float(number) < 100
            else None  # "1.296 MHz": a thousands mark
        )
    if unit or (bare_metres and f"{number}m" in _ORDER):
        name = number + (unit if unit in ("cm", "mm") else "m")
        return name if name in _ORDER else _OTHER_NAMES.get(name)
    if not bare_metres and number in ("10", "24", "76", "47"):
        return _named_by(float(number) * 1000)
    value = float(number)
    in_khz = from_mhz(value / 1000) if value >= 1800 else None
    return in_khz or _named_by(value) or (_named_by(value * 1000) if value < 300 else None)


def _named_by(mhz: float) -> str | None:
    return from_mhz(mhz) or (_NOMINAL_MHZ.get(int(mhz)) if mhz == int(mhz) else None)
