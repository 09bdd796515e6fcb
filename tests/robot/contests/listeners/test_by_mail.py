import msgspec
import pytest

from robot.contests.listeners import entries
from robot.contests.listeners.standings import standings
from robot.readers import swl as reader
from robot.wording.templates import LANGUAGES, Templates
from rules.findings import Finding
from rules.trofei.swl import Hearing, HearingVerdict
from storage import finals, swl
from tests.support import crosscheck, sheets

OWNER, STRANGER = "ascolto@example.org", "altro@example.org"
TITLE = ["Log SWL I5-123/FI", "Locatore: JO65FR"]
HEADER = ["Data", "Ora", "Banda", "Modo", "Stazione ascoltata", "Rapporto", "Locatore", "Corrispondente"]
# From JO65FR these are 396 and 608 km in IARU's example.
NEAR = ["5/9/26", "14.05", 144, "SSB", "IK2AAA", 59, "JO42LT", "IZ4BBB"]
FAR = ["5/9/26", "14.10", 144, "CW", "IW3CCC", 599, "JO40XL", "IZ4BBB"]
AFTER_DEADLINE = "2026-09-15T00:00:00Z"


def send(office, *rows, sender=OWNER, title=TITLE, header=HEADER, **parts):
    return office.send(sender, files={"log.csv": sheets.csv([header, *rows], title)}, **parts)


def listed(office, contest="2026-09"):
    found = entries.of_contest(office.robot, office.robot.calendar.contest(contest))
    return [(entry.call, entry.band, entry.status, entry.submission.score) for entry in found]


def accepted(score):
    return [("I5-123/FI", "2m", "accepted", score)]


def ranked(office, *entrants):
    return standings(office.robot, crosscheck.CONTEST, crosscheck.checked(*entrants).values())


def test_a_rejected_sheet_is_reminded_until_a_reply_mends_it(office):
    send(office, NEAR, title=TITLE[:1])
    (reminder,) = office.at("2026-09-11T00:00:00Z").tick()
    assert (reminder.kind, reminder.to) == ("reminder", OWNER)
    assert "Manca il locatore" in reminder.words
    assert [mail.kind for mail in office.reply(reminder, "Locatore: JO65FR")] == ["receipt"]
    assert listed(office) == accepted(396)
    assert office.at("2026-09-13T00:00:00Z").tick() == []


def test_a_listener_can_stop_the_reminders(office):
    send(office, NEAR, title=TITLE[:1])
    (reminder,) = office.at("2026-09-11T00:00:00Z").tick()
    assert [mail.kind for mail in office.reply(reminder, "STOP")] == ["status"]
    assert office.at("2026-09-13T00:00:00Z").tick() == []


def test_a_spreadsheet_gets_a_receipt_and_a_checked_score(office):
    (receipt,) = office.send(OWNER, files={"ascolti.xlsx": sheets.xlsx([HEADER, NEAR, FAR], TITLE)})
    assert receipt.kind == "receipt"
    assert receipt.subject.startswith("Log SWL I5-123/FI 144 MHz: accettato, ricevuta n. 900001")
    assert "1.004" in receipt.words and "IW3CCC in JO40XL, 608 km" in receipt.words
    (row,) = office.json("entries", "2026-09")
    assert [row[key] for key in ("call", "band", "category", "status", "score")] == [
        "I5-123/FI", "2m", "SWL", "accepted", 1004,
    ]  # fmt: skip
    (result,) = ranked(office, crosscheck.log("IK2AAA", crosscheck.qso(5, "I1EEE", 1, 1)))
    assert (result.claimed_score, result.score, result.address) == (1004, 608, OWNER)


@pytest.mark.parametrize(
    "parts", [{"subject": "log i5-123/fi jo65fr"}, {"body": "Sono I5-123/FI, da JO65FR."}]
)
def test_identifier_and_locator_from_the_mail(office, parts):
    send(office, NEAR, title=[], **parts)
    assert listed(office) == accepted(396)


def test_a_table_typed_in_the_mail(office):
    office.send(OWNER, body=f"Ciao,\n{sheets.aligned([HEADER, NEAR, FAR], TITLE)}\n73")
    assert [result.score for result in ranked(office)] == [1004]


def test_what_is_missing_is_asked_for_and_taken_by_reply(office):
    (report,) = send(office, NEAR, title=[])
    assert report.kind == "error-report"
    assert "Manca il tuo identificativo" in report.words and "Manca il locatore" in report.words
    (report,) = office.reply(report, "I5-123/FI")
    assert report.kind == "error-report" and "identificativo" not in report.words
    assert ranked(office) == []
    (receipt,) = office.reply(report, "Locatore: jo65fr")
    assert receipt.kind == "receipt"
    assert [result.score for result in ranked(office)] == [396]


def test_a_signature_or_a_stranger_changes_no_locator_but_a_label_does(office):
    (receipt,) = send(office, NEAR)
    office.reply(receipt, "Ci sentiamo dal mare, JN53PS")
    office.reply(receipt, "Locatore: JN53PS", sender=STRANGER)
    assert listed(office) == accepted(396)
    office.reply(receipt, "Locatore: JO42LT")
    assert listed(office) == accepted(1)


def test_warnings_name_sheet_row_and_column_in_the_listener_s_language(office):
    rows = [HEADER, NEAR, NEAR, [FAR[0], "sera", *FAR[2:]], [*FAR[:4], "IW3DDD", FAR[5], None, FAR[7]]]
    data = sheets.xlsx(rows, ["SWL OK1-12345 JO65FR"], name="VHF")
    (receipt,) = office.send(OWNER, files={"log.xlsx": data})
    assert receipt.kind == "receipt"
    assert 'Line 4: Sheet "VHF": IK2AAA had already been heard with IZ4BBB' in receipt.words
    assert 'Line 5: Sheet "VHF", column B ("Ora"): "sera" is not a clear time' in receipt.words
    assert "One hearing has no locator for the station heard (IW3DDD)" in receipt.words


def test_a_missing_column_brings_the_form_and_the_corrected_sheet_comes_by_reply(office):
    (report,) = send(office, NEAR[:7], header=HEADER[:7])
    assert report.kind == "error-report" and "manca la colonna «Corrispondente»" in report.words
    assert reader.read(report.files["modulo-log-swl.xlsx"])[0].qsos == ()
    office.reply(report, "eccolo", files={"log.csv": sheets.csv([HEADER, NEAR])})
    assert listed(office) == accepted(396)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([], "nessun ascolto"),
        ([["9/5/26", *NEAR[1:]]], "date del 9 maggio 2026"),
        ([["3/10/26", NEAR[1], 432, *NEAR[3:]]], "già iniziato"),
        ([[*NEAR[:2], 432, *NEAR[3:]]], "non c'è la banda 432 MHz"),
        ([[*NEAR[:5], None, *NEAR[6:]]], "Nessun ascolto è completo"),
        ([["9/13/26", *NEAR[1:]]], "il mese prima del giorno"),
    ],
)
def test_what_rejects_a_log_leaves_the_earlier_one_in_force(office, rows, words):
    send(office, FAR)
    (report,) = send(office, *rows)
    assert report.kind == "error-report" and words in report.words
    assert [result.score for result in ranked(office)] == [608]


def test_several_bands_are_split_and_answered_once(office):
    office.at("2026-07-06T10:00:00Z")
    (receipt,) = send(office, ["4/7/26", *NEAR[1:]], ["4/7/26", FAR[1], "70cm", *FAR[3:]])
    assert receipt.kind == "receipt"
    assert listed(office, "2026-07") == [*accepted(396), ("I5-123/FI", "70cm", "accepted", 608)]


def test_a_new_log_replaces_the_last_and_can_be_undone(office):
    send(office, NEAR)
    (receipt,) = send(office, FAR, title=["I5-123 JO65FR"])
    assert "Sostituisce il log precedente (ricevuta n. 900001" in receipt.words
    assert listed(office) == accepted(608)
    office.reply(receipt, "ANNULLA")
    assert listed(office) == accepted(396)
    assert len(swl.of_contest(office.robot.db, "2026-09")) == 2


def test_the_deadline_from_both_sides_and_the_manager_s_decisions(office):
    send(office.at("2026-09-14T23:59:59Z"), NEAR)
    (late,) = send(office.at(AFTER_DEADLINE), FAR)
    assert late.kind == "receipt" and "in ritardo" in late.words
    assert listed(office) == accepted(396)
    assert "not late" in office.run("swl", "accept-late", 900001, status=1)
    office.run("swl", "accept-late", 900002)
    assert [result.score for result in ranked(office)] == [608]
    office.run("swl", "withdraw", 900002)
    assert listed(office) == accepted(396)
    assert "No contest has" in office.run("swl", "withdraw", 5, status=1)


def test_a_late_first_log_is_not_ranked(office):
    send(office.at(AFTER_DEADLINE), NEAR)
    assert listed(office) == [("I5-123/FI", "2m", "control", 396)]
    assert ranked(office) == []


def test_a_final_contest_takes_nothing(office):
    finals.mark(office.robot.db, "2026-09", office.robot.now())
    (report,) = send(office, NEAR)
    assert "file sbagliato" in report.words
    assert listed(office) == []


@pytest.mark.parametrize(("word", "score", "told"), [("CONFERMO", 608, "receipt"), ("NO", 396, "status")])
def test_a_stranger_s_log_is_held_until_the_owner_answers(office, word, score, told):
    send(office, NEAR)
    mails = {mail.to: mail for mail in send(office, FAR, sender=STRANGER)}
    assert (mails[STRANGER].kind, mails[OWNER].kind) == ("held", "confirm")
    assert listed(office) == accepted(396)
    mails = {mail.to: mail for mail in office.reply(mails[OWNER], word)}
    assert mails[STRANGER].kind == told
    assert listed(office) == accepted(score)


def test_the_owner_hears_of_a_new_band_from_another_address(office):
    send(office.at("2026-07-06T10:00:00Z"), ["4/7/26", *NEAR[1:]])
    mails = {mail.to: mail for mail in send(office, ["4/7/26", FAR[1], 432, *FAR[3:]], sender=STRANGER)}
    assert len(listed(office, "2026-07")) == 2
    office.reply(mails[OWNER], "ANNULLA")
    assert listed(office, "2026-07") == accepted(396)


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [("log.xlsx", b"PK\x03\x04 cut short", "danneggiato"), ("log.pdf", None, "scansione")],
)
def test_a_file_that_cannot_be_read_is_explained(office, name, data, words):
    mails = office.send(OWNER, subject="log SWL", body="ecco il mio log", files={name: data or sheets.scan()})
    assert [mail.kind for mail in mails] == ["help"] and words in mails[0].words


def test_the_form_is_written_but_never_over_a_file(office, tmp_path):
    office.run("swl", "form", tmp_path / "form.xlsx", "--language", "en")
    assert reader.read((tmp_path / "form.xlsx").read_bytes())[0].problems == ()
    assert "exists" in office.run("swl", "form", tmp_path / "form.xlsx", status=1)


def test_every_verdict_has_its_own_sentence_in_each_language():
    """Also for a hearing of an edition that was stored without what each side wrote."""
    stored = b'{"line":5,"time":null,"call":"A","correspondent":"B","locator":"","verdict":"dupe","points":0}'
    values = {"hearing": msgspec.json.decode(stored, type=Hearing)}
    said = {
        Templates().say(Finding(verdict, values=values), tongue, "swl/verdicts")
        for verdict in HearingVerdict
        for tongue in LANGUAGES
    }
    assert len(said) == len(HearingVerdict) * len(LANGUAGES)


def test_check_and_read_take_a_listener_s_sheet(office, tmp_path):
    path = tmp_path / "log.csv"
    path.write_bytes(sheets.csv([HEADER, NEAR, ["5/9", *FAR[1:]]], TITLE))
    (row,) = office.json("check", path)
    assert (row["call"], row["category"], row["status"], row["score"]) == (
        "I5-123/FI",
        "SWL",
        "accepted",
        1004,
    )
    (row,) = office.json("read", path)
    assert [(qso["line"], qso["call"]) for qso in row["qsos"]] == [(4, "IK2AAA"), (5, "IW3CCC")]
    assert row["qsos"][1]["time"].startswith("2026-09-05")


def test_the_form_and_the_status_come_by_mail_and_the_listener_is_ranked(office):
    (form,) = office.send(OWNER, subject="MODULO", body="")
    assert "modulo-log-swl.xlsx" in form.files
    send(office, NEAR)
    (status,) = office.send(OWNER, subject="STATO", body="")
    assert "accettato (ricevuta n. 900001, ascolti: 1)" in status.words
    rows = office.at(AFTER_DEADLINE).json("results", "2026-09")
    assert [(row["ranking"], row["rank"], row["name"], row["score"]) for row in rows] == [
        ("swl-2m", 1, "I5-123/FI", 396)
    ]


def test_dates_without_a_year_keep_their_contest_as_time_passes(office):
    (report,) = send(office, ["5/9", *NEAR[1:]], ["5 set", *FAR[1:]], title=TITLE[:1])
    (receipt,) = office.reply(report, "Locatore: JO65FR")
    assert "5-6 settembre 2026" in receipt.words and "Avvisi" not in receipt.words
    assert [result.score for result in ranked(office.at("2027-09-06T10:00:00Z"))] == [1004]


def test_the_example_on_the_form_is_not_its_year(office):
    example = [Templates().say(Finding("how-to-write"), tongue, "swl/form") for tongue in LANGUAGES]
    send(office.at("2027-09-06T10:00:00Z"), ["4/9", *NEAR[1:]], title=[*TITLE, *example])
    assert listed(office, "2027-09") == accepted(396)


def test_a_year_that_is_wrong_or_unknown_is_told_once(office):
    (report,) = send(office, ["5/9", *NEAR[1:]], subject="log 2024")
    assert "date del 5 settembre 2024" in report.words and "dell'oggetto" in report.words
    (report,) = send(office, ["9/5", *NEAR[1:]], ["9/5", *FAR[1:]])
    assert report.words.count("«9/5»") == 1 and "Scrivi le date per intero" in report.words


def test_erasing_a_listener_keeps_the_year_of_the_dates(office):
    send(office, ["5/9", *NEAR[1:]])
    office.at("2027-02-01T10:00:00Z").run("person", "erase", "I5-123/FI", "--yes")
    assert [result.score for result in ranked(office)] == [396]
