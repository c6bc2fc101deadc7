package io.jobgate.cluster;

import io.jobgate.Failure;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Turns a client's chain of exceptions into one line that names the cause. */
final class KafkaErrors {
  private KafkaErrors() {}

  static Failure explain(Throwable error, Cluster cluster) {
    Throwable deepest = error;
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      if (cause instanceof Failure failure) {
        return failure;
      }
      String line = known(cause, cluster.address());
      if (line != null) {
        return new Failure(line, error);
      }
      deepest = cause;
    }
    return new Failure(
        "Kafka at "
            + cluster.address()
            + ": "
            + deepest.getClass().getSimpleName()
            + ": "
            + deepest.getMessage(),
        error);
  }

  private static @Nullable String known(Throwable cause, String address) {
    if (cause instanceof TimeoutException) {
      return "no answer from Kafka at "
          + address
          + "; check that it runs there, or set --bootstrap-server (a secured cluster also needs --kafka-config)";
    }
    if (cause instanceof ConfigException) {
      String message = String.valueOf(cause.getMessage());
      return message.contains("bootstrap")
          ? "cannot use "
              + address
              + " as Kafka's address ("
              + message
              + "); set --bootstrap-server HOST:PORT"
          : "--kafka-config: " + message;
    }
    return null;
  }
}
