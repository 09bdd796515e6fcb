import re

import pytest

from robot.contests.intake import answers
from robot.mail import handling
from robot.rulebooks import books
from storage import inbox, submissions
from tests.support.edi import edi
from tests.support.office import MANAGED, letter

ME, OTHER = "ik2abc@example.org", "dl1abc@example.org"


def crash():
    raise KeyError("planted")


def hang():
    re.fullmatch("(a+)+b", "a" * 64)


@pytest.mark.parametrize(("fault", "reason"), [(crash, "KeyError"), (hang, "more than 2 seconds")])
def test_a_mail_that_raises_or_hangs_is_set_aside_whole_and_can_be_replayed(
    office, monkeypatch, fault, reason
):
    office.configure(MANAGED + "[mail]\nhandler_seconds = 2")
    office.send("warm@example.org", files={"a.edi": edi(PCall="IK1AAA")})
    answer = answers.answer

    def faulty(robot, letter, *rest):
        outcome = answer(robot, letter, *rest)
        return fault() if letter.sender == ME else outcome

    with monkeypatch.context() as patch:
        patch.setattr(answers, "answer", faulty)
        bad = office.store(letter(ME, files={"a.edi": edi()}))
        assert [mail.to for mail in office.send(OTHER, files={"a.edi": edi(PCall="DL1ABC")})] == [OTHER]
    assert submissions.from_sender(office.robot.db, ME) == []
    [row] = office.json("waiting")
    assert reason in row["message"]
    assert f"ari-robot inbox replay {bad}" in row["commands"]

    inbox.replay(office.robot.db, bad)
    assert [mail.kind for mail in office.at("2026-09-20T10:00:00Z").tick() if mail.to == ME] == ["receipt"]
    assert submissions.from_sender(office.robot.db, ME)[0].status == "accepted"
    assert "set-aside" not in office.waiting()


def test_a_mail_that_keeps_killing_the_process_is_set_aside(office):
    deadly = office.store(letter(ME, files={"a.edi": edi()}))
    inbox.set_attempts(office.robot.db, deadly, handling.MAX_ATTEMPTS)
    office.tick()
    assert (inbox.get(office.robot.db, deadly).state, office.waiting()) == ("set-aside", ["set-aside"])


def test_a_mended_rulebook_needs_no_restart(office):
    book = office.home / "rulebooks" / "trofei-2026.toml"
    book.parent.mkdir()
    book.write_text("year = 2026")
    assert "IARU Region 1 VHF" in office.send(ME, files={"a.edi": edi()})[0].words
    office.store(letter(ME, files={"a.edi": edi(SPowe="5")}))
    packaged = (books.PACKAGED / "trofei-2020.toml").read_text()
    book.write_text(packaged.replace("year = 2020", "year = 2026").replace("Region 1 VHF", "Settembre"))
    assert "IARU Settembre" in office.tick()[0].words
