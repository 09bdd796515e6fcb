"""Times many versions of one station's log: `python -m tests.bench.versions`."""

import tempfile
import time
from pathlib import Path

from robot.mail import handling
from storage import holds
from tests.support.edi import edi
from tests.support.office import Office, letter

OWNER, STRANGER = "ik2abc@example.org", "stranger@example.org"


def measure(sender: str, mails: int, each: int) -> str:
    with tempfile.TemporaryDirectory() as folder:
        office = Office(Path(folder))
        office.send(OWNER, files={"log.edi": edi()})
        for mail in range(mails):
            logs = b"".join(edi(SAnte=f"Yagi {mail} {n}") for n in range(each))
            office.store(letter(sender, files={"log.edi": logs}))
        start = time.process_time()
        for _ in range(mails):
            handling.handle_next(office.robot)
        seconds, held = time.process_time() - start, len(holds.unsettled(office.robot.db))
        office.robot.close()
    return f"{sender:22} {mails:5} mails of {each:3}: {seconds:6.2f} s of CPU, {held} held"


if __name__ == "__main__":
    for who in (OWNER, STRANGER):
        for shape in ((1, 250), (1, 500), (500, 1), (1000, 1)):
            print(measure(who, *shape), flush=True)
