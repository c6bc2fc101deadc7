package io.jobgate.cli;

import static io.jobgate.finding.MessageText.plural;

import io.jobgate.cli.common.BaseCommand;
import io.jobgate.cli.input.InputFiles;
import io.jobgate.cli.input.JobSender;
import io.jobgate.cli.output.ExitStatus;
import io.jobgate.cli.output.Terminal;
import io.jobgate.codec.Json;
import io.jobgate.finding.Policy;
import io.jobgate.kafka.Publisher;
import io.jobgate.kafka.TopicSpec;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "send",
    description = "Publish the jobs of files to the raw topic, bad ones too, keyed by id.",
    footer = {
      "  jobgate send examples/data/good-jobs.jsonl",
      "  cat job.json | jobgate send --plan north -"
    })
final class SendCommand extends BaseCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "One job, JSON Lines, a JSON array, or a whole NDD.Model; - is standard input.")
  List<String> files = new ArrayList<>();

  @Override
  public int run(Terminal terminal) {
    boolean json = options.json();
    var inputs = new InputFiles(files, terminal);
    TopicSpec topic = TopicSpec.raw(options.plan());
    try (Publisher publisher = publisher(topic, terminal)) {
      var sender =
          new JobSender(
              publisher,
              note -> {
                inputs.clearProgress();
                terminal.err().println(note);
              });
      inputs.read(Policy.DEFAULT, sender::of);
      long sent = publisher.flush();
      terminal
          .out()
          .println(
              json
                  ? Json.line(
                      Json.object()
                          .put("topic", topic.name())
                          .put("sent", sent)
                          .put("notSent", sender.unsent()))
                  : "sent "
                      + plural(sent, "job")
                      + " to "
                      + topic.name()
                      + (sender.unsent() == 0
                          ? ""
                          : "; " + sender.unsent() + " could not be sent"));
      return sender.unsent() == 0 ? 0 : ExitStatus.NOT_ACCEPTED;
    }
  }
}
