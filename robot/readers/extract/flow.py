"""Blocks from a format that only marks where each paragraph, cell and row ends: .doc and RTF."""

from collections.abc import Collection, Sequence

from robot.readers.extract.blocks import Block, Cell
from robot.readers.extract.records import Allowance

MOST_FRAMES = 50_000
"""Tables, text boxes and page headers in one file. A few bytes open one, and it takes far more memory."""
_DEEPEST = 20


class Flow:
    """A `depth` is the number of tables around a paragraph."""

    def __init__(self, frames: Allowance | None = None) -> None:
        self._frames = frames or Allowance(MOST_FRAMES)
        self._frames.spend()
        self._text: list[str] = []
        self._blocks: list[list[Block]] = [[]]
        """Of the body, and of the open cell at each depth."""
        self._cells: list[list[list[Block]]] = [[]]
        """The finished cells of the open row at each depth."""

    def write(self, text: str) -> None:
        self._text.append(text)

    def end_paragraph(self, depth: int) -> None:
        self._go_to(depth)
        # Both formats store a character beyond 16 bits as two.
        text = "".join(self._text).encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
        self._blocks[-1].append(text)
        self._text = []

    def end_cell(self, depth: int) -> None:
        self.end_paragraph(max(depth, 1))
        self._cells[-1].append(self._blocks[-1])
        self._blocks[-1] = []

    def end_row(self, depth: int, lefts: Sequence[int] = (), continuing: Collection[int] = ()) -> None:
        """Ends a row. `continuing` has the places of the cells that are merged with the one above."""
        self._go_to(max(depth, 1))
        cells = [*self._cells[-1], self._blocks[-1]] if any(self._blocks[-1]) else self._cells[-1]
        self._cells[-1], self._blocks[-1] = [], []
        if not cells:
            return
        lefts = lefts if len(lefts) >= len(cells) else range(len(cells))
        row = [Cell(blocks, lefts[at], at in continuing) for at, blocks in enumerate(cells)]
        around = self._blocks[-2]
        if around and isinstance(around[-1], list):
            around[-1].append(row)
        else:
            around.append([row])

    @property
    def is_in_row(self) -> bool:
        return any(self._cells)

    def close(self) -> list[Block]:
        if any(self._text):
            self.end_paragraph(0)
        self._go_to(0)
        return self._blocks[0]

    def _go_to(self, depth: int) -> None:
        depth = max(0, min(depth, _DEEPEST))
        while len(self._blocks) - 1 > depth:
            self.end_row(len(self._blocks) - 1)
            del self._blocks[-1], self._cells[-1]
        while len(self._blocks) - 1 < depth:
            self._frames.spend()
            self._blocks.append([])
            self._cells.append([])
