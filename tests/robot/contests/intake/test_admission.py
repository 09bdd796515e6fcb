import pytest

from robot.cli.mailed import command_line
from robot.contests.intake import entries
from tests.support.edi import QSOS, SCORE, edi, may
from tests.support.office import MANAGED

ME, CLUB, STRANGER = "ik2abc@example.org", "club@example.org", "stranger@example.org"
SHORTER = edi(QSOS[:2], RHBBS=STRANGER)


def send(office, data, sender=ME, **parts):
    return office.send(sender, files={"log.edi": data}, **parts)


def kinds(mails):
    return sorted((mail.kind, mail.to) for mail in mails)


def scores(office, contest="2026-09"):
    return [row["score"] for row in office.json("entries", contest)]


@pytest.fixture
def confirm(office):
    """The mail that asks IK2ABC about a stranger's log."""
    send(office, edi())
    mails = send(office.wait(hours=1), SHORTER, STRANGER)
    assert kinds(mails) == [("confirm", ME), ("held", STRANGER)]
    assert (scores(office), office.waiting()) == ([SCORE], ["held"])
    assert mails[0].subject.rpartition(" ")[2].encode() not in mails[1].raw
    return mails[0]


def test_the_owner_confirms_and_the_log_keeps_its_arrival_time(office, confirm):
    answers = office.at("2026-10-20T10:00:00Z").reply(confirm, "Confermo")
    assert kinds(answers) == [("receipt", STRANGER), ("status", ME)]
    [row] = office.json("entries", "2026-09")
    assert (row["status"], row["score"], row["received"]) == ("accepted", 396 + 608, "2026-09-07T11:00:00Z")
    assert "held" not in office.waiting()


def test_the_owner_refuses(office, confirm):
    assert kinds(office.reply(confirm, "NO")) == [("status", ME), ("status", STRANGER)]
    assert "era già stato scartato" in office.reply(confirm, "OK")[0].words
    assert (scores(office), office.waiting()) == ([SCORE], [])


def test_a_confirmation_needs_the_reference_and_the_address(office, confirm):
    office.reply(confirm, "CONFERMO", sender=STRANGER)
    office.send(ME, subject="Re: Confermi? [ARI-0000000000000000]", body="CONFERMO")
    office.reply(confirm, "Non so, chi è?")
    assert scores(office) == [SCORE]


def test_the_manager_releases_changes_the_addresses_and_can_undo_both(office, confirm):
    assert [(row["station"], row["sender"]) for row in office.json("held", "list")] == [("IK2ABC", STRANGER)]
    office.run("held", "release", 1, "--why", "he phoned")
    office.run("addresses", "set", "2026-09", "ik2abc/4", STRANGER)
    assert scores(office) == [396 + 608]
    assert "already released" in office.run("held", "refuse", 1, status=1)
    office.tick()
    assert kinds(send(office, edi())) == [("confirm", STRANGER), ("held", ME)]
    first, second = office.json("decisions", "list")
    assert (first["kind"], first["who"], first["why"]) == ("release", "tester", "he phoned")
    office.run("decisions", "undo", second["id"])
    office.run("decisions", "undo", first["id"])
    assert [row["address"] for row in office.json("addresses", "list", "2026-09")] == [ME]
    assert (scores(office), len(office.json("held", "list"))) == ([SCORE], 2)


def test_a_held_log_cannot_be_dismissed(office, confirm):
    [row] = office.json("waiting")
    assert row["commands"] == ["ari-robot held release 1", "ari-robot held refuse 1"]
    assert "needs a decision" in office.run("waiting", "done", row["id"], status=1)


def test_the_first_logs_rhbbs_is_on_file_and_hears_of_a_replacement(office):
    assert kinds(send(office, edi(), CLUB)) == [("receipt", CLUB)]
    assert kinds(send(office, edi(QSOS[:2]), ME)) == [("receipt", ME), ("replacement", CLUB)]


def test_a_later_logs_rhbbs_proves_nothing(office):
    send(office, edi())
    send(office, SHORTER)
    assert ("held", STRANGER) in kinds(send(office, SHORTER, STRANGER))


@pytest.mark.parametrize("first", [edi(), edi(SPowe="")], ids=["accepted", "rejected"])
@pytest.mark.parametrize("second", [{"PSect": "CHECK"}, {"SPowe": "x"}, {"PCall": "IK2ABC/4"}])
@pytest.mark.parametrize("when", ["2026-09-08T10:00:00Z", "2026-09-20T10:00:00Z"])
def test_no_kind_of_log_from_a_stranger_takes_over(office, first, second, when):
    send(office, first)
    send(office.at(when), edi(QSOS[:1], **second), STRANGER)
    assert [row["receipt"] for row in office.json("entries", "2026-09")] == [1]


def test_amending_the_call_passes_the_same_guard(office):
    send(office, edi())
    [receipt] = send(office, edi(QSOS[:2], PCall="IK2ZZZ", RHBBS=STRANGER), STRANGER)
    assert kinds(office.reply(receipt, "PCall=IK2ABC")) == [("confirm", ME), ("held", STRANGER)]
    assert scores(office) == [SCORE, 396 + 608]


def test_a_team_mate_may_send_another_band_but_not_move_it_onto_the_first(office):
    send(office.at("2026-05-04T10:00:00Z"), may())
    mails = send(office, may(QSOS[:2], PBand="432", PSect="03"), STRANGER)
    assert kinds(mails) == [("receipt", STRANGER), ("replacement", ME)]
    assert ("held", STRANGER) in kinds(office.reply(mails[0], "PBand=144\nPSect=01"))
    office.reply(mails[1], "ANNULLA")
    assert scores(office, "2026-05") == [SCORE]
    assert [row["address"] for row in office.json("addresses", "list", "2026-05")] == [ME]


def test_a_forged_replacement_is_undone_by_reply(office):
    send(office, edi())
    [receipt] = send(office, edi(QSOS[:1]))
    assert receipt.text.startswith("** Attenzione: il nuovo log di IK2ABC 144 MHz ha solo 1 QSO")
    [done] = office.at("2026-09-16T10:00:00Z").reply(receipt, "ANNULLA")
    assert "Ora vale quello con ricevuta n. 1" in done.words
    assert scores(office) == [SCORE]
    assert [(row["kind"], row["who"]) for row in office.json("decisions", "list")] == [("withdraw", ME)]


def test_half_of_the_qsos_is_no_alarm(office):
    send(office, edi(QSOS[:2]))
    assert "Attenzione" not in send(office, edi(QSOS[:1]))[0].text


def test_a_first_log_cannot_be_undone_by_a_plain_no(office):
    office.reply(send(office, edi())[0], "no")
    assert scores(office) == [SCORE]


def test_posing_as_a_machine_does_not_hide_a_replacement(office):
    send(office, edi())
    mails = send(office, edi(QSOS[:1]), headers={"Auto-Submitted": "auto-generated"})
    assert kinds(mails) == [("replacement", ME)]


def test_a_late_log_vouches_only_from_an_address_filed_in_time(office):
    send(office.at("2026-05-04T10:00:00Z"), may())
    send(office.at("2026-05-20T10:00:00Z"), may(PBand="432", PSect="03"))
    for _ in range(2):
        send(office, may(PCall="DL1ABC", RHBBS=STRANGER), STRANGER)
    found = entries.of_contest(office.robot, office.robot.calendar.contest("2026-05"))
    assert [(entry.call, entry.submission.vouched) for entry in found] == [
        ("DL1ABC", False),
        ("IK2ABC", True),
        ("IK2ABC", True),
    ]


@pytest.mark.parametrize(("host", "held"), [("mx.example.org", True), ("other.example.org", False)])
def test_mail_that_failed_dmarc_at_the_trusted_host_is_held_and_not_answered(office, host, held):
    office.configure(MANAGED + '[mail]\ntrusted_auth_host = "mx.example.org"\n')
    failed = {"Authentication-Results": f"{host}; dmarc=fail header.from=example.org"}
    mails = send(office, edi(), headers=failed) + office.send(ME, body="STATO?!", headers=failed)
    assert (mails == []) == held
    assert office.json("entries", "2026-09")[0]["status"] == ("held" if held else "accepted")
    if held:
        assert office.waiting() == ["held", "distrusted-mail"]
        assert kinds(send(office, edi(), CLUB)) == [("receipt", CLUB)]


def test_who_sent_a_band_first_cannot_take_it_back_from_the_station(office):
    send(office.at("2026-05-04T10:00:00Z"), may())
    theirs = may(QSOS[:2], PBand="432", PSect="03")
    send(office, theirs, STRANGER)
    assert kinds(send(office, may(PBand="432", PSect="03"))) == [("receipt", ME)]
    assert ("held", STRANGER) in kinds(send(office, theirs, STRANGER))
    assert scores(office, "2026-05") == [SCORE, SCORE]


def test_whoever_holds_a_receipt_hears_that_it_was_undone(office):
    send(office, edi(), CLUB)
    _, notice = send(office, edi(QSOS[:2]), ME)
    told, done = office.reply(notice, "ANNULLA")
    assert (told.to, done.to) == (ME, CLUB)
    assert f"{CLUB} ha chiesto di annullare" in told.words
    assert kinds(office.reply(notice, "ANNULLA")) == [("status", CLUB)]


def test_a_held_log_with_errors_can_be_mended_while_it_waits(office):
    send(office, edi(SPowe=""))
    confirm, held = send(office, edi(SPowe="100W"), STRANGER)
    assert "scrivendo solo OK" in held.words
    assert kinds(office.reply(held, "OK")) == [("held", STRANGER)]
    office.reply(confirm, "Sì, è mio")
    assert [row["status"] for row in office.json("entries", "2026-09")] == ["accepted"]


def test_a_control_log_after_an_accepted_one_is_told_that_it_changes_nothing(office):
    send(office, edi())
    [receipt] = send(office, edi([line.replace(";59;", ";;") for line in QSOS]))
    assert "non cambia nulla" in receipt.words
    assert "classifica" not in receipt.words


def test_using_up_the_owners_answers_does_not_hide_a_replacement(office):
    office.configure(MANAGED + "[mail]\nanswers_per_day = 2")
    send(office, edi())
    office.send(ME, body="Any forged mail")
    assert send(office, edi(QSOS[:1])) == []
    [told] = [mail for mail in office.at("2026-09-08T00:00:00Z").tick() if mail.to == ME]
    assert told.kind == "replacement"
    office.reply(told, "ANNULLA")
    assert scores(office) == [SCORE]


def test_by_mail_a_manager_sees_only_their_own_desks_holds(office, confirm):
    robot = office.robot
    shown = {
        desk: command_line.run(robot, desk, robot.settings.managers_of(desk)[0], ["held", "list"])
        for desk in ("trofei", "awards")
    }
    assert (STRANGER in shown["trofei"], shown["awards"]) == (True, "No log is held.")
