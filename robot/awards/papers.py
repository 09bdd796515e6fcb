"""The files of an application, for the manager's eyes: lists, scanned forms and QSL cards."""

import mimetypes
from collections.abc import Sequence

from robot.awards import diplomas, manager
from robot.core import notices, post
from robot.core.actor import Actor, Role
from robot.core.context import Robot
from robot.core.letter import Letter
from robot.core.notices import Subject, Topic, Urgency, action
from robot.core.operation import operation
from robot.core.unclaimed import FORWARD_BYTES
from robot.outbound.compose import PDF, Attachment
from robot.wording.phrase import Catalogue
from robot.wording.refusal import Refused
from storage import awards, files
from storage.awards import DESK, Application

_SHOWN_AS_SUCH = ("image/jpeg", "image/png", PDF)
_say = Catalogue("awards/refusals")
_notice = Catalogue("awards/notices")


@operation("awards.files", Role.MANAGER, desk=DESK)
def forward(robot: Robot, actor: Actor, application_id: int) -> list[str]:
    """Mails an application's files to the awards managers, and gives their addresses."""
    application = manager.application(robot, application_id)
    managers = list(robot.settings.managers_of(DESK))
    if not managers:
        raise Refused(_say("no-manager"))
    mail_to_managers(robot, application)
    return managers


@operation("awards.export", Role.OPERATOR)
def export(robot: Robot, actor: Actor, application_id: int) -> list[Attachment]:
    """Gives an application's files, and its diploma if it has one."""
    application = manager.application(robot, application_id)
    attachments = of(robot, application)
    if diploma := awards.diploma_of(robot.db, application_id):
        attachments.append(diplomas.attachment(robot, diploma, application.name))
    return attachments


def of(robot: Robot, application: Application) -> list[Attachment]:
    kept = awards.papers(robot.db, application.id)
    return [
        _attachment(paper.name or f"file-{paper.file}", files.get(robot.db, paper.file)) for paper in kept
    ]


def arrived(robot: Robot, letter: Letter, application: Application) -> None:
    """Keeps what a reply brought, and passes it to the managers."""
    awards.keep_files(robot.db, application.id, ((file.name, file.data) for file in letter.attachments))
    phrase = _notice(
        "papers-arrived", id=application.id, call=application.call, files=len(letter.attachments)
    )
    subject, see = Subject(Topic.INBOUND, letter.id), action("awards.files", application.id)
    notices.post(robot, DESK, f"papers:{letter.id}", subject, phrase, see, urgency=Urgency.NEWS)
    draft = _draft(
        robot, application, [_attachment(f.name, f.data) for f in letter.attachments], letter.written
    )
    for address in robot.settings.managers_of(DESK):
        post.tell(robot, letter.arrival, address, "papers", draft)


def mail_to_managers(robot: Robot, application: Application) -> None:
    draft = _draft(robot, application, of(robot, application), "")
    for address in robot.settings.managers_of(DESK):
        post.send(robot, DESK, address, f"papers:{application.id}:{robot.now():%FT%T}:{address}", draft)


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
