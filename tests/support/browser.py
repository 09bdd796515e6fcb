"""Headless Chromium on a site that is served from loopback.

with Browser(office.home / "site") as browser:
    browser.check("awards/index.html")               # at phone and desktop width
    browser.open("awards/index.html", PHONE).screenshot("/tmp/phone.png")
    assert "IK2ABC" in browser.text()
"""

import base64
import json
import os
import select
import shutil
import signal
import subprocess
import tempfile
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

PHONE, DESKTOP = 360, 1280
_PATIENCE_SECONDS = 120
_FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --disable-extensions --disable-dev-shm-usage "
    "--no-proxy-server --hide-scrollbars --remote-debugging-pipe"
)
_NO_OTHER_HOST = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
# Chromium speaks its protocol on descriptors 3 and 4.
_WITH_PIPES = 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1'


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


def _chromium():
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("install Chromium to test the pages")
    return found


class Browser:
    def __init__(self, folder):
        program = _chromium()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=str(folder)))
        threading.Thread(target=self._server.serve_forever, args=(0.05,), daemon=True).start()
        self.origin = f"http://127.0.0.1:{self._server.server_port}/"
        self._profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        flags = [*_FLAGS.split(), _NO_OTHER_HOST, f"--user-data-dir={self._profile.name}"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")
        self._process = subprocess.Popen(
            ["sh", "-c", _WITH_PIPES, "sh", program, *flags],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            start_new_session=True,
        )
        self._buffer, self._events, self._calls, self._session = b"", [], 0, None

    def __enter__(self):
        try:
            target = self._call("Target.createTarget", url="about:blank")["targetId"]
            self._session = self._call("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]
            self._call("Page.enable")
            self._call("Network.enable")
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        os.killpg(self._process.pid, signal.SIGKILL)
        self._process.communicate()
        self._server.shutdown()
        self._server.server_close()
        self._profile.cleanup()

    def open(self, path, width=DESKTOP):
        self.resize(width)
        self._events.clear()
        self._call("Page.navigate", url=self.origin + path)
        while not self._seen("Page.loadEventFired"):
            self._events.append(self._read())
        return self

    def resize(self, width):
        size = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        self._call("Emulation.setDeviceMetricsOverride", **size)

    def check(self, path):
        """The page asks for nothing outside the site and nothing missing, and never scrolls sideways."""
        self.open(path, PHONE)
        asked = [event["request"]["url"] for event in self._seen("Network.requestWillBeSent")]
        outside = [url for url in asked if not url.startswith((self.origin, "data:"))]
        assert not outside, f"{path} asks for {outside}"
        answers = [event["response"] for event in self._seen("Network.responseReceived")]
        missing = [answer["url"] for answer in answers if answer["status"] >= 400]
        assert not missing, f"{path} lacks {missing}"
        for width in (PHONE, DESKTOP):
            self.resize(width)
            needed = self.evaluate("document.documentElement.scrollWidth")
            assert needed <= width, f"{path} scrolls sideways: {needed} pixels in {width}"

    def evaluate(self, expression):
        return self._call("Runtime.evaluate", expression=expression, returnByValue=True)["result"]["value"]

    def text(self):
        """What a reader sees at this width."""
        return self.evaluate("document.body.innerText")

    def screenshot(self, path, tallest=2400):
        size = self._call("Page.getLayoutMetrics")["cssContentSize"]
        clip = {"x": 0, "y": 0, "width": size["width"], "height": min(size["height"], tallest), "scale": 1}
        shot = self._call("Page.captureScreenshot", clip=clip, captureBeyondViewport=True)
        Path(path).write_bytes(base64.b64decode(shot["data"]))

    def printed(self):
        """The page as a PDF."""
        return base64.b64decode(self._call("Page.printToPDF", preferCSSPageSize=True)["data"])

    def _seen(self, method):
        return [event["params"] for event in self._events if event.get("method") == method]

    def _call(self, method, **params):
        self._calls += 1
        message = {"id": self._calls, "method": method, "params": params}
        if self._session:
            message["sessionId"] = self._session
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        while (answer := self._read()).get("id") != self._calls:
            self._events.append(answer)
        assert "error" not in answer, answer
        return answer["result"]

    def _read(self):
        while b"\0" not in self._buffer:
            assert select.select([self._process.stdout], [], [], _PATIENCE_SECONDS)[0], "Chromium is silent"
            chunk = self._process.stdout.read(1 << 20)
            assert chunk, "Chromium has stopped"
            self._buffer += chunk
        message, _, self._buffer = self._buffer.partition(b"\0")
        return json.loads(message)
