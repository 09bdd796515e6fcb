import io
from datetime import date

import pdfplumber
import pytest

from robot.rulebooks import books
from tests.support.awards import (
    HEADER,
    LETTERS,
    MARIO,
    STRANGER,
    activator,
    activator_log,
    address_of,
    adif,
    apply,
    event_rows,
    listed,
    record,
    register,
    send_log,
    sent,
)
from tests.support.edi import edi
from tests.support.office import AWARDS, MANAGED, SCARPON, TROFEI

MILAN = activator("L")
JULY = date(2017, 7, 22)


@pytest.fixture
def milan(office):
    register(office.at("2017-08-10T10:00:00Z"), MILAN)
    return office


def totals(office):
    return [row["qsos"] for row in office.json("awards", "logs")]


def open_event(office, letters, calls, **award):
    """The activators' logs, all in one mail."""
    stations = [activator(letter, **award) for letter in letters]
    for station in stations:
        register(office, station)
    files = {f"{each.code}.adi": activator_log(each, calls) for each in stations}
    return office.send("logs@example.org", to=AWARDS, files=files)


def test_files_add_up_and_repeats_count_once(milan):
    (first,) = send_log(milan, MILAN, ["DL1ABC", "K1ABC", "K1ABC"])
    files = {
        "a.adi": activator_log(MILAN, ["K1ABC", "G4ABC"]),
        "b.adi": activator_log(MILAN, ["G4ABC/P", "F5ABC"]),
    }
    (second,) = milan.send(address_of(MILAN), to=AWARDS, files=files)
    assert (first.kind, second.kind, totals(milan)) == ("receipt", "receipt", [4])
    assert "QSO nuovi: 2 QSO ripetuti: 2 QSO in tutto: 4" in second.words
    milan.run("awards", "discard-log", 2)
    assert totals(milan) == [2]


def test_qsos_outside_the_period_or_the_bands_are_named(milan):
    records = [record("K1ABC", JULY), record("K2ABC", date(2017, 8, 1)), record("K3ABC", JULY, band="23cm")]
    (answer,) = milan.send(MARIO, to=AWARDS, subject="Log L90ARI", files={"log.adi": adif(*records)})
    assert (answer.kind, totals(milan)) == ("receipt", [1])
    assert "Riga 4: È fuori dal periodo" in answer.words
    assert "Riga 5: Valgono solo le bande da 160m a 70cm" in answer.words


@pytest.mark.parametrize(
    ("log", "words"),
    [
        (
            adif(record("K1ABC", date(2016, 7, 1), STATION_CALLSIGN="IQ2MI")),
            "Nessun QSO di questo log è valido",
        ),
        (adif(record("K1ABC", JULY, STATION_CALLSIGN="IQ2VA")), "IQ2VA non è fra gli attivatori"),
        (adif(record("K1ABC", JULY)), "non dice di quale attivatore"),
    ],
)
def test_a_log_that_cannot_be_used_gets_an_error_report(milan, log, words):
    (answer,) = milan.send(MARIO, to=AWARDS, files={"log.adi": log})
    assert (answer.kind, totals(milan), listed(milan)) == ("error-report", [0], [])
    assert words in answer.words


@pytest.mark.parametrize(
    "fields", [{"OPERATOR": "IK2XYZ"}, {"SIG_INFO": "L90ARI"}, {"COMMENT": "SASC L90ARI"}]
)
def test_the_subject_names_the_station_of_a_log_that_does_not(milan, fields):
    log = adif(record("K1ABC", JULY, **fields), record("K2ABC", JULY, **fields))
    milan.send(MARIO, to=AWARDS, subject="Log ARI 90 anni IQ2MI", files={"log.adi": log})
    assert (totals(milan), listed(milan)) == ([2], [])


@pytest.mark.parametrize(("day", "qsos"), [(JULY, 1), (date(2017, 8, 1), 0)])
def test_the_activator_s_address_tells_whose_an_operator_s_log_is(milan, day, qsos):
    milan.run("sasc", "change", MILAN.code, "--email", MARIO)
    log = adif(record("K1ABC", JULY, OPERATOR="IK2XYZ"), record("K1ABC", day, OPERATOR="IK2XYZ"))
    milan.send(MARIO, to=AWARDS, files={"log.adi": log})
    assert (totals(milan), listed(milan)) == ([qsos], [])


def test_a_log_that_came_before_its_sasc_is_replayed(office):
    assert send_log(office.at("2017-08-10T10:00:00Z"), MILAN, ["K1ABC"])[0].kind == "error-report"
    register(office, activator("P"))
    assert sent(office) == []
    register(office.at("2017-08-25T10:00:00Z"), MILAN)
    receipt, certificate = sent(office)
    assert (receipt.kind, certificate.kind, totals(office)) == ("receipt", "certificate", [0, 1])
    assert "in ritardo" not in receipt.words


def test_a_logbook_shared_with_another_station(milan):
    stations = {"K1ABC": "IQ2MI/P", "K2ABC": "IQ2MI", "K3ABC": "IQ2MI", "K4ABC": "IK2XYZ"}
    log = adif(*(record(call, JULY, STATION_CALLSIGN=own) for call, own in stations.items()))
    (answer,) = milan.send(MARIO, to=AWARDS, files={"log.adi": log})
    assert (totals(milan), "un'altra stazione, IK2XYZ" in answer.words) == ([3], True)


def test_an_applicants_whole_log_is_not_taken_for_the_activators(milan):
    log = adif(*(record(call, JULY) for call in ("K1ABC", "K2ABC", "IQ2MI")))
    milan.send(MARIO, to=AWARDS, subject="ARI 90 DL1ABC", body="I worked IQ2MI", files={"log.adi": log})
    assert (totals(milan), listed(milan, "call")) == ([0], [("DL1ABC",)])


def test_a_log_that_failed_dmarc_is_held_even_from_the_right_address(milan):
    milan.configure(MANAGED + '[mail]\ntrusted_auth_host = "mx.example.org"\n')
    forged = {"Authentication-Results": "mx.example.org; dmarc=fail header.from=example.org"}
    files = {"log.adi": activator_log(MILAN, ["K1ABC"])}
    assert milan.send(address_of(MILAN), to=AWARDS, files=files, headers=forged) == []
    assert (totals(milan), milan.waiting()) == ([0], ["held"])
    milan.run("held", "release", 1)
    assert totals(milan) == [1]


def test_an_activator_can_apply_too(milan):
    records = [
        record("IQ1TO", JULY, SIG_INFO="P01", STATION_CALLSIGN="IQ2MI"),
        record("IQ4AD", JULY, SIG_INFO="E13"),
    ]
    milan.send(MARIO, to=AWARDS, subject="Richiesta ASC Award", files={"log.adi": adif(*records)})
    assert (totals(milan), listed(milan, "call", "count")) == ([0], [("IQ2MI", 2)])


@pytest.mark.parametrize(("when", "late"), [("2017-08-20T23:59:59Z", False), ("2017-08-21T00:00:00Z", True)])
def test_a_late_log_is_taken_and_marked(milan, when, late):
    (answer,) = send_log(milan.at(when), MILAN, ["K1ABC"])
    assert (answer.kind, "in ritardo" in answer.words) == ("receipt", late)
    assert milan.json("awards", "logs")[0]["late"] is late


def test_a_strangers_log_is_held_until_the_owner_agrees(milan):
    send_log(milan, MILAN, ["K1ABC"])
    confirm, answer = send_log(milan, MILAN, ["IZ9ZZZ"], STRANGER)
    assert (confirm.kind, confirm.to, answer.kind, totals(milan)) == (
        "confirm",
        address_of(MILAN),
        "held",
        [1],
    )
    milan.reply(confirm, "CONFERMO", sender=STRANGER)
    assert totals(milan) == [1]
    assert "receipt" in [mail.kind for mail in milan.reply(confirm, "CONFERMO")]
    assert totals(milan) == [2]
    milan.run("decisions", "undo", 2)
    assert totals(milan) == [1]


def test_an_address_in_the_register_guards_even_the_first_log(milan):
    milan.run("sasc", "change", "L90ARI", "--email", MARIO)
    assert [mail.kind for mail in send_log(milan, MILAN, ["IZ9ZZZ"], STRANGER)] == ["confirm", "held"]


def test_one_reminder_before_the_20th_to_those_with_no_log(office):
    register(office.at("2017-08-14T23:00:00Z"), MILAN, "--email", MARIO)
    register(office, activator("J"))
    send_log(office, activator("J"), ["K1ABC"])
    assert sent(office) == []
    (reminder,) = sent(office.wait(hours=1))
    assert (reminder.kind, reminder.to) == ("reminder", MARIO)
    assert "20 agosto 2017" in reminder.subject
    assert reminder.message["List-Unsubscribe"]
    assert sent(office.wait(days=2)) == []
    digests = [mail.words for mail in office.wait(days=5, hours=12).tick() if mail.kind == "digest"]
    assert "IQ2MI (L90ARI), atteso entro il 20 agosto 2017, non è arrivato" in digests[0]


def test_the_manager_is_told_when_there_is_nobody_to_remind(milan):
    (digest,) = milan.at("2017-08-15T12:00:00Z").tick()
    assert "sasc change L90ARI --email ADDRESS" in digest.text


def test_the_certificate_of_participation_comes_once_the_logs_are_due(milan):
    send_log(milan, MILAN, ["K1ABC", "K2ABC"])
    assert sent(milan.at("2017-08-20T23:59:59Z")) == []
    (mail,) = sent(milan.wait(seconds=1))
    assert (mail.kind, mail.to, sent(milan)) == ("certificate", address_of(MILAN), [])
    with pdfplumber.open(io.BytesIO(mail.files["ari90-L90ARI.pdf"])) as document:
        assert "per 2 QSO con il SASC L90ARI" in document.pages[0].extract_text()


def test_a_pending_application_is_judged_again_when_the_log_comes(office):
    open_event(office.at("2018-01-10T10:00:00Z"), LETTERS[:19] + "HY", ["IK2ABC", "DL1ABC"])
    register(office, activator("R"))
    answer = apply(office, event_rows(LETTERS + "HY"), "Richiesta diploma ARI 90 Anni IK2ABC")
    assert (answer.kind, listed(office)) == ("receipt", [("pending", "diploma", 19)])
    assert "Il log di IQ0RM (R90ARI) non è ancora arrivato" in answer.words
    assert "--as-it-stands" in office.run("awards", "approve", 1, status=1)
    (news,) = [mail for mail in send_log(office, activator("R"), ["IK2ABC"]) if mail.to == MARIO]
    assert "Super Honor Roll" in news.subject
    assert listed(office) == [("eligible", "super-honor-roll", 20)]

    short = apply(office, event_rows(LETTERS[:14] + "R"), "ARI 90 Anni DL1ABC", sender="hans@example.org")
    assert short.kind == "error-report"
    assert "The log of IQ0RM does not have DL1ABC" in short.words
    assert "1 more region among: Campania (C), Emilia-Romagna (E), Toscana (F)," in short.words
    apply(office, event_rows(LETTERS[:15]), "ARI 90 Anni DL1ABC", sender="hans@example.org")
    heard = [[*row, "DL1ABC"] for row in event_rows(LETTERS[:19] + "H")]
    apply(office, heard, "ARI 90 I5-123/FI", sender="swl@example.org", header=[*HEADER, "Corrispondente"])
    for number in (1, 3, 4):
        office.run("awards", "approve", number)
    assert [mail.kind for mail in sent(office)] == ["certificate"] * 3
    page = (office.home / "site/awards/ari90.html").read_text()
    marks = ('id="super-honor-roll"', ">IK2ABC<", 'id="diploma"', ">I5-123/FI<", ">DL1ABC<")
    assert [page.index(mark) for mark in marks] == sorted(page.index(mark) for mark in marks)


def test_its_sascs_count_for_the_asc_award(milan):
    apply(milan, event_rows("L"), "ASC Award IK2ABC")
    assert listed(milan, "award", "count") == [("asc", 1)]


def test_another_award_needs_only_a_rulebook(office):
    text = (books.PACKAGED / "award-ari90.toml").read_text()
    changes = {
        "ari90": "ari100",
        "90": "100",
        "2017": "2027",
        "2018": "2028",
        "europe = 15": "europe = 3",
        "= 30 ": "= 5 ",
    }
    for old, new in changes.items():
        text = text.replace(old, new)
    (office.home / "rulebooks").mkdir()
    (office.home / "rulebooks/award-ari100.toml").write_text(text)
    award = {"year": 2027, "mark": "100ARI"}
    open_event(office.at("2027-05-10T10:00:00Z"), "PTXU", ["DL1ABC"], **award)
    rows = event_rows("PTXU", **award)
    rows[0][3] = "10:06"
    apply(office, rows, "ARI 100 Anni DL1ABC")
    assert listed(office, "award", "status", "level", "count") == [("ari100", "eligible", "diploma", 3)]
    office.run("awards", "approve", 1)
    assert "ARI 100 Anni" in sent(office)[0].subject
    assert "DL1ABC" in (office.home / "site/awards/ari100.en.html").read_text()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [('"70cm"', '"70"', "`highest_band` must be a band"), ('"ari90"', '"x"', "must be named award-x.toml")],
)
def test_a_mistake_in_a_rulebook_is_named(office, old, new, words):
    (office.home / "rulebooks").mkdir()
    text = (books.PACKAGED / "award-ari90.toml").read_text().replace(old, new)
    (office.home / "rulebooks/award-ari90.toml").write_text(text)
    office.restart()
    assert words in office.run("awards", "logs")


@pytest.mark.parametrize("wrong", [AWARDS, SCARPON])
def test_an_edi_log_at_the_wrong_address_is_pointed_to_the_trofei(office, wrong):
    [answer] = office.send("ik2abc@example.org", to=wrong, files={"log.edi": edi()})
    assert f"invialo a {TROFEI}" in answer.words
