"""Builds the static site in `site/` from what every plugin writes."""

from pathlib import Path

from robot.basics import locks
from robot.core import registry
from robot.core.context import Robot
from robot.core.pages import Site
from robot.publish.tree import Tree


def rebuild(robot: Robot, *, afresh: bool = False) -> None:
    """Makes the whole site and puts it in place. If a plugin fails, the site stays as it was."""
    with locks.exclusive(robot.home, "site"):
        site = Site(robot, Tree(robot.home, afresh=afresh))
        for plugin in registry.plugins():
            if plugin.pages:
                plugin.pages(robot, site)
        site.finish()


def logo_of(robot: Robot) -> Path | None:
    return robot.home / robot.settings.site.logo if robot.settings.site.logo else None
