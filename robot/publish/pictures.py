"""Photos and PDF reports made fit to publish: no position, author, camera or other metadata.

Each is built anew from what is seen, so a kind of metadata that we do not know is left behind too.
"""

import io
import logging
import re
import warnings
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from PIL.Image import Image

LONGEST_SIDE = 1600
MOST_PIXELS = 120_000_000
_MOST_PIXELS_AT_ONCE = 16_000_000
"""Only a plain JPEG can be scaled down as it is read. Any other picture is in memory whole."""
MOST_PAGES = 50
_SMALLEST_SIDE = 320
_FORMATS = ("JPEG", "PNG", "WEBP", "TIFF", "AVIF", "BMP")
_PAGE_KEYS = ("/Type", "/Contents", "/Resources", "/MediaBox", "/CropBox", "/Rotate", "/Group", "/UserUnit")
_PRIVATE_KEYS = (
    "/Metadata",
    "/PieceInfo",
    "/LastModified",
    "/AF",
    "/OPI",
    "/PTEX.FileName",
    "/PTEX.InfoDict",
)
_INLINE_JPEG = re.compile(rb"(?<![A-Za-z])BI[\s/][ -~\s]{0,1000}?/DCT")
_FULL_NAMES = {
    "/DCT": "/DCTDecode",
    "/A85": "/ASCII85Decode",
    "/AHx": "/ASCIIHexDecode",
    "/Fl": "/FlateDecode",
}
_END_OF_SCAN = re.compile(rb"\xff[^\x00\xd0-\xd7]")
_KEPT_SEGMENTS = {0xEE: b"Adobe"}
"""Of a JPEG's application segments, only the one that says how its colours are coded."""


class Unpublishable(Exception):
    """The file is damaged, protected or too large."""


def is_photo(data: bytes) -> bool:
    """Says whether a file is a photo. A small picture that is no JPEG is a mail signature's logo."""
    if data.startswith(b"\xff\xd8\xff"):
        return True
    if not data.startswith((b"\x89PNG", b"RIFF", b"II*\0", b"MM\0*")) and data[4:12] != b"ftypavif":
        return False
    try:
        return min(_opened(data).size) >= _SMALLEST_SIDE
    except Exception:
        return False


def is_heif(data: bytes) -> bool:
    """Says whether it is in an iPhone's own format, which browsers do not show."""
    return data[4:12] in (b"ftypheic", b"ftypheix", b"ftypmif1")


def clean(data: bytes) -> tuple[str, bytes]:
    """Strips a file for the site, and gives `jpg` or `pdf` with its bytes. Raises Unpublishable."""
    try:
        return ("jpg", _photo(data)) if is_photo(data) else ("pdf", _report(data))
    except (Unpublishable, ImportError):
        raise
    except Exception as error:  # the libraries raise many kinds for a damaged file
        raise Unpublishable(str(error)) from error


def _opened(data: bytes) -> "Image":
    from PIL import Image

    with warnings.catch_warnings(action="ignore"):
        return Image.open(io.BytesIO(data), formats=_FORMATS)


def _photo(data: bytes) -> bytes:
    """Makes a photo upright, of a size for the web, and nothing but its pixels."""
    from PIL import Image, ImageOps

    image = _opened(data)
    is_plain_jpeg = image.format in ("JPEG", "MPO") and not image.info.get("progressive")
    if image.width * image.height > (MOST_PIXELS if is_plain_jpeg else _MOST_PIXELS_AT_ONCE):
        raise Unpublishable("too many pixels")
    image.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    upright = ImageOps.exif_transpose(image).convert("RGBA")
    bare = Image.new("RGB", upright.size, "white")
    bare.paste(upright, mask=upright)
    output = io.BytesIO()
    bare.save(output, "JPEG", quality=85)
    return output.getvalue()


def _report(data: bytes) -> bytes:
    """Keeps the pages alone: no document information, annotations, attachments or scripts."""
    from pypdf import PdfReader, PdfWriter

    logging.getLogger("pypdf").setLevel(logging.ERROR)
    pages = PdfReader(io.BytesIO(data)).pages
    if not 0 < len(pages) <= MOST_PAGES:
        raise Unpublishable("no pages, or too many")
    writer = PdfWriter()
    writer.metadata = None
    seen: set[int] = set()
    for page in pages:
        for key in [key for key in page if key not in _PAGE_KEYS]:
            del page[key]
        _scrub(page, seen)
        writer.add_page(page)
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()


def _scrub(reference: Any, seen: set[int]) -> None:
    """Strips the private data from all that a page draws with."""
    item = reference.get_object()
    if id(item) in seen or not isinstance(item, dict | list):
        return
    seen.add(id(item))
    if isinstance(item, dict):
        for key in _PRIVATE_KEYS:
            item.pop(key, None)
        if hasattr(item, "get_data"):
            _scrub_stream(item)
    for child in list(item.values() if isinstance(item, dict) else item):
        _scrub(child, seen)


def _scrub_stream(stream: Any) -> None:
    """Strips the photos in a stream of a PDF.

    A word processor puts a photo in the PDF as it came from the camera, EXIF and all.
    """
    coding = _last_filter(stream)
    if coding == "/DCTDecode":
        _refill(stream, _bare_jpeg(stream.get_data()), coding)
    elif coding == "/JPXDecode":
        _refill(stream, _bare_jpeg_2000(stream.get_data()), coding)
    elif stream.get("/Subtype") != "/Image" and _INLINE_JPEG.search(stream.get_data()):
        _refill(stream, _without_inline_metadata(stream), None)


def _last_filter(stream: Any) -> Any:
    filters = stream["/Filter"] if "/Filter" in stream else None  # noqa: SIM401 (`get` leaves a reference)
    return filters[-1].get_object() if isinstance(filters, list) and filters else filters


def _refill(stream: Any, data: bytes, coding: Any) -> None:
    from pypdf.generic import NameObject, StreamObject

    StreamObject.set_data(stream, data)
    stream.decoded_self = None
    stream.pop("/DecodeParms", None)
    stream.pop("/Filter", None)
    if coding:
        stream[NameObject("/Filter")] = coding


def _without_inline_metadata(stream: Any) -> bytes:
    """Gives the drawing instructions, with the photos that stand among them stripped."""
    from pypdf.generic import ArrayObject, ContentStream, EncodedStreamObject, NameObject, StreamObject

    content = ContentStream(stream, None)
    for image in (operands for operands, operator in content.operations if operator == b"INLINE IMAGE"):
        settings, coded = image["settings"], EncodedStreamObject()
        key = NameObject("/F" if "/F" in settings else "/Filter")
        filters = settings.get(key, [])
        names = [
            _FULL_NAMES.get(name, name) for name in (filters if isinstance(filters, list) else [filters])
        ]
        if "/DCTDecode" in names:
            StreamObject.set_data(coded, image["data"])
            coded[NameObject("/Filter")] = ArrayObject(map(NameObject, names))
            image["data"], settings[key] = _bare_jpeg(coded.get_data()) + b"\n", NameObject("/DCT")
    content.operations = content.operations  # makes it write them afresh
    return content.get_data()


def _bare_jpeg(data: bytes) -> bytes:
    """Drops a JPEG's application segments, comments and what follows its end. No pixel changes."""
    kept, at = [b"\xff\xd8"], data.index(b"\xff\xd8") + 2
    while at < len(data):
        at = data.index(b"\xff", at)
        marker = data[at + 1]
        if marker == 0xFF:
            at += 1
            continue
        if marker == 0xD9:
            break
        end = at + 2 + int.from_bytes(data[at + 2 : at + 4])
        if marker == 0xDA:
            end = found.start() if (found := _END_OF_SCAN.search(data, end)) else len(data)
        is_metadata = 0xE0 <= marker <= 0xEF or marker == 0xFE
        if not is_metadata or data[at + 4 : at + 9] == _KEPT_SEGMENTS.get(marker):
            kept.append(data[at:end])
        at = end
    return b"".join([*kept, b"\xff\xd9"])


def _bare_jpeg_2000(data: bytes) -> bytes:
    from PIL import Image

    image = Image.open(io.BytesIO(data), formats=["JPEG2000"])
    output = io.BytesIO()
    Image.frombytes(image.mode, image.size, image.tobytes()).save(output, "JPEG2000", quality_layers=[10])
    return output.getvalue()
