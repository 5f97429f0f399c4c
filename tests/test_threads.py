import threading

import pytest

from flintquiver.threads import threaded_map


@pytest.mark.parametrize("workers", [1, 2, 7, 200])
def test_results_keep_the_order_of_the_items(workers):
    assert threaded_map(str, range(100), workers) == list(map(str, range(100)))
    assert threaded_map(str, [], workers) == []


@pytest.mark.parametrize("in_the_caller", [True, False])
@pytest.mark.parametrize("error", [MemoryError, KeyboardInterrupt])
def test_an_error_in_any_thread_is_raised_and_leaves_no_thread(error, in_the_caller):
    caller, threads, all_at_work = threading.current_thread(), threading.active_count(), threading.Barrier(3)

    def work(item):
        all_at_work.wait(timeout=60)
        if (threading.current_thread() is caller) == in_the_caller:
            raise error

    with pytest.raises(error):
        threaded_map(work, range(3), 3)
    assert threading.active_count() == threads
