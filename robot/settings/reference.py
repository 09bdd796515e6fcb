"""Describes every setting from its declaration, for the commented robot.toml and for the manual."""

import ast
import inspect
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, time
from itertools import pairwise
from typing import Any, get_args, get_origin

import msgspec

from robot.settings import Settings
from rules.config import Table

# Shown where there is no default, or an empty one.
_EXAMPLES = {
    "managers.trofei": '["manager@example.org"]',
    "managers.awards": '["manager@example.org"]',
    "managers.scarpon": '["manager@example.org"]',
    "imap.host": '"imap.example.org"',
    "imap.port": "993",
    "imap.tls": '"implicit"',
    "imap.user": '"robot"',
    "imap.password": '"..."',
    "imap.desk": '"trofei"',
    "relay.host": '"smtp.example.org"',
    "relay.port": "587",
    "relay.tls": '"starttls"',
    "relay.per_hour": "300",
    "relay.per_day": "450",
    "desk_relay.desk": '"awards"',
    "dkim.selector": '"robot"',
    "dkim.key_file": '"dkim.pem"',
    "prizes.ceremony_date": "2027-04-10",
}
_PREAMBLE = """\
# ari-robot's settings. Every part is optional. To change a value, remove the # before its line, and
# before its table's name if that has one. Then run `ari-robot doctor`, and restart `ari-robot serve`.
"""


@dataclass(frozen=True)
class Key:
    name: str
    default: str
    """In TOML; empty if there is none."""
    example: str
    meaning: str


@dataclass(frozen=True)
class Section:
    heading: str
    """`[smtp]` or `[[imap]]`."""
    meaning: str
    needs_values: bool
    """The table cannot be there empty."""
    keys: tuple[Key, ...]


def sections() -> Iterator[Section]:
    meanings = _meanings(Settings)
    for field in msgspec.structs.fields(Settings):
        shape = next((t for t in (field.type, *get_args(field.type)) if _is_table(t)), None)
        heading = f"[[{field.name}]]" if get_origin(field.type) is tuple else f"[{field.name}]"
        keys = (
            tuple(_keys(field.name, shape))
            if shape
            else (Key('"09"', "", '["organiser@example.org"]', "Its organisers."),)
        )
        yield Section(heading, meanings[field.name], shape is not None and shape is not field.type, keys)


def commented_toml() -> str:
    lines = [_PREAMBLE]
    for section in sections():
        lines += ["", *_comment(section.meaning), ("#" if section.needs_values else "") + section.heading, ""]
        for key in section.keys:
            lines += [*_comment(key.meaning), f"#{key.name} = {key.example}", ""]
    return "\n".join(lines)


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, 100, initial_indent="# ", subsequent_indent="# ")


def _is_table(annotation: object) -> bool:
    return isinstance(annotation, type) and issubclass(annotation, Table)


def _keys(table: str, shape: type[Table]) -> Iterator[Key]:
    meanings = _meanings(shape)
    for field in msgspec.structs.fields(shape):
        default = "" if field.required or field.default is None else _toml(field.default)
        examples = (_EXAMPLES.get(f"{name}.{field.name}") for name in (table, table.removeprefix("desk_")))
        yield Key(field.name, default, next(filter(None, examples), default), meanings[field.name])


def _toml(value: Any) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_toml, value))}]"
    return value.isoformat() if isinstance(value, date | time) else msgspec.json.encode(value).decode()


def _meanings(shape: type) -> dict[str, str]:
    """Reads the docstring under each field."""
    found = {}
    for owner in filter(_is_table, reversed(shape.__mro__)):
        [declaration] = ast.parse(inspect.getsource(owner)).body
        assert isinstance(declaration, ast.ClassDef)
        for field, below in pairwise(declaration.body):
            if isinstance(field, ast.AnnAssign) and isinstance(below, ast.Expr):
                found[ast.unparse(field.target)] = " ".join(ast.literal_eval(below.value).split())
    return found
