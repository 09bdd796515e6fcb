"""The files of an application, for the manager's eyes: lists, scanned forms and QSL cards."""

import mimetypes
from collections.abc import Sequence

from robot.awards import review
from robot.core import notices, post
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.unclaimed import FORWARD_BYTES
from robot.outbound.compose import PDF, Attachment
from rules.findings import Finding
from storage import awards, files
from storage.awards import DESK, Application

_SHOWN_AS_SUCH = ("image/jpeg", "image/png", PDF)


def of(robot: Robot, application: Application) -> list[Attachment]:
    kept = awards.papers(robot.db, application.id)
    return [
        _attachment(paper.name or f"file-{paper.file}", files.get(robot.db, paper.file)) for paper in kept
    ]


def arrived(robot: Robot, letter: Letter, application: Application) -> None:
    """Keeps what a reply brought, and passes it to the managers."""
    awards.keep_files(robot.db, application.id, ((file.name, file.data) for file in letter.attachments))
    values = {"id": application.id, "call": application.call, "files": len(letter.attachments)}
    finding = Finding("papers-arrived", values=values)
    notices.news(
        robot, DESK, f"papers:{letter.id}", review.NOTICES, finding, f"awards files {application.id}"
    )
    draft = _draft(
        robot, application, [_attachment(f.name, f.data) for f in letter.attachments], letter.written
    )
    for manager in robot.settings.managers_of(DESK):
        post.tell(robot, letter.arrival, manager, "papers", draft)


def mail_to_managers(robot: Robot, application: Application) -> None:
    draft = _draft(robot, application, of(robot, application), "")
    for manager in robot.settings.managers_of(DESK):
        post.send(robot, DESK, manager, f"papers:{application.id}:{robot.now():%FT%T}:{manager}", draft)


def _attachment(name: str, data: bytes) -> Attachment:
    guessed = mimetypes.guess_type(name)[0]
    return Attachment(name, guessed if guessed in _SHOWN_AS_SUCH else "application/octet-stream", data)


def _draft(
    robot: Robot, application: Application, attachments: Sequence[Attachment], text: str
) -> post.Draft:
    fits = sum(len(each.data) for each in attachments) <= 3 * FORWARD_BYTES
    return post.Draft(
        "forward",
        "awards/papers",
        robot.settings.managers.language,
        {"application": application, "text": text[:2000], "fits": fits},
        attachments=attachments if fits else (),
        headers={"Reply-To": application.sender},
    )
