"""`ari-robot corrections`"""

from typing import Any

import click

from robot.basics import plain
from robot.cli.app import ID, App
from robot.contests.corrections import operations
from robot.wording.phrase import Catalogue, Phrase
from storage.corrections import Correction

_say = Catalogue("corrections/results")


@click.group()
def command() -> None:
    """Requests to correct published results (§11.4c)."""


@command.command("list")
@click.argument("scope", required=False)
@click.pass_obj
def list_(app: App, scope: str | None) -> None:
    """List the requests, or those on one contest or season."""
    rows = [_row(request) for request in operations.listed(app.robot, app.actor, scope)]
    if not app.json:
        rows = [row | {"text": plain.line(row["text"], 50)} for row in rows]
    app.show(rows, ("id", "scope", "call", "received", "open", "text"), empty=_say("none-asked"))


@command.command()
@click.argument("request_id", metavar="ID", type=ID)
@click.pass_obj
def show(app: App, request_id: int) -> None:
    """Show a request in full, with its answer."""
    request = operations.show(app.robot, app.actor, request_id)
    if app.json:
        app.show([_row(request)])
        return
    app.tell(_say("heading", request=request))
    app.say(f"\n{request.text}\n")
    for mail in request.mails:
        app.tell(_say("its-mail", number=mail))
    if request.answered:
        app.say(
            f"{app.word(_say('closed-by', request=request))} {app.word(request.answer or _say('no-answer'))}"
        )


@command.command()
@click.argument("request_id", metavar="ID", type=ID)
@click.argument("text")
@click.pass_obj
def answer(app: App, request_id: int, text: str) -> None:
    """Mail TEXT to whoever asked, and close the request.

    The answer changes no score. To grant a request, first use `qso reinstate` or `log`, and publish again.
    """
    closed = operations.answer(app.robot, app.actor, request_id, text)
    app.tell(_say("answered", address=closed.request.address), _what_next(closed))


@command.command()
@click.argument("request_id", metavar="ID", type=ID)
@click.pass_obj
def close(app: App, request_id: int) -> None:
    """Close a request without mailing anything, as when it only says thank you."""
    closed = operations.close(app.robot, app.actor, request_id)
    app.tell(_say("closed", number=closed.request.id), _what_next(closed))


@command.command()
@click.argument("scope")
@click.argument("station", metavar="CALL")
@click.argument("address")
@click.argument("text")
@click.pass_obj
def add(app: App, scope: str, station: str, address: str, text: str) -> None:
    """Record a request that came in another way, so that the results wait for its answer."""
    request = operations.add(app.robot, app.actor, scope, station, address, text)
    app.show([_row(request)], ("id", "scope", "call", "address"))


def _what_next(closed: operations.Closed) -> Phrase:
    scope = closed.request.scope
    return (
        _say("final", scope=scope)
        if closed.is_final
        else _say("still-open", scope=scope, count=closed.still_open)
    )


def _row(request: Correction) -> dict[str, Any]:
    return {
        "id": request.id,
        "scope": request.scope,
        "call": request.station,
        "address": request.address,
        "received": request.arrived,
        "open": request.answered is None,
        "text": request.text,
        "answer": request.answer or None,
    }
