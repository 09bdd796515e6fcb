import tomllib
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement


def on_click(lines):
    return next(each.specifier for each in map(Requirement, lines) if each.name == "click")


def test_the_floor_of_click_can_be_installed_beside_sqlite_utils():
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
    (floor,) = (each.version for each in on_click(project["dependencies"]) if each.operator == ">=")
    assert floor in on_click(metadata.requires("sqlite-utils"))
