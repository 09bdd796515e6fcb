"""Spam draws few answers, loses nothing, and pushes nothing out of the digest."""

from collections import Counter

import pytest

from storage import retention
from tests.support import awards, outings, sheets
from tests.support.edi import QSOS, edi
from tests.support.floods import MARKED, by_mail, calls, logs, spam, week_of_spam
from tests.support.office import AWARDS, MANAGED, MANAGER, SCARPON, TROFEI, letter
from tests.support.podium import bounce, links, of_kind, told

ENTRANT = "ik2abc@example.org"


def total(office, number):
    office.configure(f"{MANAGED}[mail]\nstrangers_per_day = {number}\n")


def next_digest(office):
    [digest] = of_kind(office.wait(days=1).tick(), "digest")
    return digest


@pytest.mark.parametrize(
    ("name", "value", "is_spam"),
    [
        ("X-Spam-Flag", "YES", True),
        ("X-Spam-Flag", "NO", False),
        ("X-Spam-Status", "Yes, score=9.1 required=5.0", True),
        ("X-Spam-Status", "No, score=-1.9 tests=BAYES_00", False),
        ("X-Spam", "Yes", True),
        ("X-Spamd-Result", "default: True [16.00 / 15.00]", True),
        ("X-Spamd-Result", "default: False [1.00 / 15.00]", False),
        ("X-Rspamd-Action", "add header", True),
        ("X-Rspamd-Action", "no action", False),
        ("X-MS-Exchange-Organization-SCL", "5", True),
        ("X-MS-Exchange-Organization-SCL", "-1", False),
        ("X-Forefront-Antispam-Report", "CTRY:IT;SCL:9;SFV:SPM;", True),
        ("X-Forefront-Antispam-Report", "CTRY:IT;SCL:1;SFV:NSPM;", False),
        ("X-Gm-Spam", "1", True),
        ("X-Gm-Spam", "0", False),
        ("X-Proofpoint-Spam-Details", "rule=inbound_notspam policy=inbound", False),
        ("Subject", "***SPAM*** Offerta", True),
        ("Subject", "[SPAM 7.2] Offerta", True),
        ("Subject", "{Spam?} Offerta", True),
        ("Subject", "Re: [SPAM] La vostra ricevuta", False),
        ("Subject", "Spam al posto della ricevuta?", False),
    ],
)
def test_what_a_provider_marked_gets_no_answer_and_no_forward(office, name, value, is_spam):
    sent = office.deliver(spam(1, headers={name: value}))
    expected = ([], ["left-over"]) if is_spam else (["forward", "help"], ["question"])
    assert (sorted(mail.kind for mail in sent), office.waiting()) == expected


@pytest.mark.parametrize("to", [TROFEI, AWARDS, SCARPON, "postmaster@example.org"])
@pytest.mark.parametrize("headers", [MARKED, None])
def test_no_desk_is_drawn_by_a_command_a_picture_or_a_word(office, to, headers):
    total(office, 0)
    baits = [{}, {"subject": "HELP"}, {"subject": "Iscrizione"}, {"files": {"a.jpg": outings.photo()}}]
    for number, bait in enumerate(baits):
        assert office.deliver(spam(number, to=to, headers=headers, **bait)) == []
    assert (office.waiting(), len(office.json("leftover", "list"))) == (["left-over"], 4)


@pytest.mark.parametrize("headers", [MARKED, None])
def test_a_log_a_list_a_request_and_a_reply_always_count(office, headers):
    total(office, 0)
    [report] = office.send(ENTRANT, files={"a.edi": edi(SPowe="100W")}, headers=headers)
    [receipt] = office.send(ENTRANT, subject=f"Re: {report.subject}", body="OK", headers=headers)
    assert (report.kind, receipt.kind) == ("error-report", "receipt")
    listed = {"gcr.csv": sheets.csv([awards.HEADER, *awards.asc_rows(100)])}
    assert office.send("a@example.org", to=AWARDS, subject="ASC Award IK2AAA", files=listed, headers=headers)
    form = "Gruppo: Stambecchi\nOperatori: IN3AAA Trento, IN3BBB Trento\nConsenso: sì"
    assert office.send("b@example.org", to=SCARPON, subject="Iscrizione", body=form, headers=headers)
    assert office.send(MANAGER, subject="held list", body="", headers=headers)
    assert "left-over" not in office.waiting()


@pytest.mark.parametrize(("marked", "helped"), [(True, 0), (False, 7 * 20 // 4)])
def test_a_week_of_sixty_spams_a_day_hides_no_held_log_and_no_question(office, marked, helped):
    sent = week_of_spam(office, marked=lambda _: marked)
    kinds = Counter(mail.kind for mail in sent)
    assert (kinds["help"], kinds["forward"]) == (helped + 2, helped + 2)
    digests = of_kind(sent, "digest")[-5:]
    for digest in digests:
        order = [digest.words.index(text) for text in ("held release", "portatile", "Dove mando", "offer.")]
        assert order == sorted(order)
        assert "4 da decidere" in digest.subject
    by_mail(office, *(line for line in links(digests[-1]) if "clear" in line or line.count(" ") > 3))
    assert office.json("leftover", "list") == []
    assert len(office.waiting()) == 3 + max(helped - 20, 0)
    assert office.robot.db.value("SELECT count(*) FROM inbox_raw") >= 420


def test_known_people_are_answered_when_the_total_is_used_up_and_a_spammer_never_becomes_one(office):
    total(office, 1)
    office.send(ENTRANT, files=logs(["IK2ABC"]))
    assert len(office.deliver(spam(1))) == 2
    assert office.deliver(spam(1)) == []
    assert told(office.send(ENTRANT, subject="Ciao", body="Come va?")) == [
        ("forward", MANAGER),
        ("help", ENTRANT),
    ]
    assert len(office.wait(days=1).deliver(spam(2))) == 2


def test_a_question_that_was_left_over_comes_first_and_is_taken_up_by_mail(office):
    total(office, 0)
    office.send("mario@example.org", subject="Domanda", body="Sono IZ1XYZ: dove scrivo?")
    for number in range(6):
        office.deliver(spam(number, headers=MARKED if number % 2 else None))
    assert "cancellato. - N. 1, mario@example.org: «Domanda»" in next_digest(office).words
    listed = by_mail(office, "leftover list --limit 3").words
    assert ("No. 1," in listed, "(spam)" in listed, "--limit 9" in listed) == (True, False, True)
    office.run("inbox", "replay", 1)
    assert told(office.tick()) == [("forward", MANAGER), ("help", "mario@example.org")]
    assert len(office.json("leftover", "list")) == 6


def test_clearing_takes_only_what_the_digest_counted_and_retention_waits_for_it(office):
    office.deliver(spam(1, headers=MARKED))
    office.deliver(spam(2, to=AWARDS, headers=MARKED))
    office.deliver(spam(3, headers=MARKED))
    office.deliver(spam(4, headers=MARKED))
    office.run("leftover", "clear", 3)
    assert [row["id"] for row in office.json("leftover", "list")] == [4, 2]
    assert "nothing to clear" in office.run("leftover", "clear", 3, status=1)
    assert retention.old_inbound(office.robot.db, office.wait(days=1).clock.now(), 9) == [1, 3]


def test_marked_spam_alone_brings_one_digest_a_week(office):
    digests = []
    for day in range(14):
        office.at(f"2026-12-{7 + day:02}T10:00:00Z").store(spam(day, to=SCARPON, headers=MARKED))
        digests += of_kind(office.tick(), "digest")
    assert len(digests) == 2


def test_forged_spam_shares_the_total(office):
    office.configure(f'{MANAGED}[mail]\nstrangers_per_day = 4\ntrusted_auth_host = "mx.example.org"\n')
    for number in range(4):
        office.deliver(spam(number, headers={"Authentication-Results": "mx.example.org; dmarc=fail"}))
    assert office.waiting() == ["distrusted-mail", "left-over"]


def test_the_digest_drops_no_decision_and_one_senders_questions_or_bounced_help_come_last(office):
    office.send(ENTRANT, files=logs(["IK2ABC"]))
    for number in range(6):
        office.send(ENTRANT, subject=f"Domanda {number}", body="Perché?")
    bounce(office, of_kind(office.deliver(spam(1)), "help")[0])
    office.send("secretary@example.org", files=logs(calls(45)))
    for sign in calls(45):
        office.store(letter(f"new.{sign}@example.org", files=logs([sign], qsos=QSOS[:1])))
    office.tick()
    words = next_digest(office).words
    assert words.count("held release") == 45
    order = ["held release 45", "Domanda 2", "Altra posta", "per offer.1@", "Domanda 3"]
    assert order == sorted(order, key=words.index)


def test_waiting_done_takes_several_numbers_all_or_none(office):
    office.send(ENTRANT, files=logs(["IK2ABC"]))
    office.send("other@example.org", files=logs(["IK2ABC"], qsos=QSOS[:1]))
    office.deliver(spam(1))
    office.deliver(spam(2, headers=MARKED))
    office.deliver(spam(3, to=AWARDS))
    held, question, left, of_awards = (row["id"] for row in office.json("waiting"))
    office.run("waiting", "done", question, left, held, status=1)
    [refusal] = office.send(MANAGER, subject="", body=f"waiting done {question} {of_awards}")
    assert (refusal.kind, len(office.waiting()), len(office.json("leftover", "list"))) == ("help", 4, 1)
    by_mail(office, f"waiting done {question} {left} {question}")
    assert (office.waiting(), office.json("leftover", "list")) == (["held", "question"], [])


@pytest.mark.parametrize(
    ("name", "data", "answered"),
    [
        ("IK2BBB_144.rar", b"Rar!\x1a\x07\x00", True),
        ("log.edi", bytes(range(256)), True),
        ("offer.rar", b"Rar!\x1a\x07\x00", False),
    ],
)
def test_the_sender_of_an_unreadable_log_hears_of_it_even_if_it_was_marked(office, name, data, answered):
    mails = office.send("new@example.org", headers=MARKED, files={name: data})
    assert ("new@example.org" in [mail.to for mail in mails]) == answered
