"""What the golden files do not show: rare sentences, and the HTML part."""

import re

import pytest

from robot.wording.templates import Templates
from rules.findings import Finding


@pytest.mark.parametrize(
    ("language", "total", "start"),
    [
        ("it", 1, "L'unico QSO ha data"),
        ("it", 3, "3 QSO su 3 hanno data"),
        ("en", 1, "Its only QSO is dated"),
        ("en", 3, "3 of 3 QSOs are dated"),
    ],
)
def test_a_log_of_one_qso_is_spoken_of_in_the_singular(language, total, start):
    finding = Finding("qso-dates", values={"count": total, "total": total, "future": True, "days": ()})
    assert Templates().say(finding, language, "trofei/findings").startswith(start)


def test_a_table_that_a_command_printed_scrolls_and_other_lines_wrap():
    printed = {"outcome": "done", "output": "call    band  status    score\nIK2AAA  2m    accepted  396"}
    values = {"desk": "trofei", "lines": [("ari-robot entries 2026-09", printed)]}
    styles = re.findall(r'<pre style="([^"]*)"', Templates().render("commands/done", "en", values).html)
    assert [("pre-wrap" in style, "overflow-x:auto" in style) for style in styles] == [
        (True, False),
        (False, True),
    ]
