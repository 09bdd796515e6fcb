"""Commands by mail, from anybody and from the manager, and mail that is neither a log nor a command."""

from tests.support.adjudication import address, log_of, record
from tests.support.office import AWARDS, MANAGER, SCARPON


def play(scene):
    call = scene.either("IK2AAA", "DL5AAA")
    _questions(scene, address(call))
    scene.send(
        address(call), files={"log.edi": log_of(call, "JO65FR", record("1400", "DL1AAA", 1, 1, "JO42LT"))}
    )
    _control(scene, address(call))
    _manager(scene)


def _questions(scene, sender):
    scene.send(sender, subject=scene.either("AIUTO", "HELP"), body="")
    help_ = scene.keep("help", sender)
    scene.obey(help_, "STATO", "STATUS")
    scene.keep("status-of-nothing", sender)
    scene.obey(help_, "MODULO", "FORM")
    scene.keep("form", sender)
    scene.send(sender, to=AWARDS, subject=scene.either("MODULO", "FORM"), body="")
    scene.keep("forms-of-the-awards", sender)
    scene.send(sender, to=SCARPON, subject=scene.either("AIUTO", "HELP"), body="")
    scene.keep("help-of-scarpon", sender)
    subject, body = scene.either(
        ("Domanda", "Posso usare due antenne?"), ("A question", "May I use two antennas?")
    )
    scene.wait(days=1).send(sender, subject=subject, body=body)
    scene.keep("question", sender)
    scene.keep("question-forwarded", MANAGER)
    scene.send(sender, files={"log.rar": b"Rar!\x1a\x07\x00" + bytes(40)})
    scene.keep("unusable", sender)


def _control(scene, sender):
    scene.send(sender, subject=scene.either("STATO", "STATUS"), body="")
    scene.keep("status", sender)
    scene.send(sender, subject="CONTROL", body="")
    question = scene.keep("control", sender)
    scene.obey(question, "CONFERMO", "CONFIRM")
    scene.keep("control-done", sender)
    scene.obey(question, "CONFERMO", "CONFIRM")
    scene.keep("confirmed-twice", sender)


def _manager(scene):
    scene.send(MANAGER, subject=scene.either("AIUTO", "HELP"), body="")
    scene.keep("manager-help", MANAGER)
    scene.send(MANAGER, subject="ari-robot", body="held release")
    scene.keep("manager-refused", MANAGER)
    scene.send(MANAGER, subject="ari-robot", body="entries 2026-09\nheld release 7\nheld list")
    scene.obey(scene.keep("manager-confirm", MANAGER), "CONFERMO", "CONFIRM")
    scene.tick()
    scene.keep("manager-done", MANAGER, "status")
