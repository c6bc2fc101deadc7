package io.jobgate.cli;

import static io.jobgate.rules.Words.plural;
import static java.util.Objects.requireNonNullElse;

import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.TextFormat;
import io.jobgate.Failure;
import io.jobgate.cluster.Cluster;
import io.jobgate.export.Export;
import io.jobgate.json.Json;
import io.jobgate.ndd.SolveRequest;
import java.io.UncheckedIOException;
import java.time.Duration;
import org.apache.kafka.clients.admin.Admin;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "export",
    description = "Write the current plan as one NDD.SolveRequest.",
    footer = {
      "  jobgate export > request.json",
      "  jobgate export --plan north --output binary > request.bin",
      "",
      "--output is json (the default), text or binary."
    })
final class ExportCommand extends BaseCommand {
  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "How long to wait for the pipeline to catch up (default: 60).")
  int timeout = 60;

  @Override
  int run(Terminal terminal) {
    Cluster cluster = cluster();
    Export export;
    try (Admin admin = cluster.connect()) {
      export =
          Export.of(cluster, admin, options.plan(), options.policy(), Duration.ofSeconds(timeout));
    }
    switch (requireNonNullElse(options.output, CommonOptions.Output.JSON)) {
      case JSON -> terminal.out().println(Json.pretty(export.request()));
      // Fields of a newer schema have no names, and text with their numbers could not be read back.
      case TEXT ->
          terminal
              .out()
              .print(TextFormat.printer().printToString(withoutUnknownFields(export.request())));
      case BINARY -> terminal.out().writeBytes(export.request().toByteArray());
    }
    if (terminal.out().checkError()) {
      throw new Failure("cannot write the request to standard output");
    }
    terminal
        .err()
        .println(
            "exported "
                + plural(export.request().getModel().getJobsCount(), "job")
                + "; "
                + plural(export.held(), "job")
                + " held");
    return 0;
  }

  private static SolveRequest withoutUnknownFields(SolveRequest request) {
    try {
      return DiscardUnknownFieldsParser.wrap(SolveRequest.parser())
          .parseFrom(request.toByteString());
    } catch (InvalidProtocolBufferException e) {
      throw new UncheckedIOException(e);
    }
  }
}
