"""A listener's sheet, which first lacks the listener's own locator."""

from tests.support import sheets

LISTENER = "swl@example.org"
HEARD = (
    ["05/09/2026", "14:05", 144, "SSB", "DL9ZZZ", 59, "JN46AG", "DL8YYY"],
    ["05/09/2026", "14:10", 144, "SSB", "DL9ZZZ", 59, "JN46AG", "DL8YYY"],
    ["05/09/2026", "14:20", 144, "SSB", "DL7XXX", 59, "", "DL8YYY"],
    ["05/09/2026", "25:00", 144, "SSB", "DL6WWW", 59, "JN47AA", "DL8YYY"],
)


def play(scene):
    header = scene.either(
        "Data;Ora UTC;Banda;Modo;Stazione ascoltata;Rapporto;Locatore;Corrispondente",
        "Date;Time UTC;Band;Mode;Station heard;Report;Locator;Correspondent",
    )
    sheet = sheets.csv([header.split(";"), *HEARD], [scene.either("SWL: I5-123/FI", "SWL: DE-1234")])
    scene.send(LISTENER, subject="log SWL", files={"swl.csv": sheet})
    scene.reply(scene.keep("errors", LISTENER), scene.either("Locatore: JN45AA", "Locator: JN45AA"))
    scene.keep("accepted", LISTENER)
    scene.send(LISTENER, subject=scene.either("STATO", "STATUS"), body="")
    scene.keep("status", LISTENER)
