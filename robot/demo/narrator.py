"""Shows what happens on the stage."""

import shlex
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from robot.demo.stage import Answer, Stage


@dataclass(frozen=True)
class Narrator:
    stage: Stage
    say: Callable[[str], None]

    def scene(self, now: datetime, title: str) -> None:
        self.stage.start(now)
        heading = f"{now:%d %B %Y, %H:%M} UTC: {title}"
        self.say(f"\n\n{heading}\n{'#' * len(heading)}")

    def tell(self, text: str) -> None:
        self.say("\n" + textwrap.fill(text, 78, break_on_hyphens=False, break_long_words=False) + "\n")

    def show(self, mail: Answer, lines: int | None = None) -> None:
        """Prints the whole mail, or its first `lines`."""
        body = mail.text.partition("\n-- \n")[0].rstrip().splitlines()
        head = [f"To: {mail.to}", f"Subject: {mail.message['Subject']}", f"X-ARI-Robot: {mail.kind}"]
        head += [f"Attached: {name}" for name in mail.files]
        self._quote([*head, "", *body], None if lines is None else len(head) + 1 + lines)

    def command(self, *arguments: str, lines: int | None = None) -> None:
        self.say(f"  $ ari-robot {shlex.join(arguments)}")
        self._quote(self.stage.run(*arguments).splitlines(), lines)

    def _quote(self, text: list[str], most: int | None) -> None:
        for line in text[:most]:
            self.say(f"  | {line}".rstrip())
        if most is not None and len(text) > most:
            self.say(f"  | [{len(text) - most} more lines]")
