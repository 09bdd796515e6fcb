"""Imports beside what the stations mailed. In IARU's example the three QSOs score 396, 608 and 1302."""

import pytest

from storage import holds
from storage.holds import Owner
from tests.support.adjudication import AFTER_DEADLINE
from tests.support.edi import QSOS, edi, may, qso
from tests.support.office import MANAGER
from tests.support.publication import publish

OWN, NEW, OTHER = "ik2abc@example.org", "new@example.org", "other@example.org"
SHORT, FULL = edi(QSOS[:2]), edi()


@pytest.fixture
def imports(office, tmp_path):
    """Imports a new folder of files, and returns what was printed."""

    def run(*options, contest="2026-09", status=0, **files):
        folder = tmp_path / f"import-{len(list(tmp_path.glob('import-*')))}"
        folder.mkdir()
        for name, data in files.items():
            (folder / f"{name}.edi").write_bytes(data)
        return " ".join(office.run("import", contest, folder, *options, status=status).split())

    return run


def in_force(office):
    return [(row["status"], row["qsos"]) for row in office.json("entries", "2026-09")]


def by_mail(office, command):
    [question] = office.send(MANAGER, subject="ari-robot", body=command)
    return [*office.reply(question, "CONFIRM"), *office.tick()]


def amend(office, *lines, contest="2026-09", call="IK2ABC"):
    office.run("log", "header", contest, call, *lines)


def undo_last(office):
    office.run("decisions", "undo", max(row["id"] for row in office.json("decisions", "list")))


def reported(office, contest="2026-09"):
    office.run("publish", contest)
    return [mail for mail in office.tick() if mail.kind == "check-report"]


def on_file(office, station="IK2ABC"):
    return [row.address for row in holds.on_file(office.robot.db, Owner("trofei", "2026-09", station, "2m"))]


@pytest.mark.parametrize(("command", "qsos"), [("release", 2), ("refuse", 3)])
def test_the_manager_chooses_by_mail_between_a_mailed_log_and_an_import(office, imports, command, qsos):
    office.send(OWN, files={"log.edi": FULL})
    office.at(AFTER_DEADLINE)
    printed = imports(web=edi(QSOS[:2], SPowe="50"))
    assert in_force(office) == [("accepted", 3)]
    assert "held logs" in office.run("publish", "2026-09", status=1)
    mails = office.wait(hours=12).tick()
    [listed] = [mail for mail in by_mail(office, "held list") if mail.kind == "status"]
    for text in (printed, listed.words):
        assert f"from {OWN}: accepted, 3 QSOs, 2,306 points" in text
        assert "“web.edi” is held: accepted, 2 QSOs, 1,004 points" in text
        assert "1 of the first, 0 of the imported one. Header lines that differ: SPowe." in text
    assert any("web.edi" in mail.words and f"held {command} 1" in mail.words for mail in mails)
    mails += by_mail(office, f"held {command} 1")
    assert {mail.to for mail in mails} == {MANAGER}
    assert in_force(office) == [("accepted", qsos)]
    assert [mail.to for mail in reported(office)] == [OWN]


def test_an_undone_choice_is_asked_again(office, imports):
    office.send(OWN, files={"log.edi": FULL})
    imports(web=edi(QSOS[:2], RHBBS=NEW))
    office.run("held", "release", 1)
    assert (office.waiting(), on_file(office)) == ([], [NEW])
    undo_last(office)
    assert (office.waiting(), on_file(office)) == (["import-held"], [OWN])
    assert in_force(office) == [("accepted", 3)]


def test_a_held_or_refused_import_is_not_asked_about_twice(office, imports):
    office.send(OWN, files={"log.edi": FULL})
    imports(web=SHORT)
    assert "passed over: 1" in imports(web=SHORT)
    office.run("held", "refuse", 1)
    assert "passed over: 1" in imports(web=SHORT)
    assert office.waiting() == []


def test_the_station_does_not_hear_of_a_held_import(office, imports):
    office.send(OWN, files={"log.edi": FULL})
    [before] = office.send(OWN, subject="STATUS", body="")
    imports(web=SHORT)
    [after] = office.wait(minutes=5).send(OWN, subject="STATUS", body="")
    assert after.text == before.text


def test_the_choice_follows_what_is_in_force(office, imports):
    office.send(OWN, files={"log.edi": FULL})
    imports(web=SHORT)
    office.run("log", "withdraw", "2026-09", "IK2ABC")
    assert "no other log on that band now" in office.run("held", "list")


@pytest.mark.parametrize("mailed", [True, False])
def test_an_import_does_not_undo_a_control_request(office, imports, mailed):
    office.send(OWN, files={"log.edi": SHORT}) if mailed else imports(web=SHORT)
    [question] = office.send(OWN, subject="CONTROL", body="")
    office.reply(question, "CONFIRM")
    assert "passed over: 1" in imports(web=SHORT.replace(b"\r\n", b"\n"))
    assert "asked for it to be a control log" in imports(web=FULL)
    assert in_force(office) == [("control", 2)]
    office.run("held", "release", 1)
    assert in_force(office) == [("accepted", 3)]


def test_an_import_does_not_displace_a_mailed_check_log(office, imports):
    office.send(OWN, files={"log.edi": edi(PSect="CHECK")})
    imports(web=FULL)
    assert (in_force(office), office.waiting()) == ([("control", 3)], ["import-held"])


def test_imports_that_displace_nothing_of_the_stations_need_no_choice(office, imports):
    office.send(OWN, files={"log.edi": FULL})
    imports(copy=FULL.replace(b"\r\n", b"\n"))
    imports(rejected=edi(QSOS[:2], SPowe="a lot"))
    imports("--check-only", foreign=SHORT)
    assert (in_force(office), office.waiting()) == ([("accepted", 3)], [])


def test_the_copy_of_a_late_log_makes_it_timely(office, imports):
    office.at(AFTER_DEADLINE).send(OWN, files={"log.edi": FULL})
    imports(web=FULL)
    assert in_force(office) == [("accepted", 3)]
    assert office.json("held", "list") == []


@pytest.mark.parametrize(("fuller", "shorter"), [("X", "X (1)"), ("X (1)", "X")])
def test_of_two_files_the_one_with_more_qsos_is_taken(office, imports, fuller, shorter):
    files = {fuller: FULL, shorter: SHORT}
    printed = imports(**files)
    assert f"{shorter}.edi: IK2ABC has another log on 144 MHz, which was preferred: {fuller}.edi" in printed
    assert in_force(office) == [("accepted", 3)]
    assert any(f"{shorter}.edi" in mail.words for mail in office.wait(days=1).tick() if mail.to == MANAGER)
    imports(**files)
    assert in_force(office) == [("accepted", 3)]
    imports(**{shorter: SHORT})
    imports(**files)
    assert in_force(office) == [("accepted", 2)]


@pytest.mark.parametrize("names", ["ab", "ba"])
def test_of_two_files_as_long_the_acceptable_one_is_taken(office, imports, names):
    imports(**dict(zip(names, (FULL, edi(SPowe="a lot")), strict=True)))
    assert in_force(office) == [("accepted", 3)]


def test_a_longer_log_of_another_month_is_not_imported(office, imports):
    august = edi([qso(f"DL{number}AAA", day="260815") for number in range(5)])
    assert "august.edi: It is unusable" in imports(august=august, right=FULL)
    assert in_force(office) == [("accepted", 3)]


@pytest.mark.parametrize("written", ["", "via bureau", OTHER, MANAGER])
def test_report_correction_and_prize_use_the_amended_rhbbs(office, imports, written):
    office.at(AFTER_DEADLINE)
    imports(web=edi(RHBBS=written))
    by_mail(office, f"log header 2026-09 IK2ABC RHBBS={NEW}")
    [report] = reported(office)
    assert report.to == NEW
    office.reply(report, "Il QSO con DL1AAA è giusto, potete ricontrollare?")
    [request] = [row for row in office.json("waiting") if row["code"] == "correction"]
    assert "not on file" not in request["message"]


def test_the_prize_is_offered_to_the_amended_rhbbs(office, imports):
    office.at(AFTER_DEADLINE)
    imports(web=edi(RHBBS=OTHER))
    amend(office, f"RHBBS={NEW}")
    publish(office)
    mails = [*office.wait(days=20).tick(), *office.wait(days=1).tick()]
    assert {mail.to for mail in mails if mail.kind.startswith("prize")} == {NEW}


@pytest.mark.parametrize(("written", "left"), [("", []), (OTHER, [OTHER]), (MANAGER, [])])
def test_an_undone_amendment_takes_its_address_back(office, imports, written, left):
    imports(web=edi(RHBBS=written))
    amend(office, f"RHBBS={NEW}")
    assert on_file(office) == [NEW]
    undo_last(office)
    assert on_file(office) == left


def test_an_amendment_after_publication_gets_its_report_on_the_same_day(office, imports):
    office.at(AFTER_DEADLINE)
    imports(web=edi(RHBBS=OTHER))
    reported(office)
    assert reported(office) == []
    amend(office, f"RHBBS={NEW}")
    assert [mail.to for mail in reported(office)] == [NEW]


def test_an_amendment_that_never_reached_the_file_counts_at_publication(office, imports):
    office.at(AFTER_DEADLINE)
    imports(web=edi(RHBBS=""))
    amend(office, f"RHBBS={NEW}")
    holds.clear_file(office.robot.db, Owner("trofei", "2026-09", "IK2ABC"))
    assert [mail.to for mail in reported(office)] == [NEW]


def test_the_address_follows_an_amended_call_and_a_later_import(office, imports):
    imports(web=SHORT)
    amend(office, "PCall=IK2ABD")
    assert (on_file(office), on_file(office, "IK2ABD")) == ([], [OWN])
    undo_last(office)
    assert (on_file(office), on_file(office, "IK2ABD")) == ([OWN], [])
    imports(web=edi(RHBBS=NEW))
    assert on_file(office) == [NEW]


def test_addresses_that_the_manager_has_set_prevail(office, imports):
    imports(web=FULL)
    office.run("addresses", "set", "2026-09", "IK2ABC", OTHER)
    amend(office, f"RHBBS={NEW}")
    assert on_file(office) == [OTHER]


def test_each_band_of_a_team_has_its_own_address(office, imports):
    office.at("2026-05-20T10:00:00Z")
    imports(contest="2026-05", a=may(), b=may(PBand="432 MHz", PSect="03", RHBBS=NEW))
    found = {mail.to: mail.subject for mail in reported(office, "2026-05")}
    assert "144" in found.pop(OWN)
    assert "432" in found.pop(NEW)
    assert not found
