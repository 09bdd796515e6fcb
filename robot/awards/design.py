"""The awards' diplomas, on the shared certificate: their words, their colour and their map."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from functools import partial

from reportlab.lib.colors import white
from reportlab.pdfgen.canvas import Canvas

from robot.core import languages
from robot.core.context import Robot
from robot.core.site import logo_of
from robot.publish import certificate
from robot.publish.certificate import GOLD, SANS_BOLD, Certificate, Frame
from rules.awards.book import Book, RegionsAward, SectionsAward
from rules.awards.regions import REGIONS
from rules.awards.sasc import Sasc
from rules.findings import Finding
from storage.awards import Diploma

_RADIUS = 7.6
_OFFSHORE = (7.3, 37.0)
"""Where the special stations' letters start, in the sea below Sardinia."""


def diploma(robot: Robot, book: Book, granted: Diploma, name: str) -> bytes:
    say = _speaker(robot, granted.call)
    letters = Counter(code[0] for code in granted.codes)
    if isinstance(book, SectionsAward):
        colour = book.endorsements.get(granted.endorsement, book.colour)
        subtitle = say("sections-subtitle", level=granted.level, endorsement=granted.endorsement)
        lines = [
            say("sections-feat", count=granted.count),
            say("sections-spread", regions=len(letters.keys() & REGIONS)),
        ]
        seal = granted.level.removeprefix(book.level_prefix)
        marks = {letter: str(count) for letter, count in letters.items() if letter in REGIONS}
    else:
        honour = next((each for each in book.honours if each.id == granted.level), None)
        colour, subtitle = (honour.colour, honour.title) if honour else (book.colour, "Diploma")
        specials = [letter for letter in book.specials if letter in letters]
        lines = [
            say("regions-feat", count=granted.count, listener=granted.listener),
            say("regions-specials", specials=specials),
        ]
        lines.append(say("period", first=book.first_day, last=book.last_day))
        seal = "+".join([str(granted.count), *("1" for _ in specials)])
        marks = {letter: letter for letter in letters}
    sheet = Certificate(
        book.title,
        granted.call,
        subtitle=subtitle,
        presented=say("presented"),
        name=name,
        lines=list(filter(None, lines)),
        number=say("serial", number=granted.number),
        date=say("dated", when=granted.granted),
        signature=say("signature"),
        seal=seal,
        colour=colour,
        drawing=partial(_regions, marks),
    )
    return certificate.pdf(sheet, logo_of(robot))


def participation(robot: Robot, book: RegionsAward, activator: Sasc, qsos: int, today: date) -> bytes:
    say = _speaker(robot, activator.call)
    section = robot.sections.find(activator.section)
    region = REGIONS.get(activator.code[0])
    sheet = Certificate(
        book.title,
        activator.call,
        subtitle=say("participation"),
        presented=say("presented"),
        name=say("section", name=section.name.title()) if section else "",
        lines=[
            say("activator-feat", code=activator.code, qsos=qsos),
            say("period", first=activator.first_day, last=activator.last_day),
        ],
        number=f"SASC {activator.code}",
        date=say("dated", when=today),
        signature=say("signature"),
        seal=str(book.first_day.year),
        colour=book.colour,
        drawing=partial(certificate.italy, marks=[(region.longitude, region.latitude)] if region else []),
    )
    return certificate.pdf(sheet, logo_of(robot))


def _speaker(robot: Robot, sign: str) -> Callable[..., str]:
    def say(phrase: str, /, **values: object) -> str:
        return robot.templates.say(
            Finding(phrase, values=values), languages.of_call(sign), "awards/certificate"
        )

    return say


def _regions(marks: Mapping[str, str], canvas: Canvas, frame: Frame) -> None:
    """Draws Italy, with a medal on each region that was worked and a small ring on the others."""
    certificate.italy(canvas, frame)
    canvas.setStrokeColor(certificate.tint(frame.colour, 0.35))
    canvas.setLineWidth(0.7)
    for letter, region in REGIONS.items():
        if letter not in marks:
            canvas.circle(*frame.at((region.longitude, region.latitude)), 2.5)
    for letter, (x, y) in _places(marks, frame):
        canvas.setStrokeColor(GOLD)
        canvas.setFillColor(white)
        canvas.setLineWidth(1.3)
        canvas.circle(x, y, _RADIUS, fill=1)
        canvas.setFillColor(frame.colour)
        canvas.setFont(SANS_BOLD, 7.5)
        canvas.drawCentredString(x, y - 2.7, marks[letter])


def _places(letters: Iterable[str], frame: Frame) -> Iterable[tuple[str, tuple[float, float]]]:
    x, y = frame.at(_OFFSHORE)
    for letter in sorted(letters):
        if region := REGIONS.get(letter):
            yield letter, frame.at((region.longitude, region.latitude))
        else:
            x += 3 * _RADIUS
            yield letter, (x, y)
