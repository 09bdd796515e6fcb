import re
import shlex

import click
import pytest

from robot import settings
from robot.cli import cli
from robot.settings import reference
from tests.tools.reference_docs import DOCS, PAGES, commands, options

MANUAL = [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]


@pytest.mark.parametrize("name", PAGES)
def test_the_reference_pages_are_current(name):
    assert (DOCS / name).read_text() == PAGES[name](), "run `make docs`"


def test_every_command_and_option_says_what_it_does():
    silent = [path for path, command in commands() if not command.help]
    silent += [
        (*path, option.name) for path, command in commands() for option in options(command) if not option.help
    ]
    assert silent == []


def test_init_writes_every_setting_and_each_line_is_valid(office):
    path = office.home / "robot.toml"
    assert "already there" in office.run("init", status=1)
    path.unlink()
    office.run("init")
    assert settings.load(office.home) == settings.Settings()

    switched_on = re.sub(r'(?m)^#(?=\[|[\w"]+ = )', "", path.read_text())
    path.write_text(switched_on)
    loaded = settings.load(office.home)
    assert (loaded.imap[0].host, loaded.relay.port, loaded.smtp) == (
        "imap.example.org",
        587,
        settings.Settings().smtp,
    )
    assert all(key.meaning for section in reference.sections() for key in section.keys)


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_leads_to_every_page():
    readme = MANUAL[0].read_text()
    assert [page.name for page in MANUAL[1:] if f"(docs/{page.name})" not in readme] == []


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_the_commands_and_flags_in_the_manual_exist(page):
    unknown = []
    for line in re.findall(r"(?m)(?:^ *(?:\$ )?|`)ari-robot (?!unix )([a-z][^`\n]*)", page.read_text()):
        words, command = shlex.shlex(line, posix=True), cli
        words.whitespace_split, words.quotes = True, '"'
        for word in words:
            if (
                isinstance(command, click.Group)
                and re.fullmatch("[a-z-]+", word)
                and not word.startswith("-")
            ):
                command = command.get_command(click.Context(command), word)
            flag = word.partition("=")[0]
            if command is None or (flag.startswith("--") and flag not in flags_of(command)):
                unknown.append(line)
                break
    assert unknown == []


def flags_of(command):
    return {"--help", *(name for option in command.params for name in (*option.opts, *option.secondary_opts))}


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_the_files_that_the_manual_names_exist(page):
    named = re.findall(r"`((?:robot|rules|storage|tests)/[a-z0-9_./-]*)`", page.read_text())
    assert [path for path in named if not (DOCS.parent / path).exists()] == []
