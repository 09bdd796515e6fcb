import io

import pytest
from PIL import Image
from pypdf import PdfReader, PdfWriter
from pypdf.generic import NameObject, StreamObject

from robot.publish import pictures
from tests.support.outings import photo, report


def saved(writer):
    writer.write(output := io.BytesIO())
    return output.getvalue()


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP"])
def test_a_photo_keeps_only_its_pixels_upright(kind):
    original = photo(kind, orientation=6)
    assert Image.open(io.BytesIO(original)).getexif().get_ifd(0x8825)
    extension, data = pictures.clean(original)
    image = Image.open(io.BytesIO(data))
    assert (extension, image.size, dict(image.getexif())) == ("jpg", (480, 640), {})
    assert b"SECRET" not in data


def test_a_large_photo_is_made_smaller():
    assert Image.open(io.BytesIO(pictures.clean(photo(size=(2000, 500)))[1])).size == (1600, 400)


def test_a_signatures_logo_is_no_photo():
    assert not pictures.is_photo(photo("PNG", (200, 60)))
    assert pictures.is_photo(photo("JPEG", (64, 48)))


def test_a_report_keeps_its_text_and_pictures_and_nothing_else():
    writer = PdfWriter(clone_from=io.BytesIO(report()))
    writer.add_attachment("track.gpx", b"SECRET track")
    xmp = StreamObject()
    xmp.set_data(b"SECRET xmp")
    (picture,) = [item.get_object() for item in writer.pages[0]["/Resources"]["/XObject"].values()]
    for holder in (writer.root_object, writer.pages[0], picture):
        holder[NameObject("/Metadata")] = writer._add_object(xmp)
    assert b"SECRET camera" in picture.get_data()

    extension, data = pictures.clean(saved(writer))
    clean = PdfReader(io.BytesIO(data))
    (page,) = clean.pages
    (kept,) = [item.get_object().get_data() for item in page["/Resources"]["/XObject"].values()]
    assert (extension, clean.metadata, page.extract_text().strip()) == ("pdf", None, "Una bella giornata")
    assert b"SECRET" not in data + kept and b"Exif" not in kept
    assert Image.open(io.BytesIO(kept)).tobytes() == Image.open(io.BytesIO(photo())).tobytes()


def test_a_photo_drawn_inline_in_a_report_is_stripped_too():
    writer = PdfWriter()
    content = StreamObject()
    content.set_data(
        b"q 320 0 0 240 0 0 cm BI /W 640 /H 480 /BPC 8 /CS /RGB /F /DCT ID " + photo()[:-14] + b"\nEI Q"
    )
    writer.add_blank_page(320, 240)[NameObject("/Contents")] = writer._add_object(content)
    (page,) = PdfReader(io.BytesIO(pictures.clean(saved(writer))[1])).pages
    assert b"SECRET" not in page.get_contents().get_data()
    assert page.images[0].image.size == (640, 480)


def test_what_cannot_be_cleaned_is_not_published():
    locked = PdfWriter(clone_from=io.BytesIO(report()))
    locked.encrypt("password", algorithm="RC4-128")
    for data in (photo()[:900], b"%PDF-1.4 cut short", saved(locked)):
        with pytest.raises(pictures.Unpublishable):
            pictures.clean(data)


def test_a_jpeg_2000_photo_in_a_report_is_stripped_too():
    original = io.BytesIO()
    Image.new("RGBA", (64, 48), "red").save(original, "PDF", comment="SECRET comment")
    assert b"/JPXDecode" in original.getvalue()
    (page,) = PdfReader(io.BytesIO(data := pictures.clean(original.getvalue())[1])).pages
    assert page.images[0].image.size == (64, 48)
    assert b"SECRET" in original.getvalue() and b"SECRET" not in data
