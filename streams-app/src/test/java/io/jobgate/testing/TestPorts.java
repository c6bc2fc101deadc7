package io.jobgate.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/**
 * Ports for servers that a test starts later. They lie below the range from which the system picks
 * its own, so no other server or client is given one meanwhile.
 */
public final class TestPorts {
  private static final int FIRST = 20_000;
  private static final int BLOCK_SIZE = 500;
  private static final int BLOCKS = 20;

  /** Listening on a block's first port keeps other JVMs out of that block. */
  private static final ServerSocket BLOCK = takeBlock();

  private static int used;

  private TestPorts() {}

  /** A free port that no other test has had. */
  public static synchronized int next() {
    while (++used < BLOCK_SIZE) {
      try (ServerSocket probe = listen(BLOCK.getLocalPort() + used)) {
        if (probe != null) {
          return probe.getLocalPort();
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    throw new AssertionError("the tests have used all " + BLOCK_SIZE + " ports of this JVM");
  }

  private static ServerSocket takeBlock() {
    for (int block = 0; block < BLOCKS; block++) {
      ServerSocket socket = listen(FIRST + block * BLOCK_SIZE);
      if (socket != null) {
        return socket;
      }
    }
    throw new AssertionError("no block of ports from " + FIRST + " is free");
  }

  /** Null if the port is in use. */
  private static ServerSocket listen(int port) {
    try {
      return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
    } catch (IOException inUse) {
      return null;
    }
  }
}
