import pytest

from robot.contests.prizes import operations
from robot.core.actor import Actor
from robot.core.operation import Forbidden
from robot.wording.refusal import Refused
from tests.support import podium
from tests.support.office import MANAGED

ORGANISER = Actor.organiser("vhf@example.org")


@pytest.fixture
def robot(office):
    podium.final(office)
    office.configure(f'{MANAGED}[organisers]\n"09" = ["{ORGANISER.name}"]\n')
    return office.robot


def test_an_organiser_is_mailed_the_lists_of_their_own_contest_only(office, robot):
    with pytest.raises(Forbidden):
        operations.mail(robot, ORGANISER, ["2026-09", "2026-10"])
    operations.mail(robot, ORGANISER, ["2026-09"])
    assert podium.told(office.tick()) == [("prize-lists", ORGANISER.name)]


def test_the_operations_check_what_the_command_line_would_not_let_through(robot):
    with pytest.raises(Refused, match="'e' is no option"):
        operations.choose(robot, ORGANISER, "2026-09", "IK2ABC", "e")
    with pytest.raises(Refused, match="Name a contest"):
        operations.mail(robot, ORGANISER, [])
