"""A small September 2026 contest to publish. Nobody is in another's log, so every QSO scores."""

import io
import zipfile

from storage import finals, jobs
from tests.support import sheets
from tests.support.adjudication import address, log_of, record
from tests.support.office import letter

FIRST_OF_OCTOBER = "2026-10-01T10:00:00Z"
LISTENER, LISTENER_ADDRESS = "I5-123/FI", "ascolto@example.org"
CONTEST_FOLDER, EDITION_FOLDER = "trofei/2026-09", "trofei/2026-09-edition-1"


def enter(office, call, locator="JN45AA", *worked, **header):
    """With no locator `worked`, one QSO with JN46AG: 140 points from JN45AA."""
    records = (record(f"14{n:02}", f"DL1A{n}A", n, 1, to) for n, to in enumerate(worked or ["JN46AG"], 1))
    office.store(letter(address(call), files={"log.edi": log_of(call, locator, *records, **header)}))


def listen(office, *rows, listener=LISTENER, title=()):
    header = ["Data", "Ora", "Banda", "Modo", "Ascoltata", "Rapporto", "Locatore", "Corrispondente", "Note"]
    rows = rows or [["5/9/26", "14.05", 144, "SSB", "DL9ZZZ", 59, "JN46AG", "DL8YYY", ""]]
    sheet = sheets.csv([header, *rows], [f"SWL: {listener}", "Locatore: JN45AA", *title])
    office.store(letter(LISTENER_ADDRESS, subject="log SWL", files={"ascolti.csv": sheet}))


def publish(office, *options, scope="2026-09"):
    """Returns the check reports that it sent."""
    office.run("publish", scope, *options)
    return [mail for mail in office.new_mail() if mail.kind == "check-report"]


def turn_final(office, scope="2026-09"):
    """Returns the diplomas that this sent."""
    finals.mark(office.robot.db, scope, office.clock.now())
    jobs.queue(office.robot.db, "publication.final", scope, office.clock.now())
    return [mail for mail in office.tick() if mail.kind == "certificate"]


def page(office, path):
    return (office.home / "site" / path).read_text()


def every_file(folder):
    """By path, with the members of each ZIP and xlsx besides."""
    found = {str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}
    for name, data in list(found.items()):
        if data.startswith(b"PK\x03\x04"):
            archive = zipfile.ZipFile(io.BytesIO(data))
            found |= {f"{name}!{member}": archive.read(member) for member in archive.namelist()}
    return found
