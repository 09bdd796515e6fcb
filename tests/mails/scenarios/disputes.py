"""A stranger sends logs for a station that is remembered, and for one that is not."""

from tests.mails.scene import STRANGER
from tests.support.adjudication import AFTER_DEADLINE, address
from tests.support.disputes import made_up, partners_enter, send, true_log
from tests.support.office import MANAGER


def play(scene):
    known, unknown = (scene.either("IK2", "DL5") + suffix for suffix in ("AAA", "BBB"))
    scene.run("addresses", "remember", known, address(known))
    send(scene, STRANGER, made_up(known))
    told = scene.keep("newcomer", address(known))
    scene.send(address(known), files={"old.edi": true_log(known, SAnte="dipole"), "new.edi": true_log(known)})
    scene.keep("last-version", address(known))
    scene.keep("ousted", STRANGER)
    scene.obey(told, "NO")
    scene.keep("disowned", address(known))

    partners_enter(scene, unknown)
    send(scene, STRANGER, made_up(unknown))
    send(scene, address(unknown), true_log(unknown))
    scene.obey(scene.mail_to(STRANGER), "NO")
    scene.reply(scene.mail_to(address(unknown)), scene.either("La stazione è mia!", "The station is mine!"))
    scene.keep("objected", address(unknown))
    scene.at(AFTER_DEADLINE).tick()
    scene.send(MANAGER, subject="ari-robot", body="publish 2026-09")
    scene.obey(scene.mail_to(MANAGER), "CONFERMO", "CONFIRM")
    scene.tick()
    scene.keep("choose-first", MANAGER, "status")
    scene.run("held", "choose", "2026-09", 7)
    scene.keep("chosen", address(unknown))
    scene.keep("not-chosen", STRANGER)
