import difflib
import re

import pytest

from robot.wording.templates import LANGUAGES, PACKAGED
from tests.mails import golden

NEVER_SENT = ("digest/part",)
"""Rendered only to tell whether a desk's part of the digest has changed."""


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("desk", golden.DESKS)
def test_the_mails_are_as_in_their_golden_files(tmp_path, desk, language):
    stored, sent = golden.stored(desk, language), golden.played(desk, language, tmp_path / "home")
    changes = "".join(
        line
        for name in sorted(stored.keys() | sent.keys())
        for line in difflib.unified_diff(
            stored.get(name, "").splitlines(True), sent.get(name, "").splitlines(True), name, "sent now"
        )
    )
    if changes:
        pytest.fail(f"If this is meant, run `make mails`.\n{changes}", pytrace=False)


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_mail_has_a_golden_file(language):
    mails = {
        path.relative_to(PACKAGED).as_posix()
        for path in PACKAGED.rglob(f"*.{language}.j2")
        if re.search(r"(?m)^Subject:", path.read_text("utf-8"))
    }
    covered = {
        text.partition("\n")[0].removeprefix("Template: ")
        for desk in golden.DESKS
        for text in golden.stored(desk, language).values()
    }
    assert covered == mails - {f"{name}.{language}.j2" for name in NEVER_SENT}
