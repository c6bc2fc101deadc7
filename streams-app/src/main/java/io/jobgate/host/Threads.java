package io.jobgate.host;

import java.util.concurrent.ThreadFactory;

/** Background threads, which must not keep the process alive. */
public final class Threads {
  private Threads() {}

  public static ThreadFactory daemons(String name) {
    return task -> {
      var thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }
}
