"""The limits of a whole mail, and of one sender in a contest."""

import pytest

from robot.basics import limits
from robot.publish import pictures
from robot.readers import edi_scan
from robot.readers.table import child
from tests.support import outings, sheets
from tests.support.bulk import HEARD, call_of, log_of, numbered, records, workbook
from tests.support.edi import QSOS, may, qso
from tests.support.office import AWARDS, MANAGED, MANAGER, SCARPON, TROFEI

SENDER = "club@example.org"
at_each_desk = pytest.mark.parametrize("desk", [TROFEI, AWARDS, SCARPON])


def logs(count, qsos=QSOS, first=0):
    return numbered((log_of(call_of(first + n, "OK"), qsos) for n in range(count)), "edi")


def refusal(office, files, to=TROFEI, **parts):
    [answer] = office.send(SENDER, to=to, files=files, **parts)
    assert (answer.kind, answer.to) == ("error-report", SENDER)
    assert office.waiting()[-1] == "over-limit"
    return answer.words.replace(",", ".")


def entered(office):
    return len(office.json("entries", "2026-09"))


def test_nine_huge_logs_in_a_zip_are_refused_unread(office, monkeypatch):
    monkeypatch.delattr(edi_scan, "scan")
    assert "32 MB" in refusal(office, logs(9, [qso("DL1AAA")] * 200_000))
    assert entered(office) == 0


@at_each_desk
def test_the_qsos_of_a_mail_are_added_up_before_the_last_file_is_parsed(office, monkeypatch, desk):
    parsed, scan = [], edi_scan.scan
    monkeypatch.setattr(edi_scan, "scan", lambda text: parsed.append(1) or scan(text))
    assert "60.000 QSO" in refusal(office, logs(2, [qso("DL1AAA")] * 30_001), desk)
    assert len(parsed) == 1


@at_each_desk
def test_400_workbooks_are_refused_unopened(office, monkeypatch, desk):
    monkeypatch.delattr(child, "output")
    book = workbook(0)
    assert " 100 " in refusal(office, numbered((book + b"%d" % n for n in range(400)), "xlsx"), desk)


@at_each_desk
@pytest.mark.parametrize("limit", ["ROWS_PER_MAIL", "CELLS_PER_MAIL"])
@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_the_tables_of_a_mail_are_added_up(office, monkeypatch, desk, limit, kind):
    most = 30 if limit == "ROWS_PER_MAIL" else 300
    monkeypatch.setattr(limits, limit, most)
    tables = (sheets.FORMATS[kind]([HEARD[0], *HEARD[1:] * rows]) for rows in (19, 20))
    assert f" {most} " in refusal(office, numbered(tables, kind), desk)


def test_adif_fields_are_counted(office, monkeypatch):
    monkeypatch.setattr(limits, "TAGS_PER_MAIL", 20)
    assert " 20 " in refusal(office, {"log.adi": outings.adif()}, SCARPON)


def test_a_document_that_needs_too_much_memory_is_left_to_the_manager(office, monkeypatch):
    monkeypatch.setattr(child, "DOCUMENT_MEGABYTES", 60)
    wordy = [*HEARD, *([f"{n} " + "x" * 30_000] for n in range(1500))]
    assert "60 MB" in refusal(office, {"log.xlsx": workbook(7, wordy)})


def test_the_manager_has_a_refused_mail_taken_as_of_its_arrival(office, monkeypatch):
    monkeypatch.setattr(limits, "LOGS_PER_MAIL", 2)
    monkeypatch.setattr(limits, "LOGS_PER_SENDER", 2)
    assert " 2 log" in refusal(office, logs(3))
    office.at("2026-09-20T10:00:00Z").tick()
    [question] = office.send(MANAGER, body="inbox replay 1")
    mails = office.reply(question, "OK") + office.tick()
    assert [mail.kind for mail in mails if mail.to == SENDER] == ["receipt"]
    assert [row["status"] for row in office.json("entries", "2026-09")] == ["accepted"] * 3
    assert "over-limit" not in office.waiting()


def test_refusals_do_not_fill_the_managers_list(office, monkeypatch):
    monkeypatch.setattr(limits, "LOGS_PER_MAIL", 1)
    for _ in range(5):
        office.send(SENDER, files=logs(2))
    assert office.waiting() == ["over-limit"] * 3
    assert len(office.json("inbox", "list", "--state", "held")) == 5


def test_an_automatic_reply_is_limited_too_and_not_answered(office, monkeypatch):
    monkeypatch.setattr(limits, "QSOS_PER_MAIL", 2)
    assert office.send(SENDER, files=logs(1), headers={"Auto-Submitted": "auto-replied"}) == []
    assert office.waiting() == ["over-limit"]


@pytest.mark.parametrize(
    ("limit", "most"),
    [
        ("LOGS_PER_SENDER", 3),
        ("QSOS_PER_SENDER", 11),
        ("MEGABYTES_PER_SENDER", 0.001),
        ("MEGABYTES_READ_PER_SENDER", 0.001),
    ],
)
def test_a_senders_logs_are_added_up_for_each_contest(office, monkeypatch, limit, most):
    monkeypatch.setattr(limits, limit, most)
    office.send(SENDER, files=logs(2))
    assert "2026-09" in refusal(office, logs(2, first=2))
    assert entered(office) == 2
    assert office.send("other@example.org", files=logs(2, first=2))[0].kind == "receipt"
    assert office.send(SENDER, files={"may.edi": may()})[0].kind == "receipt"


def test_listeners_logs_count_with_stations_logs(office, monkeypatch):
    monkeypatch.setattr(limits, "LOGS_PER_SENDER", 2)
    office.send(SENDER, files=logs(1))
    office.send(SENDER, files={"swl.xlsx": workbook(1)})
    assert "2026-09" in refusal(office, {"swl.xlsx": workbook(2)})


def test_a_corrected_log_does_not_count_its_qsos_twice(office, monkeypatch):
    monkeypatch.setattr(limits, "QSOS_PER_SENDER", 4)
    for qsos in (QSOS, records(4)):
        assert office.send(SENDER, files=logs(1, qsos))[0].kind == "receipt"


def test_a_forger_does_not_use_up_a_senders_room(office, monkeypatch):
    monkeypatch.setattr(limits, "LOGS_PER_SENDER", 2)
    office.configure(MANAGED + '[mail]\ntrusted_auth_host = "mx.example.org"\n')
    failed = {"Authentication-Results": "mx.example.org; dmarc=fail header.from=example.org"}
    assert office.send(SENDER, files=logs(2), headers=failed) == []
    assert office.send(SENDER, files=logs(2, first=2))[0].kind == "receipt"


def test_an_import_is_not_bound(office, monkeypatch, tmp_path):
    for limit in ("LOGS_PER_SENDER", "LOGS_PER_MAIL", "QSOS_PER_MAIL"):
        monkeypatch.setattr(limits, limit, 1)
    (archive := tmp_path / "all.zip").write_bytes(logs(3)["all.zip"])
    office.run("import", "2026-09", archive)
    assert entered(office) == 3


def test_the_logs_of_a_mail_share_the_warnings_that_are_listed(office):
    [answer] = office.send(SENDER, files=logs(20, [*records(150), *records(150, day="260910")[:110]]))
    assert answer.text.count("260910;") == 2000


def test_a_secretary_notices_nothing(office):
    office.at("2026-05-04T10:00:00Z")
    bands = {"144 MHz": "01", "432 MHz": "03", "1,3 GHz": "05", "2,3 GHz": "07"}
    calls = [call_of(number, "IK") for number in range(15)]
    sent = [
        may(records(150), PCall=call, RCall=call, RHBBS=SENDER, PBand=band, PSect=section)
        for call in calls
        for band, section in bands.items()
    ]
    heard = [HEARD[0], ["2/5/26", *HEARD[1][1:]]]
    books = numbered((workbook(number, heard) for number in range(15)), "xlsx")
    for files in (numbered(sent, "edi"), books, numbered(sent, "edi")):
        assert [(mail.kind, mail.to) for mail in office.send(SENDER, files=files)] == [("receipt", SENDER)]
    assert [row["status"] for row in office.json("entries", "2026-05")][:60] == ["accepted"] * 60
    assert office.waiting() == []


def test_a_picture_that_would_be_in_memory_whole_is_smaller_than_a_cameras_jpeg(monkeypatch):
    monkeypatch.setattr(pictures, "_MOST_PIXELS_AT_ONCE", 640 * 480 - 1)
    assert pictures.clean(outings.photo("JPEG"))[0] == "jpg"
    with pytest.raises(pictures.Unpublishable):
        pictures.clean(outings.photo("PNG"))


def test_a_refused_mail_is_named_at_publication_and_its_log_is_still_the_first(office, monkeypatch):
    monkeypatch.setattr(limits, "LOGS_PER_MAIL", 1)
    own = {"a.edi": log_of("IK2ABC", QSOS), "b.edi": log_of("IK2BBB", QSOS)}
    office.send("ik2abc@example.org", files=own)
    office.wait(hours=1).send("stranger@example.org", files={"a.edi": log_of("IK2ABC", QSOS[:1])})

    said = office.at("2026-09-21T10:00:00Z").run("publish", "2026-09")
    assert "no. 1 from ik2abc@example.org" in said

    office.run("inbox", "replay", 1)
    office.tick()
    assert [row["sender"] for row in office.json("held", "list")] == ["stranger@example.org"]
    assert {row["score"] for row in office.json("entries", "2026-09") if row["status"] == "accepted"} == {
        2306
    }
