"""A ScarponRadio team comes down from a mountain."""

from robot.demo.narrator import Narrator
from robot.demo.stage import ADDRESSES

_TEAM = "stambecchi@example.org"
_SHEET = """\
Gruppo: Stambecchi
Data: 10/05/2026
Locatore: JN56NB
Località: Cima Palon
Categoria: Camminando
Quota: 2.098 m
Cammino: 1h30
Contest: no
QRB 2m: 312
"""
_LOG = """\
Ora    Nominativo  Banda  Modo
09:10  IK4AAA      40m    SSB
09:20  IK4AAA      40m    CW
09:35  IZ3BBB      80m    SSB
10:05  IW5CCC      2m     FM
10:30  IV3DDD      70cm   CW
"""


def play(narrator: Narrator) -> None:
    stage = narrator.stage
    stage.run("scarpon", "register", "Stambecchi", "IN3AAA", "--year", "2026", "--email", _TEAM)
    narrator.tell("A ScarponRadio team mails an outing, with its log as plain text:")
    sent = stage.post(_TEAM, "Uscita", _SHEET, {"log.txt": _LOG.encode()}, to=ADDRESSES.scarpon)
    narrator.show(stage.answer_to(sent))
