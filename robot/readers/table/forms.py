"""Forms: `Label: value` in a mail's text, or a label in one cell and its value in the next."""

import re
from collections.abc import Iterable, Iterator, Mapping

from robot.readers import text as texts
from robot.readers.table.columns import KNOWN, plain_name
from robot.readers.table.document import Document
from robot.readers.table.header import spellings

_LONGEST_LINE = 2000
_LONGEST_LABEL = 8
_SEPARATOR = re.compile(r"[:=](?!//)|\t| {2,}")
_VALUE_END = re.compile(r"\t| - $| {2,}(?=[^\W\d][\w .]{0,30}:)")
_HEADINGS = frozenset(name for column in KNOWN for name in column.headings[0])

Labels = Mapping[str, str]


def read_form(source: str | Document, fields: Mapping[str, Iterable[str]]) -> dict[str, str]:
    """Reads the values that a form gives, by the caller's keys: `{"altitude": ["quota", "altitudine"]}`.

    Labels match in any order, case or accent, with or without brackets and a second language after a slash.
    A line may hold several. A field that is absent or left blank is not in the result; of two, the first
    counts, though one with a colon beats one without. Quoted lines (`>`) are passed over.
    """
    labels = {plain_name(name): key for key, names in fields.items() for name in names}
    content = source if isinstance(source, str) else source.text
    lines = [
        line[:_LONGEST_LINE].strip() for line in texts.lines(content) if not line.lstrip().startswith(">")
    ]
    found: dict[str, str] = {}
    for reader in (_separated, _run_on):
        for line in lines:
            for key, value in reader(line, labels):
                if value := re.sub(r"_{2,}|\.{4,}|…{2,}", " ", value).strip(" \t,;|*"):
                    found.setdefault(key, " ".join(value.split()))
    return found


def _key(label: str, labels: Labels) -> str | None:
    return next(
        (labels[name] for name in spellings(re.sub(r"^\W*\d\d?[.)] ", "", label)) if name in labels), None
    )


def _separated(line: str, labels: Labels) -> Iterator[tuple[str, str]]:
    """Finds each label that a colon or a cell's end follows, with the text up to the next label or cell."""
    if _is_header(line):
        return
    marks: list[tuple[str, int, int]] = []
    start = 0
    masked = re.sub(r"\([^()]*\)", lambda note: re.sub(r"[:=]", "-", note[0]), line)
    for separator in _SEPARATOR.finditer(masked):
        piece, has_colon = masked[start : separator.start()], separator[0] in ":="
        since_label = line[marks[-1][2] : start] if marks else "-"
        is_value = not since_label.strip(" \t:=") and "\t\t" not in line[marks[-1][2] - 1 : start]
        tail = _label_at_end(piece, labels) if has_colon and marks else None
        key = _key(piece, labels) if has_colon or not is_value else None
        if tail and (is_value or not key):
            marks.append((tail[0], start + tail[1], separator.end()))
        elif key:
            marks.append((key, start, separator.end()))
        start = separator.end()
    ends = [label_start for _, label_start, _ in marks[1:]] + [len(line)]
    for (key, _, value_start), end in zip(marks, ends, strict=False):
        value = _VALUE_END.split(line[value_start:end].lstrip(" \t:="))[0].strip()
        is_hint = re.fullmatch(r"\(.*\)", value)
        if not is_hint and not value.endswith(":"):
            yield key, value


def _label_at_end(piece: str, labels: Labels) -> tuple[str, int] | None:
    """Finds a label that ends a text, and where it starts: `Locatore` in `I5-123/FI Locatore`."""
    for word in list(re.finditer(r"(?<=[\s,;])\w", piece))[-_LONGEST_LABEL:]:
        if key := labels.get(plain_name(piece[word.start() :])):
            return key, word.start()
    return None


def _is_header(line: str) -> bool:
    """Says whether a line is a table's header: `Data | Ora | Banda` is no form, though `Data` is a label."""
    cells = [cell for cell in re.split(r"\t| {2,}", line) if cell]
    known = sum(not _HEADINGS.isdisjoint(spellings(cell)) for cell in cells)
    return ":" not in line and len(cells) > 2 and known * 3 >= len(cells) * 2 and known > len(cells) // 2 + 1


def _run_on(line: str, labels: Labels) -> Iterator[tuple[str, str]]:
    """Reads a label and its value with no mark between them.

    It takes `Quota 2098 m` and `Contest no`, but not a sentence that happens to start with a label.
    """
    words = line.replace(";", " ").split()
    if "\t" in line or _key(line, labels):
        return
    for length in range(min(len(words) - 1, _LONGEST_LABEL), 0, -1):
        if key := labels.get(plain_name(" ".join(words[:length]))):
            value = " ".join(words[length:]).removeprefix("- ")
            is_short = len(value.split()) == 1 or (value[0].isdigit() and len(value.split()) <= 4)
            if (
                is_short
                and not re.search(r"[:=](?!\d\d)", value)
                and plain_name(value) not in _HEADINGS - {"no"}
            ):
                yield key, value
            return
