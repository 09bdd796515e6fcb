"""The one maker of diplomas and certificates: an A4 sheet, in landscape. The caller supplies every word."""

import io
import logging
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from math import cos, radians, sin, tau
from pathlib import Path

from PIL import Image
from reportlab.lib.colors import Color, HexColor, white
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.utils import ImageReader, simpleSplit
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from robot.basics import plain
from robot.publish import outlines
from robot.publish.outlines import Point

SANS, SANS_BOLD, SERIF, SERIF_BOLD = "DejaVuSans", "DejaVuSans-Bold", "DejaVuSerif", "DejaVuSerif-Bold"
NAVY, GOLD = "#12304f", HexColor("#b8903a")
_WIDTH, _HEIGHT = landscape(A4)
_INK, _SOFT, _PAPER = HexColor("#1c2630"), HexColor("#566573"), HexColor("#fffdf7")
_CENTRE, _MEASURE = 565, 424  # of the column of text
_SEAL = (_CENTRE, 104)
log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Frame:
    """The space for the picture, in points from the sheet's lower left corner."""

    x: float
    y: float
    width: float
    height: float
    colour: Color

    def at(self, point: Point) -> tuple[float, float]:
        """Places a longitude and latitude on a map of Italy that fills the frame."""
        narrowing = cos(radians(42))
        scale = min(self.width / (12.6 * narrowing), self.height / 12.2)
        x = self.x + self.width / 2 + (point[0] - 12.55) * narrowing * scale
        return x, self.y + self.height / 2 + (point[1] - 41.3) * scale


Drawing = Callable[[Canvas, Frame], None]


@dataclass(frozen=True)
class Certificate:
    title: str
    call: str
    subtitle: str = ""
    presented: str = ""
    """The words before the call, such as `conferito a`."""
    name: str = ""
    lines: Sequence[str] = ()
    """What was achieved. The first is in bold; they wrap and shrink to fit."""
    number: str = ""
    """As it is to be printed: `N. 12`."""
    date: str = ""
    signature: str = ""
    """An office, such as `Il Contest Manager`."""
    seal: str = "ARI"
    """A few characters for the rosette: a level, a place, a year."""
    colour: str = NAVY
    """Dark enough for text on white."""
    issuer: str = "Associazione Radioamatori Italiani"
    drawing: Drawing | None = None
    """In place of the plain map of Italy."""


def pdf(certificate: Certificate, logo: Path | None = None) -> bytes:
    """Draws a certificate. The same one always gives the same bytes."""
    _fonts()
    output = io.BytesIO()
    canvas = Canvas(output, pagesize=(_WIDTH, _HEIGHT), invariant=True)
    canvas.setTitle(_clean(f"{certificate.title} - {certificate.call}"))
    canvas.setAuthor(_clean(certificate.issuer))
    colour = HexColor(certificate.colour)
    _border(canvas, colour)
    has_logo = logo is not None and _logo(canvas, logo)
    canvas.saveState()
    (certificate.drawing or italy)(canvas, Frame(56, 70, 256, 380 if has_logo else 455, colour))
    canvas.restoreState()
    _heading(canvas, certificate, colour)
    _achievement(canvas, certificate.lines, 268 if certificate.name else 300)
    _foot(canvas, certificate, colour)
    canvas.save()
    return output.getvalue()


def tint(colour: Color, strength: float) -> Color:
    """Lightens a colour: from white at 0 to the colour itself at 1."""
    red, green, blue = (1 - strength * (1 - part) for part in colour.rgb())
    return Color(red, green, blue)


def italy(canvas: Canvas, frame: Frame, marks: Sequence[Point] = ()) -> None:
    """Draws Italy, with a beacon at each mark that is on the map."""
    canvas.setFillColor(tint(frame.colour, 0.88))
    canvas.setStrokeColor(frame.colour)
    canvas.setLineWidth(0.4)
    for ring in outlines.country("Italy").rings:
        outline(canvas, [frame.at(point) for point in ring], fill=True)
    canvas.setStrokeColor(GOLD)
    canvas.setFillColor(white)
    for longitude, latitude in marks:
        if 6 <= longitude <= 19 and 35 <= latitude <= 47.5:
            x, y = frame.at((longitude, latitude))
            for radius, width in ((3, 1.6), (8, 1.3), (13, 0.9), (18, 0.5)):
                canvas.setLineWidth(width)
                canvas.circle(x, y, radius, fill=radius == 3)


def outline(canvas: Canvas, points: Sequence[tuple[float, float]], *, fill: bool = False) -> None:
    """Draws a closed shape, in the canvas's current colours."""
    path = canvas.beginPath()
    path.moveTo(*points[0])
    for point in points[1:]:
        path.lineTo(*point)
    path.close()
    canvas.setLineJoin(1)
    canvas.drawPath(path, fill=fill)


@cache
def _fonts() -> dict[str, TTFont]:
    """Gives the fonts, and registers them the first time."""
    folder = Path(__file__).with_name("fonts")
    fonts = {name: TTFont(name, folder / f"{name}.ttf") for name in (SANS, SANS_BOLD, SERIF, SERIF_BOLD)}
    for font in fonts.values():
        pdfmetrics.registerFont(font)
    return fonts


def _clean(text: str) -> str:
    return unicodedata.normalize("NFC", plain.line(text, 600))


def _printable(text: str, font: str) -> str:
    """Drops the words that the font lacks, such as a name in kanji: they would be empty boxes."""
    glyphs = _fonts()[font].face.charToGlyph
    return " ".join(word for word in text.split() if all(ord(letter) in glyphs for letter in word))


def _border(canvas: Canvas, colour: Color) -> None:
    """Draws a band of interlaced waves, and a tinted panel for the picture."""
    canvas.setFillColor(colour)
    canvas.rect(16, 16, _WIDTH - 32, _HEIGHT - 32, stroke=0, fill=1)
    canvas.setFillColor(_PAPER)
    canvas.rect(34, 34, _WIDTH - 68, _HEIGHT - 68, stroke=0, fill=1)
    canvas.setFillColor(tint(colour, 0.07))
    canvas.rect(40, 40, 288, _HEIGHT - 80, stroke=0, fill=1)
    canvas.setStrokeColor(tint(GOLD, 0.75))
    canvas.setLineWidth(0.45)
    for x, y, angle, length in (
        (34, 25, 0, _WIDTH - 68),
        (34, _HEIGHT - 25, 0, _WIDTH - 68),
        (25, 34, 90, _HEIGHT - 68),
        (_WIDTH - 25, 34, 90, _HEIGHT - 68),
    ):
        canvas.saveState()
        canvas.translate(x, y)
        canvas.rotate(angle)
        _waves(canvas, length)
        canvas.restoreState()
    for x in (25, _WIDTH - 25):
        for y in (25, _HEIGHT - 25):
            canvas.circle(x, y, 5.5)
            canvas.circle(x, y, 2.5)
    canvas.setStrokeColor(GOLD)
    canvas.setLineWidth(0.9)
    canvas.rect(40, 40, _WIDTH - 80, _HEIGHT - 80)
    canvas.line(328, 40, 328, _HEIGHT - 40)


def _waves(canvas: Canvas, length: float) -> None:
    count = round(length / 17)
    step = length / count
    for height in (7.5, -7.5, 3.5, -3.5):
        path = canvas.beginPath()
        path.moveTo(0, 0)
        for half in range(count):
            x, y = half * step, height * (-1) ** half
            path.curveTo(x + step * 0.36, y, x + step * 0.64, y, x + step, 0)
        canvas.drawPath(path)


def _logo(canvas: Canvas, path: Path) -> bool:
    """Draws the logo, and says whether it could: a bad one must not cost anybody a diploma."""
    try:
        with Image.open(path) as opened:
            image = opened.convert("RGBA")
    except (OSError, Image.DecompressionBombError) as error:
        log.error("the logo %s cannot be read, so it is left out: %s", path, error)
        return False
    image.thumbnail((900, 900))
    canvas.drawImage(ImageReader(image), 104, 460, 160, 76, mask="auto", preserveAspectRatio=True)
    return True


def _heading(canvas: Canvas, certificate: Certificate, colour: Color) -> None:
    _centred(canvas, certificate.issuer.upper(), (_CENTRE, 514), SANS, 10, _SOFT, spacing=2.4)
    _centred(canvas, certificate.title, (_CENTRE, 460), SERIF_BOLD, 38, colour)
    _centred(canvas, certificate.subtitle, (_CENTRE, 431), SERIF, 16, _INK)
    canvas.setStrokeColor(GOLD)
    canvas.setFillColor(GOLD)
    canvas.setLineWidth(0.7)
    for side in (-1, 1):
        canvas.line(_CENTRE + 11 * side, 408, _CENTRE + 110 * side, 408)
    outline(canvas, [(_CENTRE - 4, 408), (_CENTRE, 412), (_CENTRE + 4, 408), (_CENTRE, 404)], fill=True)
    _centred(canvas, certificate.presented, (_CENTRE, 376), SERIF, 12, _SOFT)
    _centred(canvas, certificate.call, (_CENTRE, 320), SANS_BOLD, 50, colour, spacing=2)
    _centred(canvas, certificate.name, (_CENTRE, 288), SERIF, 20, _INK)


def _achievement(canvas: Canvas, lines: Sequence[str], top: float) -> None:
    room, size = top - 156, 15.0
    while len(rows := _wrapped(lines, size)) * size * 1.5 > room:
        size *= 0.93
    y = top - (room - len(rows) * size * 1.5) / 2 - size
    for text, font in rows:
        _centred(canvas, text, (_CENTRE, y), font, size, _INK)
        y -= size * 1.5


def _wrapped(lines: Sequence[str], size: float) -> list[tuple[str, str]]:
    fonts = [(_clean(line), SERIF if index else SERIF_BOLD) for index, line in enumerate(lines)]
    return [(row, font) for line, font in fonts for row in simpleSplit(line, font, size, _MEASURE)]


def _foot(canvas: Canvas, certificate: Certificate, colour: Color) -> None:
    _rosette(canvas, colour)
    _centred(canvas, certificate.seal, (_SEAL[0], _SEAL[1] - 5.5), SERIF_BOLD, 16, white, measure=42)
    canvas.setStrokeColor(GOLD)
    canvas.setLineWidth(0.6)
    for x, text in ((_CENTRE - 135, certificate.date), (_CENTRE + 135, certificate.signature)):
        if text:
            _centred(canvas, text, (x, 101), SERIF, 11, _INK, measure=150)
            canvas.line(x - 75, 93, x + 75, 93)
    _centred(canvas, certificate.number, (184, 54), SANS, 10, colour, spacing=1, measure=250)


def _rosette(canvas: Canvas, colour: Color) -> None:
    x, y = _SEAL
    canvas.setStrokeColor(GOLD)
    canvas.setLineWidth(0.35)
    angles = [tau * step / 216 for step in range(216)]
    for turn in range(5):
        radii = [34 + 7 * sin(12 * angle + tau * turn / 5) for angle in angles]
        outline(canvas, [(x + r * cos(a), y + r * sin(a)) for r, a in zip(radii, angles, strict=True)])
    canvas.setFillColor(colour)
    canvas.setLineWidth(1.2)
    canvas.circle(x, y, 26, fill=1)


def _centred(
    canvas: Canvas,
    text: str,
    at: tuple[float, float],
    font: str,
    size: float,
    colour: Color,
    *,
    spacing: float = 0,
    measure: float = _MEASURE,
) -> None:
    """Draws one line, made smaller if it is wider than `measure`."""
    text = _printable(_clean(text), font)
    if not text:
        return
    fit = min(1, measure / (pdfmetrics.stringWidth(text, font, size) + spacing * len(text) or 1))
    canvas.setFont(font, size * fit)
    canvas.setFillColor(colour)
    canvas.drawCentredString(*at, text, charSpace=spacing * fit)
