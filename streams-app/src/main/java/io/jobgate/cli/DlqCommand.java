package io.jobgate.cli;

import picocli.CommandLine.Command;

@Command(
    name = "dlq",
    description = "Understand, fix and replay dead letters.",
    subcommands = {
      DlqSummaryCommand.class,
      DlqListCommand.class,
      DlqShowCommand.class,
      DlqReplayCommand.class,
      DlqDismissCommand.class
    })
final class DlqCommand {}
