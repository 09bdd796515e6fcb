"""A season in which two made-up people use every desk, so that every table has rows.

Each word in THEIRS is in the first one's data alone, and each in OTHERS in the second one's.
"""

import shutil
import tempfile
from datetime import date
from functools import cache
from pathlib import Path

from robot.awards import cases
from robot.contests.adjudication import results as adjudication
from storage import awards as stored_awards
from storage import mailboxes, members, remembered
from storage.members import Member
from tests.support import awards, outings, sheets
from tests.support.adjudication import FIRST, GERMAN, ITALIAN, german, italian
from tests.support.office import AWARDS, MANAGER, SCARPON, Office
from tests.support.podium import bounce

END = "2026-11-20T10:00:00Z"
NAME, ADDRESS, SECOND_ADDRESS = "Ermenegildo Zappalorto", "ezappa@example.org", "gildo.qth@example.org"
SENDER = f"{NAME} <{ADDRESS}>"
LISTENER, OTHER_ADDRESS = "I2-777/MI", "dl1aaa@example.org"
HEADER = {
    "RName": NAME,
    "RAdr1": "Vicolo dei Ranocchi 17",
    "RCity": "Trepalle",
    "PAdr1": "Cascina Nebbiosa",
    "RPhon": "+39 333 5550123",
    "RHBBS": SECOND_ADDRESS,
    "MOpe2": "Ermenegildo",
    "STXEq": "TS-2000 di Zappalorto",
}
THEIRS = (
    *("Ermenegildo", "Zappalorto", "ezappa", "gildo.qth", "Ranocchi", "Trepalle", "Nebbiosa", "5550123"),
    *("sciatica", "Cunegonda", "SECRET"),
)
OTHERS = ("Waltraud", "Quappenweg", "5550999", OTHER_ADDRESS, "Gewitter")
_PLAYED = tempfile.TemporaryDirectory()


def resume(office):
    """Gives the office the home that `play` leaves. It is played once."""
    office.robot.close()
    shutil.rmtree(office.home)
    shutil.copytree(_played(), office.home)
    office.at(END).restart()
    office.new_mail()
    return office


@cache
def _played():
    office = Office(Path(_PLAYED.name) / "home")
    play(office)
    office.robot.close()
    return office.home


def play(office):
    (office.home / "rulebooks").mkdir(exist_ok=True)
    (office.home / "rulebooks/sections.csv").write_text("asc,code,name,club_call\nL40,2099,Valle Olona,\n")
    members.add(office.robot.db, [Member(ITALIAN, 2026, "2001"), Member(GERMAN, 2026, "")])
    remembered.add_to_roll(office.robot.db, [(ITALIAN, 2025, SECOND_ADDRESS)])
    mailbox = mailboxes.ensure(office.robot.db, "robot at imap.example.org:993/INBOX")
    mailboxes.advance(office.robot.db, mailbox, 1, 7, [7])
    _awards(office.at("2017-08-01T10:00:00Z"))
    _scarpon(office)
    _logs(office.at("2026-09-07T10:00:00Z"))
    _results(office.at("2026-10-01T10:00:00Z"))
    office.at(END).tick()


def outcome(office):
    """All that an erasure, a restore or an upgrade must leave as it is."""
    robot = office.robot
    checked = adjudication.checked(robot, robot.calendar.contest("2026-09")).entries
    judged = (cases.of(robot, each) for each in stored_awards.everything(robot.db))
    return {
        "entries": _columns(office, "call band category status score received", "entries", "2026-09"),
        "results": _columns(office, "ranking rank name score", "results", "2026-09"),
        "season": _columns(office, "ranking rank name score", "results", "2026"),
        "prizes": _columns(office, "call option", "prizes", "2026-09"),
        "awards": _columns(office, "id award call endorsement status level count", "awards", "list"),
        "scarpon": _columns(office, "ranking rank name score", "scarpon", "standings", 2026),
        "qsos": [
            [e.call, row.line, row.call, row.verdict, row.points] for e in checked for row in e.report.rows
        ],
        "claims": [[case.application.id, case.verdict.count] for case in judged],
    }


def _columns(office, names, *command):
    return [[row[name] for name in names.split()] for row in office.json(*command)]


def _to(mails, address=ADDRESS, kind=None):
    return next(mail for mail in mails if mail.to == address and kind in (None, mail.kind))


def _awards(office):
    station = awards.activator("L")
    awards.register(office, station)
    log = awards.activator_log(station, [ITALIAN, GERMAN], NAME=NAME)
    office.send(awards.address_of(station), to=AWARDS, files={"log.adi": log})
    rows = [[*row, "con la sciatica"] for row in awards.asc_rows(100)]
    files = {"gcr_zappalorto.csv": sheets.csv([[*awards.HEADER, "Note"], *rows]), "qsl.jpg": outings.photo()}
    office.send(SENDER, to=AWARDS, subject=f"ASC Award {ITALIAN}", body=f"Nome: {NAME}", files=files)
    office.run("awards", "name", 1, "Ermenegildo G. Zappalorto")
    office.run("awards", "approve", 1)
    office.run("awards", "files", 1)
    subject, body = f"ARI 90 Anni {GERMAN}", "Name: Waltraud Beispiel"
    awards.apply(office, awards.event_rows("L"), subject, sender=OTHER_ADDRESS, body=body)
    request = f"Nome: {NAME}\nSezione: Parma\nNominativo: IQ4AD\nPeriodo: dal 01/10/2027 al 31/10/2027\n"
    office.send(SENDER, to=AWARDS, subject="Richiesta SASC", body=request + "SASC: E70PR\nEvento: Fiera")


def _scarpon(office):
    office.at("2026-07-01T10:00:00Z")
    form = f"Gruppo: Stambecchi\nOperatori: {ITALIAN} Milano, IN3BBB Trento\nConsenso: sì\n{NAME}"
    office.send(SENDER, to=SCARPON, subject="Iscrizione", body=form)
    office.run("scarpon", "confirm", 1)
    outings.register(office, "Murmeltiere", GERMAN, "IN3CCC", email=OTHER_ADDRESS)
    qsos = [(*qso, {"MY_NAME": NAME, "COMMENT": "sciatica"}) for qso in outings.EXAMPLE]
    files = {"zappalorto.adi": outings.adif(qsos, call=ITALIAN), "cima.jpg": outings.photo(size=(64, 48))}
    office.at(outings.evening(outings.DAY))
    office.send(SENDER, to=SCARPON, subject="uscita", body=outings.sheet(), files=files)
    outings.outing(office, day=date(2026, 7, 19), call=GERMAN, sender=OTHER_ADDRESS, Gruppo="Murmeltiere")


def _logs(office):
    remarked = italian(**HEADER, SPowe="100W").replace(b"[Remarks]", b"[Remarks] sciatica\r\nPoca sciatica")
    signature = f"{NAME}\nVicolo dei Ranocchi 17, tel. 333 5550123"
    answers = office.send(
        SENDER, subject="Log di Ermenegildo", body=signature, files={"zappalorto.edi": remarked}
    )
    office.reply(_to(answers), "SPowe=100\nRCity=Trepalle Alta", sender=SENDER)
    own = {"RName": "Waltraud Beispiel", "RAdr1": "Am Quappenweg 3", "RPhon": "+49 30 5550999"}
    thanks = f"[Remarks]\r\nGewitter. Tnx {NAME}, {ADDRESS}".encode()
    receipt = _to(
        office.send(OTHER_ADDRESS, files={"a.edi": german(**own).replace(b"[Remarks]", thanks)}),
        OTHER_ADDRESS,
    )
    office.send(OTHER_ADDRESS, subject="A question", body="Gewitter again. Waltraud")
    office.send("stranger@example.org", files={"log.edi": italian(**HEADER)})
    office.run("held", "refuse", 1, "--why", "ha la sciatica")
    header = ["Data", "Ora", "Banda", "Modo", "Ascoltata", "Rapporto", "Locatore", "Corrispondente", "Note"]
    heard = ["5/9/26", "14.05", 144, "SSB", "DL9ZZZ", 59, "JN46AG", "DL8YYY", "sciatica"]
    sheet = sheets.csv([header, heard], [f"SWL: {LISTENER}", "Locatore: JN45AA", f"{NAME}, Trepalle"])
    office.send(SENDER, subject="log SWL", files={"ascolti.csv": sheet})
    bounce(office, _to(office.send(SENDER, subject="Domanda", body="Ho la sciatica, che faccio?")))
    office.send(SENDER, subject="STOP", body="")
    office.send(MANAGER, subject=f"addresses set 2026-09 {ITALIAN} {ADDRESS} {SECOND_ADDRESS}", body="")
    office.run("addresses", "set", "2026-09", ITALIAN, ADDRESS, SECOND_ADDRESS)
    office.at("2026-09-13T10:00:00Z").tick()
    office.at("2026-09-15T10:00:00Z").tick()
    office.run("log", "header", "2026-09", ITALIAN, "RAdr2=Trepalle", "--why", "me lo ha detto Ermenegildo")
    line = FIRST + len(HEADER.keys() - {"RHBBS"}) + 1
    office.run("qso", "reinstate", "2026-09", ITALIAN, line, "--why", "aveva la sciatica")
    assert receipt.kind == "receipt"


def _results(office):
    office.run("publish", "2026-09", "--note", f"Grazie a {NAME}")
    reports = office.tick()
    office.reply(_to(reports, kind="check-report"), "Rivedete la riga 2: avevo la sciatica.", sender=SENDER)
    office.run("corrections", "answer", 1, "Caro Ermenegildo, resta così.")
    asked = office.at("2026-10-17T10:00:00Z").tick()
    office.reply(_to(asked, kind="prize-request"), "b, delego Cunegonda Verdi IZ2QQQ", sender=SENDER)
    office.reply(_to(asked, OTHER_ADDRESS, "prize-request"), "a")
