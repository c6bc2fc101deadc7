package io.jobgate.topology;

import io.jobgate.cluster.PlanTopics;
import java.time.Duration;

/** One plan's topics as the processors need them, with the names built once. */
record Route(
    String plan,
    String raw,
    String reference,
    String validated,
    String deadLetters,
    String state,
    int largestLetter,
    Duration cancellationsKept) {
  /** A broker deletes whole segments, which by default span a week. */
  private static final Duration LETTERS_LINGER = Duration.ofDays(7);

  static Route of(PlanTopics topics, int largestLetter, Duration lettersKept) {
    return new Route(
        topics.plan(),
        topics.raw(),
        topics.reference(),
        topics.validated(),
        topics.deadLetters(),
        topics.state(),
        largestLetter,
        lettersKept.plus(LETTERS_LINGER));
  }

  /** For a plan whose topics were checked by an earlier run. */
  static Route ofRetired(String plan) {
    return of(new PlanTopics(plan), TopicSpec.SMALLEST_OUTPUT_LIMIT, TopicSpec.LETTERS_KEPT);
  }
}
