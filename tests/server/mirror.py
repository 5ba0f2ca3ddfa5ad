"""A server of files on this machine, which can be made to fail."""

import threading
from collections import Counter
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Mirror(ThreadingHTTPServer):
    """Serves `files` by name. `faults[name]` lists what goes wrong with its first requests.

    A fault is a word, or a status of HTTP with the value of Retry-After.
    """

    def __init__(self, files):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.files = files
        self.faults = {}
        self.asked = Counter()
        self.paths = []
        self.accepts = []
        self.url = f"http://127.0.0.1:{self.server_port}/maven/"


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        name = self.path.rpartition("/")[2]
        if name not in self.server.files:
            self.send_error(404)
            return
        self.server.asked[name] += 1
        self.server.paths.append(self.path)
        self.server.accepts.append(self.headers["Accept"])
        content = self.server.files[name]
        faults = self.server.faults.get(name)
        fault = faults.pop(0) if faults else None
        status, retry_after = fault if isinstance(fault, tuple) else (200, None)
        self.send_response(status)
        if retry_after:
            self.send_header("Retry-After", retry_after)
        if fault != "cut unnoticed":
            self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        half = content[: len(content) // 2]
        self.wfile.write({"cut": half, "cut unnoticed": half, "altered": content[::-1]}.get(fault, content))

    def log_message(self, *arguments):
        pass


@contextmanager
def serving(files):
    """Run a Mirror inside the block."""
    with Mirror(files) as mirror:
        thread = threading.Thread(target=mirror.serve_forever, kwargs={"poll_interval": 0.01})
        thread.start()
        try:
            yield mirror
        finally:
            mirror.shutdown()
            thread.join()
