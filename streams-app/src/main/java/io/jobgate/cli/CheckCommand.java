package io.jobgate.cli;

import io.jobgate.check.JobChecker;
import io.jobgate.cli.common.BaseCommand;
import io.jobgate.cli.input.FileChecker;
import io.jobgate.cli.input.InputFiles;
import io.jobgate.cli.input.Models;
import io.jobgate.cli.input.PlanFile;
import io.jobgate.cli.output.Terminal;
import io.jobgate.cli.output.VerdictPrinter;
import io.jobgate.finding.Policy;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    description = "Give the pipeline's verdicts on files of jobs, with no broker.",
    footer = {
      "  jobgate check examples/data/bad-jobs.jsonl",
      "  jobgate check --model examples/data/plan.json examples/data/held-jobs.jsonl",
      "  cat job.json | jobgate check --output json -",
      "  jobgate check --rule PENALTY_LOW=error jobs.jsonl"
    })
final class CheckCommand extends BaseCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "One job, JSON Lines, a JSON array, or a whole NDD.Model; - is standard input.")
  List<String> files = new ArrayList<>();

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "The plan to check against, in place of any Model among the files.")
  @Nullable String model;

  @Override
  public int run(Terminal terminal) {
    Policy policy = options.policy();
    var inputs = new InputFiles(files, terminal);
    var printer =
        new VerdictPrinter(
            terminal.out(),
            options.json(),
            terminal.interactive() ? inputs::clearProgress : () -> {});
    PlanFile plan =
        model == null ? null : Models.read(model, policy, terminal).requireValid(terminal);
    try (var checker = new FileChecker(new JobChecker(policy), plan, printer, terminal)) {
      inputs.read(policy, checker::of);
      checker.finishPlan();
    }
    return printer.finish();
  }
}
