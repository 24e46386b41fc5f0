import gc

import pytest

from clp.kernel.limits import Cancelled, Deadline, Expired, Limits
from clp.kernel.running import Running
from clp.kernel.stop import Stop
from clp.kernel.trail import Cell, Trail


def test_state_is_saved_once_a_choicepoint():
    trail, cell = Trail(), Cell(0)
    trail.protect()
    for value in (1, 2, 3):
        cell.set(trail, value)
    assert trail.top.height == 1
    trail.undo(0)
    assert cell.value == 0


def test_state_younger_than_the_choicepoint_is_not_saved():
    trail = Trail()
    trail.protect()
    Cell(0).set(trail, 1)
    assert trail.top.height == 0


def test_tidying_keeps_only_what_the_remaining_choicepoint_needs():
    trail, old = Trail(), Cell(0)
    boundary = trail.protect()
    for value in range(1, 50):
        young = Cell(0)
        trail.protect()
        young.set(trail, value)
        old.set(trail, value)
        trail.boundary = boundary
    trail.tidy(0)
    assert (trail.top.height, old.value) == (1, 49)
    trail.undo(0)
    assert old.value == 0


def test_the_stop_check_enforces_deadlines_and_cancellation():
    limits = Limits()
    stop = Stop(limits)
    limits.deadlines.append(Deadline(0))
    with pytest.raises(Expired):
        stop.spend(10**6)
    limits.cancel()
    with pytest.raises(Cancelled):
        stop.spend(10**6)


def test_the_collector_is_as_the_host_set_it_after_a_pause():
    gc.collect()  # stores that other tests have left
    before = gc.get_threshold()
    with Running(Limits()):
        assert gc.get_threshold() != before
    assert gc.get_threshold() == before
