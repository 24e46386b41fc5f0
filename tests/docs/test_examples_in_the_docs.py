"""The examples in the README and docs/ do what they show.

A `prolog` block is a program, unless it starts with `?-`: then it holds queries and their answers,
on the programs above it. A `python` block is a doctest, or else a script. Each page is one session.
"""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
QUERY = re.compile(r"^\?- (.*?\.)\n(.*?)(?=^\?- |\Z)", re.M | re.S)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    return [pytest.param(page, id=page.name) for page in PAGES if blocks(page, language)]


@pytest.mark.parametrize("page", pages_with("prolog"))
def test_queries_give_the_answers_shown(page, tmp_path):
    program = tmp_path / "page.pl"
    program.write_text("".join(b for b in blocks(page, "prolog") if b[:2] != "?-"), "utf-8")
    pairs = [pair for b in blocks(page, "prolog") if b[:2] == "?-" for pair in QUERY.findall(b)]
    done = subprocess.run(
        [sys.executable, "-P", "-m", "clp", str(program)],
        input="".join(f"{query}\nwriteln(@@@).\n" for query, _ in pairs),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        cwd=ROOT,
    )
    *printed, rest = done.stdout.split("@@@\ntrue.\n")
    assert rest == ""
    for (query, shown), answer in zip(pairs, printed, strict=True):
        assert answer.split() == shown.split(), query


@pytest.mark.parametrize("page", pages_with("python"))
def test_python_examples_run_as_shown(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {"__name__": "page"}
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    for block in blocks(page, "python"):
        if block.startswith(">>>"):
            test = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert runner.run(test, clear_globs=False).failed == 0
            names = test.globs
        else:
            exec(block, names)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text("utf-8"), flags=re.S)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
