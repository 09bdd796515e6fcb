"""Mail as providers hand it over. Each takes a message or bytes, and gives bytes.

The shapes follow the providers' documentation; none was captured from the real service.
"""

import re
from email import message_from_bytes
from email.utils import parseaddr

from tests.support.office import TROFEI
from tests.support.served import wire


def under(message, *fields):
    """The mail with these fields on top, the first topmost."""
    return "".join(f"{field}\r\n" for field in fields).encode() + wire(message)


def postfix_alias(message, alias, mailbox=TROFEI):
    return under(message, f"X-Original-To: {alias}", f"Delivered-To: {mailbox}")


def group_return_path(group=TROFEI):
    return group.replace("@", "+bncBAABB5XYZ@")


def google_group(message, group=TROFEI, *, rewrite=True, dmarc="pass", tag=""):
    """`rewrite` is what a sender with a strict DMARC policy gets; `dmarc` is the group's verdict on them."""
    raw = wire(message)
    author = message_from_bytes(raw)["From"]
    name, address = parseaddr(author)
    local, _, domain = group.partition("@")
    fields = [
        f"Return-Path: <{group_return_path(group)}>",
        f"X-BeenThere: {group}",
        f"X-Original-Sender: {address}",
        f"X-Original-Authentication-Results: groups.example.org;\r\n dmarc={dmarc} (p=REJECT dis=NONE)"
        f" header.from={address.partition('@')[2]}",
        "Precedence: list",
        f"Mailing-list: list {group}; contact {local}+owners@{domain}",
        f"List-ID: <{local}.{domain}>",
        f"List-Post: <https://groups.example.org/a/{domain}/group/{local}/post>,\r\n <mailto:{group}>",
        "List-Unsubscribe: <mailto:googlegroups-manage+1+unsubscribe@groups.example.org>",
    ]
    if rewrite:
        via = f"From: \"'{name or address}' via Robot\" <{group}>\r\n"
        raw = re.sub(rb"(?m)^From:.*\n(?:[ \t].*\n)*", via.encode(), raw, count=1)
        fields += [f"X-Original-From: {author}", f"Reply-To: {author}"]
    return under(re.sub(rb"(?m)^Subject: ", f"Subject: {tag}".encode(), raw, count=1), *fields)


def microsoft_365(message, dmarc="pass", domain="example.org"):
    action, compauth = ("oreject", "fail reason=000") if dmarc == "fail" else ("none", "pass reason=100")
    return under(
        message,
        "Authentication-Results: spf=pass (sender IP is 192.0.2.1)\r\n"
        f" smtp.mailfrom={domain}; dkim=pass (signature was verified)\r\n"
        f" header.d={domain};dmarc={dmarc} action={action}\r\n header.from={domain};compauth={compauth}",
    )
