import click

from robot.cli.app import App


@click.command()
@click.option(
    "--port", type=click.IntRange(0, 65535), help="Instead of the one in robot.toml; 0 picks a free one."
)
@click.pass_obj
def command(app: App, port: int | None) -> None:
    """Run the robot: take mail, answer it and follow the calendar.

    It needs no settings. It logs a line for each mail, and stops on SIGTERM or Ctrl-C.
    """
    import asyncio

    from robot.service import journal, startup
    from robot.service.supervisor import Supervisor

    robot = app.robot
    startup.prepare(robot)

    def announce(addresses: list[str]) -> None:
        for line in startup.describe(robot, addresses):
            app.say(line)

    with journal.to_stderr(robot.clock):
        asyncio.run(Supervisor(robot).run(robot.settings.smtp.port if port is None else port, announce))
