"""An application for the ASC Award becomes a diploma."""

import json
from datetime import date, timedelta

from robot.demo.narrator import Narrator
from robot.demo.stage import ADDRESSES
from robot.publish import workbook
from robot.rulebooks import sections

_APPLICANT = "IK2ABC"
_CODES = 104
_BANDS = ("40m", "80m", "20m", "40m", "2m")


def play(narrator: Narrator) -> None:
    stage = narrator.stage
    narrator.tell(
        f"{_APPLICANT} applies for the ASC Award with a list of {_CODES + 1} QSOs, one of them too old:"
    )
    files = {"gcr.xlsx": _gcr_list()}
    sent = stage.post(
        "ik2abc@example.org", f"Richiesta ASC Award {_APPLICANT}", files=files, to=ADDRESSES.awards
    )
    narrator.show(stage.answer_to(sent))
    narrator.tell("The award manager approves it, and the diploma goes out:")
    [application] = json.loads(stage.run("awards", "list", "--json"))
    narrator.command("awards", "approve", str(application["id"]))
    narrator.say("")
    mail = stage.wait_for(lambda mail: mail.kind == "certificate" and mail.to == "ik2abc@example.org")
    narrator.show(mail)
    [(name, pdf)] = mail.files.items()
    (stage.home / name).write_bytes(pdf)


def _gcr_list() -> bytes:
    *worked, too_old = [section for section in sections.load() if section.club_call][::2][: _CODES + 1]
    rows = [
        (
            section.asc,
            section.club_call,
            date(2024, 1, 6) + timedelta(weeks=n),
            f"{8 + n % 12}:{n % 6}5",
            _BANDS[n % 5],
            "SSB",
        )
        for n, section in enumerate(worked)
    ]
    rows.append((too_old.asc, too_old.club_call, date(2012, 12, 30), "10:15", "40m", "CW"))
    header = ["ASC", "Call", "Data", "Ora", "Banda", "Modo"]
    return workbook.xlsx([workbook.Sheet("GCR", header, rows, [f"ASC Award - {_APPLICANT}"])])
