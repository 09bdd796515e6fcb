"""Loads the table of sections: the packaged one, extended by `rulebooks/sections.csv` in the home."""

import csv
from pathlib import Path

from robot import books
from rules.sections import Section, Sections


def load(home: Path | None = None) -> Sections:
    paths = [books.PACKAGED / "sections.csv"]
    if home and (home / "rulebooks" / "sections.csv").exists():
        paths.append(home / "rulebooks" / "sections.csv")
    rows = (row for path in paths for row in csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    return Sections(Section(row["asc"], row["code"], row["name"], row["club_call"]) for row in rows)
