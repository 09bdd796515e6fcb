"""Turns the text of a settings file or a rulebook into checked values, or an error that names the key."""

import re
import tomllib
from typing import Annotated, TypeVar

import msgspec

T = TypeVar("T")

Positive = Annotated[int, msgspec.Meta(gt=0)]
Count = Annotated[int, msgspec.Meta(ge=0)]
Share = Annotated[float, msgspec.Meta(ge=0, le=1)]

_TYPE_NAMES = {
    "int": "a whole number",
    "float": "a number",
    "str": "text in quotes",
    "bool": "true or false",
    "array": "a list in [ ]",
    "object": "a table",
    "date": "a date such as 2027-03-01",
    "time": "a time such as 14:00:00",
}


class ConfigError(Exception):
    """A mistake in a file that a manager edits. The message names the file and the key."""


class Table(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """A TOML table. A subclass checks itself in `__post_init__`, raising a ValueError that names the key."""


def parse(text: str, shape: type[T], source: str) -> T:
    try:
        return msgspec.convert(tomllib.loads(text), shape)
    except tomllib.TOMLDecodeError as error:
        hint = '. Text goes in quotes, as in host = "localhost".' if "Invalid value" in str(error) else ""
        raise ConfigError(f"{source} is not valid TOML: {error}{hint}") from None
    except msgspec.ValidationError as error:
        raise ConfigError(f"{source}: {_explain(str(error))}") from None


def _explain(message: str) -> str:
    what, _, where = message.partition(" - at `$")
    # People count the entries of a list from 1.
    key = re.sub(r"\[(\d+)\]", lambda m: f"[{int(m[1]) + 1}]", where.strip(".`"))
    if field := re.fullmatch(r"Object (contains unknown|missing required) field `(.*)`", what):
        name = f"{key}.{field[2]}" if key else field[2]
        return f"unknown key `{name}`" if field[1] == "contains unknown" else f"the key `{name}` is missing"
    if what == "Expected `array`, got `object`":
        return f"`{key}`: write its heading with double brackets, as [[{key}]]"
    what = re.sub(r"`(\w+)( \| null)?`", lambda m: _TYPE_NAMES.get(m[1], m[0]), what)
    return f"`{key}`: {what}" if key else what
