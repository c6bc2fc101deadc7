package io.jobgate.cli.output;

import io.jobgate.finding.Failure;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A request that a long-running command finish its work and exit 0. */
public final class StopRequest {
  private final CompletableFuture<Void> requested = new CompletableFuture<>();
  private final boolean onSignal;

  private StopRequest(boolean onSignal) {
    this.onSignal = onSignal;
  }

  static StopRequest onSignal() {
    return new StopRequest(true);
  }

  public static StopRequest onRequest() {
    return new StopRequest(false);
  }

  public void request() {
    requested.complete(null);
  }

  /** From now on SIGTERM and SIGINT complete the result, and no longer end the process. */
  public CompletableFuture<Void> listen() {
    if (onSignal) {
      List.of("TERM", "INT").forEach(this::handle);
    }
    return requested;
  }

  /**
   * A shutdown hook cannot choose the exit status without halting, which would leave temporary
   * files behind. The JDK exports this class for the purpose, but javac warns of naming it.
   */
  private void handle(String name) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Object onArrival =
          Proxy.newProxyInstance(
              StopRequest.class.getClassLoader(),
              new Class<?>[] {handler},
              (proxy, method, arguments) -> requested.complete(null));
      signal
          .getMethod("handle", signal, handler)
          .invoke(null, signal.getConstructor(String.class).newInstance(name), onArrival);
    } catch (ReflectiveOperationException e) {
      throw new Failure("this Java cannot handle signals; it needs the module jdk.unsupported", e);
    }
  }
}
