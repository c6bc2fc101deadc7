package io.jobgate.console;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.jobgate.deadletter.query.Desk;
import io.jobgate.deadletter.query.Filter;
import io.jobgate.deadletter.query.Summary;
import io.jobgate.v1.Finding;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Each plan's health, outcomes and top causes. */
public final class OverviewPage {
  private static final int TOP_CAUSES = 8;

  /** One plan's section. */
  public record Section(
      String plan,
      @Nullable Long lag,
      boolean rechecking,
      int heldJobs,
      Summary summary,
      List<TopCause> causes,
      List<History.Minute> minutes,
      @Nullable String caveat) {}

  /** A group of letters, with its example's finding. */
  public record TopCause(Summary.Group group, Finding example) {}

  private final Site site;

  OverviewPage(Site site) {
    this.site = site;
  }

  void addTo(RoutesConfig routes) {
    routes.get("/", this::show);
  }

  private void show(Context request) {
    site.render(
        request,
        "overview",
        null,
        site.desks().stream().map(this::section).toArray(Section[]::new));
  }

  private Section section(PlanDesk plan) {
    Desk desk = plan.refreshed().desk();
    Summary summary = desk.summarize(Filter.ALL.orStates(Filter.OUTSTANDING));
    return new Section(
        plan.name(),
        site.health().lag(plan.name()).orElse(null),
        desk.isRechecking(),
        desk.heldJobs(),
        summary,
        summary.groups().stream()
            .limit(TOP_CAUSES)
            .map(group -> new TopCause(group, desk.exampleOf(group)))
            .toList(),
        plan.history().lastHour(Instant.now()),
        plan.caveat().orElse(null));
  }
}
