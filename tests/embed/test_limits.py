"""Runaway programs end in an error, and leave the instance working."""

import gc
import pickle
import random
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from prolog_checks import holds, loaded, raises

from clp import Prolog, PrologError, Term
from clp.cli.main import version

PROGRAM = """
loop :- loop.
swallow :- catch(loop, _, true), swallow.
breed :- setup_call_cleanup(true, breed, breed).
double(0, _, T, T) :- !.
double(N, F, T, U) :- M is N - 1, V =.. [F, T, T], double(M, F, V, U).
:- table count/1.
count(0).
count(N) :- count(M), N is M + 1.
grow(L) :- grow([L|L]).
hoard :- catch((repeat, length(L, 1000), assertz(kept(L)), fail), _, true), hoard.
times(0, _) :- !.
times(N, G) :- call(G, N), M is N - 1, times(M, G).
fresh_atom(N) :- atom_concat(a, N, A), term_to_atom(T, A), assertz(kept(T)), retract(kept(T)).
set(T, N) :- setarg(1, T, N).
attribute(V, N) :- put_attr(V, m, N).
global(N) :- b_setval(k, N).
last_solution(N) :- between(N, N, _).
caught(N) :- catch(throw(N), _, true).
cleaned(N) :- setup_call_cleanup(true, true, _ = N).
replaced(N) :- ignore(retract(kept(_))), assertz(kept(N)).
woken(N) :- freeze(X, true), X = N.
"""
SMALL = 16 << 20


def blocks():
    gc.collect()
    return sys.getallocatedblocks()


@pytest.mark.parametrize(
    "goal",
    [
        "swallow",
        "breed",
        "setup_call_cleanup(true, loop, swallow)",
        "catch(call_with_time_limit(100, loop), _, loop)",
        "count(-1)",
        "_ is 7^(10^8)",
        "_ #= 7^(10^8)",
        "_ is ((1 << 40000000) - 1) // ((1 << 20000000) - 3)",
        "_ is powm(3, 1 << 10000000, (1 << 100000) + 1)",
        "X is 1 << 400000000, format(atom(_), '~d', [X])",
        "double(80, +, 1, E), _ is E",
        "double(80, +, X, E), E #= X",
        "double(80, #/\\, _, F), F",
        "double(80, \\/, 1, D), _ in D",
        "double(80, ',', [], B), phrase(B, _)",
        "double(80, f, a, T), with_output_to(string(_), print(T))",
        "double(80, f, a, T), portray_clause(T)",
        "X is 1 << 100000000, repeat, succ(X, _), fail",
        "length(L, 50000), repeat, copy_term(L, _), fail",
        "assertz((system:term_expansion(_, _) :- loop)), list_to_assoc([], _)",
    ],
)
def test_the_hosts_time_limit_cannot_be_outrun(goal):
    prolog = loaded(PROGRAM)
    with pytest.raises(PrologError) as stopped:
        prolog.once(f"\\+ \\+ ({goal})", time_limit=0.05)
    assert stopped.value.term == "time_limit_exceeded"
    prolog.once("retractall(system:term_expansion(_, _))")
    assert prolog.once("list_to_assoc([a-1], A), get_assoc(a, A, X)")["X"] == 1


@pytest.mark.skipif("interpreted" in version(), reason="only compiled code is free of handlers")
def test_ctrl_c_at_any_moment_leaves_the_instance_free():
    prolog, thresholds, draw = Prolog(), gc.get_threshold(), random.Random(1)
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        for _ in range(200):
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, draw.uniform(0.0005, 0.001), 0.5)
                while True:
                    prolog.once("X = 1")
            signal.setitimer(signal.ITIMER_REAL, 0)
    finally:
        signal.signal(signal.SIGALRM, before)
    with ThreadPoolExecutor(1) as other:
        assert other.submit(prolog.once, "true", time_limit=5).result()
    assert gc.get_threshold() == thresholds


def test_a_clean_up_runs_after_the_limit_and_within_it():
    prolog = loaded(PROGRAM)
    with pytest.raises(PrologError):
        prolog.once("setup_call_cleanup(true, loop, assertz(cleaned))", time_limit=0.02)
    assert prolog.once("cleaned")
    query = prolog.query("call_cleanup(member(_, [1,2]), loop)", time_limit=0.5)
    next(query)
    with pytest.raises(PrologError, match="time limit"):
        query.close()


@pytest.mark.parametrize(
    "goal",
    [
        "_ is 10^(10^12)",
        "_ #= 10^(10^12)",
        "_ is 1 << 10^12",
        "length(_, 100000000000)",
        "functor(_, f, 100000000000)",
        "numlist(1, 100000000000, _)",
        "format('~100000000000|')",
        "format('~*c', [100000000000, 0'x])",
        "format('~100000000000f', [1])",
        "tab(100000000000)",
        "X in 1..1000000000000, fd_set(X, S), fdset_to_list(S, _)",
        "length(Xs, 100000), circuit(Xs)",
    ],
)
def test_an_absurd_request_is_refused(goal):
    raises(goal, "resource_error(memory)")


def test_a_programs_own_time_limit_stops_loading():
    load = 'open_string(":- loop. :- loop.", S), load_files(text, [stream(S)])'
    holds(
        f"catch(call_with_time_limit(0.02, ({load})), E, true), E == time_limit_exceeded", PROGRAM
    )


def test_a_rational_has_a_greatest_size():
    raises("_ is 2r3^(10^7)", "resource_error(rational_size)")


def test_runaway_allocation_is_caught_and_the_query_goes_on():
    prolog = Prolog(memory_limit=SMALL)
    prolog.consult_text(PROGRAM)
    caught = "between(1, 3, _), catch(grow([]), error(E, _), true)"
    goal = f"findall(E, ({caught}), Es), times(50000, global)"
    assert prolog.once(goal)["Es"] == [Term("resource_error", "memory")] * 3


def test_catching_does_not_let_a_program_grow_for_ever():
    prolog = Prolog(memory_limit=SMALL)
    prolog.consult_text(PROGRAM)
    with pytest.raises(PrologError, match="memory limit"):
        prolog.once("hoard")
    assert prolog.once("retractall(kept(_)), X #= 1 + 1")["X"] == 2


def test_what_the_host_allocates_between_answers_does_not_count():
    query = Prolog(memory_limit=SMALL).query("between(1, 3, X), numlist(1, 20000, _)")
    assert len([b"x" * 2 * SMALL for _ in query]) == 3


@pytest.mark.parametrize(
    "step",
    [
        "fresh_atom",
        "set(T)",
        "attribute(V)",
        "global",
        "last_solution",
        "woken",
        "caught",
        "cleaned",
        "replaced",
    ],
)
def test_a_deterministic_loop_runs_in_constant_memory(step):
    prolog = loaded(PROGRAM)
    prolog.predicate(blocks)
    goal = f"T = f(0), var(V), times(99, {step}), blocks(A), times(60000, {step}), blocks(B)"
    answer = prolog.once(goal)
    assert answer["B"] - answer["A"] < 30_000  # the trail is tidied every few thousand entries


def test_queries_leave_an_instance_no_larger():
    prolog = loaded(PROGRAM)

    def blocks_after(start):
        for number in range(start, start + 1024):
            prolog.once(f"X in 1..{number}, X #> Y, catch(throw(a{number}), _, true)")
            prolog.consult_text(f"cell({number}).")
        return blocks()

    first = blocks_after(1000)
    assert blocks_after(3000) - first < 300


def test_shared_subterms_stay_shared():
    copies = "copy_term(T, U), findall(T, true, [V]), assertz(kept(T)), kept(W), T == U, V = W"
    holds(f"double(200, f, a, T), {copies}, catch(throw(T), B, true), ground(B)", PROGRAM)
    value = []
    for _ in range(200):
        value = [value, value]
    assert len(Prolog().once("copy_term(X, Y)", X=value)["Y"]) == 2


DEEP = """
nest(0, _, T, T) :- !.
nest(N, Side, T, U) :- M is N - 1, call(Side, T, V), nest(M, Side, V, U).
left(T, T + 1). right(T, 1 + T).
:- table tabled/1.
tabled(_).
"""
WALKS = """
copy_term(T, U), T == U, T = U, T =@= U, msort([T, U], _), term_hash(T, _), term_variables(T, []),
term_to_atom(T, A), term_to_atom(R, A), R == T, assertz(kept(T)), kept(K), retract(kept(K)),
N is T, N #= T, tabled(T), catch(throw(T), _, true), findall(T, true, _),
Big is 7^100000, atom_length(Big, _)
"""


@pytest.mark.parametrize("side", ["left", "right"])
def test_deep_terms_in_a_thread_with_a_small_stack(side):
    found = []

    def work():
        prolog = loaded(DEEP)
        term = prolog.once(f"nest(20000, {side}, 0, T)")["T"]
        found.append(prolog.once(f"{WALKS}", T=term)["N"])
        with pytest.raises(PrologError, match="nesting"):
            prolog.consult_text("p :- setup_call_cleanup(p, true, true). :- p.")
        found.append(len(repr(term)) > 0 and term == pickle.loads(pickle.dumps(term)))

    before = threading.stack_size(1 << 20 if sys.version_info >= (3, 13) else 256 << 10)
    try:
        thread = threading.Thread(target=work)
        thread.start()
    finally:
        threading.stack_size(before)
    thread.join()
    assert found == [20000, True]
