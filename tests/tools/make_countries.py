"""Writes rules/books/countries.csv from cty.csv, as Debian's package hamradio-files ships it.

python -m tests.tools.make_countries /usr/share/hamradio-files/cty.csv /usr/share/doc/hamradio-files/copyright
"""

import csv
import io
import re
import sys
from pathlib import Path

from robot.rulebooks.books import PACKAGED
from rules.awards.countries import Countries

HEADING = """Country, continent and prefixes; = marks a whole call. Written by tests/tools/make_countries.py.
Derived from cty.csv of the Amateur Radio Country Files ({version}), under the MIT licence:

Copyright © 1994- Jim Reisert AD1C

"""


def entries(path):
    """Country, continent and prefix. Zones are dropped; a continent in braces overrides the country's."""
    for _, name, _, continent, *_, listed in csv.reader(path.read_text("utf-8").splitlines()):
        for entry in listed.rstrip(";").split():
            override = re.search(r"\{(\w\w)\}", entry)
            yield name, override[1] if override else continent, re.match(r"=?[A-Z0-9/]+", entry)[0]


def table(kept):
    grouped = {}
    for name, continent, prefix in kept:
        grouped.setdefault((name, continent), []).append(prefix)
    output = io.StringIO()
    csv.writer(output, lineterminator="\n").writerows((*key, " ".join(v)) for key, v in grouped.items())
    return output.getvalue()


def licence(path):
    text = re.search(r"^ Permission is hereby granted.*?(?=\n\n)", path.read_text("utf-8"), re.M | re.S)[0]
    return "\n".join(line.strip().removeprefix(".") for line in text.splitlines())


def main(source, copyright_file):
    """A whole call is kept only where its prefix would give another continent."""
    everything = list(entries(source))
    prefixes = [entry for entry in everything if not entry[2].startswith("=")]
    by_prefix = Countries(table(prefixes))
    calls = [
        (name, continent, key)
        for name, continent, key in everything
        if key.startswith("=") and "/" not in key and (by_prefix.of(key[1:]) or ("", ""))[1] != continent
    ]
    version = re.search(r"=(VER\d{8})", source.read_text("utf-8"))[1]
    heading = HEADING.format(version=version) + licence(copyright_file)
    comments = "".join(f"# {line}".rstrip() + "\n" for line in heading.splitlines())
    (PACKAGED / "countries.csv").write_text(comments + table(prefixes + calls), "utf-8")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:3]))
