package io.jobgate.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** A self-signed certificate for loopback, in a store that serves as key store and trust store. */
public record Certificate(Path store) {
  public static final String PASSWORD = "store-s3cret";

  public static Certificate in(Path directory) {
    Path store = directory.resolve("loopback.p12");
    Child.start(
            directory,
            Map.of(),
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=localhost",
                "-ext",
                "SAN=ip:127.0.0.1,dns:localhost",
                "-keystore",
                store.toString(),
                "-storepass",
                PASSWORD))
        .succeeded();
    return new Certificate(store);
  }

  public SSLContext serverContext() throws IOException, GeneralSecurityException {
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray()), PASSWORD.toCharArray());
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    return context;
  }

  /** The lines by which a client trusts it. */
  public String trustProperties(String prefix) {
    return "%1$sssl.truststore.location=%2$s\n%1$sssl.truststore.password=%3$s\n%1$sssl.truststore.type=PKCS12\n"
        .formatted(prefix, store, PASSWORD);
  }
}
