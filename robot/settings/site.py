"""What the robot publishes."""

from rules.config import Table


class Site(Table, frozen=True):
    url: str = ""
    """Where site/ is served, for the links in mails."""
    logo: str = ""
    """An image for the diplomas, relative to the home."""
