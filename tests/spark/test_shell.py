import subprocess
import sys

import pytest

from support.ontologies import ORCHESTRA
from support.shell import assert_fails, ontopart
from support.spark import require_java


@pytest.mark.spark
def test_the_shell_starts_a_session_and_prints_what_the_local_engine_does(db):
    require_java()
    flags = ["--max-iterations", "3", "-o", "-"]
    on_spark = ontopart("run", ORCHESTRA, "--engine", "spark", *flags)
    assert on_spark.stdout == ontopart("partition", ORCHESTRA, *flags).stdout != "", on_spark.stderr


def test_without_java_the_message_says_what_to_install(tmp_path):
    result = ontopart("partition", ORCHESTRA, "--engine", "spark", JAVA_HOME=str(tmp_path))
    assert_fails(result, 1, "Java 17 or later")


def test_without_the_extra_the_message_says_what_to_install():
    hide = "import sys; sys.modules['pyspark'] = None; import ontopart.__main__"
    command = [sys.executable, "-c", hide, "partition", ORCHESTRA, "--engine", "spark"]
    assert_fails(subprocess.run(command, capture_output=True, text=True, check=False), 1, "[spark]")


def test_a_master_without_the_engine_is_a_wrong_call():
    assert_fails(
        ontopart("partition", ORCHESTRA, "--master", "local"), 2, "--master is for the spark engine"
    )


def test_an_older_pyspark_is_refused_at_once():
    older = "import pyspark; pyspark.__version__ = '4.0.1'; import ontopart.__main__"
    command = [sys.executable, "-c", older, "partition", ORCHESTRA, "--engine", "spark"]
    assert_fails(subprocess.run(command, capture_output=True, text=True, check=False), 1, "4.1 or later")  # fmt: skip
