"""An honest log behind the worst that one sender can queue: python -m tests.bench.floods [WORD...]

Each flood goes to a real `ari-robot serve` of its own. Honest logs follow while it is being handled, and
the longest wait for an answer counts. Words pick the floods whose names have them.

Exits 1 on a missed target.
"""

import io
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path
from random import Random

from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from robot.basics import limits
from storage.database import Database
from tests.bench.awards import log_of as activators_log
from tests.bench.service import AFTER_THE_DEADLINE, IN_TIME, sampled_memory, until_idle
from tests.support import awards, outings, sheets
from tests.support.bulk import HEARD, call_of, log_of, numbered, records, workbook
from tests.support.edi import QSOS, qso
from tests.support.office import AWARDS, SCARPON, TROFEI, Office, letter
from tests.support.served import Served, until

FLOODER, SECONDS, MEGABYTES, HONEST_LOGS = "flood@example.org", 5, 400, 2
ACTIVATOR = awards.activator(awards.LETTERS[0])


def mail(files, to=TROFEI, **parts):
    return letter(FLOODER, to=to, files=files, **parts)


def logs(count, qsos, first=0):
    return numbered((log_of(call_of(first + n, "OK"), qsos) for n in range(count)), "edi")


def dense_pdf():
    output = io.BytesIO()
    canvas = Canvas(output)
    for page in range(100):
        canvas.setFontSize(6)
        for row in range(100):
            canvas.drawString(20, 820 - 8 * row, f"{page} " + "IK2AAA 59 JN45AA " * 8)
        canvas.showPage()
    canvas.save()
    return output.getvalue()


def blank_picture(side):
    output = io.BytesIO()
    Image.new("RGBA", (side, side)).save(output, "PNG", compress_level=1)
    return output.getvalue()


def wide_adif():
    """As many fields as a mail may have, and an emoji, which makes each character take four bytes."""
    record = "<CALL:6>IK2ABC" + "".join(f"<F{n}:1>x" for n in range(44)) + "<EOR>\n"
    return ("\U0001f4fb<EOH>\n" + record * 43_000).encode()


def huge_logs():
    files = logs(9, [qso("DL1AAA")] * 200_000)
    return [mail(files), mail(files)]


def largest_logs():
    most = limits.QSOS_PER_MAIL
    return [
        mail(logs(1, records(count), n))
        for n, count in enumerate((most, limits.QSOS_PER_SENDER - most, most))
    ]


def most_logs():
    faulty = records(100, locator="", serial="")
    return [mail(logs(limits.LOGS_PER_MAIL, faulty, first)) for first in (0, 500)]


def workbooks():
    book = workbook(0)
    return [mail(numbered((book + b"%d" % n for n in range(count)), "xlsx")) for count in (400, 100)]


def long_tables():
    rows = [HEARD[0], *([*HEARD[1][:4], call_of(n), *HEARD[1][5:]] for n in range(69_000))]
    table = sheets.csv(rows, title=["Log SWL I5-123/FI", "Locatore: JN53PS"])
    return [mail({"log.csv": table}, to, subject="ARI 90 Anni IK2ABC") for to in (TROFEI, AWARDS, SCARPON)]


def large_mails():
    photo = b"\xff\xd8\xff" + Random(1).randbytes(17_500_000)
    return [mail({"a.jpg": photo}, to) for to in (TROFEI, AWARDS, SCARPON)]


def slow_documents():
    files = {"log.pdf": dense_pdf()}
    return [
        mail(files, headers={"Auto-Submitted": "auto-replied"}),
        mail(files, AWARDS),
        mail(files, SCARPON),
    ]


def outing():
    files = {
        "log.adi": outings.adif(outings.many(250) * 40),
        "a.png": blank_picture(4000),
        "b.png": blank_picture(6000),
    }
    return [mail(files, SCARPON, body=outings.sheet())]


FLOODS = {
    # What is sent, and whether all that it causes is awaited: the rest, and the cross-check.
    "500 small mails": (lambda: [mail({"a.edi": log_of(call_of(n, "OK"), QSOS)}) for n in range(500)], False),
    "ZIPs of nine logs of 200,000 QSOs": (huge_logs, False),
    "the largest logs that are taken": (largest_logs, True),
    "the most logs that are taken": (most_logs, True),
    "400 workbooks, then 100": (
        workbooks,
        False,
    ),
    "the longest tables, at each desk": (long_tables, False),
    "the widest ADIF": (lambda: [mail({"a.adi": wide_adif()}, to) for to in (AWARDS, TROFEI)], True),
    "slow PDFs, at each desk": (slow_documents, False),
    "mails of 24 MB, at each desk": (large_mails, False),
    "activators' logs": (lambda: [mail({"a.adi": activators_log(ACTIVATOR, Random(1))}, AWARDS)], False),
    "an outing with the largest pictures": (outing, True),
}


def wait_for_an_answer(served, number):
    call = call_of(number, "IK")
    sender, start = f"{call.lower()}@example.org", time.perf_counter()
    with closing(Database(served.home / "robot.db")) as db:
        served.send(letter(sender, files={"log.edi": log_of(call, QSOS)}))
        until(lambda: db.value("SELECT sent FROM outbox WHERE recipient = ? AND kind = 'receipt'", sender))
    return time.perf_counter() - start


def measure(home, flood, to_the_end):
    """The longest wait, and the peak of memory."""
    with closing((office := Office(home, IN_TIME)).robot):
        awards.register(office, ACTIVATOR)
        outings.register(office, email=FLOODER)
    with Served(home) as served, sampled_memory(served) as memory:
        for message in flood:
            served.send(message, to=message["To"], sender=FLOODER)
        waits = [wait_for_an_answer(served, number) for number in range(HONEST_LOGS)]
        if to_the_end:
            until(lambda: not served.column("SELECT 1 FROM inbox WHERE state = 'new'"))
            until_idle(served)
    if to_the_end:
        with Served(home, now=AFTER_THE_DEADLINE) as served, sampled_memory(served) as later:
            until(lambda: served.column("SELECT 1 FROM results"), 600)
        memory += later
    return max(waits), max(memory).used


def main():
    missed = False
    for name, (make, to_the_end) in FLOODS.items():
        if sys.argv[1:] and not any(word in name for word in sys.argv[1:]):
            continue
        with tempfile.TemporaryDirectory() as folder:
            seconds, megabytes = measure(Path(folder), make(), to_the_end)
        is_met = seconds <= SECONDS and megabytes <= MEGABYTES
        figures = f"{seconds:.2f} s and {megabytes:.0f} MB behind {name}"
        print(f"{'ok    ' if is_met else 'MISSED'} {figures} (at most {SECONDS} and {MEGABYTES})", flush=True)
        missed |= not is_met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
