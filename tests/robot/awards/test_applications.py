import io
import re
from datetime import date

import openpyxl
import pdfplumber
import pytest

from storage import holds, members
from storage.members import Member
from tests.support import sheets
from tests.support.awards import HEADER, MARIO, STRANGER, adif, apply, asc_rows, listed, record, sent
from tests.support.office import AWARDS, MANAGED, MANAGER

FAULTY = [
    ["A01", "IK6ABC", date(2015, 3, 5), "10:00", "20m", "CW"],
    ["W01", "IK3ABC", date(2012, 3, 5), "10:00", "20m", "CW"],
    ["W02", "IQ2MI", date(2015, 3, 5), "10:00", "20m", "CW"],
]


def pdf_text(mail):
    (data,) = mail.files.values()
    with pdfplumber.open(io.BytesIO(data)) as document:
        return document.pages[0].extract_text()


def granted(office, rows, subject="ASC Award IK2ABC", **how):
    apply(office, rows, subject, **how)
    office.run("awards", "approve", listed(office, "id")[-1][0])
    return sent(office)[0]


def test_the_same_list_in_every_format_gives_the_same_verdict(office):
    rows = [*asc_rows(100), *FAULTY]
    lists = {f"gcr.{name}": write([HEADER, *rows]) for name, write in sheets.FORMATS.items()}
    for field in ("SIG_INFO", "SRX_STRING", "DARC_DOK", "COMMENT"):
        lists[f"{field}.adi"] = adif(*(record(*row[1:], **{field: row[0]}) for row in rows))
    mails = [{"files": {name: data}} for name, data in lists.items()] + [
        {"body": sheets.aligned([HEADER, *rows])}
    ]
    for number, parts in enumerate(mails, 1):
        (answer,) = office.send(MARIO, to=AWARDS, subject="ASC Award IK2ABC", **parts)
        (shown,) = office.json("awards", "show", number)
        assert (answer.kind, shown["status"], shown["level"]) == ("receipt", "eligible", "ASC-100"), number
        assert shown["codes"] == sorted(row[0] for row in rows[:100])
        assert [each["code"] for each in shown["problems"]] == [
            "repeated",
            "too-early",
            "club-call",
            "more-codes",
        ]
    assert listed(office, "id") == [(14,)]


def test_an_application_becomes_a_diploma(office):
    answer = apply(office, [*asc_rows(120), *FAULTY], body="Nome: Niccolò Kovač")
    assert "Riga 124: L'ASC di IQ2MI è L01, non W02." in answer.words
    assert "Per ASC-150 mancano 30 codici." in answer.words
    keys = ("id", "award", "call", "endorsement", "status", "level", "count")
    assert listed(office, *keys) == [(1, "asc", "IK2ABC", None, "eligible", "ASC-100", 120)]
    (digest,) = [mail for mail in office.wait(days=1).tick() if mail.kind == "digest"]
    assert "awards approve 1" in digest.text
    assert "Domande da approvare" in digest.text

    office.run("awards", "approve", 1)
    (diploma,) = sent(office)
    assert (diploma.kind, diploma.to) == ("certificate", MARIO)
    assert all(words in pdf_text(diploma) for words in ("IK2ABC", "Niccolò Kovač", "ASC-100", "Diploma n. 1"))
    assert (listed(office), office.waiting(), sent(office)) == ([("granted", "ASC-100", 120)], [], [])
    assert "already granted" in office.run("awards", "approve", 1, status=1)


def test_a_list_that_falls_short_is_completed_by_reply(office):
    answer = apply(office, [*asc_rows(99), *FAULTY], "ASC Award DL1ABC")
    assert (answer.kind, listed(office)) == ("error-report", [("refused", None, 99)])
    assert "ASC-100 takes 1 more code." in answer.words
    assert "not eligible" in office.run("awards", "approve", 1, status=1)
    (second,) = office.reply(
        answer, "Here it is", files={"more.csv": sheets.csv([HEADER, *asc_rows(1, start=99)])}
    )
    assert (second.kind, listed(office)) == ("receipt", [("eligible", "ASC-100", 100)])
    assert "do not count" not in second.words


def test_a_list_that_reaches_nothing_does_not_end_one_that_does(office):
    apply(office, asc_rows(100))
    apply(office, asc_rows(5))
    assert listed(office, "id", "status") == [(1, "eligible"), (2, "refused")]


def test_what_is_missing_is_asked_for_and_taken_by_reply(office):
    question = apply(office, asc_rows(100), "domanda")
    assert (question.kind, listed(office)) == ("error-report", [])
    assert "Nominativo: " in question.words
    (answer,) = office.reply(question, "IK2ABC")
    assert "Manca il nome" in answer.words
    (noted,) = office.reply(answer, "Mario Rossi")
    assert "Mario Rossi" in noted.words
    assert listed(office, "call", "name", "status") == [("IK2ABC", "Mario Rossi", "eligible")]


def test_a_diploma_with_the_call_alone_is_made_again_with_the_name(office):
    diploma = granted(office, asc_rows(100))
    assert {mail.kind for mail in office.reply(diploma, "Grazie Mille per l'ASC Award, ora provo in CW")} == {
        "help",
        "forward",
    }
    _, again = office.reply(diploma, "Nome: Mario Rossi")
    assert "Mario Rossi" in pdf_text(again)
    assert "Diploma n. 1" in pdf_text(again)
    office.run("awards", "name", 1, "Mario", "Rossì")
    assert "Mario Rossì" in pdf_text(sent(office)[0])


def test_a_missing_column_is_said_once(office):
    answer = apply(office, [row[:3] + row[4:] for row in asc_rows(100)], header=HEADER[:3] + HEADER[4:])
    assert "Questi dati mancano in tutte le righe: ora." in answer.words
    assert "Riga " not in answer.words


def test_every_lost_line_is_given_however_many(office):
    answer = apply(office, asc_rows(1) * 251)
    sheet = openpyxl.load_workbook(io.BytesIO(answer.files["righe.xlsx"])).active
    assert [line for line, _, why in sheet.values if "già contato" in why] == list(range(3, 253))


def test_a_scan_alone_gets_a_form_that_the_robot_can_read(office):
    mails = office.send(MARIO, to=AWARDS, subject="ASC Award IK2ABC", files={"modulo.pdf": sheets.scan()})
    (answer,) = [mail for mail in mails if mail.to == MARIO]
    assert (answer.kind, listed(office)) == ("error-report", [])
    assert "è una scansione" in answer.words
    book = openpyxl.load_workbook(io.BytesIO(answer.files["domanda-diploma.xlsx"]))
    book.active["B4"], book.active["B5"] = "IK2ABC", "Mario Rossi"
    for row in asc_rows(100):
        book.active.append(row)
    book.save(filled := io.BytesIO())
    office.reply(answer, "Ecco", files={"domanda.xlsx": filled.getvalue()})
    assert listed(office, "award", "call", "name", "endorsement", "count") == [
        ("asc", "IK2ABC", "Mario Rossi", None, 100)
    ]


def test_a_scan_beside_the_list_is_kept_for_the_manager(office, tmp_path):
    assert apply(office, asc_rows(100), files={"firma.jpg": sheets.photo()}).kind == "receipt"
    office.run("awards", "files", 1)
    (copy,) = sent(office)
    assert (copy.to, copy.files["firma.jpg"]) == (MANAGER, sheets.photo())
    office.run("awards", "export", 1, tmp_path / "out")
    assert (tmp_path / "out" / "1-2-firma.jpg").read_bytes() == sheets.photo()


def test_a_question_with_a_logo_in_its_signature_is_no_scan(office):
    mails = office.send(MARIO, to=AWARDS, subject="Una domanda", files={"image001.jpg": sheets.photo()})
    assert {mail.kind for mail in mails} == {"help", "forward"}


def test_a_damaged_file_is_named(office):
    (answer,) = office.send(
        MARIO, to=AWARDS, subject="ASC IK2ABC", files={"gcr.xlsx": sheets.xlsx([HEADER])[:900]}
    )
    assert answer.kind == "error-report"
    assert "gcr.xlsx" in answer.words


def test_the_manager_asks_for_cards_and_strikes_one(office):
    apply(office, asc_rows(101))
    assert "no line for W01" in office.run("awards", "qsl", 1, "W01", status=1)
    office.run("awards", "qsl", 1, "a01", "A02")
    (request,) = sent(office)
    assert "A01: IZ0AAQ, 1° gennaio 2014" in request.words
    assert listed(office) == [("pending", "ASC-100", 101)]
    copy, _ = office.reply(request, "Ho solo questa", files={"a01.jpg": sheets.photo()})
    assert (copy.to, list(copy.files)) == (MANAGER, ["a01.jpg"])
    office.run("awards", "strike", 1, "A02")
    assert "A02 è stato escluso" in apply(office, asc_rows(101)).words
    assert "replaced by application 2" in office.run("awards", "approve", 1, status=1)
    assert office.json("awards", "approve", 2)[0]["count"] == 100


def test_the_manager_refuses_and_thinks_again(office):
    apply(office, asc_rows(100))
    office.run("awards", "refuse", 1, "--why", "QSL non autentiche")
    assert "QSL non autentiche" in sent(office)[0].words
    assert (listed(office, "status"), office.waiting()) == ([("refused",)], [])
    office.run("decisions", "undo", 1)
    assert (listed(office, "status"), office.waiting()) == ([("eligible",)], ["eligible"])


def test_the_manager_approves_by_mail(office):
    apply(office, asc_rows(100))
    mails = office.send(MANAGER, to=AWARDS, subject="awards approve 1", body="awards approve 1")
    for question in [mail for mail in mails if mail.kind == "confirm"]:
        mails += office.reply(question, "CONFERMO")
    assert [mail.to for mail in mails if mail.kind == "certificate"] == [MARIO]


def test_automatic_approval_does_not_overrule_the_manager(office):
    office.configure(MANAGED + "[awards]\nauto_approve = true\n")
    files = {"gcr.csv": sheets.csv([HEADER, *asc_rows(100)])}
    mails = office.send(MARIO, to=AWARDS, subject="ASC Award IK2ABC", files=files)
    assert [mail.kind for mail in mails] == ["receipt", "certificate"]
    office.run("decisions", "undo", 1)
    apply(office, asc_rows(100))
    assert listed(office, "status") == [("eligible",)]
    office.run("awards", "approve", 2)
    assert "Diploma n. 2" in pdf_text(sent(office)[0])


def test_levels_endorsements_and_standings(office):
    early = apply(office, asc_rows(100, mode="CW"), "ASC Award CW IK2ABC")
    assert "rispondi BASE" in early.words
    office.reply(early, "BASE")
    office.run("awards", "approve", 2)
    office.at("2026-12-06T23:59:59Z").tick()
    assert "dal 7 dicembre 2026" in apply(office, asc_rows(50, start=100)).words
    office.wait(seconds=1)
    assert "ASC-150" in pdf_text(granted(office, asc_rows(50, start=100)))
    assert "ASC-100 · CW" in pdf_text(granted(office, asc_rows(100, mode="CW"), "ASC Award CW IK2ABC"))
    granted(office, asc_rows(150), "ASC Award SWL I5-123/FI", sender="swl@example.org")
    granted(office, asc_rows(149), "ASC Award DL1ABC Hans Meier", sender="hans@example.org")

    expected = [(1, "IK2ABC", 150), (1, "I5-123/FI", 150), (3, "DL1ABC", 149), (1, "IK2ABC", 100)]
    assert [
        (row["rank"], row["name"], row["score"]) for row in office.json("awards", "standings")
    ] == expected
    book = openpyxl.load_workbook(office.home / "site/awards/asc.xlsx")
    assert book.sheetnames == ["Misto", "CW"]
    assert [(row[0], row[1], row[3]) for sheet in book for row in list(sheet.values)[3:]] == expected
    page = (office.home / "site/awards/asc.html").read_text()
    assert re.findall(r'class="call">([^<]*)', page) == [call for _, call, _ in expected]
    assert "Meier" not in page
    assert "Undo the approval of that one first" in office.run("decisions", "undo", 1, status=1)


def test_the_manager_waives_the_wait(office):
    granted(office, asc_rows(100))
    apply(office, asc_rows(150))
    assert office.json("awards", "waive", 2)[0]["status"] == "eligible"


def test_an_unregistered_sasc_waits_for_the_manager(office):
    special = ["E200GV", "IQ4AD", date(2013, 10, 5), "10:00", "40m", "SSB"]
    assert apply(office, [*asc_rows(99), special]).kind == "receipt"
    assert (listed(office), office.waiting()) == ([("pending", None, 99)], ["undecided-codes"])
    assert "pending on E200GV" in office.run("awards", "approve", 1, "--as-it-stands", status=1)
    assert office.json("awards", "credit", 1, "E200GV")[0]["status"] == "eligible"
    assert "l'esito è cambiato" in sent(office)[0].words


def test_a_pending_application_can_be_granted_as_it_stands(office):
    apply(office, [*asc_rows(149), ["E200GV", "IQ4AD", date(2013, 10, 5), "10:00", "40m", "SSB"]])
    office.run("awards", "approve", 1, "--as-it-stands")
    assert listed(office) == [("granted", "ASC-100", 149)]


def test_a_roll_loaded_later_is_applied(office):
    apply(office, asc_rows(100))
    members.add(office.robot.db, [Member("IZ0AAQ", 2014, "6701")])
    (news,) = sent(office)
    assert "IZ1ABQ non risulta socio ARI nel 2014" in news.words
    assert (listed(office), office.waiting()) == ([("refused", None, 1)], [])


@pytest.mark.parametrize(("word", "expected"), [("NO", [(1, MARIO)]), ("CONFERMO", [(2, STRANGER)])])
def test_a_strangers_application_waits_for_the_owner(office, word, expected):
    apply(office, asc_rows(100))
    files = {"gcr.csv": sheets.csv([HEADER, *asc_rows(150)])}
    confirm, answer = office.send(STRANGER, to=AWARDS, subject="ASC Award IK2ABC/P", files=files)
    assert (confirm.kind, confirm.to, answer.kind) == ("confirm", MARIO, "held")
    assert MARIO not in answer.text
    assert listed(office, "id", "sender") == [(1, MARIO)]
    assert "not on file" in office.run("awards", "approve", 2, status=1)
    assert STRANGER in [mail.to for mail in office.reply(confirm, word)]
    assert listed(office, "id", "sender") == expected
    office.run("awards", "approve", expected[0][0])
    assert {mail.to for mail in sent(office)} == {MARIO, expected[0][1]}


def test_a_stranger_cannot_amend_by_reply_or_by_changing_the_call(office):
    answer = apply(office, asc_rows(100), body="Nome: Mario Rossi")
    office.reply(answer, "Nome: Ladro Furbo", sender=STRANGER)
    own = apply(office, asc_rows(100), "ASC Award IZ9ZZZ", sender=STRANGER)
    assert [mail.kind for mail in office.reply(own, "Nominativo: IK2ABC")] == ["confirm", "held"]
    assert listed(office, "call", "name")[0] == ("IK2ABC", "Mario Rossi")


def test_a_first_application_from_an_unusual_address_is_left_to_the_manager(office):
    office.configure(MANAGED + "[awards]\nauto_approve = true\n")
    holds.put_on_file(office.robot.db, holds.Owner("trofei", "2026-09", "IK2ABC"), MARIO, office.clock.now())
    apply(office, asc_rows(100), sender=STRANGER)
    assert listed(office, "status") == [("eligible",)]
    assert MARIO in office.run("waiting")


def test_status_and_forms(office):
    apply(office, asc_rows(100))
    (status,) = office.send(MARIO, to=AWARDS, subject="STATO", body="")
    assert "ASC Award IK2ABC: in attesa del manager" in status.words
    (forms,) = office.send(MARIO, to=AWARDS, subject="MODULO", body="")
    assert set(forms.files) == {"domanda-diploma.xlsx", "richiesta-sasc.xlsx"}
