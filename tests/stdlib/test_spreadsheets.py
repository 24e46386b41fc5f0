"""library(csv) on tables as spreadsheets save them."""

import pytest
from prolog_checks import answers, holds, raises

from clp import Prolog, PrologError

HEADER = "header([name:atom, max_shifts:nonneg])"
TABLE = "name,max_shifts\nZoë €,5\nBo,3\n"


@pytest.fixture
def read(tmp_path):
    prolog = Prolog()

    def rows(text, options=HEADER, encoding="utf-8"):
        path = tmp_path / "staff.csv"
        path.write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        goal = (
            f"csv_read_file(F, _Rows, [{options}]), findall(L, (member(R, _Rows), R=..[_|L]), Ls)"
        )
        return prolog.once(goal, F=path)["Ls"]

    return rows


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_any_encoding_is_read_and_a_guess_is_reported(read, encoding, capsys):
    assert read(TABLE, encoding=encoding) == [["Zoë €", 5], ["Bo", 3]]
    warning = capsys.readouterr().err
    assert "staff.csv:2: the file is not UTF-8" in warning if encoding == "cp1252" else not warning
    read(TABLE, HEADER + ", encoding(text)", encoding)
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    "text",
    [
        "name;max_shifts\r\nAl;5,0\r\nBo;3",
        "name\tmax_shifts\rAl\t5.0\rBo\t3\r",
        "sep=:\nname:max_shifts\nAl:5\nBo:3\n",
        '"Staff" list, May; draft\n\n,,\nMax Shifts,notes,NAME\n5,"a\nb",Al\n,,\n\n3,,Bo,,\n',
        ' name , "max-shifts" \n "Al" , 5\u00a0\nname,max_shifts\nBo ,+3\n',
    ],
)
def test_the_columns_are_found_in_any_layout(read, text):
    assert repr(read(text)) == "[['Al', 5], ['Bo', 3]]"


@pytest.mark.parametrize(
    ("cell", "column", "options", "value"),
    [
        ("5.0", "x", "", 5),
        ("-2.50", "x", "", -2.5),
        ("1,2", "x", "", "1,2"),
        ("0x1A", "x", "", "0x1A"),
        ("", "x", "", ""),
        ("5.0", "x", ", convert(false)", "5.0"),
        (" Ab ", "x", ", strip(false), case(up)", " AB "),
        ("007", "x:atom", "", "007"),
        ("1.2E+3", "x:integer", "", 1200),
        ("1.234,5", "x:number", "", 1234.5),
        ("1 234", "x:number", "", 1234),
        ("0,125", "x:number", "", 0.125),
        ("1.000", "x:integer", ", decimal(comma)", 1000),
        ("1.000", "x:integer", ", decimal(point)", 1),
        ("NIGHT", "x:oneof([day, night])", "", "night"),
        ("1, 2 3", "x:list(integer)", "", [1, 2, 3]),
        ("", "x:list(atom)", "", []),
        ("", "x:default(integer, 7)", "", 7),
    ],
)
def test_a_cell_is_read_by_its_type(read, cell, column, options, value):
    assert repr(read(f"k;x\n1;{cell}\n", f"header([{column}]){options}")) == repr([[value]])


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("Staff\nname,shifts\nAl,5\n", "2:1", "the header lacks the column max_shifts"),
        ("", "1:1", "the header lacks the columns name, max_shifts"),
        ("name,max_shifts,Name\n", "1:17", "two columns are called name"),
        ('name,max_shifts\n"A\nl",5\nBo,five\n', "4:4", "max_shifts needs a whole number"),
        ("sep=;\nname;max_shifts\nAl;2,5\n", "3:4", 'found "2,5"'),
        ("name,max_shifts\nAl\n", "2:1", "max_shifts is empty"),
        ("name,max_shifts\nAl,2,5\n", "2:6", "beyond the last column"),
        (
            "name;max_shifts\nAl;1.000\n",
            "2:4",
            "1 with decimal(point) and 1000 with decimal(comma)",
        ),
        ('name,max_shifts\nAl,"1,000"\n', "2:4", "1000 with decimal(point)"),
        ('name,max_shifts\n"Al,5\n', "2:1", "not closed"),
        (b"\xef\xbb\xbfname,max_shifts\nZo\xeb,5\n", "2:3", "damaged"),
        (b"PK\x03\x04\x14", "1:1", "workbook"),
    ],
)
def test_a_fault_is_named_with_its_place(read, text, place, cause):
    with pytest.raises(PrologError) as caught:
        read(text)
    assert f"staff.csv:{place}: " in str(caught.value) and cause in str(caught.value)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("a;b\n1,5;2\n", [["a", "b"], ["1,5", 2]]),
        ('a,"b;c"\n1,2\n', [["a", "b;c"], [1, 2]]),
        ("sep=;\n1,5;2,5\n", [["1,5", "2,5"]]),
        ("a\nb\n", [["a"], ["b"]]),
    ],
)
def test_the_separator_is_found_without_a_header(read, text, rows):
    assert read(text, "separator(auto)") == rows


def test_a_row_of_totals_is_pointed_out(read, capsys):
    assert read(TABLE + "Total,8\n")[-1] == ["Total", 8]
    assert "staff.csv: the last row says Total" in capsys.readouterr().err


def test_an_ambiguous_separator_is_not_guessed(read):
    with pytest.raises(PrologError, match="the separator could be any of"):
        read("1,5;2,5\n", "separator(auto)")


def test_without_the_new_options_nothing_is_tidied(read):
    assert repr(read("sep=;\n a;b\n5.0\n", "header(true)")) == "[['sep=;'], [' a;b'], [5.0]]"


def test_a_header_is_written_and_read_by_the_grammar():
    options = "[header([a:integer, b]), functor(r)]"
    goal = f"phrase(csv([r(1, x)], {options}), Codes), phrase(csv(Rows, {options}), Codes)"
    assert answers(goal, "Rows") == ["[r(1,x)]"]
    holds(f"phrase(csv([r(1, x)], {options}), `a,b\\r\\n1,x\\r\\n`)")


def test_options_that_cannot_apply_are_errors():
    raises("csv_options(_, [separator(auto)])", "domain_error(csv_option, _)")
    raises("csv_options(_, [header([a])])", "domain_error(csv_option, _)")
    raises("phrase(csv(_, [header([a:int])]), `a`)", "domain_error(csv_column_type, int)")
