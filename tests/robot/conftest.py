import json

import pytest
from click.testing import CliRunner

from robot.cli import cli


@pytest.fixture
def run(monkeypatch):
    """Runs a command as the shell does, opening the home itself. It gives the exit status and the output."""
    monkeypatch.setenv("ARI_ROBOT_NOW", "2026-09-07T10:00:00Z")

    def run(home, *arguments):
        result = CliRunner().invoke(cli, ["--home", str(home), *map(str, arguments)], catch_exceptions=False)
        return result.exit_code, json.loads(result.stdout) if "--json" in arguments else result.output

    return run
