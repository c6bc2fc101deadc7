package io.jobgate.cli.input;

import static io.jobgate.finding.MessageText.plural;
import static io.jobgate.finding.MessageText.printable;

import io.jobgate.check.Admission;
import io.jobgate.check.JobChecker;
import io.jobgate.cli.output.Diagnostics;
import io.jobgate.cli.output.Terminal;
import io.jobgate.codec.Payload;
import io.jobgate.files.FileEntry;
import io.jobgate.files.JobFile;
import io.jobgate.files.ModelFile;
import io.jobgate.finding.Failure;
import io.jobgate.finding.Policy;
import io.jobgate.finding.Report;
import io.jobgate.finding.Rule;
import io.jobgate.ndd.Model;
import io.jobgate.rules.plan.ReferenceRules;
import io.jobgate.v1.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * Reads the reference data of a Model file, and fails with each fault's line if it is not valid.
 */
public final class Models {
  private Models() {}

  public static Model read(String file, Policy policy, Terminal terminal) {
    List<ModelFile> models = new ArrayList<>();
    new InputFiles(List.of(file), terminal)
        .read(
            policy,
            name ->
                new JobFile.Visitor() {
                  @Override
                  public void model(ModelFile model) {
                    models.add(model);
                  }

                  @Override
                  public void job(FileEntry entry) {
                    if (entry.problem() != null) {
                      throw new Failure(
                          Diagnostics.source(file, entry.number())
                              + ": "
                              + entry.problem().headline()
                              + "; "
                              + entry.problem().findings().get(0).getFix());
                    }
                    if (models.isEmpty()) {
                      Report asAJob =
                          new JobChecker(policy).admit(Payload.of(entry.value()))
                                  instanceof Admission.Refused refused
                              ? refused.report()
                              : Report.CLEAN;
                      throw new Failure(
                          Diagnostics.source(file, entry.number())
                              + " is not an NDD.Model or SolveRequest: "
                              + (asAJob.errorCodes().contains(Rule.UNREADABLE.name())
                                      || entry.value().length == 0
                                  ? asAJob.headline()
                                  : "it has none of their fields, such as dimensions, locations or vehicles"));
                    }
                  }
                });
    if (models.size() != 1) {
      throw new Failure(file + " holds " + plural(models.size(), "Model") + "; give one");
    }
    Model model = valid(file, models.get(0), terminal);
    if (!models.get(0).hasPlan()) {
      throw new Failure(
          file + " holds no reference data, such as dimensions, locations or vehicles");
    }
    return model;
  }

  static Model valid(String file, ModelFile model, Terminal terminal) {
    ReferenceRules.check(model.model(), model.findings());
    failOnErrors(file, model.findings().report(), model.lines(), terminal);
    return model.model();
  }

  public static void failOnErrors(
      String file, Report report, ToLongFunction<String> lines, Terminal terminal) {
    if (report.errorCodes().isEmpty()) {
      return;
    }
    List<Finding> errors = report.findings().stream().filter(Report::isError).toList();
    for (Finding error : errors) {
      String path = error.getPath().isEmpty() ? "" : error.getPath() + ": ";
      terminal
          .err()
          .println(
              printable(
                  Diagnostics.source(file, lines.applyAsLong(error.getPath()))
                      + ": error: "
                      + path
                      + error.getMessage()
                      + " ["
                      + error.getCode()
                      + "]"));
      terminal.err().println("  fix: " + printable(error.getFix()));
    }
    throw new Failure("the plan in " + file + " is not valid, and none of it was used");
  }
}
