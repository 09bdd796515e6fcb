import pytest

from robot.rulebooks import sections
from rules.config import ConfigError
from rules.sections import Section

NEW = Section("L90", "0099", "Cantù Alta", "IQ2ZZZ")


def saved(home, text, encoding="utf-8"):
    (home / "rulebooks").mkdir(parents=True, exist_ok=True)
    (home / "rulebooks" / "sections.csv").write_bytes(text.encode(encoding))
    return sections.load(home)


def test_the_293_sections_are_well_formed():
    known = list(sections.load())
    assert len(known) == len({section.code for section in known}) == 293
    assert all(sections.checked(s.asc, s.code, s.name, s.club_call) == s for s in known)
    assert sections.load().find("0001").name == "ROMA"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("asc,code,name,club_call\nL90,0099,Cantù Alta,IQ2ZZZ\n", "utf-8-sig"),
        ("asc;code;name;club_call\r\nL90;99;Cantù Alta;IQ2ZZZ\r\n;;;\r\n", "cp1252"),
        ("asc\tcode\tname\tclub_call\r\nl90\t99,0\tCantù  Alta \tiq2zzz\r\n", "utf-16"),
        ("Nuove sezioni;;;\n\nNome;ASC;Nominativo;Codice\nCantù Alta;L90;IQ2ZZZ;99\n", "utf-8"),
    ],
)
def test_the_manager_s_file_as_excel_saves_it(tmp_path, text, encoding):
    known = saved(tmp_path, text, encoding)
    assert known.find("0099") == NEW and len(list(known)) == 294


@pytest.mark.parametrize("text", ["", "asc,code,name,club_call\n"])
def test_an_empty_file_adds_nothing(tmp_path, text):
    assert len(list(saved(tmp_path, text))) == 293


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("L9,2098,Valle,", "row 3: the ASC is 'L9'"),
        ("L91,20980,Valle,", "row 3: the code is '20980'"),
        ("L91,2098,,", "row 3: the name is empty"),
        ("L91,,,", "row 3: the code is ''"),
        ("L91,2098,Valle,boh", "row 3: the club call is 'BOH'"),
        ("L91,1,Valle,", "row 3: the code 0001 is that of R01 ROMA"),
        ("L90,2098,Valle,", "row 2: L90 is in a later row too"),
    ],
)
def test_a_mistake_names_its_row(tmp_path, row, message):
    with pytest.raises(ConfigError, match=f"sections.csv, {message}"):
        saved(tmp_path, f"asc,code,name,club_call\nL90,0099,Cantù Alta,IQ2ZZZ\n{row}\n")


def test_a_file_without_headings_says_which_it_needs(tmp_path):
    with pytest.raises(ConfigError, match="asc,code,name,club_call"):
        saved(tmp_path, "L90,0099,Cantù Alta,IQ2ZZZ\n")


def test_the_command_adds_corrects_and_lists(office):
    office.run("sections", "add", "L90", "99", "Cantu")
    office.run("sections", "add", "l90", "99", "Cantù Alta", "--club-call", "iq2zzz")
    assert "that of R01" in office.run("sections", "add", "L91", "0001", "Altra", status=1)
    assert office.json("sections", "list", "cantù a") == [
        {"asc": "L90", "code": "0099", "name": "Cantù Alta", "club_call": "IQ2ZZZ", "area": "A"}
    ]
    assert len(office.json("sections", "list")) == 294
