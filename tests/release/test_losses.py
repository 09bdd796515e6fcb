"""The checks against a release can fail, and let additions through."""

import sys
from types import ModuleType
from typing import Annotated, Literal

import click
import msgspec
import pytest
from jinja2 import DictLoader, Environment

from tests.release import kept, losses, surface


def as_kept(listing):
    return surface.read(surface.write(listing))


def commands(*parameters, name="void"):
    return surface.describe_commands(click.Group("ari-robot", [click.Command(name, params=list(parameters))]))


LINE, WHY = click.Argument(["line"], type=int), click.Option(["--why", "-w"], default="")
MODE = click.Option(["--mode"], type=click.Choice(["cw", "ssb"]))


@pytest.mark.parametrize(
    ("today", "lost"),
    [
        (commands(LINE, WHY, MODE, click.Option(["--new"])), []),
        (commands(click.Argument(["line"], required=False, nargs=-1), WHY, click.Option(["--mode"])), []),
        (commands(LINE, WHY, MODE, name="annul"), ["gone"]),
        (commands(LINE, WHY), ["--mode is gone"]),
        (commands(LINE, click.Option(["--why"], default=""), MODE), ["-w is gone"]),
        (commands(LINE, WHY, MODE, click.Argument(["call"])), ["argument 2 is new and required"]),
        (
            commands(click.Argument(["line"], type=click.IntRange(5)), WHY, MODE),
            ["argument 1 had min None, and now has 5"],
        ),
        (
            commands(LINE, WHY, click.Option(["--mode"], type=click.Choice(["cw"]), default="cw")),
            [
                "--mode had choices ['cw', 'ssb'], and now has ['cw']",
                "--mode had default None, and now has 'cw'",
            ],
        ),
    ],
)
def test_changes_to_a_command(today, lost):
    found = losses.in_listing(as_kept(commands(LINE, WHY, MODE)), today)
    assert list(found) == [f"ari-robot void: {each}" for each in lost]


def test_changes_to_settings():
    def settings(*fields):
        return surface.describe_settings(
            msgspec.defstruct("All", [("smtp", msgspec.defstruct("Smtp", fields))])
        )

    old = settings(("port", int, 25), ("tls", Literal["on", "off"], "on"), ("host", str, ""))
    port = Annotated[int, msgspec.Meta(le=99)]
    new = settings(("port", port, 26), ("tls", Literal["on", "off", "try"], "on"), ("more", int, 1))
    assert list(losses.in_listing(as_kept(old), new)) == [
        "robot.toml smtp: port had default 25, and now has 26",
        "robot.toml smtp: port had max None, and now has 99",
        "robot.toml smtp: host is gone",
    ]


@pytest.mark.parametrize(
    ("old", "new", "fits"),
    [
        ("(a, b=...)", "(a, b=..., c=..., *, d=...)", True),
        ("(a, *, b)", "(a, b=...)", True),
        ("(a, /)", "(renamed)", True),
        ("(a, b)", "(*args, **named)", True),
        ("(a, *rest, b=...)", "(a, *others, b=..., c=...)", True),
        ("(a, b)", "(b, a)", False),
        ("(a, b)", "(a, renamed)", False),
        ("(a, b=...)", "(a, b)", False),
        ("(a, b=...)", "(a)", False),
        ("(a, b=...)", "(a, c=..., b=...)", False),
        ("(a, b)", "(a, *, b)", False),
        ("(a)", "(a, /)", False),
        ("(a)", "(a, *, actor)", False),
        ("(a, *rest)", "(a, b=..., *rest)", False),
        ("(a, **named)", "(a)", False),
        ("(a)", "", False),
    ],
)
def test_whether_old_calls_still_bind(old, new, fits):
    assert losses.takes_every_call(old, new) is fits


def test_changes_to_python_names(monkeypatch):
    class Moved:
        def __init__(self, home):
            self.home = home

        def close(self, how): ...

    module = ModuleType("old_path")
    module.Robot = Moved
    monkeypatch.setitem(sys.modules, "old_path", module)
    pinned = (
        "old_path\n  Robot  (home)\n  Robot.home\n  Robot.db\n  Robot.close  ()\n  LIMIT\nrobot.nowhere\n"
    )
    assert list(losses.in_python(surface.read(pinned))) == [
        "old_path: Robot.db is gone",
        "old_path: Robot.close took (), and now takes (how)",
        "old_path: LIMIT is gone",
        "robot.nowhere: gone",
    ]


def test_changes_to_templates():
    def templates(**sources):
        return Environment(loader=DictLoader({f"{name}.j2": text for name, text in sources.items()}))

    old = templates(words="{% macro held(call) %}{% endmacro %}{% macro late() %}{% endmacro %}", mail="")
    new = templates(words="{% macro held(station) %}{% endmacro %}")
    assert list(losses.in_templates(as_kept(surface.describe_templates(old)), new)) == [
        "mail.j2: gone",
        "words.j2: held took (call), and now takes (station)",
        "words.j2: late is gone",
    ]


def test_a_nested_json_key_that_is_gone():
    def keys(rows):
        return {"read": dict.fromkeys(sorted(surface.keys_of(rows)), "")}

    old, new = (
        [{"call": "", "qsos": [{"line": 1, "band": ""}]}],
        [{"call": "", "qsos": [{"line": 1}], "new": 1}],
    )
    assert list(losses.in_listing(as_kept(keys(old)), keys(new))) == ["read: qsos[].band is gone"]


def test_changes_to_what_was_printed():
    old = [{"id": 1, "code": "held", "commands": ["held release 1"]}]
    assert list(losses.in_output(old, [old[0] | {"urgency": "high"}], "waiting")) == []
    assert list(losses.in_output(old, [], "waiting")) == ["waiting had the ids [1], and now has []"]
    assert list(losses.in_output(old, [{"id": 1, "commands": ["held release 2"]}], "waiting")) == [
        "waiting[0].code is gone",
        "waiting[0].commands[0] was 'held release 1', and is now 'held release 2'",
    ]


def test_a_command_that_cannot_be_mailed_is_singled_out(office):
    assert kept.may_mail(office, "trofei", ["held list", "awards list"]) == ["held list"]


def test_all_losses_are_reported_together():
    with pytest.raises(AssertionError, match=r"\(2\):\s+one\s+two"):
        losses.expect_none(iter(["one", "two"]))
