package io.jobgate.topology;

import io.jobgate.cluster.PlanTopics;
import io.jobgate.rules.Policy;
import java.nio.file.Path;
import java.util.List;

/** What one pipeline serves, and how. */
public record Deployment(
    String applicationId,
    List<PlanTopics> plans,
    Policy policy,
    Path stateDir,
    boolean createTopics) {}
