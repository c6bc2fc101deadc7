package io.jobgate.topology;

import io.jobgate.cluster.PlanTopics;
import io.jobgate.cluster.ValidatedRecords;
import java.nio.ByteBuffer;
import java.time.Duration;

/**
 * One plan's topics as the processors need them, with the names built once.
 *
 * @param frame what precedes a validated value; empty without a registry
 */
record Route(
    String plan,
    String raw,
    String reference,
    String validated,
    String deadLetters,
    String state,
    int largestLetter,
    Duration cancellationsKept,
    byte[] frame) {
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
        lettersKept.plus(LETTERS_LINGER),
        new byte[0]);
  }

  Route framedWith(int schemaId) {
    return new Route(
        plan,
        raw,
        reference,
        validated,
        deadLetters,
        state,
        largestLetter,
        cancellationsKept,
        ByteBuffer.allocate(ValidatedRecords.FRAME_BYTES).putInt(1, schemaId).array());
  }

  /** For a plan whose topics were checked by an earlier run. */
  static Route ofRetired(String plan) {
    return of(new PlanTopics(plan), TopicSpec.SMALLEST_OUTPUT_LIMIT, TopicSpec.LETTERS_KEPT);
  }
}
