"""A web service on loopback that answers VROOM's requests.

Usage: python examples/service.py [PORT]
Then: curl --data @problem.json http://127.0.0.1:3000
"""

import json
import logging
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import routewright as rw

SECONDS, LONGEST_REQUEST = 0.5, 50_000_000
# VROOM's code for a fault in the input.
INPUT_ERROR = 2
closing = threading.Event()


class Handler(BaseHTTPRequestHandler):
    timeout = 30

    def do_POST(self) -> None:
        try:
            plan = rw.solve(self.problem(), time_limit=SECONDS, stop=closing)
            self.reply(200, plan.to_dict("vroom"))
        except rw.InputError as error:
            self.reply(400, {"code": INPUT_ERROR, "error": str(error)})

    def problem(self) -> rw.Instance:
        length = self.headers.get("Content-Length", "")
        if not length.isdecimal() or int(length[:12]) > LONGEST_REQUEST:
            raise rw.InputError(f"give a Content-Length of at most {LONGEST_REQUEST:,}")
        if not isinstance(problem := rw.read(self.rfile.read(int(length))), rw.Instance):
            raise rw.InputError("this is no routing problem")
        return problem

    def reply(self, status: int, answer: dict[str, object]) -> None:
        body = json.dumps(answer).encode()
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)


if __name__ == "__main__":
    logging.basicConfig(level=logging.INFO)
    with ThreadingHTTPServer(("127.0.0.1", int([*sys.argv, 3000][1])), Handler) as server:
        server.daemon_threads = False
        print(f"http://127.0.0.1:{server.server_port}", flush=True)
        try:
            server.serve_forever()
        except KeyboardInterrupt:
            closing.set()  # Requests under way get their best plan so far.
