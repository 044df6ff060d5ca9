package ontopart;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.TerminationGuard;

/**
 * One job for the engine. The engine asks for the queries that project the graph and write the
 * answer, and they run here, in the caller's transaction and with the caller's rights.
 */
final class Engine {
  private static final String LIMIT_SETTING = "ontopart.maxEngines";
  private static final int LIMIT = Math.max(1, Integer.getInteger(LIMIT_SETTING, 2));
  private static final Semaphore SLOTS = new Semaphore(LIMIT, true);
  // The engines that run may be waiting for a lock that this very transaction holds.
  private static final long LONGEST_WAIT_MINUTES = 10;

  private Engine() {}

  static Map<String, Object> run(
      String mode,
      String ontology,
      Map<String, Object> config,
      Transaction tx,
      TerminationGuard guard) {
    Map<String, Object> job = new HashMap<>();
    job.put("version", Resources.VERSION);
    job.put("mode", mode);
    job.put("ontology", ontology);
    job.put("config", config == null ? Map.of() : config);
    try {
      takeSlot(guard);
      try (EngineProcess engine = new EngineProcess()) {
        return converse(engine, job, tx, guard);
      } finally {
        SLOTS.release();
      }
    } catch (InterruptedException error) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted while waiting for the ontopart engine.");
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  private static Map<String, Object> converse(
      EngineProcess engine, Object job, Transaction tx, TerminationGuard guard)
      throws InterruptedException, IOException {
    Map<String, Object> message = engine.exchange(job, guard);
    while (message.get("query") instanceof String query) {
      Object rows;
      try (Result result = tx.execute(query, Json.field(message, "parameters"))) {
        rows = result.stream().toList();
      }
      message = engine.exchange(rows, guard);
    }
    if (message.get("error") instanceof String error) {
      throw new IllegalArgumentException(error);
    }
    return message;
  }

  private static void takeSlot(TerminationGuard guard) throws InterruptedException {
    long start = System.nanoTime();
    while (!SLOTS.tryAcquire(EngineProcess.POLL_MILLISECONDS, TimeUnit.MILLISECONDS)) {
      guard.check();
      if (System.nanoTime() - start > TimeUnit.MINUTES.toNanos(LONGEST_WAIT_MINUTES)) {
        throw new IllegalStateException(
            "All " + LIMIT + " ontopart engines stayed busy. Try later, or raise " + LIMIT_SETTING);
      }
    }
  }
}
