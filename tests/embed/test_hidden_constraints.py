from clp import Prolog


def test_constraints_on_hidden_variables_are_residuals():
    answer = Prolog().once("[_A,_B,_C] ins 1..2, all_different([_A,_B,_C])")
    assert dict(answer) == {}
    assert [goal.name for goal in answer.residuals] == ["in", "in", "in", "all_different"]


def test_they_are_there_beside_numbers_and_gone_once_labeled():
    query = Prolog().query("X = 1, length(_L, 2), _L ins 1..2, (true ; once(label(_L)))")
    assert [(answer["X"], len(answer.residuals)) for answer in query] == [(1, 2), (1, 0)]
