"""What a manager reads after a day of spam and of forged logs."""

from tests.support.edi import QSOS
from tests.support.floods import MARKED, calls, logs, spam
from tests.support.office import MANAGER


def play(scene):
    for number in range(8):
        scene.deliver(spam(number, headers=MARKED if number > 5 else None))
    for qsos in (QSOS, QSOS[:2]):
        scene.send("forger@example.org", files=logs(calls(22), qsos=qsos))
    scene.wait(days=1).tick()
    scene.keep("digest", MANAGER, "digest")
    scene.send(MANAGER, subject="ari-robot", body="leftover list\nwithheld list\nleftover clear 8")
    scene.obey(scene.mail_to(MANAGER), "CONFERMO", "CONFIRM")
    scene.tick()
    scene.keep("lists", MANAGER, "status")
