package io.jobgate.cli;

import static io.jobgate.rules.Words.plural;
import static java.util.Objects.requireNonNullElse;

import io.jobgate.Failure;
import io.jobgate.cluster.Cluster;
import io.jobgate.cluster.Publisher;
import io.jobgate.json.Json;
import io.jobgate.topology.TopicSetup;
import io.jobgate.topology.TopicSpec;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What all commands share. */
@Command(
    sortOptions = false,
    abbreviateSynopsis = true,
    descriptionHeading = "%n",
    parameterListHeading = "%n",
    optionListHeading = "%nOptions (also from the environment, as in JOBGATE_BOOTSTRAP_SERVER):%n",
    footerHeading = "%nExamples:%n")
abstract class BaseCommand implements Callable<Integer> {
  /** The command that all others are beneath. */
  interface Root {
    Terminal terminal();
  }

  @Mixin CommonOptions options;
  @Spec CommandSpec spec;

  /** Does the work, and returns the exit status. */
  abstract int run(Terminal terminal);

  @Override
  public final Integer call() {
    Secrets secrets = Secrets.in(options.properties());
    Logs.configure(
        requireNonNullElse(options.logLevel, defaultLogLevel()), options.logFormat, secrets);
    try {
      return run(((Root) spec.root().userObject()).terminal());
    } catch (KafkaException | Failure e) {
      throw new Failure(secrets.hide(String.valueOf(cluster().explain(e).getMessage())), e);
    }
  }

  Logs.Verbosity defaultLogLevel() {
    return Logs.Verbosity.WARN;
  }

  Cluster cluster() {
    return options.cluster();
  }

  /** Publishes what {@code records} sends, and says how many the broker took. */
  int publish(TopicSpec topic, String noun, Terminal terminal, Consumer<Publisher> records) {
    boolean json = options.json();
    try (Publisher publisher = publisher(topic, terminal)) {
      records.accept(publisher);
      long sent = publisher.flush();
      terminal
          .out()
          .println(
              json
                  ? Json.line(Json.object().put("topic", topic.name()).put("sent", sent))
                  : "sent " + plural(sent, noun) + " to " + topic.name());
    }
    return 0;
  }

  /** A publisher to an input topic. Creating it here spares it the broker's defaults. */
  Publisher publisher(TopicSpec topic, Terminal terminal) {
    Cluster cluster = cluster();
    try (Admin admin = cluster.connect()) {
      for (String created : new TopicSetup(cluster, admin, true).createMissing(List.of(topic))) {
        terminal
            .err()
            .println(
                "note: created topic "
                    + created
                    + "; it waits for `jobgate run --plan "
                    + options.plan().plan()
                    + "`");
      }
    }
    return new Publisher(cluster, topic.name());
  }
}
