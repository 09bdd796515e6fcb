"""Outings through mail: the worked examples, every format, and what is missing."""

import io
from datetime import timedelta

import pytest

from tests.support import sheets
from tests.support.office import MANAGER, SCARPON
from tests.support.outings import (
    DAY,
    EXAMPLE,
    STRANGER,
    TEAM,
    adif,
    evening,
    many,
    outing,
    photo,
    points,
    post,
    register,
    reply,
    scores,
    sheet,
)  # fmt: skip

CABRILLO = """START-OF-LOG: 3.0
CALLSIGN: IN3AAA/P
CONTEST: SOME-CONTEST
QSO: 7090 PH 2026-07-12 0900 IN3AAA/P 59 IK2AAA 59
QSO: 7030 CW 2026-07-12 0905 IN3AAA/P 599 IK2AAA 599
QSO: 3650 PH 2026-07-12 0910 IN3AAA/P 59 IK4BBB 59
QSO: 144 FM 2026-07-12 0915 IN3AAA/P 59 IW3CCC 59
QSO: 144 FM 2026-07-12 0920 IN3AAA/P 59 IW3CCC/P 59
QSO: 432 CW 2026-07-12 0925 IN3AAA/P 599 OE7DDD 599
END-OF-LOG:
"""
EDI = """[REG1TEST;1]
TDate=20260712;20260712
PCall=IN3AAA/P
PWWLo=JN56NB
PBand=144 MHz
[QSORecords;2]
260712;1000;DL1AB;1;59;001;59;004;;JN59NB;334;;;;
260712;1005;IK2AAA;2;599;002;599;007;;JN55NB;112;;;;
"""
TABLE = [("Ora", "Banda", "Modo", "Nominativo"), *EXAMPLE]


@pytest.fixture(autouse=True)
def _team(office):
    register(office.at(evening(DAY)))


def test_the_worked_example_scores_37_and_its_receipt_shows_the_sum(office):
    receipt = outing(office)
    assert receipt.kind == "receipt"
    for line in ("80 m SSB 1 1 × 6 6", "40 m CW 1 1 × 3 × 2 (CW) 6", "Bonus quota 5 × 1 5", "Totale 5 37"):
        assert line in receipt.words
    for fact in (
        "IW3CCC (riga 6)",
        "144 MHz 312 - 312",
        "1 su 3 da JN56NB",
        "Camminando: 1° posto, 37 punti",
    ):
        assert fact in receipt.words
    rows = [
        (r["ranking"], r["rank"], r["name"], r["score"]) for r in office.json("scarpon", "standings", 2026)
    ]
    assert rows == [("camminando", 1, "Stambecchi", 37), ("top-qrb", 1, "Stambecchi", 312)]


def test_a_contest_counts_its_first_forty_qsos(office):
    for qsos, score in [(39, 117), (40, 120), (50, 120)]:
        receipt = outing(office, many(qsos, mode="CW"), Contest="sì")
        assert points(office) == score
        assert ("Oltre i primi 40 QSO di un contest: 10 QSO" in receipt.words) == (qsos == 50)


def test_height_and_walk_decide_bonus_and_category(office):
    for altitude, walk, ranking, score in [
        (1800, 61, "camminando", 32),
        (1801, 61, "camminando", 37),
        (1801, 60, "camminando", 32),
        (2098, 29, "motorizzato", 32),
        (2098, 30, "camminando", 32),
    ]:
        receipt = outing(office, Quota=altitude, Cammino=walk, qrb=None)
        assert scores(office) == {ranking: {"Stambecchi": score}}
        assert ("passa in Motorizzato" in receipt.words) == (ranking == "motorizzato")


def test_every_format_gives_the_same_score(office):
    logs = {"cabrillo": CABRILLO, "no headings": sheets.text(EXAMPLE)}
    logs |= {write.__name__: write(TABLE) for write in (sheets.csv, sheets.text, sheets.xlsx, sheets.pdf)}
    for name, log in logs.items():
        receipt = post(office, sheet(), {name: log})
        assert receipt.kind == "receipt" and f"Log: {name}: 6 QSO" in receipt.words
        assert points(office) == 37


@pytest.mark.parametrize("log", [CABRILLO, sheets.aligned(TABLE)], ids=["cabrillo", "table"])
def test_a_log_may_be_pasted_under_the_sheet(office, log):
    assert post(office, f"Ciao,\n{sheet(Contest=None)}\n{log}\n73").kind == "receipt"
    assert points(office) == 37


def test_optional_lines_and_an_outing_by_car_need_no_more(office):
    assert outing(office, Contest=None, Località=None, qrb=None).kind == "receipt"
    by_car = outing(
        office, day=DAY + timedelta(1), Categoria="Motorizzato & Contest", Quota=None, Cammino=None
    )
    assert by_car.kind == "receipt"
    assert scores(office) == {
        "camminando": {"Stambecchi": 37},
        "motorizzato": {"Stambecchi": 32},
        "top-qrb": {"Stambecchi": 312},
    }


def test_a_sheet_as_people_type_it(office):
    typed = (
        "Buonasera,\nQUOTA: 2.098 m\ncammino = 1h30\nqrb 144 MHz: 312 km\nlocatore: jn56nb\nContest: No\n"
        "data: domenica 12 luglio 2026\ncategoria: camminando\nGRUPPO: gli stambecchi\n\n73 Anna"
    )
    assert post(office, typed, {"log.adi": adif()}).kind == "receipt"
    assert scores(office) == {"camminando": {"Stambecchi": 37}, "top-qrb": {"Stambecchi": 312}}


@pytest.mark.parametrize(("word", "category"), [("MODULO", "Camminando"), ("FORM please", "on foot")])
def test_the_supplied_form_is_read_back(office, word, category):
    import openpyxl

    forms = post(office, word.split()[0], subject=word).files
    book = openpyxl.load_workbook(io.BytesIO(next(iter(forms.values()))))
    first, log = book.worksheets
    cells = [row[1] for row in first.iter_rows() if row[1].fill.fgColor.rgb == "FFFFF9E5"]
    for cell, value in zip(cells, ["Stambecchi", DAY, "JN56NB", "", category, 2098, "1h30"], strict=False):
        cell.value = value
    next(cell for cell in cells if cell.offset(column=-1).value == "QRB 2m").value = 312
    for qso in EXAMPLE:
        log.append(["", *qso])
    book.save(filled := io.BytesIO())
    receipt = post(office, "In allegato.", {"uscita.xlsx": filled.getvalue()})
    assert receipt.kind == "receipt"
    assert "non è chiaro" not in receipt.words
    assert scores(office) == {"camminando": {"Stambecchi": 37}, "top-qrb": {"Stambecchi": 312}}


def test_what_is_missing_is_asked_for_and_given_by_reply(office):
    asked = outing(office, Quota=None, Locatore="JN56", Categoria=None)
    assert asked.kind == "error-report"
    assert "Manca la riga Quota" in asked.words and "Locatore «JN56» non è chiaro" in asked.words
    assert scores(office) == {}
    still = reply(office, asked, "Locatore: JN56NB\nCategoria: Camminando")
    assert still.kind == "error-report" and "Manca la riga Categoria" not in still.words
    assert reply(office, still, "2.098 m").kind == "receipt"
    assert points(office) == 37


def test_the_log_may_follow_the_sheet(office):
    asked = post(office, sheet())
    assert asked.kind == "error-report" and "Manca il log" in asked.words
    assert reply(office, asked, "Eccolo", files={"log.cbr": CABRILLO}).kind == "receipt"
    assert points(office) == 37


def test_the_sheet_may_follow_the_log(office):
    assert post(office, "Ecco il log", {"log.cbr": CABRILLO}).kind == "error-report"
    assert post(office, sheet()).kind == "receipt"
    assert [row["score"] for row in office.json("scarpon", "outings", 2026)] == [37]


@pytest.mark.parametrize("by_reply", [True, False])
def test_a_wrong_date_is_pointed_out_and_corrected(office, by_reply):
    asked = post(office, sheet(Data="12/07/2025"), {"log.cbr": CABRILLO})
    assert asked.kind == "error-report" and "i QSO sono del 12 luglio 2026" in asked.words
    fixed = reply(office, asked, "Data: 12/07/2026") if by_reply else post(office, sheet(), {"log": CABRILLO})
    assert fixed.kind == "receipt" and "Infrazioni: nessuna" in fixed.words
    assert len(office.json("scarpon", "outings", 2026)) == 1


def test_an_outing_cannot_lie_in_the_future(office):
    answer = outing(office, day=DAY + timedelta(1), at=evening(DAY))
    assert answer.kind == "error-report" and "è nel futuro" in answer.words


def test_members_logs_merge_and_keep_who_made_each_qso(office):
    register(office, email="bruno@example.org")
    outing(office, EXAMPLE[:4])
    merged = outing(office, EXAMPLE[4:], call="IN3BBB", sender="bruno@example.org", qrb="100")
    assert "4 QSO di IN3AAA" in merged.words and "2 QSO di IN3BBB" in merged.words
    assert scores(office) == {"camminando": {"Stambecchi": 37}, "top-qrb": {"Stambecchi": 312}}
    made = [(qso["operator"], qso["verdict"]) for qso in office.json("scarpon", "show", 1)[0]["contacts"]]
    assert made == [("IN3AAA", "scores")] * 4 + [("IN3BBB", "dupe"), ("IN3BBB", "scores")]


def test_logs_in_one_mail_merge_and_a_reply_replaces_only_its_operators(office):
    table = sheets.csv([TABLE[0], *EXAMPLE[3:]])
    receipt = outing(office, EXAMPLE[:3], files={"log IN3BBB.csv": table})
    assert "3 QSO di IN3BBB" in receipt.words and points(office) == 37
    reply(office, receipt, "Corretto", files={"mio.adi": adif(EXAMPLE[:1])})
    assert points(office) == 3 + 5 + 12 + 3


def test_sending_an_outing_again_replaces_it_and_all_its_addresses_hear(office):
    register(office, email="bruno@example.org")
    outing(office, files={"b.adi": adif(many(2), call="IN3BBB")})
    sent = office.send(TEAM, to=SCARPON, body=sheet(qrb=None), files={"new.adi": adif(many(1, "20m"))})
    assert {mail.to for mail in sent} == {TEAM, "bruno@example.org"}
    assert all("sostituisce" in mail.words for mail in sent)
    assert scores(office) == {"camminando": {"Stambecchi": 4}}
    (later,) = office.reply(sent[0], "Località: Palon", sender=TEAM)
    assert "sostituisce" not in later.words


def test_the_same_qsos_from_another_locator_are_a_correction(office):
    outing(office, Locatore="JN56NC")
    assert outing(office).kind == "receipt"
    assert [row["locator"] for row in office.json("scarpon", "outings", 2026)] == ["JN56NB"]


@pytest.mark.parametrize(
    ("qsos", "changes"),
    [(EXAMPLE, {"Località": "Paganella"}), (EXAMPLE, {"Quota": "2125"}), (EXAMPLE[:4], {})],
)
def test_the_same_stations_from_another_summit_do_not_replace_the_first_outing(office, qsos, changes):
    first = outing(office)
    second = outing(office, qsos, Locatore="JN56MD", **changes)
    assert second.kind == "error-report" and "due luoghi" in second.words
    assert [row["status"] for row in office.json("scarpon", "outings", 2026)] == ["counts", "excluded"]
    corrected = reply(office, first, "Locatore: JN56MD").words
    assert "Infrazioni: nessuna" in corrected and "sostituisce" in corrected
    assert [row["locator"] for row in office.json("scarpon", "outings", 2026)] == ["JN56MD"]


def test_two_members_logs_become_one_outing_when_a_locator_is_corrected(office):
    outing(office)
    mistyped = outing(office, call="IN3BBB", Locatore="JN56MB")
    assert "accavalla" in mistyped.words
    assert reply(office, mistyped, "Locatore: JN56NB").kind == "receipt"
    assert scores(office) == {"camminando": {"Stambecchi": 37}, "top-qrb": {"Stambecchi": 312}}


@pytest.mark.parametrize("line", ["{3} {1} {2}\n", "{1};{2};{3};59;59\n"])
def test_a_log_needs_no_headings_dates_or_times(office, line):
    post(office, sheet(), {"log.txt": "".join(line.format(*qso) for qso in EXAMPLE)})
    assert points(office) == 37


def test_a_qso_mentioned_in_a_reply_is_no_log(office):
    office.reply(outing(office), "Bello il QSO con IK2AAA 40m SSB\nQuota: 2100")
    assert points(office) == 37


def test_a_reply_to_an_old_receipt_may_bring_the_next_outing(office):
    first, day = outing(office), DAY + timedelta(3)
    office.at(evening(day))
    whole_logbook = adif() + adif(many(2), day).partition("<EOH>")[2]
    second = reply(office, first, sheet(day), files={"all.adi": whole_logbook})
    assert "Fatti in un altro giorno" in second.words
    assert [row["score"] for row in office.json("scarpon", "outings", 2026)] == [37, 12]


def test_an_overnight_outing_takes_the_next_day_too(office):
    office.at(evening(DAY + timedelta(1)))
    files = {"a.adi": adif(), "b.adi": adif(many(2), DAY + timedelta(1))}
    receipt = post(office, sheet(), files)
    assert points(office) == 37
    reply(office, receipt, "Pernottamento: sì")
    assert points(office) == 49


def test_relayed_qsos_and_those_of_outsiders_score_nothing(office):
    extras = [
        {"PROP_MODE": "RPT"},
        {"SAT_NAME": "QO-100"},
        {"COMMENT": "via ponte R3"},
        {"COMMENT": "via R2"},
        {"COMMENT": "sat RS-44"},
        {"OPERATOR": "IK2ZZZ"},
    ]
    extras += [{"PROP_MODE": "EME"}, {"COMMENT": "Ponte di Legno"}]
    receipt = outing(office, [(*qso, extra) for qso, extra in zip(many(8), extras, strict=True)])
    assert "transponder o Internet: 5 QSO" in receipt.words
    assert points(office) == 2 * (5 + 1)


def test_a_club_call_needs_a_members_name(office):
    assert outing(office, call="IQ3TN").kind == "error-report"
    assert "6 QSO di IN3BBB" in outing(office, call="IQ3TN", Operatore="in3bbb").words
    assert [row["score"] for row in office.json("scarpon", "outings", 2026)] == [37]


def test_distances_are_computed_and_an_unsupported_claim_goes_to_the_manager(office):
    """JN59NB lies three degrees north of JN56NB: 333.6 km."""
    for declared, km, asked in [(None, 334, 0), (312, 312, 0), (345, 345, 1), (344, 344, 0)]:
        assert "334 (DL1AB)" in post(office, sheet(qrb=declared), {"log.edi": EDI}).words
        assert scores(office) == {"camminando": {"Stambecchi": 5 + 10 + 2}, "top-qrb": {"Stambecchi": km}}
        assert office.waiting() == ["doubtful-qrb"] * asked


def test_the_manager_settles_a_distance(office):
    post(office, sheet(qrb=900, **{"QRB 70cm": 50}), {"log.edi": EDI})
    assert scores(office)["top-qrb"] == {"Stambecchi": 900}
    office.run("scarpon", "qrb", 1, "144", 334)
    office.run("scarpon", "qrb", 1, "70cm", 0)
    assert scores(office)["top-qrb"] == {"Stambecchi": 334}
    assert office.waiting() == []


def test_a_locator_outside_the_region_counts_but_the_manager_is_asked(office):
    receipt = outing(office, Locatore="JN45OL")
    assert receipt.kind == "receipt" and office.waiting() == ["outside-region"]
    reply(office, receipt, "Locatore: JN56NB")
    assert office.waiting() == []


def test_an_undeclared_contest_is_shown_to_the_manager(office):
    outing(office, [(*qso, {"SRX": "12"}) for qso in many(41)])
    assert office.waiting() == ["like-a-contest"]


def test_a_damaged_log_beside_a_good_one_is_reported(office):
    answer = outing(
        office, files={"b.cbr": "START-OF-LOG: 3.0\nCALLSIGN: IN3BBB\n", "c.csv": "Ora;Call\n9:00;IK2AB\n"}
    )
    assert (
        answer.kind == "error-report"
        and "b.cbr" in answer.words
        and "manca la colonna «Banda»" in answer.words
    )
    assert points(office) == 37


@pytest.mark.parametrize(("word", "kind", "score"), [("CONFERMO", "receipt", 12), ("NO", "status", 37)])
def test_a_strangers_outing_is_held_until_the_team_answers(office, word, kind, score):
    outing(office)
    sent = office.send(STRANGER, to=SCARPON, body=sheet(), files={"log.adi": adif(many(2))})
    assert {mail.to: mail.kind for mail in sent} == {STRANGER: "held", TEAM: "confirm"}
    assert points(office) == 37
    office.wait(days=20)
    answers = office.reply(next(mail for mail in sent if mail.to == TEAM), word)
    assert [mail.kind for mail in answers if mail.to == STRANGER] == [kind]
    assert points(office) == score


def test_a_released_stranger_may_complete_that_outing_but_send_no_other(office):
    outing(office, sender=STRANGER, Quota=None)
    office.run("held", "release", 1)
    (asked,) = [mail for mail in office.tick() if mail.kind == "error-report"]
    receipt = reply(office, asked, "Quota: 2098")
    assert receipt.kind == "receipt"
    day = DAY - timedelta(1)
    assert reply(office, receipt, sheet(day), files={"log.adi": adif(day=day)}).kind == "held"
    assert points(office) == 37


def test_a_forged_outing_is_held_without_an_answer(office):
    office.configure(f'[mail]\ntrusted_auth_host = "mx.example.org"\n[managers]\nscarpon = ["{MANAGER}"]')
    forged = {"Authentication-Results": "mx.example.org; dmarc=fail header.from=example.org"}
    assert office.send(TEAM, to=SCARPON, body=sheet(), files={"log.adi": adif()}, headers=forged) == []
    assert office.waiting() == ["held"] and scores(office) == {}


def test_a_mistyped_team_is_corrected_by_reply(office):
    asked = outing(office, Gruppo="Stanbecchi")
    assert asked.kind == "error-report" and scores(office) == {}
    assert reply(office, asked, "Gruppo: Stambecchi").kind == "receipt"
    assert points(office) == 37 and office.waiting() == []


def test_a_stranger_cannot_slip_an_outing_in_through_a_mistyped_team(office):
    asked = outing(office, Gruppo="Stanbecchi", sender=STRANGER)
    assert reply(office, asked, "Gruppo: Stambecchi").kind == "held"
    assert office.json("scarpon", "outings", 2026) == []


@pytest.mark.parametrize("files", [None, {"cima.jpg": photo()}])
def test_a_plea_reaches_the_manager(office, files):
    late = outing(office, at=evening(DAY + timedelta(11)))
    sent = office.reply(
        late, "Ero in ospedale e non ho potuto inviare il log prima, potete accettarlo?", files=files
    )
    assert [mail.kind for mail in sent if mail.to == MANAGER] == ["forward"]


def test_a_team_of_foreign_calls_is_answered_in_english(office):
    register(office, "Gamsbock", "DL1XYZ", email="dl@example.org")
    odd = {"x.heic": b"\0\0\0\x18ftypheic" + bytes(99), "notes.txt": "A fine day."}
    asked = outing(office, call="DL1XYZ", sender="dl@example.org", Gruppo=None, Cammino="2", files=odd)
    assert "On the line Walk, “2” is not clear" in asked.words and "HEIC" in asked.words
    assert "The outing counts: 37 points" in reply(office, asked, "Walk: 2 hours").words


def test_an_outing_with_no_date_is_replaced_when_sent_again_with_one(office):
    log = {"log.txt": "Ora Call Banda Modo\n0900 IK2AAA 40 SSB\n0905 IK2BBB 70 CW."}
    assert post(office, sheet(Data="12-07"), files=log).kind == "error-report"
    assert post(office, sheet(), files=log).kind == "receipt"
    assert [row["score"] for row in office.json("scarpon", "outings", 2026)] == [3 + 6 * 2 + 2]
