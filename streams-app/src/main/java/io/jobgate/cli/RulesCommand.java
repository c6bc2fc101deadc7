package io.jobgate.cli;

import io.jobgate.cli.common.BaseCommand;
import io.jobgate.cli.output.Terminal;
import io.jobgate.codec.Json;
import io.jobgate.finding.Failure;
import io.jobgate.finding.Policy;
import io.jobgate.finding.Rule;
import io.jobgate.finding.RuleDefinition;
import java.io.PrintStream;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "rules",
    description = "List the rules, or explain one.",
    footer = {"  jobgate rules", "  jobgate rules WINDOW_REVERSED"})
final class RulesCommand extends BaseCommand {
  @Parameters(arity = "0..1", paramLabel = "CODE", description = "The rule to explain.")
  @Nullable String code;

  @Override
  public int run(Terminal terminal) {
    Policy policy = options.policy();
    PrintStream out = terminal.out();
    Collection<RuleDefinition> rules = code == null ? policy.rules() : List.of(named(policy, code));
    Rule.Stage stage = null;
    for (RuleDefinition rule : rules) {
      if (options.json()) {
        out.println(
            Json.line(
                Json.object()
                    .put("code", rule.name())
                    .put("outcome", rule.outcome(policy.level(rule)))
                    .put("adjustable", rule.isAdjustable())
                    .put("description", rule.description())
                    .put("fix", rule.fix())));
      } else if (code != null) {
        out.printf(
            "%s (%s)%n%n%s%n%nFix: %s%n%s%n",
            rule.name(),
            rule.outcome(policy.level(rule)),
            rule.description(),
            rule.fix(),
            rule.isAdjustable()
                ? "Change it with --rule " + rule.name() + "=error|warning|off."
                : "--rule cannot soften it.");
      } else {
        if (rule.stage() != stage) {
          out.println((stage == null ? "" : "\n") + rule.stage().title());
        }
        stage = rule.stage();
        out.printf(
            "  %-30s %-7s %s%n", rule.name(), rule.outcome(policy.level(rule)), rule.description());
      }
    }
    return 0;
  }

  private static RuleDefinition named(Policy policy, String code) {
    try {
      return policy.named(code);
    } catch (IllegalArgumentException e) {
      throw new Failure(String.valueOf(e.getMessage()), e);
    }
  }
}
