"""Files that are large or many."""

import io
import zipfile

from tests.support import sheets
from tests.support.edi import edi, qso

HEARD = [
    ["Data", "Ora", "Banda", "Modo", "Stazione ascoltata", "Rapporto", "Locatore", "Corrispondente"],
    ["5/9/26", "14:05", "144", "SSB", "IK2AAA", "59", "JN45AA", "IZ4BBB"],
]


def call_of(number, prefix="DL"):
    return f"{prefix}{number % 10}" + "".join(chr(65 + number // 10 // 26**place % 26) for place in range(3))


def records(count, **how):
    """QSOs with different stations."""
    return [qso(call_of(number), **how) for number in range(count)]


def log_of(call, qsos, **header):
    return edi(qsos, **{"PCall": call, "RCall": call, "RHBBS": f"{call.lower()}@example.org", **header})


def workbook(number, rows=HEARD):
    return sheets.xlsx(rows, title=[f"Log SWL I5-{number + 1}/FI", "Locatore: JN53PS"])


def zipped(files):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return output.getvalue()


def numbered(files, suffix):
    """One attachment: a ZIP of the files."""
    return {"all.zip": zipped({f"{number}.{suffix}": data for number, data in enumerate(files)})}
