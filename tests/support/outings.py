"""ScarponRadio's teams, sheets and logs, as their senders write them."""

import io
from datetime import UTC, date, datetime, time, timedelta

from robot.mail import handling
from robot.transport import delivery
from tests.support.office import SCARPON, letter

TEAM, STRANGER = "team@example.org", "stranger@example.org"
DAY = date(2026, 7, 12)
SHEET = {
    "Gruppo": "Stambecchi",
    "Data": "12/07/2026",
    "Locatore": "JN56NB",
    "Località": "Cima Palon",
    "Categoria": "Camminando",
    "Quota": "2098",
    "Cammino": "90",
    "Contest": "no",
    "QRB 2m": "312",
}
EXAMPLE = (
    ("0900", "40m", "SSB", "IK2AAA"),
    ("0905", "40m", "CW", "IK2AAA"),
    ("0910", "80m", "SSB", "IK4BBB"),
    ("0915", "2m", "FM", "IW3CCC"),
    ("0920", "2m", "FM", "IW3CCC"),
    ("0925", "70cm", "CW", "OE7DDD"),
)
"""At 2,098 m after 90 minutes: 3 + 6 + 6 + 5 + 0 + 12, and a bonus of 5, make 37."""


def sheet(day=DAY, **changes):
    """A line given as None is left out. `qrb` is the line QRB 2m."""
    changes = {"QRB 2m" if label == "qrb" else label: value for label, value in changes.items()}
    lines = {**SHEET, "Data": f"{day:%d/%m/%Y}", **changes}
    return "".join(f"{label}: {value}\n" for label, value in lines.items() if value is not None)


def adif(qsos=EXAMPLE, day=DAY, call="IN3AAA"):
    """A QSO may have a dictionary of more fields after its time, band, mode and call."""
    records = []
    for clock, band, mode, worked, *more in qsos:
        fields = {"CALL": worked, "QSO_DATE": f"{day:%Y%m%d}", "TIME_ON": clock, "BAND": band, "MODE": mode}
        fields |= {"STATION_CALLSIGN": call, **(more[0] if more else {})}
        records.append("".join(f"<{name}:{len(value)}>{value} " for name, value in fields.items() if value))
    return "<ADIF_VER:5>3.1.4 <EOH>\n" + "".join(f"{record}<EOR>\n" for record in records)


def many(count, band="2m", mode="SSB", start="0900"):
    """QSOs with different stations, a minute apart."""
    first = datetime.combine(DAY, time.fromisoformat(start))
    return [
        (f"{first + timedelta(minutes=n):%H%M}", band, mode, f"DL{n % 10}A{chr(65 + n // 10)}")
        for n in range(count)
    ]


def register(office, name="Stambecchi", *calls, email=TEAM, more=(), status=0):
    calls = calls or ("IN3AAA", "IN3BBB")
    return office.run(
        "scarpon", "register", name, *calls, "--year", 2026, "--email", email, *more, status=status
    )


def evening(day):
    return datetime.combine(day, time(19), UTC)


def post(office, body, files=None, sender=TEAM, subject="uscita"):
    """The one answer that the sender gets. Jobs, such as the site's, wait for the next `office.tick()`."""
    office.store(letter(sender, to=SCARPON, subject=subject, body=body, files=files))
    handling.handle_next(office.robot)
    delivery.send_due(office.robot)
    (answer,) = [mail for mail in office.new_mail() if mail.to == sender]
    return answer


def outing(office, qsos=EXAMPLE, day=DAY, *, call="IN3AAA", sender=TEAM, at=None, files=None, **changes):
    """Mails an outing, by default on the evening of its day."""
    office.at(at or evening(day))
    return post(
        office, sheet(day, **changes), {f"{call}.adi": adif(qsos, day, call), **(files or {})}, sender
    )


def reply(office, mail, text, **how):
    (answer,) = [sent for sent in office.reply(mail, text, **how) if sent.to == how.get("sender", mail.to)]
    return answer


def scores(office):
    """By ranking, each team's score."""
    found = {}
    for row in office.json("scarpon", "standings", 2026):
        found.setdefault(row["ranking"], {})[row["name"]] = row["score"]
    return found


def points(office, name="Stambecchi"):
    return scores(office).get("camminando", {}).get(name, 0)


def photo(kind="JPEG", size=(640, 480), orientation=1):
    """With the word SECRET wherever a camera or an editor leaves something, and a position."""
    from PIL import Image, ImageDraw

    image = Image.new("RGB", size, "skyblue")
    width, height = size
    ImageDraw.Draw(image).polygon([(0, height), (width // 2, height // 4), (width, height)], "dimgray")
    exif = Image.Exif()
    exif.update({0x010F: "SECRET camera", 0x0112: orientation, 0x8825: {1: "N", 2: (46.0, 1.0, 30.0)}})
    output = io.BytesIO()
    image.save(output, kind, exif=exif, comment=b"SECRET comment", xmp=b"<x>SECRET xmp</x>")
    return output.getvalue() + b"SECRET trailer"


def report(text="Una bella giornata"):
    """A PDF with an author, a link and a photo as it came from the camera."""
    from reportlab.lib.utils import ImageReader
    from reportlab.pdfgen.canvas import Canvas

    output = io.BytesIO()
    canvas = Canvas(output)
    canvas.setAuthor("SECRET author")
    canvas.drawString(72, 760, text)
    canvas.linkURL("https://example.org/SECRET", (72, 750, 200, 770))
    canvas.drawImage(ImageReader(io.BytesIO(photo())), 72, 400, 320, 240)
    canvas.save()
    return output.getvalue()
