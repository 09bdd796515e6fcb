"""A file as rows of text cells, before anybody has looked for a table in it."""

from collections.abc import Sequence

from msgspec import Struct

Span = tuple[float, float]


class Line(Struct, frozen=True, gc=False):
    """A row of a sheet, or a line of a text. Excel's dates are ISO text, and its 59.0 is `59`."""

    number: int
    cells: Sequence[str]
    spans: Sequence[Span] | None = None
    """Where each cell starts and ends, in characters, when the cells are only the words of a line."""
    source: str | None = None
    """The line as written, in a text file."""

    @property
    def text(self) -> str:
        """Gives the line as written, or its cells with tabs between them."""
        return "\t".join(self.cells).strip() if self.source is None else self.source


class Grid(Struct, frozen=True):
    """The lines of one sheet that are not empty. Only a spreadsheet's grids have a name."""

    name: str
    lines: Sequence[Line]


class Document(Struct, frozen=True):
    format: str = ""
    """One of `kinds.of`, or `html`, `csv` or `text`; empty for any other file."""
    grids: tuple[Grid, ...] = ()
    is_scan: bool = False
    """A PDF with pages but no text."""
    source: str | None = None
    """The whole of a text file, whose separator was only a guess."""

    @property
    def text(self) -> str:
        """Gives everything in the file, a line for each row and a tab between cells."""
        return "\n".join(tabbed(line) for grid in self.grids for line in grid.lines)


def tabbed(line: Line) -> str:
    return line.text if line.spans else "\t".join(line.cells).strip()
