"""Starting a new home, and telling one that has no robot."""

from pathlib import Path

from robot.core.actor import Actor, Role
from robot.core.context import DATABASE_NAME
from robot.core.operation import operation
from robot.settings import FILE_NAME, reference
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused

_say = Catalogue("upkeep/refusals")


@operation("init", Role.OPERATOR)
def write_settings(home: Path, actor: Actor) -> Path:
    """Writes a commented robot.toml, unless there is one, and returns its path."""
    path = home / FILE_NAME
    home.mkdir(parents=True, exist_ok=True)
    try:
        path.touch(mode=0o600, exist_ok=False)  # it may come to hold passwords
    except FileExistsError:
        raise Refused(_say("settings-exist", path=path)) from None
    path.write_text(reference.commented_toml(), "utf-8")
    return path


def refuse_if_unused(home: Path) -> None:
    """Raises Refused if the home has no database. Opening a robot there would make an empty one."""
    if not (home / DATABASE_NAME).exists():
        raise Refused(_say("no-robot", home=home))
