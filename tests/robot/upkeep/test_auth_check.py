"""What `doctor` says of the DMARC check."""

import pytest

from tests.support.arrivals import microsoft_365, under
from tests.support.office import letter
from tests.support.served import Served

NAMED = '[mail]\ntrusted_auth_host = "MX.example.org"\n'
NAMELESS = "[mail]\ntrusted_auth_nameless = true\n"
MAIL = letter("a@example.org")


def checked(host, results="dmarc=pass"):
    return under(MAIL, f"Authentication-Results: {host}; {results}")


def told(run, home):
    rows = run(home, "doctor", "--json")[1]
    return [(row["level"], row["message"]) for row in rows if row["name"] == "dmarc"]


@pytest.mark.parametrize(
    ("settings", "mails", "level", "words"),
    [
        (NAMED, [MAIL, checked("mx.example.org")], "ok", "matches 1 of the latest 2 mails"),
        (NAMELESS, [microsoft_365(MAIL)], "ok", "matches 1 of"),
        (NAMED, [microsoft_365(MAIL)], "warning", "set `trusted_auth_nameless = true`"),
        (NAMED, [checked("in.example.org")] * 2, "warning", "names in.example.org in 2"),
        (NAMELESS, [checked("mx.example.org")], "warning", "set `trusted_auth_host`"),
        (NAMED, [checked("mx.example.org", "dkim=none")], "warning", "no `dmarc=` result"),
        (NAMED, [checked("mx.example.org"), *[MAIL] * 20], "warning", "have no Authentication-Results"),
        (NAMED, [b"", b"\xff\xfe\0"], "warning", "have no Authentication-Results"),
    ],
    ids=range(8),
)
def test_it_says_what_the_latest_mails_carry(run, office, settings, mails, level, words):
    office.configure(settings)
    for mail in mails:
        office.store(mail)
    [(found, message)] = told(run, office.home)
    assert found == level
    assert words in message


def test_it_reads_beside_a_running_robot(run, tmp_path):
    with Served(tmp_path, NAMED) as served:
        served.send(microsoft_365(MAIL))
        [(level, message)] = told(run, tmp_path)
    assert (level, "names no host in 1" in message) == ("warning", True)


@pytest.mark.parametrize("database", [None, b"", b"not a database" * 100], ids=["none", "empty", "damaged"])
def test_it_survives_any_database_and_changes_nothing(run, tmp_path, database):
    (tmp_path / "robot.toml").write_text(NAMED)
    if database is not None:
        (tmp_path / "robot.db").write_bytes(database)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert told(run, tmp_path) == [("ok", "not tried, since no stored mail can be read")]
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_it_is_silent_when_no_check_is_set(run, office):
    office.store(microsoft_365(MAIL))
    assert told(run, office.home) == []
