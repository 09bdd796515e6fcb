"""Mail that a sender causes to other people counts against that sender, and none of it is lost unseen."""

from collections import Counter

import pytest

from tests.support import awards, outings, sheets
from tests.support.edi import QSOS, may
from tests.support.floods import by_mail, calls, logs
from tests.support.office import AWARDS, MANAGED, MANAGER, letter
from tests.support.podium import links, of_kind

FORGER, OWNER, SECRETARY = "forger@example.org", "ik2abc@example.org", "secretary@example.org"


def capped(office, **caps):
    office.configure(MANAGED + "[mail]\n" + "".join(f"{name}_per_day = {n}\n" for name, n in caps.items()))


def twice(office, sender, signs, **how):
    """Each log, and then a shorter version of it."""
    first = office.send(sender, files=logs(signs, **how))
    return first + office.send(sender, files=logs(signs, qsos=QSOS[:2], **how))


def to_others(mails, sender=FORGER):
    return [mail for mail in mails if mail.to != sender and mail.kind != "digest"]


def next_digest(office):
    [digest] = of_kind(office.wait(days=1).tick(), "digest")
    return digest


@pytest.mark.parametrize("rhbbs", [None, MANAGER])
def test_250_calls_each_twice_reach_twenty_people_and_make_one_item(office, rhbbs):
    assert len(to_others(twice(office, FORGER, calls(250), rhbbs=rhbbs))) == 20
    [item] = office.json("waiting")
    assert "230 mails" in item["message"]
    assert FORGER in item["message"]
    assert to_others(office.wait(days=1).tick()) == []


def test_versions_of_one_log_in_many_mails_do_not_swamp_the_manager(office):
    capped(office, caused=3)
    for number in range(9):
        office.store(letter(FORGER, files=logs(["IK2ABC"], qsos=QSOS[: 1 + number % 2], rhbbs=MANAGER)))
    assert len(to_others(office.tick())) == 3 + 1, "and word of one correction"


def test_a_manager_is_exempt_as_a_sender(office):
    assert len(to_others(twice(office, MANAGER, calls(25)), MANAGER)) == 25


def test_other_peoples_mail_uses_up_none_of_an_owners_answers(office):
    capped(office, answers=3)
    office.send(OWNER, files=logs(["IK2ABC"]))
    asked = [office.send(f"forger.{n}@example.org", files=logs(["IK2ABC"], qsos=QSOS[:1])) for n in range(5)]
    assert sum(mail.to == OWNER for mails in asked for mail in mails) == 3
    assert [mail.kind for mail in office.send(OWNER, files=logs(["IK2ABC"]))] == ["receipt"]
    assert office.waiting().count("withheld") == 1


def test_a_forger_who_has_used_up_his_allowance_hides_neither_a_new_band_nor_a_question(office):
    capped(office, caused=2)
    office.at("2026-05-04T10:00:00Z").send(OWNER, files={"a.edi": may()})
    twice(office, FORGER, calls(9), write=may)
    sent = office.send(FORGER, files={"a.edi": may(PBand="432 MHz", PSect="03"), "b.edi": may(QSOS[:1])})
    sent += twice(office, FORGER, calls(18)[9:], write=may)
    assert to_others(sent) == []
    digest = next_digest(office)
    assert digest.words.partition(", per ")[2].startswith(OWNER), (
        "he has written to the robot, so he is first"
    )
    assert "ari-robot held release 1" in links(digest)
    by_mail(office, f"withheld send {FORGER}")
    assert "withheld" not in office.waiting()
    told = [row["kind"] for row in office.json("outbox", "list") if row["recipient"] == OWNER]
    assert sorted(told) == ["confirm", "receipt", "replacement"]


def test_the_owner_can_answer_a_question_that_the_manager_has_sent_on(office):
    capped(office, caused=0)
    office.send(OWNER, files=logs(["IK2ABC"]))
    office.send(FORGER, files=logs(["IK2ABC"], qsos=QSOS[:1]))
    assert "names the senders" in office.run("withheld", "send", SECRETARY, status=1)
    office.run("withheld", "send", FORGER)
    [question] = of_kind(office.tick(), "confirm")
    office.reply(question, "CONFERMO")
    assert office.waiting() == []


def test_clearing_leaves_what_came_after_the_digest(office):
    capped(office, caused=0)
    twice(office, FORGER, calls(3))
    [clear] = [line for line in links(next_digest(office)) if "withheld clear" in line]
    twice(office, SECRETARY, ["IZ1XYZ"])
    assert "not be sent: 3" in by_mail(office, clear).words
    assert [row["recipient"] for row in office.json("withheld", "list")] == ["iz1xyz@example.org"]
    office.run("waiting", "done", office.json("waiting")[0]["id"])
    assert (office.json("withheld", "list"), to_others(office.tick())) == ([], [])


def test_forwards_have_their_own_total_of_which_no_sender_takes_all(office):
    capped(office, caused=2, forwards=3)
    twice(office, FORGER, calls(5), rhbbs=MANAGER)
    forwards = [
        len(of_kind(office.send(sender, subject="QSO", body=f"Domanda {n}?"), "forward"))
        for n, sender in enumerate([FORGER] * 3 + [OWNER] * 2)
    ]
    assert forwards == [1, 1, 0, 1, 0]
    assert office.waiting().count("question") == 5


def test_the_other_desks_count_and_tell_their_own_managers(office):
    capped(office, caused=0)
    outings.register(office.at("2026-07-01T10:00:00Z"), "Stambecchi", "IN3AAA", "IN3BBB", email=OWNER)
    sent = [outings.outing(office, sender=sender) for sender in (OWNER, FORGER)]
    for sender in (OWNER, FORGER):
        files = {"gcr.csv": sheets.csv([awards.HEADER, *awards.asc_rows(100)])}
        sent += office.send(sender, to=AWARDS, subject="ASC Award IK2ABC", files=files)
    assert of_kind(sent, "confirm") == []
    assert [row["desk"] for row in office.json("waiting") if row["code"] == "withheld"] == [
        "scarpon",
        "awards",
    ]


def test_a_secretary_who_sends_and_corrects_fifteen_logs_meets_no_cap(office):
    members = calls(15)
    sent = twice(office, SECRETARY, members)
    for sign in members:
        sent += office.send(SECRETARY, files=logs([sign]))
    assert Counter(mail.kind for mail in sent) == {"receipt": 17, "replacement": 30}
    assert office.waiting() == []


def test_erasing_a_sender_takes_their_withheld_mail_off_the_list(office):
    capped(office, caused=0)
    twice(office, FORGER, calls(2))
    office.run("person", "erase", FORGER, "--yes")
    assert (office.waiting(), office.json("withheld", "list")) == ([], [])
