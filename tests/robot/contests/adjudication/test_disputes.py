"""With no history, the partners' logs show which version is true."""

import pytest

from tests.support import publication, sheets
from tests.support.adjudication import AFTER_DEADLINE, log_of, record
from tests.support.disputes import STRANGER, TRUE_SCORE, made_up, partners_enter, send, true_log
from tests.support.office import MANAGER

ME = "ik2abc@example.org"


def counts(office):
    return [(row["sender"], row["confirmed"]) for row in office.json("held", "disputes", "2026-09")]


def score(office):
    rows = office.json("entries", "2026-09")
    return [row["score"] for row in rows if (row["call"], row["band"]) == ("IK2ABC", "2m")]


def reported(office):
    return {mail.to for mail in publication.publish(office) if "IK2ABC" in mail.subject}


def refused(office, first, second):
    """Each is a sender and a log, with receipts 3 and 4. Returns the mail that tells the second of the NO."""
    partners_enter(office)
    send(office, *first)
    confirm, _ = send(office, *second)
    return next(mail for mail in office.reply(confirm, "NO") if mail.to == second[0])


def test_a_strangers_no_does_not_get_him_the_report(office):
    refused(office, (STRANGER, made_up()), (ME, true_log()))
    assert "after the deadline" in office.run("held", "choose", "2026-09", 4, status=1)
    [digest] = [
        mail
        for mail in office.at("2026-09-15T10:00:00Z").tick() + office.wait(days=1).tick()
        if mail.to == MANAGER
    ][-1:]
    assert "confermano 0 QSO su 3" in digest.words and "confermano 2 QSO su 2" in digest.words
    refusal = office.run("publish", "2026-09", status=1)
    assert "0 of 3" in refusal and "2 of 2" in refusal and "held choose 2026-09 4" in refusal
    [question] = office.send(MANAGER, body="held choose 2026-09 4")
    assert {mail.to for mail in office.reply(question, "CONFERMO")} == {MANAGER, ME, STRANGER}
    assert (score(office), office.waiting(), reported(office)) == ([TRUE_SCORE], [], {ME})
    assert [row["address"] for row in office.json("addresses", "show", "IK2ABC")] == [ME]


def test_a_choice_can_be_undone_and_made_the_other_way(office):
    refused(office, (STRANGER, made_up()), (ME, true_log()))
    assert "decisions undo 2" in office.at(AFTER_DEADLINE).run("held", "choose", "2026-09", 4)
    office.run("decisions", "undo", 2)
    office.tick()
    assert counts(office) == [(STRANGER, 0), (ME, 2)]
    # With the made-up log back in force, nothing confirms the two partners' logs.
    assert office.waiting() == ["disputed", "unproven-logs", "unproven-logs"]
    assert "not a disputed" in office.run("held", "choose", "2026-09", 1, status=1)
    office.run("held", "choose", "2026-09", 3)
    assert reported(office) == {STRANGER}


def test_a_held_version_is_settled_by_the_choice(office):
    partners_enter(office)
    send(office, STRANGER, made_up())
    send(office, ME, true_log())
    office.at(AFTER_DEADLINE).run("held", "choose", "2026-09", 4)
    assert (office.json("held", "list"), reported(office)) == ([], {ME})


def test_a_rightly_refused_version_needs_no_manager(office):
    told = refused(office, (ME, true_log()), (STRANGER, made_up()))
    assert office.reply(told, "Grazie") == []
    office.reply(told, "Il log è mio!", sender="other@example.org")
    assert (counts(office.at(AFTER_DEADLINE)), reported(office)) == ([(ME, 2), (STRANGER, 0)], {ME})


def test_an_objection_needs_a_choice_even_with_fewer_qsos_but_only_once(office):
    told = refused(office, (ME, true_log()), (STRANGER, made_up()))
    assert {(m.kind, m.to) for m in office.reply(told, "Il log è mio!")} == {
        ("forward", MANAGER),
        ("status", STRANGER),
    }
    assert "has objected" in office.at(AFTER_DEADLINE).run("publish", "2026-09", status=1)
    office.run("held", "choose", "2026-09", 3)
    office.reply(told, "Insisto, è mio")
    assert reported(office) == {ME}


def test_a_reply_to_the_word_that_it_is_held_is_an_objection_too(office):
    send(office, STRANGER, made_up())
    confirm, held = send(office, ME, true_log())
    office.reply(held, "Ma IK2ABC sono io, chi è l'altro?")
    office.reply(confirm, "NO")
    assert "has objected" in office.at(AFTER_DEADLINE).run("publish", "2026-09", status=1)


def test_a_log_pasted_in_the_reply_is_a_log(office):
    told = refused(office, (STRANGER, made_up()), (ME, true_log()))
    assert "held" in [mail.kind for mail in office.reply(told, true_log().decode())]


def test_an_objection_after_publishing_keeps_the_results_from_turning_final(office):
    told = refused(office, (ME, true_log()), (STRANGER, made_up()))
    publication.publish(office.at(AFTER_DEADLINE))
    office.reply(told, "Il log è mio!")
    office.at("2026-10-30T10:00:00Z").tick()
    assert office.robot.db.column("SELECT scope FROM finals") == []
    office.run("held", "choose", "2026-09", 3)
    office.tick()
    assert office.robot.db.column("SELECT scope FROM finals") == ["2026-09"]


def test_logs_that_a_party_sent_are_no_witnesses(office):
    for n, call in enumerate(("OY1CCC", "OY2DDD"), 2):
        send(office, STRANGER, log_of(call, "IP62OA", record(f"180{n}", "IK2ABC", 44, n, "JO65FR")))
    refused(office, (STRANGER, made_up()), (ME, true_log()))
    assert counts(office.at(AFTER_DEADLINE)) == [(STRANGER, 0), (ME, 2)]


def test_a_late_version_disputes_nothing(office):
    partners_enter(office)
    send(office, ME, made_up(RHBBS=ME))
    send(office.at(AFTER_DEADLINE), STRANGER, true_log())
    assert reported(office) == {ME}


@pytest.mark.parametrize(("option", "expected"), [((), [TRUE_SCORE]), (("--none",), [])])
def test_a_band_that_a_stranger_undid_is_disputed(office, option, expected):
    partners_enter(office)
    send(office, STRANGER, made_up(PBand="432 MHz"))
    notice = next(mail for mail in send(office, ME, true_log()) if mail.to == STRANGER)
    office.reply(notice, "ANNULLA")
    assert "--none" in office.at(AFTER_DEADLINE).run("publish", "2026-09", status=1)
    office.run("held", "choose", "2026-09", 4, *option)
    office.run("publish", "2026-09")
    assert score(office) == expected


def test_a_listeners_versions_are_counted_by_the_stations_logs(office):
    def listen(sender, time):
        header = ["Data", "Ora", "Banda", "Modo", "Ascoltata", "Rapporto", "Locatore", "Corrispondente"]
        row = ["5/9/26", time, 144, "SSB", "DL1AAA", 59, "JO42LT", "IK2ABC"]
        sheet = sheets.csv([header, row], ["SWL: I5-123/FI", "Locatore: JN45AA"])
        return office.send(sender, subject="log SWL", files={"ascolti.csv": sheet})

    partners_enter(office)
    listen(STRANGER, "19.00")
    office.reply(listen(ME, "14.00")[0], "NO")
    assert counts(office.at(AFTER_DEADLINE)) == [(STRANGER, 0), (ME, 1)]
    office.run("held", "choose", "2026-09", 900002)
    assert [mail.to for mail in publication.publish(office) if "I5-123" in mail.subject] == [ME]
