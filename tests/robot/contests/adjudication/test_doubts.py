"""What the robot doubts without a penalty. From JO65FR: JO42LT is 396 points, JO40XL 608, IP62OA 1,302."""

import re

from robot.publish import qso_map
from tests.support import publication
from tests.support.adjudication import AFTER_DEADLINE, FIRST, ITALIAN, address, log_of, record
from tests.support.edi import may
from tests.support.forgery import enter


def shown(office, edition=1):
    """Every ODX of IK2ABC on the site: in its EDI, the table of rankings and the contest's page."""
    files = publication.every_file(office.home / "site" / f"trofei/2026-09-edition-{edition}")
    [log] = {data for name, data in files.items() if name.endswith(".edi") and ITALIAN in name.upper()}
    [table] = {data for name, data in files.items() if name.endswith("rankings.csv")}
    row = next(line for line in table.decode().splitlines() if ITALIAN in line)
    longest = re.search(f"{ITALIAN} – (\\w+)", publication.page(office, "trofei/2026-09/index.html"))
    return re.search(rb"CODXC=(\w*)", log)[1].decode(), re.search("DL1AAA|OYCCC", row)[0], longest[1]


def test_a_doubted_qso_scores_but_is_no_odx_until_it_is_reinstated(office, monkeypatch):
    labels, label = [], qso_map._Canvas._label
    monkeypatch.setattr(qso_map._Canvas, "_label", lambda *given: (labels.append(given[2]), label(*given)))
    records = record("1400", "DL1AAA", 1, 1, "JO42LT"), record("1410", "OYCCC", 2, 1, "IP62OA")
    enter(office, ITALIAN, log_of(ITALIAN, "JO65FR", *records))
    office.at(AFTER_DEADLINE).tick()
    [report] = publication.publish(office)
    assert "1.698 punti" in report.words and "ODX: DL1AAA" in report.words
    assert "non compare come tuo ODX" in report.words
    assert (shown(office), labels) == (("DL1AAA",) * 3, ["ODX DL1AAA 396 km"])

    assert "already" in office.run("qso", "reinstate", "2026-09", ITALIAN, FIRST, status=1)
    office.run("qso", "reinstate", "2026-09", ITALIAN, FIRST + 1)
    publication.publish(office)
    assert (shown(office, 2), labels[-1]) == (("OYCCC",) * 3, "ODX OYCCC 1302 km")
    assert shown(office, 1)[:2] == ("DL1AAA",) * 2


def test_a_log_whose_own_locator_is_faulty_has_no_odx(office):
    partners = ["DL1AAA", "DL2BBB", "DL3CCC"]
    own = [record("1400", call, n, 1, "JO42LT") for n, call in enumerate(partners, 1)]
    enter(office, ITALIAN, log_of(ITALIAN, "IP62OA", *own))
    for n, call in enumerate(partners, 1):
        records = record("1400", ITALIAN, 1, n, "JO65FR"), record("1500", "DL4DDD", 2, n, "JO40XL")
        enter(office, call, log_of(call, "JO42LT", *records))
    hub = [record("1500", call, n, 2, "JO42LT") for n, call in enumerate(partners, 1)]
    enter(office, "DL4DDD", log_of("DL4DDD", "JO40XL", *hub))
    office.at(AFTER_DEADLINE).tick()
    longest = {row["name"]: row["odx_km"] for row in office.json("results", "2026-09", "--ranking", "01")}
    assert not longest[ITALIAN] and longest["DL1AAA"] == 396


def test_one_call_as_multi_and_as_single_is_flagged(office):
    files = {"a.edi": may(), "b.edi": may(PBand="432 MHz", PSect="04", MOpe1="IK2XYZ;IK2ZZZ")}
    office.at("2026-05-04T10:00:00Z").send(address(ITALIAN), files=files)
    [row] = office.at("2026-05-12T10:00:00Z").json("attention", "2026-05")
    assert (row["code"], row["call"], row["band"]) == ("multi-and-single", ITALIAN, "70cm")
