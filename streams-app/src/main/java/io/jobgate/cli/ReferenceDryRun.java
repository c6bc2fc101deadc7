package io.jobgate.cli;

import static io.jobgate.finding.MessageText.plural;

import io.jobgate.cli.common.BaseCommand;
import io.jobgate.cli.common.CatchUpOption;
import io.jobgate.cli.output.PreviewPrinter;
import io.jobgate.cli.output.Terminal;
import io.jobgate.finding.Policy;
import io.jobgate.live.ChangePreview;
import io.jobgate.plan.ReferenceData;
import io.jobgate.plan.ReferenceKey;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code --dry-run} of the commands that change reference data. */
final class ReferenceDryRun {
  @Option(
      names = "--dry-run",
      description =
          "Write nothing, and say what would change: entries, findings about the plan, and jobs. Give the pipeline's --rule flags.")
  boolean wanted;

  @Mixin CatchUpOption catchUp;

  int run(
      BaseCommand command, ReferenceData loaded, List<ReferenceKey> deletions, Terminal terminal) {
    boolean json = command.options.json();
    Policy policy = command.options.policy();
    ChangePreview preview =
        catchUp.withLivePlan(command, live -> ChangePreview.of(live, loaded, deletions, policy));
    var printer = new PreviewPrinter(terminal.out(), command.options.plan().plan(), preview);
    if (json) {
      printer.printJson();
    } else {
      printer.printText();
    }
    if (preview.failingAlready() > 0) {
      terminal
          .err()
          .println(
              "note: "
                  + plural(preview.failingAlready(), "published job")
                  + " would fail without the change too; give this command the pipeline's --rule flags");
    }
    return 0;
  }
}
