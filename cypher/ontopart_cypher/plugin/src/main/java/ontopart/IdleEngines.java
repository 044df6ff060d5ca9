package ontopart;

import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;

/** Engines that have finished a job and wait for the next, since starting one takes a second. */
final class IdleEngines {
  private static final long SECONDS = Long.getLong("ontopart.idleSeconds", 120);

  // Compared by identity, so that a timer ends only the wait that it was set for.
  private static final class Waiting {
    final EngineProcess engine;

    Waiting(EngineProcess engine) {
      this.engine = engine;
    }
  }

  private static final Deque<Waiting> WAITING = new ConcurrentLinkedDeque<>();

  private IdleEngines() {}

  /** Takes the engine that was used last, or returns null if none waits. */
  static EngineProcess take() {
    Waiting waiting = WAITING.pollFirst();
    return waiting == null ? null : waiting.engine;
  }

  static void add(EngineProcess engine) {
    Waiting waiting = new Waiting(engine);
    WAITING.addFirst(waiting);
    CompletableFuture.delayedExecutor(SECONDS, TimeUnit.SECONDS)
        .execute(
            () -> {
              if (WAITING.remove(waiting)) {
                engine.close();
              }
            });
  }
}
