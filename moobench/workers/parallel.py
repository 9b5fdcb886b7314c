"""Many calls through joblib, on this machine or on a Dask cluster. Either way a crew's processes do the work."""

import logging
import uuid
import warnings
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from typing import Any

from moobench.errors import InputError
from moobench.workers.crew import Crew

CONNECT_SECONDS = 5
WORKER_SECONDS = 600  # a queueing system may take a while to start the first one

_crews: dict[str, Crew] = {}

log = logging.getLogger("moobench")


def cores(jobs: int | None) -> int:
    if jobs in (None, -1):
        from joblib import cpu_count

        return cpu_count()
    if not isinstance(jobs, int) or not 1 <= jobs <= 1024:
        raise InputError(f"jobs should be from 1 to 1024, or -1 for all cores; found {jobs!r}")
    return jobs


def _call(crew: str, remote: bool, tag: Any, target: str, arguments: tuple[Any, ...], timeout: float | None) -> Any:
    if remote:
        _crews.setdefault(crew, Crew()).reap_when_idle()
    return tag, _crews[crew].call(target, arguments, timeout)


def _dismiss(crew: str) -> None:
    _crews.setdefault(crew, Crew()).dismiss()


@contextmanager
def _cluster(address: str, crew: str) -> Iterator[None]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask; pip install 'moobench[dask]'") from None
    from joblib import parallel_config

    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {address} ({error}); start one with `dask scheduler`, "
            "and give its address, such as tcp://host:8786"
        ) from None
    try:
        if not client.nthreads():
            log.warning("the scheduler at %s has no workers yet; waiting up to %d s for one", address, WORKER_SECONDS)
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
        with parallel_config(backend="dask"):
            yield
    except Exception as error:
        if isinstance(error, InputError) or getattr(error, "filename", None):
            raise
        raise InputError(
            f"the cluster at {address} failed ({type(error).__name__}: {error}); check that its scheduler is up and "
            "its workers have this moobench. Finished runs are kept: run the command again to go on"
        ) from None
    finally:
        if client.status == "running":
            with suppress(Exception):
                client.run(_dismiss, crew, callback_timeout=CONNECT_SECONDS)
        with suppress(Exception):
            client.close(timeout=CONNECT_SECONDS)


@contextmanager
def in_workers(
    target: str,
    calls: Iterable[tuple[Any, tuple[Any, ...]]],
    jobs: int | None,
    timeout: float | None = None,
    scheduler: str | None = None,
) -> Iterator[Iterator[tuple[Any, Any]]]:
    """Call `module:function` on each (tag, arguments), and give each (tag, result or Failure) as it finishes."""
    from joblib import Parallel, delayed

    crew, remote = uuid.uuid4().hex, scheduler is not None
    with ExitStack() as stack:
        stack.enter_context(warnings.catch_warnings())
        warnings.filterwarnings("ignore", module="joblib")  # about the calls that an early exit drops
        if scheduler is not None:
            stack.enter_context(_cluster(scheduler, crew))
        _crews[crew] = Crew()
        stack.callback(_dismiss, crew)
        parallel = Parallel(
            n_jobs=-1 if remote else cores(jobs),
            backend=None if remote else "threading",
            return_as="generator_unordered",
            batch_size=1,
            pre_dispatch=1024 if remote else "2*n_jobs",  # a cluster may grow
        )
        results = parallel(delayed(_call)(crew, remote, tag, target, arguments, timeout) for tag, arguments in calls)
        stack.enter_context(closing(results))
        stack.callback(_dismiss, crew)  # first, so that closing waits for no run
        yield results
