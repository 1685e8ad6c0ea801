"""The programs in examples/ work."""

import subprocess
import sys

import requests

from tests.support.pages import ROOT
from tests.support.texts import REQUEST


def test_the_example_service_answers_vrooms_requests():
    command = [sys.executable, ROOT / "examples/service.py", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            (client := requests.Session()).trust_env = False
            address = server.stdout.readline().strip()
            answer = client.post(address, json=REQUEST, timeout=60).json()
            refusal = client.post(address, json=REQUEST | {"matrices": {}}, timeout=60)
        finally:
            server.terminate()
    assert [step.get("id") for step in answer["routes"][0]["steps"]] == [None, 11, 12, None]
    assert (answer["code"], answer["summary"]["cost"]) == (0, 450)
    assert (refusal.status_code, refusal.json()["code"]) == (400, 2)


def test_the_shift_example_fills_every_shift_in_under_80_lines():
    example = ROOT / "examples/shifts.py"
    assert len(example.read_text().splitlines()) < 80
    assert b" 0 shifts unfilled" in subprocess.check_output([sys.executable, example])
