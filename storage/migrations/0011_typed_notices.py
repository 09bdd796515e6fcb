"""Gives each notice a subject, an urgency and typed actions, in place of its shell commands.

Like every migration it stands alone: it must go on reading what schema 10 held, whatever the code becomes.
"""

import json
import shlex
from typing import Any

import sqlite_utils

_GROUPS = "awards clock corrections held inbox log members outbox prizes sasc scarpon"
_NUMBER_FIRST = "awards corrections held inbox outbox sasc scarpon"
_LATER_NUMBERS = {"members.application": 1, "scarpon.qrb": 2}
_BLANKS = ("ADDRESS", "TEXT", "OPTION", "REASON", "CODE")
_URGENCIES = {"held": 2, "correction": 2, "reports-stuck": 2, "clock-jumped": 3, "rulebook-broken": 3}
_SUBJECTS = {
    # By the first part of the key: the topic, and which part names the thing.
    "inbound": ("inbound", 1),
    "papers": ("inbound", 1),
    "unknown-log": ("inbound", 1),
    "scarpon-late": ("inbound", 1),
    "outbound": ("outbound", 1),
    "cap": ("address", 2),
    "hold": ("hold", 1),
    "control": ("decision", 1),
    "commands": ("confirmation", 1),
    "undone": ("receipt", 1),
    "unadmitted": ("receipt", 1),
    "membership": ("member", 2),
    "correction": ("correction", 1),
    "prize": ("prize", 1),
    "application": ("application", 1),
    "activator-log": ("activator-log", 1),
    "log-overdue": ("sasc", 1),
    "sasc-request": ("sasc-request", 1),
    "scarpon-request": ("registration", 1),
    "scarpon-picture": ("picture", 1),
    "scarpon": ("outing", 3),
}


def apply(db: sqlite_utils.Database) -> None:
    db.execute("ALTER TABLE notices ADD COLUMN subject JSON NOT NULL DEFAULT '{}'")
    db.execute("ALTER TABLE notices RENAME COLUMN commands TO actions")
    db.execute("ALTER TABLE notices RENAME COLUMN waits TO urgency")
    sql = "SELECT id, key, scope, urgency, json_extract(finding, '$.code'), actions FROM notices"
    for number, key, scope, waits, code, commands in db.execute(sql).fetchall():
        if key.startswith("work:robot."):  # a duty, named by its module
            key = "work:" + key.rpartition(".")[2].lstrip("_")
        values = (
            key,
            json.dumps(subject(key, scope)),
            urgency(code, waits),
            json.dumps([*map(action, commands)]),
        )
        sql = "UPDATE OR REPLACE notices SET key = ?, subject = ?, urgency = ?, actions = ? WHERE id = ?"
        db.execute(sql, [*values, number])


def urgency(code: str, waits: bool) -> int:
    return _URGENCIES.get(code, 1) if waits else 0


def subject(key: str, scope: str) -> dict[str, Any]:
    parts = key.split(":")
    topic, index = _SUBJECTS.get(parts[0], ("", len(parts)))
    if index >= len(parts):
        return {"topic": "event", "name": scope} if scope else {"topic": "robot", "name": parts[0]}
    if topic == "outing" and not parts[index].isdecimal():
        return {"topic": "team", "name": parts[2]}
    return {"topic": topic, "name": int(parts[index]) if parts[index].isdecimal() else parts[index]}


def action(command: str) -> dict[str, Any]:
    try:
        words = shlex.split(command) or [""]
    except ValueError:
        words = command.split()
    named = 2 if words[0] in _GROUPS.split() else 1
    name, rest = ".".join(words[:named]), words[named:]
    arguments: list[Any] = []
    options: dict[str, Any] = {}
    for word in rest:
        value: Any = {"name": word} if word in _BLANKS else word
        last = next(reversed(options), None)
        is_number = len(arguments) == _LATER_NUMBERS.get(name) or (
            not arguments and words[0] in _NUMBER_FIRST.split()
        )
        if word.startswith("--"):
            options[word[2:].replace("-", "_")] = True
        elif last:
            options[last] = value
        else:
            arguments.append(int(word) if is_number and word.isdecimal() else value)
    return {"operation": name, "arguments": arguments, "options": options}
