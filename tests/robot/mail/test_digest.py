from robot.core import notices
from robot.wording.phrase import Phrase
from rules.findings import Finding
from storage import inbox
from tests.support import podium
from tests.support.browser import Browser
from tests.support.edi import SCORE, may
from tests.support.office import AWARDS, MANAGED, MANAGER, SCARPON, letter
from tests.support.podium import FIRST, enter, links, log_of, of_kind
from tests.support.relay import Relay

STRANGER, ORGANISER = "somebody@example.org", "organiser@example.org"


def digests(office, when):
    return of_kind(office.at(when).tick(), "digest")


def test_digests_do_not_pile_up_while_they_cannot_leave(office):
    with Relay() as relay:
        office.configure(MANAGED + relay.settings())
        relay.replies = {MANAGER: "451 4.3.0 Try later"}
        for day, call in ((7, "IK2ABC"), (8, "IZ1XYZ"), (9, "IK0AAA")):
            enter(office.at(f"2026-09-0{day}T10:00:00Z"), call)
            office.tick()
    office.configure(MANAGED)
    held_up, next_one = digests(office, "2026-09-10T10:00:00Z")
    assert "Nuovi: IK2ABC." in held_up.words
    assert "Nuovi: IK0AAA, IZ1XYZ." in next_one.words


def test_one_a_day_from_its_hour_and_only_with_news(office):
    assert digests(office, "2026-09-07T10:00:00Z") == []
    office.at("2026-09-08T01:00:00Z")
    enter(office, "IK2ABC")
    assert digests(office, "2026-09-08T04:59:59Z") == []
    [first] = digests(office, "2026-09-08T05:00:00Z")
    assert (first.to, "Nuovi: IK2ABC." in first.words) == (MANAGER, True)
    office.wait(hours=1).store(letter("iz1xyz@example.org", files=log_of("IZ1XYZ")))
    assert digests(office, "2026-09-08T23:00:00Z") == []
    [second] = digests(office, "2026-09-09T05:00:00Z")
    assert "Nuovi: IZ1XYZ." in second.words
    assert digests(office, "2026-09-10T05:00:00Z") == []
    office.run("log", "control", "2026-09", "IZ1XYZ")
    assert "control log: 1" in digests(office, "2026-09-10T15:00:00Z")[0].words


def test_first_decisions_then_logs_then_dates(office):
    office.at("2026-05-04T10:00:00Z")
    [receipt] = enter(office, "IK2ABC", write=may)
    enter(office, "IZ1XYZ", write=may)
    enter(office, "IK2ABC", write=may, PBand="432 MHz", PSect="03", SPowe="5W")
    office.send(STRANGER, files=log_of("IK2ABC", write=may))
    office.send(STRANGER, subject="Domanda", body="# Vale il <b>portatile</b>?")
    podium.bounce(office, receipt)
    inbox.set_attempts(office.robot.db, office.store(letter(FIRST)), 5)
    office.tick()
    [digest] = digests(office, "2026-05-05T05:00:00Z")
    expected = [
        *("Da decidere", "ari-robot held release 1", "ari-robot held refuse 1"),
        *("Vale il <b>portatile</b>?", "ari-robot waiting done", "ari-robot outbox resend 1 --to ADDRESS"),
        *("ari-robot inbox replay 7", "In tutto 3 (accettato: 2, da correggere: 1)"),
        *("144 MHz 01 accettato 2", "432 MHz 03 da correggere 1", "Prossime date", "11 maggio 2026"),
        "25 giugno 2026: l'organizzatore",
    ]
    positions = [digest.words.index(text) for text in expected]
    assert positions == sorted(positions)
    assert "<b>" not in digest.html
    assert digest.words.count("ari-robot waiting done") == 3
    [again] = digests(office, "2026-05-06T05:00:00Z")
    assert "4 da decidere" in again.subject


def test_the_deadline_brings_the_provisional_results_once_and_the_45_days_are_watched(office):
    enter(office, "IK2ABC")
    [digest] = digests(office, "2026-09-15T05:00:00Z")
    assert "risultati provvisori" in digest.subject
    assert f"1 IK2ABC {SCORE:,}".replace(",", ".") in digest.words
    assert "ari-robot publish 2026-09" in links(digest)
    assert digests(office, "2026-10-21T05:00:00Z") == []
    [soon] = digests(office, "2026-10-22T05:00:00Z")
    assert "giovedì 29 ottobre 2026: l'organizzatore" in soon.words
    assert "provvisori" not in soon.words
    assert digests(office, "2026-10-29T05:00:00Z") == []
    assert "già scaduto" in digests(office, "2026-10-30T05:00:00Z")[0].words
    assert digests(office, "2026-12-30T05:00:00Z") == []


def test_each_reader_gets_his_own(office):
    office.configure(
        f'[managers]\ntrofei = ["{MANAGER}"]\nawards = ["awards@example.org"]\nlanguage = "en"\n'
        f'[organisers]\n"09" = ["{ORGANISER}", "{MANAGER}"]\n"2026-10" = ["october@example.org"]\n'
    )
    enter(office, "IK2ABC")
    office.send(STRANGER, files=log_of("IK2ABC"))
    office.send(STRANGER, subject="On the Trofei", body="A question")
    office.send(STRANGER, to=AWARDS, subject="On the awards", body="A question")
    mails = digests(office, "2026-09-15T05:00:00Z")
    assert sorted(mail.to for mail in mails) == ["awards@example.org", MANAGER, ORGANISER]
    topics = ("held release", "On the Trofei", "On the awards", "Provisional results")
    assert {mail.to: [topic in mail.words for topic in topics] for mail in mails} == {
        MANAGER: [True, True, False, True],
        "awards@example.org": [False, False, True, False],
        ORGANISER: [True, False, False, True],
    }
    assert [links(mail) for mail in mails if mail.to == ORGANISER] == [{}]


def test_a_mailbox_that_cannot_be_reached_is_in_it(office):
    podium.lose_mailbox(office)
    assert "127.0.0.1" in digests(office, "2026-09-08T05:00:00Z")[0].words


def test_another_desks_parts_are_news_when_they_change(office):
    office.run("scarpon", "register", "Stambecchi", "IN3AAA", "--year", 2026, "--email", STRANGER)
    [digest] = digests(office, "2026-09-08T05:00:00Z")
    assert "ScarponRadio" in digest.subject
    assert "Stambecchi" in office.send(STRANGER, to=SCARPON, subject="STATUS")[0].words
    for notice in office.json("waiting"):
        office.run("waiting", "done", notice["id"])
    assert digests(office, "2026-09-09T05:00:00Z") == []
    office.run("scarpon", "register", "Camosci", "IN3BBB", "--year", 2026, "--email", FIRST)
    assert len(digests(office, "2026-09-09T06:00:00Z")) == 1


def test_a_notice_without_a_sentence_does_not_cost_the_digest(office):
    odd = Phrase("desk/notices", Finding("unheard-of", values={"n": 1}))
    notices.post(
        office.robot, "trofei", "odd", notices.Subject(notices.Topic.ROBOT), odd, urgency=notices.Urgency.NEWS
    )
    assert "unheard-of" in digests(office, "2026-09-08T05:00:00Z")[0].words
    assert digests(office, "2026-09-09T05:00:00Z") == []


def test_a_part_that_fails_does_not_cost_the_digest(office):
    podium.final(office)
    office.robot.db.execute("UPDATE prize_requests SET prizes = '7'")
    shown = " ".join(office.run("digest").split())
    assert "manca per un errore (trofei)" in shown
    assert "Prossime date" in shown


def test_the_command_shows_it_and_uses_up_no_news(office):
    office.at("2026-09-08T01:00:00Z")
    assert "no digest would go" in office.run("digest")
    enter(office, "IK2ABC")
    assert "Nuovi: IK2ABC" in office.run("digest")
    assert [row["news"] for row in office.json("digest", "awards")] == [False]
    assert len(digests(office, "2026-09-08T05:00:00Z")) == 1


def test_the_digest_and_the_prize_request_fit_a_phone(office, tmp_path):
    request = podium.final(office)[FIRST]
    office.reply(request, "boh")
    enter(office, "IK2NEW")
    [digest] = digests(office, "2026-10-18T05:00:00Z")
    (tmp_path / "digest.html").write_text(digest.html)
    (tmp_path / "request.html").write_text(request.html)
    (tmp_path / "favicon.ico").touch()
    with Browser(tmp_path) as browser:
        browser.check("digest.html")
        browser.check("request.html")
