"""Findings on the terminal and in JSON."""

from collections.abc import Iterable
from typing import Any

from robot.cli.app import App
from robot.wording.phrase import Catalogue
from robot.wording.templates import Templates
from rules.findings import Finding

_CATALOGUES = ("trofei/findings", "swl/findings", "desk/findings")
_say = Catalogue("trofei/results")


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
        label = _say("problem", severity=problem.get("severity", "problem"), at=problem["line"])
        app.say(f"  {app.word(label)} {problem['message']}")
        if problem["sent"]:
            app.say(f"      {app.word(_say('as-sent')):10} {problem['sent'][:300]}")
        if problem["fix"]:
            app.say(f"      {app.word(_say('should-be')):10} {problem['fix']}")
