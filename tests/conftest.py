import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=40,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The demo is by far the longest test. Started last, it would run on while the other workers idle."""
    items.sort(key=lambda item: item.path.name != "test_demo.py")


def pytest_collection_finish():
    """What is loaded by now stays to the end, so searching it for garbage only costs time."""
    gc.freeze()


@pytest.fixture(autouse=True)
def _own_home(monkeypatch, tmp_path):
    """No test reads the developer's own robot or clock."""
    monkeypatch.setenv("ARI_ROBOT_HOME", str(tmp_path / "home"))
    monkeypatch.delenv("ARI_ROBOT_NOW", raising=False)


@pytest.fixture(scope="session")
def samples():
    """The folder of real files from other people's software."""
    folder = os.environ.get("ARI_ROBOT_SAMPLES")
    if not folder:
        pytest.skip("set ARI_ROBOT_SAMPLES to the folder of real samples")
    return Path(folder)


@pytest.fixture
def office(tmp_path):
    """A robot with managers, on the Monday after the contest of September 2026."""
    from tests.support.office import Office

    office = Office(tmp_path / "home")
    yield office
    office.robot.close()
