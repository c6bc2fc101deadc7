package io.jobgate.kafka;

import static java.util.Objects.requireNonNullElse;

import io.jobgate.finding.Failure;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import javax.security.auth.login.LoginException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.InvalidProducerEpochException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TransactionalIdAuthorizationException;
import org.apache.kafka.streams.errors.StreamsException;
import org.jspecify.annotations.Nullable;

/** Turns a client's chain of exceptions into one line that names the cause. */
final class KafkaErrors {
  private static final String ACLS = "; docs/security.md lists the ACLs that each command needs";

  private static final String CLASSPATH =
      "; check the name, and list its jar and the jars that it needs in JOBGATE_CLASSPATH"
          + " (the launcher and the image read that, but `java -jar` does not)";

  private KafkaErrors() {}

  static Failure explain(Throwable error, Cluster cluster) {
    List<Throwable> chain = Failure.chainOf(error);
    for (Throwable cause : chain) {
      if (cause instanceof Failure failure) {
        return failure;
      }
      String line = known(cause, cluster.address());
      if (line != null) {
        return new Failure(line, error);
      }
    }
    Throwable deepest = chain.get(chain.size() - 1);
    // The innermost Kafka exception says what the client was doing, and the root cause says what
    // went wrong.
    String doing =
        chain.stream()
            .filter(cause -> cause instanceof KafkaException && !cause.equals(deepest))
            .reduce((outer, inner) -> inner)
            .map(cause -> cause.getMessage() + ": ")
            .orElse("");
    return new Failure(
        "Kafka at "
            + cluster.address()
            + ": "
            + doing
            + deepest.getClass().getSimpleName()
            + ": "
            + deepest.getMessage(),
        error);
  }

  private static @Nullable String known(Throwable cause, String address) {
    String message = String.valueOf(cause.getMessage());
    if (cause instanceof ClassNotFoundException) {
      return "cannot find class " + message + CLASSPATH;
    }
    if (reportsMissingClass(cause, message)) {
      return "--kafka-config: " + message.replaceFirst("\\.$", "") + CLASSPATH;
    }
    if (cause instanceof TimeoutException) {
      return "no answer from Kafka at "
          + address
          + "; check that it runs there, or set --bootstrap-server (a secured cluster also needs --kafka-config)";
    }
    if (cause instanceof SslAuthenticationException) {
      return "the TLS handshake with Kafka at "
          + address
          + " failed"
          + (cause.getCause() == null ? "" : " (" + cause.getCause().getMessage() + ")")
          + "; check the ssl settings in --kafka-config";
    }
    if (cause instanceof AuthenticationException) {
      return "Kafka at "
          + address
          + " refused the login ("
          + message
          + "); check sasl.mechanism, and the user and password in sasl.jaas.config";
    }
    if (cause instanceof AuthorizationException) {
      return "Kafka at " + address + " denies access to " + denied(cause) + ACLS;
    }
    if (cause instanceof IllegalArgumentException
        && Stream.of(cause.getStackTrace())
            .anyMatch(frame -> frame.getClassName().contains(".Jaas"))) {
      // The parser's own message quotes the text, which holds the password.
      return "sasl.jaas.config in --kafka-config is missing or malformed; its form is: MODULE required username=\"...\" password=\"...\";";
    }
    if (cause instanceof ProducerFencedException
        || cause instanceof InvalidProducerEpochException) {
      return "the transaction timed out, or another process took it over";
    }
    if (cause instanceof StreamsException && cause.getCause() instanceof RecordTooLargeException) {
      return message.lines().findFirst().orElse("").replaceFirst(" for task .*", "")
          + ": it is larger than the topic's max.message.bytes; raise that and restart";
    }
    if (cause instanceof ConfigException) {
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

  /**
   * Kafka and JAAS drop the ClassNotFoundException, so a missing class is recognised by their
   * messages.
   */
  private static boolean reportsMissingClass(Throwable cause, String message) {
    return (cause instanceof ConfigException || cause instanceof LoginException)
        && Stream.of("could not be found", "Could not load config provider", "No LoginModule found")
            .anyMatch(message::contains);
  }

  private static String denied(Throwable cause) {
    if (cause instanceof TopicAuthorizationException topics) {
      return topics.unauthorizedTopics().isEmpty()
          ? "a topic of the plan or of the application id"
          : "topic " + String.join(", ", new TreeSet<>(topics.unauthorizedTopics()));
    }
    if (cause instanceof GroupAuthorizationException group) {
      return "the consumer group " + requireNonNullElse(group.groupId(), "of the application id");
    }
    return cause instanceof TransactionalIdAuthorizationException
        ? "the transactional id"
        : "the cluster";
  }
}
