package io.jobgate.topology;

import io.jobgate.cluster.PlanTopics;
import io.jobgate.deadletter.LetterWriter;

/** One plan's topics as the processors need them, with the names built once. */
record Route(String plan, String raw, String validated, String deadLetters, LetterWriter letters) {
  static Route of(PlanTopics topics, int largestLetter) {
    return new Route(
        topics.plan(),
        topics.raw(),
        topics.validated(),
        topics.deadLetters(),
        new LetterWriter(largestLetter));
  }
}
