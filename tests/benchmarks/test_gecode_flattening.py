"""The benchmark gives Gecode its global constraints whole, or refuses the model."""

import runpy
import shutil
from pathlib import Path

import pytest

GECODE = runpy.run_path(str(Path(__file__).with_name("gecode.py")))
MODELS = Path(__file__).with_name("models")


def test_a_decomposed_global_is_refused():
    with pytest.raises(SystemExit, match="decomposed table"):
        GECODE["check_globals"](MODELS / "table.mzn", "constraint array_int_element(i,t,x);")


def test_a_global_with_no_known_native_form_is_refused(tmp_path):
    model = tmp_path / "model.mzn"
    model.write_text('include "inverse.mzn";')
    with pytest.raises(SystemExit, match="inverse to NATIVE"):
        GECODE["check_globals"](model, "")


@pytest.mark.skipif(
    not shutil.which("fzn-gecode") or not shutil.which("minizinc"), reason="no peer"
)
@pytest.mark.parametrize(
    ("name", "whole"), [("sudoku", {"all_different_int": 27}), ("table", {"gecode_table_int": 16})]
)
def test_globals_stay_whole_and_nothing_is_printed(name, whole):
    flat = GECODE["flatten"](MODELS / f"{name}.mzn")
    assert GECODE["constraints"](flat) == whole
    assert "output_" not in flat
