"""Logs made up in the names of stations that a rival worked."""

from tests.support.adjudication import AFTER_DEADLINE, address, record
from tests.support.forgery import FORGER, HERE, RIVAL, enter, forged, rival, with_nobody
from tests.support.office import MANAGER


def play(scene):
    """Six have a QSO that the rival's log confirms, but another serial; two have none."""
    logs = forged(lambda n: [record(f"14{n:02}", RIVAL, 99, n, HERE)] if n <= 6 else with_nobody(n))
    enter(scene, RIVAL, rival())
    scene.send(address(FORGER), files=dict(list(logs.items())[:8]))
    scene.at(AFTER_DEADLINE).wait(hours=10).tick()
    scene.keep("digest", MANAGER)
