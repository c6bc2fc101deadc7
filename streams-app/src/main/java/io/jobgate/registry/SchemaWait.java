package io.jobgate.registry;

import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A partition that is kept back at a record until the registry has answered for its schema. */
public final class SchemaWait {
  private static final Logger LOG = LoggerFactory.getLogger(SchemaWait.class);

  private final SchemaKey schema;
  private final TopicPartition partition;
  private final long offset;
  private volatile @Nullable String reason;

  SchemaWait(SchemaKey schema, TopicPartition partition, long offset) {
    this.schema = schema;
    this.partition = partition;
    this.offset = offset;
  }

  SchemaKey schema() {
    return schema;
  }

  /** Logs each reason once, however often the schema is asked for. */
  void prolong(Outage outage) {
    if (!outage.reason().equals(reason)) {
      reason = outage.reason();
      LOG.warn("{}", this);
    }
  }

  @Override
  public String toString() {
    String known = reason;
    return partition.topic()
        + " partition "
        + partition.partition()
        + " waits at offset "
        + offset
        + " for schema "
        + schema.id().value()
        + (known == null ? "" : ": " + known);
  }
}
