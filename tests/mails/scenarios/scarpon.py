"""A team's season, from its registration to the winners."""

from datetime import date

from tests.mails.scene import STRANGER
from tests.support import outings
from tests.support.office import MANAGER, SCARPON
from tests.support.outings import DAY, TEAM

SHEETS = (
    "Gruppo: Stambecchi\nLocatore: JN56NB\nLocalità: Cima Palon\nCategoria: Camminando\nQuota: 2098\n",
    "Team: Stambecchi\nLocator: JN56NB\nPlace: Cima Palon\nCategory: Camminando\nAltitude: 2098\n",
)
WALKS = ("Cammino: 90", "Walk: 90")


def play(scene):
    call, mate = scene.either(("IN3AAA", "IN3BBB"), ("OE7AAA", "OE7BBB"))
    _registration(scene.at("2026-07-01T10:00:00Z"), call, mate)
    _outings(scene, call, mate)
    scene.send(TEAM, to=SCARPON, subject="Foto", body=scene.either("Consenso: no", "Consent: no"))
    scene.obey(scene.keep("consent-withdrawn", TEAM), "Consenso: sì", "Consent: yes")
    scene.keep("consent-given", TEAM)
    scene.send(TEAM, to=SCARPON, subject=scene.either("STATO", "STATUS"), body="")
    scene.keep("status", TEAM)
    scene.tick()
    scene.keep("digest", MANAGER)
    scene.at("2026-11-11T10:00:00Z").tick()
    scene.keep("winners", MANAGER, "winners")


def _registration(scene, call, mate):
    subject, team, operators = scene.either(
        ("Iscrizione", "Gruppo", "Operatori"), ("Registration", "Team", "Operators")
    )
    scene.send(
        TEAM, to=SCARPON, subject=subject, body=f"{team}: Stambecchi\n{operators}: {call} Roma, {mate} Pisa"
    )
    scene.reply(scene.keep("registration-errors", TEAM), f"{operators}: {call} Trento, {mate} Rovereto")
    scene.obey(scene.keep("registration-received", TEAM), "Consenso: sì", "Consent: yes")
    scene.run("scarpon", "confirm", 3)
    scene.keep("registration-confirmed", TEAM)


def _send(scene, call, day, sheet, qsos=outings.EXAMPLE, sender=TEAM):
    files = {"log.adi": outings.adif(qsos, day, call)}
    scene.at(outings.evening(day)).send(sender, to=SCARPON, subject="ScarponRadio", body=sheet, files=files)


def _outings(scene, call, mate):
    sheet, walk = scene.either(*SHEETS) + "QRB 2m: 312\n", scene.either(*WALKS)
    _send(scene, call, DAY, sheet)
    scene.reply(scene.keep("outing-incomplete", TEAM), walk)
    scene.keep("outing", TEAM)
    sheet += walk
    _send(scene, call, date(2026, 7, 18), sheet, [("0900", "2m", "FM", mate), ("0910", "2m", "FM", "IW3CCC")])
    scene.keep("outing-with-a-breach", TEAM)
    why = scene.either("Era solo una prova radio.", "It was only a radio check.")
    scene.run("scarpon", "lift", 3, "--why", why)
    scene.keep("outing-allowed", TEAM)
    _send(scene, call, date(2026, 7, 19), sheet, sender=STRANGER)
    scene.keep("outing-held", STRANGER)
    scene.obey(scene.keep("confirm", TEAM), "NO")
    scene.keep("outing-not-confirmed", STRANGER)
    _send(
        scene, call[:3] + "ZZZ", date(2026, 7, 20), sheet.replace("Stambecchi", "Marmotte"), sender=STRANGER
    )
    scene.keep("outing-of-no-team", STRANGER)
