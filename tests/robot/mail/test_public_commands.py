import re

import pytest

from tests.support import podium
from tests.support.edi import SCORE, may
from tests.support.office import AWARDS, MANAGER, SCARPON, TROFEI
from tests.support.podium import FIRST, enter, follow, links, log_of, told

STRANGER = "somebody@example.org"


def statuses(office, contest="2026-09"):
    return {row["band"]: row["status"] for row in office.json("entries", contest)}


def test_a_command_stands_in_the_subject_or_the_first_typed_line(office):
    cases = [
        ("AIUTO", "", "help", "it"),
        ("help", "thanks, 73", "help", "en"),
        ("Re: Stato?", "", "status", "it"),
        ("log", "Buongiorno,\n\nSTATO grazie\n73 de IK2ABC", "status", "it"),
        ("", "status please", "status", "en"),
        ("MODULO", "", "form", "it"),
        ("hello", "Form", "form", "en"),
    ]
    for subject, body, kind, language in cases:
        [answer] = office.send(STRANGER, subject=subject, body=body)
        assert (answer.kind, answer.message["Content-Language"]) == (kind, language), (subject, body)
    assert office.waiting() == []


def test_a_mail_that_merely_contains_the_word_is_a_question(office):
    texts = [
        "Sono stato in portatile",
        "Mi serve aiuto con il log",
        "Cos'è un control log?",
        "Stop the press",
    ]
    for number, text in enumerate(texts):
        mails = office.send(f"om{number}@example.org", subject=text, body=text)
        assert sorted(told(mails)) == [("forward", MANAGER), ("help", f"om{number}@example.org")]
    assert office.waiting() == ["question"] * len(texts)


def test_a_question_under_a_command_also_reaches_the_manager(office):
    answer, forward = office.send(STRANGER, subject="Aiuto", body="Il mio programma non esporta in EDI.")
    assert "CONTROL" in answer.text
    assert "ha girato al manager" in answer.words
    assert (forward.to, office.waiting()) == (MANAGER, ["question"])


def test_a_log_is_taken_whatever_its_subject(office):
    assert told(office.send(FIRST, subject="STATO", files=log_of("IK2ABC"))) == [("receipt", FIRST)]


def test_a_file_under_the_subject_modulo_is_not_a_request_for_one(office):
    mails = office.send(STRANGER, to=SCARPON, subject="Modulo", files={"modulo.txt": "compilato"})
    assert mails
    assert "form" not in [mail.kind for mail in mails]


@pytest.mark.parametrize("address", [TROFEI, AWARDS, SCARPON])
def test_every_desk_answers_in_both_languages(office, address):
    for word in ("MODULO", "FORM"):
        [form] = office.send(STRANGER, to=address, subject=word)
        assert form.files
        assert all(name.endswith(".xlsx") and name in form.text for name in form.files)
    for word, nothing in (("STATO", "Non risulta arrivato nulla"), ("STATUS", "Nothing has come")):
        assert nothing in office.send(STRANGER, to=address, subject=word)[0].words
    for word in ("AIUTO", "HELP"):
        [answer] = office.send(STRANGER, to=address, subject=word)
        assert ("CONTROL" in answer.text) == (address == TROFEI)
        assert "held release" not in answer.words


def test_status_shows_only_the_senders_own_logs(office):
    enter(office, "IK2ABC")
    enter(office, "IZ1XYZ", SPowe="100W")
    office.send(STRANGER, files=log_of("IK2ABC"))
    [own] = office.send(FIRST, subject="STATUS IZ1XYZ")
    assert "IK2ABC 144 MHz, category 01: accepted (receipt no. 1" in own.words
    assert f"{SCORE:,} points" in own.words
    assert "IZ1XYZ" not in own.text
    [strangers] = office.send(STRANGER, subject="STATO")
    assert "in sospeso (ricevuta n. 3" in strangers.words
    assert "accettato" not in strangers.text


def test_no_machine_is_obeyed(office):
    assert office.send(STRANGER, subject="HELP", headers={"Auto-Submitted": "auto-generated"}) == []


def test_control_acts_only_when_confirmed_and_a_new_log_competes_again(office):
    enter(office, "IK2ABC")
    [question] = office.send(FIRST, subject="CONTROL")
    assert (question.kind, question.to, statuses(office)) == ("confirm", FIRST, {"2m": "accepted"})
    assert "solo dall'indirizzo" in office.reply(question, "CONFERMO", sender=STRANGER)[0].words
    office.send(FIRST, subject="Re: Confermi?", body="CONFERMO")
    assert statuses(office) == {"2m": "accepted"}

    assert told(office.deliver(follow(links(question)["CONFERMO"], FIRST))) == [("receipt", FIRST)]
    assert statuses(office) == {"2m": "control"}
    assert [(row["kind"], row["who"]) for row in office.json("decisions", "list")] == [("control", FIRST)]
    assert "già fuori classifica" in office.send(FIRST, subject="CONTROL")[0].words

    enter(office, "IK2ABC", SAnte="Dipolo")
    assert "una volta sola" in office.reply(question, "CONFERMO")[0].words
    assert statuses(office) == {"2m": "accepted"}


def test_control_can_be_declined_and_expires(office):
    enter(office, "S51ZZZ")
    [question] = office.send("s51zzz@example.org", subject="control log")
    assert "cancelled" in office.reply(question, "No")[0].words
    assert "already cancelled" in office.reply(question, "CONFIRM")[0].words
    [question] = office.send("s51zzz@example.org", body="CONTROL")
    assert "time to confirm ended" in office.wait(hours=48, seconds=1).reply(question, "CONFIRM")[0].words
    assert statuses(office) == {"2m": "accepted"}


def test_control_for_one_band(office):
    office.at("2026-05-04T10:00:00Z")
    enter(office, "IK2ABC", write=may)
    enter(office, "IK2ABC", write=may, PBand="432 MHz", PSect="03")
    [both] = office.send(FIRST, subject="CONTROL")
    assert "144 MHz" in both.text
    for band in ("432", "70 cm", "432 MHz"):
        [one] = office.reply(both, f"CONTROL {band}")
        assert "144 MHz" not in one.text
    office.reply(one, "Sì, grazie")
    assert statuses(office, "2026-05") == {"2m": "accepted", "70cm": "control"}


def test_control_means_the_latest_contest_unless_it_is_narrowed(office):
    [in_may] = enter(office.at("2026-05-04T10:00:00Z"), "IK2ABC", write=may)
    enter(office.at("2026-09-07T10:00:00Z"), "IK2ABC")
    office.send(FIRST, files=log_of("IQ2MI"))
    questions = [office.send(FIRST, subject=f"CONTROL {more}")[0] for more in ("", "IQ2MI", "2026-05")]
    questions += office.reply(in_may, "CONTROL")
    receipts = [re.findall(r"ricevuta n\. (\d)", question.words) for question in questions]
    assert receipts == [["2", "3"], ["3"], ["1"], ["1"]]


def test_control_from_a_stranger_asks_nobody(office):
    enter(office, "IK2ABC")
    assert told(office.send(STRANGER, subject="CONTROL IK2ABC")) == [("status", STRANGER)]


def test_control_after_publication_is_for_the_manager(office):
    podium.published(office)
    assert told(office.send(FIRST, subject="CONTROL")) == [("forward", MANAGER), ("status", FIRST)]
    assert "16 ottobre" in office.send(FIRST, subject="STATO")[0].words
