package io.jobgate.gate;

import static io.jobgate.rules.Words.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.UnsafeByteOperations;
import io.jobgate.enrich.Enricher;
import io.jobgate.enrich.Verdict;
import io.jobgate.ndd.Job;
import io.jobgate.read.MessageReader;
import io.jobgate.read.Payload;
import io.jobgate.read.Reading;
import io.jobgate.read.Texts;
import io.jobgate.rules.Findings;
import io.jobgate.rules.IdRules;
import io.jobgate.rules.JobRules;
import io.jobgate.rules.Limits;
import io.jobgate.rules.Policy;
import io.jobgate.rules.Report;
import io.jobgate.rules.Rule;
import io.jobgate.rules.Words;
import io.jobgate.v1.Source;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a value and runs the rules on it. Nothing is thrown: a bug in a rule is a finding too. */
public final class Gate {
  private static final Logger LOG = LoggerFactory.getLogger(Gate.class);

  private final MessageReader<Job> reader = MessageReader.ofJobs();
  private final Policy policy;
  private final BiConsumer<Job, Findings> jobRules;

  public Gate(Policy policy) {
    this(policy, JobRules::check);
  }

  public Gate(Policy policy, BiConsumer<Job, Findings> jobRules) {
    this.policy = policy;
    this.jobRules = jobRules;
  }

  public Policy policy() {
    return policy;
  }

  public Admission admit(Payload payload) {
    var findings = new Findings(policy);
    String id = null;
    try {
      Reading<Job> reading = reader.read(payload, findings);
      Job job = reading.message();
      if (job == null) {
        return new Admission.Refused(null, findings.report());
      }
      id = IdRules.isUsable(job.getId()) && !findings.isUnread("id") ? job.getId() : null;
      int size = reading.binary().size();
      if (size > Limits.JOB_BYTES) {
        findings.add(
            Rule.TOO_LARGE,
            "",
            "in binary the job has " + Words.pastLimit(size, "byte", Limits.JOB_BYTES));
      } else {
        jobRules.accept(job, findings);
      }
      return findings.hasErrors()
          ? new Admission.Refused(id, findings.report())
          : new Admission.Admitted(job, reading.binary(), findings);
    } catch (RuntimeException | StackOverflowError e) {
      return new Admission.Refused(id, internalError(e));
    }
  }

  /** The faults of a key that is to name the job to cancel, if it has any. */
  public Optional<Report> refuseCancellation(byte @Nullable [] key) {
    if (key == null) {
      return Optional.of(
          Report.of(
              Rule.EMPTY_MESSAGE,
              "",
              "value is null, and there is no key to say which job to cancel"));
    }
    if (!UnsafeByteOperations.unsafeWrap(key).isValidUtf8()) {
      return Optional.of(
          Report.of(
              Rule.INVALID_UTF8,
              "",
              "the key of the job to cancel is not valid UTF-8: " + quote(Texts.show(key))));
    }
    var findings = new Findings(Policy.DEFAULT);
    IdRules.check(new String(key, UTF_8), "job", () -> "id", findings);
    return findings.hasErrors() ? Optional.of(findings.report()) : Optional.empty();
  }

  public Verdict assess(Admission admission, @Nullable Source source) {
    if (admission instanceof Admission.Admitted admitted) {
      try {
        return Enricher.assess(admitted.job(), admitted.findings(), source);
      } catch (RuntimeException | StackOverflowError e) {
        return new Verdict.Rejected(internalError(e));
      }
    }
    return new Verdict.Rejected(((Admission.Refused) admission).report());
  }

  private static Report internalError(Throwable cause) {
    LOG.error("A rule failed on a record, which is refused as INTERNAL_ERROR", cause);
    return Report.of(
        Rule.INTERNAL_ERROR,
        "",
        "jobgate failed on this record with " + cause.getClass().getName());
  }
}
