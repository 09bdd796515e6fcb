"""An upload and a mail end in the same operations, for stations and for listeners."""

import re

import pytest

from robot.basics import limits
from robot.basics.file import File
from robot.contests.intake import submitting as stations
from robot.contests.listeners import submitting as listeners
from robot.core.arrival import of_upload
from robot.wording.refusal import Refused
from tests.support import sheets
from tests.support.edi import QSOS, edi
from tests.support.office import MANAGER, Office

OWNER, STRANGER = "ik2abc@example.org", "stranger@example.org"
TITLE = ["Log SWL I5-123/FI", "Locatore: JO65FR"]
HEADER = ["Data", "Ora", "Banda", "Modo", "Stazione ascoltata", "Rapporto", "Locatore", "Corrispondente"]
NEAR = ["5/9/26", "14.05", 144, "SSB", "IK2AAA", 59, "JO42LT", "IZ4BBB"]
FAR = ["5/9/26", "14.10", 144, "CW", "IW3CCC", 599, "JO40XL", "IZ4BBB"]

both_jobs = pytest.mark.parametrize(
    ("job", "first", "second"),
    [
        (stations, File("log.edi", edi()), File("log.edi", edi(QSOS[:2]))),
        (
            listeners,
            File("log.csv", sheets.csv([HEADER, NEAR, FAR], TITLE)),
            File("log.csv", sheets.csv([HEADER, NEAR], TITLE)),
        ),
    ],
    ids=["station", "listener"],
)


@pytest.fixture
def by_mail(tmp_path):
    """A second robot, which gets by mail what `office` gets by upload."""
    other = Office(tmp_path / "by-mail")
    yield other
    other.robot.close()


def upload(office, job, sender, *files):
    robot = office.robot
    with robot.db.transaction():
        arrival = of_upload(robot, "trofei", sender, files, "it")
        return job.submit(robot, arrival.actor, arrival, job.read(robot, arrival, files))


def told(mails):
    found = (mail for mail in mails if mail.to != MANAGER)
    return [(m.kind, m.to, re.sub(r"ARI-\w{16}", "", f"{m.subject}\n{m.text}")) for m in found]


@both_jobs
def test_an_upload_gives_the_entry_and_the_receipt_of_a_mail(office, by_mail, job, first, second):
    [taken] = upload(office, job, OWNER, first).taken
    mails = told(office.tick())
    assert taken.in_force
    assert [mail[:2] for mail in mails] == [("receipt", OWNER)]
    assert mails == told(by_mail.send(OWNER, files={first.name: first.data}))
    for listing in (["entries"], ["addresses", "list"]):
        assert office.json(*listing, "2026-09") == by_mail.json(*listing, "2026-09") != []


@both_jobs
def test_a_strangers_upload_is_held_like_a_mail(office, by_mail, job, first, second):
    for each in (office, by_mail):
        each.send(OWNER, files={first.name: first.data})
    [taken] = upload(office, job, STRANGER, second).taken
    mails = told(office.tick())
    assert taken.held
    assert sorted(mail[:2] for mail in mails) == [("confirm", OWNER), ("held", STRANGER)]
    assert mails == told(by_mail.send(STRANGER, files={second.name: second.data}))
    assert office.json("held", "list") == by_mail.json("held", "list")
    assert office.waiting() == ["held"]

    office.run("held", "release", 1)
    assert [mail[:2] for mail in told(office.tick())] == [("receipt", STRANGER)]
    assert [row["receipt"] for row in office.json("entries", "2026-09")] == [taken.submission.id]


@both_jobs
def test_an_upload_with_no_log_or_too_many_is_refused(office, monkeypatch, job, first, second):
    with pytest.raises(Refused, match=r"log was taken from these files\.$"):
        upload(office, job, OWNER, File("note.txt", b"73"))
    monkeypatch.setattr(limits, "LOGS_PER_MAIL", 1)
    with pytest.raises(Refused, match="more than 1 logs") as refusal:
        upload(office, job, OWNER, first, second)
    assert "più di 1 log" in refusal.value.words("it")
    assert office.json("entries", "2026-09") == []
