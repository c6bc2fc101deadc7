package io.jobgate.testing;

import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** Waiting on a condition, for long enough that a slow machine is no failure. */
public final class Waiting {
  public static final Duration LONGEST = Duration.ofMinutes(2);

  private Waiting() {}

  public static ConditionFactory await() {
    return Awaitility.await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(100))
        .atMost(LONGEST);
  }
}
