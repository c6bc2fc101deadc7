package io.jobgate.cli;

import io.jobgate.Failure;
import io.jobgate.cluster.Cluster;
import io.jobgate.registry.Registry;
import io.jobgate.registry.RegistrySettings;
import io.jobgate.topology.Deployment;
import io.jobgate.topology.Pipeline;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.admin.Admin;

/** The life of the pipeline and what it needs, as `run` and `dev` share it. */
final class Service {
  /** What the command does once the pipeline runs. It returns when {@code ended} completes. */
  interface WhileRunning {
    void until(Admin admin, CompletableFuture<?> ended);
  }

  private Service() {}

  /** Returns after a stop was asked for, and throws if the pipeline failed before that. */
  static void run(
      Cluster cluster,
      Deployment deployment,
      Optional<RegistrySettings> registrySettings,
      CompletableFuture<Void> stop,
      WhileRunning action) {
    try (Admin admin = cluster.connect();
        Registry registry = registrySettings.map(Registry::new).orElse(null)) {
      if (registry != null) {
        var unused = stop.thenRun(registry::close);
      }
      try (Pipeline pipeline = Pipeline.start(cluster, admin, deployment, registry)) {
        CompletableFuture<Object> ended = CompletableFuture.anyOf(stop, pipeline.failure());
        CompletableFuture.anyOf(ended, pipeline.running()).join();
        if (!ended.isDone()) {
          action.until(admin, ended);
        }
        if (ended.join() instanceof Failure failure) {
          throw failure;
        }
      }
    } catch (Failure failure) {
      // A stop ends any wait for the registry with a failure.
      if (!stop.isDone()) {
        throw failure;
      }
    }
  }
}
