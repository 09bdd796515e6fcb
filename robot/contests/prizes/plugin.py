"""Prizes, from the requests to the last choice."""

from collections import Counter
from datetime import timedelta

from robot.contests.prizes import answers, asking, strays, waiting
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
            "silent": [asking.winner_name(robot, request) for request in silent],
            "until": max(
                filter(None, (asking.asked(robot, request).until for request in silent)), default=None
            ),
        }
        parts.append(Part("prizes/digest", values))
    return parts


PLUGIN = Plugin(
    address=asking.DESK,
    takes=strays.take,
    replies={asking.TOPIC: answers.on_reply},
    replies_keep_files=True,
    jobs={asking.JOB: asking.ask_winners},
    duties=(waiting.follow_requests,),
    decided=answers.decided,
    digest=_digest,
    manager_commands=tuple(f"prizes {name}" for name in ("list", "ask", "choose", "resend", "mail")),
)
