package io.jobgate.cli.input;

import static io.jobgate.finding.MessageText.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.jobgate.check.Admission;
import io.jobgate.check.JobChecker;
import io.jobgate.check.Verdict;
import io.jobgate.cli.output.Terminal;
import io.jobgate.cli.output.VerdictPrinter;
import io.jobgate.codec.Payload;
import io.jobgate.files.FileEntry;
import io.jobgate.files.JobFile;
import io.jobgate.files.ModelFile;
import io.jobgate.finding.Rule;
import io.jobgate.ledger.Effects;
import io.jobgate.ledger.Ledger;
import io.jobgate.ledger.VersionedInput;
import io.jobgate.ndd.Model;
import io.jobgate.plan.Plan;
import io.jobgate.stored.SourceRecord;
import io.jobgate.stored.VersionPosition;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Takes the jobs of files through a ledger of its own, so that the verdicts are the pipeline's. */
public final class FileChecker implements AutoCloseable {
  private final JobChecker checker;
  private final boolean planIsFixed;
  private final VerdictPrinter printer;
  private final Terminal terminal;
  private final SpillingStorage storage = new SpillingStorage(Runtime.getRuntime().maxMemory() / 4);
  private Ledger ledger;
  private int models;
  private int files;
  private long jobs;

  /** Without a fixed plan, each Model among the files brings its own. */
  public FileChecker(
      JobChecker checker, @Nullable Plan fixedPlan, VerdictPrinter printer, Terminal terminal) {
    this.checker = checker;
    this.planIsFixed = fixedPlan != null;
    this.printer = printer;
    this.terminal = terminal;
    ledger = open(requireNonNullElse(fixedPlan, new Plan()));
  }

  public JobFile.Visitor of(String file) {
    int fileNumber = ++files;
    return new JobFile.Visitor() {
      @Override
      public void model(ModelFile model) {
        Model reference = Models.valid(file, model, terminal);
        if (model.hasPlan() && !planIsFixed) {
          models++;
          ledger = open(Plan.of(reference));
        }
      }

      @Override
      public void job(FileEntry entry) {
        Admission admission =
            entry.problem() == null
                ? checker.admit(Payload.of(entry.value()))
                : new Admission.Refused(null, entry.problem());
        printer.print(
            file, entry, admission.jobId(), verdict(admission, fileNumber, entry.number()));
      }
    };
  }

  /** Jobs before the first Model count as part of its plan. Each later Model starts a new plan. */
  private Ledger open(Plan plan) {
    return new Ledger(
        new Ledger.Setup("plan-" + Math.max(1, models), checker, "", Duration.ZERO, () -> 0),
        plan,
        storage,
        Effects.NONE);
  }

  private Verdict verdict(Admission admission, int fileNumber, long line) {
    if (!(admission instanceof Admission.Admitted version)) {
      return new Verdict.Rejected(((Admission.Refused) admission).report());
    }
    // No plan's name starts with a slash, so these keys are apart from the ledger's.
    byte[] seenKey = ("/" + fileNumber + "/" + version.jobId()).getBytes(UTF_8);
    byte[] seenAt = storage.get(seenKey);
    storage.put(seenKey, Long.toString(line).getBytes(UTF_8));
    if (seenAt != null) {
      version
          .findings()
          .add(
              Rule.JOB_ID_REPEATED,
              "id",
              "this replaces the job "
                  + quote(version.jobId())
                  + " of line "
                  + new String(seenAt, UTF_8));
    }
    if (version.findings().hasErrors()) {
      return new Verdict.Rejected(version.findings().report());
    }
    return requireNonNull(
        ledger
            .submit(
                version,
                new VersionedInput(
                    SourceRecord.getDefaultInstance(),
                    VersionPosition.newBuilder().setOffset(++jobs).build(),
                    false))
            .verdict());
  }

  @Override
  public void close() {
    storage.close();
  }
}
