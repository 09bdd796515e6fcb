import io
from dataclasses import replace

import pdfplumber
from PIL import Image

from robot.core.site import logo_of
from robot.publish import certificate
from robot.publish.certificate import Certificate

PLAIN = Certificate("ASC Award", "IK2ABC", name="Łukasz Čačić-Müller", lines=["100 sezioni"], number="N. 12")


def sheet(made, logo=None):
    (page,) = pdfplumber.open(io.BytesIO(certificate.pdf(made, logo))).pages
    return page


def test_any_accent_is_printed_and_the_bytes_are_always_the_same():
    text = sheet(replace(PLAIN, subtitle="Cantu\u0300")).extract_text()
    assert all(words in text for words in ("ASC Award", "IK2ABC", "Łukasz Čačić-Müller", "N. 12", "Cantù"))
    assert certificate.pdf(PLAIN) == certificate.pdf(PLAIN)


def test_a_word_that_the_font_lacks_is_left_out():
    assert "Taro Yamada" in sheet(replace(PLAIN, name="Taro 山田 Yamada 📻")).extract_text().splitlines()


def test_long_words_shrink_to_stay_in_their_column():
    lines = ["Una riga molto lunga " * 12, "W" * 150, *["ancora"] * 12]
    long = replace(PLAIN, title="Diploma " * 12, name="Nome " * 40, lines=lines, number="", seal="")
    letters = sheet(long).chars
    assert min(c["x0"] for c in letters) > 340 and max(c["x1"] for c in letters) < 790
    assert max(c["bottom"] for c in letters) < 450
    assert "".join(c["text"] for c in letters).count("ancora") == 12


def test_the_caller_s_drawing_has_the_colour_and_a_map_s_positions():
    frames = []
    sheet(replace(PLAIN, colour="#800000", drawing=lambda canvas, frame: frames.append(frame)))
    (frame,) = frames
    assert frame.colour.hexval() == "0x800000"
    for x, y in map(frame.at, [(6.6, 45.1), (18.5, 40.1), (12.2, 47.1), (12.6, 35.5)]):
        assert 0 < x - frame.x < frame.width and 0 < y - frame.y < frame.height


def test_a_logo_only_when_the_installation_has_one(office, caplog):
    assert logo_of(office.robot) is None and sheet(PLAIN).images == []
    office.configure('[site]\nlogo = "logo.png"')
    logo = logo_of(office.robot)
    assert sheet(PLAIN, logo).images == [] and "logo.png cannot be read" in caplog.text
    Image.new("P", (40, 60)).save(logo)
    assert len(sheet(PLAIN, logo).images) == 1
