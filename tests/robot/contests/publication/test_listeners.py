from tests.support import sheets
from tests.support.adjudication import address, log_of, record
from tests.support.publication import (
    EDITION_FOLDER,
    FIRST_OF_OCTOBER,
    LISTENER_ADDRESS,
    every_file,
    listen,
    page,
    publish,
)

HEADER = ["Data", "Ora", "Banda", "Modo", "Ascoltata", "RST", "Progressivo", "Locatore", "Corrispondente"]


def heard(time, other, report=59, serial="", locator="JO65FR", mode="SSB"):
    return ["5/9/26", time, 144, mode, "IK2AAA", report, serial, locator, other]


def test_each_lost_hearing_shows_both_accounts_and_its_sheet(office):
    records = (record(f"1{n + 3}00", f"DL{n}AAA", n, 1, "JO42LT") for n in range(1, 6))
    office.send(address("IK2AAA"), files={"log.edi": log_of("IK2AAA", "JO65FR", *records)})
    first = [
        heard("14:11", "DL1AAA"),
        heard("15:00", "DL2AAA", locator="JO65ER"),
        heard("16:00", "DL3AAA", serial="008"),
    ]
    second = [
        heard("17:00", "DL4AAA", report=55),
        heard("18:01", "DL5AAB"),
        heard("19:00", "DL6AAA", report=""),
        heard("20:00", "DL7AAA", mode="FM"),
    ]
    book = sheets.xlsx({"Sabato": [HEADER, *first], "da Mario Rossi": [HEADER, *second]})
    office.send(LISTENER_ADDRESS, subject="SWL I5-123/FI JN45AA", files={"log.xlsx": book})
    office.at(FIRST_OF_OCTOBER).run("log", "admit", "2026-09", "IK2AAA")
    (report,) = (mail for mail in publish(office) if mail.to == LISTENER_ADDRESS)
    for words in (
        "Foglio «Sabato», riga 2, IK2AAA con DL1AAA: Gli orari differiscono",
        "Tu: 05/09 14:11 DL1AAA 59 - JO65FR IK2AAA: 05/09 14:00 DL1AAA 59 001 JO65FR",
        "Hai scritto il locatore JO65ER, ma IK2AAA era in JO65FR.",
        "Hai scritto il progressivo 008, ma IK2AAA ha passato 003.",
        "Foglio «da Mario Rossi», riga 2, IK2AAA con DL4AAA:",
        "Hai scritto il rapporto 55, ma IK2AAA ha passato 59.",
        "Intorno a quell'ora ne ha uno con DL5AAA.",
        "non è leggibile: rapporto (§5).",
        "Modo FM non ammesso",
    ):
        assert words in report.words
    public = page(office, f"{EDITION_FOLDER}/i5-123-fi-2m.en.html")
    assert "Sheet Sabato, line 4" in public and "You wrote the serial 008, but IK2AAA gave 003." in public
    assert "Sheet #2, line 2" in public
    assert [name for name, data in every_file(office.home / "site").items() if b"Rossi" in data] == []


def test_of_a_check_only_log_only_the_value_that_differs_is_told(office, tmp_path):
    path = tmp_path / "foreign.edi"
    path.write_bytes(log_of("OE3AAA", "JO65FR", record("1400", "DL1AAA", 7, 1, "JO42LT")))
    office.run("import", "2026-09", path, "--check-only")
    listen(office, ["5/9/26", "14.05", 144, "SSB", "OE3AAA", 55, "", "DL1AAA", ""])
    (report,) = publish(office.at(FIRST_OF_OCTOBER))
    assert "ma OE3AAA ha passato 59." in report.words and "OE3AAA: - - 59 - -" in report.words
