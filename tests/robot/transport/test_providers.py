"""Sending through relays that behave like those of real providers."""

from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta

import pytest

from robot.core import post
from robot.mail import handling
from robot.transport import delivery
from robot.transport.refusals import Blame, blame
from tests.support import outings, providers, publication
from tests.support.arrivals import under
from tests.support.edi import edi
from tests.support.office import AWARDS, MANAGED, MANAGER, SCARPON, TROFEI, letter
from tests.support.relay import Relay

ENTRANT = "ik2abc@example.org"
CALLS = [f"IK2A{letter}A" for letter in "ABCDEFGH"]
QUOTAS = [providers.GMAIL, providers.MICROSOFT_365, providers.ARUBA, providers.TACITURN]


@contextmanager
def through(office, provider=providers.PLAIN, **keys):
    with Relay(provider=provider, clock=office.clock) as relay:
        office.configure(MANAGED + relay.settings(**keys))
        yield relay


def queue(office, count=1, kind="check-report", desk="trofei", to="dx{}@example.org", **more):
    draft = post.Draft(kind, "service/trial", "en", {"sender": ""}, **more)
    with office.robot.db.transaction():
        for _ in range(count):
            number = office.robot.db.value("SELECT count(*) FROM outbox")
            post.send(office.robot, desk, to.format(number), f"k{number}", draft)


def send(office):
    return delivery.send_due(office.robot)


def states(office):
    return dict(office.robot.db.execute("SELECT state, count(*) FROM outbox GROUP BY state").fetchall())


def taken(relay, kind):
    return [each.mail for each in relay.taken if each.mail.kind == kind]


def outbox_gauge(office, status):
    return next(row for row in office.json("status", status=status) if row["name"] == "outbox")


@pytest.mark.parametrize(
    ("reply", "blamed"),
    [
        ("550 5.4.5 Daily user sending limit exceeded.", Blame.ACCOUNT),
        ("454 Throttling failure: Maximum sending rate exceeded.", Blame.ACCOUNT),
        ("451 4.7.1 Ratelimit: too many messages", Blame.ACCOUNT),
        ("554 5.7.1 <dx@example.org>: Relay access denied", Blame.ACCOUNT),
        ("550 5.7.60 SMTP; Client does not have permissions to send as this sender", Blame.SENDER),
        ("553 5.7.1 <a@example.org>: Sender address rejected: not owned by user robot", Blame.SENDER),
        ("550 5.1.1 <quota@example.org>: Recipient address rejected", Blame.MAIL),
        ("452 4.2.2 The recipient's inbox is over quota", Blame.UNSURE),
        ("552 Mailbox is over quota", Blame.UNSURE),
        ("552 5.3.4 Message too big for system", Blame.MAIL),
        ("550 5.2.1 Daily limit of sent messages reached", Blame.UNSURE),
        ("550 No such user here", Blame.UNSURE),
        ("554 5.7.1 <policy@example.org>: rejected", Blame.UNSURE),
        ("451 4.7.1 Greylisted", Blame.UNSURE),
    ],
)
def test_whose_fault_a_refusal_is(reply, blamed):
    assert blame(reply) is blamed


@pytest.mark.parametrize("provider", QUOTAS)
def test_a_quota_pauses_the_queue_under_one_notice_and_loses_nothing(office, provider):
    with through(office, replace(provider, quota=4)) as relay:
        office.tick()
        queue(office, 40, expires=office.clock.now() + timedelta(hours=1))
        assert (send(office), office.waiting()) == (4, ["cannot-send"])
        assert relay.refused <= 3
        assert provider.over_quota[:9] in outbox_gauge(office, 2)["message"]
        numbers = {row["id"] for row in office.json("waiting")}
        assert send(office.wait(minutes=5)) == 0
        assert {row["id"] for row in office.json("waiting")} == numbers
        for _ in range(9):  # longer than `retry_days`
            assert send(office.wait(days=1)) == 4
    assert (states(office), office.waiting()) == ({"sent": 40}, [])
    assert len({each.recipient for each in relay.taken}) == 40


def test_mails_that_are_refused_alike_one_by_one_are_all_kept(office):
    with through(office, replace(providers.TACITURN, quota=0)) as relay:
        for _ in range(3):
            assert office.waiting() == []
            queue(office, kind="receipt")
            send(office.wait(minutes=30))
        assert office.waiting() == ["cannot-send"]
        relay.provider = providers.PLAIN
        assert (send(office.wait(hours=1)), office.waiting()) == (3, [])


@pytest.mark.parametrize("bad", [1, 3, 5])
def test_recipients_refused_in_unknown_words_fail_once_others_are_taken(office, bad):
    with through(office) as relay:
        relay.replies = {f"dx{n}@example.org": "550 Nope" for n in range(bad)}
        queue(office, 12)
        for hours in (0, 1, 1, 1, 26):
            send(office.wait(hours=hours))
    assert (states(office), office.waiting()) == ({"failed": bad, "sent": 12 - bad}, ["mail-refused"] * bad)


LIKE_A_RECIPIENTS = [
    ("DATA", "550 5.2.1 Daily limit of sent messages reached"),
    ("RCPT", "554 5.7.1 <{}>: Recipient address rejected: Sender is over quota, try tomorrow"),
    ("RCPT", "550 5.7.1 User account is disabled for outgoing mail"),
    ("RCPT", "550 Sender domain does not exist"),
    ("DATA", "550 5.7.1 Sending from this domain has been disabled"),
    ("RCPT", "450 4.2.1 Sending too fast, rate limited"),
    ("RCPT", "550 5.1.1 <{}>: User unknown"),
]


def refuse(relay, stage, words, count):
    recipients = [f"dx{n}@example.org" for n in range(count)]
    relay.replies = {to: words.format(to) for to in (recipients if stage == "RCPT" else [stage])}


@pytest.mark.parametrize("at_once", [True, False])
@pytest.mark.parametrize(("stage", "words"), LIKE_A_RECIPIENTS)
def test_an_accounts_refusal_that_looks_like_a_recipients_loses_nothing(office, stage, words, at_once):
    with through(office) as relay:
        refuse(relay, stage, words, 12)
        for count in [12] if at_once else [1] * 12:
            queue(office, count)
            send(office.wait(minutes=30))
        for days in (0, 3, 3):
            send(office.wait(days=days))
            assert (states(office), office.waiting()) == ({"queued": 12}, ["cannot-send"])
        assert words[:9] in outbox_gauge(office, 2)["message"]
        relay.replies.clear()
        assert (send(office.wait(hours=1)), office.waiting()) == (12, [])


@pytest.mark.parametrize(("bad", "rounds"), [(4, 1), (5, 2), (9, 6)])
def test_bad_addresses_in_a_row_do_not_stall_the_queue(office, bad, rounds):
    with through(office) as relay:
        refuse(relay, "RCPT", "550 5.1.1 <{}>: User unknown", bad)
        queue(office, 12)
        for _ in range(rounds):
            send(office.wait(hours=1))
    assert (states(office), office.waiting()) == ({"failed": bad, "sent": 12 - bad}, ["mail-refused"] * bad)


@pytest.mark.parametrize(("words", "bad", "hours"), [("550 5.1.1 User unknown", 5, 1), ("550 Nope", 3, 26)])
def test_bad_addresses_at_the_end_of_the_queue_fail_once_an_answer_is_taken(office, words, bad, hours):
    with through(office) as relay:
        refuse(relay, "RCPT", words, bad)
        queue(office, bad)
        assert (send(office), office.waiting()) == (0, ["cannot-send"])
        queue(office.wait(hours=hours), kind="receipt")
        office.robot.db.update("outbox", bad + 1, priority=0)
        assert (send(office), office.waiting()) == (1, ["mail-refused"] * bad)


def test_bad_addresses_with_mail_taken_between_are_never_taken_for_the_account(office):
    with through(office) as relay:
        relay.replies = {f"dx{n}@example.org": "550 5.1.1 User unknown" for n in range(0, 12, 2)}
        for _ in range(12):
            queue(office)
            send(office.wait(minutes=1))
    assert office.waiting() == ["mail-refused"] * 6


def test_a_lone_mail_refused_in_unknown_words_fails_when_no_quota_could_last_so_long(office):
    with through(office) as relay:
        relay.replies["DATA"] = "554 Rejected"
        queue(office)
        send(office), send(office.wait(hours=24))
        assert states(office) == {"queued": 1}
        send(office.wait(hours=2))
    assert office.waiting() == ["mail-refused"]


def test_one_mail_that_breaks_a_policy_does_not_block_the_others(office):
    with through(office) as relay:
        relay.replies["dx0@example.org"] = "550 5.7.1 Policy violation"
        queue(office, 4)
        send(office), send(office.wait(minutes=2))
        assert (states(office), office.waiting()) == ({"queued": 1, "sent": 3}, [])
        send(office.wait(days=6))
    assert office.waiting() == ["mail-given-up"]


def test_a_refused_login_loses_nothing_however_long_it_lasts(office):
    with Relay(logins=["PLAIN"]) as relay:
        office.configure(relay.settings(password="old"))
        queue(office, 2)
        send(office), send(office.wait(days=9))
        office.configure(relay.settings())
        assert send(office.wait(hours=1)) == 2


def test_a_receipt_overtakes_300_reports_even_while_they_are_leaving(office):
    with through(office, per_hour=20) as relay:
        queue(office, 300)
        queue(office, kind="digest")
        office.store(letter(ENTRANT, files={"a.edi": edi()}))
        handling.handle_next(office.robot)
        send(office)
        assert [each.mail.kind for each in relay.taken[:3]] == ["receipt", "digest", "check-report"]

        def answer_meanwhile():
            relay.on_taken = lambda: None
            other = type(office)(office.home, office.clock.now(), (office.home / "robot.toml").read_text())
            queue(other, kind="error-report")
            other.robot.close()

        relay.taken.clear()
        relay.on_taken = answer_meanwhile
        send(office.wait(hours=1))
    assert [each.mail.kind for each in relay.taken[:3]] == ["check-report", "error-report", "check-report"]


def test_the_pace_keeps_room_for_answers_and_nothing_expires(office):
    with through(office, replace(providers.GMAIL, quota=10), per_hour=5, per_day=10) as relay:
        office.tick()
        queue(office, 60, kind="reminder", expires=office.clock.now() + timedelta(days=1))
        assert [send(office.wait(hours=1)) for _ in range(3)] == [4, 4, 0]
        queue(office, 3, kind="receipt")
        assert send(office) == 2
        office.wait(hours=2).tick()
        assert "the last leaves about 2026-09-14" in outbox_gauge(office, 0)["message"]
        for _ in range(8 * 4):
            send(office.wait(hours=6))
    assert (states(office), relay.refused, office.waiting()) == ({"sent": 63}, 0, [])


def entered(office):
    for call in CALLS:
        publication.enter(office, call)
    office.tick()
    office.at(publication.FIRST_OF_OCTOBER).tick()
    office.wait(days=1)


def is_final(office):
    return bool(office.robot.db.value("SELECT count(*) FROM finals"))


def test_publish_says_how_long_the_reports_take_and_is_right(office):
    entered(office)
    with through(office, per_day=3) as relay:  # two a day for bulk mail
        said = office.run("publish", "2026-09")
        assert "8 check reports take about 3 days: the last leaves around 2026-10-05 10:00 UTC" in said
        for _ in range(3):
            send(office.wait(days=1))
    assert (len(relay.taken), f"{relay.taken[-1].when:%F %R}") == (8, "2026-10-05 10:00")


def test_results_wait_for_queued_reports_and_their_readers_can_still_object(office):
    entered(office)
    with through(office, replace(providers.GMAIL, quota=0)) as relay:
        office.run("publish", "2026-09")
        office.at("2026-10-20T10:00:00Z").tick()
        assert (is_final(office), office.waiting()) == (False, ["cannot-send", "reports-stuck"])
        assert "needs a decision" in office.run("waiting", "done", office.json("waiting")[1]["id"], status=1)
        relay.provider = providers.PLAIN
        office.wait(hours=1).tick()
        assert (is_final(office), office.waiting(), len(taken(relay, "check-report"))) == (False, [], 8)
        office.wait(days=2).reply(taken(relay, "check-report")[0], "Il QSO della riga 17 è giusto.")
    assert office.waiting() == ["correction"]


@pytest.mark.parametrize("command", ["finalise 2026-09", "outbox resend --failed"])
def test_results_wait_for_a_failed_report_until_the_manager_acts_by_mail(office, command):
    entered(office)
    with through(office) as relay:
        relay.replies["ik2ada@example.org"] = "550 5.1.1 No such user"
        office.run("publish", "2026-09")
        office.at("2026-10-20T10:00:00Z").tick()
        assert not is_final(office)
        assert f"ari-robot {command}" in taken(relay, "digest")[-1].text
        relay.replies.clear()
        office.send(MANAGER, subject=command, body="")
        office.reply(taken(relay, "confirm")[-1], "OK")
        office.tick()
        assert is_final(office) == ("finalise" in command)
        office.wait(days=6).tick()
    assert (is_final(office), "reports-stuck" in office.waiting()) == (True, False)
    assert len(taken(relay, "check-report")) == (7 if "finalise" in command else 8)


def test_prize_requests_that_wait_for_a_quota_make_no_notice_and_get_their_full_days(office):
    entered(office)
    with through(office) as relay:
        office.run("publish", "2026-09")
        relay.provider = replace(providers.GMAIL, quota=0)
        for day in (20, 21, 22):
            office.at(f"2026-10-{day}T10:00:00Z").tick()
        assert office.waiting() == ["cannot-send"]
        relay.provider = providers.PLAIN
        office.wait(days=1).tick()
    requests = taken(relay, "prize-request")
    assert (len(requests), all("7 novembre 2026" in mail.words for mail in requests)) == (8, True)


def test_resend_failed_queues_each_once(office):
    with through(office) as relay:
        relay.replies = {f"dx{n}@example.org": "550 5.1.1 No such user" for n in range(3)}
        queue(office, 3)
        send(office)
        relay.replies.clear()
        office.run("outbox", "resend", 1, "--to", "new@example.org")
        assert [row["id"] for row in office.json("outbox", "resend", "--failed")] == [2, 3]
        assert office.json("outbox", "resend", "--failed") == []
        assert (send(office), office.waiting()) == (3, [])
    for slip in ([], [1, "--failed"]):
        assert "or else --failed" in office.run("outbox", "resend", *slip, status=2)


def test_a_desk_has_its_own_relay_with_its_own_trouble(office):
    with Relay() as main, Relay(provider=replace(providers.GMAIL, quota=1), clock=office.clock) as own:
        office.configure(main.settings() + own.settings("[[desk_relay]]", desk="awards"))
        queue(office, 2, desk="awards"), queue(office, 2), queue(office, desk="scarpon")
        send(office)
    assert ([m.sender for m in main.taken], [m.sender for m in own.taken]) == (
        [TROFEI, TROFEI, SCARPON],
        [AWARDS],
    )
    [notice] = office.json("waiting")
    assert f"from {AWARDS} can leave through 127.0.0.1:{own.port}" in notice["message"]


def test_a_denied_sender_stops_only_its_desk_until_send_as_is_set(office, run):
    with through(office, providers.MICROSOFT_365) as relay:
        queue(office, 2, desk="awards", kind="receipt"), queue(office, 2)
        assert (send(office), office.waiting()) == (2, ["cannot-send"])
        assert run(office.home, "doctor")[0] == 0  # it refuses only after DATA
        status, said = run(office.home, "doctor", "--send")
        assert (status, said.count("SendAsDenied"), "set `send_as`" in said) == (1, 2, True)

        office.configure(MANAGED + relay.settings(send_as=TROFEI))
        relay.taken.clear()
        assert (send(office.wait(hours=1)), office.waiting()) == (2, [])
        assert run(office.home, "doctor", "--send")[0] == 0
    assert {(each.sender, each.mail.message["From"]) for each in relay.taken} == {
        (TROFEI, f"ARI Robot <{TROFEI}>")
    }
    assert [each.mail.message["Reply-To"] for each in relay.taken] == [
        AWARDS,
        AWARDS,
        TROFEI,
        AWARDS,
        SCARPON,
    ]
    assert [(mail.to, mail.kind) for mail in taken(relay, "trial")] == [(MANAGER, "trial")] * 3


def test_files_in_a_reply_reach_the_desk_although_from_was_rewritten(office):
    with through(office, providers.GMAIL) as relay:
        outings.register(office, "Stambecchi", "IN3AAA", email=ENTRANT)
        office.at(outings.evening(outings.DAY)).send(ENTRANT, to=SCARPON, subject="AIUTO", body="")
        [help_] = taken(relay, "help")
        assert (help_.message["From"], help_.message["Reply-To"]) == (f"ARI Robot <{TROFEI}>", SCARPON)
        # As a program that ignores Reply-To sends it.
        office.reply(help_, outings.sheet(), files={"a.adi": outings.adif(outings.EXAMPLE, call="IN3AAA")})
        assert [row["score"] for row in office.json("scarpon", "standings", 2026)][:1] == [37]
        office.at("2026-09-07T10:00:00Z").reply(help_, "Ecco il log", files={"a.edi": edi()})
    assert [row["desk"] for row in office.json("inbox", "list")] == ["scarpon", "scarpon", "trofei"]
    assert len(office.json("entries", "2026-09")) == 1


MUTE = replace(providers.AMAZON_SES, tells_id="250 Ok")


@pytest.mark.parametrize(
    "provider",
    [
        MUTE,
        *(replace(each, keeps_references=False) for each in (providers.AMAZON_SES, providers.OUTLOOK_COM)),
    ],
)
def test_a_reply_is_tied_though_the_message_id_was_replaced_and_the_subject_changed(office, provider):
    with through(office, provider) as relay:
        office.send(ENTRANT, files={"a.edi": edi(SPowe="100W")})
        ours = taken(relay, "error-report")[0].message
        assert "ARI-" not in ours["Message-ID"]
        cited = {
            "In-Reply-To": ours["Message-ID"],
            "References": f"{ours.get('References', '')} {ours['Message-ID']}",
        }
        fields = (f"{name}: {value}" for name, value in cited.items())
        office.deliver(under(letter(ENTRANT, subject="va bene", body="OK"), *fields))
    assert office.json("entries", "2026-09")[0]["status"] == "accepted"


def bounce_of(mail, returned):
    return (
        "From: MAILER-DAEMON@example.org\nSubject: Undelivered Mail\n"
        'Content-Type: multipart/report; report-type=delivery-status; boundary="b"\n\n'
        "--b\nContent-Type: message/delivery-status\n\nReporting-MTA: dns; example.org\n\n"
        f"Final-Recipient: rfc822; {mail.to}\nAction: failed\nStatus: 5.1.1\n\n"
        f"--b\nContent-Type: text/rfc822-headers\n\n{returned}\n\n--b--\n"
    ).encode()


@pytest.mark.parametrize(
    ("provider", "fields", "bounced"),
    [
        (providers.AMAZON_SES, ["Message-ID"], 1),
        (MUTE, ["Message-ID", "References"], 1),
        (MUTE, ["Message-ID", "Subject"], 1),
        (MUTE, ["Message-ID"], 2),  # nothing but the recipient: the latest mail
    ],
)
def test_a_bounce_is_tied_though_the_message_id_was_replaced(office, provider, fields, bounced):
    with through(office, provider) as relay:
        office.send(ENTRANT, subject="HELP", body="")
        office.wait(minutes=1).send(ENTRANT, subject="STATUS", body="")
        first = relay.taken[0].mail
        office.deliver(bounce_of(first, "Subject: A mail that the manager wrote"), envelope_sender="")
        assert office.waiting() == []
        returned = "\n".join(
            f"{name}: {value}" for name, value in first.message.raw_items() if name in fields
        )
        office.deliver(bounce_of(first, returned), envelope_sender="")
    assert [row["id"] for row in office.json("outbox", "list", "--state", "bounced")] == [bounced]
