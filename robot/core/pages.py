"""The pages of the static site in `site/`. Each plugin's `pages(robot, site)` writes its part:

    site.page("awards/index.html", "awards/standings", {"rows": rows})
    site.file("awards/standings.xlsx", data)
    site.link("awards/index.html", "awards", "asc")

`awards/standings` is pages/awards/standings.html.j2, which extends `site/layout.html.j2`. It has no words:
it takes them as `t.NAME` from pages/awards/words.it.j2 and words.en.j2. docs/site.md has the details.
"""

import hashlib
import posixpath
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from robot import publish
from robot.basics import plain
from robot.core.context import Robot
from robot.publish.tree import Tree
from robot.wording import filters as wording
from robot.wording.templates import LANGUAGES

PAGES = Path(publish.__file__).with_name("pages")
FRONT = "index.html"


@dataclass(frozen=True)
class _Link:
    path: str
    folder: str
    name: str


class Site:
    """Paths are from the site's root, with `/`. Build them from `slug`s, never from people's own text."""

    def __init__(self, robot: Robot, tree: Tree) -> None:
        self._robot = robot
        self._tree = tree
        self._links: list[_Link] = []
        self._features: list[tuple[str, Mapping[str, Any]]] = []

    def page(self, path: str, template: str, values: Mapping[str, Any] | None = None) -> None:
        """Writes NAME.html in Italian and NAME.en.html in English."""
        for language in LANGUAGES:
            html = self._render(path, template, language, values or {})
            self.file(in_language(path, language), html.encode())

    def file(self, path: str, data: bytes) -> None:
        self._tree.write(path, data)

    def link(self, path: str, folder: str, name: str) -> None:
        """Adds a card on the front page, worded by `NAME_title` and `NAME_summary` in that folder's words."""
        self._links.append(_Link(path, folder, name))

    def feature(self, template: str, values: Mapping[str, Any]) -> None:
        """Adds a piece of the front page, above the cards. Its template extends nothing."""
        self._features.append((template, values))

    def keep(self, folder: str, stamp: str, write: Callable[[], None], *, has_pages: bool = True) -> None:
        """Keeps a folder that is costly to make: `write` fills it, and runs again only when `stamp` changes.

        With `has_pages` it also runs after an upgrade or a new site name. Kept folders cannot nest.
        """
        looks = f"{_templates_digest()} {self._robot.settings.site.name}" if has_pages else ""
        self._tree.keep(folder, hashlib.sha256(f"{stamp} {looks}".encode()).hexdigest(), write)

    def finish(self) -> None:
        self.file("style.css", (PAGES / "site" / "style.css").read_bytes())
        for language in LANGUAGES:
            features = [self._render(FRONT, name, language, values) for name, values in self._features]
            links = [(link, words(link.folder, language)) for link in self._links]
            html = self._render(FRONT, "site/front", language, {"features": features, "links": links})
            self.file(in_language(FRONT, language), html.encode())
        self._tree.publish()

    def _render(self, path: str, template: str, language: str, values: Mapping[str, Any]) -> str:
        given = {
            "t": words(template.partition("/")[0], language),
            "common": words("site", language),
            "site_name": self._robot.settings.site.name,
            "here": path,
            "page": lambda to, into=language: _relative(path, in_language(to, into)),
            "file": partial(_relative, path),
            "say": lambda finding, *catalogues: self._robot.templates.say(finding, language, *catalogues),
        }
        page = environment(language).get_template(f"{template}.html.j2")
        return plain.text(page.render({**given, **values}))


def slug(text: str) -> str:
    """Makes a name for a file: `IK2ABC/4` is `ik2abc-4`. Different texts can give the same one."""
    letters = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    return "-".join(re.findall(r"[a-z0-9]+", letters))[:60] or "x"


def in_language(path: str, language: str) -> str:
    return path if language == "it" else f"{path.removesuffix('.html')}.{language}.html"


def words(folder: str, language: str) -> Any:
    """Gives the variables and macros of pages/FOLDER/words.LANGUAGE.j2, as attributes."""
    return environment(language).get_template(f"{folder}/words.{language}.j2").module


def _relative(origin: str, target: str) -> str:
    """Makes a relative link, so that the site works under any address, and from a folder on a disk."""
    return quote(posixpath.relpath(f"/{target}", posixpath.dirname(f"/{origin}")))


@cache
def environment(language: str) -> Environment:
    env = Environment(
        loader=FileSystemLoader(PAGES),
        undefined=StrictUndefined,
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    env.filters.update(wording.FILTERS, slug=slug)
    env.globals["language"] = language
    return env


@cache
def _templates_digest() -> str:
    templates = b"".join(path.read_bytes() for path in sorted(PAGES.rglob("*.j2")))
    return f"{version('ari-robot')} {hashlib.sha256(templates).hexdigest()}"
