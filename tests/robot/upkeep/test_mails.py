import re
from urllib.parse import unquote

import pytest

from robot.cli import cli
from robot.cli.app import App
from storage import inbox
from tests.support.edi import SCORE, edi
from tests.support.office import AWARDS, MANAGED, MANAGER, letter
from tests.support.podium import bounce

ENTRANT = "mario@example.org"


def receipts(office):
    return office.robot.db.value("SELECT count(*) FROM submissions")


def crash_five_times(office, message):
    number = office.store(message)
    inbox.set_attempts(office.robot.db, number, 5)
    office.tick()
    assert office.waiting() == ["set-aside"]
    return number


def test_a_replayed_log_counts_from_when_it_first_arrived(office):
    office.at("2026-09-14T23:59:00Z")
    number = crash_five_times(office, letter(ENTRANT, files={"a.edi": edi()}))
    office.at("2026-09-16T08:00:00Z").run("inbox", "replay", number)
    assert "receipt" in [mail.kind for mail in office.tick()]
    (entry,) = office.json("entries", "2026-09")
    assert (entry["status"], entry["score"], entry["received"]) == ("accepted", SCORE, "2026-09-14T23:59:00Z")
    assert "set-aside" not in office.waiting()


def test_a_mail_that_had_its_effect_is_replayed_only_on_purpose(office):
    office.send(ENTRANT, files={"a.edi": edi()})
    assert "--again" in office.run("inbox", "replay", 1, status=1)
    office.tick()
    assert receipts(office) == 1
    office.run("inbox", "replay", 1, "--again")
    assert "already waits" in office.run("inbox", "replay", 1, status=1)
    office.tick()
    assert receipts(office) == 2


def test_replaying_a_repeat_submits_nothing(office):
    message = letter(ENTRANT, files={"a.edi": edi()})
    office.deliver(message)
    office.deliver(message)
    office.run("inbox", "replay", 2)
    office.tick()
    assert receipts(office) == 1


def test_a_mail_to_postmaster_can_be_given_to_a_desk(office):
    office.deliver(letter(ENTRANT, to="postmaster@example.org", files={"a.edi": edi()}))
    office.run("inbox", "replay", 1, "--desk", "trofei")
    assert [mail.kind for mail in office.tick() if mail.to == ENTRANT] == ["receipt"]


def test_a_resent_error_report_can_be_answered(office):
    (report,) = office.send(ENTRANT, files={"a.edi": edi(SPowe="100W")})
    bounce(office, report)
    assert office.waiting() == ["bounced"]
    office.run("outbox", "resend", 1, "--to", "IK2ABC@example.org")
    (copy,) = [mail for mail in office.tick() if mail.kind == "error-report"]
    old, new = (re.search("ARI-[0-9A-Z]{16}", mail.subject)[0] for mail in (report, copy))
    assert old != new
    assert (copy.to, copy.message["Message-ID"]) == ("ik2abc@example.org", f"<{new}@example.org>")
    assert (copy.text, copy.html) == (report.text.replace(old, new), report.html.replace(old, new))
    for header in ("In-Reply-To", "References", "Auto-Submitted", "Content-Language"):
        assert copy.message[header] == report.message[header].replace(old, new)
    assert office.waiting() == []
    assert office.reply(copy, "OK")[0].kind == "receipt"


def test_the_link_in_a_resent_mail_names_the_copy(office):
    office.send(ENTRANT, files={"a.edi": edi()})
    (asked,) = office.send(MANAGER, subject="inbox replay 1", body="")
    office.run("outbox", "resend", office.json("outbox", "list")[-1]["id"])
    (copy,) = office.tick()
    link = unquote(re.search('"(mailto:[^"]*ARI-[^"]*)"', copy.html)[1])
    assert copy.subject != asked.subject
    assert re.search("ARI-[0-9A-Z]{16}", copy.subject)[0] in link


def test_a_resent_mail_keeps_its_files(office):
    forward = next(mail for mail in office.send(ENTRANT, body="Una domanda") if mail.to == MANAGER)
    (row,) = [row for row in office.json("outbox", "list") if row["kind"] == "forward"]
    office.run("outbox", "resend", row["id"])
    (copy,) = office.tick()
    assert copy.files == forward.files != {}
    assert copy.message["Reply-To"] == ENTRANT


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["outbox", "resend", 1, "--to", "ADDRESS"], "no mail address"),
        (["outbox", "resend", 1, "--to", "a@example.org\nBcc: b@example.org"], "no mail address"),
        (["outbox", "resend", 1, "--to", AWARDS], "robot's own address"),
        (["outbox", "show", 99], "outbox list"),
        (["inbox", "replay", 99], "inbox list"),
        (["find", " "], "Give an address"),
    ],
)
def test_mistakes_are_explained(office, arguments, advice):
    office.send(ENTRANT, files={"a.edi": edi()})
    assert advice in office.run(*arguments, status=1)
    assert office.tick() == []


def test_a_queued_mail_is_not_doubled(office):
    office.send(ENTRANT, files={"a.edi": edi()})
    (copy,) = office.json("outbox", "resend", 1)
    assert "still in the queue" in office.run("outbox", "resend", copy["id"], status=1)


def test_show_prints_no_control_characters_and_saves_inside_the_folder(office, tmp_path):
    message = letter(
        ENTRANT, subject="a\x1b[2Jb", body="Ciao\x1b]0;x\x07\x9b\u202e\r!", files={"../../a.edi": edi()}
    )
    office.deliver(message)
    folder = tmp_path / "deep" / "saved"
    shown = office.run("inbox", "show", 1, "--save", folder)
    assert "| Ciao" in shown
    assert "receipt to mario@example.org: sent 2026-09-07 10:00:00" in shown
    for text in (shown, office.run("inbox", "list"), office.run("find", ENTRANT)):
        assert text.replace("\n", "").isprintable()
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == {
        "mail-1.eml": message.as_bytes(),
        "mail-1-1-a.edi": edi(),
    }


def test_a_command_by_mail_cannot_write_files(office, tmp_path):
    office.send(ENTRANT, files={"a.edi": edi()})
    app = App(home=office.home, lent=office.robot, transcript=[])
    with pytest.raises(Exception, match="not by mail"):
        cli.main(["inbox", "show", "1", "--save", str(tmp_path / "x")], obj=app, standalone_mode=False)
    assert not (tmp_path / "x").exists()


def test_outbox_show_gives_the_text_as_sent(office, tmp_path):
    (receipt,) = office.send(ENTRANT, files={"a.edi": edi()})
    (row,) = office.json("outbox", "show", 1, "--save", tmp_path)
    assert (row["text"], row["state"], row["cause"]) == (receipt.text, "sent", 1)
    assert (tmp_path / "outgoing-1.eml").read_bytes().replace(b"\r\n", b"\n") == receipt.raw


def test_lists_are_filtered_and_show_the_latest(office):
    for number in range(3):
        office.wait(minutes=1).send(
            f"om{number}@example.org", to=AWARDS if number == 1 else letter("a")["To"]
        )
    office.wait(minutes=1).store(letter("new@example.org", subject="Non aperta"))
    assert [row["id"] for row in office.json("inbox", "list", "--limit", 2)] == [3, 4]
    assert [row["id"] for row in office.json("inbox", "list", "--desk", "awards")] == [2]
    (waiting,) = office.json("inbox", "list", "--state", "new")
    assert (waiting["sender"], waiting["subject"]) == ("new@example.org", "Non aperta")
    assert office.json("outbox", "list", "--state", "failed") == []


@pytest.mark.parametrize("text", ["MARIO@example.org", "ik2abc/4", "città"])
def test_find_tells_arrival_outcome_and_answers(office, text):
    office.send(
        "other@example.org", files={"a.edi": edi(PCall="IK2ZZZ", RCall="IK2ZZZ", RHBBS="z@example.org")}
    )
    (receipt,) = office.wait(hours=1).send(ENTRANT, subject="Log dalla CITTÀ", files={"a.edi": edi()})
    bounce(office, receipt)
    (row,) = [row for row in office.json("find", text) if row["direction"] == "in"]
    assert (row["arrived"], row["outcome"]) == ("2026-09-07T11:00:00Z", "IK2ABC 2m accepted (receipt 2)")
    assert [(answer["kind"], answer["state"]) for answer in row["answers"]] == [("receipt", "bounced")]
    assert "no such user" in office.run("find", text)


def test_a_call_finds_mail_that_has_not_been_opened(office):
    office.send(ENTRANT, files={"a.edi": edi()})
    office.store(letter(ENTRANT, subject="di nuovo"))
    assert [row["state"] for row in office.json("find", "IK2ABC")] == ["handled", "new"]
    assert "waits in the queue" in office.run("find", "di", "nuovo")


def test_when_nothing_is_found_it_says_where_else_to_look(office):
    office.configure('[[imap]]\nhost = "127.0.0.1"\nuser = "robot"\npassword = "x"\n')
    assert "has never been read" in office.run("find", "100%", status=1)
    assert office.json("find", "100%", status=1) == []


def test_raw_mail_is_kept_for_ever_by_default(office):
    office.send(ENTRANT, files={"a.edi": edi()})
    office.wait(days=4000).tick()
    assert office.json("inbox", "show", 1)[0]["text"]


def test_retention_deletes_raw_mail_but_no_log_and_nothing_that_waits(office):
    office.configure(MANAGED + "[mail]\nretention_days = 30\n")
    office.send(ENTRANT, body="Ecco il mio log", files={"a.edi": edi()})
    office.send("other@example.org", body="Una domanda")
    office.wait(days=30).tick()
    assert office.json("inbox", "show", 1)[0]["text"]
    office.wait(seconds=1).tick()
    assert office.json("inbox", "show", 1)[0]["text"] is None
    assert office.json("outbox", "show", 1)[0]["text"] is None
    assert not list(office.home.glob("sent/*/*.00000001_*"))
    assert "Una domanda" in office.run("inbox", "show", 2)
    assert "accepted (receipt 1)" in office.run("find", ENTRANT)
    assert office.json("entries", "2026-09")[0]["score"] == SCORE
    assert "no longer kept" in office.run("inbox", "replay", 1, "--again", status=1)
    assert "no longer kept" in office.run("outbox", "resend", 1, status=1)
