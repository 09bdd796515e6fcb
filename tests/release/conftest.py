import pytest

from tests.release import kept


@pytest.fixture(scope="module", params=kept.RELEASES, ids=lambda folder: folder.name)
def release(request):
    """The folder of a pinned release."""
    return request.param
