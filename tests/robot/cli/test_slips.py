"""What a new user gets wrong is answered with what to do."""

import pytest
from click.testing import CliRunner

from robot.cli import cli


def run(home, *words):
    result = CliRunner().invoke(cli, ["--home", str(home), *words])
    return result.exit_code, result.output


def test_find_in_the_wrong_home_does_not_say_that_the_mail_never_came(tmp_path):
    status, output = run(tmp_path / "misspelt", "find", "IK2ABC")
    assert (status, "There is no robot in" in output) == (1, True)
    assert not (tmp_path / "misspelt").exists()


@pytest.mark.parametrize(
    ("settings", "advice"),
    [
        ('[imap]\nhost = "127.0.0.1"\n', "as [[imap]]"),
        ("[smtp]\n[relay]\n[smtp]\nenabled = false\n", "Keep one [smtp] heading"),
        ("[relay]\npassword = open-sesame\n", "line 2, column 12). Text goes in quotes"),
        ('[relay]\nhost = "127.0.0.1"\nuser = "u"\npassword_file = "ari-robot.relay"\n', "/etc/credstore"),
    ],
)
def test_doctor_says_how_to_mend_the_settings(tmp_path, monkeypatch, settings, advice):
    monkeypatch.delenv("CREDENTIALS_DIRECTORY", raising=False)
    (tmp_path / "robot.toml").write_text(settings)
    status, output = run(tmp_path, "doctor")
    assert status == 1
    assert advice in output
    assert "open-sesame" not in output


def test_the_list_of_commands_cuts_no_sentence_short(tmp_path):
    listed = run(tmp_path, "--help")[1].partition("Commands:")[2]
    assert "say how to mend them." in " ".join(listed.split())
    assert "..." not in listed
