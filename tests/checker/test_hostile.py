"""Hostile files, checked in a process that has 500 MB and 10 s of CPU time. The caps kill; they measure nothing."""

import json

import pytest

from tests.checker.examples import python
from tests.checker.forge.hostile import HOSTILE

resource = pytest.importorskip("resource")


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (500 * 2**20, 500 * 2**20))
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


def check_capped(*arguments):
    done = python("-m", "roundproof_check", "--json", *arguments, preexec_fn=cap)
    assert done.returncode == 2, done
    return json.loads(done.stdout)["rule"]


@pytest.mark.parametrize("build", HOSTILE, ids=lambda build: build.__name__)
def test_a_small_file_does_not_buy_a_long_check(build, tmp_path):
    built = build()
    data = built if isinstance(built, bytes) else json.dumps(built, separators=(",", ":")).encode()
    (file := tmp_path / "hostile.json").write_bytes(data)
    assert len(data) < 1_100_000
    assert check_capped(file) == HOSTILE[build]


@pytest.mark.parametrize("words, rule", [(["--limit", "bytes=1000000"], "bytes"), ([], "memory")])
def test_a_file_far_larger_than_memory_is_refused(tmp_path, words, rule):
    with open(file := tmp_path / "sparse.json", "wb") as sparse:
        sparse.truncate(2**32)
    assert check_capped(file, *words) == rule
