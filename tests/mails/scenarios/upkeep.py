"""What the managers get when the installation needs them."""

from unittest.mock import patch

from robot.basics.clock import Clock
from tests.support.office import MANAGER, Sent
from tests.support.relay import Relay


def play(scene):
    (scene.home / "rulebooks").mkdir()
    (scene.home / "rulebooks/trofei-2027.toml").write_text("yaer = 2027")
    scene.tick()
    scene.keep("rulebook-broken", MANAGER, "alert")
    with patch.object(Clock, "is_rehearsal", False):
        scene.wait(days=365).tick()
    scene.keep("clock-jumped", MANAGER, "alert")
    with Relay() as relay:
        scene.configure((scene.home / "robot.toml").read_text() + relay.settings())
        scene.run("doctor", "--send", status=1)
    scene.kept["trial"] = Sent(relay.taken[0].raw)
