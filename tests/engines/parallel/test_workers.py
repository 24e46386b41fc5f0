"""A divided search loses no solution and repeats none, in processes and on a Dask cluster."""

import random
import socket
import subprocess
import sys

import psutil
import pytest
from distributed import LocalCluster
from engine_models import LINEAR, OTHERS, PROGRAM, agree
from prolog_checks import holds, loaded, raises

from clp import PrologError
from clp.engines.parallel import engine as parallel
from clp.engines.parallel import pools, worker

QUEENS_9 = 352
RULER = "ruler(7, Ms, L), labeling([minimize(L), status(S), {}], Ms), L-S == 25-optimal"
STRATEGIES = ["ff", "lds", "bfs", "bisect, down", "restart(luby(2)), random_value", "dom_w_deg"]


@pytest.fixture
def finely_divided(monkeypatch):
    monkeypatch.setattr(parallel, "HEAD_START_SECONDS", 0)
    monkeypatch.setattr(parallel, "SLICE_SECONDS", 0.002)
    monkeypatch.setattr(parallel, "MAX_SOLUTIONS_PER_TASK", 4)


@pytest.fixture
def in_threads(monkeypatch, finely_divided):
    """The same tasks, without the time that it takes to start processes."""
    monkeypatch.setattr(
        pools.Processes, "run", lambda pool, task: worker.perform(pool.problem, task)
    )


@pytest.fixture(scope="class")
def lasting_pool():
    pool = pools.Processes(b"", 2)
    yield pool
    pool.close()


@pytest.fixture
def replies(monkeypatch, finely_divided, lasting_pool):
    """The results from real processes, which searches share so as to start them only once."""
    run, results = pools.Processes.run, []

    def run_in_lasting_pool(pool, task):
        lasting_pool.problem = pool.problem
        results.append(result := run(lasting_pool, task))
        return result

    monkeypatch.setattr(pools.Processes, "run", run_in_lasting_pool)
    return results


@pytest.fixture(scope="module")
def cluster():
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as running:
        yield running


def workers():
    return [child for child in psutil.Process().children() if pools.BOOT in child.cmdline()]


def queens(options):
    return loaded(PROGRAM).query(f"queens(9, Qs), labeling([{options}], Qs)", time_limit=120)


def assert_all_queens(answers):
    found = [tuple(answer["Qs"]) for answer in answers]
    assert len(found) == len(set(found)) == QUEENS_9


class TestInProcesses:
    @pytest.mark.parametrize("template", OTHERS)
    def test_on_every_constraint(self, template, replies):
        draw = random.Random(template)
        while not agree("workers(2)", [template, draw.choice(LINEAR)], draw):
            replies.clear()
        assert workers() and any(result.solutions for result in replies)


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_with_each_strategy(strategy, in_threads):
    assert_all_queens(queens(f"workers(3), {strategy}"))
    holds(RULER.format(f"workers(3), {strategy}"), PROGRAM)


@pytest.mark.parametrize(
    "goal",
    [
        RULER.format("W"),
        RULER.format("W, lns"),
        RULER.format("W, bounding(dichotomic)"),
        "X in 0..1000000000, labeling([W, up, maximize(X)], [X]), X == 1000000000",
        "X in 1..3, End #> X, freeze(X, X > 1), labeling([W, minimize(End)], [X]), End == 3",
        "X in 0..9, C #= 2*X, freeze(C, C mod 3 =:= 1), labeling([W, maximize(C)], [X]), X == 8",
        "[X,Y] ins 1..2, findall(X-Y, labeling([W, max(X), min(Y)], [X,Y]), [2-1,2-2,1-1,1-2])",
        "X in 1..3, R $= X/2, R $>= 0.9, findall(X, labeling([W], [X]), Xs), msort(Xs, [2,3])",
        "Ss = [A,B,C], Ss ins 0..20, serialized(Ss, [3,4,5]), End #= max(A+3, max(B+4, C+5)),"
        "labeling([W, minimize(End), status(optimal)], Ss), End == 12",
        "X in 1..3, freeze(X, C is 10 - X), labeling([W, minimize(C)], [X]), C == 7",
        "X in 1..3, C #=< X, catch(labeling([W, minimize(C)], [X]), error(E, _), true),"
        "E == instantiation_error",
        "\\+ (pigeons(7, Ps), labeling([W], Ps))",
        "hard(Xs), labeling([W, time_out(200, Flag)], Xs), Flag == time_out",
        "hard(Xs), catch(labeling([W, node_limit(2000)], Xs), error(E, _), true),"
        "E == resource_error(search_limit)",
    ],
)
def test_holds(goal, in_threads):
    for options in ("workers(2)", "workers(2), engine(search)"):
        holds(goal.replace("W", options), PROGRAM)


def test_processes_end_with_the_query(finely_divided):
    with queens("workers(2)") as query:
        for _ in range(20):
            next(query)
        assert len(workers()) == 2
    assert not workers()
    holds(RULER.format("workers(2), engine(search)"), PROGRAM)
    assert not workers()


def test_a_worker_that_dies_is_replaced(finely_divided):
    with queens("workers(2)") as query:
        first = [next(query) for _ in range(50)]
        for process in workers():
            process.kill()
        assert_all_queens([*first, *query])


def test_workers_that_keep_dying_are_an_error(finely_divided, monkeypatch):
    monkeypatch.setattr(pools, "BOOT", "pass")
    raises("X in 1..3, labeling([workers(2)], [X])", "resource_error(engine)")


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import clp.engines.parallel.engine\n"
        "clp.engines.parallel.engine.HEAD_START_SECONDS = 0\n"
        "query = clp.Prolog().query('X in 1..300, labeling([workers(2)], [X])')\n"
        "print(next(query)['X'])\n"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=60)
    assert (done.stdout, done.stderr, done.returncode) == ("1\n", "", 0)


NOISES = {
    "buffered": "print('hello')",
    "no newline": "os.write(1, b'\\x80\\x04hello')",
    "more than a pipe holds": "os.write(1, b'hello' * 100_000)",
    "on stderr": "print('hello', file=sys.stderr)",
    "another sys.stdout": "sys.stdout = io.StringIO()",
    "during each task": "sys.addaudithook(lambda e, _: 'pickle' in e and os.write(1, b'hello'))",
}


@pytest.mark.parametrize("noise", NOISES.values(), ids=NOISES)
def test_what_a_worker_prints_does_no_harm(noise, finely_divided, tmp_path, monkeypatch, capfd):
    (tmp_path / "sitecustomize.py").write_text(
        f"import io, os, sys\n{noise}\nopen({str(tmp_path / 'ran')!r}, 'w').close()\n"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    holds("X in 1..9, findall(X, labeling([workers(2)], [X]), Xs), msort(Xs, S), numlist(1, 9, S)")
    assert (tmp_path / "ran").exists()
    assert capfd.readouterr().out == ""


def test_what_cannot_leave_the_process_is_refused():
    raises("X in 1..3, labeling([workers(2), variable(g)], [X])", "domain_error(engine_option, _)")


def test_on_a_cluster_that_loses_a_worker(cluster, monkeypatch):
    monkeypatch.setattr(parallel, "MAX_SOLUTIONS_PER_TASK", 16)
    option = f"scheduler('{cluster.scheduler_address}')"
    holds(RULER.format(option), PROGRAM)
    with queens(option) as query:
        first = [next(query) for _ in range(50)]
        psutil.Process(next(iter(cluster.workers.values())).pid).kill()
        assert_all_queens([*first, *query])


def test_a_scheduler_that_does_not_answer_is_an_error(monkeypatch):
    monkeypatch.setattr(pools, "CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(PrologError, match="no Dask scheduler answers"):
            next(queens(f"scheduler('tcp://127.0.0.1:{deaf.getsockname()[1]}')"))
