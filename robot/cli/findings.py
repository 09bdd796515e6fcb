"""Findings on the terminal and in JSON."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from robot.cli.app import App
from robot.readers import native
from robot.wording.templates import Templates
from rules.findings import Finding

_CATALOGUES = ("trofei/findings", "swl/findings", "desk/findings")


def rows(app: App, findings: Iterable[Finding], language: str = "en", **extra: str) -> list[dict[str, Any]]:
    templates = Templates(app.home)
    return [
        {
            "code": finding.code,
            "line": finding.line,
            "message": templates.say(finding, language, *_CATALOGUES),
            "sent": finding.sent,
            "fix": finding.fix,
            **extra,
        }
        for finding in findings
    ]


def say(app: App, problems: Iterable[dict[str, Any]]) -> None:
    for problem in problems:
        where = f"line {problem['line']}: " if problem["line"] else ""
        app.say(f"  {problem.get('severity', 'problem')}: {where}{problem['message']}")
        if problem["sent"]:
            app.say(f"      as sent:   {problem['sent'][:300]}")
        if problem["fix"]:
            app.say(f"      should be: {problem['fix']}")


def no_log(name: str, data: bytes) -> Finding:
    """Why nothing was read in a file."""
    if program := native.recognise(name, data):
        return Finding("native-file", values={"name": Path(name).name, "program": program})
    return Finding("no-log")
