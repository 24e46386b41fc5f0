"""An instance shares its process: with signal handlers, forks, other threads and pickle."""

import copy
import errno
import gc
import glob
import io
import os
import pickle
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from clp import Prolog, PrologError

forks = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


@pytest.fixture(params=[TimeoutError(), TimeoutError(errno.ETIMEDOUT, "late"), OSError("late")])
def alarm(request):
    """The exception that the handler of SIGUSR1 raises."""
    raised = copy.copy(request.param)

    def handler(*args):
        raise raised

    before = signal.signal(signal.SIGUSR1, handler)
    yield raised
    signal.signal(signal.SIGUSR1, before)


def ring(*args):
    signal.raise_signal(signal.SIGUSR1)


class Ringing(io.StringIO):
    write = flush = readline = ring


@pytest.mark.parametrize(
    ("goal", "place", "stand_in"),
    [
        ("write(a)", "sys.stdout", Ringing()),
        ("flush_output", "sys.stdout", Ringing()),
        ("get_char(_)", "sys.stdin", Ringing()),
        ("open(File, read, _)", "os.fstat", ring),
        ("exists_file(File)", "os.stat", ring),
        ("same_file(File, File)", "os.stat", ring),
        ("expand_file_name('*', _)", "os.listdir", ring),
        ("consult(File)", "os.stat", ring),
        ("consult(File)", "builtins.open", ring),
        ("statistics(stack, _)", "builtins.open", ring),
    ],
)
def test_what_a_signal_handler_raises_reaches_the_host(alarm, goal, place, stand_in, monkeypatch):
    prolog = Prolog()
    with pytest.raises(OSError) as raised, monkeypatch.context() as patch:
        patch.setattr(place, stand_in)
        prolog.once(f"File = File, catch({goal}, _, true)", File=__file__)
    assert raised.value is alarm
    assert prolog.once("true")


def test_wildcards_match_as_those_of_glob(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a/x.pl", "a/.y.pl", "b/x.pl", "b/c/z", ".d/x.pl", "top.pl"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    prolog = Prolog()
    for pattern in ("*", "*/", "*/x.pl", "?/*", "[ab]/.*", ".*/*", "no/*", "*/c/../*", "top.pl/*"):
        for path in (pattern, f"{tmp_path}/{pattern}"):
            assert prolog.once("expand_file_name(P, L)", P=path)["L"] == sorted(glob.glob(path))


def test_a_devices_own_failure_is_still_a_prolog_error(monkeypatch):
    class Stalled(io.StringIO):
        def write(self, text):
            raise TimeoutError(errno.ETIMEDOUT, "timed out")

    monkeypatch.setattr(sys, "stdout", Stalled())
    assert Prolog().once("catch((write(a), fail), error(io_error(write, _), _), true)")


def in_child(work):
    reading, writing = os.pipe()
    if (child := os.fork()) == 0:
        try:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.alarm(30)
            os.write(writing, pickle.dumps(work()))
        finally:
            os._exit(0)
    os.close(writing)
    with open(reading, "rb") as pipe:
        result = pipe.read()
    os.waitpid(child, 0)
    return pickle.loads(result)


@forks
def test_children_draw_their_own_random_numbers_unless_seeded():
    prolog = Prolog()

    def draw():
        return prolog.once("X is random(1 << 100)")["X"]

    draw()
    assert len({in_child(draw), in_child(draw), draw()}) == 3
    prolog.once("set_random(seed(1))")
    assert in_child(draw) == draw()
    prolog.once("set_random(seed(random))")
    assert in_child(draw) != draw()


def with_pause(prolog):
    """Define pause/0, which sets the first event and waits for the second, the first time."""
    paused, resumed = threading.Event(), threading.Event()

    @prolog.predicate
    def pause() -> None:
        if not paused.is_set():
            paused.set()
            resumed.wait()

    return paused, resumed


@forks
def test_a_child_can_use_an_instance_that_another_thread_was_in():
    prolog, collector = Prolog(), gc.get_threshold()
    paused, resumed = with_pause(prolog)
    prolog.consult_text(":- table t/1. t(1). t(2) :- pause. t(3).")

    def work():
        goal = "setof(X, t(X), Xs), current_output(_S), stream_property(_S, alias(user_output))"
        return prolog.once(goal)["Xs"], gc.get_threshold()

    with ThreadPoolExecutor(1) as pool:
        busy = pool.submit(prolog.consult_text, ":- with_output_to(string(_), t(_)).")
        paused.wait()
        try:
            assert in_child(work) == ([1, 2, 3], collector)
        finally:
            resumed.set()
        busy.result()


@forks
def test_a_predicate_can_fork_and_query_in_the_child():
    prolog = Prolog()
    prolog.predicate(lambda: in_child(lambda: prolog.once("X = 7")["X"]), name="forked")
    assert prolog.once("forked(X)")["X"] == 7


def test_waiting_for_a_turn_is_not_timed_but_can_be_cancelled():
    prolog = Prolog()
    paused, resumed = with_pause(prolog)
    with ThreadPoolExecutor(4) as pool:
        pool.submit(prolog.once, "pause")
        paused.wait()
        threading.Timer(0.7, resumed.set).start()
        timed = prolog.query("between(1, 2, X)", time_limit=0.5)
        asked = pool.submit(list, timed)
        loaded = pool.submit(prolog.consult_text, ":- sleep(0.001).", time_limit=0.5)
        unwanted = prolog.query("true")
        unwanted.cancel()
        with pytest.raises(PrologError, match="cancelled"):
            next(unwanted)
        assert asked.result() == [{"X": 1}, {"X": 2}] and loaded.exception() is None


@pytest.mark.parametrize("duplicate", [pickle.dumps, copy.deepcopy])
def test_an_instance_says_why_it_cannot_be_pickled(duplicate):
    with pytest.raises(TypeError, match=r"a Prolog instance cannot be pickled.*each process"):
        duplicate(Prolog())


def test_a_query_says_why_it_cannot_be_pickled():
    with pytest.raises(TypeError, match=r"a Query cannot be pickled: list\(query\)"):
        pickle.dumps(Prolog().query("true"))
