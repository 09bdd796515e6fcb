import csv
import io
import zipfile
from datetime import date

import pytest

from rules.findings import Finding
from storage import files, inbox
from storage.personal_columns import TABLES
from tests.support import every_desk, outings, traces
from tests.support.adjudication import GERMAN, ITALIAN, german, italian
from tests.support.edi import edi
from tests.support.every_desk import ADDRESS, HEADER, LISTENER, NAME, OTHERS, SENDER, THEIRS
from tests.support.office import MANAGER, SCARPON, letter

SECRETARY = "segreteria@example.org"


def erase(office, *names):
    return office.json("person", "erase", *names, "--yes")[0]


def stored(office, receipt):
    return files.get(
        office.robot.db, office.robot.db.value("SELECT file FROM submissions WHERE id = ?", receipt)
    )


def test_every_column_is_classed_as_personal_or_not(office):
    db = office.robot.db
    tables = db.column("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite_%'")
    in_schema = {table: sorted(db.column("SELECT name FROM pragma_table_info(?)", table)) for table in tables}
    classed = {name: sorted([*f"{t.plain} {t.blobs}".split(), *t.searched]) for name, t in TABLES.items()}
    assert classed == in_schema, "add it to storage/personal_columns.py"


def test_the_season_gives_every_table_rows(office):
    db = every_desk.resume(office).robot.db
    assert [table for table in TABLES if not db.value(f"SELECT count(*) FROM {table}")] == ["jobs"]


def test_erasing_leaves_no_trace_and_changes_no_result(office):
    before = every_desk.outcome(every_desk.resume(office))
    assert ["01", 1, ITALIAN, 396 + 608] in before["results"]  # with a QSO reinstated by its line
    assert set(traces.found(office.home, THEIRS + OTHERS)) == {*THEIRS, *OTHERS}
    page = (office.home / "site/trofei/2026-09/index.html").read_text()

    done = erase(office, ITALIAN, LISTENER)

    assert (done["addresses"], done["left"]) == ([ADDRESS, every_desk.SECOND_ADDRESS], [])
    found = traces.found(office.home, THEIRS + OTHERS)
    assert {word: found[word] for word in THEIRS if word in found} == {}
    assert set(found) == set(OTHERS)
    assert every_desk.outcome(office) == before
    assert (office.home / "site/trofei/2026-09/index.html").read_text() == page.replace(NAME, ITALIAN)
    assert office.json("awards", "show", 2)
    assert "Waltraud" in office.run("inbox", "show", 11)
    assert ", receipt: sent" in office.run("find", ITALIAN)
    assert office.tick() == []
    assert erase(office, ITALIAN, LISTENER)["addresses"] == []
    office.run("publish", "2026-09", "--reopen")
    assert not [mail for mail in office.wait(days=20).tick() if "zappa" in mail.to or "erased" in mail.to]
    assert every_desk.outcome(office) == before


def test_without_yes_nothing_is_erased(office):
    office.send(SENDER, files={"a.edi": edi(**HEADER)})
    shown = office.run("person", "erase", ADDRESS)
    assert f"Calls: {ITALIAN}" in shown and NAME in shown and "Nothing has been erased" in shown
    assert stored(office, 1) == edi(**HEADER)


def test_a_secretary_s_address_and_the_other_log_in_the_file_are_kept(office):
    both = italian(**HEADER) + german(RName="Waltraud Beispiel")
    office.send(SECRETARY, files={"sezione.edi": both})
    done = erase(office, ITALIAN)
    assert done["addresses"] == [every_desk.SECOND_ADDRESS]
    assert done["left"] == [f"{SECRETARY} is kept, since it also serves {GERMAN}. If it is theirs, name it."]
    assert traces.found(office.home, THEIRS) == {}
    assert stored(office, 2).endswith(german(RName="Waltraud Beispiel"))
    assert office.send(SECRETARY, files={"a.edi": german()})[0].kind == "receipt"


def test_a_secretary_is_erased_without_the_stations(office):
    office.send(SECRETARY, files={"a.edi": italian(**HEADER), "b.edi": german()})
    assert erase(office, SECRETARY)["calls"] == []
    assert list(traces.found(office.home, [SECRETARY, "Ranocchi"])) == ["Ranocchi"]


def test_only_takes_no_more_than_is_named(office):
    office.send("amico@example.org", files={"a.edi": italian(**HEADER)})
    assert erase(office, "amico@example.org", "--only")["calls"] == []
    assert stored(office, 1) == italian(**HEADER)


def test_a_namesake_and_the_family_keep_what_is_theirs_too(office):
    shared = {key: HEADER[key] for key in ("RName", "RAdr1", "RPhon")}
    office.send(SENDER, files={"a.edi": italian(**HEADER)})
    office.send("dl1aaa@example.org", files={"a.edi": german(**shared)})
    assert f"kept in the data of {GERMAN}" in erase(office, ITALIAN)["left"][0]
    assert b"Ranocchi" not in stored(office, 1)
    assert stored(office, 2) == german(**shared)
    assert inbox.raw(office.robot.db, 2)


def test_a_club_s_log_loses_the_details_of_who_answered_for_it(office):
    office.send(SECRETARY, files={"a.edi": edi(**HEADER | {"PCall": "IQ2MI", "RHBBS": SECRETARY})})
    erase(office, ITALIAN)
    assert traces.found(office.home, THEIRS) == {}
    assert office.json("entries", "2026-09")[0]["status"] == "accepted"


def test_a_log_that_does_not_say_whose_it_is(office):
    nameless = outings.adif([("1400", "2m", "SSB", GERMAN, {"COMMENT": "sciatica"})], date(2026, 9, 5), "")
    office.send(SENDER, subject=ITALIAN, files={"a.adi": nameless})
    office.send(SENDER, files={"a.edi": edi(PCall="", RCall="", RHBBS="", RCity="Trepalle")})
    erase(office, ADDRESS)
    assert traces.found(office.home, THEIRS) == {}


def test_a_team_named_after_its_owner_is_named_after_the_call(office):
    outings.register(office, NAME, "IN3AAA", email=ADDRESS)
    office.at(outings.evening(outings.DAY))
    office.send(SENDER, to=SCARPON, body=outings.sheet(Gruppo=NAME), files={"a.adi": outings.adif()})
    office.wait(days=200).tick()
    erase(office, "IN3AAA")
    assert traces.found(office.home, THEIRS) == {}
    assert outings.points(office, "IN3AAA") == 37


def test_a_team_keeps_the_name_with_which_a_member_signed(office):
    outings.register(office, "Camosci Veloci", email=ADDRESS)
    outings.outing(office, sender=ADDRESS, Gruppo="Camosci Veloci")
    office.send(f"Camosci Veloci <{ADDRESS}>", to=SCARPON, subject="HELP", body="")
    erase(office, ADDRESS)
    assert traces.found(office.home, [ADDRESS]) == {}
    assert outings.points(office, "Camosci Veloci") == 37


def test_a_manager_s_decisions_on_others_keep_their_reasons(office):
    office.send("dl1aaa@example.org", files={"a.edi": german()})
    office.run("log", "control", "2026-09", GERMAN, "--why", "Gewitter")
    office.robot.db.execute("UPDATE decisions SET who = ?", MANAGER)
    assert "robot.toml" in erase(office, MANAGER)["left"][-1]
    assert [(row["who"], row["why"]) for row in office.json("decisions", "list")] == [
        ("(erased)", "Gewitter")
    ]


def test_no_log_is_lost_to_an_erasure(office):
    office.store(letter(SENDER, files={"a.edi": italian(**HEADER)}))
    assert "ari-robot tick" in office.run("person", "erase", ADDRESS, "--yes", status=1)
    office.tick()
    office.store(letter("dl1aaa@example.org", headers={"Cc": ADDRESS}, files={"a.edi": german()}))
    assert "Mail 2 is somebody else's" in erase(office, ADDRESS)["left"][0]
    office.tick()
    assert erase(office, ADDRESS)["left"] == []
    assert traces.found(office.home, THEIRS) == {}
    assert len(office.json("entries", "2026-09")) == 2


def test_mail_that_was_set_aside_or_is_still_queued_goes_too(office):
    inbox.set_attempts(office.robot.db, office.store(letter(SENDER, body="sciatica")), 5)
    office.send(SENDER, files={"a.edi": italian(**HEADER)})
    office.run("outbox", "resend", 1)
    erase(office, ADDRESS)
    assert traces.found(office.home, THEIRS) == {}
    assert (office.waiting(), [mail for mail in office.tick() if mail.kind != "digest"]) == ([], [])


def test_an_erased_station_s_log_is_still_guarded(office):
    office.send(SENDER, files={"a.edi": italian(**HEADER)})
    erase(office, ITALIAN)
    assert [mail.kind for mail in office.send("stranger@example.org", files={"a.edi": italian()})] == ["held"]


def test_a_name_is_no_way_to_name_a_person(office):
    assert "no call, SWL identifier or mail address" in office.run("person", "erase", NAME, "--yes", status=1)


def test_the_export_has_all_their_data_and_nobody_else_s(office, tmp_path):
    path = tmp_path / "export.zip"
    every_desk.resume(office).run("person", "export", ITALIAN, LISTENER, "--output", path)
    everything = b"".join(traces.layers(path.read_bytes())).lower()
    assert [word for word in THEIRS if word.lower().encode() not in everything] == []
    assert [word for word in OTHERS if word.lower().encode() in everything] == []
    assert path.stat().st_mode & 0o077 == 0
    with zipfile.ZipFile(path) as archive:
        names, read_me = archive.namelist(), archive.read("LEGGIMI.txt").decode("utf-8-sig")
        logs = list(csv.DictReader(io.StringIO(archive.read("records/submissions.csv").decode("utf-8-sig"))))
    assert [(row["id"], row["sender"]) for row in logs] == [
        ("1", ADDRESS),
        ("2", ADDRESS),
        ("4", "(somebody else)"),
    ]
    assert all(name in read_me for name in names if name.startswith("records/"))
    assert "mail-from-you/2026-09-07-8.eml" in names
    assert "File exists" in office.run("person", "export", ITALIAN, "--output", path, status=1)


@pytest.mark.parametrize("language", ["it", "en"])
def test_the_export_can_explain_every_table(office, language):
    for name in (name for name, table in TABLES.items() if table.theirs):
        assert office.robot.templates.say(Finding(f"table-{name}"), language, "housekeeping/export")


def test_nothing_is_exported_on_a_stranger_or_into_the_site(office, tmp_path):
    assert "holds nothing" in office.run(
        "person", "export", "IZ9ZZZ", "--output", tmp_path / "a.zip", status=1
    )
    assert "public" in office.run(
        "person", "export", ITALIAN, "--output", office.home / "site/a.zip", status=1
    )
