"""Released paths lead to today's code, and nothing of today's uses them."""

import ast
import subprocess
import sys
from importlib import import_module
from unittest import mock

import pytest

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
