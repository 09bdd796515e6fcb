import io

import pytest
from python_calamine import CalamineWorkbook

from storage import members
from storage.members import Member
from tests.support import podium
from tests.support.edi import may, qso
from tests.support.office import MANAGED, MANAGER, letter
from tests.support.podium import FINAL, FIRST, SECOND, THIRD, enter, follow, links, of_kind, told
from tests.support.relay import Relay
from tests.support.replies import REPLY_STYLES

LAST_MOMENT, TIME_UP = "2026-11-01T23:59:59Z", "2026-11-02T00:00:00Z"
ELSEWHERE = "mario@example.org"


@pytest.fixture
def asked(office):
    return podium.final(office)


def row(office, call, scope="2026-09"):
    return next(each for each in office.json("prizes", scope) if each["call"] == call)


def options(office):
    return {each["call"]: each["option"] for each in office.json("prizes", "2026-09")}


def sheets(data):
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return {name: book.get_sheet_by_name(name).to_python()[1:] for name in book.sheet_names}


def test_each_winner_is_asked_and_each_option_is_a_link(office, asked):
    assert options(office) == {"IK2ABC": None, "IZ1XYZ": None, "S51ZZZ": None}
    assert "1° posto, categoria 01" in asked[FIRST].words
    assert "domenica 1° novembre 2026" in asked[FIRST].words
    for address, call in ((FIRST, "IK2ABC"), (THIRD, "S51ZZZ")):
        for letter_, (label, link) in zip("abcd", links(asked[address]).items(), strict=True):
            assert told(office.deliver(follow(link, address))) == [("prize-confirmation", address)]
            assert (label[0], options(office)[call]) == (letter_, letter_)


def test_an_answer_in_many_styles_of_reply_and_never_the_quoted_list(office, asked):
    office.configure(MANAGED + "[mail]\nanswers_per_day = 0\n")
    for number, style in enumerate(list(REPLY_STYLES)[::3]):
        option, text = (("a", "Ciao a tutti, scelgo la a"), ("d", "D"), ("c", "speditelo"))[number % 3]
        office.deliver(REPLY_STYLES[style](text, asked[FIRST].message))
        assert options(office)["IK2ABC"] == option, style
    office.reply(asked[SECOND], "")
    assert options(office)["IZ1XYZ"] is None


def test_the_answer_may_sit_in_the_subject(office, asked):
    office.send(FIRST, subject=f"R: {asked[FIRST].subject} D", body="")
    assert options(office)["IK2ABC"] == "d"


def test_for_b_the_delegate_is_asked_for(office, asked):
    [confirmation] = office.reply(asked[FIRST], "B\n\n73 de IK2ABC")
    assert "Chi ritira il premio?" in confirmation.words
    assert (row(office, "IK2ABC")["option"], row(office, "IK2ABC")["delegate"]) == ("b", None)
    reminders = {mail.to: mail for mail in office.at("2026-10-27T10:00:00Z").tick()}
    assert "Chi ritira il premio?" in reminders[FIRST].words
    office.at(TIME_UP).tick()
    assert (options(office)["IK2ABC"], office.waiting()) == ("b", ["incomplete"])
    [confirmation] = office.reply(confirmation, "Mario Rossi IK2XYZ")
    assert "Ritira: Mario Rossi IK2XYZ" in confirmation.words
    assert (office.reply(confirmation, "Ok, grazie"), office.waiting()) == ([], [])


def test_for_c_the_plate_is_explained_and_an_unknown_section_is_asked_for(office, asked):
    [known] = office.reply(asked[FIRST], "opzione c)")
    assert "solo la placca in alluminio" in known.words
    assert "Sezione: Milano (2001)" in known.words
    [unknown] = office.reply(asked[THIRD], "Please ship it")
    assert "Which is your ARI section?" in unknown.words
    office.reply(unknown, "Trento")
    assert row(office, "S51ZZZ")["section"] == "3801"


def test_an_unclear_answer_is_asked_again_shown_and_is_not_silence(office, asked):
    [again] = office.reply(asked[FIRST], "Ciao a tutti, che bello!")
    assert (again.kind, len(links(again))) == ("prize-question", 4)
    [digest] = office.wait(days=1).tick()
    assert "che bello!" in digest.words
    assert "ari-robot prizes choose 2026-09 IK2ABC OPTION" in links(digest)
    office.at(TIME_UP).tick()
    assert options(office) == {"IK2ABC": None, "IZ1XYZ": "d", "S51ZZZ": "d"}
    office.run("waiting", "done", office.json("waiting")[0]["id"])
    assert told(office.tick()) == [("prize-confirmation", FIRST)]
    assert options(office)["IK2ABC"] == "d"


def test_neither_a_courier_nor_the_winner_is_a_delegate(office, asked):
    for text in ("Lo ritira il corriere", "Lo ritira IK2ABC"):
        [again] = office.reply(asked[FIRST], text)
        assert (again.kind, options(office)["IK2ABC"]) == ("prize-question", None)
    [confirmation] = office.reply(again, "Allora lo ritira il sig. Paolo Neri")
    assert "Ritira: Paolo Neri" in confirmation.words


def test_out_of_office_is_silence(office, asked):
    marked = {"In-Reply-To": asked[FIRST].message["Message-ID"], "Auto-Submitted": "auto-replied"}
    assert office.deliver(letter(FIRST, body="Delego IK2XYZ", headers=marked)) == []
    assert office.reply(asked[SECOND], "Sono fuori ufficio fino a lunedì.") == []
    assert set(options(office).values()) == {None}
    office.at(TIME_UP).tick()
    assert set(options(office).values()) == {"d"}


def test_a_reply_from_another_address_is_not_trusted(office, asked):
    mails = office.reply(asked[FIRST], "delego IK2XYZ", sender=ELSEWHERE)
    assert told(mails) == [("prize-question", ELSEWHERE), ("prize-question", FIRST)]
    assert options(office)["IK2ABC"] is None
    assert "ari-robot prizes choose 2026-09 IK2ABC b" in office.json("waiting")[0]["commands"]
    office.reply(mails[1], "A")
    assert (options(office)["IK2ABC"], office.waiting()) == ("a", [])


def test_day_10_then_the_last_change_then_silence_becomes_d(office, asked):
    office.reply(asked[FIRST], "vengo a ritirarlo")
    assert told(office.at("2026-10-26T23:59:59Z").tick()) == []
    reminded = office.at("2026-10-27T00:00:00Z").tick()
    assert told(reminded) == [("prize-reminder", SECOND), ("prize-reminder", THIRD)]
    assert told(office.at(LAST_MOMENT).reply(asked[FIRST], "Anzi, C")) == [("prize-confirmation", FIRST)]
    lapsed = office.at(TIME_UP).tick()
    assert told(lapsed) == [("prize-confirmation", SECOND), ("prize-confirmation", THIRD)]
    assert "scaduto" in office.reply(asked[FIRST], "A")[0].subject
    assert "time to answer is up" in office.reply(lapsed[1], "A")[0].subject
    assert options(office) == {"IK2ABC": "c", "IZ1XYZ": "d", "S51ZZZ": "d"}
    assert office.waiting() == ["unclear", "unclear"]


def test_after_an_outage_an_answer_in_time_counts_and_no_stale_reminder_goes(office, asked):
    office.at(LAST_MOMENT).store(follow(next(iter(links(asked[FIRST]).values())), FIRST))
    assert {mail.kind for mail in office.wait(days=7).tick()} == {"prize-confirmation", "digest"}
    assert options(office) == {"IK2ABC": "a", "IZ1XYZ": "d", "S51ZZZ": "d"}


@pytest.mark.parametrize("command", ["prizes", "outbox"])
def test_a_bounced_request_never_becomes_d_and_a_resend_starts_the_days(office, asked, command):
    podium.bounce(office, asked[FIRST])
    digest = of_kind(office.at("2026-11-10T10:00:00Z").tick(), "digest")[0]
    assert "ari-robot prizes resend 2026-09 IK2ABC --to ADDRESS" in digest.words
    assert (row(office, "IK2ABC")["state"], office.waiting()) == ("bounced", ["unreached"])
    which = ("2026-09", "IK2ABC")
    if command == "outbox":
        which = (office.json("outbox", "list", "--state", "bounced")[0]["id"],)
    office.run(command, "resend", *which, "--to", ELSEWHERE)
    [copy] = office.tick()
    assert (copy.kind, copy.to, office.waiting()) == ("prize-request", ELSEWHERE, [])
    assert "25 novembre 2026" in copy.words
    assert row(office, "IK2ABC")["until"] == "2026-11-25T23:59:59Z"
    office.at("2026-11-25T23:00:00Z").reply(copy, "A")
    assert options(office)["IK2ABC"] == "a"


def test_the_days_run_from_when_it_really_left_and_not_at_all_if_it_never_did(office):
    podium.published(office)
    with Relay() as relay:
        office.configure(MANAGED + relay.settings())
        relay.replies = {FIRST: "451 4.3.0 Try later", SECOND: "550 5.1.1 No such user"}
        office.at(FINAL).tick()
        del relay.replies[FIRST]
        office.at("2026-10-20T10:00:00Z").tick()
        office.at("2026-11-04T23:59:59Z").tick()
        assert options(office) == {"IK2ABC": None, "IZ1XYZ": None, "S51ZZZ": "d"}
        office.at("2026-11-05T00:00:00Z").tick()
        assert options(office) == {"IK2ABC": "d", "IZ1XYZ": None, "S51ZZZ": "d"}
    assert "unreached" in office.waiting()


def test_a_choice_by_hand_is_recorded_confirmed_and_can_be_undone(office, asked):
    assert "has no prize" in office.run("prizes", "choose", "2026-09", "IK2NIL", "a", status=1)
    assert "no section" in office.run(
        "prizes", "choose", "2026-09", "IK2ABC", "c", "--section", "x", status=1
    )
    assert "no contest or season" in office.run("prizes", "2026-08", status=1)
    assert office.json("prizes", "2026") == []
    office.run("prizes", "choose", "2026-09", "ik2abc", "B", "--delegate", "IK2XYZ", "--why", "al telefono")
    [confirmation] = of_kind(office.tick(), "prize-confirmation")
    assert "il manager ha registrato" in confirmation.words
    [decision] = office.json("decisions", "list")
    office.run("decisions", "undo", decision["id"])
    assert (row(office, "IK2ABC")["option"], row(office, "IK2ABC")["delegate"]) == (None, None)


def test_the_ceremony_list_and_the_bureau_list(office, asked, tmp_path):
    office.reply(asked[FIRST], "C")
    office.reply(asked[SECOND], "Speditelo alla sezione di Roma")
    office.run("prizes", "export", "2026-09", "-o", tmp_path / "lists.xlsx")
    found = sheets((tmp_path / "lists.xlsx").read_bytes())
    assert [line[:3] for line in found["Bureau"]] == [
        ["0001", "ROMA", "IZ1XYZ"],
        [""] * 3,
        ["2001", "MILANO", "IK2ABC"],
    ]
    assert [line[0] for line in found["Senza scelta"]] == ["S51ZZZ"]

    office.reply(asked[FIRST], "A")
    office.reply(asked[THIRD], "I delegate IK2ABC")
    [question] = office.send(MANAGER, subject="ari-robot prizes mail 2026-09")
    [mail] = of_kind(office.reply(question, "OK"), "prize-lists")
    assert sheets(mail.files["prizes-2026-09.xlsx"])["Premiazione"] == [
        ["IK2ABC", "IK2ABC", "IARU Region 1 VHF, settembre 2026", "1° posto, categoria 01 (144 MHz)"],
        ["IK2ABC", "S51ZZZ", "IARU Region 1 VHF, settembre 2026", "3° posto, categoria 01 (144 MHz)"],
    ]


def test_one_request_lists_all_the_prizes_and_the_ceremony(office):
    office.configure(MANAGED + '[prizes]\nceremony_place = "Ravenna"\nceremony_date = 2027-04-10\n')
    office.at("2026-05-04T10:00:00Z")
    enter(office, "IK2ABC", [qso("DL1AAA")], write=may, PBand="432 MHz", PSect="03")
    enter(office, "IK2ABC", [qso("DL1AAA")], write=may, PBand="1296 MHz", PSect="05")
    office.at("2026-06-01T10:00:00Z").run("publish", "2026-05")
    [request] = of_kind(office.at("2026-06-17T10:00:00Z").tick(), "prize-request")
    for text in ("categoria 03", "categoria 05", "Overall", "Ravenna, sabato 10 aprile 2027"):
        assert text in request.words


def test_a_seasons_section_is_asked_through_its_iq_call_or_else_the_manager(office):
    enter(office, "IQ2MI", [qso("DL1AAA")])
    enter(office, "IK0AAA", [qso("DL1AAA")], PClub="0001")
    enter(office, "IK0BBB", [qso("DL1AAA")], PClub="0001")
    office.at("2026-12-01T10:00:00Z").run("publish", "2026")
    [request] = of_kind(office.at("2026-12-17T10:00:00Z").tick(), "prize-request")
    assert (request.to, "ARI Milano (2001)" in request.subject) == ("iq2mi@example.org", True)
    office.reply(request, "Veniamo a ritirarlo")
    office.at("2027-02-01T10:00:00Z").tick()
    assert {r["call"]: r["option"] for r in office.json("prizes", "2026")} == {"0001": None, "2001": "a"}
    assert "ari-robot prizes resend 2026 0001 --to ADDRESS" in office.json("waiting")[0]["commands"]


def test_results_that_turn_final_again_ask_only_those_whose_prizes_changed(office, asked):
    office.reply(asked[FIRST], "A")
    office.run("log", "disqualify", "2026-09", "IZ1XYZ", "--why", "§14")
    office.run("publish", "2026-09", "--reopen")
    assert of_kind(office.at("2026-10-28T10:00:00Z").tick(), "prize-reminder") == []
    mails = [mail for mail in office.at(TIME_UP).tick() if mail.kind.startswith("prize")]
    assert told(mails) == [("prize-request", THIRD)]
    assert "has now won: - 2nd" in mails[0].words
    assert options(office) == {"IK2ABC": "a", "S51ZZZ": None}
    assert "IZ1XYZ non è più tra i premiati" in office.wait(hours=5).tick()[0].words


def test_a_non_member_is_asked_once_the_roll_is_put_right(office):
    podium.published(office)
    members.add(office.robot.db, [Member("IK2ABC", 2026, "2001")])
    assert told(of_kind(office.at(FINAL).tick(), "prize-request")) == [("prize-request", FIRST)]
    members.add(office.robot.db, [Member("IZ1XYZ", 2026, "1001")])
    office.run("prizes", "ask", "2026-09")
    assert told(office.tick()) == [("prize-request", SECOND)]
