"""What the commands on one Trofei log share."""

from collections.abc import Callable
from typing import TypeVar

import click

from robot.cli.app import App
from robot.contests.adjudication import overrule
from robot.contests.adjudication.overrule import Republishing, Ruling
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused

F = TypeVar("F", bound=Callable[..., object])
_say = Catalogue("adjudication/results")


def _band(context: click.Context, option: click.Parameter, text: str | None) -> str | None:
    try:
        return overrule.named_band(text)
    except Refused:
        raise click.BadParameter(context.ensure_object(App).word(_say("how-to-write-a-band"))) from None


def names_a_log(command: F) -> F:
    """Adds CONTEST, CALL and --band."""
    band_option = click.option(
        "--band",
        "band_name",
        metavar="BAND",
        callback=_band,
        help="Which log, if the station has several: 2m, 432.",
    )
    return click.argument("contest")(click.argument("call")(band_option(command)))


def tell(app: App, ruling: Ruling) -> None:
    """Says what was recorded, and how the station's logs now stand."""
    decision = ruling.decision
    app.tell(_say("decided", decision=decision))
    for entry, score in ruling.logs:
        app.tell(_say("standing", log=overrule.title(entry.submission), entry=entry, score=score))
    app.tell(_say("how-to-undo", number=decision.id))
    remind(app, ruling.republishing)
    if app.json:
        names = ("call", "band", "category", "status")
        app.show(
            [
                {"decision": decision.id, **{name: getattr(entry, name) for name in names}, "score": score}
                for entry, score in ruling.logs
            ]
        )


def remind(app: App, needed: Republishing | None) -> None:
    """Says how a change reaches a contest's results, if they are published."""
    if needed:
        app.tell(_say("publish-again", contest=needed.contest, reopen=needed.reopen))
