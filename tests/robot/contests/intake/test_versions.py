"""Many versions of one log, in one mail or in many."""

import random

import pytest

from robot.contests.intake import entries
from tests.support import awards, sheets
from tests.support.disputes import STRANGER, send
from tests.support.edi import QSOS, SCORE, edi
from tests.support.office import AWARDS, MANAGED, MANAGER, letter

ME = "ik2abc@example.org"
ONE, TWO = edi(QSOS[:1]), edi(QSOS[:2])
FAULTY, CONTROL = edi(SPowe=""), edi(PSect="CHECKLOG")


def standing(office):
    return [(row["status"], row["score"]) for row in office.json("entries", "2026-09")]


@pytest.mark.parametrize(
    ("versions", "expected"),
    [
        ([ONE, edi(), TWO], ("accepted", 396 + 608)),
        ([ONE, TWO, ONE], ("accepted", 396)),
        ([ONE, TWO, FAULTY], ("accepted", 396 + 608)),
        ([CONTROL, ONE], ("accepted", 396)),
        ([ONE, CONTROL], ("control", SCORE)),
    ],
)
def test_the_last_in_a_mail_counts_unless_its_status_is_worse(office, versions, expected):
    office.send(ME, files={f"{n}.edi": data for n, data in enumerate(versions)})
    assert standing(office) == [expected]


def test_the_answer_names_the_files_that_were_not_used(office):
    [receipt] = office.send(ME, files={"old.edi": ONE, "new.edi": TWO})
    assert "Non usate: old.edi" in receipt.words


@pytest.mark.parametrize(("mails", "each"), [(1, 499), (60, 1)])
def test_many_copies_make_one_hold_and_the_owner_is_asked_once(office, mails, each):
    send(office, ME, edi())
    for mail in range(mails):
        copies = b"".join(edi(QSOS[:1], SAnte=f"Yagi {mail} {n}") for n in range(each))
        office.store(letter(STRANGER, files={"log.edi": copies + (TWO if mail == mails - 1 else b"")}))
    [confirm] = [mail for mail in office.tick() if mail.to == ME]
    assert len(office.json("held", "list")) == office.waiting().count("held") == 1
    office.reply(confirm, "CONFERMO")
    assert standing(office) == [("accepted", 396 + 608)]


def test_a_late_version_does_not_take_the_place_of_a_held_one_that_came_in_time(office):
    send(office, ME, FAULTY)
    send(office, STRANGER, ONE)
    send(office.at("2026-09-20T10:00:00Z"), STRANGER, TWO)
    office.run("held", "release", 1)
    assert standing(office) == [("accepted", 396)]


def test_mail_that_failed_dmarc_has_a_hold_of_its_own(office):
    office.configure(MANAGED + '[mail]\ntrusted_auth_host = "mx.example.org"\n')
    send(office, ME, edi())
    confirm, _ = send(office, STRANGER, ONE)
    for _ in range(3):
        send(office, STRANGER, TWO, headers={"Authentication-Results": "mx.example.org; dmarc=fail"})
    assert len(office.json("held", "list")) == 2
    office.reply(confirm, "CONFERMO")
    assert standing(office) == [("accepted", 396)]


def test_several_holds_are_refused_by_one_mail_or_none_is(office):
    send(office, ME, edi())
    for n in range(3):
        send(office, f"stranger{n}@example.org", ONE)
    assert "no held log 9" in office.run("held", "refuse", 1, 9, status=1)
    assert len(office.json("held", "list")) == 3
    [question] = office.send(MANAGER, body="held refuse 1 3 3")
    office.reply(question, "CONFERMO")
    assert [row["id"] for row in office.json("held", "list")] == [2]


def test_an_applicant_has_one_hold(office):
    awards.apply(office, awards.asc_rows(100))
    for count, expected in ((110, ["confirm", "held"]), (120, ["held"])):
        files = {"gcr.csv": sheets.csv([awards.HEADER, *awards.asc_rows(count)])}
        mails = office.send(STRANGER, to=AWARDS, subject="ASC Award IK2ABC", files=files)
        assert [mail.kind for mail in mails] == expected
    office.run("held", "release", 1)
    assert awards.listed(office, "sender", "count") == [(STRANGER, 120)]


def test_an_activators_held_log_gives_way_only_to_one_with_all_its_qsos(office):
    milan = awards.activator("L")
    awards.register(office.at("2017-08-10T10:00:00Z"), milan)
    awards.send_log(office, milan, ["K1AAA"])
    for calls, holds in ((["K1BBB"], 1), (["K1BBB", "K1CCC"], 1), (["K1DDD"], 2)):
        awards.send_log(office, milan, calls, STRANGER)
        assert len(office.json("held", "list")) == holds


@pytest.mark.parametrize("seed", range(3))
def test_the_short_way_to_the_log_in_force_agrees_with_reading_every_version(office, seed):
    dice, contest = random.Random(seed), office.robot.calendar.contest("2026-09")
    logs = [ONE, TWO, FAULTY, CONTROL, edi(SPowe="100W"), edi(PBand="432 MHz"), edi(PCall="IK2XYZ")]
    for step in range(25):
        office.wait(days=9 if step == 20 else 0, minutes=1)
        mail = send(office, dice.choice([ME, ME, STRANGER]), dice.choice(logs))[0]
        if word := dice.choice(["", "", "OK", "ANNULLA", "PCall=IK2XYZ", "PCall=IK2ABC"]):
            office.reply(mail, word)
        for station in ("IK2ABC", "IK2XYZ"):
            every = [e for e in entries.of_station(office.robot, contest, station) if e.status != "held"]
            for band in ("2m", "70cm"):
                short, has_none = entries.leading(office.robot, contest, station, band)
                long = entries.in_force(office.robot, contest, station, band)
                assert (short and short.submission, has_none) == (long and long.submission, not every)
