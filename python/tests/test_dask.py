import itertools
import os
import shutil
import signal
import subprocess
import sys

import orlog
import pytest
from distributed import Client, LocalCluster
from orlog.dask import Program, _cluster, batch, count, solve
from test_engine import eventually

PROGRAM = """
slow(X) :- between(1, 24, X), sleep(0.05).
noisy(X) :- between(1, 6, X), write(X).
faulty(X) :- between(1, 20, X), ( X =:= 7 -> throw(bad(X)) ; true ).
lucky(1) :- sleep(0.3).
lucky(2) :- sleep(600).
remember(X) :- member(X, [a, b]), assertz(seen(X)).
"""


@pytest.fixture(scope="module")
def client():
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster, set_as_default=False) as client:
        yield client


@pytest.fixture(scope="module")
def program(queens):
    return Program(queens, text=PROGRAM, facts={"size": [(6,), (7,)], "ballast": ((n, str(n)) for n in range(9000))})


def busy(client):
    return sum(client.run(lambda: len(_cluster._queries)).values())


def test_the_answers_are_those_of_one_engine(client, program, queens):
    engine = orlog.Engine(workers=1)
    engine.load_file(queens)
    expected = list(engine.query("member(N, [6, 7]), queens(N, Qs)"))
    assert list(solve(program, "size(N), queens(N, Qs)", client=client)) == expected
    assert list(solve(program, "size(N), queens(N, Qs)", client=client, limit=9)) == expected[:9]
    assert count(program, "queens(N, _)", client=client, N=8) == 92
    assert count(program, "queens(8, _)", client=client, limit=10) == 10
    assert count(program, "queens(3, _)", client=client) == 0


def test_output_and_errors_come_in_their_turn(client, program, capsys):
    for answer in solve(program, "noisy(X)", client=client, limit=4):
        print(f"={answer['X']}")
    assert count(program, "noisy(_)", client=client) == 6
    assert capsys.readouterr().out == "1=1\n2=2\n3=3\n4=4\n123456"
    answers = solve(program, "faulty(X)", client=client)
    assert [answer["X"] for answer in itertools.islice(answers, 6)] == [1, 2, 3, 4, 5, 6]
    with pytest.raises(orlog.PrologError) as caught:
        next(answers)
    assert caught.value.ball == orlog.Compound("bad", (7,))


def test_a_straggler_is_split_again(client, program):
    def tasks_run():
        return client.run(lambda dask_worker: dask_worker.state.executed_count)

    before = tasks_run()
    answers = solve(program, "slow(X)", client=client, parts=1, split_after=0.3)
    assert [answer["X"] for answer in answers] == list(range(1, 25))
    assert all(tasks > before[worker] for worker, tasks in tasks_run().items())


def test_a_first_answer_stops_the_parts_to_its_right(client, program):
    assert list(solve(program, "lucky(X)", client=client, limit=1, split_after=900)) == [{"X": 1}]
    assert eventually(lambda: busy(client) == 0)
    answers = solve(program, "lucky(X)", client=client, split_after=900)
    assert next(answers) == {"X": 1} and eventually(lambda: busy(client) == 1)
    answers.close()
    assert eventually(lambda: busy(client) == 0)


def test_an_endless_search_streams(client, program):
    answers = solve(program, "between(1, inf, X)", client=client, parts=2)
    assert [answer["X"] for answer in itertools.islice(answers, 3000)] == list(range(1, 3001))
    answers.close()


def test_a_search_that_cannot_be_split_is_refused(client, program):
    with pytest.raises(orlog.Error, match="remember/1 calls assertz/1"):
        count(program, "remember(_)", client=client)
    with pytest.raises(orlog.PrologError, match="text_1:1:"):
        Program(text="broken(.")


def test_the_workers_need_none_of_the_files(client, tmp_path, monkeypatch):
    folder = tmp_path / "project"
    (folder / "lib").mkdir(parents=True)
    (folder / "lib" / "m.pl").write_text(":- module(m, [p/1]).\n:- include(more).\n")
    (folder / "lib" / "more.pl").write_text("p(1).\n")
    (folder / "data.txt").write_text("q(2).\n")
    (folder / "main.pl").write_text(":- use_module(lib/m).\n:- see('data.txt'), read(T), seen, assertz(T).\n")
    with monkeypatch.context() as inside:
        inside.chdir(folder)
        program = Program("main.pl")
    shutil.rmtree(folder)
    assert list(solve(program, "p(X) ; q(X)", client=client)) == [{"X": 1}, {"X": 2}]


def test_a_batch_gives_a_result_for_each_query_in_order(client, program):
    queries = ["noisy(X)", "fail", "faulty(X), X > 5", "foo(", "sleep(600)", "assertz(size(1))", "size(X)"]
    results = list(batch(program, queries, client=client, limit=3, timeout=1))
    assert [result.status for result in results] == ["ok", "failed", "error", "error", "timeout", "ok", "ok"]
    assert (results[0].output, results[2].answers, results[6].answers) == ("123", [{"X": 6}], [{"X": 6}, {"X": 7}])
    assert results[2].error.ball.name == "bad"
    squares = batch(program, (("Y is X * X", {"X": n}) for n in range(500)), client=client)
    assert [result.answers for result in squares] == [[{"Y": n * n}] for n in range(500)]


def test_killing_a_worker_loses_and_repeats_nothing(client, program):
    processes = client.run(os.getpid)
    answers = solve(program, "slow(X), between(1, 3, Y)", client=client, parts=12)
    found = list(itertools.islice(answers, 4))
    at_work = [worker for worker, tasks in client.processing().items() if tasks]
    os.kill(processes[[*at_work, *processes][0]], signal.SIGKILL)
    found += answers
    assert found == [{"X": x, "Y": y} for x in range(1, 25) for y in (1, 2, 3)]
    client.wait_for_workers(2, timeout=60)
    assert set(client.run(os.getpid).values()) != set(processes.values())


def test_without_a_client_a_local_cluster_is_started(queens):
    script = f"import orlog.dask as d; print(d.count(d.Program({str(queens)!r}), 'queens(6, _)'))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True, timeout=120) == "4\n"
