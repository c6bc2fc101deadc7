package io.jobgate.cli;

import static io.jobgate.rules.Words.plural;
import static io.jobgate.rules.Words.quote;

import io.jobgate.Failure;
import io.jobgate.cluster.Publisher;
import io.jobgate.json.Json;
import io.jobgate.rules.IdRules;
import io.jobgate.topology.TopicSpec;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "cancel",
    description = "Cancel jobs, by publishing a null value under each id.",
    footer = "  jobgate cancel order-1001 order-1002")
final class CancelCommand extends BaseCommand {
  private static final char UNDECODED = 0xfffd;

  @Parameters(arity = "1..*", paramLabel = "ID", description = "A job's id.")
  List<String> ids = new ArrayList<>();

  @Override
  int run(Terminal terminal) {
    boolean json = options.json();
    for (String id : ids) {
      if (id.indexOf(UNDECODED) >= 0) {
        throw new Failure("this locale cannot spell the id " + quote(id) + "; set LC_ALL=C.UTF-8");
      }
      if (!IdRules.isUsable(id)) {
        throw new Failure(quote(id) + " cannot be a job's id: it is blank or too long");
      }
    }
    TopicSpec topic = TopicSpec.raw(options.plan());
    try (Publisher publisher = publisher(topic, terminal)) {
      ids.forEach(id -> publisher.send(id, null));
      long sent = publisher.flush();
      terminal
          .out()
          .println(
              json
                  ? Json.line(Json.object().put("topic", topic.name()).put("sent", sent))
                  : "sent " + plural(sent, "cancellation") + " to " + topic.name());
    }
    return 0;
  }
}
