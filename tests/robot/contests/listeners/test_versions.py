"""Taking a listener's log does not read the versions that were replaced."""

import random

import pytest

from robot.contests.listeners import entries
from storage import swl
from tests.support import sheets

OWNER, STRANGER, LISTENER = "ascolto@example.org", "altro@example.org", "I5-123/FI"
HEADER = ["Data", "Ora", "Banda", "Modo", "Ascoltata", "Rapporto", "Locatore", "Corrispondente"]


def send(office, sender, minute, band=144, title=(f"SWL: {LISTENER}", "Locatore: JN45AA")):
    row = ["5/9/26", f"14.{minute:02}", band, "SSB", "DL9ZZZ", 59, "JN46AG", "DL8YYY"]
    return office.send(sender, files={"log.csv": sheets.csv([HEADER, row], list(title))})


def test_of_many_versions_only_the_last_and_the_held_one_are_read(office):
    for minute in range(10):
        send(office, OWNER if minute < 5 else STRANGER, minute)
    assert [log.id for log in swl.leading(office.robot.db, "2026-09", LISTENER, ())] == [900005, 900010]


@pytest.mark.parametrize("seed", range(3))
def test_the_short_way_agrees_with_reading_every_version(office, seed):
    dice, contest = random.Random(seed), office.robot.calendar.contest("2026-09")
    for step in range(20):
        office.wait(days=9 if step == 16 else 0, minutes=1)
        title = [f"SWL: {LISTENER}", "Locatore: JN45AA"][: dice.choice([1, 2, 2])]
        mail = send(office, dice.choice([OWNER, OWNER, STRANGER]), step, dice.choice([144, 144, 432]), title)[
            0
        ]
        if word := dice.choice(["", "", "OK", "ANNULLA", "Locatore: JN45AB", "SWL: I5-999/FI"]):
            office.reply(mail, word)
        for name in (LISTENER, "I5-999/FI"):
            assert entries.leading(office.robot, contest, name) == entries.of_listener(
                office.robot, contest, name
            )
