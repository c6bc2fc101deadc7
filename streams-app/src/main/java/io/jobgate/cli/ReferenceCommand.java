package io.jobgate.cli;

import picocli.CommandLine.Command;

@Command(
    name = "reference",
    description = "Change a plan's dimensions, locations and vehicles.",
    subcommands = {ReferenceLoadCommand.class, ReferenceDeleteCommand.class})
final class ReferenceCommand {}
