import pytest

from robot.contests.intake import reply_lines
from storage import files, submissions
from tests.support.edi import QSOS, SCORE, edi, may, qso
from tests.support.office import MANAGER
from tests.support.shapes import REPLY_STYLES

ME = "ik2abc@example.org"
FAULTY = edi(PSect="SINGLE", SPowe="100W")


def report_on(office, data=FAULTY, sender=ME):
    [report] = office.send(sender, files={"log.edi": data})
    assert report.kind == "error-report"
    return report


def state(office, contest="2026-09"):
    return [(row["call"], row["category"], row["status"]) for row in office.json("entries", contest)]


@pytest.mark.parametrize(
    ("answer", "category"),
    [
        ("OK", "01"),
        ("Ok, grazie!\n73 de IK2ABC", "01"),
        ("PSect=LP\nSPowe=100", "LP"),
        ("Ciao, ecco:\n\n  psect = lp\n  SPOWE: 80\n\nGrazie", "LP"),
        ("PSect=LP, SPowe=100", "LP"),
        ("OK\nPSect=59", "59"),
        ("Inviata:  SPowe=100W\nCorretta: SPowe=100\nCorretta: PSect=01", "01"),
    ],
)
def test_a_reply_mends_the_log(office, answer, category):
    [receipt] = office.reply(report_on(office), answer)
    assert (receipt.kind, state(office)) == ("receipt", [("IK2ABC", category, "accepted")])


@pytest.mark.parametrize("style", REPLY_STYLES)
def test_in_every_mail_program_only_what_is_typed_counts(office, style):
    report = report_on(office, edi([*QSOS, qso("IK1ZZZ/P")], PSect="SINGLE", SPowe="100W"))
    [again] = office.deliver(REPLY_STYLES[style]("SPowe=100", report.message))
    assert (again.kind, state(office)) == ("error-report", [("IK2ABC", None, "rejected")])
    assert submissions.get(office.robot.db, 2).changes == {"spowe": "100"}
    kinds = [mail.kind for mail in office.deliver(REPLY_STYLES[style]("Chi è il manager?", again.message))]
    assert kinds == ["forward", "help"]
    [receipt] = office.deliver(REPLY_STYLES[style]("OK", again.message))
    assert (receipt.kind, state(office)) == ("receipt", [("IK2ABC", "01", "accepted")])


def test_the_original_and_the_amendment_are_both_kept(office):
    office.reply(report_on(office), "OK")
    original, amended = submissions.of_contest(office.robot.db, "2026-09")
    assert files.get(office.robot.db, amended.file) == FAULTY
    assert (original.status, original.changes) == ("rejected", {})
    assert (amended.amends, amended.changes, amended.score) == (
        original.id,
        {"psect": "01", "spowe": "100"},
        SCORE,
    )


def test_two_replies_to_one_report_add_up(office):
    report = report_on(office)
    office.reply(report, "SPowe=100")
    office.reply(report, "PSect=LP")
    assert state(office) == [("IK2ABC", "LP", "accepted")]
    assert "già stato corretto" in office.reply(report, "OK")[0].words


def test_a_reply_is_matched_by_the_reference_in_its_subject(office):
    office.send(ME, subject=f"R: {report_on(office).subject}", body="OK")
    assert state(office) == [("IK2ABC", "01", "accepted")]


def test_a_file_attached_to_a_reply_is_a_new_log(office):
    office.reply(report_on(office), "OK", files={"log.edi": edi(PSect="59")})
    assert state(office) == [("IK2ABC", "59", "accepted")]


def test_a_receipt_can_be_amended_and_thanks_get_no_answer(office):
    [receipt] = office.send(ME, files={"log.edi": edi()})
    assert office.reply(receipt, "Ok grazie") == []
    office.reply(receipt, "PSect=LP")
    office.reply(receipt, "SPowe=500")  # too much for LP: rejected, so it displaces nothing
    assert state(office) == [("IK2ABC", "LP", "accepted")]


@pytest.mark.parametrize(
    ("answer", "why"),
    [
        (
            "SPowe=100\nPSect=01\n260905;1500;DL9ZZZ;1;59;004;59;001;;JO42LT;1;;;;",
            "solo le righe dell'intestazione",
        ),
        ("Potenza=100", "«Potenza=100» non lo è"),
    ],
)
def test_only_header_fields_can_change(office, answer, why):
    [refusal] = office.reply(report_on(office), answer)
    assert why in refusal.words
    assert len(submissions.of_contest(office.robot.db, "2026-09")) == 1


def test_ok_is_not_enough_without_a_suggestion(office):
    [refusal] = office.reply(report_on(office, edi(SAnte="")), "OK")
    assert "OK non basta" in refusal.words
    assert office.reply(refusal, "SAnte=Yagi 9 elementi")[0].kind == "receipt"


def test_only_from_an_address_on_file(office):
    report = report_on(office, sender="friend@example.org")
    forward, refusal = office.reply(report, "OK", sender="stranger@example.org")
    assert (forward.to, refusal.to, state(office)[0][2]) == (MANAGER, "stranger@example.org", "rejected")
    office.reply(report, "OK", sender=ME)  # the log's RHBBS
    assert state(office)[0][2] == "accepted"


@pytest.mark.parametrize(
    ("when", "status"), [("2026-09-14T23:59:59Z", "accepted"), ("2026-09-15T00:00:00Z", "control")]
)
def test_only_until_the_deadline(office, when, status):
    report = report_on(office)
    office.at(when).reply(report, "OK")
    assert state(office)[0][2] == status


def test_an_old_report_cannot_bring_back_a_replaced_log(office):
    report = report_on(office)
    office.send(ME, files={"log.edi": edi(PSect="59")})
    [refusal] = office.reply(report, "OK")
    assert "ricevuta n. 2" in refusal.words
    assert state(office) == [("IK2ABC", "59", "accepted")]


def test_with_several_logs_a_line_must_say_which(office):
    office.at("2026-05-04T10:00:00Z")
    logs = {"a.edi": may(SPowe="", RCall=""), "b.edi": may(PBand="432", PSect="03", SPowe="", RCall="")}
    [report] = office.send(ME, files=logs)
    [question] = office.reply(report, "SPowe=100")
    assert "«Log 1» per IK2ABC 144 MHz" in question.words
    [receipt] = office.reply(question, "RCall=IK2ABC\nLog 1\nSPowe=100\nLog 2\nSPowe=50")
    assert receipt.kind == "receipt"
    powers = [s.changes.get("spowe") for s in submissions.of_contest(office.robot.db, "2026-05")]
    assert powers == [None, None, "100", "50"]


def test_a_mistyped_call_moves_the_log(office):
    [receipt] = office.send(ME, files={"log.edi": edi(PCall="IK2ABD")})
    office.reply(receipt, "PCall=IK2ABC")
    assert state(office) == [("IK2ABC", "01", "accepted")]
    [own] = office.send(
        "ik2abd@example.org", files={"log.edi": edi(PCall="IK2ABD", RHBBS="ik2abd@example.org")}
    )
    assert own.kind == "receipt"


@pytest.mark.parametrize(
    "answer",
    [
        "PSect=LP.\nSPowe=100.",
        "spowe = 100 (scusate)\npsect=LP // era SINGLE\n\nMario\nQTH=Milano",
        "Ciao, SPowe=100 e PSect=LP, grazie",
        "1) PSect=LP;\nRiga 24: SPowe=100 73 Mario",
    ],
)
def test_what_surrounds_a_value_is_no_part_of_it(answer):
    typed = reply_lines.read(answer)
    assert (typed.changes, typed.refused) == ({None: {"psect": "LP", "spowe": "100"}}, [])


def test_free_text_is_kept_as_typed():
    assert reply_lines.read("SAnte=Yagi (9 el.)").changes == {None: {"sante": "Yagi (9 el.)"}}


def test_thanks_for_a_receipt_trouble_nobody_but_mend_nothing(office):
    report = report_on(office)
    assert [mail.kind for mail in office.reply(report, "Grazie, 73")] == ["forward", "help"]
    [receipt] = office.reply(report, "OK")
    assert office.reply(receipt, "Grazie, 73\nMario") == []


def test_no_to_a_suggestion_undoes_nothing(office):
    [again] = office.reply(report_on(office), "PSect=LP")
    assert [mail.kind for mail in office.reply(again, "no")] == ["forward", "help"]
    assert state(office) == [("IK2ABC", "LP", "rejected")]


def test_an_undone_amendment_stays_undone(office):
    [receipt] = office.send(ME, files={"log.edi": edi()})
    office.reply(office.reply(receipt, "PSect=59")[0], "ANNULLA")
    office.reply(receipt, "SPowe=80")
    assert state(office) == [("IK2ABC", "01", "accepted")]


def test_a_team_is_asked_for_its_operators_at_once(office):
    report = report_on(office, edi(PSect="MULTI"))
    assert "PSect=02 MOpe1=" in report.words
    assert "solo OK" not in report.words
