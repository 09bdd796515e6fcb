"""The endpoint of a real `serve`, spoken to over sockets."""

import asyncio
import re
import smtplib
import socket
import ssl
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
import trustme
from hypothesis import example, given
from hypothesis import strategies as st

from robot.basics import limits
from robot.transport import smtp_data
from tests.support.dovecot import program
from tests.support.edi import edi
from tests.support.office import AWARDS, SCARPON, TROFEI, letter
from tests.support.served import Served, until, wire

ENTRANT = "ik2abc@example.org"


@pytest.fixture(scope="module")
def authority():
    return trustme.CA()


@pytest.fixture(scope="module")
def served(tmp_path_factory, authority):
    home = tmp_path_factory.mktemp("endpoint")
    pair = authority.issue_cert("127.0.0.1")
    pair.cert_chain_pems[0].write_to_path(home / "cert.pem")
    pair.private_key_pem.write_to_path(home / "key.pem")
    with Served(
        home, '[smtp]\nname = "mx.example.org"\ncertificate = "cert.pem"\nkey_file = "key.pem"'
    ) as robot:
        yield robot


@pytest.fixture(scope="module")
def narrow(tmp_path_factory):
    bounds = "connections = 4\nconnections_per_host = 2\nidle_seconds = 1\nsession_seconds = 2"
    with Served(tmp_path_factory.mktemp("narrow"), f"[smtp]\nlmtp = true\n{bounds}") as robot:
        yield robot


def stored(served, raw, column="desk"):
    sql = f"SELECT {column} FROM inbox JOIN inbox_raw USING (id) WHERE substr(raw, ?) = ?"
    return served.column(sql, -len(raw), raw)


def received(served, raw):
    """What the endpoint put on top, unfolded and without its date."""
    field = stored(served, raw, "raw")[0].removesuffix(raw).decode("ascii")
    found = re.fullmatch(
        r"Received: (.*); Mon, 07 Sep 2026 10:\d\d:\d\d \+0000\r\n", field.replace("\r\n\t", " ")
    )
    return found and found[1]


def secure(client, authority):
    context = ssl.create_default_context()
    authority.configure_trust(context)
    client.starttls(context=context)


def dial(served, source="127.0.0.1"):
    with socket.create_connection(("127.0.0.1", served.port), 30, (source, 0)) as line:
        return line.makefile("rwb", 0)


def test_a_log_sent_with_swaks_gets_its_receipt(served, tmp_path):
    (tmp_path / "log.edi").write_bytes(edi())
    where = ["--server", f"127.0.0.1:{served.port}", "--from", ENTRANT, "--to", TROFEI]
    subprocess.run([program("swaks"), *where, "--attach", f"@{tmp_path / 'log.edi'}", "--silent"], check=True)
    [answer] = until(lambda: [mail for mail in served.sent() if mail.to == ENTRANT])
    assert answer.kind == "receipt"
    served.logged(f"by smtp from {ENTRANT}: IK2ABC 2m accepted")


@pytest.mark.parametrize(
    ("recipients", "desks"),
    [
        (["TROFEI_vuhf+Settembre@Example.ORG"], ["trofei"]),
        (["Postmaster"], ["postmaster"]),
        (["postmaster@example.org"], ["postmaster"]),
        ([AWARDS, SCARPON, "diplomi+asc@example.org"], ["awards", "scarpon"]),
    ],
)
def test_a_mail_is_committed_once_for_each_desk_before_the_250(served, recipients, desks):
    raw = wire(letter("a@example.org"))
    served.send(raw, to=recipients)
    assert stored(served, raw) == desks


@pytest.mark.parametrize(
    "recipient",
    [
        "somebody@example.org",
        "trofei_vuhf@other.example.org",
        "trofei_vuhf",
        "postmaster@other.example.org",
        "victim%other.example.org@example.org",
        '"victim@other.example.org"@example.org',
    ],
)
def test_it_relays_nothing(served, recipient):
    with served.connect() as client:
        client.ehlo()
        client.mail(ENTRANT)
        assert client.docmd("RCPT", f"TO:<{recipient}>")[0] == 550
        assert client.docmd("DATA")[0] == 503


def test_the_null_sender_is_recorded_and_not_answered(served):
    raw = wire(letter("quiet@example.org"))
    served.send(raw, sender="")
    assert stored(served, raw, "envelope_sender") == [""]
    until(lambda: stored(served, raw, "outcome")[0].startswith("not answered"))


def test_long_lines_dots_and_any_bytes_are_kept(served):
    raw = b"From: a@example.org\r\n\r\n.\r\n..\r\n.x\r\n\xff\0.\r\n" + b"y" * 300_000 + b".\r\n.\r\n"
    served.send(raw)
    assert stored(served, raw) == ["trofei"]


@given(
    st.lists(st.sampled_from([b".", b"\r", b"\n", b"\r\n", b"\r\n.", b"abc"]), max_size=40), st.integers(1, 9)
)
@example([], 1)
@example([b"\n", b".", b"\r\n", b"abc", b"\r\n", b".", b"\n"], 2)
def test_the_end_of_a_mail_is_found_however_it_is_cut_up(tmp_path, parts, step):
    mail = b"".join(parts) + b"\r\n" if parts else b""
    lines = [b"." + line if line.startswith(b".") else line for line in mail.split(b"\r\n")]
    sent = b"\r\n".join(lines) + b".\r\nQUIT"

    async def converse():
        reader = asyncio.StreamReader(limit=4)
        receiving = asyncio.create_task(smtp_data.receive(reader, tmp_path))
        for start in range(0, len(sent), step):
            reader.feed_data(sent[start : start + step])
            await asyncio.sleep(0)
        reader.feed_eof()
        with await receiving as content:
            content.seek(0)
            return content.read(), await reader.read()

    assert asyncio.run(converse()) == (mail, b"QUIT")


def test_a_mail_that_is_cut_off_is_not_stored(served):
    with served.connect() as client:
        client.ehlo(), client.mail("cut@example.org"), client.rcpt(TROFEI), client.docmd("DATA")
        client.send(b"From: cut@example.org\r\n\r\nhalf\r\n")
        client.close()
    served.send(letter("a@example.org"))
    assert served.column("SELECT id FROM inbox WHERE envelope_sender = 'cut@example.org'") == []


def test_a_mail_past_the_limit_gets_552_and_costs_no_memory(served):
    supervisor = served.processes()[0]
    before = supervisor.memory_info().rss
    with served.connect() as client:
        client.ehlo()
        assert client.mail(ENTRANT, [f"SIZE={limits.MAIL_BYTES + 1}"])[0] == 552
        client.mail(ENTRANT), client.rcpt(TROFEI), client.docmd("DATA")
        client.send(b"\r\n" * (limits.MAIL_BYTES // 2))
        assert supervisor.memory_info().rss - before < 8_000_000
        client.send(b"\r\n.\r\n")
        code, text = client.getreply()
        assert (code, b"25 MB" in text) == (552, True)
        client.sendmail(ENTRANT, TROFEI, wire(letter("a@example.org")))


def test_starttls(served, authority):
    context, raw = ssl.create_default_context(), wire(letter("a@example.org"))
    authority.configure_trust(context)
    with served.connect() as client, pytest.raises(ssl.SSLCertVerificationError):
        client.starttls(context=ssl.create_default_context())
    with served.connect() as client:
        client.starttls(context=context)
        client.sendmail(ENTRANT, TROFEI, raw)
    assert stored(served, raw) == ["trofei"]
    assert " with ESMTPS for " in received(served, raw)
    assert "Traceback" not in served.log


@pytest.mark.parametrize("value", ["<>", "a+2Bb@example.org", "x" * 490], ids=["null", "address", "long"])
@pytest.mark.parametrize("tls", [False, True])
def test_auth_is_not_offered_but_its_parameter_is_taken(served, authority, tls, value):
    raw = wire(letter("a@example.org"))
    with served.connect() as client:
        if tls:
            secure(client, authority)
        client.ehlo()
        assert client.docmd("MAIL", f"FROM:<a@example.org> auth={value} BODY=8BITMIME")[0] == 250
        assert client.rcpt(TROFEI, ["AUTH=<>"])[0] == 555
        assert (client.rcpt(TROFEI)[0], client.data(raw)[0]) == (250, 250)
        assert not {"auth", "smtputf8"} & set(client.esmtp_features)
        assert b"AUTH" not in client.help()
        assert client.docmd("AUTH", "PLAIN AGEAYg==")[0] == 502
        assert client.mail("a@example.org", ["OTHER=1"])[0] == 555
    assert stored(served, raw, "envelope_sender") == ["a@example.org"]


@pytest.mark.parametrize(
    ("greeting", "to", "source", "rest"),
    [
        ("EHLO a.example.org", [TROFEI], "a.example.org ([127.0.0.1])", f"ESMTP for <{TROFEI}>"),
        ("HELO [192.0.2.1]", [TROFEI, AWARDS], "[192.0.2.1] ([127.0.0.1])", "SMTP"),
        ("EHLO a);\rTo: b", ["Postmaster"], "[127.0.0.1] ([127.0.0.1]) (helo=a???To??b)", "ESMTP"),
    ],
)
def test_a_received_field_goes_on_top(served, greeting, to, source, rest):
    raw = wire(letter("a@example.org"))
    with served.connect() as client:
        client.send(f"{greeting}\r\n")
        client.getreply(), client.mail(ENTRANT), list(map(client.rcpt, to)), client.data(raw)
    assert received(served, raw) == f"from {source} by mx.example.org (ari-robot) with {rest}"


def test_the_received_field_does_not_make_a_mail_too_large_or_new(served):
    raw = wire(letter("big@example.org", files={"a.edi": edi(PCall="IK2BIG")}))
    raw += b"x" * (limits.MAIL_BYTES - len(raw) - 2) + b"\r\n"
    served.send(raw)

    def outcomes():
        return served.column("SELECT outcome FROM inbox WHERE sender = 'big@example.org' ORDER BY id")

    assert "IK2BIG 2m accepted" in until(outcomes)[0]
    [kept] = stored(served, raw, "raw")
    assert len(kept) > limits.MAIL_BYTES
    for copy in (raw.replace(b"\r\n", b"\n"), kept):
        assert served.run("deliver", input=copy).returncode == 0
    until(lambda: len(outcomes()) == 3)
    assert [outcome.startswith("the same as mail") for outcome in outcomes()] == [False, True, True]


def test_mails_that_share_a_commit_each_get_their_own_number(served):
    def send(number):
        raw = wire(letter(f"op{number}@example.org"))
        with served.connect() as client:
            client.ehlo(), client.mail(""), client.rcpt(TROFEI)
            return [int(client.data(raw)[1].split()[-1])] == stored(served, raw, "id")

    with ThreadPoolExecutor(10) as clients:
        assert all(clients.map(send, range(30)))


def test_recipients_are_bounded(served):
    with served.connect() as client:
        client.ehlo(), client.mail(ENTRANT)
        assert [client.rcpt(TROFEI)[0] for _ in range(101)] == [250] * 100 + [452]


def test_lmtp_replies_once_for_each_recipient(narrow):
    raw = wire(letter("a@example.org"))
    with smtplib.LMTP("127.0.0.1", narrow.port, "client.example.org") as client:
        client.ehlo(), client.mail(ENTRANT)
        assert not client.has_extn("starttls")
        assert [client.rcpt(to)[0] for to in (TROFEI, "nobody@example.org", AWARDS)] == [250, 550, 250]
        assert (client.data(raw)[0], client.getreply()[0], client.vrfy(TROFEI)[0]) == (250, 250, 252)
    assert stored(narrow, raw, "desk || ' ' || way") == ["trofei lmtp", "awards lmtp"]


def test_lmtp_takes_a_pipelined_batch_and_gives_enhanced_codes(tmp_path):
    raw = wire(letter("a@example.org")) + "città\r\n".encode()
    batch = [
        (f"RCPT TO:<{TROFEI}>", "503 5.5.1"),
        ("MAIL FROM:<città@example.org>", "500 5.5.2"),
        (f"MAIL FROM:<{ENTRANT}> SIZE=999999999", "552 5.3.4"),
        (f"MAIL FROM:<{ENTRANT}> X=1", "555 5.5.4"),
        (f"MAIL FROM:<{ENTRANT}> BODY=8BITMIME", "250 2.0.0"),
        (f"RCPT TO:<{TROFEI}>", "250 2.1.5"),
        ("RCPT TO:<nobody@example.org>", "550 5.1.1"),
        (f"RCPT TO:<{AWARDS}>", "250 2.1.5"),
        ("DATA", "354 End d"),
    ]
    after = [("RSET", "250 2.0.0"), ("RCPT", "503 5.5.1"), ("DATA", "503 5.5.1"), ("VRFY", "501 5.5.4")]
    after += [("NOOP", "250 2.0.0"), ("HELP", "250 2.0.0"), ("WHAT", "500 5.5.2"), ("QUIT", "221 2.0.0")]
    settings = '[smtp]\nlmtp = true\nname = "mx.example.org"'
    with Served(tmp_path, settings) as robot, dial(robot) as line:

        def converse(pairs, before=b"", extra=0):
            line.write(before + "".join(f"{command}\r\n" for command, _ in pairs).encode())
            return [line.readline()[:9].decode() for _ in range(len(pairs) + extra)]

        assert line.readline() == b"220 mx.example.org ari-robot\r\n"
        line.write(b"LHLO a.example.org\r\n")
        offers = {offer[4:].strip() for offer in iter(line.readline, b"250 HELP\r\n")}
        assert {b"mx.example.org", b"PIPELINING", b"ENHANCEDSTATUSCODES", b"8BITMIME"} <= offers
        assert converse(batch) == [reply for _, reply in batch]
        assert converse(after, raw + b".\r\n", 2) == ["250 2.0.0"] * 2 + [reply for _, reply in after]
        assert received(robot, raw).endswith("by mx.example.org (ari-robot) with LMTP")


def test_connections_and_idle_time_are_bounded(narrow):
    sources = ["127.0.0.2"] * 3 + ["127.0.0.1"] * 3
    lines = [dial(narrow, source) for source in sources]
    assert [line.readline()[:3] for line in lines] == [b"220", b"220", b"421", b"220", b"220", b"421"]
    assert [line.read()[:3] for line in lines] == [b"421", b"421", b"", b"421", b"421", b""]
    with dial(narrow) as line:
        assert line.readline().startswith(b"220")
    assert "Traceback" not in narrow.log


def test_a_client_cannot_stay_for_ever_by_keeping_busy(narrow):
    with dial(narrow) as line:
        until(lambda: line.readline().startswith(b"421") or not line.write(b"NOOP\r\n"), 20)
