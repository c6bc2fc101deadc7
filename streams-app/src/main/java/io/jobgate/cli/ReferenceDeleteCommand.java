package io.jobgate.cli;

import static io.jobgate.rules.Words.plural;
import static io.jobgate.rules.Words.quote;

import io.jobgate.Failure;
import io.jobgate.cluster.Publisher;
import io.jobgate.json.Json;
import io.jobgate.plan.ReferenceKey;
import io.jobgate.topology.TopicSpec;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "delete",
    description = "Delete reference entries. Jobs that need them are withdrawn and held.",
    footer = "  jobgate reference delete location/harbour vehicle/van-2")
final class ReferenceDeleteCommand extends BaseCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "KEY",
      description = "dimensions, or a kind and an id, as in location/depot.")
  List<String> keys = new ArrayList<>();

  @Override
  int run(Terminal terminal) {
    boolean json = options.json();
    for (String key : keys) {
      if (ReferenceKey.parse(key).isEmpty()) {
        throw new Failure(
            quote(key) + " names no reference entry; the keys are " + ReferenceKey.FORMS);
      }
    }
    TopicSpec topic = TopicSpec.reference(options.plan());
    try (Publisher publisher = publisher(topic, terminal)) {
      keys.forEach(key -> publisher.send(key, null));
      long sent = publisher.flush();
      terminal
          .out()
          .println(
              json
                  ? Json.line(Json.object().put("topic", topic.name()).put("sent", sent))
                  : "sent " + plural(sent, "deletion") + " to " + topic.name());
    }
    return 0;
  }
}
