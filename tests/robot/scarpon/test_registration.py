import io
from datetime import timedelta

import pytest

from storage import members
from tests.support.outings import DAY, EXAMPLE, STRANGER, TEAM, evening, outing, points, post, register, reply

FORM = "Gruppo: Stambecchi\nOperatori: IN3AAA Trento, IN3BBB Rovereto\nConsenso: sì"


@pytest.fixture(autouse=True)
def _in_july(office):
    office.at(evening(DAY))


def teams(office, *keys):
    return [[row[key] for key in keys] for row in office.json("scarpon", "teams", 2026)]


REGISTRATIONS = [
    ("Tre", "IN3EEE IN3FFF IN3GGG", None),
    ("Quattro", "IN3EEE IN3FFF IN3GGG IN3HHH", "at most 3 people"),
    ("Ospite", "IN3EEE:Bozen IN3FFF:N07 IK2GGG:Milano", None),
    ("Ospiti", "IN3EEE:3801 DL1FFF:none IK2GGG:Milano", "at most 1 operator from outside"),
    ("Uno", "IK2GGG:Trento", None),
    ("Forestiero", "IN3EEE:Milano", "A single operator must be a member"),
    ("Atlantide", "IN3EEE:Atlantide", "not a known ARI section"),
    ("Doppio", "IN3EEE in3eee/p", "listed twice"),
    ("Nessuno", "Mario", "not a call"),
    ("???", "IN3EEE", "needs letters or digits"),
    ("Rubato", "IN3EEE IN3BBB/P", "nobody may be in two teams"),
    ("gli stambecchi", "IN3EEE", "already a team “Stambecchi”"),
    ("Stambecchi", "IN3AAA", "Nobody may leave"),
    ("Stambecchi", "IN3AAA IN3BBB IN3EEE", "only a single operator may be joined"),
    ("Solo", "IN3CCC IN3EEE IN3FFF", None),
    ("Solo", "IN3CCC IN3DDD", "nobody may be in two teams"),
]


def test_who_may_register(office):
    register(office)
    register(office, "Solo", "IN3CCC")
    register(office, "Altro", "IN3DDD")
    before = teams(office, "name", "calls")
    for name, calls, refusal in REGISTRATIONS:
        output = register(office, name, *calls.split(), status=int(bool(refusal)))
        assert (refusal or "is registered for 2026") in output
        assert (teams(office, "name", "calls") == before) == bool(refusal)
        if not refusal:
            office.run("decisions", "undo", max(row["id"] for row in office.json("decisions", "list")))


def test_the_member_roll_supplies_sections(office):
    members.add(office.robot.db, [members.Member("IK2GGG", 2026, "0001")])
    assert "A single operator must be a member" in register(office, "Solo", "IK2GGG", status=1)


def test_an_address_is_needed(office):
    assert "--email" in office.run("scarpon", "register", "Solo", "IN3CCC", status=1)
    assert "not a mail address" in register(office, email="team", status=1)


def test_a_single_who_is_joined_keeps_the_points_under_the_new_name(office):
    register(office, "IN3AAA", "IN3AAA")
    outing(office, Gruppo="IN3AAA/P")
    outing(office, [("0900", "2m", "FM", "IN3BBB")], DAY + timedelta(1), Gruppo=None)
    assert "scarpon lift 2 team-mate" in register(office, email="bruno@example.org")
    assert teams(office, "name", "addresses") == [["Stambecchi", [TEAM, "bruno@example.org"]]]
    assert points(office) == 37
    assert "Undo that one first" in office.run("decisions", "undo", 1, status=1)
    office.run("decisions", "undo", 2)
    assert teams(office, "name", "addresses") == [["IN3AAA", [TEAM]]]
    assert points(office, "IN3AAA") == 43


def test_an_unpaid_fee_is_shown_and_blocks_nothing(office):
    register(office)
    assert outing(office).kind == "receipt"
    office.run("scarpon", "paid", "stambecchi", "in3aaa")
    assert teams(office, "unpaid") == [[["IN3BBB"]]]
    assert "not in Stambecchi" in office.run("scarpon", "paid", "Stambecchi", "IN3ZZZ", status=1)
    office.run("scarpon", "paid", "Stambecchi")
    register(office)
    assert teams(office, "unpaid") == [[[]]]


def test_an_outing_that_came_before_the_managers_registration_counts(office):
    assert outing(office).kind == "error-report" and office.waiting() == ["no-team"]
    outing(office, day=DAY - timedelta(1), sender=STRANGER)
    register(office.wait(days=30))
    assert [mail.to for mail in office.tick() if mail.kind == "receipt"] == [TEAM]
    assert points(office) == 37 and office.waiting() == ["no-team"]
    office.run("inbox", "replay", 2, "--again")
    office.tick()
    assert points(office) == 37 and office.waiting() == ["held"]


def test_a_mailed_registration_holds_from_its_arrival_once_confirmed(office):
    assert post(office, FORM).kind == "receipt"
    assert teams(office, "name") == [] and office.waiting() == ["registration"]
    assert outing(office).kind == "held"
    assert "attende la conferma" in post(office, "STATO", subject="STATO").words
    office.wait(days=3).run("scarpon", "confirm", office.json("scarpon", "requests")[0]["id"])
    assert [mail.kind for mail in office.tick() if mail.to == TEAM] == ["registration", "receipt"]
    assert teams(office, "sections", "consent", "since") == [[["N01", "N07"], True, "2026-07-12"]]
    earlier = outing(office, day=DAY - timedelta(1), at=office.clock.now())
    assert earlier.kind == "error-report" and "precedente all'iscrizione" in earlier.words
    assert "Infrazioni: nessuna" in earlier.words
    assert points(office) == 37 and office.waiting() == []
    assert "is confirmed" in office.run("scarpon", "confirm", 1, status=1)


def test_a_faulty_registration_is_mended_by_reply(office):
    asked = post(office, "Gruppo: Camosci\nNominativi: IK2AAA, DL1BBB\nSezioni: Milano, nessuna")
    assert asked.kind == "error-report" and office.waiting() == []
    received = reply(office, asked, "Sezioni: Trento, nessuna")
    assert "IK2AAA (Trento), DL1BBB (non socio)" in received.words
    assert "Foto sul sito: sì" in reply(office, received, "Consenso: sì").words
    assert office.waiting() == ["registration"]


def test_somebody_who_asks_how_to_register_is_told_and_may_reply_with_the_example(office):
    told = post(office, "Come si fa?", subject="Iscrizione")
    assert told.kind == "help"
    assert (
        reply(office, told, FORM.replace("Stambecchi", "Camosci").replace("IN3AAA", "IN3CCC")).kind
        == "receipt"
    )


def test_the_supplied_registration_form_is_read_back(office):
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(post(office, "MODULO").files["scarponradio-iscrizione.xlsx"]))
    typed = {"Operatore 1": "dl1xyz", "Sezione 1": "Brunico", "Consenso": "sì"}
    for label, cell, *_ in book.active.iter_rows():
        cell.value = typed.get(label.value)
    book.save(filled := io.BytesIO())
    assert "DL1XYZ (Brunico/Bruneck)" in post(office, "73", {"x.xlsx": filled.getvalue()}).words
    office.run("scarpon", "confirm", 1)
    assert teams(office, "name", "consent") == [["DL1XYZ", True]]


def test_a_strangers_registration_changes_nothing_and_can_be_declined(office):
    register(office)
    post(office, FORM, sender=STRANGER)
    assert "does NOT come from one of its addresses" in " ".join(office.run("waiting").split())
    office.run("scarpon", "decline", 1, "--why", "Non ti conosciamo")
    assert "Non ti conosciamo" in next(mail for mail in office.tick() if mail.to == STRANGER).words
    assert teams(office, "addresses", "consent") == [[[TEAM], False]] and office.waiting() == []
    office.run("decisions", "undo", 2)
    assert office.waiting() == ["registration"]


def test_a_registration_after_the_season_is_for_the_next(office):
    assert "2027" in post(office.at("2026-11-01T10:00:00Z"), FORM).subject


def test_the_manager_may_give_a_day_of_registration(office):
    register(office, more=["--since", "2026-07-13"])
    assert outing(office, EXAMPLE).kind == "error-report"
    office.run("scarpon", "lift", 1, "unregistered")
    assert points(office) == 37


def test_a_second_name_for_the_same_calls_must_be_meant_and_keeps_the_day(office):
    register(office, "Solo", "IN3AAA", more=("--since", "2026-05-01"))
    assert "two teams" in register(office, "Altro", "IN3AAA", email=STRANGER, status=1)
    register(office, "Altro", "IN3AAA", more=("--rename",))
    (team,) = office.json("scarpon", "teams", 2026)
    assert (team["name"], team["since"], team["addresses"]) == ("Altro", "2026-05-01", [TEAM])


def test_a_long_consent_line_and_codes_without_commas(office):
    text = "Team: Volpi\nCalls: IN3AAA IN3BBB\nSections: N01 3803\nConsenso alla pubblicazione delle foto: sì"
    assert post(office, text, subject="Iscrizione").kind == "receipt"
    office.run("scarpon", "confirm", 1)
    assert teams(office, "sections", "consent") == [[["N01", "N07"], True]]


def test_only_the_team_changes_its_consent_with_an_outing(office):
    register(office, more=("--consent",))
    outing(office, sender=STRANGER, Consenso="no")
    assert teams(office, "consent") == [[True]]
    outing(office, Consenso="no")
    assert (teams(office, "consent"), points(office)) == ([[False]], 37)
