"""Caches for the calls and locators that a contest repeats."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar

Value = TypeVar("Value")
_MOST = 1 << 16


@lru_cache(maxsize=1 << 14)
def shared(value: Any) -> Any:
    """Returns one object for equal values, to spare memory."""
    return value


def memo(function: Callable[[str], Value]) -> Callable[[str], Value]:
    """Caches a function of one string like `lru_cache`, but forgets all at once when it is full.

    With tens of thousands of entries, keeping them in order of use costs more than the look-up.
    """

    class Memo(dict[str, Value]):
        def __missing__(self, text: str) -> Value:
            if len(self) >= _MOST:
                self.clear()
            value = self[text] = function(text)
            return value

    return Memo().__getitem__
