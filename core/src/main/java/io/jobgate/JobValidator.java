package io.jobgate;

import io.jobgate.check.JobChecker;
import io.jobgate.codec.Payload;
import io.jobgate.finding.Failure;
import io.jobgate.finding.Findings;
import io.jobgate.finding.OwnRules;
import io.jobgate.finding.Policy;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.Model;
import io.jobgate.plan.Plan;
import io.jobgate.rules.own.RulesFile;
import io.jobgate.rules.plan.ReferenceRules;
import io.jobgate.rules.plan.TaskOwners;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives a job the verdict that {@code jobgate run --stateless} would give it. A validator is
 * immutable, and safe to share between threads. A bad job is a result, never an exception.
 *
 * <pre>{@code
 * JobValidator validator = JobValidator.builder().plan(model).build();
 * Validation result = validator.validate(job);
 * }</pre>
 */
public final class JobValidator {
  private final JobChecker checker;
  private final Plan plan;

  private JobValidator(JobChecker checker, Plan plan) {
    this.checker = checker;
    this.plan = plan;
  }

  public static Builder builder() {
    return new Builder();
  }

  /** Validates a job, which may lack required fields, as one from {@code buildPartial} does. */
  public Validation validate(Job job) {
    return validate(new Payload(job.toByteArray(), "application/x-protobuf", null));
  }

  /** Validates a record's value, in any format that the raw topic accepts. */
  public Validation validate(byte[] value) {
    return validate(Payload.of(value));
  }

  private Validation validate(Payload payload) {
    return new Validation(checker.assess(checker.admit(payload), plan, TaskOwners.NONE, null));
  }

  /** A validator's settings, all of which are optional. */
  public static final class Builder {
    private final List<String> levels = new ArrayList<>();
    private Model model = Model.getDefaultInstance();
    private @Nullable Path rulesFile;

    private Builder() {}

    /** The plan to check against. Its jobs are ignored, and a part that it lacks is not checked. */
    public Builder plan(Model model) {
      this.model = model;
      return this;
    }

    /** Changes the level of the rule with this code. */
    public Builder rule(String code, RuleLevel level) {
      levels.add(code + "=" + level);
      return this;
    }

    /** Adds the rules of a YAML file, as {@code --rules-file} does. {@link #build} reads it. */
    public Builder rulesFile(Path file) {
      rulesFile = file;
      return this;
    }

    /**
     * Checks the settings, and prepares the plan.
     *
     * @throws IllegalArgumentException if a rule is unknown or cannot be softened, the rules file
     *     is unreadable or faulty, or an entry of the plan is invalid
     */
    public JobValidator build() {
      Policy policy = Policy.parse(levels, ownRules());
      var findings = new Findings(policy);
      ReferenceRules.check(model, findings);
      if (findings.hasErrors()) {
        throw new IllegalArgumentException(
            "the plan is not valid: " + findings.report().headline());
      }
      return new JobValidator(new JobChecker(policy), Plan.of(model));
    }

    private OwnRules ownRules() {
      try {
        return rulesFile == null ? OwnRules.NONE : RulesFile.read(rulesFile);
      } catch (Failure e) {
        throw new IllegalArgumentException(e.getMessage(), e);
      }
    }
  }
}
