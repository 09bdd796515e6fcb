"""An import, a late NO or a withheld warning never leaves a stranger speaking for a station."""

import pytest

from tests.support import floods, publication
from tests.support.adjudication import AFTER_DEADLINE
from tests.support.disputes import STRANGER, entered_in_may, made_up, partners_enter, send, true_log
from tests.support.edi import QSOS
from tests.support.office import MANAGER

ME, FRIEND = "ik2abc@example.org", "friend@example.org"
UHF = {"PBand": "432 MHz", "PSect": "03"}


@pytest.fixture
def take_in(office, tmp_path):
    def run(*logs):
        folder = tmp_path / "upload"
        folder.mkdir(exist_ok=True)
        for number, data in enumerate(logs):
            (folder / f"{number}.edi").write_bytes(data)
        return office.run("import", "2026-09", str(folder))

    return run


def to(address, mails):
    return next(mail for mail in mails if mail.to == address)


def remembered(office):
    return {row["address"] for row in office.json("addresses", "show", "IK2ABC")}


def on_file(office):
    rows = office.json("addresses", "list", "2026-09")
    return {(row["address"], bool(row["band"])) for row in rows if row["station"] == "IK2ABC"}


def reported(office):
    return {mail.to for mail in publication.publish(office.at(AFTER_DEADLINE)) if "IK2ABC" in mail.subject}


def digests(office, earlier=()):
    mails = [*earlier, *office.tick(), *office.wait(days=1, hours=6).tick()]
    return " ".join(mail.words for mail in mails if mail.to == MANAGER)


@pytest.mark.parametrize("rhbbs", [STRANGER, ME, FRIEND])
def test_a_released_import_takes_the_station_from_a_stranger(office, take_in, rhbbs):
    send(office, STRANGER, made_up(RHBBS=rhbbs))
    take_in(true_log())
    office.run("held", "release", "1")
    assert reported(office) == remembered(office) == {ME}


def test_the_displaced_sender_keeps_his_other_band_and_an_undoing_gives_all_back(office, take_in):
    send(office, STRANGER, made_up())
    send(office, STRANGER, made_up(**UHF))
    take_in(true_log())
    office.run("held", "release", "1")
    assert on_file(office) == {(ME, False), (STRANGER, True)}
    office.run("decisions", "undo", "1")
    assert on_file(office) == {(STRANGER, False)}


def test_a_released_import_does_not_oust_a_remembered_sender(office, take_in):
    entered_in_may(office)
    send(office, ME, true_log())
    take_in(made_up())
    office.run("held", "release", "1")
    assert reported(office) == {ME, STRANGER}
    assert remembered(office) == {ME}


def test_a_chosen_log_takes_the_station_from_an_import(office, take_in):
    partners_enter(office)
    take_in(made_up())
    office.reply(to(STRANGER, send(office, ME, true_log())), "NO")
    office.at(AFTER_DEADLINE).run("held", "choose", "2026-09", "4")
    assert on_file(office) == {(ME, False)}
    assert reported(office) == remembered(office) == {ME}


def test_a_no_after_publication_discards_the_log_and_asks_for_a_new_edition(office):
    entered_in_may(office)
    partners_enter(office)
    warning = to(ME, send(office, STRANGER, made_up()))
    reported(office)
    mails = office.reply(warning, "NO")
    assert "è stato scartato" in to(ME, mails).words
    assert remembered(office) == {ME}
    assert "edition-outdated" in office.waiting()
    assert "publish 2026-09" in digests(office, mails)
    assert not reported(office)


def test_a_no_after_final_results_goes_to_the_manager(office):
    entered_in_may(office)
    warning = to(ME, send(office, STRANGER, made_up()))
    reported(office)
    office.wait(days=30).tick()
    mails = office.reply(warning, "NO")
    assert "non può scartare" in to(ME, mails).words
    assert ("forward", MANAGER) in [(mail.kind, mail.to) for mail in mails]
    assert "disowned-final" in office.waiting()
    assert "addresses remember IK2ABC" in digests(office, mails)


def test_an_import_with_a_new_address_is_told_once_and_displaces_no_memory(office, take_in):
    entered_in_may(office)
    output = take_in(made_up(), made_up(**UHF))
    assert STRANGER in output and ME in output
    assert digests(office).count("addresses remember") == 1
    assert reported(office) == {ME, STRANGER}
    assert remembered(office) == {ME}


def test_an_import_with_the_remembered_address_is_no_news(office, take_in):
    entered_in_may(office)
    assert "addresses remember" not in take_in(true_log())
    assert on_file(office) == {(ME, False)}


@pytest.mark.parametrize("is_second_band", [False, True])
def test_a_new_address_is_remembered_only_once_the_warning_has_left(office, is_second_band):
    entered_in_may(office)
    if is_second_band:
        send(office, ME, true_log(**UHF))
    calls = floods.calls(21)
    office.send(STRANGER, files=floods.logs(calls))
    office.send(STRANGER, files=floods.logs(calls, qsos=QSOS[:2]))
    assert ME not in [mail.to for mail in send(office, STRANGER, made_up(RHBBS=FRIEND))]
    office.at(AFTER_DEADLINE).run("publish", "2026-09")
    assert remembered(office) == {ME}
    office.run("withheld", "send", STRANGER)
    office.tick()
    assert STRANGER in remembered(office)
