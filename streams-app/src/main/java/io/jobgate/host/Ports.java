package io.jobgate.host;

import io.jobgate.finding.Failure;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Finds out whether a port is free before a server fails on it in its own words. */
public final class Ports {
  private Ports() {}

  /** Returns the port or, for 0, one that is free. {@code flag} is how the user chooses another. */
  public static int claim(String host, int port, String flag) {
    if (port < 0 || port > 65535) {
      throw new Failure(flag + " " + port + " is not a port; use 0 to 65535");
    }
    try (var socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(host, port));
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new Failure(
          "cannot listen on "
              + host
              + ":"
              + port
              + " ("
              + e.getMessage()
              + "); choose another port with "
              + flag,
          e);
    }
  }
}
