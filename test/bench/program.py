"""The client side of the line protocol that kernel_bench and peers speak."""

import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class ProgramError(Exception):
    """A program refused a request, broke the protocol or died."""


class Reply(NamedTuple):
    seconds: float
    answers: list[str]


class Program:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._start()

    def _start(self) -> None:
        self._loaded: Path | None = None
        self._process = subprocess.Popen(
            [self.path.absolute()], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def restart(self) -> None:
        self.close()
        self._start()

    def request(self, verb: str, items: Sequence[str] = ()) -> Reply:
        assert self._process.stdin and self._process.stdout
        try:
            self._process.stdin.write("\n".join([f"{verb} {len(items)}", *items, ""]))
            self._process.stdin.flush()
        except BrokenPipeError:
            raise ProgramError(f"{self.path} has exited") from None
        line = self._process.stdout.readline().strip()
        words = line.split()
        if len(words) < 2 or words[0] != "ok":
            raise ProgramError(f"{self.path} answered {verb} with: {line[:200] or 'nothing'}")
        return Reply(float(words[1]), words[2:])

    def load(self, curves: Path) -> None:
        if curves != self._loaded:
            self.request("load", [str(curves.absolute())])
            self._loaded = curves

    def close(self) -> None:
        self._process.kill()
        self._process.communicate()
