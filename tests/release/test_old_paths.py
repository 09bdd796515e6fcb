"""Released paths lead to today's code, and nothing of today's uses them."""

import ast
import pickle
import subprocess
import sys
from importlib import import_module
from types import SimpleNamespace
from unittest import mock

import pytest

from tests.release import kept
from tests.support import sources
from tests.support.edi import edi
from tests.support.office import letter

PACKAGES = ("robot", "rules", "storage")
_FOR_A_RELEASE = ("tests.tools.pin_release", "tests.tools.fill_home")
"""They are run with a release's own code."""


def imported(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((each.name, "") for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ((node.module, each.name) for each in node.names)


def test_nothing_in_the_project_imports_an_old_path():
    tables = [import_module(f"{package}._moves") for package in PACKAGES]
    modules = tuple(f"{old}." for table in tables for old in getattr(table, "MODULES", ()))
    names = {old for table in tables for old in table.NAMES}
    old = [
        f"{user}: {module} {name}"
        for user, tree in sources.trees(*PACKAGES, "tests").items()
        if user not in (*_FOR_A_RELEASE, __name__)
        for module, name in imported(tree)
        if f"{module}.{name}.".startswith(modules) or f"{module}:{name}" in names
    ]
    assert old == []


def test_an_old_path_gives_the_very_same_class_as_a_programs_first_import():
    program = (
        "from robot.errors import Refused as a; from robot.wording.refusal import Refused as b; print(a is b)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "True\n"


def test_a_patch_made_on_an_old_path_reaches_the_code_and_is_undone():
    confirm = import_module("robot.core.confirm")
    with mock.patch("robot.desks.commands.confirm.UNANSWERED_A_DAY", 3):
        assert confirm.UNANSWERED_A_DAY == 3
    assert confirm.UNANSWERED_A_DAY == 20


def test_a_path_that_never_was_is_still_an_error():
    with pytest.raises(ModuleNotFoundError):
        import_module("robot.desks.prizes.nothing")


def test_a_program_of_the_release_settles_a_hold_and_undoes_it(office):
    from robot.desks import decisions, guard, notices

    from rules.findings import Finding

    for sender, power in (("ik2abc@example.org", "100"), ("stranger@example.org", "50")):
        office.deliver(letter(sender, files={"a.edi": edi(SPowe=power)}))

    guard.settle(office.robot, 1, release=True, who="a script", why="phoned")
    assert office.json("held", "list") == []
    [decision] = office.json("decisions", "list")
    assert (decision["who"], decision["why"]) == ("a script", "phoned")

    decisions.undo(office.robot, decision["id"], who="a script", why="")
    finding = Finding("work-failed", values={"name": "x", "reason": "y"})
    notices.ask(office.robot, "trofei", "own", "desk/notices", finding, "inbox show 1")
    assert [row["commands"][0] for row in office.json("waiting")] == [
        "ari-robot held release 1",
        "ari-robot inbox show 1",
    ]


def test_a_star_import_gives_every_released_name(release):
    missing = []
    for module, names in kept.listing(release, "python").items():
        if module.endswith("__main__") or ".migrations." in module:
            continue
        found = {}
        exec(f"from {module} import *", found)
        missing += [f"{module}:{name}" for name in names if name.isidentifier() and name not in found]
    assert missing == []


def test_a_programs_own_desk_is_added_as_it_was(office, monkeypatch):
    from robot.desks import registry
    from robot.desks.desk import Desk

    woken = []
    monkeypatch.setitem(sys.modules, "own", SimpleNamespace(DESK=Desk(None, duties=(woken.append,))))
    with mock.patch.object(registry, "MODULES", (*registry.MODULES, "own")):
        office.tick()
    assert woken[0] is office.robot
    prizes = import_module("robot.desks.prizes.desk").DESK
    assert (isinstance(prizes, Desk), "prizes choose" in prizes.manager_commands) == (True, True)


def test_a_wrapped_function_and_a_refusal_can_be_pickled(office):
    from robot.desks.decisions import undo
    from robot.errors import Refused

    with pytest.raises(Refused) as refused:
        pickle.loads(pickle.dumps(undo))(office.robot, 7, who="me", why="")
    assert pickle.loads(pickle.dumps(refused.value)).args[0].startswith("There is no decision 7")
