import pytest
from msgspec.structs import replace

from robot.cli.mailed import command_line
from robot.core import confirm
from storage import confirmations, jobs
from storage.confirmations import Outcome
from tests.support.office import AWARDS, MANAGED, MANAGER
from tests.support.podium import FIRST, enter, follow, links, log_of, of_kind, told
from tests.support.replies import NEED_OUR_TEXT, REPLY_STYLES

STRANGER, AWARDS_MANAGER = "somebody@example.org", "awards-manager@example.org"
TWO_DESKS = f'[managers]\ntrofei = ["{MANAGER}"]\nawards = ["{AWARDS_MANAGER}"]\n'


@pytest.fixture
def held(office):
    enter(office, "IK2ABC")
    office.send(STRANGER, files=log_of("IK2ABC", SAnte="Dipolo"))
    return office


def is_held(office):
    return bool(office.json("held", "list"))


def test_the_digests_link_settles_a_held_log_once_it_is_confirmed(held):
    [digest] = held.wait(days=1).tick()
    [question] = held.deliver(follow(links(digest)["ari-robot held release 1"], MANAGER))
    assert (question.kind, question.to, is_held(held)) == ("confirm", MANAGER, True)
    assert "ari-robot held release 1" in question.text

    mails = held.reply(question, "Confermo")
    assert sorted(told(mails)) == [("receipt", STRANGER), ("status", MANAGER)]
    assert "Released the log of IK2ABC" in of_kind(mails, "status")[0].text
    assert [(row["kind"], row["who"]) for row in held.json("decisions", "list")] == [("release", MANAGER)]

    held.run("decisions", "undo", 1)
    assert "una volta sola" in held.reply(question, "Confermo")[0].words
    assert is_held(held)


def test_only_the_typed_line_of_a_reply_to_the_digest_counts(held):
    [digest] = held.wait(days=1).tick()
    [question] = held.reply(digest, "Ciao,\nari-robot held refuse 1 —why “non è\nl’autore”\n73")
    assert "release" not in question.text
    held.reply(question, "OK")
    assert [(r["kind"], r["why"]) for r in held.json("decisions", "list")] == [("refuse", "non è l'autore")]


def test_a_forged_from_line_does_nothing(held):
    forged = {"Reply-To": STRANGER}
    [question] = held.send(MANAGER, subject="held release 1", headers=forged)
    assert question.to == MANAGER
    held.send(MANAGER, subject="Re: Confermi questo comando? [ARI-0000000000000000]", body="CONFERMO")
    held.reply(question, "CONFERMO", sender=STRANGER)
    held.reply(question, "Che cos'è questo?")
    assert "confirm" not in [mail.kind for mail in held.send(STRANGER, subject="held release 1")]
    assert is_held(held)


def test_the_quoted_question_is_no_confirmation(held):
    [question] = held.send(MANAGER, body="held release 1")
    for style in sorted(NEED_OUR_TEXT)[::3]:
        held.deliver(REPLY_STYLES[style]("", question.message))
    assert is_held(held)
    held.deliver(REPLY_STYLES[style]("CONFERMO", question.message))
    assert not is_held(held)


def test_a_confirmation_expires_by_the_setting(held):
    held.configure(MANAGED + "[schedule]\nconfirm_hours = 2\n")
    [question] = held.send(MANAGER, body="Held release 1")
    assert "scaduto" in held.wait(hours=2, seconds=1).reply(question, "CONFERMO")[0].words
    assert is_held(held)


def test_one_who_is_no_longer_a_manager_cannot_confirm(held):
    [question] = held.send(MANAGER, body="held release 1")
    held.configure("")
    assert "no longer a manager" in held.reply(question, "CONFERMO")[0].text
    assert is_held(held)


def test_what_may_not_be_given_by_mail_is_refused_before_any_question(held, tmp_path):
    refusals = {
        "ari-robot serve": "cannot be given by mail",
        "ari-robot nonsense": "No such command",
        "ari-robot": "cannot be given by mail",
        "ari-robot awards approve 1": "at this address",
        "held release": "Missing argument",
        "held release 1; echo": "not a valid integer",
        f"held release 1 --home={tmp_path}": "--home cannot",
        f"ari-robot --home {tmp_path} held release 1": "--home cannot",
        f"inbox show 1 --save {tmp_path}": "A file cannot",
        "prizes export 2026-09": "cannot be given by mail",
        "outbox resend 1 --to ADDRESS": "in place of ADDRESS",
        "held refuse 1 --why REASON": "in place of REASON",
        'held release 1 --why "aperto': "not closed",
        "held release 1\nheld explode 2": "No such command",
        "held list\n" * 31: "30 commands at most",
    }
    for line, reason in refusals.items():
        [answer] = held.send(MANAGER, body=line)
        assert (answer.kind, reason in answer.words) == ("help", True), answer.text


def test_a_manager_of_one_desk_cannot_touch_anothers(held):
    held.configure(TWO_DESKS)
    held.run("addresses", "set", "2026-09", "IK2ABC", FIRST)
    [notice] = held.json("waiting")
    lines = ["held release 1", "decisions undo 1", f"waiting done {notice['id']}", "inbox show 1"]
    lines += ["inbox replay 1", "outbox resend 1", f"addresses set 2026-09 IK2ABC {STRANGER}"]
    for line in lines:
        [answer] = held.send(AWARDS_MANAGER, to=AWARDS, body=line)
        assert "another desk" in answer.words, line
    assert "confirm" not in [mail.kind for mail in held.send(AWARDS_MANAGER, body="held release 1")]
    assert told(held.send(AWARDS_MANAGER, to=AWARDS, body="awards list")) == [("confirm", AWARDS_MANAGER)]


def test_commands_run_in_order_until_one_fails(held):
    held.configure(MANAGED + 'language = "en"\n')
    [question] = held.send(MANAGER, body="entries 2026-09\nheld release 7\nheld release 1")
    [report] = held.reply(question, "CONFIRM")
    assert report.subject.startswith("Failed")
    assert "IK2ABC  144 MHz" in report.text
    assert "There is no held log 7" in report.text
    assert "Not run" in report.text
    assert is_held(held)


def test_a_command_in_which_the_robot_died_is_not_run_again(held):
    held.send(MANAGER, body="held release 1")
    db = held.robot.db
    [item] = confirmations.get(db, 1).items
    confirmations.set_items(db, 1, [replace(item, outcome=Outcome.STARTED)])
    jobs.queue(db, "commands.run", "1", held.clock.now())
    [report] = held.tick()
    assert "si è fermato" in report.text
    assert is_held(held)


def test_forged_commands_cannot_flood_a_manager(office):
    mails = [office.send(MANAGER, body=f"held release {n + 1}") for n in range(confirm.UNANSWERED_A_DAY + 1)]
    assert sum(map(len, mails)) == confirm.UNANSWERED_A_DAY


def test_the_other_managers_hear_of_it(held):
    held.configure(f'[managers]\ntrofei = ["{MANAGER}", "second@example.org"]\n')
    [question] = held.send(MANAGER, body="held refuse 1")
    held.at("2026-09-08T01:00:00Z").reply(question, "OK")
    digest = held.at("2026-09-08T05:00:00Z").tick()[-1]
    assert f"{MANAGER} ha eseguito per posta: ari-robot held refuse 1" in digest.words


def test_every_command_that_a_desk_offers_exists(office):
    for desk in ("trofei", "awards", "scarpon"):
        for name in command_line.allowed(desk):
            office.run(*name.split(), "--help")
    assert "held release" in office.send(MANAGER, subject="AIUTO")[0].words


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("ARI-Robot Held release 1", ["held", "release", "1"]),
        ("x l'errore dell'altro $HOME *", ["x", "l'errore", "dell'altro", "$HOME", "*"]),
        ('x \'due parole\' «tre» --why="a b" ""', ["x", "due parole", "tre", "--why=a b", ""]),
        ("x 'l'altro log'", ["x", "l'altro log"]),
    ],
)
def test_a_line_is_split_without_a_shell(line, words):
    assert command_line.split(line) == words


@pytest.mark.parametrize("place", ["body", "subject"])
@pytest.mark.parametrize("line", ["ari-robot log control 2026-09 IK2ABC", "log control 2026-09 IK2ABC"])
def test_log_control_from_a_manager_is_not_the_public_verb(office, line, place):
    enter(office, "IK2ABC")
    [question] = office.send(MANAGER, **{"subject": "", "body": "", place: line})
    assert "ari-robot log control 2026-09 IK2ABC" in question.text
    office.reply(question, "CONFERMO")
    assert [(row["kind"], row["who"]) for row in office.json("decisions", "list")] == [("control", MANAGER)]


@pytest.mark.parametrize(
    ("sender", "line"), [(MANAGER, "Log control"), (FIRST, "log control 2026-09 IK2ABC")]
)
def test_control_is_still_the_public_verb_for_ones_own_log(office, sender, line):
    office.send(sender, files=log_of("IK2ABC"))
    [question] = office.send(sender, subject="", body=line)
    assert (question.kind, "ari-robot log" in question.text) == ("confirm", False)
    office.reply(question, "CONFERMO")
    assert [row["status"] for row in office.json("entries", "2026-09")] == ["control"]


def test_resending_what_failed_touches_only_the_managers_own_desk(office):
    office.configure(TWO_DESKS)
    office.send(STRANGER, subject="HELP", body="")
    office.send(STRANGER, to=AWARDS, subject="HELP", body="")
    office.robot.db.execute("UPDATE outbox SET state = 'failed'")
    command_line.run(office.robot, "awards", AWARDS_MANAGER, ["outbox", "resend", "--failed"])
    states = {row["desk"]: row["state"] for row in office.json("outbox", "list")}
    assert states == {"trofei": "failed", "awards": "queued"}
