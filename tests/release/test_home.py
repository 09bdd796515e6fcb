"""A home that a release filled, opened by today's code. Only commands and mail are used on it."""

import json
import re

import pytest

from tests.release import kept, losses
from tests.support.office import MANAGER


@pytest.fixture(scope="module")
def upgraded(release, tmp_path_factory):
    """Only to be read."""
    with kept.opened(release, tmp_path_factory.mktemp("upgraded")) as office:
        yield office


@pytest.fixture(scope="module")
def running(release, tmp_path_factory):
    """After its first tick, with what waited before and after it. Each test acts on a thing of its own."""
    with kept.opened(release, tmp_path_factory.mktemp("running")) as office:
        office.waited = office.json("waiting")
        office.first_mails = office.tick()
        office.left = office.json("waiting")
        yield office


def printed(release):
    return json.loads((release / "printed.json").read_text("utf-8"))


def differences(office, pinned):
    for line, rows in pinned.items():
        yield from losses.in_output(rows, office.json(*line.split()), f"`{line}`")


def entry(office, contest, call):
    return next(row for row in office.json("entries", contest) if row["call"] == call)


def items(digest):
    """Each numbered item with its commands, and each other paragraph."""
    return sorted(re.split(r"\n\n(?! )", digest))


def kinds(mails, recipient):
    return [mail.kind for mail in mails if mail.to == recipient]


def test_it_gives_the_same_results_open_notices_and_decisions(release, upgraded):
    losses.expect_none(differences(upgraded, printed(release)))


def test_the_next_digests_tell_the_same_news(release, upgraded):
    pinned = {path.stem: path.read_text("utf-8") for path in (release / "digests").iterdir()}
    today = kept.digests(upgraded)
    # The order of the items is the digest's own affair: it goes by urgency.
    assert {name: items(text) for name, text in today.items()} == {
        name: items(text) for name, text in pinned.items()
    }


def test_the_first_tick_clears_the_notices_of_failures_and_no_others(running):
    failures = [row for row in running.waited if row["code"] in ("work-failed", "cannot-send")]
    assert len(failures) > 10
    assert running.left == [row for row in running.waited if row not in failures]


def test_the_first_tick_sends_what_was_queued_and_repeats_nothing(running):
    assert [(mail.kind, mail.to) for mail in running.first_mails] == [("help", "last@example.org")]


def test_ok_to_its_error_report_mends_the_log(running):
    report = kept.awaiting(running, "error-report")
    assert entry(running, "2026-11", "IK2BBB")["status"] == "rejected"
    assert kinds(running.reply(report, "OK"), report.to) == ["receipt"]
    assert entry(running, "2026-11", "IK2BBB")["status"] == "accepted"


def test_a_yes_to_its_question_releases_the_held_log(running):
    before = entry(running, "2026-11", "IK2AAA")
    running.reply(kept.awaiting(running, "confirm-log"), "CONFERMO")
    assert (before["score"], entry(running, "2026-11", "IK2AAA")["score"]) == (608, 269)


def test_a_yes_to_its_question_runs_the_managers_command(running):
    assert entry(running, "2026-05", "IK2BBB")["status"] == "accepted"
    answers = running.reply(kept.awaiting(running, "confirm-command"), "CONFIRM")
    assert kinds(answers, MANAGER) == ["status"]
    assert entry(running, "2026-05", "IK2BBB")["status"] == "control"
    decision = running.json("decisions", "list", "2026-05")[-1]
    assert (decision["kind"], decision["who"], decision["why"]) == ("control", MANAGER, "by mail")


def test_a_reply_to_its_check_report_asks_for_a_correction(running):
    running.reply(kept.awaiting(running, "check-report"), "Please look at line 17 again.")
    request = running.json("corrections", "list", "2026-10")[-1]
    assert (request["call"], request["text"]) == ("DL1AAA", "Please look at line 17 again.")


def test_a_reply_to_its_prize_request_is_the_choice(running):
    request = kept.awaiting(running, "prize-request")
    assert kinds(running.reply(request, "a"), request.to) == ["prize-confirmation"]
    assert {row["call"]: row["option"] for row in running.json("prizes", "2026-09")}["IK2AAA"] == "a"


def test_its_own_rulebook_and_template_are_used(running):
    [answer] = running.send("newcomer@example.org", subject="HELP", body="")
    assert "Memorial di Esempio" in answer.words
    assert "the robot of the Sezione di Esempio" in answer.words


def test_its_decisions_can_be_undone(release, tmp_path):
    with kept.opened(release, tmp_path) as office:
        standing = [row["id"] for row in office.json("decisions", "list", "2026-05") if not row["undone_by"]]
        for number in reversed(standing):
            office.run("decisions", "undo", number)
        assert entry(office, "2026-05", "IK2EEE")["status"] == "accepted"
        assert entry(office, "2026-05", "IK2AAA")["category"] == "01"


def test_its_holds_can_be_released_at_every_desk(release, tmp_path):
    with kept.opened(release, tmp_path) as office:
        held = office.json("held", "list")
        assert {row["scope"] for row in held} == {"2026-11", "2026", "asc", "ari90"}
        for row in held:
            office.run("held", "release", row["id"])
        assert office.json("held", "list") == []
        assert "held" not in [row["code"] for row in office.json("waiting")]
