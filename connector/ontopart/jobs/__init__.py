"""Each job once. The shell, the Python interface and the engine all call these."""
