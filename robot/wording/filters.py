"""How numbers, dates and bands are written in each language: the templates' filters."""

from collections.abc import Callable
from datetime import date, datetime

from jinja2 import pass_context
from jinja2.runtime import Context

from rules.radio import band as bands
from rules.scope import Scope

_MONTHS = {
    "it": "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "en": "January February March April May June July August September October November December",
}
_WEEKDAYS = {
    "it": "lunedì martedì mercoledì giovedì venerdì sabato domenica",
    "en": "Monday Tuesday Wednesday Thursday Friday Saturday Sunday",
}
_ELIDED = {"il": "l'", "al": "all'", "dal": "dall'", "del": "dell'"}
_ITALIAN_MARKS = str.maketrans(",.", ".,")


def _instant(value: date | str) -> date:
    return datetime.fromisoformat(value) if isinstance(value, str) else value


@pass_context
def number(context: Context, value: float) -> str:
    """Writes a number: 12.345,6 in Italian and 12,345.6 in English."""
    english = f"{int(value):,}" if value == int(value) else f"{value:,}"
    return english.translate(_ITALIAN_MARKS) if context["language"] == "it" else english


@pass_context
def month(context: Context, value: date | str) -> str:
    """Writes a month: settembre 2026."""
    when = _instant(value)
    return f"{_MONTHS[context['language']].split()[when.month - 1]} {when.year}"


def _article(article: str, number: int) -> str:
    """Gives the Italian article as it stands before a day: il 1°, l'8, dall'11, al 14."""
    return _ELIDED[article] if number in (8, 11) else f"{article} "


@pass_context
def day(context: Context, value: date | str, weekday: bool = False, article: str = "") -> str:
    """Writes a day: 14 settembre 2026, or domenica 1° marzo 2026.

    With an Italian article: dall'11 settembre 2026.
    """
    when = _instant(value)
    written = f"{'1°' if (when.day, context['language']) == (1, 'it') else when.day} {month(context, when)}"
    if article:
        return _article(article, when.day) + written
    name = _WEEKDAYS[context["language"]].split()[when.weekday()] + " " if weekday else ""
    return name + written


@pass_context
def moment(context: Context, value: datetime | str, article: str = "") -> str:
    """Writes a day and its time: 14 settembre 2026, 23:59 UTC."""
    return f"{day(context, value, article=article)}, {_instant(value):%H:%M} UTC"


@pass_context
def band(context: Context, name: str | None) -> str:
    """Writes a band's label: 144 MHz."""
    label = bands.label(name) if name and bands.is_band(name) else name or "?"
    return label.replace(".", ",") if context["language"] == "it" else label


def _iso(value: date | str) -> str:
    return f"{_instant(value):%Y-%m-%d}"


def _stamp(value: datetime | str) -> str:
    return f"{_instant(value):%Y-%m-%d %H:%M}"


FILTERS: dict[str, Callable[..., object]] = {
    "number": number,
    "month": month,
    "day": day,
    "moment": moment,
    "band": band,
    "iso": _iso,
    "stamp": _stamp,
    "quoted": repr,
    "scope": Scope.of,
}
