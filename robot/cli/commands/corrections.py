"""`ari-robot corrections`"""

from typing import Any

import click

from robot.basics import plain
from robot.cli.app import ID, App
from robot.contests.corrections import requests
from robot.contests.publication import standings
from robot.wording.refusal import Refused
from rules import addresses
from rules.radio import call
from storage import corrections, finals
from storage.corrections import Correction


@click.group()
def command() -> None:
    """Requests to correct published results (§11.4c)."""


@command.command("list")
@click.argument("scope", required=False)
@click.pass_obj
def list_(app: App, scope: str | None) -> None:
    """List the requests, or those on one contest or season."""
    if scope:
        standings.contests_of(app.robot, scope)
    rows = [_row(request) for request in corrections.every(app.robot.db, scope)]
    if not app.json:
        rows = [row | {"text": plain.line(row["text"], 50)} for row in rows]
    app.show(
        rows, ("id", "scope", "call", "received", "open", "text"), empty="No correction has been asked for."
    )


@command.command()
@click.argument("request_id", metavar="ID", type=ID)
@click.pass_obj
def show(app: App, request_id: int) -> None:
    """Show a request in full, with its answer."""
    request = requests.get(app.robot, request_id)
    if app.json:
        app.show([_row(request)])
        return
    app.say(
        f"{request.scope}, {request.station}, from {request.address} on {request.arrived:%Y-%m-%d %H:%M} UTC"
    )
    app.say(f"\n{request.text}\n")
    for mail in request.mails:
        app.say(f"The mail and its files: ari-robot inbox show {mail}")
    if request.answered:
        app.say(
            f"Closed by {request.answered_by} on {request.answered:%Y-%m-%d}: {request.answer or 'no answer'}"
        )


@command.command()
@click.argument("request_id", metavar="ID", type=ID)
@click.argument("text")
@click.pass_obj
def answer(app: App, request_id: int, text: str) -> None:
    """Mail TEXT to whoever asked, and close the request.

    The answer changes no score. To grant a request, first use `qso reinstate` or `log`, and publish again.
    """
    if text.strip() in ("", "TEXT"):
        raise Refused(
            "Write the answer in place of TEXT. `ari-robot corrections close` closes it without one."
        )
    request = requests.answer(app.robot, request_id, text.strip(), who=app.who)
    app.say(f"The answer goes to {request.address}. {_what_next(app, request)}")


@command.command()
@click.argument("request_id", metavar="ID", type=ID)
@click.pass_obj
def close(app: App, request_id: int) -> None:
    """Close a request without mailing anything, as when it only says thank you."""
    request = requests.answer(app.robot, request_id, "", who=app.who)
    app.say(f"Request {request.id} is closed. {_what_next(app, request)}")


@command.command()
@click.argument("scope")
@click.argument("station", metavar="CALL")
@click.argument("address")
@click.argument("text")
@click.pass_obj
def add(app: App, scope: str, station: str, address: str, text: str) -> None:
    """Record a request that came in another way, so that the results wait for its answer."""
    standings.contests_of(app.robot, scope)
    sign, valid = call.normalise(station), addresses.parse(address)
    if not (call.is_valid(sign) or call.is_listener(sign)):
        raise Refused(f"{station!r} is neither a call nor a listener's identifier.")
    if valid is None:
        raise Refused(f"{address!r} is not a mail address.")
    request = requests.add(app.robot, scope, call.base(sign), valid, text)
    app.show([_row(request)], ("id", "scope", "call", "address"))


def _what_next(app: App, request: Correction) -> str:
    if finals.is_final(app.robot.db, request.scope):
        return f"The results of {request.scope} are final."
    return (
        f"Requests still open on {request.scope}: {len(corrections.unanswered(app.robot.db, request.scope))}."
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
