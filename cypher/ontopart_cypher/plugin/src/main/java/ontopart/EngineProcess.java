package ontopart;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neo4j.logging.Log;
import org.neo4j.procedure.TerminationGuard;

/** The Python engine as a child process that trades one line of JSON for another. */
final class EngineProcess implements AutoCloseable {
  static final String SETTING = "ontopart.python";
  static final long POLL_MILLISECONDS = 50;

  private static final String CAP_SETTING = "ontopart.maxMemory";
  // The status with which memory_cap.py ends the engine.
  private static final int OVER_THE_CAP = 75;

  private final Log log;
  private final String python;
  private final Process process;
  private final BufferedReader replies;
  private final FutureTask<String> lastComplaint;

  EngineProcess(Log log) {
    this.log = log;
    // Only the administrator sets this. Nothing from a query reaches the command line.
    python = System.getProperty(SETTING, "");
    if (python.isBlank()) {
      throw new IllegalStateException("No ontopart engine is configured. " + advice());
    }
    try {
      process = new ProcessBuilder(python, "-P", "-m", "ontopart.engine").start();
    } catch (IOException error) {
      throw logged("The ontopart engine cannot be started with " + python + ". " + advice());
    }
    replies = process.inputReader(StandardCharsets.UTF_8);
    lastComplaint = inBackground(this::lastLineOfErrors);
    log.info("The ontopart engine has started as process %d, with %s.", process.pid(), python);
    process
        .onExit()
        .thenRun(
            () ->
                log.info(
                    "The ontopart engine, process %d, has ended with status %d.",
                    process.pid(), process.exitValue()));
  }

  /** Returns the most bytes that an engine may hold, or null for the engine's own default. */
  static Long maxMemory() {
    String given = System.getProperty(CAP_SETTING);
    if (given == null) {
      return null;
    }
    Matcher size = Pattern.compile("(?i)([1-9]\\d{0,6})([mg])").matcher(given.strip());
    if (!size.matches()) {
      throw new IllegalStateException(
          CAP_SETTING + " must be a size such as 800m or 4g, not " + given);
    }
    return Long.parseLong(size.group(1)) << (size.group(2).equalsIgnoreCase("g") ? 30 : 20);
  }

  /** Waits on another thread, so that this one can notice the end of the transaction. */
  Map<String, Object> exchange(Object message, TerminationGuard guard)
      throws InterruptedException, IOException {
    byte[] line = Json.write(message);
    FutureTask<Map<String, Object>> reply = inBackground(() -> sendAndReceive(line));
    while (true) {
      guard.check();
      try {
        return reply.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException stillWorking) {
        continue;
      } catch (ExecutionException error) {
        throw failure();
      }
    }
  }

  /** Does as `exchange` does, but returns null if the engine has died while it was idle. */
  Map<String, Object> offer(Object job, TerminationGuard guard)
      throws InterruptedException, IOException {
    try {
      return exchange(job, guard);
    } catch (IllegalStateException dead) {
      close();
      return null;
    }
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
  }

  private Map<String, Object> sendAndReceive(byte[] line) throws IOException {
    OutputStream requests = process.getOutputStream();
    requests.write(line);
    requests.write('\n');
    requests.flush();
    String reply = replies.readLine();
    if (reply == null) {
      throw new IOException("The engine closed its output.");
    }
    return Json.read(reply);
  }

  private String lastLineOfErrors() {
    return process
        .errorReader(StandardCharsets.UTF_8)
        .lines()
        .filter(line -> !line.isBlank())
        .reduce("", (earlier, later) -> later);
  }

  private IllegalStateException failure() throws InterruptedException {
    String engine = "The ontopart engine (" + python + ") ";
    if (!process.waitFor(2, TimeUnit.SECONDS)) {
      return logged(engine + "gave an answer that makes no sense. " + advice());
    }
    String complaint;
    try {
      complaint = lastComplaint.get(2, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException error) {
      complaint = "";
    }
    if (process.exitValue() == OVER_THE_CAP) {
      return logged(
          engine
              + "was ended, since "
              + complaint
              + ". Raise "
              + CAP_SETTING
              + ", or run the job from a client.");
    }
    String cause =
        complaint.isEmpty()
            ? ". If the system killed it for memory, compare ontopart.partition.estimate with what"
                + " is free, and lower `keep`."
            : ": " + complaint + ". " + advice();
    return logged(engine + "ended with status " + process.exitValue() + cause);
  }

  private IllegalStateException logged(String problem) {
    log.error("%s", problem);
    return new IllegalStateException(problem);
  }

  private static String advice() {
    return "Install ontopart "
        + Resources.VERSION
        + " on the server, put server.jvm.additional=-D"
        + SETTING
        + "=<its Python> in neo4j.conf, and restart. On the managed server, run `ontopart db stop`"
        + " and `ontopart db start`.";
  }

  private static <T> FutureTask<T> inBackground(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    Thread thread = new Thread(task, "ontopart-engine");
    thread.setDaemon(true);
    thread.start();
    return task;
  }
}
