"""The country and the continent of a call."""

import csv
from typing import NamedTuple

from rules.awards.book import Origin
from rules.radio import call

# Listeners' series that are not prefixes of their own country, and a prefix that is.
_LISTENERS = {"NL": "PA", "BRS": "G", "RS": "G", "ONL": "ON"}


class Country(NamedTuple):
    name: str
    continent: str


class Countries:
    def __init__(self, table: str) -> None:
        """Reads the table: rows of a country, its continent, and its prefixes.

        `=` marks a whole call, and `#` a comment.
        """
        rows = csv.reader(line for line in table.splitlines() if not line.startswith("#"))
        self._by_prefix = {
            prefix: Country(name, continent) for name, continent, listed in rows for prefix in listed.split()
        }

    def of(self, sign: str) -> Country | None:
        """Finds the country where the base call, or a listener's identifier, was issued."""
        home = call.base(sign)
        if call.is_listener(home):
            series = home.partition("-")[0]
            home = _LISTENERS.get(series, series)
        keys = (f"={home}", *(home[:length] for length in range(len(home), 0, -1)))
        return next((self._by_prefix[key] for key in keys if key in self._by_prefix), None)

    def origin(self, sign: str) -> Origin:
        """Classes a call as from Italy, from Europe or from elsewhere.

        Italy has Sardinia and its African islands. A prefix that nobody has is taken as European.
        """
        if call.is_italian(sign):
            return "italy"
        country = self.of(sign)
        return "elsewhere" if country and country.continent != "EU" else "europe"
