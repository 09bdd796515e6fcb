import click

from robot.cli import scarpon_outings, scarpon_teams

command = click.Group(
    "scarpon",
    [*scarpon_teams.COMMANDS, *scarpon_outings.COMMANDS],
    help="ScarponRadio: teams, outings and standings.",
)
