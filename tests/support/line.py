"""A network line to a loopback server, which can stall or fall silent as a real one does."""

import socket
import threading
from contextlib import suppress


class Line:
    def __init__(self, server_port, *, stall_after=None):
        """`stall_after` is how many of the server's bytes pass before it falls silent, once."""
        self._server_port = server_port
        self._stall_after = stall_after
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._ends = []
        self._silent = set()
        self.port = self._listener.getsockname()[1]
        self.heard = b""
        """All that the server has said."""
        self.connections = 0
        self.stalled = threading.Event()
        self.open = threading.Event()
        """While it is clear, a new connection is kept waiting."""
        self.open.set()

    def __enter__(self):
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *_):
        self._ends.append(self._listener)
        self.cut()

    def fall_silent(self):
        """The open connections stay open but carry nothing more, as behind a router that forgot them."""
        self._silent.update(self._ends)

    def cut(self):
        ends, self._ends = self._ends, []
        for end in ends:
            with suppress(OSError), end:
                end.shutdown(socket.SHUT_RDWR)

    def _accept(self):
        with suppress(OSError):
            while True:
                client, _ = self._listener.accept()
                self._ends.append(client)
                self.open.wait()
                server = socket.create_connection(("127.0.0.1", self._server_port))
                self._ends.append(server)
                self.connections += 1
                for ends in ((client, server, False), (server, client, True)):
                    threading.Thread(target=self._carry, args=ends, daemon=True).start()

    def _carry(self, source, target, from_server):
        with suppress(OSError):
            while (data := source.recv(4096)) and source not in self._silent:
                target.sendall(data)
                if from_server:
                    self._hear(data)
            if source not in self._silent:
                target.shutdown(socket.SHUT_WR)

    def _hear(self, data):
        self.heard += data
        if self._stall_after and len(self.heard) > self._stall_after and not self.stalled.is_set():
            self.fall_silent()
            self.stalled.set()
