import click

from robot.cli.commands.scarpon import outings, teams

command = click.Group(
    "scarpon",
    [*teams.COMMANDS, *outings.COMMANDS],
    help="ScarponRadio: teams, outings and standings.",
)
