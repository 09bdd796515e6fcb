"""Addresses are remembered from one contest to the next."""

from datetime import UTC, datetime

import pytest

from robot.contests.publication import winners
from robot.core import memory
from tests.release import kept
from tests.support import awards, publication, sheets
from tests.support.adjudication import AFTER_DEADLINE
from tests.support.disputes import STRANGER, TRUE_SCORE, entered_in_may, made_up, send, true_log
from tests.support.edi import edi, may
from tests.support.office import AWARDS, MANAGER, letter

ME, NEW, MATE, THIRD = (f"{name}@example.org" for name in ("ik2abc", "new", "mate", "third"))
UHF, SHF = {"PBand": "432 MHz", "PSect": "03"}, {"PBand": "1,3 GHz", "PSect": "05"}


def kinds(mails):
    return sorted((mail.kind, mail.to) for mail in mails)


def to(address, mails):
    [mail] = [mail for mail in mails if mail.to == address]
    return mail


def scores(office):
    return [row["score"] for row in office.json("entries", "2026-09")]


def remembered(office, station="IK2ABC"):
    return {row["address"] for row in office.json("addresses", "show", station)}


def reported(office):
    return [mail.to for mail in publication.publish(office.at(AFTER_DEADLINE))]


def october(data):
    return data.replace(b"20260502;20260503", b"20261003;20261004").replace(b"260502;", b"261003;")


@pytest.fixture
def known(office):
    entered_in_may(office)
    return office


@pytest.mark.parametrize("rhbbs", [STRANGER, ME])
def test_the_remembered_address_is_told_and_replaces_a_strangers_log_at_once(known, rhbbs):
    first = send(known, STRANGER, made_up(RHBBS=rhbbs))
    assert kinds(first) == [("receipt", STRANGER), ("replacement", ME)]
    assert ME not in to(STRANGER, first).text
    assert kinds(send(known, ME, true_log())) == [("receipt", ME), ("replacement", STRANGER)]
    assert scores(known) == [TRUE_SCORE]
    assert reported(known) == [ME]
    known.at("2026-11-01T10:00:00Z")
    assert STRANGER not in [mail.to for mail in known.tick() + known.wait(days=1).tick()]
    assert remembered(known) == {ME}
    assert {w.address for w in winners.winners(known.robot, "2026-09").asked if not w.is_section} == {ME}


def test_the_stranger_cannot_take_it_back(known):
    send(known, STRANGER, made_up())
    send(known, ME, true_log())
    assert kinds(send(known, STRANGER, made_up())) == [("confirm", ME), ("held", STRANGER)]


def test_a_no_discards_every_version_and_the_next_is_held(known):
    told = to(ME, send(known, STRANGER, made_up()))
    send(known, STRANGER, made_up(SAnte="dipole"))
    assert kinds(known.reply(told, "NO")) == [("status", ME), ("status", STRANGER)]
    assert scores(known) == []
    assert "già non valeva" in to(ME, known.reply(told, "NO")).words
    assert kinds(send(known, STRANGER, made_up())) == [("confirm", ME), ("held", STRANGER)]


def test_a_no_from_anybody_else_discards_nothing(known):
    known.reply(to(ME, send(known, NEW, true_log(RHBBS=NEW))), "NO", sender=STRANGER)
    assert scores(known) == [TRUE_SCORE]


def test_a_faulty_log_from_the_remembered_address_replaces_once_it_is_mended(known):
    send(known, STRANGER, made_up())
    [report] = send(known, ME, true_log(SPowe="100W"))
    assert scores(known) == [396 + 2 * 1302]
    known.reply(report, "OK")
    assert (scores(known), reported(known)) == ([TRUE_SCORE], [ME])


def test_a_forged_remembered_address_that_fails_dmarc_takes_nothing(known):
    known.configure(
        (known.home / "robot.toml").read_text() + '[mail]\ntrusted_auth_host = "mx.example.org"\n'
    )
    send(known, NEW, true_log(RHBBS=NEW))
    send(known, ME, made_up(), headers={"Authentication-Results": "mx.example.org; dmarc=fail"})
    assert scores(known) == [TRUE_SCORE]


def test_a_station_with_a_new_address_needs_no_manager_now_or_next_time(known):
    send(known, NEW, edi(RHBBS=NEW))
    assert kinds(send(known, NEW, true_log(RHBBS=NEW))) == [("receipt", NEW)]
    assert (known.waiting(), reported(known)) == ([], [NEW])
    known.at("2026-10-05T10:00:00Z").tick()
    assert kinds(send(known, NEW, october(may(RHBBS=NEW, **UHF)))) == [("receipt", NEW)]


@pytest.mark.parametrize("order", [(0, 1, 2), (1, 2, 0), (2, 0, 1)])
def test_a_team_sends_its_bands_from_three_mailboxes_in_any_order(office, order):
    bands = [(ME, UHF), (MATE, SHF), (THIRD, {"PBand": "10 GHz", "PSect": "13"})]
    team = [(sender, may(RHBBS=sender, **band)) for sender, band in bands]
    entered_in_may(office, "IK2ABC", *team)
    office.at("2026-10-05T10:00:00Z").tick()
    for _ in range(2):
        for sender, data in (team[n] for n in order):
            assert to(sender, send(office, sender, october(data))).kind == "receipt"
    assert office.json("held", "list") == []
    reports = publication.publish(office.at("2026-10-20T10:00:00Z"), scope="2026-10")
    assert {mail.to for mail in reports} == {ME, MATE, THIRD}


def test_an_address_remembered_for_one_band_cannot_replace_another(office):
    entered_in_may(office, "IK2ABC", (MATE, may(RHBBS=MATE, **UHF)))
    send(office, ME, true_log())
    assert kinds(send(office, MATE, made_up())) == [("confirm", ME), ("held", MATE)]


def test_only_what_was_published_in_time_is_remembered_and_not_for_ever(office):
    send(office.at("2026-05-04T10:00:00Z"), ME, may())
    send(office, STRANGER, may(PCall="IK2GON", RHBBS=STRANGER))
    assert remembered(office) == set()
    send(office.at("2026-05-19T10:00:00Z"), STRANGER, may(PCall="IK2LAT", RHBBS=STRANGER))
    office.run("log", "withdraw", "2026-05", "IK2GON", "--why", "forged")
    office.run("publish", "2026-05")
    assert [remembered(office, call) for call in ("IK2ABC", "IK2GON", "IK2LAT", "IK2AB")] == [
        {ME},
        *[set()] * 3,
    ]
    later = (datetime(2028, month, 1, tzinfo=UTC) for month in (4, 6))
    assert [memory.of(office.robot, "IK2ABC", when).addresses("") for when in later] == [[ME], []]


def test_the_manager_sets_them_by_mail_and_can_forget_them(known):
    [question] = known.send(MANAGER, body=f"addresses remember ik2abc/4 {NEW}")
    known.reply(question, "CONFERMO")
    assert kinds(send(known, ME, made_up())) == [("receipt", ME), ("replacement", NEW)]
    known.run("addresses", "forget", "IK2ABC")
    assert remembered(known) == set()
    assert "neither a call" in known.run("addresses", "remember", "??", NEW, status=1)
    assert "not a mail address" in known.run("addresses", "remember", "IK2ABC", "x", status=1)


def test_the_addresses_that_a_manager_set_for_a_contest_outrank_memory(known):
    known.run("addresses", "set", "2026-09", "IK2ABC", NEW)
    send(known, NEW, true_log(RHBBS=NEW))
    assert kinds(send(known, ME, made_up())) == [("confirm", NEW), ("held", ME)]
    known.run("held", "refuse", 1)
    assert (reported(known), remembered(known)) == ([NEW], {NEW})


def test_the_roll_has_addresses_and_erasure_takes_them_out(office, tmp_path):
    rows = [
        ["Nominativo", "Anno", "E-mail"],
        ["IK2ABC", 2026, f"{ME.upper()} {NEW}"],
        ["IK2DEF", 2026, "non ha"],
    ]
    (tmp_path / "roll.csv").write_bytes(sheets.csv(rows))
    office.run("members", "import", tmp_path / "roll.csv")
    assert len(office.json("members", "list", 2026)) == 2
    assert {mail.to for mail in send(office, STRANGER, made_up())} == {STRANGER, ME, NEW}
    office.run("addresses", "remember", "IK2DEF", MATE)
    for call in ("IK2ABC", "IK2DEF"):
        office.run("person", "erase", call, "--yes")
        assert remembered(office, call) == set()


def test_a_listener_is_remembered_with_or_without_the_province(office):
    publication.listen(office)
    office.tick()
    publication.publish(office.at(AFTER_DEADLINE))
    office.at("2026-10-05T10:00:00Z").tick()
    header = ["Data", "Ora", "Banda", "Modo", "Ascoltata", "Rapporto", "Locatore", "Corrispondente"]
    row = ["3/10/26", "15.05", 432, "SSB", "DL9ZZZ", 59, "JN46AG", "DL8YYY"]
    files = {"swl.csv": sheets.csv([header, row], ["SWL: I5-123", "Locatore: JN45AA"])}
    own = publication.LISTENER_ADDRESS
    for sender, other in ((STRANGER, own), (own, STRANGER)):
        mails = office.deliver(letter(sender, subject="log SWL", files=files))
        assert kinds(mails) == [("receipt", sender), ("replacement", other)]


def test_an_applicant_is_remembered_from_the_contests(known):
    files = {"gcr.csv": sheets.csv([awards.HEADER, *awards.asc_rows(100)])}
    for sender, other in ((STRANGER, ME), (ME, STRANGER)):
        mails = known.send(sender, to=AWARDS, subject="ASC Award IK2ABC", files=files)
        assert kinds(mails) == [("receipt", sender), ("replacement", other)]
    assert awards.listed(known, "sender") == [(ME,)]


def test_what_a_released_home_has_published_is_remembered(tmp_path):
    with kept.opened(kept.RELEASES[0], tmp_path) as office:
        filed = office.json("addresses", "list", "2026-09")
        entry = next(row for row in office.json("entries", "2026-09") if row["status"] == "accepted")
        own = {row["address"] for row in filed if row["station"] == entry["call"]}
        assert own and own <= remembered(office, entry["call"])
