"""Times many versions of one listener's log: `python -m tests.bench.listener_versions`."""

import tempfile
import time
from pathlib import Path

from robot.mail import handling
from tests.support import sheets
from tests.support.office import Office, letter

OWNER, STRANGER = "ascolto@example.org", "stranger@example.org"
HEADER = ["Data", "Ora", "Banda", "Modo", "Ascoltata", "Rapporto", "Locatore", "Corrispondente", "Note"]


def _log(note: str) -> dict[str, bytes]:
    row = ["5/9/26", "14.05", 144, "SSB", "DL9ZZZ", 59, "JN46AG", "DL8YYY", note]
    return {"log.csv": sheets.csv([HEADER, row], ["SWL: I5-123/FI", "Locatore: JN45AA"])}


def measure(sender: str, mails: int) -> str:
    with tempfile.TemporaryDirectory() as folder:
        office = Office(Path(folder))
        office.send(OWNER, files=_log(""))
        for mail in range(mails):
            office.store(letter(sender, files=_log(f"n{mail}")))
        start = time.process_time()
        for _ in range(mails):
            handling.handle_next(office.robot)
        seconds = time.process_time() - start
        office.robot.close()
    return f"{sender:22} {mails:5} mails: {seconds:6.2f} s of CPU"


if __name__ == "__main__":
    for who in (OWNER, STRANGER):
        for count in (500, 1000):
            print(measure(who, count), flush=True)
