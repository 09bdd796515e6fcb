import io

import openpyxl
import pytest

from storage import members
from storage.members import Member
from tests.support.awards import MARIO, activator, register, send_log, sent
from tests.support.office import AWARDS

REQUEST = "Nome: Mario Rossi\nSezione: Parma\nNominativo: IQ4AD\nPeriodo: dal 01/10/2027 al 31/10/2027\n"


def add(office, code, section="E13", call="IQ4AD", first="2013-10-01", last="2013-10-31", status=0):
    period = ("--from", first, "--to", last)
    return office.run("sasc", "add", code, "--call", call, "--section", section, *period, status=status)


def ask(office, more):
    return office.send(MARIO, to=AWARDS, subject="Richiesta SASC", body=REQUEST + more)[0]


def codes(office):
    return [row["code"] for row in office.json("sasc", "list")]


def test_the_register_refuses_with_the_reason(office):
    add(office, "e200gv")
    assert "E200GV2 is free" in add(office, "E200GV", "E01", status=1)
    assert "overlaps that of E200GV" in add(office, "E70PR", status=1)
    assert "no section 'E99'" in add(office, "E70PR", "E99", status=1)
    assert "not a date" in add(office, "E70PR", first="ottobre", status=1)
    assert "not a call" in add(office, "E70PR", call="PARMA", status=1)
    assert codes(office) == ["E200GV"]


def test_stations_that_are_no_sections(office):
    for n, section in enumerate(("", "HQ", "H01", "Y01", "-")):
        add(office, f"Y90ARI{n}", section, f"IY{n}GM", "2017-04-22", "2017-04-22")
    add(office, "H90ARI1", "H00", "II2ARI", "2017-03-01", "2017-06-30")
    add(office, "Z17MZ", "Z01", "II0MZ")
    assert len(codes(office)) == 7


def test_unusual_entries_are_taken_with_a_warning(office):
    output = add(office, "L90ARI1", "Milano", "IQ2VA", "2017-08-01", "2017-08-31")
    assert "call of section L06" in output
    assert "not those in the calendar" in output


def test_a_mistake_is_changed_or_undone_unless_the_code_is_in_use(office):
    add(office, "E200GV")
    assert office.json("sasc", "change", "E200GV", "--to", "2013-10-15")[0]["to"] == "2013-10-15"
    office.run("decisions", "undo", 1, status=1)
    office.run("decisions", "undo", 2)
    office.run("decisions", "undo", 1)
    register(office, activator("L"))
    send_log(office, activator("L"), ["K1ABC"])
    assert "has a log" in office.run("decisions", "undo", 3, status=1)
    assert codes(office) == ["L90ARI"]


@pytest.mark.parametrize(
    ("more", "code", "words"),
    [
        ("Evento: Verdi\nSASC: E214GV", "E214GV", "Aspetta la conferma"),
        ("Evento: Verdi", "E27AD", "Non hai indicato un codice"),
        ("Evento: Verdi\nSASC: E200GV", "E200GV2", "già stato assegnato"),
        ("Evento: Verdi\nSASC: E50", "E50AD", "ASC ordinari"),
        ("Evento: Marconi Day\nSASC: E27GM", "Y27GM", "inizia con Y"),
        ("Evento: spedizione in Antartide", "Z27AD", "propone Z27AD"),
    ],
)
def test_a_request_by_mail_is_granted_by_the_manager(office, more, code, words):
    add(office, "E200GV")
    answer = ask(office, more)
    assert (answer.kind, office.waiting(), codes(office)) == ("receipt", ["sasc-requested"], ["E200GV"])
    assert words in answer.words
    office.run("sasc", "approve", 1)
    assert f"SASC {code} assegnato a IQ4AD" in sent(office)[0].subject
    assert (office.waiting(), codes(office)) == ([], ["E200GV", code])


def test_a_request_is_completed_by_reply_and_refused(office):
    add(office, "E200GV", first="2027-09-01", last="2027-10-01")
    question = ask(office, "")
    assert (question.kind, "Evento: " in question.words) == ("error-report", True)
    assert "incomplete" in office.run("sasc", "approve", 1, status=1)
    (overlap,) = office.reply(question, "Evento: Festival Verdi")
    assert "si sovrappone a quello di E200GV" in overlap.words
    assert office.reply(overlap, "Dal: 02/10/2027")[0].kind == "receipt"
    office.run("sasc", "refuse", 1, "--why", "È un contest")
    assert "È un contest" in sent(office)[0].words
    assert [row["state"] for row in office.json("sasc", "requests")] == ["refused"]


@pytest.mark.parametrize("subject", ["Richiesta di un SASC per la sezione", "SASC request for my section"])
def test_the_blank_form_can_be_read_once_filled(office, subject):
    (question,) = office.send(MARIO, to=AWARDS, subject=subject)
    (blank,) = question.files.values()
    book = openpyxl.load_workbook(io.BytesIO(blank))
    values = ("Mario Rossi", "IK4ABC", "E13", "IQ4AD", "E214GV", "01/10/2027", "31/10/2027", "Verdi")
    for row, value in enumerate(values, 4):
        book.active.cell(row, 2, value)
    book.save(filled := io.BytesIO())
    office.reply(question, "73", files={"sasc.xlsx": filled.getvalue()})
    expected = {"code": "E214GV", "call": "IQ4AD", "section": "E13", "from": "2027-10-01", "to": "2027-10-31"}
    assert office.json("sasc", "approve", 1) == [{**expected, "event": "Verdi"}]


def test_the_look_up(office):
    def mailed(**parts):
        return office.send(MARIO, to=AWARDS, **parts)[0].words

    assert "No member roll" in office.run("asc", "IK2XYZ")
    assert "non è stato caricato" in mailed(subject="ASC IK2XYZ")
    roll = [(2013, "2105"), (2014, "2105"), (2014, "2001"), (2015, "2001")]
    members.add(office.robot.db, [Member("IK2XYZ", *each) for each in roll])
    assert office.run("asc", "ik2xyz/p") == "2013 - L06\n2014 - L06\n2015 - L01\n"
    assert office.json("asc", "IK2XYZ")[0] == {"call": "IK2XYZ", "year": 2013, "asc": "L06"}
    assert (office.run("asc", "IU1ZZZ"), office.json("asc", "IU1ZZZ")) == ("NOT MEMBER\n", [])
    assert "2013: L06 2014: L06 2015: L01" in mailed(subject="domanda", body="asc ik2xyz")
    assert "NOT MEMBER" in mailed(subject="ASC IU1ZZZ")
    assert "NOT MEMBER" in mailed(subject="domanda", body="Buongiorno,\n\nASC di IU1ZZZ?\nGrazie")
