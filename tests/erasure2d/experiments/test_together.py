"""Work above the codec gives way too."""

import itertools
import threading
import time

import pytest

import codec
from channel import RandomLoss
from erasure2d import Receiver, transmit
from erasure2d.experiments.budget import Broadcast
from erasure2d.experiments.sweeps import Sweep
from erasure2d.experiments.together import run_together
from tests.codec.kernels.test_steps import Ended, between_steps, ending_after
from tests.erasure2d.scenes import ASTRONAUT


def test_results_keep_their_order_and_only_the_caller_runs_the_hook():
    def job(number):
        codec.give_way()
        return number

    threads = set()
    with between_steps(lambda: threads.add(threading.current_thread())):
        assert run_together([lambda: job(1), lambda: job(2), lambda: job(3)], 2) == [1, 2, 3]
    assert threads == {threading.current_thread()}


def test_an_error_of_a_job_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        run_together([lambda: 1 / 0], 2)


def test_endless_jobs_end_with_their_caller():
    def endless():
        while True:
            codec.give_way()

    before = set(threading.enumerate())
    with ending_after(1), pytest.raises(Ended):
        run_together([endless] * 3, 2)
    assert set(threading.enumerate()) <= before


def test_jobs_stand_still_while_their_caller_waits():
    steps = []
    made_meanwhile = []

    def endless():
        while True:
            codec.give_way()
            steps.append(None)

    def wait_and_end():
        if before := len(steps):
            time.sleep(0.05)
            made_meanwhile.append(len(steps) - before)
            raise Ended

    with between_steps(wait_and_end), pytest.raises(Ended):
        run_together([endless], 1)
    assert made_meanwhile[0] <= 1  # the step that it had begun


def test_an_ended_trial_does_not_count():
    sweep = Sweep(codec.default_code(), "burst", 1, interleave=True, seed=0, schemes=("none",))
    with ending_after(0), pytest.raises(Ended):
        next(sweep.run())
    assert sweep.trials_done == 0
    assert list(sweep.run()) == [1]


def test_an_ended_receiver_can_be_asked_again():
    receiver = Receiver()
    packets = Broadcast(ASTRONAUT[:128, :128], 8192, 256, 0.3, "equal").packets
    for index, packet in enumerate(packets):
        if index % 7:
            receiver.feed(packet.tobytes())
    with ending_after(0), pytest.raises(Ended):
        assert receiver.complete
    assert receiver.complete


def test_waiting_is_no_time_of_decoding(monkeypatch):
    picture = ASTRONAUT[:64, :64]
    transmit(picture, RandomLoss(0.2))  # so that nothing is compiled below
    hours = [0]
    ticks = itertools.count()
    monkeypatch.setattr(time, "perf_counter", lambda: 3600 * len(hours) + next(ticks) / 1000)
    with between_steps(lambda: hours.append(0)):
        result = transmit(picture, RandomLoss(0.2))
    assert len(hours) > 2
    assert 0 < result.decode_seconds < 3600
