"""Applications and activators' logs that come with no mail."""

import pytest

from robot.awards import submission
from robot.awards.contents import Cover
from robot.basics.file import File
from robot.core import arrival
from robot.wording.refusal import Refused
from tests.support import sheets
from tests.support.awards import (
    HEADER,
    MARIO,
    STRANGER,
    activator,
    activator_log,
    asc_rows,
    listed,
    register,
    sent,
)

MILAN = activator("L")
LIST = sheets.csv([HEADER, *asc_rows(100)])
LOG = activator_log(MILAN, ["DL1ABC", "K1ABC"]).encode()


def upload(office, sender, name, data, **cover):
    robot, files = office.robot, [File(name, data)]
    with robot.db.transaction():
        came = arrival.of_upload(robot, "awards", sender, files, "it")
        return submission.submit(robot, came.actor, came, files, cover=Cover(**cover))


def test_an_application_is_judged_kept_and_answered(office):
    receipt = upload(office, MARIO, "gcr.csv", LIST, subject="ASC Award IK2ABC")
    assert (receipt.application.call, receipt.case.status, receipt.case.count) == ("IK2ABC", "eligible", 100)
    assert office.json("awards", "show", 1)[0]["files"] == ["gcr.csv"]
    assert [(mail.to, mail.kind) for mail in sent(office)] == [(MARIO, "receipt")]


def test_a_strangers_application_is_held_until_it_is_released(office):
    upload(office, MARIO, "gcr.csv", LIST, subject="ASC Award IK2ABC")
    assert upload(office, STRANGER, "gcr.csv", LIST, subject="ASC Award IK2ABC").application.held
    assert {(mail.to, mail.kind) for mail in sent(office)} >= {(MARIO, "confirm"), (STRANGER, "held")}
    office.run("held", "release", 1)
    assert [(mail.to, mail.kind) for mail in sent(office)] == [(STRANGER, "receipt")]
    assert listed(office, "sender") == [(STRANGER,)]


def test_an_activators_first_sender_goes_on_file_and_the_next_is_held(office):
    register(office.at("2017-08-10T10:00:00Z"), MILAN)
    (first,), (second,) = (upload(office, sender, "log.adi", LOG).taken for sender in (MARIO, STRANGER))
    assert (first.total, first.log.held, second.log.held) == (2, False, True)


def test_a_log_that_comes_before_its_code_is_read_again(office):
    receipt = upload(office.at("2017-08-10T10:00:00Z"), MARIO, "log.adi", LOG)
    assert [error.code for error in receipt.errors] == ["no-such-activator"]
    register(office, MILAN)
    office.tick()
    assert [row["qsos"] for row in office.json("awards", "logs")] == [2]


def test_a_file_with_no_list_is_refused(office):
    with pytest.raises(Refused, match="no list of QSOs") as refusal:
        upload(office, MARIO, "gcr.csv", sheets.csv([HEADER]))
    assert "elenco di QSO" in refusal.value.words("it")
    assert office.json("awards", "list", "--all") == []
