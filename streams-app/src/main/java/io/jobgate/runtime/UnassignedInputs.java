package io.jobgate.runtime;

import static io.jobgate.finding.MessageText.shorten;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Notices input partitions that no member of the group reads. */
final class UnassignedInputs {
  private static final Logger LOG = LoggerFactory.getLogger(UnassignedInputs.class);

  /** Long enough for the group to notice a partition that was just added. */
  static final int CHECKS_TOLERATED = 20;

  private int checks;
  private volatile @Nullable String description;

  /** An empty assignment is a rebalance, which tells nothing. */
  void update(Set<TopicPartition> assigned, List<TopicPartition> inputs) {
    if (assigned.isEmpty()) {
      return;
    }
    List<String> unread =
        inputs.stream()
            .filter(input -> !assigned.contains(input))
            .map(TopicPartition::toString)
            .sorted()
            .toList();
    checks = unread.isEmpty() ? 0 : checks + 1;
    description =
        checks <= CHECKS_TOLERATED
            ? null
            : "no instance reads "
                + shorten(String.join(", ", unread), 300)
                + "; stop all instances, and start them again";
    if (checks == CHECKS_TOLERATED + 1) {
      LOG.warn("Inputs are waiting: {}", description);
    }
  }

  Optional<String> describe() {
    return Optional.ofNullable(description);
  }
}
