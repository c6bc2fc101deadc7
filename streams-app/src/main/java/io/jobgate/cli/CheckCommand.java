package io.jobgate.cli;

import io.jobgate.Failure;
import io.jobgate.gate.Admission;
import io.jobgate.gate.Gate;
import io.jobgate.read.FileEntry;
import io.jobgate.read.JobFile;
import io.jobgate.read.ModelFile;
import io.jobgate.read.Payload;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    description = "Give the pipeline's verdicts on files of jobs, with no broker.",
    footer = {
      "  jobgate check examples/data/bad-jobs.jsonl",
      "  cat job.json | jobgate check --output json -",
      "  jobgate check --rule PENALTY_LOW=error jobs.jsonl"
    })
final class CheckCommand extends BaseCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "One job, JSON Lines, a JSON array, or a whole NDD.Model; - is standard input.")
  List<String> files = new ArrayList<>();

  @Override
  int run(Terminal terminal) {
    var gate = new Gate(options.policy());
    var printer = new VerdictPrinter(terminal.out(), options.json());
    new InputFiles(files, terminal)
        .read(
            gate.policy(),
            file ->
                new JobFile.Visitor() {
                  @Override
                  public void model(ModelFile model) {
                    if (model.findings().hasErrors()) {
                      throw new Failure(file + ": " + model.findings().report().headline());
                    }
                  }

                  @Override
                  public void job(FileEntry entry) {
                    Admission admission =
                        entry.problem() == null
                            ? gate.admit(Payload.of(entry.value()))
                            : new Admission.Refused(null, entry.problem());
                    printer.print(file, entry, admission.jobId(), gate.assess(admission, null));
                  }
                });
    return printer.finish();
  }
}
