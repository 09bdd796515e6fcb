import pytest

from robot.contests.corrections import operations
from robot.core.actor import Actor
from robot.core.operation import Forbidden
from storage import finals
from tests.support import podium
from tests.support.edi import FIRST_QSO_LINE, qso
from tests.support.office import MANAGED, MANAGER, letter
from tests.support.podium import FINAL, FIRST, SECOND, THIRD, log_of, of_kind, told

REQUEST = "Il QSO con DL1AAA era valido, ricontrollate."


@pytest.fixture
def reports(office):
    return podium.published(office)


def is_final(office, when):
    office.at(when).tick()
    return finals.is_final(office.robot.db, "2026-09")


def test_results_of_1_october_are_final_after_16_october(office, reports):
    assert told(office.reply(reports[FIRST], "Grazie, 73")) == []
    assert told(office.reply(reports[FIRST], "STATO")) == [("status", FIRST)]
    assert not is_final(office, "2026-10-16T23:59:59Z")
    assert is_final(office, "2026-10-17T00:00:00Z")
    [answer] = office.reply(reports[THIRD], "Please check again.")
    assert "results are final" in answer.words
    assert office.json("corrections", "list") == []


@pytest.mark.parametrize("text", ["Grazie, 73", "STATO"])
def test_a_file_that_cannot_be_opened_is_not_passed_over(office, reports, text):
    rar = {"log.rar": b"Rar!\x1a\x07\x00" + bytes(40)}
    assert ("correction", FIRST) in told(office.reply(reports[FIRST], text, files=rar))


def test_an_out_of_office_reply_is_no_request_unless_it_is_about_the_results(office, reports):
    assert told(office.reply(reports[THIRD], "I am out of the office until Monday.")) == []
    assert told(office.reply(reports[FIRST], f"Sono fuori ufficio. {REQUEST}")) == [("correction", FIRST)]


def test_a_request_is_acknowledged_shown_answered_and_holds_the_results_meanwhile(office, reports):
    [receipt] = office.at("2026-10-16T23:59:59Z").reply(reports[FIRST], REQUEST)
    assert (receipt.kind, "n. 1" in receipt.subject) == ("correction", True)
    [digest] = office.at(FINAL).tick()
    assert REQUEST in digest.words
    assert 'ari-robot corrections answer 1 "TEXT"' in digest.text
    assert "aggiunto" in office.reply(receipt, "Ho anche la QSL.")[0].words
    assert "definitiva" in office.reply(reports[SECOND], REQUEST)[0].subject
    assert f"{REQUEST}\n\nHo anche la QSL." in office.run("corrections", "show", 1)
    assert not is_final(office, "2026-10-25T10:00:00Z")

    [question] = office.send(MANAGER, body='corrections answer 1 "Il QSO è già valido,\nnon c\'è errore."')
    mails = office.reply(question, "CONFERMO")
    [answer] = of_kind(mails, "correction-answer")
    assert (answer.to, "Il QSO è già valido, non c'è errore." in answer.words) == (FIRST, True)
    assert len(of_kind(mails, "prize-request")) == 3
    assert office.waiting() == []
    assert "already closed" in office.run("corrections", "answer", 1, "Ancora", status=1)


def test_a_request_counts_by_its_arrival_not_by_when_it_is_handled(office, reports):
    reply = letter(THIRD, body="Please check.", headers={"In-Reply-To": reports[THIRD].message["Message-ID"]})
    office.at("2026-10-16T20:00:00Z").store(reply)
    assert not is_final(office, "2026-10-23T10:00:00Z")
    office.run("corrections", "answer", 1, "Checked: it stands.")
    assert "Checked: it stands." in of_kind(office.tick(), "correction-answer")[0].words


def test_a_granted_correction_must_be_published_before_the_results_turn_final(office, reports):
    office.reply(reports[SECOND], "IK2ABC non ha fatto quel QSO.")
    office.at(FINAL).run("qso", "void", "2026-09", "IK2ABC", FIRST_QSO_LINE + 2)
    office.run("corrections", "close", 1)
    assert of_kind(office.tick(), "correction-answer") == []
    assert not is_final(office, "2026-10-18T10:00:00Z")
    office.run("publish", "2026-09")
    assert not is_final(office, "2026-11-02T10:00:00Z")
    assert is_final(office, "2026-11-03T10:00:00Z")


def test_an_attached_log_is_kept_and_the_request_too(office, reports):
    mails = office.reply(reports[FIRST], REQUEST, files=log_of("IK2ABC"))
    assert told(mails)[-1] == ("correction", FIRST)
    assert "receipt" in [mail.kind for mail in mails]
    october = log_of(
        "IZ1XYZ", [qso("DL1AAA", day="261003")], TDate="20261003;20261004", PBand="432", PSect="03"
    )
    office.at("2026-10-05T10:00:00Z")
    assert told(office.reply(reports[SECOND], "Ecco ottobre", files=october)) == [("receipt", SECOND)]
    assert [row["call"] for row in office.json("corrections", "list", "2026-09")] == ["IK2ABC"]


def test_a_request_that_came_another_way_and_an_answer_undone(office, reports):
    assert "not a mail address" in office.run("corrections", "add", "2026-09", "IK2ABC", "x", "?", status=1)
    assert "not published" in office.run("corrections", "add", "2026", "IK2ABC", FIRST, "?", status=1)
    office.run("corrections", "add", "2026-09", "ik2abc/4", FIRST, "Per telefono")
    assert "in place of TEXT" in office.run("corrections", "answer", 1, "TEXT", status=1)
    assert "corrections answer 1" in office.run("waiting", "done", office.json("waiting")[0]["id"], status=1)
    office.run("corrections", "close", 1)
    office.run("decisions", "undo", office.json("decisions", "list")[-1]["id"])
    assert not is_final(office, FINAL)
    assert office.waiting() == ["correction"]


def test_the_results_wait_for_a_mailbox_that_may_hold_a_request(office, reports):
    podium.lose_mailbox(office)
    assert not is_final(office, FINAL)
    office.configure(MANAGED)
    assert is_final(office, FINAL)


def test_an_organiser_is_shown_only_the_requests_on_their_own_contest(office, reports):
    office.reply(reports[FIRST], REQUEST)
    office.configure(f'{MANAGED}[organisers]\n"09" = ["vhf@example.org"]\n"10" = ["uhf@example.org"]\n')
    own, other = Actor.organiser("vhf@example.org"), Actor.organiser("uhf@example.org")
    assert [len(operations.listed(office.robot, actor)) for actor in (own, other)] == [1, 0]
    with pytest.raises(Forbidden):
        operations.show(office.robot, other, 1)
