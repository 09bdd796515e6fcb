"""The fuzzer's targets still reach their parsers. This needs no atheris."""

import pytest

from robot.readers.extract import doc
from tests.fuzz import seeds
from tests.fuzz.targets import TARGETS


@pytest.mark.parametrize("name", TARGETS)
def test_most_seeds_give_a_result(name):
    results = [TARGETS[name].run(seed) for seed in TARGETS[name].seeds()]
    assert 2 * sum(map(bool, results)) > len(results)


def test_a_crash_in_what_the_child_process_would_run_is_seen(monkeypatch):
    monkeypatch.setattr(doc, "read", lambda *_: [][0])
    with pytest.raises(IndexError):
        TARGETS["doc"].run(seeds.docs()[0])
