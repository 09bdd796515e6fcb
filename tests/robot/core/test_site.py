import os
import threading

import pytest

from robot.core import pages as site_pages
from robot.publish.tree import Tree
from robot.wording.refusal import Refused
from rules.config import ConfigError
from tests.support.browser import Browser


def build(home, files, kept=None, *, afresh=False):
    """Returns the kept folders that had to be written."""
    tree, written = Tree(home, afresh=afresh), []
    for name, text in files.items():
        tree.write(name, text.encode())
    for folder, stamp in (kept or {}).items():
        tree.keep(
            folder, stamp, lambda f=folder, s=stamp: (written.append(f), tree.write(f"{f}/x", s.encode()))
        )
    tree.publish()
    return written


def served(home):
    return {
        str(p.relative_to(home / "site")): p.read_text()
        for p in (home / "site").rglob("[!.]*")
        if p.is_file()
    }


def test_a_kept_folder_is_written_once_for_each_stamp(tmp_path):
    stamps = ["1", "1", "1", "2", "2", "1"]
    for stamp, expected in zip(stamps, [True, False, False, True, False, True], strict=True):
        assert bool(build(tmp_path, {}, {"a/b": stamp})) is expected
        assert served(tmp_path) == {"a/b/x": stamp}
    assert build(tmp_path, {}, {"a/b": "1"}, afresh=True) == ["a/b"]
    assert not (tmp_path / ".site-spare").exists()


def test_what_is_no_longer_written_is_gone(tmp_path):
    for _ in range(2):
        build(tmp_path, {"old/page": "1"}, {"kept": "1"})
    for _ in range(2):
        build(tmp_path, {"new": "2"})
        assert served(tmp_path) == {"new": "2"}


def test_a_build_that_dies_leaves_the_site_alone_and_its_half_is_not_reused(tmp_path):
    build(tmp_path, {"page": "1"})
    tree = Tree(tmp_path)
    tree.write("page", b"2")
    with pytest.raises(ZeroDivisionError):
        tree.keep("kept", "1", lambda: (tree.write("kept/half", b""), 1 / 0))
    assert served(tmp_path) == {"page": "1"}
    build(tmp_path, {}, {"kept": "1"})
    assert served(tmp_path) == {"kept/x": "1"}


def test_the_site_is_never_away(tmp_path):
    build(tmp_path, {"page": "0"})
    builder = threading.Thread(target=lambda: [build(tmp_path, {"page": str(n % 10)}) for n in range(40)])
    builder.start()
    seen = set()
    while builder.is_alive():
        seen.add((tmp_path / "site").is_dir())
    assert seen == {True}
    assert served(tmp_path) == {"page": "9"}


def test_a_web_server_can_read_it_whatever_the_umask(tmp_path):
    before = os.umask(0o077)
    try:
        for _ in range(2):
            build(tmp_path, {"a/page": "1"}, {"b/c": "1"})
            paths = [tmp_path / "site", *(tmp_path / "site").rglob("*")]
            assert {(p.is_dir(), p.stat().st_mode & 0o777) for p in paths} == {(True, 0o755), (False, 0o644)}
    finally:
        os.umask(before)


@pytest.mark.parametrize("path", ["../robot.toml", "/tmp/x", "a/../../x", ""])
def test_nothing_is_written_outside(tmp_path, path):
    with pytest.raises(ValueError, match="not a path inside"):
        Tree(tmp_path).write(path, b"")


def test_a_link_in_the_site_s_place_is_refused_and_its_target_kept(tmp_path):
    (tmp_path / "www").mkdir()
    (tmp_path / "www/own").write_text("mine")
    (tmp_path / "site").symlink_to("www")
    with pytest.raises(Refused, match="is a link"):
        build(tmp_path, {})
    assert served(tmp_path) == {"own": "mine"}


@pytest.mark.parametrize(("text", "slug"), [("IK2ABC/4", "ik2abc-4"), ("../Cantù", "cantu"), ("山", "x")])
def test_slugs(text, slug):
    assert site_pages.slug(text) == slug


@pytest.mark.parametrize(
    "folder", sorted(path.parent.name for path in site_pages.PAGES.glob("*/words.it.j2"))
)
def test_both_languages_have_the_same_words(folder):
    italian, english = (
        {n for n in vars(site_pages.words(folder, each)) if n[0] != "_"} for each in ("it", "en")
    )
    assert italian == english


def test_a_new_robot_has_a_front_page_under_its_own_name(office):
    office.configure('[site]\nname = "Gare <ARI>"')
    office.run("site")
    for name, language in (("index.html", "it"), ("index.en.html", "en")):
        front = (office.home / "site" / name).read_text()
        assert f'<html lang="{language}">' in front and "Gare &lt;ARI&gt;" in front and "Apulia" in front
    with pytest.raises(ConfigError, match="`url` must start with"):
        office.configure('[site]\nurl = "example.org"')


def test_the_browser_s_checks_can_fail(tmp_path):
    pages = {
        "scrolls sideways": '<p style="width: 900px">wide</p>',
        "lacks": '<img src="gone.png">',
        "asks for": '<img src="http://example.org/a.png">',
    }
    with Browser(tmp_path) as browser:
        for number, (complaint, html) in enumerate(pages.items()):
            (tmp_path / f"{number}.html").write_text(f'<link rel="icon" href="data:,">{html}')
            with pytest.raises(AssertionError, match=complaint):
                browser.check(f"{number}.html")
