"""The templates' light markup, from which both the text and the HTML of a mail are made.

A line's first characters say what it is; docs/templates.md has the table. Values are `shield`ed
before they enter the source, so nothing that a person wrote is ever read as markup.
"""

import textwrap
from dataclasses import dataclass, field

from robot.basics import plain

WIDTH = 74
_GUARD, _BAR, _BREAK = "\ufdd0", "\ufdd1", "\ufdd2"  # Unicode noncharacters
_SHIELD = str.maketrans({"|": _BAR, "\n": _BREAK})
_UNSHIELD = str.maketrans({_GUARD: None, _BAR: "|", _BREAK: "\n"})
_MARKS = {
    "#": "heading",
    "!": "alert",
    "-": "list",
    ">": "verbatim",
    ":": "facts",
    "|": "table",
    "@": "links",
}
_RUNS_ON = ("paragraph", "alert", "list")


@dataclass
class Block:
    kind: str
    rows: list[list[str]] = field(default_factory=list)
    """One row per line or item, each with its cells."""


def shield(value: str) -> str:
    return _GUARD + plain.text(value).translate(_SHIELD)


def unshield(source: str) -> str:
    return source.translate(_UNSHIELD)


def flow(source: str) -> str:
    """Gives the source as one line of plain text."""
    return " ".join(unshield(source).split())


def parse(source: str) -> list[Block]:
    blocks: list[Block] = []
    current: Block | None = None
    for line in (line.strip(" \t") for line in source.split("\n")):
        kind = _MARKS.get(line[:1]) if line[1:2] in (" ", "") else None
        if not line:
            current = None
        elif kind is None and current and current.kind in _RUNS_ON:
            current.rows[-1][0] += " " + line
        else:
            if not current or current.kind != kind or kind == "heading":
                current = Block(kind or "paragraph")
                blocks.append(current)
            content = line[2:] if kind else line
            current.rows.append(content.split("|") if kind in ("facts", "table", "links") else [content])
    return [block for block in map(_finish, blocks) if block.rows]


def _finish(block: Block) -> Block:
    if block.kind == "verbatim":
        return Block(block.kind, [[line] for row in block.rows for line in unshield(row[0]).split("\n")])
    rows = [[flow(cell) for cell in row] for row in block.rows]
    return Block(block.kind, [row for row in rows if any(row)])


def to_text(blocks: list[Block]) -> str:
    return "\n\n".join("\n".join(_lines(block)) for block in blocks) + "\n"


def _lines(block: Block) -> list[str]:
    first = [row[0] for row in block.rows]
    match block.kind:
        case "heading":
            return [first[0], "=" * min(len(first[0]), WIDTH)]
        case "verbatim":
            return [f"    {line}".rstrip() for line in first]
        case "list":
            return [line for item in first for line in _wrap(item, "- ", "  ")]
        case "alert":
            return [line for item in first for line in _wrap(item, "** ", "   ")]
        case "links":
            # A mailto link only spares typing; the text around it says what to type.
            return [
                f"    {row[0]}" if row[-1].startswith("mailto:") else f"{row[0]}: {row[-1]}"
                for row in block.rows
            ]
        case "facts":
            width = max(map(len, first)) + 2
            pairs = ((f"{row[0]}:".ljust(width), " ".join(row[1:])) for row in block.rows)
            return [line for label, value in pairs for line in _wrap(value or "-", label, " " * width)]
        case "table":
            return _table(block.rows)
    return _wrap(first[0], "", "")


def _wrap(text: str, first: str, rest: str) -> list[str]:
    return textwrap.wrap(
        text,
        WIDTH,
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _table(rows: list[list[str]]) -> list[str]:
    columns = range(max(map(len, rows)))
    widths = [max(len(row[at]) for row in rows if at < len(row)) for at in columns]
    ruled = [rows[0], ["-" * width for width in widths], *rows[1:]]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in ruled]
