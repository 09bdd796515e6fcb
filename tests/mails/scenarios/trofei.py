"""Logs of September 2026, from the first receipt to the morning after the deadline."""

from tests.mails.scene import STRANGER
from tests.support import awards
from tests.support.adjudication import address
from tests.support.edi import QSOS, edi, qso
from tests.support.office import MANAGER

SECOND_ADDRESS = "club@example.org"


def log_of(call, qsos=QSOS, **header):
    return edi(qsos, **{"PCall": call, "RCall": call, "RHBBS": address(call), **header})


def enter(scene, call, qsos=QSOS, *, sender=None, **header):
    scene.send(sender or address(call), files={"log.edi": log_of(call, qsos, **header)})


def play(scene):
    prefix = scene.either("IK2", "DL5")
    _replaced(scene, f"{prefix}AAA")
    _held(scene, f"{prefix}AAA")
    _corrected(scene, f"{prefix}BBB")
    _unusual(scene, f"{prefix}CCC")
    _deadline(scene, f"{prefix}AAA", f"{prefix}DDD", f"{prefix}EEE")
    _over_a_limit(scene, f"{prefix}AAA")


def _over_a_limit(scene, call):
    scene.send(address(call), files={"log.edi": log_of(call, QSOS[:1] * 60_001)})
    scene.keep("over-limit", address(call))


def _replaced(scene, call):
    enter(scene, call, RHBBS=SECOND_ADDRESS, CToSc="2306")
    scene.keep("accepted", address(call))
    enter(scene.wait(hours=1), call, QSOS[:1])
    scene.keep("accepted-again", address(call))
    scene.obey(scene.keep("replaced", SECOND_ADDRESS), "ANNULLA", "UNDO")
    scene.keep("undone", SECOND_ADDRESS)
    scene.keep("undone-by-another", address(call))


def _held(scene, call):
    enter(scene.wait(hours=1), call, QSOS[:1], sender=STRANGER)
    scene.keep("held", STRANGER)
    scene.obey(scene.keep("confirm", address(call)), "NO")
    scene.keep("discarded", address(call))
    scene.keep("not-confirmed", STRANGER)
    enter(scene, call, QSOS[:2], sender=STRANGER)
    scene.obey(scene.mail_to(address(call)), "CONFERMO", "CONFIRM")
    scene.keep("confirmed", address(call), "status")


def _corrected(scene, call):
    qsos = (
        *QSOS,
        qso("DL1AAA", time="1430"),
        qso("IK4ZZZ/P", time="1440"),
        qso("DL3CCC", "JO4", time="1450"),
    )
    enter(scene.at("2026-09-08T10:00:00Z"), call, qsos, PSect="SINGLE", SPowe="500W", PClub="DARC")
    report = scene.keep("errors", address(call))
    scene.reply(report, "QSO=DL3CCC")
    scene.keep("unchanged", address(call))
    scene.obey(report, "OK")
    scene.keep("corrected", address(call))


def _unusual(scene, call):
    scene.send(address(call), files={"log.edi": log_of(call, ())[:40]})
    scene.keep("unreadable", address(call))
    record = awards.record("DL1AAA", scene.clock.now().replace(day=5), "14:00", "2m", STATION_CALLSIGN=call)
    scene.send(address(call), files={"log.adi": awards.adif(record)})
    scene.keep("control-log", address(call))
    files = {"144.edi": log_of(call), "432.edi": log_of(call, PBand="432 MHz", PSect="03")}
    scene.send(address(call), files=files)
    scene.keep("two-logs", address(call))


def _deadline(scene, entered, rejected, late):
    enter(scene, rejected, SAnte="", SPowe="100W")
    scene.keep("errors-to-fill-in", address(rejected))
    enter(scene, entered, sender="other@example.org")
    scene.at("2026-09-11T06:00:00Z").tick()
    scene.keep("digest", MANAGER)
    reminder = scene.keep("reminder-to-correct", address(rejected))
    scene.obey(reminder, "STOP")
    scene.obey(scene.keep("reminders-off", address(rejected)), "RIPRENDI", "RESUME")
    scene.keep("reminders-on", address(rejected))
    enter(scene.at("2026-09-15T06:00:00Z"), late)
    scene.keep("late", address(late))
    scene.tick()
    scene.keep("digest-after-the-deadline", MANAGER)
    scene.at("2026-11-13T06:00:00Z").tick()
    scene.keep("reminder", address(entered))
