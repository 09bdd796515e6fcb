"""Keeps released import paths working, from the tables in each top-level package's `_moves.py`."""

import sys
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec
from types import ModuleType
from typing import Any

_Adapt = Callable[[Any, str], Any]


def install(
    modules: Mapping[str, str], names: Mapping[str, str], adapt: _Adapt = lambda value, _: value
) -> None:
    """Serves old paths from now on.

    `modules` maps an old module, or a package with all that is in it, to the new one. `names` maps
    `old.module:name` to `new.module:name`. `adapt` gives what is found at an old place its released shape.
    """
    sys.meta_path.insert(0, _Finder(modules, names, adapt))


class _Finder(MetaPathFinder):
    def __init__(self, modules: Mapping[str, str], names: Mapping[str, str], adapt: _Adapt) -> None:
        self._modules, self._adapt = modules, adapt
        self._names: dict[str, dict[str, str]] = {}
        for old, new in names.items():
            module, _, name = old.partition(":")
            self._names.setdefault(module, {})[name] = new

    def find_spec(self, name: str, path: Sequence[str] | None, _: object = None) -> ModuleSpec | None:
        lost = self._names.get(name, {})
        if (target := self._target(name)) is not None:
            found = find_spec(target) if target else None
            if target and found is None:
                return None
            is_package = found is None or found.submodule_search_locations is not None
            return ModuleSpec(name, _OldPath(target, lost, self._adapt), is_package=is_package)
        spec = PathFinder.find_spec(name, path) if lost else None
        if spec and spec.loader:
            spec.loader = _WithLostNames(spec.loader, lost, self._adapt)
        return spec

    def _target(self, name: str) -> str | None:
        """Finds the new module by the longest old path that fits. It is empty for a folder that is gone."""
        head, rest = name, ""
        while head not in self._modules:
            head, dot, last = head.rpartition(".")
            rest = f".{last}{rest}"
            if not dot:
                return None
        return None if rest and not self._modules[head] else self._modules[head] + rest


def _place(text: str) -> tuple[ModuleType, str]:
    module, _, name = text.partition(":")
    return import_module(module), name


def _resolve(place: str) -> Any:
    return getattr(*_place(place))


def _public(module: ModuleType | None) -> list[str]:
    """Lists what `import *` takes from a module, but for a package's own modules."""
    own = vars(module) if module else {}
    parts = {n for n, value in own.items() if "__path__" in own and isinstance(value, ModuleType)}
    return list(own.get("__all__") or (n for n in own if not n.startswith("_") and n not in parts))


class _OldPath(Loader):
    """Makes a module that reads from, and writes to, the one that took its place."""

    def __init__(self, target: str, lost: Mapping[str, str], adapt: _Adapt) -> None:
        self._target, self._lost, self._adapt = target, lost, adapt

    def exec_module(self, module: ModuleType) -> None:
        real, lost, adapt = import_module(self._target) if self._target else None, self._lost, self._adapt
        is_package = hasattr(module, "__path__")
        covered: dict[str, tuple[ModuleType, str, Any]] = {}

        class Forwarding(ModuleType):
            def __getattr__(self, name: str) -> Any:
                if name == "__all__":
                    return [*lost, *_public(real)]
                value = _resolve(lost[name]) if name in lost else getattr(real, name)
                if is_package and isinstance(value, ModuleType):
                    raise AttributeError(name)  # it is then imported by its own old path
                return adapt(value, f"{module.__name__}:{name}")

            def __setattr__(self, name: str, value: Any) -> None:
                home, now = _place(lost[name]) if name in lost else (real, name)
                if home is None or (is_package and isinstance(value, ModuleType)):
                    ModuleType.__setattr__(self, name, value)
                else:
                    covered.setdefault(name, (home, now, getattr(home, now, value)))
                    setattr(home, now, value)

            def __delattr__(self, name: str) -> None:
                """Takes a change back, which is how patching libraries undo one."""
                if name in covered:
                    setattr(*covered.pop(name))
                else:
                    ModuleType.__delattr__(self, name)

            def __dir__(self) -> list[str]:
                own = vars(real) if real else {}
                return sorted({*lost, *(n for n, value in own.items() if not isinstance(value, ModuleType))})

        module.__doc__ = f"Now {self._target}."
        module.__class__ = Forwarding


class _WithLostNames(Loader):
    """Loads a module that has stayed, and lets it find the names that have left it."""

    def __init__(self, loader: Loader, lost: Mapping[str, str], adapt: _Adapt) -> None:
        self._loader, self._lost, self._adapt = loader, lost, adapt

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: ModuleType) -> None:
        def find(name: str) -> Any:
            if name == "__all__":
                return [*self._lost, *_public(module)]
            if name not in self._lost:
                raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
            return self._adapt(_resolve(self._lost[name]), f"{module.__name__}:{name}")

        self._loader.exec_module(module)
        vars(module)["__getattr__"] = find
