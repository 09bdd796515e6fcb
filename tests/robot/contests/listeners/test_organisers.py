import pytest

from robot.contests.listeners import listing, overrule
from robot.core.actor import Actor
from robot.core.operation import Forbidden
from tests.robot.contests.listeners.test_by_mail import NEAR, send
from tests.support.office import MANAGED

SEPTEMBER, OCTOBER = Actor.organiser("september@example.org"), Actor.organiser("october@example.org")


def test_an_organiser_sees_and_withdraws_only_the_logs_of_their_own_contest(office):
    office.configure(f'{MANAGED}\n[organisers]\n"09" = ["{SEPTEMBER.name}"]\n"10" = ["{OCTOBER.name}"]\n')
    send(office, NEAR)
    [entry] = listing.entries(office.robot, SEPTEMBER, "2026-09")
    with pytest.raises(Forbidden):
        listing.entries(office.robot, OCTOBER, "2026-09")
    with pytest.raises(Forbidden):
        overrule.withdraw(office.robot, OCTOBER, entry.submission.id)
    assert overrule.withdraw(office.robot, SEPTEMBER, entry.submission.id).decision.who == SEPTEMBER.name
    assert listing.entries(office.robot, SEPTEMBER, "2026-09") == []
