"""What a part of the robot offers to the core: handlers of mail, background work, pages and operations."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.pages import Site
from robot.core.post import Draft
from robot.outbound.compose import Attachment
from storage.decisions import Decision
from storage.holds import Hold, Owner, Sent

Effect = Callable[[], str]
"""Runs in the mail's transaction: writes, queues the answers, and returns the outcome in a few words."""

Handler = Callable[[Robot, Letter], Effect | None]
"""Does the slow reading outside any transaction and writes nothing. None passes the mail on."""


@dataclass(frozen=True)
class Part:
    """A plugin's piece of a shared mail: `TEMPLATE.LANGUAGE.j2` is included with `values` as `part`."""

    template: str
    values: Mapping[str, Any]


Settled = Callable[[Robot, Hold], Draft | None]
"""Makes an item count, or not, as its hold now says. It returns what the sender would be told of that."""


@dataclass(frozen=True)
class Plugin:
    address: str | None
    """The desk whose mail it sees: `trofei`, `awards` or `scarpon`; None for all three."""
    takes: Handler | None = None
    """For mail that brings something new."""
    holds_distrusted: bool = False
    """`takes` also gets mail that failed DMARC, and holds what it finds there."""
    replies: Mapping[str, Handler] = field(default_factory=dict)
    """By the topic of the mail that is answered."""
    replies_keep_files: bool = False
    """Its reply handlers take any text, and see a reply before `takes` even when files are attached.

    Only a reply that is a bare command, such as STATUS, does not reach them.
    """
    jobs: Mapping[str, Callable[[Robot, str], None]] = field(default_factory=dict)
    """By kind. A job runs outside any transaction, and may run twice."""
    duties: Sequence[Callable[[Robot], None]] = ()
    """Run at every wake. Each derives what is due from the database and the clock; quickly, if nothing."""
    settled: Mapping[str, Settled] = field(default_factory=dict)
    """By kind of hold. Called in the transaction that releases or refuses it, or that undoes either."""
    decided: Callable[[Robot, Decision], None] | None = None
    """Called in the transaction that records or undoes a decision at this desk. It may raise Refused."""
    digest: Callable[[Robot], Sequence[Part]] | None = None
    """How things stand, for the managers' digest."""
    status: Callable[[Robot, str], Sequence[Part]] | None = None
    """What an address has sent, for the STATUS command."""
    forms: Callable[[str], Sequence[Attachment]] | None = None
    """The blank forms in a language, for the FORM command."""
    pages: Callable[[Robot, Site], None] | None = None
    """Writes its part of the site."""
    _: KW_ONLY
    sent_for: Mapping[str, Callable[[Robot, Owner], Sequence[Sent]]] = field(default_factory=dict)
    """By kind of hold: what counts for an owner. A remembered address can disown the kinds that say."""
    watches: Sequence[Callable[[Robot], None]] = ()
    """Duties that run even while the clock is in doubt."""
    operations: Sequence[str] = ()
    """The modules that declare its operations."""
    managers_decisions: Sequence[str] = ()
    """The kinds of decision on a contest that its organiser may not undo."""
