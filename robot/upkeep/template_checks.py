"""Finds the mistakes in templates without sending a mail. An installation's own is held against ours."""

import difflib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from jinja2 import Environment, TemplateSyntaxError, meta, nodes

from robot.core import pages
from robot.upkeep.checks import Check, Level
from robot.wording import templates
from robot.wording.templates import LANGUAGES, PACKAGED

_IN_EVERY_MAIL = frozenset(
    {"desk", "robot_address", "trofei_address", "recipient", "reference", "now", "site_url"}
)
_IN_EVERY_FINDING = frozenset({"line", "sent", "fix"})
_Trees = dict[str, nodes.Template]


def check(home: Path) -> Iterator[Check]:
    yield _packaged_compile()
    folder = home / "mailtemplates"
    own = [name for name in _names(folder, "*") if not name.endswith("~")]
    env = templates.environment((folder, PACKAGED), "it")
    trees: _Trees = {}
    for name in own:
        try:
            trees[name] = _parse(env, name)
            env.compile(_parse(env, name), name)
        except (TemplateSyntaxError, UnicodeDecodeError, OSError) as error:
            trees.pop(name, None)
            yield Check(f"template {name}", Level.FAILED, _unreadable(error))
    included = {other for tree in trees.values() for other in meta.find_referenced_templates(tree)}
    for name, tree in trees.items():
        if name in _packaged():
            level, problems = Level.FAILED, list(_mistakes(env, name, tree, set(trees)))
            if not problems:
                level, problems = Level.WARNING, list(_doubts(name, tree))
        else:
            level, problems = Level.WARNING, [] if name in included else [_unused(name)]
        yield Check(f"template {name}", level if problems else Level.OK, " ".join(problems) or "in use")


def _names(folder: Path, pattern: str) -> list[str]:
    paths = (path.relative_to(folder) for path in folder.rglob(pattern) if path.is_file())
    return sorted(path.as_posix() for path in paths if not any(part[0] == "." for part in path.parts))


def _parse(env: Environment, name: str) -> nodes.Template:
    assert env.loader
    return env.parse(env.loader.get_source(env, name)[0], name)


@cache
def _packaged() -> _Trees:
    env = templates.environment((PACKAGED,), "it")
    return {name: _parse(env, name) for name in _names(PACKAGED, "*.j2")}


@cache
def _packaged_compile() -> Check:
    sources = ((templates.environment((PACKAGED,), "it"), PACKAGED), (pages.environment("it"), pages.PAGES))
    names = [(env, name) for env, folder in sources for name in _names(folder, "*.j2")]
    for env, name in names:
        try:
            env.get_template(name)
        except (TemplateSyntaxError, UnicodeDecodeError) as error:
            return Check("templates", Level.FAILED, f"{name} is damaged ({error}). Install ari-robot again.")
    return Check("templates", Level.OK, f"{len(names)} packaged templates compile")


def _unreadable(error: Exception) -> str:
    if isinstance(error, TemplateSyntaxError):
        return f"line {error.lineno}: {(error.message or '').rstrip('.')}. Mend it, or delete the file."
    if isinstance(error, OSError):
        return f"it cannot be read ({error.strerror}). Let the robot's user read it."
    return "it is not in UTF-8. Save it again with that encoding."


def _unused(name: str) -> str:
    near = difflib.get_close_matches(name, _packaged(), 1, 0.7)
    advice = f"Did you mean {near[0]}?" if near else f"Name it like one under {PACKAGED}."
    return f"it is never used: no packaged template has this name. {advice}"


def _mistakes(env: Environment, name: str, tree: nodes.Template, own: set[str]) -> Iterator[str]:
    original = _packaged()[name]
    if _has_subject(original) and not _has_subject(tree):
        yield "Its first line must be `Subject: ...`."
    missing = _exports(original) - _exports(tree)
    if missing and (name in _imported() or missing == _exports(original)):
        yield f"It lacks {_listed(missing)}: copy that from {PACKAGED / name}."
    known = _IN_EVERY_MAIL.union(*map(_packaged_variables, _in_each_language(name)))
    if unknown := meta.find_undeclared_variables(tree) - known:
        yield f"It uses the unknown variable {_listed(unknown)}: it can use {_listed(known)}."
    if unknown := {node.name for node in tree.find_all(nodes.Filter)} - set(env.filters):
        yield f"It uses the unknown filter {_listed(unknown)}: check the spelling."
    if absent := set(filter(None, meta.find_referenced_templates(tree))) - own - set(_packaged()):
        yield f"It includes {_listed(absent)}, which does not exist: check the name."


def _doubts(name: str, tree: nodes.Template) -> Iterator[str]:
    """Finds what may be a mistake.

    The robot may give values that its own templates do not use, so these can be right.
    """
    if missing := _exports(_packaged()[name]) - _exports(tree):
        yield f"It lacks {_listed(missing)}, so the packaged wording is used there."
    originals = [_macros(_packaged()[each]) for each in _in_each_language(name)]
    for macro, parameters in _macros(tree).items():
        known = [macros[macro] for macros in originals if macro in macros]
        if known and (added := parameters - _IN_EVERY_FINDING.union(*known)):
            yield f"The macro `{macro}` may never be given {_listed(added)}: compare it with ours."
    if unknown := _attributes(tree) - _packaged_attributes():
        yield f"No packaged template uses a field named {_listed(unknown)}: check the spelling."


def _in_each_language(name: str) -> set[str]:
    stem = name.rsplit(".", 2)[0]
    return {name, *(f"{stem}.{language}.j2" for language in LANGUAGES)} & set(_packaged())


def _has_subject(tree: nodes.Template) -> bool:
    outside_macros = (node for node in tree.body if not isinstance(node, nodes.Macro | nodes.AssignBlock))
    texts = (text.data.strip() for node in outside_macros for text in node.find_all(nodes.TemplateData))
    return next(filter(None, texts), "").startswith("Subject:")


def _macros(tree: nodes.Template) -> dict[str, set[str]]:
    return {node.name: {arg.name for arg in node.args} for node in tree.body if isinstance(node, nodes.Macro)}


def _exports(tree: nodes.Template) -> set[str]:
    """Names the macros that others may call. A whole mail's are its own affair."""
    return set() if _has_subject(tree) else {name for name in _macros(tree) if not name.startswith("_")}


def _attributes(tree: nodes.Template) -> set[str]:
    return {node.attr for node in tree.find_all(nodes.Getattr)}


@cache
def _imported() -> set[str | None]:
    """Names the templates whose macros others call. Those of a catalogue are looked up one by one."""
    return {name for tree in _packaged().values() for name in meta.find_referenced_templates(tree)}


@cache
def _packaged_attributes() -> set[str]:
    return {name for tree in _packaged().values() for name in _attributes(tree)}


@cache
def _packaged_variables(name: str) -> set[str]:
    """Names the variables of a packaged template, and of those that it includes."""
    tree = _packaged()[name]
    included = set(meta.find_referenced_templates(tree)) & set(_packaged()) - {name}
    return meta.find_undeclared_variables(tree).union(*map(_packaged_variables, included))


def _listed(names: set[str] | frozenset[str]) -> str:
    return ", ".join(f"`{name}`" for name in sorted(names))
