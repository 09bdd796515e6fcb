"""Made-up logs do not bring a flood of check reports to the people whom they name."""

from collections import Counter

import pytest

from tests.support import sheets
from tests.support.adjudication import GERMAN, ITALIAN, address, german, italian
from tests.support.floods import calls, logs
from tests.support.office import MANAGED, MANAGER
from tests.support.publication import FIRST_OF_OCTOBER, publish

SENDER = "sender@example.org"


def cap(office, number):
    office.configure(f"{MANAGED}[mail]\ncaused_per_day = {number}\n")


def others(office):
    reports = publish(office.at(FIRST_OF_OCTOBER))
    return Counter(mail.to for mail in reports if mail.to != SENDER)


@pytest.mark.parametrize("rhbbs", [None, MANAGER])
def test_made_up_logs_bring_twenty_reports_to_others_and_publishing_again_none(office, rhbbs):
    office.send(SENDER, files=logs(calls(25), rhbbs=rhbbs))
    reports = publish(office.at(FIRST_OF_OCTOBER))
    assert Counter(mail.to == SENDER for mail in reports) == {True: 25, False: 20}
    assert publish(office) == []


def test_a_secretarys_fifteen_all_get_theirs(office):
    office.send(SENDER, files=logs(calls(15)))
    assert others(office) == Counter(map(address, calls(15)))


def test_a_proven_log_a_managers_address_and_an_admitted_log_are_past_the_cap(office):
    cap(office, 1)
    first, filed, admitted, _ = calls(4)
    office.send(SENDER, files=logs(calls(4)))
    office.send(SENDER, files={"log.edi": german()})
    office.send(address(ITALIAN), files={"log.edi": italian()})
    office.run("addresses", "set", "2026-09", filed, address(filed))
    assert set(others(office)) == set(map(address, (first, filed, ITALIAN, GERMAN)))
    office.run("log", "admit", "2026-09", admitted)
    assert set(others(office)) == {address(admitted)}


def test_a_band_added_to_many_listeners_reaches_only_so_many(office):
    cap(office, 1)
    header = ["Data", "Ora", "Banda", "Modo", "Ascoltata", "Rapporto", "Locatore", "Corrispondente"]
    office.at("2026-10-05T10:00:00Z")
    for number in range(3):
        for sender, band in ((f"swl{number}@example.org", 432), (SENDER, 1296)):
            row = ["3/10/26", "14.05", band, "SSB", "DL9ZZZ", 59, "JN46AG", "DL8YYY"]
            sheet = sheets.csv([header, row], [f"SWL: I5-12{number}/FI", "Locatore: JN45AA"])
            office.send(sender, files={"log.csv": sheet})
    reports = publish(office.at("2026-11-01T10:00:00Z"), scope="2026-10")
    assert Counter(mail.to.partition("@")[0] for mail in reports) == {
        "sender": 3,
        "swl0": 2,
        "swl1": 1,
        "swl2": 1,
    }
