"""§19: only silence after a request that arrived, and that named its true last day, becomes d."""

from functools import partial

from tests.support import podium
from tests.support.edi import edi
from tests.support.office import MANAGED, MANAGER, letter
from tests.support.podium import FINAL, FIRST, SECOND, THIRD, of_kind, told
from tests.support.relay import Relay

TIME_UP = "2026-11-02T00:00:00Z"


def options(office, scope="2026-09"):
    return {each["call"]: each["option"] for each in office.json("prizes", scope)}


def on_weekend(saturday, qsos, **header):
    return edi(qsos, **header).replace(b"260905", b"%d" % saturday).replace(b"260906", b"%d" % (saturday + 1))


def test_a_winner_who_writes_a_separate_mail_was_not_silent(office):
    reports = podium.published(office)
    office.at(FINAL).tick()
    [again] = office.send(FIRST, subject="Premio", body="Scelgo la A")
    assert (again.kind, "non è una risposta alla nostra richiesta" in again.words) == ("prize-question", True)
    office.send(SECOND, subject="Targa", body="La prende mio fratello")
    assert told(office.reply(reports[THIRD], "Please ship my prize")) == [("prize-question", THIRD)]
    office.reply(again, "A")
    assert "in un messaggio a parte" in of_kind(office.at("2026-11-02T10:00:00Z").tick(), "digest")[0].words
    assert options(office) == {"IK2ABC": "a", "IZ1XYZ": None, "S51ZZZ": None}
    office.run("waiting", "done", office.json("waiting")[0]["id"])
    office.tick()
    assert options(office) == {"IK2ABC": "a", "IZ1XYZ": "d", "S51ZZZ": None}


def test_a_choice_counts_whatever_is_attached(office):
    asked = podium.final(office)

    def answer(sender, text, files):
        return told(office.deliver(letter(sender, subject=asked[sender].subject, body=text, files=files)))

    log = podium.log_of("IK2ABC", write=partial(on_weekend, 261003), PBand="432 MHz", PSect="03")
    assert answer(FIRST, "Scelgo la A. Allego il log", log) == [
        ("receipt", FIRST),
        ("prize-confirmation", FIRST),
    ]
    form = {"delega.txt": b"Delego IK2XYZ"}
    assert answer(SECOND, "Delego IK2XYZ", form) == [("forward", MANAGER), ("prize-confirmation", SECOND)]
    assert answer(THIRD, "See the file", form) == [("forward", MANAGER), ("help", THIRD)]
    office.at(TIME_UP).tick()
    assert options(office) == {"IK2ABC": "a", "IZ1XYZ": "b", "S51ZZZ": None}


def test_a_greeting_is_asked_again_and_shown_but_does_not_stop_the_days(office):
    asked = podium.final(office)
    assert told(office.reply(asked[FIRST], "ciao a tutti")) == [("prize-question", FIRST)]
    office.reply(asked[SECOND], "Sono in ferie fino a lunedì, il premio lo prende mio fratello")
    office.reply(asked[SECOND], "Grazie")
    assert "ha risposto solo «ciao a tutti»" in office.wait(days=1).tick()[0].words
    office.at(TIME_UP).tick()
    assert options(office) == {"IK2ABC": "d", "IZ1XYZ": None, "S51ZZZ": "d"}


def test_a_bounce_that_comes_after_the_time_takes_d_back(office):
    asked = podium.final(office)
    office.at(TIME_UP).tick()
    podium.bounce(office, asked[FIRST])
    office.tick()
    assert (options(office), office.waiting()) == (
        {"IK2ABC": None, "IZ1XYZ": "d", "S51ZZZ": "d"},
        ["unreached"],
    )


def test_a_request_that_the_relay_holds_up_goes_once_and_names_its_true_last_day(office):
    podium.published(office)
    with Relay() as relay:
        office.configure(MANAGED + relay.settings())
        relay.replies = {FIRST: "451 4.3.0 Try later"}
        for now in (FINAL, "2026-10-18T10:00:00Z", "2026-11-09T10:00:00Z"):
            office.at(now).tick()
        assert (options(office)["IK2ABC"], office.waiting()) == (None, ["unreached"])
    office.configure(MANAGED)
    [request] = of_kind(office.at("2026-11-10T10:00:00Z").tick(), "prize-request")
    assert (request.to, "25 novembre 2026" in request.words) == (FIRST, True)
    assert (told(office.tick()), office.waiting()) == ([], [])


def test_a_seasons_category_prize_from_the_request_to_silence(office):
    for saturday in (260307, 260502, 260704, 260905):
        office.at(f"2026-{str(saturday)[2:4]}-09T10:00:00Z")
        podium.enter(office, "IK2ABC", write=partial(on_weekend, saturday), PClub="")
    podium.enter(office, "IZ1XYZ", PClub="")
    office.at("2026-12-01T10:00:00Z").run("publish", "2026")
    assert of_kind(office.at("2026-12-16T23:59:59Z").tick(), "prize-request") == []
    [request] = of_kind(office.at("2026-12-17T10:00:00Z").tick(), "prize-request")
    assert (request.to, "1° posto, categoria 01" in request.words) == (FIRST, True)
    assert told(office.at("2027-01-01T23:59:59Z").tick()) == [("prize-reminder", FIRST)]
    assert told(office.at("2027-01-02T00:00:00Z").tick()) == [("prize-confirmation", FIRST)]
    assert options(office, "2026") == {"IK2ABC": "d"}
