"""What the robot publishes."""

from rules.config import Table


class Site(Table, frozen=True):
    url: str = ""
    """Where site/ is served, as in `https://contest.example.org`. Mails link to it when it is set."""
    name: str = "Contest e diplomi ARI"
    """The heading of every page."""
    logo: str = ""
    """A PNG or JPEG for the diplomas, relative to the home. Without it they carry no logo."""

    def __post_init__(self) -> None:
        if self.url and not self.url.startswith(("http://", "https://")):
            raise ValueError("`url` must start with https:// or http://")
