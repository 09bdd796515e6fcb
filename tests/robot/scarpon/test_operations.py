"""The operations without a mail or a command line: uploads, and values that click would have stopped."""

import pytest

from robot.basics.file import File
from robot.core import arrival
from robot.core.actor import Actor
from robot.readers import outing
from robot.scarpon import orders, outings, roster, summaries
from robot.wording.refusal import Refused
from tests.support.outings import DAY, STRANGER, TEAM, adif, evening, points, register, sheet

LOG = File("IN3AAA.adi", adif().encode())


@pytest.fixture(autouse=True)
def _team(office):
    register(office.at(evening(DAY)))


def upload(office, text, files=(LOG,), sender=TEAM, amends=None):
    robot, contents = office.robot, outing.read(files, text, "")
    with robot.db.transaction():
        came = arrival.of_upload(robot, "scarpon", sender, files, "it")
        return outings.submit(robot, came.actor, came, contents, written=text, amends=amends)


def test_an_uploaded_outing_counts_and_gets_its_receipt(office):
    done = upload(office, sheet())
    assert (done.number, done.team.name, done.answer.kind) == (1, "Stambecchi", "receipt")
    assert points(office) == 37
    assert [(row["recipient"], row["kind"]) for row in office.json("outbox", "list")] == [(TEAM, "receipt")]


def test_a_strangers_upload_is_held_until_it_is_released(office):
    assert upload(office, sheet(), sender=STRANGER).answer.kind == "held"
    assert points(office) == 0
    office.run("held", "release", 1)
    assert points(office) == 37


def test_a_second_upload_completes_the_first(office):
    first = upload(office, sheet(Quota=None))
    assert first.answer.kind == "error-report"
    second = upload(office, "2098", files=(), amends=first.number)
    assert (second.number, second.answer.kind, points(office)) == (first.number, "receipt", 37)


def test_an_upload_counts_once_its_team_is_registered(office):
    log = File("IN3LLL.adi", adif(call="IN3LLL").encode())
    assert upload(office, sheet(Gruppo="Linci"), [log], STRANGER).team is None
    register(office, "Linci", "IN3LLL", email=STRANGER)
    assert points(office, "Linci") == 37


def test_an_upload_without_an_outing_is_refused_with_the_reason(office):
    with pytest.raises(Refused, match="found no outing") as refusal:
        upload(office, "", [File("log.xlsx", b"PK\x03\x04 broken")])
    assert "log.xlsx" in refusal.value.words("it")
    assert office.json("inbox", "list") == []


@pytest.mark.parametrize(
    ("operation", "arguments", "code"),
    [
        (summaries.rankings, (26,), "no-season"),
        (roster.set_consent, ("Stambecchi", "maybe"), "no-answer"),
        (orders.set_category, (1, "flying"), "no-category"),
        (orders.set_distance, (1, "2m", -1), "no-distance"),
    ],
)
def test_an_operation_checks_its_own_values(office, operation, arguments, code):
    upload(office, sheet())
    with pytest.raises(Refused) as refusal:
        operation(office.robot, Actor.operator("tester"), *arguments)
    assert refusal.value.phrase.finding.code == code
    assert refusal.value.words("it") != refusal.value.words("en")
