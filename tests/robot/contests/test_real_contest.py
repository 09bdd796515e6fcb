"""The 130 logs of Cupa Napoca 2016, mailed to the running robot."""

import csv
from collections import Counter

from tests.support.office import letter
from tests.support.served import Served


def test_every_real_log_is_read_and_answered(tmp_path, samples):
    with (samples / "edi" / "napoca-2016.csv").open() as table:
        expected = list(csv.DictReader(table))
    with Served(tmp_path / "home", now="2016-05-09T10:00:00Z") as served:
        by_id = {}
        for row in expected:
            data = (samples / "edi" / "napoca-2016" / row["file"]).read_bytes()
            mail = letter(row["call"].partition("/")[0].lower() + "@example.org", files={row["file"]: data})
            by_id[mail["Message-ID"]] = row
            served.send(mail)
        answers = served.answers(130)
        stored = served.column(
            "SELECT call || ' ' || band || ' ' || qsos FROM submissions WHERE contest = '2016-05'"
        )

    assert sorted(stored) == sorted(f"{row['call']} {row['band']} {row['qsos']}" for row in expected)
    assert sorted(answer.message["In-Reply-To"] for answer in answers) == sorted(by_id)
    # Six ask to be check logs; the others lack ARI's category codes.
    assert Counter(answer.kind for answer in answers) == {"error-report": 124, "receipt": 6}
    for answer in answers:
        row = by_id[answer.message["In-Reply-To"]]
        assert row["call"] in answer.subject
        assert f"QSOs: {row['qsos']}" in answer.words
        assert "PSect" in answer.words
