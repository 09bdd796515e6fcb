"""No mail with a log ends without an entry or a notice, and the spam folder gives up only what is ours."""

import uuid

import pytest

from tests.support.dovecot import Dovecot
from tests.support.edi import edi
from tests.support.office import AWARDS, MANAGED, SCARPON, TROFEI, letter

ENTRANT = "ik2abc@example.org"
LOG = {"a.edi": edi()}


@pytest.mark.parametrize(
    "headers",
    [
        {"Auto-Submitted": "auto-replied"},
        {"X-ARI-Robot": "receipt"},
        {"X-Ricevuta": "avvenuta-consegna"},
        {"X-Failed-Recipients": "somebody@example.org"},
    ],
)
def test_a_log_in_what_looks_like_a_machines_mail_waits_for_the_manager_who_can_take_it(office, headers):
    assert office.send(ENTRANT, files=LOG, headers=headers) == []
    [notice] = office.json("waiting")
    assert notice["code"] == "log-not-taken"
    office.run(*notice["commands"][1].split()[1:])
    office.tick()
    assert ([row["status"] for row in office.json("entries", "2026-09")], office.waiting()) == (
        ["accepted"],
        [],
    )


def test_an_echo_of_a_log_that_was_entered_makes_no_notice(office):
    office.send(ENTRANT, files=LOG)
    office.send(ENTRANT, files=LOG, headers={"Auto-Submitted": "auto-replied"})
    assert office.waiting() == []


@pytest.mark.parametrize("to", [TROFEI, AWARDS, SCARPON, "postmaster@example.org"])
@pytest.mark.parametrize("headers", [{}, {"List-Id": "<x.example.org>"}, {"Subject": "STOP"}])
def test_at_every_address_a_log_leaves_an_entry_or_a_notice(office, to, headers):
    office.send(ENTRANT, to=to, files=LOG, headers=headers)
    left = "SELECT count(*) FROM notices UNION SELECT count(*) FROM files"
    assert any(office.robot.db.column(left))


def test_logs_and_replies_are_taken_from_the_spam_folder_and_nothing_else(office):
    user = uuid.uuid4().hex[:10]
    with Dovecot() as dovecot:
        with dovecot.client(user) as client:
            client.create_folder("Spam")
        office.configure(MANAGED + dovecot.settings(user))

        def arrives(message, folder="Spam"):
            dovecot.append(user, message, folder=folder)
            office.run("tick")
            return [mail for mail in office.new_mail() if mail.kind != "digest"]

        offer = letter("seller@example.org", subject="Cheap watches", files={"offer.pdf": b"%PDF-1.4 junk"})
        assert (arrives(offer), office.waiting()) == ([], ["left-over"])
        [report] = arrives(letter(ENTRANT, files={"a.edi": edi(SPowe="100W")}))
        [receipt] = arrives(letter(ENTRANT, subject=f"Re: {report.subject}", body="OK"))
        assert (report.kind, receipt.kind) == ("error-report", "receipt")
        assert "help" in [mail.kind for mail in arrives(offer, "INBOX")], "a manager moved it out of the spam"
