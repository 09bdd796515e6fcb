from datetime import date

import click
from msgspec.structs import replace

from robot.awards import answers, library, register, sasc_requests
from robot.cli.app import App, why_option
from robot.readers.table import cells
from robot.wording.refusal import Refused
from rules import addresses
from rules.awards.book import SectionsAward
from rules.awards.regions import HEADQUARTERS, MARCONI, RESERVED
from rules.awards.sasc import Sasc
from storage import awards_register

_EMAIL_HELP = "An activator's address: it gets the reminder, and a log from any other is held. Repeatable."


@click.group("sasc")
def command() -> None:
    """The register of special section codes."""


@command.command("add")
@click.argument("code")
@click.option("--call", required=True, help="The only call that may give it.")
@click.option("--section", default="", help="Its ASC, four digits or name. An H, Y or Z code may have none.")
@click.option("--from", "first", required=True, metavar="DATE", help="Its first day, as in 2017-07-01.")
@click.option("--to", "last", required=True, metavar="DATE", help="Its last day.")
@click.option("--event", default="", help="What it celebrates. The site shows it.")
@click.option("--email", multiple=True, help=_EMAIL_HELP)
@why_option
@click.pass_obj
def add(
    app: App,
    code: str,
    call: str,
    section: str,
    first: str,
    last: str,
    event: str,
    email: tuple[str, ...],
    why: str,
) -> None:
    """Register a special code."""
    code = _code(code)
    entry = Sasc(code, _call(call), _section(app, code, section), _day(first), _day(last), event)
    _enter(app, entry, None, email, why)


@command.command("change")
@click.argument("code")
@click.option("--call", help="The right call.")
@click.option("--from", "first", metavar="DATE", help="The right first day.")
@click.option("--to", "last", metavar="DATE", help="The right last day.")
@click.option("--event", help="What it celebrates.")
@click.option("--email", multiple=True, help=_EMAIL_HELP)
@why_option
@click.pass_obj
def change(
    app: App,
    code: str,
    call: str | None,
    first: str | None,
    last: str | None,
    event: str | None,
    email: tuple[str, ...],
    why: str,
) -> None:
    """Correct a registered code, or give its activator an address."""
    before = awards_register.load(app.robot.db).get(_code(code))
    if before is None:
        raise Refused(f"{code} is not in the register. `ari-robot sasc list` shows it.")
    entry = replace(
        before,
        call=_call(call) if call else before.call,
        first_day=_day(first) if first else before.first_day,
        last_day=_day(last) if last else before.last_day,
        event=before.event if event is None else event,
    )
    _enter(app, entry, before, email, why)


@command.command("list")
@click.pass_obj
def list_(app: App) -> None:
    """Show the register."""
    app.show(list(map(_row, awards_register.load(app.robot.db).values())), empty="The register is empty.")


@command.command("requests")
@click.pass_obj
def requests(app: App) -> None:
    """Show the requests that came by mail, each with the code proposed."""
    rows = [
        {"id": each.id, "state": each.state, "code": each.code or None, "sender": each.sender}
        | {key: each.form.get(key) for key in ("name", "section", "first", "last", "event")}
        | {"call": each.form.get("call") or each.form.get("applicant")}
        for each in awards_register.requests(app.robot.db)
    ]
    app.show(
        rows,
        ("id", "state", "code", "call", "first", "last", "event", "sender"),
        empty="No request has come.",
    )


@command.command("approve")
@click.argument("request", metavar="ID", type=click.IntRange(1, 2**31))
@click.option("--code", default="", help="Another code than the one proposed.")
@why_option
@click.pass_obj
def approve(app: App, request: int, code: str, why: str) -> None:
    """Grant a request: register its code, and tell who asked."""
    _show(app, sasc_requests.approve(app.robot, request, _code(code), who=app.who, why=why))


@command.command("refuse")
@click.argument("request", metavar="ID", type=click.IntRange(1, 2**31))
@why_option
@click.pass_obj
def refuse(app: App, request: int, why: str) -> None:
    """Refuse a request. Who asked is told, with the reason."""
    sasc_requests.refuse(app.robot, request, who=app.who, why=why)
    app.say(f"Request {request} is refused.")


def _enter(app: App, entry: Sasc, before: Sasc | None, emails: tuple[str, ...], why: str) -> None:
    with app.robot.db.transaction():
        if entry != before:
            register.enter(app.robot, entry, who=app.who, why=why, before=before)
        if emails:
            register.set_addresses(app.robot, entry, list(map(_address, emails)), who=app.who, why=why)
    _show(app, entry)


def _show(app: App, entry: Sasc) -> None:
    app.show([_row(entry)])
    for warning in register.warnings(app.robot, entry):
        app.say(app.robot.templates.say(warning, "en", answers.CATALOGUE))


def _row(entry: Sasc) -> dict[str, object]:
    known = {"code": entry.code, "call": entry.call, "section": entry.section or None}
    return {**known, "from": entry.first_day, "to": entry.last_day, "event": entry.event}


def _code(text: str) -> str:
    return text.strip().upper().removeprefix("SASC-")


def _call(text: str) -> str:
    if sign := cells.parse_call(text):
        return sign
    raise Refused(f"{text!r} is not a call sign.")


def _day(text: str) -> date:
    if day := cells.parse_date(text):
        return day
    raise Refused(f"{text!r} is not a date. Write it as in 2017-07-01.")


def _address(text: str) -> str:
    if address := addresses.parse(text):
        return address
    raise Refused(f"{text!r} is not a mail address.")


def _section(app: App, code: str, text: str) -> str:
    """Headquarters and the Marconi stations have no ASC, so `HQ`, `H01` or `Y` stands for none."""
    word = text.strip().upper()
    books = (book for book in library.awards(app.robot).values() if isinstance(book, SectionsAward))
    if any(word in book.other_codes for book in books):
        return word
    section = register.section_named(app.robot, text)
    is_none = word in ("-", "ARI", "NONE") or word.startswith((HEADQUARTERS, MARCONI))
    if section or not word or (code.startswith(RESERVED) and is_none):
        return section
    raise Refused(f"There is no section {text!r}. `ari-robot sections` lists them.")
