"""OLE compound files (MS-CFB), and the Outlook messages that are made of them (MS-OXMSG)."""

import struct

_END, _FREE, _OF_THE_TABLE = 0xFFFFFFFE, 0xFFFFFFFF, 0xFFFFFFFD
_SECTOR, _SMALL_SECTOR, _SMALLEST_LARGE = 512, 64, 4096


class _Sectors:
    def __init__(self, size):
        self.size, self.data, self.links = size, b"", []

    def add(self, data):
        first, count = len(self.links), -(-len(data) // self.size)
        self.data += data.ljust(count * self.size, b"\0")
        self.links += [*range(first + 1, first + count), _END][:count]
        return first if count else _END

    def table(self):
        links = self.links + [_FREE] * (-len(self.links) % 128)
        return struct.pack(f"<{len(links)}I", *links)


def container(tree):
    """`tree` has the bytes of each stream by its name, and a dictionary for each storage."""
    large, small = _Sectors(_SECTOR), _Sectors(_SMALL_SECTOR)
    entries = [{"name": "Root Entry", "kind": 5}]

    def add_children(parent, children):
        before, link = parent, "child"
        for name in sorted(children, key=lambda name: (len(name), name.upper())):
            entry, content = {"name": name, "kind": 1}, children[name]
            before[link] = len(entries)
            entries.append(entry)
            if isinstance(content, dict):
                add_children(entry, content)
            else:
                sectors = small if len(content) < _SMALLEST_LARGE else large
                entry |= {"kind": 2, "start": sectors.add(content), "size": len(content)}
            before, link = entry, "right"

    add_children(entries[0], tree)
    entries[0] |= {"start": large.add(small.data), "size": len(small.data)}
    small_table = large.add(small.table())
    directory = large.add(b"".join(_entry(**entry) for entry in entries))
    first, count = len(large.links), len(large.links) // 127 + 1
    large.links += [_OF_THE_TABLE] * count
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack("<16x5H10x", 0x3E, 3, 0xFFFE, 9, 6)
    small_count = len(small.table()) // _SECTOR
    header += struct.pack("<8I", count, directory, 0, _SMALLEST_LARGE, small_table, small_count, _END, 0)
    header += struct.pack(f"<{count}I", *range(first, first + count))
    return header.ljust(_SECTOR, b"\xff") + large.data + large.table()


def _entry(name, kind, right=_FREE, child=_FREE, start=0, size=0):
    stored = f"{name}\0".encode("utf-16-le")
    return struct.pack("<64sHBB3I36xIQ", stored, len(stored), kind, 1, _FREE, right, child, start, size)


def message(files=None, text="", html=b"", media_type=""):
    """The tree of a message. A file is bytes, the tree of another message, or None for a link."""
    files = files or {}
    tree = {"__properties_version1.0": struct.pack("<20xI8x", len(files))}
    tree |= {"__substg1.0_1000001F": text.encode("utf-16-le"), "__substg1.0_10130102": html}
    for number, (name, content) in enumerate(files.items()):
        attachment = {"__substg1.0_3707001F": name.encode("utf-16-le")}
        attachment["__substg1.0_370E001F"] = media_type.encode("utf-16-le")
        if content is not None:
            attachment["__substg1.0_3701000D" if isinstance(content, dict) else "__substg1.0_37010102"] = (
                content
            )
        tree[f"__attach_version1.0_#{number:08X}"] = attachment
    return tree


def msg(*arguments, **parts):
    return container(message(*arguments, **parts))
