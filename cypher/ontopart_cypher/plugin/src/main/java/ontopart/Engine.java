package ontopart;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.QueryExecutionException;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.logging.Log;
import org.neo4j.procedure.TerminationGuard;

/**
 * One job for the engine. The engine asks for the queries that project the graph and write the
 * answer, and they run here, in the caller's transaction and with the caller's rights.
 */
record Engine(Transaction tx, TerminationGuard guard, GraphDatabaseService database, Log log) {
  private static final String LIMIT_SETTING = "ontopart.maxEngines";
  private static final int LIMIT = Math.max(1, Integer.getInteger(LIMIT_SETTING, 2));
  private static final Semaphore SLOTS = new Semaphore(LIMIT, true);
  // The engines that run may be waiting for a lock that this very transaction holds.
  private static final long LONGEST_WAIT_MINUTES = 10;

  // A procedure cannot create the constraint that keeps two first writers from making a store
  // each. So writers also take the lock of a node id that no database reaches.
  private static final long WRITERS_LOCK = 1L << 50;

  // The allowlist changes only with a restart, so the server is asked once.
  private static volatile Boolean hasInternals;

  Map<String, Object> run(String mode, Map<String, Object> config, String... ontologies) {
    Map<String, Object> job = new HashMap<>();
    job.put("version", Resources.VERSION);
    job.put("mode", mode);
    job.put("maxMemory", EngineProcess.maxMemory());
    job.put("hasInternals", allowsInternals());
    job.put("ontologies", ontologies);
    job.put("config", config == null ? Map.of() : config);
    if (mode.endsWith("write")) {
      ((InternalTransaction) tx).kernelTransaction().locks().acquireExclusiveNodeLock(WRITERS_LOCK);
    }
    try {
      takeSlot();
      try {
        Map<String, Object> answer = converse(job);
        if (answer.get("error") instanceof String error) {
          log.info("The ontopart engine refused a call (%s): %s", mode, error);
          throw new IllegalArgumentException(error);
        }
        return answer;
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

  private Map<String, Object> converse(Object job) throws InterruptedException, IOException {
    EngineProcess engine = IdleEngines.take();
    try {
      Map<String, Object> message = engine == null ? null : engine.offer(job, guard);
      if (message == null) {
        engine = new EngineProcess(log);
        message = engine.exchange(job, guard);
      }
      while (message.get("query") instanceof String query) {
        Object rows;
        try (Result result = tx.execute(query, Json.field(message, "parameters"))) {
          rows = result.stream().toList();
        }
        message = engine.exchange(rows, guard);
      }
      IdleEngines.add(engine);
      engine = null;
      return message;
    } finally {
      // One that was left in the middle of a job is never used again.
      if (engine != null) {
        engine.close();
      }
    }
  }

  private boolean allowsInternals() {
    if (hasInternals == null) {
      try {
        // In a transaction of its own, since a failure would end the caller's.
        database.executeTransactionally(Resources.query("plugin/internals"));
        hasInternals = true;
      } catch (QueryExecutionException refused) {
        hasInternals = false;
      }
    }
    return hasInternals;
  }

  private void takeSlot() throws InterruptedException {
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
