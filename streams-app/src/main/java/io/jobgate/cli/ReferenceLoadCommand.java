package io.jobgate.cli;

import static io.jobgate.finding.MessageText.printable;
import static io.jobgate.finding.MessageText.quote;

import com.google.protobuf.Message;
import io.jobgate.cli.common.BaseCommand;
import io.jobgate.cli.input.Models;
import io.jobgate.cli.output.Terminal;
import io.jobgate.finding.Findings;
import io.jobgate.finding.Limits;
import io.jobgate.finding.MessageText;
import io.jobgate.finding.Policy;
import io.jobgate.finding.Rule;
import io.jobgate.kafka.Publisher;
import io.jobgate.kafka.TopicSpec;
import io.jobgate.ndd.Model;
import io.jobgate.plan.ReferenceKey;
import io.jobgate.plan.ReferenceKind;
import io.jobgate.rules.plan.ReferenceRules;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "load",
    description =
        "Check all of an NDD.Model but its jobs and task sequences, then publish it. Entries that the file lacks stay as they are.",
    footer = {"  jobgate reference load examples/data/plan.json"})
final class ReferenceLoadCommand extends BaseCommand {
  @Parameters(
      paramLabel = "FILE",
      description = "An NDD.Model or SolveRequest, whole or in part; - is standard input.")
  String file = "";

  @Override
  public int run(Terminal terminal) {

    Model model = Models.read(file, options.policy(), terminal);
    requireFit(model, terminal);
    return publish(
        TopicSpec.reference(options.plan()),
        "reference record",
        terminal,
        publisher -> send(model, publisher));
  }

  static void send(Model model, Publisher publisher) {
    for (ReferenceKind kind : ReferenceKind.values()) {
      kind.entriesOf(model)
          .forEach(
              entry ->
                  publisher.send(ReferenceKey.of(kind, entry).toString(), entry.toByteArray()));
    }
  }

  /** Each entry must fit in a record, and under a key of its own. */
  private void requireFit(Model model, Terminal terminal) {
    var findings = new Findings(Policy.DEFAULT);
    Map<ReferenceKey, Message> seen = new HashMap<>();
    for (ReferenceKind kind : ReferenceKind.values()) {
      List<Message> entries = kind.entriesOf(model);
      for (int i = 0; i < entries.size(); i++) {
        Message entry = entries.get(i);
        ReferenceKey key = ReferenceKey.of(kind, entry);
        if (entry.getSerializedSize() > Limits.VALUE_BYTES) {
          findings.add(
              Rule.TOO_LARGE,
              ReferenceRules.pathIn(kind, i),
              quote(key.toString())
                  + " has "
                  + MessageText.pastLimit(entry.getSerializedSize(), "byte", Limits.VALUE_BYTES),
              "make it smaller; a large transit matrix belongs with the solver, named by requestId");
        }
        if (!seen.computeIfAbsent(key, first -> entry).equals(entry)) {
          terminal
              .err()
              .println(
                  "note: "
                      + quote(key.toString())
                      + " stands twice in "
                      + printable(file)
                      + "; the later one counts");
        }
      }
    }
    Models.failOnErrors(file, findings.report(), path -> 0, terminal);
  }
}
