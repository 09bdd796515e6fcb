import re
from pathlib import Path

import pytest

import robot.readers
from robot.wording.templates import Templates
from rules.findings import Finding

FILES = Path(robot.readers.__file__).parent.glob("*.py")
# The outings' readers are worded by ScarponRadio's own catalogue.
SOURCE = "".join(path.read_text() for path in FILES if not path.name.startswith("outing"))
CODES = sorted(set(re.findall(r'(?:Finding|\.add)\(\s*"([a-z-]+)"', SOURCE)))
VALUES = {
    **{"declared": 1200, "found": 3, "count": 150, "limit": 200_000},
    **{"key": "SPowe", "kept": "100", "field": "CALL", "value": "IK2BBB", "format": "EDI"},
}


@pytest.mark.parametrize("code", CODES)
def test_every_finding_has_its_sentence_in_both_languages(code):
    italian, english = (
        Templates().say(Finding(code, values=VALUES), language, "readers/findings")
        for language in ("it", "en")
    )
    assert italian != english
    assert italian.endswith(".") and english.endswith(".")


def test_a_sentence_shows_its_values():
    finding = Finding("too-many-qsos", values={"limit": 200_000})
    assert "più di 200.000 QSO" in Templates().say(finding, "it", "readers/findings")
    assert "too-many-qsos" in CODES
