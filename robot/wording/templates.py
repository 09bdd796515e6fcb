"""Renders the templates in mailtemplates/. One of the same name in the home's `mailtemplates/` wins."""

import hashlib
import logging
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import msgspec
from jinja2 import (
    Environment,
    FileSystemLoader,
    StrictUndefined,
    TemplateError,
    pass_context,
    pass_environment,
)
from jinja2.bccache import Bucket, FileSystemBytecodeCache
from jinja2.runtime import Context

import mailtemplates
from robot.basics import plain
from robot.wording import filters as wording
from robot.wording import markup
from robot.wording.phrase import Phrase
from rules.findings import Finding

T = TypeVar("T")

PACKAGED = Path(mailtemplates.__file__).parent
LANGUAGES = ("it", "en")
SHARED_CATALOGUES = ("readers/findings", "readers/tables", "inbound/findings")
_TAG_LINE = re.compile(
    r"^[ \t]*((?:\{%(?:(?!%\}).)*%\}|\{#(?:(?!#\}).)*#\})+)[ \t]*\n", re.MULTILINE | re.DOTALL
)
log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Rendered:
    subject: str
    text: str
    html: str


class Templates:
    def __init__(self, home: Path | None = None) -> None:
        overrides = home / "mailtemplates" if home else None
        self._folders = (overrides, PACKAGED) if overrides and overrides.is_dir() else (PACKAGED,)

    def render(self, name: str, language: str, values: Mapping[str, Any]) -> Rendered:
        """Renders the mail `NAME.LANGUAGE.j2`. Its first line is `Subject: ...`."""
        return self._with_fallback(lambda folders: _render(folders, name, language, values))

    def say(self, finding: Finding, language: str, *catalogues: str) -> str:
        """Words a finding as one plain sentence, from the first catalogue that has its code."""
        return self._with_fallback(lambda folders: _say(environment(folders, language), finding, catalogues))

    def word(self, phrase: Phrase, language: str) -> str:
        return self.say(phrase.finding, language, phrase.catalogue)

    def _with_fallback(self, work: Callable[[tuple[Path, ...]], T]) -> T:
        """Falls back on the packaged templates: a mistake in an installation's own must cost no answer."""
        try:
            return work(self._folders)
        except Exception as error:
            if len(self._folders) == 1:
                raise
            result = work((PACKAGED,))
            log.error("a template in %s is broken, so the packaged one was used: %s", self._folders[0], error)
            return result


class _Loader(FileSystemLoader):
    """Drops the lines that hold only tags, and no other line end: in our markup each one matters."""

    def get_source(self, environment: Environment, template: str) -> tuple[str, str, Callable[[], bool]]:
        source, path, is_current = super().get_source(environment, template)
        return _TAG_LINE.sub(r"\1{#\n#}", source), path, is_current


class _Compiled(FileSystemBytecodeCache):
    """Keeps compiled templates in the user's temporary folder: compiling is a third of a short command."""

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)


def _compiled() -> _Compiled | None:
    """Opens the cache. It is named after this file: what is compiled depends on the settings made here."""
    try:
        mark = hashlib.sha256(Path(__file__).read_bytes()).hexdigest()[:12]
        return _Compiled(pattern=f"ari-robot-{mark}-%s.cache")
    except (OSError, RuntimeError):
        return None


@pass_environment
def _shielded(env: Environment, value: object) -> str:
    """Writes a value as plain text. A Phrase is worded first, also one that has been through JSON."""
    if isinstance(value, dict) and value.keys() == set(Phrase.__struct_fields__):
        value = msgspec.convert(value, Phrase)
    if isinstance(value, Phrase):
        value = _say(env, value.finding, (value.catalogue,))
    return markup.shield("" if value is None else str(value))


@cache
def environment(folders: tuple[Path, ...], language: str) -> Environment:
    env = Environment(
        loader=_Loader(folders, encoding="utf-8-sig"),
        undefined=StrictUndefined,
        finalize=_shielded,
        bytecode_cache=_compiled(),
        keep_trailing_newline=True,
    )
    env.filters.update(wording.FILTERS)
    env.globals.update(language=language, say=_say_in_template)
    return env


@cache
def _html_environment(folders: tuple[Path, ...]) -> Environment:
    loader = FileSystemLoader(folders, encoding="utf-8-sig")
    return Environment(loader=loader, undefined=StrictUndefined, autoescape=True, trim_blocks=True)


@pass_context
def _say_in_template(context: Context, finding: Finding, *catalogues: str) -> str:
    return _say(context.environment, finding, catalogues)


def _say(env: Environment, finding: Finding, catalogues: tuple[str, ...]) -> str:
    known = {"line": finding.line, "sent": finding.sent, "fix": finding.fix, **finding.values}
    language = str(env.globals["language"])
    for catalogue in (*catalogues, *SHARED_CATALOGUES):
        # An installation's own catalogue may be older than a sentence.
        for source in (env, environment((PACKAGED,), language)):
            module = source.get_template(f"{catalogue}.{language}.j2").module
            if macro := getattr(module, finding.code.replace("-", "_"), None):
                return markup.flow(macro(**{name: known[name] for name in macro.arguments if name in known}))
    raise TemplateError(f"no catalogue has a sentence for {finding.code!r}")


def _render(folders: tuple[Path, ...], name: str, language: str, values: Mapping[str, Any]) -> Rendered:
    env = environment(folders, language)
    mail = env.get_template(f"{name}.{language}.j2").make_module(dict(values))
    first, _, rest = str(mail).lstrip().partition("\n")
    if not first.startswith("Subject:"):
        raise TemplateError(f"{name}.{language}.j2 must start with a line `Subject: ...`")
    subject = plain.line(markup.flow(first.removeprefix("Subject:")), 160)
    body = markup.parse(rest)
    is_forward = getattr(mail, "is_forward", False)
    footer = markup.parse(
        env.get_template(f"common/footer.{language}.j2").render(values, is_forward=is_forward)
    )
    page = _html_environment(folders).get_template("common/layout.html.j2")
    html = page.render(subject=subject, language=language, body=body, footer=footer)
    return Rendered(subject, f"{markup.to_text(body)}\n-- \n{markup.to_text(footer)}", html)
