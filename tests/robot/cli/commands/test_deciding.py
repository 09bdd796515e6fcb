"""The commands `qso`, `log` and `report`."""

import pytest

from tests.support.adjudication import AFTER_DEADLINE, FIRST, GERMAN, ITALIAN, address, german, italian
from tests.support.edi import may

SEPTEMBER = "2026-09"


@pytest.fixture
def office(office):
    office.send(address(ITALIAN), files={"log.edi": italian(SPowe="200")})
    office.send(address(GERMAN), files={"log.edi": german()})
    return office.at(AFTER_DEADLINE)


def state(office, call=ITALIAN):
    [row] = office.json("report", SEPTEMBER, call)
    return row["status"], row["category"], row["score"]


def test_a_decision_is_recorded_survives_a_rerun_and_can_be_undone(office):
    [row] = office.json("qso", "reinstate", SEPTEMBER, "ik2abc", FIRST, "--why", "QSL seen")
    assert row["score"] == 396 + 608
    [decision] = office.json("decisions", "list", SEPTEMBER)
    assert (decision["who"], decision["at"], decision["why"]) == ("tester", AFTER_DEADLINE, "QSL seen")

    office.run("log", "header", SEPTEMBER, ITALIAN, "SAnte=2 x 9 el")
    office.restart()
    office.tick()
    assert 'reinstated the QSO with DL1AAA: "QSL seen"' in office.run("report", SEPTEMBER, ITALIAN)
    office.run("decisions", "undo", row["decision"])
    assert state(office)[2] == 608


def test_the_later_decision_on_a_qso_holds_and_the_partner_is_untouched(office):
    office.run("qso", "void", SEPTEMBER, GERMAN, FIRST)
    assert (state(office, GERMAN)[2], state(office)[2]) == (0, 608)
    office.run("qso", "reinstate", SEPTEMBER, GERMAN, FIRST)
    assert state(office, GERMAN)[2] == 396


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["category", SEPTEMBER, ITALIAN, "59"], ("accepted", "59", 608)),
        (["header", SEPTEMBER, ITALIAN, "PSect=LP", "spowe=100"], ("accepted", "LP", 608)),
        # The German's one QSO is then wrong, so that log is unproven: JO40XL to JO42LT scores 269.
        (["header", SEPTEMBER, ITALIAN, "PWWLo=JO40XL"], ("accepted", "01", 269 + 1)),
        (["control", SEPTEMBER, ITALIAN, "--band", "144"], ("control", "01", 608)),
        (["control", SEPTEMBER, "1"], ("control", "01", 608)),
        (["disqualify", SEPTEMBER, f"{ITALIAN}/4"], ("disqualified", "01", 608)),
    ],
)
def test_decisions_on_a_log_and_their_undoing(office, arguments, expected):
    [row] = office.json("log", *arguments)
    assert state(office) == expected
    office.run("decisions", "undo", row["decision"])
    assert state(office) == ("accepted", "01", 608)


def test_a_disqualified_station_is_told_why_and_its_log_still_confirms(office):
    office.run("log", "disqualify", SEPTEMBER, ITALIAN, "--why", "QSO inventati")
    assert "«QSO inventati»" in office.run("report", SEPTEMBER, ITALIAN, "--language", "it")
    assert office.json("report", SEPTEMBER, GERMAN)[0]["qsos"][0]["verdict"] == "confirmed"


def test_a_late_correction_can_be_accepted_and_withdrawn(office):
    office.send(address(ITALIAN), files={"log.edi": italian(PSect="LP")})
    assert state(office)[:2] == ("accepted", "01")
    office.run("log", "accept-late", SEPTEMBER, ITALIAN)
    assert state(office)[:2] == ("accepted", "LP")
    assert "already accepted" in office.run("log", "accept-late", SEPTEMBER, ITALIAN, status=1)
    office.run("log", "withdraw", SEPTEMBER, ITALIAN)
    assert state(office)[:2] == ("accepted", "01")


def test_mending_the_header_makes_an_entry_of_an_uncorrected_log(office, tmp_path):
    (tmp_path / "a.edi").write_bytes(german(PCall="DL3CCC", SPowe="500W"))
    office.run("import", SEPTEMBER, tmp_path / "a.edi")
    assert "control log (§12) because its header had errors" in " ".join(
        office.run("report", SEPTEMBER, "DL3CCC").split()
    )
    office.run("log", "header", SEPTEMBER, "DL3CCC", "SPowe=500")
    assert state(office, "DL3CCC")[0] == "accepted"


def test_what_cannot_be_done_is_refused_and_not_recorded(office):
    for arguments, words in [
        (["qso", "void", SEPTEMBER, ITALIAN, 3], "is not a QSO"),
        (["qso", "void", SEPTEMBER, "IK9ZZZ", FIRST], "no log in force for IK9ZZZ"),
        (["qso", "reinstate", SEPTEMBER, GERMAN, FIRST], "already confirmed"),
        (["log", "category", SEPTEMBER, ITALIAN, "03"], "01, LP, 02, MS, 59"),
        (["log", "category", SEPTEMBER, ITALIAN, "LP"], "100 W at most"),
        (["log", "header", SEPTEMBER, ITALIAN, "Power=5"], "no key of an EDI header"),
        (["log", "header", SEPTEMBER, ITALIAN, "PWWLo=JO65"], "would be rejected"),
        (["log", "header", SEPTEMBER, ITALIAN, f"PCall={GERMAN}"], "another log has that call"),
        (["log", "header", SEPTEMBER, ITALIAN, "PCall=?"], "not valid"),
        (["log", "accept-late", SEPTEMBER, ITALIAN], "No late log"),
        (["log", "admit", SEPTEMBER, GERMAN], "already counts"),
    ]:
        assert words in " ".join(office.run(*arguments, status=1).split())
    assert office.json("decisions", "list") == []


def test_nothing_of_the_cross_check_is_shown_before_the_deadline(office):
    office.at("2026-09-14T23:59:59Z")
    for arguments in (
        ["report", SEPTEMBER, ITALIAN],
        ["attention", SEPTEMBER],
        ["qso", "void", SEPTEMBER, ITALIAN, FIRST],
    ):
        assert "after 2026-09-14" in office.run(*arguments, status=1)


def test_a_station_with_two_logs_needs_the_band(office):
    office.at("2026-05-05T10:00:00Z").send(
        address(ITALIAN), files={"a.edi": may(), "b.edi": may(PBand="432 MHz", PSect="03")}
    )
    assert "144 MHz, 432 MHz: say which with --band" in office.run(
        "log", "control", "2026-05", ITALIAN, status=1
    )
    rows = office.json("log", "control", "2026-05", ITALIAN, "--band", "432")
    assert [(row["band"], row["status"]) for row in rows] == [("2m", "accepted"), ("70cm", "control")]
    assert [row["category"] for row in office.json("log", "category", "2026-05", ITALIAN, "lp")] == [
        "LP",
        "03",
    ]
