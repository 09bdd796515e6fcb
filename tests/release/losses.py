"""Says, a sentence each, what a release offered and today's code does not. Additions are no loss."""

import inspect
from importlib import import_module

from jinja2 import TemplateNotFound

from tests.release import surface

_STILL_FITS = {
    "required": lambda old, new: old or not new,
    "multiple": lambda old, new: new or not old,
    "nargs": lambda old, new: new in (old, -1),
    "takes": lambda old, new: new == old or (old is not None and new == "text"),
    "types": lambda old, new: set(old) <= set(new),
    "choices": lambda old, new: new is None or (old is not None and set(old) <= set(new)),
    "min": lambda old, new: new is None or (old is not None and new <= old),
    "above": lambda old, new: new is None or (old is not None and new <= old),
    "max": lambda old, new: new is None or (old is not None and new >= old),
    "pattern": lambda old, new: new in (old, None),
}
"""The facts that may be loosened. Any other must stay as it is."""


def expect_none(losses):
    losses = list(losses)
    assert not losses, "\n".join([f"Lost since the release ({len(losses)}):", *losses])


def in_listing(old, new):
    for heading, items in old.items():
        if heading not in new:
            yield f"{heading}: gone"
            continue
        for item, facts in items.items():
            if item not in new[heading]:
                yield f"{heading}: {item} is gone"
            else:
                yield from (f"{heading}: {item} {change}" for change in _changes(facts, new[heading][item]))
        for item, facts in new[heading].items():
            if item not in items and isinstance(facts, dict) and facts.get("required"):
                yield f"{heading}: {item} is new and required"


def _changes(old, new):
    if isinstance(old, str):
        if old.startswith("(") and not takes_every_call(old, new):
            yield f"took {old}, and now takes {new or 'no call'}"
        return
    for fact in sorted(old.keys() | new.keys()):
        before, now = old.get(fact), new.get(fact)
        gains_default = fact == "default" and old.get("required")
        if before != now and not gains_default and not _STILL_FITS.get(fact, lambda *_: False)(before, now):
            yield f"had {fact} {before!r}, and now has {now!r}"


def takes_every_call(old, new):
    """Whether each call that fits the parameters `old` fits `new`, with every value under the same name."""
    if old == new or not new:
        return old == new
    before, now = (inspect.signature(eval(f"lambda {text[1:-1]}: None")) for text in (old, new))
    for positional, named in _calls(list(before.parameters.values())):
        try:
            bound = now.bind(*positional, **{name: name for name in named})
        except TypeError:
            return False
        landed = {value: name for name, value in bound.arguments.items() if isinstance(value, str)}
        if any(landed.get(value, value) != value for value in positional if value != "/"):
            return False
    return True


def _calls(parameters):
    """The fullest and the barest call at each point where a caller may turn from position to keyword.

    A value is the name that it must land on, or `/` if any will do.
    """
    kinds = {p.kind for p in parameters}
    ordered = [p for p in parameters if p.kind <= p.POSITIONAL_OR_KEYWORD]
    keywords = [p for p in parameters if p.kind == p.KEYWORD_ONLY]
    values = ["/" if p.kind == p.POSITIONAL_ONLY else p.name for p in ordered]
    any_keyword = ["any other keyword"] * (inspect.Parameter.VAR_KEYWORD in kinds)
    for count in range(len(ordered) + 1):
        rest = ordered[count:] + keywords
        if not any(p.kind == p.POSITIONAL_ONLY and p.default is p.empty for p in rest):
            yield values[:count], [p.name for p in rest if p.default is p.empty]
            yield values[:count], [p.name for p in rest if p.kind != p.POSITIONAL_ONLY] + any_keyword
    if inspect.Parameter.VAR_POSITIONAL in kinds:
        yield [*values, *["*"] * 20], [p.name for p in keywords]


def in_python(old):
    """Looks each name up where it was. Where it is defined now does not matter."""
    new = {}
    for path, items in old.items():
        try:
            module = import_module(path)
        except ImportError:
            continue
        new[path] = {item: found for item in items if (found := _look_up(module, item)) is not None}
    return in_listing(old, new)


def _look_up(module, item):
    name, _, member = item.partition(".")
    if not hasattr(module, name):
        return None
    value = getattr(module, name)
    if not member:
        return surface.parameters(value)
    if hasattr(value, member) or member in surface.members(getattr(value, "__mro__", ())):
        return surface.member_parameters(value, member)
    return None


def in_templates(old, environment):
    new = {}
    for name in old:
        try:
            new[name] = surface.describe_template(environment, name)
        except TemplateNotFound:
            continue
    return in_listing(old, new)


def in_output(old, new, where):
    """Between two JSON values: the same rows in the same order, in which there may be more keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key in new:
                yield from in_output(value, new[key], f"{where}.{key}")
            else:
                yield f"{where}.{key} is gone"
    elif isinstance(old, list) and isinstance(new, list) and _ids(old) and _ids(old) != _ids(new):
        yield f"{where} had the ids {_ids(old)}, and now has {_ids(new)}"
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, (before, now) in enumerate(zip(old, new, strict=True)):
            yield from in_output(before, now, f"{where}[{index}]")
    elif old != new:
        yield f"{where} was {old!r}, and is now {new!r}"


def _ids(rows):
    return [row["id"] for row in rows if isinstance(row, dict) and "id" in row]
