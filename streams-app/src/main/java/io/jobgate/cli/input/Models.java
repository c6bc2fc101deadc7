package io.jobgate.cli.input;

import static io.jobgate.finding.MessageText.plural;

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
import io.jobgate.plan.Plan;
import io.jobgate.rules.plan.PlanFindings;
import java.util.ArrayList;
import java.util.List;

/** Reads a file that must hold one Model. */
public final class Models {
  private Models() {}

  /** The plan to check jobs against. It must be valid, and other findings about it are printed. */
  public static Plan plan(String file, Policy policy, Terminal terminal) {
    PlanFile plan = read(file, policy, terminal).requireValid(terminal);
    plan.printer(terminal.err()).printAside(plan.findings(PlanFindings.Scope.PART));
    return plan.data().toPlan();
  }

  /** The entries may be invalid. */
  public static PlanFile read(String file, Policy policy, Terminal terminal) {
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
    var plan = new PlanFile(file, models.get(0), policy);
    if (!models.get(0).hasPlan()) {
      plan.requireValid(terminal);
      throw new Failure(
          file + " holds no reference data, such as dimensions, locations or vehicles");
    }
    return plan;
  }
}
