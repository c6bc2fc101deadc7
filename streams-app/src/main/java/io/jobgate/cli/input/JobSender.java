package io.jobgate.cli.input;

import static io.jobgate.finding.MessageText.printable;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.jobgate.check.JobChecker;
import io.jobgate.cli.output.Diagnostics;
import io.jobgate.files.FileEntry;
import io.jobgate.files.JobFile;
import io.jobgate.files.ModelFile;
import io.jobgate.finding.Findings;
import io.jobgate.finding.Report;
import io.jobgate.finding.Rule;
import io.jobgate.kafka.Publisher;
import io.jobgate.v1.Finding;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * Publishes the jobs of files as they are written, bad ones too, keyed by id where one can be read.
 */
public final class JobSender {

  private final Publisher publisher;
  private final Consumer<String> notes;
  private final AtomicLong unsent = new AtomicLong();

  public JobSender(Publisher publisher, Consumer<String> notes) {
    this.publisher = publisher;
    this.notes = notes;
  }

  public JobFile.Visitor of(String file) {
    return new JobFile.Visitor() {
      @Override
      public void model(ModelFile model) {
        if (model.jobs().isEmpty() && model.findings().hasErrors()) {
          notSent(
              Diagnostics.source(file, model.lines().applyAsLong("")),
              model.findings().report().headline());
          return;
        }
        model.findings().report().findings().stream()
            .filter(JobSender::mayHideJobs)
            .forEach(
                finding ->
                    notSent(
                        Diagnostics.source(file, model.lines().applyAsLong(finding.getPath())),
                        finding.getMessage()));
        if (model.hasPlan()) {
          notes.accept(
              printable(
                  "note: only the jobs of "
                      + file
                      + " are sent; `jobgate reference load` publishes the rest"));
        }
      }

      @Override
      public void job(FileEntry entry) {
        String source = Diagnostics.source(file, entry.number());
        if (entry.problem() != null) {
          notSent(source, entry.problem().headline());
          return;
        }
        String id = JobChecker.jobIdIn(entry.value());
        publisher.send(
            id == null ? null : id.getBytes(UTF_8),
            entry.value(),
            () -> notSent(source, "it is larger than the topic's max.message.bytes"));
      }
    };
  }

  /** The reader passes over a field of the Model itself that is misspelt or given twice. */
  private static boolean mayHideJobs(Finding finding) {
    return Report.isError(finding)
        && List.of("", "model").contains(Findings.parentOf(finding.getPath()))
        && List.of(Rule.UNKNOWN_FIELD, Rule.FIELD_REPEATED)
            .contains(Rule.valueOf(finding.getCode()));
  }

  public long unsent() {
    return unsent.get();
  }

  private void notSent(String source, String reason) {
    unsent.incrementAndGet();
    notes.accept(printable(source + ": not sent: " + reason));
  }
}
