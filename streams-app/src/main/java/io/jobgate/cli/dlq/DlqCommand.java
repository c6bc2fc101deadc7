package io.jobgate.cli.dlq;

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
public final class DlqCommand {}
