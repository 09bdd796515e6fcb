"""A PNG map of one log's QSOs: coasts and borders, the locator grid, and the lost QSOs marked."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from io import BytesIO
from itertools import product
from math import atan, ceil, degrees, floor, log, radians, sinh, tan
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from robot.publish import outlines
from rules.radio import locator
from rules.trofei.crosscheck.report import Row
from rules.trofei.points import SCORING

WIDTH, HEIGHT = 900, 720
_BAR = 40
_OVERSAMPLE = 3  # Pillow draws without antialiasing, so the map is drawn large and then reduced
_STRIP = 60
_FONT = Path(__file__).parent / "fonts" / "DejaVuSans.ttf"
_SEA, _LAND, _BORDER, _GRID, _GRID_TEXT = "#dcebf5", "#faf8f1", "#a9a79c", "#c3cdd5", "#8494a1"
_PATH, _GOOD, _LOST, _INK, _PAPER = "#7fa9d4", "#14579e", "#d3271c", "#1c2630", "#ffffff"
_SMALLEST_SPAN = 5.0  # degrees of longitude
_FARTHEST_LOST_KM = 1500
_LATITUDE_LIMIT = 80
_MOST_SQUARES_ACROSS = 22

Pixel = tuple[float, float]


@dataclass(frozen=True)
class Legend:
    """The words under the map, in the reader's language."""

    title: str
    scoring: str
    lost: str


def draw(home: str, rows: Sequence[Row], legend: Legend, *, doubted: Sequence[int] = ()) -> bytes:
    """Draws the QSOs made from the locator `home`. One without a valid locator cannot be shown.

    The rows at the positions `doubted` are never labelled as the ODX.
    """
    placed = [row for row in rows if locator.is_valid(row.locator)]
    scoring = [row for row in placed if row.verdict in SCORING]
    worked = {row.call for row in scoring}
    lost = [row for row in placed if row.verdict not in SCORING and row.call not in worked]
    canvas = _Canvas(_in_view(home, scoring, lost))
    canvas.countries()
    canvas.grid()
    in_doubt = {rows[at] for at in doubted}
    odx = max((row for row in scoring if row not in in_doubt), key=lambda row: row.points, default=None)
    canvas.qsos(home, scoring, lost, odx)
    canvas.bar(legend)
    return canvas.png()


def _in_view(home: str, scoring: Sequence[Row], lost: Sequence[Row]) -> list[str]:
    """Picks the locators that set the scale.

    A lost QSO's does not: it may be on another continent by a slip of one letter.
    """
    if not locator.is_valid(home):
        return [row.locator for row in (*scoring, *lost)] or ["JN62AA"]
    near = [row for row in lost if locator.distance(home, row.locator) <= _FARTHEST_LOST_KM]
    return [home, *(row.locator for row in (*scoring, *near))]


def _mercator(latitude: float) -> float:
    """Projects a latitude, so that the locator squares are rectangles."""
    return degrees(log(tan(radians(45 + max(-_LATITUDE_LIMIT, min(latitude, _LATITUDE_LIMIT)) / 2))))


def _latitude(y: float) -> float:
    return degrees(atan(sinh(radians(y))))


@cache
def _font(size: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(_FONT, size * _OVERSAMPLE)


@lru_cache(maxsize=1 << 11)
def _lettering(square: str) -> Image.Image:
    """Makes a stencil of a square's name: every map has a hundred or more, and mostly the same ones."""
    stencil = Image.new("1", (ceil(_font(10).getlength(square)) + 4 * _OVERSAMPLE, 12 * _OVERSAMPLE))
    ImageDraw.Draw(stencil).text((3 * _OVERSAMPLE, stencil.height / 2), square, 1, _font(10), anchor="lm")
    return stencil


@dataclass(frozen=True)
class _Shore:
    """A mainland or an island, projected: longitudes, and Mercator's y."""

    xs: tuple[float, ...]
    ys: tuple[float, ...]
    west: float
    east: float
    bottom: float
    top: float


@cache
def _shores() -> list[_Shore]:
    """Projects the outlines once for all maps, since that costs more than drawing one."""
    shores = []
    for ring in (ring for country in outlines.countries() for ring in country.rings):
        xs, ys = tuple(x for x, _ in ring), tuple(_mercator(y) for _, y in ring)
        shores.append(_Shore(xs, ys, min(xs), max(xs), min(ys), max(ys)))
    return shores


class _Canvas:
    """Takes positions and sizes in pixels of the finished map."""

    def __init__(self, locators: Sequence[str]) -> None:
        centres = [locator.centre(each) for each in locators]
        xs, ys = [x for _, x in centres], [_mercator(y) for y, _ in centres]
        height = HEIGHT - _BAR
        span = 1.2 * max(max(xs) - min(xs), (max(ys) - min(ys)) * WIDTH / height, _SMALLEST_SPAN)
        self.scale = WIDTH / span
        self.west = (min(xs) + max(xs) - span) / 2
        self.east = self.west + span
        self.top = (min(ys) + max(ys) + height / self.scale) / 2
        self.bottom = self.top - height / self.scale
        self.north, self.south = _latitude(self.top), _latitude(self.bottom)
        # With a palette the large picture takes 6 MB, against 23 in RGB.
        self.image = Image.new("P", (WIDTH * _OVERSAMPLE, HEIGHT * _OVERSAMPLE), _SEA)
        self.pen = ImageDraw.Draw(self.image)

    def countries(self) -> None:
        west, top, scale = self.west, self.top, self.scale * _OVERSAMPLE
        rings = [
            [((x - west) * scale, (top - y) * scale) for x, y in zip(shore.xs, shore.ys, strict=True)]
            for shore in _shores()
            if shore.west < self.east and shore.east > west and shore.bottom < top and shore.top > self.bottom
        ]
        for ring in rings:
            self.pen.polygon(ring, _LAND)
        for ring in rings:
            self.pen.line(ring, _BORDER, _OVERSAMPLE)

    def grid(self) -> None:
        """Draws the grid: squares such as JN45; on a wide map, fields such as JN."""
        squares = self.east - self.west <= 2 * _MOST_SQUARES_ACROSS
        wide, high = (2, 1) if squares else (20, 10)
        longitudes = range(max(floor(self.west / wide) * wide, -180), min(ceil(self.east), 180), wide)
        latitudes = range(max(floor(self.south / high) * high, -80), min(ceil(self.north), 80), high)
        for longitude in longitudes:
            self._line([self._at(longitude, self.south), self._at(longitude, self.north)], _GRID, 0.5)
        for latitude in latitudes:
            self._line([self._at(self.west, latitude), self._at(self.east, latitude)], _GRID, 0.5)
        for longitude, latitude in product(longitudes, latitudes):
            x, y = self._at(longitude, latitude + high)
            name = _lettering(_square(longitude, latitude)[: 4 if squares else 2])
            self.pen.bitmap((round(x * _OVERSAMPLE), round((y + 2) * _OVERSAMPLE)), name, _GRID_TEXT)

    def qsos(self, home: str, scoring: Sequence[Row], lost: Sequence[Row], odx: Row | None) -> None:
        start = self._place(home) if locator.is_valid(home) else None
        if start:
            for row in scoring:
                self._line([start, self._place(row.locator)], _PATH, 1)
        for row in scoring:
            self._dot(self._place(row.locator), 3.5, _GOOD)
        for row in lost:
            self._cross(self._place(row.locator))
        if odx:
            self._label(self._place(odx.locator), f"ODX {odx.call} {odx.points} km")
        if start:
            self._dot(start, 7, _INK)
            self._dot(start, 3, _PAPER)

    def bar(self, legend: Legend) -> None:
        middle = HEIGHT - _BAR / 2
        self.pen.rectangle(_large([(0, HEIGHT - _BAR), (WIDTH, HEIGHT)]), _PAPER)
        self._line([(0, HEIGHT - _BAR), (WIDTH, HEIGHT - _BAR)], _BORDER, 1)
        self._text((12, middle), legend.title, 15, _INK)
        x = WIDTH - 12 - _width(legend.lost, 14)
        self._text((x, middle), legend.lost, 14, _INK)
        self._cross((x - 12, middle))
        x -= 42 + _width(legend.scoring, 14)
        self._text((x, middle), legend.scoring, 14, _INK)
        self._dot((x - 11, middle), 4, _GOOD)

    def png(self) -> bytes:
        image = Image.new("RGB", (WIDTH, HEIGHT))
        for top in range(0, HEIGHT, _STRIP):
            strip = self.image.crop((0, top * _OVERSAMPLE, self.image.width, (top + _STRIP) * _OVERSAMPLE))
            image.paste(strip.convert("RGB").reduce(_OVERSAMPLE), (0, top))
        file = BytesIO()
        image.quantize(128, Image.Quantize.FASTOCTREE).save(file, "PNG")
        return file.getvalue()

    def _at(self, longitude: float, latitude: float) -> Pixel:
        return (longitude - self.west) * self.scale, (self.top - _mercator(latitude)) * self.scale

    def _place(self, six: str) -> Pixel:
        latitude, longitude = locator.centre(six)
        return self._at(longitude, latitude)

    def _line(self, points: Sequence[Pixel], colour: str, width: float) -> None:
        self.pen.line(_large(points), colour, round(width * _OVERSAMPLE))

    def _dot(self, at: Pixel, radius: float, colour: str) -> None:
        self.pen.circle(_large([at])[0], (radius + 0.5) * _OVERSAMPLE, colour, _PAPER)

    def _cross(self, at: Pixel) -> None:
        x, y = at
        for colour, arm, width in ((_PAPER, 6, 5), (_LOST, 5, 2.5)):
            self._line([(x - arm, y - arm), (x + arm, y + arm)], colour, width)
            self._line([(x - arm, y + arm), (x + arm, y - arm)], colour, width)

    def _label(self, at: Pixel, text: str) -> None:
        x, y = at
        width = _width(text, 13)
        left = max(6, min(x - width / 2, WIDTH - width - 6))
        y += -17 if y < (HEIGHT - _BAR) / 2 else 17
        self.pen.rectangle(_large([(left - 4, y - 10), (left + width + 4, y + 10)]), _PAPER, _BORDER)
        self._text((left, y), text, 13, _INK)

    def _text(self, at: Pixel, text: str, size: int, colour: str) -> None:
        self.pen.text(_large([at])[0], text, colour, _font(size), anchor="lm")


def _large(points: Sequence[Pixel]) -> list[Pixel]:
    return [(x * _OVERSAMPLE, y * _OVERSAMPLE) for x, y in points]


def _width(text: str, size: int) -> float:
    return _font(size).getlength(text) / _OVERSAMPLE


def _square(longitude: int, latitude: int) -> str:
    (field_x, x), (field_y, y) = divmod(longitude + 180, 20), divmod(latitude + 90, 10)
    return f"{chr(65 + field_x)}{chr(65 + field_y)}{x // 2}{y}"
