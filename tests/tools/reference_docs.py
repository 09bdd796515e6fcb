"""Writes docs/commands.md and docs/settings.md from the code: `python -m tests.tools.reference_docs`."""

import inspect
from pathlib import Path

import click

from robot.cli import cli
from robot.settings import reference

DOCS = Path(__file__).parents[2] / "docs"
SHARED = ("home", "json", "help", "why")

COMMANDS = """\
# Commands

`ari-robot COMMAND --help` prints the same. `make docs` writes this page.

- `--home FOLDER`, or `ARI_ROBOT_HOME`, names the folder of `robot.toml`, the database, `sent/` and `site/`.
  It is created on first use; by default it is `~/.local/share/ari-robot`.
- With `--json`, standard output is one JSON array and nothing else. Times are UTC, ISO 8601, and bands have
  their ADIF names.
- `ARI_ROBOT_NOW` is for rehearsals: the clock starts at this instant, as in `2026-09-07T10:00:00Z`.
- A decision takes `--why TEXT`, which is kept with who made it and when. `decisions undo` takes it back.
- A contest is named `YYYY-MM`, a season `YYYY`.
- Some commands also work [by mail](mail-commands.md).
"""
SETTINGS = """\
# Settings

Settings are in `robot.toml` in the robot's home. The file and each part of it are optional; `ari-robot init`
writes a commented one, and `ari-robot doctor` tries it. Restart `serve` after a change. The values of the
regulations are in the [rulebooks](rulebooks.md). `make docs` writes this page.
"""


def commands(group=cli, path=()):
    """Every command with its words, groups included."""
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        yield (*path, name), command
        if isinstance(command, click.Group):
            yield from commands(command, (*path, name))


def options(command):
    return [
        p for p in command.params if isinstance(p, click.Option) and p.name not in SHARED and not p.hidden
    ]


def _cell(text):
    return " ".join(text.split()).replace("|", "\\|")


def commands_page():
    lines = [COMMANDS]
    for path, command in commands():
        context = click.Context(command)
        arguments = [
            piece
            for p in command.params
            if isinstance(p, click.Argument)
            for piece in p.get_usage_pieces(context)
        ]
        paragraphs = inspect.cleandoc(command.help or "").split("\n\n")
        lines.append(f"{'#' * (len(path) + 1)} {' '.join([*path, *arguments])}\n")
        for paragraph in paragraphs:
            verbatim = paragraph.startswith("\b")
            lines.append(f"```{paragraph[1:]}\n```\n" if verbatim else f"{paragraph}\n")
        records = [option.get_help_record(context) for option in options(command)]
        if records:
            lines.append("".join(f"- `{flag}`: {' '.join(meaning.split())}\n" for flag, meaning in records))
    return "\n".join(lines)


def settings_page():
    lines = [SETTINGS]
    for section in reference.sections():
        lines.append(
            f"## `{section.heading}`\n\n{section.meaning}\n\n| Key | Default | Meaning |\n|---|---|---|"
        )
        lines += [
            f"| `{key.name}` | {f'`{key.default}`' if key.default else ''} | {_cell(key.meaning)} |"
            for key in section.keys
        ]
        lines.append("")
    return "\n".join(lines)


PAGES = {"commands.md": commands_page, "settings.md": settings_page}

if __name__ == "__main__":
    for name, page in PAGES.items():
        (DOCS / name).write_text(page())
