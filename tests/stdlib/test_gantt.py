"""gantt/2,3, by the picture that it writes."""

import itertools
import random
import sys
from xml.etree import ElementTree

import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

from clp import Prolog, PrologError

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def file(tmp_path):
    return tmp_path / "plan.svg"


def drawn(file, tasks, options="[]", **values):
    assert Prolog().once(f"gantt({tasks}, File, {options})", File=file, **values)
    return ElementTree.parse(file).getroot()


def bars(chart):
    """The rectangle of each task, by its tooltip."""
    groups = chart.findall(f"{SVG}g[@class='task']")
    return {group.find(f"{SVG}title").text: group.findall(f"{SVG}rect")[-1] for group in groups}


def texts(chart):
    return [text.text for text in chart.iter(f"{SVG}text")]


def test_bars_stand_at_their_times_on_the_axis(file):
    chart = drawn(file, "[saw-[task(2,3,5,1,a)], idle-[], mill-task(5,5,_,2,_)]")
    ticks = {text.text: float(text.get("x")) for text in chart.findall(f"{SVG}text")}
    first, second = bars(chart)["a: 2 to 5"], bars(chart)["2: 5 to 10, uses 2"]
    assert float(first.get("x")) == pytest.approx(ticks["2"], abs=1)
    assert float(first.get("width")) == pytest.approx(ticks["5"] - ticks["2"], abs=1.5)
    assert float(first.get("y")) < float(second.get("y"))
    assert texts(chart)[:3] == ["saw", "idle", "mill"]


def test_overlapping_tasks_are_stacked_in_the_fewest_rows(file):
    draw = random.Random(1)
    spans = [(draw.randrange(30), draw.randint(1, 9)) for _ in range(20)]
    tasks = ", ".join(f"task({s},{d},_,1,{i})" for i, (s, d) in enumerate(spans))
    rows = {
        int(k.split(":")[0]): r.get("y") for k, r in bars(drawn(file, f"[m-[{tasks}]]")).items()
    }
    running = [[i for i, (s, d) in enumerate(spans) if s <= t < s + d] for t in range(40)]
    assert all(rows[i] != rows[j] for now in running for i, j in itertools.combinations(now, 2))
    assert len(set(rows.values())) == max(map(len, running))


def test_jobs_give_colours_and_absent_tasks_are_left_out(file):
    tasks = "[task(0,1,_,1,a), task(_,_,_,1,b), task(1,1,_,1,c), task(2,1,_,1,d)]"
    chart = drawn(file, tasks, "[present([1,0,1,1]), jobs([x,x,y,x])]")
    fills = {name[0]: bar.get("fill") for name, bar in bars(chart).items()}
    assert list(fills) == ["a", "c", "d"] and fills["a"] == fills["d"] != fills["c"]
    assert texts(chart)[-2:] == ["x", "y"]


def test_text_stays_text(file):
    name = '<b>&"~w\x00\x1b\n\x85\uffff]]>'
    chart = drawn(file, "[[N]-task(0,3,3,1,N)]", "[title(N), unit(N), jobs([N])]", N=name)
    assert texts(chart).count('<b>&"~w␀␛␊\ufffd\ufffd]]>') == 4
    assert {e.tag.removeprefix(SVG) for e in chart.iter()} == {"svg", "title", "g", "rect", "text"}


def test_a_long_label_is_cut_and_its_tooltip_is_whole(file):
    chart = drawn(file, "[m-task(0,3,3,1,N)]", N="x" * 500)
    assert texts(chart)[-1].endswith("x…") and list(bars(chart)) == ["x" * 500 + ": 0 to 3"]


@pytest.mark.parametrize(
    "tasks",
    ["", "task(4,0,4,1,a)", "task(-7,3,_,1,a)", "task(0.25,0.01,_,1,a)", f"task({10**30},5,_,1,a)"],
)
def test_any_range_of_times_has_an_axis(file, tasks):
    chart = drawn(file, f"[{tasks}]")
    assert len(bars(chart)) == bool(tasks)
    assert sum(text.lstrip("-")[0].isdigit() for text in texts(chart)) >= 2


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ("S in 0..3, gantt([task(S,1,_,1,cut)], F)", "the start of task cut is not fixed; label"),
        ("gantt([task(0,1,_,1,cut)], F, [present([_])])", "the presence of task cut"),
        ("gantt([task(0,-1,_,1,cut)], F)", "expected duration, found -1"),
        ("gantt([task(0,1,2,1,cut)], F)", "ends at 1"),
        ("gantt([task(0,1)], F)", "write task"),
        ("gantt([], F, [jobs([a])])", "it needs 0 items"),
        ("gantt([], F, [titel(a)])", "the options are title"),
    ],
)
def test_a_bad_call_says_why_and_writes_nothing(file, goal, message):
    with pytest.raises(PrologError, match=message):
        Prolog().once(goal, F=file)
    assert not file.exists()


def test_a_sandbox_refuses_it(file):
    with pytest.raises(PrologError, match="no permission"):
        Prolog(sandbox=True).once("gantt([task(0,1,1,1,a)], F)", F=file)
    assert not file.exists()


def test_a_notebook_shows_it(file, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(file.parent))
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    shell = InteractiveShell()
    monkeypatch.setattr(InteractiveShell, "_instance", shell)
    with capture_output() as captured:
        drawn(file, "[task(0,1,1,1,a)]")
    assert [output.data["image/svg+xml"] for output in captured.outputs] == [
        file.read_text("utf-8")
    ]
