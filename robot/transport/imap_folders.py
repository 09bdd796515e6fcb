"""What a server calls its folders: namespaces (RFC 2342) and the spam folder (RFC 6154)."""

from functools import cached_property

from imapclient import IMAPClient

_SPAM_NAMES = (
    "junk",
    "spam",
    "posta indesiderata",
    "indesiderata",
    "junk e-mail",
    "junk email",
    "junk mail",
    "bulk mail",
    "bulk",
)
_HOLDS_NO_MAIL = {rb"\noselect", rb"\nonexistent"}


class Folders:
    def __init__(self, client: IMAPClient) -> None:
        self._client = client

    def resolve(self, name: str) -> str:
        """Gives the server's name for a folder that the settings name, whether or not it exists."""
        if name.upper() == "INBOX":
            return "INBOX"
        prefix, separator, foreign = self._namespaces
        if self.exists(name) or name.startswith(foreign) or (prefix and name.startswith(prefix)):
            return name
        name = name.replace("/", separator or "/")
        return name if name.startswith(prefix) else prefix + name

    def exists(self, name: str) -> bool:
        return bool(self._listed(name))

    def spam(self) -> str | None:
        """Finds the user's folder that is marked as junk, or else one that is named so."""
        prefix, separator, foreign = self._namespaces
        own = {name: flags for name, flags in self._listed("*").items() if not name.startswith(foreign)}
        marked = [name for name, flags in own.items() if rb"\junk" in flags]
        short = {name.removeprefix(prefix).removeprefix(f"INBOX{separator}").casefold(): name for name in own}
        return next(iter(marked + [short[name] for name in _SPAM_NAMES if name in short]), None)

    def _listed(self, pattern: str) -> dict[str, set[bytes]]:
        """Lists the folders that can hold mail, with their attributes in lower case."""
        found = self._client.list_folders("", pattern)
        listed = {str(name): {flag.lower() for flag in flags} for flags, _, name in found}
        return {name: flags for name, flags in listed.items() if not flags & _HOLDS_NO_MAIL}

    @cached_property
    def _namespaces(self) -> tuple[str, str, tuple[str, ...]]:
        """Asks for the prefix and separator of the user's folders, and the prefixes of other people's."""
        if not self._client.has_capability("NAMESPACE"):
            inbox = self._client.list_folders("", "INBOX")
            return "", (inbox[0][1] or b"").decode() if inbox else "", ()
        personal, other, shared = (each or () for each in self._client.namespace())
        prefix, separator = personal[0] if personal else ("", "")
        return prefix, separator or "", tuple(each for each, _ in (*other, *shared) if each)
