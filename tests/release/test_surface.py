"""All that a release offered still works. `tests/tools/pin_release.py` makes the lists."""

from robot.cli import cli
from robot.settings import Settings
from tests.release import kept, losses, surface


def test_a_release_is_pinned():
    assert kept.RELEASES


def test_every_command_takes_what_it_took(release):
    losses.expect_none(losses.in_listing(kept.listing(release, "commands"), surface.describe_commands(cli)))


def test_every_setting_takes_what_it_took_and_has_its_default(release):
    today = surface.describe_settings(Settings)
    losses.expect_none(losses.in_listing(kept.listing(release, "settings"), today))


def test_every_python_name_is_found_where_it_was_and_takes_the_same_calls(release):
    losses.expect_none(losses.in_python(kept.listing(release, "python")))


def test_every_template_has_its_name_and_its_macros(release):
    losses.expect_none(losses.in_templates(kept.listing(release, "templates"), surface.packaged_templates()))


def test_every_command_prints_the_json_keys_that_it_printed(release, tmp_path):
    pinned = kept.listing(release, "json-keys")
    kept.unpack(release, tmp_path)
    losses.expect_none(losses.in_listing(pinned, kept.json_keys(tmp_path, pinned)))


def test_managers_may_mail_the_commands_that_they_could(release, office):
    pinned, today = kept.listing(release, "mailed-commands"), {}
    for desk, items in pinned.items():
        lines, size = list(items), kept.COMMANDS_A_MAIL
        mails = (lines[start : start + size] for start in range(0, len(lines), size))
        today[desk] = {line: "" for mail in mails for line in kept.may_mail(office, desk, mail)}
    losses.expect_none(losses.in_listing(pinned, today))


def test_every_mail_verb_gets_the_answer_that_it_got(release, office):
    pinned = kept.listing(release, "mail-verbs")
    today = {"trofei": {verb: kept.answer_to(office, verb) for verb in pinned["trofei"]}}
    losses.expect_none(losses.in_listing(pinned, today))
