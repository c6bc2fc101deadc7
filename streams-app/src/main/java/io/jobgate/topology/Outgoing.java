package io.jobgate.topology;

import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.jspecify.annotations.Nullable;

/** A record's value on its way to a topic. Naming the topic here lets all plans share one sink. */
record Outgoing(String topic, byte @Nullable [] bytes) {
  /** No topic has this name; Streams knows the ledger's. */
  static final String LEDGER = "";

  boolean isForLedger() {
    return topic.equals(LEDGER);
  }

  static Serde<Outgoing> serde() {
    return Serdes.serdeFrom(
        (topic, outgoing) -> outgoing.bytes(), (topic, bytes) -> new Outgoing(topic, bytes));
  }
}
