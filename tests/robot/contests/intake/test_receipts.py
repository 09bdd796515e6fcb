import pytest

from storage import files, finals, jobs, submissions
from tests.support.edi import QSOS, SCORE, edi, line_of, may, qso
from tests.support.office import TROFEI, letter

ME = "ik2abc@example.org"
ADIF = (
    "<STATION_CALLSIGN:6>IK2ABC<MY_GRIDSQUARE:6>JO65FR<CALL:6>DL1AAA<QSO_DATE:8>20260905<TIME_ON:4>1400"
    "<BAND:2>2m<MODE:3>SSB<RST_RCVD:2>59<SRX:1>1<GRIDSQUARE:6>JO42LT<EOR>"
)
CABRILLO = (
    "START-OF-LOG: 3.0\nCALLSIGN: IK2ABC\n"
    "QSO: 144 PH 2026-09-05 1400 IK2ABC 59 001 JO65FR DL1AAA 59 001 JO42LT\nEND-OF-LOG:\n"
)


def send(office, data, sender=ME):
    [answer] = office.send(sender, files={"log.edi": data})
    return answer


def in_force(office, contest="2026-09"):
    return [(row["call"], row["status"], row["score"]) for row in office.json("entries", contest)]


def test_a_receipt_has_all_the_facts_and_is_threaded(office):
    record = qso("IK1ZZZ/P")
    mail = letter(ME, files={"01-IK2ABC.edi": edi([*QSOS, record], CToSc="2308")})
    [receipt] = office.deliver(mail)
    assert (receipt.kind, receipt.to) == ("receipt", ME)
    assert receipt.message["In-Reply-To"] == mail["Message-ID"]
    assert receipt.message["Auto-Submitted"] == "auto-replied"
    assert receipt.message["From"].addresses[0].addr_spec == TROFEI
    for fact in (
        "Ricevuta: n. 1",
        "IARU Region 1 VHF, 5-6 settembre 2026",
        "Categoria: 01 (singolo operatore)",
        "Banda: 144 MHz",
        "7 settembre 2026, 10:00 UTC",
        "QSO: 4, di cui 3 a punteggio",
        "2.306 calcolato, 2.308 dichiarato",
        "OY1CCC in IP62OA, 1.302 km",
        "Riga 20: IK1ZZZ/P",
        record,
        "fino a lunedì 14 settembre 2026 alle 23:59 UTC",
    ):
        assert fact in receipt.words
    assert "2.306 calcolato" in receipt.html
    assert office.json("entries", "2026-09")[0].items() >= {
        "call": "IK2ABC", "band": "2m", "category": "01", "status": "accepted",
        "score": SCORE, "received": "2026-09-07T10:00:00Z",
    }.items()  # fmt: skip


@pytest.mark.parametrize(
    ("sign", "language"), [("IS0ABC", "it"), ("9A/IK2ABC", "it"), ("DL1ABC", "en"), ("I3/DL1ABC", "en")]
)
def test_the_language_goes_by_the_call(office, sign, language):
    receipt = send(office, edi(PCall=sign))
    assert {"it": "Il log è stato accettato", "en": "The log is accepted"}[language] in receipt.words


def test_an_error_report_lists_everything_to_change(office):
    report = send(office, edi(PCall="DL1ABC", PSect="SINGLE", SPowe="500W", SAnte=""))
    assert report.kind == "error-report"
    for part in (
        f"Line {line_of('PSect')}:",
        "As sent: PSect=SINGLE Should be: PSect=01",
        "As sent: SPowe=500W Should be: SPowe=500",
        f"Line {line_of('SAnte')}: SAnte",
        "§11.2",
        "§11.3",
        "until Monday 14 September 2026 at 23:59 UTC",
    ):
        assert part in report.words


def test_every_submission_is_kept_byte_for_byte(office):
    sent = [edi(SPowe="9W").replace(b"Yagi", b"Yagi \xe8\xff"), edi(), edi(QSOS[:2])]
    for data in sent:
        send(office, data)
    stored = submissions.of_contest(office.robot.db, "2026-09")
    assert [files.get(office.robot.db, submission.file) for submission in stored] == sent


def test_an_accepted_log_queues_a_scoring_job(office):
    from robot.mail import handling

    office.store(letter(ME, files={"log.edi": edi()}))
    handling.handle_next(office.robot)
    assert ("trofei.score", "2026-09") in [(job.kind, job.argument) for job in jobs.waiting(office.robot.db)]


def test_the_last_accepted_log_of_a_station_is_in_force(office):
    send(office, edi())
    receipt = send(office, edi(QSOS[:2], PCall="IK2ABC/4"))
    assert "Sostituisce il log precedente (ricevuta n. 1" in receipt.words
    assert in_force(office) == [("IK2ABC/4", "accepted", 396 + 608)]


@pytest.mark.parametrize(
    ("data", "when", "kind"),
    [
        (edi(QSOS[:2], SPowe="x"), "2026-09-08T10:00:00Z", "error-report"),
        (edi(QSOS[:2]), "2026-09-15T00:00:00Z", "receipt"),
        (edi(QSOS[:2], PSect="CHECK"), "2026-09-15T00:00:00Z", "receipt"),
        (edi([qso("DL1AAA", serial="")]), "2026-09-08T10:00:00Z", "receipt"),
        (ADIF, "2026-09-08T10:00:00Z", "receipt"),
    ],
    ids=["rejected", "late", "late request", "incomplete", "adif"],
)
def test_what_does_not_displace_an_accepted_log(office, data, when, kind):
    send(office, edi())
    answer = send(office.at(when), data)
    assert answer.kind == kind
    assert "valido il log arrivato prima (ricevuta n. 1" in answer.words
    assert in_force(office) == [("IK2ABC", "accepted", SCORE)]


def test_a_requested_control_log_displaces_it_and_keeps_its_category(office):
    send(office, edi(PSect="LP"))
    assert send(office, edi(PSect="CHECKLOG")).kind == "receipt"
    assert [(row["status"], row["category"]) for row in office.json("entries", "2026-09")] == [
        ("control", "LP")
    ]


@pytest.mark.parametrize("data", [ADIF, CABRILLO])
def test_other_formats_are_control_logs(office, data):
    receipt = send(office, data)
    assert (receipt.kind, in_force(office)) == ("receipt", [("IK2ABC", "control", 396)])
    assert "§12b" in receipt.words


def test_a_log_without_its_own_call_takes_it_from_the_subject_or_asks(office):
    nameless = ADIF.replace("<STATION_CALLSIGN:6>IK2ABC", "")
    office.send(ME, subject="Log di IK2ABC", files={"log.adi": nameless})
    [report] = office.send("other@example.org", files={"log.adi": nameless})
    assert (report.kind, "PCall=" in report.text) == ("error-report", True)
    assert office.reply(report, "PCall=IK2XYZ")[0].kind == "receipt"
    assert in_force(office) == [("IK2ABC", "control", 396), ("IK2XYZ", "control", 396)]


def test_arrival_decides_not_the_date_header_or_the_handling(office):
    office.at("2026-09-14T23:59:59Z").store(letter(ME, files={"a.edi": edi()}))
    backdated = {"Date": "Mon, 07 Sep 2026 10:00:00 +0000"}
    office.at("2026-09-15T00:00:00Z").store(
        letter("dl@example.org", files={"b.edi": edi(PCall="DL1ABC")}, headers=backdated)
    )
    answers = {mail.to: mail for mail in office.at("2026-09-20T10:00:00Z").tick()}
    assert in_force(office) == [("DL1ABC", "control", SCORE), ("IK2ABC", "accepted", SCORE)]
    assert "It came late" in answers["dl@example.org"].words
    assert "ritardo" not in answers[ME].words


def test_mail_handled_out_of_order_keeps_the_later_log(office):
    send(office.at("2026-09-09T10:00:00Z"), edi())
    send(office.at("2026-09-08T10:00:00Z"), edi(QSOS[:2]))
    assert in_force(office) == [("IK2ABC", "accepted", SCORE)]


def test_a_log_still_rejected_at_the_deadline_becomes_a_control_log(office):
    send(office, edi(SPowe="100W"))
    assert in_force(office.at("2026-09-14T23:59:59Z")) == [("IK2ABC", "rejected", SCORE)]
    assert in_force(office.at("2026-09-15T00:00:00Z")) == [("IK2ABC", "control", SCORE)]


def test_a_log_for_a_final_contest_changes_nothing(office):
    finals.mark(office.robot.db, "2026-05", office.robot.now())
    answer = send(office, may())
    assert (answer.kind, in_force(office, "2026-05")) == ("error-report", [])
    assert "Hai forse allegato il file sbagliato?" in answer.words
    assert "IARU Region 1 VHF" in answer.words


def test_several_logs_get_one_answer(office):
    office.at("2026-05-04T10:00:00Z")
    [answer] = office.send(ME, files={"a.edi": may(), "b.edi": may(PBand="432 MHz", PSect="SINGLE")})
    assert answer.kind == "error-report"
    assert [(row["band"], row["status"]) for row in office.json("entries", "2026-05")] == [
        ("2m", "accepted"),
        ("70cm", "rejected"),
    ]


def test_a_log_with_a_wrong_band_is_forgotten_once_the_right_one_comes(office):
    send(office, edi(PBand="VHF"))
    send(office, edi())
    assert in_force(office) == [("IK2ABC", "accepted", SCORE)]


def test_a_damaged_file_is_reported_and_is_no_entry(office):
    report = send(office, edi().partition(b"[Remarks]")[0])
    assert (report.kind, in_force(office)) == ("error-report", [])
    assert "log.edi" in report.words


def test_text_from_a_log_stays_text(office):
    nasty = "<script>alert(1)</script> | {{ 7*7 }} \x1b[2J =?utf-8?q?x=0D=0ABcc:_x@example.org?="
    [report] = office.send(ME, files={"a.edi": edi(PCall=nasty, SPowe=nasty)}, subject="# <b>")
    assert "<script>" not in report.html.lower()
    assert "&lt;script&gt;alert(1)&lt;/script&gt; | {{ 7*7 }}" in report.html
    assert "\x1b" not in report.text + report.subject
    assert report.message["Bcc"] is None
    assert "\n" not in report.subject


def test_qsos_that_share_a_line_are_each_counted_for_their_dates(office):
    wrong_day = edi([line.replace("260905", "260829").replace("260906", "260830") for line in QSOS])
    [report] = office.send("ik2abc@example.org", body=wrong_day.decode().replace("\r\n", " "))
    assert f"{len(QSOS)} QSO su {len(QSOS)} non sono dei giorni del contest" in report.words
