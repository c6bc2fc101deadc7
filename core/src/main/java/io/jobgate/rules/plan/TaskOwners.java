package io.jobgate.rules.plan;

import org.jspecify.annotations.Nullable;

/** Says which published job has a task id. */
@FunctionalInterface
public interface TaskOwners {
  TaskOwners NONE = taskId -> null;

  @Nullable String ownerOf(String taskId);
}
