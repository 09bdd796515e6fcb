"""Keeps what a release offers in `tests/release/COMMIT/`, where the tests of `tests/release` find it.

With the release checked out in CHECKOUT, which may be this checkout:

    PYTHONPATH=CHECKOUT python tests/tools/pin_release.py COMMIT

Everything is made by the code in CHECKOUT. First add the release's new commands to `json_lines.txt`, or to
NO_ROWS below (it stops if one is in neither), and its new notices and decisions to `fill_home.py`.
The lists come out the same every time. The home does not: the references of its mails are random.
Never make a release's files again to get a test to pass: if a loss is meant, delete its line.
"""

import json
import logging
import shlex
import shutil
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

import tests

# ruff: noqa: E402
# An older release has no `tests/release` of its own.
tests.__path__.append(str(Path(__file__).resolve().parent.parent))

import robot
from robot.cli import cli
from robot.core import typed
from robot.settings import Settings
from tests.release import kept, surface
from tests.support.office import Office
from tests.tools import fill_home

NO_ROWS = ("serve", "demo")
"""They run until they are stopped."""
PRINTED = (
    *(
        f"{command} 2026-{month:02}"
        for month in fill_home.SATURDAYS
        for command in ("entries", "results", "prizes", "addresses list")
    ),
    *("results 2026", "attention 2026-05", "corrections list", "members applications", "held list"),
    *("awards list --all", "awards list", "awards standings", "awards logs", "sasc list", "sasc requests"),
    *(f"scarpon {command} 2026" for command in ("standings", "outings", "teams")),
    *("scarpon requests", "sections list Esempio", "waiting", "decisions list"),
)
EXAMPLES = {
    **dict.fromkeys(("CONTEST", "SCOPE", "CONTEST|SEASON"), "2026-09"),
    **dict.fromkeys(("CALL", "STATION"), "IK2ABC"),
    **dict.fromkeys(("--from", "--to"), "2027-03-01"),
    **{"--call": "IQ4AD", "YEAR": "2026", "ADDRESS": "a@example.org", "BAND": "2m", "CODE": "L01"},
}


def main():
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    logging.disable(logging.ERROR)
    release = kept.FOLDER / sys.argv[1]
    release.mkdir(exist_ok=True)
    commands = surface.describe_commands(cli)
    runnable = {path.partition(" ")[2]: items for path, items in commands.items() if "runs" in items}
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        _keep_home(release, scratch / "filled")
        _keep_output(release, scratch / "printed")
        office = Office(scratch / "empty")
        listings = {
            "commands": commands,
            "settings": surface.describe_settings(Settings),
            "python": surface.describe_python(),
            "templates": surface.describe_templates(surface.packaged_templates()),
            "json-keys": _json_keys(release, scratch, runnable),
            "mailed-commands": _mailed_commands(office, runnable),
            "mail-verbs": {"trofei": {verb: kept.answer_to(office, verb) for verb in typed._VERBS}},
        }
        office.robot.close()
    print(f"Pinned the code in {Path(robot.__file__).parent.parent}")
    for name, listing in listings.items():
        (release / f"{name}.txt").write_text(surface.write(listing), "utf-8")
        print(f"{name}: {len(listing)} headings, {sum(map(len, listing.values()))} items")


def _keep_home(release, folder):
    folder.mkdir()
    with chdir(folder):  # some notices name a path
        awaiting = fill_home.fill(Path("home"))
    for made_again in ("sent", "site", ".site-spare", "locks"):
        shutil.rmtree(folder / "home" / made_again)
    (folder / "awaiting").mkdir()
    for name, mail in awaiting.items():
        (folder / "awaiting" / f"{name}.eml").write_bytes(mail.raw)
    fill_home.write_inputs(folder)
    kept.pack(folder, release / "home.tar.xz")


def _keep_output(release, folder):
    with kept.opened(release, folder) as office:
        rows = {
            line: [json.dumps(row, ensure_ascii=False) for row in office.json(*line.split())]
            for line in PRINTED
        }
        digests = kept.digests(office)
    blocks = (
        f' "{line}": [' + ",".join(f"\n  {row}" for row in each) + "\n ]" for line, each in rows.items()
    )
    (release / "printed.json").write_text("{\n" + ",\n".join(blocks) + "\n}\n", "utf-8")
    (release / "digests").mkdir(exist_ok=True)
    for name, text in digests.items():
        (release / "digests" / f"{name}.txt").write_text(text, "utf-8")


def _json_keys(release, scratch, runnable):
    """Every command is run once. Those that gave rows are run again alone, as the test will run them."""
    lines = Path(__file__).with_name("json_lines.txt").read_text().splitlines()
    lines = [line for line in lines if line and not line.startswith("#")]
    tried = {
        path for path in runnable for line in lines if shlex.split(line)[: len(path.split())] == path.split()
    }
    if missed := runnable.keys() - tried - set(NO_ROWS):
        sys.exit(f"json_lines.txt lacks: {', '.join(sorted(missed))}")
    for name in ("all", "with-rows"):
        kept.unpack(release, scratch / name)
        found = kept.json_keys(scratch / name, lines)
        silent = [line for line in lines if len(found[line]) == 1]
        if failed := [line for line in silent if name == "with-rows" or "(exit status 0)" not in found[line]]:
            sys.exit(f"These lines of json_lines.txt failed, or need one that gives no rows: {failed}")
        lines = [line for line in lines if line not in silent]
    return found


def _mailed_commands(office, runnable):
    """Every command is mailed to every desk, with made-up values for what it requires."""
    lines = [" ".join([path, *_example_words(items)]) for path, items in runnable.items()]
    lines += [f"addresses set {scope} IK2ABC a@example.org" for scope in ("asc", "2026")]
    return {desk: {line: "" for line in lines if kept.may_mail(office, desk, [line])} for desk in kept.DESKS}


def _example_words(items):
    for item, facts in items.items():
        if facts and facts.get("required"):
            if item.startswith("-"):
                yield item
            plain = {"int": "999"}.get(facts["takes"], "x")
            yield facts.get("choices", [EXAMPLES.get(facts.get("name", item), plain)])[0]
    if "--why" in items:
        yield "--why x"


if __name__ == "__main__":
    main()
