"""The limits on a mail. Those that guard memory are tried in a process that has little of it."""

import gzip
import json
import struct
import subprocess
import sys
import zipfile
import zlib

import pytest

from robot.basics import limits
from robot.inbound.unpack import unpack
from tests.support import wrappings as w

MB = 1024 * 1024
CAPPED = """
import json, pathlib, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (400 * 1024 * 1024,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from robot.inbound.unpack import unpack
results = {}
for path in pathlib.Path(sys.argv[1]).iterdir():
    mail = unpack(path.read_bytes())
    results[path.name] = [mail.sender, [finding.code for finding in mail.unusable], len(mail.files)]
print(json.dumps(results))
"""


def carrying(data):
    return w.mail(w.attachment(data, "logs"))


def zip_of_zeros(megabytes, stated):
    deflater = zlib.compressobj(wbits=-15)
    block = deflater.compress(bytes(MB)) + deflater.flush(zlib.Z_FULL_FLUSH)
    archive = bytearray(w.zipped({"a": block * megabytes + deflater.flush()}, zipfile.ZIP_STORED))
    for header in (0, archive.rindex(b"PK\x01\x02") + 2):
        struct.pack_into("<H", archive, header + 8, zipfile.ZIP_DEFLATED)
        struct.pack_into("<I", archive, header + 22, stated)
    return bytes(archive)


def zip_with_a_long_directory(entries):
    archive = w.zipped({"a": b""})
    start, end = archive.index(b"PK\x01\x02"), archive.index(b"PK\x05\x06")
    directory = archive[start:end] * entries
    ending = struct.pack("<4s4H2IH", b"PK\x05\x06", 0, 0, 0xFFFF, 0xFFFF, len(directory), start, 0)
    return archive[:start] + directory + ending


def nested(wrap, levels, core):
    for _ in range(levels):
        core = wrap(core)
    return core


def deep_multiparts(levels):
    return b"".join(b"Content-Type: multipart/mixed; boundary=b%d\n\n--b%d\n" % (n, n) for n in range(levels))


def plain(data, subtype="plain"):
    return w.mail(w.part(data, f"Content-Type: text/{subtype}", encoding="8bit"))


REFUSED = {
    "too-large": ("limit-mail-size", lambda: plain(b"x" * limits.MAIL_BYTES)),
    "zip-bomb": ("limit-unpacked-size", lambda: carrying(zip_of_zeros(1000, 1000 * MB))),
    "zip-that-hides-its-size": ("file-damaged", lambda: carrying(zip_of_zeros(1000, 100))),
    "gzip-bomb": ("limit-unpacked-size", lambda: carrying(gzip.compress(bytes(MB)) * 1000)),
    "zip-of-many-files": ("limit-files", lambda: carrying(zip_with_a_long_directory(100_000))),
    "many-parts": (
        "limit-parts",
        lambda: w.mail(b"Content-Type: multipart/mixed; boundary=b\n\n" + b"--b\n\nx\n" * 500_000),
    ),
    "deep-multiparts": ("limit-structure", lambda: w.mail(deep_multiparts(20_000))),
    "deep-mails": ("limit-nesting", lambda: w.mail(b"Content-Type: message/rfc822\n\n" * 50_000)),
    "huge-field": ("limit-headers", lambda: w.mail(b"X: " + b"=?a?q?" * 600_000 + b"\n\nx")),
    "many-fields": ("limit-headers", lambda: w.mail(b"X: y\n" * 600_000 + b"\nx")),
    "many-lines": ("limit-text", lambda: plain(b"\n" * 5_000_000)),
    "many-tags": ("limit-text", lambda: plain(b"<b>" * 1_000_000, "html")),
    "many-signed-chunks": (
        "limit-text",
        lambda: carrying(bytes.fromhex("308006092a864886f70d010702a080") + b"\x04\x01x" * 500_001),
    ),
}
AWKWARD = {
    "winmail-with-false-counts": lambda: carrying(
        w.winmail({"a": b"x"}) + w.tnef_attribute(2, 0x00069005, b"\xff" * 4 + b"\x1e\x10\0\0" + b"\xff" * 4)
    ),
    "unclosed-tags": lambda: plain(b"<a " * 100_000 + b"<!--" * 100_000, "html"),
    "one-long-tag": lambda: plain(b"x<a" + b" " * MB, "html"),
    "one-long-line": lambda: plain(b"Il 1 " * 200_000),
    "spaces": lambda: plain(b" " * MB + b"x"),
    "slashes": lambda: plain(b"//a." * 200_000),
    "open-comments": lambda: w.mail(w.text("x"), "<ik2abc@example.org>" + "(" * 100_000),
    "open-parameters": lambda: w.mail(b"Content-Type: text/plain; a=" + b'";' * 100_000 + b"\n\nx"),
}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mails")
    for name, build in ({name: build for name, (_, build) in REFUSED.items()} | AWKWARD).items():
        (folder / name).write_bytes(build())
    run = subprocess.run([sys.executable, "-c", CAPPED, folder], capture_output=True, text=True)
    for path in folder.iterdir():
        path.unlink()
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


@pytest.mark.parametrize("name", REFUSED)
def test_refused_under_a_cap_on_memory(results, name):
    assert results[name] == ["ik2abc@example.org", [REFUSED[name][0]], 0]


@pytest.mark.parametrize("name", AWKWARD)
def test_read_under_a_cap_on_memory(results, name):
    assert results[name][:2] == ["ik2abc@example.org", []]


def codes(raw):
    return [finding.code for finding in unpack(raw).unusable]


def test_500_files_are_taken_however_they_are_spread():
    def mail(extra):
        archive = w.zipped({f"{number}.edi": b"x" for number in range(498)})
        return w.mail(w.multipart(w.text("x"), w.attachment(archive), *[w.attachment(b"x")] * extra))

    assert len(unpack(mail(2)).files) == 501
    assert codes(mail(3)) == ["limit-files"]


@pytest.mark.parametrize(
    "build",
    [
        lambda levels: carrying(nested(lambda data: w.zipped({"a": data}), levels, b"log")),
        lambda levels: nested(lambda raw: w.mail(w.multipart(w.enclosed(raw))), levels, carrying(b"log")),
    ],
    ids=["archives", "mails"],
)
def test_five_levels_are_opened(build):
    assert [file.data for file in unpack(build(5)).files] == [b"log"]
    assert codes(build(6)) == ["limit-nesting"]


def test_the_unpacked_size_adds_up_over_archives():
    parts = [w.attachment(w.zipped({"a": bytes(MB)})), w.attachment(zip_of_zeros(100, 99 * MB + 1))]
    finding = unpack(w.mail(w.multipart(*parts))).unusable[0]
    assert (finding.code, finding.values) == ("limit-unpacked-size", {"limit": 100})


def test_a_bounce_past_a_limit_is_still_a_bounce():
    assert unpack(w.mail(deep_multiparts(30), "MAILER-DAEMON@example.org")).machine == "bounce"


def test_a_pec_that_is_too_large_still_has_a_sender_to_tell():
    letter = w.mail(w.text("73"), "ik2abc@example.org", "b@example.org") + b"x" * limits.MAIL_BYTES
    mail = unpack(w.pec(letter, "ik2abc@example.org", "b@example.org")[: limits.MAIL_BYTES + 1])
    assert (mail.sender, mail.machine) == ("ik2abc@example.org", None)
    assert [finding.code for finding in mail.unusable] == ["limit-mail-size"]
