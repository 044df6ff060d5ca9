"""The process that the plugin starts for each procedure that is more than a query.

Each message is a line of JSON. The plugin sends the job. The engine answers with {query,
parameters} as often as it needs rows, which the plugin sends back, and then with the result or
{error}. So the procedures run the same code as the shell, inside the caller's transaction.
It then waits for the next job, until the plugin ends it or the server's end closes the pipe.
"""

import gc
import os
import sys
import warnings
from typing import Any

from flowcluster import OptionError
from ontopart._util.columns import release_memory
from ontopart._util.memory_cap import memory_cap
from ontopart._util.startup import do_without_pandas
from ontopart.errors import OntopartError
from ontopart.procedures import analyses, ontologies
from ontopart.procedures.configs import camel_case
from ontopart.procedures.pipe import Pipe
from ontopart.versions import VERSION

# By the first word of a job's mode. Any other is a way to partition.
_PROCEDURES = {
    "adopt": ontologies.adopt,
    "match": ontologies.match,
    "review": ontologies.review,
    "rollup": analyses.rollup,
    "similar": analyses.similar,
    "themes": analyses.themes,
}


def answer(job: dict[str, Any], tx: Pipe) -> dict[str, Any]:
    """Run one job, and return its result or its error."""
    if job["version"] != VERSION:
        return {
            "error": f"the plugin is version {job['version']} and its engine is {VERSION}. Put the "
            "jar from `ontopart plugin build` in plugins/, and restart. On the managed server, "
            "run `ontopart db stop` and `ontopart db start`."
        }
    try:
        with warnings.catch_warnings(record=True) as caught:
            tx.has_plugin = job.get("hasInternals", True)
            run = _PROCEDURES.get(job["mode"].split(".")[0], ontologies.partition)
            result = run(job["mode"], job["ontologies"], job["config"], tx)
    except OptionError as error:
        return {"error": error.worded(camel_case)}
    except OntopartError as error:
        return {"error": str(error)}
    except MemoryError:
        return {"error": "the engine ran out of memory. See ontopart.partition.estimate."}
    options = {camel_case(name): value for name, value in result.pop("options", {}).items()}
    return result | {
        "configuration": options,
        "warnings": [str(warning.message) for warning in caught],
    }


def main() -> None:
    """Answer jobs from standard input until it closes."""
    gc.disable()
    do_without_pandas()
    # Whatever a library prints must not be taken for a message.
    pipe = Pipe(sys.stdin.buffer, os.fdopen(os.dup(sys.stdout.fileno()), "wb"))
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    while True:
        job = pipe.receive()
        with memory_cap(job.get("maxMemory")):
            result = answer(job, pipe)
        try:
            pipe.send(result)
        except ValueError:
            pipe.send({"error": "the weights are too large to be added up. Scale them down."})
        # Nothing of one caller's may stay for the next.
        gc.collect()
        release_memory()


if __name__ == "__main__":
    main()
