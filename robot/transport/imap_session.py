"""A logged-in connection to one folder of a mailbox."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

from imapclient import IMAPClient
from imapclient.exceptions import IMAPClientAbortError, IMAPClientError, LoginError

from robot.settings.transport import Imap
from robot.transport import remote
from robot.transport.imap_folders import Folders
from robot.transport.intake import KEPT_BYTES
from robot.transport.remote import Login, Unreachable
from robot.wording.phrase import Catalogue

_PIECE_BYTES = 2 * 1024 * 1024
_UIDS_PER_COMMAND = 500
_say = Catalogue("transport/refusals")


class Session:
    def __init__(self, client: IMAPClient, account: Imap, *, folder: str | None = None) -> None:
        """Opens the account's folder or else, only to read it, the `folder` that the server calls so."""
        self.account = account
        self.folders = Folders(client)
        self._client = client
        self._folder = folder or self.folders.resolve(account.folder)
        try:
            status = client.select_folder(self._folder, readonly=bool(folder) or not account.move_to)
        except IMAPClientAbortError:
            raise
        except IMAPClientError as error:
            if folder:
                raise Unreachable(_say("cannot-open", folder=folder, problem=str(error))) from None
            names = ", ".join(str(name) for _, _, name in client.list_folders()[:30])
            raise Unreachable(_say("no-folder", names=names)) from None
        self.uidvalidity = int(status[b"UIDVALIDITY"])
        self.last_uid_when_opened = int(status.get(b"UIDNEXT", 1)) - 1
        self._was_empty = not status[b"EXISTS"]

    def uids_after(self, last: int) -> list[int]:
        """Lists the UIDs above `last`. `N:*` always matches the newest mail, even one below N."""
        self._client.noop()
        return sorted(uid for uid in self._client.search(["UID", f"{last + 1}:*"]) if uid > last)

    def recent(self, since: datetime) -> tuple[int, list[int]]:
        """Finds the highest UID, and the mails up to it that arrived since then."""
        highest = 0 if self._was_empty else max(self._client.search(["UID", "*"]), default=0)
        # SINCE compares days, in the server's time zone.
        near = sorted(self._client.search(["SINCE", (since - timedelta(days=1)).date()])) if highest else []
        found = []
        for batch in _batches([uid for uid in near if uid <= highest]):
            dates = self._client.fetch(batch, ["INTERNALDATE"])
            found += [uid for uid in batch if uid in dates and (_arrival(dates[uid]) or since) >= since]
        return highest, found

    def fetch(self, uid: int) -> tuple[bytes, datetime | None] | None:
        """Fetches a mail, cut at the size limit, and its INTERNALDATE; None if it is gone. Sets no flag."""
        raw = bytearray()
        while True:
            size = min(_PIECE_BYTES, KEPT_BYTES - len(raw))
            wanted = ["INTERNALDATE", f"BODY.PEEK[]<{len(raw)}.{size}>"]
            answer = self._client.fetch([uid], wanted).get(uid, {})
            bodies = [value for key, value in answer.items() if key.startswith(b"BODY[]")]
            piece = b"".join(filter(None, bodies))
            if not piece and uid not in self.uids_after(uid - 1):
                return None
            if not bodies or (bodies[0] is None and not raw):
                raise Unreachable(_say("mail-withheld", uid=uid))
            raw += piece
            if len(piece) != size or len(raw) >= KEPT_BYTES:
                return bytes(raw), _arrival(answer)

    def position(self, folder: str) -> tuple[int, int] | None:
        """Asks for another folder's UIDVALIDITY and the last UID it gave. None if the server does not say."""
        try:
            status = self._client.folder_status(folder, ["UIDVALIDITY", "UIDNEXT"])
            return int(status[b"UIDVALIDITY"]), int(status[b"UIDNEXT"]) - 1
        except IMAPClientAbortError:
            raise
        except (IMAPClientError, KeyError):
            return None

    def check_move(self) -> None:
        """Raises Unreachable if mail cannot be moved. Without MOVE it would have to be deleted."""
        if not self._client.has_capability("MOVE"):
            raise Unreachable(_say("no-move"))
        if self.folders.resolve(self.account.move_to) == self._folder:
            raise Unreachable(_say("same-folder", folder=self._folder))

    def move(self, uids: Sequence[int]) -> None:
        self.check_move()
        folder = self.folders.resolve(self.account.move_to)
        try:
            if not self.folders.exists(folder):
                self._client.create_folder(folder)
                self._client.subscribe_folder(folder)
            for batch in _batches(uids):
                self._move(batch, folder)
        except IMAPClientAbortError:
            raise
        except IMAPClientError as error:
            raise Unreachable(_say("cannot-move", folder=folder, problem=str(error))) from None

    def _move(self, uids: list[int], folder: str) -> None:
        """Moves those that are still there: a server may refuse the lot if one has just been taken away."""
        while uids:
            try:
                self._client.move(uids, folder)
                return
            except IMAPClientAbortError:
                raise
            except IMAPClientError:
                left = sorted(set(uids).intersection(self.uids_after(min(uids) - 1)))
                if len(left) == len(uids):
                    raise
                uids = left

    def wait(self, seconds: float) -> None:
        """Waits until the server has news, or the time is up. Ending IDLE proves the line alive."""
        if not self._client.has_capability("IDLE"):
            time.sleep(seconds)
            return
        self._client.idle()
        self._client.idle_check(seconds)
        self._client.idle_done()


@contextmanager
def connect(home: Path, account: Imap, *, folder: str | None = None) -> Iterator[Session]:
    """Logs in. Any trouble with the server, now or in the block, is raised as Unreachable."""
    login = remote.login_of(home, account)
    tls = None if account.security == "none" else remote.tls_context(home, account)
    client = None
    try:
        client = IMAPClient(
            account.host,
            account.port_number,
            ssl=account.security == "implicit",
            ssl_context=tls,
            timeout=account.timeout_seconds,
        )
        client.normalise_times = False
        if account.security == "starttls":
            if not client.has_capability("STARTTLS"):
                raise Unreachable(_say("no-starttls"))
            client.starttls(tls)
        _log_in(client, login)
        yield Session(client, account, folder=folder)
        with suppress(OSError, IMAPClientError):
            client.logout()
    except (OSError, IMAPClientError, UnicodeError) as error:
        raise remote.explain(error, login) from None
    finally:
        if client:
            with suppress(OSError):
                client.shutdown()


def _log_in(client: IMAPClient, login: Login) -> None:
    try:
        if login.is_token:
            mechanism = "XOAUTH2" if client.has_capability("AUTH=XOAUTH2") else "OAUTHBEARER"
            client.sasl_login(mechanism, lambda challenge: b"\1" if challenge else login.sasl(mechanism))
        elif (login.user + login.secret).isascii():
            client.login(login.user, login.secret)
        else:
            client.sasl_login("PLAIN", lambda _: login.sasl("PLAIN"))
    except LoginError as error:
        raise login.refusal(str(error).removeprefix("b'").removesuffix("'")) from None


def _arrival(answer: dict[bytes, object]) -> datetime | None:
    date = answer.get(b"INTERNALDATE")
    return date.astimezone(UTC) if isinstance(date, datetime) else None


def _batches(uids: Sequence[int]) -> list[list[int]]:
    return [list(uids[start : start + _UIDS_PER_COMMAND]) for start in range(0, len(uids), _UIDS_PER_COMMAND)]
