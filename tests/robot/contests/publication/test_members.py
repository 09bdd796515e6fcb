import pytest

from robot.contests.publication import roll
from storage import members
from tests.support import sheets

HEADER = ["Cognome", "Nominativo", "Anno", "Sezione"]
ROWS = [
    ["Rossi", "ik0aaa", 2026, 1],
    ["Verdi", "IK2BBB/4", 2026, "Milano"],
    ["Neri", "I5-123/FI", 2026, "5001"],
    ["Bruni", "IKØCCC", 2025, "R01"],
    ["Galli", "IK2DDD", 2026, ""],
]


def load(office, rows, *options, header=HEADER, save=sheets.csv, status=0):
    path = office.home / "soci"
    path.write_bytes(save([header, *rows], ["Elenco dei soci"]))
    return office.run("members", "import", path, *options, status=status)


def listed(office, year=2026):
    return [(row["call"], row["section"]) for row in office.json("members", "list", year)]


@pytest.mark.parametrize("save", [sheets.csv, sheets.xlsx])
def test_a_roll_as_a_section_keeps_it(office, save):
    load(office, ROWS, save=save)
    assert listed(office) == [("I5-123/FI", "5001"), ("IK0AAA", "0001"), ("IK2BBB", "2001"), ("IK2DDD", "")]
    assert office.json("members", "show", "IK0CCC/P") == [{"call": "IK0CCC", "year": 2025, "section": "0001"}]
    assert office.json("members", "list") == [{"year": 2025, "members": 1}, {"year": 2026, "members": 4}]


def test_an_import_replaces_only_its_own_years_unless_it_adds(office):
    load(office, ROWS)
    load(office, [["Blu", "IK1EEE", 2026, "1001"]])
    load(office, [["Blu", "IK1EEE", 2026, "2001"]], "--add")
    assert listed(office) == [("IK1EEE", "1001"), ("IK1EEE", "2001")]
    assert listed(office, 2025) == [("IK0CCC", "0001")]
    office.run("members", "clear", 2026)
    assert not members.is_loaded(office.robot.db, 2026) and members.is_loaded(office.robot.db)
    assert "No roll is loaded for 2026" in office.run("members", "clear", 2026, status=1)


def test_bad_rows_are_named_and_nothing_is_imported(office):
    bad = [["A", "Mario", 2026, 1], ["B", "IK2XXX", "ieri", 1], ["C", "IK2YYY", 2026, "Atlantide"]]
    said = load(office, [ROWS[0], *bad, ["D", "", 2026, 1]], status=1)
    assert "Row 4: 'Mario' is neither" in said and "Row 5: the year is 'ieri'" in said
    assert "Row 6: 'Atlantide' is no section" in said
    assert listed(office) == []
    assert "3 bad, 1 without a call" in load(office, [ROWS[0], *bad, ["D", "", 2026, 1]], "--skip-bad-rows")
    assert listed(office) == [("IK0AAA", "0001")]


def test_a_roll_without_years_asks_for_one(office):
    rows, header = [["IK2AAA", "2001"], ["IK2BBB", "2501"]], ["Call", "Section"]
    assert "--year 2026" in load(office, rows, header=header, status=1)
    load(office, rows, "--year", 2027, header=header)
    assert listed(office, 2027) == [("IK2AAA", "2001"), ("IK2BBB", "2501")]


@pytest.mark.parametrize("data", [b"", b"Cari soci, buon anno.", sheets.photo(), b"PK\x03\x04 cut short"])
def test_a_file_that_is_no_roll(office, data):
    load(office, ROWS)
    load(office, [], save=lambda *_: data, status=1)
    assert len(listed(office)) == 4


def test_a_sections_own_call_is_a_member_without_being_listed(office):
    load(office, ROWS)
    members_of_2026 = roll.of_year(office.robot, 2026)
    assert members_of_2026.belongs_to("IQ2MI", "2001") and not members_of_2026.belongs_to("IQ2MI", "0001")
    assert not members_of_2026.is_member("IQ2ZZZ")


def test_a_listener_is_found_with_or_without_the_province(office):
    load(office, [*ROWS, ["Bassi", "I2-777", 2026, "2001"]])
    assert all(map(roll.of_year(office.robot, 2026).is_member, ["I5-123", "I5-123/FI", "I2-777/MI"]))
    office.run("members", "application", "I5-123/FI", 2026, "rejected", "--why", "§1")
    assert all(map(roll.of_year(office.robot, 2026).has_rejected, ["I5-123", "I5-123/FI"]))


def test_an_application_from_pending_to_valid_to_rejected(office):
    load(office, ROWS)
    office.run("members", "application", "IK2NEW/4", 2026, "pending", "--section", "Milano")
    assert office.waiting() == ["pending-application"]
    assert roll.of_year(office.robot, 2026).belongs_to("IK2NEW", "2001")
    assert members.sections_of(office.robot.db, "IK2NEW", 2026) == []

    office.run("members", "application", "IK2NEW", 2026, "valid")
    assert office.waiting() == []
    assert members.sections_of(office.robot.db, "IK2NEW", 2026) == ["2001"]

    office.run("members", "application", "IK2NEW", 2026, "rejected", "--why", "§1")
    assert not roll.of_year(office.robot, 2026).is_member("IK2NEW")
    assert [row["state"] for row in office.json("members", "applications")] == ["rejected"]
    assert roll.of_year(office.robot, 2027).is_member("IK2NEW")
    assert "neither a call" in office.run("members", "application", "Mario", 2026, "valid", status=1)
