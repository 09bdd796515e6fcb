"""Every operation, tried as every role, on a home that has something of every kind."""

import inspect
from dataclasses import replace

import click
import pytest

from robot.contests.corrections.window import WithoutReports
from robot.core import decisions, notices, registry
from robot.core.actor import Actor
from robot.core.operation import Forbidden, Permitted
from storage import notices as stored
from tests.release import kept
from tests.support import sources
from tests.tools.reference_docs import commands

SETTINGS = """
[managers]
trofei = ["trofei@example.org"]
awards = ["awards@example.org"]
scarpon = ["scarpon@example.org"]
[organisers]
"2026-09" = ["september@example.org"]
"10" = ["october@example.org"]
"11" = ["november@example.org"]
"""
ACTORS = {
    "operator": Actor.operator("root"),
    "trofei": Actor.manager("trofei@example.org", "trofei"),
    "awards": Actor.manager("awards@example.org", "awards"),
    "scarpon": Actor.manager("scarpon@example.org", "scarpon"),
    "september": Actor.organiser("september@example.org"),
    "october": Actor.organiser("october@example.org"),
    "november": Actor.organiser("november@example.org"),
    "entrant": Actor.entrant("trofei@example.org"),
    "former manager": Actor.manager("gone@example.org", "trofei"),
    "former organiser": Actor.organiser("gone@example.org"),
}
ANYBODY = ", ".join(ACTORS)
MANAGERS = "trofei, awards, scarpon"
SEPTEMBER, NOVEMBER = "trofei, september", "trofei, november"


def each(group, names):
    return " ".join(f"{group}.{name}" for name in names.split())


def number(table, condition):
    return f"SELECT min(id) FROM {table} WHERE {condition}"


OF_A_CONTEST = " ".join(
    [
        "addresses.set attention entries report results",
        each("held", "choose disputes"),
        each("corrections", "add list"),
        each("log", "accept-late admit category control disqualify header withdraw"),
        each("prizes", "ask choose list resend"),
        each("qso", "reinstate void"),
    ]
)
ON_A_HOLD, ON_A_MAIL = "held.release held.refuse", "inbox.show inbox.replay"
TABLE = [
    # The operations, their first argument or how to find it, and who may besides the operator.
    ("asc check read swl.form logs.submit swl.submit awards.submit scarpon.submit", None, ANYBODY),
    (OF_A_CONTEST, "2026-09", SEPTEMBER),
    (OF_A_CONTEST, "2026-11", NOVEMBER),
    ("results prizes.list corrections.list", "2026", "trofei"),
    ("prizes.mail", ["2026-09"], SEPTEMBER),
    ("prizes.mail", ["2026-09", "2026-11"], "trofei"),
    ("publish finalise", "2026-09", "trofei"),
    ("members.application", "IK2ABC", "trofei"),
    (each("addresses", "forget remember show"), "IK2ABC", "trofei"),
    (each("corrections", "show answer close"), number("corrections", "scope = '2026-10'"), "trofei, october"),
    ("swl.accept-late swl.withdraw", number("swl_submissions", "contest = '2026-11'"), NOVEMBER),
    ("addresses.set", "asc", "awards"),
    ("held.list", None, f"{MANAGERS}, september, october, november"),
    (ON_A_HOLD, number("holds", "scope = '2026-11'"), NOVEMBER),
    (ON_A_HOLD, number("holds", "desk = 'awards'"), "awards"),
    (ON_A_HOLD, number("holds", "desk = 'scarpon'"), "scarpon"),
    ("decisions.undo", number("decisions", "scope = '2026-09'"), SEPTEMBER),
    ("decisions.undo", number("decisions", "desk = 'scarpon'"), "scarpon"),
    ("waiting.done", number("notices", "scope = '2026-11' AND settled IS NULL AND urgency"), NOVEMBER),
    ("waiting.done", number("notices", "desk = 'awards' AND settled IS NULL AND urgency"), "awards"),
    (ON_A_MAIL, number("inbox", "desk = 'trofei'"), "trofei"),
    (ON_A_MAIL, number("inbox", "desk = 'awards'"), "awards"),
    ("outbox.resend", number("outbox", "desk = 'scarpon'"), "scarpon"),
    ("leftover.list withheld.list withheld.send", None, MANAGERS),
    ("leftover.clear", number("inbox", "desk = 'awards'"), "awards"),
    ("withheld.clear", number("outbox", "desk = 'scarpon'"), "scarpon"),
    ("outbox.resend clock.confirm", None, MANAGERS),
    (each("awards", "approve credit discard-log files list logs name qsl refuse show"), 1, "awards"),
    (each("awards", "standings strike waive"), 1, "awards"),
    (each("sasc", "add approve change list refuse requests"), 1, "awards"),
    (each("scarpon", "accept category confirm consent decline hide lift outings paid qrb"), 1, "scarpon"),
    (each("scarpon", "register requests show standings teams void"), 1, "scarpon"),
    ("addresses.list awards.export backup crosscheck decisions.list deliver demo digest diplomas", None, ""),
    ("doctor find import inbox.list init outbox.list outbox.show person.erase person.export", None, ""),
    ("prizes.export restore rulebook sections.add sections.list site status waiting", None, ""),
    (each("members", "applications clear import list show"), None, ""),
]


@pytest.fixture(scope="module")
def robot(tmp_path_factory):
    with kept.opened(kept.RELEASES[0], tmp_path_factory.mktemp("roles")) as office:
        office.configure(SETTINGS)
        office.robot.calendar.season(2026)  # the first use of the rulebooks keeps a copy of them
        yield office.robot


def call(name, robot, actor, first):
    function = registry.operations()[name].function
    home, _, *rest = inspect.signature(function).parameters.values()
    given = {each.name: None for each in rest if each.default is each.empty}
    if rest and first is not None:
        given[rest[0].name] = first
    function(robot.home if home.name == "home" else robot, actor, **given)


@pytest.mark.parametrize(
    ("name", "first", "allowed"), [(name, *rest) for names, *rest in TABLE for name in names.split()]
)
def test_an_operation_is_open_to_these_and_does_nothing_for_the_others(robot, name, first, allowed):
    if str(first).startswith("SELECT"):
        first = robot.db.value(first)
        assert first, "the home has no such record"
    changes = robot.db.value("SELECT total_changes()")
    for who, actor in ACTORS.items():
        if who in ("operator", *allowed.split(", ")):
            with pytest.raises(Permitted):
                call(name, robot, replace(actor, only_asks=True), first)
        else:
            with pytest.raises(Forbidden):
                call(name, robot, actor, first)
    assert robot.db.value("SELECT total_changes()") == changes


def test_the_table_has_every_operation():
    assert {name for names, *_ in TABLE for name in names.split()} == set(registry.operations())


def test_every_command_has_its_operation_but_those_that_start_the_robot():
    names = {".".join(path) for path, command in commands() if not isinstance(command, click.Group)}
    assert names - set(registry.operations()) == {"serve", "tick"}


def fits(name, arguments, options):
    """A blank stands for a value, and an operation may take several values as one sequence."""
    inspect.signature(registry.operations()[name].function).bind_partial(None, None, *arguments, **options)
    return True


def test_each_action_in_the_source_names_an_operation_and_its_arguments():
    made = [node for _, called, node in sources.calls() if called is notices.action]
    named = [(name, node) for node in made for name in sources.texts(node.args[0])]
    assert len(named) > 30
    for name, node in named:
        assert fits(name, node.args[1:], {each.arg: None for each in node.keywords if each.arg})


def test_each_action_that_a_release_stored_names_an_operation_and_its_arguments(robot):
    actions = [action for notice in stored.waiting(robot.db) for action in notice.actions]
    assert len(actions) > 50
    for action in actions:
        assert fits(action.operation, action.arguments, action.options)


def test_a_number_given_as_text_is_checked_like_the_number(robot):
    mail = robot.db.value("SELECT max(id) FROM inbox WHERE desk = 'trofei'")
    assert mail > 9
    for actor in ("awards", "scarpon"):
        with pytest.raises(Forbidden):
            call("inbox.show", robot, ACTORS[actor], str(mail))


def test_an_organiser_cannot_undo_what_only_a_manager_may_decide(office):
    office.configure(SETTINGS)
    manager, robot = ACTORS["trofei"], office.robot
    decided = decisions.decide(robot, manager, "trofei", "2026-09", "edition 1", WithoutReports(1))
    with pytest.raises(Forbidden):
        decisions.undo(robot, ACTORS["september"], decided.id)
    assert decisions.undo(robot, manager, decided.id).undone_by == manager.name
