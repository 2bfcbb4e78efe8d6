import csv
import doctest
import gc
import io
import os
import pickle
import signal
import sqlite3
import subprocess
import sys
import threading
import time
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy
import orlog
import pytest
from orlog import Compound, Engine, String, Variable


@pytest.fixture(params=[{"workers": 1}, {"workers": 2}, {"workers": 3, "steal_stress": 1}], ids=str)
def engine(request, queens):
    engine = Engine(**request.param)
    engine.load_file(queens)
    return engine


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.005)
    return condition()


def test_the_example_of_the_package():
    assert doctest.testmod(orlog) == (0, 4)


def test_answers_come_in_prologs_order(engine):
    rows = [[5, 3, 1, 6, 4, 2], [4, 1, 5, 2, 6, 3], [3, 6, 2, 5, 1, 4], [2, 4, 6, 1, 3, 5]]
    assert list(engine.query("queens(N, Qs)", N=6)) == [{"Qs": row} for row in rows]
    assert [answer["Qs"] for answer in engine.query("queens(6, Qs)", limit=2)] == rows[:2]
    assert sorted(answer["Qs"] for answer in engine.query("queens(6, Qs)", ordered=False)) == sorted(rows)
    assert engine.count("queens(8, _)") == 92
    assert (engine.first("queens(3, _)"), engine.first("queens(4, _)")) == (None, {})


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (-(2**63), "-9223372036854775808"),
        (2**63, "9223372036854775808"),
        (-(2**71), "-2361183241434822606848"),
        (1.5, "1.5"),
        (Fraction(-1, 3), "-1r3"),
        ("X). halt('\n", r"'X). halt(\'\n'"),
        (String("é"), '"é"'),
        ([[], [1]], "[[],[1]]"),
        (Compound("-", ("a", Compound("f", ()))), "a-f()"),
    ],
)
def test_a_value_is_its_term_in_both_directions(value, text):
    answer = Engine().first(f"X == {text}, Y = {text}", X=value)
    assert answer == {"Y": value} and type(answer["Y"]) is type(value)


def test_other_values_become_the_nearest_term():
    given = [True, None, (1, 2), range(2), Decimal("0.25"), numpy.int8(3), numpy.float32(0.5), numpy.eye(2, dtype=int)]
    expected = ["true", "null", [1, 2], [0, 1], Fraction(1, 4), 3, 0.5, [[1, 0], [0, 1]]]
    assert Engine().first("Y = X", X=given) == {"Y": expected}
    assert Engine().first("Y is X + 1", X=10**5000) == {"Y": 10**5000 + 1}


def test_variables_and_residual_goals():
    engine = Engine()
    assert engine.first("X = f(1, Y)", X=Compound("f", [Variable("A"), Variable("A")])) == {"Y": 1}
    answer = engine.first("dif(X, a)")
    assert answer == {"X": Variable("X"), "residual": [Compound("dif", (Variable("X"), "a"))]}
    assert str(answer["residual"][0]) == "dif(X,a)"


def test_what_has_no_term_is_refused_with_its_place():
    engine, endless = Engine(), []
    endless.append(endless)
    with pytest.raises(TypeError, match="X: a value of type dict has no Prolog term"):
        engine.first("Y = X", X=[{}])
    with pytest.raises(ValueError, match="X: the value contains itself"):
        engine.first("Y = X", X=endless)
    with pytest.raises(ValueError, match="X: .*surrogates"):
        engine.first("Y = X", X="\ud800")
    with pytest.raises(TypeError, match="'limt' is neither an option nor"):
        engine.query("true", limt=1)
    with pytest.raises(orlog.PrologError, match="no free variable"):
        engine.first("X = 1", Y=1)


@pytest.mark.parametrize("options", [{"workers": 0}, {"stack_limit": 1}, {"strategy": "quick"}])
def test_a_wrong_option_is_refused(options):
    with pytest.raises(ValueError, match="workers|stack_limit|quick"):
        Engine(**options)


def test_facts_come_from_any_iterable_of_rows():
    engine, database = Engine(), sqlite3.connect(":memory:")
    database.row_factory = sqlite3.Row
    sources = [
        ((n, n * n) for n in [2]),
        csv.DictReader(io.StringIO("a,b\nx,y\n")),
        [{"a": 1, "b": 2}, {"b": 4, "a": 3}],
        database.execute("select 5, null"),
        numpy.array([[6, 7]]),
        (answer.values() for answer in engine.query("A = 8, B = 9")),
    ]
    assert [engine.add_facts("p", rows) for rows in sources] == [1, 1, 2, 1, 1, 1]
    rows = [(answer["A"], answer["B"]) for answer in engine.query("p(A, B)")]
    assert rows == [(2, 4), ("x", "y"), (1, 2), (3, 4), (5, "null"), (6, 7), (8, 9)]


@pytest.mark.parametrize("rows", [[("a",), "b"], [(1,), 2], [(1,), (b"",)], [(1,), (1, 2)], [{"a": 1}, {"b": 1}]])
def test_a_faulty_row_is_named_and_nothing_is_added(rows):
    engine = Engine()
    with pytest.raises((TypeError, ValueError, orlog.Error), match="row 2 of p"):
        engine.add_facts("p", rows)
    assert engine.count("current_predicate(p/_)") == 0


def test_errors_are_exceptions_that_follow_the_answers(engine):
    answers = engine.query("member(X, [1, 0]), Y is 1 // X")
    assert next(answers) == {"X": 1, "Y": 1}
    with pytest.raises(orlog.PrologError, match="zero_divisor") as caught:
        next(answers)
    assert list(answers) == []
    assert pickle.loads(pickle.dumps(caught.value)).ball.args[0] == Compound("evaluation_error", ("zero_divisor",))
    with pytest.raises(orlog.Halted) as halted:
        engine.execute("halt(3)")
    assert halted.value.status == 3
    with pytest.raises(TimeoutError, match="^the time limit has passed$"):
        engine.count("repeat, fail", timeout=0.01)
    with pytest.raises(orlog.PrologError, match=":2:"):
        engine.load_text("a.\nb(.")


def test_only_execute_keeps_changes(engine):
    engine.execute("assertz(p(X))", X=1)
    engine.first("assertz(p(2))")
    for answer in engine.query("p(X)"):
        engine.add_facts("p", [(answer["X"] + 10,)])
    assert list(engine.query("p(X)")) == [{"X": 1}, {"X": 11}]


def test_output_goes_to_sys_stdout_among_the_answers(engine, capsys):
    engine.load_text(":- write(loaded), nl.")
    for answer in engine.query("between(1, 3, X), write(X)"):
        print(f"={answer['X']}")
    engine.count("writeln(counted)")
    assert capsys.readouterr().out == "loaded\n1=1\n2=2\n3=3\ncounted\n"


def test_an_exception_from_sys_stdout_reaches_the_caller(monkeypatch):
    closed = io.StringIO()
    closed.close()
    monkeypatch.setattr(sys, "stdout", closed)
    for ask in [Engine().first, lambda goal: list(Engine().query(goal))]:
        with pytest.raises(ValueError, match="closed file"):
            ask("writeln(a)")


@pytest.mark.parametrize("method", ["count", "execute", "query"])
def test_python_runs_while_prolog_searches(tmp_path, method):
    started, release = tmp_path / "started", tmp_path / "release"
    helper = threading.Thread(target=lambda: eventually(started.exists) and release.touch())
    helper.start()
    goal = "open(A, write, S), close(S), repeat, exists_file(B), !"
    result = getattr(Engine(), method)(goal, A=str(started), B=str(release), timeout=30)
    assert next(result) if method == "query" else result
    helper.join()


@pytest.mark.parametrize(
    "call",
    [
        "engine.count(SPIN)",
        "engine.execute(SPIN)",
        "next(engine.query(SPIN))",
        "engine.load_text(f':- {SPIN}.')",
        "collections.deque(engine.query('writeln(started), repeat'), 0)",
    ],
)
def test_ctrl_c_stops_a_search_and_the_engine_goes_on(call):
    script = f"""
import collections, orlog, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
engine, SPIN = orlog.Engine(), 'writeln(started), between(1, inf, _), fail'
try:
    {call}
except KeyboardInterrupt:
    print(engine.execute('X = interrupted')['X'])
"""
    with subprocess.Popen([sys.executable, "-u", "-c", script], stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "started\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0] == "interrupted\n"
        finally:
            child.kill()


def test_another_thread_can_close_the_answers():
    answers = Engine().query("repeat, fail")
    threading.Timer(0.05, answers.close).start()
    with pytest.raises((orlog.Cancelled, StopIteration)):
        next(answers)


def test_answers_that_are_let_go_leave_no_threads():
    def searchers():
        names = [Path("/proc/self/task", task, "comm") for task in os.listdir("/proc/self/task")]
        try:
            return sum(name.read_text().startswith("orlog") for name in names)
        except OSError:
            return -1

    answers = Engine(workers=2).query("between(1, inf, X)")
    assert next(answers) == {"X": 1} and eventually(lambda: searchers() > 0)
    del answers
    gc.collect()
    assert eventually(lambda: searchers() == 0)


def test_a_long_run_of_answers_takes_flat_memory():
    def resident():
        return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")

    goal = "format(atom(_A), '~`xt~2000|', []), between(1, 100000, X), Y = _A"
    sizes = [resident() for answer in Engine(workers=2).query(goal) if answer["X"] % 10000 == 0]
    assert len(sizes) == 10 and max(sizes) - sizes[0] < 60 << 20
