"""Plugs the prizes into the robot, and counts the choices for the managers' digest."""

from collections import Counter
from datetime import timedelta

from robot.contests.prizes import answers, asking, by_hand, names, reminder_and_silence, stray_answers
from robot.core.context import Robot
from robot.core.plugin import Part, Plugin
from storage import prizes

_SHOWN_FOR = timedelta(days=20)


def _digest(robot: Robot) -> list[Part]:
    parts = []
    for scope in prizes.scopes_active_since(robot.db, robot.now() - _SHOWN_FOR):
        requests = prizes.of_scope(robot.db, scope)
        silent = [request for request in requests if request.option is None]
        values = {
            "scope": scope,
            "counts": Counter(request.option for request in requests),
            "silent": [names.winner(robot, request) for request in silent],
            "until": max(
                filter(None, (asking.asked(robot, request).until for request in silent)), default=None
            ),
        }
        parts.append(Part("prizes/digest", values))
    return parts


PLUGIN = Plugin(
    address=asking.DESK,
    takes=stray_answers.take,
    replies={asking.TOPIC: answers.on_reply},
    replies_keep_files=True,
    jobs={asking.JOB: asking.ask_winners},
    duties=(reminder_and_silence.follow_requests,),
    decided=by_hand.decided,
    digest=_digest,
    operations=("robot.contests.prizes.operations",),
)
