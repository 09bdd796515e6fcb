"""Plays the scenarios. `make mails` runs this module, which writes what they send to golden/."""

import pkgutil
import re
import shutil
import tempfile
from importlib import import_module
from pathlib import Path

from robot.wording.templates import LANGUAGES
from tests.mails.scene import Scene

HERE = Path(__file__).parent
GOLDEN = HERE / "golden"
DESKS = sorted(module.name for module in pkgutil.iter_modules([str(HERE / "scenarios")]))
_REFERENCE = re.compile(r"ARI-[0-9A-Z]{16}")


def played(desk, language, home):
    """The text that each of the desk's files should have, by file name."""
    kept = Scene(home, language).play(import_module(f"tests.mails.scenarios.{desk}").play)
    return {f"{name}.{language}.txt": _text(mail, template) for name, (mail, template) in kept.items()}


def stored(desk, language):
    return {path.name: path.read_text("utf-8") for path in (GOLDEN / desk).glob(f"*.{language}.txt")}


def _text(mail, template):
    head = [f"Template: {template}", f"Kind: {mail.kind}", f"To: {mail.to}", f"Subject: {mail.subject}"]
    head += [f"Attachment: {name}" for name in mail.files]
    return _REFERENCE.sub("ARI-REFERENCE", "\n".join([*head, "", mail.text]))


def rewrite():
    files = {}
    for desk in DESKS:
        for language in LANGUAGES:
            with tempfile.TemporaryDirectory() as folder:
                texts = played(desk, language, Path(folder) / "home")
            files |= {GOLDEN / desk / name: text for name, text in texts.items()}
    shutil.rmtree(GOLDEN, ignore_errors=True)
    for path, text in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")


if __name__ == "__main__":
    rewrite()
