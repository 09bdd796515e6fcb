"""Deciding on logs through the operations, as any door does."""

import pytest

from robot.contests.adjudication import overrule, results
from robot.core.actor import Actor
from robot.wording.refusal import Refused
from storage import decisions
from tests.support.adjudication import AFTER_DEADLINE, FIRST, GERMAN, ITALIAN, address, german, italian
from tests.support.crosscheck import CONTEST

OPERATOR = Actor.operator("tester")


@pytest.fixture
def robot(office):
    office.send(address(ITALIAN), files={"log.edi": italian()})
    office.send(address(GERMAN), files={"log.edi": german()})
    return office.at(AFTER_DEADLINE).robot


def test_an_operation_reads_a_band_as_a_manager_writes_it(robot):
    with pytest.raises(Refused, match="'tall' is no band"):
        overrule.withdraw(robot, OPERATOR, CONTEST.id, GERMAN, band="tall")
    assert overrule.withdraw(robot, OPERATOR, CONTEST.id, GERMAN, band="144").logs == []


@pytest.mark.parametrize("lines", [[], ["SPowe"]])
def test_a_change_of_the_header_needs_a_key_and_a_value(robot, lines):
    with pytest.raises(overrule.NotAHeaderLine):
        overrule.amend(robot, OPERATOR, CONTEST.id, ITALIAN, lines)


def test_a_decision_on_a_qso_is_stored_whole_and_read_without_its_place_on_the_line(robot):
    ruling = overrule.void(robot, OPERATOR, CONTEST.id, GERMAN, FIRST)
    data = dict(ruling.decision.data)
    assert data.pop("nth") == 0
    made = {"who": "tester", "at": robot.now()}
    decisions.undo(robot.db, ruling.decision.id, why="", **made)
    decisions.add(
        robot.db, desk="trofei", scope=CONTEST.id, kind="void", target="", data=data, why="", **made
    )
    checked = results.checked(robot, robot.calendar.contest(CONTEST.id))
    assert [each.score for each in checked.entries if each.call == GERMAN] == [0]


def test_a_refusal_and_the_findings_in_it_are_worded_in_italian(robot):
    with pytest.raises(Refused) as refused:
        overrule.amend(robot, OPERATOR, CONTEST.id, ITALIAN, ["PWWLo=nowhere"])
    assert refused.value.words("it").startswith("Nessuna modifica: il log verrebbe respinto. ")
