"""Where the Trofei's pages and files are on the site. Mails link to them: keep them as they are."""

from robot.core.pages import slug
from storage.publications import Edition


def folder(scope: str) -> str:
    return f"trofei/{scope}"


def index(scope: str) -> str:
    return f"{folder(scope)}/index.html"


def received(scope: str) -> str:
    return f"{folder(scope)}/logs.html"


def edition_page(edition: Edition) -> str:
    return f"{folder(edition.scope)}/edition-{edition.number}.html"


def edition_folder(edition: Edition) -> str:
    return f"{folder(edition.scope)}-edition-{edition.number}"


def maps_folder(edition: Edition) -> str:
    return f"{folder(edition.scope)}-maps-{edition.number}"


def log_name(call: str, band: str) -> str:
    return slug(f"{call} {band}")


def entrant(edition: Edition, call: str, band: str) -> str:
    return f"{edition_folder(edition)}/{log_name(call, band)}.html"


def download(edition: Edition, name: str) -> str:
    return f"{edition_folder(edition)}/{edition.scope}-{name}"


def workbook(edition: Edition, language: str) -> str:
    return download(edition, "classifiche.xlsx" if language == "it" else "rankings.xlsx")
