package io.jobgate.cli;

import picocli.CommandLine.Command;

@Command(
    name = "reference",
    description = "Check and change a plan's dimensions, locations and vehicles.",
    subcommands = {
      ReferenceCheckCommand.class,
      ReferenceLoadCommand.class,
      ReferenceDeleteCommand.class
    })
final class ReferenceCommand {}
