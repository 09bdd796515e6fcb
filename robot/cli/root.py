"""The `ari-robot` command. Each subcommand is the `command` of a module in `commands/`, loaded when used."""

import pkgutil
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from robot.basics import plain
from robot.cli.app import App
from robot.wording.refusal import Refused
from rules.config import ConfigError

_COMMANDS = "robot.cli.commands"


def _remember(context: click.Context, option: click.Parameter, value: object) -> None:
    app = context.ensure_object(App)
    if isinstance(value, Path):
        app.home = value
    elif isinstance(value, str):
        app.language = value
    elif value:
        app.json = True


def _accept_shared_options(command: click.Command) -> None:
    """Lets `--home`, `--json` and `--language` stand before or after any command."""
    if not any(parameter.name == "home" for parameter in command.params):
        shared: dict[str, Any] = {"expose_value": False, "callback": _remember, "is_eager": True}
        folder = click.Path(file_okay=False, path_type=Path)
        command.params += [
            click.Option(
                ["--home"], type=folder, help="The robot's folder, instead of $ARI_ROBOT_HOME.", **shared
            ),
            click.Option(["--json"], is_flag=True, help="Print one JSON array.", **shared),
        ]
        if not any(parameter.name == "language" for parameter in command.params):
            languages = click.Choice(["en", "it"])
            command.params.append(
                click.Option(["--language"], type=languages, help="Of results and refusals.", **shared)
            )
    for child in getattr(command, "commands", {}).values():
        _accept_shared_options(child)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(_modules())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if module := _modules().get(cmd_name):
            command: click.Command = import_module(f"{_COMMANDS}.{module}").command
            _accept_shared_options(command)
            return command
        return None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Each command's first sentence whole, where click would cut it at the window's edge."""
        found = ((name, self.get_command(ctx, name)) for name in self.list_commands(ctx))
        with formatter.section("Commands"):
            formatter.write_dl([(name, each.get_short_help_str(200)) for name, each in found if each])

    def invoke(self, ctx: click.Context) -> None:
        app = ctx.ensure_object(App)
        try:
            super().invoke(ctx)
            app.finish()
        except Refused as refusal:
            raise click.ClickException(plain.text(refusal.words(app.language, app.home))) from None
        except ConfigError as error:
            raise click.ClickException(plain.text(str(error))) from None
        except BrokenPipeError:
            raise
        except OSError as error:
            raise click.ClickException(
                plain.text(f"{error.filename or ''}: {error.strerror or error}".lstrip(": "))
            ) from None
        except Exception as error:
            from storage.upkeep import Damaged  # not at the top: some commands need no database

            if not isinstance(error, Damaged):
                raise
            message = f"The database cannot be used: {str(error).rstrip('.')}. `ari-robot doctor` says more."
            raise click.ClickException(plain.text(message)) from None
        finally:
            app.close()


def _modules() -> dict[str, str]:
    names = (module.name for module in pkgutil.iter_modules(import_module(_COMMANDS).__path__))
    return {name.rstrip("_").replace("_", "-"): name for name in names}


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110}
)
@click.version_option(package_name="ari-robot")
def cli() -> None:
    """The mail robot for the contests and awards of ARI."""


_accept_shared_options(cli)


def main() -> None:
    cli(prog_name="ari-robot")
