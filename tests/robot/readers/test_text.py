import pytest

from robot.readers.text import decode, is_text, lines, numbered

ITALIAN = "PCall=IKØABC\r\nRCity=Forlì, località Cà Rossa\r\nRName=Nicolò\r\n"
WIDE = ["utf-16", "utf-16-le", "utf-16-be", "utf-32"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", *WIDE, "cp1252", "cp850", "mac_roman"])
def test_italian_text_in_any_encoding(encoding):
    assert decode(ITALIAN.encode(encoding)) == ITALIAN
    assert is_text(ITALIAN.encode(encoding))


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "cp865", "mac_roman"])
@pytest.mark.parametrize("text", [";IWØCCC;", "IØX", ";iwøccc;", "S5ØA/P"])
def test_a_slashed_zero_alone_survives(encoding, text):
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("RCity=Пловдив", "cp1251"),
        ("RCity=Пловдив, България", "cp866"),
        ("RName=Łukasz Wałęsa, Świnoujście", "cp1250"),
        ("Ciao… l’antenna è rotta – 73", "cp1252"),
        ("RCity=Città", "cp437"),
    ],
)
def test_other_pages(text, encoding):
    assert decode(text.encode(encoding)) == text


def test_a_slashed_zero_survives_beside_cyrillic():
    assert decode("Пловдив ".encode("cp1251") + b"LZ\xd8AB") == "Пловдив LZØAB"


def test_a_utf8_file_with_a_line_from_an_old_editor():
    assert decode("Forlì città\n".encode() + "Nicolò".encode("cp1252")) == "Forlì città\nNicolò"


def test_a_lone_surrogate_is_replaced():
    assert decode(b"\xff\xfea\x00\x00\xd8b\x00") == "a\ufffdb"


@pytest.mark.parametrize("end", ["\n", "\r", "\r\n", "\r\r\n"])
def test_line_ends(end):
    assert lines(f"a{end}{end}b{end}\x1a") == ["a", "", "b"]


def test_only_cr_and_lf_end_a_line():
    assert lines("a\x0cb\x85c\u2028d\x1ce\nf") == ["a\x0cb\x85c\u2028d\x1ce", "f"]


def test_numbers_run_on_across_blocks():
    text = "".join(f"{number}\n\n" for number in range(1, 60_000, 2))
    assert [(number, int(line)) for number, line in numbered(text)] == [(n, n) for n in range(1, 60_000, 2)]


@pytest.mark.parametrize("data", [b"\xff\xd8\xff\xe0JFIF", b"%PDF-1.4\n", b"PK\x03\x04", bytes(range(256))])
def test_binary_files_are_not_text(data):
    assert not is_text(data)
