"""Logs made up in other stations' names, and the honest logs that resemble them."""

import pytest

from storage import notices
from tests.support import publication
from tests.support.adjudication import AFTER_DEADLINE, address, log_of, record
from tests.support.forgery import FOREIGN, FORGER, HERE, RIVAL, THERE, enter, forged, rival, with_nobody
from tests.support.office import MANAGER

SENDER, ALL = address(FORGER), 10 * 396


def score(office, call=RIVAL):
    return office.json("report", "2026-09", call)[0]["score"]


def news(office):
    return [n.finding.code for n in notices.news_after(office.robot.db, 0) if "suspicions" in n.catalogue]


def attack(office, files, sender=SENDER):
    enter(office, RIVAL, rival())
    office.send(sender, files=files)
    office.at(AFTER_DEADLINE).tick()


def told(office):
    return [row["message"] for row in office.json("waiting")]


def test_ten_made_up_logs_cost_nothing_and_the_manager_hears_who_sent_them(office):
    attack(office, forged())
    assert (score(office), office.waiting()) == (ALL, ["unproven-logs"])
    [digest] = [mail for mail in office.wait(hours=12).tick() if mail.to == MANAGER]
    assert all(word in digest.words for word in (SENDER, *FOREIGN, "log admit 2026-09 2", "log withdraw"))
    assert f"{RIVAL} (144 MHz) 10 QSOs, 3,960 points" in told(office)[0]

    [report] = [mail for mail in publication.publish(office) if mail.to == address(RIVAL)]
    assert report.words.count("nessun log di un altro mittente: il QSO vale") == 10
    pages = publication.every_file(office.home / "site")
    assert any(b"no log from another sender confirms that log" in data for data in pages.values())
    assert not any(SENDER.encode() in data for data in pages.values())


def test_the_manager_admits_one_and_withdraws_the_rest(office):
    attack(office, forged())
    office.run("log", "admit", "2026-09", FOREIGN[0])
    assert score(office) == ALL - 396
    assert "already counts" in office.run("log", "admit", "2026-09", FOREIGN[0], status=1)
    for call in FOREIGN[1:]:
        office.run("log", "withdraw", "2026-09", call)
    office.tick()
    assert (score(office), office.waiting()) == (ALL - 396, [])
    office.run("decisions", "undo", 1)
    office.tick()
    assert (score(office), office.waiting()) == (ALL, ["unproven-logs"])


def test_a_notice_that_was_put_aside_stays_so_while_nothing_changes(office):
    attack(office, forged())
    office.run("waiting", "done", office.json("waiting")[0]["id"])
    enter(office, "IK2NEW", log_of("IK2NEW", HERE, *with_nobody(1)))
    assert "unproven-logs" not in office.waiting()


def test_an_erased_sender_is_in_no_notice(office):
    attack(office, forged())
    office.run("person", "erase", SENDER, "--yes")
    assert SENDER not in str(office.robot.db.column("SELECT finding FROM notices"))


@pytest.mark.parametrize(
    "records",
    [
        pytest.param(lambda n: [record(f"14{n:02}", RIVAL, 99, 98, HERE)], id="both serials"),
        pytest.param(lambda n: [record(f"14{n:02}", RIVAL, 99, n, "JO65FQ")], id="a faulty locator"),
        pytest.param(lambda n: [record(f"16{n:02}", RIVAL, 50 + n, n, HERE)], id="a faulty clock"),
        pytest.param(
            lambda n: [record(f"14{n:02}", RIVAL, 50 + n, 98, HERE).replace(";1;59;", ";1;41;")], id="report"
        ),
        pytest.param(lambda n: [record("1500", FOREIGN[10 - n], 1, 1, THERE)], id="they confirm each other"),
    ],
)
def test_an_unproven_log_voids_nothing_by_any_route(office, records):
    attack(office, forged(records))
    assert score(office) == ALL
    assert "unproven-logs" in office.waiting()
    assert not [row for row in office.json("attention", "2026-09") if row["code"].startswith("faulty")]


def test_an_unproven_log_makes_no_call_a_wrong_one(office):
    attack(office, {"x.edi": log_of("DL0AAB", THERE, record("1401", RIVAL, 51, 98, HERE))})
    assert score(office) == ALL
    assert any(SENDER in message and "1 QSO, 396 points" in message for message in told(office))
    office.run("log", "admit", "2026-09", "DL0AAB")
    assert score(office) == ALL - 396


@pytest.mark.parametrize("sender", [SENDER, "IK2FRG+dl@example.org", "second@example.org"])
def test_the_forgers_own_log_proves_nothing(office, sender):
    own = (record(f"15{n:02}", call, n, 1, THERE) for n, call in enumerate(FOREIGN, 1))
    enter(office, FORGER, log_of(FORGER, HERE, *own, RHBBS="second@example.org"))
    attack(office, forged(lambda n: [record(f"15{n:02}", FORGER, 1, n, HERE)]), sender)
    assert (score(office), score(office, FORGER), office.waiting()) == (ALL, ALL, ["unproven-logs"])


def test_naming_the_rivals_address_does_not_quieten_the_notice(office):
    files = {name: log.replace(b"RHBBS=", b"RHBBS=ik2riv+") for name, log in forged().items()}
    attack(office, files)
    assert (score(office), office.waiting()) == (ALL, ["unproven-logs"])


def test_logs_that_the_rivals_own_proves_void_its_qsos_and_that_waits_for_the_manager(office):
    attack(
        office, forged(lambda n: [record(f"14{n:02}", RIVAL, 50 + n, n, HERE).replace(";1;59;", ";1;41;")])
    )
    assert (score(office), office.waiting()) == (0, ["one-sender", "heavy-loss"])
    assert all(SENDER in message and "3,960 points" in message for message in told(office))


def test_a_mailbox_for_each_log_still_shows_as_a_heavy_loss(office):
    for n, log in enumerate(forged(lambda n: [record("1500", FOREIGN[10 - n], 1, 1, THERE)]).values()):
        office.send(f"box{n}@example.org", files={"log.edi": log})
    attack(office, {"log.edi": log_of(FORGER, HERE, *with_nobody(1))})
    assert (score(office), office.waiting()) == (0, ["heavy-loss"])
    assert "box9@example.org" in told(office)[0]


@pytest.mark.parametrize(("admitted", "expected"), [(5, []), (6, ["heavy-loss"])])
def test_a_heavy_loss_is_more_than_half(office, admitted, expected):
    attack(office, forged())
    for call in FOREIGN[:admitted]:
        office.run("log", "admit", "2026-09", call)
    office.tick()
    assert [code for code in office.waiting() if code == "heavy-loss"] == expected


def test_imported_logs_need_no_proof(office, tmp_path):
    (tmp_path / "logs").mkdir()
    for name, log in forged().items():
        (tmp_path / "logs" / name).write_bytes(log)
    enter(office, RIVAL, rival())
    office.at(AFTER_DEADLINE).run("import", "2026-09", tmp_path / "logs")
    office.tick()
    assert (score(office), office.waiting()) == (0, ["heavy-loss"])


def test_an_unproven_log_costs_a_listener_nothing_until_it_is_admitted(office):
    def heard():
        rows = office.json("results", "2026-09")
        return next(row["score"] for row in rows if row["name"] == publication.LISTENER)

    publication.listen(office)
    office.send(SENDER, files={"log.edi": log_of("DL9ZZZ", THERE, *with_nobody(1))})
    office.at(AFTER_DEADLINE).tick()
    assert heard() == 140
    assert f"{publication.LISTENER} (144 MHz) 1 QSO, 140 points" in told(office)[0]
    office.run("log", "admit", "2026-09", "DL9ZZZ")
    assert heard() == 0


def test_a_log_is_proven_by_a_partner_whose_clock_the_proven_logs_show_to_be_faulty(office):
    def records(n):
        with_rival = [record(f"16{n:02}", RIVAL, 50 + n, n, HERE)]
        return with_rival if n == 10 else [*with_rival, record("1700", "IK2HUB", 1, n, HERE)]

    hub = (record("1700", call, n, 1, THERE) for n, call in enumerate(FOREIGN, 1))
    enter(office, "IK2HUB", log_of("IK2HUB", HERE, *hub))
    for call, log in zip(FOREIGN, forged(records).values(), strict=True):
        enter(office, call, log)
    office.at(AFTER_DEADLINE).tick()
    assert score(office, "IK2HUB") == ALL
    enter(office, RIVAL, rival())
    office.run("log", "accept-late", "2026-09", RIVAL)
    assert score(office, "IK2HUB") == ALL - 396


@pytest.mark.parametrize("outsider_sends", [True, False])
def test_a_secretary_with_fifteen_logs_needs_no_manager(office, outsider_sends):
    """The first member miscopied the second's serial, and the outsider that of the third."""
    members = [f"IK2M{letter * 2}" for letter in "ABCDEFGHIJKLMNO"]
    files = {}
    for n, call in enumerate(members):
        others = [(m, other) for m, other in enumerate(members) if m != n]
        records = [record("1400", c, m + 1, 77 if (n, m) == (0, 1) else n + 1, HERE) for m, c in others]
        files[f"{call}.edi"] = log_of(call, HERE, *records, record("1500", "DL1OUT", 20, n + 1, THERE))
    office.send("segreteria@example.org", files=files)
    if outsider_sends:
        records = [record("1500", c, n + 1, 21 if n == 2 else 20, HERE) for n, c in enumerate(members)]
        enter(office, "DL1OUT", log_of("DL1OUT", THERE, *records))
    office.at(AFTER_DEADLINE).tick()
    assert office.waiting() == []
    assert news(office) == ["one-sender" if outsider_sends else "unproven-logs"]
    assert score(office, members[0]) == 396 + (13 if outsider_sends else 14)
    assert {mail.to for mail in publication.publish(office)} >= set(map(address, members))
