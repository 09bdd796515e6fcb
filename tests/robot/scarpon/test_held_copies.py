"""A stranger has one hold for each outing, however many mails are about it."""

from datetime import timedelta

import pytest

from tests.support.office import SCARPON
from tests.support.outings import (
    DAY,
    STRANGER,
    TEAM,
    adif,
    evening,
    many,
    outing,
    points,
    register,
    reply,
    sheet,
)


@pytest.fixture(autouse=True)
def team(office):
    register(office.at("2026-05-01T10:00:00Z"))


def held(office):
    return len(office.json("held", "list"))


@pytest.mark.parametrize(("word", "score"), [("CONFERMO", 37), ("NO", 0)])
def test_copies_ask_the_team_once_and_the_last_counts(office, word, score):
    office.at(evening(DAY))
    sent = []
    for log in (adif(many(2)), adif(many(3)), adif()):
        sent += office.send(STRANGER, to=SCARPON, body=sheet(), files={"log.adi": log})
    (question,) = [mail for mail in sent if mail.to == TEAM]
    assert (held(office), points(office)) == (1, 0)
    office.reply(question, word)
    assert (held(office), points(office)) == (0, score)


def test_other_outings_and_other_senders_are_held_apart(office):
    outing(office, day=DAY - timedelta(1), sender=STRANGER)
    outing(office, sender=STRANGER)
    outing(office, many(2), sender=STRANGER, Locatore="JN56MA")
    outing(office, sender="other@example.org")
    assert held(office) == 4


def test_replies_complete_an_outing_while_it_is_held_and_after(office):
    answer = outing(office, sender=STRANGER, Quota=None, Cammino=None)
    assert reply(office, answer, "Quota: 2098").kind == "held"
    assert held(office) == 1
    office.run("held", "release", 1)
    (asked,) = [mail for mail in office.tick() if mail.kind == "error-report"]
    assert reply(office, asked, "Cammino: 90").kind == "receipt"
    assert points(office) == 37


def test_a_late_copy_does_not_cost_the_outing_that_came_in_time(office):
    outing(office, sender=STRANGER)
    outing(office, many(2), sender=STRANGER, at=evening(DAY + timedelta(20)))
    office.run("held", "release", 1)
    assert (held(office), points(office)) == (0, 37)
