import re
from pathlib import Path

import pytest

import robot.inbound
from robot.wording.templates import LANGUAGES, Templates
from rules.findings import Finding

SOURCE = "".join(path.read_text() for path in Path(robot.inbound.__file__).parent.glob("*.py"))
LIMITS = sorted(set(re.findall(r'"(limit-[a-z-]+)"', SOURCE)))
FOUND = {
    "archive-unsupported": {"name": "log.rar", "kind": "RAR"},
    "archive-encrypted": {"name": "log.zip"},
    "file-damaged": {"name": "log.zip"},
    "mail-encrypted": {"method": "PGP"},
    "outlook-message": {"name": "Log.msg"},
    "cloud-link": {"service": "Dropbox"},
} | {code: {"limit": 25} for code in LIMITS}


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("code", FOUND)
def test_each_sentence_names_what_was_found_and_asks_for_the_log(code, language):
    sentence = Templates().say(Finding(code, values=FOUND[code]), language)
    assert all(str(value) in sentence for value in FOUND[code].values())
    assert "log" in sentence.partition(": ")[2]


def test_a_file_without_a_name():
    sentence = Templates().say(Finding("file-damaged", values={"name": ""}), "it")
    assert sentence.startswith("L'allegato è arrivato danneggiato")
