"""Replies as each mail program writes them, in Italian and English, typed above or below the quote."""

import html
import re
import textwrap
from dataclasses import dataclass
from email.message import EmailMessage
from email.utils import make_msgid, parseaddr
from functools import partial

ATTRIBUTIONS = {
    "gmail": {
        "it": "Il giorno lun 7 set 2026 alle ore 10:00 Robot ARI <\n{robot}> ha\nscritto:\n",
        "en": "On Mon, Sep 7, 2026 at 10:00 AM Robot ARI <{robot}\n> wrote:\n",
    },
    "outlook": {
        "it": "Da: Robot ARI <{robot}>\nInviato: 7 settembre 2026 10:00\nA: {to}\nOggetto: {subject}\n",
        "en": "From: Robot ARI <{robot}>\nSent: September 7, 2026 10:00\nTo: {to}\nSubject: {subject}\n",
    },
    "outlook-express": {
        "it": "-----Messaggio originale-----\nDa: {robot}\nData: 07/09/2026\nA: {to}\nOggetto: {subject}\n",
        "en": "----- Original Message -----\nFrom: {robot}\nTo: {to}\nSent: Monday\nSubject: {subject}\n",
    },
    "thunderbird": {
        "it": "Il 07/09/26 10:00, Robot ARI ha scritto:",
        "en": "On 9/7/26 10:00, Robot ARI wrote:",
    },
    "apple-mail": {
        "it": "> Il giorno 7 set 2026, alle ore 10:00, Robot ARI <{robot}> ha scritto:\n>",
        "en": "> On 7 Sep 2026, at 10:00, Robot ARI <{robot}> wrote:\n>",
    },
    "libero": {
        "it": "> Il 07/09/2026 10:00 CEST Robot ARI <{robot}> ha scritto:\n>\n>",
        "en": "> On 07/09/2026 10:00 CEST Robot ARI <{robot}> wrote:\n>\n>",
    },
    "yahoo": {
        "it": "   Il lunedì 7 settembre 2026 alle ore 10:00:00 CEST, Robot ARI <{robot}> ha scritto:  \n",
        "en": "   On Monday, September 7, 2026 at 10:00:00 AM GMT+2, Robot ARI <{robot}> wrote:  \n",
    },
    "samsung": {
        "it": "-------- Messaggio originale --------Da: {robot} Data: 07/09/26 A: {to} Oggetto: {subject}",
        "en": "-------- Original message --------From: {robot} Date: 07/09/26 To: {to} Subject: {subject}",
    },
    "bare": {"it": "", "en": ""},
}
SIGNATURES = {
    "apple-mail": {"it": "Inviato da iPhone", "en": "Sent from my iPhone"},
    "libero": {"it": "Inviato da Libero Mail per Android", "en": "Sent from Libero Mail for Android"},
    "samsung": {"it": "Inviato dal mio Galaxy", "en": "Sent from my Galaxy"},
    "outlook": {"it": "Ottieni Outlook per Android", "en": "Get Outlook for Android"},
    "thunderbird": {"it": "-- \nOperatore\nSezione ARI", "en": "-- \nOperator\nRadio club"},
}
HTML_QUOTES = {
    "gmail": '<div class="gmail_quote"><div dir="ltr" class="gmail_attr">{attribution}</div>'
    '<blockquote class="gmail_quote" style="margin:0">{quote}</blockquote></div>',
    "outlook": '<hr><div id="divRplyFwdMsg" dir="ltr"><font>{attribution}</font></div><div>{quote}</div>',
    "thunderbird": '<div class="moz-cite-prefix">{attribution}</div>'
    '<blockquote type="cite">{quote}</blockquote>',
    "apple-mail": '<blockquote type="cite"><div>{attribution}</div><br><div>{quote}</div></blockquote>',
    "libero": '<blockquote type="cite"><div>{attribution}</div><div>&nbsp;</div>{quote}</blockquote>',
    "yahoo": '<div id="yahoo_quoted_1" class="yahoo_quoted"><div>{attribution}</div><div>{quote}</div></div>',
    "bare": "<div>{quote}</div>",
}
MARKING = ("gmail", "thunderbird", "apple-mail", "libero")


@dataclass(frozen=True)
class Style:
    client: str
    language: str
    below: bool
    html_only: bool

    @property
    def name(self):
        position = "below" if self.below else "above"
        return f"{self.client}{'-html' if self.html_only else ''}-{self.language}-{position}"

    @property
    def needs_our_text(self):
        is_marked = self.client in MARKING or (self.client == "yahoo" and self.html_only)
        return self.client == "bare" or (self.below and not is_marked)


def _plain_quote(style, attribution, ours):
    original = ours.get_body(("plain",)).get_content().splitlines()
    lines = [piece for line in original for piece in (textwrap.wrap(line, 64) if len(line) > 64 else [line])]
    if style.client in MARKING:
        lines = [f"> {line}" for line in lines]
    rule = ["_" * 32] if style.client == "outlook" else []
    return "\n".join([*rule, attribution, *lines])


def _html_lines(text):
    return "".join(f"<div>{html.escape(line) or '<br>'}</div>" for line in text.splitlines())


def _html_quote(style, attribution, ours):
    original = ours.get_body(("html", "plain"))
    if original.get_content_subtype() == "html":
        quote = re.sub(r"(?is)^.*<body[^>]*>|</body>.*$", "", original.get_content())
    else:
        quote = _html_lines(original.get_content())
    line_end = "<br>" if style.client == "outlook" else " "
    attribution = html.escape(attribution.strip("> \n")).replace("\n", line_end)
    return HTML_QUOTES[style.client].format(attribution=attribution, quote=quote)


def _reply(style, answer, ours):
    details = {"robot": parseaddr(ours["From"])[1], "to": ours["To"], "subject": ours["Subject"]}
    attribution = ATTRIBUTIONS[style.client][style.language].format(**details)
    typed = f"{answer}\n\n{SIGNATURES.get(style.client, {}).get(style.language, '')}\n"
    if style.html_only:
        pieces = [_html_lines(typed), _html_quote(style, attribution, ours)]
    else:
        pieces = [typed, _plain_quote(style, attribution, ours)]
    reply = EmailMessage()
    reply["From"] = ours["To"]
    reply["To"] = ours["Reply-To"] or ours["From"]
    is_italian_outlook = style.client.startswith("outlook") and style.language == "it"
    reply["Subject"] = f"{'R' if is_italian_outlook else 'Re'}: {ours['Subject']}"
    reply["Message-ID"] = make_msgid(domain="example.org")
    reply["In-Reply-To"] = reply["References"] = ours["Message-ID"]
    content = "\n\n".join(reversed(pieces) if style.below else pieces)
    reply.set_content(content, subtype="html" if style.html_only else "plain")
    return reply


_STYLES = [
    Style(client, language, below, html_only)
    for client in ATTRIBUTIONS
    for html_only in ((False, True) if client in HTML_QUOTES else (False,))
    for language in ("it", "en")
    for below in (False, True)
]
REPLY_STYLES = {style.name: partial(_reply, style) for style in _STYLES}
NEED_OUR_TEXT = {style.name for style in _STYLES if style.needs_our_text}
"""The styles whose answer only `without_echo` can tell from the quote."""
