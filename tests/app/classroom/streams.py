"""Following a stream of server-sent events from a test."""

import json
import queue
import socket
import threading
import time
from contextlib import suppress

import httpx

PATIENCE = 30


class Stream:
    """Reads events on a thread. `heard` keeps (name, value) of those that a test has taken."""

    def __init__(self, client, path):
        self._response = client.send(client.build_request("GET", path), stream=True)
        assert self._response.status_code == 200, self._response.read()
        self.headers = self._response.headers
        self.heard = []
        self._events = queue.Queue()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self):
        name = "message"
        with suppress(httpx.HTTPError):
            for line in self._response.iter_lines():
                field, _, value = line.partition(": ")
                if field == "event":
                    name = value
                elif field == "data":
                    self._events.put((name, json.loads(value)))
                    name = "message"
                elif line.startswith(":"):
                    self._events.put(("comment", value))
        self._events.put(("closed", None))

    def until(self, name, holds=lambda value: True, patience=PATIENCE):
        """The value of the next event of that name for which `holds` is true."""
        deadline = time.monotonic() + patience
        while True:
            try:
                self.heard.append(self._events.get(timeout=max(0, deadline - time.monotonic())))
            except queue.Empty:
                raise AssertionError(f"No such {name} event after {self.heard[-2:]}") from None
            heard, value = self.heard[-1]
            if heard == name and holds(value):
                return value
            if heard == "closed":
                raise ConnectionError(f"The stream closed before such a {name} event.")

    def values(self, name):
        return [value for heard, value in self.heard if heard == name]

    def close(self):
        if self._reader.is_alive():
            with suppress(OSError):
                connection = self._response.extensions["network_stream"].get_extra_info("socket")
                socket.socket.shutdown(connection, socket.SHUT_RDWR)
            self._reader.join()
        self._response.close()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()
