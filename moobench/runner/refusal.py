"""A worker runs only the code that the command has."""

import socket
from typing import NamedTuple

from moobench.errors import listing
from moobench.experiment.components import Component
from moobench.experiment.provenance import Sources

_sources = Sources()  # a worker imports each module once, so what it first reads is what it runs


class OtherCode(NamedTuple):
    label: str
    packages: tuple[str, ...]
    host: str

    def message(self, on_cluster: bool) -> str:
        packages = listing(["moobench", *self.packages])
        if on_cluster:
            return (
                f"a Dask worker on {self.host} has other code for {self.label} than this command, so it is refused; "
                f"install the same {packages} on every machine, and run the command again. Finished runs are kept"
            )
        return (
            f"the code of {self.label} (in {packages}) changed on disk while the experiment ran; run the command "
            "again once it is as it should be. Finished runs are kept"
        )


def other_code(component: Component) -> OtherCode | None:
    if component.folder:
        component.entry()  # loading it may add to the search path
    with component.imports():
        if _sources.fingerprint(component.uses) == component.fingerprint:
            return None
    return OtherCode(component.label, component.uses.packages, socket.gethostname())
