package io.jobgate.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.jobgate.check.Verdict;
import io.jobgate.codec.Payload;
import io.jobgate.codec.PayloadText;
import io.jobgate.deadletter.query.HeldGroup;
import io.jobgate.deadletter.query.JobStatus;
import io.jobgate.deadletter.query.LetterFilter;
import io.jobgate.deadletter.query.MarkedPayload;
import io.jobgate.finding.Policy;
import io.jobgate.ndd.Job;
import io.jobgate.stored.Hold;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Held jobs, one job by its id, and the verdict on a pasted one. */
public final class JobPages {
  /** The groups or, where {@code chosen} is set, one group's jobs. */
  public record HeldView(
      int total,
      List<HeldGroup> groups,
      @Nullable HeldGroup chosen,
      List<JobStatus> jobs,
      int page,
      boolean hasMore,
      Policy policy) {}

  /** A job, if the plan has one of this id. */
  public record JobView(
      String id,
      @Nullable JobStatus status,
      @Nullable JobPicture picture,
      @Nullable SchedulePicture schedule,
      int letters) {}

  /** A pasted job and, once it is sent, its verdict. */
  public record CheckView(
      String text,
      @Nullable Verdict verdict,
      List<MarkedPayload.Line> lines,
      @Nullable JobPicture picture) {}

  private final PageRenderer renderer;

  JobPages(PageRenderer renderer) {
    this.renderer = renderer;
  }

  void addTo(RoutesConfig routes) {
    routes.get("/held", this::held);
    routes.get("/job", this::job);
    routes.get(
        "/check",
        request ->
            renderer.render(
                request,
                "check",
                renderer.follower(request),
                new CheckView("", null, List.of(), null)));
    routes.post("/check", this::check);
  }

  private void held(Context request) {
    DeadLetterFollower plan = renderer.follower(request);
    List<HeldGroup> groups = plan.queries().heldGroups();
    HeldGroup chosen =
        groups.stream()
            .filter(group -> group.awaited().equals(request.queryParam("for")))
            .findFirst()
            .orElse(null);
    int page = Requests.page(request);
    int skip = (page - 1) * Requests.PAGE_SIZE;
    List<JobStatus> jobs =
        chosen == null
            ? List.of()
            : plan.queries().waitingFor(chosen.awaited(), skip, Requests.PAGE_SIZE);
    boolean hasMore = (chosen == null ? groups.size() : chosen.jobs()) > skip + Requests.PAGE_SIZE;
    renderer.render(
        request,
        "held",
        plan,
        new HeldView(
            plan.queries().heldJobs(),
            groups.stream().skip(skip).limit(Requests.PAGE_SIZE).toList(),
            chosen,
            jobs,
            page,
            hasMore,
            plan.queries().policy()));
  }

  private void job(Context request) {
    DeadLetterFollower plan = renderer.follower(request);
    String id = requireNonNullElse(request.queryParam("id"), "");
    JobStatus status = plan.queries().job(id).orElse(null);
    Job job = status == null ? null : status.job();
    JobPicture picture =
        status == null || job == null
            ? null
            : plan.dryRun().withPlan(current -> JobPicture.of(job, status.validated(), current));
    Hold hold = status == null ? null : status.hold();
    SchedulePicture schedule =
        hold == null || job == null
            ? null
            : plan.dryRun()
                .withPlan(current -> SchedulePicture.of(job, hold, current))
                .orElse(null);
    int letters =
        plan.queries().select(new LetterFilter(Set.of(), Set.of(), null, id, null, null)).size();
    renderer.render(
        request.status(status == null && !id.isEmpty() ? HttpStatus.NOT_FOUND : HttpStatus.OK),
        "job",
        plan,
        new JobView(id, status, picture, schedule, letters));
  }

  private void check(Context request) throws IOException {
    String text = Requests.form(request).getOrDefault("payload", "");
    DeadLetterFollower plan = renderer.follower(request);
    Payload payload = Payload.of(text.getBytes(UTF_8));
    Verdict verdict = plan.dryRun().verdict(plan.dryRun().admit(payload));
    JobPicture picture =
        verdict instanceof Verdict.Accepted accepted
            ? plan.dryRun()
                .withPlan(
                    current ->
                        JobPicture.of(accepted.validated().getJob(), accepted.validated(), current))
            : null;
    renderer.render(
        request,
        "check",
        plan,
        new CheckView(
            text,
            verdict,
            MarkedPayload.of(
                PayloadText.of(payload, Job.getDefaultInstance()),
                Job.getDefaultInstance(),
                verdict.report().findings()),
            picture));
  }
}
