"""Describes what a release offers to scripts, settings files, Python code and reworded templates.

Each `describe_*` gives a listing, `{heading: {item: facts}}`, of the code that is on the path. `losses.py`
compares a kept listing with today's.
"""

import ast
import dis
import enum
import inspect
import json
import pkgutil
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import click
import msgspec
from jinja2 import nodes
from msgspec import inspect as types

PACKAGES = ("robot", "rules", "storage")


def write(listing):
    """A heading to a line, and its items indented below it, each with its facts after two spaces."""
    lines = []
    for heading, items in listing.items():
        lines.append(heading)
        for item, facts in items.items():
            told = facts if isinstance(facts, str) else json.dumps(facts, ensure_ascii=False)
            lines.append(f"  {item}  {told}" if facts else f"  {item}")
    return "\n".join(lines) + "\n"


def read(text):
    listing, items = {}, {}
    for line in text.splitlines():
        if line.startswith(" "):
            item, _, facts = line.strip().partition("  ")
            items[item] = json.loads(facts) if facts.startswith("{") else facts
        else:
            items = listing[line] = {}
    return listing


def _stated(**facts):
    """Without those that say nothing, and as JSON would give them back."""
    stated = {name: value for name, value in facts.items() if value is not None and value is not False}
    return json.loads(json.dumps(stated, default=str))


# Commands


def describe_commands(command, path="ari-robot", parent=None):
    context = command.context_class(command, parent, path.rpartition(" ")[2], **command.context_settings)
    is_group = isinstance(command, click.Group)
    items = {"runs": ""} if not is_group or command.invoke_without_command else {}
    parameters = command.params if parent else command.get_params(context)  # the root's include --help
    for position, argument in enumerate((p for p in parameters if isinstance(p, click.Argument)), 1):
        items[f"argument {position}"] = {
            "name": argument.human_readable_name.strip("[]."),
            **_facts(argument),
        }
    for option in (p for p in parameters if isinstance(p, click.Option)):
        items |= dict.fromkeys((*option.opts, *option.secondary_opts), _facts(option))
    listing = {path: items}
    for name in command.list_commands(context) if is_group else ():
        listing |= describe_commands(command.get_command(context, name), f"{path} {name}", context)
    return listing


def _facts(parameter):
    info = parameter.to_info_dict()
    kind, default = info["type"], info["default"]
    if info.get("is_flag"):
        return _stated(flag=True, default=default)
    is_free = kind["param_type"] in ("String", "Choice")
    return _stated(
        takes="text" if is_free else kind["param_type"].removesuffix("Range").lower(),
        required=parameter.required,
        choices=kind.get("choices"),
        min=kind.get("min"),
        max=kind.get("max"),
        default=None if callable(default) else default,
        nargs=None if parameter.nargs == 1 else parameter.nargs,
        multiple=parameter.multiple,
    )


# Settings


def describe_settings(shape, heading="robot.toml"):
    listing = {heading: {}}
    for field in types.type_info(shape).fields:
        default = field.default if field.default_factory is msgspec.NODEFAULT else field.default_factory()
        is_plain = default is not msgspec.NODEFAULT and not isinstance(default, msgspec.Struct)
        parts = list(_parts(field.type))
        facts = _stated(
            types=sorted(name for name, _ in parts),
            required=field.required,
            choices=_limit(parts, "values"),
            min=_limit(parts, "ge"),
            above=_limit(parts, "gt"),
            max=_limit(parts, "le"),
            pattern=_limit(parts, "pattern"),
        )
        listing[heading][field.encode_name] = facts | (
            {"default": json.loads(msgspec.json.encode(default))} if is_plain else {}
        )
        for _, part in parts:
            if isinstance(part, types.StructType):
                listing |= describe_settings(part.cls, f"{heading} {field.encode_name}")
    return listing


def _parts(kind, within=""):
    """Each type that a value may have, as a name and the innermost type."""
    if isinstance(kind, types.Metadata):
        yield from _parts(kind.type, within)
    elif isinstance(kind, types.UnionType):
        for each in kind.types:
            yield from _parts(each, within)
    elif isinstance(kind, types.CollectionType):
        yield from _parts(kind.item_type, f"{within}list of ")
    elif isinstance(kind, types.DictType):
        yield from _parts(kind.value_type, f"{within}table of ")
    elif isinstance(kind, types.EnumType):
        yield from _parts(types.LiteralType(tuple(member.value for member in kind.cls)), within)
    elif isinstance(kind, types.LiteralType):
        yield within + type(kind.values[0]).__name__, kind
    else:
        yield within + type(kind).__name__.removesuffix("Type").lower().replace("struct", "table"), kind


def _limit(parts, name):
    return next((getattr(part, name) for _, part in parts if getattr(part, name, None) is not None), None)


# JSON


def keys_of(value, path=""):
    """Every key at any depth, as in `qsos[].line`."""
    if isinstance(value, list):
        return {key for each in value for key in keys_of(each, path and f"{path}[]")}
    if not isinstance(value, dict):
        return set()
    paths = {f"{path}.{key}" if path else key: each for key, each in value.items()}
    return set(paths).union(*(keys_of(each, inner) for inner, each in paths.items()))


# Python


def describe_python(packages=PACKAGES):
    listing = {}
    for package in packages:
        inner = pkgutil.walk_packages(import_module(package).__path__, f"{package}.")
        for name in sorted([package, *(found.name for found in inner if "._" not in found.name)]):
            listing[name] = _describe_module(import_module(name), packages)
    return listing


def _describe_module(module, packages):
    items = {}
    defined = {
        *_defined(ast.parse(Path(module.__file__).read_text("utf-8"))),
        *getattr(module, "__all__", ()),
    }
    for name in sorted(name for name in defined if not name.startswith("_") and hasattr(module, name)):
        value = getattr(module, name)
        items[name] = parameters(value)
        if inspect.isclass(value):
            ours = [base for base in value.__mro__ if base.__module__.partition(".")[0] in packages]
            items |= {f"{name}.{each}": member_parameters(value, each) for each in sorted(members(ours))}
    return items


def _defined(node):
    """The names that a module binds, other than by importing them."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield child.name
        elif isinstance(child, ast.Name) and isinstance(child.ctx, ast.Store):
            yield child.id
        else:
            yield from _defined(child)


def members(classes):
    """Their public methods, properties, fields and enum members, and what `__init__` sets."""
    names = set()
    for each in classes:
        names.update(vars(each), inspect.get_annotations(each), getattr(each, "__members__", ()))
        if inspect.isfunction(init := vars(each).get("__init__")):
            names.update(step.argval for step in dis.get_instructions(init) if step.opname == "STORE_ATTR")
    return {name for name in names if not name.startswith("_")}


def parameters(value, *, skip=0):
    """As in `(a, /, b=..., *, c)`. Empty for what is not a function or a class to be called."""
    is_class = inspect.isclass(value) and not issubclass(value, enum.Enum) and value.__module__ != "builtins"
    if is_class or (callable(value) and inspect.isroutine(inspect.unwrap(value))):
        with suppress(ValueError):
            found = list(inspect.signature(value).parameters.values())[skip:]
            bare = [
                p.replace(annotation=p.empty, default=p.empty if p.default is p.empty else ...) for p in found
            ]
            return str(inspect.Signature(bare)).replace("=Ellipsis", "=...")
    return ""


def member_parameters(owner, name):
    """Those of a method, without `self`. Empty for any other member."""
    found = inspect.getattr_static(owner, name, None)
    if isinstance(found, classmethod | staticmethod):
        return parameters(getattr(owner, name))
    return parameters(found, skip=1) if callable(found) else ""


# Templates


def describe_templates(environment):
    names = environment.list_templates(extensions=["j2"])
    return {name: describe_template(environment, name) for name in names}


def describe_template(environment, name):
    """Its macros, and the variables that it sets for whoever imports it."""
    items = {}
    for node in environment.parse(environment.loader.get_source(environment, name)[0]).body:
        if isinstance(node, nodes.Macro):
            needed = len(node.args) - len(node.defaults)
            names = (each.name + "=..." * (at >= needed) for at, each in enumerate(node.args))
            items[node.name] = f"({', '.join(names)})"
        elif isinstance(node, nodes.Assign | nodes.AssignBlock) and isinstance(node.target, nodes.Name):
            items[node.target.name] = ""
    return {item: facts for item, facts in items.items() if not item.startswith("_")}


def packaged_templates():
    import mailtemplates
    from robot.wording.templates import environment

    return environment((Path(mailtemplates.__file__).parent,), "en")
